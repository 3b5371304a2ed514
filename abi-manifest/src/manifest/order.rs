//! Sorted order, and dependency order.

use super::prelude::*;
use core::cmp::Ordering;

/// A stable sort. The standard one is large, and this compiles it once for all types.
pub(super) fn sort_by<T>(items: &mut [T], compare: fn(&T, &T) -> Ordering) {
    let mut places = sorted_places(items.len(), &|a, b| compare(&items[a], &items[b]));
    for at in 0..items.len() {
        while places[at] != at {
            let place = places[at];
            items.swap(at, place);
            places.swap(at, place);
        }
    }
}

/// For each of `0..count`, its position once they are sorted.
fn sorted_places(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sorted: Vec<_> = (0..count).collect();
    sorted.sort_by(|&a, &b| compare(a, b));
    let mut places = vec![0; count];
    for place in 0..count {
        places[sorted[place]] = place;
    }
    places
}

/// Orders the nodes `0..count` so that each comes after those it needs, and otherwise ascending.
///
/// The error is a node that needs itself. Nothing recurses: a chain may be as long as the manifest.
pub(super) fn dependencies_first(
    count: usize,
    needs: impl Fn(usize) -> Vec<usize>,
) -> Result<Vec<usize>, usize> {
    #[derive(Clone, Copy)]
    enum State {
        Unseen,
        Open,
        Placed,
    }
    let mut states = vec![State::Unseen; count];
    let mut order = Vec::with_capacity(count);
    let mut open = vec![(None, (0..count).collect::<Vec<_>>().into_iter())];
    while let Some((node, pending)) = open.last_mut() {
        let Some(next) = pending.next() else {
            if let Some(node) = *node {
                states[node] = State::Placed;
                order.push(node);
            }
            open.pop();
            continue;
        };
        match states[next] {
            State::Unseen => {
                states[next] = State::Open;
                open.push((Some(next), needs(next).into_iter()));
            }
            State::Open => return Err(next),
            State::Placed => {}
        }
    }
    Ok(order)
}
