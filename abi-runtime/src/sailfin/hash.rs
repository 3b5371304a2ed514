//! Sailfin's layout string and its hash, computed from the declarations of the locked aggregates.

use super::{ABI, SfnArray, SfnString};
use abi_core::layout::{Kind, TypeLayout, describe, fnv1a};

/// The `sfn_abi_version` that a module must have.
pub const ABI_VERSION: i32 = ABI.version() as i32;

/// The `sfn_abi_hash` that a module must have: the FNV-1a digest of [`LAYOUT_STRING`].
///
/// It is Sailfin's own hash, and covers less than `ABI.hash()` does.
pub const ABI_HASH: u64 = fnv1a(LAYOUT_STRING.as_bytes());

/// The locked aggregates as Sailfin spells them: each field's position, LLVM type and alignment.
pub const LAYOUT_STRING: &str = LOCKED.as_str();

const LOCKED: &Spelling = &Spelling::of(&[describe::<SfnString>(), describe::<SfnArray>()]);

struct Spelling {
    bytes: [u8; 256],
    len: usize,
}

impl Spelling {
    const fn of(aggregates: &[&TypeLayout]) -> Self {
        let mut spelling = Self { bytes: [0; 256], len: 0 };
        let mut index = 0;
        while index < aggregates.len() {
            spelling.text(if index == 0 { "" } else { ";" }).aggregate(aggregates[index]);
            index += 1;
        }
        spelling
    }

    const fn aggregate(&mut self, layout: &TypeLayout) {
        self.text(layout.name()).text("{");
        let (mut index, mut end) = (0, 0_usize);
        while index < layout.fields().len() {
            let field = &layout.fields()[index];
            assert!(
                field.offset() == end.next_multiple_of(field.align()),
                "the layout string implies that each field is where LLVM would put it"
            );
            self.text(if index == 0 { "f" } else { ";f" }).number(index).text(":");
            self.llvm_type(field.ty()).text("@").number(field.align());
            end = field.offset() + field.size();
            index += 1;
        }
        self.text("}");
    }

    const fn llvm_type(&mut self, layout: &TypeLayout) -> &mut Self {
        match (layout.kind(), layout.pointee()) {
            (Kind::Pointer, Some(pointee)) => self.llvm_type(pointee).text("*"),
            (Kind::Signed | Kind::Unsigned | Kind::Char, _) => {
                self.text("i").number(layout.size() * 8)
            }
            // Sailfin erases an element of unknown type to a byte pointer.
            (Kind::Opaque, _) => self.text("i8*"),
            _ => panic!("the layout string has only integers and pointers"),
        }
    }

    const fn number(&mut self, value: usize) -> &mut Self {
        if value >= 10 {
            self.number(value / 10);
        }
        self.bytes[self.len] = b'0' + (value % 10) as u8;
        self.len += 1;
        self
    }

    const fn text(&mut self, text: &str) -> &mut Self {
        let free = self.bytes.split_at_mut(self.len).1;
        free.split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
        self.len += text.len();
        self
    }

    const fn as_str(&self) -> &str {
        match str::from_utf8(self.bytes.split_at(self.len).0) {
            Ok(text) => text,
            Err(_) => unreachable!(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use abi_core::AbiLayout;

    #[test]
    fn the_string_follows_names_order_types_and_alignments() {
        #[derive(AbiLayout)]
        #[repr(C)]
        struct Drifted {
            len: i32,
            data: *mut *mut u16,
        }
        let spelling = Spelling::of(&[describe::<Drifted>()]);
        assert_eq!(spelling.as_str(), "Drifted{f0:i32@4;f1:i16**@8}");
    }

    #[test]
    #[should_panic = "where LLVM would put it"]
    fn an_offset_that_the_string_cannot_show_is_refused() {
        #[derive(AbiLayout)]
        #[repr(C, packed)]
        struct Packed(u8, i64);
        Spelling::of(&[describe::<Packed>()]);
    }
}
