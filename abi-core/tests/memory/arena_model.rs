//! Random use of the raw arena, against a list of the blocks that should be intact.

use abi_core::arena::{AllocError, Arena};
use proptest::prelude::*;
use proptest::sample::Index;
use std::alloc::Layout;
use std::ptr::NonNull;

#[derive(Clone, Debug)]
enum Step {
    Alloc(Layout),
    Grow(Index, usize),
    Mark,
    Rewind(Index),
    Shrink,
}

fn step() -> impl Strategy<Value = Step> {
    let size = || prop_oneof![8 => 0..40_usize, 1 => 0..3000_usize];
    let layout = |(size, power): (usize, u32)| Layout::from_size_align(size, 1 << power).unwrap();
    prop_oneof![
        8 => (size(), 0..8_u32).prop_map(layout).prop_map(Step::Alloc),
        4 => (any::<Index>(), size()).prop_map(|(which, added)| Step::Grow(which, added)),
        2 => Just(Step::Mark),
        1 => any::<Index>().prop_map(Step::Rewind),
        1 => Just(Step::Shrink),
    ]
}

#[derive(Clone, Copy)]
struct Block {
    start: NonNull<u8>,
    layout: Layout,
    fill: u8,
}

impl Block {
    fn is_intact(&self) -> bool {
        // SAFETY: the model holds only blocks that are filled, and not rewound past.
        let bytes =
            unsafe { NonNull::slice_from_raw_parts(self.start, self.layout.size()).as_ref() };
        bytes.iter().all(|&byte| byte == self.fill)
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn blocks_stay_intact_until_they_are_rewound_past(
        page_size in 0..600_usize,
        limit in prop::option::of(0..8000_usize),
        steps in prop::collection::vec(step(), 0..120),
    ) {
        let mut arena = Arena::with_page_size(page_size);
        arena.set_limit(limit);
        let mut blocks: Vec<Block> = Vec::new();
        let mut marks = vec![(arena.mark(), 0, 0)];
        for (number, step) in steps.into_iter().enumerate() {
            let used = arena.used();
            let (outcome, layout, kept, fill) = match step {
                Step::Alloc(layout) => (arena.try_alloc_layout(layout), layout, 0, number as u8),
                Step::Grow(which, added) if !blocks.is_empty() => {
                    let old = *which.get(&blocks[blocks.len().saturating_sub(2)..]);
                    let size = old.layout.size();
                    let layout = Layout::from_size_align(size + added, old.layout.align()).unwrap();
                    // SAFETY: the old block is readable.
                    (unsafe { arena.try_grow(old.start, size, layout) }, layout, size, old.fill)
                }
                Step::Mark => {
                    marks.push((arena.mark(), blocks.len(), used));
                    continue;
                }
                Step::Rewind(which) => {
                    marks.truncate(which.index(marks.len()) + 1);
                    let (mark, count, used) = marks[marks.len() - 1];
                    prop_assert!(blocks.drain(count..).all(|block| block.is_intact()));
                    prop_assert_eq!((arena.rewind(mark), arena.used()), (Ok(()), used));
                    continue;
                }
                Step::Grow(..) | Step::Shrink => {
                    arena.shrink_to_fit();
                    continue;
                }
            };
            prop_assert!(arena.used() <= arena.capacity());
            prop_assert!(arena.capacity() <= limit.unwrap_or(usize::MAX));
            let Ok(start) = outcome else {
                prop_assert!(limit.is_some());
                prop_assert_eq!((outcome, arena.used()), (Err(AllocError::LimitReached), used));
                continue;
            };
            prop_assert_eq!(start.addr().get() % layout.align(), 0);
            prop_assert!(arena.used() - used < layout.size() + layout.align());
            // SAFETY: the bytes after those that were kept are new.
            unsafe { start.add(kept).write_bytes(fill, layout.size() - kept) };
            blocks.push(Block { start, layout, fill });
        }
        prop_assert!(blocks.iter().all(Block::is_intact));
    }
}
