use abi_core::Heap;

fn main() {
    Heap::new().enter(|cx| {
        let number = cx.alloc(1_u8);
        std::thread::scope(|threads| _ = threads.spawn(move || *number));
    });
}
