//! TCP and TLS for Synoema, behind the feature `synoema-net`.
//!
//! Each operation returns a task at once, and `synoema_try_await` gives `Ok` of its result or `Err`
//! of a message. A bad argument or a stale handle is a soft error instead. Sockets lie in
//! [`SOCKETS`](super::SOCKETS) and [`TLS_CONNECTIONS`](super::TLS_CONNECTIONS), and any thread may
//! use them.
//!
//! A JIT binds these functions by looping over [`ABI`]`.symbols()`.

mod calls;
mod endpoint;
mod reactor;
mod socket;
mod tls;

pub use calls::*;

abi_core::abi! {
    /// TCP and TLS for the Synoema JIT. Each function but those that give a port returns a task.
    pub ABI {
        name: "synoema_net",
        version: 1,
        functions: [
            synoema_async_tcp_connect, synoema_async_tcp_listen, synoema_async_tcp_accept,
            synoema_async_tcp_read, synoema_async_tcp_write, synoema_async_tcp_close,
            synoema_async_tcp_port,
            synoema_tls_connect, synoema_tls_listen, synoema_tls_accept,
            synoema_tls_read, synoema_tls_write, synoema_tls_close, synoema_tls_port,
        ],
    }
}
