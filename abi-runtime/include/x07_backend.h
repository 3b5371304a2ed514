/* The X07 toolchain's x07_abi_v2.h has the same types. Whichever comes first defines them. */
#ifndef X07_ABI_V2_H
#define X07_ABI_V2_H

/*
 * The x07-backend ABI, version 2. Generated: do not edit.
 *
 * The types of X07 ABI v2, for C that is linked with a compiled program.
 */

#ifndef X07_BACKEND_ABI_H
#define X07_BACKEND_ABI_H 0x95ff96f6424c4facu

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

#if defined(X07_DEBUG_BORROW)

#define X07_BACKEND_DEBUG_ABI_VERSION UINT32_C(2)
#define X07_BACKEND_DEBUG_ABI_HASH UINT64_C(0xe795f8d1cb3a30d6)

ABI_ASSERT(sizeof(void *) == 8, "x07-backend-debug has 64-bit pointers");
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "x07-backend-debug is little-endian"
#endif

typedef struct ev_bytes_view_v2_t ev_bytes_view_v2_t;
typedef struct ev_option_bytes_v2_t ev_option_bytes_v2_t;
typedef struct ev_option_i32_v2_t ev_option_i32_v2_t;
typedef struct ev_result_bytes_v2_t ev_result_bytes_v2_t;
typedef struct ev_result_i32_v2_t ev_result_i32_v2_t;
typedef struct ev_vec_u8_v2_t ev_vec_u8_v2_t;
typedef struct ev_allocator_v1_t ev_allocator_v1_t;
typedef struct ev_bytes_v2_t ev_bytes_v2_t;
typedef struct ev_iface_v2_t ev_iface_v2_t;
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

#ifdef __swift__ /* Swift imports no macro that calls another. */
#undef X07_BACKEND_DEBUG_ABI_VERSION
#define X07_BACKEND_DEBUG_ABI_VERSION 2u
#undef X07_BACKEND_DEBUG_ABI_HASH
#define X07_BACKEND_DEBUG_ABI_HASH 0xe795f8d1cb3a30d6ull
#endif

#else /* !X07_DEBUG_BORROW */

#define X07_BACKEND_ABI_VERSION UINT32_C(2)
#define X07_BACKEND_ABI_HASH UINT64_C(0x70fb26223563ae6a)

ABI_ASSERT(sizeof(void *) == 8, "x07-backend has 64-bit pointers");
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "x07-backend is little-endian"
#endif

typedef struct ev_bytes_view_v2_t ev_bytes_view_v2_t;
typedef struct ev_option_bytes_v2_t ev_option_bytes_v2_t;
typedef struct ev_option_i32_v2_t ev_option_i32_v2_t;
typedef struct ev_result_bytes_v2_t ev_result_bytes_v2_t;
typedef struct ev_result_i32_v2_t ev_result_i32_v2_t;
typedef struct ev_vec_u8_v2_t ev_vec_u8_v2_t;
typedef struct ev_allocator_v1_t ev_allocator_v1_t;
typedef struct ev_bytes_v2_t ev_bytes_v2_t;
typedef struct ev_iface_v2_t ev_iface_v2_t;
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

#ifdef __swift__ /* Swift imports no macro that calls another. */
#undef X07_BACKEND_ABI_VERSION
#define X07_BACKEND_ABI_VERSION 2u
#undef X07_BACKEND_ABI_HASH
#define X07_BACKEND_ABI_HASH 0x70fb26223563ae6aull
#endif

#endif /* X07_DEBUG_BORROW */

#ifdef __cplusplus
}
#endif

#elif X07_BACKEND_ABI_H != 0x95ff96f6424c4facu
#error "a different header with the guard X07_BACKEND_ABI_H is already included"
#endif /* X07_BACKEND_ABI_H */

#endif /* X07_ABI_V2_H */
