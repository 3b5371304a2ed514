//! The collector's workloads on gc-arena, behind as much of our API as they use.

extern crate self as abi_core;

include!(concat!(env!("OUT_DIR"), "/declaration.rs"));

use gc_arena::arena::Root as Rooted;
use gc_arena::metrics::Pacing;
use gc_arena::{
    Arena, Collect as Trace, DynamicRoot, DynamicRootSet, Gc, Lock, Mutation, Rootable,
};

/// gc-arena allocates only sized values.
type Array<'gc, T> = Gc<'gc, Box<[T]>>;

struct Heap(Arena<Rootable![DynamicRootSet<'_>]>);

impl Heap {
    fn new() -> Self {
        let arena = Arena::new(|mutation| DynamicRootSet::new(mutation));
        // For throughput. The default pacing gives that up for short pauses.
        arena.metrics().set_pacing(Pacing::STOP_THE_WORLD);
        Self(arena)
    }

    fn enter<R>(&mut self, work: impl for<'gc> FnOnce(Scope<'gc>) -> R) -> R {
        let result = self.0.mutate(|mutation, roots| work(Scope { mutation, roots: *roots }));
        self.0.collect_debt();
        result
    }
}

#[derive(Clone, Copy)]
struct Scope<'gc> {
    mutation: &'gc Mutation<'gc>,
    roots: DynamicRootSet<'gc>,
}

impl<'gc> Scope<'gc> {
    fn alloc<T: Trace<'gc>>(self, value: T) -> Gc<'gc, T> {
        Gc::new(self.mutation, value)
    }

    fn alloc_slice_with<T: Trace<'gc>>(
        self,
        length: usize,
        make: impl FnMut(usize) -> T,
    ) -> Array<'gc, T> {
        self.alloc((0..length).map(make).collect())
    }

    fn root<R: for<'a> Rootable<'a>>(self, object: Gc<'gc, Rooted<'gc, R>>) -> Root<R> {
        Root(self.roots.stash::<R>(self.mutation, object))
    }

    fn collection_due(self) -> bool {
        self.mutation.metrics().allocation_debt() > 0.0
    }
}

struct Root<R: for<'a> Rootable<'a>>(DynamicRoot<R>);

impl<R: for<'a> Rootable<'a>> Root<R> {
    fn get<'gc>(&self, cx: Scope<'gc>) -> Gc<'gc, Rooted<'gc, R>> {
        cx.roots.fetch(&self.0)
    }
}

/// With [`edit`], this compiles to what `gc_arena::barrier::unlock!` does.
#[derive(Trace)]
#[collect(no_drop, bound = "where T: Trace<'gc> + 'gc")]
struct Cell<T: Copy>(Lock<T>);

impl<T: Copy> Cell<T> {
    fn new(value: T) -> Self {
        Self(Lock::new(value))
    }

    fn get(&self) -> T {
        self.0.get()
    }

    fn set(&self, value: T) {
        // SAFETY: the workloads write only through `edit`, which applies the barrier.
        unsafe { self.0.as_cell() }.set(value);
    }
}

fn edit<'a, 'gc, T: ?Sized>(cx: Scope<'gc>, object: &'a Gc<'gc, T>) -> &'a Gc<'gc, T> {
    Gc::write(cx.mutation, *object);
    object
}

fn main() {
    workloads::main();
}
