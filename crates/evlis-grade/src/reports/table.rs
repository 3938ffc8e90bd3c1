//! The table for a terminal.

use unicode_width::UnicodeWidthStr;

use super::one_line;
use crate::Grade;
use crate::grade::Points;

/// A row for each submission and a column for each question, and then the submissions' notes.
pub fn table(grades: &[Grade]) -> String {
    let Some(first) = grades.first() else { return String::new() };
    let row = |start: &str, cells: Vec<String>, total: String| {
        [vec![one_line(start)], cells, vec![total]].concat()
    };
    let points = |grade: &Grade, part: fn(Points) -> f64| {
        let questions = grade.questions().into_iter();
        (
            questions.map(|it| part(Points::of(it.1)).to_string()).collect(),
            part(grade.total()).to_string(),
        )
    };
    let mut rows = vec![row(
        "submission",
        first.questions().iter().map(|it| one_line(it.0)).collect(),
        "score".into(),
    )];
    let scores = grades.iter().map(|grade| (&*grade.name, points(grade, |it| it.score)));
    let last = ("out of", points(first, |it| it.max_score));
    rows.extend(scores.chain([last]).map(|(name, (cells, total))| row(name, cells, total)));

    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows[0].len()).map(width).collect();
    let mut text = String::new();
    for row in &rows {
        for (column, cell) in row.iter().enumerate() {
            let padding = " ".repeat(widths[column] - cell.width());
            text.extend(if column == 0 { [cell, &*padding, ""] } else { ["  ", &*padding, cell] });
        }
        text.push('\n');
    }
    let notes = grades.iter().filter_map(|it| {
        Some(format!("{}: {}\n", one_line(&it.name), one_line(it.notes.first()?)))
    });
    let notes: String = notes.collect();
    if notes.is_empty() { text } else { format!("{text}\n{notes}") }
}
