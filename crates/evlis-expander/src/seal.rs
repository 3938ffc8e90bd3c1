//! Bindings that chosen top-level forms keep, whatever other forms define or import.

use evlis_syntax::{Symbol, Syntax};

use crate::expander::Expander;
use crate::library::keyword;
use crate::scope::{Binding, Nesting, Rules, Scope};
use crate::state::State;

/// These may hold declarations, which must be made in the top-level scope itself.
const DECLARING: [&str; 4] = ["import", "define-library", "library", "cond-expand"];

#[derive(Default)]
pub(crate) struct Seal {
    /// Holds the sealed bindings.
    pub scope: Option<Scope>,
    holds_for_next_form: bool,
}

impl State {
    pub fn unseal(&mut self, name: Symbol) {
        self.seal.scope.inspect(|&scope| self.scopes.unbind(scope, name.into()));
    }

    pub fn seal_next_form(&mut self, holds: bool) {
        self.seal.holds_for_next_form = holds;
    }
}

impl Expander<'_> {
    /// Seals what the name means in the interaction environment, if it means anything.
    pub fn seal(&mut self, name: Symbol) {
        let Ok(entry) = self.resolve_entry(name.into(), self.state().interaction) else { return };
        if matches!(entry.binding, Binding::Global(global) if global.is_unset() && !global.declared.get())
        {
            return;
        }
        let State { seal, scopes, .. } = self.state_mut();
        let scope = *seal.scope.get_or_insert_with(|| scopes.top_level(Rules::Program));
        scopes.bind(scope, name.into(), entry.binding, entry.imported);
    }

    /// The scope in which to expand a form of the top level `top`. If the seal holds, this one has
    /// the sealed bindings, and passes the form's definitions on to `top`.
    pub(crate) fn scope_under_seal(&mut self, form: &Syntax, top: Scope) -> Scope {
        let is_declaring = keyword(self.symbols(), form).is_some_and(|it| DECLARING.contains(&it));
        let State { seal, scopes, .. } = self.state_mut();
        let holds = std::mem::take(&mut seal.holds_for_next_form) && !is_declaring;
        let Some(sealed) = seal.scope.filter(|_| holds) else { return top };
        let scope = scopes.nested(top, Nesting::Spliced);
        for (name, entry) in scopes.entries(sealed).clone() {
            scopes.bind(scope, name, entry.binding, entry.imported);
        }
        scope
    }
}
