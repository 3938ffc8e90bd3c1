//! The tracing pass: puts *requests*, which are calls to the recorder, around the code that the
//! program's author wrote.
//!
//! An expression is *written* if its span lies strictly inside that of the written expression
//! around it. Code that a macro or a front end adds has the span of the macro's use or of its
//! template, so it makes no steps. The operands that the macro passes through still do.
//!
//! Every written expression reports its value, so traced code makes no tail calls. The limit on
//! steps bounds the cost. The recorder knows the tail positions, and shows the stack that the
//! untraced program would have.

mod bindings;
mod events;
mod procedures;

pub use events::*;
use evlis_compiler::core::{Expr, Form, Kind, Role, Variable, Variables};
use evlis_runtime::{Global, Value};
use evlis_session::Session;
use evlis_syntax::{Span, recurse};
use rustc_hash::FxHashMap;

/// The forms whose branches are introduced with "the test is true" or "the test is false".
const CONDITIONALS: [&str; 5] = ["if", "cond", "when", "unless", "and"];

/// A request is a call of the service `%observe`, whose first operand is an index into `events`.
pub fn instrument(session: &mut Session, form: &mut Form, events: &mut Vec<Event>) {
    let [request, make_promise] =
        ["%observe", "%promise"].map(|name| session.expand().library_variable(name));
    let (variables, frames) = (&mut form.variables, FxHashMap::default());
    let mut pass = Pass { session, variables, events, request, make_promise, frames, written: 0 };
    pass.expression(&mut form.body, Context::TOP);
}

struct Pass<'a> {
    session: &'a mut Session,
    variables: &'a mut Variables,
    events: &'a mut Vec<Event>,
    request: Global,
    make_promise: Global,
    /// For each of the program's variables, the variable that holds its environment.
    frames: FxHashMap<Variable, Variable>,
    /// How many expressions that make steps have been seen so far, not counting lambda bodies.
    written: usize,
}

#[derive(Clone, Copy)]
struct Context {
    /// The variable that holds the current environment, or `None` for the global one.
    environment: Option<Variable>,
    /// The span of the nearest enclosing written expression.
    within: Span,
    /// The span of the nearest enclosing scaffold.
    scaffold: Span,
    position: Position,
    /// This is a frame's body, so definitions here belong to that frame.
    is_body: bool,
    is_conditional: bool,
    after_test: Option<bool>,
    /// The variable that holds the number of the promise whose thunk is the next lambda.
    promise: Option<Variable>,
}

impl Context {
    const TOP: Self = Self {
        environment: None,
        within: Span::NONE,
        scaffold: Span::NONE,
        position: Position::Other,
        is_body: false,
        is_conditional: false,
        after_test: None,
        promise: None,
    };

    fn at(self, position: Position) -> Self {
        Self { position, is_body: false, after_test: None, ..self }
    }

    fn is_written(&self, expr: &Expr) -> bool {
        let (span, within) = (expr.span, self.within);
        let is_inside =
            !within.is_known() || (within.start <= span.start && span.end <= within.end);
        is_inside
            && expr.role != Role::Scaffold
            && ![Span::NONE, within, self.scaffold].contains(&span)
    }

    fn environment(&self) -> Expr {
        self.environment.map_or(constant(Value::FALSE), local)
    }
}

// Inserted code has no span, so errors are still located in the program's own.

fn constant(value: Value) -> Expr {
    Kind::immediate(value).at(Span::NONE)
}

fn local(variable: Variable) -> Expr {
    Kind::Local(variable).at(Span::NONE)
}

fn bind(variable: Variable, value: Expr, body: Expr) -> Expr {
    Kind::Let(vec![(variable, value)], body.into()).at(Span::NONE)
}

fn sequence(items: impl Into<Vec<Expr>>) -> Expr {
    Expr::sequence(items.into(), Span::NONE)
}

pub fn source_text(session: &Session, span: Span) -> &str {
    let source = session.sources.source_of(span);
    let text = source.and_then(|(_, text, base)| {
        text.get((span.start - base) as usize..span.end.checked_sub(base)? as usize)
    });
    text.unwrap_or_default()
}

fn is_delimiter(c: char) -> bool {
    c.is_whitespace() || "()[]\"';`".contains(c)
}

/// The word that a form starts with, or nothing if it starts with another form.
pub fn keyword(text: &str) -> &str {
    let inside = text.strip_prefix(['(', '[']).unwrap_or(text).trim_start();
    inside.split(is_delimiter).next().unwrap_or_default()
}

impl Pass<'_> {
    fn request(&mut self, event: Event, operands: impl IntoIterator<Item = Expr>) -> Expr {
        let number = Value::fixnum(self.events.len() as i64);
        self.events.push(event);
        let operator = Kind::Global(self.request).at(Span::NONE);
        let head = [operator, constant(number)];
        Kind::Call(head.into_iter().chain(operands).collect()).at(Span::NONE)
    }

    fn temporary(&mut self) -> Variable {
        self.variables.fresh(self.request.name)
    }

    /// Runs `body` between `opening`, which gives a token, and the request that closes it.
    fn enclosed(&mut self, opening: Expr, body: Expr) -> Expr {
        let token = self.temporary();
        bind(token, opening, self.request(Event::Close, [local(token), body]))
    }

    fn expression(&mut self, expr: &mut Expr, context: Context) {
        if !context.is_written(expr) {
            let scaffold = if expr.role == Role::Scaffold { expr.span } else { context.scaffold };
            return recurse(|| self.parts(expr, Context { scaffold, ..context }, false));
        }
        let (span, text) = (expr.span, source_text(self.session, expr.span));
        let is_conditional =
            CONDITIONALS.iter().any(|word| word.eq_ignore_ascii_case(keyword(text)));
        let kind = match expr.kind {
            Kind::Constant(_) if context.position != Position::Tail => return,
            Kind::Constant(_) => Some(ExpressionKind::Constant),
            _ => (text.starts_with('|') || !text.contains(is_delimiter))
                .then_some(ExpressionKind::Variable),
        };
        let before = self.written;
        let inside = Context { within: span, is_conditional, ..context.at(Position::Tail) };
        recurse(|| self.parts(expr, Context { is_body: context.is_body, ..inside }, true));
        let is_simple = self.written == before;
        let kind = kind.unwrap_or(if is_simple {
            ExpressionKind::Simple
        } else {
            ExpressionKind::Compound
        });
        self.written += 1;
        let Context { position, after_test, .. } = context;
        let event = Event::Open(Expression { span, kind, position, after_test });
        let opening = self.request(event, [context.environment()]);
        *expr = self.enclosed(opening, expr.take());
    }

    fn parts(&mut self, expr: &mut Expr, context: Context, is_written: bool) {
        let is_promise = expr.role == Role::Promise
            || matches!(&expr.kind, Kind::Call(items)
                if matches!(items[0].kind, Kind::Global(global) if global == self.make_promise));
        if is_promise && expr.span.is_known() {
            return self.promise(expr, context);
        }
        match &mut expr.kind {
            Kind::Lambda(_) => {
                if let Some(event) = self.lambda(expr, context, is_written, None) {
                    *expr = self.request(event, [context.environment(), expr.take()]);
                }
            }
            Kind::Call(_) => self.call(expr, context),
            Kind::Let(..) => self.parallel_bindings(expr, context),
            Kind::Letrec(..) => self.recursive_bindings(expr, context),
            Kind::SetLocal(..) | Kind::SetGlobal(..) | Kind::Define(..) => {
                self.assignment(expr, context)
            }
            Kind::If(parts) => {
                let [test, arms @ ..] = &mut **parts;
                self.expression(
                    test,
                    Context { after_test: context.after_test, ..context.at(Position::Other) },
                );
                for (arm, truth) in arms.iter_mut().zip([true, false]) {
                    let after_test = context.is_conditional.then_some(truth);
                    self.expression(arm, Context { after_test, ..context.at(context.position) });
                }
            }
            Kind::Sequence(items) => {
                let (last, mut after_test) = (items.len() - 1, context.after_test);
                for (index, item) in items.iter_mut().enumerate() {
                    let position = if index == last { context.position } else { Position::Other };
                    self.expression(
                        item,
                        Context { position, after_test: after_test.take(), ..context },
                    );
                }
            }
            _ => {
                expr.for_children_mut(|child| self.expression(child, context.at(Position::Operand)))
            }
        }
        self.frame_object_change(expr, context);
    }
}
