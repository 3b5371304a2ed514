use abi_runtime::x07::{Error, Iface, Reader};
use std::io::{self, Read};
use std::{mem, panic, thread};

/// Reads a built-in record as C would, without owning it.
fn read_record(iface: Iface) -> Result<usize, Error> {
    // SAFETY: the vtable is the built-in one.
    let mut reader = mem::ManuallyDrop::new(unsafe { Reader::from_iface(iface) });
    reader.read(&mut [0]).map_err(|error| error.downcast().unwrap())
}

struct Calls<F>(F);

impl<F: FnMut() -> io::Result<usize>> Read for Calls<F> {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0()
    }
}

#[test]
fn readers_nest_and_a_closed_handle_stays_stale() {
    let inner = Reader::new(&b"text"[..]).unwrap();
    let record = inner.as_iface();
    assert_eq!(io::read_to_string(Reader::new(inner).unwrap()).unwrap(), "text");
    let _next = Reader::new(io::empty()).unwrap();
    assert_eq!(read_record(record), Err(Error::InvalidHandle { handle: record.data }));
}

#[test]
fn the_error_of_a_source_comes_through_and_a_false_count_does_not() {
    let mut failing = Reader::new(Calls(|| Err(io::ErrorKind::TimedOut.into()))).unwrap();
    for _ in 0..2 {
        assert_eq!(failing.read(&mut [0]).unwrap_err().kind(), io::ErrorKind::TimedOut);
    }
    let lying = Reader::new(Calls(|| Ok(2))).unwrap();
    assert_eq!(read_record(lying.as_iface()), Err(Error::ReadPastBuffer { count: 2, cap: 1 }));
}

#[test]
fn a_loan_is_for_one_thread_and_ends_even_if_the_reader_escapes() {
    let text = String::from("abc");
    let mut rest = text.as_bytes();
    let escaped = Reader::lend(&mut rest, |reader| {
        let record = reader.as_iface();
        let elsewhere = thread::spawn(move || read_record(record)).join().unwrap();
        assert_eq!(elsewhere, Err(Error::ReaderBusy { handle: record.data }));
        assert_eq!(read_record(record), Ok(1));
        mem::replace(reader, Reader::new(io::empty()).unwrap()).into_iface()
    });
    let escaped = escaped.unwrap();
    assert_eq!(read_record(escaped), Err(Error::InvalidHandle { handle: escaped.data }));
    assert_eq!(rest, b"bc");
}

#[test]
fn a_panic_ends_the_loan_and_closes_a_reader_that_was_swapped_in() {
    let mut records = Vec::new();
    let outcome = panic::catch_unwind(panic::AssertUnwindSafe(|| {
        Reader::lend(&mut &b"abc"[..], |reader| {
            let lent = mem::replace(reader, Reader::new(io::empty()).unwrap());
            records.extend([lent.into_iface(), reader.as_iface()]);
            panic!("in the middle of a loan")
        })
    }));
    assert!(outcome.is_err() && records.len() == 2);
    for record in records {
        assert_eq!(read_record(record), Err(Error::InvalidHandle { handle: record.data }));
    }
}

#[test]
fn a_source_that_reads_itself_is_refused() {
    let record = std::cell::Cell::new(Iface::default());
    let mut source = Calls(|| Ok(read_record(record.get())?));
    let result = Reader::lend(&mut source, |reader| {
        record.set(reader.as_iface());
        read_record(record.get())
    });
    assert_eq!(result, Ok(Err(Error::ReaderBusy { handle: record.get().data })));
}
