/* Str, Vec, Map and the boxes. */
#include "cases.h"

static void *text(const char *bytes) { return rt_str_from_bytes((const uint8_t *)bytes, strlen(bytes)); }

static void strings(void) {
    PUSH_ROOTS(3);
    roots[0] = text("nifl");
    RtStr *joined = roots[0] = rt_str_concat(roots[0], text("heim"));
    CHECK(rt_checked_cast(joined, &RT_TYPE_STR) == joined);
    CHECK(rt_str_len(joined) == 8 && strcmp((const char *)joined->bytes, "niflheim") == 0);
    CHECK(rt_str_get_u8(joined, 7) == 'm');
    roots[1] = text("niflheim");
    roots[2] = rt_str_from_bytes(NULL, 0);
    CHECK(rt_str_equals(joined, roots[1]) == 1 && rt_str_equals(joined, roots[2]) == 0);
    CHECK(survivors() == 3);
    POP_ROOTS();
}

static void boxes(void) {
    CHECK(rt_box_get_i64(rt_box_new_i64(INT64_MIN)) == INT64_MIN);
    CHECK(rt_box_get_u64(rt_box_new_u64(UINT64_MAX)) == UINT64_MAX);
    CHECK(rt_box_get_u8(rt_box_new_u8(0x1fe)) == 0xfe);
    CHECK(rt_box_get_bool(rt_box_new_bool(256)) == 1 && rt_box_get_bool(rt_box_new_bool(0)) == 0);
    CHECK(((RtBoxDouble *)rt_box_new_double(-0.5))->value == -0.5);
    CHECK(rt_box_get_double(rt_box_new_double(1e300)) == 1e300);
}

static void vectors(void) {
    uint64_t length = scaled(20000);
    PUSH_ROOTS(1);
    RtVec *vec = roots[0] = rt_vec_new();
    CHECK(survivors() == 1 && rt_vec_len(vec) == 0);
    for (uint64_t index = 0; index < length; index++) rt_vec_push(vec, rt_box_new_u64(index));
    CHECK(survivors() == 2 + length && vec->len == length && vec->cap >= length);
    for (uint64_t index = 0; index < length; index++) {
        CHECK(rt_box_get_u64(rt_vec_get(vec, index)) == index && vec->data[index] == rt_vec_get(vec, index));
    }
    CHECK(rt_box_get_u64(rt_vec_pop(vec)) == length - 1);
    rt_vec_set(vec, 0, NULL);
    rt_vec_set(vec, 1, vec);
    CHECK(survivors() == 2 + length - 3 && rt_vec_len(vec) == length - 1);
    POP_ROOTS();
    CHECK(survivors() == 0);
}

/* Random puts and removals, against an array. The keys are equal in all but identity. */
static void maps(void) {
    enum { KEYS = 190 };
    uint64_t model[KEYS] = {0}, present = 0, random = 1;
    PUSH_ROOTS(2);
    void *map = roots[0] = rt_map_new(), *keys = roots[1] = rt_vec_new();
    for (int index = 0; index < KEYS; index++) rt_vec_push(keys, text("key"));
    for (uint64_t step = 1; step <= 3000; step++) {
        random = random * 6364136223846793005u + 1442695040888963407u;
        uint64_t chosen = (random >> 33) % KEYS;
        present -= model[chosen] != 0;
        if (random >> 62) {
            rt_map_put(map, rt_vec_get(keys, chosen), rt_box_new_u64(step));
            model[chosen] = step;
            present++;
        } else {
            CHECK(rt_map_remove(map, rt_vec_get(keys, chosen)) == (model[chosen] != 0));
            model[chosen] = 0;
        }
        CHECK(rt_map_len(map) == present);
        for (uint64_t index = 0; step % 10 == 1 && index < KEYS; index++) {
            void *key = rt_vec_get(keys, index), *value = rt_map_get(map, key);
            CHECK(rt_map_contains(map, key) == (model[index] != 0));
            CHECK((value ? rt_box_get_u64(value) : 0) == model[index]);
        }
    }
    roots[1] = NULL;
    CHECK(survivors() == 2 + 2 * present);
    rt_map_put(map, map, NULL);
    CHECK(rt_map_contains(map, map) == 1 && rt_map_get(map, map) == NULL);
    POP_ROOTS();
    CHECK(survivors() == 0);
}

const Case builtin_cases[] = {CASE(strings), CASE(boxes), CASE(vectors), CASE(maps), {NULL, NULL}};
