//! The sailfin ABI.
