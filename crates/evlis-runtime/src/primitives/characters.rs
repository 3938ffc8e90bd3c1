//! Characters.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use std::convert::identity;

    use caseless::Caseless;
    use unicode_general_category::{GeneralCategory, get_general_category};

    use crate::Comparison::*;
    use crate::primitives::ordered;
    use crate::{Error, Result, Runtime, Types, Value};

    /// The quick case of a predicate, for an ASCII character.
    #[inline(always)]
    fn ascii(test: impl Fn(&u8) -> bool) -> impl Fn(&mut Runtime, &[Value]) -> Option<Value> {
        move |_, arguments| {
            let c = arguments.first()?.as_character().filter(char::is_ascii)?;
            Some(Value::boolean(test(&(c as u8))))
        }
    }

    /// `(char? object)`: Whether the object is a character.
    #[primitive("char?", Is(Types::CHARACTER))]
    fn is_char(value: Value) -> bool {
        value.as_character().is_some()
    }

    /// `(char->integer character)`: The character's Unicode number, such as 65 for `#\A`.
    #[primitive("char->integer", CharacterToInteger)]
    fn char_to_integer(c: char) -> usize {
        c as usize
    }

    /// `(integer->char integer)`: The character with that Unicode number, such as `#\A` for 65.
    #[primitive("integer->char", IntegerToCharacter)]
    fn integer_to_char(code: Value) -> Result<char> {
        code.as_fixnum()
            .and_then(|code| char::from_u32(code.try_into().ok()?))
            .ok_or_else(|| Error::wrong_type("a Unicode scalar value", code))
    }

    /// `(char=? character more ...)`: Whether the characters are all the same.
    #[primitive("char=?", CompareCharacters(Equal))]
    fn equal(first: char, rest: &[Value]) -> Result<bool> {
        ordered(Equal, first, rest, identity)
    }

    /// `(char<? character more ...)`: Whether each character comes before the next in Unicode
    /// order.
    #[primitive("char<?", CompareCharacters(Less))]
    fn less(first: char, rest: &[Value]) -> Result<bool> {
        ordered(Less, first, rest, identity)
    }

    /// `(char>? character more ...)`: Whether each character comes after the next in Unicode order.
    #[primitive("char>?", CompareCharacters(Greater))]
    fn greater(first: char, rest: &[Value]) -> Result<bool> {
        ordered(Greater, first, rest, identity)
    }

    /// `(char<=? character more ...)`: Whether each character equals or comes before the next in
    /// Unicode order.
    #[primitive("char<=?", CompareCharacters(LessOrEqual))]
    fn less_or_equal(first: char, rest: &[Value]) -> Result<bool> {
        ordered(LessOrEqual, first, rest, identity)
    }

    /// `(char>=? character more ...)`: Whether each character equals or comes after the next in
    /// Unicode order.
    #[primitive("char>=?", CompareCharacters(GreaterOrEqual))]
    fn greater_or_equal(first: char, rest: &[Value]) -> Result<bool> {
        ordered(GreaterOrEqual, first, rest, identity)
    }

    /// `(char-ci=? character more ...)`: Whether the characters are all the same, ignoring case.
    #[primitive("char-ci=?")]
    fn folded_equal(first: char, rest: &[Value]) -> Result<bool> {
        ordered(Equal, first, rest, char_foldcase)
    }

    /// `(char-ci<? character more ...)`: Whether each character comes before the next in Unicode
    /// order, ignoring case.
    #[primitive("char-ci<?")]
    fn folded_less(first: char, rest: &[Value]) -> Result<bool> {
        ordered(Less, first, rest, char_foldcase)
    }

    /// `(char-ci>? character more ...)`: Whether each character comes after the next in Unicode
    /// order, ignoring case.
    #[primitive("char-ci>?")]
    fn folded_greater(first: char, rest: &[Value]) -> Result<bool> {
        ordered(Greater, first, rest, char_foldcase)
    }

    /// `(char-ci<=? character more ...)`: Whether each character equals or comes before the next in
    /// Unicode order, ignoring case.
    #[primitive("char-ci<=?")]
    fn folded_less_or_equal(first: char, rest: &[Value]) -> Result<bool> {
        ordered(LessOrEqual, first, rest, char_foldcase)
    }

    /// `(char-ci>=? character more ...)`: Whether each character equals or comes after the next in
    /// Unicode order, ignoring case.
    #[primitive("char-ci>=?")]
    fn folded_greater_or_equal(first: char, rest: &[Value]) -> Result<bool> {
        ordered(GreaterOrEqual, first, rest, char_foldcase)
    }

    /// `(char-alphabetic? character)`: Whether the character is a letter, in any script.
    #[primitive("char-alphabetic?", CharacterClass, quick = ascii(u8::is_ascii_alphabetic))]
    fn is_alphabetic(c: char) -> bool {
        c.is_alphabetic()
    }

    /// `(char-numeric? character)`: Whether the character is a decimal digit, in any script.
    #[primitive("char-numeric?", CharacterClass, quick = ascii(u8::is_ascii_digit))]
    fn is_numeric(c: char) -> bool {
        get_general_category(c) == GeneralCategory::DecimalNumber
    }

    /// `(char-whitespace? character)`: Whether the character is white space, such as a space, a tab
    /// or a newline.
    #[primitive("char-whitespace?", CharacterClass, quick = ascii(|&byte| char::from(byte).is_whitespace()))]
    fn is_whitespace(c: char) -> bool {
        c.is_whitespace()
    }

    /// `(char-upper-case? character)`: Whether the character is in upper case.
    #[primitive("char-upper-case?", CharacterClass, quick = ascii(u8::is_ascii_uppercase))]
    fn is_upper_case(c: char) -> bool {
        c.is_uppercase()
    }

    /// `(char-lower-case? character)`: Whether the character is in lower case.
    #[primitive("char-lower-case?", CharacterClass, quick = ascii(u8::is_ascii_lowercase))]
    fn is_lower_case(c: char) -> bool {
        c.is_lowercase()
    }

    /// `(digit-value character)`: The number from 0 to 9 that a digit stands for, or `#f` if the
    /// character is not a digit.
    ///
    /// Unicode lays out every script's digits in order from zero, in runs of ten.
    #[primitive]
    fn digit_value(c: char) -> Option<usize> {
        if c.is_ascii() {
            return c.to_digit(10).map(|digit| digit as usize);
        }
        let run = ('\0'..=c).rev().take_while(|&earlier| is_numeric(earlier)).count();
        run.checked_sub(1).map(|position| position % 10)
    }

    fn single(mut mapped: impl Iterator<Item = char>) -> Option<char> {
        mapped.next().filter(|_| mapped.next().is_none())
    }

    /// `(char-upcase character)`: The character in upper case, or unchanged if no single character
    /// is its upper case.
    #[primitive]
    pub fn char_upcase(c: char) -> char {
        if c.is_ascii() {
            return c.to_ascii_uppercase();
        }
        // Greek letters with a subscript iota have a simple mapping beside their longer full one.
        let simple = match u32::from(c) {
            code @ (0x1F80..=0x1F87 | 0x1F90..=0x1F97 | 0x1FA0..=0x1FA7) => {
                char::from_u32(code + 8)
            }
            code @ (0x1FB3 | 0x1FC3 | 0x1FF3) => char::from_u32(code + 9),
            _ => single(c.to_uppercase()),
        };
        simple.unwrap_or(c)
    }

    /// `(char-downcase character)`: The character in lower case, or unchanged if it has no lower
    /// case.
    #[primitive]
    fn char_downcase(c: char) -> char {
        if c.is_ascii() {
            return c.to_ascii_lowercase();
        }
        c.to_lowercase().next().unwrap_or(c)
    }

    /// `(char-foldcase character)`: The character in the form used to compare without case, which
    /// is usually lower case.
    #[primitive]
    fn char_foldcase(c: char) -> char {
        if c.is_ascii() {
            return c.to_ascii_lowercase();
        }
        single(std::iter::once(c).default_case_fold()).or(single(c.to_lowercase())).unwrap_or(c)
    }
}
