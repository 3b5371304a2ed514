//! Signatures that a vtable cannot hold.

// A macro can spell a generated name, and so give the two ends of a call different types.
macro_rules! argument {
    () => {
        u64
    };
}

type Argument = argument!();

#[abi_core::object]
trait Reader {
    fn takes(&self, it: &argument!());
    fn returns(&self) -> argument!();
    fn aliased(&self, it: Argument, stop: extern "C" fn() -> !) -> !;
}

macro_rules! wide {
    ($name:ident: $($parameter:ident)*) => {
        #[abi_core::object]
        trait $name {
            fn call(&self, $($parameter: u8),*);
        }
    };
}

wide!(Fifteen: a b c d e f g h i j k l m n o);
wide!(Sixteen: a b c d e f g h i j k l m n o p);

fn main() {}
