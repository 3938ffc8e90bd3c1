//! A library that serves as a language: its exports are the only names that a program starts with.
//!
//! The rules are the REPL's. Each exported procedure is the program's own variable, which it may
//! define again, and a name that the language leaves out is free for the program to define.

use evlis_compiler::core::{Expr, Kind, Role};
use evlis_runtime::Global;
use evlis_syntax::{Identifier, Span, Symbol, Syntax};
use rustc_hash::FxHashMap;

use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::library::keyword;
use crate::scope::{Binding, Entry, Lookup, Rules, Scope};
use crate::state::State;

pub(crate) struct LibraryLanguage {
    name: String,
    pub scope: Scope,
    pub exports: FxHashMap<Symbol, Binding>,
}

impl State {
    pub(crate) fn language_of(&self, scope: Scope) -> Option<&LibraryLanguage> {
        self.languages.iter().find(|language| language.scope == scope)
    }

    /// Makes the interaction environment that of a language, if it has been added.
    pub fn use_language(&mut self, name: &str) -> bool {
        let known = self.languages.iter().find(|language| language.name == name);
        known.inspect(|language| self.interaction = language.scope).is_some()
    }

    /// What the language whose scope this is exports as `name`.
    pub(crate) fn export_of(&self, scope: Scope, name: Symbol) -> Option<&Binding> {
        self.language_of(scope)?.exports.get(&name)
    }

    /// The interaction environment's language, if `name` is one of Scheme's that it leaves out.
    fn language_without(&self, name: Symbol, spelling: &str) -> Option<&LibraryLanguage> {
        let language = self.language_of(self.interaction)?;
        let is_schemes = self.system.is_public(spelling)
            || evlis_library::Library::all().any(|it| it.exports().any(|other| other == spelling));
        (is_schemes && !language.exports.contains_key(&name)).then_some(language)
    }

    /// The message for an unbound `name`, if the program has used it and its language leaves it out.
    /// The unbound name could also be the library's own mistake.
    pub fn explain_left_out(&self, name: Symbol, spelling: &str) -> Option<String> {
        let language = self.language_without(name, spelling)?;
        let entry = self.scopes.entry(language.scope, name.into())?;
        matches!(entry.binding, Binding::Global(global) if global.is_unset())
            .then(|| format!("`{spelling}` is not part of the language {}", language.name))
    }
}

impl Expander<'_> {
    /// Imports `library`, for [`State::use_language`] to know as `name`.
    pub fn add_language(&mut self, name: &str, library: &Syntax) -> Result<()> {
        // The library's body runs among the standard names, whichever language came before.
        self.state_mut().use_standard_names();
        self.state_mut().libraries.is_loading_language = true;
        let (mistakes, mut exports) = (self.mistake_count(), self.library_exports(library, None));
        self.state_mut().libraries.is_loading_language = false;
        if self.mistake_count() > mistakes {
            // The library's own mistakes have been noted, and nothing can be checked against it.
            self.excuse_all_names();
            exports = Ok(Vec::new());
        }
        let exports = exports?.into_iter().collect();
        let scope = self.scopes().top_level(Rules::Language);
        self.state_mut().languages.push(LibraryLanguage { name: name.into(), scope, exports });
        Ok(())
    }

    /// What `name` means in a language's scope, until the program defines it.
    pub(crate) fn given_by_language(&mut self, name: Symbol, scope: Scope) -> Result<Entry> {
        let export = match self.state().export_of(scope, name).cloned() {
            Some(Binding::BuiltIn(home, original)) => self.resolve(original.into(), home)?,
            Some(binding) => binding,
            None => {
                let unbound = self.runtime_mut().heap.global(name);
                return Ok(Entry { binding: Binding::Global(unbound), imported: false });
            }
        };
        Ok(match export {
            // A copy would miss the library's own assignments, so such a variable is imported.
            Binding::Global(original) if !original.volatile.get() => {
                Entry { binding: Binding::Global(self.copy_of(original, name)), imported: false }
            }
            binding => Entry { binding, imported: true },
        })
    }

    /// The code for `(set! variable value)`. One of a language's macros may assign a variable of its
    /// library's after the program has been given a copy, and then the copy must follow.
    pub(crate) fn assign_global(&mut self, variable: Global, value: Expr, span: Span) -> Kind {
        let (state, assignment) = (self.state(), Kind::SetGlobal(variable, value.into()));
        let Some(language) = state.language_of(state.interaction) else { return assignment };
        variable.volatile.set(true);
        let names = language.exports.iter().filter(|it| *it.1 == Binding::Global(variable));
        let updates = names.filter_map(|(&name, _)| {
            match state.scopes.entry(language.scope, name.into())?.binding {
                Binding::Global(copy) if !copy.declared.get() => {
                    let update = Kind::SetGlobal(copy, Kind::Global(variable).at(span).into());
                    Some(update.at(span).in_role(Role::Scaffold))
                }
                _ => None,
            }
        });
        let steps = std::iter::once(assignment.at(span)).chain(updates).collect();
        Expr::sequence(steps, span).take_kind()
    }

    /// Fails if an undefined name is a keyword that the language leaves out. Its form would
    /// otherwise be taken for a call, and fail only if it ran, perhaps for some other reason.
    pub(crate) fn refuse_left_out_keyword(
        &self,
        identifier: Identifier,
        scope: Scope,
        span: Span,
    ) -> Result<()> {
        let state = self.state();
        if !state.languages.is_empty()
            && let Lookup::Found(entry, owner) = state.scopes.lookup(identifier, scope)
            && owner == state.interaction
            && matches!(entry.binding, Binding::Global(global) if !global.declared.get())
            && let spelling = self.name(identifier.name)
            && state.system.is_syntax(spelling)
            && let Some(message) = state.explain_left_out(identifier.name, spelling)
        {
            return Err(Failure::error(span, message));
        }
        Ok(())
    }

    /// Lets a source call a procedure of its own above the definition, even if the name is that of
    /// a keyword that the language leaves out, or that a script would borrow.
    pub fn foresee_definitions(&mut self, forms: &[Syntax]) -> Result<()> {
        for (is_define, name) in self.apparent_definitions(forms) {
            if is_define && self.state().interaction == self.state().standard {
                self.foresee_in_script(name);
            }
            if !self.state().languages.is_empty()
                && self.state().system.is_syntax(self.name(name.name))
                && self.state().language_without(name.name, self.name(name.name)).is_some()
            {
                self.declare_global(name, self.state().interaction)?;
            }
        }
        Ok(())
    }

    /// The names that top-level forms seem to define, each with whether that is by `define` itself.
    pub(crate) fn apparent_definitions(&self, forms: &[Syntax]) -> Vec<(bool, Identifier)> {
        let (mut pending, mut found) = (forms.iter().collect::<Vec<_>>(), Vec::new());
        while let Some(form) = pending.pop() {
            let Some([_, operands @ ..]) = form.items() else { continue };
            // Nothing has been expanded yet, so a definition is known by its spelling: `define`, or
            // a language's own `def`, `defun` or the like.
            let head = keyword(&self.runtime().symbols, form).unwrap_or_default();
            if head == "begin" {
                pending.extend(operands);
            } else if let Some(target) = operands.first().filter(|_| head.starts_with("def"))
                && let Some(name) = target.spine().0.first().unwrap_or(target).identifier()
            {
                found.push((head == "define", name));
            }
        }
        found
    }
}
