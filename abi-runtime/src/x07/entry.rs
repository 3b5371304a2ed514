//! The C entry points, written once and compiled for each mode.
//!
//! An owner that is passed by pointer is borrowed, and one that is passed by value is consumed.

use super::error::narrow;
use super::generic::{BytesView, Mode};
use super::reader::Vtable;
use super::trap::{run, run_io, trap};
use super::{Allocator, Error, Iface, Reader, TaggedResult};
use abi_core::export;
use std::mem::{self, ManuallyDrop};
use std::{io, slice};

/// Each function has two symbols: the release one, and then the debug one.
macro_rules! in_both_modes {
    ($($(#[doc = $doc:tt])* fn $release:ident | $debug:ident $parameters:tt $(-> $result:ty)? $body:block)*) => {
        in_both_modes! {
            @release, crate::x07, "x07", "X07 values in their release layouts.", [];
            $($(#[doc = $doc])* fn $release $parameters $(-> $result)? $body)*
        }
        in_both_modes! {
            @debug, crate::x07::debug, "x07-debug", "X07 values in the layouts of `X07_DEBUG_BORROW`.",
            [ev_dbg_borrow_violations];
            $($(#[doc = $doc])* fn $debug $parameters $(-> $result)? $body)*
        }
    };
    (
        @$module:ident, $($types:ident)::+, $name:tt, $summary:tt, [$($extra:ident)*];
        $($(#[doc = $doc:tt])* fn $function:ident $parameters:tt $(-> $result:ty)? $body:block)*
    ) => {
        pub(super) mod $module {
            use super::*;
            use $($types)::+::{
                Bytes, BytesView, OptionBytes, OptionBytesView, OptionI32, ResultBytes,
                ResultBytesView, ResultI32, ResultResultBytes, VecU8,
            };

            $(
                $(#[doc = $doc])*
                #[export]
                unsafe extern "C" fn $function $parameters $(-> $result)? $body
            )*

            abi_core::abi! {
                #[doc = $summary]
                pub ABI {
                    name: $name,
                    version: 2,
                    types: [
                        Allocator,
                        Bytes,
                        BytesView<'static> as ev_bytes_view_v2_t,
                        Iface,
                        OptionBytes as ev_option_bytes_v2_t,
                        OptionBytesView<'static> as option_bytes_view_t,
                        OptionI32 as ev_option_i32_v2_t,
                        ResultBytes as ev_result_bytes_v2_t,
                        ResultBytesView<'static> as result_bytes_view_t,
                        ResultI32 as ev_result_i32_v2_t,
                        ResultResultBytes as result_result_bytes_t,
                        VecU8 as ev_vec_u8_v2_t,
                    ],
                    functions: [
                        ev_allocator_install,
                        ev_io_reader_drop,
                        ev_trap,
                        x07_rt_register_io_reader_vtable_v1,
                        $($extra,)*
                        $($function,)*
                    ],
                }
            }
        }
    };
}

in_both_modes! {
    /// Returns `len` zeroes.
    fn ev_bytes_alloc | ev_dbg_bytes_alloc(len: u32) -> Bytes {
        run("bytes.alloc", || Bytes::try_zeroed(len as usize))
    }

    /// Returns a copy of `len` bytes at `source`.
    fn ev_bytes_copy | ev_dbg_bytes_copy(source: *const u8, len: usize) -> Bytes {
        // SAFETY: `source` must be readable until the copy is made. The header requires `len` bytes
        // there for the call.
        run("bytes.copy", || unsafe { foreign(source, len) }?.try_into())
    }

    /// Returns one byte.
    fn ev_bytes_get_u8 | ev_dbg_bytes_get_u8(bytes: Option<&Bytes>, index: u32) -> u8 {
        run("bytes.get_u8", || Ok(read(given(bytes)?.try_view()?, index, 1)?[0]))
    }

    /// Sets one byte.
    fn ev_bytes_set_u8 | ev_dbg_bytes_set_u8(bytes: Option<&mut Bytes>, index: u32, value: u8) {
        run("bytes.set_u8", || {
            let bytes = given(bytes)?;
            bytes.validate()?;
            set(bytes, index, value)
        });
    }

    /// Returns a copy of a range.
    fn ev_bytes_slice | ev_dbg_bytes_slice(bytes: Option<&Bytes>, start: u32, len: u32) -> Bytes {
        run("bytes.slice", || read(given(bytes)?.try_view()?, start, len)?.try_into())
    }

    /// Borrows the whole.
    fn ev_bytes_view | ev_dbg_bytes_view(bytes: Option<&Bytes>) -> BytesView<'_> {
        run("bytes.view", || given(bytes)?.try_view())
    }

    /// Borrows a range.
    fn ev_bytes_subview | ev_dbg_bytes_subview(
        bytes: Option<&Bytes>, start: u32, len: u32
    ) -> BytesView<'_> {
        run("bytes.subview", || {
            let view = part(given(bytes)?.try_view()?, start, len)?;
            Ok(if len == 0 { BytesView::new() } else { view })
        })
    }

    /// Returns a copy of `a` and then `b`.
    fn ev_bytes_concat | ev_dbg_bytes_concat(a: Option<&Bytes>, b: Option<&Bytes>) -> Bytes {
        run("bytes.concat", || {
            Bytes::try_concat(&[&given(a)?.try_view()?, &given(b)?.try_view()?])
        })
    }

    /// Compares two ranges. Returns -1 in two's complement, 0 or 1.
    fn ev_bytes_cmp_range | ev_dbg_bytes_cmp_range(
        a: Option<&Bytes>, a_start: u32, a_len: u32, b: Option<&Bytes>, b_start: u32, b_len: u32
    ) -> u32 {
        run("bytes.cmp_range", || {
            let (a, b) = (given(a)?.try_view()?, given(b)?.try_view()?);
            Ok(compare(read(a, a_start, a_len)?, read(b, b_start, b_len)?))
        })
    }

    /// Frees the bytes, and leaves them empty.
    fn ev_bytes_drop | ev_dbg_bytes_drop(bytes: Option<&mut Bytes>) {
        drop(run("bytes.drop", || given(bytes).map(mem::take)));
    }

    /// Borrows memory that has no X07 owner, and that outlives the view.
    fn ev_view_from_literal | ev_dbg_view_from_literal(
        source: *const u8, len: usize
    ) -> BytesView<'static> {
        // SAFETY: `source` must be readable while the view is used. The header requires that the
        // memory outlives the view.
        run("view.from_literal", || unsafe { foreign(source, len) }?.try_into())
    }

    /// Returns one byte.
    fn ev_view_get_u8 | ev_dbg_view_get_u8(view: BytesView<'_>, index: u32) -> u8 {
        run("view.get_u8", || Ok(read(view, index, 1)?[0]))
    }

    /// Borrows a range.
    fn ev_view_slice | ev_dbg_view_slice(view: BytesView<'_>, start: u32, len: u32) -> BytesView<'_> {
        run("view.slice", || part(view, start, len))
    }

    /// Compares two ranges. Returns -1 in two's complement, 0 or 1.
    fn ev_view_cmp_range | ev_dbg_view_cmp_range(
        a: BytesView<'_>, a_start: u32, a_len: u32, b: BytesView<'_>, b_start: u32, b_len: u32
    ) -> u32 {
        run("view.cmp_range", || Ok(compare(read(a, a_start, a_len)?, read(b, b_start, b_len)?)))
    }

    /// Returns a copy.
    fn ev_view_to_bytes | ev_dbg_view_to_bytes(view: BytesView<'_>) -> Bytes {
        run("view.to_bytes", || view.try_to_bytes())
    }

    /// Returns an empty vector with exactly this capacity.
    fn ev_vec_u8_with_capacity | ev_dbg_vec_u8_with_capacity(cap: u32) -> VecU8 {
        run("vec_u8.with_capacity", || VecU8::try_with_capacity(cap as usize))
    }

    /// Returns one byte.
    fn ev_vec_u8_get | ev_dbg_vec_u8_get(vec: Option<&VecU8>, index: u32) -> u8 {
        run("vec_u8.get", || Ok(read(given(vec)?.try_view()?, index, 1)?[0]))
    }

    /// Sets one byte.
    fn ev_vec_u8_set | ev_dbg_vec_u8_set(vec: Option<&mut VecU8>, index: u32, value: u8) {
        run("vec_u8.set", || {
            let vec = given(vec)?;
            vec.validate()?;
            set(vec, index, value)
        });
    }

    /// Appends a byte. A full vector doubles.
    fn ev_vec_u8_push | ev_dbg_vec_u8_push(vec: Option<&mut VecU8>, value: u8) {
        run("vec_u8.push", || {
            let vec = given(vec)?;
            vec.validate()?;
            vec.push_with_least_capacity::<1>(value)
        });
    }

    /// Makes room for `additional` more bytes, and no more.
    fn ev_vec_u8_reserve_exact | ev_dbg_vec_u8_reserve_exact(vec: Option<&mut VecU8>, additional: u32) {
        run("vec_u8.reserve_exact", || given(vec)?.try_reserve_exact(additional as usize));
    }

    /// Appends a copy of `view`, which may borrow from the vector itself.
    fn ev_vec_u8_extend_bytes | ev_dbg_vec_u8_extend_bytes(vec: Option<&mut VecU8>, view: BytesView<'_>) {
        // SAFETY: `append` needs readable bytes, and these come from a slice.
        run("vec_u8.extend_bytes", || unsafe { given(vec)?.append(view.try_as_slice()?) });
    }

    /// Appends a copy of a range of `view`, which may borrow from the vector itself.
    fn ev_vec_u8_extend_bytes_range | ev_dbg_vec_u8_extend_bytes_range(
        vec: Option<&mut VecU8>, view: BytesView<'_>, start: u32, len: u32
    ) {
        // SAFETY: `append` needs readable bytes, and these come from a slice.
        run("vec_u8.extend_bytes_range", || unsafe { given(vec)?.append(read(view, start, len)?) });
    }

    /// Appends `count` zeroes.
    fn ev_vec_u8_extend_zeroes | ev_dbg_vec_u8_extend_zeroes(vec: Option<&mut VecU8>, count: u32) {
        run("vec_u8.extend_zeroes", || {
            let vec = given(vec)?;
            vec.try_resize(vec.len() + count as usize, 0)
        });
    }

    /// Sets the length to 0, and keeps the capacity.
    fn ev_vec_u8_clear | ev_dbg_vec_u8_clear(vec: Option<&mut VecU8>) {
        run("vec_u8.clear", || given(vec).map(VecU8::clear));
    }

    /// Borrows the contents, until the vector grows or is dropped.
    fn ev_vec_u8_as_view | ev_dbg_vec_u8_as_view(vec: Option<&VecU8>) -> BytesView<'_> {
        run("vec_u8.as_view", || given(vec)?.try_view())
    }

    /// Hands the buffer over without a copy, and leaves the vector empty.
    fn ev_vec_u8_into_bytes | ev_dbg_vec_u8_into_bytes(vec: Option<&mut VecU8>) -> Bytes {
        run("vec_u8.into_bytes", || given(vec)?.try_take_bytes())
    }

    /// Frees the vector, and leaves it empty.
    fn ev_vec_u8_drop | ev_dbg_vec_u8_drop(vec: Option<&mut VecU8>) {
        drop(run("vec_u8.drop", || given(vec).map(mem::take)));
    }

    /// Frees any payload, and leaves none.
    fn ev_option_bytes_drop | ev_dbg_option_bytes_drop(option: Option<&mut OptionBytes>) {
        drop(run("option_bytes.drop", || mem::take(given(option)?).into_option()));
    }

    /// Frees any payload, and leaves error 0.
    fn ev_result_bytes_drop | ev_dbg_result_bytes_drop(result: Option<&mut ResultBytes>) {
        drop(run("result_bytes.drop", || take_ok(result)));
    }

    /// Frees any payload, and leaves error 0.
    fn ev_result_result_bytes_drop | ev_dbg_result_result_bytes_drop(
        result: Option<&mut ResultResultBytes>
    ) {
        drop(run("result_result_bytes.drop", || {
            take_ok(result)?.map_or(Ok(None), |mut inner| take_ok(Some(&mut inner)))
        }));
    }

    /// Consumes the bytes, and returns a reader of them.
    fn ev_io_reader_from_bytes | ev_dbg_io_reader_from_bytes(bytes: Bytes) -> Iface {
        run("io.reader.from_bytes", || {
            let bytes = ManuallyDrop::new(bytes);
            bytes.validate()?;
            Ok(Reader::new(io::Cursor::new(ManuallyDrop::into_inner(bytes)))?.into_iface())
        })
    }

    /// Returns at most `max` bytes, and empty bytes at the end.
    fn ev_io_read | ev_dbg_io_read(reader: Iface, max: u32) -> Bytes {
        // SAFETY: a registered vtable must accept `data`. C registered it and made the record, and
        // the reader neither leaves this thread nor is closed here.
        let mut reader = ManuallyDrop::new(unsafe { Reader::from_iface(reader) });
        run_io("io.read", reader.read_bytes(max))
    }
}

/// Closes a reader. For a registered vtable, this calls its `drop`.
#[export]
unsafe extern "C" fn ev_io_reader_drop(reader: Iface) {
    // SAFETY: a registered vtable must accept `data` until it is closed. C registered it and made
    // the record, and this call is what closes it.
    run("io.reader.drop", || unsafe { Reader::from_iface(reader) }.close());
}

/// Returns the vtable id of this pair of callbacks, or 0 if `read` is null or 63 pairs have one.
///
/// `read` takes the record's `data`, a buffer and its size, and returns a count. `drop` may be null.
#[export]
unsafe extern "C" fn x07_rt_register_io_reader_vtable_v1(
    read: Option<unsafe extern "C" fn(u32, *mut u8, u32) -> u32>,
    drop: Option<unsafe extern "C" fn(u32)>,
) -> u32 {
    read.and_then(|read| Vtable { read, drop }.register()).unwrap_or(0)
}

/// Chooses the allocator, before the first allocation, in place of `x07_custom_allocator`.
#[export]
unsafe extern "C" fn ev_allocator_install(allocator: Allocator) {
    // SAFETY: the hooks must do as their fields say, on any thread and for good. The header has the
    // fields' text, and the X07 page requires the rest of C.
    run("allocator.install", || unsafe { allocator.install() });
}

/// Ends the program.
#[export]
extern "C" fn ev_trap(code: i32) -> ! {
    trap(format_args!("trap {code}"))
}

/// Returns how many faults the borrow table has caught.
#[export]
extern "C" fn ev_dbg_borrow_violations() -> u64 {
    super::debug::borrow_violations()
}

fn given<T>(pointer: Option<T>) -> Result<T, Error> {
    pointer.ok_or(Error::NullPointer)
}

/// # Safety
///
/// Unless it is null, or `len` is 0 or past `u32`, `source` has `len` readable bytes during `'a`.
unsafe fn foreign<'a>(source: *const u8, len: usize) -> Result<&'a [u8], Error> {
    match narrow(len)? {
        0 => Ok(&[]),
        _ if source.is_null() => Err(Error::NullPointer),
        // SAFETY: `source` is not null and `len` is within `u32`, as was just checked, so the bytes
        // are readable during `'a`, as this function requires.
        _ => Ok(unsafe { slice::from_raw_parts(source, len) }),
    }
}

fn part<M: Mode>(view: BytesView<'_, M>, start: u32, len: u32) -> Result<BytesView<'_, M>, Error> {
    view.slice(start as usize..start as usize + len as usize)
}

fn read<M: Mode>(view: BytesView<'_, M>, start: u32, len: u32) -> Result<&[u8], Error> {
    part(view, start, len)?.try_as_slice()
}

fn set(bytes: &mut [u8], index: u32, value: u8) -> Result<(), Error> {
    let (start, len) = (index as usize, bytes.len());
    *bytes.get_mut(start).ok_or(Error::OutOfBounds { start, end: start + 1, len })? = value;
    Ok(())
}

fn compare(a: &[u8], b: &[u8]) -> u32 {
    (a.cmp(b) as i32).cast_unsigned()
}

fn take_ok<T>(result: Option<&mut TaggedResult<T>>) -> Result<Option<T>, Error> {
    Ok(mem::replace(given(result)?, TaggedResult::err(0)).into_result()?.ok())
}
