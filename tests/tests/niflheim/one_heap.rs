//! Rust types through the C entry points. The `interop` example does the same from compiled C.

use abi_core::gc::raw;
use abi_core::{AbiLayout, Gc, Heap, Trace};
use abi_runtime::niflheim::*;
use abi_tests::{Outcome, target_command};
use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::{env, ptr, thread};

#[derive(AbiLayout, Trace)]
#[repr(C)]
struct Stop<'gc> {
    id: u64,
    next: Cell<Option<Gc<'gc, Stop<'gc>>>>,
}

/// Its pointer cannot be null.
#[derive(AbiLayout, Trace)]
#[repr(C)]
struct Leg<'gc> {
    to: Gc<'gc, Stop<'gc>>,
}

/// It needs a trace function, a destructor and more than the usual alignment.
#[derive(AbiLayout, Trace)]
#[repr(C, align(64))]
struct Depot<'gc> {
    stops: [Cell<Option<Gc<'gc, Stop<'gc>>>>; 40],
    #[trace(skip)]
    counted: Counted,
}

#[derive(AbiLayout)]
#[repr(C)]
struct Counted(u8);

thread_local!(static DROPS: Cell<u32> = const { Cell::new(0) });

impl Drop for Counted {
    fn drop(&mut self) {
        assert!(self.0 == 0, "a faulty depot");
        DROPS.set(DROPS.get() + 1);
    }
}

static STOP: RtType = RtType::of::<Stop>();
static LEG: RtType = RtType::of::<Leg>();
static DEPOT: RtType = RtType::of::<Depot>();

const _: () = assert!(STOP.allows_zeroed() && DEPOT.allows_zeroed() && !LEG.allows_zeroed());

fn allocate(object_type: &'static RtType, payload: u64) -> *mut c_void {
    // SAFETY: the type is static, and each caller holds its objects.
    unsafe { rt_alloc_obj(ptr::null_mut(), object_type, payload) }
}

fn survivors() -> u64 {
    rt_gc_collect(ptr::null_mut());
    rt_gc_get_stats().tracked_object_count
}

fn on_new_thread(work: fn()) {
    thread::spawn(work).join().unwrap();
}

#[test]
fn the_constant_describes_the_whole_object() {
    assert_eq!((STOP.fixed_size(), STOP.slots()), (24 + 16, Some(&[24 + 8][..])));
    assert_eq!(STOP.name().unwrap(), "Stop");
    assert_eq!((DEPOT.fixed_size(), DEPOT.slots()), (64 + 384, None));
}

#[test]
fn both_sides_agree_on_the_type_whoever_allocates() {
    static COPY: RtType = STOP;
    on_new_thread(|| {
        let from_c = allocate(&COPY, 16);
        let _kept = Heap::shared().enter(|cx| {
            let first = cx.cast::<Stop>(from_c).unwrap();
            assert!(first.id == 0 && first.next.get().is_none());
            assert!(cx.cast::<Leg>(from_c).is_err());

            let second = cx.alloc(Stop { id: 2, next: Cell::new(Some(first)) });
            let leg = Gc::as_raw(cx.alloc(Leg { to: second })).as_ptr().cast();
            let from_rust = Gc::as_raw(second).as_ptr().cast();
            // SAFETY: all three are objects, and the scope keeps them.
            unsafe {
                assert_eq!(rt_checked_cast(from_rust, &STOP), from_rust);
                assert_eq!(rt_checked_cast(from_c, &STOP), from_c);
                assert_eq!(rt_checked_cast(leg, &LEG), leg);
                assert_eq!(
                    [rt_obj_same_type(from_c, from_rust), rt_obj_same_type(from_c, leg)],
                    [1, 0]
                );
            }
            cx.root(second)
        });
        assert_eq!(survivors(), 2);
    });
}

#[test]
fn an_object_that_c_allocates_is_traced_and_destroyed_as_rust() {
    thread_local!(static SEEN: RefCell<Vec<*mut c_void>> = const { RefCell::new(Vec::new()) });
    unsafe extern "C" fn note(slot: *mut *mut c_void) {
        // SAFETY: a trace function passes a readable slot.
        SEEN.with_borrow_mut(|seen| seen.push(unsafe { slot.read() }));
    }
    on_new_thread(|| {
        let depot = allocate(&DEPOT, DEPOT.fixed_size() - 24);
        assert!(depot.addr().is_multiple_of(64));
        let work = || {
            let stop = Heap::shared().enter(|cx| {
                let stop = cx.alloc(Stop { id: 1, next: Cell::new(None) });
                cx.cast::<Depot>(depot).unwrap().stops[39].set(Some(stop));
                Gc::as_raw(stop).as_ptr().cast()
            });
            assert_eq!((survivors(), DROPS.get()), (2, 0));
            // SAFETY: the specification puts `trace_fn` at this offset, and the depot is at rest.
            unsafe { ptr::from_ref(&DEPOT).byte_add(32).cast::<RtTraceFn>().read()(depot, note) };
            assert!(SEEN.take().into_iter().filter(|seen| !seen.is_null()).eq([stop]));
        };
        // SAFETY: the work pushes no frame.
        unsafe { raw::with_roots(&mut [depot], work) };
        assert_eq!((survivors(), DROPS.get()), (0, 1));
    });
}

/// Runs the calling test again in a child process, where `work` must abort with this message.
fn aborts(message: &str, work: fn()) {
    if env::var_os("NIFLHEIM_TEST_CHILD").is_some() {
        return work();
    }
    let mut child = target_command(env::current_exe().unwrap());
    child.args(["--exact", thread::current().name().unwrap()]);
    let stderr = Outcome::of(child.env("NIFLHEIM_TEST_CHILD", "1")).aborted();
    assert!(stderr.lines().any(|line| line.strip_prefix("panic: ") == Some(message)), "{stderr}");
}

#[test]
fn c_cannot_allocate_a_type_that_zeroes_would_break() {
    let why = "all zeroes is not known to be a valid value of this Rust type";
    aborts(&format!("rt_alloc_obj: cannot allocate Leg: {why}"), || _ = allocate(&LEG, 8));
}

#[test]
fn c_cannot_allocate_less_than_the_type_needs() {
    let message = "rt_alloc_obj: cannot allocate Stop: it needs a payload of 16 bytes, not 15";
    aborts(message, || _ = [allocate(&STOP, 16), allocate(&STOP, 15)]);
}

#[test]
fn a_bad_cast_names_rust_types() {
    aborts("bad cast (u64 -> Stop)", || {
        Heap::shared().enter(|cx| {
            // SAFETY: the scope keeps the object.
            _ = unsafe { rt_checked_cast(Gc::as_raw(cx.alloc(1_u64)).as_ptr().cast(), &STOP) }
        });
    });
}

#[test]
fn c_cannot_shut_down_under_a_rust_scope() {
    // SAFETY: it is refused.
    let work = || Heap::shared().enter(|_| unsafe { rt_shutdown() });
    aborts("rt_shutdown: a Rust scope of the heap is open", work);
}

#[test]
fn a_destructor_that_panics_does_not_unwind_into_c() {
    aborts("rt_gc_collect: a destructor or trace function panicked: a faulty depot", || {
        drop(Heap::shared().enter(|cx| {
            let stops = [const { Cell::new(None) }; 40];
            cx.root(cx.alloc(Depot { stops, counted: Counted(1) }))
        }));
        survivors();
    });
}
