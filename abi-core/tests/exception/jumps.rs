use abi_core::exception::raw::{Caller, Chain, Frame, Handler, JumpBuffer};
use abi_core::exception::{Exception, catch, throw, throw_on_error};
use static_assertions::{assert_eq_size, assert_impl_all, assert_not_impl_any};
use std::cell::{Cell, RefCell};
use std::hint::black_box;
use std::ptr::{self, NonNull};
use std::sync::mpsc;
use std::{panic, thread};

assert_eq_size!(Frame, [u64; 3]);
assert_eq_size!(Caller, [u64; 2]);
assert_eq_size!(JumpBuffer, [u8; if cfg!(target_arch = "x86_64") { 200 } else { 312 }]);
assert_impl_all!(Caller: Send, Sync, Copy);
assert_impl_all!(Chain: Send, Sync, Copy, Eq);
assert_impl_all!(JumpBuffer: Send, Sync);
assert_not_impl_any!(Frame: Send, Sync);
assert_not_impl_any!(Handler: Send, Sync, Clone);

fn caught(message: &str) -> Result<(), Exception> {
    // SAFETY: the closure owns nothing.
    catch(|| unsafe { throw(message) })
}

fn has_handler() -> bool {
    // SAFETY: this function is running.
    unsafe { Chain::PRIMARY.handler(Caller::here()) }.is_some()
}

#[test]
fn a_result_or_a_throw_comes_back_and_the_chain_is_empty_again() {
    assert_eq!(catch(|| vec![has_handler()]), Ok(vec![true]));
    assert_eq!(caught("with \0 and é"), Err("with \0 and é".into()));
    assert!(!has_handler());
}

#[test]
fn each_level_of_a_deep_nest_catches_and_rethrows() {
    fn level(depth: usize) -> ! {
        let inner = if depth == 0 { caught("") } else { catch(|| level(depth - 1)) };
        let message = inner.unwrap_err().into_message() + "x";
        // SAFETY: the message is moved, and the closure around this frame owns nothing.
        unsafe { throw(message) }
    }
    assert_eq!(catch(|| level(299)).unwrap_err().message(), "x".repeat(300));
}

#[test]
fn values_in_registers_survive_a_throw() {
    let (a, b, c, d, e) = black_box((1_u64, 2_u64, 3_u64, 4.5_f64, 5.5_f64));
    let mut sum = 0.0;
    for round in 0..black_box(10) {
        caught("again").unwrap_err();
        sum += (a * round + b * c) as f64 + d * e;
    }
    assert_eq!(sum, 45.0 + 60.0 + 247.5);
}

#[test]
fn destructors_run_before_an_error_or_a_panic_is_thrown() {
    struct Logs<'a>(&'a RefCell<Vec<&'static str>>, &'static str);
    impl Drop for Logs<'_> {
        fn drop(&mut self) {
            self.0.borrow_mut().push(self.1);
        }
    }
    for panics in [false, true] {
        let log = RefCell::new(Vec::new());
        let outcome = catch(|| {
            let captured = Logs(&log, "captured");
            let body = move || {
                let _local = Logs(captured.0, "local");
                let _ = &captured;
                assert!(!panics, "failed");
                Err::<(), _>("failed")
            };
            // SAFETY: `body` is moved, and this closure owns nothing else.
            unsafe { throw_on_error(body) }
        });
        assert_eq!(outcome, Err("failed".into()));
        assert_eq!(*log.borrow(), ["local", "captured"]);
    }
}

#[test]
fn a_callback_may_catch_inside_and_return() {
    // SAFETY: the closure owns nothing.
    let outcome = catch(|| unsafe { throw_on_error(|| Ok::<_, Exception>(caught("inner"))) });
    assert_eq!(outcome, Ok(Err("inner".into())));
}

#[test]
fn a_panic_passes_through_catch_and_pops_its_frame() {
    let payload = panic::catch_unwind(|| catch(|| catch(|| panic::panic_any(7_u8)))).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&7_u8));
    assert!(!has_handler());
}

#[test]
fn chains_and_threads_do_not_see_each_other() {
    assert_eq!(Chain::SECONDARY.catch(has_handler), Ok(false));
    assert_eq!(catch(|| thread::spawn(has_handler).join().unwrap()), Ok(false));
}

#[test]
fn a_throw_works_while_a_thread_exits() {
    struct Late(mpsc::Sender<Result<(), Exception>>);
    impl Drop for Late {
        fn drop(&mut self) {
            self.0.send(caught("late")).unwrap();
        }
    }
    thread_local!(static LATE: Cell<Option<Late>> = const { Cell::new(None) });
    let (sender, receiver) = mpsc::channel();
    thread::spawn(|| {
        LATE.set(Some(Late(sender)));
        caught("early").unwrap_err();
    });
    assert_eq!(receiver.recv().unwrap(), Err("late".into()));
}

#[test]
fn a_frame_off_the_stack_that_is_pushed_twice_is_popped_once() {
    #[inline(never)]
    fn push_from(depth: usize, frame: NonNull<Frame>) {
        match black_box(depth) {
            // SAFETY: the frame is valid, and nothing throws.
            0 => unsafe { Chain::PRIMARY.push(frame, Caller::here()) },
            _ => push_from(depth - 1, frame),
        }
        black_box(());
    }
    // A static lies below the stack or above it, and the heap may be on the other side.
    static mut STATIC: Frame = Frame::new(ptr::null_mut());
    let mut boxed = Box::new(Frame::new(ptr::null_mut()));
    for frame in [&raw mut STATIC, &raw mut *boxed] {
        for depths in [[0, 3], [3, 0], [2, 2]] {
            for depth in depths {
                push_from(depth, NonNull::new(frame).unwrap());
            }
            // SAFETY: the frame is valid, and is not one of Rust's handlers.
            unsafe {
                Chain::PRIMARY.pop(frame, Caller::here());
                // Freed memory may hold anything, such as what the first push wrote.
                (*frame).prev = ptr::null_mut();
            }
            assert!(!has_handler(), "{depths:?}");
        }
    }
}
