//! The niflheim ABI.
