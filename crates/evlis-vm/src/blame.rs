//! Naming, in an error, the procedure that the program called.
//!
//! A library procedure fails in a primitive, in a helper or under another of its names. Checks of
//! its own would slow every call, so the name is put right afterwards, from the frames. Both tiers
//! leave the same frames.

use evlis_compiler::bytecode::{Instruction, Operand};
use evlis_runtime::{Condition, ConditionKind, Global};
use evlis_syntax::Symbol;

use crate::{Code, CodeKind, Site, Vm, code_of};

/// The program's frame is sought no further than this from the failure.
const MAX_LIBRARY_FRAMES: usize = 64;

/// The index of the instruction that a frame is waiting for, or that has failed.
fn pc_of(site: Site) -> usize {
    site.pc - usize::from(site.result.is_some())
}

/// The global that a frame calls by name. One that had no value when the call was compiled is first
/// moved to a register.
fn global_callee(site: Site) -> Option<Global> {
    let (instructions, pc) = (&site.code.body().instructions, pc_of(site));
    if let Instruction::Primitive { operation, .. } = &instructions[pc] {
        return operation.found_in;
    }
    let (Instruction::Call { callee, .. } | Instruction::TailCall { callee, .. }) =
        instructions[pc]
    else {
        return None;
    };
    let Operand::Register(register) = callee else { return global_in(callee) };
    let load = instructions[..pc].iter().rposition(|it| it.result() == Some(register))?;
    let bypasses_load = |instruction: &Instruction| match *instruction {
        Instruction::Jump(target) | Instruction::Branch { target, .. } => {
            (load + 1..=pc).contains(&target)
        }
        _ => false,
    };
    match instructions[load] {
        _ if instructions[..load].iter().chain(&instructions[pc..]).any(bypasses_load) => None,
        Instruction::Move { from, .. } => global_in(from),
        _ => None,
    }
}

fn global_in(operand: Operand) -> Option<Global> {
    if let Operand::Global(global) = operand { Some(global) } else { None }
}

fn code_in(global: Global) -> Option<Code> {
    global.value.get().as_closure().map(code_of)
}

/// What has failed in this frame, if it was named there, and so was not passed in.
fn failed_by_name(site: Site, condition: &Condition) -> Option<CodeKind> {
    if let Instruction::Primitive { operation, .. } = &site.code.body().instructions[pc_of(site)] {
        return Some(CodeKind::Primitive(operation.primitive));
    }
    let callee = global_callee(site)?;
    Some(code_in(callee)?.kind).filter(|kind| match kind {
        // `apply` also fails with the errors of what it calls.
        CodeKind::Primitive(it) if it.is_control() => {
            condition.blame().is_some_and(|blame| blame.0 == it.public_name())
        }
        CodeKind::Primitive(_) => true,
        CodeKind::Bytecode => condition.call.first() == Some(&callee.value.get()),
        _ => false,
    })
}

impl Vm {
    /// Rewords the error that has just stopped the program.
    #[cold]
    pub(crate) fn blame_callee(&self, condition: &mut Condition) {
        if let Some(message) = self.reworded(condition) {
            condition.message = message;
        }
    }

    fn reworded(&self, condition: &Condition) -> Option<String> {
        let (is_public_name, failed) = (self.is_public_name?, self.frame_sites().next()?);
        let is_in_library = !failed.span.is_known();
        if condition.kind == ConditionKind::WrongCount && is_in_library {
            let counts = condition.message.strip_prefix("anonymous procedure: ")?;
            let is_of_values = self.describe(failed.code) == "call-with-values";
            return is_of_values.then(|| counts.replace("argument", "value"));
        }
        let (blamed, complaint, is_deliberate) = match condition.blame() {
            None if condition.kind == ConditionKind::NotProcedure && is_in_library => {
                ("", "expected a procedure, got", false)
            }
            blame => {
                let ((blamed, complaint), kind) = (blame?, failed_by_name(failed, condition)?);
                let is_own = matches!(kind, CodeKind::Primitive(it) if it.public_name() == blamed);
                (blamed, complaint, !is_own)
            }
        };
        // A procedure that was called through a variable has only its own name.
        let own = || failed.code.info.name.filter(|_| is_in_library && !is_deliberate);
        let name = self.runtime.symbols.name(self.written_callee().or_else(own)?);
        (name != blamed && is_public_name(name)).then(|| format!("{name}: {complaint}"))
    }

    /// The name of the library procedure that the program's newest frame calls, if the frames
    /// above that one are of its own making, and none is of a procedure that was passed to it.
    fn written_callee(&self) -> Option<Symbol> {
        let mut sites = self.frame_sites().take(MAX_LIBRARY_FRAMES).peekable();
        let library: Vec<_> =
            std::iter::from_fn(|| sites.next_if(|site| !site.span.is_known())).collect();
        let global = global_callee(sites.next()?)?;
        let called = code_in(global).filter(|code| !code.span.is_known())?;
        let is_own = |[callee, caller]: &[Site; 2]| {
            callee.code.info.unit == caller.code.info.unit
                || global_callee(*caller).is_some()
                || callee.code.info.name.is_none() && self.can_reach(called, callee.code)
        };
        let is_reached = library.last().is_none_or(|oldest| self.can_reach(called, oldest.code));
        (is_reached && library.array_windows().all(is_own)).then_some(global.name)
    }

    /// Whether calls by name lead from one procedure to the other. Tail calls leave no frames that
    /// would show it.
    fn can_reach(&self, from: Code, to: Code) -> bool {
        let named = |instruction: &Instruction| match *instruction {
            Instruction::Move { from: operand, .. }
            | Instruction::Call { callee: operand, .. }
            | Instruction::TailCall { callee: operand, .. } => code_in(global_in(operand)?),
            _ => None,
        };
        let (mut units, mut visited) = (vec![from.info.unit], 0);
        while let Some(&unit) = units.get(visited) {
            if unit == to.info.unit {
                return true;
            }
            let instructions = self.units[unit].bodies.iter().flat_map(|body| &body.instructions);
            for callee in instructions.filter_map(named) {
                if !units.contains(&callee.info.unit) {
                    units.push(callee.info.unit);
                }
            }
            visited += 1;
        }
        false
    }
}
