//! `cs61a`: Berkeley's Scheme, with `mu`, unhygienic macros, streams and turtle graphics.
//!
//! Ordinary procedures are closures. A `mu`, a macro, a promise, and a built-in that needs its
//! caller's frame are vectors, which `library.scm` describes; the language has no vectors itself.

mod forms;
mod frames;

use evlis_runtime::printer::{Spelling, Style};
use evlis_runtime::{Condition, ConditionKind, Types, Value};
use evlis_syntax::{Datum, ReaderConfig, Span, Syntax};

use evlis_session::{
    Description, Failure, FailureKind, Prompt, Result, Service, Session, View, service,
};

use crate::kit::{self, Course, Extras, source_of, symbol_of};

pub(super) static COURSE: Course = Course {
    description: Description {
        reader: ReaderConfig { fold_case: true, ..ReaderConfig::STANDARD },
        prompt: Prompt {
            first: "scm> ",
            continuation: Some("     "),
            error_prefix: "Error: ",
            ..Prompt::PLAIN
        },
        expects_transcripts: true,
        binds_names_late: true,
        programs: Some(include_str!("programs.txt")),
        ..Description::named("cs61a")
    },
    library: kit::library!("cs61a"),
    translate: forms::expression,
    show,
    describe,
    extras: Extras {
        group: literals,
        services: SERVICES,
        new_drawing: Some("%turtle-new-drawing"),
        view,
        view_of_frame: frames::view,
        ..Extras::NONE
    },
};

#[rustfmt::skip]
static SERVICES: &[Service] = &[
    service!("%cs61a-compile", |session, datum: Value| COURSE.compile_datum(session, datum)?),
    service!("%cs61a-compile-in-frame", |session, datum: Value| {
        kit::compile_datum(session, datum, "in frame", frames::in_unknown_frame)?
    }),
    service!("%cs61a-load", |session, file: String| load(session, &file)?),
    service!("%cs61a-load-all", |session, folder: String| load_all(session, &folder)?),
    service!("%cs61a-type-name", |session, value: Value| type_name(session, value).to_owned()),
];

/// `true`, `false` and `nil` are literals, even inside a quotation, and there are no ratios.
fn literals(session: &mut Session, forms: &[Syntax]) -> Option<Syntax> {
    let [yes, no, nil] =
        ["true", "false", "nil"].map(|name| Some(session.vm.runtime.symbols.intern(name)));
    Some(forms.first()?.map_atoms(&|atom| match (&atom.datum, symbol_of(atom)) {
        (Datum::Number(n), _) if n.is_exact() && !n.parts().0.is_integer() => {
            Some(Datum::Number(n.to_inexact().into()))
        }
        (_, name) if name == yes || name == no => Some(Datum::Boolean(name == yes)),
        (_, name) => (name == nil).then(|| Datum::List([].into())),
    }))
}

/// As in the course, an error in a loaded file is printed and the rest of the file still runs.
fn load(session: &mut Session, file: &str) -> Result<Value> {
    let path = session.loadable(&session.working_folder.join(file));
    kit::load(session, &path, |session, forms| {
        COURSE.grouped(session, forms)?.iter().try_for_each(|form| {
            match COURSE.evaluate(session, form) {
                Err(failure) if failure.kind != FailureKind::Limit => session.report(failure),
                result => result.map(drop),
            }
        })
    })
}

fn load_all(session: &mut Session, folder: &str) -> Result<Value> {
    let path = std::path::Path::new(".").join(&session.working_folder).join(folder);
    let files = session.vm.runtime.authority.list(&path);
    let files = files
        .map_err(|error| Failure::error(Span::NONE, format!("cannot read {folder}: {error}")))?;
    files
        .iter()
        .filter(|file| file.ends_with(".scm"))
        .try_fold(Value::UNSPECIFIED, |_, file| load(session, &format!("{folder}/{file}")))
}

/// The kind and the payload of a `mu`, macro, promise or built-in that is represented as a vector.
fn special_parts(session: &Session, value: Value) -> Option<(&str, Value)> {
    let [kind, _, payload] = value.as_vector()?.cells() else { return None };
    Some((session.vm.runtime.symbols.name(kind.get().as_symbol()?), payload.get()))
}

fn view(session: &Session, value: Value) -> Option<View> {
    Some(match special_parts(session, value)? {
        ("promise", _) => View::Promise(None),
        ("forced", value) => View::Promise(Some(value)),
        ("built-in", _) => View::Opaque,
        (kind, source) => View::Code { kind: kind.into(), source },
    })
}

/// The name of the value's class in the course's interpreter, which its errors show.
fn type_name(session: &Session, value: Value) -> &'static str {
    match (Types::of(value), special_parts(session, value).map(|parts| parts.0)) {
        (Types::FIXNUM | Types::BIGNUM, _) => "int",
        (Types::FLOAT, _) => "float",
        (Types::TRUE | Types::FALSE, _) => "bool",
        (Types::NULL, _) => "nil",
        (Types::PAIR, _) => "Pair",
        (Types::SYMBOL, _) => "symbol",
        (Types::STRING, _) => "str",
        (Types::PROCEDURE, _) if source_of(value).is_some() => "LambdaProcedure",
        (Types::PROCEDURE, _) | (_, Some("built-in")) => "BuiltinProcedure",
        (_, Some("mu")) => "MuProcedure",
        (_, Some("macro")) => "MacroProcedure",
        (_, Some(_)) => "Promise",
        _ => "NoneType",
    }
}

/// As Python prints it.
fn python_float(x: f64) -> String {
    match format!("{x:e}")
        .split_once('e')
        .map(|(digits, exponent)| (digits, exponent.parse::<i32>().unwrap_or(0)))
    {
        Some((_, -4..16)) => evlis_numbers::format_float(x),
        Some((digits, exponent)) => format!("{digits}e{exponent:+03}"),
        None => x.to_string().to_lowercase(),
    }
}

fn show(session: &Session, value: Value, style: Style) -> String {
    // `display` drops a string's quotes only if the string is not inside a list.
    let style = if value.as_text().is_some() { style } else { Style::Write };
    session.show_in(value, style, &|value| {
        Some(Spelling::Text(match special_parts(session, value) {
            Some(("promise", _)) => "#[promise (not forced)]".into(),
            Some(("forced", _)) => "#[promise (forced)]".into(),
            Some(("built-in", name)) => format!("#[{}]", show(session, name, style)),
            Some((_, source)) => return Some(Spelling::Like(source)),
            None if let Some(source) = source_of(value) => return Some(Spelling::Like(source)),
            None if let Some(name) = session.built_in_name(value) => format!("#[{name}]"),
            None if let Some(name) = value.as_symbol() => {
                session.vm.runtime.symbols.name(name).into()
            }
            None if value == Value::UNSPECIFIED => "undefined".into(),
            None => python_float(value.as_float()?),
        }))
    })
}

fn describe(session: &Session, condition: &Condition) -> String {
    let cause = match (condition.kind, condition.call.first()) {
        (ConditionKind::Unbound, _) => {
            format!("unknown identifier: {}", kit::culprit(session, condition))
        }
        (_, Some(&procedure)) if source_of(procedure).is_some() => {
            "Incorrect number of arguments to function call".into()
        }
        (_, Some(&procedure)) if session.built_in_name(procedure).is_none() => {
            "incorrect number of arguments".into()
        }
        (_, Some(_)) => {
            format!("incorrect number of arguments: {}", kit::culprit(session, condition))
        }
        _ if condition.message.ends_with("division by zero") => "division by zero".into(),
        _ => kit::plain_words(session, condition),
    };
    format!("Error: {cause}")
}
