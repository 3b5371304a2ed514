//! The arena, as its users see it.

mod basics;
