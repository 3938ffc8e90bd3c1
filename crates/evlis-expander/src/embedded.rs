//! The libraries that come with Evlis.
//!
//! They are indexed while Evlis is built, so importing one reads none of it. A library's scope
//! starts empty, and gets each name when that is first looked up. As with the built-in names, a
//! variable is then deferred until a running program needs its value.

use evlis_library::{Library, Meaning, Origin};
use evlis_runtime::Global;
use evlis_syntax::Symbol;

use crate::expander::Expander;
use crate::failure::Result;
use crate::library::Exports;
use crate::scope::{Binding, Entry, Rules, Scope};
use crate::state::State;
use crate::system::Deferred;

/// Their SRFIs require these to make their last call in tail position, so a call to them may not
/// keep its caller's frame.
const TAIL_CALLERS: [&str; 4] = ["any", "every", "string-any", "string-every"];

impl Expander<'_> {
    pub(crate) fn embedded_exports(&mut self, library: Library) -> Exports {
        self.symbols().reserve(library.origins().len());
        let exports = library.origins().map(|(spelling, origin)| {
            let name = self.symbols().intern(spelling);
            let original =
                if origin.name == spelling { name } else { self.symbols().intern(origin.name) };
            (name, Binding::BuiltIn(self.embedded_scope(origin.library), original))
        });
        exports.collect()
    }

    pub(crate) fn embedded_scope(&mut self, library: Option<Library>) -> Scope {
        let State { embedded, scopes, .. } = self.state_mut();
        library.map_or(Scope::SYSTEM, |library| {
            *embedded.entry(library).or_insert_with(|| scopes.top_level(Rules::Embedded(library)))
        })
    }

    /// What `name` means in the scope of `library`, where it has not been looked up before.
    pub(crate) fn embedded_entry(&mut self, library: Library, name: Symbol) -> Result<Entry> {
        let spelling = self.name(name);
        // The host's services start with `%`, and are in no index.
        let is_built_in = || {
            library.sees_system()
                && (spelling.starts_with('%') || self.state().system.defines(spelling))
        };
        let binding = match library.meaning(spelling) {
            Some(Meaning::Imported(Origin { library, name })) => {
                Binding::BuiltIn(self.embedded_scope(library), self.symbols().intern(name))
            }
            Some(Meaning::Variable(text)) => {
                let scope = self.embedded_scope(Some(library));
                let global = self.declare_global(name.into(), scope)?;
                self.defer_embedded(library, global, Deferred::Source(text, scope));
                Binding::Global(global)
            }
            Some(Meaning::Form(text)) => self.bind_form(library, name, text)?,
            None if is_built_in() => Binding::BuiltIn(Scope::SYSTEM, name),
            None => Binding::Global(self.runtime_mut().heap.global(name)),
        };
        Ok(Entry { imported: matches!(binding, Binding::BuiltIn(..)), binding })
    }

    /// Binds all that the form at the start of `text` defines, and gives the binding of `name`.
    fn bind_form(&mut self, library: Library, name: Symbol, text: &str) -> Result<Binding> {
        let (scope, form) = (self.embedded_scope(Some(library)), self.read_definition(text)?);
        let definitions = self.for_free(|mut own| own.scan_definitions(&form, scope));
        // A limit may stop the work halfway, and then the next use must start it again.
        let definitions = definitions.inspect_err(|_| {
            for other in library.defined_with(self.name(name)) {
                let other = self.symbols().intern(other);
                self.scopes().unbind(scope, other.into());
            }
        })?;
        for (global, value) in definitions {
            self.defer_embedded(library, global, Deferred::Expression(value, scope));
        }
        let entry = self.scopes().entry(scope, name.into());
        Ok(entry.expect("the index gives the form that defines a name").binding.clone())
    }

    fn defer_embedded(&mut self, library: Library, global: Global, value: Deferred) {
        // An embedded library has no lines to show, so an error in it is reported at its caller.
        let name = self.name(global.name);
        global.keeps_caller.set(library.is_exported(name) && !TAIL_CALLERS.contains(&name));
        self.state_mut().system.defer(global, value);
    }
}
