//! Tasks: a handle that one thread completes and another may await.

use super::data::Variant;
use super::errors::{force, to_result};
use super::heap::{self, enter};
use super::parcel::Parcel;
use super::stop::entry;
use super::{HandleTable, Value};
use abi_core::exception::{Exception, soft};
use abi_core::export;
use std::error::Error;
use std::mem;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// The index of `Just` in `Maybe`.
#[export]
pub const SYNOEMA_JUST: i64 = 0;
/// The index of `None` in `Maybe`.
#[export]
pub const SYNOEMA_NONE: i64 = 1;

static TASKS: HandleTable<Task> = HandleTable::new("task");

#[derive(Default)]
enum State {
    #[default]
    Pending,
    Done(Parcel),
    Panicked(Exception),
    /// Awaited or cancelled.
    Closed,
}

#[derive(Default)]
struct Task {
    state: Mutex<State>,
    changed: Condvar,
    #[cfg(feature = "net")]
    held: std::sync::OnceLock<Arc<dyn Send + Sync>>,
}

impl Task {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The handle of a new task, which is pending.
#[export]
pub extern "C" fn synoema_task_new() -> i64 {
    TASKS.insert(Arc::default())
}

/// Finishes a task with a deep copy of `value`; or, if a soft error is pending, moves that into
/// the task and marks it as panicked. Returns 0.
#[export]
pub extern "C" fn synoema_task_complete(task: i64, value: Value) -> i64 {
    complete("synoema_task_complete", task, soft::take().map_or(Ok(value), Err));
    0
}

/// Calls a closure with unit, in a scope of its own, and finishes the task with the outcome.
/// Returns 0.
///
/// # Safety
///
/// As for `synoema_apply`.
#[export]
pub unsafe extern "C" fn synoema_task_run(task: i64, thunk: Value) -> i64 {
    const NAME: &str = "synoema_task_run";
    // SAFETY: the closure's code takes unit, as this function requires.
    complete(NAME, task, unsafe { force(NAME, thunk) });
    0
}

/// Makes a task's handle stale, and wakes those who await it. Returns 0.
#[export]
pub extern "C" fn synoema_task_cancel(task: i64) -> i64 {
    entry("synoema_task_cancel", || {
        TASKS.remove(task).map(|task| {
            *task.state() = State::Closed;
            task.changed.notify_all();
            0
        })
    })
}

/// Blocks until a task finishes, and makes its handle stale. Returns `Ok` of its value, or `Err` if
/// it panicked, was cancelled, or the handle was stale already.
#[export]
pub extern "C" fn synoema_try_await(task: i64) -> Value {
    let outcome = loop {
        match wait(task, Duration::from_secs(3600)) {
            Ok(State::Pending) => {}
            Ok(State::Done(parcel)) => break Ok(parcel),
            Ok(State::Panicked(error)) | Err(error) => break Err(error),
            Ok(State::Closed) => break Err("the task was cancelled, or awaited elsewhere".into()),
        }
    };
    enter("synoema_try_await", move |heap| {
        let outcome = match outcome {
            Ok(parcel) => Ok(parcel.unpack(heap)?),
            Err(error) => Err(error),
        };
        to_result(heap, outcome)
    })
}

/// As `synoema_try_await`, but returns `Just` of the value, or `None` if the task panicked, was
/// cancelled or is still pending after `milliseconds`. A task that is pending keeps its handle.
#[export]
pub extern "C" fn synoema_await_with_timeout(milliseconds: i64, task: i64) -> Value {
    let timeout = Duration::from_millis(milliseconds.try_into().unwrap_or(0));
    entry("synoema_await_with_timeout", || -> Result<Value, Box<dyn Error>> {
        let state = wait(task, timeout)?;
        Ok(heap::with(|heap| match state {
            State::Done(parcel) => {
                let value = parcel.unpack(heap)?;
                Variant(SYNOEMA_JUST, "Just").of(heap, &[value])
            }
            _ => Variant(SYNOEMA_NONE, "None").of(heap, &[]),
        })?)
    })
}

fn complete(name: &str, task: i64, outcome: Result<Value, Exception>) {
    let pack = |value| {
        heap::with(|heap| Parcel::pack(heap, value))
            .map_err(|fault| format!("{name}: {fault}").into())
    };
    entry(name, || finish(task, outcome.and_then(pack)));
}

/// Keeps `object` alive until the task has been awaited or cancelled. A task holds one at most.
#[cfg(feature = "net")]
pub(super) fn hold(handle: i64, object: Arc<dyn Send + Sync>) {
    if let Ok(task) = TASKS.get(handle) {
        task.held.get_or_init(|| object);
    }
}

#[cfg(feature = "net")]
pub(super) fn is_pending(handle: i64) -> bool {
    TASKS.get(handle).is_ok_and(|task| matches!(*task.state(), State::Pending))
}

/// Gives a pending task its outcome, or says why it cannot.
pub(super) fn finish(handle: i64, outcome: Result<Parcel, Exception>) -> Result<(), String> {
    let refusal = match TASKS.get(handle) {
        Ok(task) => {
            let mut state = task.state();
            if matches!(*state, State::Pending) {
                *state = outcome.map_or_else(State::Panicked, State::Done);
                task.changed.notify_all();
                return Ok(());
            }
            format!("task {handle} has finished already")
        }
        Err(stale) => stale.to_string(),
    };
    // The task's own error has nowhere else to go.
    let lost = outcome.err().map(|error| format!(", and so could not take the error: {error}"));
    Err(refusal + &lost.unwrap_or_default())
}

/// The task's state once it has changed, or the time is up. Unless it is pending, it is now closed.
fn wait(handle: i64, timeout: Duration) -> Result<State, Exception> {
    let task = TASKS.get(handle).map_err(|stale| stale.to_string())?;
    let is_pending = |state: &mut State| matches!(state, State::Pending);
    let woken = task.changed.wait_timeout_while(task.state(), timeout, is_pending);
    let mut state = woken.unwrap_or_else(PoisonError::into_inner).0;
    if is_pending(&mut state) {
        return Ok(State::Pending);
    }
    // Another thread may have closed it first, and the state then says so.
    let _ = TASKS.remove(handle);
    Ok(mem::replace(&mut state, State::Closed))
}
