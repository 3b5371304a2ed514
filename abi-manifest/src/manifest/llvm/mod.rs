//! LLVM IR declarations, for a compiler that emits calls into a library.

mod calls;
mod types;

use super::passing::Passing;
use super::prelude::*;
use super::{HeaderError, Manifest, put};

/// The C calling convention that signatures are lowered for.
///
/// LLVM leaves it to a front end to turn a struct argument into registers or memory, and a
/// manifest does not name its architecture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CallLowering {
    /// Only what x86 and Arm all pass alike: pointers, and scalars of up to 64 bits.
    #[default]
    Scalars,
    /// The System V convention of x86-64, as on Linux, the BSDs and macOS.
    SysV64,
    /// The standard convention of AArch64, as on Linux.
    Aapcs64,
}

/// LLVM 14 has typed pointers, and later versions read this as `ptr`.
const POINTER: &str = "i8*";

struct Module<'a> {
    manifest: &'a Manifest,
    passing: Passing<'a>,
    lowering: CallLowering,
    /// For each definition, the alignment that LLVM gives its type.
    aligns: Vec<u64>,
}

impl Manifest {
    /// Writes LLVM IR that defines the types and declares the exports.
    ///
    /// For the ABI `routes`, the version and the hash are the `linkonce_odr` constants
    /// `@routes_abi_version` and `@routes_abi_hash`.
    ///
    /// # Errors
    ///
    /// Names a function whose signature `lowering` does not cover.
    pub fn llvm_ir(&self, lowering: CallLowering) -> Result<String, HeaderError> {
        if lowering != CallLowering::Scalars
            && (self.target.pointer_bits != 64 || self.target.big_endian)
        {
            let reason = format!("it is for `{}`, which {lowering:?} is not", self.target);
            return Err(HeaderError::new(&self.name, reason));
        }
        let mut module = Module {
            manifest: self,
            passing: Passing::new(self),
            lowering,
            aligns: vec![1; self.definitions.len()],
        };
        let mut out = String::new();
        put!(out, "; The {} ABI, version {}. Generated: do not edit.", self.name, self.version);
        out += &comment(&self.docs);
        self.write_identity(&mut out);
        for constant in &self.constants {
            put!(out, "\n{}; {constant}", comment(&constant.docs));
        }
        module.write_types(&mut out);
        for data in &self.statics {
            let (name, ty) = (global(&data.name)?, module.in_memory(&data.ty));
            let kind = if data.mutable { "global" } else { "constant" };
            let align = self.align_of(&data.ty);
            put!(out, "\n{}{name} = external {kind} {ty}, align {align}", comment(&data.docs));
        }
        for function in &self.functions {
            let declaration = module.declare(function, &global(&function.name)?);
            let declaration = declaration.map_err(|why| HeaderError::new(&function.name, why))?;
            put!(out, "\n{}; {function}\n{declaration}", comment(&function.docs));
        }
        Ok(out)
    }

    fn write_identity(&self, out: &mut String) {
        out.push('\n');
        let version = format!("i32 {}", self.version.cast_signed());
        let hash = format!("i64 {} ; {:#018x}", self.hash.cast_signed(), self.hash);
        for (suffix, value) in [("version", version), ("hash", hash)] {
            let name = format!("{}_abi_{suffix}", self.name.replace(['-', '.'], "_"));
            let statics = self.statics.iter().map(|data| &data.name);
            let mut exports = self.functions.iter().map(|function| &function.name).chain(statics);
            if exports.all(|export| *export != name) {
                put!(out, "{} = linkonce_odr constant {value}", identifier('@', &name));
            }
        }
    }
}

/// Docs hold no line breaks, which alone end a comment.
fn comment(lines: &[String]) -> String {
    lines.iter().map(|line| format!("; {line}").trim_end().to_owned() + "\n").collect()
}

fn global(name: &str) -> Result<String, HeaderError> {
    if name.starts_with("llvm.") {
        return Err(HeaderError::new(name, "LLVM reserves the names that start with `llvm.`"));
    }
    Ok(identifier('@', name))
}

fn identifier(sigil: char, name: &str) -> String {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"_.$".contains(&byte);
    if name.bytes().all(is_plain) && !name.starts_with(|first: char| first.is_ascii_digit()) {
        return format!("{sigil}{name}");
    }
    let mut quoted = format!("{sigil}\"");
    for byte in name.bytes() {
        match byte {
            b'"' | b'\\' | 0x7f.. => quoted += &format!("\\{byte:02X}"),
            _ => quoted.push(byte.into()),
        }
    }
    quoted + "\""
}
