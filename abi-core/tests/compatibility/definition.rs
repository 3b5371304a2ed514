//! The hash as `docs/manifest-format.md` defines it, computed from text with none of the library.

use crate::{LOCK, SAMPLE, golden_hashes};
use std::collections::BTreeMap;

fn fnv1a(text: &str) -> u64 {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    text.bytes().fold(0xcbf2_9ce4_8422_2325, step)
}

fn is_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The statements of one manifest, in their canonical form.
pub(crate) struct Statements {
    outside: Vec<String>,
    definitions: BTreeMap<String, Vec<String>>,
}

impl Statements {
    pub(crate) fn of(manifest: &str) -> Self {
        let (mut outside, mut definitions) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        let mut current = String::new();
        for line in manifest.lines().map(str::trim) {
            let line = line.replace("c_char(i8)", "i8").replace("c_char(u8)", "u8");
            let (keyword, rest) = line.split_once(' ').unwrap_or((&line, ""));
            match keyword {
                "" | "///" => {}
                "struct" | "union" | "transparent" | "enum" | "opaque" => {
                    current = rest.split(" size ").next().unwrap().to_owned();
                    definitions.insert(current.clone(), vec![line]);
                }
                "variant" | "field" => definitions.get_mut(&current).unwrap().push(line),
                "fn" => {
                    let (types, last) = line.rsplit_once(": ").unwrap_or(("", &line));
                    let types = types.split(": ").map(|piece| piece.trim_end_matches(is_name));
                    outside.push(types.chain([last]).collect());
                }
                _ => outside.push(line),
            }
        }
        Self { outside, definitions }
    }

    /// The statements that start with `keyword`, sorted by name.
    pub(crate) fn sorted(&self, keyword: &str) -> Vec<&str> {
        let mut lines: Vec<_> = self.outside.iter().map(String::as_str).collect();
        lines.retain(|line| line.split(' ').next() == Some(keyword));
        lines.sort_by_key(|&line| match keyword {
            "type" => line.split(" as ").next(),
            _ => line.split(['(', ':']).next().unwrap().rsplit(' ').next(),
        });
        lines
    }

    /// The defined types that `line` mentions, from left to right. In these fixtures nothing else
    /// has the name of a type.
    fn mentions<'a>(&'a self, line: &'a str) -> impl Iterator<Item = &'a String> {
        let starts = line.char_indices().filter(|&(at, _)| !line[..at].ends_with(is_name));
        starts.filter_map(|(at, _)| {
            let ends_there = |rest: &str| !rest.starts_with(|c| is_name(c) || c == '#' || c == '<');
            self.definitions
                .keys()
                .find(|name| line[at..].strip_prefix(*name).is_some_and(ends_there))
        })
    }

    /// The digest of `lines`, followed by the definitions in the order of their first mention.
    pub(crate) fn hash<'a>(&'a self, mut lines: Vec<&'a str>) -> u64 {
        let (mut mentioned, mut text, mut next) = (Vec::new(), String::new(), 0);
        while let Some(&line) = lines.get(next) {
            for name in self.mentions(line) {
                if !mentioned.contains(&name) {
                    mentioned.push(name);
                    lines.extend(self.definitions[name].iter().map(String::as_str));
                }
            }
            text.extend([line, "\n"]);
            next += 1;
        }
        fnv1a(&text)
    }
}

#[test]
fn each_manifest_records_the_hash_that_the_definition_gives() {
    let manifests: Vec<_> = LOCK.split_terminator("\nend\n").map(Statements::of).collect();
    assert_eq!(manifests.len(), 4);
    for manifest in manifests {
        let kinds = ["abi", "version", "target", "const", "fn", "static", "type"];
        let hash = manifest.hash(kinds.iter().flat_map(|kind| manifest.sorted(kind)).collect());
        assert_eq!(manifest.sorted("hash"), [format!("hash {hash:016x}")]);
    }
}

#[test]
fn each_golden_hash_is_what_the_definition_gives() {
    let sample = Statements::of(SAMPLE);
    for (hash, ty) in golden_hashes() {
        // The name, then the size and the alignment unless it is opaque.
        let (_, named) = sample.definitions[ty][0].split_once(' ').unwrap();
        let named = named.split(" packed ").next().unwrap().split(" tag ").next().unwrap();
        assert_eq!(sample.hash(vec![&format!("type {named}")]), hash, "{ty}");
    }
}
