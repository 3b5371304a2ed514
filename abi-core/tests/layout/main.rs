//! The `AbiLayout` derive, the hash and the manifest text.

#![allow(dead_code, missing_debug_implementations, unreachable_pub, clippy::type_complexity)]

mod enums;
mod exports;
mod fields;
mod generics;
mod hash_edits;
mod hash_golden;
mod identity;
mod mirrors;
mod places;
mod promises;
mod stand_ins;
mod structs;
mod syntax;
mod table;

use abi_core::AbiLayout;
use abi_core::layout::{FieldLayout, describe};

fn spelling<T: AbiLayout>() -> String {
    describe::<T>().spelling().to_string()
}

/// Each field as `name at offset: type`.
fn listed(fields: &[FieldLayout]) -> Vec<String> {
    fields
        .iter()
        .map(|field| format!("{} at {}: {}", field.name(), field.offset(), field.ty().spelling()))
        .collect()
}

fn fields<T: AbiLayout>() -> Vec<String> {
    listed(describe::<T>().fields())
}

fn field_types<T: AbiLayout>() -> Vec<String> {
    describe::<T>().fields().iter().map(|field| field.ty().spelling().to_string()).collect()
}
