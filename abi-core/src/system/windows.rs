//! Windows, with Microsoft's tools or MinGW.

pub(crate) use super::hosted::*;
#[cfg(target_env = "gnu")]
pub(crate) use emulated::{Lasting, lasting_locals};

use core::ffi::c_void;
use core::iter;
use core::ptr;
use core::sync::atomic::{AtomicPtr, Ordering};
use std::sync::OnceLock;

#[link(name = "kernel32")]
unsafe extern "system" {
    safe fn TlsAlloc() -> u32;
    fn TlsGetValue(index: u32) -> *mut c_void;
    fn TlsSetValue(index: u32, value: *mut c_void) -> i32;
}

#[link(name = "ntdll")]
unsafe extern "system" {
    safe fn RtlDllShutdownInProgress() -> u8;
}

pub(crate) fn process_is_ending() -> bool {
    RtlDllShutdownInProgress() != 0
}

pub(crate) use process_is_ending as other_threads_were_killed;

/// When a key's destructor runs, once `std` has run those of thread-locals.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Late,
    /// After every late one, which may use the value.
    Last,
}

/// A pointer for each thread, and its destructor. Windows itself runs none.
struct Key {
    stage: Stage,
    destructor: unsafe extern "C" fn(*mut c_void),
    index: OnceLock<u32>,
    next: AtomicPtr<Key>,
}

/// Every key that has an index.
static KEYS: AtomicPtr<Key> = AtomicPtr::new(ptr::null_mut());

impl Key {
    const fn new(stage: Stage, destructor: unsafe extern "C" fn(*mut c_void)) -> Self {
        Self { stage, destructor, index: OnceLock::new(), next: AtomicPtr::new(ptr::null_mut()) }
    }

    #[inline]
    fn get(&self) -> *mut c_void {
        // SAFETY: the index came from `TlsAlloc`, and is never freed.
        self.index.get().map_or(ptr::null_mut(), |&index| unsafe { TlsGetValue(index) })
    }

    /// # Safety
    ///
    /// `value` is null, or the destructor may be called with it as this thread ends.
    unsafe fn set(&'static self, value: *mut c_void) {
        // SAFETY: the index came from `TlsAlloc`, and is never freed.
        if unsafe { TlsSetValue(*self.index.get_or_init(|| self.register()), value) } == 0 {
            abort("there is no memory for a thread-local");
        }
    }

    fn register(&'static self) -> u32 {
        // SAFETY: it is a static. Reading it makes the linker keep it.
        unsafe { (&raw const ON_THREAD_EVENT).read_volatile() };
        KEYS.update(Ordering::AcqRel, Ordering::Acquire, |first| {
            self.next.store(first, Ordering::Relaxed);
            ptr::from_ref(self).cast_mut()
        });
        let index = TlsAlloc();
        if index == u32::MAX { abort("the process has no thread-local index left") } else { index }
    }

    /// Runs the destructors of a stage for the values that this thread has. Says whether it had any.
    fn destroy_all(stage: Stage) -> bool {
        // SAFETY: `register` links only keys that are `'static`.
        let follow = |link: &AtomicPtr<Self>| unsafe { link.load(Ordering::Acquire).as_ref() };
        let mut found = false;
        for key in iter::successors(follow(&KEYS), |key: &&'static Self| follow(&key.next)) {
            let value = key.get();
            if key.stage == stage && !value.is_null() {
                found = true;
                // SAFETY: `set` required that the destructor takes the value, which leaves the key.
                unsafe {
                    key.set(ptr::null_mut());
                    (key.destructor)(value);
                }
            }
        }
        found
    }
}

/// The loader calls these in the order of their sections' names, and that of `std` is `.CRT$XLB`.
#[unsafe(link_section = ".CRT$XLY")]
static ON_THREAD_EVENT: unsafe extern "system" fn(*mut c_void, u32, *mut c_void) = on_thread_event;

/// # Safety
///
/// Only the loader calls it.
unsafe extern "system" fn on_thread_event(_: *mut c_void, reason: u32, _: *mut c_void) {
    const DLL_THREAD_DETACH: u32 = 3;
    /// As many as POSIX promises, for destructors that set keys again.
    const ROUNDS: usize = 4;
    if reason == DLL_THREAD_DETACH {
        for stage in [Stage::Late, Stage::Last] {
            (0..ROUNDS).all(|_| Key::destroy_all(stage));
        }
    }
}

pub(crate) struct LateDestructor(Key);

impl LateDestructor {
    pub(crate) const fn new(run: extern "C" fn(*mut c_void)) -> Self {
        Self(Key::new(Stage::Late, run))
    }

    pub(crate) fn set_armed(&'static self, is_armed: bool) {
        // SAFETY: the destructor is a safe function.
        unsafe { self.0.set(ptr::without_provenance_mut(is_armed.into())) }
    }
}

#[cfg(feature = "load")]
pub(crate) mod loader {
    pub(crate) use crate::system::hosted::loader::*;

    use std::fs::File;
    use std::io;
    use std::os::windows::fs::OpenOptionsExt;
    use std::path::Path;

    /// Nobody can write, rename or delete the file while it is open.
    pub(crate) fn open_file(path: &Path) -> io::Result<File> {
        const FILE_SHARE_READ: u32 = 1;
        if path.canonicalize()?.extension().is_none() {
            let message = "it has no extension, so Windows would add `.dll` and load another file";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
        File::options().read(true).share_mode(FILE_SHARE_READ).open(path)
    }
}

/// With MinGW, `std` keeps each thread-local in a box. It frees those without a destructor among
/// the others, and a later use finds the initial value again. These last to the end.
#[cfg(target_env = "gnu")]
mod emulated {
    use super::{Key, Stage, abort, c_void};
    use core::alloc::{GlobalAlloc, Layout};
    use core::cell::{Cell, RefCell};
    use std::alloc::System;

    macro_rules! lasting_locals {
        ($($(#[$attribute:meta])* $vis:vis static $name:ident: $type:ty = $value:expr;)*) => {$(
            $(#[$attribute])*
            $vis static $name: $crate::system::Lasting<$type> = $crate::system::Lasting::new(|| $value);
        )*};
    }
    pub(crate) use lasting_locals;

    /// The part of `LocalKey` that this crate uses.
    pub(crate) struct Lasting<T> {
        key: Key,
        initial: fn() -> T,
    }

    impl<T> Lasting<T> {
        pub(crate) const fn new(initial: fn() -> T) -> Self {
            assert!(size_of::<T>() > 0 && !core::mem::needs_drop::<T>());
            Self { key: Key::new(Stage::Last, Self::free), initial }
        }

        #[inline]
        pub(crate) fn with<R>(&'static self, action: impl FnOnce(&T) -> R) -> R {
            let value = self.key.get().cast::<T>();
            let value = if value.is_null() { self.create() } else { value };
            // SAFETY: `create` wrote it on this thread, and it is freed only when no other code of
            // the thread is running.
            action(unsafe { &*value })
        }

        /// Not from the global allocator, which may itself use counts.
        #[cold]
        fn create(&'static self) -> *mut T {
            // SAFETY: `new` has checked that the size is not zero.
            let value = unsafe { System.alloc(Layout::new::<T>()) }.cast::<T>();
            if value.is_null() {
                abort("there is no memory for a thread-local");
            }
            // SAFETY: the block is fresh and fits a `T`, and is what `free` takes.
            unsafe {
                value.write((self.initial)());
                self.key.set(value.cast());
            }
            value
        }

        unsafe extern "C" fn free(value: *mut c_void) {
            // SAFETY: the key holds only what `create` allocated, with this layout.
            unsafe { System.dealloc(value.cast(), Layout::new::<T>()) }
        }
    }

    impl<T> Lasting<Cell<T>> {
        pub(crate) fn get(&'static self) -> T
        where
            T: Copy,
        {
            self.with(Cell::get)
        }

        pub(crate) fn set(&'static self, value: T) {
            self.replace(value);
        }

        pub(crate) fn take(&'static self) -> T
        where
            T: Default,
        {
            self.with(Cell::take)
        }

        pub(crate) fn replace(&'static self, value: T) -> T {
            self.with(|cell| cell.replace(value))
        }
    }

    impl<T> Lasting<RefCell<T>> {
        pub(crate) fn with_borrow<R>(&'static self, action: impl FnOnce(&T) -> R) -> R {
            self.with(|cell| action(&cell.borrow()))
        }

        pub(crate) fn with_borrow_mut<R>(&'static self, action: impl FnOnce(&mut T) -> R) -> R {
            self.with(|cell| action(&mut cell.borrow_mut()))
        }

        pub(crate) fn set(&'static self, value: T) {
            self.replace(value);
        }

        pub(crate) fn replace(&'static self, value: T) -> T {
            self.with(|cell| cell.replace(value))
        }

        pub(crate) fn take(&'static self) -> T
        where
            T: Default,
        {
            self.with(RefCell::take)
        }
    }
}
