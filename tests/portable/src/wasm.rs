//! What `scripts/targets/node.mjs` calls.

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    fn print(text: *const u8, len: usize);
}

fn print_line(text: &str) {
    // SAFETY: the host reads `len` bytes, which the text has.
    unsafe { print(text.as_ptr(), text.len()) }
}

#[unsafe(no_mangle)]
extern "C" fn run_checks() {
    std::panic::set_hook(alloc::boxed::Box::new(|panic| print_line(&alloc::format!("{panic}"))));
    for (name, check) in crate::CHECKS {
        check();
        print_line(&alloc::format!("{name} ... ok"));
    }
}
