use abi_runtime::swift::{Class, Object, Properties, class, raw};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{Sender, channel};
use std::thread;

/// Reports its name when it is dropped.
struct Note(&'static str, Sender<&'static str>);

impl Drop for Note {
    fn drop(&mut self) {
        self.1.send(self.0).unwrap();
    }
}

struct Base(#[expect(dead_code)] Note);
struct Plain;
struct Leaf(#[expect(dead_code)] Note);

class! { Base {} Plain: Base {} Leaf: Plain {} }

fn leaf(log: &Sender<&'static str>) -> Object<Leaf> {
    let base = Properties::new(Base(Note("base", log.clone())));
    Object::new(base.extend(Plain).extend(Leaf(Note("leaf", log.clone()))))
}

#[test]
fn the_last_release_on_any_thread_drops_each_level_once_from_the_subclass_up() {
    let (log, dropped) = channel();
    let object: Object<Base> = Object::upcast(leaf(&log));
    let threads = [(); 4].map(|()| {
        let object = object.clone();
        thread::spawn(move || (0..20_000).for_each(|_| drop(object.clone())))
    });
    assert!(dropped.try_recv().is_err());
    drop(object);
    threads.into_iter().for_each(|thread| thread.join().unwrap());
    assert_eq!(Vec::from_iter(dropped.try_iter()), ["leaf", "base"]);
}

#[test]
fn an_ivar_destroyer_drops_only_its_own_level() {
    let (log, dropped) = channel();
    let object = Object::into_raw(leaf(&log)).as_ptr();
    // SAFETY: each level is destroyed once, and then the object is freed.
    unsafe {
        raw::swift_deallocPartialClassInstance(object, Base::METADATA, 0, 7);
        assert_eq!(Vec::from_iter(dropped.try_iter()), ["leaf"]);
        (*object).metadata = Base::METADATA;
        raw::swift_release(object);
    }
    assert_eq!(Vec::from_iter(dropped.try_iter()), ["base"]);
}

#[test]
fn a_long_chain_is_released_on_a_small_stack() {
    const LENGTH: usize = 100_000;
    static DROPPED: AtomicUsize = AtomicUsize::new(0);
    struct Link(#[expect(dead_code)] Option<Object<Link>>);
    impl Drop for Link {
        fn drop(&mut self) {
            DROPPED.fetch_add(1, Relaxed);
        }
    }
    class! { Link {} }

    let chain = (0..LENGTH).fold(None, |rest, _| Some(Object::new(Link(rest))));
    let thread = thread::Builder::new().stack_size(256 << 10).spawn(|| drop(chain));
    thread.unwrap().join().unwrap();
    assert_eq!(DROPPED.load(Relaxed), LENGTH);
}
