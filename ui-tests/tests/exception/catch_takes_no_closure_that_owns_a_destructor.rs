fn main() {
    let owned = String::new();
    _ = abi_core::exception::catch(move || owned.len());
}
