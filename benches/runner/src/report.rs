//! The results as Markdown tables, aligned so that they also read well in a terminal.

use crate::summary::{Comparison, Ratio, Spread, Summary};

pub fn tables(summaries: &[Summary]) -> String {
    let (mut ratios, mut figures) = (Vec::new(), Vec::new());
    for summary in summaries {
        ratios.extend(summary.comparisons.iter().map(|Comparison { peer, time, memory }| {
            [
                summary.row.clone(),
                peer.clone(),
                spread(time.spread),
                verdict(time),
                spread(memory.spread),
                verdict(memory),
                format!("{:.2} / {:.2}", time.ours, time.peer),
                format!("{:.0} / {:.0}", memory.ours, memory.peer),
            ]
        }));
        figures.extend(summary.figures.iter().map(|figure| {
            [
                summary.row.clone(),
                figure.program.clone(),
                figure.name.clone(),
                spread(figure.spread),
            ]
        }));
    }
    table(["Row", "Beside", "Time", "Target", "Peak memory", "Target", "Seconds", "MB"], &ratios)
        + &table(["Row", "Program", "Figure", "Value"], &figures)
}

fn spread(Spread { low, median, high }: Spread) -> String {
    format!("{median:.2} ({low:.2}–{high:.2})")
}

fn verdict(ratio: &Ratio) -> String {
    let word = if ratio.misses_target() { "MISSED" } else { "met" };
    ratio.target.map(|target| format!("{target} {word}")).unwrap_or_default()
}

fn table<const N: usize>(heading: [&str; N], rows: &[[String; N]]) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let heading = heading.map(String::from);
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter().chain([&heading]).map(|row| row[column].chars().count()).max().unwrap_or(0)
    });
    let rule = widths.map(|width| "-".repeat(width));
    let mut text = String::from("\n");
    for row in [&heading, &rule].into_iter().chain(rows) {
        text.extend(row.iter().zip(widths).map(|(cell, width)| format!("| {cell:width$} ")));
        text.push_str("|\n");
    }
    text
}
