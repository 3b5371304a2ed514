//! The C library's sources of memory, which Rust's global allocator uses too.

use libc::{ENOMEM, MAP_FAILED, c_int, c_void, off_t};
use std::ops::Range;
use std::ptr::null_mut;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

// Only a child process, which has one thread, sets these.
static IS_WATCHING: AtomicBool = AtomicBool::new(false);
static REQUESTS: AtomicUsize = AtomicUsize::new(0);
static REFUSALS: AtomicUsize = AtomicUsize::new(0);
static TO_REFUSE: [AtomicUsize; 2] = [const { AtomicUsize::new(0) }; 2];

/// Chooses which to refuse, counting the requests of all [`watched`] calls.
pub(crate) fn refuse(requests: Range<usize>) {
    TO_REFUSE[0].store(requests.start, Relaxed);
    TO_REFUSE[1].store(requests.end, Relaxed);
}

pub(crate) fn refusals() -> usize {
    REFUSALS.load(Relaxed)
}

pub(crate) fn watched<T>(call: impl FnOnce() -> T) -> T {
    IS_WATCHING.store(true, Relaxed);
    let result = call();
    IS_WATCHING.store(false, Relaxed);
    result
}

fn is_refused() -> bool {
    let is_refused = IS_WATCHING.load(Relaxed)
        && !std::thread::panicking()
        && (TO_REFUSE[0].load(Relaxed)..TO_REFUSE[1].load(Relaxed))
            .contains(&REQUESTS.fetch_add(1, Relaxed));
    if is_refused {
        REFUSALS.fetch_add(1, Relaxed);
        // SAFETY: it is this thread's `errno`.
        unsafe { libc::__errno_location().write(ENOMEM) };
    }
    is_refused
}

macro_rules! interpose {
    ($($name:ident = $real:ident($($parameter:ident: $ty:ty),*);)*) => {$(
        unsafe extern "C" {
            fn $real($($parameter: $ty),*) -> *mut c_void;
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($parameter: $ty),*) -> *mut c_void {
            // SAFETY: the caller's promise is passed on.
            if is_refused() { null_mut() } else { unsafe { $real($($parameter),*) } }
        }
    )*};
}

interpose! {
    malloc = __libc_malloc(size: usize);
    calloc = __libc_calloc(count: usize, size: usize);
    realloc = __libc_realloc(block: *mut c_void, size: usize);
    memalign = __libc_memalign(align: usize, size: usize);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn posix_memalign(result: *mut *mut c_void, align: usize, size: usize) -> c_int {
    // SAFETY: the caller gives an alignment, and a place for the result.
    unsafe {
        let block = memalign(align, size);
        if block.is_null() {
            return ENOMEM;
        }
        result.write(block);
    }
    0
}

#[unsafe(no_mangle)]
unsafe extern "C" fn mmap(
    address: *mut c_void,
    size: usize,
    access: c_int,
    flags: c_int,
    file: c_int,
    offset: off_t,
) -> *mut c_void {
    if is_refused() {
        return MAP_FAILED;
    }
    // SAFETY: the caller's promise is passed on, to glibc's other name for the function.
    unsafe { libc::mmap64(address, size, access, flags, file, offset) }
}
