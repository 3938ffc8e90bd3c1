//! The imports at the start of a source, which decide whether it is a program or a script.

use evlis_syntax::{Symbol, Syntax};
use rustc_hash::FxHashSet;

use crate::expander::Expander;
use crate::failure::Result;
use crate::library::keyword;
use crate::relocate::visit;
use crate::scope::{Binding, Rules};

impl Expander<'_> {
    /// Whether the imports of a source that [starts as a program](crate::is_program) bring `define`,
    /// under any name, or the source does without it. If not, they are made in the interaction
    /// environment instead.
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
        let mut imported = FxHashSet::default();
        for set in sets() {
            match self.import_set(set, scratch) {
                Ok(exports) if !exports.iter().any(|export| self.is_define(export)) => {
                    imported.extend(exports.iter().map(|export| export.0));
                }
                // A check notes the mistake when it comes to the import, and goes on.
                Err(failure) if self.notes().is_none() => return Err(failure),
                _ => return Ok(true),
            }
        }
        if self.is_self_contained(&forms[imports.len()..], imported) {
            return Ok(true);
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

    /// Whether the forms make definitions in another way, such as with a library's own `def`, and
    /// mention nothing that a script would give them beyond the `known` names.
    fn is_self_contained(&self, forms: &[Syntax], mut known: FxHashSet<Symbol>) -> bool {
        let definitions = self.apparent_definitions(forms);
        known.extend(definitions.iter().map(|(_, identifier)| identifier.name));
        let needs_script = |name: Symbol| {
            let text = self.name(name);
            // These two bring names that cannot be foreseen.
            matches!(text, "import" | "load")
                // An auxiliary keyword works without being imported.
                || (!matches!(text, "_" | "..." | "else" | "=>") && !known.contains(&name) && self.state().is_standard_name(text))
        };
        let mut is_contained = !definitions.is_empty();
        for form in forms {
            visit(form, |part| {
                is_contained =
                    is_contained && !part.identifier().is_some_and(|it| needs_script(it.name));
            });
        }
        is_contained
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
