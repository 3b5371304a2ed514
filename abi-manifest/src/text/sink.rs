//! Builds text in a `const fn`, and hashes it.
//!
//! Const evaluation counts calls and loop iterations against a limit, so this code favours slice
//! patterns over methods, and takes several bytes in one iteration.

const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const PRIME: u128 = 0x0100_0000_01b3;

/// The 64-bit FNV-1a digest of `bytes`, for an ABI that defines its own layout string.
///
/// ```
/// assert_eq!(abi_core::layout::fnv1a(b"foobar"), 0x8594_4171_f739_67e8);
/// ```
#[must_use]
pub const fn fnv1a(bytes: &[u8]) -> u64 {
    let mut sink = Sink::hashing();
    sink.bytes(bytes);
    sink.hash
}

/// Whether a byte stands for itself between the quotes of a manifest.
#[must_use]
pub const fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\')
}

/// Takes text, and either hashes it or copies as much as fits while counting all of it.
#[derive(Debug)]
pub struct Sink<'a> {
    buffer: Option<&'a mut [u8]>,
    /// The bytes copied. Pieces are copied whole, so text stays valid UTF-8.
    pub filled: usize,
    /// The bytes given, when copying.
    pub len: usize,
    /// The digest so far, when hashing.
    pub hash: u64,
}

impl<'a> Sink<'a> {
    /// A sink that hashes.
    pub const fn hashing() -> Self {
        Self { buffer: None, filled: 0, len: 0, hash: OFFSET_BASIS }
    }

    /// A sink that copies into `buffer`.
    pub const fn copying(buffer: &'a mut [u8]) -> Self {
        Self { buffer: Some(buffer), filled: 0, len: 0, hash: 0 }
    }

    /// Takes a piece.
    pub const fn bytes(&mut self, mut bytes: &[u8]) {
        if let Some(buffer) = &mut self.buffer {
            let (start, count) = (self.len, bytes.len());
            self.len += count;
            if start <= self.len && self.len <= buffer.len() {
                // SAFETY: the buffer reaches `start + count`, and is borrowed apart from `bytes`.
                unsafe {
                    (bytes as *const [u8] as *const u8)
                        .copy_to_nonoverlapping((*buffer as *mut [u8] as *mut u8).add(start), count)
                };
                self.filled = self.len;
            }
            return;
        }
        let mut hash = self.hash;
        macro_rules! absorb {
            ($($byte:ident)*) => { $(hash = ((hash ^ *$byte as u64) as u128 * PRIME) as u64;)* };
        }
        while let [a, b, c, d, e, f, g, h, rest @ ..] = bytes {
            absorb!(a b c d e f g h);
            bytes = rest;
        }
        if let [a, b, c, d, rest @ ..] = bytes {
            absorb!(a b c d);
            bytes = rest;
        }
        if let [a, b, rest @ ..] = bytes {
            absorb!(a b);
            bytes = rest;
        }
        if let [a] = bytes {
            absorb!(a);
        }
        self.hash = hash;
    }

    /// Takes a piece of text.
    pub const fn text(&mut self, text: &str) {
        self.bytes(text.as_bytes());
    }

    /// Takes a number, in decimal.
    pub const fn number(&mut self, value: u128) {
        if value >= 10 {
            self.number(value / 10);
        }
        self.bytes(&[b'0' + (value % 10) as u8]);
    }

    /// Takes a number in hexadecimal, with zeroes before it up to `digits`.
    pub const fn hexadecimal(&mut self, value: u64, digits: usize) {
        if value >= 16 || digits > 1 {
            self.hexadecimal(value >> 4, digits.saturating_sub(1));
        }
        self.bytes(&[b"0123456789abcdef"[value as usize & 0xf]]);
    }

    /// `value` holds the bits of a signed or an unsigned integer.
    pub const fn integer(&mut self, value: i128, signed: bool) {
        if signed && value < 0 {
            self.bytes(b"-");
            self.number(value.unsigned_abs());
        } else {
            self.number(value as u128);
        }
    }
}
