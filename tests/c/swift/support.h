/* What the Swift clients share. */
#ifndef SWIFT_SUPPORT_H
#define SWIFT_SUPPORT_H

#include "check.h"
#include "swift.h"
#include <string.h>

typedef SwiftHeapObject Object;
typedef SwiftClassMetadata Class;

/* Metadata by its word offsets, so that the generated struct is not its own witness. */
#define CLASS(name, super, destructor, ivar_destroyer, ...)                                  \
    static const void *const name##_words[] = {super, (const void *)destructor,             \
                                               (const void *)ivar_destroyer, __VA_ARGS__}
#define META(name) ((const Class *)name##_words)
#define COUNT_WORD(object) (((const uint64_t *)(object))[1])

#ifdef __clang__
#define SWIFT __attribute__((swiftcall))
#define SELF __attribute__((swift_context))
#define DESTROYER(name) static SWIFT void name(Object *self SELF)
#else
/* gcc has no Swift convention, so a stub moves the context register to the first argument. */
#ifdef __x86_64__
#define FROM_CONTEXT "mov %r13, %rdi\njmp "
#else
#define FROM_CONTEXT "mov x0, x20\nb "
#endif
#define DESTROYER(name)                                                                      \
    void name(void);                                                                         \
    __asm__(".pushsection .text\n.p2align 2\n.globl " #name "\n" #name ":\n" FROM_CONTEXT #name \
            "_body\n.popsection");                                                           \
    void name##_body(Object *self)
#endif

/* Runs the function that the first argument names. */
#define CASE(name) \
    if (argc == 2 && strcmp(argv[1], #name) == 0) return name(), 0

#endif
