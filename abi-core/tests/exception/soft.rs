use abi_core::exception::{Exception, soft};
use std::sync::mpsc;
use std::{fmt, panic, thread};

#[test]
fn the_first_error_stays_until_it_is_taken() {
    assert!(!soft::is_raised());
    soft::raise("cause");
    soft::raise("consequence");
    assert!(soft::is_raised());
    assert_eq!(soft::take(), Some("cause".into()));
    assert_eq!(soft::take(), None);
}

#[test]
fn a_scope_sees_only_its_own_error() {
    let outer = soft::scope(|| {
        assert_eq!(soft::scope(|| soft::raise("before")), Err("before".into()));
        soft::raise("outer");
        assert_eq!(soft::scope(soft::is_raised), Ok(false));
        assert_eq!(soft::scope(|| soft::raise("inner")), Err("inner".into()));
    });
    assert_eq!(outer, Err("outer".into()));
    assert!(!soft::is_raised());
}

#[test]
fn a_panic_out_of_a_scope_brings_the_outer_error_back() {
    soft::raise("outer");
    let unwound = panic::catch_unwind(|| {
        soft::scope(|| {
            soft::raise("inner");
            panic!("out");
        })
    });
    assert!(unwound.is_err());
    assert_eq!(soft::take(), Some("outer".into()));
}

#[test]
fn each_thread_has_its_own_channel() {
    soft::raise("here");
    let there = thread::spawn(|| {
        let before = soft::take();
        soft::raise("left pending at exit");
        before
    });
    assert_eq!(there.join().unwrap(), None);
    assert_eq!(soft::take(), Some("here".into()));
}

#[test]
fn errors_and_panics_of_every_kind_are_raised() {
    struct Hostile;
    impl fmt::Display for Hostile {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            panic!("in Display")
        }
    }
    struct Bomb;
    impl Drop for Bomb {
        fn drop(&mut self) {
            panic!("in Drop");
        }
    }
    fn raised<E: fmt::Display>(body: fn() -> Result<(), E>) -> String {
        assert_eq!(soft::raise_on_error(body), None);
        soft::take().unwrap().into_message()
    }
    assert_eq!(soft::raise_on_error(|| "7".parse::<u8>()), Some(7));
    assert_eq!(raised(|| Err(404)), "404");
    assert_eq!(raised::<u8>(|| panic!("literal")), "literal");
    assert_eq!(raised::<u8>(|| panic::panic_any(String::from("owned"))), "owned");
    assert_eq!(raised::<u8>(|| panic::panic_any(Bomb)), "a panic with no message");
    assert_eq!(raised(|| Err(Hostile)), "in Display");
}

#[test]
fn the_channel_works_while_a_thread_exits() {
    struct Late(mpsc::Sender<Result<(), Exception>>);
    impl Drop for Late {
        fn drop(&mut self) {
            self.0.send(soft::scope(|| soft::raise("late"))).unwrap();
        }
    }
    thread_local!(static LATE: std::cell::Cell<Option<Late>> = const { std::cell::Cell::new(None) });
    let (sender, receiver) = mpsc::channel();
    thread::spawn(|| {
        LATE.set(Some(Late(sender)));
        soft::raise("early");
    });
    assert_eq!(receiver.recv().unwrap(), Err("late".into()));
}
