//! `abi show`.

use crate::Result;
use crate::style::Style;
use abi_core::manifest::{LayoutTable, Manifest};

/// How many names an error suggests.
const SUGGESTIONS: usize = 20;

pub(crate) fn layouts(manifests: &[Manifest], wanted: Option<&str>) -> Result<String> {
    let (mut blocks, mut others) = (Vec::new(), Vec::new());
    for manifest in manifests {
        let tables = manifest.layout_tables().into_iter();
        let (tables, rest): (Vec<_>, Vec<_>) =
            tables.partition(|table| wanted.is_none_or(|wanted| is_named(table, wanted)));
        if wanted.is_none() || (manifests.len() > 1 && !tables.is_empty()) {
            let (name, version, hash) = (manifest.name(), manifest.version(), manifest.hash());
            blocks.push(format!("abi {name}, version {version}, hash {hash:016x}\n"));
        }
        blocks.extend(tables.iter().map(paint));
        others.extend(rest);
    }
    match wanted {
        Some(wanted) if blocks.is_empty() => Err(not_found(wanted, &others).into()),
        _ => Ok(blocks.join("\n")),
    }
}

fn is_named(table: &LayoutTable, wanted: &str) -> bool {
    let name = table.name();
    name.split(['<', '#']).next() == Some(wanted)
        || name.replace(' ', "") == wanted.replace(' ', "")
}

fn not_found(wanted: &str, tables: &[LayoutTable]) -> String {
    let mut names: Vec<_> = tables.iter().map(LayoutTable::name).collect();
    names.sort_by_cached_key(|name| !name.to_lowercase().contains(&wanted.to_lowercase()));
    let more = if names.len() > SUGGESTIONS { ", ..." } else { "" };
    names.truncate(SUGGESTIONS);
    match names.as_slice() {
        [] => format!("there is no type `{wanted}`, nor any other"),
        names => format!("there is no type `{wanted}`; there are {}{more}", names.join(", ")),
    }
}

fn paint(table: &LayoutTable) -> String {
    let paint_line = |(index, line): (usize, &str)| {
        let style = match index {
            0 => Style::Bold,
            _ if index == 1 || line.ends_with("(padding)") => Style::Dim,
            _ if line.ends_with("<- traced") || line.starts_with("pointer slots:") => Style::Cyan,
            _ => Style::Plain,
        };
        style.paint(line) + "\n"
    };
    table.to_string().lines().enumerate().map(paint_line).collect()
}
