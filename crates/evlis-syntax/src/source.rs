//! Positions in source text.

use std::borrow::Cow;
use std::sync::OnceLock;

use crate::Pinned;

/// A range of bytes in a [`SourceMap`], where all texts lie end to end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// For code with no place in the user's text: the built-in library, and data given to `eval`.
    pub const NONE: Self = Self { start: 0, end: 0 };

    pub fn is_known(self) -> bool {
        self != Self::NONE
    }

    pub fn or(self, fallback: Self) -> Self {
        if self.is_known() { self } else { fallback }
    }
}

/// A position as people count it: lines and characters from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub file: &'a str,
    pub line: usize,
    pub column: usize,
    /// The line's text before the position, and from it on.
    pub before: &'a str,
    pub after: &'a str,
}

struct Source {
    name: String,
    text: Cow<'static, str>,
    base: u32,
    line_starts: OnceLock<Vec<u32>>,
    sweeps_before: u64,
    is_reached: bool,
}

impl Source {
    /// The first offset that another source may use.
    fn end(&self) -> usize {
        self.base as usize + self.text.len() + 1
    }
}

/// The texts that an engine's code and macros came from.
#[derive(Default)]
pub struct SourceMap {
    /// In the order of their offsets.
    sources: Vec<Source>,
    sweeps: u64,
}

impl SourceMap {
    /// Roughly the memory that a source takes.
    pub fn bytes_for(name: &str, text: &str) -> usize {
        2 * size_of::<Source>() + name.len() + text.len()
    }

    /// Adds a text, and returns it with the offset of its first byte. Returns `None` if the 4 GiB
    /// of offsets have no gap that is wide enough.
    pub fn add(&mut self, name: &str, text: impl Into<Cow<'static, str>>) -> Option<(&str, u32)> {
        let text = text.into();
        let gap_before = |index: usize| {
            let start = self.sources[..index].last().map_or(1, Source::end);
            let end = self.sources.get(index).map_or(u32::MAX, |next| next.base);
            (start + text.len() < end as usize).then_some((index, start as u32))
        };
        let (index, base) = (0..=self.sources.len()).rev().find_map(gap_before)?;
        let (name, line_starts, sweeps_before) = (name.into(), OnceLock::new(), self.sweeps);
        let source = Source { name, text, base, line_starts, sweeps_before, is_reached: false };
        self.sources.insert(index, source);
        Some((&self.sources[index].text, base))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.sources.iter().map(|source| &*source.name)
    }

    fn index_of(&self, span: Span) -> Option<usize> {
        let index = self.sources.partition_point(|source| source.base <= span.start);
        index.checked_sub(1).filter(|&index| (span.start as usize) < self.sources[index].end())
    }

    fn holder_of(&self, span: Span) -> Option<&Source> {
        Some(&self.sources[self.index_of(span)?])
    }

    /// Marks the text that holds `span`, so that the next sweep keeps it.
    pub fn reach(&mut self, span: Span) {
        if let Some(index) = self.index_of(span) {
            self.sources[index].is_reached = true;
        }
    }

    /// Frees the texts that are neither reached nor pinned, and returns the size of the rest.
    pub fn sweep(&mut self, pinned: Pinned) -> usize {
        self.sources.retain_mut(|source| {
            std::mem::take(&mut source.is_reached) || source.sweeps_before < pinned.made_before
        });
        self.sweeps += 1;
        self.sources.iter().map(|source| Self::bytes_for(&source.name, &source.text)).sum()
    }

    /// The name and the text of the source that holds `span`, and the offset of its first byte.
    pub fn source_of(&self, span: Span) -> Option<(&str, &str, u32)> {
        let source = self.holder_of(span)?;
        Some((&source.name, &source.text, source.base))
    }

    pub fn locate(&self, span: Span) -> Option<Location<'_>> {
        let source = self.holder_of(span)?;
        let offset = (span.start - source.base) as usize;
        let starts = source.line_starts.get_or_init(|| {
            std::iter::once(0)
                .chain(source.text.match_indices('\n').map(|(at, _)| at as u32 + 1))
                .collect()
        });
        let line = starts.partition_point(|&start| start as usize <= offset);
        let end = starts.get(line).map_or(source.text.len(), |&next| next as usize - 1);
        let (before, after) =
            (source.text.get(starts[line - 1] as usize..offset)?, source.text.get(offset..end)?);
        Some(Location {
            file: &source.name,
            line,
            column: before.chars().count() + 1,
            before,
            after,
        })
    }
}
