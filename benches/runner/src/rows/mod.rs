//! Every row. An area is one file here, and one line in [`all`].

mod bindings;
mod collector;
mod compile;
mod drift;
mod exception;
mod generations;
mod lox;
mod memory;
mod niflheim;
mod plugins;
mod scaling;
mod swift;
mod x07;

use crate::row::Row;

pub fn all() -> Vec<Row> {
    let mut rows = Vec::new();
    rows.extend(collector::rows());
    rows.extend(generations::rows());
    rows.extend(lox::rows());
    rows.extend(scaling::rows());
    rows.extend(swift::rows());
    rows.extend(memory::rows());
    rows.extend(exception::rows());
    rows.extend(niflheim::rows());
    rows.extend(compile::rows());
    rows.extend(x07::rows());
    rows.extend(drift::rows());
    rows.extend(plugins::rows());
    rows.extend(bindings::rows());
    rows
}
