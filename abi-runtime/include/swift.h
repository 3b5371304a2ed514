/*
 * The embedded-swift ABI, version 1. Generated: do not edit.
 *
 * Embedded Swift's objects and runtime entry points, on x86-64 and AArch64.
 */

#ifndef EMBEDDED_SWIFT_ABI_H
#define EMBEDDED_SWIFT_ABI_H 0x84347c0d480748c5u

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef ABI_C_OR_CXX
#ifdef __cplusplus
#define ABI_C_OR_CXX(c, cxx) cxx
#else
#define ABI_C_OR_CXX(c, cxx) c
#endif
#endif

#ifndef ABI_ASSERT
#define ABI_ASSERT ABI_C_OR_CXX(_Static_assert, static_assert)
#endif

#ifndef ABI_ASSERT_LAYOUT
#define ABI_ASSERT_LAYOUT(type, size, align) \
    ABI_ASSERT(sizeof(type) == (size), "the size of " #type " is " #size " in Rust"); \
    ABI_ASSERT(ABI_C_OR_CXX(_Alignof, alignof)(type) == (align), \
               "the alignment of " #type " is " #align " in Rust")
#endif

#ifndef ABI_ASSERT_OFFSET
#define ABI_ASSERT_OFFSET(type, field, offset) \
    ABI_ASSERT(offsetof(type, field) == (offset), #type "." #field " is at " #offset " in Rust")
#endif

#ifndef ABI_ATOMIC
#ifdef __cplusplus
extern "C++" {
#include <atomic>
}
#define ABI_ATOMIC(type) std::atomic<type>
#else
#define ABI_ATOMIC(type) _Atomic(type)
#endif
#endif

#ifndef ABI_NORETURN
#ifdef _MSC_VER
#define ABI_NORETURN __declspec(noreturn)
#else
#define ABI_NORETURN __attribute__((__noreturn__))
#endif
#endif

#ifndef ABI_SWIFTCALL
#ifdef __clang__
#define ABI_SWIFTCALL __attribute__((__swiftcall__))
#else
#define ABI_SWIFTCALL /* For scalars, the C convention is the same. */
#endif
#endif

#ifndef ABI_SWIFTCALL_PAIR
#if defined(_WIN32) || !(defined(__x86_64__) || defined(__aarch64__))
#error "Swift and C return two pointers alike only on x86-64 and AArch64, outside Windows"
#endif
#define ABI_SWIFTCALL_PAIR ABI_SWIFTCALL
#endif

#ifndef ABI_SWIFT_SELF
#ifdef __clang__
#define ABI_SWIFT_SELF(...) __attribute__((__swift_context__)) __VA_ARGS__
#else
struct abi_swift_self_needs_clang; /* Never defined, so a call or a definition does not compile. */
#define ABI_SWIFT_SELF(...) struct abi_swift_self_needs_clang
#endif
#endif

#ifndef ABI_SYMBOL
#ifdef __APPLE__
#define ABI_SYMBOL(name) __asm__("_" name)
#else
#define ABI_SYMBOL(name) __asm__(name)
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define EMBEDDED_SWIFT_ABI_VERSION UINT32_C(1)
#define EMBEDDED_SWIFT_ABI_HASH UINT64_C(0x84347c0d480748c5)

ABI_ASSERT(sizeof(void *) == 8, "embedded-swift has 64-bit pointers");
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "embedded-swift is little-endian"
#endif

/** The flag in the count word of a stack or static object. */
#define SWIFT_DO_NOT_FREE UINT64_C(9223372036854775808)

/** The count of an object that is static or is being destroyed, whatever its flag. */
#define SWIFT_IMMORTAL UINT64_C(9223372036854775807)

typedef struct SwiftBoxPair SwiftBoxPair;
typedef struct SwiftClassMetadata SwiftClassMetadata;
typedef struct SwiftFullTypeMetadata SwiftFullTypeMetadata;
typedef struct SwiftHeapObject SwiftHeapObject;
typedef struct SwiftTypeMetadata SwiftTypeMetadata;
typedef struct SwiftValueWitnessTable SwiftValueWitnessTable;
typedef struct SwiftWitnessTable SwiftWitnessTable;

#ifndef ABI_TYPE_SwiftBoxPair
#define ABI_TYPE_SwiftBoxPair 0x39fded7e08be3dd1u
/** A box and the value in it, which come back in two registers. */
struct SwiftBoxPair {
    /** The box. */
    SwiftHeapObject *object;
    /** The value. */
    void *value;
};
ABI_ASSERT_LAYOUT(SwiftBoxPair, 16, 8);
ABI_ASSERT_OFFSET(SwiftBoxPair, object, 0);
ABI_ASSERT_OFFSET(SwiftBoxPair, value, 8);
#elif ABI_TYPE_SwiftBoxPair != 0x39fded7e08be3dd1u
#error "another header defines SwiftBoxPair differently"
#endif

#ifndef ABI_TYPE_SwiftDestroyer
#define ABI_TYPE_SwiftDestroyer 0x883cfaef16bf0caeu
/** A function with Swift's convention that takes an object in the context register. */
typedef __typeof__(ABI_SWIFTCALL void (ABI_SWIFT_SELF(SwiftHeapObject *))) *SwiftDestroyer;
#elif ABI_TYPE_SwiftDestroyer != 0x883cfaef16bf0caeu
#error "another header defines SwiftDestroyer differently"
#endif
ABI_ASSERT_LAYOUT(SwiftDestroyer, 8, 8);

#ifndef ABI_TYPE_SwiftClassMetadata
#define ABI_TYPE_SwiftClassMetadata 0x8f01c97f73aed6e5u
/** A class. Its address is its identity. */
struct SwiftClassMetadata {
    /** Null for a root class. */
    const SwiftClassMetadata *superclass;
    /** Destroys the properties of every level, and deallocates the object. */
    SwiftDestroyer destructor;
    /** Destroys only the properties that this class adds, when initialisation fails. May be null. */
    SwiftDestroyer ivar_destroyer;
    /** The methods of each class from the root down, in the order of their declaration. */
    const void *vtable[];
};
ABI_ASSERT_LAYOUT(SwiftClassMetadata, 24, 8);
ABI_ASSERT_OFFSET(SwiftClassMetadata, superclass, 0);
ABI_ASSERT_OFFSET(SwiftClassMetadata, destructor, 8);
ABI_ASSERT_OFFSET(SwiftClassMetadata, ivar_destroyer, 16);
ABI_ASSERT_OFFSET(SwiftClassMetadata, vtable, 24);
#elif ABI_TYPE_SwiftClassMetadata != 0x8f01c97f73aed6e5u
#error "another header defines SwiftClassMetadata differently"
#endif

#ifndef ABI_TYPE_SwiftTypeMetadata
#define ABI_TYPE_SwiftTypeMetadata 0x3cc3ea2136d8e03bu
/** The metadata of a type that a box holds. The word before it points at its value witnesses. */
struct SwiftTypeMetadata {
    /** The runtime does not read it. */
    size_t kind;
};
ABI_ASSERT_LAYOUT(SwiftTypeMetadata, 8, 8);
ABI_ASSERT_OFFSET(SwiftTypeMetadata, kind, 0);
#elif ABI_TYPE_SwiftTypeMetadata != 0x3cc3ea2136d8e03bu
#error "another header defines SwiftTypeMetadata differently"
#endif

#ifndef ABI_TYPE_SwiftFullTypeMetadata
#define ABI_TYPE_SwiftFullTypeMetadata 0xd1db94ca784f61eeu
/** Type metadata with the word before it. */
struct SwiftFullTypeMetadata {
    /** How to copy and destroy a value. */
    const SwiftValueWitnessTable *value_witnesses;
    /** What a metadata pointer points at. */
    SwiftTypeMetadata metadata;
};
ABI_ASSERT_LAYOUT(SwiftFullTypeMetadata, 16, 8);
ABI_ASSERT_OFFSET(SwiftFullTypeMetadata, value_witnesses, 0);
ABI_ASSERT_OFFSET(SwiftFullTypeMetadata, metadata, 8);
#elif ABI_TYPE_SwiftFullTypeMetadata != 0xd1db94ca784f61eeu
#error "another header defines SwiftFullTypeMetadata differently"
#endif

#ifndef ABI_TYPE_SwiftRefCount
#define ABI_TYPE_SwiftRefCount 0x07927fb7d4ec23adu
/** Bit 63 is the do-not-free flag, and the bits below it are the count. */
typedef ABI_ATOMIC(size_t) SwiftRefCount;
#elif ABI_TYPE_SwiftRefCount != 0x07927fb7d4ec23adu
#error "another header defines SwiftRefCount differently"
#endif
ABI_ASSERT_LAYOUT(SwiftRefCount, 8, 8);

#ifndef ABI_TYPE_SwiftHeapObject
#define ABI_TYPE_SwiftHeapObject 0x573dcca904ed1d4au
/** The header of an object or a box. Stored properties follow it. */
struct SwiftHeapObject {
    /** The isa pointer. In a box, it is the metadata of the contained type instead. */
    const SwiftClassMetadata *metadata;
    /** The count, and the do-not-free flag. */
    SwiftRefCount refcount;
};
ABI_ASSERT_LAYOUT(SwiftHeapObject, 16, 8);
ABI_ASSERT_OFFSET(SwiftHeapObject, metadata, 0);
ABI_ASSERT_OFFSET(SwiftHeapObject, refcount, 8);
#elif ABI_TYPE_SwiftHeapObject != 0x573dcca904ed1d4au
#error "another header defines SwiftHeapObject differently"
#endif

#ifndef ABI_TYPE_SwiftValueWitnessTable
#define ABI_TYPE_SwiftValueWitnessTable 0x624a2e5cfe0e74b3u
/** The size of a type, and how to copy and destroy its values. */
struct SwiftValueWitnessTable {
    /** The runtime does not read it. */
    const void *unused_0;
    /** Destroys a value. */
    void (*destroy)(void *, const SwiftTypeMetadata *);
    /** Copies the second value into the first, which is uninitialised, and returns the first. */
    void *(*initialize_with_copy)(void *, void *, const SwiftTypeMetadata *);
    /** The runtime does not read them. */
    const void *unused_3[5];
    /** The size of a value, in bytes. */
    size_t size;
    /** The runtime does not read it. */
    size_t unused_9;
    /** The low byte is the alignment minus 1. */
    uint32_t flags;
};
ABI_ASSERT_LAYOUT(SwiftValueWitnessTable, 88, 8);
ABI_ASSERT_OFFSET(SwiftValueWitnessTable, unused_0, 0);
ABI_ASSERT_OFFSET(SwiftValueWitnessTable, destroy, 8);
ABI_ASSERT_OFFSET(SwiftValueWitnessTable, initialize_with_copy, 16);
ABI_ASSERT_OFFSET(SwiftValueWitnessTable, unused_3, 24);
ABI_ASSERT_OFFSET(SwiftValueWitnessTable, size, 64);
ABI_ASSERT_OFFSET(SwiftValueWitnessTable, unused_9, 72);
ABI_ASSERT_OFFSET(SwiftValueWitnessTable, flags, 80);
#elif ABI_TYPE_SwiftValueWitnessTable != 0x624a2e5cfe0e74b3u
#error "another header defines SwiftValueWitnessTable differently"
#endif

#ifndef ABI_TYPE_SwiftWitnessTable
#define ABI_TYPE_SwiftWitnessTable 0x3b0048ea841d72a2u
/** How one type conforms to one protocol. */
struct SwiftWitnessTable {
    /** Always null. */
    const void *reserved;
    /** Each is a method, or the witness table of an associated conformance. */
    const void *entries[];
};
ABI_ASSERT_LAYOUT(SwiftWitnessTable, 8, 8);
ABI_ASSERT_OFFSET(SwiftWitnessTable, reserved, 0);
ABI_ASSERT_OFFSET(SwiftWitnessTable, entries, 8);
#elif ABI_TYPE_SwiftWitnessTable != 0x3b0048ea841d72a2u
#error "another header defines SwiftWitnessTable differently"
#endif

/** Allocates a box with a count of 1 and an uninitialised value. Failure is fatal. */
ABI_SWIFTCALL_PAIR SwiftBoxPair swift_allocBox(const SwiftTypeMetadata *metadata);

/** The one box for all values of size 0. It is immortal, and its metadata is null. */
SwiftHeapObject *swift_allocEmptyBox(void);

/**
 * Allocates an object with a count of 1 and uninitialised properties. `size` includes the header.
 * Failure is fatal.
 */
SwiftHeapObject *swift_allocObject(const SwiftClassMetadata *metadata, size_t size, size_t mask);

/** Does nothing: exclusive access is not checked at run time. */
void swift_beginAccess(void *_pointer, void *_buffer, size_t _flags, void *_pc);

/** Releases a tagged pointer. */
void swift_bridgeObjectRelease(SwiftHeapObject *object);

/** Releases a tagged pointer `n` times. */
void swift_bridgeObjectRelease_n(SwiftHeapObject *object, uint32_t n);

/** Retains a tagged pointer, and returns it without its tags. */
SwiftHeapObject *swift_bridgeObjectRetain(SwiftHeapObject *object);

/** Retains a tagged pointer `n` times, and returns it as it was given. */
SwiftHeapObject *swift_bridgeObjectRetain_n(SwiftHeapObject *object, uint32_t n);

/** Frees a box without destroying its value. The empty box stays. */
void swift_deallocBox(SwiftHeapObject *object);

/** Frees an object, unless it has the do-not-free flag. It runs no destructor. */
void swift_deallocClassInstance(SwiftHeapObject *object, size_t size, size_t mask);

/** Frees a heap object, whatever its flag says. It runs no destructor. */
void swift_deallocObject(SwiftHeapObject *object, size_t size, size_t mask);

/**
 * Cancels an initialisation: runs each ivar destroyer from the object's own class upward, and stops
 * before `metadata`, or past the root if that is null.
 *
 * The caller may then forget the object, as Swift does. Its memory is freed when this thread next
 * cancels an initialisation, or ends. Until then, this thread may still free or release it.
 */
void swift_deallocPartialClassInstance(SwiftHeapObject *object, const SwiftClassMetadata *metadata, size_t _size, size_t _mask);

/** The same as `swift_deallocObject`. */
void swift_deallocUninitializedObject(SwiftHeapObject *object, size_t size, size_t mask);

/** Fills the vtable slot of a method that the compiler removed. A call is fatal. */
ABI_NORETURN void swift_deletedMethodError(void);

/** Returns `object` if `metadata` is its class or an ancestor, and otherwise null. It does not retain. */
SwiftHeapObject *swift_dynamicCastClass(SwiftHeapObject *object, const SwiftClassMetadata *metadata);

/** The same, but failure is fatal. `file` is null or ends in a zero byte. */
SwiftHeapObject *swift_dynamicCastClassUnconditional(SwiftHeapObject *object, const SwiftClassMetadata *metadata, const char *file, uint32_t line, uint32_t column);

/** Does nothing. */
void swift_endAccess(void *_buffer);

/** Writes the header of an object that is destroyed by its last release, but never freed. */
SwiftHeapObject *swift_initStackObject(const SwiftClassMetadata *metadata, SwiftHeapObject *object);

/** Writes the header of an object that is never destroyed. */
SwiftHeapObject *swift_initStaticObject(const SwiftClassMetadata *metadata, SwiftHeapObject *object);

/**
 * Returns false if the context of a non-escaping closure is null or unique, and otherwise is fatal.
 * `file` is null or has `length` bytes.
 */
bool swift_isEscapingClosureAtFileLocation(SwiftHeapObject *object, const char *file, int32_t length, int32_t line, int32_t column, uint32_t _kind);

/** Whether this is the only reference to a heap object. False for a pointer that is ignored. */
bool swift_isUniquelyReferenced_native(SwiftHeapObject *object);

/** Whether this is the only reference to a heap object, which must not be null. */
bool swift_isUniquelyReferenced_nonNull_native(SwiftHeapObject *object);

/**
 * Returns the box in `*slot` and its value. A shared box is first replaced by a copy, and released.
 * `mask` is the value's alignment minus 1.
 */
ABI_SWIFTCALL_PAIR SwiftBoxPair swift_makeBoxUnique(SwiftHeapObject **slot, const SwiftTypeMetadata *metadata, size_t mask);

/**
 * Calls `function(context)` if `*state` is 0. The state is 1 during the call and -1 after it. Other
 * threads wait for the call to end, and re-entry on the same thread is fatal.
 */
void swift_once(intptr_t *state, void (*function)(void *), void *context);

/**
 * Gives up a reference. The last one makes the count immortal and runs the destructor, which frees
 * the object. Null and pointers with bit 63 set are ignored.
 */
void swift_release(SwiftHeapObject *object);

/** Gives up a reference to a box. The last one destroys the value and frees the box. */
void swift_releaseBox(SwiftHeapObject *object);

/** Gives up `n` references, and returns `object`. */
SwiftHeapObject *swift_release_n(SwiftHeapObject *object, uint32_t n);

/** Adds a reference, and returns `object`. Null and pointers with bit 63 set are ignored. */
SwiftHeapObject *swift_retain(SwiftHeapObject *object);

/** The count without its flag, or 0 for a pointer that is ignored. */
intptr_t swift_retainCount(SwiftHeapObject *object);

/** Adds `n` references, and returns `object`. */
SwiftHeapObject *swift_retain_n(SwiftHeapObject *object, uint32_t n);

/** Does nothing. */
void swift_setDeallocating(SwiftHeapObject *);

/** Allocates `size` bytes, or returns null. `mask` is the alignment minus 1; all ones asks for 16. */
void *swift_slowAlloc(size_t size, size_t mask);

/** Frees a block from `swift_slowAlloc`. The size and the mask are ignored. */
void swift_slowDealloc(void *block, size_t _size, size_t _mask);

/** Does nothing, and leaves the context and error registers as they are. */
ABI_SWIFTCALL void swift_willThrow(void);

#ifdef __swift__ /* Swift imports no macro that calls another. */
#undef EMBEDDED_SWIFT_ABI_VERSION
#define EMBEDDED_SWIFT_ABI_VERSION 1u
#undef EMBEDDED_SWIFT_ABI_HASH
#define EMBEDDED_SWIFT_ABI_HASH 0x84347c0d480748c5ull
#undef SWIFT_DO_NOT_FREE
#define SWIFT_DO_NOT_FREE 9223372036854775808ull
#undef SWIFT_IMMORTAL
#define SWIFT_IMMORTAL 9223372036854775807ull
__typeof__(swift_allocBox) swift_allocBox ABI_SYMBOL("swift_allocBox");
__typeof__(swift_allocEmptyBox) swift_allocEmptyBox ABI_SYMBOL("swift_allocEmptyBox");
__typeof__(swift_allocObject) swift_allocObject ABI_SYMBOL("swift_allocObject");
__typeof__(swift_beginAccess) swift_beginAccess ABI_SYMBOL("swift_beginAccess");
__typeof__(swift_bridgeObjectRelease) swift_bridgeObjectRelease ABI_SYMBOL("swift_bridgeObjectRelease");
__typeof__(swift_bridgeObjectRelease_n) swift_bridgeObjectRelease_n ABI_SYMBOL("swift_bridgeObjectRelease_n");
__typeof__(swift_bridgeObjectRetain) swift_bridgeObjectRetain ABI_SYMBOL("swift_bridgeObjectRetain");
__typeof__(swift_bridgeObjectRetain_n) swift_bridgeObjectRetain_n ABI_SYMBOL("swift_bridgeObjectRetain_n");
__typeof__(swift_deallocBox) swift_deallocBox ABI_SYMBOL("swift_deallocBox");
__typeof__(swift_deallocClassInstance) swift_deallocClassInstance ABI_SYMBOL("swift_deallocClassInstance");
__typeof__(swift_deallocObject) swift_deallocObject ABI_SYMBOL("swift_deallocObject");
__typeof__(swift_deallocPartialClassInstance) swift_deallocPartialClassInstance ABI_SYMBOL("swift_deallocPartialClassInstance");
__typeof__(swift_deallocUninitializedObject) swift_deallocUninitializedObject ABI_SYMBOL("swift_deallocUninitializedObject");
__typeof__(swift_deletedMethodError) swift_deletedMethodError ABI_SYMBOL("swift_deletedMethodError");
__typeof__(swift_dynamicCastClass) swift_dynamicCastClass ABI_SYMBOL("swift_dynamicCastClass");
__typeof__(swift_dynamicCastClassUnconditional) swift_dynamicCastClassUnconditional ABI_SYMBOL("swift_dynamicCastClassUnconditional");
__typeof__(swift_endAccess) swift_endAccess ABI_SYMBOL("swift_endAccess");
__typeof__(swift_initStackObject) swift_initStackObject ABI_SYMBOL("swift_initStackObject");
__typeof__(swift_initStaticObject) swift_initStaticObject ABI_SYMBOL("swift_initStaticObject");
__typeof__(swift_isEscapingClosureAtFileLocation) swift_isEscapingClosureAtFileLocation ABI_SYMBOL("swift_isEscapingClosureAtFileLocation");
__typeof__(swift_isUniquelyReferenced_native) swift_isUniquelyReferenced_native ABI_SYMBOL("swift_isUniquelyReferenced_native");
__typeof__(swift_isUniquelyReferenced_nonNull_native) swift_isUniquelyReferenced_nonNull_native ABI_SYMBOL("swift_isUniquelyReferenced_nonNull_native");
__typeof__(swift_makeBoxUnique) swift_makeBoxUnique ABI_SYMBOL("swift_makeBoxUnique");
__typeof__(swift_once) swift_once ABI_SYMBOL("swift_once");
__typeof__(swift_release) swift_release ABI_SYMBOL("swift_release");
__typeof__(swift_releaseBox) swift_releaseBox ABI_SYMBOL("swift_releaseBox");
__typeof__(swift_release_n) swift_release_n ABI_SYMBOL("swift_release_n");
__typeof__(swift_retain) swift_retain ABI_SYMBOL("swift_retain");
__typeof__(swift_retainCount) swift_retainCount ABI_SYMBOL("swift_retainCount");
__typeof__(swift_retain_n) swift_retain_n ABI_SYMBOL("swift_retain_n");
__typeof__(swift_setDeallocating) swift_setDeallocating ABI_SYMBOL("swift_setDeallocating");
__typeof__(swift_slowAlloc) swift_slowAlloc ABI_SYMBOL("swift_slowAlloc");
__typeof__(swift_slowDealloc) swift_slowDealloc ABI_SYMBOL("swift_slowDealloc");
__typeof__(swift_willThrow) swift_willThrow ABI_SYMBOL("swift_willThrow");
#endif

#ifdef __cplusplus
}
#endif

#elif EMBEDDED_SWIFT_ABI_H != 0x84347c0d480748c5u
#error "a different header with the guard EMBEDDED_SWIFT_ABI_H is already included"
#endif /* EMBEDDED_SWIFT_ABI_H */
