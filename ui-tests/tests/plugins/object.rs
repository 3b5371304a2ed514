use abi_core::ffi::DynBox;
use abi_core::object;

#[object]
trait Generic<T> {}

#[object]
trait Upcast: Send + std::any::Any {}

#[object]
trait Bounded
where
    Self: std::any::Any,
{
}

#[object]
trait Members {
    type Item;
    fn free();
    fn counted(self: std::rc::Rc<Self>);
    fn generic<T>(&self, value: T);
    fn same(&self, other: &Self);
    fn abi_drop(&self);
}

#[object]
trait Voice {}

fn main() {
    DynBox::<dyn Voice>::new(1_u8);
}
