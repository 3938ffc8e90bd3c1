//! Whether a custom port has been fed enough for a read.
//!
//! A primitive cannot call the port's procedure and go on. So it first checks that its whole read
//! can be served from the buffer. If not, it has the library feed the port and call it again.

use evlis_syntax::ReaderConfig;
use evlis_syntax::outline::DatumScan;

use super::Contents;
use crate::utf8;

/// What a read needs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Demand {
    Bytes(usize),
    Characters(usize),
    /// Text up to a line feed.
    LineFeed,
    /// Text up to a line feed, or past a carriage return.
    Line,
    Datum {
        as_r6rs: bool,
        max_digits: usize,
    },
}

/// How far the buffer has been searched for an unmet demand, so that the next try starts there.
#[derive(Default)]
pub(super) struct Progress {
    demand: Option<Demand>,
    /// Where the unread part of the buffer starts. If that moves, the search starts again.
    position: usize,
    searched: usize,
    characters: usize,
    datum: Option<DatumScan>,
}

impl Demand {
    #[inline]
    pub fn contents(self) -> Contents {
        if matches!(self, Self::Bytes(_)) { Contents::Binary } else { Contents::Text }
    }
}

impl Progress {
    /// Notes that the first `count` bytes of the buffer have been removed.
    pub fn forget(&mut self, count: usize) {
        if std::mem::take(&mut self.position) != count {
            self.demand = None;
        }
    }

    /// Whether `buffered`, which starts at `position` in the buffer, meets the demand.
    pub fn finds(
        &mut self,
        demand: Demand,
        buffered: &[u8],
        position: usize,
        config: ReaderConfig,
    ) -> bool {
        if self.demand != Some(demand) || self.position != position {
            *self = Self { demand: Some(demand), position, ..Self::default() };
        }
        let start = std::mem::replace(&mut self.searched, buffered.len());
        let new = buffered.get(start..).unwrap_or_default();
        match demand {
            Demand::Bytes(count) => buffered.len() >= count,
            Demand::Characters(count) => {
                self.characters += utf8::prefix(new, count - self.characters).1;
                self.characters == count
            }
            Demand::LineFeed => new.contains(&b'\n'),
            Demand::Line => {
                let followed = buffered.get(start.saturating_sub(1)..buffered.len().max(1) - 1);
                new.contains(&b'\n') || followed.is_some_and(|bytes| bytes.contains(&b'\r'))
            }
            Demand::Datum { max_digits, .. } => {
                self.datum.get_or_insert(DatumScan::new(config, max_digits)).finds_end(buffered)
            }
        }
    }
}
