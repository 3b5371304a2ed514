//! Tells recursion when to stop.

/// Enough for whatever runs between two checks, such as a collection.
const RESERVE: usize = 128 << 10;

#[derive(Clone, Copy)]
pub(crate) struct Stack {
    start: usize,
    bytes: usize,
}

impl Stack {
    /// Runs `work` on a stack of a known size.
    #[cfg(not(target_family = "wasm"))]
    pub(crate) fn with<R: Send + 'static>(
        bytes: usize,
        work: impl FnOnce(Self) -> R + Send + 'static,
    ) -> R {
        let thread = std::thread::Builder::new().stack_size(bytes);
        let thread = thread.spawn(move || work(Self { start: position(), bytes }));
        thread
            .expect("no memory for the stack")
            .join()
            .unwrap_or_else(|it| std::panic::resume_unwind(it))
    }

    /// WebAssembly has no threads, and the linker gives its one stack 1 MiB.
    #[cfg(target_family = "wasm")]
    pub(crate) fn with<R>(bytes: usize, work: impl FnOnce(Self) -> R) -> R {
        work(Self { start: position(), bytes: bytes.min(1 << 20) })
    }

    pub(crate) fn is_full(self) -> bool {
        self.start.abs_diff(position()) + RESERVE > self.bytes
    }

    /// True sooner than `is_full`, so that endless recursion is reported at its call.
    pub(crate) fn is_too_full_to_call(self) -> bool {
        self.start.abs_diff(position()) + 2 * RESERVE > self.bytes
    }
}

fn position() -> usize {
    let local = 0_u8;
    (&raw const local).addr()
}
