//! From text to tokens.

const KEYWORDS: [&str; 16] = [
    "and", "class", "else", "false", "for", "fun", "if", "nil", "or", "print", "return", "super",
    "this", "true", "var", "while",
];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Identifier,
    Number,
    String,
    /// A keyword or punctuation, which its text identifies.
    Fixed,
    End,
}

#[derive(Clone, Copy)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) text: &'static str,
    pub(crate) line: u32,
}

impl Token {
    pub(crate) fn error(self, message: &str) -> String {
        match self.kind {
            Kind::End => format!("[line {}] Error at end: {message}", self.line),
            _ => format!("[line {}] Error at '{}': {message}", self.line, self.text),
        }
    }
}

/// The tokens, of which the last is `End`, and the errors.
pub(crate) fn scan(mut rest: &'static str) -> (Vec<Token>, Vec<String>) {
    let (mut tokens, mut errors, mut line) = (Vec::new(), Vec::new(), 1);
    while let Some(first) = rest.chars().next() {
        let (length, found) = measure(first, rest);
        let text;
        (text, rest) = rest.split_at(length);
        line += text.matches('\n').count() as u32;
        match found {
            Ok(kind) => tokens.extend(kind.map(|kind| Token { kind, text, line })),
            Err(message) => errors.push(format!("[line {line}] Error: {message}")),
        }
    }
    tokens.push(Token { kind: Kind::End, text: "", line });
    (tokens, errors)
}

/// The length of what `text` starts with, and its kind unless it is blank or a comment.
fn measure(first: char, text: &str) -> (usize, Result<Option<Kind>, &'static str>) {
    let end_of = |from: usize, belongs: fn(char) -> bool| {
        text.len() - text[from..].trim_start_matches(belongs).len()
    };
    let (length, kind) = match first {
        ' ' | '\t' | '\r' | '\n' => return (1, Ok(None)),
        '/' if text.starts_with("//") => return (end_of(0, |it| it != '\n'), Ok(None)),
        '!' | '=' | '<' | '>' => (1 + usize::from(text[1..].starts_with('=')), Kind::Fixed),
        '(' | ')' | '{' | '}' | ',' | '.' | '-' | '+' | ';' | '*' | '/' => (1, Kind::Fixed),
        '"' => match text[1..].find('"') {
            Some(length) => (length + 2, Kind::String),
            None => return (text.len(), Err("Unterminated string.")),
        },
        '0'..='9' => {
            let whole = end_of(0, |it| it.is_ascii_digit());
            match text.as_bytes()[whole..] {
                [b'.', b'0'..=b'9', ..] => {
                    (end_of(whole + 1, |it| it.is_ascii_digit()), Kind::Number)
                }
                _ => (whole, Kind::Number),
            }
        }
        'a'..='z' | 'A'..='Z' | '_' => {
            let word = &text[..end_of(0, |it| it.is_ascii_alphanumeric() || it == '_')];
            (word.len(), if KEYWORDS.contains(&word) { Kind::Fixed } else { Kind::Identifier })
        }
        _ => return (first.len_utf8(), Err("Unexpected character.")),
    };
    (length, Ok(Some(kind)))
}
