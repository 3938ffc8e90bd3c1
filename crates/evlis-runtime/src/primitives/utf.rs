//! Between strings and bytevectors in UTF-16 and UTF-32, and R6RS's lenient reading of UTF-8.
//!
//! Bytes that encode no character are read as the replacement character.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use std::cell::Cell;

    use crate::primitives::packed::is_big;
    use crate::value::{Bytevector, Text};
    use crate::{Result, Runtime, Value, utf8};

    const BYTE_ORDER_MARK: u32 = 0xFEFF;

    /// R7RS's procedure of this name refuses bytes that are not UTF-8.
    #[primitive("%r6rs:utf8->string")]
    fn from_utf8(runtime: &mut Runtime, bytes: Bytevector) -> Result {
        utf8::decode(&mut runtime.heap, &Vec::from_iter(bytes.iter()))
    }

    fn encode<const SIZE: usize>(
        runtime: &mut Runtime,
        count: usize,
        big_endian_units: impl Iterator<Item = [u8; SIZE]>,
        endianness: Option<Value>,
    ) -> Result<Bytevector> {
        let is_big = endianness.map_or(Ok(true), |endianness| is_big(runtime, endianness))?;
        runtime.heap.check_request(count, SIZE)?;
        let bytes = big_endian_units.flat_map(|mut unit| {
            if !is_big {
                unit.reverse();
            }
            unit
        });
        Ok(runtime.heap.array(count * SIZE, bytes))
    }

    /// `(string->utf16 string [endianness])`: Encodes the string as UTF-16, into a new bytevector.
    /// It is big-endian by default, and has no byte-order mark.
    #[primitive("%r6rs:string->utf16")]
    fn to_utf16(
        runtime: &mut Runtime,
        text: Text,
        endianness: Option<Value>,
    ) -> Result<Bytevector> {
        let units = text.iter().flat_map(|c| {
            let mut units = [0; 2];
            let count = c.encode_utf16(&mut units).len();
            units.map(u16::to_be_bytes).into_iter().take(count)
        });
        encode(runtime, text.iter().map(char::len_utf16).sum(), units, endianness)
    }

    /// `(string->utf32 string [endianness])`: Encodes the string as UTF-32, into a new bytevector.
    /// It is big-endian by default, and has no byte-order mark.
    #[primitive("%r6rs:string->utf32")]
    fn to_utf32(
        runtime: &mut Runtime,
        text: Text,
        endianness: Option<Value>,
    ) -> Result<Bytevector> {
        encode(runtime, text.length(), text.iter().map(|c| u32::from(c).to_be_bytes()), endianness)
    }

    fn unit(bytes: &[Cell<u8>], is_big: bool) -> u32 {
        let add = |unit: u32, byte: &Cell<u8>| unit << 8 | u32::from(byte.get());
        if is_big { bytes.iter().fold(0, add) } else { bytes.iter().rfold(0, add) }
    }

    /// The code units after any byte-order mark. An incomplete one is the replacement character.
    fn units(
        runtime: &Runtime,
        bytes: Bytevector,
        size: usize,
        endianness: Value,
        is_mandatory: Option<Value>,
    ) -> Result<impl Iterator<Item = u32> + Clone + use<>> {
        let (cells, given) = (bytes.cells(), is_big(runtime, endianness)?);
        let start = cells.get(..size).filter(|_| !is_mandatory.is_some_and(Value::is_true));
        let marked = [true, false]
            .into_iter()
            .find(|&is_big| start.is_some_and(|start| unit(start, is_big) == BYTE_ORDER_MARK));
        Ok(cells.chunks(size).skip(marked.is_some().into()).map(move |bytes| {
            match bytes.len() == size {
                true => unit(bytes, marked.unwrap_or(given)),
                false => char::REPLACEMENT_CHARACTER.into(),
            }
        }))
    }

    fn collect(
        runtime: &mut Runtime,
        characters: impl Iterator<Item = Option<char>> + Clone,
    ) -> Result<Text> {
        let length = characters.clone().count();
        runtime.heap.check_request(length, size_of::<char>())?;
        Ok(runtime.heap.array(length, characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))))
    }

    /// `(utf16->string bytevector endianness [mandatory?])`: Decodes UTF-16 into a new string. A
    /// byte-order mark overrides the endianness, unless `mandatory?` is true.
    #[primitive("%r6rs:utf16->string")]
    fn from_utf16(
        runtime: &mut Runtime,
        bytes: Bytevector,
        endianness: Value,
        is_mandatory: Option<Value>,
    ) -> Result<Text> {
        let units = units(runtime, bytes, 2, endianness, is_mandatory)?.map(|unit| unit as u16);
        collect(runtime, char::decode_utf16(units).map(std::result::Result::ok))
    }

    /// `(utf32->string bytevector endianness [mandatory?])`: Decodes UTF-32 into a new string. A
    /// byte-order mark overrides the endianness, unless `mandatory?` is true.
    #[primitive("%r6rs:utf32->string")]
    fn from_utf32(
        runtime: &mut Runtime,
        bytes: Bytevector,
        endianness: Value,
        is_mandatory: Option<Value>,
    ) -> Result<Text> {
        let units = units(runtime, bytes, 4, endianness, is_mandatory)?;
        collect(runtime, units.map(char::from_u32))
    }
}
