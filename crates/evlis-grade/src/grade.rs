//! One submission's points.

use evlis_test::Case;

pub struct Grade {
    pub name: String,
    /// Every submission has the same cases, in the same order.
    pub cases: Vec<Scored>,
    /// What went wrong outside any case.
    pub notes: Vec<String>,
}

pub struct Scored {
    pub case: Case,
    pub score: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Points {
    pub score: f64,
    pub max_score: f64,
}

impl Points {
    pub fn of<'a>(cases: impl IntoIterator<Item = &'a Scored>) -> Self {
        let add = |sum: Self, it: &Scored| Self {
            score: sum.score + it.score,
            max_score: sum.max_score + it.case.points,
        };
        // Points that cases share would otherwise add up to 0.9999999999999999.
        let Self { score, max_score } = cases.into_iter().fold(Self::default(), add);
        let round = |points: f64| (points * 100.0).round() / 100.0;
        Self { score: round(score), max_score: round(max_score) }
    }
}

impl std::fmt::Display for Points {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}/{}", self.score, self.max_score)
    }
}

impl Grade {
    pub(crate) fn new(name: &str) -> Self {
        Self { name: name.into(), cases: Vec::new(), notes: Vec::new() }
    }

    /// Adds the cases of one test file.
    pub(crate) fn add_cases(&mut self, mut cases: Vec<Case>) {
        cases.retain(|case| !case.is_skipped());
        let failed: Vec<_> =
            cases.iter().filter(|it| !it.has_passed()).filter_map(|it| it.suite).collect();
        self.cases.extend(cases.into_iter().map(|case| {
            let earns =
                case.has_passed() && case.suite.is_none_or(|suite| !failed.contains(&suite));
            Scored { score: if earns { case.points } else { 0.0 }, case }
        }));
    }

    pub(crate) fn add_notes(&mut self, mut notes: Vec<String>) {
        notes.retain(|note| !self.notes.contains(note));
        self.notes.extend(notes);
    }

    pub fn total(&self) -> Points {
        Points::of(&self.cases)
    }

    /// Each question with its cases, in the order in which the questions first appear.
    pub fn questions(&self) -> Vec<(&str, Vec<&Scored>)> {
        let mut questions = Vec::<(&str, Vec<_>)>::new();
        for scored in &self.cases {
            match questions.iter_mut().rfind(|it| it.0 == scored.case.question) {
                Some((_, cases)) => cases.push(scored),
                None => questions.push((&scored.case.question, vec![scored])),
            }
        }
        questions
    }
}
