//! Substituting into a form whose scoping rules are unknown.

use evlis_syntax::{Span, Symbol, Syntax};
use rustc_hash::FxHashSet;

use super::expressions::{Meaning, Walk};
use super::spelled;
use crate::substitution::code::{Fact, Usage, names_in};
use crate::substitution::terms::{Atom, Brackets, Term};
use crate::substitution::{Result, raise_objection};
use crate::text::code;

impl Walk<'_, '_> {
    pub fn check_unassigned(&self, name: Symbol, span: Span) -> Result<()> {
        if !matches!(self.meaning(name), Some(Meaning::Value(_))) {
            return Ok(());
        }
        let name = code(&spelled(self.run, name));
        raise_objection(
            span,
            format!("{name} is assigned, so no one value can be substituted for it"),
        )
    }

    /// A value goes into a macro's use only where the expansion shows that the name is just a
    /// variable. For any other name the use is put inside a `let`, which is right whatever it does.
    pub fn macro_use(&mut self, syntax: &Syntax) -> Result<Term> {
        let (names, facts) = (names_in(syntax), self.writer.code.facts.about(syntax.span).to_vec());
        let (outside, mut seen) = (self.scope.len(), FxHashSet::default());
        let (mut wrapped, mut values) = (Vec::new(), Vec::new());
        let in_scope = self.scope.iter().map(|entry| entry.0);
        let unnamed: Vec<_> =
            in_scope.filter(|&it| self.writer.code.may_capture(syntax, it)).collect();
        self.writer.terms.work += outside;
        for &name in names.iter().chain(&unnamed) {
            let Some(meaning) = self.meaning(name).filter(|_| seen.insert(name)) else { continue };
            self.writer.terms.work += facts.len();
            self.writer.check_work(syntax.span)?;
            let (usage, own) = (Usage::of(name, &facts), self.name(Atom::Plain, name));
            if usage.assigns {
                self.check_unassigned(name, syntax.span)?;
            } else if usage.binds && usage.reads == 0 {
                self.scope.push((name, Meaning::Name(own)));
                continue;
            }
            let term = match meaning {
                Meaning::Value(value) => self.writer.value(self.run, value)?,
                Meaning::Name(term) => term,
            };
            let occurrences = names.iter().filter(|&&it| it == name).count();
            // Where macros are expanded as the program runs, there are no facts about their uses.
            let is_read_unnamed = unnamed.contains(&name)
                && (usage.reads > 0 || self.run.session.description().binds_names_late);
            let is_variable =
                !is_read_unnamed && !usage.binds && !usage.quotes && usage.reads >= occurrences;
            let is_captured = facts.iter().any(|&fact| match fact {
                Fact::Binds(inner) => {
                    self.writer.terms.mention(&[term], &spelled(self.run, inner.0))
                }
                _ => false,
            });
            if (!is_variable || is_captured) && !self.writer.terms.look_alike(own, term) {
                wrapped.push(name);
                values.push(term);
            }
        }
        let inside = self.binding(&wrapped, |walk| {
            let binders = wrapped.iter().filter_map(|&name| match walk.meaning(name)? {
                Meaning::Name(term) => Some(term),
                Meaning::Value(_) => None,
            });
            Ok([binders.collect(), vec![walk.names(syntax)?]].concat())
        })?;
        self.scope.truncate(outside);
        let (terms, form) = (&mut self.writer.terms, inside[wrapped.len()]);
        if wrapped.is_empty() {
            return Ok(form);
        }
        let pairs = inside.iter().zip(values);
        let pairs = pairs.map(|(&name, value)| terms.list(Brackets::Round, &[name, value]));
        let pairs: Vec<_> = pairs.collect();
        let bindings = terms.list(Brackets::Round, &pairs);
        Ok(terms.call("let", &[bindings, form]))
    }
}
