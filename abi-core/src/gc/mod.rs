//! The mark-sweep collector.
