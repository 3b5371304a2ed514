use abi_core::ffi::{AbiOption, AbiSlice};
use abi_core::{AbiLayout, export};

#[derive(AbiLayout, Default)]
#[repr(C)]
#[abi(extensible)]
pub struct Options(u32);

#[derive(AbiLayout)]
#[repr(u8)]
#[abi(open)]
pub enum Shape {
    Sine,
}

#[derive(AbiLayout)]
#[repr(C)]
struct InArray([Options; 2]);

#[derive(AbiLayout)]
#[repr(C)]
struct InCallback(extern "C" fn(*mut Shape));

#[export]
pub extern "C" fn by_reference(_options: &mut Options) {}

#[export]
pub extern "C" fn in_slice(_all: AbiSlice<'_, Options>) {}

#[export]
pub extern "C" fn as_result() -> AbiOption<Shape> {
    AbiOption::None
}

#[abi_core::object]
trait Voice {
    fn by_value(&self, options: Options);
}

#[abi_core::interface(name = "synth", version = 1)]
trait Synth {
    fn shape(&self, shape: Shape);
}

fn main() {}
