//! Finding what an identifier means, and giving it a meaning at top level.

use evlis_runtime::Global;
use evlis_syntax::{Identifier, Mark, Syntax};

use crate::expander::Expander;
use crate::failure::Result;
use crate::scope::{Binding, Entry, Lookup, Rules, Scope};

impl Expander<'_> {
    /// The identifier's entry, whose binding is never [`Binding::BuiltIn`].
    pub(crate) fn resolve_entry(&mut self, identifier: Identifier, scope: Scope) -> Result<Entry> {
        let mut entry = match self.scopes().lookup(identifier, scope) {
            Lookup::Found(entry, _) => entry.clone(),
            Lookup::Missing(name, top, rules) => {
                let entry = match rules {
                    Rules::Language => self.given_by_language(name, top)?,
                    Rules::Embedded(library) => self.embedded_entry(library, name)?,
                    _ => Entry { binding: self.first_binding(name, rules)?, imported: false },
                };
                self.scopes().bind(top, name.into(), entry.binding.clone(), entry.imported);
                entry
            }
        };
        if let Binding::BuiltIn(home, name) = entry.binding {
            entry.binding = self.resolve(name.into(), home)?;
        }
        Ok(entry)
    }

    pub(crate) fn resolve(&mut self, identifier: Identifier, scope: Scope) -> Result<Binding> {
        Ok(self.resolve_entry(identifier, scope)?.binding)
    }

    /// Whether two identifiers mean the same, as a macro's literal must. Top-level names that
    /// nothing has defined are the same if they are spelled the same.
    pub(crate) fn same_meaning(
        &mut self,
        a: (Identifier, Scope),
        b: (Identifier, Scope),
    ) -> Result<bool> {
        let is_same = match (self.resolve(a.0, a.1)?, self.resolve(b.0, b.1)?) {
            (Binding::Global(x), Binding::Global(y)) => {
                let (x, y) = (self.original(x), self.original(y));
                match (x.declared.get(), y.declared.get()) {
                    (true, true) => x == y,
                    (false, false) => x.name == y.name,
                    // A built-in macro sees every built-in name, so its literal may be bound only
                    // by chance.
                    _ => x.name == y.name && (self.is_built_in(a) || self.is_built_in(b)),
                }
            }
            // Each top-level form numbers its variables afresh.
            (Binding::Local(x), Binding::Local(y)) => {
                x == y && self.body_with(a) == self.body_with(b)
            }
            (x, y) => x == y,
        };
        Ok(is_same
            || (a.0.name == b.0.name
                && self.is_free_or_borrowed(a.0, a.1)?
                && self.is_free_or_borrowed(b.0, b.1)?))
    }

    /// The library's variable, if this is a script's own copy that the script has not defined.
    fn original(&self, global: Global) -> Global {
        let original = self.state().system.original_of(global).filter(|_| !global.declared.get());
        original.unwrap_or(global)
    }

    fn is_built_in(&self, (identifier, scope): (Identifier, Scope)) -> bool {
        let scopes = &self.state().scopes;
        matches!(scopes.lookup(identifier, scope), Lookup::Found(_, it) if scopes.is_built_in(it))
    }

    fn body_with(&self, (identifier, scope): (Identifier, Scope)) -> Option<Scope> {
        match self.state().scopes.lookup(identifier, scope) {
            Lookup::Found(_, owner) => Some(self.state().scopes.body_of(owner)),
            Lookup::Missing(..) => None,
        }
    }

    /// Whether `syntax` is the auxiliary keyword `name`, such as `else`. It loads nothing, so a
    /// built-in macro can be compiled before the macros that it mentions, itself included.
    pub(crate) fn is_keyword(&self, syntax: &Syntax, name: &str, scope: Scope) -> bool {
        let Some(identifier) = syntax.identifier() else { return false };
        let binding = match self.state().scopes.lookup(identifier, scope) {
            Lookup::Found(entry, _) => &entry.binding,
            Lookup::Missing(spelling, top, _) => match self.state().export_of(top, spelling) {
                Some(binding) => binding,
                None => return self.name(spelling) == name,
            },
        };
        match *binding {
            Binding::Special(special) => special.name == name,
            Binding::BuiltIn(_, original) => self.name(original) == name,
            Binding::Global(global) => !global.declared.get() && self.name(global.name) == name,
            _ => false,
        }
    }

    /// The variable that a top-level definition of `identifier` sets.
    pub(crate) fn declare_global(
        &mut self,
        identifier: Identifier,
        scope: Scope,
    ) -> Result<Global> {
        // In an embedded library, looking the name up would only lead back to this definition. In a
        // module, it would lead to the variable outside.
        let starts_empty = matches!(self.scopes().rules(scope), Some(Rules::Embedded(_)) | None);
        let is_known = (identifier.mark == Mark::NONE && !starts_empty)
            || self.scopes().entry(scope, identifier).is_some();
        let known = if is_known { Some(self.resolve_entry(identifier, scope)?) } else { None };
        let global = match known {
            Some(Entry { binding: Binding::Global(own), imported: false }) => own,
            // Until the definition runs, the name keeps the value that was imported.
            Some(Entry { binding: Binding::Global(original), .. }) => {
                self.deferred_copy_of(original, identifier.name)
            }
            _ => self.runtime_mut().heap.global(identifier.name),
        };
        global.declared.set(true);
        self.scopes().bind(scope, identifier, Binding::Global(global), false);
        Ok(global)
    }
}
