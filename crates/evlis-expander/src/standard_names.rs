//! The names that a top-level scope has without importing them.
//!
//! A script has the built-in names, and *borrows* any other that `(private script names)` imports.
//! Both kinds are found in indexes that were sorted while Evlis was built, so a script pays only
//! for the names that it uses.

use std::sync::LazyLock;

use evlis_library::{Library, Meaning};
use evlis_syntax::{Identifier, Symbol};
use rustc_hash::FxHashSet;

use crate::expander::Expander;
use crate::failure::Result;
use crate::scope::{Binding, Lookup, Rules, Scope};
use crate::state::State;

static LENDER: LazyLock<Library> = LazyLock::new(|| {
    let found = Library::with_private().find(|it| it.name() == "(private script names)");
    found.expect("it is in the catalogue")
});

/// Whether a script has this name, or any library exports it.
pub fn is_public_name(name: &str) -> bool {
    // A program may catch many errors, and this is asked for each.
    static EXPORTS: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| Library::all().flat_map(Library::exports).collect());
    LENDER.meaning(name).is_some() || EXPORTS.contains(name)
}

impl State {
    /// Every name that a script starts with.
    pub(crate) fn standard_names(&self) -> Vec<&'static str> {
        let borrowed = LENDER.visible_names().filter(|name| !self.system.defines(name));
        self.system.names_after("").into_iter().chain(borrowed).collect()
    }

    pub(crate) fn is_standard_name(&self, name: &str) -> bool {
        self.system.is_public(name) || self.can_borrow(name)
    }

    fn can_borrow(&self, name: &str) -> bool {
        LENDER.meaning(name).is_some() && !self.system.defines(name)
    }
}

impl Expander<'_> {
    /// The binding that a name gets at its first use, in a top-level scope that does not have it
    /// yet.
    pub(crate) fn first_binding(&mut self, name: Symbol, rules: Rules) -> Result<Binding> {
        let text = self.name(name);
        let is_declaration = matches!(text, "import" | "define-library");
        let standard = if rules == Rules::System {
            return self.built_in(name);
        } else if is_declaration || (rules == Rules::Repl && self.state().system.is_public(text)) {
            self.resolve(name.into(), Scope::SYSTEM)?
        } else if rules == Rules::Repl && self.state().can_borrow(text) {
            self.borrowed(name)?
        } else {
            return Ok(Binding::Global(self.runtime_mut().heap.global(name)));
        };
        Ok(match standard {
            Binding::Global(original) => Binding::Global(self.copy_of(original, name)),
            syntax => syntax,
        })
    }

    fn borrowed(&mut self, name: Symbol) -> Result<Binding> {
        match self.embedded_entry(*LENDER, name)?.binding {
            Binding::BuiltIn(home, original) => self.resolve(original.into(), home),
            other => Ok(other),
        }
    }

    /// Whether nothing has defined the identifier, though a script may have its name unasked. A
    /// macro's literal is often such a word as `last` or `filter`, and must match it there too.
    pub(crate) fn is_free_or_borrowed(&mut self, name: Identifier, scope: Scope) -> Result<bool> {
        let (state, spelling) = (self.state(), self.name(name.name));
        let Lookup::Found(entry, owner) = state.scopes.lookup(name, scope) else { return Ok(true) };
        let (is_in_script, can_borrow) = (owner == state.standard, state.can_borrow(spelling));
        Ok(match entry.binding.clone() {
            _ if entry.imported => false,
            Binding::Global(global) => !global.declared.get(),
            binding => is_in_script && can_borrow && binding == self.borrowed(name.name)?,
        })
    }

    /// Makes way for a script's coming definition of `name`, if it would otherwise borrow a keyword
    /// such as `while`. The script may then call its own procedure above the definition.
    pub(crate) fn foresee_in_script(&mut self, name: Identifier) {
        let (state, spelling) = (self.state(), self.name(name.name));
        let Some(Meaning::Imported(origin)) = LENDER.meaning(spelling) else { return };
        let definition = origin.library.and_then(|home| home.meaning(origin.name));
        let scope = state.standard;
        if matches!(definition, Some(Meaning::Form(text)) if text.starts_with("(define-syntax"))
            && state.can_borrow(spelling)
            && state.scopes.entry(scope, name).is_none()
        {
            let own = self.runtime_mut().heap.global(name.name);
            self.scopes().bind(scope, name, Binding::Global(own), false);
        }
    }
}
