//! `define-record-type`, which becomes ordinary definitions over the record primitives.

use evlis_library::Library;
use evlis_syntax::{Datum, Identifier, Mark, Span, Syntax, recurse};

use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::library::keyword;
use crate::scope::Rules;
use crate::specials::Use;

/// The syntax of one generated definition takes as much memory as this many expressions.
const DEFINITION_SIZE: usize = 6;

const R6RS_CLAUSES: [&str; 7] =
    ["fields", "nongenerative", "opaque", "parent", "parent-rtd", "protocol", "sealed"];

/// Generated code has no span, so an error in it is reported at its caller.
fn list(items: impl IntoIterator<Item = Syntax>) -> Syntax {
    Syntax::list(items.into_iter().collect::<Vec<_>>(), Span::NONE)
}

fn number(n: usize) -> Syntax {
    Syntax { datum: Datum::Number(evlis_numbers::Number::from(n as i64).into()), span: Span::NONE }
}

struct Definitions<'a, 's> {
    expander: &'a mut Expander<'s>,
    mark: Mark,
    forms: Vec<Syntax>,
}

impl Definitions<'_, '_> {
    fn name(&mut self, name: &str) -> Syntax {
        self.expander.introduce(name, self.mark)
    }

    fn define(&mut self, name: &Syntax, value: Syntax) -> Result<()> {
        self.expander.expect_identifier(name)?;
        let definition = list([self.name("define"), name.clone(), value]);
        self.expander.count_expressions(DEFINITION_SIZE);
        self.forms.push(definition);
        self.expander.spend(0, name.span)?;
        Ok(())
    }

    /// Defines `name` as a procedure that applies `primitive` to the record type and `operands`.
    fn procedure(
        &mut self,
        name: &Syntax,
        parameters: &[Syntax],
        primitive: &str,
        operands: &[Syntax],
    ) -> Result<()> {
        let call = list(
            [self.name(primitive), self.name("type")].into_iter().chain(operands.iter().cloned()),
        );
        let lambda = list([self.name("lambda"), list(parameters.iter().cloned()), call]);
        self.define(name, lambda)
    }
}

/// `(%define-generated name value)`, for the record macros that are written in Scheme. The value
/// loses its spans, so an error in it is reported at its caller.
pub fn define_generated(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Syntax> {
    fn without_spans(code: &Syntax) -> Syntax {
        match code.items() {
            Some(_) if evlis_syntax::is_too_deep() => code.clone(),
            Some(items) => recurse(|| list(items.iter().map(without_spans))),
            None => Syntax { datum: code.datum.clone(), span: Span::NONE },
        }
    }
    let [name, value] = form.operands else { return Err(form.malformed()) };
    let mark = expander.system_mark();
    let name = Syntax { datum: name.datum.clone(), span: name.span.or(form.span) };
    Ok(Syntax::list([expander.introduce("define", mark), name, without_spans(value)], form.span))
}

/// In a script, a form in R6RS's shape is handed to that standard's macro. No such form is valid
/// R7RS, whose third operand is a name.
fn in_r6rs_shape(expander: &mut Expander<'_>, form: Use<'_>) -> Option<Syntax> {
    let [_, clauses @ ..] = form.operands else { return None };
    let top = expander.scopes().top_of(form.scope);
    let is_script = expander.scopes().rules(top) == Some(Rules::Repl);
    let symbols = &expander.runtime().symbols;
    let is_clause = |it| keyword(symbols, it).is_some_and(|word| R6RS_CLAUSES.contains(&word));
    (is_script && !clauses.is_empty() && clauses.iter().all(is_clause)).then_some(())?;
    let home = expander.embedded_scope(Some(Library::named("(rnrs records syntactic)")?));
    let mark = expander.scopes().mark(home, Mark::NONE);
    let head = expander.introduce("define-record-type", mark);
    Some(Syntax::list([&[head], form.operands].concat(), form.span))
}

pub fn define_record_type(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Syntax> {
    if let Some(handed_on) = in_r6rs_shape(expander, form) {
        return Ok(handed_on);
    }
    let [name, constructor, predicate, specs @ ..] = form.operands else {
        return Err(form.malformed());
    };
    expander.flatten(specs)?;
    let name = name.spine().0.first().unwrap_or(name);
    let specs: Vec<_> =
        specs.iter().map(|spec| spec.items().unwrap_or(std::slice::from_ref(spec))).collect();
    let mut fields = Vec::<Identifier>::new();
    for spec in &specs {
        let (Some(field), ..=3) = (spec.first(), spec.len()) else { return Err(form.malformed()) };
        let identifier = expander.expect_identifier(field)?;
        if fields.contains(&identifier) {
            return Err(Failure::error(
                field.span,
                format!("the field `{}` is named twice", expander.name(identifier.name)),
            ));
        }
        fields.push(identifier);
    }
    expander.expect_identifier(name)?;

    let mut out = Definitions { mark: expander.system_mark(), expander, forms: Vec::new() };
    let [kind, record, value, quote] =
        ["type", "record", "value", "quote"].map(|name| out.name(name));
    let all_fields: Vec<_> = specs.iter().map(|spec| spec[0].clone()).collect();
    let description =
        [name.clone(), list(all_fields.clone())].map(|part| list([quote.clone(), part]));
    let make_type = list([out.name("%make-record-type")].into_iter().chain(description));
    out.define(&kind, make_type)?;
    let constructor = match (&constructor.datum, constructor.items()) {
        (Datum::Boolean(false), _) => None,
        (_, Some([name, parameters @ ..])) => Some((name, parameters)),
        _ => Some((constructor, &all_fields[..])),
    };
    if constructor.is_none_or(|constructor| constructor.0.identifier() != name.identifier()) {
        out.define(name, kind)?;
    }
    if let Some((name, parameters)) = constructor {
        let mut initial =
            vec![Syntax { datum: Datum::Boolean(false), span: Span::NONE }; fields.len()];
        for parameter in parameters {
            let Some(position) =
                fields.iter().position(|field| Some(*field) == parameter.identifier())
            else {
                let message =
                    format!("{} is not a field of this record type", out.expander.show(parameter)?);
                return Err(Failure::error(parameter.span, message));
            };
            initial[position] = parameter.clone();
        }
        out.procedure(name, parameters, "%make-record", &initial)?;
    }
    if !matches!(predicate.datum, Datum::Boolean(false)) {
        let operands = [record.clone()];
        out.procedure(predicate, &operands, "%record?", &operands)?;
    }
    for (index, spec) in specs.iter().enumerate() {
        let operands = |who: &Syntax| {
            [record.clone(), number(index), list([quote.clone(), who.clone()]), value.clone()]
        };
        let parameters = [record.clone(), value.clone()];
        if let Some(accessor) = spec.get(1) {
            out.procedure(accessor, &parameters[..1], "%record-ref", &operands(accessor)[..3])?;
        }
        if let Some(modifier) = spec.get(2) {
            out.procedure(modifier, &parameters, "%record-set!", &operands(modifier))?;
        }
    }
    let begin = out.name("begin");
    out.forms.insert(0, begin);
    Ok(Syntax::list(out.forms, form.span))
}
