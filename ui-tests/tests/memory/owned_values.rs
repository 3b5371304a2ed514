use abi_core::ffi::{AbiBox, AbiCallback, AbiVec};
use std::rc::Rc;

fn shorten_elements<'a>(list: AbiVec<&'static u8>) -> AbiVec<&'a u8> {
    list
}

fn shorten_value<'a>(boxed: AbiBox<&'static u8>) -> AbiBox<&'a u8> {
    boxed
}

fn outlive_a_borrow(number: &u8) -> AbiCallback<dyn FnMut() -> u8> {
    AbiCallback::new(Box::new(move || *number))
}

fn keep_an_argument<'a>(kept: &'a mut &'a u8) -> AbiCallback<dyn FnMut(&u8) + 'a> {
    AbiCallback::new(Box::new(move |number| *kept = number))
}

fn lend_for_too_short(mut callback: AbiCallback<dyn FnMut(&'static u8)>) {
    let number = 1;
    callback.call((&number,));
}

fn change_threads(shared: Rc<u8>) -> AbiCallback<dyn FnMut() -> u8 + Send> {
    AbiCallback::new(Box::new(move || *shared))
}

fn main() {}
