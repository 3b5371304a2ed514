//! Reads the value of an exported constant, by its descriptor, and writes it as manifest text.

use super::item::{Address, Item, Role};
use crate::ffi::{AbiStr, CChar};
use crate::layout::canonical::Writer;
use crate::layout::descriptor::{Body, PointerKind, Shape};
use crate::layout::message::Message;
use crate::layout::private::{FieldSyntax, checked};
use crate::layout::{AbiLayout, FieldLayout, Kind, TypeLayout, describe};
use abi_manifest::text::{Sink, is_plain};
use core::ffi::{CStr, c_char};
use core::{ptr, slice};

/// With the rest of its statement, a value must stay within the 64 KiB that a reader takes.
const MAX_TEXT: usize = 60 << 10;
const TOO_LONG: &str = "over 60 KiB of text";

/// A type that a constant can have.
///
/// # Safety
///
/// `Self` must be what `FORM` says, of `Part`.
#[diagnostic::on_unimplemented(
    message = "C has no constant of type `{Self}`",
    label = "use a type with a C layout, `&CStr`, `&str` or a slice"
)]
pub unsafe trait Constant {
    /// The type that the manifest names.
    type Part: AbiLayout;
    /// How the value is stored.
    const FORM: Form;
}

/// How a constant is stored.
#[derive(Clone, Copy, Debug)]
pub enum Form {
    /// As a `Part`.
    Value,
    /// As a `&CStr`.
    CString,
    /// As a `&str`.
    Text,
    /// As a `&[Part]`.
    Slice,
}

macro_rules! constants {
    ($([$($generics:tt)*] $ty:ty => $form:ident of $part:ty;)*) => {$(
        // SAFETY: each row names the form that `Form` documents for its type.
        #[diagnostic::do_not_recommend]
        unsafe impl<$($generics)*> Constant for $ty {
            type Part = $part;
            const FORM: Form = Form::$form;
        }
    )*};
}

constants! {
    [T: AbiLayout] T => Value of T;
    [] &CStr => CString of *const CChar;
    [] &str => Text of *const CChar;
    [T: AbiLayout] &[T] => Slice of T;
}

/// A constant's type and value. Only [`constant`] makes one, so the three parts always agree.
#[derive(Clone, Copy, Debug)]
pub struct Stored {
    part: &'static TypeLayout,
    address: Address,
    form: Form,
}

/// An exported constant.
#[must_use]
#[track_caller]
pub const fn constant<T: Constant>(syntax: FieldSyntax, value: &'static T) -> Item {
    let subject = checked(syntax, describe::<T::Part>(), false);
    let address = Address(ptr::from_ref(value).cast());
    let mut stored = Stored { part: subject.ty, address, form: T::FORM };
    if let (Form::Value, Shape::Pointer(PointerKind::Shared, to)) = (T::FORM, stored.part.shape) {
        // SAFETY: the descriptor says that `value` is a reference, which is `'static` as `T` is.
        (stored.part, stored.address) =
            (to, Address(unsafe { address.0.cast::<*const ()>().read() }));
    }
    let mut text = Sink::copying(&mut []);
    let fault = match stored.write_value(&mut text) {
        Ok(()) if text.len <= MAX_TEXT => return Item { subject, role: Role::Constant(stored) },
        Ok(()) => TOO_LONG,
        Err(fault) => fault,
    };
    let message = Message::new().text("a constant in C cannot hold ").text(fault);
    message.text(": export `").text(subject.name).text("` as a `static`").raise()
}

/// What a value holds that C cannot.
type Written = Result<(), &'static str>;

macro_rules! attempt {
    ($written:expr) => {
        if let Err(fault) = $written {
            return Err(fault);
        }
    };
}

impl Stored {
    /// Writes `TYPE = VALUE`.
    pub(super) const fn write(&self, writer: &mut Writer<'_, '_>, subject: &FieldLayout) {
        let is_integer = matches!(self.form, Form::Value)
            && matches!(self.part.shape, Shape::Primitive(_, Kind::Signed | Kind::Unsigned));
        writer.needs_format_2 |= !is_integer;
        if let Form::Slice = self.form {
            writer.out.bytes(b"[");
        }
        writer.ty(self.part, subject.spelt.has_c_char && !is_integer);
        if let Form::Slice = self.form {
            writer.out.bytes(b"; ");
            writer.out.number(self.elements().len() as u128);
            writer.out.bytes(b"]");
        }
        writer.out.bytes(b" = ");
        assert!(self.write_value(&mut writer.out).is_ok(), "`constant` has tried it");
    }

    const fn elements(&self) -> *const [u8] {
        assert!(matches!(self.form, Form::Slice));
        // SAFETY: a `Slice` is stored as a `&[Part]`, whose layout any raw slice pointer has.
        unsafe { self.address.0.cast::<*const [u8]>().read() }
    }

    const fn write_value(&self, out: &mut Sink<'_>) -> Written {
        let address = self.address.0;
        // SAFETY: `address` is that of a `'static` value, stored as `form` says.
        unsafe {
            match self.form {
                Form::Value => value(out, self.part, address.cast()),
                Form::CString => text(out, address.cast::<&CStr>().read().to_bytes()),
                Form::Text => text(out, address.cast::<&str>().read().as_bytes()),
                Form::Slice => array(out, self.part, self.elements().cast(), self.elements().len()),
            }
        }
    }
}

/// # Safety
///
/// `at` points at a `ty`, aligned or not. This runs only in const evaluation, which stops the build
/// where a pointer in it dangles or a part of it is uninitialised.
const unsafe fn value(out: &mut Sink<'_>, ty: &TypeLayout, at: *const u8) -> Written {
    // SAFETY: each arm reads a part that the descriptor says the value at `at` has.
    unsafe {
        match ty.shape {
            _ if ty.size == 0 => return Err("a value of size 0"),
            Shape::Primitive(_, Kind::Float) => {
                out.bytes(b"0x");
                out.hexadecimal(integer(at, ty.size, false) as u64, 1);
            }
            Shape::Primitive(_, kind) => {
                let signed = matches!(kind, Kind::Signed);
                out.integer(integer(at, ty.size, signed), signed);
            }
            Shape::Optional(inner) | Shape::NonZero(inner) => return value(out, inner, at),
            Shape::Array(element, len) => return array(out, element, at, len),
            Shape::Pointer(..) | Shape::Function(_) => {
                let pointer = at.cast::<*const c_char>().read_unaligned();
                match ty.pointee() {
                    _ if pointer.is_null() => out.bytes(b"0"),
                    Some(to)
                        if to.id == describe::<CChar>().id || to.id == describe::<c_char>().id =>
                    {
                        return text(out, CStr::from_ptr(pointer).to_bytes());
                    }
                    _ => return Err("a pointer other than null or a C string"),
                }
            }
            Shape::Named(_) if ty.id == describe::<AbiStr<'_>>().id => {
                let bytes = at.cast::<AbiStr<'_>>().read_unaligned().as_str().as_bytes();
                out.bytes(b"[");
                attempt!(text(out, bytes));
                out.bytes(b", ");
                out.number(bytes.len() as u128);
                out.bytes(b"]");
            }
            Shape::Named(link) => match link.get().body {
                Body::Enum { tag, .. } if tag.size == ty.size => return value(out, tag, at),
                Body::Transparent { .. } => return fields(out, link.get().fields, at),
                Body::Struct { .. } => {
                    out.bytes(b"[");
                    attempt!(fields(out, link.get().fields, at));
                    out.bytes(b"]");
                }
                _ => return Err("a union, or an enum with fields"),
            },
            _ => return Err("an atomic"),
        }
    }
    Ok(())
}

/// # Safety
///
/// As for [`value`], with the fields' owner at `at`.
const unsafe fn fields(out: &mut Sink<'_>, mut fields: &[FieldLayout], at: *const u8) -> Written {
    let mut separator: &[u8] = b"";
    while let [field, rest @ ..] = fields {
        if field.ty.size > 0 {
            out.bytes(separator);
            // SAFETY: the owner has a field of this type at this offset.
            attempt!(unsafe { value(out, field.ty, at.add(field.offset)) });
            separator = b", ";
        }
        fields = rest;
    }
    Ok(())
}

/// # Safety
///
/// As for [`value`], with `len` elements at `at`.
const unsafe fn array(
    out: &mut Sink<'_>,
    element: &TypeLayout,
    at: *const u8,
    len: usize,
) -> Written {
    if len == 0 {
        return Err("a value of size 0");
    }
    if len > MAX_TEXT {
        return Err(TOO_LONG);
    }
    let mut index = 0;
    while index < len {
        out.bytes(if index == 0 { b"[" } else { b", " });
        // SAFETY: `index` is below `len`.
        attempt!(unsafe { value(out, element, at.add(index * element.size)) });
        index += 1;
    }
    out.bytes(b"]");
    Ok(())
}

/// # Safety
///
/// `size` bytes at `at`, 16 at most, are initialised.
const unsafe fn integer(at: *const u8, size: usize, signed: bool) -> i128 {
    let mut bytes = [0; 16];
    let start = if cfg!(target_endian = "little") { 16 - size } else { 0 };
    // SAFETY: `size` bytes at `at` are initialised, as this function requires.
    let source = unsafe { slice::from_raw_parts(at, size) };
    // The value goes to the most significant end, so that a shift extends its sign.
    bytes.split_at_mut(start).1.split_at_mut(size).0.copy_from_slice(source);
    let (high, unused) = (i128::from_ne_bytes(bytes), 128 - 8 * size);
    if signed { high >> unused } else { (high as u128 >> unused) as i128 }
}

const fn text(out: &mut Sink<'_>, mut bytes: &[u8]) -> Written {
    out.bytes(b"\"");
    while let [byte, rest @ ..] = bytes {
        if is_plain(*byte) {
            out.bytes(&[*byte]);
        } else {
            out.bytes(b"\\x");
            out.hexadecimal(*byte as u64, 2);
        }
        bytes = rest;
    }
    out.bytes(b"\"");
    Ok(())
}
