//! Each of three releases as a host, with each as a plugin.

use crate::build::folder;
use abi_core::manifest::Manifest;
use abi_tests::{Outcome, Profile, client_command, repository, rustc_for_hosts};
use std::path::PathBuf;

/// The host and the plugin of release 1, 2 or 3.
fn build(profile: Profile, release: usize) -> [PathBuf; 2] {
    let folder = folder(&format!("release {release}, {profile:?}"));
    [("host", "bin"), ("plugin", "cdylib")].map(|(name, kind)| {
        let mut rustc = rustc_for_hosts(profile);
        rustc.arg(repository().join(format!("tests/tests/plugins/fixtures/synth_{name}.rs")));
        rustc.args(&["--cfg=second", "--cfg=third"][..release - 1]).args(["--crate-type", kind]);
        // Windows would add an extension to a name that has none.
        let file = folder.join(name).with_extension(kind);
        Outcome::of(rustc.arg("-o").arg(&file)).success();
        file
    })
}

/// What `reader` sees of the options that `writer` filled with `sent`. The rest hold `otherwise`.
fn options(reader: usize, writer: usize, sent: u8, otherwise: u8) -> String {
    let value = |since| if writer >= since { sent } else { otherwise };
    let fields = [
        format!("rate: {sent}, mute: true"),
        format!("pan: {}", value(2)),
        format!("title: \"{}\"", value(3)),
    ];
    format!("Options {{ {} }}", fields[..reader].join(", "))
}

fn newest_shape(reader: usize, writer: usize) -> String {
    let known = ["Sine", "Saw", "Noise"][..reader].get(writer - 1);
    known.map_or(format!("Unknown({writer})"), |name| name.to_string())
}

/// What the host must print.
fn transcript(host: usize, plugin: usize) -> Vec<String> {
    let lines = [
        (true, "Err(\"goodbye, new owner\")".into()),
        (true, format!("preset {} {}", options(host, plugin, 9, 5), newest_shape(host, plugin))),
        (host >= 2, ["channels false 0", "channels true 2", "channels true 2"][plugin - 1].into()),
        (host >= 3, "transpose false 13".into()),
        (host >= 2, ["latency false 0", "latency true 20", "latency true 20"][plugin - 1].into()),
        (host >= 3, ["delay false 1", "delay false 21", "delay true 301"][plugin - 1].into()),
        (true, format!("sent {} {}", options(plugin, host, 5, 0), newest_shape(plugin, host))),
        (true, "hello, plugin".into()),
        (true, "panicked: in the host".into()),
        (plugin >= 2, ["tempo false 0", "tempo true 120", "tempo true 120"][host - 1].into()),
    ];
    lines.into_iter().filter_map(|(is_printed, line)| is_printed.then_some(line)).collect()
}

fn all_nine_pairs_work(profile: Profile) {
    let built = [1, 2, 3].map(|release| (release, build(profile, release)));
    for (host, [program, hosts_plugin]) in &built {
        for (plugin, [_, library]) in &built {
            let printed = Outcome::of(client_command(program).arg(library)).success();
            let printed: Vec<_> = printed.lines().collect();
            assert_eq!(printed, transcript(*host, *plugin), "host {host}, plugin {plugin}");

            let [old, new] =
                [hosts_plugin, library].map(|it| Manifest::read(it).unwrap().remove(0));
            assert_eq!(old.diff(&new).unwrap().is_breaking(), plugin < host);
        }
    }
}

#[test]
fn in_debug_builds() {
    all_nine_pairs_work(Profile::Debug);
}

#[test]
fn in_release_builds() {
    all_nine_pairs_work(Profile::Release);
}
