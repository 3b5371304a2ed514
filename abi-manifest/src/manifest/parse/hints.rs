//! The comment lines that start with four slashes.

use super::cursor::Cursor;
use super::decode::printable;
use crate::manifest::ReadError;
use crate::manifest::docs::{CName, Hint, Spelling};
use crate::manifest::prelude::*;
use unicode_ident::is_xid_continue;

/// Reads what follows the slashes. Anything that is not a hint is a doc line.
pub(super) fn hint(text: &str) -> Option<Hint> {
    let mut cursor = Cursor::new(text);
    let hint = match cursor.name().ok()? {
        "c_name" => {
            let keyword = ["struct", "union", "enum"].into_iter().find(|word| cursor.eat(word));
            Hint::CName(CName { keyword, name: cursor.name().ok()?.into() })
        }
        "c_prefix" if cursor.eat("\"") => {
            let prefix = if cursor.sees("\"") { "" } else { cursor.name().ok()? };
            cursor.expect("\"").ok()?;
            Hint::CPrefix(prefix.into())
        }
        "header" => {
            let allowed = |c: char| c.is_ascii_alphanumeric() || "_./+-".contains(c);
            Hint::Header(cursor.token("a path", allowed, Some).ok()?.into())
        }
        "private" => Hint::Private,
        "alias" => Hint::Alias(cursor.name().ok()?.into()),
        "spelt" => Hint::Spelt(spelling(&mut cursor).ok()?),
        "deprecated" => return Some(Hint::Deprecated(printable(cursor.rest()))),
        "must_use" => Hint::MustUse,
        _ => return None,
    };
    cursor.finish().ok().map(|()| hint)
}

fn spelling(cursor: &mut Cursor<'_>) -> Result<Spelling, ReadError> {
    cursor.nested(|cursor| {
        if cursor.eat("*") {
            return Ok(Spelling::Around(Box::new(spelling(cursor)?)));
        }
        if !cursor.eat("(") {
            let name = cursor.token("a name", is_xid_continue, Some)?;
            return Ok(if name == "_" { Spelling::Unknown } else { Spelling::Name(name.into()) });
        }
        let (mut names, mut parameters) = (Vec::new(), Vec::new());
        while !cursor.eat(")") {
            if !parameters.is_empty() {
                cursor.expect(",")?;
            }
            let mut ahead = *cursor;
            let name = ahead.name().ok().filter(|_| ahead.eat(":"));
            if name.is_some() {
                *cursor = ahead;
            }
            names.push(name.unwrap_or("_").into());
            parameters.push(spelling(cursor)?);
        }
        cursor.expect("->")?;
        Ok(Spelling::Function { names, parameters, result: Box::new(spelling(cursor)?) })
    })
}
