//! Values nested far deeper than a stack would allow.

use crate::probe::{Ptr, found, ptr};
use abi_core::Trace;
use std::collections::BTreeMap;

const DEPTH: usize = 200_000;

#[derive(Trace)]
enum Nest<'gc> {
    End,
    Boxed(Ptr<'gc>, Option<Box<Self>>),
    Sliced(Box<[Self]>, Ptr<'gc>),
    Listed(Ptr<'gc>, Vec<Self>),
    Mapped(BTreeMap<Ptr<'gc>, Self>),
}

impl<'gc> Nest<'gc> {
    fn wrap(self, kind: usize, id: Ptr<'gc>) -> Self {
        match kind {
            0 => Self::Boxed(id, Some(Box::new(self))),
            1 => Self::Sliced(Box::new([self, Self::End]), id),
            2 => Self::Listed(id, vec![self]),
            _ => Self::Mapped(BTreeMap::from([(id, self)])),
        }
    }

    fn unwrap(self) -> Option<Self> {
        match self {
            Self::End => None,
            Self::Boxed(_, inner) => inner.map(|inner| *inner),
            Self::Sliced(inner, _) => inner.into_vec().into_iter().next(),
            Self::Listed(_, mut inner) => inner.pop(),
            Self::Mapped(inner) => inner.into_values().next(),
        }
    }
}

#[test]
fn a_long_chain_of_any_container_is_traced_whole() {
    for kind in 0..4 {
        let mut chain = Some((1..=DEPTH).fold(Nest::End, |inner, id| inner.wrap(kind, ptr(id))));
        let ids = found(&chain);
        // Dropping the chain whole would recurse.
        while let Some(link) = chain {
            chain = link.unwrap();
        }
        assert!(ids.into_iter().eq(1..=DEPTH), "kind {kind}");
    }
}

#[test]
fn a_chain_through_misaligned_fields_is_traced_whole() {
    #[derive(Trace)]
    #[repr(C, packed)]
    struct Link<'gc>(u8, Option<Box<Self>>, Ptr<'gc>);

    let mut chain = (1..=DEPTH).fold(None, |next, id| Some(Box::new(Link(0, next, ptr(id)))));
    let ids = found(&chain);
    while let Some(link) = chain {
        chain = link.1;
    }
    assert!(ids.into_iter().eq(1..=DEPTH));
}
