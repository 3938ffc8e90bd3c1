//! From bytecode to Cranelift's IR, in one forward pass of abstract interpretation.
//!
//! The pass tracks what is known about each register along each path, inlines calls, and emits only
//! the checks that those facts leave open. It makes optimistic assumptions about loops, and
//! [`passes`] restarts it when one is wrong.

mod apply;
mod calls;
mod characters;
mod checkpoint;
mod complex;
mod control;
mod element_wise;
mod emit;
mod entry;
mod facts;
mod fixnums;
mod floats;
mod flow;
mod fuel;
mod integers;
mod lists;
mod loops;
mod memory;
mod numbers;
mod packed;
mod passes;
mod primitives;
mod range;
mod records;
mod restricted;
mod sequences;
mod simd;
mod state;
mod tables;
mod types;
mod vectorise;
mod wide;

use cranelift_codegen::ir::{self, Function};
use cranelift_codegen::isa::CallConv;
use evlis_runtime::heap::{Owned, Stable, Tracer};
use evlis_runtime::value::Closure;
use evlis_runtime::{ConstantRef, Global, Value};
use evlis_vm::{Code, Site, Target, Vm};
use rustc_hash::{FxHashMap, FxHashSet};

use self::checkpoint::Checkpoint;
use self::facts::Facts;
use self::fuel::FuelChecks;
use self::loops::{LoopId, Violations};
use self::passes::Pass;
pub use self::passes::translate;
use self::state::{State, Test, Virtual};
use crate::exit::{Exit, GuardBudget, Shape};

/// How boldly a compilation may speculate and inline.
#[derive(Clone, Copy)]
pub struct Speculation {
    /// Whether code that has never run is replaced by an exit.
    pub prunes: bool,
    /// Whether an integer may be assumed to fit a machine word, or to be positive, where the
    /// feedback suggests that but cannot show it.
    pub narrows_integers: bool,
    /// Whether calls are inlined only where that is sure to pay, to keep compiling quick.
    pub is_thrifty: bool,
    /// The one closure of the target's lambda, if there has been just one. Taking it for a constant
    /// makes constants of all that it has captured, such as the procedures defined beside it.
    pub only_closure: Option<Closure>,
    /// Whether operands and callees are assumed to be like those seen so far.
    pub trusts_feedback: bool,
}

/// What native code relies on or points to. Its symbols and record types need no entry, because
/// they come from these procedures, globals and constants, which keep them alive.
#[derive(Default)]
pub struct Dependencies {
    /// The globals whose values it treats as constants.
    pub globals: FxHashSet<Global>,
    /// The procedures that it inlines or compares a callee with. They must not be revised or freed.
    pub codes: FxHashSet<Code>,
    /// The closure that the code is specialised to, which the code must not keep alive.
    closure: Option<ConstantRef>,
    constants: Vec<ConstantRef>,
    exits: Vec<Owned<Exit>>,
}

impl Dependencies {
    /// Whether a major collection that has traced everything else has found the code to be useless.
    pub fn has_died(&self, tracer: &Tracer) -> bool {
        self.codes.iter().any(|code| !tracer.reached.units.contains(code.info.unit))
            || self.closure.is_some_and(|closure| !tracer.has_reached_value_of(closure))
    }

    pub fn trace(&self, tracer: &mut Tracer) {
        self.globals.iter().for_each(|&global| tracer.global(global));
        self.constants.iter().for_each(|&constant| tracer.constant(constant));
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.exits.iter().map(|exit| exit.bytes()).sum::<usize>()
    }
}

/// The current path has taken an exit, so there is nothing more to translate on it.
struct Exited;

type Flow<T = ()> = Result<T, Exited>;

/// A call that is being translated: the compiled procedure itself, or one inlined into it.
#[derive(Clone, Copy)]
struct Activation {
    code: Code,
    /// Where its registers start in the state.
    base: usize,
    pc: usize,
    /// While it waits for a call, the site where it resumes. `None` for a tail call.
    waiting_at: Option<Site>,
}

struct Translator<'a> {
    vm: &'a mut Vm,
    host_convention: CallConv,
    target: Target,
    guard_budget: Stable<GuardBudget>,
    speculation: Speculation,
    dependencies: Dependencies,

    pass: Pass,
    /// The loop assumptions that this pass and earlier ones have found to be wrong.
    violations: &'a mut FxHashMap<LoopId, Violations>,
    /// Set when this pass adds to `violations`, which makes the IR that it has emitted invalid.
    needs_restart: bool,

    function: Function,
    block: ir::Block,
    /// The context's address, as last read, and the block where it was.
    context_in: Option<(ir::Block, ir::Value)>,
    state: State,
    activations: Vec<Activation>,
    /// The facts that hold of an IR value on every path.
    definitions: FxHashMap<ir::Value, Facts>,
    tests: Vec<Test>,
    wides: Vec<wide::Wide>,
    virtuals: Vec<Virtual>,
    checkpoints: Vec<Checkpoint>,
    fuel_checks: FuelChecks,
    /// The cells made for the objects that this compilation has found in globals and closures.
    constants: &'a mut FxHashMap<Value, ConstantRef>,
    /// How many instructions have been translated, and how many of those were inlined.
    steps: usize,
    inlined: usize,
}

impl Translator<'_> {
    /// Makes one pass over the target. `parameters` are those of the native function.
    fn translate_target(&mut self, parameters: &[ir::Value]) {
        let code = self.target.code();
        let start = match self.target {
            Target::Procedure(_) => self.enter_procedure(code, parameters),
            Target::Site(site) => self.enter_site(site, parameters),
        };
        let own_closure = Facts::shaped(Shape::Closure(code.first_clause.get().unwrap_or(code)));
        self.learn(self.get(0), |facts| *facts = own_closure);
        self.take_checkpoint();
        if let Some(closure) = self.speculation.only_closure
            && code.liveness().is_live(start.pc(), 0)
        {
            self.specialise_to(closure);
        }
        self.run(start);
    }

    /// Completes the function after a pass that needs no restart.
    fn finish(mut self) -> Option<(Function, Dependencies)> {
        self.emit_exits()?;
        self.dependencies.constants = self.constants.values().copied().collect();
        Some((self.function, self.dependencies))
    }

    fn activation(&self) -> Activation {
        self.activations[self.activations.len() - 1]
    }

    fn activation_mut(&mut self) -> &mut Activation {
        let last = self.activations.len() - 1;
        &mut self.activations[last]
    }
}
