//! The forms that bind and assign variables.

use evlis_compiler::check_initialised;
use evlis_compiler::core::{Bindings, Clause, Expr, Kind, Variable};
use evlis_syntax::{Span, Syntax};
use rustc_hash::FxHashSet;

use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::scope::{Binding, Scope};
use crate::specials::Use;

fn clause(expander: &mut Expander<'_>, parts: &[Syntax], form: Use<'_>) -> Result<Clause> {
    let [formals, body @ ..] = parts else { return Err(form.malformed()) };
    let scope = expander.scopes().child(form.scope);
    let (required, rest) = formals.spine();
    if let Some(plain) = without_markers(expander, formals, body, form.span) {
        return clause(expander, &plain, form);
    }
    let parameters = bind_all(expander, required.iter().chain(rest), scope)?;
    Ok(Clause {
        parameters,
        has_rest: rest.is_some(),
        body: expander.body(body, scope, form.span)?,
    })
}

/// Rewrites a clause whose formals have MIT's `#!optional` or `#!rest`.
fn without_markers(
    expander: &mut Expander<'_>,
    formals: &Syntax,
    body: &[Syntax],
    span: Span,
) -> Option<Vec<Syntax>> {
    let (names, tail) = formals.spine();
    let is = |name: &Syntax, marker| {
        name.identifier().is_some_and(|name| expander.name(name.name) == marker)
    };
    if let ([before @ .., marker, rest], None) = (names, tail)
        && is(marker, "#!rest")
    {
        return Some([&[Syntax::dotted(before, rest.clone(), span)], body].concat());
    }
    let at = names.iter().position(|name| is(name, "#!optional"))?;
    let mark = expander.system_mark();
    let [keyword, given] = ["%with-optionals", "given"].map(|name| expander.introduce(name, mark));
    let tail = tail.cloned().unwrap_or(Syntax::list([], span));
    let head = [keyword, given.clone(), Syntax::dotted(&names[at + 1..], tail, span)];
    Some(vec![
        Syntax::dotted(&names[..at], given, span),
        Syntax::list([&head, body].concat(), span),
    ])
}

fn bind_all<'a>(
    expander: &mut Expander<'_>,
    names: impl Iterator<Item = &'a Syntax>,
    scope: Scope,
) -> Result<Vec<Variable>> {
    names.map(|name| expander.bind_written(name, scope, name.span)).collect()
}

pub fn lambda(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    Ok(Kind::lambda(None, vec![clause(expander, form.operands, form)?]))
}

pub fn case_lambda(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    if form.operands.is_empty() {
        let mark = expander.system_mark();
        let refusing = expander.introduce("%no-clauses", mark);
        return Ok(expander.expression(&refusing, form.scope)?.take_kind());
    }
    let clauses =
        form.operands.iter().map(|parts| clause(expander, parts.items().unwrap_or_default(), form));
    Ok(Kind::lambda(None, clauses.collect::<Result<_>>()?))
}

pub fn assign(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    let [name, value] = form.operands else { return Err(expander.malformed_with_tip(form, None)) };
    let identifier = expander
        .expect_identifier(name)
        .map_err(|failure| failure.with_hint(expander.tip_for_place(name, value)))?;
    let entry = expander.resolve_entry(identifier, form.scope)?;
    expander.refuse_unbound_in_module(&entry.binding, (identifier, form.scope), name.span)?;
    expander.note_use(name, form.scope);
    if let Binding::Transformer(transformer) = entry.binding
        && transformer.takes_assignments
    {
        return expander.transform_assignment(transformer, form);
    }
    let value = expander.named_expression(identifier.name, value, form.scope)?;
    let complaint = match entry.binding {
        Binding::Local(variable) => {
            expander.check_reach(identifier, form.scope, name.span)?;
            return Ok(Kind::SetLocal(variable, value.into()));
        }
        Binding::Global(_) if expander.scopes().is_protected(identifier, form.scope) => {
            "belongs to a built-in library, so it cannot be assigned"
        }
        Binding::Global(global) if !entry.imported => {
            return Ok(expander.assign_global(global, value, form.span));
        }
        Binding::Global(_) => "is imported, so it cannot be assigned",
        _ => "is syntax, so it cannot be assigned",
    };
    Err(Failure::error(name.span, format!("`{}` {complaint}", expander.name(identifier.name))))
}

/// The `(name value)` pairs that `operands` starts with, and the body after them.
fn split<'a>(
    expander: &mut Expander<'_>,
    form: Use<'a>,
    operands: &'a [Syntax],
) -> Result<(Vec<&'a [Syntax; 2]>, &'a [Syntax])> {
    let (pairs, body) = operands.split_first().ok_or_else(|| form.malformed())?;
    let pair = |pair: &'a Syntax| {
        pair.items()
            .and_then(<[_]>::as_array)
            .ok_or_else(|| expander.malformed_with_tip(form, Some(pair)))
    };
    let pairs = pairs.items().ok_or_else(|| form.malformed_at(pairs.span))?;
    Ok((pairs.iter().map(pair).collect::<Result<_>>()?, body))
}

fn values(expander: &mut Expander<'_>, pairs: &[&[Syntax; 2]], scope: Scope) -> Result<Vec<Expr>> {
    let value = |[name, value]: &[Syntax; 2]| {
        let name = expander.expect_identifier(name)?.name;
        expander.named_expression(name, value, scope)
    };
    pairs.iter().copied().map(value).collect()
}

/// `(letrec ((name (lambda parameters body))) (name arguments …))`
fn call_recursive(name: Variable, procedure: Kind, arguments: Vec<Expr>, span: Span) -> Kind {
    let call = Kind::Call([Kind::Local(name).at(span)].into_iter().chain(arguments).collect());
    Kind::Letrec(vec![(name, procedure.at(span))], call.at(span).into())
}

pub fn parallel(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    let label = form.operands.first().filter(|first| first.identifier().is_some());
    let (pairs, body) = split(expander, form, &form.operands[usize::from(label.is_some())..])?;
    let values = values(expander, &pairs, form.scope)?;
    let mut scope = expander.scopes().child(form.scope);
    let label = label.map(|label| expander.bind_written(label, scope, label.span)).transpose()?;
    if label.is_some() {
        scope = expander.scopes().child(scope);
    }
    let variables = bind_all(expander, pairs.iter().map(|pair| &pair[0]), scope)?;
    let body = expander.body(body, scope, form.span)?;
    Ok(match label {
        Some(label) => {
            let procedure = Kind::procedure(Some(expander.variables.name(label)), variables, body);
            call_recursive(label, procedure, values, form.span)
        }
        None => Kind::Let(variables.into_iter().zip(values).collect(), body.into()),
    })
}

pub fn sequential(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    let (pairs, body) = split(expander, form, form.operands)?;
    let (mut scope, mut bindings) = (form.scope, Vec::new());
    for pair in pairs {
        let value = values(expander, &[pair], scope)?;
        scope = expander.scopes().child(scope);
        bindings.push(
            [expander.bind_written(&pair[0], scope, pair[0].span)?]
                .into_iter()
                .zip(value)
                .collect(),
        );
    }
    let body = expander.body(body, scope, form.span)?;
    Ok(bindings
        .into_iter()
        .rfold(body, |body, binding| Kind::Let(binding, body.into()).at(form.span))
        .take_kind())
}

fn recursive_parts(expander: &mut Expander<'_>, form: Use<'_>) -> Result<(Bindings, Expr)> {
    let (pairs, body) = split(expander, form, form.operands)?;
    let scope = expander.scopes().child(form.scope);
    let variables = bind_all(expander, pairs.iter().map(|pair| &pair[0]), scope)?;
    let bindings = variables.into_iter().zip(values(expander, &pairs, scope)?).collect();
    Ok((bindings, expander.body(body, scope, form.span)?))
}

pub fn letrec_star(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    recursive_parts(expander, form).map(|(bindings, body)| Kind::Letrec(bindings, body.into()))
}

/// Unlike `letrec*`, this assigns its variables after all the values are known. The difference
/// shows only if a continuation re-enters an initialiser, so only initialisers that contain a call
/// need a temporary.
pub fn letrec(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    let (mut bindings, body) = recursive_parts(expander, form)?;
    bindings.iter().try_for_each(|binding| crate::expander::check_height(&binding.1))?;
    let may_call = |value: &Expr| {
        !matches!(value.kind, Kind::Lambda(_))
            && value.contains(&|kind| matches!(kind, Kind::Call(_)))
    };
    // R6RS requires an error when an initialiser uses any of the variables.
    let all: FxHashSet<_> = bindings.iter().map(|binding| binding.0).collect();
    let is_data = |value: &Expr| !matches!(value.kind, Kind::Lambda(_));
    let uses_one =
        |value: &Expr| value.contains(&|it| matches!(it, Kind::Local(x) if all.contains(x)));
    let is_strict =
        expander.is_r6rs(form) && bindings.iter().any(|it| is_data(&it.1) && uses_one(&it.1));
    let is_late = |value: &Expr| may_call(value) || (is_strict && is_data(value));
    let late = bindings.iter().filter(|it| is_late(&it.1)).map(|it| it.0).collect();
    bindings.iter_mut().for_each(|it| check_initialised(&mut it.1, &late, &expander.variables));
    let (mut temporaries, mut steps) = (Vec::new(), Vec::new());
    for (variable, value) in bindings.iter_mut().filter(|binding| late.contains(&binding.0)) {
        let temporary = expander.temporary();
        temporaries.push((temporary, value.take()));
        value.kind = Kind::immediate(evlis_runtime::Value::UNBOUND);
        steps.push(
            Kind::SetLocal(*variable, Kind::Local(temporary).at(form.span).into()).at(form.span),
        );
    }
    if !steps.is_empty() {
        let assignments = Kind::Let(temporaries, Expr::sequence(steps, form.span).into());
        bindings.push((expander.temporary(), assignments.at(form.span)));
    }
    Ok(Kind::Letrec(bindings, body.into()))
}

pub fn iterate(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    let [specs, ending, commands @ ..] = form.operands else { return Err(form.malformed()) };
    let (Some(specs), Some([test, results @ ..])) = (specs.items(), ending.items()) else {
        return Err(form.malformed());
    };
    let (scope, span) = (expander.scopes().child(form.scope), form.span);
    let (mut variables, mut firsts, mut nexts) = (Vec::new(), Vec::new(), Vec::new());
    for spec in specs {
        let Some([name @ next, first] | [name, first, next]) = spec.items() else {
            return Err(form.malformed_at(spec.span));
        };
        firsts.push(expander.expression(first, form.scope)?);
        variables.push(expander.bind_written(name, scope, name.span)?);
        nexts.push(next.clone());
    }
    let label = expander.temporary();
    let test = expander.expression(test, scope)?;
    let results = Expr::sequence(expander.expressions(results, scope)?, span);
    let mut turn = expander.expressions(commands, scope)?;
    let mut again = expander.expressions(&nexts, scope)?;
    again.insert(0, Kind::Local(label).at(span));
    turn.push(Kind::Call(again).at(span));
    let body = Kind::conditional(test, results, Expr::sequence(turn, span)).at(span);
    Ok(call_recursive(label, Kind::procedure(None, variables, body), firsts, span))
}

pub fn local_macros(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Kind> {
    let scope = expander.scopes().child(form.scope);
    let body = bind_local_macros(expander, form, scope)?;
    Ok(expander.body(body, scope, form.span)?.take_kind())
}

/// Binds the macros of a `let-syntax` or `letrec-syntax` form in `scope`, and gives its body.
pub fn bind_local_macros<'a>(
    expander: &mut Expander<'_>,
    form: Use<'a>,
    scope: Scope,
) -> Result<&'a [Syntax]> {
    let (pairs, body) = split(expander, form, form.operands)?;
    let defining_scope =
        if form.special.spelling() == "letrec-syntax" { scope } else { form.scope };
    for [name, transformer] in pairs {
        expander.bind_macro(name, transformer, defining_scope, scope)?;
    }
    Ok(body)
}
