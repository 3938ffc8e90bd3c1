//! Substitution itself: code as a term, with the values in a frame in place of its variables.
//!
//! The term has the shape of the syntax, so one path of indices finds a part in both. The exception
//! is a macro's use, which may have to be wrapped in a `let`.

use evlis_runtime::Value;
use evlis_syntax::{Datum, Span, Symbol, Syntax};

use super::{MAX_ATOM_COLUMNS, Writer, spelled};
use crate::pass::source_text;
use crate::substitution::code::{
    Form, bound_names, contains, ends_in_unquote, first_word, is_literal, names_in, symbol_of,
};
use crate::substitution::terms::{Atom, Brackets, Term};
use crate::substitution::{Result, Run};
use crate::text::excerpt;

const PREFIXES: [(&str, &str); 4] =
    [("quote", "'"), ("quasiquote", "`"), ("unquote", ","), ("unquote-splicing", ",@")];

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Value(Value),
    /// It is bound inside the term, or lifted, and is written as this name.
    Name(Term),
}

/// One substitution in progress.
pub(super) struct Walk<'w, 'r> {
    pub writer: &'w mut Writer,
    pub run: Run<'r>,
    /// Innermost last.
    pub scope: Vec<(Symbol, Meaning)>,
    /// The frame whose lifted names are those of the outermost form's own definitions.
    open_frame: Option<usize>,
}

impl Writer {
    fn walk<'w, 'r>(&'w mut self, run: Run<'r>, span: Span, frame: usize) -> Walk<'w, 'r> {
        let frames = std::iter::successors(Some(frame), |&frame| run.seen.parent(frame));
        let frames: Vec<_> = frames.take_while(|&frame| !run.seen.is_top_level(frame)).collect();
        let mut scope = Vec::new();
        for frame in frames.into_iter().rev() {
            let bindings = run.seen.bindings(run.session, frame).into_iter();
            let mut bindings = bindings.map(|(name, value)| (name, Meaning::Value(value)));
            let scopes = self.scopes.get(&frame).map_or(&[][..], |scopes| scopes);
            scope.extend(bindings.by_ref().take(scopes.first().map_or(usize::MAX, |it| it.start)));
            for (index, own) in scopes.iter().enumerate() {
                let end = scopes.get(index + 1).map_or(usize::MAX, |next| next.start);
                let outside = scope.len();
                scope.extend(bindings.by_ref().take(end.saturating_sub(own.start)));
                scope.extend(own.lifted.iter().map(|&(name, term)| (name, Meaning::Name(term))));
                // Where names are sought as the program runs, all of a frame is in scope.
                let is_visible = contains(own.span, span) && !contains(own.except, span);
                if !is_visible && !run.session.description().binds_names_late {
                    scope.truncate(outside);
                }
            }
        }
        self.terms.work += scope.len();
        Walk { writer: self, run, scope, open_frame: None }
    }

    pub fn expression(&mut self, run: Run<'_>, syntax: &Syntax, frame: usize) -> Result<Term> {
        self.walk(run, syntax.span, frame).expression(syntax)
    }

    /// Like [`Self::expression`], for a form whose definitions are being made in `frame`.
    pub fn open_form(&mut self, run: Run<'_>, syntax: &Syntax, frame: usize) -> Result<Term> {
        Walk { open_frame: Some(frame), ..self.walk(run, syntax.span, frame) }.expression(syntax)
    }
}

impl Walk<'_, '_> {
    pub fn meaning(&self, name: Symbol) -> Option<Meaning> {
        self.scope.iter().rfind(|entry| entry.0 == name).map(|entry| entry.1)
    }

    fn nested(
        &mut self,
        span: Span,
        write: impl FnOnce(&mut Walk) -> Result<Term>,
    ) -> Result<Term> {
        let (run, scope, open_frame) = (self.run, &mut self.scope, self.open_frame.take());
        self.writer.nested(span, |writer| {
            let mut walk = Walk { writer, run, scope: std::mem::take(scope), open_frame };
            let term = write(&mut walk);
            *scope = walk.scope;
            term
        })
    }

    pub fn name(&mut self, kind: Atom, name: Symbol) -> Term {
        self.writer.terms.atom(kind, &spelled(self.run, name))
    }

    fn variable(&mut self, syntax: &Syntax, name: Symbol) -> Result<Term> {
        match self.meaning(name).filter(|_| syntax.span.is_known()) {
            Some(Meaning::Value(value)) => self.writer.value(self.run, value),
            Some(Meaning::Name(term)) => Ok(term),
            None => Ok(self.name(Atom::Global, name)),
        }
    }

    /// Puts the terms of a list's parts in the brackets that the source has.
    fn assemble(&mut self, syntax: &Syntax, mut items: Vec<Term>) -> Term {
        let (terms, text) = (&mut self.writer.terms, source_text(self.run.session, syntax.span));
        let head = syntax.head().map_or(Span::NONE, |head| head.span);
        match &syntax.datum {
            Datum::Dotted(_) => items.insert(items.len() - 1, terms.atom(Atom::Plain, ".")),
            Datum::Vector(_) => {
                let list = terms.list(Brackets::Round, &items);
                return terms.prefixed("#", list);
            }
            Datum::Labelled(label, _) => return terms.prefixed(&format!("#{label}="), items[0]),
            _ if ends_in_unquote(self.run, syntax) && items.len() == syntax.parts().len() => {
                let last = items.len() - 1;
                items[last - 1] = terms.atom(Atom::Plain, ".");
                items[last] = terms.prefixed(",", items[last]);
            }
            _ if items.len() == 2 && head.is_known() && head.start == syntax.span.start => {
                let word = first_word(self.run, syntax);
                if let Some((_, prefix)) = PREFIXES.iter().find(|entry| entry.0 == word) {
                    return terms.prefixed(prefix, items[1]);
                }
            }
            _ => {}
        }
        let is_square = text.starts_with('[') && (head.is_known() || items.is_empty());
        terms.list(if is_square { Brackets::Square } else { Brackets::Round }, &items)
    }

    /// Copies the syntax, and lets `name` write each of its names.
    fn copy(
        &mut self,
        syntax: &Syntax,
        name: &impl Fn(&mut Walk, &Syntax, Symbol) -> Result<Term>,
    ) -> Result<Term> {
        let is_literal = |it: &Syntax| symbol_of(it).is_some_and(|it| is_literal(self.run, it));
        let is_atom = syntax.parts().is_empty() && syntax.storage().is_none();
        match symbol_of(syntax) {
            Some(symbol) if !is_literal(syntax) => name(self, syntax, symbol),
            _ if is_atom || syntax.head().is_some_and(is_literal) => {
                let text = source_text(self.run.session, syntax.span).chars();
                Ok(self.writer.terms.atom(Atom::Literal, &excerpt(text, MAX_ATOM_COLUMNS)))
            }
            _ => self.nested(syntax.span, |walk| {
                let parts = syntax.parts().iter().map(|part| walk.copy(part, name));
                let parts = parts.collect::<Result<_>>()?;
                Ok(walk.assemble(syntax, parts))
            }),
        }
    }

    fn datum(&mut self, syntax: &Syntax) -> Result<Term> {
        self.copy(syntax, &|walk, _, name| Ok(walk.name(Atom::Plain, name)))
    }

    /// A list of names that are in scope, such as parameters.
    pub fn names(&mut self, syntax: &Syntax) -> Result<Term> {
        self.copy(syntax, &|walk, syntax, name| walk.variable(syntax, name))
    }

    fn each(&mut self, forms: &[Syntax]) -> Result<Vec<Term>> {
        forms.iter().map(|form| self.expression(form)).collect()
    }

    /// Writes terms in the scope of `names`. A name that would capture a global one in a
    /// substituted value is renamed, and the terms are written again.
    pub fn binding(
        &mut self,
        names: &[Symbol],
        write: impl Fn(&mut Self) -> Result<Vec<Term>>,
    ) -> Result<Vec<Term>> {
        let mut spellings: Vec<_> = names.iter().map(|&name| spelled(self.run, name)).collect();
        let outside = self.scope.len();
        for attempt in 1.. {
            for (&name, spelling) in names.iter().zip(&spellings) {
                self.scope
                    .push((name, Meaning::Name(self.writer.terms.atom(Atom::Plain, spelling))));
            }
            let terms = write(self)?;
            self.scope.truncate(outside);
            let mut is_safe = true;
            for (&name, spelling) in names.iter().zip(&mut spellings) {
                let own = spelled(self.run, name);
                let is_taken = *spelling != own && self.writer.code.names.contains(spelling);
                if is_taken || self.writer.terms.mention(&terms, spelling) {
                    (*spelling, is_safe) = (format!("{own}_{attempt}"), false);
                }
            }
            if is_safe {
                return Ok(terms);
            }
        }
        unreachable!("only so many names are taken")
    }

    fn body(&mut self, forms: &[Syntax]) -> Result<Vec<Term>> {
        let names = self.writer.code.defined_in(self.run, forms);
        self.binding(&names, |walk| walk.each(forms))
    }

    /// A list of parameters or bindings, whose term `first` gives, and then a body in their scope.
    fn scope_of(
        &mut self,
        names: &[Symbol],
        first: impl Fn(&mut Self) -> Result<Term>,
        body: &[Syntax],
    ) -> Result<Vec<Term>> {
        self.binding(names, |walk| Ok([vec![first(walk)?], walk.body(body)?].concat()))
    }

    /// The names of a list of bindings, as a list.
    fn binders(&mut self, bindings: &Syntax) -> Result<Term> {
        let names = bindings.parts().iter().map(|binding| self.names(&binding.parts()[0]));
        let names = names.collect::<Result<Vec<_>>>()?;
        Ok(self.writer.terms.list(Brackets::Round, &names))
    }

    /// Puts each of the [`Self::binders`] with its first value, and with the next of `steps` if it
    /// has a step.
    fn bindings(&mut self, bindings: &Syntax, binders: Term, steps: &[Term]) -> Result<Term> {
        let (names, mut steps) =
            (self.writer.terms.items(binders).collect::<Vec<_>>(), steps.iter());
        let mut terms = Vec::new();
        for (binding, name) in bindings.parts().iter().zip(names) {
            let mut parts = vec![name, self.expression(&binding.parts()[1])?];
            parts.extend(binding.parts().get(2).and_then(|_| steps.next()));
            terms.push(self.assemble(binding, parts));
        }
        Ok(self.assemble(bindings, terms))
    }

    /// The bindings of a `let*`, each in the scope of those before it, and then its body.
    fn sequential(&mut self, bindings: &[Syntax], body: &[Syntax]) -> Result<Vec<Term>> {
        let Some((first, others)) = bindings.split_first() else { return self.body(body) };
        let inside = self.nested(first.span, |walk| {
            let name = &first.parts()[0];
            let terms = walk.binding(&names_in(name), |walk| {
                Ok([vec![walk.names(name)?], walk.sequential(others, body)?].concat())
            })?;
            Ok(walk.writer.terms.list(Brackets::Round, &terms))
        })?;
        let mut terms: Vec<_> = self.writer.terms.items(inside).collect();
        let parts = vec![terms[0], self.expression(&first.parts()[1])?];
        terms[0] = self.assemble(first, parts);
        Ok(terms)
    }

    fn clause(&mut self, clause: &Syntax, selector: Term) -> Result<Term> {
        let parts = [vec![selector], self.body(&clause.parts()[1..])?].concat();
        Ok(self.assemble(clause, parts))
    }

    /// `level` counts the quasiquotes around the template.
    fn template(&mut self, template: &Syntax, level: usize) -> Result<Term> {
        if template.parts().is_empty() {
            return self.datum(template);
        }
        self.nested(template.span, |walk| {
            let (items, mut terms) = (template.parts(), Vec::new());
            // `(a . ,b)` is read as `(a unquote b)`, so a keyword may come last but one.
            let keyword = items.len().checked_sub(2).and_then(|at| symbol_of(&items[at]));
            let keyword = keyword.filter(|_| template.items().is_some());
            for item in &items[..items.len() - 1] {
                terms.push(walk.template(item, level)?);
            }
            let last = &items[items.len() - 1];
            terms.push(match keyword.map(|name| walk.run.name(name)) {
                Some("unquote" | "unquote-splicing") if level == 1 => walk.expression(last)?,
                Some("unquote" | "unquote-splicing") => walk.template(last, level - 1)?,
                Some("quasiquote") => walk.template(last, level + 1)?,
                _ => walk.template(last, level)?,
            });
            Ok(walk.assemble(template, terms))
        })
    }

    fn expression(&mut self, syntax: &Syntax) -> Result<Term> {
        match (self.writer.code.form(self.run, syntax), symbol_of(syntax)) {
            (Form::Variable, Some(name)) => self.variable(syntax, name),
            (Form::Constant, _) => self.datum(syntax),
            (Form::Macro, _) => self.macro_use(syntax),
            (form, _) => self.nested(syntax.span, |walk| {
                let open_frame = walk.open_frame.take();
                let head = walk.expression(&syntax.parts()[0])?;
                let operands = walk.operands(form, syntax, open_frame)?;
                Ok(walk.assemble(syntax, [vec![head], operands].concat()))
            }),
        }
    }

    fn operands(
        &mut self,
        form: Form,
        syntax: &Syntax,
        open_frame: Option<usize>,
    ) -> Result<Vec<Term>> {
        let operands = &syntax.parts()[1..];
        let Some((first, rest)) = operands.split_first() else { return Ok(Vec::new()) };
        match form {
            Form::Quasiquote => Ok(vec![self.template(first, 1)?]),
            Form::Lambda => self.scope_of(&names_in(first), |walk| walk.names(first), rest),
            Form::Define => {
                let names = names_in(first);
                let name = match self.meaning(names[0]) {
                    Some(Meaning::Name(term)) => term,
                    _ => self.name(Atom::Plain, names[0]),
                };
                if first.head().is_none() {
                    return Ok(vec![name, self.expression(&rest[0])?]);
                }
                // The procedure's own name is outside the scope of its parameters.
                let header = |walk: &mut Self| {
                    let parameters = first.parts()[1..].iter().map(|it| walk.names(it));
                    let parameters = parameters.collect::<Result<Vec<_>>>()?;
                    Ok(walk.writer.terms.list(Brackets::Round, &parameters))
                };
                let mut terms = self.scope_of(&names[1..], header, rest)?;
                let header = [name].into_iter().chain(self.writer.terms.items(terms[0])).collect();
                terms[0] = self.assemble(first, header);
                Ok(terms)
            }
            Form::Set => {
                self.check_unassigned(names_in(first)[0], syntax.span)?;
                self.each(operands)
            }
            Form::Cond => {
                let clauses = operands.iter().map(|clause| {
                    let test = match self.writer.code.is_else(self.run, clause) {
                        true => self.writer.terms.atom(Atom::Global, "else"),
                        false => self.expression(&clause.parts()[0])?,
                    };
                    self.clause(clause, test)
                });
                clauses.collect()
            }
            Form::Case => {
                let mut terms = vec![self.expression(first)?];
                for clause in rest {
                    let data = self.datum(&clause.parts()[0])?;
                    terms.push(self.clause(clause, data)?);
                }
                Ok(terms)
            }
            Form::When => Ok([vec![self.expression(first)?], self.body(rest)?].concat()),
            Form::Let => {
                let mut terms = self.scope_of(&bound_names(first), |it| it.binders(first), rest)?;
                terms[0] = self.bindings(first, terms[0], &[])?;
                Ok(terms)
            }
            Form::NamedLet => {
                let (bindings, body) = (&rest[0], &rest[1..]);
                let mut terms = self.binding(&names_in(first), |walk| {
                    let inside =
                        walk.scope_of(&bound_names(bindings), |it| it.binders(bindings), body)?;
                    Ok([vec![walk.names(first)?], inside].concat())
                })?;
                terms[1] = self.bindings(bindings, terms[1], &[])?;
                Ok(terms)
            }
            Form::LetStar => {
                let mut terms = self.sequential(first.parts(), rest)?;
                let bindings = terms.drain(..first.parts().len()).collect();
                terms.insert(0, self.assemble(first, bindings));
                Ok(terms)
            }
            Form::Block | Form::Local | Form::Letrec => self.recursive(form, syntax, open_frame),
            Form::Do => self.iteration(first, &rest[0], &rest[1..]),
            _ => self.each(operands),
        }
    }

    /// The operands of a form whose definitions are in scope in one another.
    fn recursive(
        &mut self,
        form: Form,
        syntax: &Syntax,
        frame: Option<usize>,
    ) -> Result<Vec<Term>> {
        let (first, rest) = (&syntax.parts()[1], &syntax.parts()[2..]);
        let definitions = self.writer.code.definitions(self.run, form, syntax).into_iter();
        let names: Vec<_> = definitions
            .map(|definition| definition.name)
            .filter(|&name| frame.is_none_or(|it| self.writer.lifted_name(it, name).is_none()))
            .collect();
        self.binding(&names, |walk| {
            let head = if form == Form::Letrec {
                let binders = walk.binders(first)?;
                walk.bindings(first, binders, &[])?
            } else {
                let definitions = walk.each(first.parts())?;
                walk.assemble(first, definitions)
            };
            let body = if form == Form::Block { walk.each(rest)? } else { walk.body(rest)? };
            Ok([vec![head], body].concat())
        })
    }

    fn iteration(
        &mut self,
        specs: &Syntax,
        end: &Syntax,
        commands: &[Syntax],
    ) -> Result<Vec<Term>> {
        let steps: Vec<_> =
            specs.parts().iter().flat_map(|it| it.parts().get(2)).cloned().collect();
        let mut terms = self.binding(&bound_names(specs), |walk| {
            let ending = walk.each(end.parts())?;
            let head = vec![walk.binders(specs)?, walk.assemble(end, ending)];
            Ok([head, walk.each(commands)?, walk.each(&steps)?].concat())
        })?;
        let steps = terms.split_off(terms.len() - steps.len());
        terms[0] = self.bindings(specs, terms[0], &steps)?;
        Ok(terms)
    }
}
