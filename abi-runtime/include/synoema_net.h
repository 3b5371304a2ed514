/*
 * The synoema_net ABI, version 1. Generated: do not edit.
 *
 * TCP and TLS for the Synoema JIT. Each function but those that give a port returns a task.
 */

#ifndef SYNOEMA_NET_ABI_H
#define SYNOEMA_NET_ABI_H 0x98dba36c3a5478b4u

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

#ifdef __cplusplus
extern "C" {
#endif

#define SYNOEMA_NET_ABI_VERSION UINT32_C(1)
#define SYNOEMA_NET_ABI_HASH UINT64_C(0x98dba36c3a5478b4)

ABI_ASSERT(sizeof(void *) == 8, "synoema_net has 64-bit pointers");
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "synoema_net is little-endian"
#endif

#ifndef ABI_TYPE_SynoemaValue
#define ABI_TYPE_SynoemaValue 0xcd615d461e1c0e00u
/**
 * Any Synoema value: an unshifted integer, a character, or a node's address with a tag in its low
 * three bits.
 */
typedef int64_t SynoemaValue;
#elif ABI_TYPE_SynoemaValue != 0xcd615d461e1c0e00u
#error "another header defines SynoemaValue differently"
#endif
ABI_ASSERT_LAYOUT(SynoemaValue, 8, 8);

/** A task that gives the handle of a listener's next connection. */
int64_t synoema_async_tcp_accept(int64_t listener);

/**
 * Makes a handle stale. The task closes the socket after its pending writes, and gives 0. Reads
 * and accepts that are still pending then fail.
 */
int64_t synoema_async_tcp_close(int64_t socket);

/**
 * A task that gives the handle of a connection to `host`, a name or an address. A name is looked
 * up before the call returns, and its addresses are tried in turn.
 */
int64_t synoema_async_tcp_connect(SynoemaValue host, int64_t port);

/** A task that gives the handle of a listener on `host`. With port 0 the system chooses one. */
int64_t synoema_async_tcp_listen(SynoemaValue host, int64_t port);

/** The local port of a listener or a connection. */
int64_t synoema_async_tcp_port(int64_t socket);

/** A task that gives a string of 1 to `limit` bytes, or an empty one once the peer has closed. */
int64_t synoema_async_tcp_read(int64_t connection, int64_t limit);

/** A task that sends a copy of a whole string or byte buffer, and gives its length. */
int64_t synoema_async_tcp_write(int64_t connection, SynoemaValue data);

/**
 * A task that gives the TLS handle of a listener's next connection, after the handshake. If that
 * fails, so does the task, and the listener stays open.
 */
int64_t synoema_tls_accept(int64_t listener);

/** As `synoema_async_tcp_close`, for a TLS handle. It sends a notice of closure first. */
int64_t synoema_tls_close(int64_t socket);

/**
 * As `synoema_async_tcp_connect`, but the task gives a TLS handle, after the handshake.
 *
 * The server's certificate must be for `host`, and lead to one of `roots`, which is PEM text. An
 * empty string stands for the authorities that the system trusts.
 */
int64_t synoema_tls_connect(SynoemaValue host, int64_t port, SynoemaValue roots);

/**
 * As `synoema_async_tcp_listen`, but the task gives a TLS handle. `chain` has the server's
 * certificate first, and `key` its private key; both are PEM text.
 */
int64_t synoema_tls_listen(SynoemaValue host, int64_t port, SynoemaValue chain, SynoemaValue key);

/** As `synoema_async_tcp_port`, for a TLS handle. */
int64_t synoema_tls_port(int64_t socket);

/**
 * As `synoema_async_tcp_read`, for a TLS handle. The task fails if the connection ends without the
 * peer's notice of closure.
 */
int64_t synoema_tls_read(int64_t connection, int64_t limit);

/** As `synoema_async_tcp_write`, for a TLS handle. */
int64_t synoema_tls_write(int64_t connection, SynoemaValue data);

#ifdef __swift__ /* Swift imports no macro that calls another. */
#undef SYNOEMA_NET_ABI_VERSION
#define SYNOEMA_NET_ABI_VERSION 1u
#undef SYNOEMA_NET_ABI_HASH
#define SYNOEMA_NET_ABI_HASH 0x98dba36c3a5478b4ull
#endif

#ifdef __cplusplus
}
#endif

#elif SYNOEMA_NET_ABI_H != 0x98dba36c3a5478b4u
#error "a different header with the guard SYNOEMA_NET_ABI_H is already included"
#endif /* SYNOEMA_NET_ABI_H */
