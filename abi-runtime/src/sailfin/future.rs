//! Futures: each `async` call is a thread, and `await` joins it.
//!
//! The threads are the C library's, so that they get its stack size, as the main thread does.

use super::arena::or_null;
use abi_core::export;
use abi_core::ffi::CChar;
use std::ffi::c_void;
use std::mem::{self, MaybeUninit};
use std::ptr::{self, NonNull};

link_constructors!();

/// What a future's thread calls. The `repr` keeps its layout the same for every `T`.
#[derive(Clone, Copy)]
#[repr(C)]
enum Task<T> {
    Plain(unsafe extern "C" fn() -> T),
    WithContext(unsafe extern "C" fn(*mut c_void) -> T, *mut c_void),
}

/// A block from `malloc`. The new thread reads `task` and writes `result`, and never uses `thread`.
struct Future<T> {
    thread: MaybeUninit<libc::pthread_t>,
    task: Task<T>,
    result: MaybeUninit<T>,
}

impl<T> Future<T> {
    /// # Safety
    ///
    /// Another thread may call `task`.
    unsafe fn spawn(task: Task<T>) -> Option<NonNull<Self>> {
        // SAFETY: `malloc` has no preconditions.
        let block = NonNull::new(unsafe { libc::malloc(size_of::<Self>()) }.cast::<Self>())?;
        let future = block.as_ptr();
        // SAFETY: the block is fresh, and fits a `Future` of words. `run` gets it initialised, and it
        // is freed here only if no thread has started.
        unsafe {
            future.write(Self {
                thread: MaybeUninit::uninit(),
                task,
                result: MaybeUninit::uninit(),
            });
            let thread = (&raw mut (*future).thread).cast();
            if libc::pthread_create(thread, ptr::null(), Self::run, future.cast()) != 0 {
                libc::free(future.cast());
                return None;
            }
        }
        Some(block)
    }

    extern "C" fn run(future: *mut c_void) -> *mut c_void {
        let future = future.cast::<Self>();
        // SAFETY: only `spawn` passes this function on, with a `Future` whose task this thread may
        // call. Nothing reads its result or frees it before the join.
        unsafe {
            (*future).result = MaybeUninit::new(match (*future).task {
                Task::Plain(function) => function(),
                Task::WithContext(function, context) => function(context),
            });
        }
        future.cast()
    }

    /// The result, or `None` for a null future or a thread that left by `pthread_exit`.
    ///
    /// # Safety
    ///
    /// `future` is null or came from `spawn` for the same `T`, and is joined only once.
    unsafe fn join(future: *mut Self) -> Option<T> {
        let future = NonNull::new(future)?.as_ptr();
        let mut returned = ptr::null_mut();
        // SAFETY: `spawn` stored a thread that nothing has joined. Once that has ended the block is
        // ours alone, and `run` returns its address only after writing the result.
        unsafe {
            if libc::pthread_join((*future).thread.assume_init(), &mut returned) != 0 {
                super::process::abort(format_args!("a future cannot wait for itself"));
            }
            let result = (returned == future.cast()).then(|| (*future).result.assume_init_read());
            libc::free(future.cast());
            result
        }
    }
}

/// A type that an `async fn` returns.
trait Returned: Default {
    /// As it arrives in its register, where any bits are valid.
    type Bits;

    fn from_bits(bits: Self::Bits) -> Self;
}

macro_rules! returned_whole {
    ($($Type:ty),*) => {$(
        impl Returned for $Type {
            type Bits = Self;

            fn from_bits(bits: Self) -> Self {
                bits
            }
        }
    )*};
}

returned_whole!(i64, f64, *mut CChar, *mut c_void, ());

/// A module returns an `i1` with no `zeroext`, so only the lowest bit has a meaning.
impl Returned for bool {
    type Bits = u8;

    fn from_bits(bits: u8) -> Self {
        bits & 1 != 0
    }
}

/// # Safety
///
/// Another thread may call `task`.
unsafe fn spawn<T: Returned>(task: Option<Task<T>>) -> *mut c_void {
    // SAFETY: the task's function returns `T` in the register that `T::Bits` is read from, so either
    // signature can call it, and this function requires that another thread may.
    or_null(task.and_then(|task| unsafe {
        Future::spawn(mem::transmute_copy::<Task<T>, Task<T::Bits>>(&task))
    }))
}

macro_rules! futures {
    ($($spawn:ident, $spawn_ctx:ident, $await:ident $(-> $Result:ty)?;)*) => {$(
        /// Runs `function` on a new thread, and returns its future. Null if `function` is null, or
        /// no thread can be started.
        ///
        /// # Safety
        ///
        /// Another thread may call `function`.
        #[export]
        pub unsafe extern "C" fn $spawn(
            function: Option<unsafe extern "C" fn() $(-> $Result)?>,
        ) -> *mut c_void {
            // SAFETY: another thread may call `function`, as this function requires.
            unsafe { spawn(function.map(Task::Plain)) }
        }

        /// Runs `function(context)` on a new thread, and returns its future. Null if `function` is
        /// null, or no thread can be started. The runtime never frees `context`.
        ///
        /// # Safety
        ///
        /// Another thread may call `function` with `context`.
        #[export]
        pub unsafe extern "C" fn $spawn_ctx(
            function: Option<unsafe extern "C" fn(*mut c_void) $(-> $Result)?>,
            context: *mut c_void,
        ) -> *mut c_void {
            // SAFETY: another thread may call `function` with `context`, as this function requires.
            unsafe { spawn(function.map(|function| Task::WithContext(function, context))) }
        }

        /// Waits for the future's thread, frees the future, and returns its result, if the type has
        /// one. Null gives zero.
        ///
        /// # Safety
        ///
        /// `future` is null, or was spawned with this type of result and is awaited only once.
        #[export]
        pub unsafe extern "C" fn $await(future: *mut c_void) $(-> $Result)? {
            // SAFETY: `future` is null or from `spawn` for this type, and this is its only join, as
            // this function requires.
            unsafe { Future::join(future.cast()) }.map(Returned::from_bits).unwrap_or_default()
        }
    )*};
}

futures! {
    sailfin_runtime_spawn_int, sailfin_runtime_spawn_int_ctx, sailfin_runtime_await_int -> i64;
    sailfin_runtime_spawn_number, sailfin_runtime_spawn_number_ctx, sailfin_runtime_await_number -> f64;
    sailfin_runtime_spawn_bool, sailfin_runtime_spawn_bool_ctx, sailfin_runtime_await_bool -> bool;
    sailfin_runtime_spawn_string, sailfin_runtime_spawn_string_ctx, sailfin_runtime_await_string -> *mut CChar;
    sailfin_runtime_spawn_ptr, sailfin_runtime_spawn_ptr_ctx, sailfin_runtime_await_ptr -> *mut c_void;
    sailfin_runtime_spawn_void, sailfin_runtime_spawn_void_ctx, sailfin_runtime_await_void;
}
