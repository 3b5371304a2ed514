//! The ratios as an SVG chart: bars from 1 on a logarithmic axis, so that half and double are
//! equally long.

use crate::summary::{Ratio, Summary};

const LABELS: f64 = 360.0;
const PANEL: f64 = 280.0;
/// Room beside a panel for its numbers.
const GUTTER: f64 = 70.0;
const TOP: f64 = 56.0;
const LINE: f64 = 20.0;
/// The axis, in powers of two. A ratio beyond it is drawn at its end.
const AXIS: (i32, i32) = (-5, 4);

/// `None` if no row has a peer.
pub fn svg(summaries: &[Summary]) -> Option<String> {
    let lines: Vec<_> = (summaries.iter())
        .flat_map(|summary| summary.comparisons.iter().map(|each| (&summary.row, each)))
        .collect();
    if lines.is_empty() {
        return None;
    }
    let bottom = TOP + LINE * lines.len() as f64;
    let (width, height) = (LABELS + 2.0 * (PANEL + GUTTER), bottom + 36.0);
    let (time, memory) = (Panel { left: LABELS }, Panel { left: LABELS + PANEL + GUTTER });

    let mut parts = vec![
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" fill="#222">"##
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
    ];
    parts.extend(time.axis("Time, ours ÷ peer", bottom));
    parts.extend(memory.axis("Peak memory, ours ÷ peer", bottom));
    for (index, (row, comparison)) in lines.into_iter().enumerate() {
        let y = TOP + LINE * (index as f64 + 0.5);
        parts.push(text(LABELS - 14.0, y, "end", &format!("{row} beside {}", comparison.peer)));
        parts.extend(time.bar(&comparison.time, y));
        parts.extend(memory.bar(&comparison.memory, y));
    }
    let legend =
        "Left of 1, ours wins. Bars are medians, whiskers the range, diamonds the targets.";
    parts.push(text(LABELS, bottom + 20.0, "start", legend));
    parts.push("</svg>\n".to_owned());
    Some(parts.join("\n"))
}

struct Panel {
    left: f64,
}

impl Panel {
    fn x(&self, ratio: f64) -> f64 {
        let (low, high) = (f64::from(AXIS.0), f64::from(AXIS.1));
        self.left + PANEL * (ratio.log2().clamp(low, high) - low) / (high - low)
    }

    fn axis(&self, title: &str, bottom: f64) -> Vec<String> {
        let mut parts = vec![text(self.left + PANEL / 2.0, 18.0, "middle", title)];
        for power in AXIS.0..=AXIS.1 {
            let (x, factor) = (self.x(2_f64.powi(power)), 1 << power.abs());
            let label = if power < 0 { format!("1/{factor}") } else { factor.to_string() };
            parts.push(text(x, TOP - 12.0, "middle", &label));
            parts.push(line((x, TOP), (x, bottom), if power == 0 { "#222" } else { "#ddd" }));
        }
        parts
    }

    fn bar(&self, ratio: &Ratio, y: f64) -> Vec<String> {
        let spread = ratio.spread;
        let (one, median) = (self.x(1.0), self.x(spread.median));
        let colour = if spread.median <= 1.0 { "#5b9bd5" } else { "#e69f00" };
        let (x, top, width) = (one.min(median), y - 6.0, (one - median).abs());
        let mut parts = vec![
            format!(
                r#"<rect x="{x:.1}" y="{top}" width="{width:.1}" height="12" fill="{colour}"/>"#
            ),
            line((self.x(spread.low), y), (self.x(spread.high), y), "#222"),
            text(self.left + PANEL + 40.0, y, "end", &format!("{:.2}", spread.median)),
        ];
        parts.extend(ratio.target.map(|target| {
            format!(r#"<path d="M{:.1} {y}m-4 0l4 -4l4 4l-4 4z"/>"#, self.x(target))
        }));
        parts
    }
}

fn line(from: (f64, f64), to: (f64, f64), colour: &str) -> String {
    format!(r#"<path d="M{:.1} {}L{:.1} {}" stroke="{colour}"/>"#, from.0, from.1, to.0, to.1)
}

fn text(x: f64, y: f64, anchor: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;");
    format!(r#"<text x="{x:.1}" y="{}" text-anchor="{anchor}">{content}</text>"#, y + 4.0)
}
