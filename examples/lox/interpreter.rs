//! Walks the tree, with bare `Gc`s on Rust's stack and no roots.
//!
//! A whole script runs in one `Heap::enter`, which alone would free nothing until its end. So each
//! block, loop and call is an *inner scope*: `cx.inner(state, host)`. It frees what was made within it
//! and can no longer be reached, and leaves alone all that the frames around it may hold.

use crate::stack::Stack;
use crate::syntax::{Definition, Expression, Form, Name, Operator, Program, Statement, Variable};
use crate::value::{Class, Closure, Instance, Locals, Value, bind, local};
use abi_core::gc::GcCell;
use abi_core::{Gc, Heap, Scope, Trace};
use std::fmt;
use std::io::Write;
use std::ops::ControlFlow::{Break, Continue};
use std::time::UNIX_EPOCH;

/// The variables in sight. This is the *state*: the only way for a `Gc` into an inner scope.
#[derive(Clone, Copy, Trace)]
struct Frame<'gc> {
    /// By the `id` of a name.
    globals: Gc<'gc, [GcCell<Option<Value<'gc>>>]>,
    locals: Locals<'gc>,
}

/// The *host*: what inner scopes borrow besides. It can hold no `Gc`.
struct Host {
    output: Box<dyn Write>,
    stack: Stack,
}

#[derive(Trace)]
pub(crate) struct Error {
    message: String,
    line: u32,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n[line {}]", self.message, self.line)
    }
}

#[cold]
fn fail<T>(line: u32, message: impl ToString) -> Result<T, Box<Error>> {
    Err(Box::new(Error { message: message.to_string(), line }))
}

type Evaluated<'gc> = Result<Value<'gc>, Box<Error>>;

/// `Some` after a `return`.
type Executed<'gc> = Result<Option<Value<'gc>>, Box<Error>>;

pub(crate) fn run(
    program: Program,
    output: Box<dyn Write>,
    stack: Stack,
) -> Result<(), Box<Error>> {
    let mut host = Host { output, stack };
    Heap::new().enter(|cx| {
        let initial = |id| GcCell::new((id == program.clock.id).then_some(Value::Clock));
        let frame = Frame { globals: cx.alloc_slice_with(program.names, initial), locals: None };
        block(cx, frame, &mut host, program.statements).map(drop)
    })?;
    host.output.flush().or_else(|error| fail(program.last_line, format!("Cannot print: {error}.")))
}

/// Each statement is a step. After each, the frame that it hands on is all that the block holds.
fn block<'gc>(
    cx: Scope<'gc>,
    frame: Frame<'gc>,
    host: &mut Host,
    statements: &'static [Statement],
) -> Executed<'gc> {
    let mut rest = statements.iter();
    cx.inner(frame, host).repeat::<Executed>(move |cx, mut frame, host| {
        match rest.next().map_or(Ok(None), |statement| execute(cx, &mut frame, host, statement)) {
            Ok(None) if rest.len() > 0 => Continue(frame),
            outcome => Break(outcome),
        }
    })
}

fn execute<'gc>(
    cx: Scope<'gc>,
    frame: &mut Frame<'gc>,
    host: &mut Host,
    statement: &'static Statement,
) -> Executed<'gc> {
    match *statement {
        Statement::Expression(expression) => _ = evaluate(cx, *frame, host, expression)?,
        Statement::Print(expression) => {
            let value = evaluate(cx, *frame, host, expression)?;
            writeln!(host.output, "{value}")
                .or_else(|error| fail(expression.line, format!("Cannot print: {error}.")))?;
        }
        Statement::Return(value) => return evaluate(cx, *frame, host, value).map(Some),
        Statement::Declare(variable, ref definition) => {
            if let Variable::Local(_) = variable {
                frame.locals = bind(cx, frame.locals, Value::Nil);
            }
            frame.write(cx, variable, define(cx, *frame, host, definition)?);
        }
        Statement::If(condition, then, otherwise) => {
            let is_true = evaluate(cx, *frame, host, condition)?.is_true();
            if let Some(branch) = if is_true { Some(then) } else { otherwise } {
                return execute(cx, frame, host, branch);
            }
        }
        Statement::While { condition, body, increment } => {
            // Each turn is a step.
            return cx.inner(*frame, host).repeat::<Executed>(move |cx, mut frame, host| {
                match evaluate(cx, frame, host, condition) {
                    Ok(value) if value.is_true() => {}
                    outcome => return Break(outcome.map(|_| None)),
                }
                match execute(cx, &mut frame, host, body) {
                    Ok(None) => {}
                    outcome => return Break(outcome),
                }
                match increment.map(|increment| evaluate(cx, frame, host, increment)) {
                    Some(Err(error)) => Break(Err(error)),
                    _ => Continue(frame),
                }
            });
        }
        Statement::Block { line, .. } if host.stack.is_full() => fail(line, "Stack overflow.")?,
        Statement::Block { statements, .. } => return block(cx, *frame, host, statements),
    }
    Ok(None)
}

fn define<'gc>(
    cx: Scope<'gc>,
    frame: Frame<'gc>,
    host: &mut Host,
    definition: &'static Definition,
) -> Evaluated<'gc> {
    let mut locals = frame.locals;
    match definition {
        Definition::Value(value) => evaluate(cx, frame, host, *value),
        Definition::Function(code) => Ok(Value::Closure(cx.alloc(Closure { code, locals }))),
        Definition::Class(code) => {
            let mut superclass = None;
            if let Some(name) = code.superclass {
                let value @ Value::Class(class) = evaluate(cx, frame, host, name)? else {
                    return fail(name.line, "Superclass must be a class.");
                };
                (superclass, locals) = (Some(class), bind(cx, locals, value));
            }
            Ok(Value::Class(cx.alloc(Class { code, superclass, locals })))
        }
    }
}

fn evaluate<'gc>(
    cx: Scope<'gc>,
    frame: Frame<'gc>,
    host: &mut Host,
    Expression { form, line }: Expression,
) -> Evaluated<'gc> {
    if host.stack.is_full() {
        return fail(line, "Stack overflow.");
    }
    let mut operand = |expression| evaluate(cx, frame, host, expression);
    Ok(match *form {
        Form::Nil => Value::Nil,
        Form::Bool(value) => Value::Bool(value),
        Form::Number(number) => Value::Number(number),
        Form::String(text) => Value::String(cx.alloc_str(text)),
        Form::Group(inner) => operand(inner)?,
        Form::Read(variable) => frame.read(variable, line)?,
        Form::Assign(variable, value) => {
            let value = operand(value)?;
            frame.read(variable, line)?;
            frame.write(cx, variable, value);
            value
        }
        Form::Not(value) => Value::Bool(!operand(value)?.is_true()),
        Form::Negate(value) => match operand(value)? {
            Value::Number(number) => Value::Number(-number),
            _ => fail(line, "Operand must be a number.")?,
        },
        Form::And(left, right) | Form::Or(left, right) => match operand(left)? {
            left if left.is_true() == matches!(form, Form::Or(..)) => left,
            _ => operand(right)?,
        },
        // The left value needs no root, however much the right side collects.
        Form::Binary(left, op, right) => apply(cx, operand(left)?, op, operand(right)?, line)?,
        Form::Call(callee, ref arguments) => {
            // One step, of which only the result and what it stored in older objects survive.
            cx.inner(frame, host).run::<Evaluated>(move |cx, frame, host| {
                call(cx, frame, host, callee, arguments, line)
            })?
        }
        Form::Get(object, name) => match operand(object)? {
            this @ Value::Instance(instance) => match instance.get(name) {
                Some(value) => value,
                None => method(cx, &instance.class, this, name, line)?,
            },
            _ => fail(line, "Only instances have properties.")?,
        },
        Form::Set(object, name, value) => {
            let Value::Instance(instance) = operand(object)? else {
                return fail(line, "Only instances have fields.");
            };
            let value = operand(value)?;
            Instance::set(cx, instance, name, value);
            value
        }
        Form::Super { class, this, method: name } => match frame.read(class, line)? {
            Value::Class(class) => method(cx, &class, frame.read(this, line)?, name, line)?,
            _ => unreachable!("`super` is bound to a class"),
        },
    })
}

fn call<'gc>(
    cx: Scope<'gc>,
    frame: Frame<'gc>,
    host: &mut Host,
    callee: Expression,
    arguments: &[Expression],
    line: u32,
) -> Evaluated<'gc> {
    if host.stack.is_too_full_to_call() {
        return fail(line, "Stack overflow.");
    }
    // What runs, and the result unless that gives its own. A wrong callee fails after the arguments.
    let (closure, result) = match evaluate(cx, frame, host, callee)? {
        Value::Closure(closure) => (Some(*closure), None),
        Value::Class(class) => {
            let this = Value::Instance(cx.alloc(Instance::new(class)));
            (class.method(cx, this, |method| method.is_initializer), Some(this))
        }
        Value::Clock => {
            (None, Some(Value::Number(UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64())))
        }
        _ => (None, None),
    };
    let mut locals = closure.and_then(|closure| closure.locals);
    for &argument in arguments {
        locals = bind(cx, locals, evaluate(cx, frame, host, argument)?);
    }
    let (arity, given) = (closure.map_or(0, |closure| closure.code.arity), arguments.len());
    match (closure, result) {
        (None, None) => fail(line, "Can only call functions and classes."),
        _ if arity != given => fail(line, format!("Expected {arity} arguments but got {given}.")),
        (None, Some(result)) => Ok(result),
        (Some(Closure { code, locals: captured }), _) => {
            let returned = block(cx, Frame { locals, ..frame }, host, code.body)?;
            let this = code.is_initializer.then(|| local(captured, 0).value.get());
            Ok(this.or(returned).unwrap_or(Value::Nil))
        }
    }
}

fn method<'gc>(
    cx: Scope<'gc>,
    class: &Class<'gc>,
    this: Value<'gc>,
    name: Name,
    line: u32,
) -> Evaluated<'gc> {
    match class.method(cx, this, |method| method.name.id == name.id) {
        Some(closure) => Ok(Value::Closure(cx.alloc(closure))),
        None => fail(line, format!("Undefined property '{}'.", name.text)),
    }
}

fn apply<'gc>(
    cx: Scope<'gc>,
    left: Value<'gc>,
    operator: Operator,
    right: Value<'gc>,
    line: u32,
) -> Evaluated<'gc> {
    use Value::{Bool, Number, String};
    Ok(match (left, operator, right) {
        (_, Operator::Equal, _) => Bool(left == right),
        (_, Operator::NotEqual, _) => Bool(left != right),
        (Number(a), Operator::Less, Number(b)) => Bool(a < b),
        (Number(a), Operator::LessOrEqual, Number(b)) => Bool(a <= b),
        (Number(a), Operator::Greater, Number(b)) => Bool(a > b),
        (Number(a), Operator::GreaterOrEqual, Number(b)) => Bool(a >= b),
        (Number(a), Operator::Subtract, Number(b)) => Number(a - b),
        (Number(a), Operator::Multiply, Number(b)) => Number(a * b),
        (Number(a), Operator::Divide, Number(b)) => Number(a / b),
        (Number(a), Operator::Add, Number(b)) => Number(a + b),
        (String(a), Operator::Add, String(b)) => String(cx.alloc_str(&[&*a, &*b].concat())),
        (_, Operator::Add, _) => fail(line, "Operands must be two numbers or two strings.")?,
        _ => fail(line, "Operands must be numbers.")?,
    })
}

impl<'gc> Frame<'gc> {
    fn read(self, variable: Variable, line: u32) -> Evaluated<'gc> {
        match variable {
            Variable::Local(distance) => Ok(local(self.locals, distance).value.get()),
            Variable::Global(name) => match self.globals[name.id].get() {
                Some(value) => Ok(value),
                None => fail(line, format!("Undefined variable '{}'.", name.text)),
            },
        }
    }

    fn write(self, cx: Scope<'gc>, variable: Variable, value: Value<'gc>) {
        match variable {
            Variable::Local(distance) => {
                let local = local(self.locals, distance);
                local.value.set(cx, local, value);
            }
            Variable::Global(name) => self.globals[name.id].set(cx, self.globals, Some(value)),
        }
    }
}
