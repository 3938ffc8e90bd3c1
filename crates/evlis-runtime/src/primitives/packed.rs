//! Numbers that are packed into a bytevector at any offset and in either byte order, for R6RS.
//!
//! The native order is little-endian on every machine, as it is for homogeneous vectors.

use std::cell::Cell;

use evlis_numbers::ElementType::{self, *};

use super::homogeneous::{decode, encode, read, write};
use crate::value::Bytevector;
use crate::{Arity, Error, Intrinsic, Primitive, Result, Runtime, Value, primitive_function};

impl Runtime {
    /// Whether an endianness is `big`, or `None` if the value is not an endianness.
    #[inline]
    pub fn is_big_endian(&self, endianness: Value) -> Option<bool> {
        match self.symbols.name(endianness.as_symbol()?) {
            "big" => Some(true),
            "little" => Some(false),
            _ => None,
        }
    }
}

#[inline]
pub(super) fn is_big(runtime: &Runtime, endianness: Value) -> Result<bool> {
    let expected = "the endianness `big` or `little`";
    runtime.is_big_endian(endianness).ok_or_else(|| Error::wrong_type(expected, endianness))
}

#[inline]
pub(super) fn field<'a>(bytes: Bytevector, index: u64, size: u64) -> Result<&'a [Cell<u8>]> {
    bytes.range(Some(index), Some(index + size))
}

/// The bytes that an accessor names, and whether they are big-endian. One that is given no
/// endianness needs an index that is a multiple of the size.
#[inline(always)]
fn locate<'a>(
    runtime: &Runtime,
    size: usize,
    arguments: &[Value],
    endianness: Option<&Value>,
) -> Result<(&'a [Cell<u8>], bool)> {
    let (bytes, index) = (arguments[0].to()?, arguments[1].to::<u64>()?);
    let is_big = match endianness {
        Some(&endianness) => is_big(runtime, endianness)?,
        None if index.is_multiple_of(size as u64) => false,
        None => return Err(misaligned(size, arguments[1])),
    };
    Ok((field(bytes, index, size as u64)?, is_big))
}

#[cold]
fn misaligned(size: usize, index: Value) -> Error {
    Error::wrong_type(&format!("an index that is a multiple of {size}"), index)
}

#[inline(always)]
fn in_order(bits: u128, size: usize, is_big: bool) -> u128 {
    if is_big { bits.swap_bytes() >> (8 * (size_of::<u128>() - size)) } else { bits }
}

#[inline(always)]
fn load(runtime: &mut Runtime, element: ElementType, arguments: &[Value]) -> Result {
    let (bytes, is_big) = locate(runtime, element.size(), arguments, arguments.get(2))?;
    Ok(decode(&mut runtime.heap, element, in_order(read(bytes), element.size(), is_big)))
}

#[inline(always)]
fn store(runtime: &Runtime, element: ElementType, arguments: &[Value]) -> Result {
    let (bytes, is_big) = locate(runtime, element.size(), arguments, arguments.get(3))?;
    write(bytes, in_order(encode(element, arguments[2])?, element.size(), is_big));
    Ok(Value::UNSPECIFIED)
}

macro_rules! accessor {
    (
        $name:expr, $operands:expr, $help:expr,
        $count:expr, $intrinsic:ident, $body:ident, $element:ident
    ) => {
        Primitive {
            name: concat!("%r6rs:", $name),
            help: concat!("`(", $name, " bytevector index", $operands, ")`: ", $help),
            needs: None,
            arity: Arity { minimum: $count, maximum: Some($count) },
            pure: matches!(Intrinsic::$intrinsic($element), Intrinsic::PackedRef(_)),
            intrinsic: Some(Intrinsic::$intrinsic($element)),
            function: primitive_function!(concat!("%r6rs:", $name), |runtime, arguments| {
                $body(runtime, $element, arguments)
            }),
        }
    };
}

macro_rules! accessors {
    ($($element:ident $tag:literal $kind:literal,)*) => {&[
        accessor!(
            "bytevector-s8-ref", "", "The byte at `index`, as an integer from -128 to 127.",
            2, PackedRef, load, S8
        ),
        accessor!(
            "bytevector-s8-set!", " number", "Stores an integer from -128 to 127 at `index`.",
            3, PackedSet, store, S8
        ),
        $(
            accessor!(
                concat!("bytevector-", $tag, "-ref"), " endianness",
                concat!("The ", $kind, " that starts at byte `index`."),
                3, PackedRef, load, $element
            ),
            accessor!(
                concat!("bytevector-", $tag, "-set!"), " number endianness",
                concat!("Stores the ", $kind, ", starting at byte `index`."),
                4, PackedSet, store, $element
            ),
            accessor!(
                concat!("bytevector-", $tag, "-native-ref"), "",
                concat!("The little-endian ", $kind, " at `index`, a multiple of its size."),
                2, PackedRef, load, $element
            ),
            accessor!(
                concat!("bytevector-", $tag, "-native-set!"), " number",
                concat!(
                    "Stores the little-endian ", $kind, " at `index`, a multiple of its size."
                ),
                3, PackedSet, store, $element
            ),
        )*
    ]};
}

pub(super) static TABLE: &[Primitive] = accessors! {
    U16 "u16" "unsigned 16-bit integer", S16 "s16" "signed 16-bit integer",
    U32 "u32" "unsigned 32-bit integer", S32 "s32" "signed 32-bit integer",
    U64 "u64" "unsigned 64-bit integer", S64 "s64" "signed 64-bit integer",
    F32 "ieee-single" "32-bit float", F64 "ieee-double" "64-bit float",
};
