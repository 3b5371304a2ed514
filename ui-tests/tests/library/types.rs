#[abi_core::library(name = "dial", version = 1)]
mod dial {
    pub struct Handle(String);

    pub extern "C" fn by_value(_: Handle) {}

    pub extern "C" fn label() -> String {
        String::new()
    }
}

fn main() {}
