//! A host that plays two plugins in Rust and one in C: `cargo run --example plugins`.

mod libraries;

use abi_core::ffi::{AbiStr, AbiString, DynBox, DynRef, Ext};
use abi_core::load::Plugin;
use std::error::Error;
use synth::{Host, Options, Shape, Synth, Voice};

struct Console;

impl Host for Console {
    fn log(&self, line: AbiStr<'_>) {
        println!("  [log] {line}");
    }
}

fn play(voice: &mut DynBox<dyn Voice>) -> Result<[u8; 4], AbiString> {
    let mut samples = [0; 4];
    voice.play(samples.as_mut_slice().into()).into_result().map(|()| samples)
}

fn main() -> Result<(), Box<dyn Error>> {
    for path in libraries::paths()? {
        // SAFETY: the files are this example's own builds.
        let synth = unsafe { Plugin::<dyn Synth>::open(path) }?;
        println!("{}", synth.name());
        let options = Options { period: 8, gain: 4 };
        let mut voice = synth.voice(Ext::new(&options), Shape::Saw.into(), DynRef::new(&Console));
        println!("  latency {}", voice.latency());
        for _ in 0..2 {
            match play(&mut voice) {
                Ok(samples) => println!("  played {samples:?}"),
                Err(error) => println!("  failed: {error}"),
            }
        }
    }
    Ok(())
}
