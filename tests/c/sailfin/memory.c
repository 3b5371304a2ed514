/* Arenas, boxed allocation and counts. */
#include "client.h"
#include <math.h>

static int same_mark(SfnArenaMark a, SfnArenaMark b) { return a.page == b.page && a.used == b.used; }

CASE(arena_aligns_addresses_and_refuses_bad_requests) {
    SfnArena *arena = sfn_arena_create(0);
    for (size_t align = 1; align <= 1 << 21; align *= 2) {
        CHECK(sfn_arena_alloc(arena, 1, 1));
        char *block = sfn_arena_alloc(arena, 3, align);
        CHECK(block && (uintptr_t)block % align == 0);
        memset(block, 1, 3);
    }
    CHECK((uintptr_t)sfn_arena_alloc(arena, 1, 0) % 8 == 0);
    SfnArenaMark before = sfn_arena_mark(arena);
    CHECK(!sfn_arena_alloc(NULL, 8, 8) && !sfn_arena_alloc(arena, 0, 8));
    CHECK(!sfn_arena_alloc(arena, 8, 24) && !sfn_arena_alloc(arena, 8, (size_t)1 << 63));
    for (size_t less = 0; less < 40; less++) {
        CHECK(!sfn_arena_alloc(arena, SIZE_MAX - less, 16));
        CHECK(!sfn_arena_alloc(arena, INT64_MAX - less, 1));
        CHECK(!sfn_arena_create(SIZE_MAX - less) && !sfn_arena_create(INT64_MAX - less));
    }
    CHECK(same_mark(before, sfn_arena_mark(arena)));
    sfn_arena_destroy(arena);
}

CASE(arena_grows_only_the_tip_in_place) {
    SfnArena *arena = sfn_arena_create(256);
    char *first = sfn_arena_realloc(arena, NULL, 0, 8, 8);
    strcpy(first, "1234567");
    CHECK(sfn_arena_realloc(arena, first, 8, 16, 8) == first);
    CHECK(sfn_arena_realloc(arena, first, 16, 0, 8) == first);
    char *second = sfn_arena_alloc(arena, 8, 8);
    CHECK(second == first + 16);
    strcpy(second, "second");
    char *moved = sfn_arena_realloc(arena, first, 16, 1000, 8);
    memset(moved + 16, 'x', 984);
    CHECK(!strcmp(moved, "1234567") && !strcmp(first, "1234567") && !strcmp(second, "second"));
    CHECK(!sfn_arena_realloc(arena, moved, 1000, SIZE_MAX, 8));
    CHECK(!sfn_arena_realloc(NULL, moved, 1000, 8, 8));
    sfn_arena_destroy(arena);
}

CASE(arena_reuses_pages_and_ignores_stale_marks) {
    SfnArena *arena = sfn_arena_create(128), *other = sfn_arena_create(128);
    SfnArenaMark start = sfn_arena_mark(arena);
    CHECK(start.page && start.used == 0);
    void *blocks[20];
    for (int i = 0; i < 20; i++) blocks[i] = sfn_arena_alloc(arena, 48, 8);
    SfnArenaMark end = sfn_arena_mark(arena);
    sfn_arena_rewind(arena, (SfnArenaMark){NULL, 0});
    sfn_arena_rewind(arena, sfn_arena_mark(other));
    sfn_arena_rewind(arena, (SfnArenaMark){start.page, SIZE_MAX});
    CHECK(same_mark(end, sfn_arena_mark(arena)));
    sfn_arena_rewind(arena, start);
    sfn_arena_rewind(arena, end);
    for (int i = 0; i < 20; i++) CHECK(sfn_arena_alloc(arena, 48, 8) == blocks[i]);
    sfn_arena_reset(arena);
    CHECK(sfn_arena_alloc(arena, 48, 8) == blocks[0]);
    sfn_arena_destroy(arena);
    sfn_arena_destroy(other);

    CHECK(same_mark(sfn_arena_mark(NULL), (SfnArenaMark){NULL, 0}));
    sfn_arena_rewind(NULL, start);
    sfn_arena_reset(NULL);
    sfn_arena_destroy(NULL);
    sfn_arena_destroy(sfn_arena_global());
    CHECK(sfn_arena_alloc(sfn_arena_global(), 8, 8));
}

CASE(arena_or_heap_gives_zeroed_structs) {
    for (int round = 0; round < 3; round++) {
        SfnArenaMark mark = sfn_arena_mark(sfn_arena_global());
        unsigned char *block = sailfin_runtime_alloc_struct(99);
        CHECK((uintptr_t)block % 8 == 0);
        for (int i = 0; i < 99; i++) CHECK(block[i] == 0);
        memset(block, 0xff, 99);
        CHECK(same_mark(mark, sfn_arena_mark(sfn_arena_global())) != sfn_arena_enabled());
        sailfin_runtime_free(block);
        sfn_arena_rewind(sfn_arena_global(), mark);
    }
    CHECK(!sailfin_runtime_alloc_struct(0) && !sailfin_runtime_alloc_struct(INT64_MIN));
    CHECK(!sailfin_runtime_alloc_struct(INT64_MAX));
    sailfin_runtime_free(NULL);
}

static void *fill_blocks(void *unused) {
    enum { BLOCKS = 20000 };
    uintptr_t **blocks = malloc(BLOCKS * sizeof *blocks);
    for (int i = 0; i < BLOCKS; i++) {
        blocks[i] = sailfin_runtime_alloc_struct(8);
        *blocks[i] = (uintptr_t)&blocks[i];
    }
    for (int i = 0; i < BLOCKS; i++) {
        CHECK(*blocks[i] == (uintptr_t)&blocks[i]);
        sailfin_runtime_free(blocks[i]);
    }
    free(blocks);
    return unused;
}

CASE(arena_is_shared_by_threads) { on_four_threads(fill_blocks, NULL); }

CASE(marks_as_numbers) {
    double start = sailfin_intrinsic_runtime_arena_mark();
    char *first = sfn_arena_alloc(sfn_arena_global(), 3 << 20, 8);
    printf("%.0f %.0f", start, sailfin_intrinsic_runtime_arena_mark());
    sfn_arena_alloc(sfn_arena_global(), 2 << 20, 8);
    const double ignored[] = {-1, 0.5, NAN, INFINITY, 1e300, 0x1p32 * 2, 4 << 20};
    for (int i = 0; i < 7; i++) sailfin_intrinsic_runtime_arena_rewind(ignored[i]);
    printf(" %.0f", sailfin_intrinsic_runtime_arena_mark());
    sailfin_intrinsic_runtime_arena_rewind(start);
    CHECK((sfn_arena_alloc(sfn_arena_global(), 8, 8) == first) == sfn_arena_enabled());
}

CASE(first_mark_of_the_global_arena) {
    SfnArenaMark mark = sfn_arena_mark(sfn_arena_global());
    void *first = sfn_arena_alloc(sfn_arena_global(), 8, 8);
    sfn_arena_rewind(sfn_arena_global(), mark);
    CHECK(sfn_arena_alloc(sfn_arena_global(), 8, 8) == first);
}

CASE(default_slot) {
    CHECK(sfn_default_arena == (sfn_arena_enabled() ? sfn_arena_global() : NULL));
    sfn_str_concat(STRING("a"), STRING("b"), &sfn_default_arena);
    CHECK(sfn_default_arena == sfn_arena_global());
    printf("%s", sfn_arena_enabled() ? "on" : "off");
}

static int drops;

static void release_next(void *payload) {
    drops++;
    sfn_rc_sfn_release(*(void **)payload);
}

static void *counted_link(void *next) {
    void **link = sfn_rc_sfn_alloc(sizeof next, release_next);
    *link = next;
    return link;
}

static void *retain_and_release(void *payload) {
    for (int i = 0; i < 20000; i++) sfn_rc_sfn_retain(payload);
    for (int i = 0; i < 20000; i++) sfn_rc_sfn_release(payload);
    return NULL;
}

CASE(count_has_its_header_and_drops_once) {
    drops = 0;
    int64_t *payload = counted_link(NULL);
    CHECK(payload[-2] == 1 && payload[-1] == (intptr_t)release_next);
    sfn_rc_sfn_retain(payload);
    on_four_threads(retain_and_release, payload);
    CHECK(payload[-2] == 2);
    sfn_rc_sfn_release(payload);
    CHECK(drops == 0);
    sfn_rc_sfn_release(payload);
    CHECK(drops == 1);
}

CASE(count_releases_a_long_chain) {
    drops = 0;
    void *head = NULL;
    for (int i = 0; i < 200000; i++) head = counted_link(head);
    sfn_rc_sfn_release(head);
    CHECK(drops == 200000);
}

CASE(count_survives_bad_arguments) {
    CHECK(!sfn_rc_sfn_alloc(-1, NULL) && !sfn_rc_sfn_alloc(-16, NULL));
    CHECK(!sfn_rc_sfn_alloc(INT64_MAX, NULL));
    sfn_rc_sfn_release(sfn_rc_sfn_alloc(0, NULL));
    sfn_rc_sfn_retain(NULL);
    sfn_rc_sfn_release(NULL);
    int64_t lookalike[3] = {1, 0, 0};
    void *headerless[] = {NULL, &lookalike[2], "literal", IMMEDIATE('a')};
    for (int i = 0; i < 4; i++) sfn_rc_release(headerless[i]);
    CHECK(lookalike[0] == 1);
}

static void throw_from_drop(void *payload) {
    (void)payload;
    if (strcmp(case_arguments[0], "frame") == 0) sfn_throw("from drop");
    sailfin_runtime_throw("from drop");
}

CASE(throw_out_of_a_drop_function) {
    FRAME(frame);
    if (sailfin_runtime_try_enter(NULL) == 0) {
        TRY(frame) sfn_rc_sfn_release(sfn_rc_sfn_alloc(0, throw_from_drop));
    }
}
