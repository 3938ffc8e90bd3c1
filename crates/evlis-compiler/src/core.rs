//! The core language: the small tree that every front end produces.

use evlis_runtime::heap::Tracer;
use evlis_runtime::{ConstantRef, Global, Heap, Primitive, Value};
use evlis_syntax::{Span, Symbol, recurse};

/// One top-level form.
#[derive(Clone)]
pub struct Form {
    pub body: Expr,
    pub variables: Variables,
}

/// A local variable. Each is bound in exactly one place, so code can move without renaming.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable(pub u32);

/// The names of a form's variables, for messages and listings.
#[derive(Clone, Default)]
pub struct Variables {
    all: Vec<(Symbol, Option<Span>)>,
    /// The other names by which a trace shows the variables of macros, in the variables' order.
    aliases: Vec<(Variable, Symbol)>,
}

impl Variables {
    pub fn fresh(&mut self, name: Symbol) -> Variable {
        self.all.push((name, None));
        Variable(self.all.len() as u32 - 1)
    }

    pub fn name(&self, variable: Variable) -> Symbol {
        self.all[variable.0 as usize].0
    }

    /// Notes that the program's own text binds the variable, in the form at `origin`.
    pub fn reveal(&mut self, variable: Variable, origin: Span) {
        self.all[variable.0 as usize].1 = Some(origin);
    }

    /// `None` for a variable that a macro or a front end has made up.
    pub fn origin(&self, variable: Variable) -> Option<Span> {
        self.all[variable.0 as usize].1
    }

    /// Gives the newest variable another name for a trace to show.
    pub fn set_alias(&mut self, variable: Variable, alias: Symbol) {
        self.aliases.push((variable, alias));
    }

    pub fn alias(&self, variable: Variable) -> Option<Symbol> {
        let found = self.aliases.binary_search_by_key(&variable.0, |alias| alias.0.0);
        found.ok().map(|index| self.aliases[index].1)
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }
}

/// A constant in code. A heap object is held through a cell, because the collector may move it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constant {
    Immediate(Value),
    Object(ConstantRef),
}

impl Constant {
    pub fn new(value: Value, heap: &mut Heap) -> Self {
        if value.is_pointer() { Self::Object(heap.constant(value)) } else { Self::Immediate(value) }
    }

    #[inline]
    pub fn value(self) -> Value {
        match self {
            Self::Immediate(value) => value,
            Self::Object(cell) => cell.value.get(),
        }
    }

    pub fn trace(self, tracer: &mut Tracer) {
        match self {
            Self::Immediate(mut value) => tracer.trace(&mut value),
            Self::Object(cell) => tracer.constant(cell),
        }
    }
}

pub struct Expr {
    pub kind: Kind,
    pub span: Span,
    pub role: Role,
}

/// What an expression means in the source program, where its kind and span do not show that. Only
/// the tracing pass and `evlis check` read this.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// Code that the front end generated. Its span may be a clause's rather than an expression's.
    Scaffold,
    /// A call in the source program. The front end added its first `implicit` operands.
    Application {
        implicit: u8,
    },
    /// A `Let` or `Letrec` of a body's definitions, which join the frame that the body runs in.
    Definitions,
    /// Makes a promise, whose thunk is the outermost lambda inside.
    Promise,
    /// A `Let` whose one variable is a new frame object.
    NewFrame,
    /// A lambda whose one parameter is the frame object that its body runs in.
    InFrame,
    /// A `Let` whose one variable is the association list that its body runs in.
    AssociationList,
    /// Reads this name from the frame objects, or else from its global. Only a check is told this.
    Reads(Symbol),
    /// Defines this name in the current frame object.
    Defines(Symbol),
    /// Assigns this name, if a frame object has it.
    Assigns(Symbol),
}

pub type Bindings = Vec<(Variable, Expr)>;

/// Subexpressions are evaluated from left to right.
#[derive(Clone)]
pub enum Kind {
    Constant(Constant),
    Local(Variable),
    Global(Global),
    SetLocal(Variable, Box<Expr>),
    SetGlobal(Global, Box<Expr>),
    Define(Global, Box<Expr>),
    /// Test, consequent, alternative.
    If(Box<[Expr; 3]>),
    Lambda(Box<Lambda>),

    Let(Bindings, Box<Expr>),
    /// Scheme's `letrec*`. The passes replace it.
    Letrec(Bindings, Box<Expr>),
    /// Never empty.
    Sequence(Vec<Expr>),
    /// The operator, then the operands.
    Call(Vec<Expr>),
    /// An operator whose value is expected to be the global's. Like the global itself, it lets a
    /// call to a library procedure keep its caller's frame.
    Likely(Global, Box<Expr>),
    /// A call to a primitive, with a number of operands that it accepts.
    Primitive(PrimitiveUse, Vec<Expr>),
    /// Made by the passes: recursive bindings of unassigned variables to lambdas.
    Fix(Bindings, Box<Expr>),
    /// Made by the passes: a label, the loop variables with their first values, and the body.
    Loop(Variable, Bindings, Box<Expr>),
    /// Made by the passes: starts the loop's next iteration, from a tail position of its body.
    Continue(Variable, Vec<Expr>),
}

#[derive(Clone, Copy)]
pub struct PrimitiveUse {
    pub primitive: &'static Primitive,
    /// The global that the primitive was found in. If that changes, this becomes a call again.
    pub found_in: Option<Global>,
}

/// A procedure. A call runs the first clause that accepts its arguments.
#[derive(Clone)]
pub struct Lambda {
    pub name: Option<Symbol>,
    /// Something that the front end wants to know about the closures, such as their source.
    pub note: Option<Constant>,
    /// Never empty.
    pub clauses: Vec<Clause>,
    /// The free variables, which the last pass fills in.
    pub free: Vec<Variable>,
}

#[derive(Clone)]
pub struct Clause {
    pub parameters: Vec<Variable>,
    /// Whether the last parameter takes a list of the remaining arguments.
    pub has_rest: bool,
    pub body: Expr,
}

impl Kind {
    pub const UNSPECIFIED: Self = Self::immediate(Value::UNSPECIFIED);

    pub const fn immediate(value: Value) -> Self {
        Self::Constant(Constant::Immediate(value))
    }

    pub fn primitive(primitive: &'static Primitive, operands: Vec<Expr>) -> Self {
        Self::Primitive(PrimitiveUse { primitive, found_in: None }, operands)
    }

    pub fn conditional(test: Expr, consequent: Expr, alternative: Expr) -> Self {
        Self::If(Box::new([test, consequent, alternative]))
    }

    pub fn lambda(name: Option<Symbol>, clauses: Vec<Clause>) -> Self {
        Self::Lambda(Box::new(Lambda { name, note: None, clauses, free: Vec::new() }))
    }

    /// A lambda with one clause and no rest parameter.
    pub fn procedure(name: Option<Symbol>, parameters: Vec<Variable>, body: Expr) -> Self {
        Self::lambda(name, vec![Clause { parameters, has_rest: false, body }])
    }

    pub fn at(self, span: Span) -> Expr {
        Expr { kind: self, span, role: Role::Plain }
    }
}

macro_rules! child_visitor {
    ($name:ident, $iter:ident $(, $mutable:tt)?) => {
        /// Visits the direct subexpressions in order. A visitor may recurse to any depth.
        pub fn $name(& $($mutable)? self, mut visitor: impl FnMut(& $($mutable)? Self)) {
            let mut visit = |child: & $($mutable)? Self| recurse(|| visitor(child));
            match & $($mutable)? self.kind {
                Kind::Constant(_) | Kind::Local(_) | Kind::Global(_) => {}
                Kind::SetLocal(_, value) | Kind::SetGlobal(_, value) | Kind::Define(_, value) | Kind::Likely(_, value) => {
                    visit(value)
                }
                Kind::If(parts) => parts.$iter().for_each(visit),
                Kind::Lambda(lambda) => {
                    lambda.clauses.$iter().for_each(|Clause { body, .. }| visit(body))
                }
                Kind::Let(bindings, body)
                | Kind::Letrec(bindings, body)
                | Kind::Fix(bindings, body)
                | Kind::Loop(_, bindings, body) => {
                    bindings.$iter().for_each(|(_, value)| visit(value));
                    visit(body);
                }
                Kind::Sequence(items)
                | Kind::Call(items)
                | Kind::Primitive(_, items)
                | Kind::Continue(_, items) => items.$iter().for_each(visit),
            }
        }
    };
}

impl Expr {
    child_visitor!(for_children, iter);
    child_visitor!(for_children_mut, iter_mut, mut);

    /// The expressions in order, or an unspecified value if there are none.
    pub fn sequence(mut items: Vec<Self>, span: Span) -> Self {
        match items.len() {
            0 | 1 => items.pop().unwrap_or(Kind::UNSPECIFIED.at(span)),
            _ => Kind::Sequence(items).at(span),
        }
    }

    pub fn in_role(mut self, role: Role) -> Self {
        self.role = role;
        self
    }

    /// Moves the expression out, leaving an unspecified value.
    pub fn take(&mut self) -> Self {
        self.take_kind().at(self.span).in_role(self.role)
    }

    pub fn take_kind(&mut self) -> Kind {
        std::mem::replace(&mut self.kind, Kind::UNSPECIFIED)
    }

    /// Whether `wanted` holds of the expression or of any part of it.
    pub fn contains(&self, wanted: &impl Fn(&Kind) -> bool) -> bool {
        let mut found = wanted(&self.kind);
        self.for_children(|child| found = found || child.contains(wanted));
        found
    }
}

impl Clone for Expr {
    fn clone(&self) -> Self {
        recurse(|| self.kind.clone()).at(self.span).in_role(self.role)
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        if matches!(self.kind, Kind::Constant(_) | Kind::Local(_) | Kind::Global(_)) {
            return;
        }
        if evlis_syntax::is_too_deep() {
            self.dismantle();
        } else {
            recurse(|| drop(self.take_kind()));
        }
    }
}
