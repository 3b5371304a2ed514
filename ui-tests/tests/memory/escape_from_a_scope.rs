use abi_core::arena::Arena;

fn by_result(arena: &Arena) -> &u8 {
    arena.scope(|scratch| &*scratch.alloc(1))
}

fn by_assignment(arena: &Arena) -> &str {
    let mut text = &*arena.alloc_str("outer");
    arena.scope(|scratch| text = scratch.append_str(text, " and inner"));
    text
}

fn main() {}
