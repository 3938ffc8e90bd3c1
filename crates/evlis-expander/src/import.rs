//! Import sets.

use evlis_syntax::{Symbol, Syntax};

use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::library::{Exports, keyword};
use crate::scope::{Binding, Scope};
use crate::specials::Use;

pub(crate) fn import(expander: &mut Expander<'_>, form: Use<'_>) -> Result<()> {
    expander.import_all(form.operands, form.scope)
}

impl Expander<'_> {
    pub(crate) fn import_all(&mut self, sets: &[Syntax], written_in: Scope) -> Result<()> {
        let scope = self.scopes().of_definitions(written_in);
        for set in sets {
            if let Some(module) = self.module_named(set, written_in)? {
                for (name, entry) in self.scopes().entries(module).clone() {
                    self.scopes().bind(scope, name, entry.binding, entry.imported);
                }
                continue;
            }
            match self.import_set(set, written_in) {
                Ok(exports) => {
                    self.scopes().reserve(scope, exports.len());
                    for (name, binding) in exports {
                        self.scopes().bind(scope, name.into(), binding, true);
                    }
                }
                Err(failure) => {
                    self.recover::<()>(Err(failure), set.span)?;
                    self.excuse_all_names();
                }
            }
            self.spend(0, set.span)?;
        }
        Ok(())
    }

    /// The scope that holds a module's exports, if `set` is the name of one.
    fn module_named(&mut self, set: &Syntax, scope: Scope) -> Result<Option<Scope>> {
        Ok(match set.identifier().map(|name| self.resolve(name, scope)).transpose()? {
            Some(Binding::Module(exports)) => Some(exports),
            _ => None,
        })
    }

    pub(crate) fn import_set(&mut self, set: &Syntax, scope: Scope) -> Result<Exports> {
        if let Some(module) = self.module_named(set, scope)? {
            let entries = self.scopes().entries(module).iter();
            return Ok(entries.map(|(it, entry)| (it.name, entry.binding.clone())).collect());
        }
        let modifier = keyword(self.symbols(), set).map(str::to_owned);
        let (
            Some(modifier @ ("only" | "except" | "prefix" | "rename" | "for" | "library")),
            Some([_, inner, operands @ ..]),
        ) = (modifier.as_deref(), set.items())
        else {
            return self.library_exports(set, Some(scope));
        };
        if inner.items().is_none() && self.module_named(inner, scope)?.is_none() {
            return self.library_exports(set, Some(scope));
        } else if modifier == "library" && operands.is_empty() {
            return self.library_exports(inner, Some(scope));
        }
        let mut exports = self.nested(set.span, |this| this.import_set(inner, scope))?;
        match (modifier, operands) {
            ("only" | "except", _) => {
                let names = operands.iter().map(|name| self.exported_name(name, &exports));
                let names = names.collect::<Result<Vec<_>>>()?;
                exports.retain(|(name, _)| names.contains(name) == (modifier == "only"));
            }
            ("prefix", [prefix]) => {
                let prefix = self.expect_identifier(prefix)?.name;
                for (name, _) in &mut exports {
                    let prefixed = [self.name(prefix), self.name(*name)].concat();
                    *name = self.symbols().intern(&prefixed);
                    self.spend(0, set.span)?;
                }
            }
            // A library has one instance, which serves every level, as R6RS allows.
            ("for", _) => operands.iter().try_for_each(|level| self.check_level(level))?,
            ("library", _) => return Err(Failure::error(set.span, "expected (library name)")),
            ("prefix", _) => {
                return Err(Failure::error(set.span, "expected (prefix import-set name)"));
            }
            _ => {
                let renames = operands.iter().map(|pair| match pair.items() {
                    Some([old, new]) => {
                        Ok((self.exported_name(old, &exports)?, self.expect_identifier(new)?.name))
                    }
                    _ => Err(Failure::error(pair.span, "expected (old-name new-name)")),
                });
                let renames = renames.collect::<Result<Vec<_>>>()?;
                for (name, _) in &mut exports {
                    *name = renames
                        .iter()
                        .find(|rename| rename.0 == *name)
                        .map_or(*name, |rename| rename.1);
                }
            }
        }
        Ok(exports)
    }

    fn check_level(&mut self, level: &Syntax) -> Result<()> {
        let word = level.identifier().map(|it| self.name(it.name));
        if matches!(word, Some("run" | "expand")) || keyword(self.symbols(), level) == Some("meta")
        {
            return Ok(());
        }
        Err(Failure::error(level.span, "expected a level: run, expand or (meta n)"))
    }

    fn exported_name(&mut self, syntax: &Syntax, exports: &Exports) -> Result<Symbol> {
        let name = self.expect_identifier(syntax)?.name;
        if let Some((_, binding)) = exports.iter().find(|export| export.0 == name) {
            let binding = match *binding {
                Binding::BuiltIn(home, original) if self.notes().is_some() => {
                    &self.resolve(original.into(), home)?
                }
                _ => binding,
            };
            self.note_use_of(binding, name, syntax.span);
            return Ok(name);
        }
        Err(Failure::error(
            syntax.span,
            format!("`{}` is not among the imported names", self.name(name)),
        ))
    }
}
