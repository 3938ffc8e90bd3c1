//! Local variables. A value is substituted for its name. A local procedure, which may be recursive,
//! is *lifted* instead: its definition moves to the top level, under a name that is free there.

use evlis_runtime::Value;
use evlis_syntax::{Span, Symbol, Syntax};

use super::Stepper;
use super::rules::{marked, without};
use crate::substitution::code::{
    Definition, Form, bound_names, contains, first_word, names_in, symbol_of,
};
use crate::substitution::terms::{Atom, Brackets, Term};
use crate::substitution::writer::spelled;
use crate::substitution::{Result, Run, raise_objection};
use crate::text::{code, listing};

/// The form without the first of its bindings, or without the definition at `path`.
fn without_path(form: &Syntax, path: &[usize]) -> Syntax {
    let &[list, index] = path else { return without(form, path[0]) };
    let mut items = form.parts().to_vec();
    items[list] = without(&items[list], index);
    Syntax::list(items, form.span)
}

fn value_of(run: Run<'_>, frame: usize, name: Symbol) -> Option<Value> {
    let bindings = run.seen.bindings(run.session, frame);
    bindings.into_iter().rfind(|binding| binding.0 == name).map(|binding| binding.1)
}

impl Stepper {
    pub(super) fn bind(&mut self, run: Run<'_>, span: Span, frame: usize) -> Result<()> {
        if !self.is_at_top() || !contains(span, self.top().syntax.span) {
            return Ok(());
        }
        let bindings = run.seen.bindings(run.session, frame);
        while !bindings.is_empty() && self.unwrap(run) {}
        let (syntax, form) = (self.top().syntax.clone(), self.top().form);
        if !matches!(form, Form::Let | Form::LetStar) {
            return Ok(());
        }
        let mut names = bound_names(&syntax.parts()[1]);
        names.truncate(if form == Form::Let { usize::MAX } else { 1 });
        if !names.iter().eq(bindings.iter().map(|binding| &binding.0)) {
            return Ok(());
        }
        self.bind_first(run, &bindings, frame)
    }

    /// Substitutes for all the variables of the `let` on top, or for the first of the `let*`.
    fn bind_first(
        &mut self,
        run: Run<'_>,
        bindings: &[(Symbol, Value)],
        frame: usize,
    ) -> Result<()> {
        let syntax = self.top().syntax.clone();
        let is_done = bindings.len() == syntax.parts()[1].parts().len();
        let (rest, part) = match is_done {
            true => (self.sequence(run, &syntax.parts()[2..]), "the body"),
            false => (without_path(&syntax, &[1, 0]), "the rest"),
        };
        let rule = format!("{part} of {}{}", self.owner(run), self.replacements(run, bindings)?);
        self.substitute(run, rest, frame, &rule)
    }

    pub(super) fn change(
        &mut self,
        run: Run<'_>,
        name: Symbol,
        span: Span,
        frame: usize,
        defines: bool,
        global: Option<Value>,
    ) -> Result<()> {
        let word = self.writer.code.at(span).map_or("", |form| first_word(run, &form));
        let mention = code(&spelled(run, name));
        let is_hidden = !self.writer.code.names.contains(run.name(name));
        if is_hidden || !defines && word == "define-values" {
            // The variable is a library macro's own, so no expression that is shown can use it.
            return Ok(());
        } else if !defines && !["define", "letrec"].contains(&word) {
            let reason = format!("{mention} is assigned, so it no longer stands for one value");
            return raise_objection(span, reason);
        } else if let Some(value) = global {
            let term = self.writer.terms.atom(Atom::Global, &spelled(run, name));
            self.writer.forget(term);
            self.defining.take_if(|name| *name == term);
            self.name_procedure(value, term);
            return Ok(());
        }
        let Some(value) = value_of(run, frame, name) else { return Ok(()) };
        if let Some(index) = self.lifted_early.iter().position(|entry| entry.0 == name) {
            let (_, term) = self.lifted_early.remove(index);
            self.name_procedure(value, term);
            return Ok(());
        } else if self.is_at_top() && self.define(run, (name, value), span, frame)? {
            return Ok(());
        }
        // In code that has no rules, a variable's value is found in its frame when it is needed.
        let has_rules = self.is_at_top() && !matches!(self.top().form, Form::Macro | Form::Call);
        let is_recursive = run.seen.closure(value).is_some() || word == "define-macro";
        if has_rules || is_recursive {
            return raise_objection(
                span,
                format!("{mention} is defined in a way that has no rule"),
            );
        }
        Ok(())
    }

    /// In `(define f (wrap f))`, the result would seem to call itself if the old `f` kept its name.
    pub(super) fn start_definition(&mut self, run: Run<'_>) {
        if let Some(name) = symbol_of(&self.top().syntax.parts()[1]) {
            let name = self.writer.terms.atom(Atom::Global, &spelled(run, name));
            self.writer.forget(name);
            self.defining = Some(name);
        }
    }

    fn name_procedure(&mut self, value: Value, name: Term) {
        self.namings.extend(value.as_closure().map(|_| (value, name)));
    }

    /// Makes the reduction for a definition, if it belongs to the expression on top.
    fn define(
        &mut self,
        run: Run<'_>,
        (name, value): (Symbol, Value),
        span: Span,
        frame: usize,
    ) -> Result<bool> {
        // A `letrec` may report a definition with its own span, which is inside none of its parts.
        while self.approach(run, span)? {}
        while self.unwrap(run) {}
        let (syntax, form) = (self.top().syntax.clone(), self.top().form);
        if form == Form::NamedLet && names_in(&syntax.parts()[1]) == [name] {
            return self.lift_loop(run, (name, value), frame).map(|()| true);
        } else if form == Form::LetStar && bound_names(&syntax.parts()[1])[0] == name {
            return self.bind_first(run, &[(name, value)], frame).map(|()| true);
        }
        let definitions = self.writer.code.definitions(run, form, &syntax);
        let Some(first) = definitions.iter().position(|it| it.name == name) else {
            return Ok(false);
        };
        self.assign_names(run, frame, 1);
        // The procedures that come next go in the same reduction. Defining them does nothing else.
        let is_procedure = self.is_procedure(run, form, &definitions[first]);
        let adjacent = definitions[first..].windows(2).take_while(|pair| {
            let [earlier, later] = [0, 1].map(|at| pair[at].path[pair[at].path.len() - 1]);
            is_procedure && earlier + 1 == later && self.is_procedure(run, form, &pair[1])
        });
        let group = &definitions[first..=first + adjacent.count()];
        let mut lifted = Vec::new();
        for definition in group {
            let Some(term) = self.writer.lifted_name(frame, definition.name) else { continue };
            self.promised.remove(&term);
            if self.only_renamed.remove(&term) {
                self.scope(frame).lifted.retain(|entry| entry.1 != term);
                continue;
            }
            let value = (!is_procedure).then_some(value);
            lifted.push(self.lifted_definition(run, form, definition, (term, value), frame)?);
            self.lifted_early.push((definition.name, term));
        }
        if let Some(index) = self.lifted_early.iter().position(|entry| entry.0 == name) {
            let (_, term) = self.lifted_early.remove(index);
            self.name_procedure(value, term);
        }
        let rule = if lifted.is_empty() {
            format!("the rest of the body{}", self.replacements(run, &[(name, value)])?)
        } else {
            let names = group.iter().map(|definition| code(&spelled(run, definition.name)));
            format!("lift {} to the top level", listing(names))
        };
        let rest = group.iter().rfold(syntax, |rest, it| without_path(&rest, &it.path));
        let is_done = definitions.len() == group.len();
        let rest = if is_done { self.sequence(run, &rest.parts()[2..]) } else { rest };
        let mut term = match is_done {
            true => self.writer.expression(run, &rest, frame)?,
            false => self.writer.open_form(run, &rest, frame)?,
        };
        if form == Form::Letrec && !is_done {
            term = self.with_known_values(term, &definitions, group);
        }
        self.reduce(term, &rule, lifted);
        self.continue_with(run, rest);
        (self.top_mut().has_names, self.top_mut().frame) = (!is_done, frame);
        Ok(true)
    }

    /// A `letrec` may find all its values before it defines any. Those that it has found stay.
    fn with_known_values(
        &mut self,
        mut term: Term,
        all: &[Definition],
        gone: &[Definition],
    ) -> Term {
        let left = all.iter().filter(|it| gone.iter().all(|other| other.name != it.name));
        for (index, definition) in left.enumerate() {
            if self.top().evaluated.contains(&definition.syntax.parts()[1].span) {
                let value = self.writer.terms.at(self.top().term, &[1, definition.path[1], 1]);
                term = self.writer.terms.replace(term, &[1, index, 1], value);
            }
        }
        term
    }

    pub(super) fn is_procedure(&self, run: Run<'_>, form: Form, definition: &Definition) -> bool {
        let parts = definition.syntax.parts();
        (form != Form::Letrec && parts[1].head().is_some())
            || self.writer.code.form(run, &parts[parts.len() - 1]) == Form::Lambda
    }

    /// The definition as it is at top level. `value` is given unless it defines a procedure.
    fn lifted_definition(
        &mut self,
        run: Run<'_>,
        form: Form,
        definition: &Definition,
        (name, value): (Term, Option<Value>),
        frame: usize,
    ) -> Result<Term> {
        let value = match value {
            Some(value) => self.writer.value(run, value)?,
            None if form == Form::Letrec => {
                self.writer.expression(run, &definition.syntax.parts()[1], frame)?
            }
            None => return self.writer.expression(run, &definition.syntax, frame),
        };
        Ok(self.writer.terms.call("define", &[name, value]))
    }

    /// Reduces a named `let` to a call of its procedure, which is lifted.
    fn lift_loop(
        &mut self,
        run: Run<'_>,
        (name, value): (Symbol, Value),
        frame: usize,
    ) -> Result<()> {
        let (syntax, term) = (self.top().syntax.clone(), self.top().term);
        self.open_scope(run, frame, 1, syntax.parts()[2].span);
        let (items, lifted) = (syntax.parts(), self.assign_name(run, name, frame));
        let bindings = items[2].parts();
        let column = |index: usize| {
            let parts = bindings.iter().map(|binding| binding.parts()[index].clone());
            Syntax::list(
                [items[1].clone()].into_iter().chain(parts).collect::<Vec<_>>(),
                syntax.span,
            )
        };
        let definition = self.keywords().define(&[&[column(0)], &items[3..]].concat(), syntax.span);
        let definition = self.writer.expression(run, &definition, frame)?;
        let operands = (0..bindings.len()).map(|at| self.writer.terms.at(term, &[2, at, 1]));
        let call: Vec<_> = [lifted].into_iter().chain(operands).collect();
        let call = self.writer.terms.list(Brackets::Round, &call);
        let rule = marked("a named `let` calls a procedure, which is lifted");
        self.reduce(call, &rule, vec![definition]);
        self.continue_with_call(column(1));
        self.name_procedure(value, lifted);
        Ok(())
    }
}
