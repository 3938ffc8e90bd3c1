//! Typed views of heap objects.
//!
//! A view, and any slice from it, is valid until the next collection. Every `SAFETY` argument here
//! rests on two rules: a view is made only after a check of the tag or header, and no code keeps
//! one while the VM runs, since only the VM collects. Fields that hold values are changed through
//! [`Heap::store`](crate::Heap::store), which has the write barrier.

use std::cell::Cell;
use std::marker::PhantomData;

use evlis_numbers::{ElementType, Limb};
use evlis_syntax::Symbol;

use super::Value;
use super::layout::*;
use crate::Primitive;

/// # Safety
/// A live object at `address` has `length` initialised items of type `T` after `skip` words.
#[inline]
unsafe fn items_at<'a, T>(address: u64, skip: usize, length: usize) -> &'a [T] {
    // SAFETY: the caller names initialised items inside a live object, which cannot move before the
    // next collection. Items that can change are borrowed as `Cell`s.
    unsafe { std::slice::from_raw_parts((address as *const u64).add(skip).cast(), length) }
}

impl Value {
    #[inline]
    pub fn as_pair(self) -> Option<Pair> {
        (self.tag() == PAIR_TAG).then_some(Pair(self))
    }

    #[inline]
    pub fn as_closure(self) -> Option<Closure> {
        (self.tag() == CLOSURE_TAG).then_some(Closure(self))
    }

    #[inline]
    pub fn as_vector(self) -> Option<Vector> {
        self.as_array()
    }

    #[inline]
    pub fn as_text(self) -> Option<Text> {
        self.as_array()
    }

    #[inline]
    pub fn as_array<T: Element>(self) -> Option<Array<T>> {
        let matches = match T::KIND {
            Kind::Vector => self.tag() == VECTOR_TAG,
            kind => self.as_object(kind).is_some(),
        };
        matches.then_some(Array(self, PhantomData))
    }

    #[inline]
    pub fn as_numbers(self) -> Option<Numbers> {
        self.as_object(Kind::Numbers).or(self.as_object(Kind::Bytevector)).map(Numbers)
    }

    #[inline]
    pub fn as_object(self, kind: Kind) -> Option<Object> {
        (self.tag() == OBJECT_TAG && Object(self).header().is(kind)).then_some(Object(self))
    }

    #[inline]
    pub(super) fn object_header(self) -> Option<Header> {
        (self.tag() == OBJECT_TAG).then(|| Object(self).header())
    }

    /// The value as a record with exactly this header, and so of that type.
    #[inline]
    pub fn as_record(self, header: Header) -> Option<Object> {
        (self.tag() == OBJECT_TAG && Object(self).header() == header).then_some(Object(self))
    }

    /// # Safety
    /// The value has the pointer tag `tag`, and is not a pair.
    #[inline]
    unsafe fn header(self, tag: u64) -> Header {
        // SAFETY: the caller has checked the tag, and every heap object but a pair starts with a
        // header.
        unsafe { Header(*((self.0 - tag) as *const u64)) }
    }
}

#[derive(Clone, Copy)]
pub struct Pair(Value);

impl Pair {
    #[inline]
    pub fn value(self) -> Value {
        self.0
    }

    /// The car and the cdr.
    #[inline]
    pub fn fields<'a>(self) -> &'a [Cell<Value>] {
        // SAFETY: `as_pair` checked the tag, and a pair is always allocated as two values.
        unsafe { items_at(self.0.0 - PAIR_TAG, 0, 2) }
    }

    #[inline]
    pub fn car(self) -> Value {
        self.fields()[0].get()
    }

    #[inline]
    pub fn cdr(self) -> Value {
        self.fields()[1].get()
    }
}

/// What an [`Array`] can hold. Unsafe code relies on each type having its own `KIND`, so the three
/// implementations here must be the only ones.
pub trait Element: Copy + PartialEq + 'static {
    const KIND: Kind;
    const ZERO: Self;
}

impl Element for Value {
    const KIND: Kind = Kind::Vector;
    const ZERO: Self = Self::fixnum(0);
}

impl Element for char {
    const KIND: Kind = Kind::String;
    const ZERO: Self = '\0';
}

impl Element for u8 {
    const KIND: Kind = Kind::Bytevector;
    const ZERO: Self = 0;
}

/// A vector, string or bytevector.
#[derive(Clone, Copy)]
pub struct Array<T>(Value, PhantomData<T>);

pub type Vector = Array<Value>;
/// A string: four bytes a character, so that indexing and mutation take constant time.
pub type Text = Array<char>;
pub type Bytevector = Array<u8>;

impl<T: Element> Array<T> {
    /// # Safety
    /// `value` points to an object of the kind `T::KIND`.
    pub(crate) unsafe fn from_value_unchecked(value: Value) -> Self {
        Self(value, PhantomData)
    }

    #[inline]
    pub fn value(self) -> Value {
        self.0
    }

    #[inline]
    pub fn cells<'a>(self) -> &'a [Cell<T>] {
        let tag = T::KIND.tag();
        // SAFETY: the view was made for an object of the kind `T::KIND`, and its constructor
        // initialised as many elements as the header counts.
        unsafe { items_at(self.0.0 - tag, 1, self.0.header(tag).length()) }
    }

    #[inline]
    pub fn length(self) -> usize {
        self.cells().len()
    }

    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator {
        self.cells().iter().map(Cell::get)
    }
}

impl std::fmt::Display for Text {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.iter().collect::<String>())
    }
}

/// A bytevector or another homogeneous numeric vector.
#[derive(Clone, Copy)]
pub struct Numbers(Object);

impl Numbers {
    #[inline]
    pub fn value(self) -> Value {
        self.0.0
    }

    #[inline]
    pub fn element_type(self) -> ElementType {
        ElementType::ALL
            [((self.0.header().0 & Header::TYPE_MASK) >> Header::ELEMENT_SHIFT) as usize]
    }

    #[inline]
    pub fn bytes<'a>(self) -> &'a [Cell<u8>] {
        // SAFETY: `as_numbers` checked for one of the two kinds whose header counts their bytes, and
        // their constructors initialise that many.
        unsafe { items_at(self.value().0 - OBJECT_TAG, 1, self.0.header().length()) }
    }

    /// The bytes of each element.
    #[inline]
    pub fn elements<'a>(self) -> std::slice::ChunksExact<'a, Cell<u8>> {
        self.bytes().chunks_exact(self.element_type().size())
    }
}

/// An object whose header gives its kind.
#[derive(Clone, Copy)]
pub struct Object(Value);

impl Object {
    #[inline]
    pub fn value(self) -> Value {
        self.0
    }

    #[inline]
    pub fn header(self) -> Header {
        // SAFETY: each method of `Value` that makes an `Object` checks for this tag first.
        unsafe { self.0.header(OBJECT_TAG) }
    }

    /// Empty for a kind that holds no values.
    #[inline]
    pub fn fields<'a>(self) -> &'a [Cell<Value>] {
        let header = self.header();
        let length = if header.holds_values() { header.words() } else { 0 };
        // SAFETY: for a kind that holds values, the constructor wrote as many as the header counts.
        unsafe { items_at(self.0.0 - OBJECT_TAG, 1, length) }
    }

    #[inline]
    pub fn get(self, index: usize) -> Value {
        self.fields()[index].get()
    }

    /// The words of a bignum or a boxed float, which never change.
    #[inline]
    pub(crate) fn digits<'a>(self) -> &'a [u64] {
        // SAFETY: this is called only on numbers, whose words `raw_object` or the JIT wrote in
        // full.
        unsafe { items_at(self.0.0 - OBJECT_TAG, 1, self.header().words()) }
    }

    /// A bignum's digits in the bignum library's own size. If that is half a word, the last may be
    /// zero.
    #[inline]
    pub(crate) fn limbs<'a>(self) -> &'a [Limb] {
        const { assert!(size_of::<Limb>() == WORD || cfg!(target_endian = "little")) };
        let digits = self.digits();
        let count = size_of_val(digits) / size_of::<Limb>();
        // SAFETY: these are the same bytes. A limb is an integer, for which any bits are valid, and
        // needs no more alignment than a word.
        unsafe { std::slice::from_raw_parts(digits.as_ptr().cast(), count) }
    }
}

/// The start of whatever a closure's code pointer points to.
#[repr(C)]
pub struct ProcedureInfo {
    /// The address that native callers jump to.
    pub entry: Cell<usize>,
    pub name: Option<Symbol>,
    pub primitive: Option<&'static Primitive>,
    /// The number of the compilation unit that owns the code. A closure keeps that unit alive.
    pub unit: u32,
    /// In a procedure's first clause, bit n is set if any clause accepts n arguments. The sign bit
    /// stands for no limit, so a fixed count above 62 is not recorded.
    pub arity_mask: Cell<i64>,
}

#[derive(Clone, Copy)]
pub struct Closure(Value);

impl Closure {
    #[inline]
    pub fn value(self) -> Value {
        self.0
    }

    /// The pointer is aligned, so the collector takes it for a fixnum and leaves it alone.
    #[inline]
    pub fn code(self) -> *const ProcedureInfo {
        // SAFETY: `as_closure` checked the tag, and every closure has a code pointer after its
        // header.
        unsafe { items_at(self.0.0 - CLOSURE_TAG, 1, 1)[0] }
    }

    pub fn info<'a>(self) -> &'a ProcedureInfo {
        // SAFETY: `Heap::closure` checks that the code starts with a `ProcedureInfo`. The VM frees
        // the code's unit only once no closure of it is reachable.
        unsafe { &*self.code() }
    }

    #[inline]
    pub fn captures<'a>(self) -> &'a [Cell<Value>] {
        // SAFETY: `as_closure` checked the tag, and a closure's header counts its code pointer and
        // the captured values that follow it.
        unsafe { items_at(self.0.0 - CLOSURE_TAG, 2, self.0.header(CLOSURE_TAG).length() - 1) }
    }
}
