#include "calls.h"

static uint64_t word(const void *base, size_t offset) {
    uint64_t value;
    memcpy(&value, (const char *)base + offset, 8);
    return value;
}

/* `A` and `B` are two values of the kind, and `other` is an array of another. */
#define KIND(K, TAG, SIZE, TYPE, NAME, A, B)                                                       \
    static void kind_##K(void *const other) {                                                      \
        void *const array = pin(rt_array_new_##K(5)), *const plain = PLAIN_OBJECT();               \
        CHECK(word(array, 0) == (uintptr_t)&TYPE && word(array, 8) == 48 + 5 * SIZE);              \
        CHECK(word(array, 24) == 5 && word(array, 32) == TAG && word(array, 40) == SIZE);          \
        CHECK(rt_array_len(array) == 5 && rt_array_data_ptr(array) == (char *)array + 48);         \
        CHECK(rt_array_len(rt_array_new_##K(0)) == 0 && !rt_array_get_##K(array, 4));              \
        rt_array_set_##K(array, 1, A);                                                             \
        rt_array_set_##K(array, 2, B);                                                             \
                                                                                                   \
        void *const part = pin(rt_array_slice_##K(array, 1, 3));                                   \
        CHECK(word(part, 24) == 2 && word(part, 32) == TAG);                                       \
        CHECK(rt_array_get_##K(part, 0) == A && rt_array_get_##K(part, 1) == B);                   \
        CHECK(rt_array_len(rt_array_slice_##K(array, 5, 5)) == 0);                                 \
        rt_array_set_slice_##K(array, 3, 5, part);                                                 \
        rt_array_set_slice_##K(array, 0, 5, array);                                                \
        CHECK(!rt_array_get_##K(array, 0) && rt_array_get_##K(array, 2) == B);                     \
        CHECK(rt_array_get_##K(array, 3) == A && rt_array_get_##K(array, 4) == B);                 \
        CHECK(rt_checked_cast_array_kind(array, TAG) == array);                                    \
        CHECK(rt_checked_cast_array_kind(NULL, TAG) == NULL);                                      \
                                                                                                   \
        const char *get = "rt_array_get_" #K ": index out of bounds";                              \
        const char *set = "rt_array_set_" #K ": index out of bounds";                              \
        const char *range = "rt_array_slice_" #K ": invalid slice range";                          \
        const char *assignment = "rt_array_set_slice_" #K ": invalid slice assignment";            \
        PANICS(rt_array_new_##K(UINT64_MAX), "out of memory");                                     \
        PANICS(rt_array_new_##K(UINT64_C(1) << 63), "out of memory");                              \
        PANICS(rt_array_get_##K(NULL, 0), NULL_ARRAY);                                             \
        PANICS(rt_array_get_##K(other, -1), "rt_array_get_" #K ": object is not " #K "[]");        \
        PANICS(rt_array_get_##K(plain, 0), "rt_array_get_" #K ": object is not " #K "[]");         \
        PANICS(rt_array_get_##K(array, -1), get);                                                  \
        PANICS(rt_array_get_##K(array, 5), get);                                                   \
        PANICS(rt_panic_array_get_out_of_bounds(TAG), get);                                        \
        PANICS(rt_array_set_##K(NULL, 0, A), NULL_ARRAY);                                          \
        PANICS(rt_array_set_##K(other, 0, A), "rt_array_set_" #K ": object is not " #K "[]");      \
        PANICS(rt_array_set_##K(array, INT64_MIN, A), set);                                        \
        PANICS(rt_array_set_##K(array, 5, A), set);                                                \
        PANICS(rt_panic_array_set_out_of_bounds(TAG), set);                                        \
        PANICS(rt_array_slice_##K(NULL, 0, 0), NULL_ARRAY);                                        \
        PANICS(rt_array_slice_##K(other, 0, 0), range);                                            \
        PANICS(rt_array_slice_##K(plain, 0, 0), range);                                            \
        PANICS(rt_array_slice_##K(array, -1, 2), range);                                           \
        PANICS(rt_array_slice_##K(array, 3, 2), range);                                            \
        PANICS(rt_array_slice_##K(array, 0, 6), range);                                            \
        PANICS(rt_array_set_slice_##K(NULL, 0, 2, other), NULL_ARRAY);                             \
        PANICS(rt_array_set_slice_##K(other, 0, 2, NULL), assignment);                             \
        PANICS(rt_array_set_slice_##K(array, -1, 2, NULL), NULL_ARRAY);                            \
        PANICS(rt_array_set_slice_##K(array, 0, 2, other), assignment);                            \
        PANICS(rt_array_set_slice_##K(array, 4, 6, part), assignment);                             \
        PANICS(rt_array_set_slice_##K(array, -1, 1, part), assignment);                            \
        PANICS(rt_array_set_slice_##K(array, 0, 3, part), assignment);                             \
        PANICS(rt_checked_cast_array_kind(plain, TAG), "bad cast (Plain -> " NAME ")");            \
        PANICS(rt_checked_cast_array_kind(array, 7), "bad cast (" NAME " -> <unknown-array-kind>)"); \
    }

static char outside[2];

KIND(i64, 1, 8, rt_type_array_primitive_desc, "i64[]", INT64_MIN, -1)
KIND(u64, 2, 8, rt_type_array_primitive_desc, "u64[]", UINT64_MAX, 2)
KIND(u8, 3, 1, rt_type_array_primitive_desc, "u8[]", 255, 128)
KIND(bool, 4, 8, rt_type_array_primitive_desc, "bool[]", 1, 0)
KIND(double, 5, 8, rt_type_array_primitive_desc, "double[]", -0.5, 1e300)
KIND(ref, 6, 8, rt_type_array_reference_desc, "Obj[]", &outside[0], &outside[1])

static void descriptor(const RtExtendedType *type, uint32_t id, uint32_t flags, const char *name) {
    const RtType *base = &type->base;
    CHECK(base->type_id == id && base->flags == flags && strcmp(base->debug_name, name) == 0);
    CHECK(base->abi_version == 1 && base->align_bytes == 8 && base->fixed_size_bytes == 48);
    CHECK(!base->trace_fn == (flags == 6));
    for (size_t offset = 40; offset < 96; offset += 8) CHECK(word(type, offset) == 0);
}

static uint64_t survivors(void) {
    rt_gc_collect(NULL);
    return rt_gc_get_stats().tracked_object_count;
}

static void only_references_keep_objects(void) {
    void *references = pin(rt_array_new_ref(2000)), *numbers = pin(rt_array_new_u64(1));
    uint64_t before = survivors();
    rt_array_set_ref(references, 1999, rt_array_new_u8(1));
    rt_array_set_u64(numbers, 0, (uintptr_t)rt_array_new_u8(1));
    CHECK(survivors() == before + 1);
}

void arrays(void) {
    void *const bytes = text("ab"), *const integers = pin(rt_array_new_i64(2));
    kind_i64(bytes), kind_u64(integers), kind_u8(integers);
    kind_bool(integers), kind_double(integers), kind_ref(integers);
    descriptor(&rt_type_array_primitive_desc, 0x41525031, 6, "ArrayPrimitive");
    descriptor(&rt_type_array_reference_desc, 0x41525231, 3, "ArrayReference");
    only_references_keep_objects();
    CHECK(rt_obj_same_type(bytes, integers) == 1);

    void *const flags = pin(rt_array_new_bool(1));
    rt_array_set_bool(flags, 0, INT64_MIN);
    rt_array_set_u8(bytes, 0, 0x1241);
    CHECK(word(flags, 48) == 1 && memcmp(rt_array_data_ptr(bytes), "Ab", 2) == 0);
    CHECK(rt_array_len(rt_array_from_bytes_u8(NULL, 0)) == 0);
    /* The source is in no root. */
    CHECK(rt_array_get_u8(rt_array_slice_u8(rt_array_from_bytes_u8((const uint8_t *)"xyz", 3), 1, 3), 1) == 'z');

    static const RtType nameless = {0};
    PANICS(rt_checked_cast_array_kind(rt_alloc_obj(NULL, &nameless, 0), 1), "bad cast (<unknown> -> i64[])");
    PANICS(rt_checked_cast_array_kind(bytes, 6), "bad cast (u8[] -> Obj[])");
    PANICS(rt_array_len(NULL), NULL_ARRAY);
    PANICS(rt_array_data_ptr(NULL), NULL_ARRAY);
    PANICS(rt_panic_array_api_null_object(), NULL_ARRAY);
    PANICS(rt_array_len(PLAIN_OBJECT()), "rt_array_len: object is not array");
    PANICS(rt_array_data_ptr(PLAIN_OBJECT()), "rt_array_data_ptr: object is not array");
    PANICS(rt_array_from_bytes_u8(NULL, 1), "rt_array_from_bytes_u8: bytes is NULL with non-zero length");
    PANICS(rt_panic_array_get_out_of_bounds(0), "rt_array_get_unknown: index out of bounds");
    PANICS(rt_panic_array_set_out_of_bounds(7), "rt_array_set_unknown: index out of bounds");
    PANICS(rt_panic_null_term_array(rt_array_from_bytes_u8((const uint8_t *)"n\xff\0o", 4)), "n\xff");
    PANICS(rt_panic_null_term_array(text("no zero ends it.")), "no zero ends it.");
    PANICS(rt_panic_null_term_array(NULL), "rt_panic_null_term_array: object is null");
    PANICS(rt_panic_null_term_array(PLAIN_OBJECT()), "rt_array_data_ptr: object is not array");
}
