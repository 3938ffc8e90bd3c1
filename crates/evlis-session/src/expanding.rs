//! The session as the expander's host.

use std::any::Any;
use std::path::Path;

use evlis_compiler::core::Form;
use evlis_expander::{Expander, MacroEvent, Result, State};
use evlis_runtime::Value;
use evlis_syntax::{ReaderConfig, Span, Symbol, Syntax};
use evlis_vm::Vm;

use crate::language::Language;
use crate::session::Session;

impl evlis_expander::Host for Session {
    fn parts(&self) -> (&Vm, &State) {
        (&self.vm, &self.expander)
    }

    fn parts_mut(&mut self) -> (&mut Vm, &mut State) {
        (&mut self.vm, &mut self.expander)
    }

    fn compile(&mut self, form: Form) -> Result<Value> {
        Session::compile(self, form)
    }

    fn compile_library(&mut self, form: Form) -> Result<Option<Value>> {
        self.prepare(form)
    }

    fn is_inspecting(&self) -> bool {
        self.inspector.is_some()
    }

    fn is_observed(&self) -> bool {
        self.observer.is_some() && !self.is_loading_language
    }

    fn observe_macro(&mut self, event: MacroEvent<'_>) -> Option<Symbol> {
        self.observe(|observer, session| observer.on_macro(session, event))?
    }

    fn call(&mut self, procedure: Value, arguments: &[Value]) -> Result<Value> {
        self.uninspected(|this| Session::call(this, procedure, arguments))
    }

    fn read_file(&mut self, path: &Path, config: ReaderConfig, span: Span) -> Result<Vec<Syntax>> {
        Session::read_file(self, path, config, span)
    }

    fn file_name(&self, span: Span) -> Option<&str> {
        Some(self.sources.source_of(span)?.0)
    }

    fn language_line(&self, span: Span) -> Option<&str> {
        Some(Language::line_in(self.sources.source_of(span)?.1)?.0)
    }

    fn service(&mut self, name: &str) -> Option<Value> {
        self.service_procedure(name)
    }
}

impl Session {
    /// An expander for one form.
    pub fn expand(&mut self) -> Expander<'_> {
        Expander::new(self)
    }

    /// The session that has made an expander, for a front end that builds on one.
    pub fn hosting<'a>(expander: &'a mut Expander<'_>) -> &'a mut Self {
        (expander.host as &mut dyn Any).downcast_mut().expect("a session made the expander")
    }

    /// The value of one of the built-in library's own variables, which is compiled if need be.
    pub(crate) fn library_value(&mut self, name: &str) -> Result<Value> {
        let variable = self.expand().library_variable(name);
        self.expand().define_deferred(variable)
    }

    /// Adds a library whose contents the host has made. `name` is as in an `import`.
    pub fn add_library(&mut self, name: &str, contents: &[(&str, Value)]) -> Result<()> {
        let name = self.read_built_in(name)?.into_iter().next();
        self.expand().add_library(&name.unwrap_or(Syntax::list([], Span::NONE)), contents)
    }
}
