//! The declarations. Each puts its table in a `static`, since a `const` has no address of its own.
//!
//! No expression of the user's is ever placed in an `unsafe` block. Items and type parameters are
//! not hygienic, so no type, module or import is declared here, and no method body is in the scope of
//! a `static`.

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
///
/// # Classes that Swift defines
///
/// `unsafe extern "SYMBOL"` names the metadata of a compiled class instead of making one. Such
/// classes come first in a call of the macro, and the others may inherit from them.
///
/// ```no_run
/// use abi_core::AbiLayout;
/// use abi_runtime::swift::{Object, class};
///
/// // open class Lamp {
/// //     public let watts: Int
/// //     public init(watts: Int) { self.watts = watts }
/// //     open func energy(hours: Int) -> Int { watts * hours }
/// // }
/// #[derive(AbiLayout)]
/// #[repr(C)]
/// struct Lamp { watts: isize }
///
/// class! {
///     unsafe extern "$s4home4LampCN" Lamp {
///         init NEW: fn(isize) -> Object<Lamp>;
///         func ENERGY: fn(isize) -> isize;
///     }
/// }
/// ```
///
/// | Member | Slots | Constants |
/// |---|---|---|
/// | `var GET, SET: T;` | Get, set and modify | Two [`Method`](crate::swift::Method)s. The setter takes an object as [`Consumed`](crate::swift::Consumed). |
/// | `func NAME: fn(A) -> R;` | One | A `Method` |
/// | `class func NAME: fn(A) -> R;` | One | A [`ClassMethod`](crate::swift::ClassMethod) |
/// | `init NAME: fn(A) -> R;` | One | A `ClassMethod`, which takes each object as `Consumed` |
/// | `var;`, `func;`, `class func;`, `init;` | As above | None |
///
/// The type derives `AbiLayout`. If it cannot lie where Swift puts the properties, the build stops
/// and says what padding to add.
///
/// ## Safety
///
/// - The symbol is the metadata of an Embedded Swift class, with the superclass that is named.
/// - The members are all the slots that the class introduces, in order and with their true
///   signatures. Any thread may call them, with any value of their parameters.
/// - The fields are all the stored properties that the class adds, and each value of the type is
///   valid for them. Swift's destructor destroys them: the type's `Drop` is not run.
/// - A property that Swift may change while Rust borrows the object is an atomic or in a cell.
#[doc(hidden)]
#[macro_export]
macro_rules! __swift_class {
    (@super) => { $crate::swift::AnyObject };
    (@super $super:ty) => { $super };
    (@slots $class:ty, $($name:ident)*) => {
        <<$class as $crate::swift::Class>::Super as $crate::swift::Class>::SLOTS
            + <[&$crate::swift::__private::str]>::len(&[$(::core::stringify!($name)),*])
    };
    (unsafe extern $symbol:literal $class:ty $(: $super:ty)? { $($members:tt)* } $($rest:tt)*) => {
        $crate::__swift_extern_class!($symbol $class, $crate::swift::class!(@super $($super)?), [0] $($members)*);
        $crate::swift::class!($($rest)*);
    };
    ($($class:ty $(: $super:ty)? {
        $(methods { $($(#[doc = $doc:expr])* $vis:vis $name:ident: $signature:ty = $body:expr;)* })?
        $(overrides { $($inherited:path = $override:expr;)* })?
    })*) => {$(const _: () = {
        // A wrong superclass, or a type that is not `Sync`, is reported before what follows from it.
        const _: ::core::marker::PhantomData<[(); $crate::swift::class!(@slots $class,)]> = ::core::marker::PhantomData;

        impl $class {$($(
            $(#[doc = $doc])*
            $vis const $name: $crate::swift::Method<$class, $signature> =
                // SAFETY: the vtable below defines this slot, and subclasses inherit or override it.
                unsafe {
                    $crate::swift::__private::method(
                        <<Self as $crate::swift::Class>::Super as $crate::swift::Class>::SLOTS
                            + $crate::swift::__private::position(<Self as $crate::swift::Class>::METHOD_NAMES, ::core::stringify!($name)),
                    )
                };
        )*)?}

        // SAFETY: the record is this class's alone, and an instance starts with its superclass's.
        unsafe impl $crate::swift::Class for $class {
            type Super = $crate::swift::class!(@super $($super)?);
            type Base = $crate::swift::Instance<Self::Super>;
            const METADATA: *const $crate::swift::raw::ClassMetadata = {
                static __RECORD: $crate::swift::__private::StaticRecord<{ $crate::swift::class!(@slots $class, $($($name)*)?) }> =
                    $crate::swift::__private::StaticRecord::new($crate::swift::__private::ClassRecord::of::<$class>());
                $crate::swift::__private::StaticRecord::metadata(&raw const __RECORD)
            };
            const METHOD_NAMES: &'static [&'static $crate::swift::__private::str] = &[$($(::core::stringify!($name)),*)?];
            const VTABLE: &'static [*const $crate::swift::__private::c_void] =
                &$crate::swift::__private::Vtable::<$class, { $crate::swift::class!(@slots $class, $($($name)*)?) }>::inherit()
                    $($(.define(Self::$name.declared_by::<$class>().with($body)))*)?
                    $($(.define($inherited.declared_by::<$class>().with($override)))*)?
                    .finish();
        }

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
        #[derive(::core::fmt::Debug)]
        $vis enum $protocol {}

        impl $protocol {$(
            $(#[doc = $entry_doc])*
            $vis const $name: $crate::swift::Requirement<$protocol, $kind> =
                // SAFETY: a conformance does not compile unless it fills this slot.
                unsafe {
                    $crate::swift::__private::requirement(
                        $crate::swift::__private::position(<Self as $crate::swift::Protocol>::REQUIREMENT_NAMES, ::core::stringify!($name)),
                    )
                };
        )*}

        // SAFETY: those are its requirements.
        unsafe impl $crate::swift::Protocol for $protocol {
            const REQUIREMENT_NAMES: &'static [&'static $crate::swift::__private::str] = &[$(::core::stringify!($name)),*];
        }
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
    (@slots $protocol:ty) => { <$protocol as $crate::swift::Protocol>::REQUIREMENT_NAMES.len() };
    (@record $class:ty, $protocol:ty) => {
        $crate::swift::__private::WitnessRecord<$class, $protocol, { $crate::swift::conformance!(@slots $protocol) }>
    };
    ($($class:ty: $protocol:ty {
        $(methods { $($name:ident = $body:expr;)* })?
        $(associated { $($slot:ident = $associated:ty;)* })?
    })*) => {$(
        impl $crate::swift::__private::Meets<$protocol, { $crate::swift::conformance!(@slots $protocol) }> for $class {
            const DRAFT: $crate::swift::conformance!(@record $class, $protocol) =
                <$crate::swift::conformance!(@record $class, $protocol)>::EMPTY
                    $($(.define(<$protocol>::$name.declared_by::<$class>().with($body)))*)?
                    $($(.associate::<_, $associated>(<$protocol>::$slot))*)?;
        }

        const _: () = {
            static __RECORD: $crate::swift::conformance!(@record $class, $protocol) =
                <$class as $crate::swift::__private::Meets<$protocol, _>>::DRAFT.finish();

            // SAFETY: the record is a whole table for this class and protocol.
            unsafe impl $crate::swift::Conforms<$protocol> for $class {
                const TABLE: *const $crate::swift::raw::WitnessTable = (&raw const __RECORD).cast();
            }
        };
    )*};
}

#[doc(inline)]
pub use {
    __swift_class as class, __swift_conformance as conformance, __swift_protocol as protocol,
};
