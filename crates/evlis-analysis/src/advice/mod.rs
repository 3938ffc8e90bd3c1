//! Guesses at what a person meant, to go with an error. Apart from the check for curly quotes, none
//! of this runs until something fails.

mod brackets;
mod calls;
mod habits;
mod infix;
mod names;
mod order;
mod types;
mod written;

pub(crate) use calls::how_to_call;
use evlis_runtime::{Condition, ConditionKind, Types, Value};
use evlis_session::{Advice, Adviser, Failure, Result, Session};
use evlis_syntax::{ReaderConfig, Span, SyntaxError};
pub(crate) use order::higher_order;

use crate::text::Text;

const OPERATORS: [&str; 9] = ["+", "-", "*", "/", "<=", ">=", "=", "<", ">"];

pub struct Guesses;

impl Adviser for Guesses {
    fn check_text(&self, text: &str, base: u32, config: ReaderConfig) -> Result<()> {
        Text { text, base, config }.refuse_pasted_marks()
    }

    fn on_read_error(
        &self,
        text: &str,
        base: u32,
        config: ReaderConfig,
        error: SyntaxError,
    ) -> Failure {
        Text { text, base, config }.explain(error)
    }

    fn on_condition(&self, session: &Session, condition: &Condition, span: Span) -> Advice {
        let culprit = condition.irritants.iter().chain(&condition.call).next().copied();
        match (condition.kind, culprit) {
            (ConditionKind::Unbound, Some(name)) if let Some(name) = name.as_symbol() => {
                names::on_unbound(session, name, span)
            }
            (ConditionKind::NotProcedure, Some(found)) if condition.blame().is_some() => {
                types::on_wrong_type(session, condition, found, span).into()
            }
            (ConditionKind::NotProcedure, Some(found)) if Types::VALUES.admits(found) => {
                Some(types::TOO_MANY_VALUES.into()).into()
            }
            (ConditionKind::NotProcedure, _) => calls::on_non_procedure(session, span).into(),
            (ConditionKind::WrongCount, _)
                if condition.blame().is_none() && condition.message.contains(" value") =>
            {
                Some("there must be one variable for each value that is returned".into()).into()
            }
            (ConditionKind::WrongCount, Some(procedure)) => {
                calls::on_wrong_count(session, procedure, span)
            }
            (ConditionKind::WrongType, Some(found)) => {
                types::on_wrong_type(session, condition, found, span).into()
            }
            (ConditionKind::Verbatim, Some(_)) => {
                on_course_error(session, &condition.irritants, span).into()
            }
            _ => calls::on_other(&condition.message).into(),
        }
    }

    fn on_value(&self, session: &Session, value: Value) -> Option<String> {
        habits::on_value(session, value)
    }

    fn on_limit(&self, message: &str) -> Option<String> {
        let hint = "check that there is a case that stops the recursion, and that each call comes closer to it";
        message.starts_with("recursion too deep").then(|| hint.into())
    }
}

/// An error in a course's own words keeps what its hint needs among its irritants. See the
/// primitives `%fail-with-hint` and `%fail-on`.
fn on_course_error(session: &Session, irritants: &[Value], span: Span) -> Option<String> {
    match *irritants {
        [hint] => hint.to().ok(),
        [found, complaint] => match &*complaint.to::<String>().ok()? {
            "not a procedure" => calls::on_non_procedure(session, span),
            complaint => types::on_course_complaint(session, complaint, found, span),
        },
        _ => None,
    }
}
