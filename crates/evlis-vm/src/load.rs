//! Bringing compiled units and primitives into the VM, and revising code when a global changes.

use std::cell::Cell;

use evlis_compiler::bytecode::{Unit, without_assumption};
use evlis_compiler::core::Form;
use evlis_runtime::{Global, Primitive, Value};
use evlis_syntax::SyntaxError;

use crate::{Body, Code, CodeKind, EntryPoint, Procedure, Vm};

/// Roughly what an instruction costs, with its operands and its lowered form.
const BYTES_PER_INSTRUCTION: usize = 100;

impl Vm {
    /// Compiles and loads a form, and gives the procedure of no arguments that runs it.
    pub fn compile(&mut self, form: Form) -> Result<Value, SyntaxError> {
        let unit = evlis_compiler::compile(form, &mut self.runtime.heap)?;
        Ok(self.load(unit))
    }

    pub(crate) fn load(&mut self, unit: Unit) -> Value {
        let first = self.codes.len();
        let mut later_clauses = Vec::new();
        for function in unit.functions {
            self.runtime.note_permanent(
                size_of::<(Procedure, Body)>()
                    + BYTES_PER_INSTRUCTION * function.instructions.len(),
            );
            let body = self.bodies.add(Body::new(function.instructions));
            let code = self.add_procedure(Procedure {
                entry: EntryPoint::new(self.thresholds.calls),
                arity: function.arity,
                registers: function.registers,
                note: function.note,
                span: function.span,
                unit: first,
                spans: function.spans.into(),
                body: Cell::new(Some(body)),
                ..Procedure::built_in(CodeKind::Bytecode, function.name)
            });
            later_clauses.extend(function.next_clause.map(|next| (code, first + next)));
            if let Some(root) = function.shared_closure {
                let closure = self.bare_closure(code);
                self.runtime.heap.store(&root, closure);
            }
        }
        for (code, next) in later_clauses {
            code.next_clause.set(Some(self.codes[next]));
            self.codes[next].first_clause.set(code.first_clause.get().or(Some(code)));
        }
        self.bare_closure(self.codes[first])
    }

    pub(crate) fn add_procedure(&mut self, procedure: Procedure) -> Code {
        procedure.info.entry.set(self.native.interpreter);
        *self.codes.push_mut(self.procedures.add(procedure))
    }

    pub(crate) fn bare_closure(&mut self, code: Code) -> Value {
        self.runtime.heap.closure(code, 0, |_| Value::FALSE)
    }

    /// The function that an instruction of `code` names by its index in their unit.
    pub fn function_in_unit(&self, code: Code, index: usize) -> Code {
        self.codes[code.unit + index]
    }

    /// What to call a procedure in a report.
    pub fn describe(&self, code: Code) -> &str {
        match code.info.name {
            Some(name) => self.runtime.symbols.name(name),
            None if self.codes[code.unit] == code && code.unit > 0 => "the top level",
            None => "an anonymous procedure",
        }
    }

    /// A primitive as a first-class procedure.
    pub fn primitive_procedure(&mut self, primitive: &'static Primitive) -> Value {
        let name = self.runtime.symbols.intern(primitive.name);
        let code =
            self.add_procedure(Procedure::built_in(CodeKind::Primitive(primitive), Some(name)));
        self.bare_closure(code)
    }

    /// Makes all code stop relying on a global's old value. The stack is empty.
    pub(crate) fn forget_assumptions(&mut self, global: Global) {
        global.watched.set(false);
        global.keeps_caller.set(false);
        let mut revised = Vec::new();
        for &code in &self.codes {
            if let Some(body) = code.body.get()
                && let Some(instructions) = without_assumption(&body.instructions, global)
            {
                code.body.set(Some(self.bodies.add(Body::new(instructions))));
                code.direct_count.set(Procedure::NO_DIRECT_COUNT);
                revised.push(code);
            }
        }
        self.with_tier(|tier, vm| tier.invalidate(vm, global, &revised));
    }
}
