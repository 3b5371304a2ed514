//! Finds the declaration that each name means, while the parser reads.

use crate::scanner::Token;
use crate::syntax::{Name, Variable};
use std::collections::HashMap;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Code {
    #[default]
    TopLevel,
    Function,
    Initializer,
}

#[derive(Clone, Copy, Default)]
pub(crate) enum Within {
    #[default]
    NoClass,
    Class,
    Subclass,
}

/// What a block, a function or a class changes, and puts back at its end.
#[derive(Clone, Copy, Default)]
pub(crate) struct Context {
    pub(crate) code: Code,
    pub(crate) within: Within,
    /// The first local of the innermost block, or `None` where declarations are global.
    first_local: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Resolver {
    pub(crate) context: Context,
    pub(crate) errors: Vec<String>,
    pub(crate) ids: HashMap<&'static str, usize>,
    /// The locals in sight, in the order that the interpreter binds them.
    locals: Vec<&'static str>,
    /// Whether the last local's initializer is being read.
    pub(crate) is_initializing: bool,
}

impl Resolver {
    pub(crate) fn name(&mut self, text: &'static str) -> Name {
        let next = self.ids.len();
        Name { id: *self.ids.entry(text).or_insert(next), text }
    }

    /// Returns what `close` needs.
    pub(crate) fn open(&mut self) -> Context {
        let outer = self.context;
        self.context.first_local = Some(self.locals.len());
        outer
    }

    pub(crate) fn close(&mut self, outer: Context) {
        self.locals.truncate(self.context.first_local.unwrap_or(0));
        self.context = outer;
    }

    pub(crate) fn declare(&mut self, name: Token) -> Variable {
        let Some(first) = self.context.first_local else {
            return Variable::Global(self.name(name.text));
        };
        if self.locals[first..].contains(&name.text) {
            self.refuse(name, "Already a variable with this name in this scope.");
        }
        self.locals.push(name.text);
        Variable::Local(0)
    }

    pub(crate) fn find(&mut self, text: &'static str) -> Variable {
        match self.locals.iter().rev().position(|&local| local == text) {
            Some(distance) => Variable::Local(distance),
            None => Variable::Global(self.name(text)),
        }
    }

    pub(crate) fn read(&mut self, name: Token) -> Variable {
        let variable = self.find(name.text);
        match (name.text, self.context.within, variable) {
            ("this", Within::NoClass, _) => {
                self.refuse(name, "Can't use 'this' outside of a class.")
            }
            ("super", Within::NoClass, _) => {
                self.refuse(name, "Can't use 'super' outside of a class.");
            }
            ("super", Within::Class, _) => {
                self.refuse(name, "Can't use 'super' in a class with no superclass.");
            }
            (_, _, Variable::Local(0)) if self.is_initializing => {
                self.refuse(name, "Can't read local variable in its own initializer.");
            }
            _ => {}
        }
        variable
    }

    pub(crate) fn check_return(&mut self, keyword: Token, has_value: bool) {
        match self.context.code {
            Code::TopLevel => self.refuse(keyword, "Can't return from top-level code."),
            Code::Initializer if has_value => {
                self.refuse(keyword, "Can't return a value from an initializer.");
            }
            _ => {}
        }
    }

    pub(crate) fn refuse(&mut self, token: Token, message: &str) {
        self.errors.push(token.error(message));
    }
}
