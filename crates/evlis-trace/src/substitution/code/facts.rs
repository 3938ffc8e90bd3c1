//! What the core language says about the source text: which lists are calls, and what the use of a
//! macro does with each name. So nothing here needs to know how a language or a macro works.

use std::ops::Range;

use evlis_compiler::core::{Expr, Kind, Role, Variable, Variables};
use evlis_runtime::Value;
use evlis_syntax::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many parts of a constant are searched for symbols.
const MAX_SEARCHED_PARTS: usize = 500;

pub type Named = (Symbol, Variable);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fact {
    Reads(Named),
    Binds(Named),
    Assigns(Named),
    Quotes(Symbol),
    /// The code at the span reads a top-level variable.
    ReadsGlobal(Symbol, Span),
}

#[derive(Default)]
pub struct Facts {
    /// In the order of a walk over the code, so that an expression's facts are adjacent.
    all: Vec<Fact>,
    ranges: FxHashMap<Span, Range<usize>>,
    /// The spans of the operators of calls.
    operators: FxHashSet<Span>,
    /// The spans of the calls that a front end has pointed out.
    applications: FxHashSet<Span>,
}

impl Facts {
    pub fn gather(&mut self, expr: &Expr, variables: &Variables) {
        let start = self.all.len();
        // A variable that a macro introduces cannot be confused with any in the macro's use.
        let bound = |variable| {
            let origin = variables.origin(variable).filter(|_| variables.alias(variable).is_none());
            origin.map(|_| (variables.name(variable), variable))
        };
        match &expr.kind {
            Kind::Constant(constant) => self.quote(constant.value()),
            &Kind::Local(variable) => self.all.extend(bound(variable).map(Fact::Reads)),
            &Kind::SetLocal(variable, _) => self.all.extend(bound(variable).map(Fact::Assigns)),
            Kind::Global(global) => self.all.push(Fact::ReadsGlobal(global.name, expr.span)),
            Kind::Lambda(lambda) => {
                let parameters = lambda.clauses.iter().flat_map(|clause| &clause.parameters);
                self.all.extend(parameters.filter_map(|&it| bound(it)).map(Fact::Binds));
            }
            Kind::Let(bindings, _) | Kind::Letrec(bindings, _) => {
                self.all.extend(bindings.iter().filter_map(|it| bound(it.0)).map(Fact::Binds));
            }
            Kind::Call(_) if matches!(expr.role, Role::Application { .. }) => {
                self.applications.insert(expr.span);
            }
            Kind::Call(items) if items[0].span != expr.span => {
                self.operators.insert(items[0].span);
            }
            _ => {}
        }
        expr.for_children(|child| self.gather(child, variables));
        // Of the expressions that share a span, the outermost comes last.
        if expr.span.is_known() {
            self.ranges.insert(expr.span, start..self.all.len());
        }
    }

    fn quote(&mut self, datum: Value) {
        let mut pending = vec![datum];
        for _ in 0..MAX_SEARCHED_PARTS {
            let Some(part) = pending.pop() else { return };
            self.all.extend(part.as_symbol().map(Fact::Quotes));
            pending.extend(part.as_pair().into_iter().flat_map(|pair| [pair.cdr(), pair.car()]));
        }
    }

    pub fn about(&self, span: Span) -> &[Fact] {
        self.ranges.get(&span).map_or(&[], |range| &self.all[range.clone()])
    }

    pub fn is_call(&self, form: Span, operator: Span) -> bool {
        operator.is_known()
            && (self.operators.contains(&operator) || self.applications.contains(&form))
    }
}

/// What an expression does with one name.
#[derive(Default)]
pub struct Usage {
    /// How many times it reads a variable of that name that is bound outside it.
    pub reads: usize,
    pub assigns: bool,
    pub binds: bool,
    pub quotes: bool,
}

impl Usage {
    pub fn of(name: Symbol, facts: &[Fact]) -> Self {
        let (mut usage, mut inner) = (Self::default(), FxHashSet::default());
        for &fact in facts {
            match fact {
                Fact::Binds(it) if it.0 == name => _ = inner.insert(it.1),
                Fact::Reads(it) if it.0 == name && !inner.contains(&it.1) => usage.reads += 1,
                Fact::Assigns(it) if it.0 == name && !inner.contains(&it.1) => usage.assigns = true,
                Fact::Quotes(it) if it == name => usage.quotes = true,
                _ => {}
            }
        }
        Self { binds: !inner.is_empty(), ..usage }
    }
}
