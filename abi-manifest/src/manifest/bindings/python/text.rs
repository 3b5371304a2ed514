//! Literals, docstrings and annotations.

use super::Module;
use crate::manifest::bindings::api::doc_lines;
use crate::manifest::docs::Docs;
use crate::manifest::prelude::*;
use crate::manifest::put;

/// Only letters and printable ASCII stay as they are, so nothing in the source is invisible.
fn escape(c: char, out: &mut String) {
    match c {
        '\\' => out.push_str("\\\\"),
        ' '..='~' => out.push(c),
        _ if c.is_alphanumeric() => out.push(c),
        ..='\u{ffff}' => *out += &format!("\\u{:04x}", c as u32),
        _ => *out += &format!("\\U{:08x}", c as u32),
    }
}

pub(super) fn string(text: &str) -> String {
    let mut out = String::from('"');
    text.chars().for_each(|c| if c == '"' { out.push_str("\\\"") } else { escape(c, &mut out) });
    out + "\""
}

pub(super) fn bytes(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.escape_ascii())
}

/// What may stand between triple quotes.
pub(super) fn long_string_line(line: &str) -> String {
    let (mut out, mut chars) = (String::new(), line.chars().peekable());
    while let Some(c) = chars.next() {
        if c == '"' && chars.peek().is_none_or(|&next| next == '"') {
            out.push('\\');
        }
        escape(c, &mut out);
    }
    out
}

/// Nothing, if there is no text.
pub(super) fn docstring(indent: &str, lines: &[String]) -> String {
    let mut out = String::new();
    match lines {
        _ if lines.iter().all(|line| line.trim().is_empty()) => {}
        [only] => put!(out, "{indent}\"\"\"{}\"\"\"", long_string_line(only)),
        _ => {
            for (index, line) in lines.iter().enumerate() {
                let opener = if index == 0 { "\"\"\"" } else { "" };
                put!(out, "{}", format!("{indent}{opener}{}", long_string_line(line)).trim_end());
            }
            put!(out, "{indent}\"\"\"");
        }
    }
    out
}

pub(super) fn docs(indent: &str, docs: &Docs) -> String {
    docstring(indent, &doc_lines(docs))
}

pub(super) fn unshadowed(name: &str) -> String {
    format!("_type_{name}_")
}

impl Module<'_> {
    /// An annotation for a class, in which `is_member` hides names of the module.
    pub(super) fn in_class(
        &mut self,
        annotation: &str,
        is_member: &dyn Fn(&str) -> bool,
    ) -> String {
        let is_gap = |c: char| " [],|".contains(c);
        let mut out = String::new();
        for piece in annotation.split_inclusive(is_gap) {
            let word = piece.trim_end_matches(is_gap);
            if is_member(word) {
                self.shadowed.insert(word.into());
                out += &piece.replacen(word, &unshadowed(word), 1);
            } else {
                out += piece;
            }
        }
        out
    }
}
