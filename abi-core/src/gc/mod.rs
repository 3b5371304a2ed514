//! The mark-sweep collector.

#[cfg(feature = "std")]
#[allow(dead_code)]
pub(crate) mod shadow;
