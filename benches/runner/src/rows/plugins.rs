//! Calling an object, and opening a plugin.

use crate::program::{Executable, Program, output};
use crate::row::Row;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;

const PLUGINS: usize = 400;

pub fn rows() -> [Row; 3] {
    let call = |kind| Program::rust("plugin-ours", "plugin-ours").args(["call", kind]);
    let theirs = Program::rust("plugin-abi-stable", "plugin-abi-stable").args(["call"]);
    [
        Row::new("plugins/call-beside-box", call("DynBox"))
            .peer("Box", call("Box"))
            .time_at_most(1.2),
        Row::new("plugins/call", call("DynBox")).peer("abi_stable", theirs).time_at_most(1.0),
        Row::new("plugins/open", open("plugin-ours"))
            .peer("abi_stable", open("plugin-abi-stable"))
            .checksum(5 * PLUGINS)
            .time_at_most(1.0),
    ]
}

/// The package's host, on a folder of copies of its plugin.
fn open(package: &'static str) -> Program {
    Program::new(move |builder| {
        let built = builder.release(&["--package", package])?;
        let plugin = built.join(format!("{DLL_PREFIX}{}{DLL_SUFFIX}", package.replace('-', "_")));
        let folder = output(&format!("plugins/{package}"));
        fs::create_dir_all(&folder)?;
        for copy in 0..PLUGINS {
            fs::copy(&plugin, folder.join(format!("{copy}{DLL_SUFFIX}")))?;
        }
        Ok(Executable::new(built.join(package)).arg("open").arg(folder))
    })
}
