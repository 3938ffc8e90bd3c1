//! What the parts of a `require` form import.

use std::path::{Component, Path, PathBuf};

use evlis_library::Library;
use evlis_syntax::{Datum, ReaderConfig, Span, Symbol, Syntax};

use super::expressions::CALL_MACRO;
use super::submodule_key;
use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::library::{Exports, keyword};
use crate::scope::{Binding, Scope};
use crate::specials::Use;

/// The library that has the names of a collection such as `racket/list`.
pub fn racket_collection(path: &str) -> Option<Library> {
    let name = path.replace('/', " ");
    Library::named(&format!("(racket collections {name})"))
        .or_else(|| Library::named(&format!("({name})")).filter(|_| path.starts_with("srfi/")))
}

pub(crate) fn require(expander: &mut Expander<'_>, form: Use<'_>) -> Result<Vec<Syntax>> {
    let scope = expander.scopes().of_definitions(form.scope);
    for spec in form.operands {
        let result = expander.require_into(spec, scope);
        if expander.recover(result, spec.span)?.is_none() {
            expander.excuse_all_names();
        }
    }
    Ok(Vec::new())
}

/// The collection that has replaced one of the old PLaneT packages for SICP.
fn from_planet(spec: &str) -> Option<&'static str> {
    let collection = if spec.contains("soegaard") { "sicp-pict" } else { "sicp" };
    spec.contains("sicp").then_some(collection)
}

/// The one spelling of a path, so that a module is run once however it is reached.
fn normalised(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in std::path::absolute(path).unwrap_or_else(|_| path.into()).components() {
        match part {
            Component::ParentDir => drop(normal.pop()),
            _ => normal.push(part),
        }
    }
    normal
}

impl Expander<'_> {
    pub(super) fn require_into(&mut self, spec: &Syntax, scope: Scope) -> Result<()> {
        let (exports, call_macro) = (self.required(spec)?, self.symbols().intern(CALL_MACRO));
        let state = self.state_mut();
        let is_in_module = state.racket.is_open(state.scopes.top_of(scope));
        state.scopes.reserve(scope, exports.len());
        for (name, binding) in exports {
            // A module's own definition wins, even over a later `require`.
            let is_defined = state
                .scopes
                .entry(scope, name.into())
                .is_some_and(|entry| !entry.imported && !entry.binding.is_undefined());
            if !(is_in_module && is_defined) {
                state.racket.has_custom_calls |= name == call_macro;
                state.scopes.bind(scope, name.into(), binding, true);
            }
        }
        self.spend(0, spec.span)
    }

    /// Imports `name` from a collection, if the forms use it and neither they nor earlier ones
    /// define it.
    pub fn require_if_used(
        &mut self,
        name: &str,
        collection: &str,
        forms: &[Syntax],
    ) -> Result<()> {
        let (name, scope) = (self.symbols().intern(name), self.state().interaction);
        let is_name = |part: &Syntax| part.identifier() == Some(name.into());
        let (mut is_used, mut is_defined) =
            (false, self.state().scopes.names(scope).any(|it| it == name));
        for form in forms {
            crate::relocate::visit(form, |part| {
                is_used |= part.head().is_some_and(is_name);
                is_defined |= keyword(&self.runtime().symbols, part)
                    .is_some_and(|it| it.starts_with("define"))
                    && part.parts().get(1).is_some_and(|it| is_name(it.head().unwrap_or(it)));
            });
        }
        if is_used && !is_defined {
            let exports = self.collection(collection, Span::NONE)?;
            for (_, binding) in exports.into_iter().filter(|it| it.0 == name) {
                self.scopes().bind(scope, name.into(), binding, true);
            }
        }
        Ok(())
    }

    /// The forms without `-in` are those of `#%require`.
    pub(super) fn required(&mut self, spec: &Syntax) -> Result<Exports> {
        if let Datum::String(file) = &spec.datum {
            return self.file_module(file, spec.span);
        } else if let Some(identifier) = spec.identifier() {
            let collection = self.name(identifier.name).to_owned();
            return self.collection(&collection, spec.span);
        }
        let word = keyword(self.symbols(), spec).unwrap_or_default().to_owned();
        let inner = |this: &mut Self, it: &Syntax| this.nested(it.span, |this| this.required(it));
        match (word.as_str(), spec.items().and_then(|items| items.get(1..)).unwrap_or_default()) {
            // A module has one instance, which serves every phase.
            ("combine-in" | "for-syntax" | "for-template", specs) => {
                Ok(specs.iter().map(|it| inner(self, it)).collect::<Result<Vec<_>>>()?.concat())
            }
            ("only-in" | "only", [whole, names @ ..]) => {
                let exports = inner(self, whole)?;
                names.iter().map(|name| Ok(self.picked(name, &exports)?.1)).collect()
            }
            ("except-in" | "all-except" | "rename-in", [whole, names @ ..]) => {
                let mut exports = inner(self, whole)?;
                let picked = names.iter().map(|name| self.picked(name, &exports));
                let (old, new): (Vec<_>, Vec<_>) = picked.collect::<Result<_>>()?;
                exports.retain(|export| !old.contains(&export.0));
                exports.extend(new.into_iter().filter(|_| word == "rename-in"));
                Ok(exports)
            }
            ("rename", [whole, new, old]) => {
                let exports = inner(self, whole)?;
                Ok(vec![
                    self.picked(&Syntax::list([old.clone(), new.clone()], spec.span), &exports)?.1,
                ])
            }
            ("prefix-in" | "prefix", [prefix, whole]) => {
                let exports = inner(self, whole)?;
                self.with_prefix(prefix, exports)
            }
            ("file", [Syntax { datum: Datum::String(file), .. }]) => {
                self.file_module(file, spec.span)
            }
            ("quote", [name]) => self.named_module(name, None),
            ("submod", [file, name]) => {
                let key = match &file.datum {
                    Datum::String(it) if matches!(&**it, "." | "..") => None,
                    Datum::String(it) => Some(self.path_and_key(it, file.span).1),
                    _ => return Err(self.outside_subset("require", spec)),
                };
                if key.is_some() {
                    inner(self, file)?;
                }
                self.named_module(name, key.as_deref())
            }
            ("planet", _) if let Some(collection) = from_planet(&self.show(spec)?) => {
                self.collection(collection, spec.span)
            }
            _ => Err(self.outside_subset("require", spec)),
        }
    }

    pub(super) fn outside_subset(&mut self, form: &str, spec: &Syntax) -> Failure {
        self.show(spec).map_or_else(
            |failure| failure,
            |shown| {
                let message = format!(
                    "{form}: {shown} is malformed, or outside the subset of Racket that Evlis runs"
                );
                Failure::error(spec.span, message)
            },
        )
    }

    /// For `name` or `[name new-name]`, the name and the import.
    fn picked(&mut self, item: &Syntax, exports: &Exports) -> Result<(Symbol, (Symbol, Binding))> {
        let [old, new] = match item.items() {
            Some([old, new]) => [old, new],
            _ => [item, item],
        };
        let (name, new) = (self.expect_identifier(old)?.name, self.expect_identifier(new)?.name);
        if let Some((_, binding)) = exports.iter().find(|export| export.0 == name) {
            return Ok((name, (new, binding.clone())));
        }
        let name = self.name(name);
        Err(super::explain_racket_name(name, old.span, true)
            .filter(|it| it.advice.is_none())
            .unwrap_or_else(|| {
                Failure::error(old.span, format!("`{name}` is not among the imported names"))
            }))
    }

    pub(super) fn with_prefix(&mut self, prefix: &Syntax, mut exports: Exports) -> Result<Exports> {
        let (span, prefix) = (prefix.span, self.expect_identifier(prefix)?.name);
        for (name, _) in &mut exports {
            let prefixed = [self.name(prefix), self.name(*name)].concat();
            *name = self.symbols().intern(&prefixed);
            self.spend(0, span)?;
        }
        Ok(exports)
    }

    fn collection(&mut self, path: &str, span: Span) -> Result<Exports> {
        let library = racket_collection(path);
        let message =
            || format!("the collection `{path}` is outside the subset of Racket that Evlis runs");
        Ok(self.embedded_exports(library.ok_or_else(|| Failure::error(span, message()))?))
    }

    /// A submodule of the file with that key, or else of the one that is being expanded.
    fn named_module(&mut self, name: &Syntax, file: Option<&str>) -> Result<Exports> {
        let shown = self.show(name)?;
        let key = submodule_key(&shown, file.unwrap_or(self.state().racket.open_file()));
        if !self.state().racket.modules.contains_key(&key) {
            return Err(Failure::error(name.span, format!("require: unknown module '{shown}")));
        }
        self.instantiate(&key)
    }

    /// A relative path starts from the folder of the file that names it.
    fn path_and_key(&mut self, file: &str, span: Span) -> (PathBuf, String) {
        let requirer = Path::new(self.host.file_name(span).unwrap_or_default());
        let path = requirer.parent().unwrap_or(Path::new("")).join(file);
        let key = normalised(&path).to_string_lossy().into_owned();
        (path, key)
    }

    fn file_module(&mut self, file: &str, span: Span) -> Result<Exports> {
        let (path, key) = self.path_and_key(file, span);
        if self.state().racket.open.iter().any(|it| it.0 == key) {
            return Err(Failure::error(
                span,
                format!("require: cycle in loading {}", path.display()),
            ));
        }
        if !self.state().racket.modules.contains_key(&key) {
            let forms = self.host.read_file(&path, ReaderConfig::RACKET, span)?;
            match self.module_in_file(&forms)? {
                (Some(language), body) => {
                    self.declare_module(key.clone(), &language, body, span)?
                }
                (None, []) => return Ok(Vec::new()),
                (None, _) => {
                    let message = format!("require: {} has no `#lang` line", path.display());
                    return Err(Failure::error(span, message));
                }
            }
        }
        self.instantiate(&key)
    }

    /// Runs a module's body, unless that has been done, and gives its exports.
    fn instantiate(&mut self, key: &str) -> Result<Exports> {
        let modules = &mut self.state_mut().racket.modules;
        if let Some(body) = modules.get_mut(key).and_then(|it| it.body.take()) {
            let ran = self.host.call(body.value.get(), &[]);
            if ran.is_err() && !self.state().keeps_failed_libraries {
                self.state_mut().racket.modules.remove(key);
            }
            ran?;
        }
        Ok(self.state().racket.modules.get(key).map(|it| it.exports.clone()).unwrap_or_default())
    }
}
