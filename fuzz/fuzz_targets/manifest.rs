//! The parser, and everything but the header writer that relies on its checks.

#![no_main]

use abi_manifest::manifest::{CallLowering, Diff, Manifest};
use libfuzzer_sys::{fuzz_mutator, fuzz_target};

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    abi_fuzz::mutate(data, size, max_size, seed)
});

fuzz_target!(|bytes: &[u8]| {
    let all = match Manifest::parse_all(bytes) {
        Ok(all) => all,
        Err(error) => return assert!(!error.to_string().contains(['\x1b', '\n']), "{error:?}"),
    };
    for manifest in &all {
        let reread: Manifest = manifest.to_string().parse().expect("the printed text parses");
        assert_eq!(reread, *manifest);
        assert_eq!(manifest.diff(&reread), Ok(Diff::default()));
        manifest.layout_tables();
        for lowering in [CallLowering::Scalars, CallLowering::SysV64, CallLowering::Aapcs64] {
            let _ = manifest.llvm_ir(lowering);
        }
    }
    for (old, new) in all.iter().zip(&all[1..]) {
        if let (Ok(forward), Ok(back)) = (old.diff(new), new.diff(old)) {
            assert_eq!(forward.is_empty(), back.is_empty(), "{forward}{back}");
            assert_eq!(forward.to_string().is_empty(), forward.is_empty());
            // A host takes whatever a client could.
            let as_plugin = old.__diff_with_plugin(new).expect("the targets are the same");
            assert!(forward.is_breaking() || !as_plugin.is_breaking(), "{forward}{as_plugin}");
        }
    }
    let (old, new) = all.split_at(all.len() / 2);
    let _ = Diff::of_libraries(old, new);
});
