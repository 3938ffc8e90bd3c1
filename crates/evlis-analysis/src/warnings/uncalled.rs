//! Procedures that are used as tests without being called, as in `(if null? l 0)`.

use evlis_runtime::Arity;
use evlis_session::Session;
use evlis_syntax::Span;
use evlis_syntax::outline::PieceKind;

use super::facts::{Facts, Test};
use super::{Warning, WarningKind};
use crate::text::Text;

const MAX_QUOTED_BYTES: usize = 80;

/// A test as it was written.
struct Written<'a> {
    name: Text<'a>,
    /// What follows it in its list, and so may have been meant as its arguments.
    following: Vec<Text<'a>>,
    /// Whether it starts a clause, as a `cond`'s test does.
    is_in_clause: bool,
    /// The clause, if it is the last of a `cond`, and so may lack only its `else`.
    last_clause: Option<Text<'a>>,
}

pub(super) fn find(session: &mut Session, facts: &Facts) -> impl Iterator<Item = Warning> {
    facts.tests.iter().filter_map(|&Test { variable, span, form }| {
        let arities = facts.arities(session, variable)?;
        let written = as_written(Text::at(session, form)?, span)?;
        let name = written.name.text;
        Some(Warning {
            kind: WarningKind::UncalledProcedure,
            span,
            message: format!("the procedure `{name}` is not called, so this test is always true"),
            hint: written.hint(&arities),
            related: None,
        })
    })
}

/// `None` unless the test is where a standard form has one. A macro may well test an operand that
/// is sometimes a procedure.
fn as_written(form: Text<'_>, test: Span) -> Option<Written<'_>> {
    let items = form.items();
    let (keyword, operands) = items.split_first()?;
    let position = operands.iter().position(|item| super::encloses(item.whole(), test))?;
    let (list, is_in_clause) = match (&*keyword.text.to_lowercase(), position) {
        ("and" | "or", _) | ("if" | "not", 0) => (operands[position..].to_vec(), false),
        // The last operand is the body.
        ("when" | "unless", 0) => (operands[..operands.len().max(2) - 1].to_vec(), false),
        ("cond", _) | ("do", 1) => (operands[position].items(), true),
        _ => return None,
    };
    let (&name, following) = list.split_first().filter(|parts| parts.0.whole() == test)?;
    let is_name = name.pieces().all(|piece| piece.kind == PieceKind::Symbol);
    // As in `(when hook (hook))`, the test guards a call, in case the variable is edited to `#f`.
    let next = if is_in_clause { following.first() } else { operands.get(position + 1) };
    if next.is_some_and(|next| next.items().first().is_some_and(|head| head.text == name.text)) {
        return None;
    }
    let is_last = position > 0 && position + 1 == operands.len();
    let last_clause =
        (is_last && keyword.text.eq_ignore_ascii_case("cond")).then(|| operands[position]);
    is_name.then(|| Written { name, following: following.to_vec(), is_in_clause, last_clause })
}

impl Written<'_> {
    fn hint(&self, arities: &[Arity]) -> String {
        let (name, available) = (self.name.text, self.following.len());
        if let Some(clause) = self.last_clause.filter(|_| !name.ends_with(['?', '=', '<', '>'])) {
            return format!(
                "if this is the result when no test holds, write (else {})",
                clause.brief()
            );
        }
        // A procedure that takes any number of arguments, such as `<`, is usually given two.
        let count = arities.first().map_or(1, |arity| match arity.maximum {
            Some(_) => arity.minimum,
            None => arity.minimum.max(available.clamp(1, 2)),
        });
        let could_be_argument = |first: &Text<'_>| {
            self.is_in_clause || count > 1 || !first.text.starts_with(['\'', '#', '"'])
        };
        let (call, rest) = match self.following.split_at_checked(count) {
            Some((arguments, rest)) if arguments.first().is_none_or(could_be_argument) => {
                (list(name, arguments), rest)
            }
            _ => (format!("({name} …)"), &self.following[..]),
        };
        match self.is_in_clause {
            true if rest.is_empty() => {
                format!("a clause has parentheses of its own: write ({call} …)")
            }
            true => format!("a clause has parentheses of its own: write {}", list(&call, rest)),
            false => format!("a call needs parentheses: write {call}"),
        }
    }
}

fn list(first: &str, rest: &[Text<'_>]) -> String {
    let rest: String = rest.iter().map(|item| format!(" {}", item.brief())).collect();
    format!("({first}{})", if rest.len() <= MAX_QUOTED_BYTES { &rest } else { " …" })
}
