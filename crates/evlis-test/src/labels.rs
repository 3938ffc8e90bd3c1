//! The comments that put cases in questions, name them, and give them points.

use crate::{Case, Problem};

/// `NAME (2 points, hidden)`, in which each part may be left out.
#[derive(Clone, Default)]
pub struct Label {
    line: usize,
    name: String,
    points: Option<f64>,
    is_hidden: bool,
    /// Whether what the code prints is part of its result.
    prints: bool,
}

#[derive(Clone, Default)]
pub struct Labels {
    questions: Vec<Label>,
    cases: Vec<Label>,
    /// Standard names that the code under test has to define for itself.
    pub must_define: Vec<String>,
    /// Comments that were surely meant as labels, and are not understood. They matter to a grade.
    pub mistakes: Vec<Problem>,
}

impl Label {
    /// Gives whether the text is an attribute.
    fn set(&mut self, attribute: &str) -> bool {
        match attribute.split_whitespace().collect::<Vec<_>>()[..] {
            ["hidden"] => self.is_hidden = true,
            ["prints"] => self.prints = true,
            [count, "point" | "points" | "pt" | "pts"] => {
                self.points = count.parse().ok().filter(|count| (0.0..1e9).contains(count));
                return self.points.is_some();
            }
            _ => return false,
        }
        true
    }

    /// Brackets at the end that hold no attribute are part of the name, as in `(fact 0)`.
    fn parse(line: usize, text: &str) -> Result<Self, Problem> {
        let mut label = Self { line, name: text.into(), ..Self::default() };
        let Some((name, list)) = text.strip_suffix(')').and_then(|it| it.rsplit_once('(')) else {
            return Ok(label);
        };
        let list = list.to_lowercase();
        let unknown: Vec<_> = list.split(',').filter(|it| !label.set(it)).collect();
        let is_meant = unknown.len() < list.split(',').count()
            || list.split_whitespace().any(|word| matches!(word, "points" | "points:" | "hidden"));
        match unknown.first() {
            None => Ok(Self { name: name.trim().into(), ..label }),
            Some(it) if is_meant => Err((
                line,
                format!("expected `N points`, `hidden` or `prints`, got `{}`", it.trim()),
            )),
            Some(_) => Ok(label),
        }
    }
}

impl Labels {
    pub fn of(text: &str) -> Self {
        let mut labels = Self::default();
        for (line, text) in (1..).zip(text.lines().map(str::trim)) {
            let Some(comment) = text.strip_prefix(';') else { continue };
            let comment = comment.trim_start_matches(';');
            let (key, rest) = comment.split_once(':').unwrap_or((comment, ""));
            let list = match key.trim().to_lowercase().as_str() {
                "question" if comment.contains(':') => &mut labels.questions,
                "case" if comment.contains(':') => &mut labels.cases,
                "must define" => {
                    let names = rest.split([' ', '\t', ',']).filter(|name| !name.is_empty());
                    labels.must_define.extend(names.map(str::to_owned));
                    continue;
                }
                "points" | "hidden" => {
                    let advice = "write this as in `;; case: NAME (2 points, hidden)`, or the same after `;; question:`";
                    labels.mistakes.push((line, advice.into()));
                    continue;
                }
                _ => continue,
            };
            match Label::parse(line, rest.trim()) {
                Ok(label) => list.push(label),
                Err(mistake) => labels.mistakes.push(mistake),
            }
        }
        labels
    }

    pub fn question_names(&self) -> impl Iterator<Item = &str> {
        self.questions.iter().map(|label| &*label.name)
    }

    pub fn question_at(&self, line: usize) -> Option<&str> {
        last_before(&self.questions, line).map(|label| &*label.name).filter(|it| !it.is_empty())
    }

    /// The label of the case at `line`, given the line of the case before it.
    fn case_at(&self, previous: usize, line: usize) -> Option<&Label> {
        last_before(&self.cases, line).filter(|label| label.line > previous)
    }

    pub fn case_name_at(&self, previous: usize, line: usize) -> Option<&str> {
        self.case_at(previous, line).map(|label| &*label.name).filter(|it| !it.is_empty())
    }

    /// The labels of a case and of its question.
    fn at(&self, previous: usize, line: usize) -> impl Iterator<Item = &Label> {
        self.case_at(previous, line).into_iter().chain(last_before(&self.questions, line))
    }

    pub fn prints_at(&self, previous: usize, line: usize) -> bool {
        self.at(previous, line).any(|label| label.prints)
    }

    /// Whether the case at `line` has a label of its own, or a question that starts after `since`.
    pub fn is_labelled(&self, since: usize, previous: usize, line: usize) -> bool {
        self.case_at(previous, line).is_some()
            || last_before(&self.questions, line).is_some_and(|label| label.line > since)
    }

    pub fn hides_at(&self, previous: usize, line: usize) -> bool {
        self.at(previous, line).any(|label| label.is_hidden)
    }

    /// Labels all the cases of a file. A question's points go first to its cases that have their
    /// own, and the other cases share the rest.
    pub fn apply(&self, cases: &mut [Case]) {
        if self.questions.is_empty() && self.cases.is_empty() {
            return;
        }
        let mut lines: Vec<_> = cases.iter().map(|case| case.line).collect();
        lines.sort_unstable();
        let mut sharing = vec![(0.0, Vec::new()); self.questions.len()];
        for (index, case) in cases.iter_mut().enumerate() {
            let previous = lines[..lines.partition_point(|&it| it < case.line)].last();
            let previous = previous.copied().unwrap_or(0);
            let own = self.case_at(previous, case.line);
            let question = self.questions.iter().rposition(|label| label.line < case.line);
            case.is_hidden |= self.hides_at(previous, case.line);
            own.filter(|it| !it.name.is_empty()).inspect(|it| case.name.clone_from(&it.name));
            self.question_at(case.line).inspect(|&name| case.question = name.into());
            let points = own.and_then(|label| label.points);
            case.points = points.unwrap_or(case.points);
            if let Some(question) = question.filter(|_| !case.is_skipped()) {
                let (taken, sharers) = &mut sharing[question];
                *taken += points.unwrap_or(0.0);
                sharers.extend(points.is_none().then_some(index));
            }
        }
        for (label, (taken, sharers)) in self.questions.iter().zip(sharing) {
            let Some(points) = label.points else { continue };
            let share = (points - taken).max(0.0) / sharers.len() as f64;
            sharers.into_iter().for_each(|index| cases[index].points = share);
        }
    }
}

fn last_before(labels: &[Label], line: usize) -> Option<&Label> {
    labels[..labels.partition_point(|label| label.line < line)].last()
}
