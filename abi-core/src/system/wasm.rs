//! `wasm32-unknown-unknown`, where `std` panics if it is asked the time.

pub(crate) use super::bare::Instant;
pub(crate) use super::hosted::*;
