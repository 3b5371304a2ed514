/*
 * The niflheim ABI, version 1. Generated: do not edit.
 *
 * The Niflheim v0.1 runtime. Any function that allocates may collect.
 */

#ifndef NIFLHEIM_ABI_H
#define NIFLHEIM_ABI_H 0xc3addc4b7613eeb8u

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

#ifndef ABI_NORETURN
#ifdef _MSC_VER
#define ABI_NORETURN __declspec(noreturn)
#else
#define ABI_NORETURN __attribute__((__noreturn__))
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define NIFLHEIM_ABI_VERSION UINT32_C(1)
#define NIFLHEIM_ABI_HASH UINT64_C(0xc3addc4b7613eeb8)

ABI_ASSERT(sizeof(void *) == 8, "niflheim has 64-bit pointers");
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "niflheim is little-endian"
#endif

/** How many cursors `rt_thread_cursors` leads to. */
#define RT_CURSOR_COUNT UINT32_C(9)

/** In `gc_flags`: reserved. Marks are kept apart from objects, so the bit is never set. */
#define RT_GC_FLAG_MARKED UINT32_C(1)

/** In `gc_flags`: the object is a root. Clients set and clear the bit themselves. */
#define RT_GC_FLAG_PINNED UINT32_C(2)

/** In a type's `flags`: stores into its objects call `rt_write_barrier`. See `rt_gc_use_declarations`. */
#define RT_TYPE_FLAG_BARRIER UINT32_C(1073741824)

/** In a type's `flags`: its objects have slots. */
#define RT_TYPE_FLAG_HAS_REFS UINT32_C(1)

/** In a type's `flags`: the slots of an object never change once it is filled. See `rt_gc_use_declarations`. */
#define RT_TYPE_FLAG_IMMUTABLE UINT32_C(536870912)

/** In a type's `flags`: its objects have no slots. */
#define RT_TYPE_FLAG_LEAF UINT32_C(4)

/** In a type's `flags`: it was declared in Rust. Never set this bit, or change a type that has it. */
#define RT_TYPE_FLAG_RUST UINT32_C(2147483648)

/** In a type's `flags`: its objects differ in size. */
#define RT_TYPE_FLAG_VARIABLE_SIZE UINT32_C(2)

typedef struct RtArrayObject RtArrayObject;
typedef struct RtBoxBool RtBoxBool;
typedef struct RtBoxDouble RtBoxDouble;
typedef struct RtBoxI64 RtBoxI64;
typedef struct RtBoxU64 RtBoxU64;
typedef struct RtBoxU8 RtBoxU8;
typedef struct RtCursor RtCursor;
typedef struct RtExtendedGcStats RtExtendedGcStats;
typedef struct RtExtendedType RtExtendedType;
typedef struct RtGcStats RtGcStats;
typedef struct RtMap RtMap;
typedef struct RtMapEntry RtMapEntry;
typedef struct RtObjHeader RtObjHeader;
typedef struct RtRootFrame RtRootFrame;
typedef struct RtStr RtStr;
typedef struct RtThreadState RtThreadState;
typedef struct RtType RtType;
typedef struct RtVec RtVec;

#ifndef ABI_TYPE_RtObjHeader
#define ABI_TYPE_RtObjHeader 0xaf94d4ed31358474u
/** The start of every object. A reference to the object is the address of this header. */
struct RtObjHeader {
    /** How to trace the object. */
    const RtType *type;
    /** The size of the object, this header included. */
    uint64_t size_bytes;
    /** The pin bit. Marks are kept apart from objects. A write barrier may use the bits above it. */
    uint32_t gc_flags;
    /** Zero in a new object of the shared heap. Only the collector changes it. */
    uint32_t reserved0;
};
ABI_ASSERT_LAYOUT(RtObjHeader, 24, 8);
ABI_ASSERT_OFFSET(RtObjHeader, type, 0);
ABI_ASSERT_OFFSET(RtObjHeader, size_bytes, 8);
ABI_ASSERT_OFFSET(RtObjHeader, gc_flags, 16);
ABI_ASSERT_OFFSET(RtObjHeader, reserved0, 20);
#elif ABI_TYPE_RtObjHeader != 0xaf94d4ed31358474u
#error "another header defines RtObjHeader differently"
#endif

#ifndef ABI_TYPE_RtArrayObject
#define ABI_TYPE_RtArrayObject 0x3c5ae76dc2f6257cu
/** An array of any kind. */
struct RtArrayObject {
    /** The header. Its type is one of the two array descriptors. */
    RtObjHeader header;
    /** How many elements there are. */
    uint64_t len;
    /** 1 for `i64`, 2 for `u64`, 3 for `u8`, 4 for `bool`, 5 for `double` and 6 for references. */
    uint64_t kind;
    /** 1 for `u8`, and 8 for every other kind. */
    uint64_t element_size;
    /** The elements. */
    uint8_t data[];
};
ABI_ASSERT_LAYOUT(RtArrayObject, 48, 8);
ABI_ASSERT_OFFSET(RtArrayObject, header, 0);
ABI_ASSERT_OFFSET(RtArrayObject, len, 24);
ABI_ASSERT_OFFSET(RtArrayObject, kind, 32);
ABI_ASSERT_OFFSET(RtArrayObject, element_size, 40);
ABI_ASSERT_OFFSET(RtArrayObject, data, 48);
#elif ABI_TYPE_RtArrayObject != 0x3c5ae76dc2f6257cu
#error "another header defines RtArrayObject differently"
#endif

#ifndef ABI_TYPE_RtBoxBool
#define ABI_TYPE_RtBoxBool 0xdbdf7646277cd52fu
/** A boxed `bool`: 0, or 1 for anything else that it was given. */
struct RtBoxBool {
    /** The header. */
    RtObjHeader header;
    /** The value. */
    uint64_t value;
};
ABI_ASSERT_LAYOUT(RtBoxBool, 32, 8);
ABI_ASSERT_OFFSET(RtBoxBool, header, 0);
ABI_ASSERT_OFFSET(RtBoxBool, value, 24);
#elif ABI_TYPE_RtBoxBool != 0xdbdf7646277cd52fu
#error "another header defines RtBoxBool differently"
#endif

#ifndef ABI_TYPE_RtBoxDouble
#define ABI_TYPE_RtBoxDouble 0xd7cabacbf23a2781u
/** A boxed `double`. */
struct RtBoxDouble {
    /** The header. */
    RtObjHeader header;
    /** The value. */
    double value;
};
ABI_ASSERT_LAYOUT(RtBoxDouble, 32, 8);
ABI_ASSERT_OFFSET(RtBoxDouble, header, 0);
ABI_ASSERT_OFFSET(RtBoxDouble, value, 24);
#elif ABI_TYPE_RtBoxDouble != 0xd7cabacbf23a2781u
#error "another header defines RtBoxDouble differently"
#endif

#ifndef ABI_TYPE_RtBoxI64
#define ABI_TYPE_RtBoxI64 0x8384789bdfa6eb20u
/** A boxed `i64`. */
struct RtBoxI64 {
    /** The header. */
    RtObjHeader header;
    /** The value. */
    int64_t value;
};
ABI_ASSERT_LAYOUT(RtBoxI64, 32, 8);
ABI_ASSERT_OFFSET(RtBoxI64, header, 0);
ABI_ASSERT_OFFSET(RtBoxI64, value, 24);
#elif ABI_TYPE_RtBoxI64 != 0x8384789bdfa6eb20u
#error "another header defines RtBoxI64 differently"
#endif

#ifndef ABI_TYPE_RtBoxU64
#define ABI_TYPE_RtBoxU64 0x0bec88047f3e00a0u
/** A boxed `u64`. */
struct RtBoxU64 {
    /** The header. */
    RtObjHeader header;
    /** The value. */
    uint64_t value;
};
ABI_ASSERT_LAYOUT(RtBoxU64, 32, 8);
ABI_ASSERT_OFFSET(RtBoxU64, header, 0);
ABI_ASSERT_OFFSET(RtBoxU64, value, 24);
#elif ABI_TYPE_RtBoxU64 != 0x0bec88047f3e00a0u
#error "another header defines RtBoxU64 differently"
#endif

#ifndef ABI_TYPE_RtBoxU8
#define ABI_TYPE_RtBoxU8 0x812f9ff3e8238002u
/** A boxed `u8`: the low 8 bits of what it was given. */
struct RtBoxU8 {
    /** The header. */
    RtObjHeader header;
    /** The value. */
    uint64_t value;
};
ABI_ASSERT_LAYOUT(RtBoxU8, 32, 8);
ABI_ASSERT_OFFSET(RtBoxU8, header, 0);
ABI_ASSERT_OFFSET(RtBoxU8, value, 24);
#elif ABI_TYPE_RtBoxU8 != 0x812f9ff3e8238002u
#error "another header defines RtBoxU8 differently"
#endif

#ifndef ABI_TYPE_RtCursor
#define ABI_TYPE_RtCursor 0xf8024cb81c6f1a35u
/** Up to 64 free slots of one size, claimed together so that allocation touches nothing else. */
struct RtCursor {
    /** Bit `n` is set if the slot at `start + n * slot_size` may be taken. Taking it clears the bit. */
    uint64_t vacant;
    /** The first of the 64 slots. */
    uint8_t *start;
    /** The bytes in a slot, header included. */
    size_t slot_size;
};
ABI_ASSERT_LAYOUT(RtCursor, 24, 8);
ABI_ASSERT_OFFSET(RtCursor, vacant, 0);
ABI_ASSERT_OFFSET(RtCursor, start, 8);
ABI_ASSERT_OFFSET(RtCursor, slot_size, 16);
#elif ABI_TYPE_RtCursor != 0xf8024cb81c6f1a35u
#error "another header defines RtCursor differently"
#endif

#ifndef ABI_TYPE_RtGcStats
#define ABI_TYPE_RtGcStats 0xacf23c7d98ab01ecu
/** The counters of this thread's heap. Sizes include headers. */
struct RtGcStats {
    /** `live_bytes`, plus the objects allocated since, each rounded up to its size class. */
    uint64_t allocated_bytes;
    /** The exact size of the objects that survived the last collection. */
    uint64_t live_bytes;
    /** The value of `allocated_bytes` at which the next collection falls due. */
    uint64_t next_gc_threshold;
    /** The objects that are allocated, reachable or not. */
    uint64_t tracked_object_count;
};
ABI_ASSERT_LAYOUT(RtGcStats, 32, 8);
ABI_ASSERT_OFFSET(RtGcStats, allocated_bytes, 0);
ABI_ASSERT_OFFSET(RtGcStats, live_bytes, 8);
ABI_ASSERT_OFFSET(RtGcStats, next_gc_threshold, 16);
ABI_ASSERT_OFFSET(RtGcStats, tracked_object_count, 24);
#elif ABI_TYPE_RtGcStats != 0xacf23c7d98ab01ecu
#error "another header defines RtGcStats differently"
#endif

#ifndef ABI_TYPE_RtExtendedGcStats
#define ABI_TYPE_RtExtendedGcStats 0x8292969b3bd3d035u
/** The counters as revision 6dab8b9 lays them out. */
struct RtExtendedGcStats {
    /** The counters. */
    RtGcStats base;
    /** Whether upstream's validation set is compiled in: always 0. */
    uint64_t validation_enabled;
    /** Whether it is active: always 0. */
    uint64_t validation_active;
};
ABI_ASSERT_LAYOUT(RtExtendedGcStats, 48, 8);
ABI_ASSERT_OFFSET(RtExtendedGcStats, base, 0);
ABI_ASSERT_OFFSET(RtExtendedGcStats, validation_enabled, 32);
ABI_ASSERT_OFFSET(RtExtendedGcStats, validation_active, 40);
#elif ABI_TYPE_RtExtendedGcStats != 0x8292969b3bd3d035u
#error "another header defines RtExtendedGcStats differently"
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

#ifndef ABI_TYPE_RtExtendedType
#define ABI_TYPE_RtExtendedType 0xe8d8ae3d58c22b7bu
/** A type as revision 6dab8b9 lays it out: an `RtType`, then what inheritance and interfaces need. */
struct RtExtendedType {
    /** All that the collector reads. Its pointer offsets include the inherited ones. */
    RtType base;
    /** The superclass, or null. */
    const RtType *super_type;
    /** For each interface of the program, null or the addresses of its methods. It may be null. */
    const void *const *const *interface_tables;
    /** The length of that table. */
    uint32_t interface_count;
    /** Zero. */
    uint32_t reserved1;
    /** The addresses of the virtual methods, or null. */
    const void *const *methods;
    /** The length of that table. */
    uint32_t method_count;
    /** Zero. */
    uint32_t reserved2;
};
ABI_ASSERT_LAYOUT(RtExtendedType, 96, 8);
ABI_ASSERT_OFFSET(RtExtendedType, base, 0);
ABI_ASSERT_OFFSET(RtExtendedType, super_type, 56);
ABI_ASSERT_OFFSET(RtExtendedType, interface_tables, 64);
ABI_ASSERT_OFFSET(RtExtendedType, interface_count, 72);
ABI_ASSERT_OFFSET(RtExtendedType, reserved1, 76);
ABI_ASSERT_OFFSET(RtExtendedType, methods, 80);
ABI_ASSERT_OFFSET(RtExtendedType, method_count, 88);
ABI_ASSERT_OFFSET(RtExtendedType, reserved2, 92);
#elif ABI_TYPE_RtExtendedType != 0xe8d8ae3d58c22b7bu
#error "another header defines RtExtendedType differently"
#endif

#ifndef ABI_TYPE_RtMap
#define ABI_TYPE_RtMap 0x334c466a22a37007u
/** A table from references to references. Keys are compared by address, and kept alive. */
struct RtMap {
    /** The header. */
    RtObjHeader header;
    /** How many keys there are. */
    uint64_t len;
    /** How many entries there are: 0 or a power of two. */
    uint64_t cap;
    /** The entries, in no order, or null before the first key. A put or a removal may move them. */
    RtMapEntry *entries;
};
ABI_ASSERT_LAYOUT(RtMap, 48, 8);
ABI_ASSERT_OFFSET(RtMap, header, 0);
ABI_ASSERT_OFFSET(RtMap, len, 24);
ABI_ASSERT_OFFSET(RtMap, cap, 32);
ABI_ASSERT_OFFSET(RtMap, entries, 40);
#elif ABI_TYPE_RtMap != 0x334c466a22a37007u
#error "another header defines RtMap differently"
#endif

#ifndef ABI_TYPE_RtMapEntry
#define ABI_TYPE_RtMapEntry 0xa4a3b0932dbf6c57u
/** One place in a map. */
struct RtMapEntry {
    /** The key, or null if the place is vacant. */
    void *key;
    /** The value, which may be null. */
    void *value;
};
ABI_ASSERT_LAYOUT(RtMapEntry, 16, 8);
ABI_ASSERT_OFFSET(RtMapEntry, key, 0);
ABI_ASSERT_OFFSET(RtMapEntry, value, 8);
#elif ABI_TYPE_RtMapEntry != 0xa4a3b0932dbf6c57u
#error "another header defines RtMapEntry differently"
#endif

#ifndef ABI_TYPE_RtRootFrame
#define ABI_TYPE_RtRootFrame 0xd745fcc5935fc936u
/** The roots of one function call, linked into its thread's shadow stack. */
struct RtRootFrame {
    /** The frame below, or null. */
    RtRootFrame *prev;
    /** How many slots there are. */
    uint32_t slot_count;
    /** Zero. */
    uint32_t reserved;
    /** The slots. Each holds null, an object, or an address outside the heap. */
    void **slots;
};
ABI_ASSERT_LAYOUT(RtRootFrame, 24, 8);
ABI_ASSERT_OFFSET(RtRootFrame, prev, 0);
ABI_ASSERT_OFFSET(RtRootFrame, slot_count, 8);
ABI_ASSERT_OFFSET(RtRootFrame, reserved, 12);
ABI_ASSERT_OFFSET(RtRootFrame, slots, 16);
#elif ABI_TYPE_RtRootFrame != 0xd745fcc5935fc936u
#error "another header defines RtRootFrame differently"
#endif

#ifndef ABI_TYPE_RtStr
#define ABI_TYPE_RtStr 0xd25598d3cdf9afadu
/** An immutable string of bytes. */
struct RtStr {
    /** The header. */
    RtObjHeader header;
    /** How many bytes there are. */
    uint64_t len;
    /** The bytes, and then a zero that `len` does not count. */
    uint8_t bytes[];
};
ABI_ASSERT_LAYOUT(RtStr, 32, 8);
ABI_ASSERT_OFFSET(RtStr, header, 0);
ABI_ASSERT_OFFSET(RtStr, len, 24);
ABI_ASSERT_OFFSET(RtStr, bytes, 32);
#elif ABI_TYPE_RtStr != 0xd25598d3cdf9afadu
#error "another header defines RtStr differently"
#endif

#ifndef ABI_TYPE_RtThreadState
#define ABI_TYPE_RtThreadState 0x88d2df69107344a0u
/** A thread's shadow stack. */
struct RtThreadState {
    /** The innermost frame, or null. */
    RtRootFrame *roots_top;
};
ABI_ASSERT_LAYOUT(RtThreadState, 8, 8);
ABI_ASSERT_OFFSET(RtThreadState, roots_top, 0);
#elif ABI_TYPE_RtThreadState != 0x88d2df69107344a0u
#error "another header defines RtThreadState differently"
#endif

#ifndef ABI_TYPE_RtVec
#define ABI_TYPE_RtVec 0xf664bfb36bff1101u
/** A growable array of references, any of which may be null. */
struct RtVec {
    /** The header. */
    RtObjHeader header;
    /** How many elements there are. */
    uint64_t len;
    /** How many there is room for. */
    uint64_t cap;
    /** The elements, or null before the first. A push may move them. */
    void **data;
};
ABI_ASSERT_LAYOUT(RtVec, 48, 8);
ABI_ASSERT_OFFSET(RtVec, header, 0);
ABI_ASSERT_OFFSET(RtVec, len, 24);
ABI_ASSERT_OFFSET(RtVec, cap, 32);
ABI_ASSERT_OFFSET(RtVec, data, 40);
#elif ABI_TYPE_RtVec != 0xf664bfb36bff1101u
#error "another header defines RtVec differently"
#endif

#ifndef ABI_TYPE_RtTraceFn
#define ABI_TYPE_RtTraceFn 0x16083e64e2d36b55u
typedef void (*RtTraceFn)(void *, void (*)(void **));
#elif ABI_TYPE_RtTraceFn != 0x16083e64e2d36b55u
#error "another header defines RtTraceFn differently"
#endif

/** The type of a box. */
extern const RtType RT_TYPE_BOX_BOOL;

/** The type of a box. */
extern const RtType RT_TYPE_BOX_DOUBLE;

/** The type of a box. */
extern const RtType RT_TYPE_BOX_I64;

/** The type of a box. */
extern const RtType RT_TYPE_BOX_U64;

/** The type of a box. */
extern const RtType RT_TYPE_BOX_U8;

/** The type of an `RtMap`. */
extern const RtType RT_TYPE_MAP;

/** The type of an `RtStr`. */
extern const RtType RT_TYPE_STR;

/** The type of an `RtVec`. */
extern const RtType RT_TYPE_VEC;

/** The type of every array that holds no references. */
extern const RtExtendedType rt_type_array_primitive_desc;

/** The type of every array of references. */
extern const RtExtendedType rt_type_array_reference_desc;

/**
 * What `rt_checked_cast` becomes in a link with `--wrap=rt_checked_cast`. Returns `obj` if it is
 * null or passes `rt_is_instance_of_type`. Otherwise panics with `bad cast`.
 */
void *__wrap_rt_checked_cast(void *obj, const RtType *expected_type);

/** What `rt_gc_get_stats` becomes in a link with `--wrap=rt_gc_get_stats`. */
RtExtendedGcStats __wrap_rt_gc_get_stats(void);

/**
 * Allocates an object with `payload_bytes` of zeroes after its header, and may collect first.
 * `ts` is null or this thread's state. Panics if there is no memory.
 */
void *rt_alloc_obj(RtThreadState *ts, const RtType *type, uint64_t payload_bytes);

/** The address of the first element of an array of any kind. */
const void *rt_array_data_ptr(const void *array);

/** Copies `len` bytes into a new `u8` array. `bytes` may be null if `len` is 0. */
void *rt_array_from_bytes_u8(const uint8_t *bytes, uint64_t len);

/** One element. Panics if the array has another kind, or no such element. */
int64_t rt_array_get_bool(const void *array, int64_t index);

/** One element. Panics if the array has another kind, or no such element. */
double rt_array_get_double(const void *array, int64_t index);

/** One element. Panics if the array has another kind, or no such element. */
int64_t rt_array_get_i64(const void *array, int64_t index);

/** One element. Panics if the array has another kind, or no such element. */
void *rt_array_get_ref(const void *array, int64_t index);

/** One element. Panics if the array has another kind, or no such element. */
uint64_t rt_array_get_u64(const void *array, int64_t index);

/** One element. Panics if the array has another kind, or no such element. */
uint64_t rt_array_get_u8(const void *array, int64_t index);

/** The number of elements in an array of any kind. */
uint64_t rt_array_len(const void *array);

/** A new array of `len` zeroes. */
void *rt_array_new_bool(uint64_t len);

/** A new array of `len` zeroes. */
void *rt_array_new_double(uint64_t len);

/** A new array of `len` zeroes. */
void *rt_array_new_i64(uint64_t len);

/** A new array of `len` zeroes. */
void *rt_array_new_ref(uint64_t len);

/** A new array of `len` zeroes. */
void *rt_array_new_u64(uint64_t len);

/** A new array of `len` zeroes. */
void *rt_array_new_u8(uint64_t len);

/** Stores one element. Panics if the array has another kind, or no such element. */
void rt_array_set_bool(void *array, int64_t index, int64_t value);

/** Stores one element. Panics if the array has another kind, or no such element. */
void rt_array_set_double(void *array, int64_t index, double value);

/** Stores one element. Panics if the array has another kind, or no such element. */
void rt_array_set_i64(void *array, int64_t index, int64_t value);

/** Stores one element. Panics if the array has another kind, or no such element. */
void rt_array_set_ref(void *array, int64_t index, void *value);

/** Overwrites the elements from `from` up to `to` with all of `source`, which may be `array`. */
void rt_array_set_slice_bool(void *array, int64_t from, int64_t to, const void *source);

/** Overwrites the elements from `from` up to `to` with all of `source`, which may be `array`. */
void rt_array_set_slice_double(void *array, int64_t from, int64_t to, const void *source);

/** Overwrites the elements from `from` up to `to` with all of `source`, which may be `array`. */
void rt_array_set_slice_i64(void *array, int64_t from, int64_t to, const void *source);

/** Overwrites the elements from `from` up to `to` with all of `source`, which may be `array`. */
void rt_array_set_slice_ref(void *array, int64_t from, int64_t to, const void *source);

/** Overwrites the elements from `from` up to `to` with all of `source`, which may be `array`. */
void rt_array_set_slice_u64(void *array, int64_t from, int64_t to, const void *source);

/** Overwrites the elements from `from` up to `to` with all of `source`, which may be `array`. */
void rt_array_set_slice_u8(void *array, int64_t from, int64_t to, const void *source);

/** Stores one element. Panics if the array has another kind, or no such element. */
void rt_array_set_u64(void *array, int64_t index, uint64_t value);

/** Stores one element. Panics if the array has another kind, or no such element. */
void rt_array_set_u8(void *array, int64_t index, uint64_t value);

/**
 * A new array with the elements from `from` up to, not including, `to`. This may collect;
 * the argument survives that.
 */
void *rt_array_slice_bool(const void *array, int64_t from, int64_t to);

/**
 * A new array with the elements from `from` up to, not including, `to`. This may collect;
 * the argument survives that.
 */
void *rt_array_slice_double(const void *array, int64_t from, int64_t to);

/**
 * A new array with the elements from `from` up to, not including, `to`. This may collect;
 * the argument survives that.
 */
void *rt_array_slice_i64(const void *array, int64_t from, int64_t to);

/**
 * A new array with the elements from `from` up to, not including, `to`. This may collect;
 * the argument survives that.
 */
void *rt_array_slice_ref(const void *array, int64_t from, int64_t to);

/**
 * A new array with the elements from `from` up to, not including, `to`. This may collect;
 * the argument survives that.
 */
void *rt_array_slice_u64(const void *array, int64_t from, int64_t to);

/**
 * A new array with the elements from `from` up to, not including, `to`. This may collect;
 * the argument survives that.
 */
void *rt_array_slice_u8(const void *array, int64_t from, int64_t to);

/** The value in a box. Panics if the object is null or has another type. */
uint64_t rt_box_get_bool(void *object);

/** The value in a box. Panics if the object is null or has another type. */
double rt_box_get_double(void *object);

/** The value in a box. Panics if the object is null or has another type. */
int64_t rt_box_get_i64(void *object);

/** The value in a box. Panics if the object is null or has another type. */
uint64_t rt_box_get_u64(void *object);

/** The value in a box. Panics if the object is null or has another type. */
uint64_t rt_box_get_u8(void *object);

/** A new box. */
void *rt_box_new_bool(uint64_t value);

/** A new box. */
void *rt_box_new_double(double value);

/** A new box. */
void *rt_box_new_i64(int64_t value);

/** A new box. */
void *rt_box_new_u64(uint64_t value);

/** A new box. */
void *rt_box_new_u8(uint64_t value);

/** Truncates towards zero. Panics unless -2^63 <= `value` < 2^63. */
int64_t rt_cast_double_to_i64(double value);

/** Truncates towards zero. Panics unless 0 <= `value` < 2^64. */
uint64_t rt_cast_double_to_u64(double value);

/** Truncates towards zero. Panics unless 0 <= `value` < 256. */
uint64_t rt_cast_double_to_u8(double value);

/** The nearest `double`. */
double rt_cast_u64_to_double(uint64_t value);

/**
 * Returns `obj` if it is null or has exactly this type. Otherwise panics with `bad cast`. It
 * reads only the 56 bytes of an `RtType`; `__wrap_rt_checked_cast` also follows superclasses.
 */
void *rt_checked_cast(void *obj, const RtType *expected_type);

/** Returns `obj` if it is null or an array with this tag. Otherwise panics with `bad cast`. */
void *rt_checked_cast_array_kind(void *obj, uint64_t tag);

/**
 * Closes a file. Panics if the handle is not open. If it is that of standard input, C's `stdin`
 * must not be used afterwards.
 */
void rt_file_close(uint64_t handle);

/** As `rt_file_try_open_for_read`, but panics if the file cannot be opened. */
uint64_t rt_file_open_for_read(const void *path);

/**
 * Reads into `array` from `offset` on, until it is full or the file ends. Returns `offset` plus the
 * number of bytes read.
 */
uint64_t rt_file_read_u8_array(uint64_t handle, void *array, uint64_t offset);

/** The handle of standard input. */
uint64_t rt_file_stdin_handle(void);

/**
 * Opens a file for reading, and returns its handle, or 0 if it cannot. `path` is a `u8` array, in
 * which a zero ends the name.
 */
uint64_t rt_file_try_open_for_read(const void *path);

/** Creates or truncates the file at `path`, and writes all of `bytes` to it. Both are `u8` arrays. */
void rt_file_write_all(const void *path, const void *bytes);

/**
 * Collects now or, while Rust code has a scope of the heap open, when that ends. `ts` is ignored,
 * as revision 6dab8b9 passes no argument.
 */
void rt_gc_collect(RtThreadState *ts);

/** After `rt_gc_use_declarations`, gives the collector idle time. Returns 1 if it has a use for more. */
uint64_t rt_gc_collect_for(uint64_t microseconds);

/**
 * The counters of this thread's heap. Rust and the header call `rt_gc_get_stats` by this name, so
 * that their 32 bytes are not overrun in a link with `--wrap=rt_gc_get_stats`.
 */
RtGcStats rt_gc_get_base_stats(void);

/** The counters of this thread's heap. */
RtGcStats rt_gc_get_stats(void);

/** Makes whatever `slot` holds at each collection a root. A second registration changes nothing. */
void rt_gc_register_global_root(void **slot);

/** Makes it `out of memory` for this thread's objects to take more than `bytes`. 0 means no limit. */
void rt_gc_set_limit(uint64_t bytes);

/**
 * After `rt_gc_use_declarations`, makes full collections proceed in steps of about this length.
 * 0 means no steps.
 */
void rt_gc_set_max_pause(uint64_t microseconds);

/**
 * Sets the threshold to `growth_percent` of the live bytes, and at least `min_bytes`. The defaults
 * are 200 and 65536. Panics if the growth is less than 110.
 */
void rt_gc_set_pacing(uint64_t min_bytes, uint32_t growth_percent);

/** Ends a registration. Does nothing for a slot that has none. */
void rt_gc_unregister_global_root(void **slot);

/**
 * Lets this thread's heap rely on `RT_TYPE_FLAG_IMMUTABLE` and `RT_TYPE_FLAG_BARRIER`, also after
 * `rt_shutdown`. It then collects young objects alone where that pays. An object counts as filled at
 * the next call that may allocate or collect. A trace function may now be called for an unreachable
 * object, until that is freed.
 */
void rt_gc_use_declarations(void);

/**
 * Starts the runtime on this thread. After `rt_shutdown` it also forgets frames that were left
 * pushed; at any other time a second call changes nothing.
 */
void rt_init(void);

/**
 * 1 if `expected_type` is the type of `obj` or an ancestor of it, or else 0; 0 for null. A type
 * that was not declared in Rust must be an `RtExtendedType`.
 */
uint64_t rt_is_instance_of_type(void *obj, const RtType *expected_type);

/** 1 if the map has the key, or else 0. */
uint64_t rt_map_contains(void *map, void *key);

/** The value of a key, or null if the map does not have it. */
void *rt_map_get(void *map, void *key);

/** The number of keys in a map. */
uint64_t rt_map_len(void *map);

/** A new, empty map. */
void *rt_map_new(void);

/** Sets the value of a key, which must not be null. This may collect; the arguments survive that. */
void rt_map_put(void *map, void *key, void *value);

/** Removes a key. Returns 1 if the map had it, or else 0. */
uint64_t rt_map_remove(void *map, void *key);

/** C's `fabs`. */
double rt_math_abs(double x);

/** C's `acos`. */
double rt_math_acos(double x);

/** C's `asin`. */
double rt_math_asin(double x);

/** C's `atan`. */
double rt_math_atan(double x);

/** C's `atan2`. */
double rt_math_atan2(double y, double x);

/** C's `cbrt`. */
double rt_math_cbrt(double x);

/** C's `ceil`. */
double rt_math_ceil(double x);

/** C's `cos`. */
double rt_math_cos(double x);

/** C's `exp`. */
double rt_math_exp(double x);

/** C's `floor`. */
double rt_math_floor(double x);

/** C's `hypot`. */
double rt_math_hypot(double x, double y);

/** 1 for either infinity, or else 0. */
uint64_t rt_math_is_infinite(double x);

/** 1 for a NaN, or else 0. */
uint64_t rt_math_is_nan(double x);

/** C's `log`. */
double rt_math_log(double x);

/** C's `log10`. */
double rt_math_log10(double x);

/** The greater, where -0.0 is less than 0.0. NaN if either is NaN. */
double rt_math_max(double x, double y);

/** The lesser, where -0.0 is less than 0.0. NaN if either is NaN. */
double rt_math_min(double x, double y);

/** C's `pow`. */
double rt_math_pow(double x, double y);

/** C's `round`. */
double rt_math_round(double x);

/** C's `sin`. */
double rt_math_sin(double x);

/** C's `sqrt`. */
double rt_math_sqrt(double x);

/** C's `tan`. */
double rt_math_tan(double x);

/** C's `trunc`. */
double rt_math_trunc(double x);

/** 1 if neither is null and both have one type, or else 0. */
uint64_t rt_obj_same_type(void *left, void *right);

/** Writes `panic: MESSAGE` and the call frames to standard error, and aborts. */
ABI_NORETURN void rt_panic(const char *message);

/** Panics with `Array API called with null object`. */
ABI_NORETURN void rt_panic_array_api_null_object(void);

/** Panics as a load from beyond an array with this tag does. */
ABI_NORETURN void rt_panic_array_get_out_of_bounds(uint64_t tag);

/** Panics as a store beyond an array with this tag does. */
ABI_NORETURN void rt_panic_array_set_out_of_bounds(uint64_t tag);

/** Panics with `bad cast (FROM -> TO)`. A null name is printed as `<unknown>`. */
ABI_NORETURN void rt_panic_bad_cast(const char *from_type, const char *to_type);

/** Panics with `invalid shift count`. */
ABI_NORETURN void rt_panic_invalid_shift_count(void);

/** Panics with `null dereference`. */
ABI_NORETURN void rt_panic_null_deref(void);

/** Panics with the bytes of a `u8` array, up to the first zero or to its end. */
ABI_NORETURN void rt_panic_null_term_array(const void *array);

/** Panics with `out of memory`. */
ABI_NORETURN void rt_panic_oom(void);

/** Pops the innermost root frame. Panics if there is none. */
void rt_pop_roots(RtThreadState *ts);

/** Makes the slots of `frame` roots until it is popped. Both must stay where they are until then. */
void rt_push_roots(RtThreadState *ts, RtRootFrame *frame);

/** Reads up to `count` bytes. Returns how many, 0 at the end of the file, or -1 with `errno` set. */
int64_t rt_read(int64_t fd, void *buf, uint64_t count);

/** Prepares a frame over `slot_count` slots, and sets each of them to null. */
void rt_root_frame_init(RtRootFrame *frame, void **slots, uint32_t slot_count);

/** Loads the reference in a slot. Panics if the frame has no such slot. */
void *rt_root_slot_load(const RtRootFrame *frame, uint32_t slot_index);

/** Stores a reference in a slot. Panics if the frame has no such slot. */
void rt_root_slot_store(RtRootFrame *frame, uint32_t slot_index, void *ref);

/** Frees every object of this thread, and forgets its global roots. `rt_init` may follow. */
void rt_shutdown(void);

/** A new string with the bytes of `left` and then those of `right`. */
void *rt_str_concat(void *left, void *right);

/** 1 if two strings have the same bytes, or else 0. */
uint64_t rt_str_equals(void *left, void *right);

/** Copies `len` bytes into a new string. `bytes` may be null if `len` is 0. */
void *rt_str_from_bytes(const uint8_t *bytes, uint64_t len);

/** One byte of a string. Panics if the index is out of range. */
uint64_t rt_str_get_u8(void *string, uint64_t index);

/** The number of bytes in a string. */
uint64_t rt_str_len(void *string);

/**
 * For inlined allocation: a place that lasts until the thread ends, and holds null or this thread's
 * cursors. Read it again for each object. Cursor `i` has slots for a payload of `8 * (i + 1)` bytes,
 * of a type that is not from Rust and is aligned to at most 8. Whoever takes a slot writes the header
 * and zeroes the payload before the next runtime call. Where there is none, call `rt_alloc_obj`.
 */
RtCursor *const *rt_thread_cursors(void);

/** The state of this thread. It is never null, and stays at one address until the thread ends. */
RtThreadState *rt_thread_state(void);

/** Pops the innermost call frame. Panics if there is none. */
void rt_trace_pop(void);

/** Pushes a source-level call frame. The strings are not copied, and must last until it is popped. */
void rt_trace_push(const char *function, const char *file, uint32_t line, uint32_t column);

/** Moves the innermost call frame to another place in its file. Does nothing without a frame. */
void rt_trace_set_location(uint32_t line, uint32_t column);

/** One element. Panics if the index is out of range. */
void *rt_vec_get(void *vec, uint64_t index);

/** The number of elements in a vector. */
uint64_t rt_vec_len(void *vec);

/** A new, empty vector. */
void *rt_vec_new(void);

/** Removes the last element and returns it. Panics if there is none. */
void *rt_vec_pop(void *vec);

/** Appends an element. This may collect; both arguments survive that. */
void rt_vec_push(void *vec, void *value);

/** Replaces one element. Panics if the index is out of range. */
void rt_vec_set(void *vec, uint64_t index, void *value);

/** Writes up to `count` bytes. Returns how many, or -1 with `errno` set. */
int64_t rt_write(int64_t fd, const void *buf, uint64_t count);

/**
 * Goes with each store of a pointer into a filled object whose type has `RT_TYPE_FLAG_BARRIER`: before
 * or after it, with no call between that may collect. It never collects. Where the header's `reserved0`
 * is not zero, the call may be left out.
 */
void rt_write_barrier(void *object);

/**
 * Writes a `u8` array to C's `stdout`, and returns the number of bytes written. `exit` flushes
 * that stream, and a panic does not.
 */
uint64_t rt_write_u8_array(const void *array);

#ifdef __swift__ /* Swift imports no macro that calls another. */
#undef NIFLHEIM_ABI_VERSION
#define NIFLHEIM_ABI_VERSION 1u
#undef NIFLHEIM_ABI_HASH
#define NIFLHEIM_ABI_HASH 0xc3addc4b7613eeb8ull
#undef RT_CURSOR_COUNT
#define RT_CURSOR_COUNT 9u
#undef RT_GC_FLAG_MARKED
#define RT_GC_FLAG_MARKED 1u
#undef RT_GC_FLAG_PINNED
#define RT_GC_FLAG_PINNED 2u
#undef RT_TYPE_FLAG_BARRIER
#define RT_TYPE_FLAG_BARRIER 1073741824u
#undef RT_TYPE_FLAG_HAS_REFS
#define RT_TYPE_FLAG_HAS_REFS 1u
#undef RT_TYPE_FLAG_IMMUTABLE
#define RT_TYPE_FLAG_IMMUTABLE 536870912u
#undef RT_TYPE_FLAG_LEAF
#define RT_TYPE_FLAG_LEAF 4u
#undef RT_TYPE_FLAG_RUST
#define RT_TYPE_FLAG_RUST 2147483648u
#undef RT_TYPE_FLAG_VARIABLE_SIZE
#define RT_TYPE_FLAG_VARIABLE_SIZE 2u
#endif

#ifdef __cplusplus
}
#endif

/* A call through this header always gets an RtGcStats, however the program is linked. */
#define rt_gc_get_stats(...) rt_gc_get_base_stats(__VA_ARGS__)

/*
 * In optimised GNU C, the common case of each function below is inlined. Every other case, and so
 * every panic, goes to the exported function. Define NIFLHEIM_NO_INLINE to always call that.
 */
#if defined(__GNUC__) && defined(__OPTIMIZE__) && !defined(NIFLHEIM_NO_INLINE)

#define RT_INLINE_ static inline __attribute__((__always_inline__, __unused__))
#define RT_LIKELY_(condition) __builtin_expect(!!(condition), 1)

/* Each file asks for the thread's cursors at its first allocation on that thread. */
static RtCursor *const rt_no_cursors_ = NULL;
static __thread RtCursor *const *rt_cursors_ = &rt_no_cursors_;

static __attribute__((__noinline__, __unused__)) void *
rt_alloc_obj_slowly_(RtThreadState *ts, const RtType *type, uint64_t payload_bytes) {
    if (rt_cursors_ == &rt_no_cursors_) rt_cursors_ = rt_thread_cursors();
    return rt_alloc_obj(ts, type, payload_bytes);
}

RT_INLINE_ void *rt_alloc_obj_(RtThreadState *ts, const RtType *type, uint64_t payload_bytes) {
    if (!__builtin_constant_p(payload_bytes) || payload_bytes - 1 >= 8 * RT_CURSOR_COUNT) {
        return rt_alloc_obj(ts, type, payload_bytes);
    }
    const uint64_t index = (payload_bytes - 1) / 8, rounded = 8 * (index + 1);
    RtCursor *const cursors = *rt_cursors_;
    if (!RT_LIKELY_(cursors && cursors[index].vacant && type && type->align_bytes <= 8 &&
                    !(type->flags & RT_TYPE_FLAG_RUST))) {
        return rt_alloc_obj_slowly_(ts, type, payload_bytes);
    }
    const uint64_t vacant = cursors[index].vacant, slot = (unsigned)__builtin_ctzll(vacant);
    cursors[index].vacant = vacant & (vacant - 1);
    void *const object = cursors[index].start + slot * (sizeof(RtObjHeader) + rounded);
    __builtin_prefetch((const void *)((uintptr_t)object + 1024));

    RtObjHeader *const header = (RtObjHeader *)object;
    header->type = type;
    header->size_bytes = sizeof(RtObjHeader) + payload_bytes;
    header->gc_flags = header->reserved0 = 0;
    __builtin_memset(header + 1, 0, rounded);
    return object;
}

RT_INLINE_ void rt_root_frame_init_(RtRootFrame *frame, void **slots, uint32_t slot_count) {
    if (!RT_LIKELY_(frame && slots)) {
        rt_root_frame_init(frame, slots, slot_count);
        return;
    }
    frame->prev = NULL;
    frame->slot_count = slot_count;
    frame->reserved = 0;
    frame->slots = slots;
    __builtin_memset(slots, 0, slot_count * sizeof(void *));
}

RT_INLINE_ void rt_root_slot_store_(RtRootFrame *frame, uint32_t slot_index, void *ref) {
    if (RT_LIKELY_(frame && slot_index < frame->slot_count)) frame->slots[slot_index] = ref;
    else rt_root_slot_store(frame, slot_index, ref);
}

RT_INLINE_ void *rt_root_slot_load_(const RtRootFrame *frame, uint32_t slot_index) {
    if (RT_LIKELY_(frame && slot_index < frame->slot_count)) return frame->slots[slot_index];
    return rt_root_slot_load(frame, slot_index);
}

/* A frame is a local variable by design, and gcc cannot always see its pop. */
#pragma GCC diagnostic push
#if __GNUC__ >= 12 && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wdangling-pointer"
#endif
RT_INLINE_ void rt_push_roots_(RtThreadState *ts, RtRootFrame *frame) {
    if (!RT_LIKELY_(ts && frame && frame != ts->roots_top)) {
        rt_push_roots(ts, frame);
        return;
    }
    frame->prev = ts->roots_top;
    ts->roots_top = frame;
}
#pragma GCC diagnostic pop

RT_INLINE_ void rt_pop_roots_(RtThreadState *ts) {
    if (RT_LIKELY_(ts && ts->roots_top)) ts->roots_top = ts->roots_top->prev;
    else rt_pop_roots(ts);
}

RT_INLINE_ void rt_write_barrier_(void *object) {
    if (!RT_LIKELY_(object && ((RtObjHeader *)object)->reserved0)) rt_write_barrier(object);
}

#undef RT_INLINE_
#undef RT_LIKELY_

/* Variadic, because an argument may be a compound literal with commas in it. */
#define rt_alloc_obj(...) rt_alloc_obj_(__VA_ARGS__)
#define rt_root_frame_init(...) rt_root_frame_init_(__VA_ARGS__)
#define rt_root_slot_store(...) rt_root_slot_store_(__VA_ARGS__)
#define rt_root_slot_load(...) rt_root_slot_load_(__VA_ARGS__)
#define rt_push_roots(...) rt_push_roots_(__VA_ARGS__)
#define rt_pop_roots(...) rt_pop_roots_(__VA_ARGS__)
#define rt_write_barrier(...) rt_write_barrier_(__VA_ARGS__)

#endif

#elif NIFLHEIM_ABI_H != 0xc3addc4b7613eeb8u
#error "a different header with the guard NIFLHEIM_ABI_H is already included"
#endif /* NIFLHEIM_ABI_H */
