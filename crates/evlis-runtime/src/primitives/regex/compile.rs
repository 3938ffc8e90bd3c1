//! Compiling a pattern within the limits.
//!
//! The parser can be neither bounded nor stopped, so its cost is estimated first. An automaton's
//! size is bounded as it is built, and that bounds the time too.

use std::convert::Infallible;
use std::fmt::Display;

use regex_syntax::ast::{self, Ast, ClassPerlKind, ClassSetItem, Flag};
use regex_syntax::hir::{self, Hir};

use crate::{Error, Heap, Result};

/// The most memory that one byte of a pattern needs in its two syntax trees, apart from classes.
const TREE_BYTES: usize = 256;
/// The most memory that a Unicode class needs, and the most that case folding can add.
const CLASS_BYTES: usize = 16 << 10;
const FOLDED_BYTES: usize = 48 << 10;
const CODE_POINTS: usize = char::MAX as usize;
/// A pattern that is longer, or has more code points to fold, may take a noticeable time.
const QUICK_LENGTH: usize = 2 << 10;
const QUICK_FOLDS: usize = 4 * CODE_POINTS;

/// The largest automaton allowed under the heap's limit. Building one takes several times its size.
pub(super) fn automaton_limit(heap: &Heap) -> usize {
    (heap.limit() / 4).max(1 << 20)
}

pub(super) fn pattern_error(cause: impl Display, source: &str) -> Error {
    let text = cause.to_string();
    let cause = text.lines().last().unwrap_or_default().trim_start_matches("error: ");
    Error::new(format!("{cause} in the pattern {source:?}"), &[])
}

/// Parses a pattern and passes it to `build`.
pub(super) fn compile<T: Send + 'static>(
    source: &str,
    heap: &Heap,
    build: impl FnOnce(&Hir) -> T + Send + 'static,
) -> Result<T> {
    let (meter, is_long) = (&heap.meter, source.len() > QUICK_LENGTH);
    heap.check_request(source.len(), TREE_BYTES)?;
    meter.spend(source.len());
    let text = source.to_owned();
    let parse = move || ast::parse::Parser::new().parse(&text).map_err(|error| error.to_string());
    let tree = perform(heap, is_long, parse)?.map_err(|cause| pattern_error(cause, source))?;

    let Ok(classes) = ast::visit(&tree, Classes::default());
    heap.check_request(classes.bytes.saturating_add(source.len() * TREE_BYTES), 1)?;
    meter.spend_on_words(classes.bytes / 64 + classes.folds / 16);
    let text = source.to_owned();
    let translate = move || {
        let meaning = hir::translate::Translator::new().translate(&text, &tree);
        drop(tree);
        meaning.map(|meaning| build(&meaning)).map_err(|error| error.to_string())
    };
    perform(heap, is_long || classes.folds > QUICK_FOLDS, translate)?
        .map_err(|cause| pattern_error(cause, source))
}

fn perform<T: Send + 'static>(
    heap: &Heap,
    is_slow: bool,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    heap.meter.check()?;
    let must_delegate = crate::platform::HAS_THREADS && is_slow && heap.meter.alarm.is_watched();
    if must_delegate { heap.meter.delegate("evlis-regex", work) } else { Ok(work()) }
}

/// The most that a pattern's classes can cost.
#[derive(Default)]
struct Classes {
    bytes: usize,
    /// How many code points may be looked up one by one, to ignore their case.
    folds: usize,
    /// Whether any flag so far has mentioned case.
    may_fold: bool,
}

impl Classes {
    fn add(&mut self, bytes: usize, folds: usize) {
        self.bytes = self.bytes.saturating_add(bytes);
        if self.may_fold {
            self.bytes = self.bytes.saturating_add(FOLDED_BYTES.min(folds * 32));
            self.folds = self.folds.saturating_add(folds);
        }
    }

    fn note(&mut self, flags: Option<&ast::Flags>) {
        self.may_fold |= flags.and_then(|it| it.flag_state(Flag::CaseInsensitive)).is_some();
    }
}

impl ast::Visitor for Classes {
    type Output = Self;
    type Err = Infallible;

    fn finish(self) -> std::result::Result<Self, Infallible> {
        Ok(self)
    }

    fn visit_pre(&mut self, tree: &Ast) -> std::result::Result<(), Infallible> {
        match tree {
            Ast::Flags(setting) => self.note(Some(&setting.flags)),
            Ast::Group(group) => self.note(group.flags()),
            Ast::ClassPerl(class) => self.add(perl_bytes(class), 0),
            Ast::ClassUnicode(_) => self.add(CLASS_BYTES, CODE_POINTS),
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(
        &mut self,
        item: &ClassSetItem,
    ) -> std::result::Result<(), Infallible> {
        match item {
            ClassSetItem::Range(range) => {
                self.add(0, (range.end.c as usize).saturating_sub(range.start.c as usize));
            }
            ClassSetItem::Perl(class) => {
                self.add(perl_bytes(class), if class.negated { CODE_POINTS } else { CLASS_BYTES });
            }
            ClassSetItem::Unicode(_) => self.add(CLASS_BYTES, CODE_POINTS),
            ClassSetItem::Ascii(class) if class.negated => self.add(0, CODE_POINTS),
            ClassSetItem::Bracketed(class) if class.negated => self.add(0, CODE_POINTS),
            _ => {}
        }
        Ok(())
    }
}

fn perl_bytes(class: &ast::ClassPerl) -> usize {
    if class.kind == ClassPerlKind::Word { CLASS_BYTES } else { CLASS_BYTES / 8 }
}
