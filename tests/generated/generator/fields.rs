//! Random field types, each spelt in Rust and as a C typedef.

use crate::random::Random;
use std::fmt::Write;

#[derive(Clone)]
pub(crate) struct Type {
    pub(crate) rust: String,
    /// A single name, so that no C declarator has to be built.
    pub(crate) c: String,
    /// How many scalars it holds, to keep sizes in bounds.
    pub(crate) weight: usize,
    /// Rust refuses a `repr(align)` type inside a packed one.
    pub(crate) over_aligned: bool,
}

impl Type {
    fn scalar(rust: &str, c: &str) -> Self {
        Self { rust: rust.into(), c: c.into(), weight: 1, over_aligned: rust.starts_with("Atomic") }
    }
}

pub(crate) const INTEGERS: [(&str, &str); 10] = [
    ("u8", "uint8_t"),
    ("i8", "int8_t"),
    ("u16", "uint16_t"),
    ("i16", "int16_t"),
    ("u32", "uint32_t"),
    ("i32", "int32_t"),
    ("u64", "uint64_t"),
    ("i64", "int64_t"),
    ("usize", "size_t"),
    ("isize", "ptrdiff_t"),
];

const SCALARS: [(&str, &str); 14] = [
    ("f32", "float"),
    ("f64", "double"),
    ("bool", "_Bool"),
    ("char", "uint32_t"),
    ("c_char", "char"),
    ("c_short", "short"),
    ("c_long", "long"),
    ("c_ulonglong", "unsigned long long"),
    ("NonZero<u16>", "uint16_t"),
    ("Option<NonZero<i64>>", "int64_t"),
    ("AtomicBool", "_Atomic _Bool"),
    ("AtomicU64", "atomic64"),
    ("*mut c_void", "pointer"),
    ("AbiStr<'static>", "borrowed"),
];

pub(crate) struct Types {
    pub(crate) random: Random,
    /// The C declarations so far.
    pub(crate) c: String,
    /// The declared types that a field may hold by value.
    pub(crate) complete: Vec<Type>,
    total: usize,
    has_int128: bool,
    typedefs: usize,
}

impl Types {
    pub(crate) fn new(total: usize, has_int128: bool) -> Self {
        // On 32-bit x86, gcc alone drops an atomic's alignment from a record of 8 bytes.
        let c = "#include <stddef.h>\n#include <stdint.h>\n#include <stdio.h>\n\
                 #if defined(__i386__) && !defined(__clang__)\n\
                 typedef struct { _Alignas(8) _Atomic uint64_t value; } atomic64;\n\
                 #else\ntypedef _Atomic uint64_t atomic64;\n#endif\n\
                 typedef void *pointer;\ntypedef void (*callback)(void);\n\
                 typedef struct { const char *start; size_t len; } borrowed;\n";
        Self {
            random: Random(0x5eed_1a70),
            c: c.into(),
            complete: Vec::new(),
            total,
            has_int128,
            typedefs: 0,
        }
    }

    /// A type of bounded size, which a packed struct may hold if `packed`.
    pub(crate) fn field(&mut self, packed: bool) -> Type {
        loop {
            let ty = self.any(2);
            if ty.weight <= 60 && !(packed && ty.over_aligned) {
                return ty;
            }
        }
    }

    fn any(&mut self, depth: usize) -> Type {
        match self.random.below(if depth == 0 { 9 } else { 15 }) {
            0 if self.has_int128 && self.random.below(2) == 0 => {
                let (rust, c) =
                    self.random.pick(&[("u128", "unsigned __int128"), ("i128", "__int128")]);
                Type::scalar(rust, c)
            }
            3 | 4 => {
                let (rust, c) = self.random.pick(&SCALARS);
                Type::scalar(rust, c)
            }
            5 => self.pointer(),
            6..=8 if !self.complete.is_empty() => self.random.pick(&self.complete),
            9..=11 => {
                let (element, len) = (self.any(depth - 1), 1 + self.random.below(4));
                let c = self.typedef(&element.c, &format!("[{len}]"));
                Type {
                    rust: format!("[{}; {len}]", element.rust),
                    c,
                    weight: element.weight * len,
                    ..element
                }
            }
            12 => {
                let (inner, wrapper) = (
                    self.any(depth - 1),
                    self.random.pick(&["Cell", "MaybeUninit", "ManuallyDrop"]),
                );
                Type { rust: format!("{wrapper}<{}>", inner.rust), ..inner }
            }
            13 | 14 => {
                let (a, b) = (self.any(depth - 1), self.any(depth - 1));
                let (name, members) = match self.random.below(2) {
                    0 => ("Pair", format!("{} a; {} b;", a.c, b.c)),
                    _ => {
                        ("AbiResult", format!("uint8_t tag; union {{ {} a; {} b; }} u;", a.c, b.c))
                    }
                };
                Type {
                    rust: format!("{name}<{}, {}>", a.rust, b.rust),
                    c: self.typedef(&format!("struct {{ {members} }}"), ""),
                    weight: a.weight + b.weight + 1,
                    over_aligned: a.over_aligned || b.over_aligned,
                }
            }
            _ => {
                let (rust, c) = self.random.pick(&INTEGERS);
                Type::scalar(rust, c)
            }
        }
    }

    /// It may point at a later type, which makes cycles.
    fn pointer(&mut self) -> Type {
        let to = format!("T{}", self.random.below(self.total));
        let (rust, c) = self.random.pick(&[
            (format!("*const {to}"), "pointer"),
            (format!("*mut *const {to}"), "pointer"),
            (format!("Option<&'static {to}>"), "pointer"),
            (format!("Option<NonNull<{to}>>"), "pointer"),
            (format!("Box<{to}>"), "pointer"),
            (format!("*const [*mut {to}; 3]"), "pointer"),
            (format!("Option<extern \"C\" fn(&{to}, f32) -> &{to}>"), "callback"),
            (format!("unsafe extern \"C\" fn(u8) -> extern \"C\" fn(&mut {to})"), "callback"),
        ]);
        Type::scalar(&rust, c)
    }

    fn typedef(&mut self, before: &str, after: &str) -> String {
        self.typedefs += 1;
        let name = format!("t{}", self.typedefs);
        writeln!(self.c, "typedef {before} {name}{after};").unwrap();
        name
    }
}
