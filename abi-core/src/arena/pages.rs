//! The list of pages: which to use next, and when to ask the system for one.

use super::{AllocError, Mark};
use crate::sanitizer::{poison, unpoison};
use alloc::alloc::{Layout, alloc, dealloc};
use alloc::vec::Vec;
use core::mem;
use core::num::NonZero;
use core::ptr::NonNull;

/// Both ends of every page have this alignment.
pub(super) const PAGE_ALIGN: usize = 16;

/// Where an arena with no page points.
pub(super) const NO_PAGE: NonNull<u8> =
    NonNull::without_provenance(NonZero::new(PAGE_ALIGN).unwrap());

pub(super) struct Page {
    pub(super) start: NonNull<u8>,
    pub(super) size: usize,
    /// The bytes used in all earlier pages. Meaningless in a spare page.
    used_before: usize,
}

impl Page {
    fn new(size: usize) -> Result<Self, AllocError> {
        let layout = Layout::from_size_align(size, PAGE_ALIGN)?;
        assert!(size > 0);
        // SAFETY: the size is not zero.
        let start = NonNull::new(unsafe { alloc(layout) }).ok_or(AllocError::OutOfMemory)?;
        poison(start.as_ptr(), size);
        Ok(Self { start, size, used_before: 0 })
    }

    pub(super) fn end(&self) -> NonNull<u8> {
        // SAFETY: this is one past the end of the page's allocation.
        unsafe { self.start.add(self.size) }
    }
}

impl Drop for Page {
    fn drop(&mut self) {
        unpoison(self.start.as_ptr(), self.size);
        // SAFETY: `new` allocated the page with this layout.
        unsafe {
            dealloc(self.start.as_ptr(), Layout::from_size_align_unchecked(self.size, PAGE_ALIGN));
        }
    }
}

/// What an arena still reports while a scope has its pages.
#[derive(Clone, Copy)]
pub(super) struct OpenScope {
    pub(super) mark: Mark,
    pub(super) used: usize,
}

pub(super) struct Pages {
    /// The pages in use, oldest first, and then the spare ones.
    list: Vec<Page>,
    in_use: usize,
    capacity: usize,
    next_size: usize,
    max_size: usize,
    pub(super) limit: Option<usize>,
    pub(super) open_scope: Option<OpenScope>,
}

impl Pages {
    pub(super) const fn new(first_size: usize, max_size: usize) -> Self {
        Self {
            list: Vec::new(),
            in_use: 0,
            capacity: 0,
            next_size: first_size,
            max_size,
            limit: None,
            open_scope: None,
        }
    }

    pub(super) fn in_use(&self) -> &[Page] {
        &self.list[..self.in_use]
    }

    pub(super) fn current(&self) -> Option<&Page> {
        self.in_use().last()
    }

    pub(super) fn capacity(&self) -> usize {
        self.capacity
    }

    pub(super) fn used_before_current(&self) -> usize {
        match self.open_scope {
            Some(scope) => scope.used,
            None => self.current().map_or(0, |page| page.used_before),
        }
    }

    /// The bytes used in page `index`, when the current page has `free` left.
    pub(super) fn used_in(&self, index: usize, free: usize) -> Option<usize> {
        let page = self.in_use().get(index)?;
        Some(match self.in_use().get(index + 1) {
            Some(next) => next.used_before - page.used_before,
            None => page.size - free,
        })
    }

    /// Moves on to a page of at least `needed` bytes, and `wanted` if it has to be a new one.
    pub(super) fn advance(
        &mut self,
        used: usize,
        needed: usize,
        wanted: usize,
    ) -> Result<&Page, AllocError> {
        if self.open_scope.is_some() {
            return Err(AllocError::ScopeOpen);
        }
        match self.list[self.in_use..].iter().position(|page| page.size >= needed) {
            Some(spare) => self.list.swap(self.in_use, self.in_use + spare),
            None => self.replace_spares(needed, wanted)?,
        }
        let page = &mut self.list[self.in_use];
        page.used_before = used;
        self.in_use += 1;
        Ok(page)
    }

    /// Makes a new page the only spare. Keeping spares that are too small would let them pile up
    /// under requests that grow from one rewind to the next.
    fn replace_spares(&mut self, needed: usize, wanted: usize) -> Result<(), AllocError> {
        let needed = Layout::from_size_align(needed.max(1), PAGE_ALIGN)?.pad_to_align().size();
        self.release_spares();
        let room = self.limit.unwrap_or(usize::MAX).saturating_sub(self.capacity);
        let room = room - room % PAGE_ALIGN;
        if needed > room {
            return Err(AllocError::LimitReached);
        }
        self.list.try_reserve(1).map_err(|_| AllocError::OutOfMemory)?;
        let size = |bytes: usize| bytes.clamp(needed, room).next_multiple_of(PAGE_ALIGN);
        let (least, most) = (size(self.next_size), size(self.next_size.max(wanted)));
        let page = match Page::new(most) {
            Err(_) if least < most => Page::new(least),
            outcome => outcome,
        }?;
        // Only the count of pages drives the doubling, so one large request does not inflate it.
        self.next_size = self.next_size.saturating_mul(2).min(self.max_size);
        self.capacity += page.size;
        self.list.push(page);
        Ok(())
    }

    /// Makes page `index`, which is in use, the current one, and those after it spares.
    pub(super) fn retreat(&mut self, index: usize) -> &Page {
        for page in &self.in_use()[index + 1..] {
            poison(page.start.as_ptr(), page.size);
        }
        self.in_use = index + 1;
        &self.list[index]
    }

    pub(super) fn release_spares(&mut self) {
        self.capacity -= self.list.drain(self.in_use..).map(|page| page.size).sum::<usize>();
    }

    /// Takes the pages, and leaves a list that refuses to grow.
    pub(super) fn lend(&mut self, scope: OpenScope) -> Self {
        let empty = Self { list: Vec::new(), in_use: 0, open_scope: Some(scope), ..*self };
        mem::replace(self, empty)
    }
}
