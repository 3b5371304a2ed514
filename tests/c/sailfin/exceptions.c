#include "client.h"

static NOINLINE void throw_from_depth(int depth, char *message) {
    volatile char scratch[64] = {1};
    if (depth > 0) throw_from_depth(depth - 1, message);
    else if (scratch[0]) sfn_throw(message);
    scratch[1]++;
}

static NOINLINE void overwrite_stack(void) {
    volatile char bytes[4096];
    for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = 0x5a;
}

CASE(frame_gets_the_message_and_is_popped) {
    char *messages[] = {"text", NULL, IMMEDIATE('x')};
    for (volatile int i = 0; i < 3; i++) {
        FRAME(outer);
        FRAME(inner);
        TRY(outer) {
            TRY(inner) throw_from_depth(50, messages[i]);
            CHECK(sfn_exception_frame_head() == &outer);
            sfn_throw(sfn_take_exception(&inner));
        }
        CHECK(sfn_exception_frame_head() == NULL && inner.message == NULL);
        CHECK(sfn_take_exception(&outer) == messages[i] && sfn_take_exception(&outer) == NULL);
    }
    CHECK(sfn_take_exception(NULL) == NULL);
}

CASE(frame_push_writes_only_prev_and_pop_works_at_any_depth) {
    struct {
        SfnExceptionFrame frame;
        uint64_t after;
    } guarded[3], expected[3];
    memset(guarded, 0x11, sizeof guarded);
    memset(expected, 0x11, sizeof expected);
    for (int i = 0; i < 3; i++) {
        sfn_exception_push_frame(&guarded[i].frame);
        expected[i].frame.prev = i ? &guarded[i - 1].frame : NULL;
    }
    CHECK(memcmp(guarded, expected, sizeof guarded) == 0);
    sfn_exception_pop_frame(&guarded[1].frame);
    sfn_exception_pop_frame(&guarded[1].frame);
    sfn_exception_pop_frame(NULL);
    CHECK(sfn_exception_frame_head() == &guarded[2].frame);
    CHECK(guarded[2].frame.prev == &guarded[0].frame);
    sfn_try_leave(&guarded[2].frame);
    CHECK(sfn_exception_frame_head() == &guarded[0].frame);
    sfn_try_leave(&guarded[0].frame);
    CHECK(sfn_exception_frame_head() == NULL);
}

CASE(frame_buffer_of_256_bytes_holds_all_that_setjmp_writes) {
    static int64_t words[64];
    memset(words, 0x11, sizeof words);
    SfnExceptionFrame frame = {NULL, words, NULL};
    TRY(frame) sfn_throw("by setjmp");
    if (sfn_try_enter(&frame) == 0) sfn_throw("by the runtime");
    for (int i = 32; i < 64; i++) CHECK(words[i] == 0x1111111111111111);
}

CASE(frame_entered_by_the_runtime_outlives_that_call) {
    SfnExceptionFrame *frame = sfn_exception_alloc_frame();
    for (int i = 0; i < 256; i++) CHECK(((char *)frame->jmp_buf_addr)[i] == 0);
    int32_t status = sfn_try_enter(frame);
    if (status == 0) {
        overwrite_stack();
        throw_from_depth(3, "late");
    }
    CHECK(status == 1 && strcmp(sfn_take_exception(frame), "late") == 0);
    sfn_exception_push_frame(frame);
    sfn_exception_free_frame(frame);
    sfn_exception_free_frame(NULL);
    CHECK(sfn_exception_frame_head() == NULL);
}

static NOINLINE void push_for_caller(SfnExceptionFrame *frame) {
    sfn_exception_push_frame(frame);
    __asm__ volatile("");
}

CASE(frame_on_the_heap_that_is_pushed_again_is_on_the_chain_once) {
    SfnExceptionFrame *frame = sfn_exception_alloc_frame(), *between = sfn_exception_alloc_frame();
    sfn_exception_push_frame(frame);
    sfn_exception_push_frame(between);
    push_for_caller(frame);
    CHECK(sfn_exception_frame_head() == frame && frame->prev == between);
    sfn_exception_pop_frame(frame);
    /* Freed memory may hold anything, such as what the first push wrote. */
    frame->prev = NULL;
    CHECK(sfn_exception_frame_head() == between);
    sfn_exception_free_frame(between);
    CHECK(sfn_exception_frame_head() == NULL);

    sfn_exception_push_frame(frame);
    push_for_caller(frame);
    CHECK(frame->prev == NULL);
    sfn_exception_free_frame(frame);
    CHECK(sfn_exception_frame_head() == NULL);
}

CASE(frame_pushed_through_a_helper_or_before_alloca_stays_live) {
    FRAME(outer);
    FRAME(inner);
    push_for_caller(&outer);
    if (module_setjmp(outer_buffer) == 0) {
        TRY(inner) sfn_exception_pop_frame(&inner);
        throw_from_depth(2, "helper");
    }
    CHECK(strcmp(outer.message, "helper") == 0);
    TRY(inner) {
        volatile size_t size = 999;
        char *message = strcpy(__builtin_alloca(size), "alloca");
        throw_from_depth(2, message);
    }
    CHECK(inner.message != NULL);
}

/* What the compiler emits for `try { return } catch { .. }`: no pop. */
#define RETURNS_FROM_TRY(name, padding)          \
    static NOINLINE void name(void) {            \
        volatile char space[padding];            \
        FRAME(frame);                            \
        TRY(frame) {                             \
            space[0] = 0;                        \
            return;                              \
        }                                        \
        CHECK(space[0] && !"in a dead handler"); \
    }

RETURNS_FROM_TRY(leave_small, 1)
RETURNS_FROM_TRY(leave_medium, 40)
RETURNS_FROM_TRY(leave_large, 900)

static NOINLINE void leave_nested(void) {
    leave_small();
    leave_large();
    __asm__ volatile("");
}

/* The dead frame is intact here: nothing writes to the stack that now covers it. */
static NOINLINE void throw_under_untouched_stack(void) {
    char untouched[8192];
    __asm__ volatile("" : : "r"(untouched));
    throw_from_depth(0, "alive");
    __asm__ volatile("" : : "r"(untouched));
}

CASE(frame_left_by_a_return_is_passed_over) {
    void (*const leavers[])(void) = {leave_small, leave_medium, leave_large, leave_nested};
    for (volatile int i = 0; i < 4 * 4; i++) {
        FRAME(frame);
        TRY(frame) {
            leavers[i / 4]();
            if (i % 4 == 0) sfn_throw("alive");
            if (i % 4 == 1) throw_under_untouched_stack();
            if (i % 4 == 2) overwrite_stack();
            throw_from_depth(40, "alive");
        }
        CHECK(strcmp(frame.message, "alive") == 0 && sfn_exception_frame_head() == NULL);
    }
}

CASE(frame_left_by_a_return_does_not_hinder_a_pop) {
    FRAME(frame);
    TRY(frame) {
        leave_nested();
        leave_small();
        leave_small();
        overwrite_stack();
        sfn_exception_pop_frame(&frame);
    }
    CHECK(sfn_exception_frame_head() == NULL);
}

CASE(context_stays_until_it_is_left) {
    char *outer, *middle, *inner;
    static volatile int landings;
    landings = 0;
    CHECK(strcmp(sailfin_runtime_take_exception(), "") == 0);
    if (sailfin_runtime_try_enter(&outer) == 0) {
        if (sailfin_runtime_try_enter(&middle) != 0) CHECK(!"in a context that was left");
        int32_t status = sailfin_runtime_try_enter(&inner);
        if (status == 0) {
            sailfin_runtime_try_leave(middle);
            sailfin_runtime_try_leave(middle);
            sailfin_runtime_try_leave(NULL);
            sailfin_runtime_try_leave("no context");
            overwrite_stack();
            sailfin_runtime_throw(NULL);
        }
        CHECK(status == 1 && strcmp(sailfin_runtime_take_exception(), "") == 0);
        if (++landings == 2) sailfin_runtime_try_leave(inner);
        sailfin_runtime_throw(landings == 2 ? "outward" : NULL);
    }
    sailfin_runtime_try_leave(outer);
    CHECK(landings == 2 && strcmp(sailfin_runtime_take_exception(), "outward") == 0);
    CHECK(strcmp(sailfin_runtime_take_exception(), "") == 0);
}

/* Leaves every other context from under an inner one, while the chain grows and is reused. */
static NOINLINE void nest_contexts(int depth) {
    char *spare, *handle;
    if (sailfin_runtime_try_enter(&spare) != 0) CHECK(!"in a context that was left");
    if (sailfin_runtime_try_enter(&handle) == 0) {
        sailfin_runtime_try_leave(spare);
        if (depth > 0) nest_contexts(depth - 1);
        sailfin_runtime_throw((char *)&handle);
    }
    CHECK(sailfin_runtime_take_exception() == (char *)&handle);
    sailfin_runtime_try_leave(handle);
}

CASE(context_keeps_its_buffer_while_the_chain_grows) {
    nest_contexts(40);
    nest_contexts(100);
}

static NOINLINE void context_around_frame_throw(void) {
    if (sailfin_runtime_try_enter(NULL) == 0) sfn_throw("frame");
    CHECK(!"a frame's throw reached a context");
}

static NOINLINE void frame_around_context_throw(void) {
    FRAME(frame);
    TRY(frame) sailfin_runtime_throw("context");
    CHECK(!"a context's throw reached a frame");
}

CASE(context_and_frame_throws_pass_each_other) {
    char *handle;
    FRAME(frame);
    if (sailfin_runtime_try_enter(&handle) == 0) {
        TRY(frame) context_around_frame_throw();
        CHECK(strcmp(frame.message, "frame") == 0 && !*sailfin_runtime_take_exception());
        frame_around_context_throw();
    }
    CHECK(strcmp(sailfin_runtime_take_exception(), "context") == 0);
    sailfin_runtime_try_leave(handle);
    CHECK(sfn_exception_frame_head() == NULL);
}

static void *throw_both_kinds(void *unused) {
    char own[1], *handle;
    for (volatile int i = 0; i < 200; i++) {
        FRAME(frame);
        CHECK(sfn_exception_frame_head() == NULL);
        TRY(frame) throw_from_depth(2, own);
        if (sailfin_runtime_try_enter(&handle) == 0) sailfin_runtime_throw(own);
        sailfin_runtime_try_leave(handle);
        CHECK(frame.message == own && sailfin_runtime_take_exception() == own);
    }
    return unused;
}

CASE(frame_chains_are_per_thread) {
    FRAME(frame);
    TRY(frame) on_four_threads(throw_both_kinds, NULL);
    else CHECK(!"another thread's throw landed here");
    sfn_exception_pop_frame(&frame);
}

static void throw_at_exit(void) {
    throw_both_kinds(NULL);
    printf("caught at exit");
}

CASE(try_in_atexit) {
    atexit(throw_at_exit);
    throw_both_kinds(NULL);
}

CASE(uncaught) {
    FRAME(frame);
    if (strcmp(case_arguments[0], "frame") == 0) {
        if (sailfin_runtime_try_enter(NULL) == 0) sfn_throw("100% lost");
    } else if (strcmp(case_arguments[0], "context") == 0) {
        TRY(frame) sailfin_runtime_throw("100% lost");
    } else if (strcmp(case_arguments[0], "stale") == 0) {
        leave_nested();
        throw_from_depth(40, IMMEDIATE('!'));
    } else if (strcmp(case_arguments[0], "null frame") == 0) {
        sfn_exception_push_frame(NULL);
    } else {
        frame.jmp_buf_addr = NULL;
        if (strcmp(case_arguments[0], "enter with no buffer") == 0) sfn_try_enter(&frame);
        else sfn_exception_push_frame(&frame);
        sfn_throw(NULL);
    }
}

static NOINLINE void many_tries(int rounds) {
    for (volatile int i = 0; i < rounds; i++) {
        leave_small();
        leave_medium();
        leave_nested();
        leave_large();
        FRAME(frame);
        char *handle;
        TRY(frame) {
            if (i % 2) continue;
            if (sailfin_runtime_try_enter(&handle) == 0) sailfin_runtime_try_leave(handle);
            if (i % 100 == 0) context_around_frame_throw();
            sfn_exception_pop_frame(&frame);
        }
    }
}

/* The program is linked with --wrap for these, which are all that the runtime allocates with. */
static _Atomic long allocations;

#define COUNTED(name, parameters, arguments) \
    void *__real_##name parameters;          \
    void *__wrap_##name parameters {         \
        allocations++;                       \
        return __real_##name arguments;      \
    }

COUNTED(malloc, (size_t size), (size))
COUNTED(calloc, (size_t count, size_t size), (count, size))
COUNTED(realloc, (void *block, size_t size), (block, size))

CASE(tries_do_not_allocate) {
    many_tries(200);
    long warm = allocations;
    many_tries(20000);
    CHECK(warm > 0 && allocations == warm);
}
