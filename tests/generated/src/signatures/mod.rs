//! Random signatures, and a Rust library that has them, for a client in any language to call.
//!
//! The library deals out and compares the values, so a client only moves them. A signature's
//! *positions* are its parameters and then its result. For the signature `N`, the library exports:
//!
//! | Export | What it does |
//! |---|---|
//! | `forthN` | Has the signature. Checks its arguments, and returns the expected result. |
//! | `backN(callback)` | Calls a function of the signature with the expected arguments, and checks its result. Where [`Signature::in_field`] is set, it takes a struct `HolderN` with the field `call`. |
//! | `start(N, round)` | Chooses the expected values, which differ in each of the [`ROUNDS`]. |
//! | `fill(position, out)` | Writes the expected value. |
//! | `check(position, value)` | Compares every byte that is not padding. |
//! | `all_arrived()` | Whether each position was checked since `start`, and was right. |
//!
//! Over the rounds, an enum takes each of its variants. No float is a NaN, unless it is in a union.

mod generate;
mod library;
mod types;

pub use types::{Body, Definition, Scalar, Type};

use std::sync::Arc;

/// How many sets of values each signature is to be called with.
pub const ROUNDS: usize = 8;

/// The type of a function.
#[derive(Clone, Debug)]
pub struct Signature {
    /// There is at least one.
    pub parameters: Vec<Type>,
    /// What it returns.
    pub result: Type,
    /// Whether its callback is handed over in a struct.
    pub in_field: bool,
}

impl Signature {
    /// The type at each position.
    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.parameters.iter().chain([&self.result])
    }
}

/// Signatures, and the types that they use.
#[derive(Clone, Debug)]
pub struct Suite {
    /// What follows `extern` in each signature: `C`, unless it is changed.
    pub convention: &'static str,
    /// Each comes after those that it holds.
    pub definitions: Vec<Arc<Definition>>,
    /// A signature's number is its index.
    pub signatures: Vec<Signature>,
}
