//! `csc4101`: a small Scheme whose library is a start-up file in the built-in frame.

mod printer;

use evlis_compiler::core::{Expr, Kind, Role};
use evlis_runtime::{Condition, ConditionKind, Global, Value};
use evlis_syntax::{Datum, ReaderConfig, Symbol, Syntax};

use evlis_session::{Description, Model, Prompt, Result, Service, Session, service};

use crate::kit::{self, Course, Extras, State, Translation, symbol_of};

pub(super) static COURSE: Course = Course {
    description: Description {
        reader: ReaderConfig { fold_case: true, ..ReaderConfig::STANDARD },
        prompt: Prompt {
            at_end: "",
            errors_to_output: false,
            error_prefix: "Error: ",
            ..Prompt::PLAIN
        },
        model: Model::BuiltInFrame,
        binds_names_late: true,
        programs: Some(include_str!("programs.txt")),
        ..Description::named(BUILT_IN)
    },
    library: kit::library!("csc4101"),
    translate: expression,
    show: printer::show,
    describe,
    extras: Extras {
        prelude: include_str!("prelude/ini.scm"),
        user_frame: Some(USER),
        begin,
        services: SERVICES,
        ..Extras::NONE
    },
};

#[rustfmt::skip]
static SERVICES: &[Service] = &[
    service!("%csc4101-compile", |session, datum: Value| COURSE.compile_datum(session, datum)?),
    service!("%csc4101-read", |session| match session.read_typed(None)? {
        Some(form) => session.expand().value_of(&form)?,
        None => Value::symbol(session.vm.runtime.symbols.intern("end-of-file")),
    }),
    service!("%csc4101-load", |session, file: String| {
        let path = session.working_folder.join(file);
        kit::load(session, &path, |session, forms| COURSE.run(session, forms))?
    }),
];

/// The two top-level frames: one for the built-ins and the start-up file, and the user's inside it.
const BUILT_IN: &str = "csc4101";
const USER: &str = "csc4101 user";
/// A frame of flags. Each says whether the user has defined a name that shadows the built-in.
const HIDDEN: &str = "csc4101 hidden";

/// `#{Unspecific}`, which unlike the value of `define` is printed.
const UNSPECIFIC: Value = Value::EOF;
/// Fills a local variable until its `define` has run.
const UNDEFINED: Value = Value::UNBOUND;

fn begin(session: &mut Session) -> Result<()> {
    for name in session.expander.system.names_after("%csc4101:") {
        let name = session.vm.runtime.symbols.intern(name);
        let global = Translation::new(session).global_in(BUILT_IN, name);
        session.expand().define_deferred(global)?;
    }
    let forms = match State::of(session).options.start_up_file.clone() {
        Some(file) => session.read_hosts_file(&file, COURSE.description.reader)?,
        None => session.read_built_in(COURSE.extras.prelude)?,
    };
    COURSE.run(session, &forms)
}

fn expression(t: &mut Translation<'_>, form: &Syntax) -> Result<Expr> {
    let (head, operands) = match &form.datum {
        Datum::Identifier(identifier) => return access(t, identifier.name, t.scope.len(), None),
        Datum::Number(_) => return t.integer(form, Some(32), "Error: not a 32-bit integer: "),
        Datum::Boolean(_) | Datum::String(_) => return t.quoted(form),
        Datum::List(items) if !items.is_empty() => (&items[0], &items[1..]),
        _ => return invalid(t),
    };
    match (&*t.word(head), operands) {
        ("quote", [datum]) => t.quoted(datum),
        ("lambda", [_, _, ..]) => lambda(t, operands),
        ("begin", _) => sequence(t, operands),
        ("if", [test, consequent, alternative @ ..]) if alternative.len() < 2 => {
            let (test, consequent) =
                (t.deferring(test, expression)?, t.deferring(consequent, expression)?);
            sequence(t, alternative).map(|alternative| t.choose(test, consequent, alternative))
        }
        ("let", [bindings, body @ ..]) if !body.is_empty() => {
            let pair = |binding: &Syntax| {
                binding
                    .items()?
                    .as_array()
                    .and_then(|[name, value]| Some((symbol_of(name)?, value.clone())))
            };
            let pairs: Option<(Vec<_>, Vec<_>)> =
                bindings.items().and_then(|bindings| bindings.iter().map(pair).collect());
            let Some((names, values)) = pairs else { return invalid(t) };
            let values = t.each(&values, expression)?;
            let (variables, body) = frame(t, &names, body)?;
            Ok(t.bind(variables, values, body))
        }
        ("cond", _) => cond(t, operands),
        ("define", _) => define(t, operands),
        ("set!", [name, value]) if let Some(name) = symbol_of(name) => {
            let value = t.deferring(value, expression)?;
            let assignment =
                t.holding(value, |t, value| access(t, name, t.scope.len(), Some(value)))?;
            let unspecific = t.constant(UNSPECIFIC);
            Ok(t.sequence([assignment, unspecific]))
        }
        ("quote" | "lambda" | "if" | "let" | "set!", _) => invalid(t),
        _ => Ok(Kind::Call(t.each(form.spine().0, expression)?).at(t.span)),
    }
}

fn invalid<T>(t: &Translation<'_>) -> Result<T> {
    t.mistake("Error: invalid expression")
}

fn sequence(t: &mut Translation<'_>, forms: &[Syntax]) -> Result<Expr> {
    if forms.is_empty() {
        Ok(t.constant(UNSPECIFIC))
    } else {
        t.each(forms, expression).map(|items| t.sequence(items))
    }
}

fn cond(t: &mut Translation<'_>, clauses: &[Syntax]) -> Result<Expr> {
    let Some((clause, later)) = clauses.split_first() else { return Ok(t.constant(UNSPECIFIC)) };
    let Some([test, body @ ..]) = clause.items() else { return invalid(t) };
    if t.word(test) == "else" {
        return if body.is_empty() { invalid(t) } else { sequence(t, body) };
    }
    let test = t.deferring(test, expression)?;
    t.holding(test, |t, value| {
        let consequent = match body {
            [] => t.local(value),
            [arrow, receiver] if t.word(arrow) == "=>" => {
                t.deferring(receiver, expression).map(|f| t.call(f, [t.local(value)]))?
            }
            _ => sequence(t, body)?,
        };
        let otherwise = t.deferring_with(t.span, |t| cond(t, later))?;
        Ok(t.choose(t.local(value), consequent, otherwise))
    })
}

/// `parts` is the parameters and then the body.
fn lambda(t: &mut Translation<'_>, parts: &[Syntax]) -> Result<Expr> {
    let (required, rest) = parts[0].spine();
    let Some(names) = required.iter().chain(rest).map(symbol_of).collect::<Option<Vec<_>>>() else {
        return invalid(t);
    };
    let (parameters, body) = frame(t, &names, &parts[1..])?;
    t.noting_source(t.procedure(None, parameters, rest.is_some(), body), "lambda", parts)
}

/// A new frame has a variable for each parameter, and one for each name that its body may define.
fn frame(
    t: &mut Translation<'_>,
    names: &[Symbol],
    body: &[Syntax],
) -> Result<(Vec<evlis_compiler::core::Variable>, Expr)> {
    let outside = t.scope.len();
    // Marks that there is a frame, even if it has no variables.
    let marker = t.expander.symbols().intern("");
    t.declare(marker);
    let parameters = names.iter().map(|&name| t.declare(name)).collect();
    let (mut defined, mut pending) = (Vec::new(), body.to_vec());
    while let Some(form) = pending.pop() {
        t.expander.spend(1, form.span)?;
        let Some(items @ [head, operands @ ..]) = form.items() else { continue };
        match (&*t.word(head), operands) {
            ("quote" | "lambda", _) => {}
            ("let", [bindings, ..]) => pending
                .extend(bindings.spine().0.iter().flat_map(|pair| pair.spine().0.get(1)).cloned()),
            ("define", [target, value @ ..]) => {
                let name = symbol_of(target.spine().0.first().unwrap_or(target));
                if let Some(name) =
                    name.filter(|name| t.scope[outside..].iter().all(|local| local.name != *name))
                {
                    defined.push(t.declare(name));
                    t.scope
                        .last_mut()
                        .into_iter()
                        .for_each(|local| local.detail = Some(form.clone()));
                }
                pending.extend(value.iter().filter(|_| symbol_of(target).is_some()).cloned());
            }
            _ => pending.extend_from_slice(items),
        }
    }
    let undefined: Vec<_> = defined.iter().map(|_| t.constant(UNDEFINED)).collect();
    let body = sequence(t, body)?;
    t.scope.truncate(outside);
    Ok((parameters, t.bind(defined, undefined, body).in_role(Role::Definitions)))
}

fn define(t: &mut Translation<'_>, operands: &[Syntax]) -> Result<Expr> {
    let (name, value) = match operands {
        [name, value] if let Some(name) = symbol_of(name) => {
            (name, t.deferring(value, expression)?)
        }
        [header, body @ ..]
            if let (Some((name, formals)), false) = (header.split_head(), body.is_empty())
                && let Some(name) = symbol_of(name) =>
        {
            (name, lambda(t, &[&[formals], body].concat())?)
        }
        _ => return t.mistake("Error: ill-formed definition"),
    };
    let value = t.naming(name, value).into();
    if let Some(local) = t.find(name) {
        return Ok(Kind::SetLocal(local.variable, value).at(t.span));
    } else if t.session().is_loading_language {
        let global = t.global_in(BUILT_IN, name);
        // The bundled start-up file has no source lines, so its errors are located at the caller.
        global.keeps_caller.set(!t.span.is_known());
        return Ok(Kind::Define(global, value).at(t.span));
    }
    let [own, hidden] = [USER, HIDDEN].map(|frame| t.global_in(frame, name));
    let hiding = Kind::Define(hidden, t.constant(Value::TRUE).into()).at(t.span);
    Ok(t.sequence([Kind::Define(own, value).at(t.span), hiding.in_role(Role::Scaffold)]))
}

/// Reads `name`, or assigns it `value`, looking only at the first `visible` entries of the scope.
/// If a variable's `define` has not run yet, the next binding further out is used instead.
fn access(
    t: &mut Translation<'_>,
    name: Symbol,
    visible: usize,
    value: Option<evlis_compiler::core::Variable>,
) -> Result<Expr> {
    if let Some(position) = t.scope[..visible].iter().rposition(|local| local.name == name) {
        let (variable, is_parameter) =
            (t.scope[position].variable, t.scope[position].detail.is_none());
        let here = value
            .map_or(Kind::Local(variable), |value| Kind::SetLocal(variable, t.local(value).into()))
            .at(t.span);
        if is_parameter {
            return Ok(here);
        }
        let undefined = t.constant(UNDEFINED);
        let outside = t.deferring_with(t.span, |t| access(t, name, position, value))?;
        return Ok(t.choose(t.primitive("eq?", [t.local(variable), undefined]), outside, here));
    }
    let span = t.span;
    let use_global = |global: Global| {
        value
            .map_or(Kind::Global(global), |value| {
                Kind::SetGlobal(global, Kind::Local(value).at(span).into())
            })
            .at(span)
    };
    let built_in = t.global_in(BUILT_IN, name);
    if t.session().is_loading_language {
        return Ok(use_global(built_in));
    }
    let [own, hidden] = [USER, HIDDEN].map(|frame| t.global_in(frame, name));
    if built_in.value.get() == Value::UNBOUND || hidden.value.get() == Value::TRUE {
        return Ok(use_global(own));
    }
    hidden.value.set(Value::FALSE);
    let choice = t.choose(Kind::Global(hidden).at(span), use_global(own), use_global(built_in));
    Ok(Kind::Likely(built_in, choice.into()).at(span))
}

fn describe(session: &Session, condition: &Condition) -> String {
    let cause = match condition.kind {
        ConditionKind::Unbound => {
            format!("undefined variable {}", kit::culprit(session, condition))
        }
        ConditionKind::WrongCount => "wrong number of arguments".into(),
        ConditionKind::NotProcedure => "attempt to call a non-procedure".into(),
        ConditionKind::WrongType => match condition.message.split_once(':') {
            Some((name @ ("car" | "cdr" | "set-car!" | "set-cdr!"), _)) => {
                format!("argument of {name} is not a pair")
            }
            _ => "wrong type of argument".into(),
        },
        _ => condition.message.rsplit(": ").next().unwrap_or_default().into(),
    };
    format!("Error: {cause}")
}
