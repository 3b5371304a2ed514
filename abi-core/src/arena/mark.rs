//! Positions in an arena, and the ways back to them.

use super::pages::{NO_PAGE, OpenScope};
use super::{Arena, StaleMark};

/// A position in an [`Arena`]: a page, and the number of bytes used in it.
///
/// A mark is plain data. It is checked when it is used, so foreign code may hold its parts.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
pub struct Mark {
    page: usize,
    used: usize,
}

impl Mark {
    /// The start of any arena. Its page address is 0.
    pub const START: Self = Self { page: 0, used: 0 };

    /// The mark with these [`page`](Self::page) and [`used`](Self::used) parts.
    pub const fn from_parts(page: usize, used: usize) -> Self {
        Self { page, used }
    }

    /// The address at which the page starts.
    pub const fn page(self) -> usize {
        self.page
    }

    /// The bytes used in the page.
    pub const fn used(self) -> usize {
        self.used
    }
}

impl Arena {
    /// Runs `work` with scratch space, and takes back all that it allocated, also if it panics.
    ///
    /// Earlier allocations stay usable, and those of the scope cannot leave it. Until the scope
    /// ends, allocating through `self` fails with [`ScopeOpen`](super::AllocError::ScopeOpen).
    ///
    /// ```
    /// let arena = abi_core::arena::Arena::new();
    /// let stem = arena.alloc_str("scratch");
    /// let length = arena.scope(|arena| arena.append_str(stem, " space").len());
    /// assert_eq!((length, arena.used()), (13, 7));
    /// ```
    pub fn scope<R>(&self, work: impl FnOnce(&Arena) -> R) -> R {
        let scope = Scope::open(self);
        work(&scope.inner)
    }

    /// The current position.
    pub fn mark(&self) -> Mark {
        self.free_at_mark.set(self.free.get());
        let pages = self.pages.borrow();
        match pages.current() {
            Some(page) => Mark { page: page.start.addr().get(), used: page.size - self.free.get() },
            None => pages.open_scope.map_or(Mark::START, |scope| scope.mark),
        }
    }

    /// Takes back all that was allocated since `mark`, and keeps the pages for reuse.
    ///
    /// ```
    /// let mut arena = abi_core::arena::Arena::new();
    /// let outer = arena.mark();
    /// arena.alloc(1_u64);
    /// let inner = arena.mark();
    /// assert!(arena.rewind(outer).is_ok());
    /// assert!(arena.rewind(inner).is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// If `mark` lies outside the used part of this arena, which is then unchanged.
    pub fn rewind(&mut self, mark: Mark) -> Result<(), StaleMark> {
        // SAFETY: every reference into the arena borrows it, so none is left.
        unsafe { self.rewind_shared(mark) }
    }

    /// Takes back everything, and keeps the pages for reuse.
    pub fn reset(&mut self) {
        self.rewind(Mark::START).expect("no scope is open, and every arena has a start");
    }

    /// [`rewind`](Self::rewind) through a shared reference. [`Mark::START`] resets the arena.
    ///
    /// # Safety
    ///
    /// Nothing that lies after `mark` is used again.
    pub unsafe fn rewind_shared(&self, mark: Mark) -> Result<(), StaleMark> {
        let index = self.page_index(mark).ok_or(StaleMark)?;
        let mut pages = self.pages.borrow_mut();
        if pages.current().is_some() {
            let page = pages.retreat(index);
            self.set_tip(page.end(), page.size - mark.used);
        }
        Ok(())
    }

    /// The number of pages before that of `mark`, or `None` if the mark is stale.
    pub fn page_index(&self, mark: Mark) -> Option<usize> {
        let pages = self.pages.borrow();
        if mark == Mark::START {
            return pages.open_scope.is_none().then_some(0);
        }
        let index = pages.in_use().iter().rposition(|page| page.start.addr().get() == mark.page)?;
        (mark.used <= pages.used_in(index, self.free.get())?).then_some(index)
    }

    /// The mark `used` bytes into page `index`, or `None` if the arena has not come that far.
    pub fn mark_at(&self, index: usize, used: usize) -> Option<Mark> {
        let pages = self.pages.borrow();
        let Some(page) = pages.in_use().get(index) else {
            return (index == 0 && used == 0).then_some(Mark::START);
        };
        let mark = Mark { page: page.start.addr().get(), used };
        (used <= pages.used_in(index, self.free.get())?).then_some(mark)
    }
}

/// The pages move to an arena of the scope's own, so that nothing allocated through the outer one,
/// with its longer lifetime, can land after the mark.
struct Scope<'outer> {
    outer: &'outer Arena,
    inner: Arena,
    mark: Mark,
}

impl<'outer> Scope<'outer> {
    fn open(outer: &'outer Arena) -> Self {
        let scope = OpenScope { mark: outer.mark(), used: outer.used() };
        let inner = Arena::from_pages(outer.pages.borrow_mut().lend(scope));
        inner.set_tip(outer.end.get(), outer.free.get());
        outer.set_tip(NO_PAGE, 0);
        Self { outer, inner, mark: scope.mark }
    }
}

impl Drop for Scope<'_> {
    fn drop(&mut self) {
        // This fails only where there is nothing to take back: the pages were already lent when the
        // scope opened, or unsafe code has rewound further.
        let _ = self.inner.rewind(self.mark);
        self.outer.pages.swap(&self.inner.pages);
        self.outer.set_tip(self.inner.end.get(), self.inner.free.get());
    }
}
