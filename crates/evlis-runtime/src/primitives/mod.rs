//! The procedures written in Rust, one file for each subject.
//!
//! Names that start with `%` are for the expander and the library; no library exports them.
//! The exception is a name such as `%r6rs:fx+`, which is not built in, but is exported as `fx+`.

mod arithmetic;
mod arities;
mod bits;
mod bytevectors;
mod characters;
mod clock;
mod control;
mod custom_ports;
mod ephemerons;
mod files;
mod fixnums;
mod flonum_functions;
mod flonums;
mod hashes;
mod homogeneous;
mod input;
mod integers;
mod json;
mod lists;
mod long_work;
mod numbers;
mod output;
mod packed;
mod packed_integers;
mod ports;
mod predicates;
mod process;
mod r6rs_notation;
mod r6rs_ports;
mod records;
mod regex;
mod sequences;
mod strings;
mod system;
mod unicode;
mod utf;
mod vectors;

pub(crate) use regex::Patterns;
pub use system::features;

use crate::names::NameTable;

use crate::{Comparison, FromValue, Primitive, Result, Value};

static TABLES: &[&[Primitive]] = &[
    arithmetic::table::TABLE,
    arities::table::TABLE,
    bits::table::TABLE,
    bytevectors::table::TABLE,
    characters::table::TABLE,
    clock::table::TABLE,
    control::table::TABLE,
    custom_ports::table::TABLE,
    ephemerons::table::TABLE,
    files::table::TABLE,
    fixnums::table::TABLE,
    flonum_functions::table::TABLE,
    flonums::table::TABLE,
    hashes::table::TABLE,
    homogeneous::TABLE,
    input::table::TABLE,
    integers::table::TABLE,
    json::table::TABLE,
    lists::table::TABLE,
    lists::CXR_TABLE,
    numbers::table::TABLE,
    output::table::TABLE,
    packed::TABLE,
    packed_integers::table::TABLE,
    ports::table::TABLE,
    predicates::table::TABLE,
    process::table::TABLE,
    r6rs_ports::table::TABLE,
    records::table::TABLE,
    regex::table::TABLE,
    strings::table::TABLE,
    system::table::TABLE,
    unicode::table::TABLE,
    utf::table::TABLE,
    vectors::table::TABLE,
];

pub fn all() -> impl Iterator<Item = &'static Primitive> {
    TABLES.iter().copied().flatten()
}

/// Each number is a table's index and then, in its low byte, the primitive's.
static BY_NAME: NameTable<2048> = {
    let (mut names, mut table) = (NameTable::EMPTY, 0);
    while table < TABLES.len() {
        let mut index = 0;
        while index < TABLES[table].len() {
            names.insert(TABLES[table][index].name.as_bytes(), (table << 8 | index) as u32);
            index += 1;
        }
        table += 1;
    }
    names
};

pub fn find(name: &str) -> Option<&'static Primitive> {
    let primitive = |number: u32| &TABLES[number as usize >> 8][number as usize & 0xFF];
    BY_NAME.candidates(name).map(primitive).find(|primitive| primitive.name == name)
}

/// The primitives that generated code names directly.
pub fn named(name: &str) -> &'static Primitive {
    find(name).unwrap_or_else(|| panic!("no primitive {name}"))
}

/// Whether each argument is so related to the next. Every argument's type is checked.
#[inline]
fn chain<T: FromValue>(
    first: T,
    rest: &[Value],
    holds: impl Fn(&T, &T) -> Result<bool>,
) -> Result<bool> {
    let (mut previous, mut all_hold) = (first, true);
    for next in rest {
        let next = next.to()?;
        all_hold &= holds(&previous, &next)?;
        previous = next;
    }
    Ok(all_hold)
}

/// [`chain`] for a comparison of each argument's key.
#[inline]
fn ordered<T: FromValue + Copy, K: PartialOrd>(
    comparison: Comparison,
    first: T,
    rest: &[Value],
    key: impl Fn(T) -> K,
) -> Result<bool> {
    chain(first, rest, |a, b| Ok(comparison.holds(&key(*a), &key(*b))))
}
