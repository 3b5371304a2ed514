//! Counts, regions and the arena.

use super::Value;
use super::fault::Fault;
use super::heap::{Heap, enter};
use super::node::Node;
use abi_core::export;
use abi_core::rc::Counter;

/// Adds a reference to a node, and ignores any other value. Returns 0.
#[export]
pub extern "C" fn synoema_inc(value: Value) -> i64 {
    enter("synoema_inc", |heap| {
        heap.retain(value);
        Ok(0)
    })
}

/// Removes a reference from a node, and ignores any other value. Returns 0.
///
/// At zero the node is the next one handed out for its size. Its children keep their counts.
#[export]
pub extern "C" fn synoema_dec(value: Value) -> i64 {
    enter("synoema_dec", |heap| {
        release_one(heap, heap.node(value));
        Ok(0)
    })
}

/// As `synoema_dec`, but a node that dies releases its children too, to any depth. Returns 0.
#[export]
pub extern "C" fn synoema_release(value: Value) -> i64 {
    enter("synoema_release", |heap| {
        let mut next = release_one(heap, heap.node(value));
        let mut waiting = Vec::new();
        while let Some(dead) = next.take().or_else(|| waiting.pop()) {
            for child in dead.links().filter_map(|link| release_one(heap, heap.follow(dead, link)))
            {
                if let Some(sibling) = next.replace(child) {
                    waiting.try_reserve(1)?;
                    waiting.push(sibling);
                }
            }
        }
        Ok(0)
    })
}

/// Returns the node if it has died.
fn release_one<'heap>(heap: &Heap, node: Option<Node<'heap>>) -> Option<Node<'heap>> {
    // An environment that no closure shares has a count of 0. A closure whose own has died can
    // still lead to it, by taking the same address.
    let held = node.filter(|node| node.count().get() > 0);
    held.filter(|node| node.count().release()).inspect(|&node| heap.recycle(node))
}

/// The number of dead nodes that wait for reuse: at most 256.
#[export]
pub extern "C" fn synoema_pool_len() -> i64 {
    enter("synoema_pool_len", |heap| Ok(heap.pool_len() as i64))
}

/// Opens a region at the arena's offset. The starts of the outermost 64 are kept. Returns 0.
#[export]
pub extern "C" fn synoema_region_enter() -> i64 {
    enter("synoema_region_enter", |heap| {
        heap.enter_region();
        Ok(0)
    })
}

/// Closes the innermost region, if there is one. Returns 0.
///
/// It frees nothing, since the arguments of a tail call may lie in the region. A host that needs
/// none of its nodes follows the exit with `synoema_arena_save`.
#[export]
pub extern "C" fn synoema_region_exit() -> i64 {
    enter("synoema_region_exit", |heap| {
        heap.exit_region();
        Ok(0)
    })
}

/// Frees every node of this thread, closes all regions, and shrinks the arena to its first 8 MiB.
#[export(name = "synoema_arena_reset")]
pub extern "C" fn arena_reset() {
    enter("synoema_arena_reset", |heap| {
        heap.reset();
        Ok(())
    });
}

/// The arena's offset: the bytes in all its nodes, live or dead.
///
/// After a region's exit, with no node made, no region entered and no run ended since, it is the
/// region's start. The region is then given up: the next allocation frees its nodes, unless it is
/// made from one of them.
#[export(name = "synoema_arena_save")]
pub extern "C" fn arena_save() -> i64 {
    enter("synoema_arena_save", |heap| Ok(heap.mark() as i64))
}

/// Rewinds to a saved offset. One beyond the current offset is ignored.
#[export(name = "synoema_arena_restore")]
pub extern "C" fn arena_restore(saved: i64) {
    enter("synoema_arena_restore", |heap| {
        let offset = Fault::unless_negative("offset", saved)?;
        (offset >= heap.offset() || heap.rewind(offset)).then_some(()).ok_or(Fault::NotAMark(saved))
    });
}

/// The bytes that the arena holds: 0 until the first node, then 8 MiB, and more as it grows.
#[export(name = "synoema_arena_capacity")]
pub extern "C" fn arena_capacity() -> i64 {
    enter("synoema_arena_capacity", |heap| Ok(heap.capacity() as i64))
}
