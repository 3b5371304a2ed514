//! The assembly. Rust has no way to call a function that returns twice, so `setjmp` is called
//! only from here.

use core::arch::{asm, naked_asm};
use core::ffi::{c_int, c_void};
use core::mem::MaybeUninit;

unsafe extern "C" {
    pub(super) fn longjmp(buffer: *mut c_void, value: c_int) -> !;
}

/// Room for the C library's `jmp_buf`: 200 bytes on x86-64, and 312 on AArch64.
#[derive(Debug)]
#[repr(C)]
pub struct JumpBuffer(MaybeUninit<[u64; if cfg!(target_arch = "x86_64") { 25 } else { 39 }]>);

impl JumpBuffer {
    /// A buffer for `setjmp` to fill.
    pub const fn uninit() -> Self {
        Self(MaybeUninit::uninit())
    }
}

/// Where a function was called from. Handlers that lie deeper in the stack than this are gone.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Caller {
    pub(super) stack_pointer: usize,
    /// The return address, and above its 48 bits the low 16 of the frame pointer's register.
    return_address_and_frame: usize,
}

impl Caller {
    /// The frame pointer is known only modulo this.
    pub(super) const FRAME_POINTER_PERIOD: usize = 1 << 16;

    /// The running function. Unlike [`with_caller!`](super::with_caller), this takes that
    /// function's own stack frame for part of its caller's.
    #[inline(always)]
    pub fn here() -> Self {
        let (stack_pointer, code, frame_pointer): (usize, usize, usize);
        // SAFETY: it only reads three registers.
        unsafe {
            #[cfg(target_arch = "x86_64")]
            asm!("mov {}, rsp", "lea {}, [rip]", "mov {}, rbp", out(reg) stack_pointer,
                out(reg) code, out(reg) frame_pointer, options(nomem, preserves_flags));
            #[cfg(target_arch = "aarch64")]
            asm!("mov {}, sp", "adr {}, .", "mov {}, x29", out(reg) stack_pointer,
                out(reg) code, out(reg) frame_pointer, options(nomem, preserves_flags));
        }
        Self { stack_pointer, return_address_and_frame: code | frame_pointer << 48 }
    }

    /// An address within the call instruction.
    pub(super) fn call_site(self) -> usize {
        (self.return_address_and_frame & ((1 << 48) - 1)) - 1
    }

    /// The frame pointer, if the caller has one. It is too low if the stack frame is over 64 KiB.
    pub(super) fn least_frame_pointer(self) -> usize {
        let distance = (self.return_address_and_frame >> 48).wrapping_sub(self.stack_pointer);
        self.stack_pointer + distance % Self::FRAME_POINTER_PERIOD
    }
}

/// The body of a naked function of one pointer argument, which passes that argument and its
/// [`Caller`](crate::exception::raw::Caller) on to an `extern "C"` function, and returns its result.
#[doc(hidden)]
#[macro_export]
macro_rules! __with_caller {
    ($target:path) => {
        ::core::arch::naked_asm!(
            ".cfi_startproc",
            #[cfg(target_arch = "x86_64")]
            "lea rsi, [rsp + 8]; mov rdx, rbp; shl rdx, 48; or rdx, [rsp]; jmp {target}",
            #[cfg(target_arch = "aarch64")]
            "mov x1, sp; mov x2, x30; bfi x2, x29, #48, #16; b {target}",
            ".cfi_endproc",
            target = sym $target,
        )
    };
}

/// Like [`with_caller!`](crate::exception::raw::with_caller), for a function that returns twice.
///
/// The target returns a pointer to a jump buffer. The naked function then becomes `setjmp` on that
/// buffer, so what is saved is its caller's context, which outlives the call. Rust must never call
/// such a function.
#[doc(hidden)]
#[macro_export]
macro_rules! __with_caller_then_setjmp {
    ($target:path) => {
        ::core::arch::naked_asm!(
            ".cfi_startproc",
            #[cfg(target_arch = "x86_64")]
            "lea rsi, [rsp + 8]
             mov rdx, rbp
             shl rdx, 48
             or rdx, [rsp]
             push rax
             .cfi_adjust_cfa_offset 8
             call {target}
             pop rcx
             .cfi_adjust_cfa_offset -8
             mov rdi, rax
             jmp qword ptr [rip + _setjmp@GOTPCREL]",
            #[cfg(target_arch = "aarch64")]
            "mov x1, sp
             mov x2, x30
             bfi x2, x29, #48, #16
             str x30, [sp, #-16]!
             .cfi_adjust_cfa_offset 16
             .cfi_rel_offset x30, 0
             bl {target}
             ldr x30, [sp], #16
             .cfi_adjust_cfa_offset -16
             .cfi_restore x30
             b _setjmp",
            ".cfi_endproc",
            target = sym $target,
        )
    };
}

/// Calls `setjmp(buffer)` and then `body(data)`. Returns once: 0 when `body` does, and not 0 after
/// a jump to `buffer`. The unwind directives let a panic pass.
///
/// # Safety
///
/// `buffer` is writable, and `body` accepts `data`.
#[unsafe(naked)]
pub(super) unsafe extern "C-unwind" fn call_with_landing(
    buffer: *mut JumpBuffer,
    body: unsafe extern "C-unwind" fn(*mut c_void),
    data: *mut c_void,
) -> c_int {
    naked_asm!(
        ".cfi_startproc",
        #[cfg(target_arch = "x86_64")]
        "sub rsp, 24
         .cfi_adjust_cfa_offset 24
         mov [rsp], rsi
         mov [rsp + 8], rdx
         call qword ptr [rip + _setjmp@GOTPCREL]
         test eax, eax
         jnz 2f
         mov rdi, [rsp + 8]
         call qword ptr [rsp]
         xor eax, eax
      2: add rsp, 24
         .cfi_adjust_cfa_offset -24",
        #[cfg(target_arch = "aarch64")]
        "stp x29, x30, [sp, #-32]!
         .cfi_adjust_cfa_offset 32
         .cfi_rel_offset x29, 0
         .cfi_rel_offset x30, 8
         mov x29, sp
         stp x1, x2, [sp, #16]
         bl _setjmp
         cbnz w0, 2f
         ldp x1, x0, [sp, #16]
         blr x1
         mov w0, wzr
      2: ldp x29, x30, [sp], #32
         .cfi_adjust_cfa_offset -32
         .cfi_restore x29
         .cfi_restore x30",
        "ret",
        ".cfi_endproc",
    )
}
