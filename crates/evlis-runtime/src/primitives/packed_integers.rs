//! Integers of any size that are packed into a bytevector, for R6RS.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use std::cell::Cell;

    use dashu_base::BitTest;
    use evlis_numbers::{IBig, UBig};

    use crate::platform::to_size;
    use crate::primitives::packed::{field, is_big};
    use crate::value::Bytevector;
    use crate::{Error, List, Result, Runtime, Value};

    struct Format {
        size: u64,
        is_big: bool,
        is_signed: bool,
    }

    impl Format {
        fn unsigned(runtime: &Runtime, endianness: Value, size: Value) -> Result<Self> {
            let positive = size.to().ok().filter(|&size: &u64| size > 0);
            let size = positive.ok_or_else(|| Error::wrong_type("a positive size", size))?;
            Ok(Self { size, is_big: is_big(runtime, endianness)?, is_signed: false })
        }

        fn signed(runtime: &Runtime, endianness: Value, size: Value) -> Result<Self> {
            Ok(Self { is_signed: true, ..Self::unsigned(runtime, endianness, size)? })
        }

        fn lowest_first<'a>(&self, cells: &'a [Cell<u8>]) -> impl Iterator<Item = &'a Cell<u8>> {
            (0..cells.len()).map(|at| &cells[if self.is_big { cells.len() - 1 - at } else { at }])
        }

        fn load(&self, runtime: &mut Runtime, bytes: Bytevector, index: u64) -> Result {
            let cells = field(bytes, index, self.size)?;
            runtime.heap.check_request(cells.len(), 1)?;
            let bytes = Vec::from_iter(self.lowest_first(cells).map(Cell::get));
            Ok(runtime.heap.integer(&match self.is_signed {
                true => IBig::from_le_bytes(&bytes),
                false => UBig::from_le_bytes(&bytes).into(),
            }))
        }

        fn store(&self, bytes: Bytevector, index: u64, integer: Value) -> Result<()> {
            let (cells, n) = (field(bytes, index, self.size)?, integer.to::<IBig>()?);
            let (bits, is_negative) = (8 * self.size, n < IBig::ZERO);
            let (significant, sign) = if is_negative { (!n, u8::MAX) } else { (n, 0) };
            if significant.bit_len() as u64 + u64::from(self.is_signed) > bits
                || (is_negative && !self.is_signed)
            {
                let kind = if self.is_signed { "a signed" } else { "an unsigned" };
                return Err(Error::wrong_type(&format!("{kind} integer of {bits} bits"), integer));
            }
            let digits = significant.to_le_bytes().into_iter().chain(std::iter::repeat(0));
            self.lowest_first(cells).zip(digits).for_each(|(cell, byte)| cell.set(byte ^ sign));
            Ok(())
        }

        fn load_all(&self, runtime: &mut Runtime, bytes: Bytevector) -> Result {
            if !(bytes.length() as u64).is_multiple_of(self.size) {
                let expected = format!("a bytevector whose length is a multiple of {}", self.size);
                return Err(Error::wrong_type(&expected, bytes.value()));
            }
            let count = bytes.length() as u64 / self.size;
            runtime.heap.check_pairs(to_size(count))?;
            (0..count).try_rfold(Value::NULL, |rest, position| {
                let integer = self.load(runtime, bytes, position * self.size)?;
                runtime.heap.check_overflow(0).map(|()| runtime.heap.cons(integer, rest))
            })
        }

        fn store_all(&self, runtime: &mut Runtime, integers: List) -> Result<Bytevector> {
            let length = integers.length().saturating_mul(to_size(self.size));
            let bytes = runtime.heap.filled(length, 0)?;
            for (position, integer) in (0..).zip(integers.iter()) {
                self.store(bytes, position * self.size, integer)?;
            }
            Ok(bytes)
        }
    }

    /// `(bytevector-uint-ref bytevector index endianness size)`: The unsigned integer in the `size`
    /// bytes that start at `index`.
    #[primitive("%r6rs:bytevector-uint-ref")]
    fn unsigned_ref(
        runtime: &mut Runtime,
        bytes: Bytevector,
        index: u64,
        endianness: Value,
        size: Value,
    ) -> Result {
        Format::unsigned(runtime, endianness, size)?.load(runtime, bytes, index)
    }

    /// `(bytevector-uint-set! bytevector index integer endianness size)`: Stores the unsigned
    /// integer in the `size` bytes that start at `index`.
    #[primitive("%r6rs:bytevector-uint-set!")]
    fn unsigned_set(
        runtime: &Runtime,
        bytes: Bytevector,
        index: u64,
        integer: Value,
        endianness: Value,
        size: Value,
    ) -> Result<()> {
        Format::unsigned(runtime, endianness, size)?.store(bytes, index, integer)
    }

    /// `(bytevector->uint-list bytevector endianness size)`: A list of the unsigned integers in the
    /// bytevector, each of which takes `size` bytes.
    #[primitive("%r6rs:bytevector->uint-list")]
    fn to_unsigned_list(
        runtime: &mut Runtime,
        bytes: Bytevector,
        endianness: Value,
        size: Value,
    ) -> Result {
        Format::unsigned(runtime, endianness, size)?.load_all(runtime, bytes)
    }

    /// `(uint-list->bytevector list endianness size)`: A new bytevector of the unsigned integers in
    /// the list, each of which takes `size` bytes.
    #[primitive("%r6rs:uint-list->bytevector")]
    fn from_unsigned_list(
        runtime: &mut Runtime,
        integers: List,
        endianness: Value,
        size: Value,
    ) -> Result<Bytevector> {
        Format::unsigned(runtime, endianness, size)?.store_all(runtime, integers)
    }

    /// `(bytevector-sint-ref bytevector index endianness size)`: The signed integer in the `size`
    /// bytes that start at `index`.
    #[primitive("%r6rs:bytevector-sint-ref")]
    fn signed_ref(
        runtime: &mut Runtime,
        bytes: Bytevector,
        index: u64,
        endianness: Value,
        size: Value,
    ) -> Result {
        Format::signed(runtime, endianness, size)?.load(runtime, bytes, index)
    }

    /// `(bytevector-sint-set! bytevector index integer endianness size)`: Stores the signed integer
    /// in the `size` bytes that start at `index`.
    #[primitive("%r6rs:bytevector-sint-set!")]
    fn signed_set(
        runtime: &Runtime,
        bytes: Bytevector,
        index: u64,
        integer: Value,
        endianness: Value,
        size: Value,
    ) -> Result<()> {
        Format::signed(runtime, endianness, size)?.store(bytes, index, integer)
    }

    /// `(bytevector->sint-list bytevector endianness size)`: A list of the signed integers in the
    /// bytevector, each of which takes `size` bytes.
    #[primitive("%r6rs:bytevector->sint-list")]
    fn to_signed_list(
        runtime: &mut Runtime,
        bytes: Bytevector,
        endianness: Value,
        size: Value,
    ) -> Result {
        Format::signed(runtime, endianness, size)?.load_all(runtime, bytes)
    }

    /// `(sint-list->bytevector list endianness size)`: A new bytevector of the signed integers in
    /// the list, each of which takes `size` bytes.
    #[primitive("%r6rs:sint-list->bytevector")]
    fn from_signed_list(
        runtime: &mut Runtime,
        integers: List,
        endianness: Value,
        size: Value,
    ) -> Result<Bytevector> {
        Format::signed(runtime, endianness, size)?.store_all(runtime, integers)
    }
}
