//! Generators that the tests of several languages can share.

mod random;
pub mod signatures;
