/*
 * The routes ABI, version 1. Generated: do not edit.
 *
 * Stops and lines in a collected heap.
 */

#ifndef ROUTES_ABI_H
#define ROUTES_ABI_H 0x225263fae7bb6e93u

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

#ifdef __cplusplus
extern "C" {
#endif

#define ROUTES_ABI_VERSION UINT32_C(1)
#define ROUTES_ABI_HASH UINT64_C(0x225263fae7bb6e93)

ABI_ASSERT(sizeof(void *) == 8, "routes has 64-bit pointers");
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "routes is little-endian"
#endif

typedef struct Line Line;
typedef struct RtType RtType;
typedef struct Stop Stop;
typedef struct Gc_Stop Gc_Stop;
typedef struct Gc_Line Gc_Line;

#ifndef ABI_TYPE_Line
#define ABI_TYPE_Line 0x987e7b1490102c63u
/** A circular line. It always has a first stop, so C cannot allocate one as all zeroes. */
struct Line {
    /** Where the line starts and ends. */
    Gc_Stop *first;
    /** The letter on the map. */
    uint8_t letter;
};
ABI_ASSERT_LAYOUT(Line, 16, 8);
ABI_ASSERT_OFFSET(Line, first, 0);
ABI_ASSERT_OFFSET(Line, letter, 8);
#elif ABI_TYPE_Line != 0x987e7b1490102c63u
#error "another header defines Line differently"
#endif

#ifndef ABI_TYPE_RtType
#define ABI_TYPE_RtType 0x10ad217f75d5fff1u
/**
 * How to trace the objects of one type. Unless the type was declared in Rust, this address is its
 * identity, so it must be static.
 */
struct RtType {
    /** Free for the compiler's use. */
    uint32_t type_id;
    /** Bits 29 and 30 may declare how objects change, and bit 31 marks a type from Rust. The rest are hints. */
    uint32_t flags;
    /** Free for the compiler's use. */
    uint32_t abi_version;
    /** The alignment of the header: a power of two, or 0. Every object has at least 8. */
    uint32_t align_bytes;
    /** The size of an object, header included, or 0. */
    uint64_t fixed_size_bytes;
    /** The name in messages, or null. */
    const char *debug_name;
    /** Finds the slots of an object. Where it is set, the table is not read. */
    void (*trace_fn)(void *, void (*)(void **));
    /** The offsets of the slots, from the start of the header, or null. */
    const uint32_t *pointer_offsets;
    /** The length of that table. */
    uint32_t pointer_offsets_count;
    /** Zero. */
    uint32_t reserved0;
};
ABI_ASSERT_LAYOUT(RtType, 56, 8);
ABI_ASSERT_OFFSET(RtType, type_id, 0);
ABI_ASSERT_OFFSET(RtType, flags, 4);
ABI_ASSERT_OFFSET(RtType, abi_version, 8);
ABI_ASSERT_OFFSET(RtType, align_bytes, 12);
ABI_ASSERT_OFFSET(RtType, fixed_size_bytes, 16);
ABI_ASSERT_OFFSET(RtType, debug_name, 24);
ABI_ASSERT_OFFSET(RtType, trace_fn, 32);
ABI_ASSERT_OFFSET(RtType, pointer_offsets, 40);
ABI_ASSERT_OFFSET(RtType, pointer_offsets_count, 48);
ABI_ASSERT_OFFSET(RtType, reserved0, 52);
#elif ABI_TYPE_RtType != 0x10ad217f75d5fff1u
#error "another header defines RtType differently"
#endif

#ifndef ABI_TYPE_Stop
#define ABI_TYPE_Stop 0x023d59b489a32f5au
/** A stop on a circular line. */
struct Stop {
    /** The number on the sign. */
    uint32_t id;
    /** The stop after this one. */
    Gc_Stop *next;
    /** The line that calls here. */
    Gc_Line *line;
};
ABI_ASSERT_LAYOUT(Stop, 24, 8);
ABI_ASSERT_OFFSET(Stop, id, 0);
ABI_ASSERT_OFFSET(Stop, next, 8);
ABI_ASSERT_OFFSET(Stop, line, 16);
#elif ABI_TYPE_Stop != 0x023d59b489a32f5au
#error "another header defines Stop differently"
#endif

#ifndef ABI_TYPE_Gc_Stop
#define ABI_TYPE_Gc_Stop 0x0b63992ab0cadfffu
/** A collected `Stop`. */
struct Gc_Stop {
    /** Belongs to the collector. */
    uint8_t header[24];
    Stop value;
};
ABI_ASSERT_LAYOUT(Gc_Stop, 48, 8);
ABI_ASSERT_OFFSET(Gc_Stop, header, 0);
ABI_ASSERT_OFFSET(Gc_Stop, value, 24);
#elif ABI_TYPE_Gc_Stop != 0x0b63992ab0cadfffu
#error "another header defines Gc_Stop differently"
#endif

#ifndef ABI_TYPE_Gc_Line
#define ABI_TYPE_Gc_Line 0x65e74490a08234f7u
/** A collected `Line`. */
struct Gc_Line {
    /** Belongs to the collector. */
    uint8_t header[24];
    Line value;
};
ABI_ASSERT_LAYOUT(Gc_Line, 40, 8);
ABI_ASSERT_OFFSET(Gc_Line, header, 0);
ABI_ASSERT_OFFSET(Gc_Line, value, 24);
#elif ABI_TYPE_Gc_Line != 0x65e74490a08234f7u
#error "another header defines Gc_Line differently"
#endif

/** What C passes to `rt_checked_cast` for a `Line`. */
extern const RtType LINE_TYPE;

/** What C passes to `rt_alloc_obj` and `rt_checked_cast` for a `Stop`. */
extern const RtType STOP_TYPE;

/**
 * Opens a line on the ring through `first`, with a new stop after each one. Returns the `Line`,
 * which the caller must put in a root, or null if `first` is no `Stop`.
 */
void *routes_open_line(void *first, uint8_t letter);

#ifdef __swift__ /* Swift imports no macro that calls another. */
#undef ROUTES_ABI_VERSION
#define ROUTES_ABI_VERSION 1u
#undef ROUTES_ABI_HASH
#define ROUTES_ABI_HASH 0x225263fae7bb6e93ull
#endif

#ifdef __cplusplus
}
#endif

#elif ROUTES_ABI_H != 0x225263fae7bb6e93u
#error "a different header with the guard ROUTES_ABI_H is already included"
#endif /* ROUTES_ABI_H */
