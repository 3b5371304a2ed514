/* What the parts of the Sailfin client share. Each case registers itself, and argv picks one. */
#ifndef CLIENT_H
#define CLIENT_H

#define _GNU_SOURCE
#include "check.h"
#include "sailfin.h"
#include <pthread.h>
#include <setjmp.h>
#include <stdint.h>
#include <string.h>

void add_case(const char *name, void (*run)(void));
extern char **case_arguments;

#define CASE(name)                                                                   \
    static void name(void);                                                          \
    __attribute__((constructor)) static void add_##name(void) { add_case(#name, name); } \
    static void name(void)

#define NOINLINE __attribute__((noinline))
#define STRING(literal) ((SfnString){(char *)(literal), sizeof(literal) - 1})
#define IMMEDIATE(code_point) ((char *)((uintptr_t)(code_point) << 32))

/* Compares a string from the current allocator, and frees it. */
static inline int is_new(char *actual, const char *expected) {
    int same = actual && strcmp(actual, expected) == 0;
    sailfin_runtime_free(actual);
    return same;
}

static inline void free_array(SfnArray *array) {
    sailfin_runtime_free(array->data);
    sailfin_runtime_free(array);
}

static inline void on_four_threads(void *(*run)(void *), void *argument) {
    pthread_t threads[4];
    for (int i = 0; i < 4; i++) CHECK(pthread_create(&threads[i], NULL, run, argument) == 0);
    for (int i = 0; i < 4; i++) CHECK(pthread_join(threads[i], NULL) == 0);
}

/* A frame and its buffer, as the compiler lays them out for each try. */
#define FRAME(name)            \
    int64_t name##_buffer[32]; \
    SfnExceptionFrame name = {NULL, name##_buffer, NULL}

/* Modules call the function, which unlike the macro also saves the signal mask. */
int module_setjmp(void *buffer) __asm__("setjmp") __attribute__((returns_twice));

#define TRY(frame) if (sfn_exception_push_frame(&frame), module_setjmp(frame.jmp_buf_addr) == 0)

#endif
