//! From the VM's errors to failures, with a message, a place, a backtrace and advice.

use evlis_expander::{Failure, PendingCall};
use evlis_runtime::printer::describe_raised;
use evlis_runtime::{Error, Fault};
use evlis_syntax::Span;
use evlis_vm::Vm;

use crate::session::Session;

const MAX_BACKTRACE: usize = 12;
/// The most procedures that are recognised as calling one another in a circle.
const MAX_CYCLE: usize = 4;

fn backtrace(vm: &Vm) -> Vec<PendingCall> {
    let mut calls = Vec::<PendingCall>::new();
    for (code, span) in vm.backtrace().filter(|frame| frame.1.is_known()) {
        if let Some(repeated) =
            calls.iter_mut().rev().take(MAX_CYCLE).find(|call| call.span == span)
        {
            repeated.count += 1;
        } else if calls.len() == MAX_BACKTRACE {
            break;
        } else {
            calls.push(PendingCall { procedure: vm.describe(code).into(), span, count: 1 });
        }
    }
    calls
}

impl Session {
    /// Describes the error that has just stopped the VM, at the newest place in the user's own code.
    pub(crate) fn failure_of_run(&mut self, error: Error) -> Failure {
        let backtrace = backtrace(&self.vm);
        let failure = self.failure(error, backtrace.first().map_or(Span::NONE, |call| call.span));
        Failure { backtrace, ..failure }
    }

    pub fn failure(&mut self, error: Error, span: Span) -> Failure {
        let (raised, condition) = match *error.0 {
            Fault::Shortage(cause) | Fault::Retry { cause, .. } => {
                return self.failure(cause, span);
            }
            Fault::Limit(_, ref message) => {
                let hint = self.adviser.on_limit(message);
                return Failure::of_limit(error, span).with_hint(hint);
            }
            Fault::Exit(_) | Fault::Callout(_) => return Failure::of_limit(error, span),
            Fault::Uncaught(raised) => (raised, None),
            Fault::Condition(it) => (it.to_value(&mut self.vm.runtime.heap), Some(it)),
        };
        let (front_end, condition) = (self.language.front_end, condition.as_ref());
        let failure = condition
            .and_then(|condition| front_end.describe(self, condition, span))
            .unwrap_or_else(|| Failure::error(span, describe_raised(&self.vm.runtime, raised)));
        let advice = condition.map(|it| Box::new(self.adviser.on_condition(self, it, span)));
        Failure { advice, raised: Some(self.vm.runtime.heap.hold(raised)), ..failure }
    }
}
