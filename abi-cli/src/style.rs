//! Colour, only on a terminal.

use std::env;
use std::io::{self, IsTerminal};
use std::sync::LazyLock;

/// Each value is the style's ANSI code.
#[derive(Clone, Copy)]
pub(crate) enum Style {
    Plain = 0,
    Bold = 1,
    Dim = 2,
    Red = 31,
    Green = 32,
    Cyan = 36,
}

static IN_COLOUR: LazyLock<bool> = LazyLock::new(|| {
    io::stdout().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
});

impl Style {
    pub(crate) fn paint(self, text: &str) -> String {
        match self as u8 {
            code @ 1.. if *IN_COLOUR => format!("\x1b[{code}m{text}\x1b[0m"),
            _ => text.into(),
        }
    }
}
