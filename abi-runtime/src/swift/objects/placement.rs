//! Where a class's properties lie in an instance.
//!
//! Swift puts each property at the next multiple of its own alignment, straight after the last byte
//! of the one before: in a superclass's or a struct's tail padding too. A Rust reference covers that
//! padding, so a class that Swift defines may have none.

use super::raw::HeapObject;
use super::{Class, Instance};
use abi_core::__private::layout::Message;
use abi_core::AbiLayout;
use abi_core::layout::{Kind, TypeLayout, describe};
use core::mem::offset_of;

/// Who defines a class's metadata.
#[derive(Clone, Copy, Debug)]
pub(super) enum Origin {
    /// Nobody: it is `AnyObject`.
    Root,
    Rust,
    Swift,
}

/// The place of one class, in its instances and in its hierarchy.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    /// Where its own properties start.
    pub(super) offset: usize,
    /// Where they end, and a subclass's may start.
    pub(super) end: usize,
    /// The alignment of a whole instance.
    pub(super) align: usize,
    pub(super) origin: Origin,
    /// Whether Swift defines it or an ancestor.
    pub(super) involves_swift: bool,
}

impl Placement {
    pub(super) const ROOT: Self = Self {
        offset: size_of::<HeapObject>(),
        end: size_of::<HeapObject>(),
        align: align_of::<HeapObject>(),
        origin: Origin::Root,
        involves_swift: false,
    };

    /// As in nested C structs, unless the superclass reaches further.
    pub(super) const fn in_rust<C: Class>() -> Self {
        let base = C::Super::PLACEMENT;
        let offset =
            max(offset_of!(Instance<C>, properties), base.end.next_multiple_of(align_of::<C>()));
        let align = max(base.align, align_of::<C>());
        Self { offset, end: offset + size_of::<C>(), align, origin: Origin::Rust, ..base }
    }

    /// As the Swift compiler places the properties. It stops the build if `C` cannot lie over them.
    #[must_use]
    #[track_caller]
    pub const fn in_swift<C: Class + AbiLayout>() -> Self {
        let (base, class) = (C::Super::PLACEMENT, describe::<C>());
        if matches!(base.origin, Origin::Rust) {
            about(class).text("is Swift's, so its superclass must be `unsafe extern` too").raise();
        }
        if !matches!(class.kind(), Kind::Struct) {
            about(class).text("must be a struct, with a field for each stored property").raise();
        }
        let offset = match class.fields() {
            [] => base.end,
            [first, ..] => base.end.next_multiple_of(footprint(first.ty()).align),
        };
        if !offset.is_multiple_of(class.align()) {
            let message = about(class).text("starts at byte ").number(offset);
            let message = message.text(" of a Swift object, but is aligned to ");
            let missing = offset.next_multiple_of(class.align()) - base.end;
            add(message.number(class.align()), missing)
                .text("at the end of its superclass")
                .raise();
        }
        let Footprint { size, align } = fields(class, offset);
        if size < class.size() {
            let message = about(class).text("ends in padding, which Swift leaves out");
            add(message, class.size() - size).text("after its last value").raise();
        }
        let align = max(base.align, align);
        if class.align() > align {
            about(class).text("is aligned to more than its Swift properties are").raise();
        }
        Self { offset, end: offset + size, align, origin: Origin::Swift, involves_swift: true }
    }
}

/// What a value takes in Swift. The size leaves out tail padding.
struct Footprint {
    size: usize,
    align: usize,
}

#[track_caller]
const fn footprint(ty: &TypeLayout) -> Footprint {
    match (ty.kind(), ty.element()) {
        (Kind::Struct, _) => fields(ty, 0),
        // An array stands for a tuple, whose last element is not padded.
        (_, Some(element)) if ty.size() > 0 => {
            let last = footprint(element);
            if ty.size() > element.size()
                && last.size.next_multiple_of(last.align) != element.size()
            {
                about(element).text("has another stride in a Swift tuple than in an array").raise();
            }
            Footprint { size: ty.size() - element.size() + last.size, align: last.align }
        }
        _ => Footprint { size: ty.size(), align: ty.align() },
    }
}

/// Lays out a struct's fields from `start` as Swift does, and checks that Rust agrees.
#[track_caller]
const fn fields(ty: &TypeLayout, start: usize) -> Footprint {
    let (mut end, mut align, mut rest) = (start, 1, ty.fields());
    while let [field, later @ ..] = rest {
        let value = footprint(field.ty());
        let (in_swift, in_rust) = (end.next_multiple_of(value.align), start + field.offset());
        if in_swift != in_rust {
            let message = about(ty).text("has `").text(field.name()).text("` at byte ");
            let message = message.number(in_rust).text(", but Swift puts it at ").number(in_swift);
            add(message, max(in_swift, in_rust) - end).text("after the value before it").raise();
        }
        (end, align, rest) = (in_swift + value.size, max(align, value.align), later);
    }
    Footprint { size: end - start, align }
}

const fn about(ty: &TypeLayout) -> Message {
    Message::new().text("`").text(ty.name()).text("` ")
}

const fn add(fault: Message, bytes: usize) -> Message {
    let unit = if bytes == 1 { " byte" } else { " bytes" };
    fault.text(": in both languages, add ").number(bytes).text(unit).text(" of padding ")
}

const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}
