//! Recognising the programs that a handout covers, and noting what each one uses.

use std::collections::BTreeSet;

use super::grammar::Grammar;
use super::tree::{Node, Shape};

/// Something that a program uses, and that an interpreter could get wrong.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trait {
    /// A keyword or built-in name, or a kind of literal.
    Word(String),
    /// Two or more items where this rule of the subset allows any number.
    Many(usize),
    /// A name that is bound twice.
    Rebinding,
    /// A function that uses a variable from outside.
    Capture,
    /// Ending in this kind of error.
    Error(&'static str),
}

pub type Traits = BTreeSet<Trait>;

/// What the program uses, or `None` if it is outside the subset.
pub fn traits_of(grammar: &Grammar, program: &Node) -> Option<Traits> {
    let mut matcher = Matcher { grammar, notes: Vec::new() };
    let is_match = grammar.subset.iter().filter(|rule| rule.hole == "$program").any(|rule| {
        matcher.notes.clear();
        matcher.items(&rule.forms, program.items(), None)
    });
    let bound = Vec::from_iter(bound_in(&matcher.notes));
    let rebinding = has_repeats(&bound).then_some(Trait::Rebinding);
    let traits = matcher.notes.iter().filter_map(|note| match note {
        Note::Trait(found) => Some(found.clone()),
        _ => None,
    });
    is_match.then(|| traits.chain(rebinding).collect())
}

enum Note<'a> {
    Trait(Trait),
    Bound(&'a str),
    Used(&'a str),
}

fn bound_in<'a>(notes: &[Note<'a>]) -> impl Iterator<Item = &'a str> {
    notes.iter().filter_map(|note| if let Note::Bound(name) = note { Some(*name) } else { None })
}

fn has_repeats(names: &[&str]) -> bool {
    BTreeSet::from_iter(names).len() < names.len()
}

struct Matcher<'a> {
    grammar: &'a Grammar,
    notes: Vec<Note<'a>>,
}

impl<'a> Matcher<'a> {
    /// A list of patterns has at most one `...`, so the lengths say how often that repeats.
    fn items(&mut self, patterns: &[Node], items: &'a [Node], rule: Option<usize>) -> bool {
        let (before, repeated, after) =
            match patterns.iter().position(|pattern| pattern.atom() == Some("...")) {
                Some(at) => (&patterns[..at - 1], Some(&patterns[at - 1]), &patterns[at + 1..]),
                None => (patterns, None, &[][..]),
            };
        let count = items.len().checked_sub(before.len() + after.len());
        let Some(count) = count.filter(|&count| count == 0 || repeated.is_some()) else {
            return false;
        };
        self.notes.extend(rule.filter(|_| count > 1).map(|rule| Note::Trait(Trait::Many(rule))));
        let middle = repeated.into_iter().cycle().take(count);
        let mut pairs = before.iter().chain(middle).chain(after).zip(items);
        pairs.all(|(pattern, item)| self.node(pattern, item, rule))
    }

    fn node(&mut self, pattern: &Node, node: &'a Node, rule: Option<usize>) -> bool {
        match (pattern, node) {
            (Node::Atom(hole), _) if hole.starts_with('$') => self.hole(hole, node),
            (Node::Atom(word), Node::Atom(text)) => word == text && self.note_word(word),
            (Node::List(wanted, patterns), Node::List(shape, items)) if wanted == shape => {
                if let Shape::Marked(mark) = shape {
                    self.note_word(mark);
                }
                self.items(patterns, items, rule)
            }
            _ => false,
        }
    }

    fn note_word(&mut self, word: &str) -> bool {
        self.notes.push(Note::Trait(Trait::Word(word.into())));
        true
    }

    fn hole(&mut self, hole: &str, node: &'a Node) -> bool {
        let text = node.atom().unwrap_or_default();
        match hole {
            "$new" | "$variable" => {
                self.notes.push(if hole == "$new" { Note::Bound(text) } else { Note::Used(text) });
                self.grammar.variables.contains(&text)
            }
            "$symbol" => ["a", "b", "c", "d"].iter().any(|it| it.eq_ignore_ascii_case(text)),
            "$string" => text.starts_with('"') && self.note_word("a string"),
            "$natural" => self.natural(text),
            "$negative" => text.strip_prefix('-').is_some_and(|digits| {
                digits != "0" && self.natural(digits) && self.note_word("a negative number")
            }),
            _ => self.rules(hole, node),
        }
    }

    fn natural(&mut self, text: &str) -> bool {
        let is_natural = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        is_natural && (text.len() < 5 || self.note_word("a large number"))
    }

    fn rules(&mut self, hole: &str, node: &'a Node) -> bool {
        let (grammar, start) = (self.grammar, self.notes.len());
        let mut rules = grammar.subset.iter().enumerate().filter(|(_, rule)| rule.hole == hole);
        rules.any(|(index, rule)| {
            self.notes.truncate(start);
            let is_match = self.items(&rule.forms, std::slice::from_ref(node), Some(index));
            if is_match && self.is_function(&rule.forms[0]) && self.has_free_variable(start) {
                self.notes.push(Note::Trait(Trait::Capture));
            }
            is_match
        })
    }

    /// A function's pattern starts with its keyword, and has a list or a hole for its parameters.
    fn is_function(&self, pattern: &Node) -> bool {
        let [Node::Atom(head), parameters, ..] = pattern.items() else { return false };
        self.grammar.functions.contains(&head.as_str()) && parameters.atom() != Some("$new")
    }

    fn has_free_variable(&self, start: usize) -> bool {
        let notes = &self.notes[start..];
        let is_free = |name| bound_in(notes).all(|bound| bound != name);
        notes.iter().any(|note| matches!(note, Note::Used(name) if is_free(*name)))
    }
}
