//! The x07 ABI.
