//! Counted blocks whose size and destructor are known only at run time.

use super::release::destroy;
use super::{AllocError, AtomicCount, Counter};
use crate::AbiLayout;
use crate::system::abort;
use core::ffi::c_void;
use core::ptr::NonNull;

/// Releases what a payload owns. It does not free the payload.
pub type DropFn = unsafe extern "C" fn(payload: *mut c_void);

/// The count while the drop function runs: so far from zero and from overflow that the function
/// may retain and release its own payload.
const DYING: usize = isize::MAX as usize / 2;

/// The two words just before an untyped payload: an atomic count, then a drop function.
///
/// ```
/// use abi_core::rc::Counter;
/// use abi_core::rc::raw::Header;
///
/// let payload = Header::try_alloc(24, None)?;
/// // SAFETY: each release gives up a reference that is held.
/// unsafe {
///     Header::of(payload).retain();
///     Header::release(payload);
///     assert!(Header::of(payload).count().is_unique());
///     Header::release(payload);
/// }
/// # Ok::<(), abi_core::rc::AllocError>(())
/// ```
#[derive(AbiLayout, Debug)]
#[abi(rename = "CountedHeader")]
#[repr(C)]
pub struct Header {
    count: AtomicCount,
    drop: Option<DropFn>,
}

impl Header {
    /// Allocates a block with a count of 1 by `malloc`, and returns its payload: `size`
    /// uninitialised bytes, aligned to two words.
    pub fn try_alloc(size: usize, drop: Option<DropFn>) -> Result<NonNull<c_void>, AllocError> {
        let total = size.saturating_add(size_of::<Self>());
        isize::try_from(total).map_err(|_| AllocError::TooLarge)?;
        // SAFETY: `malloc` takes any size.
        let header = NonNull::new(unsafe { libc::malloc(total) }.cast::<Self>());
        let header = header.ok_or(AllocError::OutOfMemory)?;
        // SAFETY: the block starts with room for a header, and `malloc` aligned it.
        unsafe {
            header.write(Self { count: AtomicCount::new(1), drop });
            Ok(header.add(1).cast())
        }
    }

    /// The header of `payload`.
    ///
    /// # Safety
    ///
    /// `payload` came from [`try_alloc`](Self::try_alloc), and a reference to it is held for `'a`.
    pub unsafe fn of<'a>(payload: NonNull<c_void>) -> &'a Self {
        // SAFETY: `try_alloc` wrote a header just before the payload, and the reference that is
        // held keeps the block allocated for `'a`.
        unsafe { payload.cast::<Self>().sub(1).as_ref() }
    }

    /// The count. Its own operations have the weaker orderings of [`AtomicCount`].
    pub fn count(&self) -> &AtomicCount {
        &self.count
    }

    /// Adds a reference, by a sequentially consistent addition.
    #[inline]
    pub fn retain(&self) {
        self.count.retain_seq_cst();
    }

    /// Gives up a reference, by a sequentially consistent subtraction. The last one runs the drop
    /// function, by [`destroy`], and frees the block. The process aborts if the function keeps a
    /// reference to its payload.
    ///
    /// # Safety
    ///
    /// `payload` came from [`try_alloc`](Self::try_alloc), the caller holds a reference to it, and
    /// its drop function meets the conditions of [`destroy`].
    pub unsafe fn release(payload: NonNull<c_void>) {
        // SAFETY: `release_count` needs a reference, which the caller holds. `destroy` needs the
        // last one to be gone, which `release_count` has just reported.
        unsafe {
            if Self::release_count(payload) {
                Self::destroy(payload);
            }
        }
    }

    /// The first half of [`release`](Self::release), for a caller that has something to do around
    /// the drop function. Tells whether the reference was the last.
    ///
    /// # Safety
    ///
    /// `payload` came from [`try_alloc`](Self::try_alloc), and the caller holds a reference to it.
    #[inline]
    #[must_use = "the last release must destroy the block"]
    pub unsafe fn release_count(payload: NonNull<c_void>) -> bool {
        // SAFETY: `of` needs a reference to be held. The caller's lasts until the subtraction,
        // which is the last use of the header.
        unsafe { Self::of(payload) }.count.release_seq_cst()
    }

    /// The second half of [`release`](Self::release).
    ///
    /// # Safety
    ///
    /// The caller has released the last reference to `payload`, whose drop function meets the
    /// conditions of [`destroy`], and does not use it again.
    pub unsafe fn destroy(payload: NonNull<c_void>) {
        // SAFETY: the call may be made late. With no reference left, nothing else frees the
        // block meanwhile, and its drop function is required to allow that.
        unsafe { destroy(payload.cast(), Self::drop_and_free) }
    }

    /// # Safety
    ///
    /// The last reference to `payload` has been released.
    unsafe fn drop_and_free(payload: NonNull<u8>) {
        // SAFETY: the block is ours alone, and came from `malloc`.
        unsafe {
            let header = payload.cast::<Self>().sub(1).as_ptr();
            if let Some(drop) = (*header).drop {
                (*header).count = AtomicCount::new(DYING);
                drop(payload.as_ptr().cast());
                if (*header).count.get() > DYING {
                    abort("a drop function kept a reference to the object that it destroys");
                }
            }
            libc::free(header.cast());
        }
    }
}
