//! Keeping arithmetic on huge numbers within the limits.
//!
//! Bignum operations and the conversion of ratios cannot be interrupted. So a primitive's cost is
//! estimated first, and its fuel is paid in advance. If a deadline or an interrupt is possible, a
//! long primitive runs on another thread, in a runtime of its own, where it can be abandoned.

use evlis_numbers::Number;

use crate::heap::HeapConfig;
use crate::number::{compound, words};
use crate::port::Streams;
use crate::value::layout::{Kind, OBJECT_TAG};
use crate::{Error, Fault, Heap, Result, Runtime, Value, number};

/// How a primitive's time grows with the sizes of its integers. Ratios always cost `Square`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cost {
    Linear,
    /// With the product of the sizes of each pair of operands.
    Product,
    Square,
    /// With the square of the result, for `expt`.
    Power,
}

/// Less work than this is not worth accounting for.
const NEGLIGIBLE: u64 = 1 << 12;

impl Cost {
    fn of(self, arguments: &[Value]) -> u64 {
        let (mut total, mut products) = (0u64, 0u64);
        for size in arguments.iter().map(|&argument| words(argument) as u64) {
            products = products.saturating_add(total.saturating_mul(size));
            total += size;
        }
        match (self, arguments) {
            (Self::Power, &[base, exponent]) => {
                power_words(base, exponent).max(total).saturating_pow(2)
            }
            _ if self == Self::Square || arguments.iter().any(|&a| compound(a).is_some()) => {
                total.saturating_pow(2)
            }
            (Self::Product, _) => products,
            _ => total,
        }
    }
}

fn power_words(base: Value, exponent: Value) -> u64 {
    let bits = match base.as_fixnum() {
        Some(n) => n.unsigned_abs().max(1).ilog2().into(),
        None if base.as_float().is_some() => 0,
        None => 64 * words(base) as u64,
    };
    bits.saturating_mul(exponent.as_fixnum().unwrap_or(0).unsigned_abs()) / 64
}

/// An argument or a result copied out of the heap, so that it can be sent between threads.
enum Parcel {
    Number(Number),
    Text(String),
    Values(Vec<Parcel>),
    Immediate(Value),
}

impl Parcel {
    /// Returns `None` for a value that no numeric primitive takes or returns.
    fn of(value: Value) -> Option<Self> {
        if !value.is_pointer() {
            Some(Self::Immediate(value))
        } else if let Some(values) = value.as_object(Kind::Values) {
            let numbers = values
                .fields()
                .iter()
                .map(|field| number::to_number(field.get()).map(Self::Number));
            numbers.collect::<Option<_>>().map(Self::Values)
        } else if let Some(text) = value.as_text() {
            Some(Self::Text(text.to_string()))
        } else {
            number::to_number(value).map(Self::Number)
        }
    }

    fn unpack(&self, heap: &mut Heap) -> Value {
        match self {
            Self::Number(number) => heap.number(number),
            Self::Text(text) => heap.string(text),
            Self::Immediate(value) => *value,
            Self::Values(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| part.unpack(heap)).collect();
                heap.values(&parts)
            }
        }
    }
}

impl Runtime {
    /// Charges for a numeric primitive. If it had to run on another thread, returns its result.
    #[inline(always)]
    pub(crate) fn account_for(
        &mut self,
        name: &'static str,
        cost: Cost,
        arguments: &[Value],
    ) -> Result<Option<Value>> {
        let is_limited = self.heap.meter.is_watched || self.heap.meter.counts_fuel();
        if is_limited && (cost == Cost::Power || arguments.iter().any(|a| a.tag() == OBJECT_TAG)) {
            return self.limit_work(name, cost, arguments);
        }
        Ok(None)
    }

    #[inline(never)]
    fn limit_work(
        &mut self,
        name: &'static str,
        cost: Cost,
        arguments: &[Value],
    ) -> Result<Option<Value>> {
        let (work, meter) = (cost.of(arguments), &self.heap.meter);
        if work < NEGLIGIBLE {
            return Ok(None);
        }
        // Each argument is copied, even if they are all one object.
        self.heap.check_request(
            arguments.iter().map(|&argument| words(argument)).fold(0, usize::saturating_add),
            size_of::<u64>(),
        )?;
        let parcels = || arguments.iter().map(|&argument| Parcel::of(argument)).collect();
        let Some(parcels): Option<Vec<_>> = meter.must_delegate(work).then(parcels).flatten()
        else {
            // A power that is too large is refused at once, so its time must not be foreseen.
            let largest = number::max_exact_bits(&self.heap) as u64 / 64;
            if cost == Cost::Power && work > largest.saturating_pow(2) {
                meter.spend_on_work(work);
                return meter.check().map(|()| None);
            }
            return meter.pay_for_long_work(work).map(|()| None);
        };
        let limit = self.heap.limit();
        let result = meter.run_long_work(work, move || run_apart(name, &parcels, limit))??;
        Ok(Some(result.unpack(&mut self.heap)))
    }
}

fn run_apart(name: &str, arguments: &[Parcel], limit: usize) -> Result<Parcel> {
    let mut runtime = Runtime::new(HeapConfig { limit, stress: false }, Streams::denied());
    let arguments: Vec<_> =
        arguments.iter().map(|parcel| parcel.unpack(&mut runtime.heap)).collect();
    match super::named(name).call(&mut runtime, &arguments) {
        Ok(result) => Ok(Parcel::of(result).expect("numeric primitives give numbers or text")),
        // Drop the irritants, because they point into this thread's temporary heap.
        Err(error) => Err(match *error.without_retry().0 {
            Fault::Condition(condition) => {
                let cause =
                    condition.message.split_once(": ").map_or(&*condition.message, |parts| parts.1);
                Error::of_kind(condition.kind, cause.trim_end_matches(", got"), &[])
            }
            fault => fault.into(),
        }),
    }
}
