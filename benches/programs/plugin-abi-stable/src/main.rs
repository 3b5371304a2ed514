//! The host. The arguments are `call`, or `open` and a folder of plugins.

mod api;
#[path = "../../plugin-ours/src/workloads.rs"]
mod workloads;

use abi_stable::library::lib_header_from_path;
use abi_stable::sabi_trait::TD_Opaque;
use api::{BoxedCounter, CountersRef, Options, Sum};
use workloads::{call, open_each};

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let checksum = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["call"] => call(BoxedCounter::from_value(Sum(0), TD_Opaque), |it, n| it.add(n)),
        ["open", folder] => open_each(folder, |path| {
            // `load_from_file` makes the same checks, but only for the first plugin of a process.
            let plugin: CountersRef =
                lib_header_from_path(path).unwrap().init_root_module().unwrap();
            plugin.counter()(&Options { start: 1, scale: 1.0 }).add(plugin.name()().len() as u64)
        }),
        _ => panic!("usage: plugin-abi-stable call, or plugin-abi-stable open FOLDER"),
    };
    println!("{checksum}");
}
