//! The special forms, which are recognised by name, and calls.

use evlis_compiler::core::{Expr, Kind, Role};
use evlis_runtime::Value;
use evlis_session::Result;
use evlis_syntax::{Datum, Symbol, Syntax};

use super::frames;
use crate::kit::{Translation, symbol_of};

/// Each form, with the fewest and the most operands that it takes.
const FORMS: [(&str, usize, usize); 18] = [
    ("and", 0, usize::MAX),
    ("begin", 1, usize::MAX),
    ("cond", 0, usize::MAX),
    ("cons-stream", 2, 2),
    ("define", 2, usize::MAX),
    ("define-macro", 2, usize::MAX),
    ("delay", 1, 1),
    ("expect", 2, 2),
    ("if", 2, 3),
    ("lambda", 2, usize::MAX),
    ("let", 2, usize::MAX),
    ("mu", 2, usize::MAX),
    ("or", 0, usize::MAX),
    ("quasiquote", 1, 1),
    ("quote", 1, 1),
    ("set!", 2, 2),
    ("unquote", 0, usize::MAX),
    ("unquote-splicing", 0, usize::MAX),
];

fn complain<T>(t: &mut Translation<'_>, cause: &str, culprit: &Syntax) -> Result<T> {
    let shown = t.mention(culprit)?;
    t.mistake(format!("Error: {cause}: {shown}"))
}

fn check_count(t: &Translation<'_>, operands: &[Syntax], fewest: usize, most: usize) -> Result<()> {
    match operands.len() {
        count if count < fewest => t.mistake("Error: too few operands in form"),
        count if count > most => t.mistake("Error: too many operands in form"),
        _ => Ok(()),
    }
}

/// The items of a list of a suitable length.
fn checked_items<'a>(
    t: &mut Translation<'_>,
    form: &'a Syntax,
    fewest: usize,
    most: usize,
) -> Result<&'a [Syntax]> {
    let Some(items) = form.items() else { return complain(t, "badly formed expression", form) };
    check_count(t, items, fewest, most).map(|()| items)
}

fn name_in(t: &mut Translation<'_>, syntax: &Syntax) -> Result<Symbol> {
    symbol_of(syntax).map_or_else(|| complain(t, "non-symbol", syntax), Ok)
}

pub fn expression(t: &mut Translation<'_>, form: &Syntax) -> Result<Expr> {
    let (head, operands) = match &form.datum {
        Datum::Identifier(identifier) => {
            return frames::read(t, identifier.name).map(|value| naming_for_check(t, form, value));
        }
        Datum::List(items) if !items.is_empty() => (&items[0], &items[1..]),
        Datum::Dotted(_) | Datum::Vector(_) => return complain(t, "malformed list", form),
        _ => return t.quoted(form),
    };
    let word = t.word(head);
    let Some(&(keyword, fewest, most)) = FORMS.iter().find(|entry| entry.0 == word) else {
        return call(t, head, operands);
    };
    check_count(t, operands, fewest, most).map_err(|failure| {
        failure.with_hint(match (keyword, operands) {
            ("define", [target]) => t.expander.tip_for_bare_definition(target),
            ("if", _) => t.expander.tip_for_test(operands),
            _ => None,
        })
    })?;
    match keyword {
        "quote" => t.quoted(&operands[0]),
        "quasiquote" => quasiquote(t, &operands[0], 1),
        "begin" => t.each(operands, expression).map(|steps| t.sequence(steps)),
        "if" => {
            let mut parts = t.each(operands, expression)?;
            parts.resize_with(3, || t.constant(Value::UNSPECIFIED));
            Ok(Kind::If(parts.try_into().ok().expect("three parts")).at(t.span))
        }
        "and" | "or" => {
            let (tests, neutral) =
                (t.each(operands, expression)?, t.constant(Value::boolean(keyword == "and")));
            let combine = |rest, test| match keyword {
                "and" => t.choose(test, rest, Kind::immediate(Value::FALSE).at(t.span)),
                _ => t.either(test, rest),
            };
            Ok(tests.into_iter().rev().reduce(combine).unwrap_or(neutral))
        }
        "cond" => cond(t, operands),
        "let" => binding_form(t, &operands[0], &operands[1..]),
        "lambda" => lambda(t, operands),
        "mu" => {
            parameters(t, &operands[0])?;
            let maker = frames::taking_frame(t, |t| lambda(t, operands))?;
            let source = t.headed("mu", operands);
            special(t, "mu", maker, &source)
        }
        "define" | "define-macro" => define(t, keyword, operands),
        "set!" => {
            let name = name_in(t, &operands[0]).map_err(|failure| {
                failure.with_hint(t.expander.tip_for_place(&operands[0], &operands[1]))
            })?;
            let value = t.deferring(&operands[1], expression)?;
            frames::assign(t, name, value)
        }
        "delay" => promise(t, &operands[0]),
        "cons-stream" => {
            let parts = [t.deferring(&operands[0], expression)?, promise(t, &operands[1])?];
            Ok(t.primitive("cons", parts))
        }
        "expect" => {
            let parts = [
                t.quoted(&operands[0])?,
                t.deferring(&operands[0], expression)?,
                t.quoted(&operands[1])?,
            ];
            Ok(t.call_library("%cs61a-expect", parts))
        }
        _ => t.mistake("Error: unquote outside of quasiquote"),
    }
}

/// Tells a check that `value` is that of the variable, if `form` is one.
fn naming_for_check(t: &mut Translation<'_>, form: &Syntax, value: Expr) -> Expr {
    match symbol_of(form).filter(|_| t.notes().is_some()) {
        Some(name) => value.in_role(Role::Reads(name)),
        None => value,
    }
}

fn special(t: &mut Translation<'_>, kind: &str, procedure: Expr, payload: &Syntax) -> Result<Expr> {
    let kind = t.expander.symbols().intern(kind);
    let parts = [t.symbol(kind), procedure, t.quoted(payload)?];
    Ok(t.primitive("vector", parts))
}

fn promise(t: &mut Translation<'_>, form: &Syntax) -> Result<Expr> {
    let value = t.deferring(form, expression)?;
    let thunk = t.procedure(None, Vec::new(), false, value);
    Ok(special(t, "promise", thunk, &Syntax::list([], t.span))?.in_role(Role::Promise))
}

/// Translates a call. Any operator may turn out to be a macro at run time, so the code checks that
/// before it evaluates the operands.
fn call(t: &mut Translation<'_>, head: &Syntax, operands: &[Syntax]) -> Result<Expr> {
    if let (Some(name), Some(notes)) = (symbol_of(head), t.notes())
        && notes.run_time_macros.contains(&name)
    {
        // A check cannot know what the macro does with its operands, or what it defines.
        notes.is_incomplete = true;
        return Ok(t.constant(Value::UNSPECIFIED));
    }
    let operator = t.deferring(head, expression)?;
    let likely = symbol_of(head)
        .filter(|&name| frames::slots_for(t, name).next().is_none())
        .map(|name| t.global(name));
    t.holding(operator, |t, operator| {
        let parts = [t.local(operator), frames::current(t)];
        let callable = t.call_library("%cs61a:%callable", parts);
        let procedure =
            t.choose(t.primitive("procedure?", [t.local(operator)]), t.local(operator), callable);
        t.holding(procedure, |t, procedure| {
            let callee = likely
                .map_or(Kind::Local(procedure), |global| {
                    Kind::Likely(global, t.local(procedure).into())
                })
                .at(t.span);
            let callee = naming_for_check(t, head, callee);
            let applied = t.each(operands, expression).map(|operands| t.call(callee, operands))?;
            let applied = applied.in_role(Role::Application { implicit: 0 });
            let parts =
                [t.local(operator), frames::current(t), t.quoted(&Syntax::list(operands, t.span))?];
            let expanded = t.call_library("%cs61a-expand", parts);
            Ok(t.choose(t.local(procedure), applied, expanded))
        })
    })
}

fn cond(t: &mut Translation<'_>, clauses: &[Syntax]) -> Result<Expr> {
    let Some((clause, later)) = clauses.split_first() else {
        return Ok(t.constant(Value::UNSPECIFIED));
    };
    let items = checked_items(t, clause, 1, usize::MAX)?;
    let test = match &*t.word(&items[0]) {
        "else" if !later.is_empty() => return t.mistake("Error: else must be last"),
        "else" => t.constant(Value::TRUE),
        _ => t.deferring(&items[0], expression)?,
    };
    let (body, otherwise) =
        (t.each(&items[1..], expression)?, t.deferring_with(t.span, |t| cond(t, later))?);
    Ok(if body.is_empty() {
        t.either(test, otherwise)
    } else {
        t.choose(test, t.sequence(body), otherwise)
    })
}

/// The names, and whether the last takes the remaining arguments.
fn parameters(t: &mut Translation<'_>, formals: &Syntax) -> Result<(Vec<Syntax>, bool)> {
    let (mut required, mut rest) = formals.spine();
    if let Some((last, others)) = required.split_last()
        && let (Some([keyword, name]), None) = (last.items(), rest)
        && t.word(keyword) == "variadic"
    {
        (required, rest) = (others, Some(name));
    }
    let names: Vec<_> = required.iter().chain(rest).cloned().collect();
    for (index, name) in names.iter().enumerate() {
        let symbol = name_in(t, name)?;
        if names[..index].iter().any(|earlier| symbol_of(earlier) == Some(symbol)) {
            return complain(t, "duplicate symbol", name);
        }
    }
    Ok((names, rest.is_some()))
}

/// `parts` is the formals and then the body.
fn lambda(t: &mut Translation<'_>, parts: &[Syntax]) -> Result<Expr> {
    let (names, has_rest) = parameters(t, &parts[0])?;
    let arguments: Vec<_> = names.iter().map(|_| t.expander.temporary()).collect();
    let values = arguments.iter().map(|&argument| t.local(argument)).collect();
    let body = frames::in_new_frame(t, &names, values, &parts[1..])?;
    t.noting_source(t.procedure(None, arguments, has_rest, body), "lambda", parts)
}

fn binding_form(t: &mut Translation<'_>, bindings: &Syntax, body: &[Syntax]) -> Result<Expr> {
    let Some(bindings) = bindings.items() else {
        return t.mistake("Error: bad bindings list in let form");
    };
    let (mut names, mut values) = (Vec::new(), Vec::new());
    for binding in bindings {
        let pair = checked_items(t, binding, 2, 2)?;
        name_in(t, &pair[0])?;
        names.push(pair[0].clone());
        values.push(t.deferring(&pair[1], expression)?);
    }
    let (names, _) = parameters(t, &Syntax::list(names, t.span))?;
    frames::in_new_frame(t, &names, values, body)
}

fn define(t: &mut Translation<'_>, keyword: &str, operands: &[Syntax]) -> Result<Expr> {
    let (name, value) = match (operands[0].split_head(), keyword) {
        (Some((name, formals)), _) => {
            let (name, parts) = (name_in(t, name)?, [&[formals], &operands[1..]].concat());
            let (procedure, source) = (lambda(t, &parts)?, t.headed("lambda", &parts));
            (
                name,
                if keyword == "define" {
                    procedure
                } else {
                    special(t, "macro", t.naming(name, procedure), &source)?
                },
            )
        }
        (None, "define") => {
            let name = name_in(t, &operands[0])?;
            check_count(t, operands, 2, 2)?;
            (name, t.deferring(&operands[1], expression)?)
        }
        (None, _) => return t.mistake("Error: improper form for define-macro"),
    };
    if let Some(notes) = t.notes().filter(|_| keyword == "define-macro") {
        notes.run_time_macros.insert(name);
    }
    Ok(frames::define(t, name, value))
}

fn quasiquote(t: &mut Translation<'_>, template: &Syntax, level: usize) -> Result<Expr> {
    let Some((head, rest)) = template.split_head() else { return t.quoted(template) };
    let inner = match &*t.word(head) {
        "unquote" if level == 1 => {
            return checked_items(t, &rest, 1, 1)
                .and_then(|operand| t.deferring(&operand[0], expression));
        }
        "unquote-splicing" if level == 1 => {
            return t.mistake("Error: unquote-splicing not in list template");
        }
        "unquote" | "unquote-splicing" => level - 1,
        "quasiquote" => level + 1,
        _ => level,
    };
    let tail = t.deferring_with(t.span, |t| quasiquote(t, &rest, inner))?;
    match head.items() {
        Some([keyword, operand]) if inner == 1 && t.word(keyword) == "unquote-splicing" => {
            let spliced = t.deferring(operand, expression)?;
            Ok(t.call_library("%cs61a:%splice", [spliced, tail]))
        }
        _ => t
            .deferring_with(t.span, |t| quasiquote(t, head, inner))
            .map(|first| t.primitive("cons", [first, tail])),
    }
}
