//! Random declarations in Rust, and their equivalents in C as the Rust Reference defines them.
//!
//! The C program prints one line for each type, field and variant. It shares no code with the
//! header writer.

use crate::fields::{INTEGERS, Type, Types};
use crate::places::Places;
use std::fmt::Write;

pub(crate) fn generate(count: usize, has_int128: bool) -> (String, String, Places) {
    let mut output = Output {
        types: Types::new(count, has_int128),
        rust: String::new(),
        report: String::new(),
        places: Places::default(),
    };
    let names: Vec<String> = (0..count).map(|index| format!("T{index}")).collect();
    for name in &names {
        writeln!(output.report, "printf(\"{name} %zu %zu\\n\", sizeof({name}), _Alignof({name}));")
            .unwrap();
        output.rust.push_str("#[derive(AbiLayout)] ");
        match output.types.random.below(10) {
            0 => output.transparent(name),
            1..=3 => output.enumeration(name),
            4 => output.record(name, "union"),
            _ => output.record(name, "struct"),
        }
    }
    let list = names.join(", ");
    let layouts =
        names.iter().map(|name| format!("describe::<{name}>()")).collect::<Vec<_>>().join(", ");
    let rust = format!(
        "{}\nconst LAYOUTS: &[&TypeLayout] = &[{layouts}];\n\
         abi_core::abi! {{ RANDOM {{ name: \"random\", version: 1, types: [{list}] }} }}\n",
        output.rust
    );
    (rust, format!("{}int main(void) {{\n{}}}\n", output.types.c, output.report), output.places)
}

struct Output {
    types: Types,
    rust: String,
    /// The body of C's `main`.
    report: String,
    places: Places,
}

impl Output {
    fn report_offset(&mut self, name: &str, label: &str, member: &str) {
        writeln!(self.report, "printf(\"{name}.{label} %zu\\n\", offsetof({name}, {member}));")
            .unwrap();
    }

    fn complete(&mut self, name: &str, fields: &[Type], aligned: bool) {
        self.types.complete.push(Type {
            rust: name.into(),
            c: name.into(),
            weight: 1 + fields.iter().map(|field| field.weight).sum::<usize>(),
            over_aligned: aligned || fields.iter().any(|field| field.over_aligned),
        });
    }

    fn fields(&mut self, least: usize, packed: bool) -> Vec<Type> {
        (0..least + self.types.random.below(5)).map(|_| self.types.field(packed)).collect()
    }

    fn transparent(&mut self, name: &str) {
        let field = self.types.field(false);
        writeln!(self.rust, "#[repr(transparent)] struct {name} {{ f0: {} }}", field.rust).unwrap();
        writeln!(self.types.c, "typedef struct {{ {} f0; }} {name};", field.c).unwrap();
        self.report_offset(name, "f0", "f0");
        self.places.field("struct", name, "f0");
        self.complete(name, &[field], false);
    }

    fn record(&mut self, name: &str, keyword: &str) {
        let (packed, align) = match self.types.random.below(6) {
            0 => (Some(self.types.random.pick(&[1, 2, 4, 8])), None),
            1 => (None, Some(self.types.random.pick(&[2, 8, 16, 64]))),
            _ => (None, None),
        };
        let fields = self.fields(1, packed.is_some());
        let (mut rust, mut c) = (String::new(), String::new());
        for (index, field) in fields.iter().enumerate() {
            let ty = if keyword == "union" {
                format!("ManuallyDrop<{}>", field.rust)
            } else {
                field.rust.clone()
            };
            write!(rust, "f{index}: {ty}, ").unwrap();
            write!(c, "{} f{index}; ", field.c).unwrap();
            self.report_offset(name, &format!("f{index}"), &format!("f{index}"));
            self.places.field(keyword, name, &format!("f{index}"));
            if keyword == "struct" && self.types.random.below(20) == 0 {
                write!(rust, "marker{index}: PhantomData<String>, ").unwrap();
                self.places.field(keyword, name, &format!("marker{index}"));
            }
        }
        if keyword == "struct" && self.types.random.below(12) == 0 {
            let element = self.types.field(packed.is_some());
            write!(rust, "tail: FlexArray<{}>", element.rust).unwrap();
            write!(c, "{} tail[];", element.c).unwrap();
            self.report_offset(name, "tail", "tail");
            self.places.field(keyword, name, "tail");
        } else {
            self.complete(name, &fields, align.is_some());
        }
        let (repr, attribute, pragma) = match (packed, align) {
            (Some(bytes), _) => (format!("packed({bytes})"), String::new(), bytes.to_string()),
            (_, Some(bytes)) => (
                format!("align({bytes})"),
                format!("__attribute__((aligned({bytes})))"),
                String::new(),
            ),
            _ => Default::default(),
        };
        writeln!(self.rust, "#[repr(C, {repr})] {keyword} {name} {{ {rust} }}").unwrap();
        writeln!(self.types.c, "#pragma pack({pragma})\ntypedef {keyword} {attribute} {{ {c} }} {name};\n#pragma pack()").unwrap();
    }

    fn enumeration(&mut self, name: &str) {
        let (integer, c_integer) = self.types.random.pick(&INTEGERS);
        let has_fields = self.types.random.below(3) > 0;
        let (repr, tag) = match self.types.random.below(3) {
            0 => ("C".to_owned(), format!("enum {name}_tag")),
            1 if has_fields => (format!("C, {integer}"), c_integer.to_owned()),
            _ => (integer.to_owned(), c_integer.to_owned()),
        };
        let inline = !repr.starts_with('C');
        let (mut rust, mut constants, mut members, mut variants) =
            (String::new(), String::new(), String::new(), Vec::new());
        for index in 0..1 + self.types.random.below(4) {
            let numbered = !(repr == "C" && has_fields) && self.types.random.below(2) == 0;
            let value = match index {
                _ if !numbered => String::new(),
                0 if repr == "C" || integer.starts_with('i') => " = -7".to_owned(),
                _ => format!(" = {} * 10 + 1", index + 2),
            };
            let fields =
                if has_fields { self.fields(usize::from(index == 0), false) } else { Vec::new() };
            writeln!(self.report, "printf(\"{name}::V{index} %d\\n\", {name}_V{index});").unwrap();
            let (mut rust_fields, mut c_fields) = (String::new(), String::new());
            for (position, field) in fields.iter().enumerate() {
                write!(rust_fields, "f{position}: {}, ", field.rust).unwrap();
                write!(c_fields, "{} f{position}; ", field.c).unwrap();
                self.report_offset(name, &format!("f{position}"), &format!("v{index}.f{position}"));
            }
            if !fields.is_empty() {
                rust_fields = format!("{{ {rust_fields} }}");
                let own_tag = if inline { format!("{tag} tag; ") } else { String::new() };
                write!(members, "struct {{ {own_tag}{c_fields} }} v{index}; ").unwrap();
            }
            write!(rust, "V{index} {rust_fields}{value}, ").unwrap();
            write!(constants, "{name}_V{index}{value}, ").unwrap();
            variants.push(fields);
        }
        if has_fields {
            self.places.variants(
                name,
                if repr == "C" { "i32" } else { integer },
                inline,
                &variants,
            );
        }
        let c = match (has_fields, inline) {
            (false, _) => tag,
            (true, true) => format!("union {{ {members} }}"),
            (true, false) => format!("struct {{ {tag} tag; union {{ {members} }}; }}"),
        };
        writeln!(self.rust, "#[repr({repr})] enum {name} {{ {rust} }}").unwrap();
        writeln!(self.types.c, "enum {name}_tag {{ {constants} }};\ntypedef {c} {name};").unwrap();
        self.complete(name, &variants.concat(), false);
    }
}
