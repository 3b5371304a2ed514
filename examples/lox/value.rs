//! The objects. Deriving `Trace` is all that the collector asks of them.
//!
//! What changes is in a `GcCell`. A plain `Cell` would be as safe, but each inner collection would
//! then read every older object that has one.

use crate::syntax::{self, Function, Name};
use abi_core::gc::GcCell;
use abi_core::{Gc, Scope, Trace};
use std::{fmt, iter};

#[derive(Clone, Copy, Trace)]
pub(crate) enum Value<'gc> {
    Nil,
    Bool(bool),
    Number(f64),
    String(Gc<'gc, str>),
    Clock,
    Closure(Gc<'gc, Closure<'gc>>),
    Class(Gc<'gc, Class<'gc>>),
    Instance(Gc<'gc, Instance<'gc>>),
}

/// The local variables in sight, latest first. Closures share its tail.
pub(crate) type Locals<'gc> = Option<Gc<'gc, Local<'gc>>>;

#[derive(Trace)]
pub(crate) struct Local<'gc> {
    pub(crate) value: GcCell<Value<'gc>>,
    pub(crate) earlier: Locals<'gc>,
}

pub(crate) fn bind<'gc>(cx: Scope<'gc>, earlier: Locals<'gc>, value: Value<'gc>) -> Locals<'gc> {
    Some(cx.alloc(Local { value: GcCell::new(value), earlier }))
}

pub(crate) fn local(locals: Locals<'_>, distance: usize) -> Gc<'_, Local<'_>> {
    let found = (0..distance).fold(locals, |locals, _| locals?.earlier);
    found.expect("the resolver counted the locals")
}

#[derive(Clone, Copy, Trace)]
pub(crate) struct Closure<'gc> {
    pub(crate) code: &'static Function,
    pub(crate) locals: Locals<'gc>,
}

#[derive(Trace)]
pub(crate) struct Class<'gc> {
    pub(crate) code: &'static syntax::Class,
    pub(crate) superclass: Option<Gc<'gc, Class<'gc>>>,
    pub(crate) locals: Locals<'gc>,
}

impl<'gc> Class<'gc> {
    /// The method that is `wanted`, of this class or an ancestor, bound to `this`.
    pub(crate) fn method(
        &self,
        cx: Scope<'gc>,
        this: Value<'gc>,
        wanted: impl Fn(&Function) -> bool,
    ) -> Option<Closure<'gc>> {
        iter::successors(Some(self), |class| class.superclass.as_deref()).find_map(|class| {
            let code = class.code.methods.iter().rfind(|method| wanted(method))?;
            Some(Closure { code, locals: bind(cx, class.locals, this) })
        })
    }
}

#[derive(Trace)]
pub(crate) struct Instance<'gc> {
    pub(crate) class: Gc<'gc, Class<'gc>>,
    fields: GcCell<Option<Gc<'gc, Field<'gc>>>>,
}

#[derive(Trace)]
struct Field<'gc> {
    id: usize,
    value: GcCell<Value<'gc>>,
    next: Option<Gc<'gc, Field<'gc>>>,
}

impl<'gc> Instance<'gc> {
    pub(crate) fn new(class: Gc<'gc, Class<'gc>>) -> Self {
        Self { class, fields: GcCell::new(None) }
    }

    fn field(&self, name: Name) -> Option<Gc<'gc, Field<'gc>>> {
        iter::successors(self.fields.get(), |field| field.next).find(|field| field.id == name.id)
    }

    pub(crate) fn get(&self, name: Name) -> Option<Value<'gc>> {
        self.field(name).map(|field| field.value.get())
    }

    pub(crate) fn set(cx: Scope<'gc>, this: Gc<'gc, Self>, name: Name, value: Value<'gc>) {
        if let Some(field) = this.field(name) {
            // A store names the object that the cell is part of.
            return field.value.set(cx, field, value);
        }
        let field = Field { id: name.id, value: GcCell::new(value), next: this.fields.get() };
        this.fields.set(cx, this, Some(cx.alloc(field)));
    }
}

impl Value<'_> {
    pub(crate) fn is_true(self) -> bool {
        !matches!(self, Self::Nil | Self::Bool(false))
    }
}

impl PartialEq for Value<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Self::Nil, Self::Nil) | (Self::Clock, Self::Clock) => true,
            (Self::Bool(left), Self::Bool(right)) => left == right,
            (Self::Number(left), Self::Number(right)) => left == right,
            (Self::String(left), Self::String(right)) => left == right,
            (Self::Closure(left), Self::Closure(right)) => Gc::ptr_eq(left, right),
            (Self::Class(left), Self::Class(right)) => Gc::ptr_eq(left, right),
            (Self::Instance(left), Self::Instance(right)) => Gc::ptr_eq(left, right),
            _ => false,
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Nil => f.write_str("nil"),
            Self::Bool(value) => value.fmt(f),
            Self::Number(number) => write_number(f, number),
            Self::String(text) => text.fmt(f),
            Self::Clock => f.write_str("<native fn>"),
            Self::Closure(closure) => write!(f, "<fn {}>", closure.code.name.text),
            Self::Class(class) => f.write_str(class.code.name.text),
            Self::Instance(instance) => write!(f, "{} instance", instance.class.code.name.text),
        }
    }
}

fn write_number(f: &mut fmt::Formatter<'_>, number: f64) -> fmt::Result {
    match number {
        f64::INFINITY => f.write_str("Infinity"),
        f64::NEG_INFINITY => f.write_str("-Infinity"),
        _ => write!(f, "{number}"),
    }
}
