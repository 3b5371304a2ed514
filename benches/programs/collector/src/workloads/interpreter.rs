//! A tree-walking interpreter whose syntax tree, environments, closures and lists are all
//! collected. It shows how a language runtime uses the safe API:
//!
//! - Each type derives `Trace`, and carries the heap's lifetime `'gc`.
//! - The evaluator passes a `Scope` along, and needs no roots: nothing is collected inside a scope.
//! - The driver keeps one `Root` between scopes, and leaves a scope when a collection is due.
//!
//! The language has integers, of which 0 is also false and the empty list, and these forms:
//! `(+ a b)`, `(- a b)`, `(< a b)`, `(cons a b)`, `(head a)`, `(tail a)`, `(if a b c)`,
//! `(let name value body)`, `(fn own-name parameter body)` and `(call function argument)`.

use abi_core::{Gc, Heap, Root, Scope, Trace};

const CALLS: i64 = 8000;

type Code<'gc> = Gc<'gc, Expr<'gc>>;

#[derive(Trace)]
enum Expr<'gc> {
    Number(i64),
    /// Counts bindings from the innermost.
    Variable(usize),
    Binary(Operator, Code<'gc>, Code<'gc>),
    Head(Code<'gc>),
    Tail(Code<'gc>),
    If(Code<'gc>, Code<'gc>, Code<'gc>),
    Let(Code<'gc>, Code<'gc>),
    Function(Code<'gc>),
}

#[derive(Clone, Copy, Trace)]
enum Operator {
    Add,
    Subtract,
    Less,
    Cons,
    Call,
}

#[derive(Clone, Trace)]
enum Value<'gc> {
    Number(i64),
    Pair(Gc<'gc, Pair<'gc>>),
    Closure(Gc<'gc, Closure<'gc>>),
}

#[derive(Trace)]
struct Pair<'gc> {
    head: Value<'gc>,
    tail: Value<'gc>,
}

#[derive(Trace)]
struct Closure<'gc> {
    body: Code<'gc>,
    env: Env<'gc>,
}

type Env<'gc> = Option<Gc<'gc, Binding<'gc>>>;

#[derive(Trace)]
struct Binding<'gc> {
    value: Value<'gc>,
    outer: Env<'gc>,
}

/// Each form has a fixed number of parts, so parentheses are only for the reader.
struct Parser<'a> {
    words: std::vec::IntoIter<&'a str>,
    names: Vec<&'a str>,
}

impl<'a> Parser<'a> {
    fn new(source: &'a str) -> Self {
        let words = source.split(['(', ')', ' ', '\n']).filter(|word| !word.is_empty());
        Self { words: words.collect::<Vec<_>>().into_iter(), names: Vec::new() }
    }

    fn word(&mut self) -> &'a str {
        self.words.next().expect("the script ends too soon")
    }

    fn expr<'gc>(&mut self, cx: Scope<'gc>) -> Code<'gc> {
        let expr = match self.word() {
            "+" => Expr::Binary(Operator::Add, self.expr(cx), self.expr(cx)),
            "-" => Expr::Binary(Operator::Subtract, self.expr(cx), self.expr(cx)),
            "<" => Expr::Binary(Operator::Less, self.expr(cx), self.expr(cx)),
            "cons" => Expr::Binary(Operator::Cons, self.expr(cx), self.expr(cx)),
            "call" => Expr::Binary(Operator::Call, self.expr(cx), self.expr(cx)),
            "head" => Expr::Head(self.expr(cx)),
            "tail" => Expr::Tail(self.expr(cx)),
            "if" => Expr::If(self.expr(cx), self.expr(cx), self.expr(cx)),
            "let" => {
                let name = self.word();
                Expr::Let(self.expr(cx), self.body(cx, &[name]))
            }
            "fn" => {
                let names = [self.word(), self.word()];
                Expr::Function(self.body(cx, &names))
            }
            word => match self.names.iter().rev().position(|name| *name == word) {
                Some(depth) => Expr::Variable(depth),
                None => Expr::Number(word.parse().expect("neither a name nor a number")),
            },
        };
        cx.alloc(expr)
    }

    fn body<'gc>(&mut self, cx: Scope<'gc>, names: &[&'a str]) -> Code<'gc> {
        self.names.extend(names);
        let body = self.expr(cx);
        self.names.truncate(self.names.len() - names.len());
        body
    }
}

impl<'gc> Value<'gc> {
    fn number(&self) -> i64 {
        let Self::Number(number) = self else { panic!("not a number") };
        *number
    }

    fn pair(&self) -> &Pair<'gc> {
        let Self::Pair(pair) = self else { panic!("not a pair") };
        pair
    }
}

fn bind<'gc>(cx: Scope<'gc>, outer: Env<'gc>, value: Value<'gc>) -> Env<'gc> {
    Some(cx.alloc(Binding { value, outer }))
}

fn call<'gc>(cx: Scope<'gc>, function: &Value<'gc>, argument: Value<'gc>) -> Value<'gc> {
    let Value::Closure(closure) = function else { panic!("not a function") };
    let env = bind(cx, closure.env.clone(), function.clone());
    eval(cx, &closure.body, &bind(cx, env, argument))
}

fn eval<'gc>(cx: Scope<'gc>, expr: &Expr<'gc>, env: &Env<'gc>) -> Value<'gc> {
    match expr {
        Expr::Number(number) => Value::Number(*number),
        Expr::Variable(depth) => {
            let mut bindings = std::iter::successors(env.as_ref(), |inner| inner.outer.as_ref());
            bindings.nth(*depth).expect("the parser resolved the name").value.clone()
        }
        Expr::Binary(operator, left, right) => {
            let (left, right) = (eval(cx, left, env), eval(cx, right, env));
            match operator {
                Operator::Add => Value::Number(left.number() + right.number()),
                Operator::Subtract => Value::Number(left.number() - right.number()),
                Operator::Less => Value::Number((left.number() < right.number()).into()),
                Operator::Cons => Value::Pair(cx.alloc(Pair { head: left, tail: right })),
                Operator::Call => call(cx, &left, right),
            }
        }
        Expr::Head(list) => eval(cx, list, env).pair().head.clone(),
        Expr::Tail(list) => eval(cx, list, env).pair().tail.clone(),
        Expr::If(condition, then, otherwise) => match eval(cx, condition, env) {
            Value::Number(0) => eval(cx, otherwise, env),
            _ => eval(cx, then, env),
        },
        Expr::Let(value, body) => eval(cx, body, &bind(cx, env.clone(), eval(cx, value, env))),
        Expr::Function(body) => {
            Value::Closure(cx.alloc(Closure { body: body.clone(), env: env.clone() }))
        }
    }
}

pub fn run() {
    let mut heap = Heap::new();
    let main: Root<Value<'static>> = heap.enter(|cx| {
        let script = Parser::new(include_str!("interpreter.lisp")).expr(cx);
        cx.root(cx.alloc(eval(cx, &script, &None)))
    });

    let (mut seeds, mut total) = (0..CALLS, 0);
    while !seeds.is_empty() {
        heap.enter(|cx| {
            for seed in &mut seeds {
                total += call(cx, &main.get(cx), Value::Number(seed)).number();
                if cx.collection_due() {
                    break;
                }
            }
        });
    }
    super::report(total as u64);
}
