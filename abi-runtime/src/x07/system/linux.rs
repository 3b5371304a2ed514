use std::arch::asm;

/// Follows a weak reference, which stable Rust has only in assembly.
pub(crate) fn custom_allocator() -> *const () {
    let function;
    #[cfg(target_arch = "x86_64")]
    // SAFETY: this reads a slot that the linker fills with the function's address, or null.
    unsafe {
        asm!(
            ".weak x07_custom_allocator",
            "mov {0}, qword ptr [rip + x07_custom_allocator@GOTPCREL]",
            out(reg) function,
            options(nostack, preserves_flags, readonly),
        );
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: this reads a slot that the linker fills with the function's address, or null.
    unsafe {
        asm!(
            ".weak x07_custom_allocator",
            "adrp {0}, :got:x07_custom_allocator",
            "ldr {0}, [{0}, :got_lo12:x07_custom_allocator]",
            out(reg) function,
            options(nostack, preserves_flags, readonly),
        );
    }
    function
}
