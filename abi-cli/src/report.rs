//! A diff, for people and for programs.

use crate::style::Style;
use abi_core::manifest::{Change, Diff};
use serde_json::json;

fn class(is_breaking: bool) -> &'static str {
    if is_breaking { "breaking" } else { "compatible" }
}

/// One change to a line, each with its ABI's name if there are several.
pub(crate) fn text(diff: &Diff, several_abis: bool) -> String {
    if diff.is_empty() {
        return "no changes\n".into();
    }
    let line = |change: &Change| {
        let style = if change.is_breaking() { Style::Red } else { Style::Green };
        let abi = if several_abis { format!("[{}] ", change.abi()) } else { String::new() };
        let help = change.advice().map_or(String::new(), |advice| format!("  help: {advice}\n"));
        format!("{}: {abi}{change}\n{help}", style.paint(class(change.is_breaking())))
    };
    let breaking = diff.changes().iter().filter(|change| change.is_breaking()).count();
    let total = format!("{breaking} breaking, {} compatible\n", diff.changes().len() - breaking);
    diff.changes().iter().map(line).chain([total]).collect()
}

pub(crate) fn json(diff: &Diff) -> String {
    let change = |change: &Change| {
        let mut fields = json!({
            "abi": change.abi(),
            "path": change.path(),
            "aspect": change.aspect(),
            "old": change.before(),
            "new": change.after(),
            "breaking": change.is_breaking(),
            "message": change.to_string(),
        });
        if let Some(advice) = change.advice() {
            fields["advice"] = advice.into();
        }
        fields
    };
    let verdict = if diff.is_empty() { "same" } else { class(diff.is_breaking()) };
    let changes: Vec<_> = diff.changes().iter().map(change).collect();
    format!("{:#}\n", json!({ "verdict": verdict, "changes": changes }))
}
