//! Random use of the counts, against the standard library's `Rc`.

use abi_core::rc::{AtomicCount, Count, Counted, CountedSlice, Counter, trim};
use proptest::prelude::*;
use proptest::sample::Index;
use std::rc::Rc as StdRc;

/// The token's own count tells how many payloads are alive.
struct Ours<C: Counter> {
    bytes: CountedSlice<u8, C>,
    child: Option<Counted<Self, C>>,
    _token: StdRc<()>,
}

impl<C: Counter> Clone for Ours<C> {
    fn clone(&self) -> Self {
        Self { bytes: self.bytes.clone(), child: self.child.clone(), _token: self._token.clone() }
    }
}

#[derive(Clone)]
struct Model {
    bytes: StdRc<[u8]>,
    child: Option<StdRc<Self>>,
    _token: StdRc<()>,
}

type Pair<C> = (Counted<Ours<C>, C>, StdRc<Model>);

fn agree<C: Counter>(ours: &Counted<Ours<C>, C>, model: &StdRc<Model>) -> bool {
    Counted::count(ours) == StdRc::strong_count(model)
        && CountedSlice::count(&ours.bytes) == StdRc::strong_count(&model.bytes)
        && *ours.bytes == *model.bytes
        && match (&ours.child, &model.child) {
            (Some(ours), Some(model)) => agree(ours, model),
            (ours, model) => ours.is_none() && model.is_none(),
        }
}

fn replay<C: Counter>(steps: &[(u8, Index, usize)]) {
    let tokens = (StdRc::new(()), StdRc::new(()));
    let mut held: Vec<Pair<C>> = Vec::new();
    for &(action, which, len) in steps {
        let picked = (!held.is_empty()).then(|| held.swap_remove(which.index(held.len())));
        match (action, picked) {
            (0, Some(pair)) => held.extend([pair.clone(), pair]),
            (1, Some(pair)) => drop(pair),
            (2, Some((mut ours, mut model))) => {
                CountedSlice::make_mut(&mut Counted::make_mut(&mut ours).bytes).fill(len as u8);
                StdRc::make_mut(&mut StdRc::make_mut(&mut model).bytes).fill(len as u8);
                held.push((ours, model));
            }
            (3, Some((ours, model))) => held.push((
                Counted::map(ours, |node| Ours { child: None, ..node }),
                StdRc::new(Model { child: None, ..StdRc::unwrap_or_clone(model) }),
            )),
            (4, Some((ours, model))) => {
                assert_eq!(Counted::into_inner(ours).is_some(), StdRc::into_inner(model).is_some());
                trim();
            }
            (_, child) => {
                held.extend(child.clone().filter(|_| len % 4 != 0));
                let (child, bytes) = (child.unzip(), vec![len as u8; len]);
                let ours =
                    Ours { bytes: bytes[..].into(), child: child.0, _token: tokens.0.clone() };
                let model = Model { bytes: bytes.into(), child: child.1, _token: tokens.1.clone() };
                held.push((ours.into(), model.into()));
            }
        }
        assert!(held.iter().all(|(ours, model)| agree(ours, model)));
        assert_eq!(StdRc::strong_count(&tokens.0), StdRc::strong_count(&tokens.1));
    }
    drop(held);
    assert_eq!(StdRc::strong_count(&tokens.0), 1);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn counts_contents_and_lifetimes_match_the_standard_library(
        steps in prop::collection::vec((0..7_u8, any::<Index>(), 0..300_usize), 0..100),
    ) {
        replay::<Count>(&steps);
        replay::<AtomicCount>(&steps);
    }
}
