//! Hash functions, and the operations on a hash table's slots.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use crate::value::{Text, Vector};
    use crate::{Error, Result, Runtime, Value, slots};

    fn below(bound: Option<u64>, hash: u32) -> Result<u64> {
        let reduced = bound.map_or(Some(hash.into()), |bound| u64::from(hash).checked_rem(bound));
        reduced.ok_or_else(|| Error::wrong_type("a positive bound", Value::fixnum(0)))
    }

    /// `(eqv-hash object [bound])`: A hash code that is the same for objects that are `eqv?`, and
    /// is below `bound` if that is given.
    #[primitive]
    fn eqv_hash(runtime: &mut Runtime, key: Value, bound: Option<u64>) -> Result<u64> {
        below(bound, runtime.hash(key, false, true))
    }

    /// `(equal-hash object [bound])`: A hash code that is the same for objects that are `equal?`,
    /// and is below `bound` if that is given.
    #[primitive]
    fn equal_hash(runtime: &mut Runtime, key: Value, bound: Option<u64>) -> Result<u64> {
        below(bound, runtime.hash(key, true, true))
    }

    /// `(string-hash string [bound])`: A hash code for the string's characters, which is below
    /// `bound` if that is given.
    #[primitive]
    fn string_hash(runtime: &mut Runtime, key: Text, bound: Option<u64>) -> Result<u64> {
        equal_hash(runtime, key.value(), bound)
    }

    #[primitive("%find-slot", FindSlot)]
    fn find_slot(
        runtime: &mut Runtime,
        vector: Vector,
        key: Value,
        by_contents: Value,
    ) -> Result<Option<usize>> {
        slots::find(runtime, vector, key, by_contents.is_true())
    }

    #[primitive("%fill-slot!")]
    fn fill_slot(
        runtime: &mut Runtime,
        vector: Vector,
        key: Value,
        by_contents: Value,
        value: Value,
    ) {
        if let Some(hash) = runtime.slot_hash(key, by_contents.is_true(), true) {
            slots::insert(&mut runtime.heap, vector, [hash, key, value]);
        }
    }

    #[primitive("%rebuild-slots")]
    fn rebuild_slots(runtime: &mut Runtime, vector: Vector) -> Result<(Vector, usize)> {
        slots::rebuild(&mut runtime.heap, vector)
    }
}
