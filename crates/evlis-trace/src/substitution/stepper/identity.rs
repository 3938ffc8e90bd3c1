//! Noticing a comparison whose result depends on two things being one object. Substitution makes
//! copies, which would compare differently.

use evlis_runtime::{List, Value};
use evlis_session::View;
use rustc_hash::FxHashSet;

use super::Stepper;
use crate::substitution::terms::Atom;
use crate::substitution::{Result, Run, raise_objection};
use crate::text::code;

const BY_IDENTITY: [&str; 6] = ["eq?", "eqv?", "memq", "memv", "assq", "assv"];
const BY_CONTENTS: [&str; 3] = ["equal?", "member", "assoc"];
/// How many parts of an argument are searched.
const MAX_SEARCHED_PARTS: usize = 400;

impl Stepper {
    /// Whether a true result from this call would rest on two things being one object.
    pub(super) fn compares_identity(
        &mut self,
        run: Run<'_>,
        name: &str,
        arguments: &[Value],
    ) -> Result<bool> {
        let is_comparison = |&it: &Value| {
            run.seen.is_built_in(run.session, it)
                && run
                    .seen
                    .built_in_name(run.session, it)
                    .is_some_and(|it| BY_IDENTITY.contains(&&*it))
        };
        match *arguments {
            [sought, _] if BY_IDENTITY.contains(&name) => self.is_copied(run, sought),
            [sought, _] if BY_CONTENTS.contains(&name) => self.has_opaque_part(run, sought),
            _ if arguments.iter().any(is_comparison) => self.repeats_object(run, name, arguments),
            _ => Ok(false),
        }
    }

    /// Whether the value is written as an expression that would make another object.
    fn is_copied(&mut self, run: Run<'_>, value: Value) -> Result<bool> {
        let is_object = value.as_pair().is_some()
            || value.as_vector().is_some()
            || value.as_text().is_some()
            || value.as_closure().is_some()
            || run.session.view(value, 0).is_some();
        let term = self.writer.value(run, value)?;
        Ok(is_object && !self.writer.terms.is(term, Atom::Global))
    }

    /// Whether the value holds something that even `equal?` compares by identity.
    fn has_opaque_part(&mut self, run: Run<'_>, value: Value) -> Result<bool> {
        let (mut pending, is_racket) = (vec![value], run.session.description().reader.racket);
        for _ in 0..MAX_SEARCHED_PARTS {
            let Some(part) = pending.pop() else { break };
            let opaque = &self.writer.code.opaque_structures;
            let is_opaque = match run.session.view(part, MAX_SEARCHED_PARTS) {
                Some(View::Object { name, fields }) if is_racket && !opaque.contains(&name) => {
                    pending.extend(fields.into_iter().map(|field| field.1));
                    false
                }
                Some(View::Object { .. } | View::Promise(_)) => true,
                Some(_) => false,
                None => {
                    pending.extend(part.as_pair().into_iter().flat_map(|it| [it.cdr(), it.car()]));
                    if let Some(vector) = part.as_vector() {
                        pending.extend(vector.iter().take(MAX_SEARCHED_PARTS));
                    }
                    run.seen.closure(part).is_some()
                }
            };
            if is_opaque && self.is_copied(run, part)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A built-in's own calls of `eq?` make no events. This says whether one object is twice among
    /// what it may compare: its first argument, and the items of the lists that it is given.
    fn repeats_object(&mut self, run: Run<'_>, name: &str, arguments: &[Value]) -> Result<bool> {
        let mut seen = FxHashSet::from_iter([arguments[0]]);
        for list in arguments.iter().filter_map(|it| it.to::<List>().ok()) {
            for item in list.iter().take(MAX_SEARCHED_PARTS) {
                let key = item.as_pair().filter(|_| name == "assoc").map_or(item, |it| it.car());
                if !seen.insert(key) && self.is_copied(run, key)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Checks the value that the call on top has given.
    pub(super) fn check_result(&self, value: Value) -> Result<()> {
        let (top, terms) = (self.top(), &self.writer.terms);
        let operator = terms.text(terms.at(top.term, &[0])).unwrap_or_default();
        let name = code(operator);
        match &top.built_in {
            Some(built_in) if built_in.compares_identity && value != Value::FALSE => {
                let reason = "finds that two things are one object, which copies cannot show";
                raise_objection(top.syntax.span, format!("{name} {reason}"))
            }
            _ => Ok(()),
        }
    }
}
