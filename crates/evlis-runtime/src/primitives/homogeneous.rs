//! Homogeneous numeric vectors: SRFI 4, and the basic procedures of SRFI 160.

use std::cell::Cell;

use evlis_numbers::ElementType::{self, *};
use evlis_numbers::Number;

use crate::platform::to_size;
use crate::value::Numbers;
use crate::{
    Arity, Error, Heap, IntoValue, Intrinsic, List, Primitive, Result, Sequence, Types, Value,
    number, primitive_function,
};

#[inline(always)]
pub(super) fn read(element: &[Cell<u8>]) -> u128 {
    let mut bytes = [0; 16];
    bytes.iter_mut().zip(element).for_each(|(byte, cell)| *byte = cell.get());
    u128::from_le_bytes(bytes)
}

#[inline(always)]
pub(super) fn write(element: &[Cell<u8>], bits: u128) {
    element.iter().zip(bits.to_le_bytes()).for_each(|(cell, byte)| cell.set(byte));
}

impl Numbers {
    /// Each element in decimal.
    pub fn texts(self) -> impl Iterator<Item = String> {
        self.elements().map(move |bytes| self.element_type().decode(read(bytes)).to_string_in(10))
    }
}

#[inline(always)]
pub(super) fn decode(heap: &mut Heap, element: ElementType, bits: u128) -> Value {
    match element {
        F32 => heap.float(f32::from_bits(bits as u32).into()),
        F64 => heap.float(f64::from_bits(bits as u64)),
        C64 | C128 => heap.number(&element.decode(bits)),
        _ => heap.wide_integer(element.decode_integer(bits)),
    }
}

#[inline(always)]
pub(super) fn encode(element: ElementType, value: Value) -> Result<u128> {
    let quick = match element {
        F32 => value.as_float().map(|x| (x as f32).to_bits().into()),
        F64 => value.as_float().map(|x| x.to_bits().into()),
        _ => value.as_fixnum().and_then(|n| element.encode_integer(n.into())),
    };
    quick.map_or_else(|| encode_any(element, value), Ok)
}

#[inline(never)]
fn encode_any(element: ElementType, value: Value) -> Result<u128> {
    let bits = number::to_number(value).and_then(|number: Number| element.encode(&number));
    bits.ok_or_else(|| Error::wrong_type(&element.expected(), value))
}

#[inline(always)]
fn as_vector(element: ElementType, value: Value) -> Option<Numbers> {
    value.as_numbers().filter(|vector| vector.element_type() == element)
}

#[inline(always)]
fn bytes_of<'a>(element: ElementType, value: Value) -> Result<&'a [Cell<u8>]> {
    as_vector(element, value).map(Numbers::bytes).ok_or_else(|| not_a_vector(element, value))
}

#[cold]
fn not_a_vector(element: ElementType, value: Value) -> Error {
    let article = if element.name().starts_with(['s', 'f']) { "an" } else { "a" };
    Error::wrong_type(&format!("{article} {}vector", element.name()), value)
}

#[inline(always)]
fn element_at<'a>(element: ElementType, vector: Value, index: Value) -> Result<&'a [Cell<u8>]> {
    let (mut elements, index) =
        (bytes_of(element, vector)?.chunks_exact(element.size()), index.to()?);
    let length = elements.len();
    elements.nth(to_size(index)).ok_or_else(|| Error::out_of_range(index, length))
}

fn zeros(heap: &mut Heap, element: ElementType, length: usize) -> Result<Numbers> {
    heap.check_request(length, element.size())?;
    Ok(heap.zeroed_numbers(element, length * element.size()))
}

#[inline(always)]
fn make(heap: &mut Heap, element: ElementType, arguments: &[Value]) -> Result {
    let bits = arguments.get(1).map_or(Ok(0), |&fill| encode(element, fill))?;
    let vector = zeros(heap, element, arguments[0].to()?)?;
    if bits != 0 {
        vector.bytes().chunks_exact(element.size()).for_each(|bytes| write(bytes, bits));
    }
    Ok(vector.value())
}

#[inline(never)]
fn collect(
    heap: &mut Heap,
    element: ElementType,
    length: usize,
    items: &mut dyn Iterator<Item = Value>,
) -> Result {
    let vector = zeros(heap, element, length)?;
    for (bytes, item) in vector.elements().zip(items) {
        write(bytes, encode(element, item)?);
    }
    Ok(vector.value())
}

#[inline(never)]
fn to_list(heap: &mut Heap, element: ElementType, arguments: &[Value]) -> Result {
    let elements = bytes_of(element, arguments[0])?.chunks_exact(element.size());
    let bound = |index: usize| arguments.get(index).map(|bound| bound.to()).transpose();
    let range = super::sequences::range_within(elements.len(), bound(1)?, bound(2)?)?;
    heap.check_pairs(range.len())?;
    elements.take(range.end).skip(range.start).try_rfold(Value::NULL, |rest, bytes| {
        let item = decode(heap, element, read(bytes));
        heap.check_overflow(0).map(|()| heap.cons(item, rest))
    })
}

fn is_valid(element: ElementType, value: Value) -> bool {
    match element {
        F32 | F64 => Types::FLOAT.admits(value),
        C64 | C128 => number::to_number(value).is_some_and(|number| !number.is_exact()),
        _ => encode(element, value).is_ok(),
    }
}

macro_rules! entry {
    ($name:expr, $operands:literal, $help:expr, ($least:literal, $most:expr), $intrinsic:expr, $body:expr) => {
        Primitive {
            name: $name,
            help: concat!("`(", $name, " ", $operands, ")`: ", $help),
            needs: None,
            arity: Arity { minimum: $least, maximum: $most },
            pure: !matches!($intrinsic, Some(Intrinsic::Set(_))),
            intrinsic: $intrinsic,
            function: primitive_function!($name, $body),
        }
    };
}

macro_rules! table {
    ($($element:ident $tag:literal,)*) => {&[$(
        entry!(
            concat!("make-", $tag, "vector"), "length [fill]",
            concat!("A new ", $tag, "vector of `length` copies of `fill`, which is 0 by default."),
            (1, Some(2)), None,
            |runtime, arguments| make(&mut runtime.heap, $element, arguments)
        ),
        entry!(
            concat!($tag, "vector"), "number ...",
            concat!("A new ", $tag, "vector of the numbers."),
            (0, None), None,
            |runtime, items| {
                collect(&mut runtime.heap, $element, items.len(), &mut items.iter().copied())
            }
        ),
        entry!(
            concat!("list->", $tag, "vector"), "list",
            concat!("A new ", $tag, "vector of the numbers in the list."),
            (1, Some(1)), None,
            |runtime, arguments| {
                let list = arguments[0].to::<List>()?;
                collect(&mut runtime.heap, $element, list.length(), &mut list.iter())
            }
        ),
        entry!(
            concat!($tag, "vector->list"), "vector [start] [end]",
            "A list of the elements from `start` up to `end`, or of all of them.",
            (1, Some(3)), None,
            |runtime, arguments| to_list(&mut runtime.heap, $element, arguments)
        ),
        entry!(
            concat!($tag, "vector?"), "object",
            concat!("Whether the object is a vector of ", $tag, " elements."),
            (1, Some(1)), None,
            |_, arguments| Ok(Value::boolean(as_vector($element, arguments[0]).is_some()))
        ),
        entry!(
            concat!($tag, "?"), "object",
            concat!("Whether the object is a number of the kind that ", $tag, "vectors hold."),
            (1, Some(1)), None,
            |_, arguments| Ok(Value::boolean(is_valid($element, arguments[0])))
        ),
        entry!(
            concat!($tag, "vector-length"), "vector",
            "How many elements the vector has.",
            (1, Some(1)), Some(Intrinsic::Length(Sequence::Numbers($element))),
            |runtime, arguments| {
                let bytes = bytes_of($element, arguments[0])?;
                (bytes.len() / $element.size()).into_value(&mut runtime.heap)
            }
        ),
        entry!(
            concat!($tag, "vector-ref"), "vector index",
            "The element at `index`, counting from 0.",
            (2, Some(2)), Some(Intrinsic::Ref(Sequence::Numbers($element))),
            |runtime, arguments| {
                let bytes = element_at($element, arguments[0], arguments[1])?;
                Ok(decode(&mut runtime.heap, $element, read(bytes)))
            }
        ),
        entry!(
            concat!($tag, "vector-set!"), "vector index number",
            "Replaces the element at `index`, counting from 0.",
            (3, Some(3)), Some(Intrinsic::Set(Sequence::Numbers($element))),
            |_, arguments| {
                let bytes = element_at($element, arguments[0], arguments[1])?;
                write(bytes, encode($element, arguments[2])?);
                Ok(Value::UNSPECIFIED)
            }
        ),
    )*]};
}

pub(super) static TABLE: &[Primitive] = table! {
    U8 "u8", S8 "s8", U16 "u16", S16 "s16", U32 "u32", S32 "s32", U64 "u64", S64 "s64",
    F32 "f32", F64 "f64", C64 "c64", C128 "c128",
};
