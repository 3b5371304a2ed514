//! Reference counts with a C layout.
//!
//! | Holds | One thread | Any thread | Points at |
//! |---|---|---|---|
//! | A value | [`Rc<T>`] | [`Arc<T>`] | `{ size_t count; T value; }` |
//! | A slice | [`RcSlice<T>`] | [`ArcSlice<T>`] | `{ size_t count; size_t len; T items[]; }` |
//! | A string | [`RcStr`] | [`ArcStr`] | the same, with UTF-8 bytes and no terminator |
//!
//! Each is one non-null word. There are no weak references, and a count that overflows aborts.
//!
//! Releasing a structure of any depth takes bounded stack: past a few dozen levels, destructors are
//! queued, and run before the outermost release returns. A queued destructor could outlive what it
//! borrows, so payloads are `'static`. Without `std` there is no queue, and a release recurses.
//!
//! ```
//! use abi_core::rc::Rc;
//!
//! struct Link(Option<Rc<Link>>);
//!
//! let chain = (0..1_000_000).fold(None, |rest, _| Some(Rc::new(Link(rest))));
//! drop(chain);
//! ```

#![cfg_attr(not(feature = "std"), allow(unused, rustdoc::broken_intra_doc_links))]

#[cfg(feature = "std")]
mod atomic_pool;
mod count;
mod error;
#[cfg(all(feature = "std", not(target_os = "unknown")))]
mod foreign;
mod forward;
mod free_list;
#[cfg(feature = "std")]
mod local_pool;
mod memory;
mod page;
#[cfg(feature = "std")]
mod release;
#[cfg(not(feature = "std"))]
mod release {
    use core::ptr::NonNull;

    /// Calls `destructor(object)`. With `std`, this bounds the stack by queueing calls, which takes a
    /// thread-local.
    ///
    /// # Safety
    ///
    /// The call is sound at any time until the outermost `destroy` on this thread returns.
    #[inline(always)]
    pub unsafe fn destroy(object: NonNull<u8>, destructor: unsafe fn(NonNull<u8>)) {
        // SAFETY: this `destroy` has not returned.
        unsafe { destructor(object) }
    }
}
mod slice;
#[cfg(not(feature = "std"))]
mod spin_pool;
mod string;
#[cfg(feature = "std")]
mod thread_pools;
mod trace;
mod unpooled;
mod value;

#[cfg(not(feature = "std"))]
use spin_pool as pools;
#[cfg(feature = "std")]
use thread_pools as pools;

#[cfg(target_has_atomic = "ptr")]
pub use count::AtomicCount;
pub use count::{Count, Counter};
pub use error::AllocError;
pub use memory::trim;
pub use slice::CountedSlice;
pub use string::CountedStr;
pub use value::Counted;

/// What a language runtime needs to count objects of its own layout.
///
/// Put a [`Count`] or an [`AtomicCount`] in the object, and when its
/// [`release`](Counter::release) reports the last reference, call [`destroy`](raw::destroy).
/// [`Header`](raw::Header) does just that for untyped blocks.
pub mod raw {
    #[cfg(all(feature = "std", not(target_os = "unknown")))]
    pub use super::foreign::{DropFn, Header};
    pub use super::release::destroy;
}

/// A shared value on one thread.
///
/// As with `std::rc::Rc`, its functions are written `Rc::count(&value)`, so that they hide no method
/// of `T`.
///
/// ```
/// use abi_core::rc::Rc;
///
/// let mut mine = Rc::new(vec![1]);
/// let yours = mine.clone();
/// Rc::make_mut(&mut mine).push(2);
/// assert_eq!((mine.len(), yours.len()), (2, 1));
/// ```
pub type Rc<T> = Counted<T, Count>;
/// A shared value on any thread.
#[cfg(target_has_atomic = "ptr")]
pub type Arc<T> = Counted<T, AtomicCount>;
/// A shared slice on one thread.
///
/// Every constructor without `try_` panics if there is no memory.
///
/// ```
/// use abi_core::rc::RcSlice;
///
/// let mut squares = RcSlice::from_fn(4, |n| n * n);
/// RcSlice::make_mut(&mut squares).reverse();
/// assert_eq!(*squares, [9, 4, 1, 0]);
/// ```
pub type RcSlice<T> = CountedSlice<T, Count>;
/// A shared slice on any thread.
#[cfg(target_has_atomic = "ptr")]
pub type ArcSlice<T> = CountedSlice<T, AtomicCount>;
/// A shared string on one thread.
pub type RcStr = CountedStr<Count>;
/// A shared string on any thread.
///
/// ```
/// use abi_core::rc::ArcStr;
///
/// let name = ArcStr::from("shared");
/// let length = std::thread::spawn(move || name.len());
/// assert_eq!(length.join().unwrap(), 6);
/// ```
#[cfg(target_has_atomic = "ptr")]
pub type ArcStr = CountedStr<AtomicCount>;
