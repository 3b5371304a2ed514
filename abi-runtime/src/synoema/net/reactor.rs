//! The thread that waits for sockets to be ready, and carries their operations on.

use super::endpoint::Endpoint;
use crate::synoema::HandleTable;
use mio::event::Source;
use mio::{Events, Interest, Poll, Registry, Token};
use std::io::{self, ErrorKind};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::thread;

/// Every endpoint, by the token of its events.
static WATCHED: HandleTable<Weak<Endpoint>> = HandleTable::new("endpoint");

/// An endpoint's claim to events, which ends when it is dropped.
pub(super) struct Watch(i64);

impl Watch {
    pub(super) fn new(endpoint: Weak<Endpoint>) -> Self {
        Self(WATCHED.insert(Arc::new(endpoint)))
    }

    /// Drives the endpoint whenever `source` becomes ready, until that is closed.
    pub(super) fn add(&self, source: &mut impl Source) -> io::Result<()> {
        static REGISTRY: Mutex<Option<Registry>> = Mutex::new(None);
        let mut registry = REGISTRY.lock().unwrap_or_else(PoisonError::into_inner);
        let registry = match &mut *registry {
            Some(registry) => registry,
            none => none.insert(start()?),
        };
        registry.register(source, Token(self.0 as usize), Interest::READABLE | Interest::WRITABLE)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        _ = WATCHED.remove(self.0);
    }
}

fn start() -> io::Result<Registry> {
    let poll = Poll::new()?;
    let registry = poll.registry().try_clone()?;
    thread::Builder::new().name("synoema-reactor".into()).spawn(|| serve(poll))?;
    Ok(registry)
}

fn serve(mut poll: Poll) -> ! {
    let mut events = Events::with_capacity(256);
    loop {
        if let Err(error) = poll.poll(&mut events, None) {
            // Any other error means that someone has closed the poller's descriptor.
            assert_eq!(error.kind(), ErrorKind::Interrupted, "the reactor cannot wait: {error}");
        }
        let ready = events.iter().filter_map(|event| WATCHED.get(event.token().0 as i64).ok());
        ready.filter_map(|endpoint| endpoint.upgrade()).for_each(|endpoint| endpoint.drive());
    }
}
