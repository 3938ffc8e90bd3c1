//! The names that a top-level scope has without importing them.

use evlis_syntax::Symbol;

use crate::expander::Expander;
use crate::failure::Result;
use crate::scope::{Binding, Rules, Scope};

impl Expander<'_> {
    /// The binding that a name gets at its first use, in a top-level scope that does not have it
    /// yet.
    pub(crate) fn first_binding(&mut self, name: Symbol, rules: Rules) -> Result<Binding> {
        let text = self.name(name);
        let is_declaration = matches!(text, "import" | "define-library");
        if rules == Rules::System {
            self.built_in(name)
        } else if is_declaration || (rules == Rules::Repl && self.state().system.is_public(text)) {
            Ok(match self.resolve(name.into(), Scope::SYSTEM)? {
                Binding::Global(original) => Binding::Global(self.copy_of(original, name)),
                syntax => syntax,
            })
        } else {
            Ok(Binding::Global(self.runtime_mut().heap.global(name)))
        }
    }
}
