//! Checked loading, the start-up guard, and the manifest's way into a binary.

#![cfg(target_os = "linux")]

mod build;
mod captured_name;
mod edits;
mod example;
mod extensible;
mod guard;
mod in_c;
mod interfaces;
mod loading;
mod objects;
mod refusals;
mod releases;
#[path = "fixtures/shapes.rs"]
#[expect(unexpected_cfgs, unreachable_pub, reason = "it is also built as a crate, in variants")]
mod shapes;
mod threads;
