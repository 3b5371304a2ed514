//! Comments and literals.

use crate::manifest::bindings::api::doc_lines;
use crate::manifest::docs::Docs;
use crate::manifest::prelude::*;
use crate::manifest::put;

pub(super) fn indented(text: &str) -> String {
    let mut out = String::new();
    for line in text.lines() {
        put!(out, "{}{line}", if line.is_empty() { "" } else { "    " });
    }
    out
}

/// C# also ends a comment at these two.
pub(super) fn one_line(text: &str) -> String {
    text.replace(['\u{2028}', '\u{2029}'], " ")
}

pub(super) fn docs(docs: &Docs) -> String {
    let xml = |line: &String| {
        one_line(line).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
    };
    match doc_lines(docs).as_slice() {
        [] => String::new(),
        [only] => format!("/// <summary>{}</summary>\n", xml(only)),
        lines => {
            let mut out = String::from("/// <summary>\n");
            lines.iter().for_each(|line| put!(out, "{}", format!("/// {}", xml(line)).trim_end()));
            out + "/// </summary>\n"
        }
    }
}

pub(super) fn string(text: &str) -> String {
    let mut out = String::from('"');
    for unit in text.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ (b'"' | b'\\')) => out.extend(['\\', byte.into()]),
            Ok(byte @ b' '..=b'~') => out.push(byte.into()),
            _ => out += &format!("\\u{unit:04x}"),
        }
    }
    out + "\""
}

pub(super) fn bytes(bytes: &[u8]) -> String {
    let each: Vec<_> = bytes.iter().map(u8::to_string).collect();
    format!("new byte[] {{ {} }}", each.join(", "))
}
