//! Programs and patterns as trees. Unlike the reader's syntax, a tree keeps each spelling and each
//! kind of bracket, because another interpreter may not take them as the same.

use std::fmt;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Atom(String),
    List(Shape, Vec<Node>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape {
    /// The forms of a whole program.
    Bare,
    Round,
    Square,
    /// One item after a quotation mark, such as `'` or `,@`.
    Marked(&'static str),
}

impl Node {
    /// Reads the forms of a grammar's entry, which is trusted. Its strings hold no spaces.
    pub fn read_all(mut text: &str) -> Vec<Self> {
        let forms = std::iter::from_fn(|| Self::read(&mut text)).collect();
        assert!(text.is_empty(), "a bracket closes nothing before `{text}`");
        forms
    }

    fn read(text: &mut &str) -> Option<Self> {
        *text = text.trim_start();
        if let Some(mark) = ["'", "`", ",@", ","].into_iter().find(|&mark| text.starts_with(mark)) {
            *text = &text[mark.len()..];
            return Some(Self::List(Shape::Marked(mark), vec![Self::read(text)?]));
        }
        let (shape, closer) = match text.chars().next()? {
            ')' | ']' => return None,
            '(' => (Shape::Round, ')'),
            '[' => (Shape::Square, ']'),
            _ => {
                let end = text.find([' ', '(', ')', '[', ']']).unwrap_or(text.len());
                return text.split_at_checked(end).map(|(atom, rest)| {
                    *text = rest;
                    Self::Atom(atom.into())
                });
            }
        };
        *text = &text[1..];
        let items = std::iter::from_fn(|| Self::read(text)).collect();
        let list = Self::List(shape, items);
        *text = text.strip_prefix(closer).unwrap_or_else(|| panic!("`{list}` is not closed"));
        Some(list)
    }

    pub fn atom(&self) -> Option<&str> {
        match self {
            Self::Atom(text) => Some(text),
            Self::List(..) => None,
        }
    }

    pub fn items(&self) -> &[Self] {
        match self {
            Self::Atom(_) => &[],
            Self::List(_, items) => items,
        }
    }

    /// This node and all that are inside it, each before its own items.
    pub fn nodes(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.items().iter().flat_map(Self::nodes)).collect()
    }

    /// A copy in which each atom is replaced by the nodes that `change` gives for it.
    pub fn substituted(&self, change: &mut impl FnMut(&str) -> Vec<Self>) -> Vec<Self> {
        match self {
            Self::Atom(text) => change(text),
            Self::List(shape, items) => {
                let items = items.iter().flat_map(|item| item.substituted(change)).collect();
                vec![Self::List(*shape, items)]
            }
        }
    }

    /// How many atoms, brackets and quotation marks it has.
    pub fn tokens(&self) -> usize {
        let own = match self {
            Self::List(Shape::Bare, _) => 0,
            Self::Atom(_) | Self::List(Shape::Marked(_), _) => 1,
            Self::List(..) => 2,
        };
        own + self.items().iter().map(Self::tokens).sum::<usize>()
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (opener, closer) = match self {
            Self::Atom(text) => (text.as_str(), ""),
            Self::List(Shape::Bare, _) => ("", ""),
            Self::List(Shape::Round, _) => ("(", ")"),
            Self::List(Shape::Square, _) => ("[", "]"),
            Self::List(Shape::Marked(mark), _) => (*mark, ""),
        };
        f.write_str(opener)?;
        for (index, item) in self.items().iter().enumerate() {
            write!(f, "{}{item}", if index > 0 { " " } else { "" })?;
        }
        f.write_str(closer)
    }
}
