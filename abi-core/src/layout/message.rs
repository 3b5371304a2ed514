//! Builds a message in a `const fn`.

use abi_manifest::text::Sink;

/// A line of bounded length: a compile error, or a type's name.
#[derive(Debug)]
pub struct Message {
    pub(crate) buffer: [u8; 1024],
    pub(crate) len: usize,
}

#[expect(missing_docs, clippy::new_without_default, reason = "only our own crates name it")]
impl Message {
    pub const fn new() -> Self {
        Self { buffer: [0; 1024], len: 0 }
    }

    pub const fn text(mut self, text: &str) -> Self {
        let mut sink = Sink::copying(self.buffer.split_at_mut(self.len).1);
        sink.text(text);
        self.len += sink.filled;
        self
    }

    pub const fn number(self, value: usize) -> Self {
        self.integer(value as i128)
    }

    pub(crate) const fn integer(mut self, value: i128) -> Self {
        let mut sink = Sink::copying(self.buffer.split_at_mut(self.len).1);
        sink.integer(value, true);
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
    pub const fn raise(&self) -> ! {
        panic!("{}", self.as_str())
    }
}
