//! Gathering a program's uses, definitions and calls from its core language.
//!
//! Only definitions of procedures are run, since they have no effects and macros may need them.

use std::path::PathBuf;

use evlis_compiler::core::{Expr, Form, Kind, Lambda, Role, Variable};
use evlis_runtime::{Arity, Global, Runtime};
use evlis_session::{Failure, Inspector, Result};
use evlis_syntax::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::warnings::Facts;

#[derive(Default)]
pub(crate) struct Survey {
    pub uses: Vec<(Global, Span)>,
    /// Each with its number of arguments.
    pub calls: Vec<(Global, usize, Span)>,
    /// `None` for a variable that may hold more than one thing.
    pub definitions: FxHashMap<Global, Option<Span>>,
    pub loads: Loads,
    /// Wrong calls to local procedures.
    pub local_calls: Vec<LocalCall>,
    pub facts: Facts,
}

#[derive(Clone)]
pub(crate) struct LocalProcedure {
    pub name: Option<Symbol>,
    pub arities: Vec<Arity>,
    pub span: Span,
}

pub(crate) struct LocalCall {
    pub procedure: LocalProcedure,
    pub count: usize,
    pub span: Span,
}

/// What one form does with its local variables.
#[derive(Default)]
struct Locals {
    procedures: FxHashMap<Variable, LocalProcedure>,
    assigned: FxHashSet<Variable>,
    calls: Vec<(Variable, usize, Span)>,
}

pub(crate) fn arities_of(lambda: &Lambda) -> Vec<Arity> {
    let arities = lambda.clauses.iter().map(|clause| {
        let minimum = clause.parameters.len() - usize::from(clause.has_rest);
        Arity { minimum, maximum: (!clause.has_rest).then_some(minimum) }
    });
    arities.collect()
}

fn as_procedure(expr: &Expr) -> Option<LocalProcedure> {
    let Kind::Lambda(lambda) = &expr.kind else { return None };
    Some(LocalProcedure { name: lambda.name, arities: arities_of(lambda), span: expr.span })
}

/// Leaves only what can be run without anyone noticing.
fn keep_definitions(expr: &mut Expr) {
    match &expr.kind {
        Kind::Sequence(_) | Kind::Let(..) => expr.for_children_mut(keep_definitions),
        Kind::Define(_, value) if matches!(value.kind, Kind::Lambda(_) | Kind::Constant(_)) => {}
        Kind::Constant(_) => {}
        _ => expr.kind = Kind::UNSPECIFIED,
    }
}

impl Inspector for Survey {
    fn inspect(&mut self, mut form: Form, runtime: &mut Runtime) -> Result<Option<Form>> {
        let mut locals = Locals::default();
        self.visit(&form.body, &mut locals, runtime);
        for (variable, count, span) in locals.calls {
            if let Some(procedure) =
                locals.procedures.get(&variable).filter(|_| !locals.assigned.contains(&variable))
            {
                self.call_locally(procedure, count, span);
            }
        }
        self.facts.gather(&form, runtime);
        keep_definitions(&mut form.body);
        Ok(Some(form))
    }
}

impl Survey {
    fn call_locally(&mut self, procedure: &LocalProcedure, count: usize, span: Span) {
        if !procedure.arities.iter().any(|arity| arity.accepts(count)) {
            self.local_calls.push(LocalCall { procedure: procedure.clone(), count, span });
        }
    }

    fn visit(&mut self, expr: &Expr, locals: &mut Locals, runtime: &Runtime) {
        match &expr.kind {
            Kind::Global(global) => self.uses.push((*global, expr.span)),
            Kind::Define(global, value) => {
                let place = matches!(value.kind, Kind::Lambda(_)).then_some(expr.span);
                self.definitions
                    .entry(*global)
                    .and_modify(|earlier| *earlier = None)
                    .or_insert(place);
            }
            Kind::SetGlobal(global, _) => {
                global.volatile.set(true);
                self.uses.push((*global, expr.span));
            }
            Kind::SetLocal(variable, _) => drop(locals.assigned.insert(*variable)),
            Kind::Let(bindings, _) | Kind::Letrec(bindings, _) => {
                let procedures = bindings
                    .iter()
                    .filter_map(|(variable, value)| Some((*variable, as_procedure(value)?)));
                locals.procedures.extend(procedures);
            }
            // The front end has given the lambda a parameter that the program did not write.
            Kind::Call(items)
                if matches!(
                    (&items[0].kind, expr.role),
                    (Kind::Lambda(_), Role::Application { implicit: 1.. })
                ) => {}
            Kind::Call(items) => match &items[0].kind {
                Kind::Global(global) | Kind::Likely(global, _) => {
                    self.calls.push((*global, items.len() - 1, expr.span));
                    if let Some(Kind::Constant(file)) = items.get(1).map(|file| &file.kind)
                        && is_loader(runtime.symbols.name(global.name))
                    {
                        // Only a course language takes a symbol for a file's name.
                        let symbol = file.value().as_symbol().filter(|_| self.facts.binds_by_name);
                        let spelling = symbol.map(|it| runtime.symbols.name(it).to_owned());
                        let file = spelling.or_else(|| file.value().to().ok());
                        self.loads.pending.extend(file.map(|file| (file, expr.span)));
                    }
                }
                Kind::Local(variable) => locals.calls.push((*variable, items.len() - 1, expr.span)),
                _ => as_procedure(&items[0])
                    .iter()
                    .for_each(|lambda| self.call_locally(lambda, items.len() - 1, expr.span)),
            },
            _ => {}
        }
        expr.for_children(|child| self.visit(child, locals, runtime));
    }
}

#[derive(Default)]
pub(crate) struct Loads {
    /// The files that the latest form loads, each with its call.
    pub pending: Vec<(String, Span)>,
    /// Every call that names its file with a literal.
    pub literal: Vec<Span>,
    /// The calls whose files could not be read, and why.
    pub failed: Vec<(Span, Failure)>,
    pub read: FxHashSet<PathBuf>,
}

pub(crate) fn is_loader(name: &str) -> bool {
    matches!(name, "load" | "load-relative")
}
