//! The swift ABI.
