use abi_runtime::x07::generic::{self, DebugBorrow, Mode, Release};
use abi_runtime::x07::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use static_assertions::{assert_impl_all, assert_not_impl_any};
use std::io::Write;
use std::mem::transmute;
use std::rc::Rc;
use std::{panic, thread};

assert_impl_all!(Bytes: Send, Sync, Clone, Default, Ord, std::hash::Hash);
assert_impl_all!(debug::VecU8: Send, Sync, Write);
assert_impl_all!(debug::BytesView<'_>: Send, Sync, Copy);
assert_impl_all!(ResultResultBytes: Send, Sync, Clone);
assert_impl_all!(Error: Send, Sync, std::error::Error);
assert_not_impl_any!(Bytes: Copy);
assert_not_impl_any!(TaggedOption<Rc<u8>>: Send, Sync);
assert_not_impl_any!(Bytes: PartialEq<str>, PartialEq<String>, PartialEq<debug::Bytes>);

#[test]
fn buffers_compare_with_each_other_and_with_plain_bytes() {
    /// A crate may make its own type comparable, even one that is `AsRef<[u8]>`.
    struct AnyCase(&'static [u8]);
    impl AsRef<[u8]> for AnyCase {
        fn as_ref(&self) -> &[u8] {
            self.0
        }
    }
    impl PartialEq<AnyCase> for Bytes {
        fn eq(&self, other: &AnyCase) -> bool {
            self.eq_ignore_ascii_case(other.as_ref())
        }
    }
    macro_rules! compare {
        ($ours:expr; $($other:expr),*) => {[$([$ours == $other, $other == $ours]),*]};
    }
    let (bytes, vec) = (Bytes::from(b"ab"), VecU8::from(b"ab"));
    let view = BytesView::from(&bytes);
    for (array, is_equal) in [(b"ab", true), (b"aB", false)] {
        let (slice, std_vec, ours) = (&array[..], array.to_vec(), VecU8::from(array));
        let expected = [[is_equal; 2]; 6];
        assert_eq!(compare!(bytes; array, *array, slice, *slice, std_vec, ours), expected);
        assert_eq!(compare!(vec; array, *array, slice, *slice, std_vec, ours), expected);
        assert_eq!(compare!(view; array, *array, slice, *slice, std_vec, ours), expected);
    }
    assert!(bytes == AnyCase(b"aB") && bytes == view);
}

fn follows_a_vec<M: Mode>(steps: &[(u8, Vec<u8>)]) {
    let (mut ours, mut model) = (generic::VecU8::<M>::new(), Vec::new());
    for (step, data) in steps {
        macro_rules! both {
            ($($call:tt)*) => { assert_eq!(ours.$($call)*, model.$($call)*) };
        }
        match step {
            0 => both!(push(data.len() as u8)),
            1 => both!(extend_from_slice(data)),
            2 => both!(extend(data)),
            3 => both!(resize(data.len(), 7)),
            4 => both!(truncate(data.len())),
            5 => both!(pop()),
            6 => both!(reserve_exact(data.len())),
            7 => both!(write(data).unwrap()),
            8 => both!(reverse()),
            9 => ours = ours.into_bytes().into(),
            _ => ours = Vec::from(ours.clone()).try_into().unwrap(),
        }
        assert_eq!(ours.view(), model);
        assert!(ours.capacity() >= ours.len());
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_vector_behaves_as_a_vec_does(
        steps in prop::collection::vec((0..11u8, prop::collection::vec(any::<u8>(), 0..20)), 0..40)
    ) {
        follows_a_vec::<Release>(&steps);
        follows_a_vec::<DebugBorrow>(&steps);
    }
}

#[test]
fn a_buffer_changes_owner_without_moving() {
    let mut vec = VecU8::with_capacity(100);
    vec.extend_from_slice(b"abc");
    let start = vec.as_ptr();
    let bytes = vec.into_bytes();
    assert_eq!((bytes.as_ptr(), &bytes[..]), (start, &b"abc"[..]));
    assert_eq!(VecU8::from(bytes).as_ptr(), start);
}

#[test]
fn a_view_slices_as_a_slice_does() {
    let bytes = debug::Bytes::from(b"abcd");
    let view = bytes.view().slice(1..).unwrap();
    assert_eq!(view.slice(..=1).unwrap(), b"bc");
    assert_eq!(view.slice(3..).unwrap(), b"");
    assert_eq!(view.slice(2..4), Err(Error::OutOfBounds { start: 2, end: 4, len: 3 }));
    assert!(view.slice(..=usize::MAX).is_err());
}

#[test]
fn a_length_past_u32_is_refused_and_nothing_is_lost() {
    let len = 1 << 32;
    assert_eq!(Bytes::try_zeroed(len), Err(Error::TooLong { len }));
    assert_eq!(VecU8::try_with_capacity(len), Err(Error::TooLong { len }));
    let mut vec = VecU8::from(b"ab");
    assert_eq!(vec.try_reserve(len - 2), Err(Error::TooLong { len }));
    assert_eq!(vec.try_resize(len, 0), Err(Error::TooLong { len }));
    assert_eq!(vec.try_reserve_exact(usize::MAX), Err(Error::TooLong { len: usize::MAX }));
    vec.truncate(len);
    assert_eq!(vec, b"ab");
    let message = panic::catch_unwind(|| Bytes::zeroed(len)).unwrap_err();
    let expected = "a length of 4294967296 bytes does not fit in a u32";
    assert_eq!(message.downcast_ref::<String>().unwrap(), expected);
}

#[test]
fn a_payload_is_dropped_once() {
    let shared = Rc::new(());
    let some = TaggedOption::from(Some(shared.clone()));
    let ok = TaggedResult::<_, Rc<()>>::from(Ok(some.clone()));
    let err = TaggedResult::<u8, _>::from(Err(shared.clone()));
    let copies = (some.clone(), ok.clone(), err.clone());
    assert_eq!(Rc::strong_count(&shared), 7);
    drop(copies);
    assert_eq!(some.into_option(), Ok(Some(shared.clone())));
    assert_eq!(ok.into_result(), Ok(Ok(TaggedOption::some(shared.clone()))));
    assert_eq!(err.into_result(), Ok(Err(shared.clone())));
    assert_eq!(Rc::strong_count(&shared), 1);
}

#[test]
fn an_unknown_tag_is_an_error_and_its_payload_is_not_touched() {
    // SAFETY: any tag is allowed, and the payload means nothing unless the tag is 0 or 1.
    let (option, result) = unsafe {
        (transmute::<[u32; 6], OptionBytes>([2; 6]), transmute::<[u32; 6], ResultBytes>([256; 6]))
    };
    assert_eq!(format!("{option:?}"), "UnknownTag { tag: 2 }");
    drop(option);
    assert_eq!(result.into_result(), Err(Error::UnknownTag { tag: 256 }));
}

#[test]
fn a_dead_view_from_c_is_an_error_or_a_panic() {
    let bytes = debug::Bytes::from(b"abc");
    // SAFETY: this is the mistake that C can make, and the table refuses to read through it.
    let view =
        unsafe { transmute::<debug::BytesView<'_>, debug::BytesView<'static>>(bytes.view()) };
    drop(bytes);
    assert!(matches!(view.try_as_slice(), Err(Error::Borrow(BorrowFault::UseAfterFree { .. }))));
    let message = panic::catch_unwind(|| view[0]).unwrap_err();
    assert!(message.downcast_ref::<String>().unwrap().contains("use after free"));
}

#[test]
fn checked_values_move_between_threads() {
    let fill =
        |byte| move || (0..200).map(|len| std::iter::repeat_n(byte, len).collect()).collect();
    for (byte, worker) in [1, 2].map(|byte| (byte, thread::spawn(fill(byte)))) {
        let made: Vec<debug::Bytes> = worker.join().unwrap();
        made.iter().enumerate().for_each(|(len, bytes)| assert_eq!(*bytes, vec![byte; len]));
    }
}
