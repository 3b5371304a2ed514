/* The calls that compiled programs make, one by one. It is linked as a program of 6dab8b9 is. */
#ifndef CALLS_H
#define CALLS_H

#define _GNU_SOURCE
#include "check.h"
#include "niflheim.h"

#include <setjmp.h>
#include <string.h>

void arrays(void), files(void), numbers(void), classes(void);

/* A new object or `u8` array, pinned so that a case needs no root frame. */
void *pin(void *object);
void *text(const char *bytes);

/* A class as the compiler emits it. */
#define CLASS(name) {.abi_version = 1, .align_bytes = 8, .debug_name = name}
extern const RtExtendedType plain_class;
#define PLAIN_OBJECT() pin(rt_alloc_obj(NULL, &plain_class.base, 8))

extern sigjmp_buf after_abort;
void capture_report(void);
void check_report(const char *file, int line, const char *message);

/* The call must write exactly this panic, and abort. */
#define PANICS(call, message)                      \
    do {                                           \
        capture_report();                          \
        if (sigsetjmp(after_abort, 1) == 0) {      \
            (void)(call);                          \
            fputs("and it returned", stderr);      \
        }                                          \
        check_report(__FILE__, __LINE__, message); \
    } while (0)

#define NULL_ARRAY "Array API called with null object"

#endif
