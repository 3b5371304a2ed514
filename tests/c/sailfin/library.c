/* Characters, numbers, printing, futures, and the failures that end a program. */
#include "client.h"
#include <math.h>
#include <signal.h>
#include <sys/time.h>
#include <time.h>

static int is_empty(const char *text) { return text && !*text; }

CASE(value_at_an_index_is_a_byte) {
    /* On the heap, where valgrind sees a read past the end. */
    char *text = strdup("a\xc3\xa9");
    CHECK(sfn_str_grapheme_at(text, 0) == IMMEDIATE('a'));
    CHECK(sfn_str_grapheme_at(text, -0.0) == IMMEDIATE('a'));
    CHECK(is_new(sfn_str_grapheme_at(text, 1), "\xc3"));
    CHECK(is_new(sfn_str_grapheme_at(text, 2), "\xa9"));
    double outside[] = {3, 4, 0x1p32, 0x1p63, 0x1p64, INFINITY, -1, -0.5, 0.5, 1.5, -INFINITY, NAN};
    for (size_t i = 0; i < sizeof outside / sizeof *outside; i++) {
        CHECK(is_empty(sfn_str_grapheme_at(text, outside[i])));
        CHECK(is_empty(sfn_str_grapheme_at(IMMEDIATE('x'), outside[i])));
    }
    CHECK(is_empty(sfn_str_grapheme_at(NULL, 0)) && is_empty(sfn_str_grapheme_at("", 0)));
    CHECK(sfn_str_grapheme_at(IMMEDIATE(0x20ac), 0) == IMMEDIATE(0x20ac));
    CHECK(is_empty(sfn_str_grapheme_at(IMMEDIATE(0x20ac), 1)));
    free(text);
}

CASE(value_counts_and_code_points) {
    CHECK(sfn_str_grapheme_count("a\xc3\xa9") == 3 && sfn_str_grapheme_count(NULL) == 0);
    CHECK(sfn_str_grapheme_count(IMMEDIATE('x')) == 1);
    CHECK(sfn_str_codepoint("abc") == 'a' && sfn_str_codepoint("\xc3\xa9") == 0xc3);
    CHECK(sfn_str_codepoint(IMMEDIATE(0x20ac)) == 0x20ac && sfn_str_codepoint((char *)'x') == 'x');
    CHECK(sfn_str_codepoint(NULL) == -1 && sfn_str_codepoint("") == -1);
}

CASE(value_of_a_number_has_fifteen_digits) {
    CHECK(is_new(sfn_number_to_str(42), "42") && is_new(sfn_number_to_str(-0.0), "-0"));
    CHECK(is_new(sfn_number_to_str(0.1 + 0.2), "0.3"));
    CHECK(is_new(sfn_number_to_str(2.0 / 3), "0.666666666666667"));
    CHECK(is_new(sfn_number_to_str(999999999999999), "999999999999999"));
    CHECK(is_new(sfn_number_to_str(1e15), "1e+15") && is_new(sfn_number_to_str(1e-5), "1e-05"));
    CHECK(is_new(sfn_number_to_str(-1.23456789012345e-300), "-1.23456789012345e-300"));
    CHECK(is_new(sfn_number_to_str(-INFINITY), "-inf") && is_new(sfn_number_to_str(NAN), "nan"));
}

CASE(value_copies_ignore_null_and_bad_counts) {
    char bytes[] = "....";
    sailfin_runtime_copy_bytes(bytes, NULL, 4);
    sailfin_runtime_copy_bytes(NULL, "abcd", 4);
    sailfin_runtime_copy_bytes(bytes, "abcd", 0);
    sailfin_runtime_copy_bytes(bytes, "abcd", -1);
    sailfin_runtime_copy_bytes(bytes, "abcd", INT64_MIN);
    CHECK(strcmp(bytes, "....") == 0);
    sailfin_runtime_copy_bytes(bytes + 1, "abcd", 2);
    CHECK(strcmp(bytes, ".ab.") == 0);
}

CASE(value_that_is_marked_or_registered_is_not_read) {
    void *unreadable[] = {NULL, IMMEDIATE('x'), (void *)0x1000};
    for (int i = 0; i < 3; i++) {
        sailfin_runtime_mark_persistent(unreadable[i]);
        sfn_type_register(unreadable[i]);
    }
    char *text = sfn_number_to_str(7);
    sailfin_runtime_mark_persistent(text);
    CHECK(is_new(text, "7"));
}

CASE(value_arena_is_the_same_under_both_names) {
    SfnArena *arena = sfn_arena_sfn_create(4096);
    char *block = strcpy(sfn_arena_sfn_alloc(arena, 8, 64), "kept");
    CHECK((uintptr_t)block % 64 == 0 && (char *)sfn_arena_alloc(arena, 8, 8) == block + 8);
    char *moved = sfn_arena_sfn_realloc(arena, block, 8, 100, 8);
    CHECK(moved != block && strcmp(moved, "kept") == 0);
    CHECK(!sfn_arena_sfn_alloc(arena, 8, 3) && !sfn_arena_sfn_alloc(NULL, 8, 8));
    sfn_arena_sfn_reset(arena);
    CHECK(sfn_arena_sfn_alloc(arena, 8, 64) == block);
    sfn_arena_sfn_destroy(arena);
    sfn_arena_sfn_reset(NULL);
    sfn_arena_sfn_destroy(NULL);
}

/* `_Exit` flushes nothing, so each call must have. */
CASE(prints) {
    void (*const printers[])(SfnString) = {sfn_print, sfn_print_err, sfn_print_info, sfn_print_warn,
                                           sfn_print_error};
    printf("from C, ");
    for (int i = 0; i < 5; i++) {
        printers[i]((SfnString){"100%s", i % 2 ? 1 : INT64_MAX});
        printers[i]((SfnString){NULL, 3});
        printers[i]((SfnString){IMMEDIATE(0x20ac), 1});
    }
    sfn_print(STRING(""));
    char *name = "called";
    CHECK(sailfin_runtime_log_execution(name) == name && !sailfin_runtime_log_execution(NULL));
    _Exit(0);
}

static void *print_lines(void *unused) {
    for (int i = 0; i < 200; i++) sfn_print_info(STRING("line"));
    return unused;
}

CASE(prints_from_threads) { on_four_threads(print_lines, NULL); }

CASE(checks_bounds) {
    sailfin_runtime_bounds_check(atoll(case_arguments[0]), atoll(case_arguments[1]));
}

CASE(fails) {
    char *volatile message = case_arguments[1];
    if (message && strcmp(message, "immediate") == 0) message = IMMEDIATE('!');
    FRAME(frame);
    TRY(frame) {
        if (strcmp(case_arguments[0], "assert") == 0) runtime_assert_fail_fn("", 1, 2, message);
        else sailfin_runtime_raise_value_error(message);
    }
}

static volatile sig_atomic_t alarms;
static void count_alarm(int number) { alarms += number == SIGALRM; }

static double milliseconds(void) {
    struct timespec now;
    CHECK(clock_gettime(CLOCK_MONOTONIC, &now) == 0);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

CASE(sleeps) {
    double none[] = {0, -1e9, -INFINITY, NAN};
    for (int i = 0; i < 4; i++) sfn_sleep(none[i]);
    CHECK(sigaction(SIGALRM, &(struct sigaction){.sa_handler = count_alarm}, NULL) == 0);
    CHECK(setitimer(ITIMER_REAL, &(struct itimerval){{0, 5000}, {0, 5000}}, NULL) == 0);
    double start = milliseconds();
    sfn_sleep(50.5);
    CHECK(milliseconds() - start >= 50.5 && alarms > 0);
    CHECK(setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL) == 0);
}

static pthread_t spawner;

#define FUTURE(kind, Type, value)                                                              \
    static Type make_##kind(void) {                                                            \
        CHECK(!pthread_equal(pthread_self(), spawner));                                        \
        return value;                                                                          \
    }                                                                                          \
    static Type unbox_##kind(void *context) {                                                  \
        Type result = *(Type *)context;                                                        \
        free(context);                                                                         \
        return result;                                                                         \
    }                                                                                          \
    CASE(future_of_##kind) {                                                                   \
        spawner = pthread_self();                                                              \
        Type *context = calloc(1, sizeof *context);                                            \
        *context = value;                                                                      \
        void *first = sailfin_runtime_spawn_##kind(make_##kind);                               \
        void *second = sailfin_runtime_spawn_##kind##_ctx(unbox_##kind, context);              \
        CHECK(sailfin_runtime_await_##kind(second) == value);                                  \
        CHECK(sailfin_runtime_await_##kind(first) == value);                                   \
        CHECK(!sailfin_runtime_spawn_##kind(NULL) && !sailfin_runtime_spawn_##kind##_ctx(NULL, "")); \
        CHECK(sailfin_runtime_await_##kind(NULL) == 0);                                        \
    }
FUTURE(int, int64_t, INT64_MIN + 1)
FUTURE(number, double, -2.5)
FUTURE(bool, bool, true)
FUTURE(string, char *, IMMEDIATE('x'))
FUTURE(ptr, void *, &spawner)

static int effects;
static void add_one(void) { effects++; }
static void add_ten(void *count) { *(int *)count += 10; }

CASE(future_of_void) {
    sailfin_runtime_await_void(sailfin_runtime_spawn_void(add_one));
    sailfin_runtime_await_void(sailfin_runtime_spawn_void_ctx(add_ten, &effects));
    sailfin_runtime_await_void(NULL);
    CHECK(effects == 11 && !sailfin_runtime_spawn_void(NULL));
    CHECK(!sailfin_runtime_spawn_void_ctx(NULL, NULL));
}

static pthread_barrier_t all_running;

static char *count_from(void *start) {
    pthread_barrier_wait(&all_running);
    char *text = sfn_number_to_str((intptr_t)start);
    for (int i = 0; i < 500; i++) {
        char *next = sfn_number_to_str(atoi(text) + 1);
        sailfin_runtime_free(text);
        text = next;
    }
    return text;
}

CASE(future_threads_run_together_and_share_the_allocator) {
    void *futures[4];
    CHECK(pthread_barrier_init(&all_running, NULL, 4) == 0);
    for (intptr_t i = 0; i < 4; i++) {
        futures[i] = sailfin_runtime_spawn_string_ctx(count_from, (void *)(1000 * i));
    }
    const char *expected[] = {"500", "1500", "2500", "3500"};
    for (int i = 0; i < 4; i++) CHECK(is_new(sailfin_runtime_await_string(futures[i]), expected[i]));
}

static void throw_lost(void) { sfn_throw("in a future"); }

CASE(throws_in_a_future) {
    FRAME(frame);
    TRY(frame) sailfin_runtime_await_void(sailfin_runtime_spawn_void(throw_lost));
}

/* No address space holds such a stack. */
CASE(spawns_with_no_room) {
    pthread_attr_t huge;
    CHECK(pthread_attr_init(&huge) == 0 && pthread_attr_setstacksize(&huge, (size_t)1 << 60) == 0);
    CHECK(pthread_setattr_default_np(&huge) == 0);
    CHECK(sailfin_runtime_spawn_int(make_int) == NULL);
}
