//! `wyas`: the language of "Write You a Scheme", with flat `let` and strict booleans.

use evlis_compiler::core::{Expr, Kind, Role, Variable};
use evlis_runtime::printer::{Spelling, Style};
use evlis_runtime::{Condition, ConditionKind, Value};
use evlis_syntax::{Datum, Reader, ReaderConfig, Span, Symbol, Syntax, SyntaxBuilder, TextCursor};

use evlis_session::{Description, Failure, Prints, Prompt, Result, Service, Session, service};

use crate::kit::{self, Course, Extras, Translation, pair_path, source_of, symbol_of};

pub(super) static COURSE: Course = Course {
    description: Description {
        reader: ReaderConfig { brace_comments: true, ..ReaderConfig::STANDARD },
        prints: Prints::Last,
        prompt: Prompt {
            first: "Repl> ",
            at_end: "Goodbye.\n",
            error_prefix: "Error: ",
            ..Prompt::PLAIN
        },
        binds_names_late: true,
        programs: Some(include_str!("programs.txt")),
        ..Description::named("wyas")
    },
    library: kit::library!("wyas"),
    translate: top_level,
    show,
    describe,
    extras: Extras { services: SERVICES, ..Extras::NONE },
};

static SERVICES: &[Service] = &[
    service!("%wyas-compile", |session, datum: Value| COURSE.compile_datum(session, datum)?),
    service!("%wyas-parse", |session, text: String| parse(session, &text)?),
];

/// The value of `()`. It acts as the empty list, but prints differently.
const NIL: Value = Value::EOF;

const FORMS: [&str; 12] = [
    "quote", "write", "if", "begin", "define", "lambda", "delay", "let", "let*", "letrec", "case",
    "do",
];

fn top_level(t: &mut Translation<'_>, form: &Syntax) -> Result<Expr> {
    let Some((name, value)) = definition(t, form) else { return expression(t, form) };
    let value = t.deferring(&value, expression)?;
    let steps =
        [Kind::Define(t.global(name), t.naming(name, value).into()).at(t.span), t.symbol(name)];
    Ok(t.sequence(steps))
}

fn definition(t: &mut Translation<'_>, form: &Syntax) -> Option<(Symbol, Syntax)> {
    match form.items()? {
        [keyword, ..] if t.word(keyword) != "define" => None,
        [_, name, value] if let Some(name) = symbol_of(name) => Some((name, value.clone())),
        [_, header, body @ ..] => {
            let (name, parameters) = header.split_head()?;
            let mut procedure = t.headed("lambda", &[&[parameters], body].concat());
            procedure.span = form.span;
            Some((symbol_of(name)?, procedure))
        }
        _ => None,
    }
}

fn bad_form<T>(t: &Translation<'_>, keyword: &str) -> Result<T> {
    t.mistake(format!("Error Bad Special Form: {keyword}"))
}

fn expression(t: &mut Translation<'_>, form: &Syntax) -> Result<Expr> {
    let (head, operands) = match &form.datum {
        Datum::Identifier(identifier) => return Ok(variable(t, identifier.name)),
        Datum::Number(_) => return t.integer(form, None, "Error Type Mismatch: integer "),
        Datum::List(items) if items.is_empty() => return Ok(t.constant(NIL)),
        Datum::List(items) => (&items[0], &items[1..]),
        Datum::Dotted(_) => return bad_form(t, "."),
        _ => return t.quoted(form),
    };
    let keyword = t.word(head);
    match (&*keyword, operands) {
        ("quote", [datum]) if datum.items().is_some_and(<[_]>::is_empty) => Ok(t.constant(NIL)),
        ("quote", [datum]) => t.quoted(datum),
        ("write", [only]) => t.written(only).map(|text| t.string(&text)),
        ("write", _) => t.written(&Syntax::list(operands, t.span)).map(|text| t.string(&text)),
        ("if", [test, consequent, alternative]) => {
            let (test, consequent) =
                (strict_test(t, test, "if")?, t.deferring(consequent, expression)?);
            t.deferring(alternative, expression)
                .map(|alternative| t.choose(test, consequent, alternative))
        }
        ("begin", _) => body(t, operands),
        ("define", _) if definition(t, form).is_some() => body(t, std::slice::from_ref(form)),
        ("define", [name, _]) => not_an_atom(t, name),
        ("delay", [_]) => lambda(t, &[], operands),
        ("lambda", [parameters, forms @ ..])
            if let (Some(names), [_, ..]) = (parameters.items(), forms) =>
        {
            lambda(t, names, forms)
        }
        ("let" | "let*" | "letrec", [bindings, forms @ ..])
            if let (Some(bindings), [_, ..]) = (bindings.items(), forms) =>
        {
            binding_form(t, &keyword, bindings, forms)
        }
        ("case", [key, clauses @ ..]) => case(t, key, clauses),
        ("do", [specs, ending, commands @ ..])
            if let (Some(specs), Some([test, results @ ..])) = (specs.items(), ending.items()) =>
        {
            iterate(t, specs, test, [results, commands])
        }
        _ if FORMS.contains(&&*keyword) => bad_form(t, &keyword),
        _ => {
            let call = Kind::Call(t.each(form.spine().0, expression)?).at(t.span);
            Ok(call.in_role(Role::Application { implicit: 0 }))
        }
    }
}

fn variable(t: &mut Translation<'_>, name: Symbol) -> Expr {
    if let Some(local) = t.find(name) {
        return t.local(local.variable);
    }
    let (global, spelling) = (t.global(name), t.expander.name(name).to_owned());
    match pair_path(&spelling).filter(|path| {
        path.len() <= 4 && !global.deferred.get() && global.value.get() == Value::UNBOUND
    }) {
        Some(path) => {
            let pair = t.expander.temporary();
            let body = t.follow(path, pair, |t, part| {
                let operands = [t.string(&spelling), t.local(part)];
                t.call_library("%wyas-no-part", operands)
            });
            t.procedure(Some(name), vec![pair], false, body).in_role(Role::Scaffold)
        }
        None => Kind::Global(global).at(t.span),
    }
}

fn strict_test(t: &mut Translation<'_>, test: &Syntax, keyword: &str) -> Result<Expr> {
    let value = t.deferring(test, expression)?;
    t.holding(value, |t, value| {
        let failure = t.failing(&format!("Error Bad Special Form: {keyword}"));
        Ok(t.choose(t.primitive("boolean?", [t.local(value)]), t.local(value), failure))
    })
}

fn not_an_atom<T>(t: &mut Translation<'_>, name: &Syntax) -> Result<T> {
    let shown = t.mention(name)?;
    t.mistake(format!("Error Type Mismatch: atom {shown}"))
}

fn declare(t: &mut Translation<'_>, name: &Syntax) -> Result<Variable> {
    match symbol_of(name) {
        Some(name) => Ok(t.declare(name)),
        None => not_an_atom(t, name),
    }
}

fn lambda(t: &mut Translation<'_>, names: &[Syntax], forms: &[Syntax]) -> Result<Expr> {
    let parameters = names.iter().map(|name| declare(t, name)).collect::<Result<_>>()?;
    let body = body(t, forms)?;
    t.noting_source(t.procedure(None, parameters, false, body), "lambda", &[])
}

/// A definition is in scope in the forms after it. Consecutive definitions of procedures can also
/// call one another.
fn body(t: &mut Translation<'_>, forms: &[Syntax]) -> Result<Expr> {
    let forms = match forms {
        // A list that starts with a definition is no call. It is the body's forms.
        [only]
            if let Some(inner @ [first, ..]) = only.items()
                && definition(t, first).is_some() =>
        {
            inner
        }
        _ => forms,
    };
    let Some((first, rest)) = forms.split_first() else { return Ok(t.constant(NIL)) };
    let Some(defined) = definition(t, first) else {
        let count =
            forms.iter().position(|form| definition(t, form).is_some()).unwrap_or(forms.len());
        let mut steps = t.each(&forms[..count], expression)?;
        if count < forms.len() {
            steps.push(t.deferring_with(t.span, |t| body(t, &forms[count..]))?);
        }
        return Ok(t.sequence(steps));
    };
    let is_procedure = |t: &Translation<'_>, value: &Syntax| {
        value.split_head().is_some_and(|parts| t.word(parts.0) == "lambda")
    };
    let mut group = vec![defined];
    let is_recursive = is_procedure(t, &group[0].1);
    for form in rest.iter().filter(|_| is_recursive) {
        match definition(t, form) {
            Some(next)
                if is_procedure(t, &next.1) && group.iter().all(|earlier| earlier.0 != next.0) =>
            {
                group.push(next)
            }
            _ => break,
        }
    }
    let (names, values): (Vec<_>, Vec<_>) = group.into_iter().unzip();
    let early = (!is_recursive).then(|| t.each(&values, expression)).transpose()?;
    let variables: Vec<_> = names.iter().map(|&name| t.declare(name)).collect();
    for (&variable, form) in variables.iter().zip(forms) {
        t.expander.variables.reveal(variable, form.span);
    }
    let values = early.map_or_else(|| t.each(&values, expression), Ok)?;
    let rest = match &forms[names.len()..] {
        [] => t.symbol(names[names.len() - 1]),
        rest => t.deferring_with(t.span, |t| body(t, rest))?,
    };
    let values = names.iter().zip(values).map(|(&name, value)| t.naming(name, value));
    Ok(Kind::Letrec(variables.into_iter().zip(values).collect(), rest.into())
        .at(t.span)
        .in_role(Role::Definitions))
}

/// The bindings are either a flat list of names and values, or standard pairs.
fn binding_form(
    t: &mut Translation<'_>,
    keyword: &str,
    bindings: &[Syntax],
    forms: &[Syntax],
) -> Result<Expr> {
    let standard: Option<Vec<&[Syntax; 2]>> =
        bindings.iter().map(|binding| binding.items()?.as_array()).collect();
    let pairs = standard.unwrap_or_else(|| bindings.as_chunks().0.iter().collect());
    let (mut variables, mut values) = (Vec::new(), Vec::new());
    let declare_all = |t: &mut Translation<'_>| {
        pairs.iter().map(|pair| declare(t, &pair[0])).collect::<Result<Vec<_>>>()
    };
    if keyword == "letrec" {
        variables = declare_all(t)?;
    }
    for [name, value] in &pairs {
        values.push(t.deferring(value, expression)?);
        if keyword == "let*" {
            variables.push(declare(t, name)?);
        }
    }
    if keyword == "let" {
        let variables = declare_all(t)?;
        return body(t, forms).map(|body| t.bind(variables, values, body));
    }
    // `let*` and `letrec` differ only in the scoping, which is done above, so both become `Letrec`.
    Ok(Kind::Letrec(variables.into_iter().zip(values).collect(), body(t, forms)?.into()).at(t.span))
}

fn case(t: &mut Translation<'_>, key: &Syntax, clauses: &[Syntax]) -> Result<Expr> {
    let key = t.deferring(key, expression)?;
    t.holding(key, |t, key| {
        let nothing = t.constant(NIL);
        clauses.iter().try_rfold(nothing, |otherwise, clause| {
            let Some([data, forms @ ..]) = clause.items() else { return bad_form(t, "case") };
            let chosen = t.deferring_with(clause.span, |t| body(t, forms))?;
            match data.items() {
                _ if t.word(data) == "else" => Ok(chosen),
                Some(_) => t.quoted(data).map(|data| {
                    t.choose(t.primitive("%member", [t.local(key), data]), chosen, otherwise)
                }),
                None => bad_form(t, "case"),
            }
        })
    })
}

fn iterate(
    t: &mut Translation<'_>,
    specs: &[Syntax],
    test: &Syntax,
    [results, commands]: [&[Syntax]; 2],
) -> Result<Expr> {
    let (mut names, mut firsts, mut nexts) = (Vec::new(), Vec::new(), Vec::new());
    for spec in specs {
        let Some([name @ next, first] | [name, first, next]) = spec.items() else {
            return bad_form(t, "do");
        };
        names.push(name);
        firsts.push(t.deferring(first, expression)?);
        nexts.push(next.clone());
    }
    let (label, variables) = (
        t.expander.temporary(),
        names.into_iter().map(|name| declare(t, name)).collect::<Result<_>>()?,
    );
    let (test, result) =
        (strict_test(t, test, "do")?, t.deferring_with(t.span, |t| body(t, results))?);
    let mut turn = t.each(commands, expression)?;
    turn.push(t.each(&nexts, expression).map(|nexts| t.call(t.local(label), nexts))?);
    let procedure = t.procedure(None, variables, false, t.choose(test, result, t.sequence(turn)));
    Ok(Kind::Letrec(vec![(label, procedure)], t.call(t.local(label), firsts).into()).at(t.span))
}

fn parse(session: &mut Session, text: &str) -> Result<Value> {
    let forms = Reader::new(TextCursor::new(text, None), COURSE.description.reader)
        .read_all(&mut SyntaxBuilder(&mut session.vm.runtime.symbols));
    let cause = match forms {
        Ok(forms) if forms.len() == 1 => return session.expand().value_of(&forms[0]),
        Ok(_) => "expected one expression".into(),
        Err(error) => error.message,
    };
    Err(Failure::verbatim(Span::NONE, format!("Parser Error, expression cannot evaluate: {cause}")))
}

fn show(session: &Session, value: Value, _: Style) -> String {
    session.show_in(value, Style::Display, &|value| {
        Some(Spelling::Text(match value.as_closure() {
            None if value == NIL => "'()".into(),
            None => format!("\"{}\"", value.as_text()?),
            Some(_)
                if source_of(value).is_none()
                    && session.built_in_name(value).is_some_and(is_primitive) =>
            {
                "(internal function)".into()
            }
            Some(_) => "(lambda function)".into(),
        }))
    })
}

/// Whether the course implements this name natively. It writes the rest in the language itself.
fn is_primitive(name: &str) -> bool {
    const PRIMITIVES: &str = "+ * - < <= > >= == ++ string-append even? odd? pos? neg? eq? bl-eq? and or not null? cons car cdr file? slurp put read parse eval show";
    PRIMITIVES.split(' ').any(|primitive| primitive == name)
}

fn describe(session: &Session, condition: &Condition) -> String {
    let culprit = kit::culprit(session, condition);
    match (condition.kind, &condition.call[..]) {
        (ConditionKind::Unbound, _) => format!("Error Unbound Variable: {culprit}"),
        (ConditionKind::NotProcedure, _) => format!("Error Not a Function: {culprit}"),
        (ConditionKind::WrongType, _) if condition.message.contains("a string") => {
            format!("Error Type Mismatch: string op {culprit}")
        }
        (ConditionKind::WrongType, _) if condition.message.contains(" list") => {
            format!("Error Type Mismatch: list {culprit}")
        }
        (ConditionKind::WrongType, _) if condition.message.contains("a procedure") => {
            format!("Error Not a Function: {culprit}")
        }
        (ConditionKind::WrongType, _) => format!("Error Type Mismatch: numeric op {culprit}"),
        (ConditionKind::WrongCount, [procedure, arguments @ ..]) => {
            let expected = procedure
                .as_closure()
                .map_or(0, |closure| evlis_vm::code_of(closure).arity.minimum);
            let arguments: Vec<_> =
                arguments.iter().map(|&argument| session.mention(argument)).collect();
            format!(
                "Error Number Arguments, expected {expected} received args: {}",
                arguments.join(" ")
            )
        }
        (ConditionKind::File, _) => {
            let verb =
                if condition.message.contains("output-file:") { "writing" } else { "reading" };
            format!("Error {verb} file: {}", kit::plain_words(session, condition))
        }
        _ => format!("Error: {}", kit::plain_words(session, condition)),
    }
}
