use abi_core::{Gc, Root, Scope, Weak};

fn shorter<'a, 'b: 'a>(pointer: Gc<'b, u8>) -> Gc<'a, u8> {
    pointer
}

fn longer<'a, 'b: 'a>(pointer: Gc<'a, u8>) -> Gc<'b, u8> {
    pointer
}

fn scope<'a, 'b: 'a>(scope: Scope<'b>) -> Scope<'a> {
    scope
}

fn weak<'a, 'b: 'a>(pointer: Weak<'b, u8>) -> Weak<'a, u8> {
    pointer
}

fn value<'gc, 'a>(pointer: Gc<'gc, &'static u8>) -> Gc<'gc, &'a u8> {
    pointer
}

fn root<'a>(root: Root<&'static u8>) -> Root<&'a u8> {
    root
}

fn main() {}
