//! Type feedback: what the interpreter has seen each instruction do, for the JIT to speculate on.

use std::ops::RangeInclusive;

use evlis_runtime::number::{inexact_complex_parts, to_exact_double, to_sign_and_magnitude};
use evlis_runtime::{Intrinsic, Types, Value};

use crate::op::{CallWords, Op};
use crate::stack::Cursor;
use crate::{Code, Procedure};

/// The kinds of operands that a numeric primitive has been given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Operands(pub(crate) u8);

impl Operands {
    pub const UNSEEN: Self = Self(0);
    pub const FIXNUMS: Self = Self(1);
    pub const FLOATS: Self = Self(2);
    /// Floats together with fixnums that convert exactly.
    pub const MIXED: Self = Self(4);
    /// Any other operands, or a result of an unusual type, such as a quotient that is a ratio.
    pub const OTHER: Self = Self(8);
    /// Integers whose magnitudes fit in 128 bits, as does the result's, but not all fixnums.
    pub const WIDE: Self = Self(16);
    /// With `WIDE`: some operand was negative.
    pub const NEGATIVE: Self = Self(32);
    /// With `WIDE`: some operand's magnitude needed more than 64 bits.
    pub const TWO_WORDS: Self = Self(64);
    /// Inexact complex numbers.
    pub const COMPLEX: Self = Self(128);

    /// For a record primitive: a record of a deeper type than the one that it was given.
    pub const DEEPER_RECORD: Self = Self::OTHER;

    /// A shift by any other count is recorded as `OTHER`.
    pub const SHIFT_COUNTS: RangeInclusive<i64> = -127..=63;

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn includes(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether all were integers of up to 128 bits, and some were not fixnums.
    pub fn is_wide(self) -> bool {
        let others = Self::OTHER.with(Self::FLOATS).with(Self::MIXED).with(Self::COMPLEX);
        self.includes(Self::WIDE) && !self.includes(others)
    }

    /// Whether the primitive keeps this kind of feedback.
    pub fn is_kept_for(intrinsic: Intrinsic) -> bool {
        use Intrinsic::*;
        matches!(
            intrinsic,
            Arithmetic(_)
                | Division(_)
                | Bitwise(_)
                | Shift
                | ShiftLeft
                | ShiftRight
                | Compare(_)
                | CompareWithZero(_)
                | Parity(_)
                | Extreme(_)
                | Round(_)
                | Abs
                | ComplexPart(_)
                | Square
                | Sqrt
                | Exact
                | Inexact
                | OnFixnums(_)
                | OnFlonums(_)
        )
    }

    #[inline]
    pub(crate) fn of(intrinsic: Intrinsic, arguments: &[Value], result: Value) -> Self {
        let is_inlined = |count: &Value, sign: i64| {
            count.as_fixnum().is_some_and(|count| Self::SHIFT_COUNTS.contains(&(sign * count)))
        };
        let intrinsic = match (intrinsic, arguments) {
            (Intrinsic::OnFixnums(_), _) => return Self::FIXNUMS,
            (Intrinsic::OnFlonums(_), _) => return Self::FLOATS,
            (Intrinsic::Shift | Intrinsic::ShiftLeft, [_, count]) if is_inlined(count, 1) => {
                Intrinsic::Shift
            }
            (Intrinsic::ShiftRight, [_, count]) if is_inlined(count, -1) => Intrinsic::Shift,
            (Intrinsic::Shift | Intrinsic::ShiftLeft | Intrinsic::ShiftRight, _) => {
                return Self::OTHER;
            }
            _ => intrinsic,
        };
        let seen = if arguments.iter().all(|a| a.as_fixnum().is_some()) {
            Self::FIXNUMS
        } else if arguments.iter().all(|a| a.as_float().is_some()) {
            Self::FLOATS
        } else if arguments.iter().all(|a| to_exact_double(*a).is_some()) {
            Self::MIXED
        } else if arguments.iter().all(|a| inexact_complex_parts(*a).is_some()) {
            return Self::COMPLEX;
        } else {
            return Self::of_wide(intrinsic, arguments, result).unwrap_or(Self::OTHER);
        };
        let usual = match intrinsic {
            Intrinsic::Inexact => Types::FLOAT,
            Intrinsic::Exact => Types::FIXNUM,
            _ if seen == Self::FIXNUMS => Types::FIXNUM | Types::BOOLEAN,
            _ => Types::FLOAT | Types::BOOLEAN,
        };
        if usual.admits(result) {
            return seen;
        }
        seen.with(Self::of_wide(intrinsic, arguments, result).unwrap_or(Self::OTHER))
    }

    #[inline(never)]
    fn of_wide(intrinsic: Intrinsic, arguments: &[Value], result: Value) -> Option<Self> {
        if intrinsic != Intrinsic::Inexact && !Types::BOOLEAN.admits(result) {
            to_sign_and_magnitude(result)?;
        }
        let signed = if intrinsic == Intrinsic::Shift { &arguments[..1] } else { arguments };
        signed.iter().try_fold(Self::WIDE, |seen, &argument| {
            let (is_negative, magnitude) = to_sign_and_magnitude(argument)?;
            let seen = if is_negative { seen.with(Self::NEGATIVE) } else { seen };
            Some(if magnitude > u64::MAX.into() { seen.with(Self::TWO_WORDS) } else { seen })
        })
    }
}

pub struct CallFeedback {
    /// The code of each procedure that was called, or none if there were many. A call of `apply`
    /// also lists the procedures that it applied.
    pub callees: Vec<Code>,
    /// The number of calls, saturating at the maximum.
    pub count: u16,
}

impl Procedure {
    /// The ops that the instruction at `pc` was lowered to, if the procedure has ever run.
    fn ops_at(&self, pc: usize) -> impl Iterator<Item = Cursor> {
        self.body().lowered.get().into_iter().flat_map(move |lowered| lowered.ops_of(pc))
    }

    pub fn operands_seen(&self, pc: usize) -> Operands {
        Operands(self.ops_at(pc).fold(0, |seen, op| seen | op.feedback()))
    }

    /// Whether the `Branch` instruction at `pc` has jumped more often than not.
    pub fn usually_jumps(&self, pc: usize) -> bool {
        self.ops_at(pc).any(|branch| branch.number().cast_signed() > 0)
    }

    /// The one record type that a record primitive has been given, if there has been just one.
    pub fn record_type_seen(&self, pc: usize) -> Option<Value> {
        let is_record = |op: &Cursor| {
            matches!(op.op(), Op::MakeRecord | Op::IsRecord | Op::RecordRef | Op::RecordSet)
        };
        self.ops_at(pc)
            .find(is_record)
            .map(Cursor::value)
            .filter(|seen| seen.as_record_type().is_some())
    }

    /// Forgets the callees that are about to be freed, since feedback does not keep code alive.
    pub(crate) fn forget_callees(&self, is_dead: impl Fn(Code) -> bool) {
        let count = self.body.get().map_or(0, |body| body.instructions.len());
        for call in (0..count).flat_map(|pc| self.ops_at(pc)).filter(|op| op.op().is_call()) {
            if call.callees().any(&is_dead) {
                call.give_up_on_callees();
            }
        }
    }

    pub fn calls_seen(&self, pc: usize) -> CallFeedback {
        let call = self.ops_at(pc).find(|cursor| cursor.op().is_call());
        CallFeedback {
            callees: call.into_iter().flat_map(Cursor::callees).collect(),
            count: call.map_or(0, |call| call.word(CallWords::COUNT).a()),
        }
    }
}
