//! The accounts, with cells that record their stores.

#[path = "../accounts.rs"]
mod accounts;
#[path = "../workloads/random.rs"]
mod random;

use abi_core::gc::GcCell as Cell;
use abi_core::{Gc, Scope};
use random::Random;

fn store<'gc, T, O>(cx: Scope<'gc>, owner: Gc<'gc, O>, cell: &Cell<T>, value: T) {
    cell.set(cx, owner, value);
}

fn main() {
    println!("{}", accounts::run());
}
