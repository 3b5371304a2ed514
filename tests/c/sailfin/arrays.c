/* Arrays, and what a module's main calls. */
#include "client.h"
#include <stddef.h>

_Static_assert(sizeof(SfnString) == 16 && offsetof(SfnString, len) == 8, "string");
_Static_assert(sizeof(SfnArray) == 24 && offsetof(SfnArray, cap) == 16, "array");
_Static_assert(sizeof(SfnSlice) == 16 && offsetof(SfnSlice, len) == offsetof(SfnArray, len), "slice");
_Static_assert(sizeof(SfnDynamic) == 24 && offsetof(SfnDynamic, payload) == 8, "dynamic");
_Static_assert(sizeof(SfnClosure) == 16 && offsetof(SfnClosure, env_ptr) == 8, "closure");
_Static_assert(sizeof(SfnExceptionFrame) == 24 && offsetof(SfnExceptionFrame, message) == 16, "frame");

static void *push(SfnArray *array, int64_t size) {
    return sfn_array_push_slot(&array->data, &array->len, &array->cap, size);
}

CASE(array_literal_grows_and_zeroes_new_slots) {
    SfnArray *array = sailfin_runtime_alloc_struct(sizeof *array);
    *array = (SfnArray){sailfin_runtime_alloc_struct(16), 2, 2};
    char **slots = array->data, *text = "text";
    slots[0] = slots[1] = text;
    for (int64_t len = 3; len <= 17; len++) {
        CHECK(sfn_array_push_string(array, len % 2 ? NULL : text) == array);
        CHECK(array->len == len && array->cap == (len <= 8 ? 8 : len <= 16 ? 16 : 32));
        slots = array->data;
        CHECK(slots[0] == text && slots[len - 1] == (len % 2 ? NULL : text));
        for (int64_t i = len; i < array->cap; i++) CHECK(slots[i] == NULL);
    }
    free_array(array);
}

CASE(array_concat_copies_exactly) {
    SfnArray *a = sfn_array_push_string(NULL, "a"), *b = sfn_array_push_string(NULL, "b");
    SfnArray *both = sfn_array_concat(a, sfn_array_push_string(b, "c"));
    CHECK(both->len == 3 && both->cap == 3 && both->data != a->data);
    for (int i = 0; i < 3; i++) CHECK(((char **)both->data)[i][0] == 'a' + i);
    SfnArray negative = {a->data, -4, 8}, hollow = {NULL, 4, 4}, huge = {a->data, INT64_MAX, 0};
    SfnArray *empties[] = {sfn_array_concat(NULL, NULL), sfn_array_concat(&negative, &hollow)};
    for (int i = 0; i < 2; i++) {
        CHECK(!empties[i]->data && empties[i]->len == 0 && empties[i]->cap == 0);
        free_array(empties[i]);
    }
    CHECK(!sfn_array_concat(&huge, a) && !sfn_array_concat(&huge, NULL));
    free_array(a);
    free_array(b);
    free_array(both);
}

CASE(array_push_survives_bad_arguments) {
    SfnArray array = {NULL, -3, -9};
    CHECK(!sfn_array_push_slot(NULL, &array.len, &array.cap, 8));
    CHECK(!sfn_array_push_slot(&array.data, NULL, &array.cap, 8));
    CHECK(!sfn_array_push_slot(&array.data, &array.len, NULL, 8));
    CHECK(!push(&array, 0) && !push(&array, -1) && !push(&array, 1048577) && array.len == -3);
    void *slot = push(&array, 1048576);
    CHECK(slot && slot == array.data && array.len == 1 && array.cap == 8);

    const int64_t huge[] = {INT64_MAX, INT64_MAX / 2, INT64_MAX / 8, (int64_t)1 << 55};
    for (int i = 0; i < 8; i++) {
        SfnArray full = {array.data, huge[i / 2], huge[i / 2]};
        CHECK(!push(&full, i % 2 ? 8 : 1) && !sfn_array_push_string(&full, "x"));
        CHECK(full.data == array.data && full.len == huge[i / 2] && full.cap == full.len);
    }
    sailfin_runtime_free(array.data);

    SfnArray hollow = {NULL, 20, 50};
    slot = push(&hollow, 1);
    CHECK(slot == (char *)hollow.data + 20 && hollow.len == 21 && hollow.cap == 21);
    for (int i = 0; i < 21; i++) CHECK(((char *)hollow.data)[i] == 0);
    sailfin_runtime_free(hollow.data);
}

CASE(array_from_argv) {
    char *argv[] = {"program", "first", NULL};
    SfnArray *array = sailfin_runtime_argv_to_string_array(2, argv);
    CHECK(array->len == 2 && array->cap == 2 && memcmp(array->data, argv, 16) == 0);
    free_array(sfn_array_push_string(array, "third"));
    CHECK(argv[2] == NULL);
    for (int i = 0; i < 2; i++) {
        array = sailfin_runtime_argv_to_string_array(i ? -1 : 2, i ? argv : NULL);
        CHECK(array->len == 0 && array->cap == 0);
        free_array(array);
    }
}

CASE(million_pushes) {
    SfnArray array = {NULL, 0, 0};
    int64_t copied = 0;
    for (int32_t i = 0; i < 1000000; i++) {
        void *before = array.data;
        *(int32_t *)push(&array, 4) = i;
        if (array.data != before) copied += i;
    }
    CHECK(copied < 2000000);
    for (int32_t i = 0; i < 1000000; i++) CHECK(((int32_t *)array.data)[i] == i);
    sailfin_runtime_free(array.data);
}

CASE(binary_dirs) {
    const char *paths[][2] = {{"/a/b/c", "/a/b"}, {"a/", "a"}, {"/a", "/"}, {"a", "."}, {"", "."}, {NULL, ""}};
    for (int i = 0; i < 6; i++) CHECK(strcmp(sfn_binary_dir(paths[i][0]), paths[i][1]) == 0);
    char *path = sfn_exe_path();
    sfn_arena_reset(sfn_arena_global());
    sailfin_runtime_alloc_struct(sfn_arena_enabled() * 4096);
    printf("%s", path);
}

CASE(runtime_root) { printf("%s", sfn_resolve_runtime_root(case_arguments[0])); }

CASE(last_words) {
    sailfin_runtime_panic_emit(NULL);
    sailfin_runtime_panic_emit("100% over");
    sailfin_runtime_panic_emit(IMMEDIATE('!'));
}
