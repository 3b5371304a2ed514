#include "client.h"
#include <math.h>

static int holds(SfnString actual, const char *expected) {
    return actual.len == (int64_t)strlen(expected) && strcmp(actual.data, expected) == 0;
}

/* A heap copy with no NUL, so that valgrind sees a read past its end. */
static SfnString unterminated(const char *text) {
    size_t len = strlen(text);
    return (SfnString){memcpy(malloc(len), text, len), len};
}

static char *const NO_ADDRESS = (char *)0xfff0000000000008;

CASE(string_length_and_equality) {
    char on_stack[] = "h\xc3\xa9";
    CHECK(sfn_str_len(on_stack) == 3 && sfn_str_len("") == 0 && sfn_str_len(NULL) == 0);
    CHECK(sfn_str_len(NO_ADDRESS) == 0 && sfn_str_len((char *)0x80) == 0);
    CHECK(sfn_str_len((char *)'a') == 1 && sfn_str_len(IMMEDIATE(0xe9)) == 2);
    CHECK(sfn_str_len(IMMEDIATE(0x20ac)) == 3 && sfn_str_len(IMMEDIATE(0x10ffff)) == 4);
    CHECK(sfn_str_len(IMMEDIATE(0xd800)) == 3 && sfn_str_len(IMMEDIATE(0x110000)) == 0);
    CHECK(sfn_str_eq(on_stack, "h\xc3\xa9") && !sfn_str_eq("ab", "abc"));
    CHECK(sfn_str_eq(NULL, NULL) && !sfn_str_eq(NULL, "") && !sfn_str_eq("", NULL));
    CHECK(sfn_str_eq((char *)'a', IMMEDIATE('a')) && sfn_str_eq(IMMEDIATE(0xe9), on_stack + 1));
    CHECK(!sfn_str_eq((char *)'a', "ab") && !sfn_str_eq(NO_ADDRESS, "a"));
}

CASE(string_slices_are_clamped_copies) {
    const struct {
        double start, end;
        const char *expected;
    } slices[] = {
        {1, 3, "el"},   {1.9, 3.9, "el"}, {-5, 2, "he"},     {3, 1, ""},
        {2, 99, "llo"}, {5, 6, ""},       {77, 99, ""},      {NAN, 2, "he"},
        {0, NAN, ""},   {0, -1, ""},      {1e300, 1e301, ""}, {-INFINITY, INFINITY, "hello"},
    };
    char *text = strdup("hello");
    for (size_t i = 0; i < sizeof slices / sizeof *slices; i++) {
        char *slice = sfn_str_slice(text, slices[i].start, slices[i].end);
        CHECK(slice != text && is_new(slice, slices[i].expected));
    }
    free(text);
    CHECK(is_new(sfn_str_slice(NULL, 0, 9), ""));
    CHECK(is_new(sfn_str_slice(IMMEDIATE(0x20ac), 1, 9), "\x82\xac"));
    CHECK(is_new(sfn_str_slice(IMMEDIATE(0x20ac), 0, 1), "\xe2"));
}

CASE(string_concat_takes_exact_bytes_from_the_slot) {
    SfnArena *arena = sfn_arena_create(0), *empty = NULL;
    SfnString bare = unterminated("ab");
    CHECK(holds(sfn_str_concat(bare, STRING("c"), &arena), "abc"));
    CHECK(holds(sfn_str_concat_arena(STRING(""), bare, &arena), "ab"));
    CHECK(sfn_arena_mark(arena).used == 7);
    CHECK(holds(sfn_str_concat(bare, bare, NULL), "abab"));
    CHECK(holds(sfn_str_concat(bare, bare, &empty), "abab") && empty == sfn_arena_global());
    CHECK(holds(sfn_str_concat((SfnString){"x", -9}, bare, NULL), "ab"));
    CHECK(holds(sfn_str_concat(bare, (SfnString){NULL, 9}, NULL), "ab"));
    CHECK(holds(sfn_str_concat((SfnString){(char *)'a', 1}, (SfnString){IMMEDIATE(0xe9), 1}, NULL), "a\xc3\xa9"));
    SfnString huge = {bare.data, INT64_MAX}, refused = sfn_str_concat(huge, huge, NULL);
    CHECK(refused.data == NULL && refused.len == 0);
    CHECK(is_new(sailfin_runtime_string_concat("ab", IMMEDIATE('c')), "abc"));
    CHECK(is_new(sailfin_runtime_string_concat(NULL, NULL), ""));
    free(bare.data);
    sfn_arena_destroy(arena);
}

CASE(string_append_grows_in_place_and_spares_its_neighbours) {
    SfnArena *arena = sfn_arena_create(0);
    SfnString text = {NULL, 0};
    sfn_str_append(&text, STRING("ab"), &arena);
    char *first = text.data;
    sfn_str_append_arena(&text, text, &arena);
    CHECK(text.data == first && holds(text, "abab"));
    SfnString neighbour = sfn_str_concat(STRING("n"), STRING(""), &arena);
    sfn_str_append(&text, (SfnString){IMMEDIATE('!'), 1}, &arena);
    CHECK(holds(text, "abab!") && holds(neighbour, "n") && strcmp(first, "abab") == 0);

    /* The byte after this string is the tip, but it is not the string's NUL. */
    SfnString bare = {memcpy(sfn_arena_alloc(arena, 2, 1), "xy", 2), 2};
    char *other = memset(sfn_arena_alloc(arena, 1, 1), 'o', 1);
    sfn_str_append(&bare, STRING("z"), &arena);
    CHECK(holds(bare, "xyz") && *other == 'o');

    SfnString heap = unterminated("heap"), copy = heap;
    sfn_str_append(&copy, heap, NULL);
    CHECK(holds(copy, "heapheap"));
    free(heap.data);
    sfn_arena_destroy(arena);
}

CASE(string_append_survives_bad_arguments) {
    const SfnString ignored[] = {{"x", 0}, {"x", -1}, {NULL, 3}, {NO_ADDRESS, 3}, {"x", INT64_MAX}};
    SfnString text = STRING("kept"), before = text;
    for (int i = 0; i < 5; i++) sfn_str_append(&text, ignored[i], NULL);
    CHECK(text.data == before.data && text.len == 4);
    sfn_str_append(NULL, text, NULL);
    SfnString targets[] = {{IMMEDIATE('a'), 1}, {NO_ADDRESS, 1}, {"old", -3}, {NULL, 7}};
    for (int i = 0; i < 4; i++) sfn_str_append(&targets[i], STRING("new"), NULL);
    CHECK(targets[0].data == IMMEDIATE('a') && targets[1].data == NO_ADDRESS);
    CHECK(holds(targets[2], "new") && holds(targets[3], "new"));
}

CASE(string_reserves_end_with_a_rewind) {
    SfnArena *arena = sfn_arena_create(0);
    char *filler = sfn_str_repeat(STRING("x"), 300);
    SfnString text = {filler, 300};
    sfn_str_append(&text, STRING("y"), &arena);
    sfn_arena_reset(arena);
    SfnString again = sfn_str_concat((SfnString){filler, 300}, STRING("y"), &arena);
    SfnString neighbour = sfn_str_concat(STRING("neighbour"), STRING(""), &arena);
    CHECK(again.data == text.data);
    sfn_str_append(&again, STRING("zzzz"), &arena);
    CHECK(holds(neighbour, "neighbour") && strcmp(again.data + 299, "xyzzzz") == 0);
    sailfin_runtime_free(filler);
    sfn_arena_destroy(arena);
}

CASE(string_search_and_repeat) {
    SfnString text = unterminated("sailfin"), none = {NULL, 5}, negative = {"s", -1};
    CHECK(sfn_str_starts_with(text, STRING("sail")) && !sfn_str_starts_with(text, STRING("fin")));
    CHECK(sfn_str_ends_with(text, STRING("fin")) && !sfn_str_ends_with(text, STRING("sail")));
    CHECK(sfn_str_contains(text, STRING("ilf")) && !sfn_str_contains(text, STRING("fins")));
    CHECK(!sfn_str_starts_with(text, STRING("sailfins")) && !sfn_str_ends_with(none, text));
    CHECK(sfn_str_contains(none, negative) && sfn_str_starts_with(text, none));
    CHECK(sfn_str_contains(STRING("a\0b"), STRING("\0b")));
    CHECK(sfn_str_ends_with(text, (SfnString){IMMEDIATE('n'), 1}));
    CHECK(is_new(sfn_str_repeat(text, 3), "sailfinsailfinsailfin"));
    CHECK(is_new(sfn_str_repeat(text, 0), "") && is_new(sfn_str_repeat(text, -1), ""));
    CHECK(is_new(sfn_str_repeat(none, INT64_MAX), ""));
    CHECK(!sfn_str_repeat(text, INT64_MAX) && !sfn_str_repeat(STRING("abc"), SIZE_MAX / 3));
    free(text.data);
}

/* Time is linear if the bytes copied by moves are. */
static void append_in_turn(int strings, int appends) {
    SfnArena *arena = sfn_arena_create(4096);
    SfnString texts[3] = {{NULL, 0}};
    int64_t copied = 0;
    for (int i = 0; i < appends; i++) {
        SfnString *text = &texts[i % strings], before = *text;
        char letter = 'a' + i % 26;
        sfn_str_append(text, (SfnString){&letter, 1}, &arena);
        if (text->data != before.data) copied += before.len;
        CHECK(copied < 4 * i + 200000);
    }
    for (int i = 0; i < appends; i++) CHECK(texts[i % strings].data[i / strings] == 'a' + i % 26);
    CHECK(sfn_str_len(texts[0].data) == texts[0].len);
    sfn_arena_destroy(arena);
}

CASE(million_appends) {
    append_in_turn(1, 1000000);
    append_in_turn(3, 300000);
}

CASE(long_string) {
    char *text = sfn_str_repeat(STRING("0123456789"), 1100000);
    SfnString half = {text, 11000000}, whole = sfn_str_concat(half, half, NULL);
    CHECK(whole.len == 22000000 && sfn_str_len(whole.data) == 22000000);
    sailfin_runtime_free(text);
}

CASE(length_of_ten) { printf("%d", (int)sfn_str_len("0123456789")); }

CASE(join_to_ten) {
    SfnString text = STRING("01234");
    if (strcmp(case_arguments[0], "concat") == 0) text = sfn_str_concat(text, text, NULL);
    else if (strcmp(case_arguments[0], "append") == 0) sfn_str_append(&text, text, NULL);
    else text.data = sailfin_runtime_string_concat(text.data, text.data);
    printf("%s", text.data);
}
