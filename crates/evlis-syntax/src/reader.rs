//! Tokens to data. The reader keeps its own stack, so nesting costs no Rust recursion.

use std::borrow::Cow;

use evlis_numbers::ElementType;
use rustc_hash::FxHashSet;

use crate::lexer::{Lexer, Token};
use crate::{Atom, CharSource, Span, SyntaxError};

/// The choices in which dialects differ.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReaderConfig {
    pub fold_case: bool,
    /// Names fold to upper case, a comma is white space, and a dot needs no spaces around it.
    pub lisp15: bool,
    /// `{- … -}` is a comment.
    pub brace_comments: bool,
    /// A `)` that closes nothing is skipped.
    pub surplus_closers: bool,
    /// R6RS's spellings that R7RS reads otherwise: `\x41;` in a name, `1.5|53`, and Unicode's line
    /// endings. The directives `#!r6rs` and `#!chezscheme` set this.
    pub r6rs: bool,
    /// As in R6RS, `#` ends a word, and a delimiter must follow a character. `#!r6rs` sets this.
    pub strict_delimiters: bool,
    /// Racket's braces, keywords, literals, escapes and `(a . op . b)`.
    pub racket: bool,
}

impl ReaderConfig {
    pub const STANDARD: Self = Self {
        fold_case: false,
        lisp15: false,
        brace_comments: false,
        surplus_closers: false,
        r6rs: false,
        strict_delimiters: false,
        racket: false,
    };

    pub const RACKET: Self = Self { racket: true, ..Self::STANDARD };

    /// The name that `word` is read as.
    pub fn fold(self, word: &str) -> Cow<'_, str> {
        if self.lisp15 {
            word.to_uppercase().into()
        } else if self.fold_case {
            caseless::default_case_fold_str(word).into()
        } else {
            word.into()
        }
    }
}

/// What the reader makes: syntax objects for programs, heap values for `read`.
pub trait Builder {
    type Datum;

    fn atom(&mut self, atom: Atom<'_>, span: Span) -> Self::Datum;
    fn list(&mut self, items: &[Self::Datum], tail: Option<Self::Datum>, span: Span)
    -> Self::Datum;
    fn vector(&mut self, items: &[Self::Datum], span: Span) -> Self::Datum;
    /// `#label=datum`
    fn label(&mut self, label: u32, datum: Self::Datum, span: Span) -> Self::Datum;
    /// `#label#`, which may come before the labelled datum is complete.
    fn reference(&mut self, label: u32, span: Span) -> Self::Datum;

    /// Called at each token with the size of the reader's own stacks. Returning `false` stops the
    /// reader with a generic error, which the builder's owner can replace with the real cause.
    fn may_go_on(&mut self, _stack_bytes: usize) -> bool {
        true
    }
}

enum Construct {
    /// `dot` is the index in the item stack of the datum after the dot.
    List {
        close: char,
        dot: Option<usize>,
    },
    Vector,
    Abbreviation,
    Comment,
    Label(u32),
}

/// A construct that has begun and not ended.
struct Open {
    construct: Construct,
    span: Span,
    first_item: usize,
    /// In Racket's `(a . op . b)`, the index in the item stack of the datum after the second dot.
    after_infix: Option<usize>,
}

pub struct Reader<S> {
    lexer: Lexer<S>,
}

impl<S: CharSource> Reader<S> {
    pub fn new(source: S, config: ReaderConfig) -> Self {
        Self { lexer: Lexer::new(source, config) }
    }

    /// Refuses numbers longer than this, since converting one takes far more memory than its text.
    pub fn with_max_digits(mut self, max_digits: usize) -> Self {
        self.lexer.max_digits = max_digits;
        self
    }

    /// The configuration as directives such as `#!fold-case` have left it.
    pub fn config(&self) -> ReaderConfig {
        self.lexer.config
    }

    pub fn source(&self) -> &S {
        &self.lexer.source
    }

    pub fn read_all<B: Builder>(&mut self, builder: &mut B) -> Result<Vec<B::Datum>, SyntaxError> {
        std::iter::from_fn(|| self.read(builder).transpose()).collect()
    }

    /// Reads one datum, or gives `None` at the end of the input.
    pub fn read<B: Builder>(&mut self, builder: &mut B) -> Result<Option<B::Datum>, SyntaxError> {
        let mut open = Vec::<Open>::new();
        let mut items = Vec::new();
        let mut labels = FxHashSet::default();
        loop {
            let (token, span) = self.lexer.next_token()?;
            let fail = |message: &str| Err(SyntaxError::new(span, message));
            if !builder.may_go_on(size_of_val(&*open) + size_of_val(&*items)) {
                return fail("the reading was stopped");
            }
            let first_item = items.len();
            let mut begin = |construct| {
                open.push(Open { construct, span, first_item, after_infix: None });
                None
            };
            let mut finished = match token {
                Token::Atom(atom) => Some(builder.atom(atom, span)),
                Token::Open(close) => begin(Construct::List { close, dot: None }),
                Token::OpenVector => begin(Construct::Vector),
                Token::OpenNumbers(element) => Some(self.numbers(builder, element, span)?),
                Token::DatumComment => begin(Construct::Comment),
                Token::Abbreviation(name) => {
                    items.push(builder.atom(Atom::Symbol(name), span));
                    begin(Construct::Abbreviation)
                }
                Token::Label(label) => {
                    labels.insert(label);
                    begin(Construct::Label(label))
                }
                Token::LabelReference(label) => {
                    if !labels.contains(&label) {
                        return fail(&format!("`#{label}#` has no `#{label}=` before it"));
                    }
                    let only_labels = open.iter().rev().map_while(|open| match open.construct {
                        Construct::Label(label) => Some(label),
                        _ => None,
                    });
                    if { only_labels }.any(|own| own == label) {
                        return fail("a label cannot stand for only itself");
                    }
                    Some(builder.reference(label, span))
                }
                Token::Dot => match open.last_mut() {
                    Some(Open {
                        construct: Construct::List { dot: dot @ None, .. },
                        first_item,
                        after_infix: None,
                        ..
                    }) if *first_item < items.len() => {
                        *dot = Some(items.len());
                        None
                    }
                    // `(a . op . b)` is `(op a b)`.
                    Some(Open {
                        construct: Construct::List { dot, .. },
                        first_item,
                        after_infix,
                        ..
                    }) if self.lexer.config.racket
                        && dot.is_some_and(|dot| dot + 1 == items.len()) =>
                    {
                        items[*first_item..].rotate_right(1);
                        (*dot, *after_infix) = (None, Some(items.len()));
                        None
                    }
                    _ => return fail("a `.` belongs before the last item of a list"),
                },
                Token::Close(close) => match open.pop() {
                    Some(opened) => {
                        Some(close_construct(builder, &opened, &mut items, close, span)?)
                    }
                    None if self.lexer.config.surplus_closers => None,
                    None => return fail(&format!("this `{close}` closes nothing")),
                },
                Token::End => return open.last().map_or(Ok(None), |open| Err(unfinished(open))),
            };
            let end = self.lexer.source.offset();
            while let Some(datum) = finished.take() {
                let Some(parent) = open.last() else { return Ok(Some(datum)) };
                let span = Span { start: parent.span.start, end };
                match parent.construct {
                    Construct::List { .. } | Construct::Vector => {
                        items.push(datum);
                        break;
                    }
                    Construct::Abbreviation => {
                        items.push(datum);
                        finished = Some(builder.list(&items[parent.first_item..], None, span));
                        items.truncate(parent.first_item);
                    }
                    Construct::Label(label) => finished = Some(builder.label(label, datum, span)),
                    Construct::Comment => {}
                }
                open.pop();
            }
        }
    }

    fn numbers<B: Builder>(
        &mut self,
        builder: &mut B,
        element: ElementType,
        opened: Span,
    ) -> Result<B::Datum, SyntaxError> {
        let mut bytes = Vec::new();
        // How many data are yet to be skipped for a `#;`, and how deep the reader is inside one.
        let (mut commented_out, mut depth) = (0usize, 0usize);
        loop {
            let (token, span) = self.lexer.next_token()?;
            match token {
                Token::DatumComment => commented_out += usize::from(depth == 0),
                Token::Atom(_) if commented_out > 0 => commented_out -= usize::from(depth == 0),
                Token::Open(_) | Token::OpenVector | Token::OpenNumbers(_) if commented_out > 0 => {
                    depth += 1;
                }
                Token::Close(_) if depth > 0 => {
                    depth -= 1;
                    commented_out -= usize::from(depth == 0);
                }
                Token::Abbreviation(_) if commented_out > 0 => {}
                Token::Dot if depth > 0 => {}
                Token::Close(')') if commented_out == 0 => {
                    let span = Span { start: opened.start, end: span.end };
                    return Ok(builder.atom(Atom::Numbers(element, &bytes), span));
                }
                Token::Atom(Atom::Number(number)) if let Some(bits) = element.encode(&number) => {
                    bytes.extend(&bits.to_le_bytes()[..element.size()]);
                }
                Token::End => {
                    let message = format!("this `#{}(` is never closed", element.name());
                    return Err(SyntaxError::new(opened, message));
                }
                _ if element == ElementType::U8 => {
                    let message = "a bytevector holds integers from 0 to 255";
                    return Err(SyntaxError::new(span, message));
                }
                _ => {
                    let (name, expected) = (element.name(), element.expected());
                    let message = format!("each element of `#{name}(` must be {expected}");
                    return Err(SyntaxError::new(span, message));
                }
            }
        }
    }
}

fn close_construct<B: Builder>(
    builder: &mut B,
    opened: &Open,
    items: &mut Vec<B::Datum>,
    found: char,
    at: Span,
) -> Result<B::Datum, SyntaxError> {
    let span = Span { start: opened.span.start, end: at.end };
    let mismatch =
        |close| Err(SyntaxError::new(at, format!("expected `{close}`, found `{found}`")));
    let datum = match opened.construct {
        Construct::List { close, .. } if close != found => return mismatch(close),
        Construct::Vector if found != ')' => return mismatch(')'),
        Construct::List { dot: Some(tail), .. } if tail + 1 != items.len() => {
            return Err(SyntaxError::new(span, "exactly one item must follow the `.` in a list"));
        }
        Construct::List { .. } if opened.after_infix == Some(items.len()) => {
            return Err(SyntaxError::new(span, "an item must follow the second `.` in a list"));
        }
        Construct::List { dot, .. } => {
            let tail = dot.and_then(|_| items.pop());
            builder.list(&items[opened.first_item..], tail, span)
        }
        Construct::Vector => builder.vector(&items[opened.first_item..], span),
        _ => return Err(unfinished(opened)),
    };
    items.truncate(opened.first_item);
    Ok(datum)
}

fn unfinished(open: &Open) -> SyntaxError {
    let message = match open.construct {
        Construct::List { close, .. } => {
            format!("this list is never closed: a `{close}` is missing")
        }
        Construct::Vector => "this vector is never closed: a `)` is missing".into(),
        Construct::Abbreviation => "this quotation mark needs a datum after it".into(),
        Construct::Comment => "`#;` needs a datum after it".into(),
        Construct::Label(label) => format!("`#{label}=` needs a datum after it"),
    };
    SyntaxError::new(open.span, message)
}
