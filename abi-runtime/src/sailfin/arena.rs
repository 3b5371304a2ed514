//! Arenas, and the one that the whole process shares.

use super::SfnArenaMark;
use super::append::Reserves;
use super::process::with_variable;
use abi_core::arena::{Arena, Mark};
use abi_core::{AbiLayout, export};
use std::alloc::Layout;
use std::cell::UnsafeCell;
use std::ffi::c_void;
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{LazyLock, Mutex, PoisonError};

link_constructors!();

/// A chain of pages to allocate from.
#[derive(AbiLayout, Debug)]
#[abi(opaque)]
pub struct SfnArena {
    state: UnsafeCell<ArenaState>,
}

#[derive(Debug)]
pub(super) struct ArenaState {
    pub(super) arena: Arena,
    pub(super) reserves: Reserves,
}

/// Only the global arena is shared, so only it pays for a lock.
pub(super) static GLOBAL: GlobalArena =
    GlobalArena { arena: SfnArena::new(4 << 20), lock: Mutex::new(()) };

pub(super) struct GlobalArena {
    arena: SfnArena,
    lock: Mutex<()>,
}

// SAFETY: the state is `Send`, and `with` admits one thread at a time.
unsafe impl Sync for GlobalArena {}

impl GlobalArena {
    #[inline]
    pub(super) fn with<T>(&self, action: impl FnOnce(&mut ArenaState) -> T) -> T {
        let _guard =
            (!is_only_thread()).then(|| self.lock.lock().unwrap_or_else(PoisonError::into_inner));
        // SAFETY: no other thread is in here, and no action of this module comes back.
        action(unsafe { &mut *self.arena.state.get() })
    }
}

/// Whether the C library knows that the process has one thread. Only glibc 2.32 and later say.
#[inline]
fn is_only_thread() -> bool {
    static FLAG: LazyLock<Option<&AtomicU8>> = LazyLock::new(|| {
        // SAFETY: the symbol is a byte that lasts as long as the process.
        unsafe {
            libc::dlsym(libc::RTLD_DEFAULT, c"__libc_single_threaded".as_ptr())
                .cast::<AtomicU8>()
                .as_ref()
        }
    });
    FLAG.is_some_and(|flag| flag.load(Ordering::Relaxed) != 0)
}

impl SfnArena {
    const fn new(page_size: usize) -> Self {
        let state =
            ArenaState { arena: Arena::with_page_size(page_size), reserves: Reserves::NONE };
        Self { state: UnsafeCell::new(state) }
    }

    /// Lends the state of `arena`. A null one gives `None`.
    ///
    /// # Safety
    ///
    /// `arena` is null, global, or live and not in use by another thread.
    #[inline]
    pub(super) unsafe fn with<T>(
        arena: *mut Self,
        action: impl FnOnce(&mut ArenaState) -> Option<T>,
    ) -> Option<T> {
        if ptr::eq(arena, &GLOBAL.arena) {
            return GLOBAL.with(action);
        }
        // SAFETY: it is not the global arena, so this function requires it to be null, or live and
        // in no other thread's use.
        action(unsafe { arena.as_mut() }?.state.get_mut())
    }
}

impl ArenaState {
    #[inline]
    pub(super) fn alloc(&self, size: usize, align: usize) -> Option<NonNull<u8>> {
        self.arena.try_alloc_layout(layout(size, align)?).ok()
    }

    /// # Safety
    ///
    /// `block` is null or holds `old_size` bytes.
    #[inline]
    pub(super) unsafe fn realloc(
        &self,
        block: *mut u8,
        old_size: usize,
        new_size: usize,
        align: usize,
    ) -> Option<NonNull<u8>> {
        match NonNull::new(block) {
            None => self.alloc(new_size, align),
            Some(block) if new_size <= old_size => Some(block),
            // SAFETY: `block` is not null, so this function requires it to hold `old_size` bytes,
            // which is less than the new size.
            Some(block) => unsafe {
                self.arena.try_grow(block, old_size, layout(new_size, align)?).ok()
            },
        }
    }

    /// A mark in a real page, since one with a null page means "do nothing".
    fn mark(&self) -> Option<Mark> {
        self.arena.try_reserve(0).ok().map(|()| self.arena.mark())
    }

    fn rewind(&mut self, mark: Mark) -> Option<()> {
        self.reserves = Reserves::NONE;
        self.arena.rewind(mark).ok()
    }
}

#[inline]
fn layout(size: usize, align: usize) -> Option<Layout> {
    Layout::from_size_align(size, if align == 0 { 8 } else { align }).ok().filter(|_| size > 0)
}

/// A block as C receives it, where null reports a failure.
#[inline]
pub(super) fn or_null<T, U>(block: Option<NonNull<T>>) -> *mut U {
    block.map_or(ptr::null_mut(), |block| block.as_ptr().cast())
}

/// Makes an arena and its first page. A `page_size` of 0 means 1 MiB. Null if memory runs out.
#[export]
pub extern "C" fn sfn_arena_create(page_size: usize) -> *mut SfnArena {
    let mut arena = SfnArena::new(if page_size == 0 { 1 << 20 } else { page_size });
    let has_page = isize::try_from(page_size).is_ok() && arena.state.get_mut().mark().is_some();
    // SAFETY: `malloc` has no preconditions.
    let block = has_page.then(|| unsafe { libc::malloc(size_of::<SfnArena>()) }.cast::<SfnArena>());
    // SAFETY: the block is fresh, large enough, and aligned for any ordinary type.
    or_null(block.and_then(NonNull::new).inspect(|block| unsafe { block.write(arena) }))
}

/// Frees an arena and its pages. Null and the global arena are ignored.
///
/// # Safety
///
/// Neither the arena nor its blocks are used again.
#[export]
pub unsafe extern "C" fn sfn_arena_destroy(arena: *mut SfnArena) {
    if !arena.is_null() && arena != sfn_arena_global() {
        // SAFETY: any other arena is a block that `sfn_arena_create` got from `malloc`.
        unsafe {
            arena.drop_in_place();
            libc::free(arena.cast());
        }
    }
}

/// The arena of the process, with pages of 4 MiB. It works with the arena off too.
#[export]
pub extern "C" fn sfn_arena_global() -> *mut SfnArena {
    (&raw const GLOBAL.arena).cast_mut()
}

/// False if `SAILFIN_USE_ARENA` was empty, `0` or `false` when the program started.
#[export]
pub extern "C" fn sfn_arena_enabled() -> bool {
    static ENABLED: LazyLock<bool> = LazyLock::new(|| {
        with_variable(c"SAILFIN_USE_ARENA", |value| !matches!(value, Some(b"" | b"0" | b"false")))
    });
    *ENABLED
}

/// Allocates bytes that are not zeroed. An `align` of 0 means 8. Null for a null arena, a `size` of
/// 0, an `align` that is no power of two, or no memory.
///
/// # Safety
///
/// `arena` is null or live.
#[export]
pub unsafe extern "C" fn sfn_arena_alloc(
    arena: *mut SfnArena,
    size: usize,
    align: usize,
) -> *mut c_void {
    // SAFETY: `arena` is null or live, as this function requires, and only the global one is
    // shared.
    or_null(unsafe { SfnArena::with(arena, |state| state.alloc(size, align)) })
}

/// Grows a block: in place if it is the newest and there is room, and otherwise by a copy that
/// leaves the old one intact. A block never shrinks. Fails as `sfn_arena_alloc` does.
///
/// # Safety
///
/// `arena` is null or live, and `block` is null or holds `old_size` bytes.
#[export]
pub unsafe extern "C" fn sfn_arena_realloc(
    arena: *mut SfnArena,
    block: *mut c_void,
    old_size: usize,
    new_size: usize,
    align: usize,
) -> *mut c_void {
    // SAFETY: `arena` is null or live, as this function requires, and only the global one is
    // shared. `block` is null or holds `old_size` bytes.
    or_null(unsafe {
        SfnArena::with(arena, |state| state.realloc(block.cast(), old_size, new_size, align))
    })
}

/// Takes back every block, and keeps the pages.
///
/// # Safety
///
/// `arena` is null or live, and its blocks are not used again.
#[export]
pub unsafe extern "C" fn sfn_arena_reset(arena: *mut SfnArena) {
    // SAFETY: `arena` is null or live, as this function requires, and only the global one is
    // shared.
    unsafe { SfnArena::with(arena, |state| state.rewind(Mark::START)) };
}

/// The current position. A null arena gives a null page.
///
/// # Safety
///
/// `arena` is null or live.
#[export]
pub unsafe extern "C" fn sfn_arena_mark(arena: *mut SfnArena) -> SfnArenaMark {
    // SAFETY: `arena` is null or live, as this function requires, and only the global one is
    // shared.
    let mark = unsafe { SfnArena::with(arena, |state| state.mark()) }.unwrap_or(Mark::START);
    SfnArenaMark { page: ptr::without_provenance_mut(mark.page()), used: mark.used() }
}

/// Takes back the blocks after `mark`, and keeps their pages. A mark with a null page is ignored,
/// and so is one outside the used part of this arena.
///
/// # Safety
///
/// `arena` is null or live, and those blocks are not used again.
#[export]
pub unsafe extern "C" fn sfn_arena_rewind(arena: *mut SfnArena, mark: SfnArenaMark) {
    if !mark.page.is_null() {
        let mark = Mark::from_parts(mark.page.addr(), mark.used);
        // SAFETY: `arena` is null or live, as this function requires, and only the global one is
        // shared.
        unsafe { SfnArena::with(arena, |state| state.rewind(mark)) };
    }
}

/// The global arena's position, as `page_index * 2^32 + used`. With the arena off, 0.
#[export]
pub extern "C" fn sailfin_intrinsic_runtime_arena_mark() -> f64 {
    if !sfn_arena_enabled() {
        return 0.0;
    }
    GLOBAL.with(|ArenaState { arena, .. }| {
        let mark = arena.mark();
        match (arena.page_index(mark), u32::try_from(mark.used())) {
            (Some(page), Ok(used)) => ((page as u64) << 32 | u64::from(used)) as f64,
            // Too far into one huge page to encode. Any smaller number would free live blocks.
            _ => f64::INFINITY,
        }
    })
}

/// Rewinds the global arena to such a position. Ignored with the arena off, and for a number that
/// is no position in the used part.
///
/// # Safety
///
/// The blocks after that position are not used again, by any thread.
#[export]
pub unsafe extern "C" fn sailfin_intrinsic_runtime_arena_rewind(position: f64) {
    let whole = position as u64;
    if sfn_arena_enabled() && whole as f64 == position {
        let (page, used) = ((whole >> 32) as usize, whole as u32 as usize);
        GLOBAL.with(|state| state.rewind(state.arena.mark_at(page, used)?));
    }
}
