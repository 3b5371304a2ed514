/* A program that brings its own arrays and files, under the names that the library also defines. */
#include <stdint.h>
#include <stdio.h>

void *rt_alloc_obj(void *, const void *, uint64_t), *rt_checked_cast(void *, const void *);
void rt_gc_collect(void *), rt_trace_push(const char *, const char *, uint32_t, uint32_t), rt_panic(const char *);
typedef struct { uint64_t words[4]; } Stats;
Stats rt_gc_get_stats(void);

const uint64_t rt_type_array_primitive_desc[7] = {0};
void *rt_array_new_u8(uint64_t len) { return rt_alloc_obj(NULL, rt_type_array_primitive_desc, 24 + len); }
uint64_t rt_array_len(const void *array) { return ((const uint64_t *)array)[1] - 48; }
uint64_t rt_file_stdin_handle(void) { return 7; }
uint64_t rt_write_u8_array(const void *array) { return printf("%d bytes", (int)rt_array_len(array)); }
void rt_panic_null_term_array(const void *array) { rt_panic(array); }
double rt_math_abs(double x) { return x; }
uint64_t rt_cast_double_to_u8(double x) { return x; }
uint64_t rt_is_instance_of_type(void) { return 0; }

int main(void) {
    rt_trace_push("main", "main.nif", 1, 1);
    rt_write_u8_array(rt_checked_cast(rt_array_new_u8(3), rt_type_array_primitive_desc));
    rt_gc_collect(NULL);
    return rt_gc_get_stats().words[3];
}
