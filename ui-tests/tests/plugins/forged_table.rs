use abi_core::{Interface, interface};

#[interface(name = "clock", version = 1)]
trait Clock {
    fn now(&self) -> u64;
    fn zone(&self) -> &u64;
}

type Table = <dyn Clock as Interface>::__Table;

fn rebuild(table: Table) -> Table {
    Table { now: table.now, zone: table.now }
}

fn overwrite(table: &mut Table) {
    table.0.0.zone = table.0.get().now;
}

fn main() {}
