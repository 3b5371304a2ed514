//! What `#[derive(Trace)]` expands to.

use super::Pointers;

pub const fn fields(fields: &'static [(usize, Pointers)]) -> Pointers {
    Pointers::fields(fields)
}
