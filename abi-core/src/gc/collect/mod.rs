//! The collector proper: allocation, marking, weak processing, sweeping and pacing.

pub(crate) mod activity;
pub(crate) mod ages;
pub(crate) mod bond;
pub(crate) mod charge;
pub(crate) mod collector;
pub(crate) mod cycle;
pub(crate) mod error;
pub(crate) mod frames;
pub(crate) mod mark;
mod nursery;
pub(crate) mod pacing;
pub(crate) mod partial;
pub(crate) mod roots;
pub(crate) mod rust_type;
mod schedule;
pub(crate) mod stats;
mod steps;
pub(crate) mod stores;
pub(crate) mod verify;
pub(crate) mod watched;
pub(crate) mod weak;
mod young;
