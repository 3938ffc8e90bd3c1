//! Making a program from a template, by filling its holes at random.
//!
//! A hole's name is its type, and a variable's name fixes its type, so the program is well typed
//! under any scope rule.

use fastrand::Rng;

use super::grammar::Rule;
use super::tree::Node;

/// The variables that are shuffled at each use of a rule, so that one rule binds any of them.
const SHUFFLED: [char; 3] = ['x', 'y', 'z'];

pub struct Filler<'a> {
    rules: Vec<&'a Rule>,
    rng: &'a mut Rng,
    /// The values of `$fresh` that the program has not used. Distinct values tell which was taken.
    unused: Vec<u32>,
}

impl<'a> Filler<'a> {
    pub fn new(rules: Vec<&'a Rule>, rng: &'a mut Rng) -> Self {
        Self { rules, rng, unused: Vec::new() }
    }

    /// Fills the holes of `forms`, using about `size` rules that grow.
    pub fn fill(&mut self, forms: &[Node], scope: &[String], size: usize) -> Vec<Node> {
        let mut shares = vec![0; atoms(forms).filter(|atom| atom.starts_with('$')).count()];
        if !shares.is_empty() {
            let holes = shares.len() as u32;
            (0..size).for_each(|_| shares[self.rng.u32(..holes) as usize] += 1);
        }
        let mut change = |atom: &str| match atom.starts_with('$') {
            true => self.hole(atom, scope, shares.pop().unwrap_or(0)),
            false => vec![Node::Atom(atom.strip_prefix('?').unwrap_or(atom).into())],
        };
        forms.iter().flat_map(|form| form.substituted(&mut change)).collect()
    }

    fn hole(&mut self, atom: &str, scope: &[String], size: usize) -> Vec<Node> {
        let mut words = atom.split('+');
        let hole = words.next().unwrap_or(atom);
        if hole == "$fresh" {
            return vec![Node::Atom(self.fresh().to_string())];
        }
        let scope = Vec::from_iter(scope.iter().cloned().chain(words.map(String::from)));
        let named = self.rules.iter().copied().filter(|rule| rule.hole == hole);
        let grows = size > 0 && named.clone().any(|rule| rule.grows);
        let rules = Vec::from_iter(named.filter(|rule| rule.grows == grows));
        assert!(!rules.is_empty(), "no rule ends {hole}");
        // Each hole has a rule that needs no variable, so this ends.
        loop {
            let rule = rules[self.rng.u32(..rules.len() as u32) as usize];
            let forms = self.shuffled(&rule.forms);
            let is_bound = |name: &str| scope.iter().any(|bound| bound == name);
            if atoms(&forms).filter_map(|atom| atom.strip_prefix('?')).all(is_bound) {
                return self.fill(&forms, &scope, size - usize::from(grows));
            }
        }
    }

    fn fresh(&mut self) -> u32 {
        if self.unused.is_empty() {
            self.unused.extend(2..=9);
            self.rng.shuffle(&mut self.unused);
        }
        self.unused.pop().unwrap_or_default()
    }

    fn shuffled(&mut self, forms: &[Node]) -> Vec<Node> {
        let mut order = SHUFFLED;
        self.rng.shuffle(&mut order);
        let rename = |word: &str| {
            let name = word.trim_start_matches('?');
            let index = SHUFFLED.iter().position(|it| name.eq_ignore_ascii_case(&it.to_string()));
            let Some(new) = index.map(|index| order[index]) else { return word.to_owned() };
            let is_upper = name.starts_with(char::is_uppercase);
            word.replace(name, &if is_upper { new.to_ascii_uppercase() } else { new }.to_string())
        };
        let mut change =
            |atom: &str| vec![Node::Atom(Vec::from_iter(atom.split('+').map(rename)).join("+"))];
        forms.iter().flat_map(|form| form.substituted(&mut change)).collect()
    }
}

pub fn atoms(forms: &[Node]) -> impl Iterator<Item = &str> {
    forms.iter().flat_map(Node::nodes).filter_map(Node::atom)
}
