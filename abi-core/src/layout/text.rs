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

/// Takes text, and either hashes it or copies as much as fits while counting all of it.
pub(crate) struct Sink<'a> {
    buffer: Option<&'a mut [u8]>,
    /// The bytes copied. Pieces are copied whole, so text stays valid UTF-8.
    pub(crate) filled: usize,
    /// The bytes given, when copying.
    pub(crate) len: usize,
    pub(crate) hash: u64,
}

impl<'a> Sink<'a> {
    pub(crate) const fn hashing() -> Self {
        Self { buffer: None, filled: 0, len: 0, hash: OFFSET_BASIS }
    }

    pub(crate) const fn copying(buffer: &'a mut [u8]) -> Self {
        Self { buffer: Some(buffer), filled: 0, len: 0, hash: 0 }
    }

    pub(crate) const fn bytes(&mut self, mut bytes: &[u8]) {
        if let Some(buffer) = &mut self.buffer {
            let (start, count) = (self.len, bytes.len());
            self.len += count;
            if self.len <= buffer.len() {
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

    pub(crate) const fn text(&mut self, text: &str) {
        self.bytes(text.as_bytes());
    }

    pub(crate) const fn number(&mut self, value: u128) {
        if value >= 10 {
            self.number(value / 10);
        }
        self.bytes(&[b'0' + (value % 10) as u8]);
    }

    /// `value` holds the bits of a signed or an unsigned integer.
    pub(crate) const fn integer(&mut self, value: i128, signed: bool) {
        if signed && value < 0 {
            self.bytes(b"-");
            self.number(value.unsigned_abs());
        } else {
            self.number(value as u128);
        }
    }
}

/// A line of bounded length: a compile error, or a type's name.
pub(crate) struct Message {
    pub(crate) buffer: [u8; 1024],
    pub(crate) len: usize,
}

impl Message {
    pub(crate) const fn new() -> Self {
        Self { buffer: [0; 1024], len: 0 }
    }

    pub(crate) const fn text(mut self, text: &str) -> Self {
        let mut sink = Sink::copying(self.buffer.split_at_mut(self.len).1);
        sink.text(text);
        self.len += sink.filled;
        self
    }

    pub(crate) const fn number(mut self, value: usize) -> Self {
        let mut sink = Sink::copying(self.buffer.split_at_mut(self.len).1);
        sink.number(value as u128);
        self.len += sink.filled;
        self
    }

    pub(crate) const fn as_str(&self) -> &str {
        match core::str::from_utf8(self.buffer.split_at(self.len).0) {
            Ok(text) => text,
            Err(_) => unreachable!(),
        }
    }

    #[track_caller]
    pub(crate) const fn raise(&self) -> ! {
        panic!("{}", self.as_str())
    }
}
