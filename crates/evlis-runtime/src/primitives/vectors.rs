//! Vectors.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use std::cell::Cell;

    use crate::primitives::sequences;
    use crate::value::{Text, Vector};
    use crate::{List, Result, Runtime, Sequence, Types, Value};

    /// `(vector? object)`: Whether the object is a vector.
    #[primitive("vector?", Is(Types::VECTOR))]
    fn is_vector(value: Value) -> bool {
        value.as_vector().is_some()
    }

    /// `(vector object ...)`: A new vector of the objects.
    #[primitive(Vector)]
    fn vector(runtime: &mut Runtime, items: &[Value]) -> Value {
        runtime.heap.array_of(items)
    }

    /// `(make-vector length [fill])`: A new vector of `length` items, each of which is `fill`, or 0
    /// by default.
    #[primitive]
    fn make_vector(runtime: &mut Runtime, length: usize, fill: Option<Value>) -> Result<Vector> {
        runtime.heap.filled(length, fill.unwrap_or(Value::fixnum(0)))
    }

    /// `(vector-length vector)`: How many items the vector has.
    #[primitive(Length(Sequence::Vector))]
    fn vector_length(vector: Vector) -> usize {
        vector.length()
    }

    /// `(vector-ref vector index)`: The item at `index`, counting from 0.
    #[primitive(Ref(Sequence::Vector))]
    fn vector_ref(vector: Vector, index: u64) -> Result {
        vector.at(index).map(Cell::get)
    }

    /// `(vector-set! vector index object)`: Replaces the item at `index`, counting from 0.
    #[primitive("vector-set!", Set(Sequence::Vector))]
    fn vector_set(runtime: &mut Runtime, vector: Vector, index: u64, value: Value) -> Result<()> {
        vector.at(index).map(|slot| runtime.heap.store(slot, value))
    }

    /// `(vector->list vector [start] [end])`: A list of the items from `start` up to `end`, or of
    /// all of them.
    #[primitive("vector->list")]
    fn vector_to_list(
        runtime: &mut Runtime,
        vector: Vector,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result {
        sequences::to_list(&mut runtime.heap, vector.range(start, end)?, |item| item)
    }

    /// `(list->vector list)`: A new vector of the items in the list.
    #[primitive("list->vector")]
    fn list_to_vector(runtime: &mut Runtime, list: List) -> Result<Vector> {
        sequences::collect(&mut runtime.heap, list.length(), list.iter())
    }

    /// `(vector->string vector [start] [end])`: A new string of the vector's characters from
    /// `start` up to `end`, or of all of them.
    #[primitive("vector->string")]
    fn vector_to_string(
        runtime: &mut Runtime,
        vector: Vector,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result<Text> {
        let items = vector.range(start, end)?;
        sequences::collect(&mut runtime.heap, items.len(), items.iter().map(Cell::get))
            .map_err(|error| error.about_whole("a vector of characters", vector.value()))
    }

    /// `(string->vector string [start] [end])`: A new vector of the string's characters from
    /// `start` up to `end`, or of all of them.
    #[primitive("string->vector")]
    fn string_to_vector(
        runtime: &mut Runtime,
        text: Text,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result<Vector> {
        let characters = text.range(start, end)?;
        let items = characters.iter().map(|c| Value::character(c.get()));
        sequences::collect(&mut runtime.heap, characters.len(), items)
    }

    /// `(vector-copy vector [start] [end])`: A new vector of the items from `start` up to `end`, or
    /// of all of them.
    #[primitive]
    fn vector_copy(
        runtime: &mut Runtime,
        vector: Vector,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result {
        runtime.heap.concatenate(&[vector.range(start, end)?])
    }

    /// `(vector-copy! target index source [start] [end])`: Copies the items of `source` from
    /// `start` up to `end` into `target`, beginning at `index`.
    #[primitive("vector-copy!")]
    fn vector_copy_in(
        runtime: &mut Runtime,
        to: Vector,
        at: u64,
        from: Vector,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result<()> {
        to.copy_in(&mut runtime.heap, at, from.range(start, end)?)
    }

    /// `(vector-append vector ...)`: A new vector that joins the vectors end to end.
    #[primitive]
    fn vector_append(runtime: &mut Runtime, vectors: &[Value]) -> Result {
        sequences::append::<Value>(&mut runtime.heap, vectors)
    }

    /// `(vector-fill! vector object [start] [end])`: Replaces the items from `start` up to `end`,
    /// or all of them, with the object.
    #[primitive("vector-fill!")]
    fn vector_fill(
        runtime: &mut Runtime,
        vector: Vector,
        fill: Value,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result<()> {
        vector.range(start, end).map(|cells| runtime.heap.fill(cells, fill))
    }
}
