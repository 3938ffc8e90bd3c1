//! The general path for calling any procedure, which both tiers use when their fast
//! paths do not apply.

use evlis_runtime::value::Closure;
use evlis_runtime::value::layout::Kind;
use evlis_runtime::{
    Arity, Callout, Condition, ConditionKind, Control, Dynamic, Error, Fault, Intrinsic, List,
    Primitive, Result, Value,
};

use crate::code::clauses;
use crate::stack::{Frame, code_of};
use crate::{Action, Code, CodeKind, Hook, Host, Outcome, PACKED_ARGUMENTS, Target, Vm};

pub(crate) enum Invocation {
    /// The closure and its arguments are in the frame, ready to be interpreted.
    Enter(Code),
    /// The call is over. This may be [`Value::UNWIND`].
    Finished(Value),
}

pub fn describe_wrong_count(
    name: Option<&str>,
    arities: impl Iterator<Item = Arity>,
    count: usize,
) -> String {
    let accepted = arities.map(|arity| arity.to_string()).collect::<Vec<_>>().join(" or ");
    let plural = if accepted == "1" || accepted == "at least 1" { "" } else { "s" };
    format!(
        "{}: expected {accepted} argument{plural}, got {count}",
        name.unwrap_or("anonymous procedure")
    )
}

impl Vm {
    /// The clause of a lambda that a call with `count` arguments runs.
    #[inline]
    pub fn clause_for(first: Code, count: usize) -> Option<Code> {
        clauses(first).find(|clause| clause.arity.accepts(count))
    }

    /// Calls from native code. `failure_site` locates an error in the call itself, for a caller
    /// that has no frame left to do so.
    #[inline(always)]
    pub fn call_with(
        &mut self,
        callee: Value,
        arguments: &[Value],
        failure_site: Option<u32>,
    ) -> Value {
        if let Some(closure) = callee.as_closure() {
            match (code_of(closure).kind, arguments) {
                (CodeKind::Primitive(primitive), _) if primitive.arity.accepts(arguments.len()) => {
                    match primitive.intrinsic {
                        Some(Intrinsic::Control(Control::CallWithCurrentContinuation))
                            if arguments[0].as_closure().is_some() =>
                        {
                            return self.unwind_for(Action::Capture(arguments[0]));
                        }
                        Some(Intrinsic::Control(_)) => {}
                        _ => {
                            return primitive
                                .call(&mut self.runtime, arguments)
                                .unwrap_or_else(|error| self.fail_call(failure_site, error));
                        }
                    }
                }
                (CodeKind::Host(index), _)
                    if let Host::Direct(function) = &mut self.hosts[index]
                        && code_of(closure).arity.accepts(arguments.len()) =>
                {
                    return function(&mut self.runtime, arguments)
                        .unwrap_or_else(|error| self.fail_call(failure_site, error));
                }
                (CodeKind::Continuation, &[value]) if self.throw(closure, value) => {
                    self.runtime.heap.meter.burn();
                    return Value::UNWIND;
                }
                _ => {}
            }
        }
        self.call_generally(callee, arguments, failure_site)
    }

    #[inline(never)]
    fn call_generally(
        &mut self,
        callee: Value,
        arguments: &[Value],
        failure_site: Option<u32>,
    ) -> Value {
        self.arguments.clear();
        self.arguments.extend(arguments);
        self.call(callee, failure_site)
    }

    #[cold]
    fn fail_call(&mut self, failure_site: Option<u32>, error: Error) -> Value {
        failure_site.filter(|_| !error.wants_retry()).inspect(|&site| self.spill_failure(site));
        self.fail(error)
    }

    /// Restores a continuation's dynamic state and returns its frames. Returns `None`, and changes
    /// nothing, if there are `dynamic-wind` thunks to run first.
    #[inline]
    fn enter_extent(&mut self, continuation: Closure) -> Option<Value> {
        let ([frames, state], current) =
            (continuation.captures().as_array()?, self.runtime.dynamic_state);
        if *state != *current {
            if Dynamic::Winders.of(state.get()) != Dynamic::Winders.of(current.get()) {
                return None;
            }
            self.runtime.heap.store(&current, state.get());
        }
        Some(frames.get())
    }

    /// Prepares a direct jump from native code to a continuation. Returns the address that resumes
    /// its first frame, and makes the other frames the current continuation. Returns `None`, and
    /// changes nothing, if the jump must go through the driver.
    #[inline]
    pub fn prepare_throw(&mut self, continuation: Value) -> Option<usize> {
        let continuation = continuation.as_closure().filter(|_| self.allows_native_code())?;
        let frame = continuation.captures().first()?.get().as_object(Kind::Frame)?;
        let address = Some(self.site_of(frame).entry.native()).filter(|&address| address != 0)?;
        self.enter_extent(continuation)?;
        self.runtime.heap.meter.burn();
        self.continuation = frame.get(0);
        Some(address)
    }

    /// Starts unwinding to a continuation, unless there are `dynamic-wind` thunks to run first.
    #[inline]
    fn throw(&mut self, continuation: Closure, value: Value) -> bool {
        self.enter_extent(continuation)
            .map(|frames| self.unwind_for(Action::Throw { frames, value }))
            .is_some()
    }

    #[inline]
    pub(crate) fn call(&mut self, callee: Value, failure_site: Option<u32>) -> Value {
        let frame = self.stack.top();
        match self.invoke(callee, frame) {
            Ok(Invocation::Finished(result)) => result,
            Ok(Invocation::Enter(code)) => self.interpret_call(frame.enter_base(code)),
            Err(error) => self.fail_call(failure_site, error),
        }
    }

    /// Starts unwinding. The driver will then resume the newest frame in the heap with `value`.
    pub fn deoptimise(&mut self, value: Value) {
        self.pending = Action::Return(value);
    }

    /// Starts unwinding for an error. If the error asks for the primitive to be retried, or is a
    /// callout, the newest frame must be one that can take the primitive's result.
    #[cold]
    pub fn fail(&mut self, error: Error) -> Value {
        match *error.0 {
            Fault::Retry { primitive, arguments, .. } => {
                self.arguments = arguments;
                self.runtime.heap.request_major_collection();
                self.unwind_for(Action::Retry(primitive))
            }
            Fault::Callout(Callout { procedure, caller, arguments }) => {
                self.arguments = caller.into_iter().flatten().chain(arguments).collect();
                self.unwind_for(Action::Call(procedure))
            }
            _ => self.stop(Outcome::Failed(error)),
        }
    }

    #[cold]
    pub(crate) fn stop(&mut self, outcome: Outcome) -> Value {
        self.outcome = Some(outcome);
        self.unwind_for(Action::Stop)
    }

    #[inline]
    pub(crate) fn unwind_for(&mut self, action: Action) -> Value {
        self.pending = action;
        Value::UNWIND
    }

    /// Calls `callee` on `self.arguments`, which it empties. `frame` is free for the callee to use.
    #[inline]
    pub(crate) fn invoke(&mut self, mut callee: Value, frame: Frame) -> Result<Invocation> {
        loop {
            let closure = callee.as_closure().ok_or_else(|| {
                Error::of_kind(ConditionKind::NotProcedure, "not a procedure:", &[callee])
            })?;
            let code = Self::clause_for(code_of(closure), self.arguments.len())
                .ok_or_else(|| self.wrong_count(closure, &self.arguments))?;
            let result = match code.kind {
                CodeKind::Bytecode => return Ok(self.enter(closure, code, frame)),
                CodeKind::Primitive(primitive) => {
                    let result = primitive.call(&mut self.runtime, &self.arguments)?;
                    match primitive.intrinsic {
                        Some(Intrinsic::Control(Control::Apply)) => {
                            callee = self.spread_arguments(primitive)?;
                            continue;
                        }
                        _ => self.after_primitive(primitive, result),
                    }
                }
                CodeKind::Host(index) => self.call_host(index)?,
                CodeKind::Continuation => {
                    self.runtime.heap.meter.burn();
                    let value = self.runtime.heap.values(&self.arguments);
                    if !self.throw(closure, value)
                        && let Some(travel) = self.hook(Hook::Travel)
                    {
                        self.arguments.clear();
                        self.arguments.extend([callee, closure.captures()[1].get(), value]);
                        callee = travel;
                        continue;
                    }
                    Value::UNWIND
                }
            };
            self.arguments.clear();
            return Ok(Invocation::Finished(result));
        }
    }

    #[inline]
    fn after_primitive(&mut self, primitive: &Primitive, result: Value) -> Value {
        match primitive.intrinsic {
            Some(Intrinsic::Control(Control::CallWithCurrentContinuation)) => {
                self.unwind_for(Action::Capture(self.arguments[0]))
            }
            _ => result,
        }
    }

    /// Rewrites `apply`'s arguments into those of the procedure to apply, and returns
    /// that procedure.
    fn spread_arguments(&mut self, apply: &'static Primitive) -> Result {
        if let [_, .., last] = self.arguments[..] {
            let list = last.to::<List>().map_err(|error| error.within("apply"))?;
            // Each item takes a word here, and then perhaps a pair in a list of rest arguments.
            if let Err(cause) = self.runtime.heap.check_pairs(list.length() / 4 * 5) {
                let arguments = std::mem::take(&mut self.arguments);
                return Err(Fault::Retry { cause, primitive: apply, arguments }.into());
            }
            self.arguments.pop();
            self.arguments.extend(list.iter());
        }
        Ok(self.arguments.remove(0))
    }

    /// Calls a primitive again on `self.arguments`, with the stack empty.
    #[cold]
    pub(crate) fn retry(&mut self, primitive: &'static Primitive) -> Result {
        let result = primitive.call(&mut self.runtime, &self.arguments)?;
        if let Some(Intrinsic::Control(Control::Apply)) = primitive.intrinsic {
            let callee = self.spread_arguments(primitive)?;
            return Ok(self.call(callee, None));
        }
        let result = self.after_primitive(primitive, result);
        self.arguments.clear();
        Ok(result)
    }

    /// Calls the receiver of a continuation, with the stack empty.
    #[inline]
    pub(crate) fn call_on_one(&mut self, callee: Value, argument: Value) -> Value {
        if let Some(code) = callee.as_closure().map(code_of)
            && code.entry.native() != 0
            && self.allows_native_code()
        {
            self.pass_natively(&[argument]);
            return self.call_native(code.entry.native(), callee, 1, None);
        }
        self.call_generally(callee, &[argument], None)
    }

    #[inline]
    fn enter(&mut self, closure: Closure, code: Code, frame: Frame) -> Invocation {
        let mut count = self.arguments.len() as u64;
        if code.arity.maximum.is_none() {
            let rest =
                self.runtime.heap.prepend(self.arguments.drain(code.arity.minimum..), Value::NULL);
            self.arguments.push(rest);
            count = self.arguments.len() as u64 | u64::from(PACKED_ARGUMENTS);
        }
        if self.is_compiled(Target::Procedure(code), self.thresholds.calls, || Some(closure)) {
            self.pass_natively(&self.arguments);
            self.arguments.clear();
            return Invocation::Finished(self.call_native(
                code.entry.native(),
                closure.value(),
                count,
                Some(frame),
            ));
        }
        self.lowered(code);
        frame.set(0, closure.value());
        (1..)
            .zip(self.arguments.drain(..))
            .for_each(|(register, argument)| frame.set(register, argument));
        Invocation::Enter(code)
    }

    #[cold]
    pub fn wrong_count(&self, closure: Closure, arguments: &[Value]) -> Error {
        let name = closure.info().name.map(|name| self.runtime.symbols.name(name));
        let arities = clauses(code_of(closure)).map(|clause| clause.arity);
        let message = describe_wrong_count(name, arities, arguments.len());
        let call = [closure.value()].iter().chain(arguments).copied().collect();
        Fault::Condition(Condition {
            kind: ConditionKind::WrongCount,
            message,
            irritants: Vec::new(),
            call,
        })
        .into()
    }
}
