//! How R6RS spells the data that R7RS spells otherwise.

use std::cell::Cell;
use std::fmt::Write;

use evlis_syntax::notation::{self, LINE_SEPARATOR};
use unicode_general_category::{GeneralCategory, get_general_category};

use crate::printer::{Spelling, Style};
use crate::value::Bytevector;
use crate::{FromValue, Runtime, Value};

/// The most bytes that an element of a bytevector, or a character of a string, is printed as.
const BYTES_PER_ITEM: usize = 8;

/// The spelling of `value`, unless it is R7RS's. Sets `is_too_long` if there is no room for it.
pub(super) fn spell<'a>(
    runtime: &Runtime,
    value: Value,
    style: Style,
    is_too_long: &Cell<bool>,
) -> Option<Spelling<'a>> {
    let fits = |items| {
        is_too_long
            .set(is_too_long.get() || runtime.heap.check_request(items, BYTES_PER_ITEM).is_err());
        (!is_too_long.get()).then_some(())
    };
    let mut out = String::new();
    if let Some(bytes) = Bytevector::from_value(value) {
        fits(bytes.length())?;
        out.push_str("#vu8(");
        for (index, byte) in bytes.iter().enumerate() {
            out.extend([if index == 0 { "" } else { " " }, itoa::Buffer::new().format(byte)]);
        }
        out.push(')');
    } else if style == Style::Display {
        return None;
    } else if let Some(symbol) = value.as_symbol() {
        let name = runtime.symbols.name(symbol);
        fits(name.len())?;
        write_symbol(&mut out, name)?;
    } else if let Some(c) = value.as_character() {
        out.push_str(match c {
            '\0' => "#\\nul",
            '\x0b' => "#\\vtab",
            '\x0c' => "#\\page",
            '\x1b' => "#\\esc",
            _ => return None,
        });
    } else {
        // R6RS's reader would take a line separator for a line ending.
        let text = value.as_text().filter(|text| text.iter().any(|c| c == LINE_SEPARATOR))?;
        fits(text.length())?;
        notation::write_quoted(&mut out, text.iter(), '"');
        out = out.replace(LINE_SEPARATOR, "\\x2028;");
    }
    Some(Spelling::Text(out))
}

/// Writes a symbol with an escape for each character that an identifier may not have there.
fn write_symbol(out: &mut String, name: &str) -> Option<()> {
    // R6RS has no way to write the empty symbol.
    (!matches!(name, "" | "+" | "-" | "...")).then_some(())?;
    let may_start = |c| is_initial(c) || name.starts_with("->");
    for (index, c) in name.char_indices() {
        if if index == 0 { may_start(c) } else { is_subsequent(c) } {
            out.push(c);
        } else {
            let _ = write!(out, "\\x{:X};", u32::from(c));
        }
    }
    Some(())
}

fn is_initial(c: char) -> bool {
    use GeneralCategory::*;
    if c.is_ascii() {
        return c.is_ascii_alphabetic() || "!$%&*/:<=>?^_~".contains(c);
    }
    matches!(
        get_general_category(c),
        UppercaseLetter
            | LowercaseLetter
            | TitlecaseLetter
            | ModifierLetter
            | OtherLetter
            | NonspacingMark
            | LetterNumber
            | OtherNumber
            | DashPunctuation
            | ConnectorPunctuation
            | OtherPunctuation
            | CurrencySymbol
            | MathSymbol
            | ModifierSymbol
            | OtherSymbol
            | PrivateUse
    )
}

fn is_subsequent(c: char) -> bool {
    use GeneralCategory::{DecimalNumber, EnclosingMark, SpacingMark};
    is_initial(c)
        || "+-.@".contains(c)
        || matches!(get_general_category(c), DecimalNumber | SpacingMark | EnclosingMark)
}
