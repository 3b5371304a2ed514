//! A native backend for `tests/c/x07/program`.

#![cfg(target_pointer_width = "64")]
#![forbid(unsafe_code)]

// For the fixtures that rustc builds against this crate.
pub use abi_core::AbiLayout;
pub use abi_runtime::x07;

use std::{io, thread};
use x07::{Bytes, BytesView, Reader, ResultBytes, ResultI32, VecU8, backend};

backend::functions! {
    fn ev_math_f64_parse_v1(text: BytesView<'_>) -> ResultBytes {
        let number = str::from_utf8(&text).ok().and_then(|text| text.parse::<f64>().ok());
        number.map(|number| Bytes::from(&number.to_le_bytes())).ok_or(7).into()
    }

    fn ev_number_round_v1(number: BytesView<'_>) -> ResultI32 {
        let number = f64::from_le_bytes(number[..].try_into().unwrap()).round();
        i32::try_from(number as i64).map(i32::cast_unsigned).map_err(|_| 8).into()
    }

    /// The vector grows several times, and the program sees one block.
    fn ev_text_repeat_v1(text: BytesView<'_>, separator: BytesView<'_>, count: u32) -> Bytes {
        let mut all = VecU8::new();
        for index in 0..count {
            all.extend_from_slice(if index == 0 { &[] } else { &separator });
            all.extend_from_slice(&text);
        }
        all.into_bytes()
    }

    fn ev_shout_open_v1(text: BytesView<'_>) -> u32 {
        backend::open_reader(io::Cursor::new(text.to_ascii_uppercase())).unwrap().data
    }

    fn ev_shout_vtable_v1() -> u32 {
        backend::reader_vtable().unwrap()
    }

    fn ev_shout_close_v1(handle: u32) {
        backend::close_reader(handle).unwrap();
    }

    fn ev_broken_open_v1() -> u32 {
        backend::open_reader(Broken(io::ErrorKind::Interrupted)).unwrap().data
    }

    /// A reader that was not opened for the program.
    fn ev_unshared_open_v1() -> u64 {
        let reader = Reader::new(io::empty()).unwrap().into_iface();
        u64::from(reader.vtable) << 32 | u64::from(reader.data)
    }

    /// Returns the text of the error.
    fn ev_misuse_v1(how: BytesView<'_>) -> Bytes {
        let open = || backend::open_reader(io::empty()).map(drop);
        let result = match &how[..] {
            b"open" => open(),
            b"thread" => thread::spawn(open).join().unwrap(),
            b"close" => backend::close_reader(99),
            b"solve" => backend::Freestanding::new(64).unwrap().solve(b"").map(drop),
            b"trap" => backend::trap(3),
            b"trap elsewhere" => thread::spawn(|| backend::trap(3)).join().unwrap(),
            _ => panic!("no such misuse"),
        };
        result.unwrap_err().to_string().bytes().collect()
    }
}

/// Fails in one way, and from then on as a broken pipe.
struct Broken(io::ErrorKind);

impl io::Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(std::mem::replace(&mut self.0, io::ErrorKind::BrokenPipe).into())
    }
}
