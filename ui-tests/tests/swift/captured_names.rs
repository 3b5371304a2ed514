// `__A` is also the name of a type parameter in the expansion.
use abi_runtime::swift::{Object, class};
use std::marker::PhantomData;

struct __A;
struct Text(String);
struct Layer<T>(PhantomData<T>);
struct Number(usize);
type Root = Layer<__A>;

class! { Text {} Root {} Layer<Text>: Text {} Number: Layer<__A> {} }

fn confuse(number: Object<Number>) -> Object<Text> {
    Object::upcast(number)
}

fn main() {}
