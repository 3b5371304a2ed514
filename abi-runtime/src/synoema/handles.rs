//! Integer handles for things that live outside the arena.

use super::stop::entry;
use abi_core::export;
use std::any::Any;
use std::collections::BTreeMap;
use std::error::Error;
use std::fmt;
use std::sync::atomic::{AtomicI64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The process's sockets. What stands for one is up to the host's reactor.
pub static SOCKETS: HandleTable<dyn Any + Send + Sync> = HandleTable::new("socket");
/// The process's TLS connections. What stands for one is up to the host's reactor.
pub static TLS_CONNECTIONS: HandleTable<dyn Any + Send + Sync> = HandleTable::new("TLS connection");

/// Objects that any thread can reach by an integer.
///
/// No handle is issued twice, by any table, so one that is stale or of another kind is always an
/// error. Handles are positive, and have tag 0.
///
/// ```
/// use abi_runtime::synoema::HandleTable;
/// use std::sync::Arc;
///
/// static FILES: HandleTable<str> = HandleTable::new("file");
///
/// let handle = FILES.insert(Arc::from("notes.txt"));
/// assert_eq!(&*FILES.remove(handle)?, "notes.txt");
/// assert!(FILES.get(handle).is_err());
/// # Ok::<(), abi_runtime::synoema::StaleHandle>(())
/// ```
pub struct HandleTable<T: ?Sized> {
    noun: &'static str,
    objects: Mutex<BTreeMap<i64, Arc<T>>>,
}

/// A handle that its table does not hold.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct StaleHandle {
    noun: &'static str,
    handle: i64,
}

impl<T: ?Sized> HandleTable<T> {
    /// An empty table. Errors call its objects by `noun`.
    pub const fn new(noun: &'static str) -> Self {
        Self { noun, objects: Mutex::new(BTreeMap::new()) }
    }

    /// Adds an object, and returns its handle.
    pub fn insert(&self, object: Arc<T>) -> i64 {
        static ISSUED: AtomicI64 = AtomicI64::new(0);
        let handle = (ISSUED.fetch_add(1, Ordering::Relaxed) + 1) << super::value::TAG_BITS;
        self.objects().insert(handle, object);
        handle
    }

    /// The object. The table is not locked while it is used, so it may block.
    pub fn get(&self, handle: i64) -> Result<Arc<T>, StaleHandle> {
        self.objects().get(&handle).cloned().ok_or(StaleHandle { noun: self.noun, handle })
    }

    /// Takes the object out, which makes the handle stale.
    pub fn remove(&self, handle: i64) -> Result<Arc<T>, StaleHandle> {
        self.objects().remove(&handle).ok_or(StaleHandle { noun: self.noun, handle })
    }

    fn objects(&self) -> MutexGuard<'_, BTreeMap<i64, Arc<T>>> {
        self.objects.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T: ?Sized> fmt::Debug for HandleTable<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let len = self.objects().len();
        f.debug_struct("HandleTable").field("noun", &self.noun).field("len", &len).finish()
    }
}

impl fmt::Display for StaleHandle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} is not the handle of an open {}", self.handle, self.noun)
    }
}

impl Error for StaleHandle {}

/// Returns a socket handle for `payload`, such as a descriptor or an address.
#[export]
pub extern "C" fn synoema_socket_insert(payload: i64) -> i64 {
    SOCKETS.insert(Arc::new(payload))
}

/// The payload of a socket handle.
#[export]
pub extern "C" fn synoema_socket_get(handle: i64) -> i64 {
    payload("synoema_socket_get", &SOCKETS, handle, false)
}

/// Makes a socket handle stale, and returns its payload for the caller to close.
#[export]
pub extern "C" fn synoema_socket_remove(handle: i64) -> i64 {
    payload("synoema_socket_remove", &SOCKETS, handle, true)
}

/// Returns a TLS handle for `payload`, such as an address.
#[export]
pub extern "C" fn synoema_tls_insert(payload: i64) -> i64 {
    TLS_CONNECTIONS.insert(Arc::new(payload))
}

/// The payload of a TLS handle.
#[export]
pub extern "C" fn synoema_tls_get(handle: i64) -> i64 {
    payload("synoema_tls_get", &TLS_CONNECTIONS, handle, false)
}

/// Makes a TLS handle stale, and returns its payload for the caller to close.
#[export]
pub extern "C" fn synoema_tls_remove(handle: i64) -> i64 {
    payload("synoema_tls_remove", &TLS_CONNECTIONS, handle, true)
}

fn payload(
    name: &str,
    table: &HandleTable<dyn Any + Send + Sync>,
    handle: i64,
    remove: bool,
) -> i64 {
    entry(name, || -> Result<i64, Box<dyn Error>> {
        let payload =
            table.get(handle)?.downcast::<i64>().or(Err("the object is the Rust host's"))?;
        if remove {
            table.remove(handle)?;
        }
        Ok(*payload)
    })
}
