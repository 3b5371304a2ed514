//! Code that asks `memoffset` where each field of the random types is.

use crate::fields::Type;
use std::fmt::Write;

#[derive(Default)]
pub(crate) struct Places {
    /// Structs and unions with the layouts that the Rust Reference gives to enums.
    mirrors: String,
    /// A statement for each field, in the order of the descriptors.
    statements: String,
}

impl Places {
    pub(crate) fn field(&mut self, keyword: &str, name: &str, field: &str) {
        writeln!(
            self.statements,
            "all.push((\"{name}.{field}\", in_{keyword}!({name}, {field})));"
        )
        .unwrap();
    }

    /// No macro reaches into a variant, so this measures a mirror of the enum.
    pub(crate) fn variants(&mut self, name: &str, tag: &str, inline: bool, variants: &[Vec<Type>]) {
        let (own_tag, start) = match inline {
            true => (format!("tag: {tag}, "), "0".to_owned()),
            false => (String::new(), format!("offset_of!(Pair<{tag}, {name}Payload>, 1)")),
        };
        let mut members = String::new();
        for (index, fields) in variants.iter().enumerate() {
            let mirror = format!("{name}V{index}");
            write!(self.mirrors, "#[repr(C)] struct {mirror} {{ {own_tag}").unwrap();
            for (position, field) in fields.iter().enumerate() {
                write!(self.mirrors, "f{position}: {}, ", field.rust).unwrap();
                let place = format!("after({start}, in_struct!({mirror}, f{position}))");
                writeln!(self.statements, "all.push((\"{name}.f{position}\", {place}));").unwrap();
            }
            self.mirrors.push_str("}\n");
            write!(members, "v{index}: ManuallyDrop<{mirror}>, ").unwrap();
        }
        writeln!(self.mirrors, "#[repr(C)] union {name}Payload {{ {members} }}").unwrap();
    }

    pub(crate) fn source(&self) -> String {
        let Self { mirrors, statements } = self;
        format!("{mirrors}fn measure(all: &mut Vec<(&'static str, Place)>) {{\n{statements}}}\n")
    }
}
