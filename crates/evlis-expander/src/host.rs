//! What the expander needs from whoever runs it.

use std::any::Any;
use std::path::Path;

use evlis_compiler::core::Form;
use evlis_runtime::Value;
use evlis_syntax::{ReaderConfig, Span, Symbol, Syntax};
use evlis_vm::Vm;

use crate::failure::Result;
use crate::state::State;
use crate::watching::MacroEvent;

/// The host keeps the expander's [`State`], and lends it out for one step at a time. It cannot be
/// borrowed for longer, because a macro's procedure may call `eval` or start a collection.
pub trait Host: Any {
    fn parts(&self) -> (&Vm, &State);

    fn parts_mut(&mut self) -> (&mut Vm, &mut State);

    /// Gives the procedure of no arguments that runs `form`.
    fn compile(&mut self, form: Form) -> Result<Value>;

    /// As [`Self::compile`], for the body of one of the program's own libraries. `None` means that
    /// it is not to be run, as when the program is only being listed.
    fn compile_library(&mut self, form: Form) -> Result<Option<Value>>;

    /// Whether the program is only being listed or checked.
    fn is_inspecting(&self) -> bool;

    /// Whether the program is being traced.
    fn is_observed(&self) -> bool;

    fn observe_macro(&mut self, event: MacroEvent<'_>) -> Option<Symbol>;

    /// Runs a procedure to its end. The syntax and scopes that exist now must outlive the call.
    fn call(&mut self, procedure: Value, arguments: &[Value]) -> Result<Value>;

    /// Reads a file that the program asks for at `span`, if the sandbox allows it.
    fn read_file(&mut self, path: &Path, config: ReaderConfig, span: Span) -> Result<Vec<Syntax>>;

    /// The name of the file that `span` is in.
    fn file_name(&self, span: Span) -> Option<&str>;

    /// The name on the `#lang` line of the file that `span` is in.
    fn language_line(&self, span: Span) -> Option<&str>;

    /// The host's own procedure of this name, for the built-in library to call.
    fn service(&mut self, name: &str) -> Option<Value>;
}
