//! The smallest user of the derive.

#[derive(abi_core::AbiLayout)]
#[repr(C)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}
