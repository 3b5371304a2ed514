//! A destructor may be queued, and so run after the frame that it borrows from is gone.

use abi_core::rc::{ArcSlice, Rc};

fn value(local: &u8) {
    Rc::new(local);
}

fn slice(local: &u8) {
    ArcSlice::from(vec![local]);
}

fn by_variance(local: &u8) {
    let mut value: Rc<&u8> = Rc::<&'static u8>::new(&1);
    *Rc::get_mut(&mut value).unwrap() = local;
}

fn main() {}
