//! Applying a procedure, going round a `do` loop, and forcing a promise.

use evlis_runtime::{List, Value};
use evlis_session::View;
use evlis_syntax::{Span, Symbol, Syntax};

use super::Stepper;
use super::rules::marked;
use crate::substitution::code::{Form, Procedure, bound_names};
use crate::substitution::terms::Brackets;
use crate::substitution::writer::spelled;
use crate::substitution::{Result, Run, Suspended};
use crate::text::{code, listing};

/// The built-ins whose value is that of the one promise that they force.
const FORCERS: [&str; 4] = ["force", "stream-cdr", "cdr-stream", "stream-rest"];

/// A procedure with no rules of its own that is being applied.
pub struct BuiltIn {
    /// The code whose value will be the call's, as for `apply` and `force`.
    passes_to: Option<Suspended>,
    /// Whether a true result would rest on two things being one object.
    pub compares_identity: bool,
    /// Whether it forces a promise that has been forced before.
    pub is_remembered: bool,
}

impl Stepper {
    /// The procedure with this code, if it has plain parameters and a plain body.
    pub(super) fn procedure(&self, run: Run<'_>, span: Span) -> Option<Procedure> {
        self.writer.code.procedure(run, &self.writer.code.at(span)?)
    }

    pub(super) fn call(
        &mut self,
        run: Run<'_>,
        is_tail: bool,
        operator: Value,
        arguments: &[Value],
    ) -> Result<()> {
        let closure = run.seen.closure(operator);
        self.callee = closure.filter(|_| is_tail && self.is_in_tail());
        let is_own = self.is_at_top() && self.top().form == Form::Call && is_tail;
        let is_plain = closure.is_some_and(|code| self.procedure(run, code.0).is_some());
        if !is_own || is_plain || self.top().built_in.is_some() {
            return Ok(());
        }
        let terms = &self.writer.terms;
        let written = terms.text(terms.at(self.top().term, &[0])).unwrap_or_default().to_owned();
        let name = run.seen.built_in_name(run.session, operator).unwrap_or(written.clone());
        self.check_call(run, [&written, &name], arguments)?;
        let mut is_remembered = false;
        let passes_to = match arguments {
            &[only] if FORCERS.contains(&&*written) => {
                let promise = only.as_pair().map_or(only, |pair| pair.cdr());
                let code = run.seen.promise(promise);
                is_remembered = code.is_some()
                    && matches!(run.session.view(promise, 0), Some(View::Promise(Some(_))));
                code
            }
            [procedure, ..] if name == "apply" || written == "apply" => {
                run.seen.closure(*procedure)
            }
            _ => None,
        };
        let compares_identity = self.compares_identity(run, &name, arguments)?;
        self.top_mut().built_in =
            closure.is_none().then_some(BuiltIn { passes_to, compares_identity, is_remembered });
        Ok(())
    }

    fn passes_to(&self, code: Suspended) -> bool {
        self.is_at_top()
            && self.top().built_in.as_ref().is_some_and(|it| it.passes_to == Some(code))
    }

    pub(super) fn enter(
        &mut self,
        run: Run<'_>,
        token: usize,
        (span, frame): Suspended,
        arguments: &[Value],
        callee: Option<Suspended>,
    ) -> Result<()> {
        if self.is_at_top() && self.iterate(run, span, frame)? {
            self.expect(token, false);
            return Ok(());
        }
        let closure = (span, run.seen.parent(frame).unwrap_or_default());
        let is_result = callee == Some(closure) || self.passes_to(closure);
        let bindings = run.seen.bindings(run.session, frame);
        let fits = |it: &Procedure| it.parameters.iter().eq(bindings.iter().map(|it| &it.0));
        let Some(procedure) = self.procedure(run, span).filter(fits) else {
            self.expect_foreign(token, is_result);
            return Ok(());
        };
        let is_written = self.is_at_top() && self.top().form == Form::Call && callee.is_some();
        if !(is_result && is_written) {
            let mut arguments = arguments.to_vec();
            if procedure.has_rest {
                let rest = arguments.pop().and_then(|rest| rest.to::<List>().ok());
                arguments.extend(rest.into_iter().flat_map(List::iter));
            }
            let mut items = vec![self.writer.closure(run, closure)?];
            for argument in arguments {
                items.push(self.writer.value(run, argument)?);
                self.writer.check_work(span)?;
            }
            let call = self.writer.terms.list(Brackets::Round, &items);
            let syntax = Syntax::list([], span);
            if is_result {
                let rule = match self.passes_to(closure) {
                    true => "spread the list into arguments".into(),
                    false => format!("{} comes down to this call", self.owner(run)),
                };
                self.reduce(call, &rule, Vec::new());
            } else {
                self.begin(run, syntax.clone(), call, frame, "calls");
            }
            self.continue_with_call(syntax);
        }
        self.expect(token, !is_result);
        self.check_body(run, &procedure)?;
        let rule = format!("apply {}{}", self.owner(run), self.replacements(run, &bindings)?);
        let body = self.sequence(run, &procedure.body);
        self.substitute(run, body, frame, &rule)
    }

    /// Reduces the expression on top to `body`, with the values in `frame` for its variables.
    pub(super) fn substitute(
        &mut self,
        run: Run<'_>,
        body: Syntax,
        frame: usize,
        rule: &str,
    ) -> Result<()> {
        let term = self.writer.expression(run, &body, frame)?;
        // A call whose body is the same call is a reduction all the same.
        self.record(Some(term), rule, Vec::new());
        self.continue_with(run, body);
        (self.top_mut().term, self.top_mut().frame) = (term, frame);
        Ok(())
    }

    /// ", with 3 for n", or nothing if there are no bindings.
    pub(super) fn replacements(
        &mut self,
        run: Run<'_>,
        bindings: &[(Symbol, Value)],
    ) -> Result<String> {
        if bindings.is_empty() {
            return Ok(String::new());
        }
        let names = bindings.iter().map(|binding| code(&spelled(run, binding.0)));
        let mut phrases = Vec::new();
        for (&(_, value), name) in bindings.iter().zip(names.clone()) {
            let term = self.writer.value(run, value)?;
            let value = self.mention(term, "");
            if value.is_empty() {
                return Ok(format!(", substituting for {}", listing(names)));
            }
            phrases.push(format!("{value} for {name}"));
        }
        Ok(format!(", with {}", listing(phrases.into_iter())))
    }

    /// If the procedure at `span` is the `do` loop on top, unrolls one turn of it.
    fn iterate(&mut self, run: Run<'_>, span: Span, frame: usize) -> Result<bool> {
        if self.writer.code.at(span).is_none_or(|it| self.writer.code.form(run, &it) != Form::Do) {
            return Ok(false);
        }
        while self.top().form != Form::Do && self.approach(run, span)? {}
        let syntax = self.top().syntax.clone();
        if self.top().form != Form::Do || syntax.span != span {
            return Ok(false);
        }
        let [keyword, specs, ending, commands @ ..] = syntax.parts() else { return Ok(false) };
        // The next turn starts each variable at its step, or at itself if it has none.
        let next = specs.parts().iter().map(|spec| {
            let (name, step) = (&spec.parts()[0], spec.parts().get(2));
            let parts = [name, step.unwrap_or(name)].into_iter().chain(step).cloned();
            Syntax::list(parts.collect::<Vec<_>>(), spec.span)
        });
        let next = Syntax::list(next.collect::<Vec<_>>(), specs.span);
        let again = [&[keyword.clone(), next, ending.clone()], commands].concat();
        let mut again = Syntax::list(again, span);
        if !commands.is_empty() {
            again = self.keywords().begin(&[commands, &[again]].concat(), span);
        }
        let (test, results) = (ending.parts()[0].clone(), &ending.parts()[1..]);
        let turn = match results {
            [] => self.keywords().unless(&[test, again], span),
            _ => self.keywords().branch(&[test, self.sequence(run, results), again], span),
        };
        let mut bindings = run.seen.bindings(run.session, frame);
        bindings.truncate(bound_names(specs).len());
        let rule = marked("start a turn of `do`") + &self.replacements(run, &bindings)?;
        self.substitute(run, turn, frame, &rule).map(|()| true)
    }

    pub(super) fn force(&mut self, run: Run<'_>, token: usize, promise: Suspended) -> Result<()> {
        let (span, frame) = promise;
        let Some(syntax) = self.writer.promise_maker(run, span).and(self.writer.code.at(span))
        else {
            self.expect_foreign(token, false);
            return Ok(());
        };
        let is_result = self.passes_to(promise);
        if is_result {
            self.substitute(run, syntax, frame, "force the promise")?;
        } else {
            let term = self.writer.expression(run, &syntax, frame)?;
            self.begin(run, syntax, term, frame, "forces a promise");
        }
        self.expect(token, !is_result);
        Ok(())
    }
}
