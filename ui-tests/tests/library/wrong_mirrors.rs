use abi_core::AbiLayout;

mod paint {
    #[repr(C)]
    pub struct Short(pub u8, pub u8);

    #[repr(C)]
    pub struct Swapped {
        pub r: u8,
        pub g: u8,
    }

    #[repr(C)]
    pub struct Signed {
        pub level: i8,
    }

    #[repr(u8)]
    pub enum Finish {
        Matte = 1,
        Gloss = 2,
    }
}

#[derive(AbiLayout)]
#[repr(C)]
#[abi(remote = paint::Short)]
struct Short(u8);

#[derive(AbiLayout)]
#[repr(C)]
#[abi(remote = paint::Swapped)]
struct Swapped {
    g: u8,
    r: u8,
}

#[derive(AbiLayout)]
#[repr(C)]
#[abi(remote = paint::Signed)]
struct Signed {
    level: u8,
}

#[derive(AbiLayout)]
#[repr(u8)]
#[abi(remote = paint::Finish)]
enum Finish {
    Matte = 1,
    Gloss = 3,
}

fn main() {}
