//! Expressions.

use super::{Parsed, Parser};
use crate::scanner::Kind;
use crate::syntax::{Expression, Form, Operator};

impl Parser {
    pub(super) fn expression_before(&mut self, end: &str, place: &str) -> Parsed<Expression> {
        let expression = self.expression()?;
        self.expect(end, place).map(|_| expression)
    }

    pub(super) fn expression(&mut self) -> Parsed<Expression> {
        let target = self.binary(0)?;
        let Some(equals) = self.accept("=") else { return Some(target) };
        let value = self.expression()?;
        Some(match *target.form {
            Form::Read(variable) => Form::Assign(variable, value).at(target.line),
            Form::Get(object, name) => Form::Set(object, name, value).at(target.line),
            _ => {
                self.report(equals, "Invalid assignment target.");
                target
            }
        })
    }

    /// Takes the operators whose precedence is at least `least`.
    fn binary(&mut self, least: u8) -> Parsed<Expression> {
        let mut left = self.unary()?;
        loop {
            let (precedence, operator) = match self.peek().text {
                "or" => (0, None),
                "and" => (1, None),
                "==" => (2, Some(Operator::Equal)),
                "!=" => (2, Some(Operator::NotEqual)),
                "<" => (3, Some(Operator::Less)),
                "<=" => (3, Some(Operator::LessOrEqual)),
                ">" => (3, Some(Operator::Greater)),
                ">=" => (3, Some(Operator::GreaterOrEqual)),
                "+" => (4, Some(Operator::Add)),
                "-" => (4, Some(Operator::Subtract)),
                "*" => (5, Some(Operator::Multiply)),
                "/" => (5, Some(Operator::Divide)),
                _ => return Some(left),
            };
            if precedence < least {
                return Some(left);
            }
            let (token, right) = (self.advance(), self.binary(precedence + 1)?);
            let form = match operator {
                Some(operator) => Form::Binary(left, operator, right),
                None if token.text == "or" => Form::Or(left, right),
                None => Form::And(left, right),
            };
            left = form.at(token.line);
        }
    }

    fn unary(&mut self) -> Parsed<Expression> {
        self.check_stack()?;
        if let Some(token) = self.accept("!") {
            return Some(Form::Not(self.unary()?).at(token.line));
        }
        if let Some(token) = self.accept("-") {
            return Some(Form::Negate(self.unary()?).at(token.line));
        }
        let mut expression = self.primary()?;
        loop {
            expression = if self.accept("(").is_some() {
                let (arguments, end) = self.list("arguments", Self::expression)?;
                Form::Call(expression, arguments).at(end.line)
            } else if self.accept(".").is_some() {
                let name = self.identifier("property name after '.'")?;
                Form::Get(expression, self.resolver.name(name.text)).at(name.line)
            } else {
                return Some(expression);
            };
        }
    }

    fn primary(&mut self) -> Parsed<Expression> {
        let token = self.advance();
        let form = match (token.kind, token.text) {
            (Kind::Number, text) => Form::Number(text.parse().expect("the scanner took digits")),
            (Kind::String, text) => Form::String(&text[1..text.len() - 1]),
            // This becomes an assignment, which may be in the variable's own initializer.
            (Kind::Identifier, text) if self.is_at("=") => Form::Read(self.resolver.find(text)),
            (Kind::Identifier, _) => Form::Read(self.resolver.read(token)),
            (_, "nil") => Form::Nil,
            (_, "true") => Form::Bool(true),
            (_, "false") => Form::Bool(false),
            (_, "this") => Form::Group(Form::Read(self.resolver.read(token)).at(token.line)),
            (_, "(") => Form::Group(self.expression_before(")", "after expression")?),
            (_, "super") => {
                self.expect(".", "after 'super'")?;
                let name = self.identifier("superclass method name")?;
                let (class, this) = (self.resolver.read(token), self.resolver.find("this"));
                let method = self.resolver.name(name.text);
                return Some(Form::Super { class, this, method }.at(name.line));
            }
            (kind, _) => {
                self.next -= usize::from(kind != Kind::End);
                return self.fail("Expect expression.");
            }
        };
        Some(form.at(token.line))
    }
}
