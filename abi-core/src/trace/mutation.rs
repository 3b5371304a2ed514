//! Whether a value can come to hold other pointers than it was made with.

use super::Trace;
#[cfg(all(feature = "alloc", not(target_pointer_width = "16")))]
use alloc::vec::Vec;

/// How the pointers that a value owns can change through a shared reference: the value of
/// [`Trace::MUTATION`].
///
/// A collection of part of a heap asks this of each older object, to learn whether it may lead to a
/// younger one. What lies behind a `Gc` is another object, and does not count.
#[derive(Clone, Copy, Debug)]
pub struct Mutation {
    /// Of the value itself, without what `rest` leads to.
    level: Level,
    rest: Rest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    /// There can be no store.
    Never,
    /// The collector hears of every store.
    #[allow(dead_code, reason = "without a heap, no cell records its stores")]
    Recorded,
    /// Stores go unseen, but the value can be read whenever no `RefCell` in it is borrowed.
    Unrecorded,
    /// The value can be read only while no scope is open.
    Unknown,
}

/// A constant cannot depend on itself, as that of a recursive type would. So the content of an
/// allocation is looked up at run time.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(
    not(all(feature = "alloc", not(target_pointer_width = "16"))),
    expect(dead_code, reason = "only a heap asks")
)]
enum Rest {
    Nothing,
    Parts(&'static [Mutation]),
    Allocation(fn() -> Mutation),
}

impl Mutation {
    /// The pointers change only through `&mut self`, and no other value shares them.
    pub const NEVER: Self = Self { level: Level::Never, rest: Rest::Nothing };

    /// Nothing is promised. This is correct for every type, but no inner scope collects while an
    /// older object has such a type.
    pub const UNKNOWN: Self = Self { level: Level::Unknown, rest: Rest::Nothing };

    /// For a value that holds these parts within itself, and adds no way to change or share them.
    #[must_use]
    pub const fn of_parts(parts: &'static [Self]) -> Self {
        let (mut whole, mut left) = (Self::NEVER, parts);
        while let [part, tail @ ..] = left {
            whole = whole.at_least(part.level);
            if !matches!(part.rest, Rest::Nothing) {
                whole.rest = Rest::Parts(parts);
            }
            left = tail;
        }
        whole
    }

    /// For a value that is the one owner of some `T`s elsewhere, as a `Vec<T>` is.
    #[must_use]
    pub const fn of_owned<'gc, T: Trace<'gc> + ?Sized>() -> Self {
        let rest = if T::__LEAF { Rest::Nothing } else { Rest::Allocation(|| T::MUTATION) };
        Self { rest, ..Self::NEVER }
    }

    /// For a cell of this level around a `T`.
    pub(crate) const fn of_cell<'gc, T: Trace<'gc> + ?Sized>(level: Level) -> Self {
        if T::POINTERS.is_none() { Self::NEVER } else { T::MUTATION.at_least(level) }
    }

    const fn at_least(self, level: Level) -> Self {
        if level as u8 > self.level as u8 { Self { level, ..self } } else { self }
    }
}

#[cfg(all(feature = "alloc", not(target_pointer_width = "16")))]
impl Mutation {
    /// Whether the pointers are known to stay as they are, without a search.
    pub(crate) const fn is_never(&self) -> bool {
        matches!(self, Self { level: Level::Never, rest: Rest::Nothing })
    }

    /// The level of the whole value, if that takes no search.
    #[inline]
    pub(crate) fn known_level(&self) -> Option<Level> {
        matches!(self.rest, Rest::Nothing).then_some(self.level)
    }

    /// The level of the whole value, or `None` if there is no memory for the search.
    pub(crate) fn level(&self) -> Option<Level> {
        self.search(&mut Vec::new())
    }

    /// One function may have several addresses, but only so many, so the search ends.
    fn search(&self, seen: &mut Vec<usize>) -> Option<Level> {
        match self.rest {
            Rest::Parts(parts) => {
                parts.iter().try_fold(self.level, |level, part| Some(level.max(part.search(seen)?)))
            }
            Rest::Allocation(content) if !seen.contains(&(content as usize)) => {
                seen.try_reserve(1).ok()?;
                seen.push(content as usize);
                Some(self.level.max(content().search(seen)?))
            }
            Rest::Allocation(_) | Rest::Nothing => Some(self.level),
        }
    }
}
