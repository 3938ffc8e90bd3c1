//! The grades as CSV.

use super::one_line;
use crate::Grade;
use crate::grade::Points;

/// A spreadsheet keeps this many digits of a number.
const MAX_DIGITS: usize = 15;

/// Puts `'` before a name that a spreadsheet would take for a formula, or for a number that it
/// would write differently, such as `007`.
fn as_text(name: &str) -> String {
    let name = one_line(name);
    let is_formula = name.trim_start().starts_with(['=', '+', '-', '@']);
    let is_altered = name.starts_with(|c: char| c.is_ascii_digit())
        && name
            .parse::<f64>()
            .is_ok_and(|number| number.to_string() != name || name.len() > MAX_DIGITS);
    if is_formula || is_altered { format!("'{name}") } else { name }
}

pub fn spreadsheet(grades: &[Grade]) -> Vec<u8> {
    let questions = grades.first().map(Grade::questions).unwrap_or_default();
    let headings =
        ["submission", "score", "max_score"].into_iter().chain(questions.iter().map(|it| it.0));
    let row = |grade: &Grade| {
        let scores = grade.questions().into_iter().map(|it| Points::of(it.1).score);
        let numbers = [grade.total().score, grade.total().max_score].into_iter().chain(scores);
        std::iter::once(as_text(&grade.name)).chain(numbers.map(|it| it.to_string())).collect()
    };
    let mut rows =
        std::iter::once(headings.map(as_text).collect::<Vec<_>>()).chain(grades.iter().map(row));
    // Where the list separator is `;`, a spreadsheet would split an unquoted name there.
    let needs_quotes = grades.iter().any(|grade| grade.name.contains(';'));
    let style = if needs_quotes { csv::QuoteStyle::NonNumeric } else { csv::QuoteStyle::Necessary };
    let mut writer = csv::WriterBuilder::new().quote_style(style).from_writer(Vec::new());
    rows.try_for_each(|row| writer.write_record(row)).expect("the rows are of one length");
    writer.into_inner().expect("writing to memory cannot fail")
}
