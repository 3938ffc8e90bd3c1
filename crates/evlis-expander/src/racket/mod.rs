//! The part of Racket that macros cannot provide: modules, and the meaning of a call or of a name
//! that nothing binds. The rest of the language is in `library/racket/`.

mod expressions;
mod literals;
mod modules;
mod provide;
mod require;

use evlis_library::Library;
use evlis_runtime::{ConstantRef, Value};
use evlis_syntax::{Datum, Identifier, Mark, Span, Symbol, Syntax};
pub use expressions::explain_racket_name;
pub(crate) use expressions::{define, lambda};
pub(crate) use modules::{out_of_module, submodule};
pub use require::racket_collection;
pub(crate) use require::require;
use rustc_hash::FxHashMap;

use crate::collect::Collection;
use crate::expander::Expander;
use crate::failure::Result;
use crate::library::Exports;
use crate::scope::{Binding, Scope};

/// The library of what the expander itself refers to.
const HOOKS: &str = "(racket forms hooks)";

struct Module {
    exports: Exports,
    /// The procedure that runs the body, until the module is first required.
    body: Option<ConstantRef>,
}

/// Each file has its own names for submodules.
fn submodule_key(name: &str, file: &str) -> String {
    format!("'{name} {file}")
}

#[derive(Default)]
pub struct Racket {
    /// Whether a program's `test` submodule runs in place of its `main` one.
    pub is_testing: bool,
    /// Each is known by its file's path, or else by a [`submodule_key`].
    modules: FxHashMap<String, Module>,
    /// The modules that are being expanded, outermost first.
    open: Vec<(String, Scope)>,
    /// The interaction environment of each language that has been used.
    top_levels: FxHashMap<String, Scope>,
    /// Whether any module has imported a meaning for calls.
    has_custom_calls: bool,
}

impl Racket {
    pub(crate) fn trace(&self, collection: &mut Collection<'_>) {
        let open = self.open.iter().map(|it| it.1);
        open.chain(self.top_levels.values().copied()).for_each(|scope| collection.scope(scope));
        for Module { exports, body } in self.modules.values() {
            body.iter().for_each(|&body| collection.tracer.constant(body));
            exports.iter().for_each(|(name, binding)| collection.export(*name, binding));
        }
    }

    pub(crate) fn is_in_module(&self) -> bool {
        !self.open.is_empty()
    }

    /// The key of the file that is being expanded, which is empty for the program.
    fn open_file(&self) -> &str {
        let mut keys = self.open.iter().rev().map(|it| it.0.as_str());
        keys.find(|key| !key.starts_with('\'')).unwrap_or_default()
    }

    fn is_open(&self, scope: Scope) -> bool {
        self.open.iter().any(|it| it.1 == scope)
    }
}

impl Binding {
    /// Whether it only stands in for a name that nothing has defined.
    fn is_undefined(&self) -> bool {
        matches!(self, Self::Global(global) if !global.declared.get())
    }
}

impl Expander<'_> {
    /// Where one of the hooks is defined, and its name there.
    fn hook_origin(&mut self, name: &str) -> (Scope, Symbol) {
        let exports = self.embedded_exports(Library::named(HOOKS).expect("it comes with Evlis"));
        match exports.into_iter().find(|it| self.name(it.0) == name) {
            Some((_, Binding::BuiltIn(home, name))) => (home, name),
            _ => unreachable!("the library exports every hook"),
        }
    }

    /// An identifier that means one of the hooks.
    fn hook(&mut self, name: &str) -> Syntax {
        let (home, name) = self.hook_origin(name);
        let mark = self.scopes().mark(home, Mark::NONE);
        Syntax { datum: Datum::Identifier(Identifier { name, mark }), span: Span::NONE }
    }

    /// The value of a hook that is a procedure.
    pub fn racket_procedure(&mut self, name: &str) -> Result<Value> {
        let (home, name) = self.hook_origin(name);
        let Binding::Global(global) = self.resolve(name.into(), home)? else {
            unreachable!("the hook is a variable")
        };
        self.define_deferred(global)
    }
}
