//! A value as an expression that gives it, so that data cannot be mistaken for code.

use evlis_runtime::Value;
use evlis_runtime::value::layout::Kind;
use evlis_session::{Model, View};
use evlis_syntax::{Span, Syntax};

use super::{MAX_ATOM_COLUMNS, MAX_DEPTH, Writer, spelled};
use crate::substitution::code::Form;
use crate::substitution::terms::{Atom, Brackets, Node, Term};
use crate::substitution::{Result, Run, Suspended};

/// A value is cut short after this many parts that have not been written before.
const MAX_PARTS: usize = 400;
const MAX_OPAQUE_COLUMNS: usize = 60;

impl Writer {
    pub fn value(&mut self, run: Run<'_>, value: Value) -> Result<Term> {
        let outer = std::mem::replace(&mut self.parts_left, MAX_PARTS);
        let term = self.part(run, value);
        self.parts_left = outer;
        term
    }

    fn ellipsis(&mut self) -> Term {
        self.terms.atom(Atom::Literal, "…")
    }

    fn known(&self, value: Value) -> Option<Term> {
        self.names.of_value(value).or_else(|| self.objects.get(&value).copied())
    }

    fn part(&mut self, run: Run<'_>, value: Value) -> Result<Term> {
        if let Some(term) = self.known(value) {
            return Ok(term);
        } else if value.is_pointer() && (self.parts_left == 0 || self.depth > MAX_DEPTH / 2) {
            return Ok(self.ellipsis());
        }
        self.parts_left = self.parts_left.saturating_sub(1);
        let term = self.nested(Span::NONE, |this| this.new_part(run, value))?;
        self.objects.insert(value, term);
        Ok(term)
    }

    fn parts(&mut self, run: Run<'_>, values: impl Iterator<Item = Value>) -> Result<Vec<Term>> {
        let mut terms = Vec::new();
        for value in values {
            if terms.len() == MAX_PARTS {
                terms.push(self.ellipsis());
                break;
            }
            terms.push(self.part(run, value)?);
        }
        Ok(terms)
    }

    fn new_part(&mut self, run: Run<'_>, value: Value) -> Result<Term> {
        if let Some(code) = run.seen.closure(value) {
            return self.closure(run, code);
        } else if let Some(code) = run.seen.promise(value) {
            return self.promise(run, code);
        } else if run.session.is_silent(value) {
            return Ok(self.nothing(run));
        } else if value.as_pair().is_some() {
            return self.list(run, value);
        } else if let Some(values) = value.as_object(Kind::Values) {
            let parts = self.parts(run, values.fields().iter().map(|field| field.get()))?;
            return Ok(self.built_in_call("values", &parts));
        } else if let Some(view) = run.session.view(value, MAX_PARTS) {
            return self.object(run, value, view);
        } else if let Some(vector) = value.as_vector() {
            let parts = self.parts(run, vector.iter())?;
            return Ok(self.vector(&parts));
        }
        let datum = if let Some(symbol) = value.as_symbol() {
            self.terms.atom(Atom::Plain, &spelled(run, symbol))
        } else if value == Value::NULL || is_nil(run, value) {
            self.terms.list(Brackets::Round, &[])
        } else {
            return Ok(self.atom(run, value));
        };
        Ok(self.terms.prefixed("'", datum))
    }

    fn atom(&mut self, run: Run<'_>, value: Value) -> Term {
        if value.as_closure().is_some() {
            let name = run.seen.built_in_name(run.session, value);
            let name = name.filter(|name| self.is_predefined(run, name));
            return match name {
                Some(name) => self.built_in(&name),
                None => self.terms.atom(Atom::Unwritable, "#<procedure>"),
            };
        }
        let text = run.seen.spelling(run.session, value, MAX_ATOM_COLUMNS);
        let is_opaque = text.starts_with("#<") || text.starts_with("#{") || text.starts_with("#[");
        self.terms.atom(if is_opaque { Atom::Unwritable } else { Atom::Literal }, &text)
    }

    /// The built-in of this name, which the program may have taken for something else.
    fn built_in(&mut self, name: &str) -> Term {
        match self.code.top_level_names.contains(name) {
            true => self.terms.atom(Atom::Unwritable, &format!("#<built-in {name}>")),
            false => self.terms.atom(Atom::Global, name),
        }
    }

    fn built_in_call(&mut self, name: &str, operands: &[Term]) -> Term {
        let operator = self.built_in(name);
        self.terms.list(Brackets::Round, &[&[operator], operands].concat())
    }

    /// The value of a form that has none to give.
    pub fn nothing(&mut self, run: Run<'_>) -> Term {
        let language = run.session.description();
        if language.can_import || language.reader.racket {
            self.built_in_call("void", &[])
        } else {
            self.terms.atom(Atom::Unwritable, "#<void>")
        }
    }

    fn object(&mut self, run: Run<'_>, value: Value, view: View) -> Result<Term> {
        let text = match view {
            View::Object { name, fields } if let Some(&maker) = self.constructors.get(&name) => {
                let fields = self.parts(run, fields.into_iter().map(|field| field.1))?;
                return Ok(self.terms.list(Brackets::Round, &[&[maker], &fields[..]].concat()));
            }
            // Racket's boxes have a second field, which no constructor takes.
            View::Object { name, fields }
                if let ("box", &[(_, inside), (key, is_mutable)]) = (&*name, &fields[..])
                    && key.as_symbol().is_some_and(|key| run.name(key) == "mutable?") =>
            {
                let maker = if is_mutable == Value::FALSE { "box-immutable" } else { "box" };
                let inside = self.part(run, inside)?;
                return Ok(self.built_in_call(maker, &[inside]));
            }
            View::Opaque
                if let Some(record) = value.as_object(Kind::Record)
                    && run.session.vm.runtime.record_type_name(record.header()) == "%keyword" =>
            {
                let name = run.seen.spelling(run.session, record.get(0), MAX_ATOM_COLUMNS);
                let keyword = self.terms.atom(Atom::Plain, &format!("#:{name}"));
                return Ok(self.terms.prefixed("'", keyword));
            }
            View::Promise(_) => "#<promise>".into(),
            View::Code { kind, .. } => format!("#<{kind}>"),
            _ => run.seen.spelling(run.session, value, MAX_OPAQUE_COLUMNS),
        };
        Ok(self.terms.atom(Atom::Unwritable, &text))
    }

    /// If `call` has just made a record whose fields are its operands, its operator is used from
    /// now on to write records of that type.
    pub fn learn_constructor(&mut self, run: Run<'_>, call: Term, value: Value) -> Result<()> {
        let Some(View::Object { name, fields }) = run.session.view(value, MAX_PARTS) else {
            return Ok(());
        };
        let items: Vec<_> = self.terms.items(call).collect();
        if self.constructors.contains_key(&name)
            || items.len() != fields.len() + 1
            || name == "hash-table"
        {
            return Ok(());
        }
        for (&operand, (_, field)) in items[1..].iter().zip(fields) {
            let field = self.value(run, field)?;
            if !self.terms.look_alike(operand, field) {
                return Ok(());
            }
        }
        self.constructors.insert(name, items[0]);
        Ok(())
    }

    /// What the term would be inside a quotation, if it can be there.
    fn datum(&self, term: Term) -> Option<Term> {
        match &self.terms[term] {
            Node::Atom(Atom::Literal, _) => Some(term),
            Node::List { brackets: Brackets::None, items, .. }
                if self.terms.text(items[0]) == Some("'") =>
            {
                Some(items[1])
            }
            _ => None,
        }
    }

    fn vector(&mut self, parts: &[Term]) -> Term {
        let data: Option<Vec<_>> = parts.iter().map(|&part| self.datum(part)).collect();
        let Some(data) = data else { return self.built_in_call("vector", parts) };
        let items = self.terms.list(Brackets::Round, &data);
        let vector = self.terms.prefixed("#", items);
        self.terms.prefixed("'", vector)
    }

    /// Goes along the list to a tail that is known, and builds the term back from there.
    fn list(&mut self, run: Run<'_>, mut rest: Value) -> Result<Term> {
        let (mut pairs, mut is_cut) = (Vec::new(), false);
        while let Some(pair) = rest.as_pair().filter(|_| self.known(rest).is_none()) {
            is_cut = self.parts_left == 0;
            if is_cut {
                break;
            }
            self.parts_left -= 1;
            pairs.push((rest, self.part(run, pair.car())?, run.seen.promise(pair.cdr())));
            rest = pair.cdr();
        }
        let mut term = if is_cut {
            let ellipsis = self.ellipsis();
            let tail = self.terms.chain(ellipsis, None);
            self.terms.prefixed("'", tail)
        } else {
            self.part(run, rest)?
        };
        for (pair, first, promise) in pairs.into_iter().rev() {
            let maker = promise.and_then(|promise| self.promise_maker(run, promise.0));
            term = match maker {
                Some((Form::ConsStream, _)) => {
                    let later = self.terms.at(term, &[1]);
                    self.terms.call("cons-stream", &[first, later])
                }
                _ => self.pair(run, first, term),
            };
            self.objects.insert(pair, term);
        }
        Ok(term)
    }

    fn pair(&mut self, run: Run<'_>, first: Term, rest: Term) -> Term {
        let tail = self.datum(rest);
        let (is_list, is_empty) = match tail.map(|tail| &self.terms[tail]) {
            Some(Node::List { brackets: Brackets::Round, items, .. }) => (true, items.is_empty()),
            _ => (false, false),
        };
        if let (Some(head), Some(tail)) = (self.datum(first), tail) {
            let datum = if is_list {
                self.terms.chain(head, (!is_empty).then_some(tail))
            } else {
                let dot = self.terms.atom(Atom::Plain, ".");
                self.terms.list(Brackets::Round, &[head, dot, tail])
            };
            return self.terms.prefixed("'", datum);
        }
        let list = self.terms.atom(Atom::Global, "list");
        let has_list = run.session.description().model != Model::Store
            && !self.code.top_level_names.contains("list");
        let others = match &self.terms[rest] {
            _ if is_empty && has_list => None,
            Node::List { items, rest: Some(others), .. } if items[..] == [list] => Some(*others),
            _ => return self.built_in_call("cons", &[first, rest]),
        };
        let items = self.terms.chain(first, others);
        self.terms.chain(list, Some(items))
    }

    /// The `delay` or `cons-stream` whose delayed operand is at `span`.
    pub fn promise_maker(&self, run: Run<'_>, span: Span) -> Option<(Form, Syntax)> {
        let maker = self.code.around(span).filter(|it| it.parts().last().unwrap().span == span)?;
        let form = self.code.form(run, &maker);
        matches!(form, Form::Delay | Form::ConsStream).then_some((form, maker))
    }

    /// A promise is written as it was made, even once it has been forced.
    fn promise(&mut self, run: Run<'_>, (span, frame): Suspended) -> Result<Term> {
        let Some(syntax) = self.promise_maker(run, span).and(self.code.at(span)) else {
            return Ok(self.terms.atom(Atom::Unwritable, "#<promise>"));
        };
        let later = self.expression(run, &syntax, frame)?;
        Ok(self.terms.call("delay", &[later]))
    }

    pub fn closure(&mut self, run: Run<'_>, code: Suspended) -> Result<Term> {
        if let Some(term) = self.names.of_closure(code).or(self.suspended.get(&code).copied()) {
            return Ok(term);
        }
        let term = match self.code.at(code.0) {
            Some(syntax) if self.code.form(run, &syntax) == Form::Lambda => {
                self.expression(run, &syntax, code.1)?
            }
            Some(syntax) if self.code.procedure(run, &syntax).is_some() => {
                self.defined_procedure(run, &syntax, code.1)?
            }
            _ => self.terms.atom(Atom::Unwritable, "#<procedure>"),
        };
        self.suspended.insert(code, term);
        Ok(term)
    }

    /// The lambda that `(define (name . formals) …)` stands for.
    fn defined_procedure(&mut self, run: Run<'_>, syntax: &Syntax, frame: usize) -> Result<Term> {
        if self.code.form(run, syntax) != Form::Define {
            return Ok(self.terms.atom(Atom::Unwritable, "#<procedure>"));
        }
        let definition = self.expression(run, syntax, frame)?;
        let items: Vec<_> = self.terms.items(definition).collect();
        let header: Vec<_> = self.terms.items(items[1]).collect();
        let formals = match header[1..] {
            [dot, rest] if self.terms.text(dot) == Some(".") => rest,
            _ => self.terms.list(Brackets::Round, &header[1..]),
        };
        Ok(self.terms.call("lambda", &[&[formals], &items[2..]].concat()))
    }
}

/// In `wyas`, `'()` gives a value of its own, for which the end-of-file object is used.
fn is_nil(run: Run<'_>, value: Value) -> bool {
    value == Value::EOF && run.session.description().name == "wyas"
}
