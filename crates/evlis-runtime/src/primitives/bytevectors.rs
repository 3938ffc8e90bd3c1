//! Bytevectors.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use std::cell::Cell;

    use evlis_numbers::ElementType::U8;

    use crate::primitives::sequences;
    use crate::value::{Bytevector, Text};
    use crate::{Error, Result, Runtime, Sequence, Types, Value};

    /// `(bytevector? object)`: Whether the object is a bytevector.
    #[primitive("bytevector?", Is(Types::BYTEVECTOR))]
    fn is_bytevector(value: Value) -> bool {
        Types::BYTEVECTOR.admits(value)
    }

    /// `(bytevector byte ...)`: A new bytevector of the bytes, which are exact integers from 0 to
    /// 255.
    #[primitive]
    fn bytevector(runtime: &mut Runtime, bytes: &[Value]) -> Result<Bytevector> {
        sequences::collect(&mut runtime.heap, bytes.len(), bytes.iter().copied())
    }

    /// `(make-bytevector length [byte])`: A new bytevector of `length` copies of `byte`, which is 0
    /// by default.
    #[primitive]
    fn make_bytevector(
        runtime: &mut Runtime,
        length: usize,
        fill: Option<u8>,
    ) -> Result<Bytevector> {
        runtime.heap.filled(length, fill.unwrap_or(0))
    }

    /// R6RS lets a byte that fills a bytevector be signed or unsigned.
    fn either_sign(fill: Value) -> Result<u8> {
        match fill.as_fixnum() {
            Some(byte @ -128..=255) => Ok(byte as u8),
            _ => Err(Error::wrong_type("an exact integer from -128 to 255", fill)),
        }
    }

    #[primitive("%r6rs:make-bytevector")]
    fn make_with_either_sign(
        runtime: &mut Runtime,
        length: usize,
        fill: Option<Value>,
    ) -> Result<Bytevector> {
        make_bytevector(runtime, length, fill.map(either_sign).transpose()?)
    }

    /// `(bytevector-length bytevector)`: How many bytes the bytevector has.
    #[primitive(Length(Sequence::Numbers(U8)))]
    fn bytevector_length(bytes: Bytevector) -> usize {
        bytes.length()
    }

    /// `(bytevector-u8-ref bytevector index)`: The byte at `index`, counting from 0.
    #[primitive(Ref(Sequence::Numbers(U8)))]
    fn bytevector_u8_ref(bytes: Bytevector, index: u64) -> Result<u8> {
        bytes.at(index).map(Cell::get)
    }

    /// `(bytevector-u8-set! bytevector index byte)`: Replaces the byte at `index`, counting from 0.
    #[primitive("bytevector-u8-set!", Set(Sequence::Numbers(U8)))]
    fn bytevector_u8_set(bytes: Bytevector, index: u64, byte: u8) -> Result<()> {
        bytes.at(index).map(|slot| slot.set(byte))
    }

    /// `(bytevector-copy bytevector [start] [end])`: A new bytevector of the bytes from `start` up
    /// to `end`, or of all of them.
    #[primitive]
    fn bytevector_copy(
        runtime: &mut Runtime,
        bytes: Bytevector,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result {
        runtime.heap.concatenate(&[bytes.range(start, end)?])
    }

    /// `(bytevector-copy! target index source [start] [end])`: Copies the bytes of `source` from
    /// `start` up to `end` into `target`, beginning at `index`.
    #[primitive("bytevector-copy!")]
    fn bytevector_copy_in(
        runtime: &mut Runtime,
        to: Bytevector,
        at: u64,
        from: Bytevector,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result<()> {
        to.copy_in(&mut runtime.heap, at, from.range(start, end)?)
    }

    /// R6RS puts the source first, and ends with a count.
    #[primitive("%r6rs:bytevector-copy!")]
    fn bytevector_copy_out(
        runtime: &mut Runtime,
        from: Bytevector,
        start: u64,
        to: Bytevector,
        at: u64,
        count: u64,
    ) -> Result<()> {
        bytevector_copy_in(runtime, to, at, from, Some(start), Some(start + count))
    }

    /// `(bytevector-fill! bytevector byte)`: Replaces every byte with `byte`, which is from -128 to
    /// 255.
    #[primitive("%r6rs:bytevector-fill!")]
    fn bytevector_fill(runtime: &mut Runtime, bytes: Bytevector, fill: Value) -> Result<()> {
        either_sign(fill).map(|fill| runtime.heap.fill(bytes.cells(), fill))
    }

    /// `(bytevector-append bytevector ...)`: A new bytevector that joins the bytevectors end to
    /// end.
    #[primitive]
    fn bytevector_append(runtime: &mut Runtime, bytevectors: &[Value]) -> Result {
        sequences::append::<u8>(&mut runtime.heap, bytevectors)
    }

    /// `(utf8->string bytevector [start] [end])`: Decodes the bytes from `start` up to `end` as
    /// UTF-8, into a new string.
    #[primitive("utf8->string")]
    fn utf8_to_string(bytes: Bytevector, start: Option<u64>, end: Option<u64>) -> Result<String> {
        String::from_utf8(bytes.range(start, end)?.iter().map(Cell::get).collect())
            .map_err(|_| Error::wrong_type("UTF-8", bytes.value()))
    }

    /// `(string->utf8 string [start] [end])`: Encodes the characters from `start` up to `end` as
    /// UTF-8, into a new bytevector.
    #[primitive("string->utf8")]
    fn string_to_utf8(
        runtime: &mut Runtime,
        text: Text,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result {
        Ok(runtime.heap.array_of(&crate::utf8::encode(text.range(start, end)?)))
    }
}
