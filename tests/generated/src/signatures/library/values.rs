// The start of every generated library. The rest defines two tables. `SIGNATURES` has an index into
// `TYPES` for each position. `TYPES` has a size and patterns, with three bytes for each byte of a
// value: whether it is data, the bits that are set, and the bits that may be.

use abi_core::{AbiLayout, abi, export};
use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static SIGNATURE: AtomicUsize = AtomicUsize::new(0);
static ROUND: AtomicUsize = AtomicUsize::new(0);
/// A bit for each position that had the right value.
static ARRIVED: AtomicUsize = AtomicUsize::new(0);

const fn sized<T>(size: usize) -> usize {
    assert!(size_of::<T>() == size, "the generator has the size wrong");
    size
}

/// The offset and the value of each byte that is not padding.
fn data(position: usize) -> impl Iterator<Item = (usize, u8)> {
    let (signature, round) = (SIGNATURE.load(Relaxed), ROUND.load(Relaxed));
    let (size, patterns) = TYPES[SIGNATURES[signature][position]];
    let pattern = patterns.chunks(3 * size).cycle().nth(round + position).unwrap();
    let mut state = (signature << 16 | round << 8 | position) as u64;
    pattern.chunks(3).enumerate().filter_map(move |(offset, byte)| {
        state = (state ^ state >> 29).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (byte[0] == 1).then_some((offset, byte[1] | byte[2] & (state >> 56) as u8))
    })
}

#[export]
extern "C" fn start(signature: usize, round: usize) {
    SIGNATURE.store(signature, Relaxed);
    ROUND.store(round, Relaxed);
    ARRIVED.store(0, Relaxed);
}

/// `out` must have room for the type at `position`.
#[export]
#[inline(never)]
unsafe extern "C" fn fill(position: usize, out: *mut c_void) {
    for (offset, byte) in data(position) {
        // SAFETY: `offset` is below the size of the type, for which `out` has room.
        unsafe { out.cast::<u8>().add(offset).write(byte) };
    }
}

/// `value` must point at a value of the type at `position`.
#[export]
#[inline(never)]
unsafe extern "C" fn check(position: usize, value: *const c_void) {
    // SAFETY: `offset` is below the size of the type that `value` points at, and is not in padding.
    let is_right = |(offset, byte)| unsafe { value.cast::<u8>().add(offset).read() } == byte;
    ARRIVED.fetch_or(usize::from(data(position).all(is_right)) << position, Relaxed);
}

#[export]
extern "C" fn all_arrived() -> bool {
    ARRIVED.load(Relaxed) == (1 << SIGNATURES[SIGNATURE.load(Relaxed)].len()) - 1
}

fn expected<T>(position: usize) -> T {
    let mut value = MaybeUninit::<T>::zeroed();
    // SAFETY: generated calls have `T` as the type at `position`, whose patterns are valid values.
    unsafe {
        fill(position, value.as_mut_ptr().cast());
        value.assume_init()
    }
}

fn received<T>(position: usize, value: T) {
    // SAFETY: generated calls have `T` as the type at `position`.
    unsafe { check(position, (&raw const value).cast()) }
}
