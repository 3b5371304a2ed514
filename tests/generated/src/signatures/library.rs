//! The Rust side of every call.

use super::{Signature, Suite, Type};
use std::collections::BTreeMap;
use std::fmt::Write;

impl Suite {
    /// The signature `number` as the type of a Rust function pointer.
    pub fn spell(&self, number: usize) -> String {
        let Signature { parameters, result, .. } = &self.signatures[number];
        let parameters: Vec<_> = parameters.iter().map(Type::to_string).collect();
        format!("extern \"{}\" fn({}) -> {result}", self.convention, parameters.join(", "))
    }

    /// The source of the shared library. Its ABI is called `signatures`.
    pub fn source(&self) -> String {
        let mut out = include_str!("library/values.rs").to_owned();
        for definition in &self.definitions {
            writeln!(out, "#[derive(AbiLayout, Clone, Copy)] {definition}").unwrap();
        }
        let mut exports = "start, fill, check, all_arrived".to_owned();
        for number in 0..self.signatures.len() {
            self.write_functions(number, &mut out);
            write!(exports, ", forth{number}, back{number}").unwrap();
        }
        self.write_tables(&mut out);
        out + &format!(
            "abi! {{ ABI {{ name: \"signatures\", version: 1, functions: [{exports}] }} }}"
        )
    }

    fn write_functions(&self, number: usize, out: &mut String) {
        let Signature { parameters, result, in_field } = &self.signatures[number];
        let each = |text: &dyn Fn(usize, &Type) -> String| -> String {
            parameters.iter().enumerate().map(|(position, ty)| text(position, ty)).collect()
        };
        let (convention, last) = (self.convention, parameters.len());
        let declared = each(&|at, ty| format!("a{at}: {ty}, "));
        let checks = each(&|at, _| format!("received({at}, a{at}); "));
        writeln!(
            out,
            "#[export] extern \"{convention}\" fn forth{number}({declared}) -> {result} \
             {{ {checks}expected({last}) }}"
        )
        .unwrap();

        let (mut callback, mut call) = (self.spell(number), "callback");
        if *in_field {
            writeln!(
                out,
                "#[derive(AbiLayout)] #[repr(C)] struct Holder{number} {{ call: {callback} }}"
            )
            .unwrap();
            (callback, call) = (format!("Holder{number}"), "(callback.call)");
        }
        let arguments = each(&|at, _| format!("expected({at}), "));
        writeln!(
            out,
            "#[export] extern \"C\" fn back{number}(callback: {callback}) \
             {{ received({last}, {call}({arguments})) }}"
        )
        .unwrap();
    }

    fn write_tables(&self, out: &mut String) {
        let mut types = BTreeMap::new();
        out.push_str("static SIGNATURES: &[&[usize]] = &[\n");
        for signature in &self.signatures {
            let indices = signature.types().map(|ty| {
                let next = types.len();
                types.entry(ty.to_string()).or_insert((next, ty)).0
            });
            writeln!(out, "&{:?},", indices.collect::<Vec<_>>()).unwrap();
        }
        let mut types: Vec<_> = types.into_values().collect();
        types.sort_by_key(|&(index, _)| index);
        out.push_str("];\nstatic TYPES: &[(usize, &[u8])] = &[\n");
        for (_, ty) in types {
            let bytes = ty.layout().patterns.into_iter().flatten();
            let triples = bytes.flat_map(|byte| byte.map_or([0; 3], |(set, free)| [1, set, free]));
            let triples: Vec<u8> = triples.collect();
            writeln!(out, "(sized::<{ty}>({}), b\"{}\"),", ty.size(), triples.escape_ascii())
                .unwrap();
        }
        out.push_str("];\n");
    }
}
