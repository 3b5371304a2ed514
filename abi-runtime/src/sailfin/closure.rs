//! Calling a module's closures from Rust, and passing it Rust's.

use super::{SfnClosure, allocator};
use abi_core::AbiLayout;
use std::ffi::c_void;
use std::mem;
use std::ptr::{self, NonNull};

/// The arguments of a closure: a tuple of up to six values that have a C layout.
pub trait Arguments: sealed::Arguments {}

impl<T: sealed::Arguments> Arguments for T {}

/// A Rust closure whose parameters are the tuple `A`, and whose result has a C layout.
pub trait Callback<A>: sealed::Callback<A> {}

impl<A, F: sealed::Callback<A>> Callback<A> for F {}

mod sealed {
    use super::{SfnClosure, c_void};

    pub trait Arguments {
        /// # Safety
        ///
        /// As for `SfnClosure::call`.
        unsafe fn pass_to<R>(self, closure: SfnClosure) -> R;
    }

    pub trait Callback<A> {
        /// A C function that takes the address of a `Self`, and then the arguments.
        fn entry_point() -> *mut c_void;
    }
}

impl SfnClosure {
    /// Wraps a Rust closure, whose captures go to the current allocator. `None` if memory runs out.
    ///
    /// Sailfin never drops a closure and may send it to another thread, hence the bounds. A panic
    /// in it aborts, unless [`throw_on_error`](super::throw_on_error) turns that into a throw.
    ///
    /// ```
    /// use abi_runtime::sailfin::SfnClosure;
    ///
    /// let step = 10;
    /// let scale = SfnClosure::new(move |x: i64, y: f64| (x + step) as f64 * y).unwrap();
    /// // SAFETY: these are the closure's types, and the arena has not been rewound.
    /// assert_eq!(unsafe { scale.call::<f64>((2_i64, 0.5_f64)) }, 6.0);
    /// ```
    pub fn new<A, F: Callback<A> + Copy + Send + Sync + 'static>(function: F) -> Option<Self> {
        let env_ptr = match size_of::<F>() {
            0 => ptr::null_mut(),
            _ => allocator::boxed(function)?.as_ptr().cast(),
        };
        Some(Self { fn_ptr: F::entry_point(), env_ptr })
    }

    /// Calls the closure, with its environment before `arguments`.
    ///
    /// # Safety
    ///
    /// The function takes these types and returns `R`, and the environment is live. If it may
    /// throw, the contract of [`abi_core::exception::throw`] holds.
    pub unsafe fn call<R: AbiLayout>(self, arguments: impl Arguments) -> R {
        // SAFETY: the function takes these types and returns `R`, and its environment is live,
        // which both methods require.
        unsafe { arguments.pass_to(self) }
    }
}

macro_rules! arities {
    () => { arities!(@one); };
    ($value:ident: $Type:ident $(, $values:ident: $Types:ident)*) => {
        arities!(@one $value: $Type $(, $values: $Types)*);
        arities!($($values: $Types),*);
    };
    (@one $($value:ident: $Type:ident),*) => {
        impl<$($Type: AbiLayout),*> sealed::Arguments for ($($Type,)*) {
            unsafe fn pass_to<R>(self, closure: SfnClosure) -> R {
                type Erased<$($Type,)* R> = unsafe extern "C" fn(*mut c_void $(, $Type)*) -> R;
                let ($($value,)*) = self;
                // SAFETY: `fn_ptr` has this signature and `env_ptr` is live, as `pass_to` requires.
                unsafe {
                    let function = mem::transmute::<*mut c_void, Erased<$($Type,)* R>>(closure.fn_ptr);
                    function(closure.env_ptr $(, $value)*)
                }
            }
        }

        impl<F, R: AbiLayout $(, $Type: AbiLayout)*> sealed::Callback<($($Type,)*)> for F
        where
            F: Fn($($Type),*) -> R,
        {
            fn entry_point() -> *mut c_void {
                unsafe extern "C" fn enter<F: Fn($($Type),*) -> R, R $(, $Type)*>(
                    env: *mut F $(, $value: $Type)*
                ) -> R {
                    // SAFETY: `new` stored an `F` there, or left null for an `F` of size 0.
                    let function = unsafe { NonNull::new(env).unwrap_or(NonNull::dangling()).as_ref() };
                    function($($value),*)
                }
                enter::<F, R $(, $Type)*> as *mut c_void
            }
        }
    };
}

arities!(a: A, b: B, c: C, d: D, e: E, g: G);
