//! Expressions as they are shown. Equal terms are stored once.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::{Text, Texts};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Term(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Atom {
    /// A keyword or a top-level variable, which a binder of the same name would capture.
    Global,
    /// A bound variable, or a part of a quoted datum.
    Plain,
    /// It means the same whether or not it is quoted.
    Literal,
    /// It stands for a value that no expression can be given for.
    Unwritable,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Brackets {
    Round,
    Square,
    /// A prefix such as `'` and what follows it, with no space between.
    None,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Atom(Atom, Text),
    /// The items of `rest` follow `items`. That lets a list share its tail, as pairs do.
    List {
        brackets: Brackets,
        items: Arc<[Term]>,
        rest: Option<Term>,
    },
}

/// The bit of a summary that stands for [`Atom::Unwritable`].
const UNWRITABLE: u64 = 1;
/// Terms that are still alike after this many comparisons are taken to differ.
const MAX_COMPARISONS: usize = 2000;

#[derive(Default)]
pub struct Terms {
    pub texts: Texts,
    /// Each node, with a Bloom filter of the global names in it.
    nodes: Vec<(Node, u64)>,
    numbers: FxHashMap<Node, Term>,
    /// A measure of the time and memory that have gone into terms.
    pub work: usize,
}

impl std::ops::Index<Term> for Terms {
    type Output = Node;

    fn index(&self, term: Term) -> &Node {
        &self.nodes[term.index()].0
    }
}

impl Term {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Node {
    pub fn parts(&self) -> impl Iterator<Item = Term> {
        let (items, rest) = match self {
            Self::Atom(..) => (&[][..], None),
            Self::List { items, rest, .. } => (&items[..], *rest),
        };
        items.iter().copied().chain(rest)
    }
}

impl Terms {
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    fn summary(&self, term: Term) -> u64 {
        self.nodes[term.index()].1
    }

    fn add(&mut self, node: Node) -> Term {
        self.work += 1 + node.parts().count();
        if let Some(&known) = self.numbers.get(&node) {
            return known;
        }
        let term = Term(self.nodes.len() as u32);
        let summary = match node {
            Node::Atom(Atom::Global, _) => 2 << (term.0 % 63),
            Node::Atom(Atom::Unwritable, _) => UNWRITABLE,
            _ => node.parts().fold(0, |all, part| all | self.summary(part)),
        };
        self.numbers.insert(node.clone(), term);
        self.nodes.push((node, summary));
        term
    }

    /// The text must have been clipped, which makes it safe to show.
    pub fn atom(&mut self, kind: Atom, text: &str) -> Term {
        let text = self.texts.add(text);
        self.add(Node::Atom(kind, text))
    }

    pub fn list(&mut self, brackets: Brackets, items: &[Term]) -> Term {
        self.add(Node::List { brackets, items: items.into(), rest: None })
    }

    /// A list of `first` and then the items of `rest`.
    pub fn chain(&mut self, first: Term, rest: Option<Term>) -> Term {
        self.add(Node::List { brackets: Brackets::Round, items: [first].into(), rest })
    }

    /// `(name operand …)`
    pub fn call(&mut self, name: &str, operands: &[Term]) -> Term {
        let name = self.atom(Atom::Global, name);
        self.list(Brackets::Round, &[&[name], operands].concat())
    }

    pub fn prefixed(&mut self, prefix: &str, term: Term) -> Term {
        let prefix = self.atom(Atom::Plain, prefix);
        self.list(Brackets::None, &[prefix, term])
    }

    pub fn text(&self, term: Term) -> Option<&str> {
        match self[term] {
            Node::Atom(_, text) => Some(&self.texts[text]),
            Node::List { .. } => None,
        }
    }

    pub fn is(&self, term: Term, kind: Atom) -> bool {
        matches!(self[term], Node::Atom(own, _) if own == kind)
    }

    pub fn items(&self, list: Term) -> impl Iterator<Item = Term> {
        let links = std::iter::successors(Some(list), |&link| match self[link] {
            Node::List { rest, .. } => rest,
            Node::Atom(..) => None,
        });
        links.flat_map(|link| match &self[link] {
            Node::List { items, .. } => items.iter().copied(),
            Node::Atom(..) => [].iter().copied(),
        })
    }

    /// The part of the term that these indices lead to.
    pub fn at(&self, term: Term, path: &[usize]) -> Term {
        path.iter().fold(term, |list, &index| self.items(list).nth(index).unwrap_or(list))
    }

    /// A copy of the term, in which `change` has been made to the items of the list at `path`.
    pub fn edit(
        &mut self,
        term: Term,
        path: &[usize],
        change: impl FnOnce(&mut Vec<Term>),
    ) -> Term {
        let mut lists = vec![term];
        for &index in path {
            lists.push(self.at(lists[lists.len() - 1], &[index]));
        }
        let innermost = self.with_items(lists[path.len()], change);
        path.iter().zip(lists).rev().fold(innermost, |part, (&index, list)| {
            self.with_items(list, |items| items[index] = part)
        })
    }

    pub fn replace(&mut self, term: Term, path: &[usize], part: Term) -> Term {
        match path.split_last() {
            Some((&last, path)) => self.edit(term, path, |items| items[last] = part),
            None => part,
        }
    }

    fn with_items(&mut self, list: Term, change: impl FnOnce(&mut Vec<Term>)) -> Term {
        let Node::List { brackets, .. } = self[list] else { return list };
        let mut items = self.items(list).collect();
        change(&mut items);
        self.list(brackets, &items)
    }

    pub fn is_writable(&self, term: Term) -> bool {
        self.summary(term) & UNWRITABLE == 0
    }

    /// Whether the global name occurs in any of the terms.
    pub fn mention(&mut self, terms: &[Term], name: &str) -> bool {
        let name = self.atom(Atom::Global, name);
        let (mut pending, mut seen) = (terms.to_vec(), FxHashSet::default());
        while let Some(term) = pending.pop() {
            if term == name {
                return true;
            } else if self.summary(term) & self.summary(name) != 0 && seen.insert(term) {
                self.work += 1;
                pending.extend(self[term].parts());
            }
        }
        false
    }

    /// Whether the terms would be printed alike, however their lists are stored.
    pub fn look_alike(&self, first: Term, second: Term) -> bool {
        let (mut pending, mut left) = (vec![(first, second)], MAX_COMPARISONS);
        while let Some((a, b)) = pending.pop() {
            match (&self[a], &self[b]) {
                _ if a == b => {}
                (Node::Atom(_, a), Node::Atom(_, b)) if a == b => {}
                (Node::List { brackets: x, .. }, Node::List { brackets: y, .. })
                    if (*x == Brackets::None) == (*y == Brackets::None) =>
                {
                    let (mut ours, mut theirs) = (self.items(a), self.items(b));
                    loop {
                        match (ours.next(), theirs.next()) {
                            (Some(a), Some(b)) if left > 0 => pending.push((a, b)),
                            (None, None) => break,
                            _ => return false,
                        }
                        left -= 1;
                    }
                }
                _ => return false,
            }
        }
        true
    }
}
