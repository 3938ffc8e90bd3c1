//! What a running program can ask of the front end, through `%request`.

use std::path::Path;

use evlis_runtime::{List, Value};
use evlis_syntax::{ReaderConfig, Span, Syntax};

use super::expander::Expander;
use super::scope::{Binding, Rules, Scope};
use crate::failure::Result;
use crate::{Failure, Session};

/// The library has checked the arguments' types.
pub(crate) fn serve(session: &mut Session, request: &[Value]) -> Result<Value> {
    let name = request[0].as_symbol().map_or("", |name| session.vm.runtime.symbols.name(name));
    match (name, &request[1..]) {
        ("compile", &[expression, environment]) => {
            let form = Expander::new(session).code_of(expression)?;
            compile(session, form, environment)
        }
        ("compile-reference", &[name, environment]) => {
            let mut expander = Expander::new(session);
            let name = expander.code_of(name)?;
            let identifier = expander.expect_identifier(&name)?;
            match expander.resolve(identifier, scope_of(environment)?)? {
                Binding::Global(_) => compile(session, name, environment),
                _ => Ok(Value::FALSE),
            }
        }
        ("interaction-environment", []) => Ok(Value::environment(session.r7rs.repl.0)),
        ("mention", &[value]) => {
            let text = session.mention(value);
            Ok(session.vm.runtime.heap.string(&text))
        }
        ("time-slice", &[steps]) if let Ok(steps) = steps.to() => {
            session.vm.start_slice(steps);
            Ok(Value::UNSPECIFIED)
        }
        ("is-sicp", []) => Ok(Value::boolean(session.language.name == crate::Language::SICP.name)),
        ("environment", &[import_sets]) if let Ok(import_sets) = import_sets.to::<List>() => {
            let scope = session.r7rs.scopes.top_level(Rules::Program);
            let mut expander = Expander::new(session);
            let sets =
                import_sets.iter().map(|set| expander.code_of(set)).collect::<Result<Vec<_>>>()?;
            expander.import_all(&sets, scope)?;
            Ok(Value::environment(scope.0))
        }
        ("open-source", &[file]) if let Ok(file) = file.to::<String>() => {
            let path = session.loadable(Path::new(&file));
            let mut forms = session.read_file(&path, ReaderConfig::default(), Span::NONE)?;
            forms.reverse();
            session.r7rs.loading.push(forms);
            Ok(Value::fixnum(session.r7rs.loading.len() as i64 - 1))
        }
        ("compile-next", &[source, environment]) if let Ok(source) = source.to::<usize>() => {
            let next = session.r7rs.loading.get_mut(source).and_then(Vec::pop);
            next.map_or(Ok(Value::FALSE), |form| compile(session, form, environment))
        }
        (name, arguments) => {
            let name = name.to_owned();
            let served = Expander::new(session).serve_macro(&name, arguments);
            served.unwrap_or_else(|| crate::course::serve(session, &name, arguments))
        }
    }
}

fn scope_of(environment: Value) -> Result<Scope> {
    let scope = environment.as_environment().map(Scope);
    scope.ok_or_else(|| Failure::error(Span::NONE, "expected an environment"))
}

/// The procedure of no arguments that evaluates `form`.
fn compile(session: &mut Session, form: Syntax, environment: Value) -> Result<Value> {
    let form = Expander::top_level(session, &[form], scope_of(environment)?)?;
    session.compile(form)
}
