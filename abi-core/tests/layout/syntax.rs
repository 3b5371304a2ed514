//! Expressions, patterns and items that the macros pass through without parsing them.

use super::field_types;
use abi_core::layout::describe;
use abi_core::{AbiLayout, Interface, Trace, abi, export, implement, interface};

#[derive(AbiLayout, Trace)]
#[repr(C)]
struct Bytes<const N: usize = { if true { 1 } else { 2 } }>([u8; N]);

#[derive(AbiLayout)]
#[repr(C)]
struct Pair<A, B>(A, B);

#[test]
fn a_length_an_argument_or_a_pin_is_any_expression() {
    #[derive(AbiLayout, Trace)]
    #[repr(C)]
    #[abi(size = match 1 { 0 => 0, _ => 16 }, align = size_of::<Pair<u8, ()>>())]
    struct Sizes<T>
    where
        T: Copy,
    {
        a: [u8; if cfg!(test) { 2 } else { 9 }],
        #[abi(offset = [0, 0].len(), rename = "second")]
        b: [[T; const { 1 + 2 }]; {
            let one = 1;
            one + one
        }],
        c: Bytes<{ [0; 4].len() }>,
        d: [Bytes; size_of::<[u8; 4]>()],
    }
    let expected = ["[u8; 2]", "[[u8; 3]; 2]", "Bytes<4>", "[Bytes<1>; 4]"];
    assert_eq!(field_types::<Sizes<u8>>(), expected);

    #[derive(AbiLayout)]
    #[repr(i8)]
    enum Sign {
        Minus = if true { -1 } else { 0 },
        Plus = [1, 2][0],
    }
    let values: Vec<_> = describe::<Sign>().variants().map(|it| it.discriminant()).collect();
    assert_eq!(values, [-1, 1]);
}

#[test]
fn a_parameter_is_any_pattern() {
    #[export]
    const unsafe extern "C" fn syntax_patterns<'a>(
        mut plain: u8,
        self::Pair(left, _): Pair<u8, u8>,
        whole @ Pair { 0: _, .. }: &'a Pair<u8, u8>,
        &[only]: &[u8; if true { 1 } else { 2 }],
        _: u8,
    ) -> u8
    where
        'a: 'a,
    {
        //! From within.
        plain += left + whole.1 + only;
        plain
    }
    abi! {
        PATTERNS {
            name: "patterns",
            version: if true { 3 } else { 4 },
            functions: [syntax_patterns],
            types: [[u8; match 0 { 0 => 7, _ => 8 }]],
        }
    }
    let expected = "/// From within.\nfn syntax_patterns(plain: u8, _: Pair<u8, u8>, \
                    whole: &Pair<u8, u8>, _: &[u8; 1], _: u8) -> u8\n\ntype [u8; 7]\n";
    assert!(PATTERNS.manifest_text().contains(expected), "{}", PATTERNS.manifest_text());
    assert_eq!(PATTERNS.version(), 3);
}

#[test]
fn every_part_may_be_a_fragment_of_a_macro() {
    macro_rules! plugin {
        ($(#[$doc:meta])* $vis:vis $name:ident, $path:path, $ty:ty, $value:expr, $abi:literal,
         $pattern:pat, $lifetime:lifetime, $body:block, $method:item) => {
            #[interface(name = $abi, version = 1)]
            $vis trait $name: Send + Sync where Self: 'static {
                $(#[$doc])*
                fn first<$lifetime>(&$lifetime self, value: u8) -> u8;
                fn second(&self) -> u8;
                fn third(&self);
            }

            #[implement(value = $value)]
            impl $path for $ty {
                fn first<$lifetime>(&$lifetime self, $pattern: u8) -> u8 $body
                $method
                fn third(&self) {}
            }

            #[export]
            $vis extern "C" fn syntax_fragments($pattern: u8) -> u8 where u8: Copy $body
        };
    }
    struct Table {
        values: [u8; 2],
        pick: fn(u8, u8) -> u8,
    }
    plugin! {
        /// One more.
        pub(crate) Fragments, Fragments, Table, Table { values: [4; 2], pick: |a, _| a },
        "fragments", count, 'a, { count + 1 },
        fn second(&self) -> u8 { (self.pick)(self.values[0], 0) }
    }
    unsafe extern "C" {
        safe fn Fragments_first(value: u8) -> u8;
        safe fn Fragments_second() -> u8;
    }
    assert_eq!((Fragments_first(1), Fragments_second()), (2, 4));
    let text = <dyn Fragments>::ABI.manifest_text();
    assert!(text.contains("/// One more.\nfn Fragments_first(value: u8) -> u8"), "{text}");

    abi! { FUNCTION { name: "function", version: 1, functions: [syntax_fragments] } }
    assert!(FUNCTION.manifest_text().contains("fn syntax_fragments(count: u8) -> u8"));
}
