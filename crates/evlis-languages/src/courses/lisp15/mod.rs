//! `lisp15`: Lisp 1.5's `evalquote`, with dynamic scope.
//!
//! Every function takes the association list as its first argument. Nothing can be assigned, so a
//! function reads its own parameters directly and searches the list only for other names.

mod names;

use evlis_compiler::core::{Expr, Kind, Role, Variable};
use evlis_runtime::printer::{Spelling, Style};
use evlis_runtime::{Condition, ConditionKind, Value};
use evlis_syntax::{Datum, ReaderConfig, Span, Symbol, Syntax};

use evlis_session::{Description, Model, Prints, Prompt, Result, Service, Session, service};

use crate::kit::{self, Course, Extras, Translate, Translation, pair_path, symbol_of};

pub(super) static COURSE: Course = Course {
    description: Description {
        reader: ReaderConfig { lisp15: true, ..ReaderConfig::STANDARD },
        prints: Prints::Each,
        prompt: Prompt { error_prefix: "ERROR: ", ..Prompt::PLAIN },
        model: Model::AssociationList,
        binds_names_late: true,
        programs: Some(include_str!("programs.txt")),
        ..Description::named("lisp15")
    },
    library: kit::library!("lisp15"),
    translate: evalquote,
    show,
    describe,
    extras: Extras {
        group: doublet,
        services: SERVICES,
        // The language has no `#f`, so that value can mark a function as undefined.
        undefined: Value::FALSE,
        makes_up: |name| pair_path(name).is_some(),
        ..Extras::NONE
    },
};

#[rustfmt::skip]
static SERVICES: &[Service] = &[
    service!("%lisp15-compile-function", |session, datum: Value| {
        kit::compile_datum(session, datum, "function", |t, form| taking_alist(t, form, function))?
    }),
    service!("%lisp15-compile-form", |session, datum: Value| {
        kit::compile_datum(session, datum, "form", |t, form| taking_alist(t, form, expression))?
    }),
    service!("%lisp15-function?", |session, name: Symbol| names::is_function(session, name)),
];

/// The name under which the association list is in scope. No atom can have this spelling.
const ALIST: &str = "association list";

/// Groups two forms into a *doublet*: a function and its list of arguments. `NIL` becomes `()`.
fn doublet(session: &mut Session, forms: &[Syntax]) -> Option<Syntax> {
    let nil = session.vm.runtime.symbols.intern("NIL");
    let [function, arguments] = forms else { return None };
    Some(
        Syntax::list(forms, Span { start: function.span.start, end: arguments.span.end })
            .map_atoms(&|atom| (symbol_of(atom) == Some(nil)).then(|| Datum::List([].into()))),
    )
}

fn evalquote(t: &mut Translation<'_>, doublet: &Syntax) -> Result<Expr> {
    let Some([function, arguments]) = doublet.items().and_then(<[_]>::as_array) else {
        return t.mistake("ERROR: expected a doublet");
    };
    let Some(arguments) = arguments.items() else {
        return t.mistake("ERROR: a function must be followed by a list of arguments");
    };
    let (empty, alist) = (t.constant(Value::NULL), declare_alist(t));
    let is_function = symbol_of(function).is_some_and(|name| names::is_function(t.session(), name));
    let body = match (&*t.word(function), arguments) {
        ("DEFINE", [definitions]) if !is_function => define(t, definitions)?,
        // As in the Lisp 1.5 manual, `evalquote` evaluates these as special forms.
        (keyword @ ("QUOTE" | "COND" | "AND" | "OR"), _)
            if !is_function || matches!(keyword, "QUOTE" | "COND") =>
        {
            expression(
                t,
                &Syntax::list([std::slice::from_ref(function), arguments].concat(), t.span),
            )?
        }
        _ => {
            let arguments =
                arguments.iter().map(|argument| t.quoted(argument)).collect::<Result<_>>()?;
            apply(t, function, arguments)?
        }
    };
    Ok(t.bind([alist], [empty], body))
}

fn declare_alist(t: &mut Translation<'_>) -> Variable {
    let name = t.expander.symbols().intern(ALIST);
    t.declare_unseen(name)
}

fn alist(t: &mut Translation<'_>) -> Expr {
    let name = t.expander.symbols().intern(ALIST);
    let variable = t.find(name).map(|local| local.variable);
    variable.map_or_else(|| Kind::immediate(Value::NULL), Kind::Local).at(t.span)
}

fn define(t: &mut Translation<'_>, definitions: &Syntax) -> Result<Expr> {
    let (mut steps, mut defined) = (Vec::new(), Vec::new());
    for definition in definitions.spine().0.iter().chain(definitions.spine().1) {
        let Some([name, value]) = definition.items() else {
            return t.mistake("ERROR: DEFINE takes a list of (name function) pairs");
        };
        let Some(symbol) = names::of_atom(t, name) else {
            return t.mistake("ERROR: the name of a function must be an atom");
        };
        let value = t.deferring(value, function)?;
        steps.push(
            Kind::Define(names::function_cell(t, symbol), t.naming(symbol, value).into())
                .at(t.span),
        );
        defined.push(name.clone());
    }
    steps.push(t.quoted(&Syntax::list(defined, t.span))?);
    Ok(t.sequence(steps))
}

fn apply(t: &mut Translation<'_>, operator: &Syntax, arguments: Vec<Expr>) -> Result<Expr> {
    let (operator, alist) = (t.deferring(operator, function)?, alist(t));
    Ok(t.call(operator, [alist].into_iter().chain(arguments))
        .in_role(Role::Application { implicit: 1 }))
}

fn function(t: &mut Translation<'_>, form: &Syntax) -> Result<Expr> {
    match form.items().unwrap_or_default() {
        _ if let Some(name) = names::of_atom(t, form) => Ok(names::function(t, name)),
        [keyword, parameters, body] if t.word(keyword) == "LAMBDA" => {
            let names = parameters.items().and_then(|atoms| {
                atoms.iter().map(|atom| names::of_atom(t, atom)).collect::<Option<Vec<_>>>()
            });
            let Some(names) = names else {
                return t.mistake("ERROR: LAMBDA takes a list of atoms");
            };
            let outer = t.expander.temporary();
            // Scope is dynamic, so the body must not see the enclosing variables. It finds its
            // callers' bindings in the association list.
            let enclosing = std::mem::take(&mut t.scope);
            let parameters: Vec<_> = names.iter().rev().map(|&name| t.declare(name)).collect();
            let extended = names.iter().rev().zip(&parameters).fold(
                t.local(outer),
                |list, (&name, &parameter)| {
                    let [name, value] = [names::key(t, name), t.local(parameter)];
                    if t.is_observed {
                        // A trace shows the list as the manual does, shadowed bindings included.
                        return t.primitive("cons", [t.primitive("cons", [name, value]), list]);
                    }
                    t.call_library("%lisp15-bind", [name, value, list])
                },
            );
            let extended = names::binding(t, &names, extended);
            let inner = declare_alist(t);
            let body = t.deferring(body, expression);
            t.scope = enclosing;
            Ok(t.procedure(
                None,
                [outer].into_iter().chain(parameters.into_iter().rev()).collect(),
                false,
                t.bind([inner], [extended], body?).in_role(Role::AssociationList),
            ))
        }
        [keyword, name, labelled]
            if let ("LABEL", Some(name)) = (&*t.word(keyword), names::of_atom(t, name)) =>
        {
            t.note_local(name);
            let (atom, procedure) = (names::key(t, name), t.deferring(labelled, function)?);
            let atom = names::binding(t, &[name], atom);
            let operands = [atom, t.quoted(labelled)?, t.naming(name, procedure)];
            Ok(t.call_library("%lisp15-label", operands))
        }
        _ => {
            let shown = t.mention(form)?;
            t.mistake(format!("ERROR: not a function: {shown}"))
        }
    }
}

fn expression(t: &mut Translation<'_>, form: &Syntax) -> Result<Expr> {
    let (head, operands) = match &form.datum {
        _ if let Some(name) = names::of_atom(t, form) => return Ok(names::variable(t, name)),
        Datum::List(items) if !items.is_empty() => (&items[0], &items[1..]),
        Datum::Dotted(_) => return t.mistake("ERROR: a form must be a list"),
        _ => return t.quoted(form),
    };
    match (&*t.word(head), operands) {
        ("QUOTE" | "quote", [datum]) => t.quoted(datum),
        ("FUNCTION", [datum]) => {
            let datum = t.quoted(datum)?;
            Ok(names::unless_function(t, "FUNCTION", operands, datum)?.in_role(Role::Scaffold))
        }
        ("QUOTE", _) => t.mistake("ERROR: QUOTE takes one expression"),
        ("COND", _) => {
            let unsatisfied = t.failing("ERROR: no condition of COND is true");
            operands.iter().try_rfold(unsatisfied, |otherwise, clause| {
                t.deferring_with(clause.span, |t| {
                    let Some([test, result]) = clause.items() else {
                        return t.mistake("ERROR: a COND clause is (test result)");
                    };
                    let (test, result) = (is_true(t, test)?, t.deferring(result, expression)?);
                    Ok(t.choose(test, result, otherwise))
                })
            })
        }
        (keyword @ ("AND" | "OR"), _) => {
            let truth = |t: &mut Translation<'_>, truth: bool| {
                let value = if truth {
                    Value::symbol(t.expander.symbols().intern("T"))
                } else {
                    Value::NULL
                };
                t.constant(value)
            };
            let at_end = truth(t, keyword == "AND");
            let tests = operands.iter().try_rfold(at_end, |rest, operand| -> Result<Expr> {
                let (test, early) = (is_true(t, operand)?, truth(t, keyword == "OR"));
                Ok(if keyword == "AND" {
                    t.choose(test, rest, early)
                } else {
                    t.choose(test, early, rest)
                })
            })?;
            names::unless_function(t, keyword, operands, tests)
        }
        _ => t.each(operands, expression).and_then(|arguments| apply(t, head, arguments)),
    }
}

fn is_true(t: &mut Translation<'_>, test: &Syntax) -> Result<Expr> {
    t.deferring(test, expression).map(|value| t.call_library("%lisp15-true?", [value]))
}

/// A procedure that takes an association list, and gives what `form` means under that list.
fn taking_alist(t: &mut Translation<'_>, form: &Syntax, translate: Translate) -> Result<Expr> {
    let (alist, meaning) = (declare_alist(t), translate(t, form)?);
    Ok(t.procedure(None, vec![alist], false, meaning).in_role(Role::Scaffold))
}

fn show(session: &Session, value: Value, _: Style) -> String {
    session.show_in(value, Style::Display, &|value| {
        (value == Value::NULL).then(|| Spelling::Text("NIL".into()))
    })
}

fn describe(session: &Session, condition: &Condition) -> String {
    match condition.kind {
        ConditionKind::WrongCount => "ERROR: wrong number of arguments".into(),
        ConditionKind::WrongType
            if let Some(name @ ("car" | "cdr")) = condition.message.get(..3) =>
        {
            format!(
                "ERROR: {} of the atom {}",
                name.to_uppercase(),
                kit::culprit(session, condition)
            )
        }
        _ => format!("ERROR: {}", kit::plain_words(session, condition)),
    }
}
