//! Bump allocation.
