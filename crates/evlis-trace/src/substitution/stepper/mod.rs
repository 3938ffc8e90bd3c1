//! Following the recorder's events, and making a reduction of each that changes the expression.
//!
//! The stepper keeps a stack of the expressions that the engine is in the middle of. Each is a part
//! of the one below it, unless it starts an aside. Reductions happen only to the one on top.

mod calls;
mod definitions;
mod identity;
mod naming;
mod objections;
mod results;
mod rules;

use evlis_compiler::core;
use evlis_runtime::Value;
use evlis_session::Session;
use evlis_syntax::{Span, Symbol, Syntax};
use rules::Found;
use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Form, Keywords, first_word};
use super::terms::Term;
use super::writer::Writer;
use super::{
    Context, Derivation, Objection, Observations, Reduction, Result, Run, Stop, StopKind,
    Substitution, Suspended, layout,
};
use crate::text::{clip, code};

/// How much work on terms each step of the trace allows, and how much any trace may have.
const WORK_PER_STEP: usize = 200;
const LEAST_WORK: usize = 2_000_000;
const MOST_WORK: usize = 20_000_000;
const MAX_LOCATION_COLUMNS: usize = 200;

/// What the engine has just done. Each token is given back by a `Close`.
#[derive(Clone, Copy)]
pub enum Report<'a> {
    Open {
        token: usize,
        span: Span,
        frame: usize,
        is_tail: bool,
    },
    Close {
        token: usize,
        value: Value,
    },
    Call {
        is_tail: bool,
        operator: Value,
        arguments: &'a [Value],
    },
    Enter {
        token: usize,
        span: Span,
        frame: usize,
        arguments: &'a [Value],
    },
    Force {
        token: usize,
        promise: Suspended,
    },
    Bind {
        span: Span,
        frame: usize,
    },
    /// `defines` is false for a definition that is made by assignment, as some are.
    Change {
        name: Symbol,
        span: Span,
        frame: usize,
        defines: bool,
        global: Option<Value>,
    },
}

/// An expression that is being evaluated.
struct Active {
    /// What is left of its code, in the same shape as `term`.
    syntax: Syntax,
    form: Form,
    term: Term,
    frame: usize,
    derivation: usize,
    context: Option<usize>,
    /// Where it is in the expression below. It is empty for the whole of a derivation.
    path: Vec<usize>,
    /// The built-in that this call has started to apply.
    built_in: Option<calls::BuiltIn>,
    /// Whether the names of its definitions have been chosen.
    has_names: bool,
    /// For a `letrec`, the spans of the values that it has found.
    evaluated: Vec<Span>,
    is_value: bool,
}

/// Something that has begun and will be closed.
struct Obligation {
    token: usize,
    /// Whether closing it ends the expression on top.
    ends_active: bool,
    /// Whether its value is that of the expression on top.
    gives_value: bool,
    /// Whether the engine has left the expression on top for code that has no rules.
    is_foreign: bool,
}

#[derive(Default)]
pub struct Stepper {
    /// Its terms are in `writer` until the end.
    made: Substitution,
    writer: Writer,
    keywords: Option<Keywords>,
    actives: Vec<Active>,
    obligations: Vec<Obligation>,
    /// The closure that has just been called, if its value is to be that of the expression on top.
    callee: Option<Suspended>,
    /// The next suffix for each name that has been lifted.
    suffixes: FxHashMap<Symbol, usize>,
    /// The names that have been chosen for definitions that are still to be lifted.
    promised: FxHashSet<Term>,
    /// Those of them that only avoid capture. Their values will be substituted, and not lifted.
    only_renamed: FxHashSet<Term>,
    /// The procedures that have been lifted before the engine has defined them.
    lifted_early: Vec<(Symbol, Term)>,
    /// The values to name once the event is over, when the heap can be changed.
    namings: Vec<(Value, Term)>,
    /// The top-level name whose new value is being found. It must not stand for its old value.
    defining: Option<Term>,
    step: usize,
    written: usize,
}

fn location(session: &Session, span: Span) -> String {
    let place = session.sources.locate(span);
    let place = place.map(|it| format!("{}:{}:{}", it.file, it.line, it.column));
    clip(&place.unwrap_or_default(), MAX_LOCATION_COLUMNS)
}

impl Stepper {
    pub fn allow(&mut self, steps: usize) {
        let work = steps.saturating_mul(WORK_PER_STEP).clamp(LEAST_WORK, MOST_WORK);
        self.writer.allowed_work = self.writer.terms.work + work;
        self.actives.clear();
        self.obligations.clear();
    }

    pub fn is_following(&self) -> bool {
        self.made.stop.is_none()
    }

    /// Learns from a form that has not yet been instrumented.
    pub fn study(&mut self, form: &core::Form) {
        if self.is_following() {
            self.writer.code.facts.gather(&form.body, &form.variables);
        }
    }

    /// `progress` is the trace's latest step, and the bytes of output so far.
    pub fn follow(
        &mut self,
        session: &mut Session,
        seen: &dyn Observations,
        report: Report<'_>,
        progress: (usize, usize),
    ) {
        (self.step, self.written) = progress;
        self.keywords.get_or_insert_with(|| Keywords::new(session));
        if let Report::Open { span, .. } | Report::Change { span, .. } = report {
            self.writer.code.read(session, span);
        }
        let run = Run { session, seen };
        self.writer.follow_moves(run);
        if let Err(objection) = self.handle(run, report) {
            self.stop_for(session, objection);
        }
        for (value, name) in std::mem::take(&mut self.namings) {
            let root = session.vm.runtime.heap.root(value);
            self.writer.names.add(root, seen.closure(value), name);
        }
    }

    fn handle(&mut self, run: Run<'_>, report: Report<'_>) -> Result<()> {
        objections::check_language(run)?;
        self.writer.check_work(Span::NONE)?;
        let callee = self.callee.take();
        match report {
            Report::Open { token, span, frame, is_tail } => {
                self.open(run, token, span, frame, is_tail)
            }
            Report::Close { token, value } => self.close(run, token, value),
            Report::Call { is_tail, operator, arguments } => {
                self.call(run, is_tail, operator, arguments)
            }
            Report::Enter { token, span, frame, arguments } => {
                self.enter(run, token, (span, frame), arguments, callee)
            }
            Report::Force { token, promise } => self.force(run, token, promise),
            Report::Bind { span, frame } => self.bind(run, span, frame),
            Report::Change { name, span, frame, defines, global } => {
                self.change(run, name, span, frame, defines, global)
            }
        }
    }

    fn keywords(&self) -> Keywords {
        self.keywords.expect("`follow` has made them")
    }

    fn top(&self) -> &Active {
        self.actives.last().expect("an expression is being evaluated")
    }

    fn top_mut(&mut self) -> &mut Active {
        self.actives.last_mut().expect("an expression is being evaluated")
    }

    /// Whether the engine is working on the expression on top itself.
    fn is_at_top(&self) -> bool {
        self.actives.last().is_some_and(|top| !top.is_value)
            && self.obligations.last().is_some_and(|it| !it.is_foreign)
    }

    /// Whether a value in tail position now would be that of the expression on top.
    fn is_in_tail(&self) -> bool {
        self.actives.last().is_some_and(|top| !top.is_value)
            && self.obligations.last().is_some_and(|it| it.gives_value)
    }

    fn expect(&mut self, token: usize, ends_active: bool) {
        let obligation = Obligation { token, ends_active, gives_value: true, is_foreign: false };
        self.obligations.push(obligation);
    }

    fn expect_foreign(&mut self, token: usize, gives_value: bool) {
        let obligation = Obligation { token, ends_active: false, gives_value, is_foreign: true };
        self.obligations.push(obligation);
    }

    fn open(
        &mut self,
        run: Run<'_>,
        token: usize,
        span: Span,
        frame: usize,
        is_tail: bool,
    ) -> Result<()> {
        let Some(syntax) = self.writer.code.at(span) else {
            self.expect_foreign(token, false);
            return Ok(());
        };
        // Some languages evaluate a local definition as an expression. Here it is part of its body.
        if !run.seen.is_top_level(frame) && self.writer.code.form(run, &syntax) == Form::Define {
            let is_foreign = !self.is_at_top();
            let part = Obligation { token, ends_active: false, gives_value: false, is_foreign };
            self.obligations.push(part);
            return Ok(());
        }
        let found = if self.is_at_top() { self.find(run, span)? } else { Found::Elsewhere };
        match found {
            Found::Whole => self.expect(token, false),
            Found::Part(path) => {
                self.choose_names(run, frame)?;
                self.descend(run, syntax, frame, path);
                self.expect(token, true);
            }
            // An aside that only looks a variable up is not worth showing. The reference may not
            // even be the program's: a form such as `define-record-type` generates some.
            Found::Elsewhere if syntax.identifier().is_some() && !self.actives.is_empty() => {
                self.expect_foreign(token, false);
                return Ok(());
            }
            Found::Elsewhere => {
                let term = self.writer.expression(run, &syntax, frame)?;
                let is_result = is_tail && self.is_in_tail();
                if is_result {
                    let rule = format!("{} comes down to this expression", self.owner(run));
                    self.rewrite(run, syntax, term, &rule);
                } else {
                    self.begin(run, syntax, term, frame, "evaluates");
                }
                self.expect(token, !is_result);
            }
        }
        self.top_mut().frame = frame;
        if self.top().form == Form::Define {
            self.start_definition(run);
        }
        self.check_form(run)
    }

    /// The built-in, the procedure or the macro that the expression on top uses.
    fn owner(&self, run: Run<'_>) -> String {
        let top = self.top();
        match top.form {
            Form::Call => self.mention(self.writer.terms.at(top.term, &[0]), "the procedure"),
            _ => match first_word(run, &top.syntax) {
                "" => "this form".into(),
                word => code(&clip(word, MAX_LOCATION_COLUMNS)),
            },
        }
    }

    /// The term as code in a sentence, or `otherwise` if it is long.
    fn mention(&self, term: Term, otherwise: &str) -> String {
        layout::brief(&self.writer.terms, term).map_or(otherwise.into(), |text| code(&text))
    }

    /// Starts a derivation. `verb` says what the expression on top does with it, if there is one.
    fn begin(&mut self, run: Run<'_>, syntax: Syntax, term: Term, frame: usize, verb: &str) {
        let parent = self.actives.last().map(|top| top.derivation);
        let title = match parent {
            Some(_) => format!("{} {verb}", self.owner(run)),
            None => location(run.session, syntax.span),
        };
        let derivation = self.made.derivations.len();
        self.made.derivations.push(Derivation {
            parent,
            depth: parent.map_or(0, |parent| self.made.derivations[parent].depth + 1),
            start: term,
            title: self.writer.terms.texts.add(&title),
            written: self.written,
        });
        let form = self.writer.code.form(run, &syntax);
        self.actives.push(Active::new(syntax, form, term, frame, derivation));
    }

    /// Starts on the part of the expression on top that is at `path`.
    fn descend(&mut self, run: Run<'_>, syntax: Syntax, frame: usize, path: Vec<usize>) {
        if self.top().form == Form::Letrec {
            self.top_mut().evaluated.push(syntax.span);
        }
        let &Active { mut term, mut context, derivation, .. } = self.top();
        for &index in &path {
            let depth = context.map_or(0, |outer| self.made.contexts[outer].depth) + 1;
            self.made.contexts.push(Context { outer: context, list: term, index, depth });
            context = Some(self.made.contexts.len() - 1);
            term = self.writer.terms.at(term, &[index]);
        }
        let form = self.writer.code.form(run, &syntax);
        let part = Active::new(syntax, form, term, frame, derivation);
        self.actives.push(Active { context, path, ..part });
    }

    fn record(&mut self, result: Option<Term>, rule: &str, lifted: Vec<Term>) {
        let &Active { derivation, context, term: redex, .. } = self.top();
        let (rule, step, written) = (self.writer.terms.texts.add(rule), self.step, self.written);
        let reduction =
            Reduction { derivation, context, redex, result, rule, lifted, step, written };
        self.made.reductions.push(reduction);
    }

    /// Reduces the expression on top, unless that would change nothing to be seen.
    fn reduce(&mut self, term: Term, rule: &str, lifted: Vec<Term>) {
        if !lifted.is_empty() || !self.writer.terms.look_alike(self.top().term, term) {
            self.record(Some(term), rule, lifted);
        }
        self.top_mut().term = term;
    }

    /// Reduces the expression on top to other code.
    fn rewrite(&mut self, run: Run<'_>, syntax: Syntax, term: Term, rule: &str) {
        self.reduce(term, rule, Vec::new());
        self.continue_with(run, syntax);
    }

    fn continue_with(&mut self, run: Run<'_>, syntax: Syntax) {
        let form = self.writer.code.form(run, &syntax);
        let top = self.top_mut();
        if top.syntax.span != syntax.span {
            top.evaluated.clear();
        }
        (top.syntax, top.form, top.built_in, top.has_names) = (syntax, form, None, false);
    }

    fn stop(&mut self, kind: StopKind, location: &str, cause: &str) {
        let message =
            if location.is_empty() { cause.into() } else { format!("{location}: {cause}") };
        self.made.stop = Some(Stop { kind, message, step: self.step, written: self.written });
    }

    fn stop_at_top(&mut self, session: &Session, kind: StopKind, span: Span, cause: &str) {
        let span = span.or(self.actives.last().map_or(Span::NONE, |top| top.syntax.span));
        if !self.actives.is_empty() {
            self.record(None, "", Vec::new());
        }
        self.stop(kind, &location(session, span), cause);
    }

    fn stop_for(&mut self, session: &Session, Objection { span, reason }: Objection) {
        let cause = format!("substitution stops here: {reason}");
        self.stop_at_top(session, StopKind::Unfaithful, span, &cause);
    }

    /// `failure` is the message of the error that has ended the program, if one has.
    pub fn finish(
        mut self,
        session: &Session,
        progress: (usize, usize),
        is_out_of_steps: bool,
        failure: Option<(Span, &str)>,
    ) -> Substitution {
        (self.step, self.written) = progress;
        if self.is_following() && is_out_of_steps {
            let cause = "the trace stops here, but the program has not ended";
            self.stop(StopKind::OutOfSteps, "", cause);
        } else if let Some((span, message)) = failure.filter(|_| self.is_following()) {
            let span = if self.actives.is_empty() { span } else { Span::NONE };
            self.stop_at_top(session, StopKind::Error, span, &format!("error: {message}"));
        }
        Substitution { terms: self.writer.terms, ..self.made }
    }
}

impl Active {
    fn new(syntax: Syntax, form: Form, term: Term, frame: usize, derivation: usize) -> Self {
        Self {
            syntax,
            form,
            term,
            frame,
            derivation,
            context: None,
            path: Vec::new(),
            built_in: None,
            has_names: false,
            evaluated: Vec::new(),
            is_value: false,
        }
    }
}
