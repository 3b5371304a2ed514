//! Reads the `repr` attributes. The compiler reports malformed and conflicting ones itself.

use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{Attribute, Ident, LitInt, Meta, Token};

pub(super) const INTEGERS: [&str; 12] =
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

#[derive(Default)]
pub(super) struct Repr {
    pub(super) c: bool,
    pub(super) transparent: bool,
    pub(super) integer: Option<Ident>,
    /// 0 if the type is not packed.
    pub(super) packed: usize,
}

impl Repr {
    pub(super) fn new(attributes: &[Attribute]) -> Self {
        let hints = attributes
            .iter()
            .filter(|attribute| attribute.path().get_ident().is_some_and(|it| it.unraw() == "repr"))
            .filter_map(|attribute| {
                attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok()
            })
            .flatten();
        let mut repr = Self::default();
        for hint in hints {
            let Some(ident) = hint.path().get_ident().map(Ident::unraw) else { continue };
            match (ident.to_string().as_str(), &hint) {
                ("C", _) => repr.c = true,
                ("transparent", _) => repr.transparent = true,
                ("packed", Meta::List(list)) => {
                    repr.packed = list
                        .parse_args::<LitInt>()
                        .and_then(|bytes| bytes.base10_parse())
                        .unwrap_or(1);
                }
                ("packed", _) => repr.packed = 1,
                (name, _) if INTEGERS.contains(&name) => repr.integer = Some(ident),
                _ => {}
            }
        }
        repr
    }

    pub(super) fn defines_layout(&self) -> bool {
        self.c || self.transparent || self.integer.is_some()
    }
}
