//! The smallest user of the derive.

#[derive(abi_stable::StableAbi)]
#[repr(C)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}
