//! Recognising an element-wise loop, which [`vectorise`](super::vectorise) can run on several elements at once.
//!
//! Such a loop counts up by one to a limit, and has no other variable. Its body is one straight path
//! that computes a number from some elements and stores it. Every index is the counter plus
//! something invariant. A sum over the elements does not qualify, because adding floats in another
//! order would change the result.

use evlis_compiler::bytecode::{Instruction, Operand, Register};
use evlis_runtime::{Arithmetic, Comparison, Intrinsic, Primitive, Sequence, Types, Value};
use evlis_vm::{Code, Operands};
use rustc_hash::FxHashMap;

/// An index into a loop's terms. A term refers only to earlier ones.
pub type TermId = usize;

#[derive(Clone)]
pub enum Term {
    /// An operand that the loop does not change.
    Invariant(Operand),
    /// The primitive instruction at this index, applied to invariants.
    Hoisted(usize, &'static Primitive, Vec<TermId>),
    /// The counter, with each of these invariants added or subtracted.
    Index(Vec<(Arithmetic, TermId)>),
    /// A comparison of an index with an invariant, whose result while the index is the smaller is
    /// `truth_below`.
    Test {
        index: TermId,
        limit: TermId,
        truth_below: bool,
    },
    Element(Access),
    /// An operation on at least one element, or on a result of this kind.
    Operation(Intrinsic, Vec<TermId>, Operands),
}

#[derive(Clone, Copy)]
pub struct Access {
    pub sequence: Sequence,
    pub array: TermId,
    pub index: TermId,
}

pub struct ElementWise {
    pub terms: Vec<Term>,
    pub counter: Register,
    /// The loop goes on at least while this index is below this invariant.
    pub limit: (TermId, TermId),
    pub target: Access,
    pub stored: TermId,
    /// The terms that come from operations such as `fx+`, which must stay within the fixnums.
    pub fixnums: Vec<TermId>,
}

#[derive(Clone)]
struct Reader {
    code: Code,
    head: usize,
    counter: Register,
    terms: Vec<Term>,
    /// The term in each register that has been written, or `None` for a store's result.
    registers: FxHashMap<Register, Option<TermId>>,
    limit: Option<(TermId, TermId)>,
    store: Option<(Access, TermId)>,
    fixnums: Vec<TermId>,
}

/// `variables` are the registers that the loop at `head` changes.
pub fn recognise(code: Code, head: usize, variables: &[Register]) -> Option<ElementWise> {
    let live = variables.iter().filter(|&&register| code.liveness().is_live(head, register));
    let [&counter] = Vec::from_iter(live)[..] else { return None };
    let (terms, registers) =
        (vec![Term::Index(Vec::new())], [(counter, Some(0))].into_iter().collect());
    Reader { code, head, counter, terms, registers, limit: None, store: None, fixnums: Vec::new() }
        .read_from(head + 1)
}

impl Reader {
    fn read_from(mut self, mut pc: usize) -> Option<ElementWise> {
        loop {
            match self.code.body().instructions[pc] {
                Instruction::Move { to, from } => {
                    let term = self.term_of(from);
                    self.registers.insert(to, term);
                }
                Instruction::Primitive { to, operation, ref arguments } => {
                    let operands = arguments.iter().map(|&operand| self.term_of(operand));
                    let operands = operands.collect::<Option<_>>()?;
                    let result = self.primitive(pc, operation.primitive, operands)?;
                    self.registers.insert(to, result);
                }
                Instruction::Branch { test, when, target } if self.limit.is_none() => {
                    let test = self.term_of(Operand::Register(test))?;
                    let ways = [(when, target), (!when, pc + 1)].into_iter();
                    return { ways }
                        .find_map(|(truth, pc)| self.staying_if(test, truth)?.read_from(pc));
                }
                Instruction::Jump(target) if target == self.head => return self.finish(),
                Instruction::Jump(target) if target > pc => pc = target - 1,
                _ => return None,
            }
            pc += 1;
        }
    }

    /// The reader for the path on which `test` has this truth, if that puts a limit on an index.
    fn staying_if(&self, test: TermId, truth: bool) -> Option<Self> {
        let Term::Test { index, limit, truth_below } = self.terms[test] else { return None };
        (truth == truth_below).then(|| Self { limit: Some((index, limit)), ..self.clone() })
    }

    fn finish(self) -> Option<ElementWise> {
        let Term::Index(step) = &self.terms[self.registers[&self.counter]?] else { return None };
        let [(Arithmetic::Add, step)] = step[..] else { return None };
        let Term::Invariant(Operand::Constant(step)) = self.terms[step] else { return None };
        let (Self { terms, counter, fixnums, .. }, limit, (target, stored)) =
            (self.clone(), self.limit?, self.store?);
        (step.value() == Value::fixnum(1)).then_some(ElementWise {
            terms,
            counter,
            limit,
            target,
            stored,
            fixnums,
        })
    }

    fn add(&mut self, term: Term) -> TermId {
        self.terms.push(term);
        self.terms.len() - 1
    }

    fn term_of(&mut self, operand: Operand) -> Option<TermId> {
        match operand {
            Operand::Register(register) if let Some(&term) = self.registers.get(&register) => term,
            _ => Some(self.add(Term::Invariant(operand))),
        }
    }

    fn is_invariant(&self, id: TermId) -> bool {
        matches!(self.terms[id], Term::Invariant(_) | Term::Hoisted(..))
    }

    fn is_index(&self, id: TermId) -> bool {
        matches!(self.terms[id], Term::Index(_))
    }

    fn is_number(&self, id: TermId) -> bool {
        !matches!(self.terms[id], Term::Index(_) | Term::Test { .. })
    }

    /// The outer `None` means that the loop is not element-wise, and the inner one is a store's
    /// result.
    fn primitive(
        &mut self,
        pc: usize,
        primitive: &'static Primitive,
        operands: Vec<TermId>,
    ) -> Option<Option<TermId>> {
        use Intrinsic::*;
        let (intrinsic, seen) = (primitive.intrinsic?, self.code.operands_seen(pc));
        let is_unusual =
            seen == Operands::UNSEEN || seen.includes(Operands::OTHER.with(Operands::COMPLEX));
        if (Operands::is_kept_for(intrinsic) && is_unusual)
            || (matches!(intrinsic, Ref(_) | Set(_)) && self.store.is_some())
        {
            return None;
        }
        let is_on_fixnums = matches!(intrinsic, OnFixnums(_));
        let intrinsic = match intrinsic {
            // Only the last of its partial results would be checked.
            OnFixnums(Arithmetic(_)) if operands.len() > 2 => return None,
            // Only a division by a positive constant is vectorised.
            OnFixnums(&Euclidean(floored)) => Division(floored),
            OnFixnums(&twin) | OnFlonums(&twin) => twin,
            _ => intrinsic,
        };
        let access = |sequence, array, index| {
            (self.is_invariant(array) && self.is_index(index)).then_some(Access {
                sequence,
                array,
                index,
            })
        };
        let term = match (intrinsic, &operands[..]) {
            (
                Arithmetic(_) | Inexact | Length(_) | Ref(_) | Cxr(_) | Unbox | RecordRef
                | CheckInitialised,
                _,
            ) if operands.iter().all(|&id| self.is_invariant(id))
                && !seen.includes(Operands::WIDE) =>
            {
                Term::Hoisted(pc, primitive, operands)
            }
            (Set(sequence), &[array, index, stored]) if self.is_number(stored) => {
                self.store = Some((access(sequence, array, index)?, stored));
                return Some(None);
            }
            (Ref(sequence), &[array, index]) => Term::Element(access(sequence, array, index)?),
            (Compare(comparison), &[x, y]) if seen == Operands::FIXNUMS => {
                self.test(comparison, x, y)?
            }
            (Is(Types::FALSE), &[test])
                if let Term::Test { index, limit, truth_below } = self.terms[test] =>
            {
                Term::Test { index, limit, truth_below: !truth_below }
            }
            (Arithmetic(operation), _) if operands.iter().any(|&id| self.is_index(id)) => {
                self.index(operation, &operands).filter(|_| seen == Operands::FIXNUMS)?
            }
            _ if operands.iter().all(|&id| self.is_number(id))
                && !operands.iter().all(|&id| self.is_invariant(id)) =>
            {
                Term::Operation(intrinsic, operands, seen)
            }
            _ => return None,
        };
        let id = self.add(term);
        self.fixnums.extend(is_on_fixnums.then_some(id));
        Some(Some(id))
    }

    fn test(&self, comparison: Comparison, x: TermId, y: TermId) -> Option<Term> {
        let (index, limit, truth_below) = if self.is_index(x) {
            (x, y, comparison.holds(&0, &1))
        } else {
            (y, x, comparison.holds(&1, &0))
        };
        (self.is_index(index) && self.is_invariant(limit)).then_some(Term::Test {
            index,
            limit,
            truth_below,
        })
    }

    fn index(&self, operation: Arithmetic, operands: &[TermId]) -> Option<Term> {
        let position = operands.iter().position(|&id| self.is_index(id))?;
        match operation {
            Arithmetic::Add => {}
            Arithmetic::Subtract if position == 0 && operands.len() > 1 => {}
            _ => return None,
        }
        let Term::Index(mut offsets) = self.terms[operands[position]].clone() else { return None };
        for (_, &id) in operands.iter().enumerate().filter(|&(at, _)| at != position) {
            offsets.push((operation, self.is_invariant(id).then_some(id)?));
        }
        // The counter and at most four offsets are fixnums, so their sum fits in a machine word.
        (offsets.len() <= 4).then_some(Term::Index(offsets))
    }
}
