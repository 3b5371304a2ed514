/* Uses each declaration of the `shapes` header as a client would. Valid as C and as C++. */
#include "shapes.h"
#include "shapes.h"

#ifdef __cplusplus
#include <type_traits>
#define HAS_TYPE(given, ...) \
    static_assert(std::is_same<std::decay_t<decltype(given)>, __VA_ARGS__>::value, #given)
#else
#define HAS_TYPE(given, ...) _Static_assert(_Generic((given), __VA_ARGS__: 1, default: 0), #given)
#endif
#define MEMBER(type, name) (((type *)0)->name)

#if MAX_STOPS != 64 || I64_LEAST != INT64_MIN || U64_MOST != UINT64_MAX || SHAPES_ABI_VERSION != 3
#error "wrong constants"
#endif

typedef uint8_t (*Row)[3];
typedef Row (*Inner)(void);
typedef Inner (*Outer)(uint32_t);

HAS_TYPE(choose(Color_Red), Outer);
HAS_TYPE(PRIMES, const uint16_t *);
HAS_TYPE(hook, int32_t (*)(const char *, ...));
HAS_TYPE((Visitor)0, bool (*)(Stop *));
HAS_TYPE((Meters)0, double);
HAS_TYPE(MEMBER(Arrays, grid), uint16_t (*)[3]);
HAS_TYPE(MEMBER(Arrays, row), const Point (*)[2]);
HAS_TYPE(MEMBER(Arrays, names), const char *const *);
HAS_TYPE(MEMBER(Arrays, callbacks)[1], void (*)(Arrays));
HAS_TYPE(MEMBER(Stop, link), Stop *);
HAS_TYPE(MEMBER(Objects, stop)->value.next, Gc_Stop *);
HAS_TYPE(MEMBER(Objects, stops)->items[0], Gc_Stop *);
HAS_TYPE(&MEMBER(Objects, tail)->value.bytes[0], char *);
HAS_TYPE(MEMBER(Outcome, payload.ok), uint64_t);
HAS_TYPE(MEMBER(Shape, payload.default_.radius), float);
HAS_TYPE(MEMBER(Message, move_to.y), double);
HAS_TYPE(MEMBER(quad_t, _0), uint32_t *);
HAS_TYPE(MEMBER(Pair_Point_2, _0), Point *);
HAS_TYPE(MEMBER(Pair_const_ptr_u8_1, _0), const uint8_t **);

ABI_ASSERT(offsetof(Gc_Stop, value) == 24 && offsetof(Gc_Wide, value) == 64, "objects");
ABI_ASSERT(offsetof(Gc_str, len) == 24 && offsetof(Gc_str, bytes) == 32, "strings");
ABI_ASSERT(Color_None == 255 && Shape_None == -1 && Extremes_Least == INT64_MIN, "variants");
ABI_ASSERT(offsetof(Keywords, type) == 0 && offsetof(Keywords, class_) == 8, "free names");
ABI_ASSERT(offsetof(Keywords, default_) == 12 && offsetof(Keywords, MAX_STOPS_) == 16, "taken");
#ifdef __cplusplus
ABI_ASSERT(offsetof(Keywords, class__) == 4 && offsetof(Keywords, Point_) == 20, "taken in C++");
#else
ABI_ASSERT(offsetof(Keywords, class) == 4 && offsetof(Keywords, Point) == 20, "free in C");
#endif

/* Without `noreturn`, this would lack a result. */
int never(void) { fail("no"); }

int main(void) {
    if ((__uint128_t)I128_LEAST != (__uint128_t)1 << 127) return 1;
    Point point = {0, 0};
    return ABI_C_OR_CXX(delete, delete_)(41, 0, 0, point, point) == 42 ? 0 : 2;
}
