//! Hashes that agree with `eqv?` and `equal?`, and that stay the same when an object moves.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::mem::take;

use evlis_syntax::Symbols;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::heap::Tracer;
use crate::value::Text;
use crate::value::layout::Kind;
use crate::wide_hasher::WideHasher;
use crate::{Runtime, Types, Value, slots};

/// How much of a structure `equal` hashes look at. The bound also ends the walk of a cycle.
const MAX_HASHED_PARTS: usize = 512;

/// The serial numbers of the objects that have been hashed by identity. The objects are held
/// weakly.
#[derive(Default)]
pub(crate) struct Identities {
    /// The numbers assigned since the last collection. A minor collection looks only at these.
    recent: FxHashMap<Value, u64>,
    settled: FxHashMap<Value, u64>,
    count: u64,
}

impl Runtime {
    /// Hashes for `equal?` if `by_contents`, and otherwise for `eqv?`. A freed symbol may be
    /// interned again with another number, so a hash that may outlive its key needs `by_spelling`.
    #[inline]
    pub(crate) fn hash(&mut self, value: Value, by_contents: bool, by_spelling: bool) -> u32 {
        let before = self.identities.bytes();
        let hash = self.identities.hash(value, by_contents, by_spelling.then_some(&self.symbols));
        self.heap.note_external(self.identities.bytes() - before);
        hash
    }

    /// The hash that a table keeps beside `key`, as a fixnum. Unless `is_stored`, it is `None` for an
    /// object that has never been hashed by identity, since no table can hold that.
    #[inline]
    pub(crate) fn slot_hash(
        &mut self,
        key: Value,
        by_contents: bool,
        is_stored: bool,
    ) -> Option<Value> {
        if !key.is_pointer() {
            return Some(slots::immediate_hash(key));
        }
        let hash = match Types::of(key) {
            _ if by_contents && let Some(text) = key.as_text() => {
                let mut hasher = WideHasher::default();
                add_text(text, &mut hasher);
                finish(hasher).into()
            }
            types if types.overlaps(Types::NUMBER) => self.hash(key, false, false).into(),
            // `equal?` compares these by identity too.
            Types::RECORD | Types::PROCEDURE => self.serial(key, is_stored)?,
            _ if by_contents => self.hash(key, true, false).into(),
            _ => self.serial(key, is_stored)?,
        };
        Some(Value::fixnum(hash as i64))
    }

    #[inline]
    fn serial(&mut self, object: Value, assigns: bool) -> Option<u64> {
        self.identities.known_serial(object).or_else(|| {
            assigns.then(|| {
                self.heap.note_external(Identities::ENTRY_BYTES);
                self.identities.serial(object)
            })
        })
    }
}

/// Takes the characters three at a time, since each has 21 bits.
#[inline]
fn add_text(text: Text, hasher: &mut WideHasher) {
    let pack =
        |group: &[Cell<char>]| group.iter().fold(1, |bits, c| bits << 21 | u64::from(c.get()));
    let (groups, rest) = text.cells().as_chunks::<3>();
    groups.iter().for_each(|group| hasher.write_u64(pack(group)));
    hasher.write_u64(pack(rest));
}

#[inline]
fn finish(hasher: WideHasher) -> u32 {
    // Tables use the low bits, which must depend on all the others.
    let hash = hasher.finish();
    ((hash ^ hash >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}

impl Identities {
    /// The peak memory for one serial number, reached while a table is being rebuilt.
    const ENTRY_BYTES: usize = 64;

    pub fn sweep(&mut self, tracer: &Tracer) {
        let settled = if tracer.is_major() { take(&mut self.settled) } else { Default::default() };
        let all = settled.into_iter().chain(take(&mut self.recent));
        self.settled.extend(all.filter_map(|(old, serial)| Some((tracer.survivor(old)?, serial))));
    }

    pub fn bytes(&self) -> usize {
        (self.settled.len() + self.recent.len()) * Self::ENTRY_BYTES
    }

    #[inline]
    fn known_serial(&self, object: Value) -> Option<u64> {
        self.settled.get(&object).or_else(|| self.recent.get(&object)).copied()
    }

    fn serial(&mut self, object: Value) -> u64 {
        self.settled.get(&object).copied().unwrap_or_else(|| {
            *self.recent.entry(object).or_insert_with(|| {
                self.count += 1;
                self.count
            })
        })
    }

    #[inline]
    fn hash(&mut self, value: Value, by_contents: bool, names: Option<&Symbols>) -> u32 {
        let mut hasher = WideHasher::default();
        if by_contents && value.is_pointer() {
            self.add_contents(value, names, &mut hasher);
        } else {
            self.add_identity(value, names, &mut hasher);
        }
        finish(hasher)
    }

    fn add_identity(&mut self, value: Value, names: Option<&Symbols>, hasher: &mut WideHasher) {
        let of_kinds = |kinds: &[Kind]| kinds.iter().find_map(|&kind| value.as_object(kind));
        if let Some((names, symbol)) = names.zip(value.as_symbol()) {
            names.name(symbol).hash(hasher);
        } else if !value.is_pointer() {
            hasher.write_u64(value.bits());
        } else if let Some(n) = of_kinds(&[Kind::Float, Kind::PositiveBignum, Kind::NegativeBignum])
        {
            n.digits().hash(hasher);
        } else if let Some(n) = of_kinds(&[Kind::Ratio, Kind::Complex]) {
            (0..2).for_each(|part| self.add_identity(n.get(part), names, hasher));
        } else {
            hasher.write_u64(self.serial(value));
        }
    }

    /// Hashes the parts breadth first, so that the bound on their number cuts off the deepest.
    fn add_contents(&mut self, value: Value, names: Option<&Symbols>, hasher: &mut WideHasher) {
        let (mut waiting, mut next) = (SmallVec::<[Value; 16]>::new(), 0);
        let (mut part, mut room) = (value, MAX_HASHED_PARTS);
        loop {
            let fields = part.as_pair().map(|pair| pair.fields());
            if let Some(fields) = fields.or_else(|| Some(part.as_vector()?.cells())) {
                hasher.write_usize(fields.len());
                let fields = &fields[..fields.len().min(room)];
                room -= fields.len();
                for field in fields.iter().map(Cell::get) {
                    // A part that waits leaves a mark, so that its position counts.
                    if field.is_pointer() || names.is_some() {
                        hasher.write_u8(0);
                        waiting.push(field);
                    } else {
                        hasher.write_u64(field.bits());
                    }
                }
            } else if let Some(text) = part.as_text() {
                add_text(text, hasher);
            } else if let Some(numbers) = part.as_numbers() {
                numbers.bytes().iter().for_each(|byte| byte.get().hash(hasher));
            } else {
                self.add_identity(part, names, hasher);
            }
            let Some(&following) = waiting.get(next) else { return };
            (part, next) = (following, next + 1);
        }
    }
}
