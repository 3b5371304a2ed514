//! The declarations. Each puts its table in a `static`, since a `const` has no address of its own.
//!
//! No expression of the user's is ever placed in an `unsafe` block. Items and type parameters are
//! not hygienic, so the user's tokens see each name that is declared here.

/// Declares a class: a type is its stored properties, and its metadata is built at compile time.
///
/// Each method becomes a [`Method`](crate::swift::Method) constant of the type. Its implementation
/// is a function, or a closure that captures nothing, whose first parameter is `&Object<Self>`. A
/// panic in a method or in a destructor aborts, as the caller may be Swift.
///
/// ```
/// use abi_runtime::swift::{Object, Properties, class};
///
/// struct Animal { legs: u32 }
/// struct Dog { speed: u32 }
///
/// class! {
///     Animal {
///         methods { STEPS: fn(u32) -> u32 = |this, metres| metres * this.legs; }
///     }
///     Dog: Animal {
///         overrides {
///             Animal::STEPS = |this, metres| {
///                 Object::call_super(this, Animal::STEPS, (metres,)) / this.speed
///             };
///         }
///     }
/// }
///
/// let dog = Object::new(Properties::new(Animal { legs: 4 }).extend(Dog { speed: 2 }));
/// let animal: Object<Animal> = Object::upcast(dog);
/// assert_eq!(Object::call(&animal, Animal::STEPS, (10,)), 20);
/// assert_eq!(Object::downcast::<Dog>(animal).ok().unwrap().speed, 2);
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __swift_class {
    (@super) => { $crate::swift::AnyObject };
    (@super $super:ty) => { $super };
    ($($class:ty $(: $super:ty)? {
        $(methods { $($(#[doc = $doc:expr])* $vis:vis $name:ident: $signature:ty = $body:expr;)* })?
        $(overrides { $($inherited:path = $override:expr;)* })?
    })*) => {$(const _: () = {
        use $crate::swift::{self as __swift, __private as __swift_private};

        #[allow(dead_code, non_camel_case_types, clippy::upper_case_acronyms)]
        enum __Slot { $($($name,)*)? __End }
        const __INHERITED: __swift_private::usize = <<$class as __swift::Class>::Super as __swift::Class>::SLOTS;
        const __SLOTS: __swift_private::usize = __INHERITED + __Slot::__End as __swift_private::usize;
        static __RECORD: __swift_private::ClassRecord<__SLOTS> = __swift_private::ClassRecord::of::<$class>();

        impl $class {$($(
            $(#[doc = $doc])*
            $vis const $name: __swift::Method<$class, $signature> =
                // SAFETY: the vtable below defines this slot, and subclasses inherit or override it.
                unsafe { __swift_private::method(__INHERITED + __Slot::$name as __swift_private::usize) };
        )*)?}

        // SAFETY: the record is this class's alone, and an instance starts with its superclass's.
        unsafe impl __swift::Class for $class {
            type Super = $crate::swift::class!(@super $($super)?);
            type Base = __swift::Instance<Self::Super>;
            const METADATA: *const __swift_private::ClassMetadata = (&raw const __RECORD).cast();
            const SLOTS: __swift_private::usize = __SLOTS;
            const VTABLE: &'static [*const __swift_private::c_void] =
                &__swift_private::Vtable::<$class, __SLOTS>::inherit()
                    $($(.define(Self::$name.declared_by::<$class>().with($body)))*)?
                    $($(.define($inherited.declared_by::<$class>().with($override)))*)?
                    .finish();
        }

        // SAFETY: it is itself.
        unsafe impl __swift::Inherits<$class> for $class {}
        // SAFETY: the ancestors of its superclass are its own. `$super` is not repeated here, where
        // `__A` could make it another type.
        unsafe impl<__A: __swift::Class> __swift::Inherits<__A> for $class
        where
            <Self as __swift::Class>::Super: __swift::Inherits<__A>,
        {
        }
    };)*};
}

/// Declares a protocol: a type with a [`Requirement`](crate::swift::Requirement) constant for each
/// entry of its witness tables, in order.
///
/// An entry is a method's signature, or the protocol of an associated conformance.
/// [`conformance!`](crate::swift::conformance!) has an example.
#[doc(hidden)]
#[macro_export]
macro_rules! __swift_protocol {
    ($($(#[doc = $doc:expr])* $vis:vis $protocol:ident {
        $($(#[doc = $entry_doc:expr])* $name:ident: $kind:ty;)*
    })*) => {$(
        $(#[doc = $doc])*
        #[derive(Debug)]
        $vis enum $protocol {}

        const _: () = {
            use $crate::swift::{self as __swift, __private as __swift_private};

            #[allow(dead_code, non_camel_case_types, clippy::upper_case_acronyms)]
            enum __Slot { $($name,)* __End }

            impl $protocol {$(
                $(#[doc = $entry_doc])*
                $vis const $name: __swift::Requirement<$protocol, $kind> =
                    // SAFETY: a conformance does not compile unless it fills this slot.
                    unsafe { __swift_private::requirement(__Slot::$name as __swift_private::usize) };
            )*}

            // SAFETY: that is the number of its requirements.
            unsafe impl __swift::Protocol for $protocol {
                const SLOTS: __swift_private::usize = __Slot::__End as __swift_private::usize;
            }
        };
    )*};
}

/// Declares that a class conforms to a protocol, and builds the witness table at compile time.
///
/// It does not compile unless every requirement is met exactly once.
///
/// ```
/// use abi_runtime::swift::{Existential, Object, Witnesses, class, conformance, protocol};
///
/// struct Square { side: f64 }
/// struct Metre;
///
/// class! { Square {} Metre {} }
/// protocol! {
///     Unit {}
///     Shape { UNIT: Unit; AREA: fn() -> f64; }
/// }
/// conformance! {
///     Metre: Unit {}
///     Square: Shape {
///         methods { AREA = |this| this.side * this.side; }
///         associated { UNIT = Metre; }
///     }
/// }
///
/// let shape = Existential::<Shape>::new(Object::new(Square { side: 3.0 }));
/// assert_eq!(shape.call(Shape::AREA, ()), 9.0);
/// assert_eq!(shape.witnesses().associated(Shape::UNIT), Witnesses::of::<Metre>());
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __swift_conformance {
    ($($class:ty: $protocol:ty {
        $(methods { $($name:ident = $body:expr;)* })?
        $(associated { $($slot:ident = $associated:ty;)* })?
    })*) => {$(const _: () = {
        use $crate::swift::{self as __swift, __private as __swift_private};

        type __Protocol = $protocol;
        type __Record = __swift_private::WitnessRecord<$class, __Protocol, { <__Protocol as __swift::Protocol>::SLOTS }>;
        static __RECORD: __Record = __Record::EMPTY
            $($(.define(__Protocol::$name.declared_by::<$class>().with($body)))*)?
            $($(.associate::<_, $associated>(__Protocol::$slot))*)?
            .finish();

        // SAFETY: the record is a whole table for this class and protocol.
        unsafe impl __swift::Conforms<__Protocol> for $class {
            const TABLE: *const __swift_private::WitnessTable = (&raw const __RECORD).cast();
        }
    };)*};
}

#[doc(inline)]
pub use {
    __swift_class as class, __swift_conformance as conformance, __swift_protocol as protocol,
};
