//! Reads a vtable of any release, and helps `#[object]` to write one.

use super::{DynBox, DynObject};
use crate::exports::private::Address;
use crate::layout::FieldLayout;
use crate::layout::private::{field, method};
use core::ffi::c_void;
use core::mem::offset_of;
use core::ptr::NonNull;

type Free = Option<unsafe extern "C" fn(data: *mut c_void)>;

/// What each vtable starts with.
#[derive(Debug)]
#[repr(C)]
pub struct Head {
    len: usize,
    free: Free,
}

impl Head {
    /// The description of its two fields.
    pub const FIELDS: [FieldLayout; 2] = {
        let len = " The size of the table, as its author knows it.\n";
        let free = " Frees an owned object. Null if there is nothing to free.\n";
        let free = ("abi_drop", free, offset_of!(Self, free), "(data: _) -> _", false, false);
        [
            field::<usize, false>(("abi_len", len, 0, "_", false, false)),
            method(field::<Free, false>(free), ""),
        ]
    };

    /// Of a `Table` whose methods are those of `T`.
    #[must_use]
    pub const fn of<T, Table>() -> Self {
        Self { len: size_of::<Table>(), free: free_function::<T>() }
    }
}

#[cfg(feature = "alloc")]
const fn free_function<T>() -> Free {
    /// # Safety
    ///
    /// `data` is that of a `DynBox` which this binary made of a `T`, and is not used again.
    unsafe extern "C" fn free<T>(data: *mut c_void) {
        // SAFETY: `DynBox::new` took the pointer from a `Box<T>`.
        let value = unsafe { alloc::boxed::Box::from_raw(data.cast::<T>()) };
        crate::ffi::panic::drop_quietly(value);
    }
    Some(free::<T>)
}

/// Without `alloc`, objects are only lent.
#[cfg(not(feature = "alloc"))]
#[expect(clippy::extra_unused_type_parameters, reason = "it stands in for the one above")]
const fn free_function<T>() -> Free {
    None
}

/// An object. `vtable` is null, or leads to `len` bytes of a table that outlives it.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Parts {
    pub(super) data: *mut c_void,
    pub(super) vtable: *const Head,
}

impl Parts {
    /// The function at `offset`, unless the table is missing, ends before it, or has null there.
    ///
    /// # Safety
    ///
    /// `offset` is that of a field of the trait's table.
    #[inline]
    pub(super) unsafe fn entry(self, offset: usize) -> Option<NonNull<()>> {
        // SAFETY: a table has its length at least, and then each word that ends within that.
        unsafe {
            if self.vtable.is_null() || (*self.vtable).len < offset + size_of::<Address>() {
                return None;
            }
            self.vtable.byte_add(offset).cast::<Option<NonNull<()>>>().read()
        }
    }

    /// # Safety
    ///
    /// The caller owns the object, and does not use it again.
    #[inline]
    pub(super) unsafe fn free(self) {
        // SAFETY: the entry is a `Free`, which takes the `data` of an owned object once.
        unsafe {
            if let Some(free) = self.entry(offset_of!(Head, free)) {
                core::mem::transmute::<NonNull<()>, unsafe extern "C" fn(*mut c_void)>(free)(
                    self.data,
                );
            }
        }
    }
}

/// The address of a method and its first argument, if the object has the method.
///
/// # Safety
///
/// `offset` is that of a field of `I::__Table`.
#[inline]
#[must_use]
pub unsafe fn find_method<I: DynObject + ?Sized>(
    object: &DynBox<I>,
    offset: usize,
) -> Option<(Address, *mut c_void)> {
    // SAFETY: `entry` requires the same.
    let entry = unsafe { object.0.entry(offset) }?;
    Some((Address(entry.as_ptr()), object.0.data))
}

/// Reports a method with no body that foreign code left out.
#[cold]
#[inline(never)]
pub fn missing_method(name: &str) -> ! {
    panic!("an object lacks `{name}`: its vtable is null, is too short, or has null there")
}
