//! Entry on a misaligned stack.
//!
//! Compiled code often calls with the stack 8 bytes off the 16 that x86-64 asks for, and an aligned
//! store to a local then faults. So each entry point starts with one of the two functions here.

/// Held to the end of a function, so that its last call is not made after its frame has gone.
#[derive(Debug)]
#[must_use]
pub struct Realigned(());

/// Aligns the frame of the calling function, and with it the stack of all that it calls.
///
/// The compiler can give a local more alignment than the convention promises only by rounding the
/// stack pointer down in the prologue, and that mends any offset.
#[inline(always)]
pub fn realign() -> Realigned {
    #[cfg(target_arch = "x86_64")]
    {
        #[repr(align(32))]
        struct Anchor(#[expect(dead_code, reason = "only its address is used")] u8);
        let anchor = std::mem::MaybeUninit::<Anchor>::uninit();
        // SAFETY: the template is a comment, so no instruction runs.
        unsafe { std::arch::asm!("/* {} */", in(reg) &anchor, options(readonly, nostack)) };
    }
    Realigned(())
}

/// For a short, hot entry point. Once optimised it has no locals on the stack, and each of its
/// slow paths is a function that calls [`realign`].
#[inline(always)]
pub fn realign_unless_optimised() -> Option<Realigned> {
    if cfg!(any(debug_assertions, abi_asan)) { Some(realign()) } else { None }
}

#[cfg(target_arch = "x86_64")]
impl Drop for Realigned {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the template is empty, so no instruction runs.
        unsafe { std::arch::asm!("", options(nomem, nostack, preserves_flags)) };
    }
}
