//! `scheme--`: classes, pattern matching and call-by-need.
//!
//! A variable or field holds a value or a promise of one. An object is a vector of its class, which
//! is the list `(Name field …)` from the declaration, and its fields.

use evlis_compiler::core::{Expr, Kind, Role, Variable};
use evlis_runtime::printer::{Spelling, Style};
use evlis_runtime::value::layout::Kind as ObjectKind;
use evlis_runtime::{Condition, ConditionKind, List, Value};
use evlis_syntax::{Datum, ReaderConfig, Symbol, Syntax};

use evlis_session::{Description, Prints, Prompt, Result, Session, View};

use crate::kit::{self, Course, Extras, Local, Translation, symbol_of};

pub(super) static COURSE: Course = Course {
    description: Description {
        reader: ReaderConfig { surplus_closers: true, ..ReaderConfig::STANDARD },
        prints: Prints::Each,
        prompt: Prompt { error_prefix: "ParseError: ", ..Prompt::PLAIN },
        binds_names_late: true,
        programs: Some(include_str!("programs.txt")),
        ..Description::named("scheme--")
    },
    library: kit::library!("scheme_minus_minus"),
    translate: expression,
    show,
    describe,
    extras: Extras { view, ..Extras::NONE },
};

const FUNCTIONS: [&str; 10] = ["=", "+", "-", "*", "/", "cons", "car", "cdr", "null?", "trace"];
/// How many levels into a lambda's body to look for the parameter that it forces first.
const MAX_LOOKAHEAD: usize = 4;

fn expression(t: &mut Translation<'_>, form: &Syntax) -> Result<Expr> {
    let (head, operands) = match &form.datum {
        Datum::Identifier(identifier) if t.find(identifier.name).is_some_and(is_forced) => {
            return variable(t, identifier.name);
        }
        Datum::Identifier(identifier) => {
            return variable(t, identifier.name)
                .map(|value| t.call_library("%scheme--force", [value]));
        }
        Datum::Number(_) => return t.integer(form, Some(32), "ParseError: not a 32-bit integer: "),
        Datum::String(_) => return t.quoted(form),
        Datum::List(items) if !items.is_empty() => (&items[0], &items[1..]),
        _ => return syntax_error(t, "malformed expression", form),
    };
    match (&*t.word(head), operands) {
        ("quote", [datum]) => t.quoted(datum),
        ("if", [test, consequent, alternative]) => {
            let holds = condition(t, test)?;
            let (consequent, alternative) =
                (t.deferring(consequent, expression)?, t.deferring(alternative, expression)?);
            Ok(t.choose(holds, consequent, alternative))
        }
        ("lambda", [parameters, body]) => {
            let Some(names) = parameters.items() else {
                return syntax_error(t, "malformed list", parameters);
            };
            let needed = needed_first(t, form).map(|position| &names[position]);
            let parameters = declare_all(t, names)?;
            // That parameter is forced once on entry, so its later uses need no check.
            let (mut variables, mut values) = (Vec::new(), Vec::new());
            if let Some(name) = needed {
                values.push(t.deferring(name, expression)?);
                variables = declare_all(t, std::slice::from_ref(name))?;
                note(t, name);
            }
            t.deferring(body, expression)
                .map(|body| t.procedure(None, parameters, false, t.bind(variables, values, body)))
        }
        ("val", [name, value, body]) => {
            let (name, value) = (checked_name(t, name, "parameter")?, delayed(t, value)?);
            let variable = t.declare(name);
            t.deferring(body, expression)
                .map(|body| t.bind([variable], [t.naming(name, value)], body))
        }
        ("def", [name, value, body]) => {
            let name = checked_name(t, name, "parameter")?;
            let variable = t.declare(name);
            if is_lambda(t, value) {
                note(t, value);
            }
            let value = if is_lambda(t, value) {
                t.deferring(value, expression)?
            } else {
                promise(t, value)?
            };
            let body = t.deferring(body, expression)?;
            Ok(Kind::Letrec(vec![(variable, t.naming(name, value))], body.into()).at(t.span))
        }
        ("class", [header, body]) => {
            let Some([name, fields @ ..]) = header.items() else {
                return syntax_error(t, "malformed class", header);
            };
            let name = checked_name(t, name, "class")?;
            fields.iter().try_for_each(|field| checked_name(t, field, "field").map(drop))?;
            let (class, variable) = (t.quoted(header)?, t.declare_unseen(name));
            note(t, header);
            t.deferring(body, expression).map(|body| t.bind([variable], [class], body))
        }
        ("sel", [object, field]) => {
            let (object, field) =
                (t.deferring(object, expression)?, checked_name(t, field, "field")?);
            let field = t.symbol(field);
            Ok(t.call_library("%scheme--:%select", [object, field]))
        }
        ("case", [scrutinee, branches @ ..]) => case(t, scrutinee, branches),
        _ => application(t, head, operands),
    }
}

/// Whether the form's value is not 0, as a boolean.
fn condition(t: &mut Translation<'_>, form: &Syntax) -> Result<Expr> {
    if let Some([head, operands @ ..]) = form.items()
        && !t.is_observed
        && operands.len() == 2
        && t.word(head) == "="
        && is_built_in(t, head)
        && operands.iter().any(|operand| matches!(operand.datum, Datum::Number(_)))
    {
        let operands = t.each(operands, expression)?;
        return Ok(t.primitive("eq?", operands));
    }
    let (value, zero) = (t.deferring(form, expression)?, t.index(0));
    Ok(t.primitive("not", [t.primitive("eq?", [value, zero])]))
}

/// Whether the variable is known never to hold a promise. Only such variables have a `detail`,
/// which is their lambda, their class's header or, for a forced parameter, their name.
fn is_forced(local: &Local) -> bool {
    local.detail.is_some()
}

fn note(t: &mut Translation<'_>, detail: &Syntax) {
    t.scope.last_mut().into_iter().for_each(|local| local.detail = Some(detail.clone()));
}

fn syntax_error<T>(t: &mut Translation<'_>, complaint: &str, culprit: &Syntax) -> Result<T> {
    let shown = t.mention(culprit)?;
    t.mistake(format!("SyntaxError: {complaint}: {shown}"))
}

fn is_class_name(t: &Translation<'_>, name: &Syntax) -> bool {
    t.word(name).starts_with(char::is_uppercase)
}

fn checked_name(t: &mut Translation<'_>, name: &Syntax, role: &str) -> Result<Symbol> {
    match symbol_of(name) {
        Some(symbol) if is_class_name(t, name) == (role == "class") => Ok(symbol),
        _ => syntax_error(t, &format!("malformed {role}"), name),
    }
}

fn declare_all(t: &mut Translation<'_>, names: &[Syntax]) -> Result<Vec<Variable>> {
    names
        .iter()
        .map(|name| checked_name(t, name, "parameter").map(|name| t.declare(name)))
        .collect()
}

fn undefined<T>(t: &Translation<'_>, name: Symbol) -> Result<T> {
    t.mistake(format!("UndefinedSymbol: undefined: {}", t.expander.name(name)))
}

/// What the variable holds, which may be a promise.
fn variable(t: &mut Translation<'_>, name: Symbol) -> Result<Expr> {
    let spelling = t.expander.name(name).to_owned();
    match t.find(name) {
        Some(local) if !spelling.starts_with(char::is_uppercase) => Ok(t.local(local.variable)),
        None if spelling == "nil" => Ok(t.constant(Value::NULL)),
        None if FUNCTIONS.contains(&&*spelling) => {
            let strict = t.library(&format!("%scheme--:{spelling}"));
            Ok(t.call_library("%scheme--forcing", [strict]))
        }
        _ => undefined(t, name),
    }
}

fn is_lambda(t: &Translation<'_>, form: &Syntax) -> bool {
    let is_parameter = |name: &Syntax| symbol_of(name).is_some() && !is_class_name(t, name);
    matches!(form.items(), Some([head, parameters, _])
        if t.word(head) == "lambda" && parameters.items().is_some_and(|names| names.iter().all(is_parameter)))
}

/// The form's value or a promise of it, with nothing evaluated yet that could fail.
fn delayed(t: &mut Translation<'_>, form: &Syntax) -> Result<Expr> {
    if let Some(local) = symbol_of(form)
        .filter(|_| !is_class_name(t, form) && !t.is_observed)
        .and_then(|name| t.find(name))
    {
        return Ok(t.local(local.variable));
    }
    promise(t, form)
}

fn promise(t: &mut Translation<'_>, form: &Syntax) -> Result<Expr> {
    let value = t.deferring(form, expression)?;
    if matches!(value.kind, Kind::Lambda(_)) {
        return Ok(value);
    }
    let state = t.constant(Value::FALSE);
    Ok(t.primitive(
        "%box",
        [t.primitive("cons", [state, t.procedure(None, Vec::new(), false, value)])],
    )
    .in_role(Role::Promise))
}

/// The class's variable, having checked how many fields it has.
fn class(t: &mut Translation<'_>, name: &Syntax, fields: usize) -> Result<Expr> {
    let symbol = checked_name(t, name, "class")?;
    let Some(local) = t.find(symbol) else { return undefined(t, symbol) };
    if local.detail.as_ref().is_none_or(|header| header.spine().0.len() != fields + 1) {
        return t.mistake(format!("ClassArityMismatch: wrong arity for class {}", t.word(name)));
    }
    Ok(t.local(local.variable))
}

fn is_built_in(t: &Translation<'_>, head: &Syntax) -> bool {
    FUNCTIONS.contains(&&*t.word(head))
        && symbol_of(head).is_some_and(|name| t.find(name).is_none())
}

/// The parameter that a lambda forces before it does anything else. Its argument can be evaluated
/// before the call, and no program can tell.
fn needed_first(t: &Translation<'_>, lambda: &Syntax) -> Option<usize> {
    let [_, parameters, body] =
        lambda.items().filter(|_| is_lambda(t, lambda) && !t.is_observed)?
    else {
        return None;
    };
    let position = |name: &Syntax| {
        parameters.spine().0.iter().rposition(|parameter| symbol_of(parameter) == symbol_of(name))
    };
    let mut first = body;
    for _ in 0..MAX_LOOKAHEAD {
        first = match first.items() {
            None => return position(first).filter(|_| symbol_of(first).is_some()),
            Some([head, test, _, _]) if t.word(head) == "if" => test,
            Some([head, operand, ..]) if is_built_in(t, head) && position(head).is_none() => {
                operand
            }
            _ => return None,
        };
    }
    None
}

fn application(t: &mut Translation<'_>, head: &Syntax, operands: &[Syntax]) -> Result<Expr> {
    if is_built_in(t, head) {
        let operands = t.each(operands, expression)?;
        return Ok(t.apply_built_in(&format!("%scheme--:{}", t.word(head)), operands));
    }
    let definition = symbol_of(head).and_then(|name| t.find(name)?.detail.as_ref());
    let takes_these = |lambda: &&Syntax| {
        lambda.spine().0.get(1).is_some_and(|names| names.spine().0.len() == operands.len())
    };
    let needed = definition.filter(takes_these).and_then(|lambda| needed_first(t, lambda));
    let first = if is_class_name(t, head) {
        class(t, head, operands.len())?
    } else {
        t.deferring(head, expression)?
    };
    let mut items = vec![first];
    for (index, operand) in operands.iter().enumerate() {
        items.push(if Some(index) == needed {
            t.deferring(operand, expression)?
        } else {
            delayed(t, operand)?
        });
    }
    Ok(if is_class_name(t, head) {
        t.primitive("vector", items)
    } else {
        Kind::Call(items).at(t.span)
    })
}

fn case(t: &mut Translation<'_>, scrutinee: &Syntax, branches: &[Syntax]) -> Result<Expr> {
    let no_match = format!("MatchError: match error on: {}", t.mention(scrutinee)?);
    let value = t.deferring(scrutinee, expression)?;
    t.holding(value, |t, object| {
        let [unmatched, not_an_object] = [(); 2].map(|()| t.failing(&no_match));
        let chosen = branches.iter().try_rfold(unmatched, |otherwise, form| {
            t.deferring_with(form.span, |t| branch(t, form, object, otherwise))
        })?;
        Ok(t.choose(t.primitive("vector?", [t.local(object)]), chosen, not_an_object))
    })
}

fn branch(
    t: &mut Translation<'_>,
    form: &Syntax,
    object: Variable,
    otherwise: Expr,
) -> Result<Expr> {
    let slot = |t: &mut Translation<'_>, index| {
        let index = t.index(index);
        t.primitive("vector-ref", [t.local(object), index])
    };
    match form.items() {
        Some([pattern, body]) if symbol_of(pattern).is_some() => {
            let variables = declare_all(t, std::slice::from_ref(pattern))?;
            t.deferring(body, expression).map(|body| t.bind(variables, [t.local(object)], body))
        }
        Some([pattern, body]) if let Some([name, parameters @ ..]) = pattern.items() => {
            let (expected, actual) = (class(t, name, parameters.len())?, slot(t, 0));
            let variables = declare_all(t, parameters)?;
            let fields: Vec<_> = (1..=parameters.len()).map(|index| slot(t, index)).collect();
            let body = t.deferring(body, expression)?;
            Ok(t.choose(
                t.primitive("eq?", [actual, expected]),
                t.bind(variables, fields, body),
                otherwise,
            ))
        }
        _ => syntax_error(t, "invalid case branch", form),
    }
}

fn show(session: &Session, value: Value, _: Style) -> String {
    session.show_in(value, Style::Display, &|value| {
        if let Some(promise) = value.as_object(ObjectKind::Box) {
            let contents = promise.get(0).as_pair()?;
            return Some(if contents.car().is_true() {
                Spelling::Like(contents.cdr())
            } else {
                Spelling::Text("_".into())
            });
        } else if value.as_closure().is_some() {
            return Some(Spelling::Text("<function>".into()));
        }
        let (class, fields) = value.as_vector()?.cells().split_first()?;
        Some(Spelling::Tagged(show(session, class.get().as_pair()?.car(), Style::Display), fields))
    })
}

fn view(session: &Session, value: Value) -> Option<View> {
    if let Some(promise) = value.as_object(ObjectKind::Box) {
        let contents = promise.get(0).as_pair()?;
        return Some(View::Promise(contents.car().is_true().then(|| contents.cdr())));
    }
    let (class, values) = value.as_vector()?.cells().split_first()?;
    let mut names = class.get().to::<List>().ok()?.iter();
    let name = show(session, names.next()?, Style::Display);
    let fields = names.zip(values).map(|(field, value)| (field, value.get()));
    Some(View::Object { name, fields: fields.collect() })
}

fn describe(session: &Session, condition: &Condition) -> String {
    match condition.kind {
        ConditionKind::WrongCount => "FunArityMismatch: wrong number of arguments".into(),
        ConditionKind::NotProcedure => {
            format!("AppError: application of a non-function: {}", kit::culprit(session, condition))
        }
        _ => format!("AppError: {}", kit::plain_words(session, condition)),
    }
}
