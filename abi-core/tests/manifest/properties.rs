//! Seeded properties of random manifests.

use crate::{ROUTES, outputs, parse, text};
use abi_core::manifest::Manifest;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use std::fmt::Write;

/// Every type here takes eight bytes, so that any can replace any other. `@` is a named type.
const WORDS: &[&str] = &[
    "u64",
    "i64",
    "usize",
    "f64",
    "[u32; 2]",
    "[[i8; 4]; 2]",
    "nonzero(u64)",
    "atomic(u64)",
    "*const @",
    "*mut @",
    "&@",
    "?&mut @",
    "nonnull(@)",
    "box(@)",
    "gc(@)",
    "?gc([&@])",
    "gc(str)",
    "fn(&@)",
    "?fn(u8, ...) -> *mut @",
    "fn \"sysv64\"() -> !",
    "*const *mut c_void",
];

const NAMES: &[&str] = &["A", "class", "B<u8, -1>", "B<*const A, 2>", "Größe", "C", "C#2"];

/// A definition for each name, with the pointers among them in any cycles, and an export of each.
fn manifests() -> impl Strategy<Value = String> {
    let ty = (select(WORDS), select(NAMES)).prop_map(|(word, name)| word.replace('@', name));
    let docs = prop::option::of("[ -~é]{0,12}")
        .prop_map(|doc| doc.map_or(String::new(), |doc| format!("///{doc}\n")));
    let definition = (0..4_usize, prop::collection::vec((docs, ty), 1..4));
    prop::collection::vec(definition, NAMES.len()).prop_map(|definitions| {
        let mut body = String::new();
        for (number, (name, (kind, fields))) in NAMES.iter().zip(definitions).enumerate() {
            let keyword = ["struct", "union", "enum", "enum"][kind];
            let tail = ["", "", " tag u8", " tag i16 inline"][kind];
            let size = [8 * fields.len(), 8, 16, 16][kind];
            writeln!(body, "fn get{number}(from: &{name})").unwrap();
            writeln!(body, "{keyword} {name} size {size} align 8{tail}").unwrap();
            for (index, (docs, ty)) in fields.iter().enumerate() {
                let offset = [8 * index, 0, 8, 8][kind];
                if keyword == "enum" {
                    writeln!(body, "variant V{index} = {index}").unwrap();
                }
                writeln!(body, "{docs}field f{index} at {offset}: {ty}").unwrap();
            }
        }
        text(&body)
    })
}

/// Every way to change one thing on a line of a definition. Some do not parse.
fn mutations(line: &str) -> Vec<String> {
    let words: Vec<_> = line.split(' ').collect();
    if !["struct", "union", "enum", "variant", "field"].contains(&words[0]) {
        return Vec::new();
    }
    let mut all = vec![String::new(), format!("{line} inline"), format!("{line} packed 8")];
    for (index, word) in words.iter().enumerate() {
        let others = match word.trim_end_matches(':').parse::<u64>() {
            Ok(n) => [n + 1, n + 8, n / 2].map(|to| word.replace(&n.to_string(), &to.to_string())),
            Err(_) => ["union", "u16", ""].map(String::from),
        };
        for other in &others {
            all.push([&words[..index], &[other], &words[index + 1..]].concat().join(" "));
        }
    }
    if let Some((field, ty)) = line.split_once(": ") {
        all.extend(WORDS.iter().map(|word| format!("{field}: {}", word.replace('@', "A"))));
        all.extend(NAMES.iter().map(|name| format!("{field}: {}", ty.replacen('A', name, 1))));
    }
    all
}

fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(0x5eed);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(config(64))]

    #[test]
    fn print_then_parse_is_the_identity(text in manifests()) {
        let manifest = parse(&text);
        let printed = manifest.to_string();
        prop_assert_eq!(&parse(&printed), &manifest);
        prop_assert_eq!(outputs(&parse(&printed)), outputs(&manifest));
    }

    #[test]
    fn a_manifest_does_not_differ_from_itself(text in manifests()) {
        prop_assert!(parse(&text).diff(&parse(&text)).unwrap().is_empty());
    }
}

proptest! {
    #![proptest_config(config(3))]

    #[test]
    fn every_mutation_of_a_layout_is_breaking(text in manifests()) {
        let (old, lines) = (parse(&text), text.lines().collect::<Vec<_>>());
        let mut compared = 0;
        for (index, line) in lines.iter().enumerate() {
            for mutation in mutations(line).iter().filter(|mutation| mutation.trim() != *line) {
                let mutant = [&lines[..index], &[mutation], &lines[index + 1..]].concat().join("\n");
                let Ok(new) = mutant.parse::<Manifest>() else { continue };
                if new != old {
                    prop_assert!(old.diff(&new).unwrap().is_breaking(), "{line} to {mutation}");
                    prop_assert!(new.diff(&old).unwrap().is_breaking(), "{mutation} to {line}");
                    compared += 1;
                }
            }
        }
        prop_assert!(compared > 100, "only {compared} mutants parse");
    }
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn damaged_text_is_refused_or_usable(at: Index, from: Index, cut in 0..6_usize, copy in 0..6_usize) {
        let mut bytes = ROUTES.as_bytes().to_vec();
        let (at, from) = (at.index(bytes.len() - cut), from.index(bytes.len() - copy));
        bytes.splice(at..at + cut, ROUTES.bytes().skip(from).take(copy));
        for manifest in Manifest::parse_all(&bytes).unwrap_or_default() {
            prop_assert_eq!(outputs(&parse(&manifest.to_string())), outputs(&manifest));
            let diff = parse(ROUTES).diff(&manifest);
            prop_assert_eq!(diff.is_ok_and(|diff| diff.is_empty()), manifest == parse(ROUTES));
        }
    }
}
