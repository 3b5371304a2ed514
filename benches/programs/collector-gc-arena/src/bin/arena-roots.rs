//! Makes and drops gc-arena's dynamic roots.

#[path = "../../../collector/src/root_ring.rs"]
mod root_ring;

use gc_arena::{Arena, DynamicRootSet, Gc, Rootable};

fn main() {
    #[expect(clippy::redundant_closure, reason = "the function is not general over the brand")]
    let arena = Arena::<Rootable![DynamicRootSet<'_>]>::new(|cx| DynamicRootSet::new(cx));
    arena.mutate(|cx, roots| {
        let objects = Vec::from_iter((0..100_usize).map(|id| Gc::new(cx, id)));
        let make = |id: usize| roots.stash::<Rootable![usize]>(cx, objects[id]);
        root_ring::run(make, |root| *roots.fetch(root));
    });
}
