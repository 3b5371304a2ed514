//! Concatenating and appending, which use an arena even when the arena is off.

use super::arena::ArenaState;
use super::string::joined_len;
use super::text::{Text, addressable, write_terminated};
use super::{SfnArena, SfnString, sfn_arena_global};
use abi_core::export;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicPtr, Ordering};

link_constructors!();

/// A string this long gets room to double when an append has to move it.
const LONG: usize = 256;

/// The spare room after the long strings that moved last. A string has no capacity field, so
/// without this a loop that allocates between appends would copy the whole string each time.
#[derive(Debug)]
pub(super) struct Reserves([Reserve; 8]);

#[derive(Clone, Copy, Debug)]
struct Reserve {
    /// The address of the string's NUL.
    end: usize,
    room: usize,
}

impl Reserves {
    pub(super) const NONE: Self = Self([Reserve { end: 0, room: 0 }; 8]);

    /// Takes `added` bytes of the room after `end`, if there are that many.
    fn claim(&mut self, end: usize, added: usize) -> bool {
        let found = self.0.iter().position(|spare| spare.end == end && spare.room >= added);
        found
            .inspect(|&index| self.put_first(index, end + added, self.0[index].room - added))
            .is_some()
    }

    /// Replaces entry `index`, so that the one unused for longest stays last.
    fn put_first(&mut self, index: usize, end: usize, room: usize) {
        self.0.copy_within(..index, 1);
        self.0[0] = Reserve { end, room };
    }
}

/// A block that starts with `old`, and has room for `len` bytes and a NUL.
///
/// # Safety
///
/// `old` is shorter than `len`.
unsafe fn make_room(state: &mut ArenaState, old: Text<'_>, len: usize) -> Option<NonNull<u8>> {
    if let Some(start) = old.address() {
        let old_len = old.len();
        let end = start.addr().get() + old_len;
        if old_len >= LONG && state.reserves.claim(end, len - old_len) {
            return Some(start);
        }
        let tip = state.arena.mark();
        let before_tip = tip.used() > old_len && end + 1 == tip.page() + tip.used();
        // SAFETY: the byte before the tip is in use in the current page. A string need not have a
        // NUL, so this is the only case in which it is read.
        if before_tip && unsafe { start.add(old_len).read() } == 0 {
            // SAFETY: the string and its NUL are there, and stay there if the block moves.
            return addressable(|| unsafe {
                state.realloc(start.as_ptr(), old_len + 1, len + 1, 1)
            });
        }
    }
    let roomy =
        (old.len() >= LONG).then(|| addressable(|| state.alloc(len.checked_mul(2)?, 1))).flatten();
    if let Some(block) = roomy {
        state.reserves.put_first(state.reserves.0.len() - 1, block.addr().get() + len, len - 1);
    }
    let block = roomy.or_else(|| addressable(|| state.alloc(len + 1, 1)))?;
    // SAFETY: the block is fresh and holds `len + 1` bytes, and this function requires that `old`
    // is shorter.
    unsafe { write_terminated(block, &[old]) };
    Some(block)
}

/// The arena in `slot`, or else the global one, which an empty slot then receives.
///
/// # Safety
///
/// `slot` is null or valid.
#[inline]
unsafe fn arena_in(slot: *mut *mut SfnArena) -> *mut SfnArena {
    if slot.is_null() {
        return sfn_arena_global();
    }
    // SAFETY: `slot` is not null, so this function requires it to be valid. It is atomic since all
    // threads share `sfn_default_arena`.
    let slot = unsafe { AtomicPtr::from_ptr(slot) };
    if slot.load(Ordering::Relaxed).is_null() {
        slot.store(sfn_arena_global(), Ordering::Relaxed);
    }
    slot.load(Ordering::Relaxed)
}

/// A new string of `a` and then `b`, in the arena that `slot` holds or else the global one. A
/// negative length or null data counts as empty. The data is null if memory runs out.
///
/// # Safety
///
/// Each string has its length. `slot` is null, or holds null or a live arena.
#[export]
pub unsafe extern "C" fn sfn_str_concat(
    a: SfnString,
    b: SfnString,
    slot: *mut *mut SfnArena,
) -> SfnString {
    // SAFETY: each string has its length, as this function requires.
    let parts = unsafe { [Text::new(a), Text::new(b)] };
    let len = joined_len(&parts[0], &parts[1]);
    // SAFETY: `slot` is null or holds null or a live arena, as this function requires, so
    // `arena_in` gives a live one.
    let block =
        unsafe { SfnArena::with(arena_in(slot), |state| addressable(|| state.alloc(len + 1, 1))) };
    let Some(block) = block else { return SfnString::default() };
    // SAFETY: the block is fresh, and has the size of the parts and a NUL.
    unsafe { write_terminated(block, &parts) };
    SfnString { data: block.as_ptr().cast(), len: len as i64 }
}

/// Another name for `sfn_str_concat`.
///
/// # Safety
///
/// As for `sfn_str_concat`.
#[export]
pub unsafe extern "C" fn sfn_str_concat_arena(
    a: SfnString,
    b: SfnString,
    slot: *mut *mut SfnArena,
) -> SfnString {
    // SAFETY: each string has its length, and `slot` is null or holds null or a live arena, which
    // both functions require.
    unsafe { sfn_str_concat(a, b, slot) }
}

/// Appends `suffix`, in place where it can. Nothing changes if `target` is null or an immediate,
/// the suffix is empty, or memory runs out.
///
/// # Safety
///
/// As for `sfn_str_concat`, and `target` is null or valid. Another pointer to the target's old
/// bytes may see its NUL replaced.
#[export]
pub unsafe extern "C" fn sfn_str_append(
    target: *mut SfnString,
    suffix: SfnString,
    slot: *mut *mut SfnArena,
) {
    // SAFETY: `target` is null or valid, as this function requires.
    let Some(target) = (unsafe { target.as_mut() }) else { return };
    // SAFETY: each string has its length, as this function requires. Only the byte after the
    // target's changes.
    let (old, added) = unsafe { (Text::new(*target), Text::new(suffix)) };
    let appendable = target.data.is_null() || old.address().is_some();
    if !appendable || suffix.len <= 0 || added.len() == 0 {
        return;
    }
    let len = joined_len(&old, &added);
    // SAFETY: `slot` is null or holds null or a live arena, as this function requires, so
    // `arena_in` gives a live one. The suffix is not empty, so `old` is shorter than `len`.
    let block = unsafe { SfnArena::with(arena_in(slot), |state| make_room(state, old, len)) };
    if let Some(block) = block {
        // SAFETY: `make_room` left room after the old bytes for the suffix and a NUL. An old block
        // stays intact, so the suffix may be part of it.
        unsafe { write_terminated(block.add(old.len()), &[added]) };
        *target = SfnString { data: block.as_ptr().cast(), len: len as i64 };
    }
}

/// Another name for `sfn_str_append`.
///
/// # Safety
///
/// As for `sfn_str_append`.
#[export]
pub unsafe extern "C" fn sfn_str_append_arena(
    target: *mut SfnString,
    suffix: SfnString,
    slot: *mut *mut SfnArena,
) {
    // SAFETY: `target` and `slot` are null or valid, and each string has its length, which both
    // functions require.
    unsafe { sfn_str_append(target, suffix, slot) }
}
