//! Strings.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use std::cell::Cell;

    use caseless::Caseless;

    use crate::Comparison::*;
    use crate::primitives::{ordered, sequences};
    use crate::value::Text;
    use crate::{List, Result, Runtime, Sequence, Types, Value, utf8};

    /// `(string? object)`: Whether the object is a string.
    #[primitive("string?", Is(Types::STRING))]
    fn is_string(value: Value) -> bool {
        value.as_text().is_some()
    }

    /// `(string character ...)`: A new string of the characters.
    #[primitive]
    fn string(runtime: &mut Runtime, characters: &[Value]) -> Result<Text> {
        sequences::collect(&mut runtime.heap, characters.len(), characters.iter().copied())
    }

    /// `(make-string length [character])`: A new string of `length` copies of the character, which
    /// is a space by default.
    #[primitive]
    fn make_string(runtime: &mut Runtime, length: usize, fill: Option<char>) -> Result<Text> {
        runtime.heap.filled(length, fill.unwrap_or(' '))
    }

    /// `(string-length string)`: How many characters the string has.
    #[primitive(Length(Sequence::String))]
    fn string_length(text: Text) -> usize {
        text.length()
    }

    /// `(string-ref string index)`: The character at `index`, counting from 0.
    #[primitive(Ref(Sequence::String))]
    fn string_ref(text: Text, index: u64) -> Result<char> {
        text.at(index).map(Cell::get)
    }

    /// `(string-set! string index character)`: Replaces the character at `index`, counting from 0.
    #[primitive("string-set!", Set(Sequence::String))]
    fn string_set(text: Text, index: u64, c: char) -> Result<()> {
        text.at(index).map(|slot| slot.set(c))
    }

    /// `(substring string start [end])`: A new string of the characters from `start` up to `end`.
    #[primitive]
    fn substring(runtime: &mut Runtime, text: Text, start: u64, end: Option<u64>) -> Result {
        string_copy(runtime, text, Some(start), end)
    }

    /// `(string-append string ...)`: A new string that joins the strings end to end.
    #[primitive]
    fn string_append(runtime: &mut Runtime, strings: &[Value]) -> Result {
        sequences::append::<char>(&mut runtime.heap, strings)
    }

    /// `(string->list string [start] [end])`: A list of the characters from `start` up to `end`, or
    /// of all of them.
    #[primitive("string->list")]
    fn string_to_list(
        runtime: &mut Runtime,
        text: Text,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result {
        sequences::to_list(&mut runtime.heap, text.range(start, end)?, Value::character)
    }

    /// A short list is walked only once, and needs no check for a cycle.
    #[inline(always)]
    fn short_list_to_string(runtime: &mut Runtime, arguments: &[Value]) -> Option<Value> {
        let (mut characters, mut length, mut rest) = (['\0'; 32], 0, *arguments.first()?);
        while rest != Value::NULL {
            let pair = rest.as_pair()?;
            *characters.get_mut(length)? = pair.car().as_character()?;
            (length, rest) = (length + 1, pair.cdr());
        }
        Some(runtime.heap.array(length, characters.iter().copied()).value())
    }

    /// `(list->string list)`: A new string of the characters in the list.
    #[primitive("list->string", quick = short_list_to_string)]
    fn list_to_string(runtime: &mut Runtime, list: List) -> Result<Text> {
        sequences::collect(&mut runtime.heap, list.length(), list.iter())
            .map_err(|error| error.about_whole("a list of characters", list.value()))
    }

    /// `(string-copy string [start] [end])`: A new string of the characters from `start` up to
    /// `end`, or of all of them.
    #[primitive]
    fn string_copy(
        runtime: &mut Runtime,
        text: Text,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result {
        runtime.heap.concatenate(&[text.range(start, end)?])
    }

    /// `(string-copy! target index source [start] [end])`: Copies the characters of `source` from
    /// `start` up to `end` into `target`, beginning at `index`.
    #[primitive("string-copy!")]
    fn string_copy_in(
        runtime: &mut Runtime,
        to: Text,
        at: u64,
        from: Text,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result<()> {
        to.copy_in(&mut runtime.heap, at, from.range(start, end)?)
    }

    /// `(string-fill! string character [start] [end])`: Replaces the characters from `start` up to
    /// `end`, or all of them, with `character`.
    #[primitive("string-fill!")]
    fn string_fill(
        runtime: &mut Runtime,
        text: Text,
        fill: char,
        start: Option<u64>,
        end: Option<u64>,
    ) -> Result<()> {
        text.range(start, end).map(|cells| runtime.heap.fill(cells, fill))
    }

    /// ASCII text is converted straight into the new string. Other text may change in length.
    #[inline]
    fn convert_case(
        runtime: &mut Runtime,
        text: Text,
        ascii: impl Fn(&char) -> char,
        general: impl Fn(Text) -> String,
    ) -> Result {
        if !utf8::is_ascii(text.cells()) {
            return runtime.heap.checked_string(&general(text));
        }
        runtime.heap.check_request(text.length(), size_of::<char>())?;
        Ok(runtime.heap.array(text.length(), text.iter().map(|c| ascii(&c))).value())
    }

    fn folded(text: Text) -> String {
        if utf8::is_ascii(text.cells()) {
            return text.iter().map(|c| c.to_ascii_lowercase()).collect();
        }
        text.iter().default_case_fold().collect()
    }

    /// `(string-upcase string)`: A new string with the letters in upper case.
    #[primitive]
    fn string_upcase(runtime: &mut Runtime, text: Text) -> Result {
        convert_case(runtime, text, char::to_ascii_uppercase, |text| {
            utf8::with_str(text.cells(), str::to_uppercase)
        })
    }

    /// `(string-downcase string)`: A new string with the letters in lower case.
    #[primitive]
    fn string_downcase(runtime: &mut Runtime, text: Text) -> Result {
        convert_case(runtime, text, char::to_ascii_lowercase, |text| {
            utf8::with_str(text.cells(), str::to_lowercase)
        })
    }

    /// `(string-foldcase string)`: A new string in the form used to compare without case, which is
    /// mostly lower case.
    #[primitive]
    fn string_foldcase(runtime: &mut Runtime, text: Text) -> Result {
        convert_case(runtime, text, char::to_ascii_lowercase, folded)
    }

    #[inline(always)]
    fn short_pair_equal(_: &mut Runtime, arguments: &[Value]) -> Option<Value> {
        /// Comparing this many characters is too little work to count against the limits.
        const MAX_LENGTH: usize = 256;
        let [a, b] = arguments else { return None };
        let (a, b) = (a.as_text()?.cells(), b.as_text()?.cells());
        (a.len() <= MAX_LENGTH).then(|| Value::boolean(a == b))
    }

    /// `(string=? string more ...)`: Whether the strings are all the same.
    #[primitive("string=?", cost = Linear, quick = short_pair_equal)]
    fn equal(first: Text, rest: &[Value]) -> Result<bool> {
        ordered(Equal, first, rest, Text::cells)
    }

    /// `(string<? string more ...)`: Whether each string comes before the next in Unicode order.
    #[primitive("string<?", cost = Linear)]
    fn less(first: Text, rest: &[Value]) -> Result<bool> {
        ordered(Less, first, rest, Text::cells)
    }

    /// `(string>? string more ...)`: Whether each string comes after the next in Unicode order.
    #[primitive("string>?", cost = Linear)]
    fn greater(first: Text, rest: &[Value]) -> Result<bool> {
        ordered(Greater, first, rest, Text::cells)
    }

    /// `(string<=? string more ...)`: Whether each string equals or comes before the next in
    /// Unicode order.
    #[primitive("string<=?", cost = Linear)]
    fn less_or_equal(first: Text, rest: &[Value]) -> Result<bool> {
        ordered(LessOrEqual, first, rest, Text::cells)
    }

    /// `(string>=? string more ...)`: Whether each string equals or comes after the next in Unicode
    /// order.
    #[primitive("string>=?", cost = Linear)]
    fn greater_or_equal(first: Text, rest: &[Value]) -> Result<bool> {
        ordered(GreaterOrEqual, first, rest, Text::cells)
    }

    /// `(string-ci=? string more ...)`: Whether the strings are all the same, ignoring case.
    #[primitive("string-ci=?", cost = Linear)]
    fn folded_equal(first: Text, rest: &[Value]) -> Result<bool> {
        ordered(Equal, first, rest, folded)
    }

    /// `(string-ci<? string more ...)`: Whether each string comes before the next in Unicode order,
    /// ignoring case.
    #[primitive("string-ci<?", cost = Linear)]
    fn folded_less(first: Text, rest: &[Value]) -> Result<bool> {
        ordered(Less, first, rest, folded)
    }

    /// `(string-ci>? string more ...)`: Whether each string comes after the next in Unicode order,
    /// ignoring case.
    #[primitive("string-ci>?", cost = Linear)]
    fn folded_greater(first: Text, rest: &[Value]) -> Result<bool> {
        ordered(Greater, first, rest, folded)
    }

    /// `(string-ci<=? string more ...)`: Whether each string equals or comes before the next in
    /// Unicode order, ignoring case.
    #[primitive("string-ci<=?", cost = Linear)]
    fn folded_less_or_equal(first: Text, rest: &[Value]) -> Result<bool> {
        ordered(LessOrEqual, first, rest, folded)
    }

    /// `(string-ci>=? string more ...)`: Whether each string equals or comes after the next in
    /// Unicode order, ignoring case.
    #[primitive("string-ci>=?", cost = Linear)]
    fn folded_greater_or_equal(first: Text, rest: &[Value]) -> Result<bool> {
        ordered(GreaterOrEqual, first, rest, folded)
    }
}
