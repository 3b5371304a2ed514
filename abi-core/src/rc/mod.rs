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
//! borrows, so payloads are `'static`.
//!
//! ```
//! use abi_core::rc::Rc;
//!
//! struct Link(Option<Rc<Link>>);
//!
//! let chain = (0..1_000_000).fold(None, |rest, _| Some(Rc::new(Link(rest))));
//! drop(chain);
//! ```

mod atomic_pool;
mod count;
mod error;
#[cfg(not(target_os = "unknown"))]
mod foreign;
mod forward;
mod free_list;
mod local_pool;
mod memory;
mod page;
mod release;
mod slice;
mod string;
mod trace;
mod unpooled;
mod value;

pub use count::{AtomicCount, Count, Counter};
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
    #[cfg(not(target_os = "unknown"))]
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
pub type ArcStr = CountedStr<AtomicCount>;
