//! The Lox example in one scope, which never collects and pays for no inner scope.

include!(concat!(env!("OUT_DIR"), "/interpreter.rs"));
#[path = "../../../../examples/lox/parser/mod.rs"]
mod parser;
#[path = "../../../../examples/lox/resolver.rs"]
mod resolver;
#[path = "../../../../examples/lox/scanner.rs"]
mod scanner;
#[path = "../../../../examples/lox/stack.rs"]
mod stack;
#[path = "../../../../examples/lox/syntax.rs"]
mod syntax;
#[path = "../../../../examples/lox/value.rs"]
mod value;

use abi_core::Scope;
use std::ops::ControlFlow;
use std::{env, fs, io};

/// Stands in for `Inner`.
struct Outer<'gc, S, H>(Scope<'gc>, S, H);

impl<'gc, S, H> Outer<'gc, S, H> {
    fn new(cx: Scope<'gc>, state: S, host: H) -> Self {
        Self(cx, state, host)
    }

    fn run<O>(self, work: impl FnOnce(Scope<'gc>, S, H) -> O) -> O {
        work(self.0, self.1, self.2)
    }

    fn repeat<O>(self, mut step: impl FnMut(Scope<'gc>, S, &mut H) -> ControlFlow<O, S>) -> O {
        let Self(cx, mut state, mut host) = self;
        loop {
            match step(cx, state, &mut host) {
                ControlFlow::Break(result) => return result,
                ControlFlow::Continue(next) => state = next,
            }
        }
    }
}

fn main() {
    let source = fs::read_to_string(env::args().nth(1).unwrap()).unwrap();
    stack::Stack::with(128 << 20, |stack| {
        let program = parser::parse(source.leak(), stack).unwrap();
        let outcome = interpreter::run(program, Box::new(io::stdout()), stack);
        outcome.unwrap_or_else(|error| panic!("{error}"));
    });
}
