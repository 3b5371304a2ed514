//! The tree of a program. It lasts as long as the process, so objects and inner scopes may borrow it.

pub(crate) struct Program {
    pub(crate) statements: &'static [Statement],
    /// Every name's `id` is below this.
    pub(crate) names: usize,
    pub(crate) clock: Name,
    pub(crate) last_line: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Name {
    /// The same for all names with this text.
    pub(crate) id: usize,
    pub(crate) text: &'static str,
}

#[derive(Clone, Copy)]
pub(crate) enum Variable {
    Global(Name),
    /// How many of the locals in sight were declared after it.
    Local(usize),
}

pub(crate) enum Statement {
    Expression(Expression),
    Print(Expression),
    Return(Expression),
    Declare(Variable, Definition),
    If(Expression, &'static Statement, Option<&'static Statement>),
    While { condition: Expression, body: &'static Statement, increment: Option<Expression> },
    Block { statements: &'static [Statement], line: u32 },
}

pub(crate) enum Definition {
    Value(Expression),
    Function(Function),
    Class(Class),
}

pub(crate) struct Function {
    pub(crate) name: Name,
    pub(crate) arity: usize,
    pub(crate) is_initializer: bool,
    pub(crate) body: &'static [Statement],
}

pub(crate) struct Class {
    pub(crate) name: Name,
    pub(crate) superclass: Option<Expression>,
    pub(crate) methods: Vec<Function>,
}

#[derive(Clone, Copy)]
pub(crate) struct Expression {
    pub(crate) form: &'static Form,
    pub(crate) line: u32,
}

pub(crate) enum Form {
    Nil,
    Bool(bool),
    Number(f64),
    String(&'static str),
    /// `this`, or an expression in parentheses: it cannot be assigned to.
    Group(Expression),
    Read(Variable),
    Assign(Variable, Expression),
    Not(Expression),
    Negate(Expression),
    And(Expression, Expression),
    Or(Expression, Expression),
    Binary(Expression, Operator, Expression),
    Call(Expression, Vec<Expression>),
    Get(Expression, Name),
    Set(Expression, Name, Expression),
    Super {
        class: Variable,
        this: Variable,
        method: Name,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum Operator {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
}

impl Form {
    pub(crate) fn at(self, line: u32) -> Expression {
        Expression { form: Box::leak(Box::new(self)), line }
    }
}
