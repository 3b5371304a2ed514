//! `Map`: a hash table from references to references, by identity.

use super::cast::cast;
use super::heap::new_builtin;
use super::panic::misuse;
use super::stack::realign;
use super::{RtObjHeader, RtType, storage};
use abi_core::gc::MarkFn;
use abi_core::{AbiLayout, export};
use std::ffi::c_void;
use std::{ptr, slice};

/// A table from references to references. Keys are compared by address, and kept alive.
#[derive(AbiLayout, Debug)]
#[repr(C)]
pub struct RtMap {
    /// The header.
    pub header: RtObjHeader,
    /// How many keys there are.
    pub len: u64,
    /// How many entries there are: 0 or a power of two.
    pub cap: u64,
    /// The entries, in no order, or null before the first key. A put or a removal may move them.
    pub entries: *mut RtMapEntry,
}

/// One place in a map.
#[derive(AbiLayout, Clone, Copy, Debug)]
#[repr(C)]
pub struct RtMapEntry {
    /// The key, or null if the place is vacant.
    pub key: *mut c_void,
    /// The value, which may be null.
    pub value: *mut c_void,
}

const VACANT: RtMapEntry = RtMapEntry { key: ptr::null_mut(), value: ptr::null_mut() };

/// The type of an `RtMap`.
#[export]
pub static RT_TYPE_MAP: RtType = RtType::with_trace(c"Map", Some(size_of::<RtMap>()), trace);

unsafe extern "C" fn trace(object: *mut c_void, mark: MarkFn) {
    // SAFETY: the collector passes a map, whose array has two slots for each entry.
    unsafe {
        let map = &*object.cast::<RtMap>();
        storage::trace(map.entries.cast(), 2 * map.cap, mark);
    }
}

/// Linear probing, in entries that are never more than three quarters full.
struct Table<'a>(&'a mut [RtMapEntry]);

impl Table<'_> {
    /// # Safety
    ///
    /// `map` is a map, and nothing else uses its entries while the table lives.
    unsafe fn of(map: *mut RtMap) -> Self {
        // SAFETY: a map has `cap` entries.
        Self(unsafe {
            match (*map).cap {
                0 => &mut [],
                cap => slice::from_raw_parts_mut((*map).entries, cap as usize),
            }
        })
    }

    /// Objects never move, so the address is the hash. The middle of the product mixes all its
    /// low bits, and does not put a small table in the order of a large one.
    fn home(&self, key: *mut c_void) -> usize {
        let product = (key.addr() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.wrap((product >> 32) as usize)
    }

    fn wrap(&self, index: usize) -> usize {
        index & self.0.len().wrapping_sub(1)
    }

    /// The index that has `key`, or the vacant one where it belongs. There must be entries.
    fn place(&self, key: *mut c_void) -> usize {
        let mut index = self.home(key);
        while self.0[index].key != key && !self.0[index].key.is_null() {
            index = self.wrap(index + 1);
        }
        index
    }

    fn find(&self, key: *mut c_void) -> Option<usize> {
        (!self.0.is_empty()).then(|| self.place(key)).filter(|&index| !self.0[index].key.is_null())
    }

    fn insert(&mut self, entry: RtMapEntry) {
        self.0[self.place(entry.key)] = entry;
    }

    /// Closes the gap with later entries that a probe would otherwise miss, so no tombstones pile up.
    fn remove(&mut self, mut gap: usize) {
        let mut index = self.wrap(gap + 1);
        while !self.0[index].key.is_null() {
            let distance_from = |from: usize| self.wrap(index.wrapping_sub(from));
            if distance_from(self.home(self.0[index].key)) >= distance_from(gap) {
                self.0[gap] = self.0[index];
                gap = index;
            }
            index = self.wrap(index + 1);
        }
        self.0[gap] = VACANT;
    }
}

/// Checks the arguments, and returns the map with the index of `key` in it.
///
/// # Safety
///
/// `map` is null or an object.
unsafe fn look_up(
    function: &str,
    map: *mut c_void,
    key: *mut c_void,
) -> (*mut RtMap, Option<usize>) {
    // SAFETY: the cast checks the type.
    unsafe {
        let map = cast::<RtMap>(function, map, &RT_TYPE_MAP);
        if key.is_null() {
            misuse(function, "the key is null");
        }
        (map, Table::of(map).find(key))
    }
}

/// A new, empty map.
#[export]
pub unsafe extern "C" fn rt_map_new() -> *mut c_void {
    let _stack = realign();
    // SAFETY: all zeroes is an empty map.
    unsafe { new_builtin::<RtMap>(&RT_TYPE_MAP, Some(0)) }.cast()
}

/// The number of keys in a map.
#[export]
pub unsafe extern "C" fn rt_map_len(map: *mut c_void) -> u64 {
    let _stack = realign();
    // SAFETY: the cast checks the type.
    unsafe { (*cast::<RtMap>("rt_map_len", map, &RT_TYPE_MAP)).len }
}

/// Sets the value of a key, which must not be null. This may collect; the arguments survive that.
#[export]
pub unsafe extern "C" fn rt_map_put(map: *mut c_void, key: *mut c_void, value: *mut c_void) {
    let _stack = realign();
    // SAFETY: the type is checked, and no table is held across the allocation.
    unsafe {
        let (this, found) = look_up("rt_map_put", map, key);
        if found.is_none() {
            if (*this).len >= (*this).cap / 4 * 3 {
                let cap = (*this).cap.saturating_mul(2).max(8);
                let entries = storage::new(cap, &mut [map, key, value]);
                let old = Table::of(this);
                ((*this).entries, (*this).cap) = (entries, cap);
                let mut new = Table::of(this);
                old.0
                    .iter()
                    .filter(|entry| !entry.key.is_null())
                    .for_each(|&entry| new.insert(entry));
            }
            (*this).len += 1;
        }
        Table::of(this).insert(RtMapEntry { key, value });
    }
}

/// The value of a key, or null if the map does not have it.
#[export]
pub unsafe extern "C" fn rt_map_get(map: *mut c_void, key: *mut c_void) -> *mut c_void {
    let _stack = realign();
    // SAFETY: `look_up` needs null or an allocated object, and every entry point requires that.
    unsafe {
        let (map, found) = look_up("rt_map_get", map, key);
        found.map_or(ptr::null_mut(), |index| Table::of(map).0[index].value)
    }
}

/// 1 if the map has the key, or else 0.
#[export]
pub unsafe extern "C" fn rt_map_contains(map: *mut c_void, key: *mut c_void) -> u64 {
    let _stack = realign();
    // SAFETY: `look_up` needs null or an allocated object, and every entry point requires that.
    unsafe { look_up("rt_map_contains", map, key) }.1.is_some().into()
}

/// Removes a key. Returns 1 if the map had it, or else 0.
#[export]
pub unsafe extern "C" fn rt_map_remove(map: *mut c_void, key: *mut c_void) -> u64 {
    let _stack = realign();
    // SAFETY: `look_up` needs null or an allocated object, and every entry point requires that.
    unsafe {
        let (map, Some(index)) = look_up("rt_map_remove", map, key) else { return 0 };
        Table::of(map).remove(index);
        (*map).len -= 1;
        1
    }
}
