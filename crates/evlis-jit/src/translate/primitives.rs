//! Primitives other than arithmetic: inlined where that pays, and otherwise a call to Rust.

use std::mem::offset_of;

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use evlis_compiler::bytecode::Instruction;
use evlis_numbers::ElementType::{F32, F64};
use evlis_runtime::value::layout::*;
use evlis_runtime::{Context, Intrinsic, Primitive, Sequence, Types, Value};
use evlis_vm::{MAX_NATIVE_ARGUMENTS, Operands, Vm};

use super::sequences::{field_index, is_complex};
use super::state::{Meaning, Slot, SlotClass, Val};
use super::{Activation, Flow, Translator};
use crate::exit::Shape;

const BOX: Header = Header::new(Kind::Box, 1);
/// With this many values or more, the object may be a large one, whose header has extra bits set.
const MAX_SMALL_VALUES: i64 = 1 << 10;
/// The types that `eqv?` compares by contents.
const BOXED_NUMBERS: Types =
    Types::FLOAT.with(Types::BIGNUM).with(Types::RATIO).with(Types::COMPLEX);

impl Translator<'_> {
    pub(super) fn primitive(
        &mut self,
        primitive: &'static Primitive,
        operands: &[Val],
        seen: Option<Operands>,
    ) -> Flow<Val> {
        let inline = match primitive.intrinsic {
            _ if operands.len() > MAX_NATIVE_ARGUMENTS => return self.deoptimise(),
            Some(intrinsic) if Operands::is_kept_for(intrinsic) => {
                return self.numeric(primitive, intrinsic, operands, seen);
            }
            Some(intrinsic) => self.intrinsic(primitive, intrinsic, operands)?,
            None => None,
        };
        Ok(inline.unwrap_or_else(|| self.call_primitive(primitive, operands)))
    }

    /// Fills in the context's `arguments`.
    pub(super) fn pass_in_scratch(&mut self, operands: &[Val]) {
        self.allocate_together(operands);
        for (index, &operand) in operands.iter().enumerate() {
            let word = self.word(operand);
            self.store_scratch(word, index);
        }
        let count = self.integer(operands.len() as u64);
        self.store_context(count, offset_of!(Context, arguments) + WORD);
    }

    /// Whether the interpreter may run the primitive again after a failed guard. A regex search
    /// would then find its pattern cached and cost less fuel, so with fuel only intrinsics may be.
    pub(super) fn may_repeat(&self, primitive: &Primitive) -> bool {
        primitive.pure && (primitive.intrinsic.is_some() || self.fuel().is_none())
    }

    pub(super) fn call_primitive(
        &mut self,
        primitive: &'static Primitive,
        operands: &[Val],
    ) -> Val {
        self.pass_in_scratch(operands);
        self.save_fuel();
        let (vm, context) = (self.load_context(offset_of!(Context, vm)), self.context());
        let runtime = self.ins().iadd_imm_u(vm, offset_of!(Vm, runtime) as i64);
        let arguments = self.ins().iadd_imm_u(context, offset_of!(Context, arguments) as i64);
        let result = self.call_host(primitive.function as *const (), &[runtime, arguments]);
        if self.may_repeat(primitive) {
            let failed = self.is_unwinding(result);
            self.guard_not(failed);
            self.load_fuel();
            return Val::Word(result);
        } else if !primitive.pure {
            self.state.loaded.clear();
        }
        self.after_call(result, false)
    }

    /// Calls a primitive that has an effect, but none on a field whose contents may be cached.
    pub(super) fn call_sparing_fields(
        &mut self,
        primitive: &'static Primitive,
        operands: &[Val],
    ) -> Val {
        let loaded = self.state.loaded.clone();
        let result = self.call_primitive(primitive, operands);
        self.state.loaded = loaded;
        result
    }

    fn intrinsic(
        &mut self,
        primitive: &'static Primitive,
        intrinsic: Intrinsic,
        operands: &[Val],
    ) -> Flow<Option<Val>> {
        use Intrinsic::*;
        let seen_type = self.activation().code.record_type_seen(self.activation().pc);
        Ok(Some(match (intrinsic, operands) {
            (Is(types), &[x]) => self.has_type(x, types),
            (Eq, &[x, y]) => self.identical(x, y),
            (Eqv, &[x, y]) => self.equivalent(primitive, x, y, BOXED_NUMBERS),
            (Equal, &[x, y]) => {
                self.equivalent(primitive, x, y, !(Types::IMMEDIATE | Types::PROCEDURE))
            }

            (Cons, _) => self.new_object(Shape::Pair, operands.to_vec())?,
            (ListLength, &[list]) if let Some(items) = self.virtual_items(list) => {
                Val::immediate(Value::fixnum(items.len() as i64))
            }
            (ListLength, &[_]) => self.walk_list(primitive, operands, Self::count_pairs),
            (Reverse, &[_]) => self.walk_list(primitive, operands, Self::reverse),
            (Append, &[_, _]) => self.walk_list(primitive, operands, Self::append),
            (Search(sought), &[_, _]) => {
                self.walk_list(primitive, operands, |this, words, general| {
                    this.search(sought, words, general)
                })
            }
            (Power, _) => return Ok(self.fold(primitive, operands)),
            (FindSlot, &[slots, key, _]) => self.find_slot(primitive, slots, key, operands)?,
            (List, _) => self.new_list(operands, Val::immediate(Value::NULL))?,
            (Cxr(path), &[x]) => path.bytes().try_rfold(x, |pair, letter| {
                self.guard_type(pair, Types::PAIR)?;
                Ok(if letter == b'a' {
                    self.field(SlotClass::Car, pair, 0)
                } else {
                    self.field(SlotClass::Cdr, pair, 1)
                })
            })?,
            (SetPair(index), &[pair, x]) => {
                self.guard_type(pair, Types::PAIR)?;
                self.set_field(
                    [SlotClass::Car, SlotClass::Cdr][usize::from(index)],
                    pair,
                    index.into(),
                    x,
                )
            }

            (Vector, _) => self.new_object(
                Shape::Object(Header::new(Kind::Vector, operands.len())),
                operands.to_vec(),
            )?,
            (Length(sequence) | Ref(sequence) | Set(sequence), _) if is_complex(sequence) => {
                return Ok(None);
            }
            (Length(sequence), &[x]) => self.length(sequence, x)?,
            (Ref(sequence), &[x, index]) => self.element(sequence, x, index)?,
            (Set(sequence @ Sequence::Numbers(F32 | F64)), &[x, index, number]) => {
                let store = |this: &mut Self| this.set_element(sequence, x, index, number);
                self.store_real(primitive, operands, store)?
            }
            (Set(sequence), &[x, index, element]) => {
                self.set_element(sequence, x, index, element)?
            }
            (PackedRef(element), _) => return self.load_packed(element, operands),
            (PackedSet(element), _) => self.store_packed(primitive, element, operands)?,

            (CompareCharacters(comparison), &[x, y]) => {
                self.compare_characters(comparison, x, y)?
            }
            (CharacterClass, &[x]) => self.character_class(primitive, x)?,
            (NextCharacter(consumes), _) => self.next_character(primitive, operands, consumes)?,
            (CharacterToInteger, &[x]) => self.character_to_integer(x)?,
            (IntegerToCharacter, &[x]) => self.integer_to_character(x)?,

            (MakeBox, _) => self.new_object(Shape::Object(BOX), operands.to_vec())?,
            (Unbox, &[x]) => {
                self.guard_box(x)?;
                self.field(SlotClass::Box, x, 0)
            }
            (SetBox, &[x, contents]) => {
                self.guard_box(x)?;
                self.set_field(SlotClass::Box, x, 0, contents)
            }
            (CheckInitialised, &[x, _]) => {
                self.guard_bound(x);
                x
            }

            (MakeRecord, &[kind, ref fields @ ..])
                if let Some(header) =
                    self.record_header(kind, seen_type).filter(|h| h.words() == fields.len()) =>
            {
                self.new_object(Shape::Object(header), fields.to_vec())?
            }
            (IsRecord, &[kind, x]) if let Some(header) = self.record_header(kind, seen_type) => {
                let Some(answer) = self.is_record(x, header) else { return Ok(None) };
                answer
            }
            (RecordRef | RecordSet, &[kind, x, index, _, ref rest @ ..]) => {
                let Some(header) = self.record_header(kind, seen_type) else { return Ok(None) };
                let index = field_index(header, index).filter(|_| self.can_guard_record(header));
                let Some(index) = index else { return Ok(None) };
                self.guard_record(x, header)?;
                match rest {
                    [contents] => self.set_field(SlotClass::Record, x, index, *contents),
                    _ => self.field(SlotClass::Record, x, index),
                }
            }

            (Values, &[only]) => only,
            (Values, _) => self.new_object(
                Shape::Object(Header::new(Kind::Values, operands.len())),
                operands.to_vec(),
            )?,
            (IsValues, &[x, count])
                if let Some(count @ 0..MAX_SMALL_VALUES) = count.as_fixnum() =>
            {
                self.has_header(x, Header::new(Kind::Values, count as usize))
            }
            (ValuesRef, &[x, index])
                if let Some(Shape::Object(header)) = self.facts(x).shape
                    && header.is(Kind::Values)
                    && let Some(index) = field_index(header, index) =>
            {
                self.field(SlotClass::Fixed, x, index)
            }

            (DynamicState, _) => {
                self.load_slot(Slot::absolute(self.vm.runtime.dynamic_state.address()))
            }
            (SetDynamicState, &[state]) => {
                self.guard_type(state, Types::VECTOR)?;
                self.store_slot(Slot::absolute(self.vm.runtime.dynamic_state.address()), state)
            }
            _ => return Ok(None),
        }))
    }

    /// Guards that `x` is a box, unless it holds an assigned variable. Only the compiler emits
    /// those accesses, and they are recognised by their primitive not having come from a global.
    fn guard_box(&mut self, x: Val) -> Flow {
        let Activation { code, pc, .. } = self.activation();
        match code.body().instructions[pc] {
            Instruction::Primitive { operation, .. } if operation.found_in.is_none() => Ok(()),
            _ => self.guard_header(x, BOX),
        }
    }

    fn identical(&mut self, x: Val, y: Val) -> Val {
        let (x_types, y_types) = (self.facts(x).types, self.facts(y).types);
        match (x, y) {
            (Val::Constant(a), Val::Constant(b)) => return Val::boolean(a.value() == b.value()),
            (Val::Virtual(_), _) | (_, Val::Virtual(_)) => return Val::boolean(x == y),
            _ if x == y || !x_types.overlaps(y_types) => return Val::boolean(x == y),
            _ => {}
        }
        for (val, types) in [(x, y_types), (y, x_types)] {
            if let Types::NULL | Types::FALSE | Types::TRUE | Types::EOF = types {
                return self.has_type(val, types);
            }
        }
        let [a, b] = [x, y].map(|val| self.word(val));
        let flag = self.ins().icmp(IntCC::Equal, a, b);
        self.test(flag, Meaning::Nothing)
    }

    /// Emits `eqv?` or `equal?`. Only values of the types in `compound` need a call to Rust.
    fn equivalent(
        &mut self,
        primitive: &'static Primitive,
        x: Val,
        y: Val,
        compound: Types,
    ) -> Val {
        if !(self.facts(x).types & self.facts(y).types).overlaps(compound) {
            return self.identical(x, y);
        }
        self.allocate_together(&[x, y]);
        let [a, b] = [x, y].map(|val| self.word(val));
        self.checkpoint();
        let same = self.ins().icmp(IntCC::Equal, a, b);
        let identical = (self.split_off(same, true, false), Val::boolean(true));
        let common_bits = self.ins().band(a, b);
        let both_may_be_compound = match compound {
            BOXED_NUMBERS => self.has_tag(common_bits, OBJECT_TAG),
            _ => self.ins().band_imm_u(common_bits, POINTER_BIT as i64),
        };
        let different = (self.split_off(both_may_be_compound, false, false), Val::boolean(false));
        let answer = self.call_primitive(primitive, &[Val::Word(a), Val::Word(b)]);
        self.learn_types(answer, Types::BOOLEAN);
        let compared = (self.suspend(), answer);
        self.merge_results(vec![identical, compared, different])
    }
}
