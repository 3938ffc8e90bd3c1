//! The tests that a form would run, as far as its text shows.

use std::collections::HashMap;

use crate::frameworks::Framework;
use crate::frameworks::recorder::Test;
use crate::outline::{Node, Outline};

/// Helpers that call helpers multiply their tests, so a list of them is cut off here.
const MAX_SITES: usize = 10_000;

pub struct Sites {
    framework: Framework,
    /// The tests in each of the file's own procedures, macros and suites.
    helpers: HashMap<String, Vec<Test>>,
    /// The groups that `test-begin` has opened.
    groups: Vec<String>,
}

impl Sites {
    pub fn new(framework: Framework) -> Self {
        Self { framework, helpers: HashMap::new(), groups: Vec::new() }
    }

    /// The names whose use makes a test.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let standard: Vec<&str> = self.framework.test_words().collect();
        self.helpers.keys().map(String::as_str).chain(standard)
    }

    /// The tests that a top-level form runs. A definition runs none, but its name may later.
    pub fn of_form(&mut self, form: &Node, outline: &Outline) -> Vec<Test> {
        let Some(name) = form.defined_name() else { return self.within(form, outline) };
        let outer = std::mem::take(&mut self.groups);
        self.groups.extend((form.head() == Some("define-test-suite")).then(|| name.into()));
        let mut tests = self.within_all(&form.operands()[1..], outline);
        if form.head().is_some_and(|head| head.ends_with("-check")) {
            tests = vec![self.site(form, outline)];
        }
        self.groups = outer;
        if !tests.is_empty() {
            self.helpers.insert(name.into(), tests);
        }
        Vec::new()
    }

    fn site(&self, form: &Node, outline: &Outline) -> Test {
        let is_named =
            form.head().is_some_and(|it| !it.starts_with("check") || self.helpers.contains_key(it));
        let name = form
            .operands()
            .first()
            .and_then(Node::string)
            .filter(|_| is_named && form.operands().len() > 1);
        let (line, code, groups) =
            (outline.line_of(form), outline.text_of(form).into(), self.groups.clone());
        Test { line, code, name: name.unwrap_or_default().into(), groups, ..Test::default() }
    }

    fn within_all(&mut self, forms: &[Node], outline: &Outline) -> Vec<Test> {
        forms.iter().flat_map(|form| self.within(form, outline)).take(MAX_SITES).collect()
    }

    fn within(&mut self, form: &Node, outline: &Outline) -> Vec<Test> {
        let title = form.operands().first().and_then(Node::string).unwrap_or_default();
        match form.head().or(form.word()).unwrap_or_default() {
            name if let Some(tests) = self.helpers.get(name) => match &tests[..] {
                [only] if only.groups.is_empty() && form.head().is_some() => {
                    let inner_line = only.inner_line.or(Some(only.line));
                    vec![Test { inner_line, ..self.site(form, outline) }]
                }
                _ => {
                    let groups = |test: &Test| [&self.groups[..], &test.groups].concat();
                    tests.iter().map(|test| Test { groups: groups(test), ..test.clone() }).collect()
                }
            },
            // RackUnit's checks are also procedures, as in `(for-each check-true …)`.
            name if form.word().is_some() && !name.starts_with("check-") => Vec::new(),
            name if self.framework.test_words().any(|it| it == name) => {
                vec![self.site(form, outline)]
            }
            "quote" => Vec::new(),
            "test-begin" => {
                self.groups.push(title.into());
                Vec::new()
            }
            "test-end" => {
                self.groups.pop();
                Vec::new()
            }
            "test-group" | "test-group-with-cleanup" | "test-suite" => {
                self.groups.push(title.into());
                let tests = self.within_all(form.operands(), outline);
                self.groups.pop();
                tests
            }
            // Only one branch runs.
            "if" | "cond" | "case" | "guard" | "with-handlers" | "syntax-rules" => {
                let branches = form.operands().iter().map(|branch| self.within(branch, outline));
                branches.max_by_key(Vec::len).unwrap_or_default()
            }
            _ => self.within_all(form.parts(), outline),
        }
    }
}
