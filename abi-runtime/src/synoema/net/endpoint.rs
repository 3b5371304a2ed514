//! A socket, with the operations that wait for it.

use super::reactor::Watch;
use super::socket::{Socket, must_retry};
use crate::synoema::parcel::Parcel;
use crate::synoema::{HandleTable, Value, tasks};
use std::any::Any;
use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub(super) type Table = HandleTable<dyn Any + Send + Sync>;

/// One read gives no more than this, whatever was asked for.
const LARGEST_READ: usize = 64 << 10;

/// A task, and the entry point that made it.
#[derive(Clone, Copy)]
pub(super) struct Ticket {
    pub(super) name: &'static str,
    pub(super) task: i64,
}

impl Ticket {
    /// Returns false if nobody can have the outcome, as the task was cancelled.
    pub(super) fn finish(self, outcome: io::Result<Parcel>) -> bool {
        let outcome = outcome.map_err(|error| format!("{}: {error}", self.name).into());
        tasks::finish(self.task, outcome).is_ok()
    }
}

pub(super) enum Operation {
    /// Gives the socket a handle in the table, once it is fit for use.
    Establish(&'static Table),
    Accept(&'static Table),
    Read {
        limit: usize,
    },
    Write {
        data: Vec<u8>,
        sent: usize,
    },
    Close,
}

pub(super) struct Endpoint {
    watch: Watch,
    state: Mutex<State>,
}

struct State {
    socket: Socket,
    /// What goes out, then what comes in. Neither direction waits for the other.
    queues: [VecDeque<(Ticket, Operation)>; 2],
}

impl Endpoint {
    /// Finishes the ticket with a handle in `table`, once `socket` is fit for use.
    pub(super) fn open(socket: Socket, table: &'static Table, ticket: Ticket) {
        let state = Mutex::new(State { socket, queues: Default::default() });
        let endpoint = Arc::new_cyclic(|weak| Self { watch: Watch::new(weak.clone()), state });
        let watched = endpoint.state().socket.watch(&endpoint.watch);
        match watched {
            Ok(()) => endpoint.start(ticket, Operation::Establish(table)),
            Err(error) => _ = ticket.finish(Err(error)),
        }
    }

    pub(super) fn start(self: &Arc<Self>, ticket: Ticket, operation: Operation) {
        if matches!(operation, Operation::Establish(_) | Operation::Close) {
            // No table holds the endpoint meanwhile, so cancelling the task closes the socket.
            tasks::hold(ticket.task, self.clone());
        }
        let comes_in = matches!(operation, Operation::Accept(_) | Operation::Read { .. });
        self.state().queues[usize::from(comes_in)].push_back((ticket, operation));
        self.drive();
    }

    pub(super) fn port(&self) -> io::Result<u16> {
        self.state().socket.port()
    }

    /// Carries on each queue until it is empty or would block. Events are edges, so no less will do.
    pub(super) fn drive(self: &Arc<Self>) {
        let State { socket, queues } = &mut *self.state();
        for queue in queues {
            while let Some((ticket, operation)) = queue.front_mut() {
                if tasks::is_pending(ticket.task) {
                    match self.attempt(socket, *ticket, operation) {
                        Ok(()) => {}
                        Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                        Err(error) if error.kind() == ErrorKind::WouldBlock => break,
                        Err(error) => _ = ticket.finish(Err(error)),
                    }
                }
                queue.pop_front();
            }
        }
    }

    /// On success the ticket has been finished, or handed on.
    fn attempt(
        self: &Arc<Self>,
        socket: &mut Socket,
        ticket: Ticket,
        operation: &mut Operation,
    ) -> io::Result<()> {
        let succeed = |word: i64| ticket.finish(Ok(Parcel::immediate(Value(word))));
        match operation {
            Operation::Establish(table) => {
                if let Err(error) = socket.establish(&self.watch) {
                    if !must_retry(&error) {
                        *socket = Socket::Closed;
                    }
                    return Err(error);
                }
                let handle = table.insert(self.clone());
                if !succeed(handle) {
                    _ = table.remove(handle);
                }
            }
            Operation::Accept(table) => Self::open(socket.accept()?, table, ticket),
            Operation::Read { limit } => {
                let mut buffer = vec![0; LARGEST_READ.min(*limit)];
                let len = socket.stream()?.read(&mut buffer)?;
                ticket.finish(Ok(Parcel::string(&buffer[..len])));
            }
            Operation::Write { data, sent } => {
                socket.stream()?.write(data, sent)?;
                succeed(data.len() as i64);
            }
            Operation::Close => _ = socket.close().map(|()| succeed(0))?,
        }
        Ok(())
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for State {
    fn drop(&mut self) {
        for (ticket, _) in self.queues.iter().flatten() {
            ticket.finish(Err(io::Error::other("the socket was closed")));
        }
    }
}
