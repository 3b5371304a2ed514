use std::ffi::{c_char, c_void};
use std::ptr;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn GetModuleHandleW(name: *const u16) -> *mut c_void;
    fn GetProcAddress(module: *mut c_void, name: *const c_char) -> *const ();
}

/// Looks among the executable's exports. A weak reference would not do: on Windows it carries a
/// default, which competes with the weak definition in a compiled program.
pub(crate) fn custom_allocator() -> *const () {
    // SAFETY: a null name asks for the executable, which stays loaded, and the other is a C string.
    unsafe { GetProcAddress(GetModuleHandleW(ptr::null()), c"x07_custom_allocator".as_ptr()) }
}
