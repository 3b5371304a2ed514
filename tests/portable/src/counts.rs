use abi_core::rc::{Arc, ArcStr, Rc, RcSlice};
use alloc::vec::Vec;
use core::cell::Cell;

struct Link {
    _rest: Option<Rc<Link>>,
    destroyed: Rc<Cell<u32>>,
}

impl Drop for Link {
    fn drop(&mut self) {
        self.destroyed.update(|count| count + 1);
    }
}

pub(crate) fn the_last_release_destroys_once() {
    let destroyed = Rc::new(Cell::new(0));
    let link = |_rest, _| Some(Rc::new(Link { _rest, destroyed: destroyed.clone() }));
    let tail = (0..30).fold(None, link);
    drop((0..70).fold(tail.clone(), link));
    assert_eq!(destroyed.get(), 70);
    drop(tail);
    assert_eq!((destroyed.get(), Rc::count(&destroyed)), (100, 1));
}

pub(crate) fn blocks_of_every_size_keep_their_bytes() {
    let block = |len| RcSlice::from_fn(len, |_| len as u8);
    let mut blocks: Vec<_> = (0..300).map(block).collect();
    for step in [2, 3, 7] {
        (0..300).step_by(step).for_each(|len| blocks[len] = block(len));
    }
    for (len, block) in blocks.iter().enumerate() {
        assert!(block.len() == len && block.iter().all(|&byte| byte == len as u8));
    }
}

pub(crate) fn atomic_counts_share_and_copy_on_write() {
    let values: Vec<_> = (0..2000_u32).map(Arc::new).collect();
    let mut copy = values[7].clone();
    assert_eq!(Arc::count(&copy), 2);
    *Arc::make_mut(&mut copy) += 1;
    assert_eq!((*copy, Arc::count(&values[7])), (8, 1));
    assert!(values.iter().map(|value| **value).eq(0..2000));
    assert_eq!(&*ArcStr::from("grüß"), "grüß");
}
