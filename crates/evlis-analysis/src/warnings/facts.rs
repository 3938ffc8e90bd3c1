//! What a program does with its variables, in terms that are the same for every language.

use std::ops::Range;

use evlis_compiler::core::Constant;
use evlis_expander::Notes;
use evlis_runtime::{Arity, Global, Value};
use evlis_session::Session;
use evlis_syntax::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many aliases, as in `(define empty? null?)`, are followed to find a value.
const MAX_ALIASES: usize = 8;

/// An index into [`Facts::variables`].
pub(super) type VariableId = usize;
/// An index into [`Facts::procedures`].
pub(super) type ProcedureId = usize;
/// Counts uses and definitions in the order in which they are met, across all files.
pub(super) type Time = usize;

pub(super) const TOP_LEVEL: ProcedureId = 0;

pub(crate) struct Facts {
    /// Whether two globals of one name are one variable, as they are in a course language.
    pub binds_by_name: bool,
    /// Whether the front end has said what each name reads, so no local is taken for a global.
    pub(super) knows_frames: bool,
    pub(super) variables: Vec<Variable>,
    pub(super) globals: FxHashMap<(Symbol, Option<Global>), VariableId>,
    pub(super) procedures: Vec<Procedure>,
    pub(super) tests: Vec<Test>,
    pub(super) literal_calls: Vec<LiteralCall>,
    pub(super) now: Time,
    /// The outermost calls of names that have no known value, in order.
    unknown_forms: Vec<Span>,
}

pub(super) struct Variable {
    pub name: Symbol,
    pub place: Place,
    /// What each of its definitions gives it.
    pub values: Vec<Shape>,
    /// Whether it may get a value in some other way.
    pub is_assigned: bool,
    pub uses: Vec<Time>,
}

#[derive(Clone, Copy)]
pub(super) enum Place {
    Global {
        global: Global,
        /// Whether it had a value before the program began.
        had_value: bool,
    },
    Local,
    /// In a frame object. Until it is defined, its name means what it does outside.
    Slot,
}

/// What is known of an expression's value.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Procedure(ProcedureId),
    Variable(VariableId, Span),
    Constant(Constant),
    Unknown,
}

#[derive(Default)]
pub(super) struct Procedure {
    pub arities: Vec<Arity>,
    /// What its body does, in order, leaving out the bodies of procedures inside it.
    pub steps: Vec<Step>,
}

pub(super) struct Step {
    pub action: Action,
    pub span: Span,
    pub is_conditional: bool,
    /// Whether an error here may be meant: a handler may catch it, or the code cannot be reached.
    pub may_fail: bool,
}

pub(super) enum Action {
    Use(VariableId),
    Call(Shape),
    Define(Definition),
}

pub(super) struct Definition {
    pub variable: VariableId,
    pub value: Shape,
    pub value_span: Span,
    pub time: Range<Time>,
}

/// A variable whose value is taken as true or false.
pub(super) struct Test {
    pub variable: VariableId,
    pub span: Span,
    /// The `if`, `cond` or the like.
    pub form: Span,
}

/// A call that has at least one constant argument.
pub(super) struct LiteralCall {
    pub operator: VariableId,
    pub operator_span: Span,
    pub arguments: Vec<(Option<Constant>, Span)>,
    pub span: Span,
}

impl Default for Facts {
    fn default() -> Self {
        Self {
            binds_by_name: false,
            knows_frames: false,
            variables: Vec::new(),
            globals: FxHashMap::default(),
            procedures: vec![Procedure::default()],
            tests: Vec::new(),
            literal_calls: Vec::new(),
            now: 0,
            unknown_forms: Vec::new(),
        }
    }
}

impl Facts {
    /// Adds what is known only when the whole program has been translated.
    pub fn complete(&mut self, session: &Session, notes: &Notes) {
        for (key, &variable) in self.globals.iter().filter(|_| !self.knows_frames) {
            // The name may have a binding that was not seen.
            let variable = &mut self.variables[variable];
            if let (Place::Global { had_value, .. }, true) =
                (&mut variable.place, notes.maybe_bound.contains(&key.0))
            {
                (variable.is_assigned, *had_value) = (true, true);
            }
        }
        self.locate_definitions(notes);
        self.find_unknown_forms(session, notes);
    }

    /// A generated definition, such as a record accessor's, has no place but that of its name.
    fn locate_definitions(&mut self, notes: &Notes) {
        let mut counts = FxHashMap::<VariableId, usize>::default();
        for step in &mut self.procedures[TOP_LEVEL].steps {
            let Action::Define(Definition { variable, .. }) = step.action else { continue };
            let Variable { place: Place::Global { global, .. }, values, .. } =
                &self.variables[variable]
            else {
                continue;
            };
            let (names, count) =
                (notes.definitions_of(*global), counts.entry(variable).or_default());
            if names.len() == values.len() {
                step.span = step.span.or(names[*count].span);
            }
            *count += 1;
        }
    }

    fn find_unknown_forms(&mut self, session: &Session, notes: &Notes) {
        let is_unknown = |variable: &Variable| match variable.place {
            _ if notes.run_time_macros.contains(&variable.name) => true,
            Place::Global { global, .. } => {
                variable.values.is_empty() && !session.language.front_end.has_value(session, global)
            }
            _ => false,
        };
        let steps = self.procedures.iter().flat_map(|procedure| &procedure.steps);
        let calls = steps.filter(|step| {
            matches!(step.action, Action::Call(Shape::Variable(it, _)) if is_unknown(&self.variables[it]))
        });
        let mut forms: Vec<_> = calls.map(|step| step.span).collect();
        forms.sort_by_key(|form| form.start);
        forms.dedup_by(|inner, outer| inner.end <= outer.end);
        self.unknown_forms = forms;
    }

    /// Whether the place is inside what may be a macro's use, so that it need not be code at all.
    pub(super) fn is_in_unknown_form(&self, span: Span) -> bool {
        let before = self.unknown_forms.partition_point(|form| form.start <= span.start);
        self.unknown_forms[..before].last().is_some_and(|form| span.end <= form.end)
    }

    /// The places of the uses and calls that the program may mean to fail.
    pub fn steps_that_may_fail(&self) -> FxHashSet<Span> {
        let steps = self.procedures.iter().flat_map(|procedure| &procedure.steps);
        steps.filter(|step| step.may_fail).map(|step| step.span).collect()
    }

    /// The places of the uses and calls that are outside any procedure, and always run.
    pub fn certain_steps(&self) -> FxHashSet<Span> {
        let steps = self.procedures[TOP_LEVEL].steps.iter();
        steps.filter(|step| !step.is_conditional).map(|step| step.span).collect()
    }

    /// The built-in procedure that the variable always holds.
    pub(super) fn built_in(&self, session: &mut Session, variable: VariableId) -> Option<Value> {
        let Variable { place, values, is_assigned, .. } = &self.variables[variable];
        let &Place::Global { global, .. } = place else { return None };
        let is_untouched = values.is_empty() && !is_assigned;
        let value = is_untouched.then(|| session.expand().define_deferred(global).ok())??;
        value.as_closure().map(|_| value)
    }

    /// The arities of the variable's latest value, if it only ever holds procedures.
    pub(super) fn arities(
        &self,
        session: &mut Session,
        variable: VariableId,
    ) -> Option<Vec<Arity>> {
        let mut variable = variable;
        for _ in 0..MAX_ALIASES {
            let Variable { values, is_assigned, .. } = &self.variables[variable];
            match values[..] {
                _ if *is_assigned => return None,
                [] => {
                    let code = evlis_vm::code_of(self.built_in(session, variable)?.as_closure()?);
                    return Some(vec![code.arity]);
                }
                [Shape::Variable(original, _)] => variable = original,
                [.., Shape::Procedure(latest)]
                    if values.iter().all(|value| matches!(value, Shape::Procedure(_))) =>
                {
                    return Some(self.procedures[latest].arities.clone());
                }
                _ => return None,
            }
        }
        None
    }
}
