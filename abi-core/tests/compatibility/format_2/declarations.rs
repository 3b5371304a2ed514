//! One of each thing that only format 2 can say, and of each hint. Never edit these: add others.

#![allow(dead_code, deprecated, missing_debug_implementations, unreachable_pub)]

use abi_core::AbiLayout;
use abi_core::ffi::*;

/// Constants, flags and hints.
#[abi_core::library(name = "meter", version = 1, prefix = "meter_")]
pub mod meter {
    use abi_core::AbiLayout;
    use abi_core::ffi::{AbiStr, CChar};
    use core::ffi::{CStr, c_longlong};

    #[derive(AbiLayout)]
    #[repr(transparent)]
    pub struct Slot(pub u32);

    #[derive(AbiLayout)]
    #[repr(C)]
    #[abi(c_name = "enum meter_unit", c_prefix = "UNIT_")]
    pub enum Unit {
        Volt = 3,
        #[abi(c_name = "UNIT_AMPERE")]
        Amp,
    }

    #[derive(AbiLayout)]
    #[repr(C)]
    pub struct Range {
        pub unit: Unit,
        pub ends: [f32; 2],
        pub label: *const CChar,
        pub on_change: Option<extern "C" fn()>,
    }

    #[derive(AbiLayout)]
    #[repr(C)]
    #[abi(header = "sys/uio.h", c_name = "struct iovec")]
    pub struct Buffer {
        pub iov_base: *mut core::ffi::c_void,
        #[abi(private)]
        pub size: usize,
    }

    bitflags::bitflags! {
        #[derive(AbiLayout)]
        #[repr(transparent)]
        pub struct Access: u32 {
            const LOOK = 1;
            const TOUCH = 1 << 31;
            const BOTH = Self::LOOK.bits() | Self::TOUCH.bits();
        }

        #[derive(AbiLayout)]
        #[repr(transparent)]
        pub struct Mode: i8 {
            const LAST = i8::MIN;
        }
    }

    pub type Count = u16;

    pub const AWKWARD: &CStr = c"\"*/ \\\n\xff";
    pub const WITH_NUL: &str = "a\0b";
    pub const VIEW: AbiStr<'static> = AbiStr::new("view");
    pub const NO_SLOT: Slot = Slot(u32::MAX);
    pub const PRIMES: &[i16] = &[2, -3, 5];
    pub const ENABLED: bool = true;
    pub const LETTER: char = 'é';
    pub const USUAL: Unit = Unit::Amp;
    pub const GUEST: Access = Access::LOOK;
    pub const GAIN: f64 = 0.1;
    pub const FLOATS: [f32; 3] = [-0.0, f32::INFINITY, f32::from_bits(0x7fc0_0001)];
    pub const FULL: Range = Range {
        unit: Unit::Volt,
        ends: [-0.5, 230.0],
        label: c"mains".as_ptr().cast(),
        on_change: None,
    };

    /// Reads it.
    #[must_use]
    #[deprecated = "use another"]
    pub extern "C" fn read(times: Count) -> c_longlong {
        times.into()
    }
}

#[derive(AbiLayout, Default)]
#[repr(C)]
#[abi(extensible)]
pub struct Options {
    pub rate: u32,
    #[abi(since = 2)]
    pub pan: i8,
    #[abi(since = 7)]
    pub title: AbiString,
}

#[derive(AbiLayout)]
#[repr(i16)]
#[abi(open)]
pub enum Shape {
    Sine = -1,
    Saw,
}

#[abi_core::export]
pub const UNHEARD: Open<Shape> = Open::from_tag(9);

#[abi_core::object]
pub trait Host {
    fn log(&self, line: AbiStr<'_>);
}

#[abi_core::object]
pub trait Clock: Sync {}

#[abi_core::object]
pub trait Mixer: Send + Sync {}

/// One sound.
#[abi_core::object]
pub trait Voice: Send {
    /// Plays it.
    fn play(&mut self, host: DynMut<'_, dyn Host>) -> AbiResult<u32, Panic>;
    fn finish(self, clock: DynRef<'_, dyn Clock>) -> DynBox<dyn Mixer>;
    fn latency(&self) -> u32 {
        0
    }
}

#[abi_core::interface(name = "synth", version = 1, constants = [UNHEARD])]
pub trait Synth {
    fn voice(&self, options: Ext<'_, Options>, shape: Open<Shape>) -> DynBox<dyn Voice>;
    fn preset(&self, _out: ExtMut<'_, Options>) {}
}
