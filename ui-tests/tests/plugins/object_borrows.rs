use abi_core::ffi::{DynBox, DynMut, DynRef, Ext};

#[abi_core::object]
trait Stack {
    fn top(&self) -> &u8;
    fn clear(&mut self);
}

impl Stack for &u8 {
    fn top(&self) -> &u8 {
        self
    }

    fn clear(&mut self) {}
}

#[derive(abi_core::AbiLayout, Default)]
#[repr(C)]
#[abi(extensible)]
struct Options(u8);

fn result_outlives_the_object(stack: DynBox<dyn Stack>) -> u8 {
    let top = stack.top();
    drop(stack);
    *top
}

fn box_outlives_a_borrow(byte: &u8) -> DynBox<dyn Stack> {
    DynBox::new(byte)
}

fn written_through_a_shared_object(mut stack: DynRef<'_, dyn Stack>) {
    stack.clear();
}

fn lent_twice(mut stack: DynBox<dyn Stack>) {
    let mut first = DynMut::from(&mut stack);
    stack.clear();
    first.clear();
}

fn lent_past_its_end() -> Ext<'static, Options> {
    let options = Options(1);
    Ext::new(&options)
}

fn main() {}
