use crate::trials::{self, in_turn};
use abi_runtime::x07::generic::{Bytes, BytesView, DebugBorrow, Mode, Release, VecU8};
use abi_runtime::x07::{Allocator, Error, Reader, debug};
use std::ffi::c_void;
use std::io;
use std::sync::atomic::AtomicIsize;
use std::sync::atomic::Ordering::Relaxed;

const NO_MEMORY: &[Error] = &[
    Error::OutOfMemory,
    Error::HookFailed { hook: "alloc" },
    Error::HookFailed { hook: "realloc" },
];

#[track_caller]
fn attempt<T>(call: impl FnMut() -> Result<T, Error>) -> T {
    trials::attempt(NO_MEMORY, call)
}

/// The bytes that the hooks have given out and not got back.
static HELD: AtomicIsize = AtomicIsize::new(0);

extern "C" fn alloc(_: *mut c_void, size: u32, _: u32) -> *mut c_void {
    // SAFETY: it takes any size.
    let block = unsafe { libc::calloc(size as usize, 1) };
    HELD.fetch_add(if block.is_null() { 0 } else { size as isize }, Relaxed);
    block
}

extern "C" fn realloc(ctx: *mut c_void, _: *mut c_void, _: u32, size: u32, _: u32) -> *mut c_void {
    alloc(ctx, size, 1)
}

unsafe extern "C" fn free(_: *mut c_void, block: *mut c_void, size: u32, _: u32) {
    HELD.fetch_sub(size as isize, Relaxed);
    // SAFETY: the block came from `alloc`.
    unsafe { libc::free(block) }
}

#[track_caller]
fn with_hooks(scenario: fn()) {
    in_turn(move || {
        let hooks = Allocator {
            alloc: Some(alloc),
            realloc: Some(realloc),
            free: Some(free),
            ..Allocator::default()
        };
        // SAFETY: the hooks give zeroed blocks, on any thread.
        unsafe { hooks.install() }.unwrap();
        scenario();
        assert_eq!((HELD.load(Relaxed), debug::borrow_violations()), (0, 0));
    });
}

/// A test for each scenario, in both modes and with both allocators.
macro_rules! scenarios {
    ($(fn $name:ident<$M:ident>() $body:block)*) => {$(
        #[test]
        fn $name() {
            fn scenario<$M: Mode>() $body
            for scenario in [scenario::<Release>, scenario::<DebugBorrow>] {
                in_turn(scenario);
                with_hooks(scenario);
            }
        }
    )*};
}

/// Has `grow` change a vector, which a failure must leave as it was, and `model` do the same.
#[track_caller]
fn follows<M: Mode>(grow: fn(&mut VecU8<M>, u8) -> Result<(), Error>, model: fn(&mut Vec<u8>, u8)) {
    let (mut ours, mut theirs) = (VecU8::<M>::new(), Vec::new());
    for step in 1..12 {
        let before = (ours.as_ptr(), ours.capacity());
        attempt(|| {
            assert!(ours == theirs && (ours.as_ptr(), ours.capacity()) == before);
            grow(&mut ours, step)
        });
        model(&mut theirs, step);
    }
    assert_eq!(ours, theirs);
}

scenarios! {
    fn try_zeroed<M>() {
        let all = [1, 2, 3, 4, 500].map(|len| (len, attempt(|| Bytes::<M>::try_zeroed(len))));
        assert!(all.iter().all(|(len, bytes)| *bytes == vec![0; *len]));
    }

    fn try_concat<M>() {
        assert_eq!(attempt(|| Bytes::<M>::try_concat(&[b"ab", b"", b"cd"])), b"abcd");
    }

    fn try_from<M>() {
        assert_eq!(attempt(|| Bytes::<M>::try_from(&b"bytes"[..])), b"bytes");
        assert_eq!(attempt(|| VecU8::<M>::try_from(&b"vec"[..])), b"vec");
    }

    fn try_to_bytes<M>() {
        let view = attempt(|| BytesView::<M>::try_from(&b"view"[..]));
        assert_eq!(attempt(|| view.try_to_bytes()), attempt(|| view.try_as_slice()));
    }

    fn try_with_capacity<M>() {
        assert_eq!(attempt(|| VecU8::<M>::try_with_capacity(9)).capacity(), 9);
    }

    fn try_push<M>() {
        follows(VecU8::<M>::try_push, Vec::push);
    }

    fn try_extend_from_slice<M>() {
        follows::<M>(|vec, n| vec.try_extend_from_slice(&[n; 9]), |vec, n| vec.extend([n; 9]));
    }

    fn try_reserve<M>() {
        follows::<M>(|vec, n| vec.try_reserve(1).map(|()| vec.push(n)), Vec::push);
    }

    fn try_reserve_exact<M>() {
        follows::<M>(|vec, n| vec.try_reserve_exact(1).map(|()| vec.push(n)), Vec::push);
    }

    fn try_resize<M>() {
        follows::<M>(|vec, n| vec.try_resize(9 * n as usize, n), |vec, n| vec.resize(9 * n as usize, n));
    }
}

/// Only hooks need the size of the block to be remembered.
#[test]
fn try_take_bytes() {
    fn scenario<M: Mode>() {
        let mut vec = VecU8::<M>::with_capacity(64);
        vec.extend_from_slice(b"short");
        assert_eq!(attempt(|| vec.try_take_bytes()), b"short");
        assert_eq!(vec.capacity(), 0);
    }
    with_hooks(scenario::<Release>);
    with_hooks(scenario::<DebugBorrow>);
}

#[test]
fn a_new_reader() {
    in_turn(|| {
        let reader = attempt(|| Reader::new(&b"owned"[..]));
        assert_eq!(io::read_to_string(reader).unwrap(), "owned");
    });
}

#[test]
fn a_lent_reader() {
    in_turn(|| {
        let (mut source, mut buffer) = (&b"lent"[..], [0; 4]);
        attempt(|| Reader::lend(&mut source, |reader| io::Read::read_exact(reader, &mut buffer)))
            .unwrap();
        assert_eq!(&buffer, b"lent");
    });
}
