//! The grades as a table, a spreadsheet, Gradescope's results, and a report for each student.

mod feedback;
mod gradescope;
mod spreadsheet;
mod table;

use evlis_test::excerpt;
pub use feedback::{feedback, feedback_file_names};
pub use gradescope::gradescope;
pub use spreadsheet::spreadsheet;
pub use table::table;

use crate::Grade;

/// In a smaller class, it is no surprise that everyone fails a case.
const MIN_CLASS_FOR_DOUBT: usize = 3;

/// A name as one line of plain text.
fn one_line(name: &str) -> String {
    excerpt(name).replace('\n', "\\n")
}

/// Points out a case that nobody passes, since the fault may be in the tests.
pub fn doubtful_case(grades: &[Grade]) -> Option<String> {
    printing_warning(grades).or_else(|| {
        let first = grades.first().filter(|_| grades.len() >= MIN_CLASS_FOR_DOUBT)?;
        let mut failed = (0..first.cases.len())
            .filter(|&index| grades.iter().all(|grade| !grade.cases[index].case.has_passed()));
        let case = &first.cases[failed.next()?].case;
        let others = match failed.count() {
            0 => String::new(),
            more => format!(" or {more} more"),
        };
        Some(format!(
            "no submission passes `{}`{others}; {} gets: {}",
            case.title(),
            one_line(&first.name),
            one_line(&case.mismatch()?.actual)
        ))
    })
}

/// For a case that nobody passes because its value is taken to count, and not its output.
fn printing_warning(grades: &[Grade]) -> Option<String> {
    let doubtful = (0..grades.first()?.cases.len()).find(|&index| {
        let mut cases = grades.iter().map(|grade| &grade.cases[index].case);
        cases.clone().all(|case| !case.has_passed())
            && cases.any(|case| {
                case.mismatch()
                    .is_some_and(|it| !it.printed.is_empty() && it.printed == it.expected)
            })
    });
    let title = grades[0].cases[doubtful?].case.title();
    Some(format!(
        "no submission returns what `{title}` expects, but some print it; if they should, put `;; case: (prints)` above it"
    ))
}
