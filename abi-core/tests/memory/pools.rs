//! What the pools take from the global allocator, and when they give it back.

use crate::system::{Ledger, failing_after};
use abi_core::rc::{AllocError, Arc, ArcStr, Rc, RcSlice, RcStr, trim};
use std::alloc::Layout;
use std::cell::RefCell;

/// With its count, this has a size that nothing else in these tests allocates.
type Marked = [usize; 28];

fn is_pooled(layout: Layout) -> bool {
    layout.align() > 4096 || layout.size() == size_of::<(usize, Marked)>().next_multiple_of(8)
}

#[test]
fn small_blocks_have_no_overhead_and_a_spike_is_given_back() {
    static POOL: Ledger = Ledger::new(is_pooled);
    POOL.run(|| {
        let spike: Vec<_> = (0..200_000).map(|n| Rc::new([n as u64; 2])).collect();
        assert!((4_800_000..4_850_000).contains(&POOL.bytes()), "{}", POOL.bytes());
        drop(spike);
        assert!(POOL.bytes() < 1_100_000, "{}", POOL.bytes());
        trim();
        assert_eq!(POOL.bytes(), 0);
    });
}

#[test]
fn holes_are_refilled_and_empty_pages_serve_other_sizes() {
    static POOL: Ledger = Ledger::new(is_pooled);
    POOL.run(|| {
        let mut values: Vec<_> = (0..40_000_u64).map(Rc::new).collect();
        let peak = POOL.bytes();
        values.retain(|n| **n % 2 == 0);
        values.extend((1..40_000).step_by(2).map(Rc::new));
        assert_eq!(POOL.bytes(), peak);
        values.sort_unstable();
        assert!(values.drain(..).map(|n| *n).eq(0..40_000));
        let _larger: Vec<_> = (0..5000).map(|_| Rc::new([0_u64; 12])).collect();
        assert_eq!(POOL.bytes(), peak);
    });
}

#[test]
fn counts_work_throughout_thread_exit_and_leave_nothing_behind() {
    struct Late(#[expect(dead_code)] Vec<(Rc<Marked>, Arc<Marked>)>);

    fn pairs() -> Vec<(Rc<Marked>, Arc<Marked>)> {
        (0..200).map(|n| (Rc::new([n; 28]), Arc::new([n; 28]))).collect()
    }

    impl Drop for Late {
        fn drop(&mut self) {
            assert!((0..).zip(pairs()).all(|(n, pair)| *pair.0 == [n; 28] && *pair.1 == [n; 28]));
        }
    }

    thread_local! {
        static BEFORE_THE_POOL: RefCell<Option<Late>> = const { RefCell::new(None) };
        static AFTER_THE_POOL: RefCell<Option<Late>> = const { RefCell::new(None) };
    }
    static POOL: Ledger = Ledger::new(is_pooled);
    POOL.run(|| {
        BEFORE_THE_POOL.take();
        BEFORE_THE_POOL.set(Some(Late(pairs())));
        AFTER_THE_POOL.set(Some(Late(pairs())));
        assert!(POOL.bytes() > 0);
    });
    assert_eq!(POOL.bytes(), 0);
}

#[test]
fn atomic_blocks_outlive_their_thread_and_are_reused_by_another() {
    static POOL: Ledger = Ledger::new(is_pooled);
    let values = POOL.run(|| Vec::from_iter((0..1000).map(|n| Arc::<Marked>::new([n; 28]))));
    POOL.run(move || {
        assert!((0..).zip(values).all(|(n, value)| *value == [n; 28]));
        let kept = POOL.bytes();
        assert!((1..17_000).contains(&kept), "{kept}");
        let _reused = Arc::<Marked>::new([0; 28]);
        assert_eq!(POOL.bytes(), kept);
    });
    assert_eq!(POOL.bytes(), 0);
}

#[test]
fn counts_survive_a_failure_of_each_system_allocation() {
    let build = || -> Result<_, AllocError> {
        let values = (Rc::try_new(1_u8)?, Arc::try_new(2_u8)?, Rc::try_new([3_u8; 999])?);
        let texts = (RcStr::try_from_str("four")?, ArcStr::try_from_str("five")?);
        let slice = RcSlice::try_from_slice(&[6_u8; 100])?;
        Ok((*values.0 + *values.1 + values.2[998] + slice[99], *texts.0 > *texts.1))
    };
    for successes in 0..=6 {
        trim();
        let expected = if successes < 6 { Err(AllocError::OutOfMemory) } else { Ok((12, true)) };
        assert_eq!(failing_after(successes, build), expected);
        assert_eq!(build(), Ok((12, true)));
    }
}
