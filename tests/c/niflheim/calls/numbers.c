#include "calls.h"

#include <math.h>

static int same(double left, double right) {
    return isnan(left) ? isnan(right) : left == right && !signbit(left) == !signbit(right);
}

static void maths(void) {
    /* Volatile, so that the C library computes each expected value, and not the compiler. */
    static const volatile double samples[] = {0.0, -0.0, 0.3, 0.5, -2.5, 27, 1e300, INFINITY, -INFINITY, NAN};
    enum { COUNT = sizeof samples / sizeof *samples };
#define AS_IN_C(name, ...) CHECK(same(rt_math_##name(__VA_ARGS__), name(__VA_ARGS__)))
    for (int index = 0; index < COUNT * COUNT; index++) {
        double x = samples[index / COUNT], y = samples[index % COUNT];
        AS_IN_C(sin, x); AS_IN_C(cos, x); AS_IN_C(tan, x); AS_IN_C(asin, x); AS_IN_C(acos, x);
        AS_IN_C(atan, x); AS_IN_C(exp, x); AS_IN_C(log, x); AS_IN_C(log10, x); AS_IN_C(sqrt, x);
        AS_IN_C(floor, x); AS_IN_C(ceil, x); AS_IN_C(round, x); AS_IN_C(trunc, x);
        AS_IN_C(atan2, x, y); AS_IN_C(pow, x, y); AS_IN_C(hypot, x, y);
        CHECK(same(rt_math_abs(x), fabs(x)));
        CHECK(rt_math_is_nan(x) == !!isnan(x) && rt_math_is_infinite(x) == !!isinf(x));
        if (isnan(x) || isnan(y)) CHECK(isnan(rt_math_min(x, y)) && isnan(rt_math_max(x, y)));
        if (x < y) CHECK(same(rt_math_min(x, y), x) && same(rt_math_min(y, x), x));
        if (x < y) CHECK(same(rt_math_max(x, y), y) && same(rt_math_max(y, x), y));
    }
    CHECK(rt_math_cbrt(-27) == -3 && rt_math_cbrt(0.125) == 0.5 && rt_math_round(-2.5) == -3);
    CHECK(same(rt_math_min(0.0, -0.0), -0.0) && same(rt_math_min(-0.0, 0.0), -0.0));
    CHECK(same(rt_math_max(0.0, -0.0), 0.0) && same(rt_math_max(-0.0, 0.0), 0.0));
}

#define REFUSED(type, value) \
    PANICS(rt_cast_double_to_##type(value), "numeric cast out of range (double -> " #type ")")

void numbers(void) {
    maths();
    CHECK(rt_cast_u64_to_double(UINT64_MAX) == 0x1p64);
    CHECK(rt_cast_u64_to_double((UINT64_C(1) << 63) + 1025) == 0x1p63 + 2048);
    CHECK(rt_cast_double_to_i64(-0x1p63) == INT64_MIN && rt_cast_double_to_i64(-1.9) == -1);
    CHECK(rt_cast_double_to_i64(0x1p63 - 1024) == INT64_MAX - 1023);
    CHECK(rt_cast_double_to_u64(0x1p64 - 2048) == UINT64_MAX - 2047 && rt_cast_double_to_u64(-0.0) == 0);
    CHECK(rt_cast_double_to_u8(255.9) == 255 && rt_cast_double_to_u8(-0.0) == 0);
    REFUSED(i64, 0x1p63); REFUSED(i64, -0x1p63 - 2048); REFUSED(i64, NAN); REFUSED(i64, -INFINITY);
    REFUSED(u64, 0x1p64); REFUSED(u64, -0.5); REFUSED(u64, NAN); REFUSED(u64, INFINITY);
    REFUSED(u8, 256); REFUSED(u8, -0.5); REFUSED(u8, NAN);
    PANICS(rt_panic_invalid_shift_count(), "invalid shift count");
}
