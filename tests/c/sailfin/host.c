/* C between two layers of Rust. It is also compiled with no unwind tables. */
#include "client.h"

int64_t host_halve(int64_t number);
int64_t host_halve_softly(int64_t number);
SfnClosure host_halver(int64_t offset);
void host_report(SfnClosure closure, int64_t number, bool contexts);
void host_call_unguarded(void (*callback)(void));
void host_call_in_scope(void (*callback)(void));

/* Rust writes a line at a time, so C must too for the order to hold. */
#define SAY(...) (printf(__VA_ARGS__), fflush(stdout))

CASE(rust_throws) {
    int64_t number = atoi(case_arguments[0]);
    SfnClosure halver = host_halver(100);
    FRAME(first);
    FRAME(second);
    TRY(first) {
        SAY("%d\n", (int)host_halve(number));
        sfn_exception_pop_frame(&first);
    }
    TRY(second) {
        SAY("%d\n", (int)((int64_t(*)(void *, int64_t))halver.fn_ptr)(halver.env_ptr, number));
        sfn_exception_pop_frame(&second);
    }
    if (first.message) SAY("caught %s\n", first.message);
    if (second.message) SAY("caught %s\n", second.message);
}

static int64_t add_one_to(void *function, int64_t number) {
    return ((int64_t(*)(int64_t))function)(number) + 1;
}

static int64_t throw_own(void *thrower, int64_t number) {
    char on_stack[16] = "bad \xff byte";
    ((void (*)(char *))thrower)(number ? IMMEDIATE(number) : on_stack);
    return on_stack[0];
}

CASE(rust_catches) {
    int64_t number = atoi(case_arguments[0]);
    host_report((SfnClosure){add_one_to, host_halve}, number, false);
    host_report((SfnClosure){add_one_to, host_halve_softly}, number, false);
}

CASE(rust_catches_both_kinds) {
    host_report((SfnClosure){throw_own, sfn_throw}, 0, false);
    host_report((SfnClosure){throw_own, sailfin_runtime_throw}, 0x20ac, true);
    CHECK(!*sailfin_runtime_take_exception() && !sfn_exception_frame_head());
}

static void throw_outward(void) { sfn_throw("outward"); }

static void catch_inside(void) {
    FRAME(frame);
    TRY(frame) throw_outward();
    SAY("caught inside\n");
}

CASE(throw_over) {
    FRAME(frame);
    TRY(frame) {
        if (strcmp(case_arguments[0], "catch") == 0) host_report((SfnClosure){throw_own, sfn_throw}, 'x', true);
        void (*call)(void (*)(void)) = strcmp(case_arguments[0], "scope") ? host_call_unguarded : host_call_in_scope;
        call(catch_inside);
        call(throw_outward);
    }
}

CASE(rust_throws_uncaught) { host_halve(3); }
