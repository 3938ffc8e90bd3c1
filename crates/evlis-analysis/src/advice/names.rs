//! Explaining a name that is not bound.

use evlis_syntax::outline::{Piece, PieceKind};
use evlis_syntax::{Span, Symbol};

use evlis_session::{Advice, Session};

use super::written::{Call, unclosed};
use super::{OPERATORS, habits};
use crate::help;
use crate::text::Text;

/// Longer names are not typing mistakes, and comparing them is slow.
const MAX_COMPARED: usize = 100;

/// Habits from other languages: the foreign words, a name that must be bound for the hint to apply,
/// and the hint. `car` or `not` stands in where the hint is about syntax.
const HABITS: [(&[&str], &str, &str); 13] = [
    (
        &["print", "println", "printf", "displayln"],
        "display",
        "use `display`, and `(newline)` to end the line",
    ),
    (&["=="], "=", "use `=` for numbers, and `equal?` for anything"),
    (&["!=", "/=", "<>"], "not", "write (not (= a b))"),
    (&["%", "mod"], "modulo", "use `modulo` or `remainder`"),
    (&["//", "div"], "quotient", "use `quotient`"),
    (&["^", "**", "pow"], "expt", "use `expt`"),
    (&["&&"], "not", "use `and`"),
    (&["null", "empty", "None"], "null?", "the empty list is written '()"),
    (&["empty?"], "null?", "use `null?`"),
    (&["rest"], "cdr", "use `cdr`"),
    (
        &["return"],
        "car",
        "there is no `return`: a procedure gives the value of its last expression",
    ),
    (&["while", "for"], "car", "loop with a procedure that calls itself, or with a named `let`"),
    (
        &["def", "defun", "fn", "function"],
        "car",
        "a procedure is defined as (define (name parameter ...) body)",
    ),
];

pub(super) fn on_unbound(session: &Session, symbol: Symbol, span: Span) -> Advice {
    let name = session.vm.runtime.symbols.name(symbol);
    let file = Text::around(session, span);
    let offset = file.map_or(0, |file| (span.start - file.base) as usize);
    if let Some(later) = file.and_then(|file| later_definition(file, offset, name)) {
        let hint = "a program runs from the top down, so move the definition above this use".into();
        return Advice {
            hint: Some(hint),
            related: Some((later, "it is not defined until here".into())),
        };
    }
    if session.expander.explain_left_out(symbol, name).is_some() {
        return Some(format!("define your own `{name}`, or do without it")).into();
    }
    let bound = session.bound_names();
    let is_bound = |name: &str| bound.iter().any(|other| other == name);
    let nearby = file.map(|file| names_in_form(file.before(span))).unwrap_or_default();
    let is_operator = file.is_some_and(|file| file.before(span).text.ends_with('('));
    let is_assigned = Text::at(session, span).is_some_and(|form| form.text.starts_with("(set!"));
    let quoting = if is_operator || is_assigned {
        String::new()
    } else {
        format!("; if you meant the word itself, quote it: '{name}")
    };
    let is_out_of_scope =
        !is_operator && nearby.contains(&name) && nearby.iter().any(|word| word.starts_with("let"));
    let is_r6rs = file.is_some_and(imports_r6rs);
    let library = || help::import_for(name, is_r6rs).filter(|_| session.description().can_import);
    let habit = || HABITS.iter().find(|habit| habit.0.contains(&name) && is_bound(habit.1));
    let list = Call::around(session, span);
    // Another language's operator is not bound, and neither is the variable in `(x = 1)`.
    let is_second = |list: &&Call<'_>| {
        list.operands.first().is_some_and(|second| second.whole() == span)
            && list.is_procedure(list.head) != Some(true)
    };
    let as_operator = || super::infix::on_call(list.as_ref().filter(is_second)?, true);
    let as_operand = || super::infix::on_call(list.as_ref().filter(|_| is_operator)?, false);
    let as_statement = || {
        let file = file.filter(|file| unclosed(file.before(span)).is_empty())?;
        let length = file.text[offset..].find('\n').unwrap_or(file.text.len() - offset);
        super::infix::on_statement(file.part(offset..offset + length))
    };
    let hint = habits::on_command(session, name, span)
        .or_else(as_operator)
        .or_else(|| habits::on_comment(session, name, span))
        .or_else(|| stray_character(name))
        .or_else(as_statement)
        .or_else(|| is_out_of_scope.then(|| "a `let` variable exists only in that `let`'s body; for one value to use another, write `let*`".into()))
        .or_else(|| library().map(|library| format!("`{name}` is in a library: add (import {library})")))
        .or_else(|| habit().map(|habit| habit.2.to_owned()))
        .or_else(|| infix(name, &|part| nearby.contains(&part) || is_bound(part)))
        .unwrap_or_else(|| match nearest(name, nearby.iter().copied().chain(bound.iter().map(|name| &**name))) {
            other if session.expander.is_running_r6rs_macro() => {
                let guess = other.map(|other| format!("did you mean `{other}`? If not, ")).unwrap_or_default();
                format!("{guess}define `{name}` inside the macro or import it: a macro runs before the code around it")
            }
            None if let Some(hint) = as_operand() => hint,
            Some(other) if nearby.contains(&other) || quoting.is_empty() => format!("did you mean `{other}`?"),
            Some(other) => format!("did you mean `{other}`? Or, for the word itself, quote it: '{name}"),
            None if is_assigned => format!("`set!` changes a variable that exists; make it first with (define {name} …)"),
            None => format!("define `{name}` before using it{quoting}"),
        });
    Some(hint).filter(|_| name.len() <= MAX_COMPARED).into()
}

fn imports_r6rs(file: Text<'_>) -> bool {
    let is_name = |it: Piece| it.kind == PieceKind::Symbol && &file.text[it.range] == "rnrs";
    file.pieces().any(is_name)
}

/// A top-level definition of the name below the form that `offset` is in, or in that very form.
fn later_definition(file: Text<'_>, offset: usize, name: &str) -> Option<Span> {
    let (mut is_expected, mut depth) = (false, 0usize);
    for Piece { kind, range, .. } in file.pieces() {
        match (kind, &file.text[range.clone()]) {
            (PieceKind::Open, _) => depth += 1,
            (PieceKind::Close, _) => (is_expected, depth) = (false, depth.saturating_sub(1)),
            (_, word) if is_expected && word == name && range.start > offset => {
                return Some(file.span(range));
            }
            (_, word) => is_expected = depth == 1 && word == "define",
        }
    }
    None
}

/// The names in the unfinished top-level form at the end of the text, last first. They include the
/// local variables that are in scope there.
pub(super) fn names_in_form(file: Text<'_>) -> Vec<&str> {
    let (mut names, mut depth, mut previous) = (Vec::new(), 0usize, PieceKind::Close);
    for Piece { kind, range, .. } in file.pieces() {
        match kind {
            PieceKind::Open => depth += 1,
            PieceKind::Close => depth = depth.saturating_sub(1),
            PieceKind::Symbol if previous != PieceKind::Mark => names.push(&file.text[range]),
            _ => {}
        }
        if depth == 0 {
            names.clear();
        }
        previous = kind;
    }
    names.reverse();
    names
}

fn stray_character(name: &str) -> Option<String> {
    if name.contains(['–', '—', '−']) {
        Some(
            "this has a long dash, as pasted from a PDF or a word processor; type a plain `-`"
                .into(),
        )
    } else if let Some(c) = name.chars().find(|&c| {
        c.is_control() || matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}')
    }) {
        Some(format!(
            "the name has the invisible character U+{:04X} in it; type it again",
            u32::from(c)
        ))
    } else if name.contains(',') {
        Some("separate arguments with spaces, not commas".into())
    } else {
        name.contains(['{', '}']).then(|| "Scheme groups with parentheses, not braces".into())
    }
}

/// The hint for infix arithmetic that was read as one name, such as `n-1`.
fn infix(name: &str, is_known: &dyn Fn(&str) -> bool) -> Option<String> {
    let is_number = |part: &str| part.parse::<f64>().is_ok();
    let is_known = |part: &str| part.contains(char::is_alphanumeric) && is_known(part);
    let is_operand = |part: &str| is_number(part) || (part.len() <= 3 && is_known(part));
    OPERATORS.iter().find_map(|operator| {
        let (left, right) = name.split_once(operator)?;
        let operands = match left {
            "" if is_known(right) || is_number(right) => right.to_owned(),
            _ if (is_known(left) && is_number(right))
                || (is_operand(left) && is_operand(right)) =>
            {
                format!("{left} {right}")
            }
            _ => return None,
        };
        Some(format!("without spaces this is one name; did you mean ({operator} {operands})?"))
    })
}

fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let plain = |name: &str| name.to_lowercase().replace('_', "-");
    let (wanted, tolerance) = (plain(name), (name.chars().count() / 3).min(2));
    let comparable =
        candidates.filter(|other| *other != name && other.len().max(name.len()) <= MAX_COMPARED);
    let distances = comparable.map(|other| (strsim::osa_distance(&wanted, &plain(other)), other));
    distances.filter(|entry| entry.0 <= tolerance).min_by_key(|entry| entry.0).map(|entry| entry.1)
}
