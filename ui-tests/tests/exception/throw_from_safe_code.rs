use abi_core::exception::{catch, throw, throw_on_error};

fn main() {
    _ = catch(|| {
        let _owned = String::new();
        throw_on_error(|| Err::<(), _>("over it"));
        throw("over it")
    });
}
