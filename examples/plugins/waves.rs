//! A plugin with any number of voices, each with its own state.

#![forbid(unsafe_code)]

use abi_core::ffi::{AbiResult, AbiSliceMut, AbiString, DynBox, DynRef, Ext, Open};
use synth::{Host, Options, Shape, Synth, Voice};

struct Waves;

#[abi_core::implement(prefix = "synth_")]
impl Synth for Waves {
    fn name(&self) -> AbiString {
        "waves".into()
    }

    fn voice(
        &self,
        options: Ext<'_, Options>,
        shape: Open<Shape>,
        host: DynRef<'_, dyn Host>,
    ) -> DynBox<dyn Voice> {
        // A newer host may ask for a shape that this build has not heard of.
        let (options, shape) = (options.get(), shape.known().unwrap_or(Shape::Square));
        host.log(format!("a {shape:?} wave at gain {}", options.gain).as_str().into());
        DynBox::new(Wave { options, shape, phase: 0 })
    }
}

struct Wave {
    options: Options,
    shape: Shape,
    phase: u8,
}

impl Voice for Wave {
    fn play(&mut self, mut samples: AbiSliceMut<'_, u8>) -> AbiResult<(), AbiString> {
        let Options { period, gain } = self.options;
        for sample in samples.iter_mut() {
            *sample = gain.saturating_mul(match self.shape {
                Shape::Square => u8::from(self.phase >= period / 2),
                Shape::Saw => self.phase,
            });
            self.phase = (self.phase + 1) % period;
        }
        AbiResult::Ok(())
    }
}
