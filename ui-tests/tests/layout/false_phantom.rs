use abi_core::{AbiLayout, abi};

trait Unit {
    type Value: AbiLayout;
}

struct Count;
struct Ratio;

impl Unit for Count {
    type Value = u32;
}

impl Unit for Ratio {
    type Value = f32;
}

type ValueOf<U> = <U as Unit>::Value;

#[derive(AbiLayout)]
#[repr(C)]
struct Reading<#[abi(phantom)] U: Unit>(ValueOf<U>);

#[derive(AbiLayout)]
#[repr(C)]
struct Sensor<#[abi(phantom)] U: Unit>(*const Reading<U>);

#[derive(AbiLayout)]
#[repr(C)]
struct Board(Sensor<Count>, Sensor<Ratio>);

abi! { BOARD { name: "board", version: 1, types: [Board] } }

fn main() {}
