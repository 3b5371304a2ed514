//! Calls with `self` in Swift's context register: `r13` on x86-64, `x20` on AArch64.
//!
//! For up to four scalar arguments and a scalar result, Swift's convention is otherwise C's. So a
//! call in either direction only moves the context and shifts the integer argument registers.

use core::arch::naked_asm;
use core::ffi::c_void;
use core::ptr::NonNull;

/// Called as `extern "C" fn(function, context, arguments..) -> R`, makes the Swift call.
#[unsafe(naked)]
pub(super) unsafe extern "C" fn call_swift() {
    #[cfg(target_arch = "x86_64")]
    naked_asm!(
        ".cfi_startproc",
        "push r13",
        ".cfi_def_cfa_offset 16",
        ".cfi_offset r13, -16",
        "mov rax, rdi",
        "mov r13, rsi",
        "mov rdi, rdx",
        "mov rsi, rcx",
        "mov rdx, r8",
        "mov rcx, r9",
        "call rax",
        "pop r13",
        ".cfi_def_cfa_offset 8",
        ".cfi_restore r13",
        "ret",
        ".cfi_endproc",
    );
    #[cfg(target_arch = "aarch64")]
    naked_asm!(
        ".cfi_startproc",
        "hint #34", // bti c
        "stp x29, x30, [sp, #-32]!",
        ".cfi_def_cfa_offset 32",
        ".cfi_offset x29, -32",
        ".cfi_offset x30, -24",
        "str x20, [sp, #16]",
        ".cfi_offset x20, -16",
        "mov x29, sp",
        "mov x9, x0",
        "mov x20, x1",
        "mov x0, x2",
        "mov x1, x3",
        "mov x2, x4",
        "mov x3, x5",
        "blr x9",
        "ldr x20, [sp, #16]",
        "ldp x29, x30, [sp], #32",
        ".cfi_def_cfa_offset 0",
        ".cfi_restore x20",
        ".cfi_restore x29",
        ".cfi_restore x30",
        "ret",
        ".cfi_endproc",
    );
}

/// The body of a naked function with Swift's convention that goes on to `$target`, an
/// `extern "C" fn(context, arguments..) -> R`.
#[cfg(target_arch = "x86_64")]
macro_rules! enter_from_swift {
    ($target:path) => {
        core::arch::naked_asm!(
            "mov r8, rcx",
            "mov rcx, rdx",
            "mov rdx, rsi",
            "mov rsi, rdi",
            "mov rdi, r13",
            "jmp {}",
            sym $target,
        )
    };
}

#[cfg(target_arch = "aarch64")]
macro_rules! enter_from_swift {
    ($target:path) => {
        core::arch::naked_asm!(
            "hint #34", // bti c
            "mov x4, x3",
            "mov x3, x2",
            "mov x2, x1",
            "mov x1, x0",
            "mov x0, x20",
            "b {}",
            sym $target,
        )
    };
}

pub(super) use enter_from_swift;

pub(super) const fn address(function: unsafe extern "C" fn()) -> NonNull<c_void> {
    // SAFETY: a function pointer is not null.
    unsafe { NonNull::new_unchecked(function as *mut c_void) }
}
