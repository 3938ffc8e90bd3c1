//! A language's `programs.txt`, which `crates/evlis-compare/README.md` describes.
//!
//! The text is part of Evlis and the tests read all of it, so a mistake in it is a panic.

use super::tree::Node;

/// One way to fill a hole, or to match a pattern's hole.
#[derive(Clone)]
pub struct Rule {
    pub hole: String,
    /// Whether it is used to make a program bigger, rather than to end it.
    pub grows: bool,
    pub forms: Vec<Node>,
}

pub struct Template {
    pub forms: Vec<Node>,
    /// Whether the program must end in an error. Otherwise it must not.
    pub fails: bool,
}

pub struct Feature {
    pub name: &'static str,
    /// Whether a correct interpreter may lack it.
    pub is_optional: bool,
    pub templates: Vec<Template>,
    /// Rules that only this feature's programs use.
    pub parts: Vec<Rule>,
}

#[derive(Default)]
pub struct Grammar {
    pub variables: Vec<&'static str>,
    pub scaffolding: Vec<&'static str>,
    pub functions: Vec<&'static str>,
    pub unspecified: Vec<&'static str>,
    pub errors: Vec<&'static str>,
    pub smallest: Vec<Node>,
    pub show: Vec<Node>,
    pub is_one_line: bool,
    pub subset: Vec<Rule>,
    pub parts: Vec<Rule>,
    pub features: Vec<Feature>,
}

impl Grammar {
    pub fn read(text: &'static str) -> Self {
        let mut grammar = Self::default();
        for (heading, entries) in sections(text) {
            let (key, value) = heading.split_once(':').expect("a heading has a colon");
            let (words, phrases) = (value.split_whitespace(), value.trim().split(" | "));
            let rules = entries.iter().filter_map(|entry| rules_in(entry)).flatten();
            match key {
                "variables" => grammar.variables.extend(words),
                "scaffolding" => grammar.scaffolding.extend(words),
                "functions" => grammar.functions.extend(words),
                "unspecified" => grammar.unspecified.extend(phrases),
                "errors" => grammar.errors.extend(phrases),
                "smallest" => grammar.smallest = Node::read_all(value),
                "show" => grammar.show = Node::read_all(value),
                "layout" => grammar.is_one_line = value.trim() == "one line",
                "subset" => grammar.subset.extend(rules),
                "parts" => grammar.parts.extend(rules),
                "feature" | "optional feature" => grammar.features.push(Feature {
                    name: value.trim(),
                    is_optional: key != "feature",
                    parts: rules.collect(),
                    templates: entries.iter().flat_map(|entry| templates_in(entry)).collect(),
                }),
                _ => panic!("unknown heading `{key}`"),
            }
        }
        grammar
    }
}

/// Each heading, with the entries that are indented under it. A deeper line continues an entry.
fn sections(text: &str) -> Vec<(&str, Vec<Vec<Node>>)> {
    let mut sections = Vec::<(&str, Vec<String>)>::new();
    for line in text.lines().filter(|it| !it.is_empty() && !it.trim_start().starts_with(';')) {
        match sections.last_mut() {
            Some((_, entries)) if line.starts_with("   ") => {
                *entries.last_mut().expect("an entry to continue") += line;
            }
            Some((_, entries)) if line.starts_with(' ') => entries.push(line.into()),
            _ => sections.push((line, Vec::new())),
        }
    }
    let read = |entries: Vec<String>| entries.iter().map(|entry| Node::read_all(entry)).collect();
    sections.into_iter().map(|(heading, entries)| (heading, read(entries))).collect()
}

fn alternatives(forms: &[Node]) -> impl Iterator<Item = &[Node]> {
    forms.split(|form| form.atom() == Some("|"))
}

fn rules_in(entry: &[Node]) -> Option<Vec<Rule>> {
    let [Node::Atom(hole), Node::Atom(sign), rest @ ..] = entry else { return None };
    let rule =
        |forms: &[Node]| Rule { hole: hole.clone(), grows: sign == ">", forms: forms.into() };
    (sign == "=" || sign == ">").then(|| alternatives(rest).map(rule).collect())
}

fn templates_in(entry: &[Node]) -> Vec<Template> {
    if rules_in(entry).is_some() {
        return Vec::new();
    }
    let template = |forms: &[Node]| {
        let fails = forms[0].atom() == Some("!");
        Template { forms: forms[usize::from(fails)..].into(), fails }
    };
    alternatives(entry).map(template).collect()
}
