//! What a mirror cannot vouch for.

use abi_core::AbiLayout;
use abi_core::layout::describe;

mod other_crate {
    #[repr(C)]
    pub struct Hiding(pub usize, &'static u8);

    #[repr(C)]
    pub struct Padded(pub u16, pub u8, std::num::NonZeroU8);
}

#[derive(AbiLayout)]
#[repr(C)]
#[abi(remote = other_crate::Hiding)]
struct Hiding(usize, #[abi(private)] usize);

#[derive(AbiLayout)]
#[repr(C)]
#[abi(remote = other_crate::Padded)]
struct Padded(u16, u8);

#[test]
fn c_may_not_make_a_remote_type_of_zeroes() {
    #[derive(AbiLayout)]
    #[repr(C)]
    struct WithReference(#[abi(remote)] other_crate::Hiding);
    #[derive(AbiLayout)]
    #[repr(C)]
    struct WithNonZero(#[abi(remote)] [other_crate::Padded; 2]);

    assert!(!describe::<WithReference>().is_zeroable());
    assert!(!describe::<[WithNonZero; 1]>().is_zeroable());
    assert!(describe::<*const WithReference>().is_zeroable());
}
