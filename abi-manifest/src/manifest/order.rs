//! Dependency order, without recursion: a chain of types may be as long as the manifest.

use super::prelude::*;

/// Orders the nodes `0..count` so that each comes after those it needs, and otherwise ascending.
///
/// The error is a node that needs itself.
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
