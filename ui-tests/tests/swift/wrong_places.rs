// Swift classes whose properties a Rust struct cannot lie over.
use abi_core::AbiLayout;
use abi_runtime::swift::{Instance, class};

#[derive(AbiLayout)]
#[repr(C)]
struct Flag(u8);

// Swift allocates 25 bytes, or gives the last 7 to a subclass.
#[derive(AbiLayout)]
#[repr(C)]
struct Short(i64, u8);

// Swift puts these at 17 and 24.
#[derive(AbiLayout)]
#[repr(C)]
struct AfterFlag(u8, i64);

// `Int?` takes 9 bytes, and the next property follows it.
#[derive(AbiLayout)]
#[repr(C)]
struct AfterOptional(Short, [u8; 8]);

#[derive(AbiLayout)]
#[repr(C, packed)]
struct Packed(u8, u32);

#[derive(AbiLayout)]
#[repr(C)]
struct Second(u8);

#[derive(AbiLayout)]
#[repr(C)]
struct BelowRust;
struct Ours;

class! { unsafe extern "a" Flag {} }
class! { unsafe extern "b" Short {} }
class! { unsafe extern "c" AfterFlag: Flag {} }
class! { unsafe extern "d" AfterOptional {} }
class! { unsafe extern "e" Packed {} }
class! { unsafe extern "f" BelowRust: Ours {} Ours {} }

// It is at 17, where no nested C struct is.
class! { unsafe extern "g" Second: Flag {} }
const _: u64 = abi_core::layout_hash::<Instance<Second>>();

fn main() {}
