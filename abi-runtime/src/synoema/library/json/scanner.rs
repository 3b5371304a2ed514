//! The tokens of JSON, as RFC 8259 has them.

use super::Text;
use crate::synoema::fault::Fault;

pub(super) enum Failure {
    /// What the source lacks, and at which byte.
    Expected(&'static str, usize),
    Fault(Fault),
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

pub(super) enum Scalar {
    Null,
    Bool(bool),
    Integer(i64),
    Float(f64),
    String(Text),
}

pub(super) struct Scanner<'a> {
    source: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: &'a [u8]) -> Result<Self, Failure> {
        let source = str::from_utf8(source)
            .map_err(|error| Failure::Expected("UTF-8", error.valid_up_to()))?;
        Ok(Self { source, at: 0 })
    }

    /// Takes a punctuation mark, if it comes next after any white space.
    pub(super) fn eat(&mut self, mark: u8) -> bool {
        self.skip_space();
        self.take(&[mark])
    }

    pub(super) fn expect(&mut self, mark: u8, what: &'static str) -> Result<(), Failure> {
        self.eat(mark).then_some(()).ok_or(self.lacks(what))
    }

    pub(super) fn end(&mut self) -> Result<(), Failure> {
        self.skip_space();
        self.rest().is_empty().then_some(()).ok_or(self.lacks("the end of the text"))
    }

    /// A member's key, with its colon.
    pub(super) fn key(&mut self) -> Result<Text, Failure> {
        self.expect(b'"', "a key")?;
        let key = self.string()?;
        self.expect(b':', "':'").map(|()| key)
    }

    pub(super) fn scalar(&mut self) -> Result<Scalar, Failure> {
        if self.eat(b'"') {
            return self.string().map(Scalar::String);
        }
        match self.rest().first() {
            Some(b'-' | b'0'..=b'9') => self.number(),
            _ if self.take(b"null") => Ok(Scalar::Null),
            _ if self.take(b"true") => Ok(Scalar::Bool(true)),
            _ if self.take(b"false") => Ok(Scalar::Bool(false)),
            _ => Err(self.lacks("a value")),
        }
    }

    fn number(&mut self) -> Result<Scalar, Failure> {
        let start = self.at;
        self.take(b"-");
        if !self.take(b"0") {
            self.digits()?;
        }
        if self.take(b".") {
            self.digits()?;
        }
        if self.take(b"e") || self.take(b"E") {
            _ = self.take(b"+") || self.take(b"-");
            self.digits()?;
        }
        let text = &self.source[start..self.at];
        let number = text.parse().map(Scalar::Integer).or_else(|_| text.parse().map(Scalar::Float));
        number.or(Err(Failure::Expected("a number", start)))
    }

    fn digits(&mut self) -> Result<(), Failure> {
        let digits = self.take_while(|byte| byte.is_ascii_digit());
        if digits.is_empty() { Err(self.lacks("a digit")) } else { Ok(()) }
    }

    /// The rest of a string, after its opening quote.
    fn string(&mut self) -> Result<Text, Failure> {
        let mut text = Text::default();
        loop {
            text.push(self.take_while(|byte| !matches!(byte, b'"' | b'\\' | ..b' ')))?;
            if self.take(b"\"") {
                return Ok(text);
            }
            if !self.take(b"\\") {
                return Err(self.lacks("a closing quote"));
            }
            text.push(self.escape()?.encode_utf8(&mut [0; 4]))?;
        }
    }

    /// The rest of an escape, after its backslash.
    fn escape(&mut self) -> Result<char, Failure> {
        let mut short = b"\"\\/bfnrt".iter().zip("\"\\/\x08\x0c\n\r\t".chars());
        if let Some((_, meaning)) = short.find(|&(&letter, _)| self.take(&[letter])) {
            return Ok(meaning);
        }
        if !self.take(b"u") {
            return Err(self.lacks("an escape"));
        }
        let first = self.code_unit()?;
        let is_paired = (0xd800..0xdc00).contains(&first) && self.take(b"\\u");
        let second = is_paired.then(|| self.code_unit()).transpose()?;
        let character = char::decode_utf16([first].into_iter().chain(second)).next();
        character.and_then(Result::ok).ok_or(self.lacks("a whole surrogate pair"))
    }

    fn code_unit(&mut self) -> Result<u16, Failure> {
        let digits = self.source.get(self.at..self.at + 4).filter(|text| !text.starts_with('+'));
        let unit = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok());
        let unit = unit.ok_or(self.lacks("four hexadecimal digits"))?;
        self.at += 4;
        Ok(unit)
    }

    fn skip_space(&mut self) {
        self.take_while(|byte| b" \t\n\r".contains(&byte));
    }

    fn take(&mut self, text: &[u8]) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let len = rest.iter().take_while(|&&byte| belongs(byte)).count();
        self.at += len;
        &rest[..len]
    }

    fn rest(&self) -> &'a [u8] {
        &self.source.as_bytes()[self.at..]
    }

    fn lacks(&self, what: &'static str) -> Failure {
        Failure::Expected(what, self.at)
    }
}
