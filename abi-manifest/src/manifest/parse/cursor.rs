//! The words, numbers and types of one line.

use super::decode::printable;
use super::{MAX_NAME_BYTES, MAX_NESTING, MAX_ORDINAL, too_large};
use crate::manifest::ReadError;
use crate::manifest::prelude::*;
use crate::manifest::types::{Argument, Named, Number, PointerKind, Scalar, Signature, Type};
use crate::manifest::values::Value;
use crate::text::is_plain;
use core::str::FromStr;
use unicode_ident::{is_xid_continue, is_xid_start};

type Result<T> = core::result::Result<T, ReadError>;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    /// Never starts with white space.
    rest: &'a str,
    depth: usize,
    in_arguments: bool,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(line: &'a str) -> Self {
        Self { rest: line.trim_start(), depth: 0, in_arguments: false }
    }

    pub(super) fn expected(&self, what: &str) -> ReadError {
        let found: String = self.rest.chars().take(40).collect();
        ReadError::malformed(match found.as_str() {
            "" => format!("expected {what}, but the line ends"),
            _ => format!("expected {what}, found `{}`", printable(&found)),
        })
    }

    /// Takes a keyword or punctuation if it comes next.
    pub(super) fn eat(&mut self, token: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(token) else { return false };
        if token.ends_with(is_xid_continue) && rest.starts_with(is_xid_continue) {
            return false;
        }
        self.rest = rest.trim_start();
        true
    }

    pub(super) fn sees(mut self, token: &str) -> bool {
        self.eat(token)
    }

    pub(super) fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    pub(super) fn finish(&self) -> Result<()> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// Takes the longest run of `allowed` characters, if `read` accepts it.
    pub(super) fn token<T>(
        &mut self,
        what: &str,
        allowed: fn(char) -> bool,
        read: impl FnOnce(&'a str) -> Option<T>,
    ) -> Result<T> {
        let (token, rest) = self.split(what, allowed)?;
        let value = if token.is_empty() { None } else { read(token) };
        let value = value.ok_or_else(|| self.expected(what))?;
        self.rest = rest.trim_start();
        Ok(value)
    }

    fn split(&self, what: &str, allowed: fn(char) -> bool) -> Result<(&'a str, &'a str)> {
        let length = self.rest.find(|character| !allowed(character)).unwrap_or(self.rest.len());
        if length > MAX_NAME_BYTES {
            return Err(too_large(format_args!("{what} is over {MAX_NAME_BYTES} bytes")));
        }
        Ok(self.rest.split_at(length))
    }

    pub(super) fn name(&mut self) -> Result<&'a str> {
        self.token("a name", is_xid_continue, |name| is_identifier(name).then_some(name))
    }

    pub(super) fn field_name(&mut self) -> Result<&'a str> {
        self.token("a field's name", is_xid_continue, |name| {
            (is_identifier(name) || name.bytes().all(|byte| byte.is_ascii_digit())).then_some(name)
        })
    }

    /// The name of an export, which the linker allows more characters than Rust does.
    pub(super) fn symbol(&mut self) -> Result<&'a str> {
        let allowed = |character| is_xid_continue(character) || matches!(character, '$' | '.');
        self.token("a name", allowed, |name| {
            is_identifier(&name.replace(['$', '.'], "_")).then_some(name)
        })
    }

    pub(super) fn unsigned<T: FromStr>(&mut self) -> Result<T> {
        self.token("a number in range", is_xid_continue, |digits| digits.parse().ok())
    }

    pub(super) fn number(&mut self) -> Result<Number> {
        let negative = self.eat("-");
        let magnitude = self.unsigned()?;
        Ok(Number { negative: negative && magnitude != 0, magnitude })
    }

    pub(super) fn rest(&self) -> &'a str {
        self.rest
    }

    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_NESTING {
            return Err(too_large(format_args!("a type is nested over {MAX_NESTING} deep")));
        }
        self.depth += 1;
        let inner = read(self);
        self.depth -= 1;
        inner
    }

    pub(super) fn value(&mut self) -> Result<Value> {
        if self.sees("\"") {
            return self.text().map(Value::Text);
        }
        if self.rest.starts_with("0x") {
            let bits = |digits: &str| u64::from_str_radix(&digits[2..], 16).ok();
            return self.token("the bits of a float", is_xid_continue, bits).map(Value::Bits);
        }
        if !self.eat("[") {
            return self.number().map(Value::Number);
        }
        let mut values = Vec::new();
        while !self.eat("]") {
            if !values.is_empty() {
                self.expect(",")?;
            }
            values.push(self.nested(Self::value)?);
        }
        Ok(Value::List(values))
    }

    fn text(&mut self) -> Result<Vec<u8>> {
        let mut text = Vec::new();
        self.rest = &self.rest[1..];
        while !self.eat("\"") {
            let escaped = self.rest.strip_prefix("\\x").and_then(|rest| rest.get(..2));
            let escaped = escaped.and_then(|digits| u8::from_str_radix(digits, 16).ok());
            let plain = self.rest.bytes().next().filter(|&byte| is_plain(byte));
            let byte = escaped.or(plain);
            text.push(byte.ok_or_else(|| self.expected("printable ASCII, `\\xHH` or `\"`"))?);
            self.rest = &self.rest[if escaped.is_some() { 4 } else { 1 }..];
        }
        Ok(text)
    }

    pub(super) fn ty(&mut self) -> Result<Type> {
        self.nested(|this| this.sigil_type().transpose().unwrap_or_else(|| this.word_type()))
    }

    fn boxed(&mut self) -> Result<Box<Type>> {
        self.ty().map(Box::new)
    }

    fn sigil_type(&mut self) -> Result<Option<Type>> {
        Ok(Some(if self.eat("?") {
            Type::Nullable(self.boxed()?)
        } else if self.eat("*const") {
            Type::Pointer(PointerKind::Const, self.boxed()?)
        } else if self.eat("*mut") {
            Type::Pointer(PointerKind::Mut, self.boxed()?)
        } else if self.eat("&") {
            let kind = if self.eat("mut") { PointerKind::Exclusive } else { PointerKind::Shared };
            Type::Pointer(kind, self.boxed()?)
        } else if self.eat("()") {
            Type::Unit
        } else if self.eat("[") {
            let element = self.boxed()?;
            let length = self.eat(";").then(|| self.unsigned()).transpose()?;
            self.expect("]")?;
            match length {
                Some(length) => Type::Array(element, length),
                None => Type::Flexible(element),
            }
        } else {
            return Ok(None);
        }))
    }

    fn word_type(&mut self) -> Result<Type> {
        let start = *self;
        let word =
            self.token("a type", is_xid_continue, |name| is_identifier(name).then_some(name))?;
        if word == "fn" && (self.sees("(") || self.sees("\"")) {
            let convention = self.convention()?;
            return Ok(Type::Function(Box::new(self.signature(convention, None)?)));
        }
        if !self.eat("(") {
            return Ok(match Scalar::from_name(word) {
                Some(scalar) => Type::Scalar(scalar),
                None if word == "c_void" => Type::Void,
                None => Type::Named(self.named(word)?),
            });
        }
        let ty = match word {
            "nonnull" => Type::Pointer(PointerKind::NonNull, self.boxed()?),
            "box" => Type::Pointer(PointerKind::Box, self.boxed()?),
            "nonzero" => Type::NonZero(self.boxed()?),
            "atomic" => Type::Atomic(self.boxed()?),
            "gc" if self.eat("str") => Type::Gc(Box::new(Type::Str)),
            "gc" => Type::Gc(self.boxed()?),
            "c_char" => {
                let signed = self.eat("i8");
                if !signed {
                    self.expect("u8")?;
                }
                // The spelling of an argument does not make another instance.
                if self.in_arguments {
                    Type::int(signed, 8)
                } else {
                    Type::Scalar(Scalar::CChar { signed: Some(signed) })
                }
            }
            _ => return Err(start.expected("a type")),
        };
        self.expect(")")?;
        Ok(ty)
    }

    fn named(&mut self, name: &str) -> Result<Named> {
        let mut arguments = Vec::new();
        if self.eat("<") {
            let outer = core::mem::replace(&mut self.in_arguments, true);
            while arguments.is_empty() || self.eat(",") {
                let is_number = self.rest.starts_with(|c: char| c == '-' || c.is_ascii_digit());
                arguments.push(if is_number {
                    Argument::Const(self.number()?)
                } else {
                    Argument::Type(self.ty()?)
                });
            }
            self.in_arguments = outer;
            self.expect(">")?;
        }
        let ordinal = if self.eat("#") { self.unsigned()? } else { 1 };
        match ordinal {
            0 => Err(ReadError::malformed("types of one name are counted from 1")),
            1..=MAX_ORDINAL => Ok(Named { name: name.into(), arguments, ordinal }),
            _ => Err(too_large(format_args!("over {MAX_ORDINAL} types are named `{name}`"))),
        }
    }

    pub(super) fn convention(&mut self) -> Result<Option<String>> {
        if !self.eat("\"") {
            return Ok(None);
        }
        let allowed = |character: char| character.is_ascii_alphanumeric() || character == '-';
        let convention = self.token("a calling convention", allowed, Some)?;
        self.expect("\"")?;
        Ok((convention != "C").then(|| convention.into()))
    }

    /// Reads from the opening parenthesis on. Parameters have names if there is a list to take them.
    pub(super) fn signature(
        &mut self,
        convention: Option<String>,
        mut names: Option<&mut Vec<String>>,
    ) -> Result<Signature> {
        self.expect("(")?;
        let (mut parameters, mut variadic) = (Vec::new(), false);
        let mut more = !self.sees(")");
        while more {
            variadic = self.eat("...");
            if variadic {
                break;
            }
            if let Some(names) = &mut names {
                names.push(self.name()?.into());
                self.expect(":")?;
            }
            parameters.push(self.ty()?);
            more = self.eat(",");
        }
        self.expect(")")?;
        let result = match self.eat("->") {
            false => Some(Type::Unit),
            true if self.eat("!") => None,
            true => Some(self.ty()?),
        };
        Ok(Signature { convention, parameters, variadic, result })
    }
}

pub(in crate::manifest) fn is_identifier(name: &str) -> bool {
    name.starts_with(|first| first == '_' || is_xid_start(first))
        && name.chars().all(is_xid_continue)
}
