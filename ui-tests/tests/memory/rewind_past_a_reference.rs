use abi_core::arena::Arena;

fn rewind(arena: &mut Arena) -> u8 {
    let mark = arena.mark();
    let value = arena.alloc(1);
    arena.rewind(mark).unwrap();
    *value
}

fn reset(arena: &mut Arena) -> usize {
    let text = arena.append_str("not in ", "the arena");
    arena.reset();
    text.len()
}

fn outlive() -> &'static str {
    Arena::new().alloc_str("gone")
}

fn main() {}
