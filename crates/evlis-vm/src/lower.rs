//! From bytecode to the interpreter's ops, when a procedure first runs.

use std::cell::Cell;

use evlis_compiler::bytecode::{Instruction, Operand, Register};
use evlis_compiler::core::Constant;
use evlis_runtime::{
    Arithmetic, Comparison, Division, Intrinsic, Primitive, Sequence, Types, Value,
};

use crate::op::{CallWords, Domain, LISTED_PER_WORD, Op};
use crate::stack::{Cursor, FRAME_HEADER, encode};
use crate::{Code, Operands, Procedure, Vm};

pub(crate) struct Lowered {
    words: Box<[Cell<u64>]>,
    /// Where each instruction's ops start, and where the last one's end.
    starts: Box<[u32]>,
    /// The instruction that each word came from.
    origins: Box<[u32]>,
}

impl Lowered {
    #[inline]
    pub fn cursor_at(&self, pc: usize) -> Cursor {
        Cursor::new(&self.words).word(self.starts[pc] as usize)
    }

    pub fn ops_of(&self, pc: usize) -> impl Iterator<Item = Cursor> {
        let (mut next, end) = (self.cursor_at(pc), self.cursor_at(pc + 1));
        std::iter::from_fn(move || {
            let current = (next != end).then_some(next)?;
            let listed = if current.op().has_list() { current.list_words() } else { 0 };
            next =
                current.word(current.op().length() + listed + usize::from(current.op().is_call()));
            Some(current)
        })
    }
}

impl Procedure {
    /// The instruction that the word at `cursor` came from.
    #[inline]
    pub(crate) fn pc_at(&self, cursor: Cursor) -> usize {
        let lowered = self.body().lowered.get().expect("running code has been lowered");
        lowered.origins[cursor.index_in(&lowered.words)] as usize
    }

    /// The distance from a frame of this procedure to its callee's.
    #[inline]
    pub(crate) fn frame_size(&self) -> Register {
        self.registers + FRAME_HEADER
    }
}

impl Vm {
    #[inline]
    pub(crate) fn lowered<'a>(&self, code: Code) -> &'a Lowered {
        code.body().lowered.get().unwrap_or_else(|| self.lower(code))
    }

    #[cold]
    fn lower<'a>(&self, code: Code) -> &'a Lowered {
        let instructions = &code.body().instructions;
        let mut lowering = Lowering {
            vm: self,
            code,
            words: Vec::new(),
            jumps: Vec::new(),
            next: None,
            domain: Domain::Numbers,
        };
        let (mut starts, mut origins) = (vec![0], Vec::new());
        for (pc, instruction) in instructions.iter().enumerate() {
            lowering.next = instructions.get(pc + 1);
            lowering.instruction(pc, instruction);
            starts.push(lowering.words.len() as u32);
            origins.resize(lowering.words.len(), pc as u32);
        }
        let Lowering { mut words, jumps, .. } = lowering;
        for Jump { at, op, flag, test, target } in jumps {
            let distance = starts[target].wrapping_sub(at as u32);
            words[at] = encode(op, flag, [test, distance as u16, (distance >> 16) as u16]);
        }
        let words = words.into_iter().map(Cell::new).collect();
        let lowered = code.body().lowered.get_or_init(|| Lowered {
            words,
            starts: starts.into(),
            origins: origins.into(),
        });
        code.start.set(lowered.cursor_at(0));
        code.direct_count.set(code.arity.maximum.unwrap_or(Procedure::NO_DIRECT_COUNT));
        lowered
    }
}

struct Jump {
    at: usize,
    op: Op,
    flag: u8,
    test: Register,
    target: usize,
}

struct Lowering<'a> {
    vm: &'a Vm,
    code: Code,
    words: Vec<u64>,
    jumps: Vec<Jump>,
    next: Option<&'a Instruction>,
    /// What the primitive that is being lowered accepts, if it is a numeric one.
    domain: Domain,
}

fn immediate(operand: Operand) -> Option<Value> {
    match operand {
        Operand::Constant(Constant::Immediate(value)) => Some(value),
        _ => None,
    }
}

/// Applies `adjust` to a fixnum constant, and returns the result if it fits in an op's field.
fn small(operand: Operand, adjust: impl Fn(i64) -> i64) -> Option<u16> {
    i16::try_from(adjust(immediate(operand)?.as_fixnum()?)).ok().map(i16::cast_unsigned)
}

fn address(operand: Operand) -> Option<u64> {
    match operand {
        Operand::Constant(Constant::Object(cell)) => Some(cell.address() as u64),
        Operand::Global(global) => Some(global.address() as u64),
        _ => None,
    }
}

impl Lowering<'_> {
    fn emit(&mut self, op: Op, fields: [u16; 3]) {
        self.words.push(encode(op, 0, fields));
    }

    fn emit_with(&mut self, op: Op, fields: [u16; 3], data: u64) {
        self.emit(op, fields);
        self.words.push(data);
    }

    fn jump(&mut self, op: Op, flag: bool, test: Register, target: usize) {
        self.jumps.push(Jump { at: self.words.len(), op, flag: flag.into(), test, target });
        self.words.push(0);
    }

    fn load(&mut self, to: Register, from: Operand) {
        match from {
            Operand::Register(from) => self.emit(Op::Move, [to, from, 0]),
            Operand::Capture(index) => self.emit(Op::Capture, [to, index, 0]),
            Operand::Constant(Constant::Immediate(value)) => {
                self.emit_with(Op::Immediate, [to, 0, 0], value.bits())
            }
            _ => self.emit_with(Op::Load, [to, 0, 0], address(from).unwrap_or_default()),
        }
    }

    /// Scratch registers lie where a callee's frame would, and last for one instruction.
    fn scratch(&self, slot: usize) -> Register {
        self.code.frame_size() + slot as Register
    }

    fn register(&mut self, operand: Operand, slot: usize) -> Register {
        if let Operand::Register(register) = operand {
            return register;
        }
        self.load(self.scratch(slot), operand);
        self.scratch(slot)
    }

    fn registers<const N: usize>(&mut self, operands: [Operand; N]) -> [Register; N] {
        std::array::from_fn(|i| self.register(operands[i], 1 + i))
    }

    fn emit_list(&mut self, op: Op, a: Register, data: &[u64], operands: &[Operand]) {
        let list: Vec<_> =
            (1..).zip(operands).map(|(slot, &operand)| self.register(operand, slot)).collect();
        self.emit(op, [a, list.len() as u16, self.code.frame_size()]);
        self.words.extend(data);
        for group in list.chunks(LISTED_PER_WORD).chain(list.is_empty().then_some(&[][..])) {
            let mut bytes = [0; 8];
            group
                .iter()
                .flat_map(|register| register.to_ne_bytes())
                .zip(&mut bytes)
                .for_each(|(byte, slot)| *slot = byte);
            self.words.push(u64::from_ne_bytes(bytes));
        }
    }

    fn instruction(&mut self, pc: usize, instruction: &Instruction) {
        match *instruction {
            Instruction::Move { to, from } => self.load(to, from),
            Instruction::StoreGlobal { global, from, .. } => {
                let from = self.register(from, 0);
                self.emit_with(Op::Store, [from, 0, 0], global.address() as u64);
            }
            Instruction::Closure { to, function, ref captures } => {
                let code = self.vm.function_in_unit(self.code, function);
                self.emit_list(Op::Closure, to, &[code.address() as u64], captures);
            }
            Instruction::SetCapture { .. } => self.emit(Op::General, [0; 3]),
            Instruction::Primitive { to, operation, ref arguments } => {
                self.primitive(to, operation.primitive, arguments)
            }
            Instruction::Call { to, callee, ref arguments, .. } => {
                self.call([Op::Call, Op::CallAt], to, callee, arguments)
            }
            Instruction::TailCall { callee, ref arguments } => {
                self.call([Op::TailCall, Op::TailCallAt], 0, callee, arguments)
            }
            Instruction::Return(result) => {
                let result = self.register(result, 0);
                self.emit(Op::Return, [result, 0, 0]);
            }
            Instruction::Jump(target) if target <= pc => {
                self.jump(Op::Repeat, false, 0, target);
                self.words.push(self.vm.thresholds.iterations as u64);
            }
            Instruction::Jump(target) => self.jump(Op::Jump, false, 0, target),
            Instruction::Branch { test, when, target } => {
                self.jump(Op::Branch, when, test, target);
                self.words.push(0);
            }
            Instruction::Loop { .. } => {}
        }
    }

    fn call(
        &mut self,
        [by_register, by_address]: [Op; 2],
        to: Register,
        callee: Operand,
        arguments: &[Operand],
    ) {
        let (op, register, address) = match address(callee) {
            Some(address) => (by_address, 0, address),
            None => (by_register, self.register(callee, 0), 0),
        };
        let mut words = [0; CallWords::LENGTH];
        words[CallWords::ADDRESS] = address;
        self.emit_list(op, register, &words[1..], arguments);
        self.emit(Op::General, [to, 0, self.code.frame_size()]);
    }

    fn primitive(&mut self, to: Register, primitive: &'static Primitive, arguments: &[Operand]) {
        if let Some(intrinsic) = primitive.intrinsic {
            let (domain, intrinsic) = match intrinsic {
                Intrinsic::OnFixnums(&twin) => (Domain::Fixnums, twin),
                Intrinsic::OnFlonums(&twin) => (Domain::Flonums, twin),
                _ => (Domain::Numbers, intrinsic),
            };
            self.domain = domain;
            if self.test(to, intrinsic, arguments).is_some() {
                if !matches!(self.next, Some(&Instruction::Branch { test, .. }) if test == to) {
                    self.emit_with(Op::Branch, [to, Op::Branch.length() as u16, 0], 0);
                }
                return;
            } else if self.operation(to, intrinsic, arguments).is_some()
                || self.store(intrinsic, arguments).is_some()
            {
                let is_store = !primitive.pure;
                if is_store && self.code.liveness().is_live(self.next_pc(), to) {
                    self.load(to, Operand::Constant(Constant::Immediate(Value::UNSPECIFIED)));
                }
                return;
            }
        }
        let numeric = primitive.intrinsic.is_some_and(Operands::is_kept_for);
        let op = if numeric { Op::NumericPrimitive } else { Op::Primitive };
        self.emit_list(op, to, &[std::ptr::from_ref(primitive) as u64], arguments);
    }

    fn next_pc(&self) -> usize {
        self.next.and_then(|next| self.code.body().instructions.element_offset(next)).unwrap_or(0)
    }

    fn unary(&mut self, op: Op, to: Register, operand: Operand, c: u16) {
        let [b] = self.registers([operand]);
        self.emit(op.within(self.domain), [to, b, c]);
    }

    fn binary(&mut self, op: Op, to: Register, left: Operand, right: Operand) {
        let [b, c] = self.registers([left, right]);
        self.emit(op.within(self.domain), [to, b, c]);
    }

    fn is_exactly(&mut self, to: Register, operand: Operand, value: Value) {
        self.unary(Op::EqImmediate, to, operand, 0);
        self.words.push(value.bits());
    }

    fn test(&mut self, to: Register, intrinsic: Intrinsic, arguments: &[Operand]) -> Option<()> {
        use Intrinsic::*;
        let zero = Operand::Constant(Constant::Immediate(match self.domain {
            Domain::Flonums => Value::try_float(0.0)?,
            _ => Value::fixnum(0),
        }));
        match (intrinsic, arguments) {
            (Compare(comparison), &[x, y]) => self.compare(comparison, to, x, y),
            (CompareWithZero(comparison), &[x]) => self.compare(comparison, to, x, zero),
            (CompareCharacters(Comparison::Equal), &[x, y]) => {
                self.binary(Op::CharacterEqual, to, x, y)
            }
            (Eq | Eqv | Equal, &[x, y] | &[y, x]) if let Some(value) = immediate(y) => {
                self.is_exactly(to, x, value)
            }
            (Eq, &[x, y]) => self.binary(Op::Eq, to, x, y),
            (Eqv, &[x, y]) => self.binary(Op::Eqv, to, x, y),
            (Is(Types::NULL), &[x]) => self.is_exactly(to, x, Value::NULL),
            (Is(Types::FALSE), &[x]) => self.is_exactly(to, x, Value::FALSE),
            (Is(Types::PAIR), &[x]) => self.unary(Op::IsPair, to, x, 0),
            (Is(types), &[x]) => {
                self.unary(Op::Is, to, x, 0);
                self.words.push(types.bits().into());
            }
            (IsRecord, &[kind, x]) => {
                self.binary(Op::IsRecord, to, kind, x);
                self.words.push(0);
            }
            _ => return None,
        }
        Some(())
    }

    fn compare(&mut self, comparison: Comparison, to: Register, x: Operand, y: Operand) {
        match (comparison, small(y, |n| n)) {
            (Comparison::Equal, Some(n)) => self.unary(Op::NumberEqualImmediate, to, x, n),
            (Comparison::Less, Some(n)) => self.unary(Op::LessImmediate, to, x, n),
            (Comparison::Greater, Some(n)) => self.unary(Op::GreaterImmediate, to, x, n),
            (Comparison::Equal, _) => self.binary(Op::NumberEqual, to, x, y),
            (Comparison::Less, _) => self.binary(Op::Less, to, x, y),
            (Comparison::Greater, _) => self.binary(Op::Less, to, y, x),
            (Comparison::LessOrEqual, _) => self.binary(Op::LessOrEqual, to, x, y),
            (Comparison::GreaterOrEqual, _) => self.binary(Op::LessOrEqual, to, y, x),
        }
    }

    fn operation(
        &mut self,
        to: Register,
        intrinsic: Intrinsic,
        arguments: &[Operand],
    ) -> Option<()> {
        // Partial results stay in scratch, so that the instruction can start again if an op fails.
        let partial = self.scratch(0);
        match (intrinsic, arguments) {
            (Intrinsic::Arithmetic(operation), &[first, ref middle @ .., last]) => {
                let total = middle.iter().fold(first, |total, &next| {
                    self.arithmetic(operation, partial, total, next);
                    Operand::Register(partial)
                });
                self.arithmetic(operation, to, total, last);
            }
            (Intrinsic::Cxr(path), &[mut pair]) => {
                for (position, letter) in path.bytes().enumerate().rev() {
                    let op = if letter == b'a' { Op::Car } else { Op::Cdr };
                    self.unary(op, if position == 0 { to } else { partial }, pair, 0);
                    pair = Operand::Register(partial);
                }
            }
            (Intrinsic::Division(Division::Quotient), &[x, y]) => {
                self.binary(Op::Quotient, to, x, y)
            }
            (Intrinsic::Division(Division::Remainder), &[x, y]) => {
                self.binary(Op::Remainder, to, x, y)
            }
            (Intrinsic::Division(Division::Modulo), &[x, y]) => self.binary(Op::Modulo, to, x, y),
            (Intrinsic::Euclidean(Division::FloorQuotient), &[x, y]) => {
                self.binary(Op::EuclideanQuotient, to, x, y)
            }
            (Intrinsic::Euclidean(_), &[x, y]) => self.binary(Op::EuclideanModulo, to, x, y),
            (Intrinsic::Cons, &[x, y]) => self.binary(Op::Cons, to, x, y),
            (Intrinsic::Ref(Sequence::Vector), &[x, y]) => self.binary(Op::VectorRef, to, x, y),
            (Intrinsic::Ref(Sequence::String), &[x, y]) => self.binary(Op::StringRef, to, x, y),
            (Intrinsic::Length(Sequence::Vector), &[x]) => self.unary(Op::VectorLength, to, x, 0),
            (Intrinsic::Unbox, &[x]) => self.unary(Op::Unbox, to, x, 0),
            (Intrinsic::RecordRef, &[kind, record, index, _]) => {
                let index = small(index, |n| n)?;
                self.binary(Op::RecordRef, to, kind, record);
                self.words.extend([0, index.into()]);
            }
            (Intrinsic::MakeRecord, _) => {
                self.emit_list(Op::MakeRecord, to, &[0], arguments);
            }
            _ => return None,
        }
        Some(())
    }

    fn arithmetic(&mut self, operation: Arithmetic, to: Register, x: Operand, y: Operand) {
        match operation {
            Arithmetic::Add if let Some(n) = small(y, |n| n) => {
                self.unary(Op::AddImmediate, to, x, n)
            }
            Arithmetic::Add if let Some(n) = small(x, |n| n) => {
                self.unary(Op::AddImmediate, to, y, n)
            }
            // Adding zero would turn -0.0 into 0.0, which subtracting it does not.
            Arithmetic::Subtract if let Some(n @ 1..) = small(y, |n| -n) => {
                self.unary(Op::AddImmediate, to, x, n)
            }
            Arithmetic::Add => self.binary(Op::Add, to, x, y),
            Arithmetic::Subtract => self.binary(Op::Subtract, to, x, y),
            Arithmetic::Multiply => self.binary(Op::Multiply, to, x, y),
            Arithmetic::Divide => self.binary(Op::Divide, to, x, y),
        }
    }

    fn store(&mut self, intrinsic: Intrinsic, arguments: &[Operand]) -> Option<()> {
        match (intrinsic, arguments) {
            (Intrinsic::SetPair(field), &[pair, value]) => {
                let [a, b] = self.registers([pair, value]);
                self.emit(Op::SetPair, [a, b, field.into()]);
            }
            (Intrinsic::SetBox, &[target, value]) => {
                let [a, b] = self.registers([target, value]);
                self.emit(Op::SetBox, [a, b, 0]);
            }
            (Intrinsic::Set(Sequence::Vector), &[vector, index, value]) => {
                let fields = self.registers([vector, index, value]);
                self.emit(Op::VectorSet, fields);
            }
            (Intrinsic::RecordSet, &[kind, record, index, _, value]) => {
                let index = small(index, |n| n)?;
                let fields = self.registers([kind, record, value]);
                self.emit(Op::RecordSet, fields);
                self.words.extend([0, index.into()]);
            }
            _ => return None,
        }
        Some(())
    }
}
