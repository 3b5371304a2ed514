//! The synoema ABI.
