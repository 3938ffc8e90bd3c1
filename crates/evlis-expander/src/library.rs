//! Defining and loading libraries, in the forms of both R7RS and R6RS.

use evlis_compiler::core::{Expr, Form, Kind};
use evlis_runtime::{ConstantRef, Global, Value};
use evlis_syntax::{Span, Symbol, Symbols, Syntax};
use rustc_hash::FxHashMap;

use crate::collect::Collection;
use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::include;
use crate::library_name::{LibraryName, Version, version};
use crate::scope::{Binding, Rules, Scope};
use crate::specials::Use;
use crate::system::Deferred;

pub(crate) type Exports = Vec<(Symbol, Binding)>;

/// The version of each R6RS library that comes with Evlis.
const R6RS_VERSION: [u64; 1] = [6];

#[derive(Default)]
struct Library {
    version: Version,
    exports: Exports,
    /// The procedure that runs the body, until the library is first imported.
    body: Option<ConstantRef>,
}

#[derive(Default)]
pub(crate) struct Libraries {
    defined: FxHashMap<LibraryName, Library>,
    /// The libraries whose definitions are being expanded, outermost first.
    in_progress: Vec<LibraryName>,
    pub is_loading_language: bool,
}

impl Libraries {
    pub fn trace(&self, collection: &mut Collection<'_>) {
        for (name, library) in &self.defined {
            library.body.into_iter().for_each(|body| collection.tracer.constant(body));
            let name_bytes = name.0.iter().map(|part| size_of::<String>() + part.len());
            collection.bytes += 2 * (size_of::<Library>() + name_bytes.sum::<usize>());
        }
        for (name, binding) in self.defined.values().flat_map(|library| &library.exports) {
            collection.export(*name, binding);
        }
    }
}

/// The name at the head of a list. Declarations are recognised by spelling, not by binding.
pub(crate) fn keyword<'a>(symbols: &'a Symbols, form: &Syntax) -> Option<&'a str> {
    Some(symbols.name(form.items()?.first()?.identifier()?.name))
}

/// Adds the variables that `expr` defines, other than those that start with an imported value.
fn find_defined(expr: &Expr, globals: &mut Vec<Global>) {
    match expr.kind {
        Kind::Define(global, _) => globals.extend(global.is_unset().then_some(global)),
        _ => expr.for_children(|child| find_defined(child, globals)),
    }
}

pub(crate) fn define_library(expander: &mut Expander<'_>, form: Use<'_>) -> Result<()> {
    let [name, declarations @ ..] = form.operands else { return Err(form.malformed()) };
    expander.add_defined_library(name, declarations, None)
}

impl Expander<'_> {
    /// Adds a library whose contents the host has made.
    pub fn add_library(&mut self, name: &Syntax, contents: &[(&str, Value)]) -> Result<()> {
        let (name, runtime) = (self.library_name(name)?.0, self.runtime_mut());
        let exports = contents.iter().map(|&(name, value)| {
            let global = runtime.heap.global(runtime.symbols.intern(name));
            runtime.heap.store(&global.value, value);
            global.declared.set(true);
            global.keeps_caller.set(true);
            (global.name, Binding::Global(global))
        });
        let library = Library { exports: exports.collect(), ..Default::default() };
        self.libraries().defined.insert(name, library);
        Ok(())
    }

    fn run_body(&mut self, body: Option<ConstantRef>) -> Result<()> {
        body.map_or(Ok(()), |body| self.host.call(body.value.get(), &[]).map(drop))
    }

    fn libraries(&mut self) -> &mut Libraries {
        &mut self.state_mut().libraries
    }

    pub(crate) fn library_exists(&mut self, syntax: &Syntax) -> Result<bool> {
        let (name, _) = self.library_name(syntax)?;
        Ok(self.libraries().defined.contains_key(&name)
            || name.embedded().is_some()
            || self.has_library_file(&name, syntax.span)?)
    }

    /// Loads the library for `importer` and runs its body, unless that has been done.
    pub(crate) fn library_exports(
        &mut self,
        syntax: &Syntax,
        importer: Option<Scope>,
    ) -> Result<Exports> {
        let (name, wanted) = self.library_name(syntax)?;
        let in_progress = &self.libraries().in_progress;
        if let Some(first) = in_progress.iter().position(|other| *other == name) {
            let cycle: Vec<_> =
                in_progress[first..].iter().chain([&name]).map(ToString::to_string).collect();
            return Err(Failure::error(
                syntax.span,
                format!("import cycle: {}", cycle.join(" imports ")),
            ));
        }
        if !self.libraries().defined.contains_key(&name) {
            if let Some(library) = name.embedded().filter(|&it| !self.is_replaced(&name, it)) {
                let version = if name.is_r6rs() { &R6RS_VERSION[..] } else { &[] };
                self.check_version(&name, version, wanted)?;
                if let Some(importer) = importer.filter(|_| name.is_r6rs()) {
                    self.scopes().follow_r6rs(importer, syntax.span);
                }
                return Ok(self.embedded_exports(library));
            }
            let is_r6rs = importer.and_then(|it| self.scopes().r6rs_origin(it)).is_some();
            self.load_library(&name, if is_r6rs { ".sls" } else { ".sld" }, syntax.span)?;
        }
        let Some(library) = self.libraries().defined.get(&name) else {
            return Err(Failure::error(
                syntax.span,
                format!("the file for {name} does not define it"),
            ));
        };
        let (version, exports) = (library.version.clone(), library.exports.clone());
        self.check_version(&name, &version, wanted)?;
        let body = self.libraries().defined.get_mut(&name).and_then(|it| it.body.take());
        let ran = self.run_body(body);
        if ran.is_err() && !self.state().keeps_failed_libraries {
            self.libraries().defined.remove(&name);
        }
        ran?;
        Ok(exports)
    }

    fn check_version(
        &mut self,
        name: &LibraryName,
        version: &[u64],
        wanted: Option<&Syntax>,
    ) -> Result<()> {
        let Some(wanted) = wanted else { return Ok(()) };
        if self.accepts_version(wanted, version)? {
            return Ok(());
        }
        let found: Vec<_> = version.iter().map(u64::to_string).collect();
        let (found, shown) = (found.join(" "), self.show(wanted)?);
        let message = format!("the library {name} has the version ({found}), which is not {shown}");
        Err(Failure::error(wanted.span, message))
    }

    fn load_library(&mut self, name: &LibraryName, usual_ending: &str, span: Span) -> Result<()> {
        let forms = self.read_library_file(name, span)?;
        for form in forms.ok_or_else(|| self.missing_library(name, usual_ending, span))? {
            self.define_library(&form)?;
        }
        Ok(())
    }

    /// Whether a form is R6RS's `library`. That is no keyword, since a script may use the name.
    pub(crate) fn is_r6rs_library(&mut self, form: &Syntax, scope: Scope) -> Result<bool> {
        let Some([head, _, clause, ..]) = form.items() else { return Ok(false) };
        let symbols = &self.runtime().symbols;
        if keyword(symbols, form) != Some("library")
            || !matches!(keyword(symbols, clause), Some("export" | "import"))
        {
            return Ok(false);
        }
        let identifier = self.expect_identifier(head)?;
        Ok(self.scopes().is_top_level(scope)
            && matches!(self.resolve(identifier, scope)?, Binding::Global(it) if !it.declared.get()))
    }

    /// Defines the library of a `define-library` or `library` form.
    pub(crate) fn define_library(&mut self, form: &Syntax) -> Result<()> {
        let symbols = &self.runtime().symbols;
        let message = match (keyword(symbols, form), form.items()) {
            (Some("define-library"), Some([_, name, declarations @ ..])) => {
                return self.add_defined_library(name, declarations, None);
            }
            (Some("library"), Some(all @ [_, name, exports, imports, body @ ..]))
                if keyword(symbols, exports) == Some("export")
                    && keyword(symbols, imports) == Some("import") =>
            {
                return self.add_defined_library(name, &all[2..4], Some(body));
            }
            (Some("library"), _) => {
                "expected (library (name ...) (export ...) (import ...) form ...)"
            }
            _ => "a library file holds only `define-library` or `library` forms",
        };
        Err(Failure::error(form.span, message))
    }

    /// An R6RS library has a body after its declarations.
    fn add_defined_library(
        &mut self,
        syntax: &Syntax,
        declarations: &[Syntax],
        r6rs_body: Option<&[Syntax]>,
    ) -> Result<()> {
        let (span, (name, written)) = (syntax.span, self.library_name(syntax)?);
        let version = written.map(version).transpose()?.unwrap_or_default();
        let scope = self.scopes().top_level(Rules::Program);
        if r6rs_body.is_some() {
            self.scopes().follow_r6rs(scope, span);
        }
        let body = r6rs_body.unwrap_or_default().to_vec();
        self.libraries().in_progress.push(name.clone());
        let library = self.nested(span, |this| this.expand_library(declarations, body, scope));
        self.libraries().in_progress.pop();
        // A library with a mistake counts as empty, so that importing it is not a second mistake.
        let library = self.recover(library, span)?.unwrap_or_else(|| {
            self.excuse_all_names();
            Library::default()
        });
        self.libraries().defined.insert(name, Library { version, ..library });
        Ok(())
    }

    fn expand_library(
        &mut self,
        declarations: &[Syntax],
        mut body: Vec<Syntax>,
        scope: Scope,
    ) -> Result<Library> {
        let mut exported = Vec::new();
        let mut pending: Vec<_> = declarations.iter().rev().cloned().collect();
        while let Some(declaration) = pending.pop() {
            let (operands, span) =
                (declaration.spine().0.get(1..).unwrap_or_default(), declaration.span);
            match keyword(self.symbols(), &declaration) {
                Some("export") => exported.extend_from_slice(operands),
                Some("import") => self.import_all(operands, scope)?,
                Some("begin") => body.extend_from_slice(operands),
                Some("include") => body.extend(include::read_files(self, operands, false)?),
                Some("include-ci") => body.extend(include::read_files(self, operands, true)?),
                Some("include-library-declarations") => {
                    pending.extend(include::read_files(self, operands, false)?.into_iter().rev());
                }
                Some("cond-expand") => {
                    pending.extend(include::choose_clause(self, operands)?.into_iter().rev())
                }
                _ => {
                    return Err(Failure::error(
                        span,
                        "expected a library declaration: export, import, begin, include or cond-expand",
                    ));
                }
            }
        }
        let form = Expander::new(self.host).into_form(&body, scope)?;
        let mut exports = Vec::new();
        for spec in &exported {
            let added = self.export(spec, scope, &mut exports);
            match self.recover(added, spec.span)? {
                None if keyword(self.symbols(), spec) == Some("import") => self.excuse_all_names(),
                None => self.excuse_names(spec),
                Some(()) => {}
            }
        }
        if self.host.is_inspecting() {
            self.withhold(form.clone())?;
        }
        let thunk = self.host.compile_library(form)?;
        let body = thunk.map(|thunk| self.runtime_mut().heap.constant(thunk));
        Ok(Library { exports, body, version: Version::new() })
    }

    /// Has a library's body run only if a macro uses one of its variables that has no value.
    fn withhold(&mut self, form: Form) -> Result<()> {
        let mut globals = Vec::new();
        find_defined(&form.body, &mut globals);
        let thunk = self.host.compile(form)?;
        let body = self.runtime_mut().heap.constant(thunk);
        let system = &mut self.state_mut().system;
        globals.into_iter().for_each(|global| system.defer(global, Deferred::Body(body)));
        Ok(())
    }

    /// Adds what one item of an `export` declaration stands for.
    fn export(&mut self, spec: &Syntax, scope: Scope, exports: &mut Exports) -> Result<()> {
        match (keyword(self.symbols(), spec), spec.items()) {
            (Some("rename"), Some([_, inside, outside])) if inside.items().is_none() => {
                exports.push(self.export_as(inside, outside, scope)?);
            }
            (Some("rename"), Some([_, pairs @ ..])) => {
                for pair in pairs {
                    let Some([inside, outside]) = pair.items() else {
                        return Err(Failure::error(pair.span, "expected (old-name new-name)"));
                    };
                    exports.push(self.export_as(inside, outside, scope)?);
                }
            }
            // As in Chez Scheme, `(import set …)` passes on all the names in those sets.
            (Some("import"), Some([_, sets @ ..])) => {
                for set in sets {
                    // The library's own exports win, wherever they stand.
                    exports.splice(..0, self.import_set(set, scope)?);
                }
            }
            _ => exports.push(self.export_as(spec, spec, scope)?),
        }
        Ok(())
    }

    fn export_as(
        &mut self,
        inside: &Syntax,
        outside: &Syntax,
        scope: Scope,
    ) -> Result<(Symbol, Binding)> {
        let (identifier, name) =
            (self.expect_identifier(inside)?, self.expect_identifier(outside)?.name);
        let binding = self.resolve(identifier, scope)?;
        self.note_use(inside, scope);
        // A running program meets this mistake only if it uses the name, but `check` reports it.
        let is_checked = self.notes().is_some_and(|notes| {
            !notes.is_incomplete && !notes.maybe_bound.contains(&identifier.name)
        });
        if is_checked && matches!(binding, Binding::Global(it) if !it.declared.get()) {
            let message = format!("`{}` is exported but not defined", self.name(identifier.name));
            return Err(Failure::error(inside.span, message));
        }
        Ok((name, binding))
    }
}
