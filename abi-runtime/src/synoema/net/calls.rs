//! The entry points.

use super::endpoint::{Endpoint, Operation, Table, Ticket};
use super::socket::Socket;
use super::tls;
use crate::synoema::node::Kind;
use crate::synoema::stop::entry;
use crate::synoema::{SOCKETS, TLS_CONNECTIONS, Value, heap, synoema_task_new};
use abi_core::export;
use mio::net::TcpListener;
use rustls::ServerConfig;
use std::error::Error;
use std::io;
use std::net::{SocketAddr, ToSocketAddrs};
use std::sync::Arc;

/// Why an argument is no good.
pub(super) type Refusal = Box<dyn Error>;

/// A task that gives the handle of a connection to `host`, a name or an address. A name is looked
/// up before the call returns, and its addresses are tried in turn.
#[export]
pub extern "C" fn synoema_async_tcp_connect(host: Value, port: i64) -> i64 {
    open("synoema_async_tcp_connect", &SOCKETS, host, port, |_| {
        Ok(|addresses| Ok(Socket::connecting(addresses, None)))
    })
}

/// A task that gives the handle of a listener on `host`. With port 0 the system chooses one.
#[export]
pub extern "C" fn synoema_async_tcp_listen(host: Value, port: i64) -> i64 {
    open("synoema_async_tcp_listen", &SOCKETS, host, port, |_| {
        Ok(|addresses| listen(addresses, None))
    })
}

/// A task that gives the handle of a listener's next connection.
#[export]
pub extern "C" fn synoema_async_tcp_accept(listener: i64) -> i64 {
    start("synoema_async_tcp_accept", &SOCKETS, listener, || Ok(Operation::Accept(&SOCKETS)))
}

/// A task that gives a string of 1 to `limit` bytes, or an empty one once the peer has closed.
#[export]
pub extern "C" fn synoema_async_tcp_read(connection: i64, limit: i64) -> i64 {
    start("synoema_async_tcp_read", &SOCKETS, connection, || read(limit))
}

/// A task that sends a copy of a whole string or byte buffer, and gives its length.
#[export]
pub extern "C" fn synoema_async_tcp_write(connection: i64, data: Value) -> i64 {
    start("synoema_async_tcp_write", &SOCKETS, connection, || write(data))
}

/// Makes a handle stale. The task closes the socket after its pending writes, and gives 0. Reads
/// and accepts that are still pending then fail.
#[export]
pub extern "C" fn synoema_async_tcp_close(socket: i64) -> i64 {
    start("synoema_async_tcp_close", &SOCKETS, socket, || Ok(Operation::Close))
}

/// The local port of a listener or a connection.
#[export]
pub extern "C" fn synoema_async_tcp_port(socket: i64) -> i64 {
    local_port("synoema_async_tcp_port", &SOCKETS, socket)
}

/// As `synoema_async_tcp_connect`, but the task gives a TLS handle, after the handshake.
///
/// The server's certificate must be for `host`, and lead to one of `roots`, which is PEM text. An
/// empty string stands for the authorities that the system trusts.
#[export]
pub extern "C" fn synoema_tls_connect(host: Value, port: i64, roots: Value) -> i64 {
    open("synoema_tls_connect", &TLS_CONNECTIONS, host, port, |host| {
        let client = tls::client(host, &bytes(roots)?)?;
        Ok(|addresses| Ok(Socket::connecting(addresses, Some(client))))
    })
}

/// As `synoema_async_tcp_listen`, but the task gives a TLS handle. `chain` has the server's
/// certificate first, and `key` its private key; both are PEM text.
#[export]
pub extern "C" fn synoema_tls_listen(host: Value, port: i64, chain: Value, key: Value) -> i64 {
    open("synoema_tls_listen", &TLS_CONNECTIONS, host, port, |_| {
        let config = tls::server(&bytes(chain)?, &bytes(key)?)?;
        Ok(|addresses| listen(addresses, Some(config)))
    })
}

/// A task that gives the TLS handle of a listener's next connection, after the handshake. If that
/// fails, so does the task, and the listener stays open.
#[export]
pub extern "C" fn synoema_tls_accept(listener: i64) -> i64 {
    let accept = || Ok(Operation::Accept(&TLS_CONNECTIONS));
    start("synoema_tls_accept", &TLS_CONNECTIONS, listener, accept)
}

/// As `synoema_async_tcp_read`, for a TLS handle. The task fails if the connection ends without the
/// peer's notice of closure.
#[export]
pub extern "C" fn synoema_tls_read(connection: i64, limit: i64) -> i64 {
    start("synoema_tls_read", &TLS_CONNECTIONS, connection, || read(limit))
}

/// As `synoema_async_tcp_write`, for a TLS handle.
#[export]
pub extern "C" fn synoema_tls_write(connection: i64, data: Value) -> i64 {
    start("synoema_tls_write", &TLS_CONNECTIONS, connection, || write(data))
}

/// As `synoema_async_tcp_close`, for a TLS handle. It sends a notice of closure first.
#[export]
pub extern "C" fn synoema_tls_close(socket: i64) -> i64 {
    start("synoema_tls_close", &TLS_CONNECTIONS, socket, || Ok(Operation::Close))
}

/// As `synoema_async_tcp_port`, for a TLS handle.
#[export]
pub extern "C" fn synoema_tls_port(socket: i64) -> i64 {
    local_port("synoema_tls_port", &TLS_CONNECTIONS, socket)
}

/// `prepare` checks the other arguments, and says how to make a socket from the host's addresses.
fn open<Make: FnOnce(Vec<SocketAddr>) -> io::Result<Socket>>(
    name: &'static str,
    table: &'static Table,
    host: Value,
    port: i64,
    prepare: impl FnOnce(&str) -> Result<Make, Refusal>,
) -> i64 {
    entry(name, || -> Result<i64, Refusal> {
        let host = String::from_utf8(bytes(host)?).or(Err("the host is not UTF-8"))?;
        let port = u16::try_from(port).map_err(|_| format!("{port} is not a port"))?;
        let make = prepare(&host)?;
        let ticket = Ticket { name, task: synoema_task_new() };
        match (host, port).to_socket_addrs().and_then(|addresses| make(addresses.collect())) {
            Ok(socket) => Endpoint::open(socket, table, ticket),
            Err(error) => _ = ticket.finish(Err(error)),
        }
        Ok(ticket.task)
    })
}

fn listen(addresses: Vec<SocketAddr>, tls: Option<Arc<ServerConfig>>) -> io::Result<Socket> {
    let listener = std::net::TcpListener::bind(&*addresses)?;
    listener.set_nonblocking(true)?;
    Ok(Socket::Listener(TcpListener::from_std(listener), tls))
}

fn start(
    name: &'static str,
    table: &Table,
    handle: i64,
    operation: impl FnOnce() -> Result<Operation, Refusal>,
) -> i64 {
    entry(name, || -> Result<i64, Refusal> {
        let (endpoint, operation) = (endpoint(table, handle)?, operation()?);
        if let Operation::Close = operation {
            table.remove(handle)?;
        }
        let ticket = Ticket { name, task: synoema_task_new() };
        endpoint.start(ticket, operation);
        Ok(ticket.task)
    })
}

fn read(limit: i64) -> Result<Operation, Refusal> {
    if limit < 1 {
        return Err(format!("the limit is not positive: {limit}").into());
    }
    Ok(Operation::Read { limit: limit as usize })
}

fn write(data: Value) -> Result<Operation, Refusal> {
    Ok(Operation::Write { data: bytes(data)?, sent: 0 })
}

fn local_port(name: &str, table: &Table, handle: i64) -> i64 {
    entry(name, || -> Result<i64, Refusal> { Ok(endpoint(table, handle)?.port()?.into()) })
}

fn endpoint(table: &Table, handle: i64) -> Result<Arc<Endpoint>, Refusal> {
    Ok(table.get(handle)?.downcast().or(Err("the object is the host's"))?)
}

fn bytes(value: Value) -> Result<Vec<u8>, Refusal> {
    Ok(heap::with(|heap| {
        Ok(heap.expect(Kind::Bytes, value).or_else(|_| heap.expect(Kind::Str, value))?.to_bytes())
    })?)
}
