//! The forms that choose.

use evlis_compiler::core::{Expr, Kind, Variable};
use evlis_runtime::{Value, primitives};
use evlis_syntax::{Span, Syntax};

use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::specials::Use;

pub fn branch(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    let mut parts = expander.expressions(form.operands, form.scope)?;
    if parts.len() > 3
        && expander.mistake_count() > 0
        && form.operands.iter().any(|operand| expander.is_keyword(operand, "else", form.scope))
    {
        // Expansion has got past the `else` only by noting it, and one report is enough.
        parts.truncate(3);
    }
    if parts.len() == 2 {
        parts.push(Kind::UNSPECIFIED.at(form.span));
    }
    parts.try_into().map(Kind::If).map_err(|_| expander.malformed_with_tip(form, None))
}

pub fn one_armed(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    let [test, body @ ..] = form.operands else { return Err(form.malformed()) };
    let test = expander.expression(test, form.scope)?;
    let (body, nothing) = (sequence(expander, body, form)?, Kind::UNSPECIFIED.at(form.span));
    Ok(match form.special.name {
        "when" => Kind::conditional(test, body, nothing),
        _ => Kind::conditional(test, nothing, body),
    })
}

/// Like a body, it may start with definitions, which many textbooks' programs rely on.
fn sequence(expander: &mut Expander<'_>, forms: &[Syntax], form: Use<'_>) -> Result<Expr> {
    if forms.is_empty() {
        return Err(form.malformed());
    }
    expander.body(forms, form.scope, form.span)
}

fn boolean(truth: bool, span: Span) -> Expr {
    Kind::immediate(Value::boolean(truth)).at(span)
}

pub fn and(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    let tests = expander.expressions(form.operands, form.scope)?.into_iter().rev();
    let all = tests.reduce(|rest, test| {
        Kind::conditional(test, rest, boolean(false, form.span)).at(form.span)
    });
    Ok(all.unwrap_or(boolean(true, form.span)).take_kind())
}

pub fn or(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    let tests = expander.expressions(form.operands, form.scope)?.into_iter().rev();
    let any =
        tests.reduce(|rest, test| with_value(expander.temporary(), test, None, rest, form.span));
    Ok(any.unwrap_or(boolean(false, form.span)).take_kind())
}

/// If `test` is true, its value, or `receiver` called on that.
fn with_value(
    value: Variable,
    test: Expr,
    receiver: Option<Expr>,
    otherwise: Expr,
    span: Span,
) -> Expr {
    let local = || Kind::Local(value).at(span);
    let consequent =
        receiver.map_or_else(local, |receiver| Kind::Call(vec![receiver, local()]).at(span));
    Kind::Let(
        vec![(value, test)],
        Kind::conditional(local(), consequent, otherwise).at(span).into(),
    )
    .at(span)
}

enum Consequent {
    Sequence(Expr),
    /// After `=>`.
    Receiver(Expr),
    Absent,
}

/// Each clause's selector, which is `None` for `else`, with what follows it.
fn clauses<'a>(
    expander: &mut Expander<'_>,
    clauses: &'a [Syntax],
    form: Use<'_>,
) -> Result<Vec<(Option<&'a Syntax>, Consequent)>> {
    let mut parsed = Vec::new();
    for clause in clauses {
        let Some([selector, rest @ ..]) = clause.items() else {
            return Err(form.malformed_at(clause.span));
        };
        let is_else = expander.is_keyword(selector, "else", form.scope);
        if is_else && parsed.len() + 1 < clauses.len() {
            return Err(Failure::error(clause.span, "the `else` clause must be the last"));
        }
        let consequent = match rest {
            [] => Consequent::Absent,
            [arrow, receiver] if expander.is_keyword(arrow, "=>", form.scope) => {
                Consequent::Receiver(expander.expression(receiver, form.scope)?)
            }
            _ => Consequent::Sequence(sequence(expander, rest, form)?),
        };
        parsed.push(((!is_else).then_some(selector), consequent));
    }
    Ok(parsed)
}

pub fn cond(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    let mut rest = Kind::UNSPECIFIED.at(form.span);
    for (test, consequent) in clauses(expander, form.operands, form)?.into_iter().rev() {
        let test = test.map(|test| expander.expression(test, form.scope)).transpose()?;
        rest = match (test, consequent) {
            (None, Consequent::Sequence(body)) => body,
            (None, _) => return Err(form.malformed()),
            (Some(test), Consequent::Sequence(body)) => {
                Kind::conditional(test, body, rest).at(form.span)
            }
            (Some(test), Consequent::Receiver(receiver)) => {
                with_value(expander.temporary(), test, Some(receiver), rest, form.span)
            }
            (Some(test), Consequent::Absent) => {
                with_value(expander.temporary(), test, None, rest, form.span)
            }
        };
    }
    Ok(rest.take_kind())
}

pub fn case(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    let [key, rest @ ..] = form.operands else { return Err(form.malformed()) };
    let (value, key, span) =
        (expander.expression(key, form.scope)?, expander.temporary(), form.span);
    let (eqv, local) = (primitives::named("eqv?"), || Kind::Local(key).at(span));
    let mut otherwise = Kind::UNSPECIFIED.at(span);
    for (data, consequent) in clauses(expander, rest, form)?.into_iter().rev() {
        let body = match consequent {
            Consequent::Sequence(body) => body,
            Consequent::Receiver(receiver) => Kind::Call(vec![receiver, local()]).at(span),
            Consequent::Absent => return Err(form.malformed()),
        };
        let Some(data) = data else {
            otherwise = body;
            continue;
        };
        let mut test = boolean(false, span);
        for datum in data.items().ok_or_else(|| form.malformed_at(data.span))?.iter().rev() {
            let matches =
                Kind::primitive(eqv, vec![local(), expander.quoted(datum)?.at(span)]).at(span);
            test = Kind::conditional(matches, boolean(true, span), test).at(span);
        }
        otherwise = Kind::conditional(test, body, otherwise).at(span);
    }
    Ok(Kind::Let(vec![(key, value)], otherwise.into()))
}
