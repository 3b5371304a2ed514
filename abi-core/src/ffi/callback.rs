//! A function pointer with its user data.

use crate::layout::callback::for_each_arity;
#[cfg(feature = "alloc")]
use alloc::boxed::Box;
use core::ffi::c_void;
use core::marker::PhantomData;
use core::ptr::NonNull;
use core::{fmt, mem};

/// A closure that crosses a boundary: in C, a struct of `call`, `user_data` and `release`.
///
/// `F` is `dyn FnMut(..) -> R`, with up to 8 parameters, which may borrow. Add `+ '_` if the closure
/// may borrow, and `+ Send` if it may move to another thread. A panic that leaves it aborts.
///
/// ```
/// use abi_core::ffi::{AbiCallback, AbiStr};
///
/// #[abi_core::export]
/// pub extern "C" fn count_to(last: u32, mut visit: AbiCallback<dyn FnMut(AbiStr<'_>) + '_>) {
///     for number in 1..=last {
///         visit.call((AbiStr::new(&number.to_string()),));
///     }
/// }
///
/// let mut seen = String::new();
/// count_to(3, AbiCallback::new(Box::new(|digits| seen += &digits)));
/// assert_eq!(seen, "123");
/// ```
#[repr(C)]
pub struct AbiCallback<F: ?Sized> {
    /// A function that takes `user_data`, and then what `F` does.
    call: Option<NonNull<c_void>>,
    user_data: *mut c_void,
    release: Option<unsafe extern "C" fn(*mut c_void)>,
    closure: PhantomData<F>,
}

// SAFETY: it owns an `F`, or user data from C, whose header says that any thread may use it.
unsafe impl<F: ?Sized + Send> Send for AbiCallback<F> {}
// SAFETY: a shared reference reaches neither the closure nor the user data.
unsafe impl<F: ?Sized> Sync for AbiCallback<F> {}

impl<F: ?Sized> AbiCallback<F> {
    /// Takes over `closure`, which is dropped when either side frees the callback.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn new<Arguments>(closure: Box<F>) -> Self
    where
        F: Takes<Arguments>,
    {
        /// # Safety
        ///
        /// `user_data` is that of a callback from `new`, and is not used again.
        unsafe extern "C" fn release<F: ?Sized>(user_data: *mut c_void) {
            // SAFETY: `new` made the pointer from a box of this type.
            drop(unsafe { Box::from_raw(user_data.cast::<Box<F>>()) });
        }

        Self {
            call: NonNull::new(F::entry().cast_mut()),
            // The inner box may be two words wide.
            user_data: Box::into_raw(Box::new(closure)).cast(),
            release: Some(release::<F>),
            closure: PhantomData,
        }
    }

    /// Whether C left the function out.
    #[must_use]
    pub const fn is_null(&self) -> bool {
        self.call.is_none()
    }

    /// Calls it with a tuple of arguments: `()`, `(a,)`, `(a, b)`.
    ///
    /// # Panics
    ///
    /// If it [is null](Self::is_null).
    #[track_caller]
    pub fn call<Arguments>(&mut self, arguments: Arguments) -> F::Result
    where
        F: Takes<Arguments>,
    {
        let function = self.call.expect("a callback's function is null");
        // SAFETY: `new` stored the entry for `F` beside its user data, and the header asks the same
        // signature of C. `&mut self` keeps out any other call.
        unsafe { F::invoke(function, self.user_data, arguments) }
    }
}

impl<F: ?Sized> Drop for AbiCallback<F> {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            // SAFETY: `release` takes the user data that it came with, once, and this is its last use.
            unsafe { release(self.user_data) }
        }
    }
}

impl<F: ?Sized> fmt::Debug for AbiCallback<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("AbiCallback");
        fields.field("call", &self.call).field("user_data", &self.user_data).finish()
    }
}

/// A closure that can be called with the tuple `Arguments`.
///
/// A closure has one signature, so the tuples that it takes differ only in their lifetimes, and one
/// entry serves them all.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be called with `{Arguments}`",
    note = "pass the arguments as a tuple: `()`, `(a,)`, `(a, b)`"
)]
pub trait Takes<Arguments> {
    type Result;

    /// A function that takes a pointer to a `Box<Self>`, and then the arguments.
    #[cfg(feature = "alloc")]
    fn entry() -> *const c_void;

    /// # Safety
    ///
    /// `function` has the C convention, and may be called with `user_data` and the arguments.
    unsafe fn invoke(
        function: NonNull<c_void>,
        user_data: *mut c_void,
        arguments: Arguments,
    ) -> Self::Result;
}

macro_rules! takes {
    ($($p:ident)*) => {
        #[allow(non_snake_case, reason = "each argument has the name of its type")]
        impl<F: ?Sized + FnMut($($p),*) -> R, $($p,)* R> Takes<($($p,)*)> for F {
            type Result = R;

            #[cfg(feature = "alloc")]
            fn entry() -> *const c_void {
                unsafe extern "C" fn entry<F: ?Sized + FnMut($($p),*) -> R, $($p,)* R>(
                    user_data: *mut c_void,
                    $($p: $p),*
                ) -> R {
                    // SAFETY: `new` stores this function beside a pointer to a `Box<F>`. Only the
                    // callback's owner calls it, and one call at a time.
                    unsafe { (*user_data.cast::<Box<F>>())($($p),*) }
                }
                entry::<F, $($p,)* R> as *const c_void
            }

            unsafe fn invoke(function: NonNull<c_void>, user_data: *mut c_void, ($($p,)*): ($($p,)*)) -> R {
                // SAFETY: `function` has this signature and takes these arguments, as `invoke` requires.
                unsafe {
                    let function: unsafe extern "C" fn(*mut c_void, $($p),*) -> R = mem::transmute(function);
                    function(user_data, $($p),*)
                }
            }
        }
    };
}

for_each_arity!(takes: P1 P2 P3 P4 P5 P6 P7 P8);
