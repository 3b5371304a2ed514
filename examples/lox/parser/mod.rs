//! From tokens to a tree, by recursive descent.

mod expressions;
mod statements;

use crate::resolver::Resolver;
use crate::scanner::{Kind, Token, scan};
use crate::stack::Stack;
use crate::syntax::Program;

/// The most parameters of a function, and arguments of a call.
const MAX_ARITY: usize = 255;

/// `None` after an error that the parser must recover from.
type Parsed<T> = Option<T>;

struct Parser {
    tokens: Vec<Token>,
    next: usize,
    errors: Vec<String>,
    resolver: Resolver,
    stack: Stack,
    has_overflowed: bool,
}

/// Errors in the use of names are reported only if the syntax has none.
pub(crate) fn parse(source: &'static str, stack: Stack) -> Result<Program, Vec<String>> {
    let ((tokens, errors), resolver) = (scan(source), Resolver::default());
    let mut parser = Parser { tokens, next: 0, errors, resolver, stack, has_overflowed: false };
    let (statements, last_line) = (parser.declarations_until(""), parser.peek().line);
    let Parser { errors, mut resolver, .. } = parser;
    let clock = resolver.name("clock");
    match [errors, resolver.errors].into_iter().find(|errors| !errors.is_empty()) {
        Some(errors) => Err(errors),
        None => Ok(Program { statements, names: resolver.ids.len(), clock, last_line }),
    }
}

impl Parser {
    fn peek(&self) -> Token {
        self.tokens[self.next]
    }

    fn is_at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    fn is_at_end(&self) -> bool {
        self.peek().kind == Kind::End
    }

    fn advance(&mut self) -> Token {
        let token = self.peek();
        self.next += usize::from(!self.is_at_end());
        token
    }

    fn accept(&mut self, text: &str) -> Option<Token> {
        self.is_at(text).then(|| self.advance())
    }

    fn expect(&mut self, text: &str, place: &str) -> Parsed<Token> {
        self.accept(text).or_else(|| self.fail(&format!("Expect '{text}' {place}.")))
    }

    fn identifier(&mut self, what: &str) -> Parsed<Token> {
        match self.peek().kind {
            Kind::Identifier => Some(self.advance()),
            _ => self.fail(&format!("Expect {what}.")),
        }
    }

    /// Parameters or arguments, and the parenthesis that ends them.
    fn list<T>(&mut self, what: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<(Vec<T>, Token)> {
        let mut items = Vec::new();
        let mut has_more = !self.is_at(")");
        while has_more {
            if items.len() >= MAX_ARITY {
                self.report(self.peek(), &format!("Can't have more than {MAX_ARITY} {what}."));
            }
            items.push(item(self)?);
            has_more = self.accept(",").is_some();
        }
        Some((items, self.expect(")", &format!("after {what}"))?))
    }

    /// Undoes what `parse` declares, also if it fails.
    fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.resolver.open();
        let parsed = parse(self);
        self.resolver.close(outer);
        parsed
    }

    /// Gives up on the whole source if it nests too deeply.
    fn check_stack(&mut self) -> Parsed<()> {
        if self.stack.is_full() {
            self.report(self.peek(), "Stack overflow.");
            (self.next, self.has_overflowed) = (self.tokens.len() - 1, true);
            return None;
        }
        Some(())
    }

    fn report(&mut self, token: Token, message: &str) {
        if !self.has_overflowed {
            self.errors.push(token.error(message));
        }
    }

    fn fail<T>(&mut self, message: &str) -> Parsed<T> {
        self.report(self.peek(), message);
        None
    }

    /// Skips to where a statement is likely to start.
    fn recover(&mut self) {
        let starts = ["class", "fun", "var", "for", "if", "while", "print", "return", ""];
        while self.advance().text != ";" && !starts.contains(&self.peek().text) {}
    }
}
