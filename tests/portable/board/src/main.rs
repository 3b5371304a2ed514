//! Runs the portable checks with no operating system. `memory.x` holds it to 256 KiB of RAM.

#![no_std]
#![no_main]

use abi_portable_tests::{CHECKS, fill_the_system};
use core::panic::PanicInfo;
use cortex_m as _;
use cortex_m_semihosting::{debug, hprintln};
use embedded_alloc::LlffHeap;

const HEAP_BYTES: usize = 223 << 10;

#[global_allocator]
static ALLOCATOR: LlffHeap = LlffHeap::empty();

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut MEMORY: [u8; HEAP_BYTES] = [0; HEAP_BYTES];
    // SAFETY: nothing has allocated yet, and `entry` lends this function the one reference.
    unsafe { ALLOCATOR.init(MEMORY.as_mut_ptr() as usize, HEAP_BYTES) };

    for (name, check) in CHECKS {
        check();
        assert_eq!(ALLOCATOR.used(), 0, "{name} leaked");
        hprintln!("{} ... ok", name);
    }
    hprintln!("{} objects filled {} KiB ... ok", fill_the_system(), HEAP_BYTES >> 10);
    exit(debug::EXIT_SUCCESS)
}

#[panic_handler]
fn panic(panic: &PanicInfo) -> ! {
    hprintln!("{}", panic);
    exit(debug::EXIT_FAILURE)
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}
