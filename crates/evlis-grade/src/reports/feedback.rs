//! A report for one student.

use std::collections::HashSet;

use super::one_line;
use crate::Grade;
use crate::grade::{Points, Scored};

/// Why a case did not earn its points. It is empty for a hidden one.
pub(super) fn explanation(Scored { case, score }: &Scored) -> String {
    match case.mismatch() {
        _ if case.is_hidden => String::new(),
        Some(mismatch) if case.title() == case.one_line_of_code() => mismatch.describe(),
        Some(mismatch) => {
            format!("      test: {}\n{}", case.one_line_of_code(), mismatch.describe())
        }
        None if *score < case.points => {
            "  (its suite earns points only if all its cases pass)".into()
        }
        None => String::new(),
    }
}

pub fn feedback(grade: &Grade) -> String {
    let mut lines = vec![format!("{}: {}", one_line(&grade.name), grade.total())];
    lines.extend(
        grade.notes.iter().map(|note| format!("\nWhile your code was being loaded: {note}")),
    );
    for (question, cases) in grade.questions() {
        lines.push(format!("\n{}: {}", one_line(question), Points::of(cases.iter().copied())));
        for scored in cases {
            let Scored { case, .. } = scored;
            let title = if case.is_hidden { "a hidden case".into() } else { case.title() };
            lines.push(format!(
                "  {}  {title}",
                if case.has_passed() { "passed" } else { "FAILED" }
            ));
            lines.extend(explanation(scored).lines().map(|line| format!("        {line}")));
        }
    }
    lines.join("\n") + "\n"
}

/// A different, harmless file name for each submission's report.
pub fn feedback_file_names(grades: &[Grade]) -> Vec<String> {
    let mut taken = HashSet::new();
    let name = |grade: &Grade| {
        let is_safe = |c: char| !c.is_control() && !r#"/\:*?"<>|"#.contains(c);
        let stem: String = grade.name.chars().map(|c| if is_safe(c) { c } else { '_' }).collect();
        let stem = &stem[..stem.floor_char_boundary(200)];
        let mut names = (1..)
            .map(|it| if it == 1 { format!("{stem}.txt") } else { format!("{stem}-{it}.txt") });
        names.find(|name| taken.insert(name.to_lowercase())).expect("the numbers do not run out")
    };
    grades.iter().map(name).collect()
}
