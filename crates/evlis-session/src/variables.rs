//! Top-level variables by name, for the host and for the REPL.

use evlis_runtime::{ConditionKind, Error, Global, Value};
use evlis_syntax::{Span, Symbol};

use crate::session::Session;
use evlis_expander::{Failure, Result};

impl Session {
    /// The symbol that a program gets by writing `name`.
    pub(crate) fn spell(&mut self, name: &str) -> Symbol {
        let name = self.reader().fold(name);
        self.vm.runtime.intern(&name)
    }

    /// With `declares`, the variable is one that a definition of the name would set.
    pub(crate) fn variable(&mut self, name: &str, declares: bool) -> Result<Global> {
        self.start_language()?;
        let name = self.spell(name);
        self.language.front_end.variable(self, name, declares)
    }

    /// The value is good until the VM runs again.
    pub fn get(&mut self, name: &str) -> Result<Value> {
        let global = self.variable(name, false)?;
        if global.deferred.get() {
            self.expand().define_deferred(global)?;
        }
        if global.value.get() != Value::UNBOUND {
            return Ok(global.value.get());
        }
        Err(self.unbound(global, Span::NONE))
    }

    /// Whether the name is a variable that has no value.
    pub fn is_undefined(&mut self, name: &str) -> bool {
        let variable = self.twin_of(name).or_else(|| self.variable(name, false).ok());
        variable.is_some_and(|it| it.value.get() == Value::UNBOUND && !it.deferred.get())
    }

    /// Where the procedure that has this name now was written. It runs no code.
    pub fn definition_of(&mut self, name: &str) -> Option<Span> {
        let variable = self.twin_of(name).or_else(|| self.variable(name, false).ok())?;
        let closure = variable.value.get().as_closure()?;
        Some(evlis_vm::code_of(closure).span)
    }

    /// The failure of reading a variable that has no value.
    pub fn unbound(&mut self, global: Global, span: Span) -> Failure {
        let name = Value::symbol(global.name);
        self.failure(Error::of_kind(ConditionKind::Unbound, "unbound variable:", &[name]), span)
    }

    /// Defines `name`. `make` is called when the value can no longer be moved by a collection.
    pub fn set<E: From<Failure>>(
        &mut self,
        name: &str,
        make: impl FnOnce(&mut Self) -> std::result::Result<Value, E>,
    ) -> std::result::Result<(), E> {
        let global = self.variable(name, true)?;
        let value = make(self)?;
        self.vm.define(global, value);
        // A procedure that is not written in Scheme has no line of its own for an error.
        let is_hosts = value.as_closure().is_some_and(|closure| {
            matches!(evlis_vm::code_of(closure).kind, evlis_vm::CodeKind::Host(_))
        });
        global.keeps_caller.set(is_hosts);
        Ok(())
    }

    /// The names that a program could use at top level now, in order.
    pub fn bound_names(&self) -> Vec<String> {
        let mut names = self.language.front_end.bound_names(self);
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Makes the procedure `name` print its calls and results, or stop doing so. Gives whether it
    /// now does.
    pub fn toggle_call_log(&mut self, name: &str) -> Result<bool> {
        let toggle = self.expand().library_variable("%toggle-call-log");
        self.expand().define_deferred(toggle)?;
        let (procedure, symbol) = (self.get(name)?, Value::symbol(self.spell(name)));
        if procedure.as_closure().is_none() {
            return Err(Failure::error(Span::NONE, format!("`{name}` is not a procedure")));
        }
        let result = self.call(toggle.value.get(), &[symbol, procedure])?;
        let result = result.as_pair().expect("a flag and a procedure");
        self.set::<Failure>(name, |_| Ok(result.cdr()))?;
        Ok(result.car().is_true())
    }
}
