/* Every shape of try, nested in every other: a throw lands in the innermost whose function runs. */
#include "client.h"
#include <signal.h>

#define COLD __attribute__((cold, noinline))

typedef void Body(void);
typedef void Shape(Body *body);

static Body *volatile next;
static volatile int yes = 1, no, landings;
static volatile size_t size = 999;

static void landed(const char *message) {
    CHECK(strcmp(message, "thrown") == 0);
    landings++;
}

/* The arguments after the sixth, or the eighth on AArch64, go on the stack. */
#define MANY 2, 3, 4, 5, 6, 7, 8, 9, 10
#define RUN(attributes, name)                   \
    attributes void name(Body *body, ...) {     \
        body();                                 \
        CHECK(!"the body did not throw");       \
    }
RUN(NOINLINE, run)
RUN(COLD, run_cold)

typedef struct {
    char bytes[600];
} Large;

COLD void rarely(void) { no = 0; }

NOINLINE void push_for_caller(SfnExceptionFrame *frame) {
    sfn_exception_push_frame(frame);
    no = 0;
}

#define ESCAPE(pointer) __asm__ volatile("" : : "r"(pointer) : "memory")

/* `before` runs before the push, and `inside` calls the body. */
#define SHAPE(name, push, before, inside)                      \
    NOINLINE void name(Body *volatile body) {                  \
        FRAME(frame);                                          \
        if (no) return;                                        \
        before;                                                \
        push(&frame);                                          \
        if (module_setjmp(frame_buffer)) {                     \
            landed(frame.message);                             \
            return;                                            \
        }                                                      \
        if (yes) {                                             \
            inside;                                            \
        }                                                      \
        sfn_exception_pop_frame(&frame);                       \
    }

#define SHAPES(X, push)                                                                         \
    X(push##_plain, push, , body())                                                             \
    X(push##_arguments, push, , run(body, MANY))                                                \
    X(push##_cold, push, , run_cold(body))                                                      \
    X(push##_cold_arguments, push, , run_cold(body, MANY))                                      \
    X(push##_cold_struct, push, , run_cold(body, (Large){{1}}))                                 \
    X(push##_alloca, push, , ESCAPE(__builtin_alloca(size)); body())                            \
    X(push##_cold_alloca, push, , rarely(); ESCAPE(__builtin_alloca(size)); run_cold(body))     \
    X(push##_huge, push, ESCAPE(__builtin_alloca(100 * size)), run_cold(body, MANY))            \
    X(push##_aligned, push, _Alignas(128) char line[128]; ESCAPE(line), run_cold(body, MANY))

SHAPES(SHAPE, sfn_exception_push_frame)
SHAPES(SHAPE, push_for_caller)

/* The push is in the cold part, and the call in the hot one. */
NOINLINE void pushed_in_the_cold(Body *volatile body) {
    FRAME(frame);
    if (yes) {
        rarely();
        sfn_exception_push_frame(&frame);
    }
    if (module_setjmp(frame_buffer)) landed(frame.message);
    else run(body, MANY);
}

/* The frame is in one function, and the buffer in the one that it calls. */
NOINLINE void try_with(SfnExceptionFrame *volatile frame, Body *volatile body) {
    int64_t buffer[32];
    frame->jmp_buf_addr = buffer;
    sfn_exception_push_frame(frame);
    if (module_setjmp(buffer)) landed(frame->message);
    else run_cold(body, MANY);
    frame->jmp_buf_addr = NULL;
}

NOINLINE void frame_apart_from_buffer(Body *body) {
    SfnExceptionFrame frame = {0};
    try_with(&frame, body);
}

#define NAME(name, ...) name,
static Shape *const shapes[] = {SHAPES(NAME, sfn_exception_push_frame) SHAPES(NAME, push_for_caller)
                                    pushed_in_the_cold, frame_apart_from_buffer};
#define COUNT(array) (sizeof array / sizeof *array)

static void throw_now(void) { sfn_throw("thrown"); }

static Shape *inner;

static void inner_try_then_throw(void) {
    inner(next);
    CHECK(landings == 1);
    next();
}

static void in_every_pair_of_tries(Body *thrower) {
    next = thrower;
    for (size_t i = 0; i < COUNT(shapes); i++) {
        for (size_t j = 0; j < COUNT(shapes); j++) {
            landings = 0;
            inner = shapes[j];
            shapes[i](inner_try_then_throw);
            CHECK(landings == 2 && sfn_exception_frame_head() == NULL);
        }
    }
}

CASE(lands_in_live_frames) { in_every_pair_of_tries(throw_now); }

static void throw_to_context(void) { sailfin_runtime_throw("thrown"); }

NOINLINE void ignore(int first, ...) { no = !first; }

NOINLINE void nest_contexts(int depth) {
    char *handle;
    /* A compiler may leave these arguments on the stack for a while. */
    ignore(MANY);
    if (sailfin_runtime_try_enter(&handle)) landed(sailfin_runtime_take_exception());
    else {
        if (depth > 0) nest_contexts(depth - 1);
        if (yes) run_cold(throw_to_context, MANY);
    }
    sailfin_runtime_try_leave(handle);
}

CASE(lands_in_live_contexts) {
    landings = 0;
    nest_contexts(2);
    CHECK(landings == 3);
}

static void on_signal(int number) { sfn_throw(number == SIGUSR1 ? "thrown" : "other"); }

static void raise_signal(void) { raise(SIGUSR1); }

static void *throw_from_signals(void *stack) {
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_ONSTACK | SA_NODEFER};
    CHECK(sigaltstack(stack, NULL) == 0 && sigaction(SIGUSR1, &action, NULL) == 0);
    in_every_pair_of_tries(raise_signal);
    CHECK(sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL) == 0);
    return NULL;
}

/* The main thread's stack lies above another thread's handlers, as if they had all returned. */
CASE(lands_in_live_frames_from_a_higher_signal_stack) {
    char bytes[1 << 17];
    stack_t stack = {.ss_sp = bytes, .ss_size = sizeof bytes};
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, throw_from_signals, &stack) == 0);
    CHECK(pthread_join(thread, NULL) == 0);
}

/* Handlers that a `return` leaves behind. The padding keeps later calls off their bytes. */
#define ABANDONS(name, before)                    \
    NOINLINE void name(void) {                    \
        struct {                                  \
            int64_t buffer[32];                   \
            SfnExceptionFrame frame;              \
            char padding[256];                    \
        } try;                                    \
        try.frame.jmp_buf_addr = try.buffer;      \
        before;                                   \
        sfn_exception_push_frame(&try.frame);     \
        if (module_setjmp(try.buffer)) exit(3);   \
    }
ABANDONS(abandon, )
ABANDONS(abandon_after_alloca, ESCAPE(__builtin_alloca(size)))

NOINLINE void abandon_deeper(void) {
    abandon();
    no = 0;
}

#define COVERS(name, inside)  \
    NOINLINE void name(void) { \
        char untouched[8192]; \
        ESCAPE(untouched);    \
        if (yes) inside;      \
        ESCAPE(untouched);    \
    }
COVERS(cover, throw_now())
COVERS(cover_with_arguments, run(throw_now, MANY))
COVERS(cover_in_the_cold, run_cold(throw_now, MANY))

static Body *volatile steps[2];

/* One call instruction makes both calls, so not even the return address tells them apart. */
static void abandon_then_throw(void) {
    for (volatile int i = 0; i < 2; i++) steps[i]();
}

static void past_every_dead_frame(Body *thrower) {
    Body *const leavers[] = {abandon, abandon_after_alloca, abandon_deeper};
    steps[1] = thrower;
    for (size_t i = 0; i < COUNT(leavers); i++) {
        steps[0] = leavers[i];
        for (size_t j = 0; j < COUNT(shapes); j++) {
            landings = 0;
            shapes[j](abandon_then_throw);
            CHECK(landings == 1);
        }
    }
}

CASE(lands_past_dead_frames) {
    past_every_dead_frame(throw_now);
    past_every_dead_frame(cover);
    past_every_dead_frame(cover_with_arguments);
    /* With frame pointers all tables look alike, so a cold part may be any function's. */
#ifndef FRAME_POINTERS
    past_every_dead_frame(cover_in_the_cold);
#endif
}
