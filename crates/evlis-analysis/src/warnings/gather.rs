//! Gathering the facts from the core language.

use evlis_compiler::core::{self, Expr, Form, Kind, Lambda, Role, Variables};
use evlis_runtime::{Global, List, Runtime, Value};
use evlis_syntax::{Span, Symbol, recurse};
use rustc_hash::FxHashMap;

use super::facts::{
    Action, Definition, Facts, LiteralCall, Place, Procedure, ProcedureId, Shape, Step, TOP_LEVEL,
    Test, Variable, VariableId,
};
use crate::survey::arities_of;

struct Gatherer<'a> {
    facts: &'a mut Facts,
    runtime: &'a Runtime,
    names: &'a Variables,
    /// A variable that a macro made up stands for its value, so `(or f g)` is seen to test `f`.
    locals: FxHashMap<core::Variable, Local>,
    /// The frame objects in scope, innermost last. One whose names are unknown is `None`.
    frames: Vec<Option<FxHashMap<Symbol, VariableId>>>,
}

#[derive(Clone, Copy)]
enum Local {
    Variable(VariableId),
    Alias(Shape),
}

#[derive(Clone, Copy)]
struct Context {
    procedure: ProcedureId,
    is_conditional: bool,
    may_fail: bool,
    /// Whether only the truth of the value matters.
    is_test: bool,
}

impl Facts {
    pub fn gather(&mut self, form: &Form, runtime: &Runtime) {
        let (locals, frames) = Default::default();
        let mut gatherer =
            Gatherer { facts: self, runtime, names: &form.variables, locals, frames };
        let context = Context {
            procedure: TOP_LEVEL,
            is_conditional: false,
            may_fail: false,
            is_test: false,
        };
        gatherer.visit(&form.body, context);
    }
}

fn find_global(expr: &Expr, name: Symbol) -> Option<Global> {
    let mut found = match expr.kind {
        Kind::Global(global) | Kind::Likely(global, _) => Some(global).filter(|it| it.name == name),
        _ => None,
    };
    expr.for_children(|child| found = found.or_else(|| find_global(child, name)));
    found
}

impl Gatherer<'_> {
    fn variable(&mut self, name: Symbol, place: Place) -> VariableId {
        let (values, uses) = Default::default();
        self.facts.variables.push(Variable { name, place, values, is_assigned: false, uses });
        self.facts.variables.len() - 1
    }

    fn global(&mut self, global: Global) -> VariableId {
        let key = (global.name, (!self.facts.binds_by_name).then_some(global));
        self.facts.globals.get(&key).copied().unwrap_or_else(|| {
            let had_value = global.value.get() != Value::UNBOUND;
            let variable = self.variable(global.name, Place::Global { global, had_value });
            *self.facts.globals.entry(key).or_insert(variable)
        })
    }

    fn local(&mut self, local: core::Variable) -> VariableId {
        let variable = self.variable(self.names.name(local), Place::Local);
        self.locals.insert(local, Local::Variable(variable));
        variable
    }

    /// The variable that `name` means in the frame objects, or else `global`.
    fn in_frames(&self, name: Symbol, global: Option<VariableId>) -> Option<VariableId> {
        for frame in self.frames.iter().rev() {
            if let Some(&slot) = frame.as_ref()?.get(&name) {
                return Some(slot);
            }
        }
        global
    }

    fn step(&mut self, action: Action, span: Span, context: Context) {
        let Context { procedure, is_conditional, may_fail, .. } = context;
        self.facts.now += 1;
        let step = Step { action, span, is_conditional, may_fail };
        self.facts.procedures[procedure].steps.push(step);
    }

    fn read(&mut self, variable: VariableId, span: Span, context: Context) -> Shape {
        self.facts.variables[variable].uses.push(self.facts.now);
        self.step(Action::Use(variable), span, context);
        Shape::Variable(variable, span)
    }

    fn assign(&mut self, variable: VariableId) {
        self.facts.variables[variable].is_assigned = true;
    }

    fn define(
        &mut self,
        variable: impl FnOnce(&mut Self) -> VariableId,
        (expr, span): (&Expr, Span),
        context: Context,
    ) {
        let (start, value) = (self.facts.now, self.visit(expr, context));
        let (variable, time) = (variable(self), start..self.facts.now);
        self.facts.variables[variable].values.push(value);
        let definition = Definition { variable, value, value_span: expr.span, time };
        self.step(Action::Define(definition), span, context);
    }

    fn note_test(&mut self, shape: Shape, form: Span) {
        if let Shape::Variable(variable, span) = shape {
            self.facts.tests.push(Test { variable, span, form });
        }
    }

    fn visit(&mut self, expr: &Expr, context: Context) -> Shape {
        recurse(|| {
            let special = self.frame_operation(expr, Context { is_test: false, ..context });
            special.unwrap_or_else(|| self.plain(expr, context))
        })
    }

    /// Handles a language whose variables are in frame objects, where only roles show their names.
    fn frame_operation(&mut self, expr: &Expr, context: Context) -> Option<Shape> {
        match (expr.role, &expr.kind) {
            (Role::Reads(name), _) => {
                self.facts.knows_frames = true;
                let global = find_global(expr, name).map(|global| self.global(global));
                let variable = self.in_frames(name, global);
                return Some(
                    variable.map_or(Shape::Unknown, |it| self.read(it, expr.span, context)),
                );
            }
            (Role::Defines(name), Kind::Primitive(_, operands) | Kind::Call(operands)) => {
                let known = self.frames.last()?.as_ref()?.get(&name).copied();
                let slot = known.unwrap_or_else(|| self.variable(name, Place::Slot));
                self.frames.last_mut()?.as_mut()?.insert(name, slot);
                self.define(|_| slot, (operands.last()?, expr.span), context);
            }
            (Role::Assigns(name), _) => {
                self.in_frames(name, None).inspect(|&slot| self.assign(slot));
                return None;
            }
            (Role::NewFrame, Kind::Let(bindings, body)) => {
                let Kind::Primitive(_, fields) = &bindings.first()?.1.kind else { return None };
                let [_, Expr { kind: Kind::Constant(names), .. }, _, values @ ..] = &fields[..]
                else {
                    return None;
                };
                let names = names.value().to::<List>().ok()?.iter().filter_map(Value::as_symbol);
                let slots = names.zip(values).map(|(name, value)| {
                    let (slot, value) =
                        (self.variable(name, Place::Slot), self.visit(value, context));
                    // The end-of-file object fills the slot of a definition that has not run.
                    if !matches!(value, Shape::Constant(it) if it.value() == Value::EOF) {
                        let variable = &mut self.facts.variables[slot];
                        (variable.place, variable.values) = (Place::Local, vec![value]);
                    }
                    (name, slot)
                });
                let frame = slots.collect();
                self.frames.push(Some(frame));
                self.visit(body, context);
                self.frames.pop();
            }
            (Role::InFrame, _) => {
                self.frames.push(None);
                self.plain(expr, context);
                self.frames.pop();
            }
            _ => return None,
        }
        Some(Shape::Unknown)
    }

    fn plain(&mut self, expr: &Expr, whole: Context) -> Shape {
        let context = Context { is_test: false, ..whole };
        match &expr.kind {
            Kind::Constant(constant) => return Shape::Constant(*constant),
            Kind::Local(local) => match self.locals.get(local) {
                Some(&Local::Variable(variable)) => return self.read(variable, expr.span, context),
                Some(&Local::Alias(shape)) => return shape,
                None => {}
            },
            Kind::Global(global) | Kind::Likely(global, _) => {
                let variable = self.global(*global);
                if expr.contains(&|kind| matches!(kind, Kind::SetGlobal(..))) {
                    self.assign(variable);
                }
                return self.read(variable, expr.span, context);
            }
            Kind::SetLocal(local, value) => {
                match self.locals.get(local) {
                    Some(&Local::Variable(variable)) => self.assign(variable),
                    _ => drop(self.locals.remove(local)),
                }
                self.visit(value, context);
            }
            Kind::SetGlobal(global, value) => {
                let variable = self.global(*global);
                self.assign(variable);
                self.visit(value, context);
            }
            // This is a front end's own flag, which has the name of the program's variable.
            Kind::Define(..) if self.facts.binds_by_name && expr.role == Role::Scaffold => {}
            Kind::Define(global, value) => {
                self.define(|this| this.global(*global), (value, expr.span), context);
            }
            Kind::If(parts) => return self.conditional(parts, expr.span, whole),
            Kind::Lambda(lambda) => return self.procedure(lambda, context),
            Kind::Let(bindings, body) => {
                bindings.iter().for_each(|(local, value)| self.bind(*local, value, context));
                return self.visit(body, whole);
            }
            Kind::Letrec(bindings, body) => {
                let variables: Vec<_> = bindings.iter().map(|it| self.local(it.0)).collect();
                for (variable, (local, value)) in variables.into_iter().zip(bindings) {
                    let span = self.names.origin(*local).unwrap_or(Span::NONE);
                    self.define(|_| variable, (value, span), context);
                }
                return self.visit(body, whole);
            }
            Kind::Call(items) => self.call(items, expr.span, context),
            _ => expr.for_children(|child| _ = self.visit(child, context)),
        }
        Shape::Unknown
    }

    fn bind(&mut self, local: core::Variable, value: &Expr, context: Context) {
        if self.names.origin(local).is_some() {
            let (value, variable) = (self.visit(value, context), self.local(local));
            self.facts.variables[variable].values.push(value);
        } else {
            let may_fail = context.may_fail || matches!(value.kind, Kind::Lambda(_));
            let value = self.visit(value, Context { may_fail, ..context });
            self.locals.insert(local, Local::Alias(value));
        }
    }

    fn conditional(&mut self, parts: &[Expr; 3], span: Span, context: Context) -> Shape {
        let [test, consequent, alternative] = parts;
        // A language with run-time macros wraps each call in a test for one.
        if consequent.span == span && matches!(consequent.role, Role::Application { .. }) {
            return self.visit(consequent, context);
        }
        let test = self.visit(test, Context { is_test: true, ..context });
        self.note_test(test, span);
        for (branch, truth) in [(consequent, true), (alternative, false)] {
            let is_dead = matches!(test, Shape::Constant(it) if it.value().is_true() != truth);
            let may_fail = context.may_fail || is_dead;
            let value = self.visit(branch, Context { is_conditional: true, may_fail, ..context });
            if context.is_test {
                self.note_test(value, span);
            }
        }
        Shape::Unknown
    }

    fn procedure(&mut self, lambda: &Lambda, outer: Context) -> Shape {
        let procedure = self.facts.procedures.len();
        self.facts.procedures.push(Procedure { arities: arities_of(lambda), steps: Vec::new() });
        for clause in &lambda.clauses {
            // `guard`, `test-error`, `delay` and their kin all put their code in such a thunk.
            let may_fail =
                outer.may_fail || (lambda.name.is_none() && clause.parameters.is_empty());
            let is_conditional = lambda.clauses.len() > 1;
            self.visit(
                &clause.body,
                Context { procedure, is_conditional, may_fail, is_test: false },
            );
        }
        Shape::Procedure(procedure)
    }

    fn call(&mut self, items: &[Expr], span: Span, context: Context) {
        let operator = self.visit(&items[0], context);
        let is_test = matches!(operator, Shape::Variable(variable, _)
            if self.runtime.symbols.name(self.facts.variables[variable].name) == "not");
        let arguments = items[1..].iter().map(|item| {
            let value = self.visit(item, Context { is_test, ..context });
            if is_test {
                self.note_test(value, span);
            }
            (if let Shape::Constant(constant) = value { Some(constant) } else { None }, item.span)
        });
        let arguments: Vec<_> = arguments.collect();
        self.step(Action::Call(operator), span, context);
        if let Shape::Variable(operator, operator_span) = operator
            && !context.may_fail
            && arguments.iter().any(|argument| argument.0.is_some())
        {
            self.facts.literal_calls.push(LiteralCall { operator, operator_span, arguments, span });
        }
    }
}
