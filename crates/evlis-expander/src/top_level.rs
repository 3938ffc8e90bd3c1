//! The ways in: expanding a form, a program or a datum, and finding a top-level variable.

use evlis_compiler::core::Form;
use evlis_runtime::{FromValue, Global, Heap, IntoValue, Value};
use evlis_syntax::{Span, Symbol, Symbols, Syntax};

use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::library::keyword;
use crate::scope::{Binding, Rules, Scope};
use crate::state::State;

/// Whether a source starts with `import`, perhaps after library definitions. If its imports also
/// [bring `define`](Expander::settle_imports), it is a program: it sees only what it imports, and is
/// expanded whole before it runs. Any other runs form by form in the interaction environment.
pub fn is_program(symbols: &Symbols, forms: &[Syntax]) -> bool {
    let mut keywords = forms.iter().map(|form| keyword(symbols, form));
    keywords.find(|keyword| *keyword != Some("define-library")) == Some(Some("import"))
}

impl FromValue for Scope {
    const EXPECTED: &str = "an environment";

    fn from_value(value: Value) -> Option<Self> {
        value.as_environment().map(Self)
    }
}

impl IntoValue for Scope {
    fn into_value(self, _: &mut Heap) -> evlis_runtime::Result {
        Ok(Value::environment(self.0))
    }
}

impl State {
    pub fn interaction_environment(&self) -> Scope {
        self.interaction
    }

    /// Makes the interaction environment the one that has every standard name.
    pub fn use_standard_names(&mut self) {
        self.interaction = self.standard;
    }

    /// The interaction environment, for use after any program has ended. The standard one then has
    /// that program's names too.
    pub(crate) fn after_program(&mut self) -> Scope {
        self.program.take().inspect(|&program| self.scopes.share(program, self.standard));
        self.interaction
    }

    /// The names of the program that is running, or else of the interaction environment.
    pub fn bound_names<'a>(&self, symbols: &'a Symbols) -> Vec<&'a str> {
        let scope = self.program.filter(|_| self.interaction == self.standard);
        let scope = scope.unwrap_or(self.interaction);
        let given = self.language_of(scope).into_iter().flat_map(|it| it.exports.keys().copied());
        let own = self.scopes.names(scope).chain(given).map(|name| symbols.name(name));
        let standard = if scope == self.standard { self.standard_names() } else { vec![] };
        own.chain(standard).filter(|name| !name.starts_with('%')).collect()
    }
}

impl Expander<'_> {
    /// Expands a form in the interaction environment.
    pub fn interactive_form(mut self, form: &Syntax) -> Result<Form> {
        let top = self.state_mut().after_program();
        let scope = self.scope_under_seal(form, top);
        self.into_form(std::slice::from_ref(form), scope)
    }

    pub fn program(mut self, forms: &[Syntax]) -> Result<Form> {
        self.state_mut().after_program();
        let scope = self.scopes().top_level(Rules::Program);
        self.state_mut().program = Some(scope);
        self.into_form(forms, scope)
    }

    /// Expands a form in an environment that a program has given.
    pub fn form_in(mut self, form: Syntax, environment: Value) -> Result<Form> {
        let top = self.scope_of(environment)?;
        let scope = self.scope_under_seal(&form, top);
        self.into_form(&[form], scope)
    }

    /// Expands a datum for `eval`.
    pub fn datum_in(mut self, datum: Value, environment: Value) -> Result<Form> {
        let scope = self.scope_of(environment)?;
        let code = self.code_for_eval(datum)?;
        self.into_form(&[code], scope)
    }

    /// The form that reads a variable, or `None` if the name is syntax.
    pub fn reference_in(mut self, name: Symbol, environment: Value) -> Result<Option<Form>> {
        let (scope, name) = (self.scope_of(environment)?, self.code_of(Value::symbol(name))?);
        let identifier = self.expect_identifier(&name)?;
        match self.resolve(identifier, scope)? {
            Binding::Global(_) => self.into_form(&[name], scope).map(Some),
            _ => Ok(None),
        }
    }

    /// A new environment with only these imports.
    pub fn environment(mut self, import_sets: impl Iterator<Item = Value>) -> Result<Scope> {
        let scope = self.scopes().top_level(Rules::Program);
        let sets = import_sets.map(|set| self.code_of(set)).collect::<Result<Vec<_>>>()?;
        self.import_all(&sets, scope).map(|()| scope)
    }

    /// A variable of the interaction environment. With `declares`, it is made as by a definition.
    pub fn variable(mut self, name: Symbol, declares: bool) -> Result<Global> {
        let scope = self.state_mut().after_program();
        if declares {
            return self.declare_global(name.into(), scope);
        }
        match self.resolve(name.into(), scope)? {
            Binding::Global(global) => Ok(global),
            _ => Err(Failure::error(
                Span::NONE,
                format!("`{}` is syntax, and has no value", self.name(name)),
            )),
        }
    }

    /// A program may not evaluate in a local scope, nor in one of the built-in library's.
    fn scope_of(&self, environment: Value) -> Result<Scope> {
        let is_programs = |scope: &Scope| {
            let rules = self.state().scopes.rules(*scope);
            matches!(rules, Some(Rules::Program | Rules::Repl | Rules::Language))
        };
        let scope = Scope::from_value(environment).filter(is_programs);
        scope.ok_or_else(|| Failure::error(Span::NONE, "expected an environment"))
    }
}
