//! Extensible structs and open enums, with two releases of each in one program.

use abi_core::AbiLayout;
use abi_core::ffi::{AbiStr, AbiString, Ext, ExtMut, Open};
use std::mem::{MaybeUninit, transmute};

#[derive(AbiLayout, Clone, Debug, Default, PartialEq)]
#[repr(C)]
#[abi(extensible)]
struct Old {
    rate: u32,
    mute: bool,
}

/// `pan` lies in the padding of `Old`, and `name` raises its alignment.
#[derive(AbiLayout, Clone, Debug, PartialEq)]
#[repr(C)]
#[abi(extensible)]
struct New {
    rate: u32,
    mute: bool,
    #[abi(since = 2)]
    pan: i16,
    #[abi(since = 3)]
    name: AbiString,
}

impl Default for New {
    fn default() -> Self {
        Self { rate: 1, mute: false, pan: -1, name: "default".into() }
    }
}

fn full() -> New {
    New { rate: 44, mute: true, pan: 5, name: "full".into() }
}

#[test]
fn a_newer_reader_takes_its_defaults_even_for_what_lies_in_padding() {
    #[repr(C, align(8))]
    struct Misaligned(u32, Old);
    let old = Box::new(Misaligned(0, Old { rate: 8, mute: true }));
    // SAFETY: `New` is a later release of `Old`, as at a boundary.
    let sent = unsafe { transmute::<Ext<'_, Old>, Ext<'_, New>>(Ext::new(&old.1)) };
    assert_eq!(sent.get(), New { rate: 8, mute: true, ..New::default() });
    assert_eq!(["rate", "mute", "pan", "name"].map(|it| sent.has(it)), [true, true, false, false]);
}

#[test]
fn a_newer_writer_stays_within_the_senders_fields() {
    #[repr(C)]
    struct Guarded(Old, [u8; 40]);
    let mut old = Guarded(Old::default(), [0xaa; 40]);
    // SAFETY: as above.
    unsafe { transmute::<ExtMut<'_, Old>, ExtMut<'_, New>>(ExtMut::new(&mut old.0)) }.set(full());
    assert_eq!((old.0, old.1), (Old { rate: 44, mute: true }, [0xaa; 40]));
}

#[test]
fn an_older_side_leaves_alone_what_it_does_not_know() {
    let mut new = full();
    // SAFETY: as above.
    let mut sent = unsafe { transmute::<ExtMut<'_, New>, ExtMut<'_, Old>>(ExtMut::new(&mut new)) };
    assert_eq!(sent.get(), Old { rate: 44, mute: true });
    sent.reborrow().set(Old { rate: 2, mute: false });
    // SAFETY: it goes back to the type that it was made with.
    let relayed = unsafe { transmute::<Ext<'_, Old>, Ext<'_, New>>(sent.as_ext()) }.get();
    assert_eq!(relayed, New { rate: 2, mute: false, ..full() });
    ExtMut::new(&mut new).set(New::default());
    assert_eq!(new, New::default());
}

#[test]
fn any_length_gives_whole_fields_or_defaults() {
    let new = full();
    for len in (0..=size_of::<New>()).chain([usize::MAX]) {
        // SAFETY: an `Ext` is a pointer and a length, and no field of `New` ends past its size.
        let sent = unsafe { transmute::<[*const New; 2], Ext<'_, New>>([&new, len as *const New]) };
        let expected = New {
            rate: if len >= 4 { 44 } else { 1 },
            mute: len >= 5,
            pan: if len >= 8 { 5 } else { -1 },
            name: if len >= size_of::<New>() { "full" } else { "default" }.into(),
        };
        assert_eq!(sent.get(), expected, "{len}");
    }
    // SAFETY: the pointer may be null, whatever the length.
    let mut null = unsafe { transmute::<[usize; 2], ExtMut<'_, New>>([0, 64]) };
    null.set(full());
    assert_eq!((null.get(), null.has("rate")), (New::default(), false));
}

#[test]
fn plain_fields_may_start_uninitialised() {
    let mut place = MaybeUninit::<Old>::uninit();
    // SAFETY: an `ExtMut` is a pointer and a length, and `set` fills both fields.
    let old = unsafe {
        transmute::<[*mut Old; 2], ExtMut<'_, Old>>([place.as_mut_ptr(), 5 as *mut Old])
            .set(Old { rate: 3, mute: true });
        place.assume_init()
    };
    assert_eq!(old, Old { rate: 3, mute: true });
}

#[test]
fn fields_may_borrow_and_nest() {
    #[derive(AbiLayout, Default)]
    #[repr(C)]
    #[abi(extensible)]
    struct Chain<'a>(AbiStr<'a>, Option<extern "C" fn(&u8)>, #[abi(since = 2)] Ext<'a, Chain<'a>>);

    let text = String::from("inner");
    let inner = Chain(text.as_str().into(), None, Ext::default());
    let outer = Chain("outer".into(), None, Ext::new(&inner));
    assert_eq!(Ext::new(&outer).get().2.get().0.as_str(), "inner");
}

#[test]
fn an_unknown_tag_never_becomes_a_variant() {
    #[derive(AbiLayout, Debug, PartialEq)]
    #[repr(i8)]
    #[abi(open)]
    enum Level {
        Low = -128,
        Next,
        High = 3 * 4,
    }
    for tag in i8::MIN..=i8::MAX {
        let expected = match tag {
            -128 => Some(Level::Low),
            -127 => Some(Level::Next),
            12 => Some(Level::High),
            _ => None,
        };
        assert_eq!(Open::from_tag(tag).known(), expected);
    }
    let both: [Open<Level>; 2] = [Level::High.into(), Open::from_tag(5)];
    assert_eq!(format!("{both:?}"), "[High, Unknown(5)]");

    #[derive(AbiLayout, Debug, PartialEq)]
    #[repr(C)]
    #[abi(open)]
    enum Only {
        One = 1,
    }
    assert_eq!([0, 1].map(|tag| Open::from_tag(tag).known()), [None, Some(Only::One)]);
}

#[test]
fn an_empty_field_is_not_read_where_the_sender_may_be_misaligned_for_it() {
    #[derive(AbiLayout, Default)]
    #[repr(C, align(8))]
    struct Marker;
    impl Clone for Marker {
        fn clone(&self) -> Self {
            panic!("a reference to {self:p} was made")
        }
    }
    #[derive(AbiLayout, Default)]
    #[repr(C)]
    #[abi(extensible)]
    struct Marked([u32; 2], #[abi(since = 2)] Marker);

    let words = [1_u32, 1, 1];
    let misaligned = &words[usize::from(words.as_ptr().cast::<Marker>().is_aligned())..];
    // SAFETY: these are the pointer and the length of an earlier release, which is aligned to 4.
    let sent =
        unsafe { transmute::<[usize; 2], Ext<'_, Marked>>([misaligned.as_ptr() as usize, 8]) };
    assert_eq!(sent.get().0, [1, 1]);
}
