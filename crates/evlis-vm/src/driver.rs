//! The driver: the loop that starts and resumes all code, and acts whenever the stack is empty.

use evlis_runtime::value::Object;
use evlis_runtime::value::layout::Kind;
use evlis_runtime::{Dynamic, Error, Fault, Global, Primitive, Root, Value};

use crate::{FRAME_LINK_WORDS, Hook, Site, Target, Vm};

/// What to do next. Calls take their arguments from `Vm::arguments`.
#[derive(Clone, Copy)]
pub(crate) enum Action {
    Return(Value),
    Call(Value),
    /// Call this with the current continuation.
    Capture(Value),
    /// Replace the continuation, and return to it.
    Throw {
        frames: Value,
        value: Value,
    },
    /// Call this again, now that a collection may have made room for it.
    Retry(&'static Primitive),
    /// A global that code relies on has changed.
    Rebind(Global),
    Stop,
}

impl Action {
    /// Carries on from a frame that waits for no value.
    pub const RESUME: Self = Self::Return(Value::UNSPECIFIED);
}

/// Why the VM has stopped. The values in it are valid only until the VM runs again.
pub enum Outcome {
    Returned(Value),
    /// The program failed. [`Vm::backtrace`] tells where.
    Failed(Error),
    /// The program needs this deferred global. Define it, and resume with any value.
    Undefined(Global),
    /// The program called the host's procedure of this number.
    Host(u32, Vec<Value>),
    /// A major collection is due, in which the front end must take part. Then call [`Vm::proceed`].
    CollectionDue,
    /// The fuel is low. Resume with this value.
    Paused(Value),
}

/// A stopped program, kept safe while others run.
pub struct Suspended {
    frames: Root,
    dynamic_state: Root,
}

/// How a suspended program goes on.
pub enum Resumption {
    Return(Value),
    Fail(Error),
}

impl Vm {
    /// Starts a program. Any stopped program that has not been suspended is discarded.
    pub fn run(&mut self, procedure: Value, arguments: &[Value]) -> Outcome {
        self.continuation = Value::NULL;
        let runtime = &mut self.runtime;
        runtime.heap.store(&runtime.dynamic_state, self.starting_state.get());
        arguments.clone_into(&mut self.arguments);
        self.pending = Action::Call(procedure);
        self.drive()
    }

    /// Makes later programs start in the dynamic state, such as the current ports, that the
    /// last one ended in.
    pub fn keep_state(&mut self) {
        self.runtime.heap.store(&self.starting_state, self.runtime.dynamic_state.get());
    }

    pub fn suspend(&mut self) -> Suspended {
        let frames = self.runtime.heap.root(self.continuation);
        Suspended {
            frames,
            dynamic_state: self.runtime.heap.root(self.runtime.dynamic_state.get()),
        }
    }

    /// Turns a suspended program into a heap value, which unlike a `Root` need not be released.
    pub fn pack(&mut self, program: Suspended) -> Value {
        let heap = &mut self.runtime.heap;
        let [frames, state] =
            [program.frames, program.dynamic_state].map(|root| heap.release(root));
        heap.cons(frames, state)
    }

    pub fn unpack(&mut self, packed: Value) -> Suspended {
        let (heap, pair) = (&mut self.runtime.heap, packed.as_pair().expect("a packed program"));
        Suspended { frames: heap.root(pair.car()), dynamic_state: heap.root(pair.cdr()) }
    }

    /// Whether the program would catch an error.
    pub fn has_handler(&self, program: &Suspended) -> bool {
        Dynamic::Handlers.of(program.dynamic_state.get()) != Value::NULL
    }

    /// Makes a suspended program the current one again, but does not run it.
    pub fn abandon(&mut self, program: Suspended) {
        self.continuation = self.runtime.heap.release(program.frames);
        let state = self.runtime.heap.release(program.dynamic_state);
        self.runtime.heap.store(&self.runtime.dynamic_state, state);
    }

    pub fn resume(&mut self, program: Suspended, resumption: Resumption) -> Outcome {
        self.abandon(program);
        match resumption {
            Resumption::Return(value) => self.deoptimise(value),
            Resumption::Fail(error) => _ = self.fail(error),
        }
        self.drive()
    }

    /// Goes on after [`Outcome::CollectionDue`].
    pub fn proceed(&mut self, collected: Result<(), Error>) -> Outcome {
        // If a host procedure ignores a failure here, the next safepoint must raise it again.
        self.runtime.heap.context().request_safepoint();
        collected.map_or_else(Outcome::Failed, |()| self.drive())
    }

    fn drive(&mut self) -> Outcome {
        self.stack.prepare(&self.runtime.heap);
        self.meter_native_code_if_needed();
        loop {
            self.runtime.heap.meter.tick(1);
            // Two actions skip the safepoint. `Stop` has an outcome whose values are not roots, and
            // `Rebind` must happen even if a limit is about to stop the program.
            if self.runtime.heap.context().safepoint_requested()
                && !matches!(self.pending, Action::Stop | Action::Rebind(_))
                && let Some(outcome) = self.safepoint()
            {
                return outcome;
            }
            let result = match std::mem::replace(&mut self.pending, Action::RESUME) {
                action @ (Action::Return(value) | Action::Throw { value, .. }) => {
                    if let Action::Throw { frames, .. } = action {
                        self.continuation = frames;
                    }
                    let Some(frame) = self.continuation.as_object(Kind::Frame) else {
                        return Outcome::Returned(value);
                    };
                    self.continuation = frame.get(0);
                    self.resume_frame(frame, value)
                }
                Action::Call(callee) => self.call(callee, None),
                Action::Capture(receiver) => {
                    let parts = [self.continuation, self.runtime.dynamic_state.get()];
                    let continuation =
                        self.runtime.heap.closure(self.continuation_code, 2, |i| parts[i]);
                    self.call_on_one(receiver, continuation)
                }
                Action::Retry(primitive) => {
                    self.retry(primitive).unwrap_or_else(|error| self.fail(error.without_retry()))
                }
                Action::Rebind(global) => {
                    self.forget_assumptions(global);
                    Value::UNSPECIFIED
                }
                Action::Stop => match self.take_outcome() {
                    Some(Outcome::Failed(error)) if let Some(raise) = self.handler_for(&error) => {
                        self.call(raise, None)
                    }
                    outcome => return outcome.unwrap_or(Outcome::Returned(Value::UNSPECIFIED)),
                },
            };
            if result == Value::UNWIND {
                self.finish_unwinding();
            } else {
                self.pending = Action::Return(result);
            }
        }
    }

    fn take_outcome(&mut self) -> Option<Outcome> {
        let mut outcome = self.outcome.take();
        if let Some(Outcome::Failed(error)) = &mut outcome
            && let Fault::Condition(condition) = &mut *error.0
        {
            self.blame_callee(condition);
        }
        outcome
    }

    /// If a handler could catch the error, sets up the call to `raise` and returns that procedure.
    #[cold]
    fn handler_for(&mut self, error: &Error) -> Option<Value> {
        let raised = match &*error.0 {
            _ if self.runtime.dynamic(Dynamic::Handlers) == Value::NULL => return None,
            Fault::Condition(condition) => condition.to_value(&mut self.runtime.heap),
            // A call from a host procedure raised this and did not catch it, so the caller may.
            Fault::Uncaught(raised) => *raised,
            _ => return None,
        };
        self.arguments = vec![raised];
        self.hook(Hook::Raise)
    }

    #[inline]
    fn resume_frame(&mut self, frame: Object, value: Value) -> Value {
        let site = self.site_of(frame);
        // A frame that waits for no value was left by a poll or a failed guard. It is interpreted,
        // because native code could exit at the same point again and never make progress.
        let closure = || site.holds_closure().then(|| frame.get(FRAME_LINK_WORDS))?.as_closure();
        if site.result.is_some()
            && self.is_compiled(Target::Site(site), self.thresholds.resumes, closure)
        {
            return self.call_native(site.entry.native(), frame.value(), value.bits(), None);
        }
        self.interpret_frame(site, frame, value)
    }

    #[inline(never)]
    fn interpret_frame(&mut self, site: Site, frame: Object, value: Value) -> Value {
        let registers = self.stack.top().enter_base(site.code);
        for (&register, field) in site.live.iter().zip(&frame.fields()[FRAME_LINK_WORDS..]) {
            registers.set(register, field.get());
        }
        site.result.inspect(|&result| registers.set(result, value));
        let cursor = self.lowered(site.code).cursor_at(site.pc);
        self.interpret(registers, cursor)
    }

    #[cold]
    fn safepoint(&mut self) -> Option<Outcome> {
        if let Action::Throw { frames, value } = self.pending {
            (self.continuation, self.pending) = (frames, Action::Return(value));
        }
        self.stack.allow_polls(&self.runtime.heap);
        self.sample_place();
        let heap = &self.runtime.heap;
        let checked = heap.meter.check_at_safepoint();
        if checked.is_ok() && heap.wants_collection() && heap.wants_major_collection() {
            return Some(Outcome::CollectionDue);
        } else if let Err(limit) = checked.and_then(|()| self.collect_young()) {
            // A host procedure may ignore the failure, and then the program must fail again.
            self.runtime.heap.context().request_safepoint();
            return Some(Outcome::Failed(limit));
        }
        self.switch_if_due();
        match self.pending {
            Action::Return(value) if self.runtime.heap.meter.wants_pause() => {
                Some(Outcome::Paused(value))
            }
            _ => None,
        }
    }
}
