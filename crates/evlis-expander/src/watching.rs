//! What a tracer is told about the program's own macros. Without one, this costs a test of a flag.

use evlis_runtime::Global;
use evlis_syntax::{Identifier, Mark, Symbol, Syntax};

use crate::expander::Expander;
use crate::scope::Scope;
use crate::state::State;

/// Something that has happened in the use of a macro that is not built in.
pub enum MacroEvent<'a> {
    /// One step of expansion.
    Expanded { form: &'a Syntax, output: &'a Syntax },
    /// An identifier that the macro introduced has been bound, to this variable if at top level.
    /// The answer is the name to show it by.
    Bound(Identifier, Option<Global>),
}

impl State {
    /// Whether a built-in macro has introduced the identifier.
    pub fn is_from_library(&self, identifier: Identifier) -> bool {
        self.scopes.leads_to_built_in(identifier.mark)
    }
}

impl Expander<'_> {
    /// `definition` is the scope in which the macro was defined.
    pub(crate) fn report_expansion(&mut self, definition: Scope, form: &Syntax, output: &Syntax) {
        if self.host.is_observed() && !self.state().scopes.is_built_in(definition) {
            self.host.observe_macro(MacroEvent::Expanded { form, output });
        }
    }

    /// Whether a trace shows the variables that are bound with this marked identifier. A
    /// generated name, which is uninterned, has no mark to tell whether the library made it.
    pub(crate) fn is_shown_renamed(&self, name: Identifier) -> bool {
        name.mark != Mark::NONE
            && self.host.is_observed()
            && !self.state().is_from_library(name)
            && self.runtime().symbols.is_interned(name.name)
    }

    pub(crate) fn report_binding(
        &mut self,
        name: Identifier,
        global: Option<Global>,
    ) -> Option<Symbol> {
        self.is_shown_renamed(name)
            .then(|| self.host.observe_macro(MacroEvent::Bound(name, global)))?
    }
}
