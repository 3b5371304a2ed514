//! A plugin that has the optional method, and a bug that the host survives.

#![forbid(unsafe_code)]

use abi_core::ffi::{AbiResult, AbiSliceMut, AbiString, DynBox, DynRef, Ext, Open};
use synth::{Host, Options, Shape, Synth, Voice};

struct Drums;

#[abi_core::implement(prefix = "synth_")]
impl Synth for Drums {
    fn name(&self) -> AbiString {
        "drums".into()
    }

    fn voice(
        &self,
        _: Ext<'_, Options>,
        shape: Open<Shape>,
        host: DynRef<'_, dyn Host>,
    ) -> DynBox<dyn Voice> {
        host.log(format!("the kit has no {shape:?}, and plays its one sample").as_str().into());
        DynBox::new(Hit(vec![0, 1, 3, 9]))
    }
}

/// What is left to play, last first.
struct Hit(Vec<u8>);

impl Voice for Hit {
    fn play(&mut self, mut samples: AbiSliceMut<'_, u8>) -> AbiResult<(), AbiString> {
        samples.fill_with(|| self.0.pop().expect("the sample has run out"));
        AbiResult::Ok(())
    }

    fn latency(&self) -> u32 {
        2
    }
}
