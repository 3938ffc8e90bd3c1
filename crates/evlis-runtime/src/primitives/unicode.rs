//! What R6RS adds to R7RS's characters and strings: categories, title case and normal forms.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use evlis_syntax::Symbol;
    use unicode_general_category::{GeneralCategory, get_general_category};
    use unicode_normalization::UnicodeNormalization;
    use unicode_segmentation::UnicodeSegmentation;

    use crate::primitives::characters::table::char_upcase;
    use crate::value::Text;
    use crate::{Result, Runtime, utf8};

    /// `(char-general-category character)`: The symbol for the character's category in Unicode,
    /// such as `Ll` for a lower-case letter.
    #[primitive("%r6rs:char-general-category")]
    fn general_category(runtime: &mut Runtime, c: char) -> Symbol {
        runtime.intern(get_general_category(c).abbreviation())
    }

    /// R7RS's predicate of this name is true only of decimal digits.
    #[primitive("%r6rs:char-numeric?", CharacterClass)]
    fn is_numeric(c: char) -> bool {
        c.is_numeric()
    }

    /// `(char-title-case? character)`: Whether the character is in title case and not in upper
    /// case, as the digraph `ǅ` is.
    #[primitive("%r6rs:char-title-case?")]
    fn is_title_case(c: char) -> bool {
        get_general_category(c) == GeneralCategory::TitlecaseLetter
    }

    /// `(char-titlecase character)`: The character as it is written at the start of a word, which
    /// is usually in upper case.
    #[primitive("%r6rs:char-titlecase")]
    fn char_titlecase(c: char) -> char {
        match c {
            'Ǆ'..='ǆ' => 'ǅ',
            'Ǉ'..='ǉ' => 'ǈ',
            'Ǌ'..='ǌ' => 'ǋ',
            'Ǳ'..='ǳ' => 'ǲ',
            // Georgian has an upper case, but does not start words with it.
            '\u{10D0}'..='\u{10FF}' => c,
            _ => char_upcase(c),
        }
    }

    fn push_in_title_case(mut result: String, word: &str) -> String {
        let is_cased = |c: char| c.is_lowercase() || c.is_uppercase() || is_title_case(c);
        let (uncased, rest) = word.split_at(word.find(is_cased).unwrap_or(word.len()));
        result.push_str(uncased);
        if let Some(first) = rest.chars().next() {
            result.push(char_titlecase(first));
            // The first letter is converted with the others, since it can make a sigma a final one.
            result.extend(rest.to_lowercase().chars().skip(first.to_lowercase().len()));
        }
        result
    }

    /// `(string-titlecase string)`: A new string in which each word starts in title case, and goes
    /// on in lower case.
    #[primitive("%r6rs:string-titlecase")]
    fn string_titlecase(text: Text) -> String {
        utf8::with_str(text.cells(), |text| {
            text.split_word_bounds().fold(String::new(), push_in_title_case)
        })
    }

    /// A text can grow eighteenfold, so the result is measured before anything holds it.
    fn normalised<I: Iterator<Item = char>>(
        runtime: &mut Runtime,
        characters: impl Fn() -> I,
    ) -> Result<Text> {
        let length = characters().count();
        runtime.heap.check_request(length, size_of::<char>())?;
        Ok(runtime.heap.array(length, characters()))
    }

    /// `(string-normalize-nfd string)`: A new string in Unicode's normal form D, in which accents
    /// are separate characters.
    #[primitive("%r6rs:string-normalize-nfd")]
    fn nfd(runtime: &mut Runtime, text: Text) -> Result<Text> {
        normalised(runtime, || text.iter().nfd())
    }

    /// `(string-normalize-nfkd string)`: Like `string-normalize-nfd`, and also replaces variants,
    /// such as ligatures, with plain characters.
    #[primitive("%r6rs:string-normalize-nfkd")]
    fn nfkd(runtime: &mut Runtime, text: Text) -> Result<Text> {
        normalised(runtime, || text.iter().nfkd())
    }

    /// `(string-normalize-nfc string)`: A new string in Unicode's normal form C, in which accents
    /// are joined to their letters.
    #[primitive("%r6rs:string-normalize-nfc")]
    fn nfc(runtime: &mut Runtime, text: Text) -> Result<Text> {
        normalised(runtime, || text.iter().nfc())
    }

    /// `(string-normalize-nfkc string)`: Like `string-normalize-nfc`, and also replaces variants,
    /// such as ligatures, with plain characters.
    #[primitive("%r6rs:string-normalize-nfkc")]
    fn nfkc(runtime: &mut Runtime, text: Text) -> Result<Text> {
        normalised(runtime, || text.iter().nfkc())
    }
}
