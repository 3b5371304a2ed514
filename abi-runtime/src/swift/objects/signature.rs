//! The signatures that methods may have, and how their values travel in registers.

use super::context::{call_swift, enter_from_swift};
use super::raw::HeapObject;
use super::slot::{Declaration, Definition};
use super::{Class, Object};
use core::ffi::c_void;
use core::marker::PhantomData;
use core::mem::{self, ManuallyDrop};
use core::ptr::NonNull;

/// What a method may take or return: an integer of up to 64 bits, a float, `bool`, a raw pointer,
/// an [`Object`] or an optional one. It may also return `()`.
///
/// As in Swift, an object argument is borrowed for the call unless it is [`Consumed`], and an object
/// result is owned.
#[diagnostic::on_unimplemented(
    message = "a Swift method cannot pass `{Self}`",
    note = "it passes integers, floats, `bool`, raw pointers and objects"
)]
pub trait Value: InRegister {}

impl<T: InRegister> Value for T {}

/// An argument whose reference passes to the method, as with a setter, an initialiser, or a parameter
/// that Swift marks `consuming`.
///
/// ```
/// use abi_runtime::swift::{Consumed, Object, class};
///
/// struct Letter;
/// struct Postbox;
///
/// class! {
///     Letter {}
///     Postbox {
///         methods { POST: fn(Consumed<Object<Letter>>) -> bool = |_, it| Object::is_unique(&it.0); }
///     }
/// }
///
/// let (postbox, letter) = (Object::<Postbox>::new(Postbox), Object::new(Letter));
/// assert!(Object::call(&postbox, Postbox::POST, (Consumed(letter),)));
/// ```
#[derive(Clone, Debug)]
pub struct Consumed<T>(pub T);

/// The type of a method without its `self`: `fn(A, B) -> R`, with up to four [`Value`]s.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the signature of a Swift method",
    note = "write `fn(A, B) -> R` without `self`, with at most four parameters, each an integer, a float, `bool`, a raw pointer or an object"
)]
pub trait Signature: Sealed {
    /// The parameters, as a tuple.
    type Arguments;
    /// The result.
    type Output;

    /// The same, with each object argument consumed.
    #[doc(hidden)]
    type Consuming;

    /// # Safety
    ///
    /// `function` has Swift's convention and this signature, and takes `this` as its context.
    #[doc(hidden)]
    unsafe fn call(
        function: *const c_void,
        this: *mut HeapObject,
        arguments: Self::Arguments,
    ) -> Self::Output;
}

mod sealed {
    pub trait Sealed {}

    pub trait InRegister: Sized {
        /// At least 32 bits wide: C extends a narrower integer, and Swift does not.
        type Register: Copy;

        /// What a method that consumes the value takes.
        type Given;

        /// Whether a call takes over what the argument owns.
        const IS_CONSUMED: bool = false;

        fn lend(&self) -> Self::Register;

        /// # Safety
        ///
        /// `register` holds such a value, and the caller owns it.
        unsafe fn take(register: Self::Register) -> Self;

        /// The argument of a method.
        ///
        /// # Safety
        ///
        /// `register` holds such a value, which the caller owns if `IS_CONSUMED`.
        unsafe fn receive(register: Self::Register) -> Self;
    }
}
use sealed::{InRegister, Sealed};

macro_rules! in_register {
    ($([$($generics:tt)*] $ty:ty => $register:ty, $given:ty, |$value:ident| $lend:expr, $take:expr;)*) => {$(
        impl<$($generics)*> InRegister for $ty {
            type Register = $register;
            type Given = $given;

            #[inline]
            fn lend(&self) -> $register {
                let $value = self;
                $lend
            }

            #[inline]
            unsafe fn take($value: $register) -> Self {
                $take
            }

            #[inline]
            unsafe fn receive(register: $register) -> Self {
                // SAFETY: `take` needs an owned value only so that it may be dropped. This one is
                // borrowed, and `ManuallyDrop` keeps it from that.
                Self::clone(&ManuallyDrop::<Self>::new(unsafe { InRegister::take(register) }))
            }
        }
    )*};
}

macro_rules! numbers {
    ($($ty:ty => $register:ty),*) => {
        in_register! { $([] $ty => $register, Self, |value| *value as $register, value as $ty;)* }
    };
}

numbers!(i8 => i32, i16 => i32, i32 => i32, i64 => i64, isize => isize, f32 => f32);
numbers!(u8 => u32, u16 => u32, u32 => u32, u64 => u64, usize => usize, f64 => f64);

in_register! {
    [] () => (), Self, |_value| (), ();
    [] bool => u32, Self, |value| u32::from(*value), value & 1 != 0;
    [T] *const T => *const T, Self, |value| *value, value;
    [T] *mut T => *mut T, Self, |value| *value, value;
    [C: Class] Object<C> => NonNull<HeapObject>, Consumed<Self>, |value| Object::as_raw(value),
        // SAFETY: `take`'s caller owns a reference to an instance of `C`.
        unsafe { Object::from_raw(value) };
    [C: Class] Option<Object<C>> => Option<NonNull<HeapObject>>, Consumed<Self>,
        |value| value.as_ref().map(Object::as_raw),
        // SAFETY: as above.
        value.map(|object| unsafe { Object::from_raw(object) });
}

impl<T: InRegister> InRegister for Consumed<T> {
    type Register = T::Register;
    type Given = Self;
    const IS_CONSUMED: bool = true;

    #[inline]
    fn lend(&self) -> T::Register {
        self.0.lend()
    }

    #[inline]
    unsafe fn take(register: T::Register) -> Self {
        // SAFETY: an owned `Consumed<T>` in a register is an owned `T`.
        Self(unsafe { T::take(register) })
    }

    #[inline]
    unsafe fn receive(register: T::Register) -> Self {
        // SAFETY: `take` needs an owned value, and with `IS_CONSUMED` this one is.
        unsafe { Self::take(register) }
    }
}

macro_rules! signatures {
    ($(($($value:ident: $ty:ident),*))*) => {$(const _: () = {
        impl<$($ty: Value,)* R: Value> Sealed for fn($($ty),*) -> R {}

        impl<$($ty: Value,)* R: Value> Signature for fn($($ty),*) -> R {
            type Arguments = ($($ty,)*);
            type Output = R;
            type Consuming = fn($($ty::Given),*) -> R;

            #[inline]
            unsafe fn call(
                function: *const c_void,
                this: *mut HeapObject,
                ($($value,)*): Self::Arguments,
            ) -> R {
                // SAFETY: `call_swift` passes on any four scalars, and `function` takes just these.
                // The arguments live until it returns, and Swift returns an owned result.
                let result = unsafe {
                    let call: unsafe extern "C" fn(_, _, $($ty::Register),*) -> R::Register =
                        mem::transmute(call_swift as unsafe extern "C" fn());
                    R::take(call(function, this, $($value.lend()),*))
                };
                $(if $ty::IS_CONSUMED { mem::forget($value) })*
                result
            }
        }

        impl<C: Class, T: Copy, $($ty: Value,)* R: Value> Declaration<C, T, fn($($ty),*) -> R> {
            /// Gives it a body.
            #[must_use]
            pub const fn with<F>(self, _: F) -> Definition<C, T>
            where
                F: Fn(&Object<C>, $($ty),*) -> R + Copy + Sync + 'static,
            {
                const { assert!(size_of::<F>() == 0, "a method is a function, or a closure that captures nothing") };
                Definition { slot: self.0, entry: entry::<C, F, $($ty,)* R> as *const c_void, class: PhantomData }
            }
        }

        #[unsafe(naked)]
        unsafe extern "C" fn entry<C: Class, F: Fn(&Object<C>, $($ty),*) -> R, $($ty: Value,)* R: Value>() {
            enter_from_swift!(run::<C, F, $($ty,)* R>)
        }

        unsafe extern "C" fn run<C: Class, F: Fn(&Object<C>, $($ty),*) -> R, $($ty: Value,)* R: Value>(
            this: NonNull<HeapObject>,
            $($value: $ty::Register),*
        ) -> R::Register {
            // SAFETY: `F` has no bytes and is `Copy` and `Sync`, and a value of it has existed. The
            // caller lends an instance of `C`, lends or gives each argument as its type says, and
            // takes over the result.
            unsafe {
                let (function, this) = (NonNull::<F>::dangling().as_ref(), Object::from_raw(this));
                ManuallyDrop::new(function(&ManuallyDrop::new(this), $($ty::receive($value)),*)).lend()
            }
        }
    };)*};
}

signatures! { () (a: A1) (a: A1, b: A2) (a: A1, b: A2, c: A3) (a: A1, b: A2, c: A3, d: A4) }
