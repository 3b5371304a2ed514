//! Objects within one program, and between Rust and C.

use abi_core::ffi::{AbiOption, AbiResult, AbiStr, AbiString, DynBox, DynMut, DynRef, Panic};
use abi_core::{AbiLayout, layout_hash, object};
use static_assertions::{assert_impl_all, assert_not_impl_any};
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

#[object]
trait Log {
    fn write(&self, line: AbiStr<'_>);
}

#[object]
trait Stack {
    fn push(&mut self, value: u32);
    fn len(&self) -> usize;
    fn top(&self) -> Option<&u32>;
    fn drop(&mut self, log: DynRef<'_, dyn Log>);
    fn split(&mut self) -> Halves;
    fn sum(self) -> u32;
    fn digits(self: Box<Self>) -> AbiString;
    fn nth(&self, index: usize) -> AbiResult<u32, Panic>;
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

#[derive(AbiLayout)]
#[repr(C)]
struct Halves {
    upper: AbiOption<DynBox<dyn Stack>>,
}

#[object]
trait Shared: Send + Sync + 'static {}

#[object]
trait Moved: Send {}

assert_impl_all!(DynBox<dyn Shared>: Send, Sync);
assert_impl_all!(DynRef<'static, dyn Shared>: Send, Sync, Copy);
assert_impl_all!(DynBox<dyn Moved>: Send);
assert_impl_all!(DynMut<'static, dyn Moved>: Send);
assert_not_impl_any!(DynBox<dyn Moved>: Sync);
assert_not_impl_any!(DynRef<'static, dyn Moved>: Send, Sync);
assert_not_impl_any!(DynBox<dyn Log>: Send, Sync, Clone);
assert_not_impl_any!(DynMut<'static, dyn Log>: Send, Sync, Clone);

impl Log for RefCell<Vec<String>> {
    fn write(&self, line: AbiStr<'_>) {
        self.borrow_mut().push(line.to_string());
    }
}

/// The count says how many are alive.
struct Values(Vec<u32>, Rc<()>);

impl Stack for Values {
    fn push(&mut self, value: u32) {
        self.0.push(value);
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn top(&self) -> Option<&u32> {
        self.0.last()
    }

    fn drop(&mut self, log: DynRef<'_, dyn Log>) {
        log.write(format!("{:?}", self.0.pop()).as_str().into());
    }

    fn split(&mut self) -> Halves {
        let upper = Values(self.0.split_off(self.0.len() / 2), self.1.clone());
        Halves { upper: AbiOption::Some(DynBox::new(upper)) }
    }

    fn sum(self) -> u32 {
        self.0.iter().sum()
    }

    fn digits(self: Box<Self>) -> AbiString {
        self.0.iter().map(u32::to_string).collect()
    }

    fn nth(&self, index: usize) -> AbiResult<u32, Panic> {
        AbiResult::Ok(*self.0.get(index).expect("past the top"))
    }
}

#[test]
fn each_receiver_reaches_the_value_and_drops_it_once() {
    let alive = Rc::new(());
    let mut stack = DynBox::<dyn Stack>::new(Values(vec![1, 2], alive.clone()));
    DynMut::from(&mut stack).push(3);
    (4..6).for_each(|value| stack.push(value));
    let log = RefCell::new(Vec::new());
    Stack::drop(&mut stack, DynRef::new(&log));
    assert_eq!(log.into_inner(), ["Some(5)"]);
    let lent = DynRef::from(&stack);
    assert_eq!((lent.len(), lent.top(), lent.is_empty()), (4, Some(&4), false));

    let upper = stack.split().upper.into_option().unwrap();
    drop(stack.split());
    assert_eq!(Rc::strong_count(&alive), 3);
    assert_eq!(upper.sum(), 7);
    assert_eq!(Box::new(stack).digits(), "1");
    assert_eq!(Rc::strong_count(&alive), 1);
}

#[test]
fn a_borrowed_object_leaves_its_value_alone() {
    let mut values = Values(Vec::new(), Rc::new(()));
    DynMut::<dyn Stack>::new(&mut values).push(9);
    assert_eq!(values.0, [9]);

    struct Counter<'a>(&'a Cell<usize>);
    impl Log for Counter<'_> {
        fn write(&self, line: AbiStr<'_>) {
            self.0.set(line.len());
        }
    }
    let count = Cell::new(0);
    DynBox::<dyn Log + '_>::new(Counter(&count)).write("four".into());
    assert_eq!(count.get(), 4);
}

#[test]
fn a_panic_is_an_error_where_the_result_has_room_for_one() {
    let stack = DynBox::<dyn Stack>::new(Values(vec![8], Rc::new(())));
    assert_eq!(stack.nth(1).into_result().unwrap_err().to_string(), "panicked: past the top");
    assert_eq!(stack.nth(0), AbiResult::Ok(8));

    struct Fragile;
    impl Moved for Fragile {}
    impl Drop for Fragile {
        fn drop(&mut self) {
            panic!("in a destructor");
        }
    }
    assert!(catch_unwind(|| drop(DynBox::<dyn Moved>::new(Fragile))).is_ok());
}

#[test]
fn asking_for_a_method_that_the_trait_lacks_is_a_mistake() {
    let stack = DynBox::<dyn Stack>::new(Values(Vec::new(), Rc::new(())));
    assert!(DynBox::has(&stack, "is_empty"));
    let error = catch_unwind(AssertUnwindSafe(|| DynBox::has(&stack, "is_emty"))).unwrap_err();
    assert_eq!(error.downcast_ref::<String>().unwrap(), "`Stack` has no method `is_emty`");
}

#[test]
fn the_hash_covers_the_vtable() {
    macro_rules! hashes {
        ($({ $($declaration:tt)* })*) => { [$({
            #[object]
            $($declaration)*
            layout_hash::<DynBox<dyn Voice>>()
        }),*] };
    }
    let hashes = hashes! {
        { trait Voice { fn a(&self); fn b(&self); } }
        { trait Voice { fn b(&self); fn a(&self); } }
        { trait Voice { fn a(&self); fn b(&mut self); } }
        { trait Voice { fn a(&self); fn b(self); } }
        { trait Voice { fn a(&self); fn b(&self) {} } }
        { trait Voice { fn a(&self); fn b(&self, _: u8); } }
        { trait Voice { fn a(&self); fn b(&self) -> u8; } }
        { trait Voice: Send { fn a(&self); fn b(&self); } }
        { trait Voice: Sync { fn a(&self); fn b(&self); } }
    };
    assert_eq!(std::collections::HashSet::from(hashes).len(), hashes.len());
}

/// Declarations that a macro could stumble over.
#[object(rename = "Peculiar")]
#[expect(clippy::missing_safety_doc, reason = "it has no contract")]
unsafe trait Odd {
    fn r#type(&self) -> &u8;
    #[cfg(any())]
    fn never_built(&self, text: String) {}
    fn borrow<'a, 'b: 'a>(&'a self, other: &'b u8) -> &'a u8 {
        other
    }
    fn call(&self, function: extern "C" fn(&u8) -> &u8) -> u8 {
        *function(self.r#type())
    }
    #[expect(unused_variables)]
    fn patterns(&self, Pair(a, b): Pair, mut c: u8, _: u8, unused: u8) -> u8 {
        c += a * b;
        c
    }
    unsafe fn read(&self, from: *const u8) -> u8 {
        // SAFETY: the one caller passes a reference.
        unsafe { *from }
    }
    fn stop(&self) -> ! {
        std::process::abort()
    }
    fn close(mut self) -> u8
    where
        Self: Sized,
    {
        let this = &mut self;
        *this.r#type()
    }
}

#[derive(AbiLayout)]
#[repr(C)]
struct Pair(u8, u8);

// SAFETY: the trait asks for nothing.
unsafe impl Odd for u8 {
    fn r#type(&self) -> &u8 {
        self
    }
}

#[test]
fn unusual_signatures_work() {
    extern "C" fn same(byte: &u8) -> &u8 {
        byte
    }
    let odd = DynBox::<dyn Odd>::new(7_u8);
    // SAFETY: the pointer comes from a reference.
    let read = unsafe { odd.read(&5) };
    let results = [*odd.borrow(&3), odd.call(same), odd.patterns(Pair(2, 3), 4, 0, 0), read];
    assert_eq!(results, [3, 7, 10, 5]);
    assert!(DynBox::has(&odd, "type") && format!("{odd:?}").starts_with("DynBox<dyn Peculiar>("));
    assert_eq!(odd.close(), 7);
}
