//! Puts the entries of an ABI in order, so that the hash does not depend on how they were listed.

use super::item::{Item, Role, refused};
use super::statements::digest;
use crate::layout::message::Message;
use core::cmp::Ordering;

/// Sorts the entries, and refuses one that is there twice.
#[must_use]
#[track_caller]
pub const fn sorted<const N: usize>(mut items: [&'static Item; N]) -> [&'static Item; N] {
    sort(&mut items);
    refuse_repeats(&items);
    items
}

/// The entries of several ABIs as one list.
#[expect(missing_debug_implementations, reason = "only generated code names it")]
pub struct Merged<const N: usize> {
    items: [&'static Item; N],
    len: usize,
}

/// How many entries the lists have in all.
#[must_use]
pub const fn count(lists: &[&[&Item]]) -> usize {
    let [first, rest @ ..] = lists else { return 0 };
    first.len() + count(rest)
}

/// `N` is the [`count`]. What several lists share is taken once.
#[must_use]
#[track_caller]
pub const fn merged<const N: usize>(mut lists: &[&[&'static Item]]) -> Merged<N> {
    let (mut items, mut len) = ([&const { refused("") }; N], 0);
    while let [list, rest @ ..] = lists {
        items.split_at_mut(len).1.split_at_mut(list.len()).0.copy_from_slice(list);
        (len, lists) = (len + list.len(), rest);
    }
    sort(&mut items);
    let (mut next, mut len) = (0, 0);
    while next < N {
        let item = items[next];
        if len == 0 || !is_repeat(items[len - 1], item) || digest(items[len - 1]) != digest(item) {
            items[len] = item;
            len += 1;
        }
        next += 1;
    }
    refuse_repeats(items.split_at(len).0);
    Merged { items, len }
}

impl<const N: usize> Merged<N> {
    /// The entries, sorted.
    #[must_use]
    pub const fn items(&self) -> &[&'static Item] {
        self.items.split_at(self.len).0
    }
}

const fn sort(items: &mut [&'static Item]) {
    let mut gap = items.len();
    while gap > 1 {
        gap = if gap < 5 { 1 } else { gap * 5 / 11 };
        let mut next = gap;
        while next < items.len() {
            let (item, mut place) = (items[next], next);
            while place >= gap && matches!(items[place - gap].compare(item), Ordering::Greater) {
                items[place] = items[place - gap];
                place -= gap;
            }
            items[place] = item;
            next += 1;
        }
    }
}

const fn is_repeat(before: &Item, item: &Item) -> bool {
    // Two types may share a name; the manifest numbers them.
    let same_subject =
        !matches!(item.role, Role::Type { .. }) || before.subject.ty.id == item.subject.ty.id;
    same_subject && matches!(before.compare(item), Ordering::Equal)
}

#[track_caller]
const fn refuse_repeats(mut sorted: &[&Item]) {
    while let [before, rest @ ..] = sorted
        && let [item, ..] = rest
    {
        if is_repeat(before, item) {
            let message = Message::new().text("`").text(item.sort_name());
            message.text("` is listed twice: remove one").raise();
        }
        sorted = rest;
    }
}
