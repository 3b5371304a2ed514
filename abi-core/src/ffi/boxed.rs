//! An owned value, which either side of a boundary may free.

use super::InputError;
use super::input::check_elements;
use crate::AbiLayout;
use crate::forward::forward_to_target;
use alloc::boxed::Box;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ops::{Deref, DerefMut};

/// An owned value. `ptr` is null once C has freed it, and Rust then panics if it is used.
#[derive(AbiLayout)]
#[repr(C)]
pub struct AbiBox<T> {
    // Invariant in `T`, as it must be: `release` drops the value as the type it was made with.
    ptr: *mut T,
    /// Frees the block, after destroying the value unless it was moved out. Null if there is nothing to free.
    release: Option<unsafe extern "C" fn(ptr: *mut T, drop_value: bool)>,
}

// SAFETY: it owns its value as a `Box` does, and `release` may be called on any thread.
unsafe impl<T: Send> Send for AbiBox<T> {}
// SAFETY: a shared reference gives only `&T`.
unsafe impl<T: Sync> Sync for AbiBox<T> {}

/// # Safety
///
/// `ptr` came from a `Box` of this binary, and is not used again. With `drop_value`, it has a value.
unsafe extern "C" fn release<T>(ptr: *mut T, drop_value: bool) {
    // SAFETY: `from_raw` needs the pointer of a `Box`, and `MaybeUninit<T>` has the layout of `T`.
    // The value is dropped only where this function requires one.
    unsafe {
        let mut block = Box::from_raw(ptr.cast::<MaybeUninit<T>>());
        if drop_value {
            block.assume_init_drop();
        }
    }
}

impl<T> AbiBox<T> {
    /// Moves `value` to this binary's heap.
    pub fn new(value: T) -> Self {
        Self::from(Box::new(value))
    }

    /// The value, unless foreign code gave a pointer that cannot lead to one.
    pub fn try_as_ref(this: &Self) -> Result<&T, InputError> {
        check_elements(this.ptr, 1).map(|()| &**this)
    }

    /// Moves the value out, and frees its block.
    pub fn into_inner(this: Self) -> T {
        let (value, this) = (this.value(), ManuallyDrop::new(this));
        // SAFETY: `this` owns the value and is never dropped, so the value moves once. `release`
        // gets the pointer that it came with, and is told that the value has gone.
        unsafe {
            let moved = value.read();
            if let Some(release) = this.release {
                release(value, false);
            }
            moved
        }
    }

    #[track_caller]
    fn value(&self) -> *mut T {
        assert!(!self.ptr.is_null(), "an `AbiBox` is null: it was freed, or never set");
        self.ptr
    }
}

impl<T> Drop for AbiBox<T> {
    fn drop(&mut self) {
        if let Some(release) = self.release.filter(|_| !self.ptr.is_null()) {
            // SAFETY: `release` takes the pointer that it came with, once, and this is its last use.
            unsafe { release(self.ptr, true) }
        }
    }
}

impl<T> Deref for AbiBox<T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: a pointer that is not null leads to the value that `self` owns, and lends here.
        unsafe { &*self.value() }
    }
}

impl<T> DerefMut for AbiBox<T> {
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: as in `deref`; only `self` can reach the value, and it is borrowed exclusively.
        unsafe { &mut *self.value() }
    }
}

impl<T> AsMut<T> for AbiBox<T> {
    fn as_mut(&mut self) -> &mut T {
        self
    }
}

impl<T> From<Box<T>> for AbiBox<T> {
    fn from(value: Box<T>) -> Self {
        Self { ptr: Box::into_raw(value), release: Some(release::<T>) }
    }
}

impl<T> From<T> for AbiBox<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Clone> Clone for AbiBox<T> {
    fn clone(&self) -> Self {
        Self::new(T::clone(self))
    }
}

impl<T: Default> Default for AbiBox<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

forward_to_target!([] AbiBox<T> => T, T);
