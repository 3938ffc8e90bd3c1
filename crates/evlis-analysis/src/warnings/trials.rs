//! Finding out whether a primitive refuses a literal, by calling it.
//!
//! Many primitives check types in their bodies, so only the primitive itself knows what it takes.
//! Each argument that is no literal is tried as a sample of each type.

use evlis_compiler::core::Constant;
use evlis_runtime::{Condition, ConditionKind, Fault, Global, Heap, Primitive, Types, Value};
use evlis_session::Session;

/// A larger integer is replaced by this, so that no trial takes much time or memory.
const LARGEST_INTEGER: i64 = 1000;

/// Each makes a new value. The sample of a procedure comes after these.
const SAMPLES: [fn(&mut Heap) -> Value; 7] = [
    |_| Value::fixnum(0),
    |heap| heap.list(&[Value::fixnum(0)]),
    |heap| heap.string("a"),
    |heap| heap.array_of(&[Value::fixnum(0)]),
    |_| Value::character('a'),
    |heap| heap.float(0.5),
    |heap| heap.array_of(&[0u8]),
];
const TYPES: usize = SAMPLES.len() + 1;

pub(super) struct Trials {
    primitive: &'static Primitive,
    /// `None` for an argument whose value is not known.
    literals: Vec<Option<Constant>>,
    /// Holds a harmless procedure.
    procedure: Global,
}

/// The start of the primitive's help, such as `(car pair)`.
pub(super) fn signature(primitive: &Primitive) -> Option<&'static str> {
    Some(primitive.help.strip_prefix('`')?.split_once('`')?.0)
}

/// Whether it changes nothing but its arguments.
fn is_mutator(primitive: &Primitive) -> bool {
    let mentions_port = signature(primitive).is_none_or(|signature| signature.contains("port"));
    primitive.name.ends_with('!') && !mentions_port
}

/// Whether a literal stands where a port belongs, so that the call fails before it has any effect.
fn lacks_port(primitive: &Primitive, literals: &[Option<Constant>]) -> bool {
    let parameters = signature(primitive).unwrap_or_default().split(' ').skip(1);
    parameters.zip(literals).any(|(parameter, literal)| {
        parameter.trim_matches(['[', ']', ')']) == "port"
            && literal.is_some_and(|literal| !Types::BOOLEAN.admits(literal.value()))
    })
}

impl Trials {
    /// `None` if a trial could have an effect.
    pub fn new(
        session: &mut Session,
        primitive: &'static Primitive,
        literals: Vec<Option<Constant>>,
        is_wrapped: bool,
    ) -> Option<Self> {
        let is_harmless = primitive.pure
            || is_mutator(primitive)
            || (!is_wrapped && lacks_port(primitive, &literals));
        let is_possible = primitive.needs.is_none() && primitive.arity.accepts(literals.len());
        (is_harmless && is_possible).then(|| Self {
            primitive,
            literals,
            procedure: session.expand().library_variable("list"),
        })
    }

    /// The first two unknown arguments take every pair of types, and any others follow the second.
    fn count(&self) -> usize {
        TYPES.pow(self.literals.iter().filter(|literal| literal.is_none()).take(2).count() as u32)
    }

    fn arguments(&self, heap: &mut Heap, trial: usize) -> Vec<Value> {
        let mut types = [trial % TYPES].into_iter();
        let arguments = self.literals.iter().map(|literal| match literal {
            Some(literal) => self.stand_in(heap, literal.value()),
            None => match SAMPLES.get(types.next().unwrap_or(trial / TYPES)) {
                Some(make) => make(heap),
                None => self.procedure.value.get(),
            },
        });
        arguments.collect()
    }

    fn stand_in(&self, heap: &mut Heap, literal: Value) -> Value {
        if let Some(n) = literal.as_fixnum() {
            return Value::fixnum(n.clamp(-LARGEST_INTEGER, LARGEST_INTEGER));
        } else if !literal.is_pointer() || !is_mutator(self.primitive) {
            return literal;
        }
        // The program's own constant must not change.
        let mut samples = SAMPLES.iter().map(|make| make(heap));
        samples.find(|&sample| Types::of(sample) == Types::of(literal)).unwrap_or(literal)
    }

    /// The primitive's complaint about a literal, if it makes one and no trial succeeds.
    pub fn refusal(&self, session: &mut Session) -> Option<Condition> {
        let (runtime, mut refusal) = (&mut session.vm.runtime, None);
        // These are too costly to try, since there is nothing small to stand in for them.
        let is_huge = |it: &Constant| Types::BIGNUM.admits(it.value());
        if self.literals.len() > 1 && self.literals.iter().flatten().any(is_huge) {
            return None;
        }
        for trial in 0..self.count() {
            let arguments = self.arguments(&mut runtime.heap, trial);
            let Fault::Condition(condition) = *self.primitive.call(runtime, &arguments).err()?.0
            else {
                return None;
            };
            refusal = refusal.or_else(|| self.about_literal(condition, &arguments));
        }
        refusal
    }

    fn about_literal(&self, mut condition: Condition, arguments: &[Value]) -> Option<Condition> {
        let is_wrong_type = condition.kind == ConditionKind::WrongType;
        let culprit = condition.irritants.first_mut().filter(|_| is_wrong_type)?;
        let blamed = self.literals.iter().zip(arguments).filter(|it| *it.1 == *culprit);
        // A sample may be the same value as a literal, and then either could be at fault.
        match blamed.map(|it| *it.0).collect::<Option<Vec<_>>>()?.first() {
            Some(literal) => *culprit = literal.value(),
            // The fault is inside an argument, as in `(assq 'a '(1))`.
            None if self.count() == 1 && !is_mutator(self.primitive) => {}
            None => return None,
        }
        Some(condition)
    }

    /// Whether a language's own version of the primitive fails in every trial too.
    pub fn all_fail(
        &self,
        session: &mut Session,
        procedure: impl Fn(&mut Session) -> Option<Value>,
    ) -> bool {
        (0..self.count()).all(|trial| {
            procedure(session).is_some_and(|procedure| {
                let arguments = self.arguments(&mut session.vm.runtime.heap, trial);
                session.call(procedure, &arguments).is_err_and(|failure| failure.is_error())
            })
        })
    }
}
