//! Writes a program of random nested types. For each, the program checks that the trace function
//! finds every object put in, and that it, the table and `offset_of!` agree on the slots.

use std::fmt::Write;

/// A type, and what the generator knows of it without asking the library.
#[derive(Clone)]
struct Type {
    name: String,
    /// An expression for a value, over the maker `m`.
    value: String,
    slots: Slots,
    /// Bounds the size of values, and keeps tables below their limit.
    weight: usize,
}

#[derive(Clone, PartialEq)]
enum Slots {
    None,
    /// An expression for a `Vec<usize>` of the offsets.
    At(String),
    Dynamic,
}

impl Type {
    fn new(name: &str, value: &str, slots: Slots) -> Self {
        Self { name: name.into(), value: value.into(), slots, weight: 1 }
    }

    /// This type inside another, with `$` standing for it in both patterns.
    fn wrap(&self, name: &str, value: &str, slots: Slots, copies: usize) -> Self {
        let (name, value) = (name.replace('$', &self.name), value.replace('$', &self.value));
        Self { name, value, slots, weight: self.weight * copies }
    }
}

/// The slots of parts at the offsets that these expressions give.
fn placed(parts: &[(String, &Type)]) -> Slots {
    let mut lists = Vec::new();
    for (offset, part) in parts {
        match &part.slots {
            Slots::None => {}
            Slots::At(list) => lists.push(format!("shift({offset}, {list})")),
            Slots::Dynamic => return Slots::Dynamic,
        }
    }
    if lists.is_empty() {
        Slots::None
    } else {
        Slots::At(format!("[{}].concat()", lists.join(",")))
    }
}

fn unplaced<'a>(parts: impl IntoIterator<Item = &'a Type>) -> Slots {
    if parts.into_iter().all(|part| part.slots == Slots::None) {
        Slots::None
    } else {
        Slots::Dynamic
    }
}

struct Generator {
    state: u64,
    declared: Vec<Type>,
    items: String,
}

impl Generator {
    /// xorshift64*, so that a seed gives the same program for ever.
    fn below(&mut self, bound: usize) -> usize {
        self.state ^= self.state >> 12;
        self.state ^= self.state << 25;
        self.state ^= self.state >> 27;
        (self.state.wrapping_mul(0x2545_f491_4f6c_dd1d) >> 33) as usize % bound
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn field(&mut self, depth: usize) -> Type {
        match self.below(if depth == 0 { 10 } else { 17 }) {
            0..3 => {
                let name =
                    self.pick(&["u8", "u16", "u32", "u128", "bool", "()", "String", "Vec<u8>"]);
                Type::new(name, "Default::default()", Slots::None)
            }
            3..7 => {
                let (name, value) = self.pick(&[
                    ("Gc<'gc, u8>", "m.object()"),
                    ("Option<Gc<'gc, u8>>", "Some(m.object())"),
                    ("Link<'gc>", "Cell::new(Some(m.object()))"),
                ]);
                Type::new(name, value, Slots::At("vec![0]".into()))
            }
            7..10 => {
                let light: Vec<_> =
                    self.declared.iter().filter(|ty| ty.weight < 12).cloned().collect();
                if light.is_empty() { self.field(depth) } else { self.pick(&light) }
            }
            _ => {
                let inner = self.field(depth - 1);
                self.container(&inner)
            }
        }
    }

    fn container(&mut self, inner: &Type) -> Type {
        let name = &inner.name;
        match self.below(9) {
            0..3 => {
                let length = self.below(4);
                let offset = |index| (format!("{index} * size_of::<{name}>()"), inner);
                let slots = placed(&(0..length).map(offset).collect::<Vec<_>>());
                inner.wrap(&format!("[$; {length}]"), "from_fn(|_| $)", slots, length)
            }
            3 => inner.wrap("Cell<$>", "Cell::new($)", inner.slots.clone(), 1),
            4 => {
                let slots = placed(&[(format!("offset_of!((u8, {name}, u32), 1)"), inner)]);
                inner.wrap("(u8, $, u32)", "(1, $, 2)", slots, 1)
            }
            5 | 6 => {
                let slots = placed(&[(format!("offset_of!(Tagged<{name}>, 1)"), inner)]);
                inner.wrap("Tagged<$>", "Tagged(1, $)", slots, 1)
            }
            7 => inner.wrap("Option<RefCell<$>>", "Some(RefCell::new($))", unplaced([inner]), 1),
            _ if inner.slots == Slots::None => inner.clone(),
            _ => inner.wrap("Vec<$>", "vec![$, $]", Slots::Dynamic, 2),
        }
    }

    fn declare(&mut self, index: usize) {
        let mut fields: Vec<_> = (0..=self.below(5)).map(|_| self.field(2)).collect();
        fields.push(Type::new("PhantomData<&'gc ()>", "PhantomData", Slots::None));
        let names = fields.iter().map(|field| field.name.as_str()).collect::<Vec<_>>().join(",");
        let values = fields.iter().map(|field| field.value.as_str()).collect::<Vec<_>>().join(",");

        let (item, value, slots) = if self.below(8) == 0 {
            let repr = self.pick(&["Rust", "u8", "C, u16"]);
            let item =
                format!("#[repr({repr})] enum T{index}<'gc> {{ A, B({names}), C({names}) }}");
            (item, format!("T{index}::{}({values})", self.pick(&["B", "C"])), unplaced(&fields))
        } else {
            let repr = self.pick(&["Rust", "Rust", "C", "C", "C, packed", "packed(2)"]);
            let offset = |(member, field)| (format!("offset_of!(T{index}, {member})"), field);
            let slots = placed(&fields.iter().enumerate().map(offset).collect::<Vec<_>>());
            let item = format!("#[repr({repr})] struct T{index}<'gc>({names});");
            (item, format!("T{index}({values})"), slots)
        };
        let expected = match &slots {
            Slots::None => "Some(vec![])".into(),
            Slots::At(list) => format!("Some({list})"),
            Slots::Dynamic => "None".into(),
        };
        writeln!(
            self.items,
            "#[derive(Trace)] {item}
            #[allow(unused_variables)]
            fn make{index}<'gc>(m: &mut Maker<'gc>) -> T{index}<'gc> {{ {value} }}
            fn slots{index}<'gc>() -> Option<Vec<usize>> {{ {expected} }}"
        )
        .unwrap();
        self.declared.push(Type {
            name: format!("T{index}<'gc>"),
            value: format!("make{index}(m)"),
            slots: match slots {
                Slots::At(_) => Slots::At(format!("slots{index}().unwrap()")),
                other => other,
            },
            weight: fields.iter().map(|field| field.weight).sum(),
        });
    }
}

pub(crate) fn program(seed: u64, types: usize) -> String {
    let mut generator = Generator { state: seed, declared: Vec::new(), items: String::new() };
    (0..types).for_each(|index| generator.declare(index));

    let count =
        |kind: fn(&Slots) -> bool| generator.declared.iter().filter(|ty| kind(&ty.slots)).count();
    assert!(count(|slots| matches!(slots, Slots::At(_))) > types / 4, "too few tables");
    assert!(count(|slots| *slots == Slots::Dynamic) > types / 8, "too few dynamic types");

    let checks: String = (0..types).map(|n| format!("check(cx, make{n}, slots{n}());\n")).collect();
    let (prelude, items) = (include_str!("generated_prelude.rs"), generator.items);
    format!("{prelude}{items}fn main() {{ Heap::new().enter(|cx| {{\n{checks}}}); }}\n")
}
