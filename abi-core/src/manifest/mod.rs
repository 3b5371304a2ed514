//! A library's ABI as data.
