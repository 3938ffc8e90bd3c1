//! The virtual machine: the interpreter, the stack, continuations and the hooks for native code.
//!
//! Internal to Evlis, with no stable API.
//!
//! The continuation of a program is a list of immutable frames in the heap, and the stack is only
//! a cache of its newest part. To do anything out of the ordinary, running code *unwinds*: each
//! frame on the stack, interpreted or native, copies its live registers to the heap and returns
//! [`Value::UNWIND`]. The driver then acts with an empty stack, and resumes the frames one at a
//! time. That one mechanism gives collection, `call/cc`, unbounded recursion, errors,
//! deoptimisation and suspension.

mod blame;
mod code;
mod collect;
mod continuation;
mod driver;
mod feedback;
mod hooks;
mod host;
mod interpreter;
mod invoke;
mod load;
mod lower;
mod metering;
mod numeric;
mod op;
mod sampler;
mod slow_path;
mod stack;
mod tier;

pub use code::{Body, Code, CodeKind, Procedure};
pub use continuation::{FRAME_LINK_WORDS, Position, ResumePoint, Site};
use driver::Action;
pub use driver::{Outcome, Resumption, Suspended};
use evlis_runtime::heap::Owned;
use evlis_runtime::{Root, Runtime, Value};
use evlis_syntax::Pool;
pub use feedback::{CallFeedback, Operands};
pub use hooks::Hook;
pub use host::{Border, Host, HostFunction};
pub use invoke::describe_wrong_count;
pub use sampler::Samples;
use stack::RegisterStack;
pub use stack::{MAX_NATIVE_ARGUMENTS, PACKED_ARGUMENTS, check_machine_stack, code_of};
pub use tier::{EntryPoint, Target, Thresholds, Tier};

pub struct Vm {
    pub runtime: Runtime,
    /// Whether programs know a library procedure by this name. With `None`, an error keeps the name
    /// of the innermost procedure, by which a course language rewords it.
    pub is_public_name: Option<fn(&str) -> bool>,
    stack: RegisterStack,
    /// The frames that are in the heap: the first of them, or `()`.
    continuation: Value,
    /// While unwinding, the first and last of the frames that have moved to the heap so far.
    spilled: Option<(Value, Value)>,
    /// What the driver does once the stack is empty.
    pending: Action,
    /// Why the VM is stopping, while `pending` is [`Action::Stop`].
    outcome: Option<Outcome>,
    /// The arguments of a call that is on a slow path.
    arguments: Vec<Value>,

    units: Pool<code::Unit>,
    /// Indexed by the id in a frame's header.
    sites: Pool<Owned<ResumePoint>>,
    continuation_code: Code,
    hooks: hooks::Hooks,
    hosts: Pool<Host>,
    /// The dynamic state that [`Vm::run`] starts in.
    starting_state: Root,
    /// The steps that are left of the time slice, if there is one.
    slice: Option<usize>,
    /// The size of the heap at which the depth of recursion is next measured.
    depth_check_bytes: usize,
    sampler: Option<sampler::Sampler>,

    tier: Option<Box<dyn Tier>>,
    /// Whether the warm-up is over, so that the interpreter counts calls and iterations for the
    /// JIT.
    is_profiling: bool,
    /// During the warm-up, the steps that are left before the JIT is asked whether it is over.
    steps_to_warm_up_check: u32,
    /// How many of those checks there have been. It is counted only where there can be no JIT.
    warm_up_checks: u64,
    thresholds: Thresholds,
    /// Whether native code counts fuel, as it does from the first call that has a fuel limit.
    meters_native_code: bool,
    native: tier::NativeStubs,
}

impl Vm {
    pub fn new(mut runtime: Runtime) -> Self {
        let mut units = Pool::default();
        let continuation = Procedure::built_in(CodeKind::Continuation, None, units.next_id());
        let unit = code::Unit::of_built_in(continuation);
        let continuation_code = unit.function(0);
        units.add(unit);
        Self {
            starting_state: runtime.heap.root(runtime.initial_dynamic_state.get()),
            runtime,
            is_public_name: None,
            stack: RegisterStack::new(),
            continuation: Value::NULL,
            spilled: None,
            pending: Action::RESUME,
            outcome: None,
            arguments: Vec::new(),
            units,
            sites: Pool::default(),
            continuation_code,
            hooks: Default::default(),
            hosts: Pool::default(),
            slice: None,
            depth_check_bytes: 0,
            sampler: None,
            tier: None,
            is_profiling: false,
            steps_to_warm_up_check: tier::STEPS_TO_FIRST_WARM_UP_CHECK,
            warm_up_checks: 0,
            thresholds: Thresholds::NEVER,
            meters_native_code: false,
            native: tier::NativeStubs::default(),
        }
    }
}
