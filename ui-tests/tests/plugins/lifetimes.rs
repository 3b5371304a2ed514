use abi_core::load::Plugin;
use abi_core::{ffi::AbiStr, implement, interface};

#[interface(name = "names", version = 1)]
trait Names {
    fn first(&self) -> AbiStr<'_>;
    fn keep(&self, name: AbiStr<'_>);
}

fn result_outlives_the_plugin(plugin: Plugin<dyn Names>) {
    let first = plugin.first();
    unsafe { Plugin::close(plugin) }.unwrap();
    println!("{first}");
}

fn function_outlives_the_plugin(plugin: Plugin<dyn Names>) -> &'static dyn Names {
    &*plugin
}

struct Hoarder;

#[implement]
impl Names for Hoarder {
    fn first(&self) -> AbiStr<'_> {
        "".into()
    }

    fn keep(&self, _: AbiStr<'static>) {}
}

fn main() {}
