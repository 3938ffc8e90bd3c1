//! Bringing compiled units and primitives into the VM, and revising code when a global changes.

use std::cell::Cell;

use evlis_compiler::bytecode::{self, Function, Operand, without_assumption};
use evlis_compiler::core::Form;
use evlis_compiler::{CompileError, Liveness};
use evlis_runtime::heap::Owned;
use evlis_runtime::{Global, Primitive, Value};

use crate::code::{Unit, arity_mask};
use crate::{Body, Code, CodeKind, EntryPoint, Procedure, Vm};

/// The memory for one instruction, with its span, its lowered form and its entries in the site
/// table.
const INSTRUCTION_BYTES: usize = 184;
/// The memory for one operand in a list, with the op that loads it.
const OPERAND_BYTES: usize = size_of::<Operand>() + 24;

fn bytes_for(Function { instructions, registers, .. }: &Function) -> usize {
    let operands: usize = instructions.iter().map(|each| each.operand_list().len()).sum();
    Owned::<Procedure>::BYTES
        + Owned::<Body>::BYTES
        + INSTRUCTION_BYTES * (instructions.len() + 1)
        + OPERAND_BYTES * operands
        + Liveness::bytes_for(instructions, *registers)
}

impl Vm {
    /// Compiles and loads a form, and returns the procedure of no arguments that runs it.
    pub fn compile(&mut self, form: Form) -> Result<Value, CompileError> {
        let unit = evlis_compiler::compile(form, &mut self.runtime.heap)?;
        let bytes = unit.functions.iter().map(bytes_for).sum();
        self.runtime.heap.check_request(bytes, 1)?;
        Ok(self.load(unit))
    }

    pub(crate) fn load(&mut self, unit: bytecode::Unit) -> Value {
        let (id, bytes) = (self.units.next_id(), unit.functions.iter().map(bytes_for).sum());
        let (mut functions, mut bodies, mut later_clauses) = (Vec::new(), Vec::new(), Vec::new());
        for function in unit.functions {
            let body = bodies.push_mut(Owned::new(Body::new(function.instructions))).stable();
            let procedure = Owned::new(Procedure {
                entry: EntryPoint::new(self.thresholds.calls),
                arity: function.arity,
                registers: function.registers,
                note: function.note,
                span: function.span,
                spans: function.spans.into(),
                body: Cell::new(Some(body)),
                ..Procedure::built_in(CodeKind::Bytecode, function.name, id)
            });
            let code = functions.push_mut(procedure).stable();
            later_clauses.extend(function.next_clause.map(|next| (code, next)));
            if let Some(cell) = function.shared_closure {
                let closure = self.bare_closure(code);
                self.runtime.heap.store(&cell.value, closure);
            }
        }
        for (code, next) in later_clauses {
            code.next_clause.set(Some(functions[next].stable()));
            functions[next].first_clause.set(code.first_clause.get().or(Some(code)));
        }
        self.add_unit(Unit { functions: functions.into(), bodies: bodies.into(), bytes })
    }

    /// Registers a unit, and returns a closure of its first function.
    pub(crate) fn add_unit(&mut self, unit: Unit) -> Value {
        for code in &unit.functions {
            code.info.entry.set(self.native.interpreter);
            if code.first_clause.get().is_none() {
                code.info.arity_mask.set(arity_mask(code.stable()));
            }
        }
        self.runtime.heap.note_external(unit.bytes);
        let first = unit.function(0);
        self.units.add(unit);
        self.bare_closure(first)
    }

    pub(crate) fn codes(&self) -> impl Iterator<Item = Code> {
        self.units.iter().flat_map(|unit| &unit.functions).map(Owned::stable)
    }

    fn bare_closure(&mut self, code: Code) -> Value {
        self.runtime.heap.closure(code, 0, |_| Value::FALSE)
    }

    /// The function that an instruction of `code` names by its index in their unit.
    pub fn function_in_unit(&self, code: Code, index: usize) -> Code {
        self.units[code.info.unit].function(index)
    }

    /// The name to show for a procedure in a report.
    pub fn describe(&self, code: Code) -> &str {
        match code.info.name {
            Some(name) => self.runtime.symbols.name(name),
            None if self.function_in_unit(code, 0) == code && code != self.continuation_code => {
                "the top level"
            }
            None => "an anonymous procedure",
        }
    }

    /// A primitive as a first-class procedure.
    pub fn primitive_procedure(&mut self, primitive: &'static Primitive) -> Value {
        let (kind, name) =
            (CodeKind::Primitive(primitive), self.runtime.intern(primitive.public_name()));
        self.add_unit(Unit::of_built_in(Procedure::built_in(
            kind,
            Some(name),
            self.units.next_id(),
        )))
    }

    /// Makes all code stop relying on a global's old value. The stack must be empty.
    pub(crate) fn forget_assumptions(&mut self, global: Global) {
        global.watched.set(false);
        global.keeps_caller.set(false);
        let mut revised = Vec::new();
        for Unit { functions, bodies, .. } in self.units.iter_mut() {
            for (code, body) in functions.iter().zip(bodies) {
                if let Some(instructions) = without_assumption(&body.instructions, global) {
                    *body = Owned::new(Body::new(instructions));
                    code.body.set(Some(body.stable()));
                    code.direct_count.set(Procedure::NO_DIRECT_COUNT);
                    revised.push(code.stable());
                }
            }
        }
        self.with_tier(|tier, vm| tier.invalidate(vm, global, &revised));
    }
}
