//! The host. The arguments are `call DynBox`, `call Box`, or `open` and a folder of plugins.

mod api;
mod workloads;

use abi_core::ffi::DynBox;
use abi_core::load::Plugin;
use api::{Counter, Counters, Options, Sum};
use workloads::{call, open_each};

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let checksum = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["call", "DynBox"] => call(DynBox::<dyn Counter>::new(Sum(0)), |it, n| it.add(n)),
        ["call", "Box"] => call(Box::new(Sum(0)) as Box<dyn Counter>, |it, n| it.add(n)),
        ["open", folder] => open_each(folder, |path| {
            // SAFETY: the files are copies of this package's library.
            let plugin = unsafe { Plugin::<dyn Counters>::open(path) }.unwrap();
            plugin.counter(&Options { start: 1, scale: 1.0 }).add(plugin.name().len() as u64)
        }),
        _ => panic!("usage: plugin-ours call DynBox|Box, or plugin-ours open FOLDER"),
    };
    println!("{checksum}");
}
