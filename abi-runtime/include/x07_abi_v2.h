/*
 * The x07 ABI, version 2. Generated: do not edit.
 *
 * X07 values in their release layouts.
 */

#ifndef X07_ABI_V2_H
#define X07_ABI_V2_H 0x55e5b9b915081f2au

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

#if defined(X07_DEBUG_BORROW)

#define X07_DEBUG_ABI_VERSION UINT32_C(2)
#define X07_DEBUG_ABI_HASH UINT64_C(0xd9e290cd10d2c4f0)

ABI_ASSERT(sizeof(void *) == 8, "x07-debug has 64-bit pointers");
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "x07-debug is little-endian"
#endif

typedef struct ev_bytes_view_v2_t ev_bytes_view_v2_t;
typedef struct option_bytes_view_t option_bytes_view_t;
typedef struct ev_option_bytes_v2_t ev_option_bytes_v2_t;
typedef struct ev_option_i32_v2_t ev_option_i32_v2_t;
typedef struct result_bytes_view_t result_bytes_view_t;
typedef struct result_result_bytes_t result_result_bytes_t;
typedef struct ev_result_bytes_v2_t ev_result_bytes_v2_t;
typedef struct ev_result_i32_v2_t ev_result_i32_v2_t;
typedef struct ev_vec_u8_v2_t ev_vec_u8_v2_t;
typedef struct ev_allocator_v1_t ev_allocator_v1_t;
typedef struct ev_bytes_v2_t ev_bytes_v2_t;
typedef struct ev_iface_v2_t ev_iface_v2_t;
typedef union ev_payload_ev_bytes_view_v2_t_u32 ev_payload_ev_bytes_view_v2_t_u32;
typedef union ev_payload_ev_result_bytes_v2_t_u32 ev_payload_ev_result_bytes_v2_t_u32;
typedef union ev_payload_ev_bytes_v2_t_u32 ev_payload_ev_bytes_v2_t_u32;
typedef union ev_payload_u32_u32 ev_payload_u32_u32;

#ifndef ABI_TYPE_ev_bytes_view_v2_t
#define ABI_TYPE_ev_bytes_view_v2_t 0x65003246fd2e4de0u
/** Borrowed bytes. A view may be copied freely, and must not outlive its owner. */
struct ev_bytes_view_v2_t {
    uint8_t *ptr;
    uint32_t len;
    /** The allocation's id. */
    uint64_t aid;
    /** The borrow's id. */
    uint64_t bid;
    /** How far into the allocation `ptr` is. */
    uint32_t off_bytes;
};
ABI_ASSERT_LAYOUT(ev_bytes_view_v2_t, 40, 8);
ABI_ASSERT_OFFSET(ev_bytes_view_v2_t, ptr, 0);
ABI_ASSERT_OFFSET(ev_bytes_view_v2_t, len, 8);
ABI_ASSERT_OFFSET(ev_bytes_view_v2_t, aid, 16);
ABI_ASSERT_OFFSET(ev_bytes_view_v2_t, bid, 24);
ABI_ASSERT_OFFSET(ev_bytes_view_v2_t, off_bytes, 32);
#elif ABI_TYPE_ev_bytes_view_v2_t != 0x65003246fd2e4de0u
#error "another header defines ev_bytes_view_v2_t differently"
#endif

#ifndef ABI_TYPE_option_bytes_view_t
#define ABI_TYPE_option_bytes_view_t 0xecac173c328a8543u
/** A value that may be absent. */
struct option_bytes_view_t {
    /** 0 for none, 1 for some. */
    uint32_t tag;
    ev_bytes_view_v2_t payload;
};
ABI_ASSERT_LAYOUT(option_bytes_view_t, 48, 8);
ABI_ASSERT_OFFSET(option_bytes_view_t, tag, 0);
ABI_ASSERT_OFFSET(option_bytes_view_t, payload, 8);
#elif ABI_TYPE_option_bytes_view_t != 0xecac173c328a8543u
#error "another header defines option_bytes_view_t differently"
#endif

#ifndef ABI_TYPE_ev_bytes_v2_t
#define ABI_TYPE_ev_bytes_v2_t 0xf9bcf143e79d2decu
/** An owned buffer of a fixed length. It moves, and is freed on drop. */
struct ev_bytes_v2_t {
    /** A non-null sentinel when `len` is 0. */
    uint8_t *ptr;
    uint32_t len;
};
ABI_ASSERT_LAYOUT(ev_bytes_v2_t, 16, 8);
ABI_ASSERT_OFFSET(ev_bytes_v2_t, ptr, 0);
ABI_ASSERT_OFFSET(ev_bytes_v2_t, len, 8);
#elif ABI_TYPE_ev_bytes_v2_t != 0xf9bcf143e79d2decu
#error "another header defines ev_bytes_v2_t differently"
#endif

#ifndef ABI_TYPE_ev_option_bytes_v2_t
#define ABI_TYPE_ev_option_bytes_v2_t 0x84a0078d541a4c11u
/** A value that may be absent. */
struct ev_option_bytes_v2_t {
    /** 0 for none, 1 for some. */
    uint32_t tag;
    ev_bytes_v2_t payload;
};
ABI_ASSERT_LAYOUT(ev_option_bytes_v2_t, 24, 8);
ABI_ASSERT_OFFSET(ev_option_bytes_v2_t, tag, 0);
ABI_ASSERT_OFFSET(ev_option_bytes_v2_t, payload, 8);
#elif ABI_TYPE_ev_option_bytes_v2_t != 0x84a0078d541a4c11u
#error "another header defines ev_option_bytes_v2_t differently"
#endif

#ifndef ABI_TYPE_ev_option_i32_v2_t
#define ABI_TYPE_ev_option_i32_v2_t 0xbc30be353d8380f3u
/** A value that may be absent. */
struct ev_option_i32_v2_t {
    /** 0 for none, 1 for some. */
    uint32_t tag;
    uint32_t payload;
};
ABI_ASSERT_LAYOUT(ev_option_i32_v2_t, 8, 4);
ABI_ASSERT_OFFSET(ev_option_i32_v2_t, tag, 0);
ABI_ASSERT_OFFSET(ev_option_i32_v2_t, payload, 4);
#elif ABI_TYPE_ev_option_i32_v2_t != 0xbc30be353d8380f3u
#error "another header defines ev_option_i32_v2_t differently"
#endif

#ifndef ABI_TYPE_ev_payload_ev_bytes_view_v2_t_u32
#define ABI_TYPE_ev_payload_ev_bytes_view_v2_t_u32 0x6a8e6331f72c2eb5u
union ev_payload_ev_bytes_view_v2_t_u32 {
    ev_bytes_view_v2_t ok;
    uint32_t err;
};
ABI_ASSERT_LAYOUT(ev_payload_ev_bytes_view_v2_t_u32, 40, 8);
ABI_ASSERT_OFFSET(ev_payload_ev_bytes_view_v2_t_u32, ok, 0);
ABI_ASSERT_OFFSET(ev_payload_ev_bytes_view_v2_t_u32, err, 0);
#elif ABI_TYPE_ev_payload_ev_bytes_view_v2_t_u32 != 0x6a8e6331f72c2eb5u
#error "another header defines ev_payload_ev_bytes_view_v2_t_u32 differently"
#endif

#ifndef ABI_TYPE_result_bytes_view_t
#define ABI_TYPE_result_bytes_view_t 0x44f05237646630b3u
/** A value or an error. */
struct result_bytes_view_t {
    /** 0 for an error, 1 for a value. */
    uint32_t tag;
    ev_payload_ev_bytes_view_v2_t_u32 payload;
};
ABI_ASSERT_LAYOUT(result_bytes_view_t, 48, 8);
ABI_ASSERT_OFFSET(result_bytes_view_t, tag, 0);
ABI_ASSERT_OFFSET(result_bytes_view_t, payload, 8);
#elif ABI_TYPE_result_bytes_view_t != 0x44f05237646630b3u
#error "another header defines result_bytes_view_t differently"
#endif

#ifndef ABI_TYPE_ev_payload_ev_bytes_v2_t_u32
#define ABI_TYPE_ev_payload_ev_bytes_v2_t_u32 0xdbb79c21bb17fd7cu
union ev_payload_ev_bytes_v2_t_u32 {
    ev_bytes_v2_t ok;
    uint32_t err;
};
ABI_ASSERT_LAYOUT(ev_payload_ev_bytes_v2_t_u32, 16, 8);
ABI_ASSERT_OFFSET(ev_payload_ev_bytes_v2_t_u32, ok, 0);
ABI_ASSERT_OFFSET(ev_payload_ev_bytes_v2_t_u32, err, 0);
#elif ABI_TYPE_ev_payload_ev_bytes_v2_t_u32 != 0xdbb79c21bb17fd7cu
#error "another header defines ev_payload_ev_bytes_v2_t_u32 differently"
#endif

#ifndef ABI_TYPE_ev_result_bytes_v2_t
#define ABI_TYPE_ev_result_bytes_v2_t 0x66a5f492978d3301u
/** A value or an error. */
struct ev_result_bytes_v2_t {
    /** 0 for an error, 1 for a value. */
    uint32_t tag;
    ev_payload_ev_bytes_v2_t_u32 payload;
};
ABI_ASSERT_LAYOUT(ev_result_bytes_v2_t, 24, 8);
ABI_ASSERT_OFFSET(ev_result_bytes_v2_t, tag, 0);
ABI_ASSERT_OFFSET(ev_result_bytes_v2_t, payload, 8);
#elif ABI_TYPE_ev_result_bytes_v2_t != 0x66a5f492978d3301u
#error "another header defines ev_result_bytes_v2_t differently"
#endif

#ifndef ABI_TYPE_ev_payload_ev_result_bytes_v2_t_u32
#define ABI_TYPE_ev_payload_ev_result_bytes_v2_t_u32 0x2163789d8d9e9719u
union ev_payload_ev_result_bytes_v2_t_u32 {
    ev_result_bytes_v2_t ok;
    uint32_t err;
};
ABI_ASSERT_LAYOUT(ev_payload_ev_result_bytes_v2_t_u32, 24, 8);
ABI_ASSERT_OFFSET(ev_payload_ev_result_bytes_v2_t_u32, ok, 0);
ABI_ASSERT_OFFSET(ev_payload_ev_result_bytes_v2_t_u32, err, 0);
#elif ABI_TYPE_ev_payload_ev_result_bytes_v2_t_u32 != 0x2163789d8d9e9719u
#error "another header defines ev_payload_ev_result_bytes_v2_t_u32 differently"
#endif

#ifndef ABI_TYPE_result_result_bytes_t
#define ABI_TYPE_result_result_bytes_t 0xc563ef40c5176716u
/** A value or an error. */
struct result_result_bytes_t {
    /** 0 for an error, 1 for a value. */
    uint32_t tag;
    ev_payload_ev_result_bytes_v2_t_u32 payload;
};
ABI_ASSERT_LAYOUT(result_result_bytes_t, 32, 8);
ABI_ASSERT_OFFSET(result_result_bytes_t, tag, 0);
ABI_ASSERT_OFFSET(result_result_bytes_t, payload, 8);
#elif ABI_TYPE_result_result_bytes_t != 0xc563ef40c5176716u
#error "another header defines result_result_bytes_t differently"
#endif

#ifndef ABI_TYPE_ev_payload_u32_u32
#define ABI_TYPE_ev_payload_u32_u32 0x93ddba8a37550493u
union ev_payload_u32_u32 {
    uint32_t ok;
    uint32_t err;
};
ABI_ASSERT_LAYOUT(ev_payload_u32_u32, 4, 4);
ABI_ASSERT_OFFSET(ev_payload_u32_u32, ok, 0);
ABI_ASSERT_OFFSET(ev_payload_u32_u32, err, 0);
#elif ABI_TYPE_ev_payload_u32_u32 != 0x93ddba8a37550493u
#error "another header defines ev_payload_u32_u32 differently"
#endif

#ifndef ABI_TYPE_ev_result_i32_v2_t
#define ABI_TYPE_ev_result_i32_v2_t 0x9689ebe8a130fdd3u
/** A value or an error. */
struct ev_result_i32_v2_t {
    /** 0 for an error, 1 for a value. */
    uint32_t tag;
    ev_payload_u32_u32 payload;
};
ABI_ASSERT_LAYOUT(ev_result_i32_v2_t, 8, 4);
ABI_ASSERT_OFFSET(ev_result_i32_v2_t, tag, 0);
ABI_ASSERT_OFFSET(ev_result_i32_v2_t, payload, 4);
#elif ABI_TYPE_ev_result_i32_v2_t != 0x9689ebe8a130fdd3u
#error "another header defines ev_result_i32_v2_t differently"
#endif

#ifndef ABI_TYPE_ev_vec_u8_v2_t
#define ABI_TYPE_ev_vec_u8_v2_t 0x5d7afce581cde043u
/** An owned buffer that grows. It moves, and is freed on drop. */
struct ev_vec_u8_v2_t {
    /** A non-null sentinel when `cap` is 0. */
    uint8_t *data;
    uint32_t len;
    uint32_t cap;
    /** The allocation's id. */
    uint64_t dbg_aid;
};
ABI_ASSERT_LAYOUT(ev_vec_u8_v2_t, 24, 8);
ABI_ASSERT_OFFSET(ev_vec_u8_v2_t, data, 0);
ABI_ASSERT_OFFSET(ev_vec_u8_v2_t, len, 8);
ABI_ASSERT_OFFSET(ev_vec_u8_v2_t, cap, 12);
ABI_ASSERT_OFFSET(ev_vec_u8_v2_t, dbg_aid, 16);
#elif ABI_TYPE_ev_vec_u8_v2_t != 0x5d7afce581cde043u
#error "another header defines ev_vec_u8_v2_t differently"
#endif

#ifndef ABI_TYPE_ev_allocator_v1_t
#define ABI_TYPE_ev_allocator_v1_t 0xdab021dddb8dfe2au
/** Hooks that supply the memory of bytes and vectors. All null selects the C library's heap. */
struct ev_allocator_v1_t {
    /** The first argument of each hook. */
    void *ctx;
    /** Takes a size and an alignment. Returns a zeroed block, or null. */
    void *(*alloc)(void *, uint32_t, uint32_t);
    /**
     * Takes a block, its size, a new size and an alignment. Returns a fresh zeroed block, or null,
     * and leaves the old one alone: the runtime copies and frees it.
     */
    void *(*realloc)(void *, void *, uint32_t, uint32_t, uint32_t);
    /** Takes a block, the size that it was allocated with, and an alignment. */
    void (*free)(void *, void *, uint32_t, uint32_t);
};
ABI_ASSERT_LAYOUT(ev_allocator_v1_t, 32, 8);
ABI_ASSERT_OFFSET(ev_allocator_v1_t, ctx, 0);
ABI_ASSERT_OFFSET(ev_allocator_v1_t, alloc, 8);
ABI_ASSERT_OFFSET(ev_allocator_v1_t, realloc, 16);
ABI_ASSERT_OFFSET(ev_allocator_v1_t, free, 24);
#elif ABI_TYPE_ev_allocator_v1_t != 0xdab021dddb8dfe2au
#error "another header defines ev_allocator_v1_t differently"
#endif

#ifndef ABI_TYPE_ev_iface_v2_t
#define ABI_TYPE_ev_iface_v2_t 0xb96ddfee3afea974u
/** An interface record: two opaque handles. */
struct ev_iface_v2_t {
    /** The object, in the terms of its vtable. */
    uint32_t data;
    /** The implementation. For a reader, 1 is built in, and 2 to 64 are registered. */
    uint32_t vtable;
};
ABI_ASSERT_LAYOUT(ev_iface_v2_t, 8, 4);
ABI_ASSERT_OFFSET(ev_iface_v2_t, data, 0);
ABI_ASSERT_OFFSET(ev_iface_v2_t, vtable, 4);
#elif ABI_TYPE_ev_iface_v2_t != 0xb96ddfee3afea974u
#error "another header defines ev_iface_v2_t differently"
#endif

/** Chooses the allocator, before the first allocation, in place of `x07_custom_allocator`. */
void ev_allocator_install(ev_allocator_v1_t allocator);

/** Returns how many faults the borrow table has caught. */
uint64_t ev_borrow_violations(void) ABI_SYMBOL("ev_dbg_borrow_violations");

/** Returns `len` zeroes. */
ev_bytes_v2_t ev_bytes_alloc(uint32_t len) ABI_SYMBOL("ev_dbg_bytes_alloc");

/** Compares two ranges. Returns -1 in two's complement, 0 or 1. */
uint32_t ev_bytes_cmp_range(const ev_bytes_v2_t *a, uint32_t a_start, uint32_t a_len, const ev_bytes_v2_t *b, uint32_t b_start, uint32_t b_len) ABI_SYMBOL("ev_dbg_bytes_cmp_range");

/** Returns a copy of `a` and then `b`. */
ev_bytes_v2_t ev_bytes_concat(const ev_bytes_v2_t *a, const ev_bytes_v2_t *b) ABI_SYMBOL("ev_dbg_bytes_concat");

/** Returns a copy of `len` bytes at `source`. */
ev_bytes_v2_t ev_bytes_copy(const uint8_t *source, size_t len) ABI_SYMBOL("ev_dbg_bytes_copy");

/** Frees the bytes, and leaves them empty. */
void ev_bytes_drop(ev_bytes_v2_t *bytes) ABI_SYMBOL("ev_dbg_bytes_drop");

/** Returns one byte. */
uint8_t ev_bytes_get_u8(const ev_bytes_v2_t *bytes, uint32_t index) ABI_SYMBOL("ev_dbg_bytes_get_u8");

/** Sets one byte. */
void ev_bytes_set_u8(ev_bytes_v2_t *bytes, uint32_t index, uint8_t value) ABI_SYMBOL("ev_dbg_bytes_set_u8");

/** Returns a copy of a range. */
ev_bytes_v2_t ev_bytes_slice(const ev_bytes_v2_t *bytes, uint32_t start, uint32_t len) ABI_SYMBOL("ev_dbg_bytes_slice");

/** Borrows a range. */
ev_bytes_view_v2_t ev_bytes_subview(const ev_bytes_v2_t *bytes, uint32_t start, uint32_t len) ABI_SYMBOL("ev_dbg_bytes_subview");

/** Borrows the whole. */
ev_bytes_view_v2_t ev_bytes_view(const ev_bytes_v2_t *bytes) ABI_SYMBOL("ev_dbg_bytes_view");

/** Returns at most `max` bytes, and empty bytes at the end. */
ev_bytes_v2_t ev_io_read(ev_iface_v2_t reader, uint32_t max) ABI_SYMBOL("ev_dbg_io_read");

/** Consumes the bytes, and returns a reader of them. */
ev_iface_v2_t ev_io_reader_from_bytes(ev_bytes_v2_t bytes) ABI_SYMBOL("ev_dbg_io_reader_from_bytes");

/** Frees any payload, and leaves none. */
void ev_option_bytes_drop(ev_option_bytes_v2_t *option) ABI_SYMBOL("ev_dbg_option_bytes_drop");

/** Frees any payload, and leaves error 0. */
void ev_result_bytes_drop(ev_result_bytes_v2_t *result) ABI_SYMBOL("ev_dbg_result_bytes_drop");

/** Frees any payload, and leaves error 0. */
void ev_result_result_bytes_drop(result_result_bytes_t *result) ABI_SYMBOL("ev_dbg_result_result_bytes_drop");

/** Borrows the contents, until the vector grows or is dropped. */
ev_bytes_view_v2_t ev_vec_u8_as_view(const ev_vec_u8_v2_t *vec) ABI_SYMBOL("ev_dbg_vec_u8_as_view");

/** Sets the length to 0, and keeps the capacity. */
void ev_vec_u8_clear(ev_vec_u8_v2_t *vec) ABI_SYMBOL("ev_dbg_vec_u8_clear");

/** Frees the vector, and leaves it empty. */
void ev_vec_u8_drop(ev_vec_u8_v2_t *vec) ABI_SYMBOL("ev_dbg_vec_u8_drop");

/** Appends a copy of `view`, which may borrow from the vector itself. */
void ev_vec_u8_extend_bytes(ev_vec_u8_v2_t *vec, ev_bytes_view_v2_t view) ABI_SYMBOL("ev_dbg_vec_u8_extend_bytes");

/** Appends a copy of a range of `view`, which may borrow from the vector itself. */
void ev_vec_u8_extend_bytes_range(ev_vec_u8_v2_t *vec, ev_bytes_view_v2_t view, uint32_t start, uint32_t len) ABI_SYMBOL("ev_dbg_vec_u8_extend_bytes_range");

/** Appends `count` zeroes. */
void ev_vec_u8_extend_zeroes(ev_vec_u8_v2_t *vec, uint32_t count) ABI_SYMBOL("ev_dbg_vec_u8_extend_zeroes");

/** Returns one byte. */
uint8_t ev_vec_u8_get(const ev_vec_u8_v2_t *vec, uint32_t index) ABI_SYMBOL("ev_dbg_vec_u8_get");

/** Hands the buffer over without a copy, and leaves the vector empty. */
ev_bytes_v2_t ev_vec_u8_into_bytes(ev_vec_u8_v2_t *vec) ABI_SYMBOL("ev_dbg_vec_u8_into_bytes");

/** Appends a byte. A full vector doubles. */
void ev_vec_u8_push(ev_vec_u8_v2_t *vec, uint8_t value) ABI_SYMBOL("ev_dbg_vec_u8_push");

/** Makes room for `additional` more bytes, and no more. */
void ev_vec_u8_reserve_exact(ev_vec_u8_v2_t *vec, uint32_t additional) ABI_SYMBOL("ev_dbg_vec_u8_reserve_exact");

/** Sets one byte. */
void ev_vec_u8_set(ev_vec_u8_v2_t *vec, uint32_t index, uint8_t value) ABI_SYMBOL("ev_dbg_vec_u8_set");

/** Returns an empty vector with exactly this capacity. */
ev_vec_u8_v2_t ev_vec_u8_with_capacity(uint32_t cap) ABI_SYMBOL("ev_dbg_vec_u8_with_capacity");

/** Compares two ranges. Returns -1 in two's complement, 0 or 1. */
uint32_t ev_view_cmp_range(ev_bytes_view_v2_t a, uint32_t a_start, uint32_t a_len, ev_bytes_view_v2_t b, uint32_t b_start, uint32_t b_len) ABI_SYMBOL("ev_dbg_view_cmp_range");

/** Borrows memory that has no X07 owner, and that outlives the view. */
ev_bytes_view_v2_t ev_view_from_literal(const uint8_t *source, size_t len) ABI_SYMBOL("ev_dbg_view_from_literal");

/** Returns one byte. */
uint8_t ev_view_get_u8(ev_bytes_view_v2_t view, uint32_t index) ABI_SYMBOL("ev_dbg_view_get_u8");

/** Borrows a range. */
ev_bytes_view_v2_t ev_view_slice(ev_bytes_view_v2_t view, uint32_t start, uint32_t len) ABI_SYMBOL("ev_dbg_view_slice");

/** Returns a copy. */
ev_bytes_v2_t ev_view_to_bytes(ev_bytes_view_v2_t view) ABI_SYMBOL("ev_dbg_view_to_bytes");

/** Closes a reader. For a registered vtable, this calls its `drop`. */
void ev_io_reader_drop(ev_iface_v2_t reader);

/** Ends the program. */
ABI_NORETURN void ev_trap(int32_t code);

/**
 * Returns the vtable id of this pair of callbacks, or 0 if `read` is null or 63 pairs have one.
 *
 * `read` takes the record's `data`, a buffer and its size, and returns a count. `drop` may be null.
 */
uint32_t x07_rt_register_io_reader_vtable_v1(uint32_t (*read)(uint32_t, uint8_t *, uint32_t), void (*drop)(uint32_t));

#ifdef __swift__ /* Swift imports no macro that calls another. */
#undef X07_DEBUG_ABI_VERSION
#define X07_DEBUG_ABI_VERSION 2u
#undef X07_DEBUG_ABI_HASH
#define X07_DEBUG_ABI_HASH 0xd9e290cd10d2c4f0ull
#endif

#else /* !X07_DEBUG_BORROW */

#define X07_ABI_VERSION UINT32_C(2)
#define X07_ABI_HASH UINT64_C(0xd273b6ff5af97686)

ABI_ASSERT(sizeof(void *) == 8, "x07 has 64-bit pointers");
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "x07 is little-endian"
#endif

typedef struct ev_bytes_view_v2_t ev_bytes_view_v2_t;
typedef struct option_bytes_view_t option_bytes_view_t;
typedef struct ev_option_bytes_v2_t ev_option_bytes_v2_t;
typedef struct ev_option_i32_v2_t ev_option_i32_v2_t;
typedef struct result_bytes_view_t result_bytes_view_t;
typedef struct result_result_bytes_t result_result_bytes_t;
typedef struct ev_result_bytes_v2_t ev_result_bytes_v2_t;
typedef struct ev_result_i32_v2_t ev_result_i32_v2_t;
typedef struct ev_vec_u8_v2_t ev_vec_u8_v2_t;
typedef struct ev_allocator_v1_t ev_allocator_v1_t;
typedef struct ev_bytes_v2_t ev_bytes_v2_t;
typedef struct ev_iface_v2_t ev_iface_v2_t;
typedef union ev_payload_ev_bytes_view_v2_t_u32 ev_payload_ev_bytes_view_v2_t_u32;
typedef union ev_payload_ev_result_bytes_v2_t_u32 ev_payload_ev_result_bytes_v2_t_u32;
typedef union ev_payload_ev_bytes_v2_t_u32 ev_payload_ev_bytes_v2_t_u32;
typedef union ev_payload_u32_u32 ev_payload_u32_u32;

#ifndef ABI_TYPE_ev_bytes_view_v2_t
#define ABI_TYPE_ev_bytes_view_v2_t 0x651534319f4ccfceu
/** Borrowed bytes. A view may be copied freely, and must not outlive its owner. */
struct ev_bytes_view_v2_t {
    uint8_t *ptr;
    uint32_t len;
};
ABI_ASSERT_LAYOUT(ev_bytes_view_v2_t, 16, 8);
ABI_ASSERT_OFFSET(ev_bytes_view_v2_t, ptr, 0);
ABI_ASSERT_OFFSET(ev_bytes_view_v2_t, len, 8);
#elif ABI_TYPE_ev_bytes_view_v2_t != 0x651534319f4ccfceu
#error "another header defines ev_bytes_view_v2_t differently"
#endif

#ifndef ABI_TYPE_option_bytes_view_t
#define ABI_TYPE_option_bytes_view_t 0xaf1c3bc45bdefd19u
/** A value that may be absent. */
struct option_bytes_view_t {
    /** 0 for none, 1 for some. */
    uint32_t tag;
    ev_bytes_view_v2_t payload;
};
ABI_ASSERT_LAYOUT(option_bytes_view_t, 24, 8);
ABI_ASSERT_OFFSET(option_bytes_view_t, tag, 0);
ABI_ASSERT_OFFSET(option_bytes_view_t, payload, 8);
#elif ABI_TYPE_option_bytes_view_t != 0xaf1c3bc45bdefd19u
#error "another header defines option_bytes_view_t differently"
#endif

#ifndef ABI_TYPE_ev_bytes_v2_t
#define ABI_TYPE_ev_bytes_v2_t 0xf9bcf143e79d2decu
/** An owned buffer of a fixed length. It moves, and is freed on drop. */
struct ev_bytes_v2_t {
    /** A non-null sentinel when `len` is 0. */
    uint8_t *ptr;
    uint32_t len;
};
ABI_ASSERT_LAYOUT(ev_bytes_v2_t, 16, 8);
ABI_ASSERT_OFFSET(ev_bytes_v2_t, ptr, 0);
ABI_ASSERT_OFFSET(ev_bytes_v2_t, len, 8);
#elif ABI_TYPE_ev_bytes_v2_t != 0xf9bcf143e79d2decu
#error "another header defines ev_bytes_v2_t differently"
#endif

#ifndef ABI_TYPE_ev_option_bytes_v2_t
#define ABI_TYPE_ev_option_bytes_v2_t 0x84a0078d541a4c11u
/** A value that may be absent. */
struct ev_option_bytes_v2_t {
    /** 0 for none, 1 for some. */
    uint32_t tag;
    ev_bytes_v2_t payload;
};
ABI_ASSERT_LAYOUT(ev_option_bytes_v2_t, 24, 8);
ABI_ASSERT_OFFSET(ev_option_bytes_v2_t, tag, 0);
ABI_ASSERT_OFFSET(ev_option_bytes_v2_t, payload, 8);
#elif ABI_TYPE_ev_option_bytes_v2_t != 0x84a0078d541a4c11u
#error "another header defines ev_option_bytes_v2_t differently"
#endif

#ifndef ABI_TYPE_ev_option_i32_v2_t
#define ABI_TYPE_ev_option_i32_v2_t 0xbc30be353d8380f3u
/** A value that may be absent. */
struct ev_option_i32_v2_t {
    /** 0 for none, 1 for some. */
    uint32_t tag;
    uint32_t payload;
};
ABI_ASSERT_LAYOUT(ev_option_i32_v2_t, 8, 4);
ABI_ASSERT_OFFSET(ev_option_i32_v2_t, tag, 0);
ABI_ASSERT_OFFSET(ev_option_i32_v2_t, payload, 4);
#elif ABI_TYPE_ev_option_i32_v2_t != 0xbc30be353d8380f3u
#error "another header defines ev_option_i32_v2_t differently"
#endif

#ifndef ABI_TYPE_ev_payload_ev_bytes_view_v2_t_u32
#define ABI_TYPE_ev_payload_ev_bytes_view_v2_t_u32 0x0cfb13134a79dbf8u
union ev_payload_ev_bytes_view_v2_t_u32 {
    ev_bytes_view_v2_t ok;
    uint32_t err;
};
ABI_ASSERT_LAYOUT(ev_payload_ev_bytes_view_v2_t_u32, 16, 8);
ABI_ASSERT_OFFSET(ev_payload_ev_bytes_view_v2_t_u32, ok, 0);
ABI_ASSERT_OFFSET(ev_payload_ev_bytes_view_v2_t_u32, err, 0);
#elif ABI_TYPE_ev_payload_ev_bytes_view_v2_t_u32 != 0x0cfb13134a79dbf8u
#error "another header defines ev_payload_ev_bytes_view_v2_t_u32 differently"
#endif

#ifndef ABI_TYPE_result_bytes_view_t
#define ABI_TYPE_result_bytes_view_t 0x2a509e1217458371u
/** A value or an error. */
struct result_bytes_view_t {
    /** 0 for an error, 1 for a value. */
    uint32_t tag;
    ev_payload_ev_bytes_view_v2_t_u32 payload;
};
ABI_ASSERT_LAYOUT(result_bytes_view_t, 24, 8);
ABI_ASSERT_OFFSET(result_bytes_view_t, tag, 0);
ABI_ASSERT_OFFSET(result_bytes_view_t, payload, 8);
#elif ABI_TYPE_result_bytes_view_t != 0x2a509e1217458371u
#error "another header defines result_bytes_view_t differently"
#endif

#ifndef ABI_TYPE_ev_payload_ev_bytes_v2_t_u32
#define ABI_TYPE_ev_payload_ev_bytes_v2_t_u32 0xdbb79c21bb17fd7cu
union ev_payload_ev_bytes_v2_t_u32 {
    ev_bytes_v2_t ok;
    uint32_t err;
};
ABI_ASSERT_LAYOUT(ev_payload_ev_bytes_v2_t_u32, 16, 8);
ABI_ASSERT_OFFSET(ev_payload_ev_bytes_v2_t_u32, ok, 0);
ABI_ASSERT_OFFSET(ev_payload_ev_bytes_v2_t_u32, err, 0);
#elif ABI_TYPE_ev_payload_ev_bytes_v2_t_u32 != 0xdbb79c21bb17fd7cu
#error "another header defines ev_payload_ev_bytes_v2_t_u32 differently"
#endif

#ifndef ABI_TYPE_ev_result_bytes_v2_t
#define ABI_TYPE_ev_result_bytes_v2_t 0x66a5f492978d3301u
/** A value or an error. */
struct ev_result_bytes_v2_t {
    /** 0 for an error, 1 for a value. */
    uint32_t tag;
    ev_payload_ev_bytes_v2_t_u32 payload;
};
ABI_ASSERT_LAYOUT(ev_result_bytes_v2_t, 24, 8);
ABI_ASSERT_OFFSET(ev_result_bytes_v2_t, tag, 0);
ABI_ASSERT_OFFSET(ev_result_bytes_v2_t, payload, 8);
#elif ABI_TYPE_ev_result_bytes_v2_t != 0x66a5f492978d3301u
#error "another header defines ev_result_bytes_v2_t differently"
#endif

#ifndef ABI_TYPE_ev_payload_ev_result_bytes_v2_t_u32
#define ABI_TYPE_ev_payload_ev_result_bytes_v2_t_u32 0x2163789d8d9e9719u
union ev_payload_ev_result_bytes_v2_t_u32 {
    ev_result_bytes_v2_t ok;
    uint32_t err;
};
ABI_ASSERT_LAYOUT(ev_payload_ev_result_bytes_v2_t_u32, 24, 8);
ABI_ASSERT_OFFSET(ev_payload_ev_result_bytes_v2_t_u32, ok, 0);
ABI_ASSERT_OFFSET(ev_payload_ev_result_bytes_v2_t_u32, err, 0);
#elif ABI_TYPE_ev_payload_ev_result_bytes_v2_t_u32 != 0x2163789d8d9e9719u
#error "another header defines ev_payload_ev_result_bytes_v2_t_u32 differently"
#endif

#ifndef ABI_TYPE_result_result_bytes_t
#define ABI_TYPE_result_result_bytes_t 0xc563ef40c5176716u
/** A value or an error. */
struct result_result_bytes_t {
    /** 0 for an error, 1 for a value. */
    uint32_t tag;
    ev_payload_ev_result_bytes_v2_t_u32 payload;
};
ABI_ASSERT_LAYOUT(result_result_bytes_t, 32, 8);
ABI_ASSERT_OFFSET(result_result_bytes_t, tag, 0);
ABI_ASSERT_OFFSET(result_result_bytes_t, payload, 8);
#elif ABI_TYPE_result_result_bytes_t != 0xc563ef40c5176716u
#error "another header defines result_result_bytes_t differently"
#endif

#ifndef ABI_TYPE_ev_payload_u32_u32
#define ABI_TYPE_ev_payload_u32_u32 0x93ddba8a37550493u
union ev_payload_u32_u32 {
    uint32_t ok;
    uint32_t err;
};
ABI_ASSERT_LAYOUT(ev_payload_u32_u32, 4, 4);
ABI_ASSERT_OFFSET(ev_payload_u32_u32, ok, 0);
ABI_ASSERT_OFFSET(ev_payload_u32_u32, err, 0);
#elif ABI_TYPE_ev_payload_u32_u32 != 0x93ddba8a37550493u
#error "another header defines ev_payload_u32_u32 differently"
#endif

#ifndef ABI_TYPE_ev_result_i32_v2_t
#define ABI_TYPE_ev_result_i32_v2_t 0x9689ebe8a130fdd3u
/** A value or an error. */
struct ev_result_i32_v2_t {
    /** 0 for an error, 1 for a value. */
    uint32_t tag;
    ev_payload_u32_u32 payload;
};
ABI_ASSERT_LAYOUT(ev_result_i32_v2_t, 8, 4);
ABI_ASSERT_OFFSET(ev_result_i32_v2_t, tag, 0);
ABI_ASSERT_OFFSET(ev_result_i32_v2_t, payload, 4);
#elif ABI_TYPE_ev_result_i32_v2_t != 0x9689ebe8a130fdd3u
#error "another header defines ev_result_i32_v2_t differently"
#endif

#ifndef ABI_TYPE_ev_vec_u8_v2_t
#define ABI_TYPE_ev_vec_u8_v2_t 0x9c74c9a47306a8c4u
/** An owned buffer that grows. It moves, and is freed on drop. */
struct ev_vec_u8_v2_t {
    /** A non-null sentinel when `cap` is 0. */
    uint8_t *data;
    uint32_t len;
    uint32_t cap;
};
ABI_ASSERT_LAYOUT(ev_vec_u8_v2_t, 16, 8);
ABI_ASSERT_OFFSET(ev_vec_u8_v2_t, data, 0);
ABI_ASSERT_OFFSET(ev_vec_u8_v2_t, len, 8);
ABI_ASSERT_OFFSET(ev_vec_u8_v2_t, cap, 12);
#elif ABI_TYPE_ev_vec_u8_v2_t != 0x9c74c9a47306a8c4u
#error "another header defines ev_vec_u8_v2_t differently"
#endif

#ifndef ABI_TYPE_ev_allocator_v1_t
#define ABI_TYPE_ev_allocator_v1_t 0xdab021dddb8dfe2au
/** Hooks that supply the memory of bytes and vectors. All null selects the C library's heap. */
struct ev_allocator_v1_t {
    /** The first argument of each hook. */
    void *ctx;
    /** Takes a size and an alignment. Returns a zeroed block, or null. */
    void *(*alloc)(void *, uint32_t, uint32_t);
    /**
     * Takes a block, its size, a new size and an alignment. Returns a fresh zeroed block, or null,
     * and leaves the old one alone: the runtime copies and frees it.
     */
    void *(*realloc)(void *, void *, uint32_t, uint32_t, uint32_t);
    /** Takes a block, the size that it was allocated with, and an alignment. */
    void (*free)(void *, void *, uint32_t, uint32_t);
};
ABI_ASSERT_LAYOUT(ev_allocator_v1_t, 32, 8);
ABI_ASSERT_OFFSET(ev_allocator_v1_t, ctx, 0);
ABI_ASSERT_OFFSET(ev_allocator_v1_t, alloc, 8);
ABI_ASSERT_OFFSET(ev_allocator_v1_t, realloc, 16);
ABI_ASSERT_OFFSET(ev_allocator_v1_t, free, 24);
#elif ABI_TYPE_ev_allocator_v1_t != 0xdab021dddb8dfe2au
#error "another header defines ev_allocator_v1_t differently"
#endif

#ifndef ABI_TYPE_ev_iface_v2_t
#define ABI_TYPE_ev_iface_v2_t 0xb96ddfee3afea974u
/** An interface record: two opaque handles. */
struct ev_iface_v2_t {
    /** The object, in the terms of its vtable. */
    uint32_t data;
    /** The implementation. For a reader, 1 is built in, and 2 to 64 are registered. */
    uint32_t vtable;
};
ABI_ASSERT_LAYOUT(ev_iface_v2_t, 8, 4);
ABI_ASSERT_OFFSET(ev_iface_v2_t, data, 0);
ABI_ASSERT_OFFSET(ev_iface_v2_t, vtable, 4);
#elif ABI_TYPE_ev_iface_v2_t != 0xb96ddfee3afea974u
#error "another header defines ev_iface_v2_t differently"
#endif

/** Chooses the allocator, before the first allocation, in place of `x07_custom_allocator`. */
void ev_allocator_install(ev_allocator_v1_t allocator);

/** Returns `len` zeroes. */
ev_bytes_v2_t ev_bytes_alloc(uint32_t len);

/** Compares two ranges. Returns -1 in two's complement, 0 or 1. */
uint32_t ev_bytes_cmp_range(const ev_bytes_v2_t *a, uint32_t a_start, uint32_t a_len, const ev_bytes_v2_t *b, uint32_t b_start, uint32_t b_len);

/** Returns a copy of `a` and then `b`. */
ev_bytes_v2_t ev_bytes_concat(const ev_bytes_v2_t *a, const ev_bytes_v2_t *b);

/** Returns a copy of `len` bytes at `source`. */
ev_bytes_v2_t ev_bytes_copy(const uint8_t *source, size_t len);

/** Frees the bytes, and leaves them empty. */
void ev_bytes_drop(ev_bytes_v2_t *bytes);

/** Returns one byte. */
uint8_t ev_bytes_get_u8(const ev_bytes_v2_t *bytes, uint32_t index);

/** Sets one byte. */
void ev_bytes_set_u8(ev_bytes_v2_t *bytes, uint32_t index, uint8_t value);

/** Returns a copy of a range. */
ev_bytes_v2_t ev_bytes_slice(const ev_bytes_v2_t *bytes, uint32_t start, uint32_t len);

/** Borrows a range. */
ev_bytes_view_v2_t ev_bytes_subview(const ev_bytes_v2_t *bytes, uint32_t start, uint32_t len);

/** Borrows the whole. */
ev_bytes_view_v2_t ev_bytes_view(const ev_bytes_v2_t *bytes);

/** Returns at most `max` bytes, and empty bytes at the end. */
ev_bytes_v2_t ev_io_read(ev_iface_v2_t reader, uint32_t max);

/** Closes a reader. For a registered vtable, this calls its `drop`. */
void ev_io_reader_drop(ev_iface_v2_t reader);

/** Consumes the bytes, and returns a reader of them. */
ev_iface_v2_t ev_io_reader_from_bytes(ev_bytes_v2_t bytes);

/** Frees any payload, and leaves none. */
void ev_option_bytes_drop(ev_option_bytes_v2_t *option);

/** Frees any payload, and leaves error 0. */
void ev_result_bytes_drop(ev_result_bytes_v2_t *result);

/** Frees any payload, and leaves error 0. */
void ev_result_result_bytes_drop(result_result_bytes_t *result);

/** Ends the program. */
ABI_NORETURN void ev_trap(int32_t code);

/** Borrows the contents, until the vector grows or is dropped. */
ev_bytes_view_v2_t ev_vec_u8_as_view(const ev_vec_u8_v2_t *vec);

/** Sets the length to 0, and keeps the capacity. */
void ev_vec_u8_clear(ev_vec_u8_v2_t *vec);

/** Frees the vector, and leaves it empty. */
void ev_vec_u8_drop(ev_vec_u8_v2_t *vec);

/** Appends a copy of `view`, which may borrow from the vector itself. */
void ev_vec_u8_extend_bytes(ev_vec_u8_v2_t *vec, ev_bytes_view_v2_t view);

/** Appends a copy of a range of `view`, which may borrow from the vector itself. */
void ev_vec_u8_extend_bytes_range(ev_vec_u8_v2_t *vec, ev_bytes_view_v2_t view, uint32_t start, uint32_t len);

/** Appends `count` zeroes. */
void ev_vec_u8_extend_zeroes(ev_vec_u8_v2_t *vec, uint32_t count);

/** Returns one byte. */
uint8_t ev_vec_u8_get(const ev_vec_u8_v2_t *vec, uint32_t index);

/** Hands the buffer over without a copy, and leaves the vector empty. */
ev_bytes_v2_t ev_vec_u8_into_bytes(ev_vec_u8_v2_t *vec);

/** Appends a byte. A full vector doubles. */
void ev_vec_u8_push(ev_vec_u8_v2_t *vec, uint8_t value);

/** Makes room for `additional` more bytes, and no more. */
void ev_vec_u8_reserve_exact(ev_vec_u8_v2_t *vec, uint32_t additional);

/** Sets one byte. */
void ev_vec_u8_set(ev_vec_u8_v2_t *vec, uint32_t index, uint8_t value);

/** Returns an empty vector with exactly this capacity. */
ev_vec_u8_v2_t ev_vec_u8_with_capacity(uint32_t cap);

/** Compares two ranges. Returns -1 in two's complement, 0 or 1. */
uint32_t ev_view_cmp_range(ev_bytes_view_v2_t a, uint32_t a_start, uint32_t a_len, ev_bytes_view_v2_t b, uint32_t b_start, uint32_t b_len);

/** Borrows memory that has no X07 owner, and that outlives the view. */
ev_bytes_view_v2_t ev_view_from_literal(const uint8_t *source, size_t len);

/** Returns one byte. */
uint8_t ev_view_get_u8(ev_bytes_view_v2_t view, uint32_t index);

/** Borrows a range. */
ev_bytes_view_v2_t ev_view_slice(ev_bytes_view_v2_t view, uint32_t start, uint32_t len);

/** Returns a copy. */
ev_bytes_v2_t ev_view_to_bytes(ev_bytes_view_v2_t view);

/**
 * Returns the vtable id of this pair of callbacks, or 0 if `read` is null or 63 pairs have one.
 *
 * `read` takes the record's `data`, a buffer and its size, and returns a count. `drop` may be null.
 */
uint32_t x07_rt_register_io_reader_vtable_v1(uint32_t (*read)(uint32_t, uint8_t *, uint32_t), void (*drop)(uint32_t));

#ifdef __swift__ /* Swift imports no macro that calls another. */
#undef X07_ABI_VERSION
#define X07_ABI_VERSION 2u
#undef X07_ABI_HASH
#define X07_ABI_HASH 0xd273b6ff5af97686ull
#endif

#endif /* X07_DEBUG_BORROW */

#ifdef __cplusplus
}
#endif

#elif X07_ABI_V2_H + 0 != 0x55e5b9b915081f2au
#error "a different header with the guard X07_ABI_V2_H is already included"
#endif /* X07_ABI_V2_H */
