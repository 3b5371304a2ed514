/* One try around one call, again and again. With -DBARE, only the C library takes part. */
#define _GNU_SOURCE
#include "sailfin.h"
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NOINLINE __attribute__((noinline))

static long calls;

static NOINLINE void work(void) { calls++; }

#ifdef BARE
static NOINLINE void try_frame(void) {
    jmp_buf buffer;
    if (_setjmp(buffer) == 0) work();
}

#define try_context try_frame

static NOINLINE void fail(jmp_buf buffer) { longjmp(buffer, 1); }

static NOINLINE void try_and_throw(void) {
    jmp_buf buffer;
    if (_setjmp(buffer) == 0) fail(buffer);
    work();
}
#else
static NOINLINE void try_frame(void) {
    jmp_buf buffer;
    SfnExceptionFrame frame = {NULL, buffer, NULL};
    sfn_exception_push_frame(&frame);
    if (_setjmp(buffer) == 0) {
        work();
        sfn_exception_pop_frame(&frame);
    }
}

static NOINLINE void try_context(void) {
    char *handle;
    if (sailfin_runtime_try_enter(&handle) == 0) work();
    sailfin_runtime_try_leave(handle);
}

static NOINLINE void fail(void) { sfn_throw("failed"); }

static NOINLINE void try_and_throw(void) {
    jmp_buf buffer;
    SfnExceptionFrame frame = {NULL, buffer, NULL};
    sfn_exception_push_frame(&frame);
    if (_setjmp(buffer) == 0) fail();
    work();
}
#endif

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    void (*attempt)(void) = try_frame;
    if (strcmp(argv[1], "context") == 0) attempt = try_context;
    if (strcmp(argv[1], "throw") == 0) attempt = try_and_throw;
    for (long left = atol(argv[2]); left > 0; left--) attempt();
    printf("%ld\n", calls);
    return 0;
}
