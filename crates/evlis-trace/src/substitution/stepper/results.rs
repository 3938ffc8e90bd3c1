//! The reductions that replace an expression with the value that the engine has found for it.

use evlis_runtime::Value;

use super::rules::marked;
use super::{Active, Stepper};
use crate::substitution::code::{Form, first_word};
use crate::substitution::terms::Atom;
use crate::substitution::{Result, Run, raise_objection};

/// The built-ins whose calls are a true way to write the procedures that they give.
const COMBINATORS: [&str; 8] =
    ["compose", "compose1", "curry", "curryr", "negate", "const", "conjoin", "disjoin"];

impl Stepper {
    pub(super) fn close(&mut self, run: Run<'_>, token: usize, value: Value) -> Result<()> {
        let Some(obligation) = self.obligations.pop().filter(|it| it.token == token) else {
            return raise_objection(Default::default(), "control jumps out of this expression");
        };
        if obligation.gives_value && !self.top().is_value {
            self.settle(run, value)?;
            self.top_mut().is_value = true;
        }
        if obligation.ends_active && self.top().form == Form::Define {
            self.defining = None;
        }
        if obligation.ends_active
            && let Some(Active { term, path, .. }) = self.actives.pop()
            && !path.is_empty()
        {
            let whole = self.top().term;
            self.top_mut().term = self.writer.terms.replace(whole, &path, term);
        }
        Ok(())
    }

    fn settle(&mut self, run: Run<'_>, value: Value) -> Result<()> {
        if self.is_only_compiled(run, value) {
            return Ok(());
        }
        while self.unwrap(run) {}
        let (syntax, form, term) = (self.top().syntax.clone(), self.top().form, self.top().term);
        let (owner, is_silent) = (self.owner(run), run.session.is_silent(value));
        let rule = match form {
            Form::Constant | Form::Lambda | Form::Define | Form::Delay | Form::ConsStream => {
                return Ok(());
            }
            Form::Variable => return self.look_up(run, value),
            Form::Macro if self.is_declaration(run) => return Ok(()),
            Form::Call if self.top().built_in.as_ref().is_some_and(|it| it.is_remembered) => {
                "the promise has remembered its value".into()
            }
            Form::Call => {
                self.check_result(value)?;
                self.writer.learn_constructor(run, term, value)?;
                format!("apply {owner}")
            }
            Form::Quasiquote => "fill in the template".into(),
            Form::When if first_word(run, &syntax) == "unless" => "the test is true".into(),
            Form::If | Form::When => "the test is false".into(),
            Form::Cond if !is_silent && self.is_test_only() => {
                "the test's value is the result".into()
            }
            Form::Cond => "no test is true".into(),
            Form::Case => "no clause matches".into(),
            Form::And | Form::Or if syntax.parts().len() == 1 => format!("{owner} has no operands"),
            Form::And => marked("the `and` stops at a false value"),
            Form::Or => marked("the `or` stops at a true value"),
            _ => format!("{owner} gives its value"),
        };
        let result = self.writer.value(run, value)?;
        if !self.writer.terms.is_writable(result) && self.stands_for(run, value) {
            self.namings.push((value, term));
        } else {
            self.reduce(result, &rule, Vec::new());
        }
        Ok(())
    }

    /// Code that `cs61a` makes while it runs is first reported with the procedure that will run it.
    fn is_only_compiled(&self, run: Run<'_>, value: Value) -> bool {
        let is_whole_source = self.writer.code.around(self.top().syntax.span).is_none();
        self.actives.len() > 1 && is_whole_source && run.seen.is_built_in(run.session, value)
    }

    fn is_test_only(&self) -> bool {
        self.top().syntax.parts()[1..].iter().any(|clause| clause.parts().len() == 1)
    }

    /// Whether the macro's use on top defines something, and so has no value to show.
    fn is_declaration(&self, run: Run<'_>) -> bool {
        let syntax = &self.top().syntax;
        self.writer.code.is_definition(run, syntax)
            || ["import", "require", "provide"].contains(&first_word(run, syntax))
    }

    /// Whether the expression on top is the best way to write its value, which has no other.
    fn stands_for(&self, run: Run<'_>, value: Value) -> bool {
        let (top, terms) = (self.top(), &self.writer.terms);
        let holds_code =
            |part| run.seen.closure(part).is_some() || run.seen.promise(part).is_some();
        match top.form {
            Form::Macro => holds_code(value.as_pair().map_or(value, |pair| pair.cdr())),
            Form::Call => {
                let operator = terms.text(terms.at(top.term, &[0])).unwrap_or_default();
                run.seen.closure(value).is_some() && top.built_in.is_none()
                    || value.as_closure().is_some() && COMBINATORS.contains(&operator)
            }
            _ => false,
        }
    }

    /// A local variable has been replaced already, and a procedure keeps its name.
    fn look_up(&mut self, run: Run<'_>, value: Value) -> Result<()> {
        let (term, span) = (self.top().term, self.top().syntax.span);
        let name = self.mention(term, "the variable");
        if self.writer.terms.is(term, Atom::Plain) || self.promised.contains(&term) {
            return raise_objection(
                span,
                format!("{name} is used before its definition in this body"),
            );
        } else if !self.writer.terms.is(term, Atom::Global) {
            return Ok(());
        }
        let is_code = matches!(run.session.view(value, 0), Some(evlis_session::View::Code { .. }));
        let is_procedure =
            value.as_closure().is_some() || is_code || run.seen.is_built_in(run.session, value);
        if !is_procedure || self.defining == Some(term) {
            let result = self.writer.value(run, value)?;
            self.reduce(result, &format!("look up {name}"), Vec::new());
        } else if self.writer.names.of_value(value).is_none() {
            self.namings.push((value, term));
        }
        Ok(())
    }
}
