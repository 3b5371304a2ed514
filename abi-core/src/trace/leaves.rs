//! Types that can never hold a collected pointer.

use super::{Downcast, Pointers, Rebrand, Trace, Tracer};
use core::marker::{PhantomData, PhantomPinned};
use core::mem::MaybeUninit;
use core::num::NonZero;
use core::ptr::NonNull;
use core::sync::atomic;

/// Implements `Trace` and `Rebrand` for types without slots, as `[generics] type`. Their parameters
/// may have any lifetime, so no cast can recognise them.
macro_rules! loose_leaves {
    ($([$($generics:tt)*] $type:ty),* $(,)?) => {$(
        // SAFETY: the type owns no collected pointer, and borrows nothing that safe code or a
        // destructor could reach.
        unsafe impl<'gc, $($generics)*> Trace<'gc> for $type {
            const POINTERS: Pointers = Pointers::NONE;
            const __LEAF: bool = true;

            #[inline]
            fn trace<V: Tracer>(&self, _: &mut V) {}
        }

        // SAFETY: `Trace` ties no lifetime of the type to the brand.
        unsafe impl<'new, $($generics)*> Rebrand<'new> for $type {
            type Output = Self;
        }
    )*};
}
pub(crate) use loose_leaves;

/// Implements all the traits for `'static` types without slots, as `[generics] type`.
macro_rules! leaves {
    ($([$($generics:tt)*] $type:ty),* $(,)?) => {$(
        $crate::trace::leaves::loose_leaves!([$($generics)*] $type);

        // SAFETY: the type is `'static`, as the next item proves, and `Trace` has the same bounds.
        unsafe impl<$($generics)*> Downcast for $type {}

        const _: () = {
            #[allow(dead_code, reason = "it only has to compile")]
            fn is_static<$($generics)*>() {
                $crate::trace::private::skipped_field_must_be_static::<$type>();
            }
        };
    )*};
    ($($type:ty),* $(,)?) => { leaves!($([] $type),*); };
}
pub(crate) use leaves;

macro_rules! integers {
    ($($integer:ty),*) => { leaves!($($integer, NonZero<$integer>),*); };
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
leaves!((), bool, char, f32, f64, str, PhantomPinned);
leaves!(core::any::TypeId, core::cmp::Ordering, core::convert::Infallible, core::time::Duration);
leaves!(core::alloc::Layout, core::ffi::CStr, core::ffi::c_void);
leaves!(core::net::IpAddr, core::net::Ipv4Addr, core::net::Ipv6Addr, core::net::SocketAddr);

#[cfg(target_has_atomic = "8")]
leaves!(atomic::AtomicBool, atomic::AtomicI8, atomic::AtomicU8);
#[cfg(target_has_atomic = "16")]
leaves!(atomic::AtomicI16, atomic::AtomicU16);
#[cfg(target_has_atomic = "32")]
leaves!(atomic::AtomicI32, atomic::AtomicU32);
#[cfg(target_has_atomic = "64")]
leaves!(atomic::AtomicI64, atomic::AtomicU64);
#[cfg(target_has_atomic = "ptr")]
leaves!(atomic::AtomicIsize, atomic::AtomicUsize);

// Safe code cannot get a `T` out of these, so `T` may be anything. They keep nothing alive.
loose_leaves!([T: ?Sized] PhantomData<T>, [T: ?Sized] NonNull<T>);
loose_leaves!([T: ?Sized] *const T, [T: ?Sized] *mut T);
#[cfg(target_has_atomic = "ptr")]
loose_leaves!([T] atomic::AtomicPtr<T>);

// The content of these is never traced, so `'static` must rule out a collected pointer in it, and
// a reference into an object.
leaves!([T: ?Sized + 'static] &'static T, [T: ?Sized + 'static] &'static mut T);
leaves!([T: 'static] MaybeUninit<T>);

#[cfg(feature = "alloc")]
leaves!(alloc::string::String, alloc::ffi::CString);

// Shared content is not traced: owners can form a cycle, and the last may be outside the heap.
#[cfg(feature = "alloc")]
leaves!(
    [T: ?Sized + 'static] alloc::rc::Rc<T>,
    [T: ?Sized + 'static] alloc::rc::Weak<T>,
    [T: ?Sized + alloc::borrow::ToOwned + 'static] alloc::borrow::Cow<'static, T>,
);
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
leaves!([T: ?Sized + 'static] alloc::sync::Arc<T>, [T: ?Sized + 'static] alloc::sync::Weak<T>);

#[cfg(feature = "std")]
leaves!(
    std::ffi::OsStr,
    std::ffi::OsString,
    std::fs::File,
    std::hash::RandomState,
    std::path::Path,
    std::path::PathBuf,
    std::time::Instant,
    std::time::SystemTime,
);

// A lock is of no use around a `Gc`, which never leaves its thread.
#[cfg(feature = "std")]
leaves!(
    [T: ?Sized + 'static] std::sync::Mutex<T>,
    [T: ?Sized + 'static] std::sync::RwLock<T>,
    [T: 'static] std::sync::OnceLock<T>,
);

/// A function pointer captures nothing, whatever its signature mentions. One with a borrowed
/// argument matches none of these; the derive recognises it instead.
macro_rules! functions {
    (@one $($argument:ident)*) => {
        loose_leaves!(
            [R, $($argument),*] fn($($argument),*) -> R,
            [R, $($argument),*] unsafe fn($($argument),*) -> R,
            [R, $($argument),*] extern "C" fn($($argument),*) -> R,
            [R, $($argument),*] unsafe extern "C" fn($($argument),*) -> R,
        );
    };
    () => { functions!(@one); };
    ($first:ident $($rest:ident)*) => {
        functions!(@one $first $($rest)*);
        functions!($($rest)*);
    };
}

functions!(A B C D E F G H I J K L);
