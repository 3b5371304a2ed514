//! What the host and its plugins share.

#![forbid(unsafe_code)]

use abi_core::AbiLayout;
use abi_core::ffi::{AbiResult, AbiSliceMut, AbiStr, AbiString, DynBox, DynRef, Ext, Open};

/// How a voice sounds. A later release may add fields.
#[derive(AbiLayout, Clone, Copy, Debug, Default)]
#[repr(C)]
#[abi(extensible)]
pub struct Options {
    /// Samples in one cycle.
    pub period: u8,
    /// What each sample is multiplied by.
    #[abi(since = 2)]
    pub gain: u8,
}

/// A waveform. A later release may add more.
#[derive(AbiLayout, Clone, Copy, Debug)]
#[repr(u32)]
#[abi(open)]
pub enum Shape {
    /// Low, and then high.
    Square,
    /// Rising.
    Saw,
}

/// What a plugin may ask of the host.
#[abi_core::object]
pub trait Host {
    /// Shows a line to the user.
    fn log(&self, line: AbiStr<'_>);
}

/// One sound in progress.
#[abi_core::object]
pub trait Voice: Send {
    /// Fills `samples`. A panic arrives as the error.
    fn play(&mut self, samples: AbiSliceMut<'_, u8>) -> AbiResult<(), AbiString>;

    /// How many samples late the sound is. The body makes this optional.
    fn latency(&self) -> u32 {
        0
    }
}

/// An instrument.
#[abi_core::interface(name = "synth", version = 1, prefix = "synth_")]
pub trait Synth {
    /// What to call it.
    fn name(&self) -> AbiString;

    /// Starts a sound.
    fn voice(
        &self,
        options: Ext<'_, Options>,
        shape: Open<Shape>,
        host: DynRef<'_, dyn Host>,
    ) -> DynBox<dyn Voice>;
}
