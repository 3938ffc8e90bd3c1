//! Making objects. Each constructor initialises every word before it returns.

use std::cell::Cell;

use evlis_numbers::ElementType;

use super::{Heap, Stable};
use crate::value::layout::*;
use crate::value::{Array, Element, Numbers, ProcedureInfo};
use crate::{Result, Value};

/// # Safety
/// `object` is a fully initialised object that `tag` describes.
#[inline]
unsafe fn tagged(object: *mut u64, tag: u64) -> Value {
    // SAFETY: the caller has built a live object of this tag. Objects are word-aligned, so the tag
    // fits in the address's low bits.
    unsafe { Value::from_bits(object as u64 + tag) }
}

impl Heap {
    #[inline]
    pub fn cons(&mut self, car: Value, cdr: Value) -> Value {
        let pair = self.allocate(2);
        // SAFETY: two words were allocated, and both are written.
        unsafe {
            pair.cast::<[Value; 2]>().write([car, cdr]);
            tagged(pair, PAIR_TAG)
        }
    }

    #[inline]
    pub fn float(&mut self, x: f64) -> Value {
        Value::try_float(x).unwrap_or_else(|| {
            self.has_boxed_floats = true;
            self.raw_object(Kind::Float, &[x.to_bits()])
        })
    }

    /// A bignum or a boxed float. Digits that do not fill the last word are padded with zeros.
    #[inline(never)]
    pub(crate) fn raw_object<T: Into<u64>>(&mut self, kind: Kind, digits: &[T]) -> Value {
        let words = size_of_val(digits).div_ceil(WORD);
        let header = Header::new(kind, words);
        assert!(!header.holds_values() && header.words() == words);
        let object = self.allocate_object(header, words);
        // SAFETY: there is room for `words` after the header, and the collector skips them. The
        // digits are `u32` or `u64`, so they have no padding and are aligned there.
        unsafe {
            if !size_of_val(digits).is_multiple_of(WORD) {
                object.add(words).write(0);
            }
            object.add(1).cast::<T>().copy_from_nonoverlapping(digits.as_ptr(), digits.len());
            tagged(object, OBJECT_TAG)
        }
    }

    /// Allocates an object whose field `i` is `field(i)`. It cannot make closures or raw data.
    #[inline]
    pub fn object_with(&mut self, header: Header, mut field: impl FnMut(usize) -> Value) -> Value {
        self.nesting_object(header, |_, i| field(i))
    }

    /// As [`Self::object_with`], for fields that may themselves need allocating.
    #[inline]
    pub fn nesting_object(
        &mut self,
        header: Header,
        mut field: impl FnMut(&mut Self, usize) -> Value,
    ) -> Value {
        assert!(header.holds_values() && !header.is(Kind::Closure));
        let words = header.words();
        let object = self.allocate_object(header, words);
        // SAFETY: there is room for `words` values after the header, and each is written. `field`
        // may allocate, but allocation never collects, so nothing sees the unfinished object.
        unsafe {
            (0..words).for_each(|i| object.add(1 + i).write(field(self, i).bits()));
            tagged(object, if header.is(Kind::Vector) { VECTOR_TAG } else { OBJECT_TAG })
        }
    }

    #[inline]
    pub fn object(&mut self, kind: Kind, fields: &[Value]) -> Value {
        self.object_with(Header::new(kind, fields.len()), |i| fields[i])
    }

    /// Represents multiple values. A single value is itself, and any other count is wrapped.
    #[inline]
    pub fn values(&mut self, values: &[Value]) -> Value {
        if let [only] = values { *only } else { self.object(Kind::Values, values) }
    }

    /// A closure over `captures` values. `T` is `#[repr(C)]` and starts with a [`ProcedureInfo`].
    #[inline]
    pub fn closure<T: AsRef<ProcedureInfo>>(
        &mut self,
        code: Stable<T>,
        captures: usize,
        mut capture: impl FnMut(usize) -> Value,
    ) -> Value {
        assert_eq!(std::ptr::from_ref(code.as_ref()) as usize, code.address());
        let object = self.allocate_object(Header::new(Kind::Closure, captures + 1), captures + 1);
        // SAFETY: there is room for the code pointer and the captures, and each is written.
        unsafe {
            object.add(1).write(code.address() as u64);
            (0..captures).for_each(|i| object.add(2 + i).write(capture(i).bits()));
            tagged(object, CLOSURE_TAG)
        }
    }

    /// # Safety
    /// The caller writes all `length` elements before anything else sees the array.
    #[inline]
    unsafe fn uninitialised<T: Element>(&mut self, length: usize) -> (Array<T>, *mut T) {
        let header = Header::new(T::KIND, length);
        let object = self.allocate_object(header, header.words());
        // SAFETY: `allocate_object` wrote a header of the kind `T::KIND`, and the elements follow
        // it. The caller initialises them before the array is read.
        unsafe {
            (Array::from_value_unchecked(tagged(object, T::KIND.tag())), object.add(1).cast())
        }
    }

    #[inline]
    pub fn filled<T: Element>(&mut self, length: usize, element: T) -> Result<Array<T>> {
        self.check_request(length, size_of::<T>())?;
        // SAFETY: the loop writes all `length` elements before the array is returned.
        unsafe {
            let (array, elements) = self.uninitialised::<T>(length);
            (0..length).for_each(|i| elements.add(i).write(element));
            Ok(array)
        }
    }

    /// An array of the first `length` items, which the iterator is expected to have.
    #[inline]
    pub fn array<T: Element>(
        &mut self,
        length: usize,
        mut items: impl Iterator<Item = T>,
    ) -> Array<T> {
        // SAFETY: every element is written, even if the iterator ends early.
        unsafe {
            let (array, elements) = self.uninitialised::<T>(length);
            (0..length).for_each(|i| elements.add(i).write(items.next().unwrap_or(T::ZERO)));
            array
        }
    }

    pub fn array_of<T: Element>(&mut self, items: &[T]) -> Value {
        self.array(items.len(), items.iter().copied()).value()
    }

    /// A homogeneous vector of zeros, whose elements take `bytes` bytes in all.
    pub(crate) fn zeroed_numbers(&mut self, element: ElementType, bytes: usize) -> Numbers {
        let header = Header::of_numbers(element, bytes);
        let object = self.allocate_object(header, header.words());
        // SAFETY: there is room for `header.words()` words after the header, and each is written.
        let vector = unsafe {
            object.add(1).write_bytes(0, header.words());
            tagged(object, OBJECT_TAG)
        };
        vector.as_numbers().expect("the header is that of a homogeneous vector")
    }

    pub fn numbers_of(&mut self, element: ElementType, bytes: &[u8]) -> Value {
        let vector = self.zeroed_numbers(element, bytes.len());
        vector.bytes().iter().zip(bytes).for_each(|(cell, &byte)| cell.set(byte));
        vector.value()
    }

    /// A new array holding the parts end to end.
    pub fn concatenate<T: Element>(&mut self, parts: &[&[Cell<T>]]) -> Result<Value> {
        let length = parts.iter().map(|part| part.len()).fold(0, usize::saturating_add);
        self.check_request(length, size_of::<T>())?;
        // SAFETY: the parts add up to `length`, and none overlaps the new array.
        unsafe {
            let (array, mut next) = self.uninitialised::<T>(length);
            for part in parts {
                next.copy_from_nonoverlapping(part.as_ptr().cast(), part.len());
                next = next.add(part.len());
            }
            Ok(array.value())
        }
    }

    #[inline]
    pub fn string(&mut self, text: &str) -> Value {
        // For the short texts that are usual, this is quicker than `str::is_ascii`.
        if text.bytes().fold(0, |bits, byte| bits | byte).is_ascii() {
            self.array(text.len(), text.bytes().map(char::from)).value()
        } else {
            self.unicode_string(text)
        }
    }

    #[inline(never)]
    fn unicode_string(&mut self, text: &str) -> Value {
        self.array(text.chars().count(), text.chars()).value()
    }

    /// As [`Self::string`], for a text whose length the program controls.
    #[inline]
    pub fn checked_string(&mut self, text: &str) -> Result<Value> {
        // Counting the characters takes time, and there are no more of them than bytes.
        self.check_request(text.len(), size_of::<char>())
            .or_else(|_| self.check_request(text.chars().count(), size_of::<char>()))?;
        Ok(self.string(text))
    }

    /// Copies between ranges of one length, which may overlap.
    pub fn copy<T: Element>(&mut self, to: &[Cell<T>], from: &[Cell<T>]) {
        assert_eq!(to.len(), from.len());
        // SAFETY: the lengths are equal, and cells may be written through shared references.
        unsafe { to.as_ptr().cast_mut().copy_from(from.as_ptr(), to.len()) };
        self.remember_range(to);
    }

    pub fn fill<T: Element>(&mut self, cells: &[Cell<T>], element: T) {
        cells.iter().for_each(|cell| cell.set(element));
        self.remember_range(cells);
    }

    /// The write barrier for elements that were changed in bulk.
    fn remember_range<T: Element>(&mut self, cells: &[Cell<T>]) {
        if T::KIND == Kind::Vector && !self.is_young_slot(cells.as_ptr().cast()) {
            // SAFETY: `Value` is the only `Element` whose kind is `Vector`, so `T` is `Value`.
            let slots = unsafe { &*(std::ptr::from_ref(cells) as *const [Cell<Value>]) };
            for slot in slots {
                if self.is_young(slot.get()) {
                    self.remember(slot);
                }
            }
        }
    }
}
