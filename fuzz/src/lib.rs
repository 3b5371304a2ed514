//! A mutator that edits words and lines, since nearly every edit of bytes ends in a syntax error.

/// Put in place of a name.
const NAMES: &str =
    "A B C T a b tag payload value header len 0 1 _ _0 x_ é int class NULL str fn mut
    end main abs bool size_t uint8_t INT8_C A_Tag A_B Gc_A Gc_u8 A_u8 ABI_TYPE ABI_TYPE_A ABI_ASSERT
    T_ABI_H T_ABI_HASH T_ABI_NO_GUARD abi_guard_t run_abi_guard_t a.b a$b llvm.a c cxx type size
    __FILE__ __inline __x86_64__ _Float32 __builtin_va_list __GNUC__ __aligned__ push pop A#2 A<u8>
    ptr data vtable abi_len abi_drop ext field object method old Ext ExtMut DynBox A_HAS Ext_A_new";

/// Put in place of a type, of which `@` is the rest.
const TYPES: &str = "u8|i8|u16|u32|i32|u64|i64|u128|i128|usize|f32|f64|bool|char|c_char|c_char(i8)|()
    |c_void|A|B|C|@|*const @|*mut @|&@|?&mut @|?@|box(@)|nonnull(@)|gc(@)|?gc([@])|gc(str)|[@]|[@; 0]
    |[@; 1]|[@; 2]|[@; 4611686018427387903]|atomic(@)|nonzero(@)|fn(@)|?fn() -> @|fn(@, ...) -> !
    |fn \"win64\"(@)|fn \"system\"() -> @|fn \"swiftself\"(@)|A<@>|A<@, -1>";

/// Put at the end of a line, or taken from there.
const ENDINGS: &str = "extensible|open|vtable|vtable send|vtable send sync|optional|since 2|since 3
    |packed 1|inline";

/// Put in place of a constant's value, of which `@` is the rest.
const VALUES: &str = r#"0|1|-1|0x7fc00001|0xfff0000000000000|""|"a\x00*/"|[@]|[@, @]|[]"#;

const NUMBERS: &str = "0 1 2 3 4 8 12 16 24 32 64 255 -1 -128 268435456 536870912 2147483648
    -2147483648 9223372036854775807 9223372036854775800 -9223372036854775808 18446744073709551615";

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn pick<'a>(&mut self, choices: impl Iterator<Item = &'a str>) -> &'a str {
        let choices: Vec<_> = choices.collect();
        choices[self.below(choices.len())].trim()
    }
}

/// The body of a `fuzz_mutator!`. One edit in four is libFuzzer's own.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let mut random = Random(seed.into());
    let text = str::from_utf8(&data[..size]).ok().filter(|_| random.below(4) > 0);
    match text.and_then(|text| edit(text, &mut random)).filter(|text| text.len() <= max_size) {
        Some(text) => {
            data[..text.len()].copy_from_slice(text.as_bytes());
            text.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
}

fn edit(text: &str, random: &mut Random) -> Option<String> {
    let mut lines: Vec<String> = text.split('\n').map(String::from).collect();
    let (at, other) = (random.below(lines.len()), random.below(lines.len()));
    let line = lines[at].clone();
    let word = random.pick(line.split(|c| !is_in_word(c)));
    match random.below(10) {
        0 => drop(lines.remove(at)),
        1 => lines.insert(other, line),
        2 | 3 => {
            let (start, ty) = line.rsplit_once(": ").or_else(|| line.split_once("type "))?;
            let separator = &line[start.len()..line.len() - ty.len()];
            let new = random.pick(TYPES.split('|')).replace('@', ty);
            lines[at] = format!("{start}{separator}{new}");
        }
        4 => lines[at] = replace_word(&line, word, random.pick(NUMBERS.split_whitespace())),
        5 => lines[at] = replace_word(&line, word, random.pick(text.split(|c| !is_in_word(c)))),
        6 => lines[at] = replace_word(&line, word, random.pick(NAMES.split_whitespace())),
        7 => {
            let ending = random.pick(ENDINGS.split('|'));
            let without = line.strip_suffix(ending).map(String::from);
            lines[at] = without.unwrap_or_else(|| format!("{line} {ending}"));
        }
        8 => {
            let (start, value) = line.split_once(" = ")?;
            lines[at] = format!("{start} = {}", random.pick(VALUES.split('|')).replace('@', value));
        }
        _ => return Some(replace_word(text, word, random.pick(NAMES.split_whitespace()))),
    }
    Some(lines.join("\n"))
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn replace_word(text: &str, old: &str, new: &str) -> String {
    let replace = |piece: &str| match piece.strip_prefix(old) {
        Some(rest) if !old.is_empty() && !rest.starts_with(is_in_word) => format!("{new}{rest}"),
        _ => piece.into(),
    };
    text.split_inclusive(|c| !is_in_word(c)).map(replace).collect()
}
