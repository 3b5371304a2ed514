//! A client in LLVM IR, which moves values as a front end would that read the declarations.

use crate::Library;
use abi_core::manifest::CallLowering;
use abi_generated_tests::signatures::{Signature, Type};
use std::collections::HashMap;
use std::fmt::Write;

/// A parameter of a declaration, and the place in a value that it stands for.
struct Piece<'a> {
    /// The type and the attributes.
    declared: &'a str,
    position: usize,
    offset: usize,
}

impl Piece<'_> {
    fn ty(&self) -> &str {
        let ends = [" byval", " sret", " signext", " zeroext"];
        ends.iter()
            .find_map(|end| self.declared.split_once(end))
            .map_or(self.declared, |(ty, _)| ty)
    }

    fn is_address(&self) -> bool {
        self.declared.contains(" byval(") || self.declared.contains(" sret(")
    }

    /// Defines `%at{index}`, which points at the piece within the buffer of its position.
    fn locate(&self, index: usize) -> String {
        let Self { position, offset, .. } = self;
        let star = if self.is_address() { "" } else { "*" };
        format!(
            "%byte{index} = getelementptr i8, i8* %v{position}, i64 {offset}
            %at{index} = bitcast i8* %byte{index} to {}{star}\n",
            self.ty()
        )
    }
}

pub(crate) fn client(library: &Library) -> String {
    let declarations = library.manifest.llvm_ir(CallLowering::SysV64).unwrap();
    let lowered: HashMap<_, _> = declarations.lines().filter_map(parse).collect();
    let mut out = declarations.clone();
    for (number, signature) in library.suite.signatures.iter().enumerate() {
        let (result, parameters) = lowered[format!("forth{number}").as_str()];
        let pieces = pieces(signature, parameters);
        write_call(number, signature, result, &pieces, &mut out);
        let ty = write_callback(number, signature, result, &pieces, &mut out);
        let argument = match lowered[format!("back{number}").as_str()].1 {
            "i8*" => format!("i8* bitcast ({ty} @callback{number} to i8*)"),
            holder => format!("{holder} ptrtoint ({ty} @callback{number} to {holder})"),
        };
        let back = 2 * number + 1;
        writeln!(
            out,
            "define void @call{back}() {{\ncall void @back{number}({argument})\nret void\n}}"
        )
        .unwrap();
    }
    let count = 2 * library.suite.signatures.len();
    let calls: Vec<_> = (0..count).map(|call| format!("void ()* @call{call}")).collect();
    out + &format!("@calls = constant [{count} x void ()*] [{}]\n", calls.join(", "))
}

/// A declaration's name, with its result and its parameters.
fn parse(line: &str) -> Option<(&str, (&str, &str))> {
    let (result, rest) = line.strip_prefix("declare ")?.split_once(" @")?;
    let (name, parameters) = rest.split_once('(')?;
    Some((name, (result, parameters.strip_suffix(')')?)))
}

fn pieces<'a>(signature: &Signature, parameters: &'a str) -> Vec<Piece<'a>> {
    let mut rest = parameters.split(", ").peekable();
    let mut pieces = Vec::new();
    if let Some(declared) = rest.next_if(|first| first.contains(" sret(")) {
        pieces.push(Piece { declared, position: signature.parameters.len(), offset: 0 });
    }
    for (position, ty) in signature.parameters.iter().enumerate() {
        let first = Piece { declared: rest.next().unwrap(), position, offset: 0 };
        let is_whole = first.is_address() || first.ty() == "i128" || !ty.has_data_from(8);
        pieces.push(first);
        if !is_whole {
            pieces.push(Piece { declared: rest.next().unwrap(), position, offset: 8 });
        }
    }
    assert_eq!(rest.next(), None);
    pieces
}

/// A buffer `%v{position}` for each value, with room for a last piece that is wider than its data.
fn buffers(signature: &Signature) -> String {
    let buffer = |(at, ty): (usize, &Type)| {
        let size = ty.size().next_multiple_of(16);
        format!("%v{at} = alloca i8, i64 {size}, align {}\n", 1 << size.trailing_zeros().min(6))
    };
    signature.types().enumerate().map(buffer).collect()
}

/// The registers of a result, as the type of each and the offset of its data.
fn registers(result: &str) -> Vec<(&str, usize)> {
    let types = result.trim_matches(['{', '}', ' ']).split(", ");
    types.filter(|ty| *ty != "void").zip([0, 8]).collect()
}

fn locate_register(ty: &str, position: usize, offset: usize) -> String {
    Piece { declared: ty, position, offset }.locate(100 + offset)
}

fn write_call(
    number: usize,
    signature: &Signature,
    result: &str,
    pieces: &[Piece],
    out: &mut String,
) {
    let last = signature.parameters.len();
    write!(out, "define void @call{}() {{\n{}", 2 * number, buffers(signature)).unwrap();
    for at in 0..last {
        writeln!(out, "call void @fill(i64 {at}, i8* %v{at})").unwrap();
    }
    let mut arguments = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        *out += &piece.locate(index);
        if piece.is_address() {
            arguments.push(format!("{} %at{index}", piece.declared));
        } else {
            writeln!(out, "%a{index} = load {0}, {0}* %at{index}", piece.ty()).unwrap();
            arguments.push(format!("{} %a{index}", piece.declared));
        }
    }
    let name = if result == "void" { "" } else { "%r = " };
    writeln!(out, "{name}call {result} @forth{number}({})", arguments.join(", ")).unwrap();
    for (ty, offset) in registers(result) {
        let mut value = "%r".to_owned();
        if ty != result {
            value = format!("%r{offset}");
            writeln!(out, "{value} = extractvalue {result} %r, {}", offset / 8).unwrap();
        }
        *out += &locate_register(ty, last, offset);
        *out += &store(ty, &value, 100 + offset);
    }
    writeln!(out, "call void @check(i64 {last}, i8* %v{last})\nret void\n}}").unwrap();
}

/// Returns the type of a pointer to the callback.
fn write_callback(
    number: usize,
    signature: &Signature,
    result: &str,
    pieces: &[Piece],
    out: &mut String,
) -> String {
    let last = signature.parameters.len();
    let named = |(index, piece): (usize, &Piece)| format!("{} %a{index}", piece.declared);
    let parameters = pieces.iter().enumerate().map(named).collect::<Vec<_>>().join(", ");
    write!(out, "define {result} @callback{number}({parameters}) {{\n{}", buffers(signature))
        .unwrap();
    let mut places: Vec<_> = (0..=last).map(|at| format!("%v{at}")).collect();
    for (index, piece) in pieces.iter().enumerate() {
        if piece.is_address() {
            writeln!(out, "%in{index} = bitcast {} %a{index} to i8*", piece.ty()).unwrap();
            places[piece.position] = format!("%in{index}");
        } else {
            *out += &piece.locate(index);
            *out += &store(piece.ty(), &format!("%a{index}"), index);
        }
    }
    for (at, place) in places.iter().enumerate() {
        let function = if at == last { "fill" } else { "check" };
        writeln!(out, "call void @{function}(i64 {at}, i8* {place})").unwrap();
    }
    let mut value = if result == "void" { String::new() } else { "undef".into() };
    for (ty, offset) in registers(result) {
        *out += &locate_register(ty, last, offset);
        writeln!(out, "%r{offset} = load {ty}, {ty}* %at{}", 100 + offset).unwrap();
        if ty == result {
            value = "%r0".into();
        } else {
            let index = offset / 8;
            writeln!(out, "%s{index} = insertvalue {result} {value}, {ty} %r{offset}, {index}")
                .unwrap();
            value = format!("%s{index}");
        }
    }
    writeln!(out, "ret {result} {value}\n}}").unwrap();
    format!("{result} ({})*", pieces.iter().map(Piece::ty).collect::<Vec<_>>().join(", "))
}

fn store(ty: &str, value: &str, index: usize) -> String {
    if ty != "i1" {
        return format!("store {ty} {value}, {ty}* %at{index}\n");
    }
    // A stored `i1` leaves the other bits of its byte unspecified.
    format!("%wide{index} = zext i1 {value} to i8\nstore i8 %wide{index}, i8* %byte{index}\n")
}
