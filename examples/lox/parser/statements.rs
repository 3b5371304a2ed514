//! Declarations and statements.

use super::{Parsed, Parser};
use crate::resolver::{Code, Within};
use crate::scanner::Token;
use crate::syntax::{Class, Definition, Expression, Form, Function, Statement};

impl Parser {
    pub(super) fn declarations_until(&mut self, end: &str) -> &'static [Statement] {
        let mut statements = Vec::new();
        while !self.is_at(end) && !self.is_at_end() {
            match self.declaration() {
                Some(statement) => statements.push(statement),
                None => self.recover(),
            }
        }
        statements.leak()
    }

    fn declaration(&mut self) -> Parsed<Statement> {
        self.check_stack()?;
        let (what, define): (_, fn(&mut Self, Token) -> _) = match self.peek().text {
            "var" => ("variable name", Self::initializer),
            "class" => ("class name", Self::class),
            "fun" => ("function name", |parser, name| {
                parser.function("function", name).map(Definition::Function)
            }),
            _ => return self.statement(),
        };
        self.advance();
        let name = self.identifier(what)?;
        Some(Statement::Declare(self.resolver.declare(name), define(self, name)?))
    }

    fn initializer(&mut self, name: Token) -> Parsed<Definition> {
        self.resolver.is_initializing = true;
        let value = match self.accept("=") {
            Some(_) => self.expression(),
            None => Some(Form::Nil.at(name.line)),
        };
        self.resolver.is_initializing = false;
        let value = value?;
        self.expect(";", "after variable declaration")?;
        Some(Definition::Value(value))
    }

    fn class(&mut self, name: Token) -> Parsed<Definition> {
        let mut superclass = None;
        if self.accept("<").is_some() {
            let parent = self.identifier("superclass name")?;
            if parent.text == name.text {
                self.resolver.refuse(parent, "A class can't inherit from itself.");
            }
            superclass = Some(Form::Read(self.resolver.read(parent)).at(parent.line));
        }
        self.expect("{", "before class body")?;
        let methods = self.scoped(|parser| {
            parser.resolver.context.within = superclass.map_or(Within::Class, |_| Within::Subclass);
            if superclass.is_some() {
                parser.resolver.declare(Token { text: "super", ..name });
            }
            parser.resolver.declare(Token { text: "this", ..name });
            let mut methods = Vec::new();
            while !parser.is_at("}") && !parser.is_at_end() {
                let name = parser.identifier("method name")?;
                methods.push(parser.function("method", name)?);
            }
            Some(methods)
        })?;
        self.expect("}", "after class body")?;
        Some(Definition::Class(Class { name: self.resolver.name(name.text), superclass, methods }))
    }

    fn function(&mut self, kind: &str, name: Token) -> Parsed<Function> {
        self.expect("(", &format!("after {kind} name"))?;
        let (parameters, _) = self.list("parameters", |it| it.identifier("parameter name"))?;
        self.expect("{", &format!("before {kind} body"))?;
        let is_initializer = kind == "method" && name.text == "init";
        let body = self.scoped(|parser| {
            parser.resolver.context.code =
                if is_initializer { Code::Initializer } else { Code::Function };
            for &parameter in &parameters {
                parser.resolver.declare(parameter);
            }
            parser.rest_of_block()
        })?;
        let (name, arity) = (self.resolver.name(name.text), parameters.len());
        Some(Function { name, arity, is_initializer, body })
    }

    fn rest_of_block(&mut self) -> Parsed<&'static [Statement]> {
        let statements = self.declarations_until("}");
        self.expect("}", "after block").map(|_| statements)
    }

    fn statement(&mut self) -> Parsed<Statement> {
        self.check_stack()?;
        Some(if let Some(Token { line, .. }) = self.accept("{") {
            Statement::Block { statements: self.scoped(Self::rest_of_block)?, line }
        } else if self.accept("print").is_some() {
            Statement::Print(self.expression_before(";", "after value")?)
        } else if let Some(keyword) = self.accept("return") {
            let value = self.optional_before(";", "after return value")?;
            self.resolver.check_return(keyword, value.is_some());
            Statement::Return(value.unwrap_or_else(|| Form::Nil.at(keyword.line)))
        } else if self.accept("if").is_some() {
            self.expect("(", "after 'if'")?;
            let (condition, then) =
                (self.expression_before(")", "after if condition")?, self.body()?);
            let otherwise = if self.accept("else").is_some() { Some(self.body()?) } else { None };
            Statement::If(condition, then, otherwise)
        } else if self.accept("while").is_some() {
            self.expect("(", "after 'while'")?;
            let condition = self.expression_before(")", "after condition")?;
            Statement::While { condition, body: self.body()?, increment: None }
        } else if let Some(keyword) = self.accept("for") {
            self.scoped(|parser| parser.rest_of_for(keyword.line))?
        } else {
            Statement::Expression(self.expression_before(";", "after expression")?)
        })
    }

    fn rest_of_for(&mut self, line: u32) -> Parsed<Statement> {
        self.expect("(", "after 'for'")?;
        let mut statements = Vec::new();
        if self.is_at("var") {
            statements.push(self.declaration()?);
        } else {
            statements
                .extend(self.optional_before(";", "after expression")?.map(Statement::Expression));
        }
        let condition = self.optional_before(";", "after loop condition")?;
        let condition = condition.unwrap_or_else(|| Form::Bool(true).at(line));
        let increment = self.optional_before(")", "after for clauses")?;
        statements.push(Statement::While { condition, body: self.body()?, increment });
        Some(Statement::Block { statements: statements.leak(), line })
    }

    fn body(&mut self) -> Parsed<&'static Statement> {
        Some(Box::leak(Box::new(self.statement()?)))
    }

    fn optional_before(&mut self, end: &str, place: &str) -> Parsed<Option<Expression>> {
        match self.accept(end) {
            Some(_) => Some(None),
            None => self.expression_before(end, place).map(Some),
        }
    }
}
