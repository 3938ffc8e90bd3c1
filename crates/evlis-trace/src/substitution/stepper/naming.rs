//! Choosing the top-level names of the local definitions that are lifted.

use evlis_syntax::{Span, Symbol};
use rustc_hash::FxHashSet;

use super::Stepper;
use crate::substitution::code::{Definition, Form, first_word, names_in};
use crate::substitution::terms::{Atom, Term};
use crate::substitution::writer::{Scope, spelled};
use crate::substitution::{Result, Run};

impl Stepper {
    /// `defined` is how many of the scope's definitions the engine has made already.
    pub(super) fn open_scope(&mut self, run: Run<'_>, frame: usize, defined: usize, except: Span) {
        let start = run.seen.bindings(run.session, frame).len().saturating_sub(defined);
        let scope = Scope { start, span: self.top().syntax.span, except, lifted: Vec::new() };
        self.writer.scopes.entry(frame).or_default().push(scope);
    }

    /// Chooses a name at top level for each of the definitions on top that will be lifted: those of
    /// procedures, and those that are mentioned before they have a value.
    pub(super) fn assign_names(&mut self, run: Run<'_>, frame: usize, defined: usize) -> bool {
        if std::mem::replace(&mut self.top_mut().has_names, true) {
            return false;
        }
        let (syntax, form) = (self.top().syntax.clone(), self.top().form);
        let definitions = self.writer.code.definitions(run, form, &syntax);
        self.open_scope(run, frame, defined, Span::NONE);
        let mut mentioned = FxHashSet::default();
        let values = |it: &Definition| {
            it.syntax.parts()[if form == Form::Letrec { 1 } else { 2 }..].to_vec()
        };
        // The order in which a `letrec` makes its definitions is the engine's to choose.
        for definition in definitions.iter().filter(|_| first_word(run, &syntax) == "letrec") {
            mentioned.extend(values(definition).iter().flat_map(names_in));
        }
        for definition in &definitions {
            mentioned.extend(values(definition).iter().flat_map(names_in));
            if self.is_procedure(run, form, definition) || mentioned.contains(&definition.name) {
                let name = self.assign_name(run, definition.name, frame);
                self.promised.insert(name);
            } else if self.suffixes.contains_key(&definition.name)
                || self.is_top_level_name(run, &spelled(run, definition.name))
            {
                // The body of a procedure that is applied in here could mention the top-level one.
                let name = self.assign_name(run, definition.name, frame);
                self.promised.insert(name);
                self.only_renamed.insert(name);
            }
        }
        !definitions.is_empty()
    }

    /// Shows the names that are chosen, if the first definition has something to evaluate.
    pub(super) fn choose_names(&mut self, run: Run<'_>, frame: usize) -> Result<()> {
        let is_recursive = matches!(self.top().form, Form::Block | Form::Local | Form::Letrec);
        if is_recursive && self.assign_names(run, frame, 0) {
            let term = self.writer.open_form(run, &self.top().syntax.clone(), frame)?;
            self.reduce(term, "rename what could be taken for a top-level name", Vec::new());
        }
        Ok(())
    }

    pub(super) fn scope(&mut self, frame: usize) -> &mut Scope {
        let scope = self.writer.scopes.get_mut(&frame).and_then(|scopes| scopes.last_mut());
        scope.expect("the frame's scope is open")
    }

    fn is_top_level_name(&mut self, run: Run<'_>, name: &str) -> bool {
        self.writer.is_predefined(run, name) || self.writer.code.top_level_names.contains(name)
    }

    /// Whether a body around the expression on top has yet to define the name, and would capture it.
    fn is_awaited(&self, run: Run<'_>, name: Symbol) -> bool {
        let outer = self.actives.iter().rev().skip(1);
        let mut awaited =
            outer.flat_map(|it| self.writer.code.definitions(run, it.form, &it.syntax));
        awaited.any(|definition| definition.name == name)
    }

    pub(super) fn assign_name(&mut self, run: Run<'_>, name: Symbol, frame: usize) -> Term {
        let mut suffix = self.suffixes.get(&name).copied().unwrap_or_default();
        let mut spelling = spelled(run, name);
        if suffix > 0 || self.is_top_level_name(run, &spelling) || self.is_awaited(run, name) {
            spelling = loop {
                suffix = suffix.max(1);
                let spelling = format!("{}_{suffix}", spelled(run, name));
                if !self.writer.code.names.contains(&spelling) {
                    break spelling;
                }
                suffix += 1;
            };
        }
        self.suffixes.insert(name, suffix + 1);
        let term = self.writer.terms.atom(Atom::Global, &spelling);
        self.scope(frame).lifted.push((name, term));
        term
    }
}
