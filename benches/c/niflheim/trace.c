/* The three calls that keep the source-level stack, beside empty functions of the same signatures. */
#include "niflheim.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* As opaque to its callers as a function in another file. */
#ifdef __clang__
#define OPAQUE __attribute__((noinline, weak, aligned(16)))
#else
#define OPAQUE __attribute__((noipa, aligned(16)))
#endif
#pragma GCC diagnostic ignored "-Wunused-parameter"

OPAQUE void empty_push(const char *function, const char *file, uint32_t line, uint32_t column) {}
OPAQUE void empty_set_location(uint32_t line, uint32_t column) {}
OPAQUE void empty_pop(void) {}

/* What a compiled function does: it enters, reaches one call, and leaves. */
#define FUNCTIONS(prefix, count)                      \
    for (long left = count; left > 0; left--) {       \
        prefix##push("main", "main.nif", 1, 1);       \
        prefix##set_location(2, 5);                   \
        prefix##pop();                                \
    }

/* So many frames fit in the first-level cache, and take far longer than a reading of the clock. */
enum { BATCH = 1024 };

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e9 + time.tv_nsec;
}

#define TIME(total, call)                             \
    do {                                              \
        const double start = now();                   \
        _Pragma("GCC unroll 4")                       \
        for (int step = 0; step < BATCH; step++) call; \
        total += now() - start;                       \
    } while (0)

/* A push cannot run for long without pops, so each call is timed in batches within the process. */
static void time_each(long count) {
    double ours[3] = {0}, empty[3] = {0};
    for (long left = count / BATCH; left > 0; left--) {
        TIME(ours[0], rt_trace_push("main", "main.nif", 1, 1));
        TIME(empty[0], empty_push("main", "main.nif", 1, 1));
        TIME(ours[1], rt_trace_set_location(2, 5));
        TIME(empty[1], empty_set_location(2, 5));
        TIME(ours[2], rt_trace_pop());
        TIME(empty[2], empty_pop());
    }
    const char *names[] = {"rt_trace_push", "rt_trace_set_location", "rt_trace_pop"};
    for (int call = 0; call < 3; call++) {
        printf("figure `%s` ÷ an empty call %f\n", names[call], ours[call] / empty[call]);
    }
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    const long count = atol(argv[2]);
    if (strcmp(argv[1], "each") == 0) time_each(count);
    if (strcmp(argv[1], "ours") == 0) FUNCTIONS(rt_trace_, count)
    if (strcmp(argv[1], "empty") == 0) FUNCTIONS(empty_, count)
    printf("%ld\n", count);
    return 0;
}
