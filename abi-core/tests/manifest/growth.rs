//! Which additions a type allows, and what the diff says of every other edit to it.

use abi_core::manifest::{Diff, Manifest};

const SYNTH: &str = "abi-manifest 2
abi synth
version 1
target pointer 64 endian little
hash 0123456789abcdef
fn tune(hertz: f32) optional
fn voice(options: Ext<Options>, shape: Shape) -> *const Voice
struct Ext<Options> size 16 align 8
field ptr at 0: *const Options
field len at 8: usize
struct Options size 8 align 4 extensible
field rate at 0: u32
field mute at 4: bool since 2
enum Shape size 4 align 4 tag u32 open
variant Sine = 0
variant Saw = 1
struct Voice size 32 align 8 vtable send
field abi_len at 0: usize
field abi_drop at 8: ?fn(*mut c_void)
field play at 16: ?fn(*mut c_void) -> u8
field stop at 24: ?fn(*mut c_void) optional
end
";

type Edits<'a> = &'a [(&'a str, &'a str)];

#[track_caller]
fn edited(edits: Edits<'_>) -> String {
    edits.iter().fold(SYNTH.into(), |text, (from, to)| {
        assert_eq!(text.matches(from).count(), 1, "{from}");
        text.replace(from, to)
    })
}

#[track_caller]
fn diff(old: Edits<'_>, new: Edits<'_>) -> Diff {
    let [old, new] = [old, new].map(|edits| edited(edits).parse::<Manifest>().unwrap());
    old.diff(&new).unwrap()
}

const IN_PADDING: Edits<'_> = &[("since 2", "since 2\nfield pan at 5: i8 since 3")];
const WIDER: Edits<'_> =
    &[("size 8 align 4", "size 16 align 8"), ("since 2", "since 2\nfield seed at 8: u64 since 3")];
const VARIANT: Edits<'_> = &[("Saw = 1", "Saw = 1\nvariant Noise = 7")];
const METHOD: Edits<'_> =
    &[("size 32", "size 40"), ("\nend", "\nfield hum at 32: ?fn() optional\nend")];
const FUNCTION: Edits<'_> = &[("\nend", "\nfn reset() optional\nend")];

#[test]
#[rustfmt::skip]
fn growth_is_compatible_and_its_reverse_is_not() {
    for (edits, change) in [
        (IN_PADDING, "voice -> Ext<Options>.ptr -> Options.pan: added `field pan at 5: i8 since 3`"),
        (WIDER, "voice -> Ext<Options>.ptr -> Options.seed: added `field seed at 8: u64 since 3`"),
        (VARIANT, "voice -> Shape::Noise: added `variant Noise = 7`"),
        (METHOD, "voice -> Voice.hum: added `field hum at 32: ?fn() optional`"),
        (FUNCTION, "reset: added `fn reset() optional`"),
    ] {
        assert_eq!(format!("{:#}", diff(&[], edits)), format!("compatible: {change}\n"));
        let removal = change.replace("added", "removed");
        assert_eq!(format!("{:#}", diff(edits, &[])), format!("breaking: {removal}\n"));
    }
}

#[test]
#[rustfmt::skip]
fn any_other_edit_is_breaking() {
    for (from, to, change) in [
        ("rate at 0: u32", "rate at 0: i32", "Options.rate: u32 became i32"),
        ("mute at 4: bool", "mute at 4: u8", "Options.mute: bool became u8"),
        ("since 2", "since 3", "Options.mute: presence since 2 became since 3"),
        (" since 2", "", "Options.mute: presence since 2 became required"),
        ("size 8 align 4", "size 8 align 8", "Options: alignment 4 became 8"),
        ("Saw = 1", "Saw = 2", "Shape::Saw: discriminant 1 became 2"),
        ("tag u32", "tag i32", "Shape: tag u32 became i32"),
        (" open", "", "Shape: growth open became fixed"),
        ("vtable send", "vtable", "Voice: growth vtable send became vtable"),
        ("vtable send", "vtable send sync", "Voice: growth vtable send became vtable send sync"),
        ("-> u8", "-> u8 optional", "Voice.play: presence required became optional"),
        ("c_void) optional", "c_void)", "Voice.stop: presence optional became required"),
        ("f32) optional", "f32)", "tune: presence optional became required"),
        ("*const Voice", "*const Voice optional", "voice: presence required became optional"),
    ] {
        let text = diff(&[], &[(from, to)]).to_string();
        assert!(text.starts_with("breaking: ") && text.ends_with(&format!("{change}\n")), "{text}");
        assert_eq!(text.lines().count(), 1, "{text}");
    }
}

#[test]
#[rustfmt::skip]
fn a_breaking_addition_says_what_would_have_allowed_it() {
    let fixed = ("size 8 align 4 extensible", "size 8 align 4");
    let (no_since, pan) = ((" since 2", ""), ("bool", "bool\nfield pan at 5: i8"));
    let cases: [(Edits<'_>, Edits<'_>, &str); 7] = [
        (&[fixed, no_since], &[fixed, no_since, pan], "#[abi(extensible)]"),
        (&[no_since], &[no_since, pan], "#[abi(since = N)]"),
        (&[], &[("field mute at 4", "field pan at 4: i8 since 2\nfield mute at 5")], "after all the others"),
        (&[(" open", "")], &[(" open", ""), VARIANT[0]], "#[abi(open)]"),
        (&[], &[("Saw = 1", "Noise = 1")], "a discriminant that no release has used"),
        (&[], &[("size 32", "size 40"), ("\nend", "\nfield hum at 32: ?fn()\nend")], "has a body"),
        (&[], &[("size 32", "size 40"), ("stop at 24", "hum at 24: ?fn() optional\nfield stop at 32")], "after all the others"),
    ];
    for (old, new, advice) in cases {
        let diff = diff(old, new);
        let addition = diff.changes().iter().find(|change| change.before().is_none()).unwrap();
        assert!(addition.is_breaking() && addition.advice().unwrap().contains(advice), "{diff:#}");
        assert!(format!("{diff:#}").contains(&format!("{addition}\n  help: ")), "{diff:#}");
    }
}

#[test]
#[rustfmt::skip]
fn a_manifest_that_could_not_grow_safely_is_refused() {
    for (from, to, cause) in [
        ("abi-manifest 2", "abi-manifest 1", "line 6: in format 1"),
        ("hertz: f32", "hertz: Options", "only `Ext` or `ExtMut` may hold it"),
        ("hertz: f32", "hertz: ?fn(&[Options; 2])", "only `Ext` or `ExtMut` may hold it"),
        ("len at 8: usize", "len at 8: u64", "only `Ext` or `ExtMut` may hold it"),
        ("since 2", "since 1", "a number from 2 on"),
        ("since 2", "optional", "only for a vtable"),
        ("len at 8: usize", "len at 8: usize since 2", "only for an extensible struct"),
        ("rate at 0: u32", "rate at 0: u32 since 3", "not in the order of `since`"),
        ("4 extensible", "4 packed 4 extensible", "is packed"),
        ("Shape size 4", "Shape size 8", "must be only its tag"),
        ("abi_drop", "free", "must be `abi_len`, `abi_drop` and then methods"),
        ("?fn(*mut c_void) -> u8", "u64", "must be `abi_len`, `abi_drop` and then methods"),
    ] {
        let error = edited(&[(from, to)]).parse::<Manifest>().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
