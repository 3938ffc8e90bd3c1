//! `cis352`: the core of Racket with `set!`, evaluated from left to right.

use evlis_compiler::core::{Expr, Kind, Variable};
use evlis_runtime::printer::{Spelling, Style};
use evlis_runtime::value::layout::Kind as ObjectKind;
use evlis_runtime::{Condition, ConditionKind, Value};
use evlis_syntax::{Datum, Symbol, Syntax};

use evlis_session::{Description, Model, Prints, Result, Session};

use crate::kit::{self, Course, Extras, Translation, symbol_of};

pub(super) static COURSE: Course = Course {
    description: Description {
        prints: Prints::Each,
        model: Model::Store,
        binds_names_late: true,
        programs: Some(include_str!("programs.txt")),
        ..Description::named("cis352")
    },
    library: kit::library!("cis352"),
    translate: program,
    show,
    describe,
    extras: Extras::NONE,
};

/// The value of `set!`. The end-of-file object is used because the language has no
/// other use for it.
const VOID: Value = Value::EOF;

const OPERATORS: [&str; 12] =
    ["+", "-", "*", "/", "equal?", "add1", "sub1", "car", "cdr", "cons", "empty?", "append"];

fn program(t: &mut Translation<'_>, form: &Syntax) -> Result<Expr> {
    let body = expression(t, form)?;
    if !has_store(t) {
        return Ok(body);
    }
    let thunk = t.procedure(None, Vec::new(), false, body);
    Ok(t.call_library("%cis352-with-store", [thunk]))
}

/// Whether `--store` is on. If so, each variable holds a pair of its address and its value.
fn has_store(t: &mut Translation<'_>) -> bool {
    t.state().options.shows_store
}

fn expression(t: &mut Translation<'_>, form: &Syntax) -> Result<Expr> {
    let (head, operands) = match &form.datum {
        Datum::Identifier(identifier) => return variable(t, identifier.name),
        Datum::Number(_) | Datum::Boolean(_) => return t.quoted(form),
        Datum::List(items) if !items.is_empty() => (&items[0], &items[1..]),
        _ => return bad_syntax(t, form),
    };
    match (&*t.word(head), operands) {
        ("quote", [datum]) => t.quoted(datum),
        ("if", [_, _, _]) => {
            Ok(Kind::If(t.each(operands, expression)?.try_into().ok().expect("three parts"))
                .at(t.span))
        }
        ("begin", [_, ..]) => t.each(operands, expression).map(|items| t.sequence(items)),
        ("lambda", [parameters, body @ ..]) if let Some(names) = parameters.items() => {
            let (parameters, body) = scope(t, names.iter(), body, form)?;
            Ok(t.procedure(None, parameters, false, body))
        }
        ("let", [bindings, body @ ..]) if let Some(pairs) = bindings.items().and_then(pairs) => {
            let mut values = Vec::new();
            for [name, value] in &pairs {
                let value = t.deferring(value, expression)?;
                values.push(if let Some(name) = symbol_of(name) {
                    t.naming(name, value)
                } else {
                    value
                });
            }
            let (variables, body) = scope(t, pairs.iter().map(|pair| &pair[0]), body, form)?;
            Ok(t.bind(variables, values, body))
        }
        ("set!", [name, value]) if let Some(name) = symbol_of(name) => {
            let value = t.deferring(value, expression)?;
            let assignment = match t.find(name).map(|local| local.variable) {
                Some(variable) if has_store(t) => {
                    let value = also_assigning_argument(t, name, value)?;
                    t.primitive("set-cdr!", [t.local(variable), value])
                }
                Some(variable) => Kind::SetLocal(variable, value.into()).at(t.span),
                None => return undefined(t, name),
            };
            let void = t.constant(VOID);
            Ok(t.sequence([assignment, void]))
        }
        ("quote" | "if" | "begin" | "lambda" | "let" | "set!", _) => bad_syntax(t, form),
        (name, _) if OPERATORS.contains(&name) => {
            let operands = t.each(operands, expression)?;
            Ok(t.apply_built_in(&format!("%cis352:{name}"), operands))
        }
        _ => Ok(Kind::Call(t.each(form.spine().0, expression)?).at(t.span)),
    }
}

/// While tracing, also assigns the plain parameter from which the variable's store cell was made,
/// because that parameter is what the tracer shows.
fn also_assigning_argument(t: &mut Translation<'_>, name: Symbol, value: Expr) -> Result<Expr> {
    let argument = t.scope.iter().filter(|local| local.name == name).nth_back(1);
    let Some(argument) = argument.map(|local| local.variable).filter(|_| t.is_observed) else {
        return Ok(value);
    };
    t.holding(value, |t, value| {
        let assignment = Kind::SetLocal(argument, t.local(value).into()).at(t.span);
        Ok(t.sequence([assignment, t.local(value)]))
    })
}

fn pairs(bindings: &[Syntax]) -> Option<Vec<&[Syntax; 2]>> {
    bindings.iter().map(|binding| binding.items()?.as_array()).collect()
}

fn scope<'a>(
    t: &mut Translation<'_>,
    names: impl Iterator<Item = &'a Syntax>,
    body: &[Syntax],
    form: &Syntax,
) -> Result<(Vec<Variable>, Expr)> {
    let names: Option<Vec<_>> = names.map(symbol_of).collect();
    let is_distinct = |names: &Vec<_>| {
        names.iter().enumerate().all(|(index, name)| !names[..index].contains(name))
    };
    let Some(names) = names.filter(|names| is_distinct(names) && !body.is_empty()) else {
        return bad_syntax(t, form);
    };
    let arguments: Vec<_> = names.iter().map(|&name| t.declare(name)).collect();
    if !has_store(t) {
        return Ok((arguments, t.each(body, expression).map(|items| t.sequence(items))?));
    }
    let variables: Vec<_> = names.iter().map(|&name| t.declare_unseen(name)).collect();
    let body = t.each(body, expression).map(|items| t.sequence(items))?;
    let cells = names.iter().zip(&arguments).map(|(&name, &argument)| {
        let operands = [t.symbol(name), t.local(argument)];
        t.call_library("%cis352-allocate", operands)
    });
    let cells: Vec<_> = cells.collect();
    Ok((arguments, t.bind(variables, cells, body)))
}

fn variable(t: &mut Translation<'_>, name: Symbol) -> Result<Expr> {
    match t.find(name).map(|local| local.variable) {
        Some(variable) if has_store(t) => Ok(t.primitive("cdr", [t.local(variable)])),
        Some(variable) => Ok(t.local(variable)),
        None if matches!(t.expander.name(name), "empty" | "null") => Ok(t.constant(Value::NULL)),
        None => undefined(t, name),
    }
}

fn undefined<T>(t: &Translation<'_>, name: Symbol) -> Result<T> {
    t.mistake(format!("{}: undefined", t.expander.name(name)))
}

fn bad_syntax<T>(t: &mut Translation<'_>, form: &Syntax) -> Result<T> {
    let shown = t.mention(form)?;
    t.mistake(format!("bad syntax in: {shown}"))
}

/// Formats a float as Racket does, with an exponent only if it is tiny or has many trailing zeros.
fn racket_float(x: f64) -> String {
    let scientific = format!("{x:e}");
    let (digits, exponent) = scientific.split_once('e').unwrap_or_default();
    let exponent: i32 = exponent.parse().unwrap_or_default();
    let zeros = exponent + 1 - digits.bytes().filter(u8::is_ascii_digit).count() as i32;
    match exponent {
        ..-4 => scientific,
        14.. if zeros > 3 => format!("{digits}e+{exponent}"),
        _ => evlis_numbers::format_float(x),
    }
}

fn show(session: &Session, value: Value, _: Style) -> String {
    session.show_in(value, Style::Display, &|value| {
        Some(Spelling::Text(if value == VOID {
            "#<void>".into()
        } else if let Some(x) = value.as_float() {
            racket_float(x)
        } else if let Some(store) = value.as_object(ObjectKind::Box) {
            format!("#hash{}", show(session, store.get(0), Style::Display))
        } else {
            let name = value.as_closure()?.info().name?;
            format!("#<procedure:{}>", session.vm.runtime.symbols.name(name))
        }))
    })
}

fn describe(session: &Session, condition: &Condition) -> String {
    match condition.kind {
        ConditionKind::NotProcedure => {
            format!("application: not a procedure; given: {}", kit::culprit(session, condition))
        }
        _ => kit::plain_words(session, condition),
    }
}
