//! The `unsafe extern` form of `class!`, which names a class that Swift defines.

/// Takes one member at a time, with the number of slots before it, and then implements `Class`.
#[doc(hidden)]
#[macro_export]
macro_rules! __swift_extern_class {
    ($symbol:literal $class:ty, $super:ty, [$slots:expr]) => {
        // SAFETY: the declaration is `unsafe`, and vouches for the symbol, the superclass and the
        // slots. `in_swift` checks the place of the properties.
        unsafe impl $crate::swift::Class for $class {
            type Super = $super;
            type Base = $crate::swift::Instance<Self::Super>;
            const METADATA: *const $crate::swift::raw::ClassMetadata = {
                unsafe extern "C" {
                    #[link_name = $symbol]
                    static METADATA: $crate::swift::raw::ClassMetadata;
                }
                &raw const METADATA
            };
            const PLACEMENT: $crate::swift::__private::Placement =
                $crate::swift::__private::Placement::in_swift::<Self>();
            const SLOTS: $crate::swift::__private::usize =
                <Self::Super as $crate::swift::Class>::SLOTS + $slots;
            const VTABLE: &'static [*const $crate::swift::__private::c_void] =
                &[::core::ptr::null(); <$class as $crate::swift::Class>::SLOTS];
        }
        $crate::swift::__private::unsafe_at!($symbol);
        // A wrong layout is refused even if nothing uses the class.
        const _: $crate::swift::__private::Placement = <$class as $crate::swift::Class>::PLACEMENT;
        // SAFETY: it is itself.
        unsafe impl $crate::swift::Inherits<$class> for $class {}
        $crate::swift::__private::with_fresh_name! {
            // SAFETY: the ancestors of its superclass are its own.
            unsafe impl<@: $crate::swift::Class> $crate::swift::Inherits<@> for $class
            where
                <Self as $crate::swift::Class>::Super: $crate::swift::Inherits<@>,
            {
            }
        }
    };

    ($symbol:literal $class:ty, $super:ty, [$at:expr] var; $($rest:tt)*) => {
        $crate::__swift_extern_class!($symbol $class, $super, [$at + 3] $($rest)*);
    };
    ($symbol:literal $class:ty, $super:ty, [$at:expr] $(class)? func; $($rest:tt)*) => {
        $crate::__swift_extern_class!($symbol $class, $super, [$at + 1] $($rest)*);
    };
    ($symbol:literal $class:ty, $super:ty, [$at:expr] init; $($rest:tt)*) => {
        $crate::__swift_extern_class!($symbol $class, $super, [$at + 1] $($rest)*);
    };

    ($symbol:literal $class:ty, $super:ty, [$at:expr]
        $(#[doc = $doc:expr])* $vis:vis var $get:ident, $set:ident: $value:ty; $($rest:tt)*
    ) => {
        $crate::__swift_extern_class!($symbol $class, $super, [$at]
            $(#[doc = $doc])* $vis func $get: fn() -> $value;
            $(#[doc = $doc])* $vis func $set: <fn($value) as $crate::swift::Signature>::Consuming;
            func; $($rest)*
        );
    };
    ($symbol:literal $class:ty, $super:ty, [$at:expr]
        $(#[doc = $doc:expr])* $vis:vis init $name:ident: $signature:ty; $($rest:tt)*
    ) => {
        $crate::__swift_extern_class!($symbol $class, $super, [$at]
            $(#[doc = $doc])* $vis class func $name: <$signature as $crate::swift::Signature>::Consuming;
            $($rest)*
        );
    };
    ($symbol:literal $class:ty, $super:ty, [$at:expr]
        $(#[doc = $doc:expr])* $vis:vis func $name:ident: $signature:ty; $($rest:tt)*
    ) => {
        impl $class {
            $(#[doc = $doc])*
            $vis const $name: $crate::swift::Method<$class, $signature> =
                // SAFETY: the `unsafe` declaration says that Swift has such a method in this slot.
                unsafe { $crate::swift::__private::method(<$super as $crate::swift::Class>::SLOTS + $at) };
        }
        $crate::__swift_extern_class!($symbol $class, $super, [$at + 1] $($rest)*);
    };
    ($symbol:literal $class:ty, $super:ty, [$at:expr]
        $(#[doc = $doc:expr])* $vis:vis class func $name:ident: $signature:ty; $($rest:tt)*
    ) => {
        impl $class {
            $(#[doc = $doc])*
            $vis const $name: $crate::swift::ClassMethod<$class, $signature> =
                // SAFETY: the `unsafe` declaration says that Swift has such a method in this slot.
                unsafe { $crate::swift::__private::class_method(<$super as $crate::swift::Class>::SLOTS + $at) };
        }
        $crate::__swift_extern_class!($symbol $class, $super, [$at + 1] $($rest)*);
    };

    ($symbol:literal $class:ty, $super:ty, [$at:expr] $($rest:tt)+) => {
        ::core::compile_error!(::core::concat!(
            "a member of a Swift class is `var GET, SET: T;`, `func NAME: fn(..);`, `class func NAME: \
             fn(..);`, `init NAME: fn(..);`, or such a keyword alone, with no body; found: ",
            ::core::stringify!($($rest)+),
        ));
    };
}
