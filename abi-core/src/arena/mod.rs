//! Bump allocation, with marks to rewind to and growth in place.
//!
//! ```
//! use abi_core::arena::Arena;
//!
//! let arena = Arena::new();
//! let name = arena.alloc_str("total");
//! let total = arena.scope(|scratch| {
//!     let squares = scratch.alloc_slice_with(100, |index| index * index);
//!     squares.iter().sum::<usize>()
//! });
//! assert_eq!(format!("{name}: {total}"), "total: 328350");
//! assert_eq!(arena.used(), name.len());
//! ```
//!
//! # For language runtimes
//!
//! The raw layer is [`Arena::try_alloc_layout`], [`Arena::try_grow`], [`Arena::rewind_shared`] and
//! the conversions of a [`Mark`]. The constructors are `const`, so a process-wide arena is a
//! `static` that holds a `Mutex<Arena>`.

#[cfg(feature = "allocator-api2")]
mod allocator;
mod error;
mod mark;
mod pages;
mod raw;
mod values;

pub use error::{AllocError, StaleMark};
pub use mark::Mark;

use core::cell::{Cell, RefCell};
use core::fmt;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;
use pages::{NO_PAGE, Pages};

/// Memory that is handed out by moving a pointer, and taken back all at once.
///
/// The arena never runs destructors. A value that needs one belongs in an
/// `allocator_api2::boxed::Box<T, &Arena>`.
pub struct Arena {
    /// The end of the current page, aligned to `PAGE_ALIGN`.
    end: Cell<NonNull<u8>>,
    /// Free bytes before `end`. Counting down from an aligned end makes an allocation one mask and
    /// one checked subtraction, while addresses still ascend, which growth in place needs.
    free: Cell<usize>,
    /// What `free` was at the newest mark in this page. Giving a block back never passes it.
    free_at_mark: Cell<usize>,
    pages: RefCell<Pages>,
}

// SAFETY: the arena owns its pages and never reads or drops the values in them. References to those
// values borrow the arena, so none is left when it moves.
unsafe impl Send for Arena {}

// A panic leaves at most some allocated bytes that nothing refers to.
impl UnwindSafe for Arena {}
impl RefUnwindSafe for Arena {}

impl Arena {
    /// An empty arena. Its pages start at 4 KiB and double up to 1 MiB.
    pub const fn new() -> Self {
        Self::from_pages(Pages::new(4 << 10, 1 << 20))
    }

    /// An empty arena whose pages all have this size, rounded up to a multiple of 16.
    ///
    /// A request that is larger gets a page to fit. Nothing is allocated until the first request,
    /// or [`try_reserve`](Self::try_reserve).
    pub const fn with_page_size(bytes: usize) -> Self {
        Self::from_pages(Pages::new(bytes, bytes))
    }

    const fn from_pages(pages: Pages) -> Self {
        Self {
            end: Cell::new(NO_PAGE),
            free: Cell::new(0),
            free_at_mark: Cell::new(0),
            pages: RefCell::new(pages),
        }
    }

    /// The most that [`capacity`](Self::capacity) may grow to.
    pub fn limit(&self) -> Option<usize> {
        self.pages.borrow().limit
    }

    /// Sets the most that [`capacity`](Self::capacity) may grow to. Pages already held stay usable.
    ///
    /// ```
    /// use abi_core::arena::{AllocError, Arena};
    ///
    /// let mut arena = Arena::new();
    /// arena.set_limit(Some(64));
    /// assert!(arena.try_alloc([0_u8; 64]).is_ok());
    /// assert_eq!(arena.try_alloc(0_u8), Err(AllocError::LimitReached));
    /// ```
    pub fn set_limit(&mut self, bytes: Option<usize>) {
        self.pages.get_mut().limit = bytes;
    }

    /// The bytes handed out and not yet taken back, with the padding between them.
    pub fn used(&self) -> usize {
        let pages = self.pages.borrow();
        pages.used_before_current() + pages.current().map_or(0, |page| page.size - self.free.get())
    }

    /// The bytes in all pages, those kept for reuse included.
    pub fn capacity(&self) -> usize {
        self.pages.borrow().capacity()
    }

    /// Returns the pages that are kept for reuse to the system.
    pub fn shrink_to_fit(&self) {
        self.pages.borrow_mut().release_spares();
    }
}

impl Default for Arena {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Arena {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Arena")
            .field("used", &self.used())
            .field("capacity", &self.capacity())
            .field("limit", &self.limit())
            .finish()
    }
}
