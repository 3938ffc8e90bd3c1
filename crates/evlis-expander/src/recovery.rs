//! Going on after a mistake, which the expander does while it takes notes.
//!
//! The aim is one report for each mistake. So the names in a broken definition are not called
//! unbound later, and the uses of a broken macro are passed over.

use evlis_compiler::core::{Constant, Expr, Kind};
use evlis_runtime::primitives;
use evlis_syntax::{Datum, Span, Syntax};

use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::relocate::visit;
use crate::specials::{Handler, Special, Use};

/// After this many, a mistake ends the expansion as usual.
const MAX_MISTAKES: usize = 200;

/// The error of running code that has a mistake, as a macro may. The mistake itself has been noted.
const ALREADY_NOTED: &str = "this code cannot run, because it has a mistake";

/// Stands for a macro whose definition has a mistake.
pub(crate) static BROKEN_MACRO: Special = Special::nameless(Handler::Splice(pass_over));

fn pass_over(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Vec<Syntax>> {
    form.operands.iter().for_each(|operand| expander.excuse_names(operand));
    Ok(vec![Syntax { datum: Datum::Boolean(false), span: form.span }])
}

impl Expander<'_> {
    /// Gives `None` if `result` is a mistake that has now been noted. One with no place of its own
    /// gets `span`. A limit is never recovered from.
    #[inline(never)]
    pub(crate) fn recover<T>(&mut self, result: Result<T>, span: Span) -> Result<Option<T>> {
        let failure = match result {
            Ok(value) => return Ok(Some(value)),
            Err(failure) => failure,
        };
        match self.notes() {
            Some(_) if failure.message == ALREADY_NOTED => Ok(None),
            Some(notes) if failure.is_error() && notes.mistakes.len() < MAX_MISTAKES => {
                notes.mistakes.push(Failure { span: failure.span.or(span), ..failure });
                Ok(None)
            }
            _ => Err(failure),
        }
    }

    /// The code that takes the place of an expression with a mistake.
    #[inline(never)]
    pub(crate) fn stand_in(&mut self, span: Span) -> Expr {
        let heap = &mut self.runtime_mut().heap;
        let message = Kind::Constant(Constant::new(heap.string(ALREADY_NOTED), heap));
        Kind::primitive(primitives::named("%fail"), vec![message.at(span)]).at(span)
    }

    pub(crate) fn mistake_count(&self) -> usize {
        self.state().notes.as_ref().map_or(0, |notes| notes.mistakes.len())
    }

    /// Notes that a form which was not understood may have defined any name in it.
    pub(crate) fn excuse_names(&mut self, form: &Syntax) {
        if self.notes().is_some() && self.flatten(std::slice::from_ref(form)).is_err() {
            self.excuse_all_names();
        } else if let Some(notes) = self.notes() {
            visit(form, |part| notes.maybe_bound.extend(part.identifier().map(|it| it.name)));
        }
    }

    /// Notes that any name at all may have been meant to be defined.
    pub(crate) fn excuse_all_names(&mut self) {
        self.notes().into_iter().for_each(|notes| notes.is_incomplete = true);
    }
}
