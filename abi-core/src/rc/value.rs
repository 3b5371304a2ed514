//! A counted value.

use super::forward::forward_to_target;
use super::memory::Block;
use super::release::destroy;
use super::{AllocError, Counter};
use crate::AbiLayout;
use crate::refusal::or_panic;
use core::alloc::Layout;
use core::ffi::c_void;
use core::mem::{ManuallyDrop, needs_drop};
use core::ops::Deref;
use core::ptr::NonNull;

#[derive(AbiLayout)]
#[repr(C)]
struct CountedBox<T, C> {
    count: C,
    value: T,
}

/// A shared value, which Rust calls `Rc` or `Arc`. It points at a count, which the value follows at
/// its own alignment.
// These docs reach C headers, so the examples are on the aliases.
#[derive(AbiLayout)]
#[repr(transparent)]
pub struct Counted<T: 'static, C: Counter>(NonNull<CountedBox<T, C>>);

// SAFETY: the count is atomic and the block may be freed anywhere. Any thread may read the value
// and any may drop it, hence both bounds.
#[cfg(target_has_atomic = "ptr")]
unsafe impl<T: Send + Sync> Send for Counted<T, super::AtomicCount> {}
// SAFETY: a shared reference can do no more than a clone that was sent.
#[cfg(target_has_atomic = "ptr")]
unsafe impl<T: Send + Sync> Sync for Counted<T, super::AtomicCount> {}

impl<T, C: Counter> Counted<T, C> {
    const LAYOUT: Layout = Layout::new::<CountedBox<T, C>>();

    /// Moves `value` into a block with a count of 1.
    ///
    /// # Panics
    ///
    /// If there is no memory.
    #[inline]
    pub fn new(value: T) -> Self {
        or_panic(Self::try_new(value))
    }

    /// [`new`](Self::new), or an error.
    #[inline]
    pub fn try_new(value: T) -> Result<Self, AllocError> {
        let block = Block::new(Self::LAYOUT)?;
        // SAFETY: the block is new, and has our layout.
        Ok(unsafe { Self::fill(block, value) })
    }

    /// The number of references to the value.
    #[inline]
    pub fn count(this: &Self) -> usize {
        this.counter().get()
    }

    /// Whether this is the only reference.
    #[inline]
    pub fn is_unique(this: &Self) -> bool {
        this.counter().is_unique()
    }

    /// Whether both refer to the same block.
    #[inline]
    pub fn ptr_eq(this: &Self, other: &Self) -> bool {
        this.0 == other.0
    }

    /// The value, if this is the only reference.
    #[inline]
    pub fn get_mut(this: &mut Self) -> Option<&mut T> {
        // SAFETY: the only reference is borrowed exclusively.
        Self::is_unique(this).then(|| unsafe { &mut (*this.0.as_ptr()).value })
    }

    /// The value, first cloned into a block of its own if it is shared.
    #[inline]
    pub fn make_mut(this: &mut Self) -> &mut T
    where
        T: Clone,
    {
        if !Self::is_unique(this) {
            *this = Self::new(T::clone(this));
        }
        Self::get_mut(this).expect("the block is unique or new")
    }

    /// Takes the value out, if this is the only reference.
    pub fn try_unwrap(this: Self) -> Result<T, Self> {
        if !Self::is_unique(&this) {
            return Err(this);
        }
        // SAFETY: this is the only reference.
        Ok(unsafe { Self::take(ManuallyDrop::new(this).0) }.0)
    }

    /// Gives up this reference, and takes the value out if it was the last. Of several threads
    /// that race to do so, exactly one gets the value.
    pub fn into_inner(this: Self) -> Option<T> {
        let this = ManuallyDrop::new(this);
        // SAFETY: the last reference has been released.
        this.counter().release().then(|| unsafe { Self::take(this.0) }.0)
    }

    /// Replaces the value by `change(value)`, reusing the block if this is the only reference and
    /// `U` has the size and alignment of `T`. A shared value is cloned first.
    ///
    /// ```
    /// use abi_core::rc::Rc;
    ///
    /// let number = Rc::new(2_u64);
    /// let block = Rc::as_raw(&number);
    /// let half = Rc::map(number, |n| n as f64 / 4.0);
    /// assert_eq!((*half, Rc::as_raw(&half)), (0.5, block));
    /// ```
    #[inline]
    pub fn map<U>(this: Self, change: impl FnOnce(T) -> U) -> Counted<U, C>
    where
        T: Clone,
    {
        if !Self::is_unique(&this) {
            return Counted::new(change(T::clone(&this)));
        }
        // SAFETY: this is the only reference.
        let (value, block) = unsafe { Self::take(ManuallyDrop::new(this).0) };
        if Self::LAYOUT != Counted::<U, C>::LAYOUT {
            return Counted::new(change(value));
        }
        // SAFETY: the layouts are equal, and the count is still 1.
        unsafe { Counted::fill(block, change(value)) }
    }

    /// The address of the block, and so of the count.
    #[inline]
    pub fn as_raw(this: &Self) -> NonNull<c_void> {
        this.0.cast()
    }

    /// The address of the block, which now stands for this reference.
    #[inline]
    pub fn into_raw(this: Self) -> NonNull<c_void> {
        Self::as_raw(&ManuallyDrop::new(this))
    }

    /// Takes over a reference to a block.
    ///
    /// # Safety
    ///
    /// `block` is the address of a block of this very type, made by a copy of the library that is
    /// still loaded, and the caller owns one of its references. An `Rc` is on the thread that made
    /// it, even if it is unique.
    #[inline]
    pub unsafe fn from_raw(block: NonNull<c_void>) -> Self {
        Self(block.cast())
    }

    #[inline]
    fn counter(&self) -> &C {
        // SAFETY: our reference keeps the block alive.
        unsafe { &(*self.0.as_ptr()).count }
    }

    /// # Safety
    ///
    /// `block` has our layout and a count of 1.
    #[inline]
    unsafe fn fill(block: Block<C>, value: T) -> Self {
        let boxed = block.into_raw::<CountedBox<T, C>>();
        // SAFETY: the block has the layout of a `CountedBox<T, C>`, so the field is in bounds
        // and aligned.
        unsafe { (&raw mut (*boxed.as_ptr()).value).write(value) };
        Self(boxed)
    }

    /// # Safety
    ///
    /// The caller is the only owner of `boxed`, and does not use it again.
    #[inline]
    unsafe fn take(boxed: NonNull<CountedBox<T, C>>) -> (T, Block<C>) {
        // SAFETY: `fill` wrote the value into a block of `LAYOUT`. With no other owner and no
        // later use, it is moved out once, and the block is ours to free.
        unsafe {
            ((&raw const (*boxed.as_ptr()).value).read(), Block::from_raw(boxed, Self::LAYOUT))
        }
    }

    /// # Safety
    ///
    /// As for `take`.
    #[inline(always)]
    unsafe fn drop_and_free(boxed: NonNull<u8>) {
        // SAFETY: `fill` wrote the value into a block of `LAYOUT`. With no other owner, it is
        // dropped and the block is freed once: last, also if the destructor panics.
        unsafe {
            let _block = Block::<C>::from_raw(boxed, Self::LAYOUT);
            (&raw mut (*boxed.cast::<CountedBox<T, C>>().as_ptr()).value).drop_in_place();
        }
    }

    /// # Safety
    ///
    /// As for `take`.
    #[inline(never)]
    unsafe fn drop_last(boxed: NonNull<u8>) {
        // SAFETY: `drop_and_free` needs the only owner, which our caller is. `destroy` may run
        // it late: `T` is `'static`, so it borrows nothing that ends meanwhile.
        unsafe {
            if needs_drop::<T>() {
                destroy(boxed, Self::drop_and_free);
            } else {
                Self::drop_and_free(boxed);
            }
        }
    }
}

impl<T, C: Counter> Clone for Counted<T, C> {
    #[inline]
    fn clone(&self) -> Self {
        self.counter().retain();
        Self(self.0)
    }
}

impl<T, C: Counter> Drop for Counted<T, C> {
    #[inline]
    fn drop(&mut self) {
        if self.counter().release() {
            // SAFETY: that was the last reference.
            unsafe { Self::drop_last(self.0.cast()) }
        }
    }
}

impl<T, C: Counter> Deref for Counted<T, C> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: our reference keeps the value alive, and only a unique one can change it.
        unsafe { &(*self.0.as_ptr()).value }
    }
}

impl<T, C: Counter> From<T> for Counted<T, C> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Default, C: Counter> Default for Counted<T, C> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

forward_to_target!(Counted<T> => T);
