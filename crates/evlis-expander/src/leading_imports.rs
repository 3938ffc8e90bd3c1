//! The imports at the start of a source, which decide whether it is a program or a script.

use evlis_syntax::{Symbol, Syntax};

use crate::expander::Expander;
use crate::failure::Result;
use crate::library::keyword;
use crate::scope::{Binding, Rules};

impl Expander<'_> {
    /// Whether the imports of a source that [starts as a program](crate::is_program) bring `define`,
    /// under any name. If they do not, they are made in the interaction environment instead.
    ///
    /// The forms that have had their effect by then are removed from `forms`.
    pub fn settle_imports(mut self, forms: &mut Vec<Syntax>) -> Result<bool> {
        let is_import = |form: &&Syntax| keyword(&self.runtime().symbols, form) == Some("import");
        let start = forms.iter().take_while(|form| !is_import(form)).count();
        let imports: Vec<_> = forms[start..].iter().take_while(is_import).cloned().collect();
        let sets = || imports.iter().flat_map(|form| &form.parts()[1..]);
        if sets().any(|set| self.names_library_with_define(set)) {
            return Ok(true);
        }
        let scratch = self.scopes().top_level(Rules::Program);
        self.top_level_body(&forms.drain(..start).collect::<Vec<_>>(), scratch)?;
        for set in sets() {
            match self.import_set(set, scratch) {
                Ok(exports) if !exports.iter().any(|export| self.is_define(export)) => {}
                // A check notes the mistake when it comes to the import, and goes on.
                Err(failure) if self.notes().is_none() => return Err(failure),
                _ => return Ok(true),
            }
        }
        let scope = self.state_mut().after_program();
        self.top_level_body(&forms.drain(..imports.len()).collect::<Vec<_>>(), scope)?;
        // As with a standard name, the script's own definition holds for the uses above it too.
        for (is_define, name) in self.apparent_definitions(forms) {
            if is_define
                && self.scopes().entry(scope, name).is_some_and(|entry| entry.imported)
                && !self.resolve(name, scope)?.is_syntax()
            {
                self.declare_global(name, scope)?;
            }
        }
        Ok(false)
    }

    /// The quick answer for nearly every program, which imports a library like `(scheme base)`.
    fn names_library_with_define(&self, set: &Syntax) -> bool {
        let library = self.library_name(set).ok().and_then(|(name, _)| name.embedded());
        library.is_some_and(|library| library.exports().any(|name| name == "define"))
    }

    fn is_define(&self, (name, binding): &(Symbol, Binding)) -> bool {
        self.name(*name) == "define"
            || match binding {
                Binding::BuiltIn(_, original) => self.name(*original) == "define",
                Binding::Special(special) => special.name == "define",
                _ => false,
            }
    }
}
