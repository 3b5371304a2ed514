/*
 * In the shape of 6dab8b9. Each letter of standard input makes an object: `c` a Circle, `r` a Rect,
 * `s` a Square, anything else a `u8[]`. It prints what each is, and writes the sum of the areas to
 * the file that its argument names.
 */
#define REVISION 2
#include "compiled.h"

extern const Type rt_type_array_primitive_desc, rt_type_array_reference_desc;
uint64_t rt_is_instance_of_type(void *, const Type *), rt_cast_double_to_u64(double);
double rt_cast_u64_to_double(uint64_t), rt_math_acos(double), rt_math_pow(double, double);
void rt_gc_collect(void), rt_file_write_all(void *, void *);
_Noreturn void rt_panic_bad_cast(const char *, const char *);

typedef void (*Code)(void);
#define TYPE_OF(object) AT(const Type *, object, 0)

/* class Shape { name: Obj; size: double }, and the interface Cornered in slot 0. */
static double circle_area(void *self) { return rt_math_acos(-1) * rt_math_pow(FIELD(double, self, 1), 2); }
static double rect_area(void *self) { return FIELD(double, self, 1) * FIELD(double, self, 2); }
static uint64_t rect_corners(void *self) { return self ? 4 : 0; }

static const uint32_t name_field[] = {24};
static const Code circle_methods[] = {(Code)circle_area}, rect_methods[] = {(Code)rect_area};
static const Code cornered[] = {(Code)rect_corners};
static const Code *const no_interfaces[] = {NULL}, *const rect_interfaces[] = {cornered};

#define SUBCLASS(text, parent, tables, virtuals)                                              \
    {CLASS(text, name_field, 1), .super = parent, .interfaces = tables, .interface_count = 1, \
     .methods = virtuals, .method_count = 1}
static const Type shape = {CLASS("Shape", name_field, 1)};
static const Type circle = SUBCLASS("Circle", &shape, no_interfaces, circle_methods);
static const Type rect = SUBCLASS("Rect", &shape, rect_interfaces, rect_methods);
static const Type square = SUBCLASS("Square", &rect, rect_interfaces, rect_methods);

static void *as_bytes(void *object) {
    const Type *type = TYPE_OF(object);
    if (type != &rt_type_array_primitive_desc && type != &rt_type_array_reference_desc) {
        rt_panic_bad_cast(type->name, "u8[]");
    }
    if (AT(uint64_t, object, 32) != 3) rt_panic_bad_cast("Obj[]", "u8[]");
    return object;
}

static void *make(uint64_t letter, double size) {
    ENTER(1);
    void *name = KEEP(0, letter == 'c' ? LITERAL("circle ") : letter == 'r' ? LITERAL("rect ") : LITERAL("square "));
    void *made = letter == 'c' ? NEW(circle, 2) : letter == 'r' ? NEW(rect, 3) : letter == 's' ? NEW(square, 3) : name;
    if (made != name) FIELD(void *, made, 0) = name, FIELD(double, made, 1) = size;
    if (rt_is_instance_of_type(made, &rect)) FIELD(double, made, 2) = letter == 's' ? size : 10;
    LEAVE();
    return made;
}

int main(void) {
    ENTER(3);
    void *input = KEEP(0, read_all(rt_file_stdin_handle()));
    void *all = KEEP(1, rt_array_new_ref(length(input)));
    for (int64_t index = 0; index < length(input); index++) {
        void *made = make(byte(input, index), rt_cast_u64_to_double(index + 1));
        AT(void *, all, 48 + 8 * index) = made;
    }
    rt_trace_set_location(27, 3);
    rt_gc_collect();

    double sum = 0;
    for (int64_t index = 0; index < length(all); index++) {
        void *each = rt_checked_cast(AT(void *, all, 48 + 8 * index), &shape);
        double area = ((double (*)(void *))TYPE_OF(each)->methods[0])(each);
        void *line = KEEP(2, concat(as_bytes(FIELD(void *, each, 0)), decimal(rt_cast_double_to_u64(area))));
        const Code *table = TYPE_OF(each)->interfaces[0];
        if (table) {
            line = KEEP(2, concat(line, LITERAL(", corners ")));
            line = KEEP(2, concat(line, decimal(((uint64_t (*)(void *))table[0])(each))));
        }
        rt_write_u8_array(concat(line, LITERAL("\n")));
        sum += area;
    }
    void *path = KEEP(2, first_argument());
    rt_file_write_all(path, decimal(rt_cast_double_to_u64(sum)));
    LEAVE();
    return 0;
}
