//! What the text around a failure says about the program.

use evlis_session::Session;
use evlis_syntax::Span;
use evlis_syntax::outline::{Piece, PieceKind};

use crate::help::help;
use crate::text::Text;

/// A call as it was written.
pub(super) struct Call<'a> {
    pub head: Text<'a>,
    pub operands: Vec<Text<'a>>,
    /// The file that it is in.
    pub file: Text<'a>,
    session: &'a Session,
}

impl<'a> Call<'a> {
    pub fn at(session: &'a Session, span: Span) -> Option<Self> {
        Self::of(session, Text::at(session, span)?, Text::around(session, span)?)
    }

    /// The innermost list that `span` is inside.
    pub fn around(session: &'a Session, span: Span) -> Option<Self> {
        let file = Text::around(session, span)?;
        let start = *unclosed(file.before(span)).last()?;
        Self::of(session, file.part(start..file.text.len()), file)
    }

    fn of(session: &'a Session, list: Text<'a>, file: Text<'a>) -> Option<Self> {
        let mut items = list.items().into_iter();
        Some(Self { head: items.next()?, operands: items.collect(), file, session })
    }

    pub fn items(&self) -> Vec<Text<'a>> {
        [self.head].into_iter().chain(self.operands.iter().copied()).collect()
    }

    /// The items of each list that the call is inside, innermost first.
    fn enclosing(&self) -> impl Iterator<Item = Vec<Text<'a>>> {
        const MAX_LEVELS: usize = 20;
        let (file, starts) = (self.file, unclosed(self.file.before(self.head.whole())));
        let outer = starts.into_iter().rev().skip(1).take(MAX_LEVELS);
        outer.map(move |start| file.part(start..file.text.len()).items())
    }

    /// How the innermost binding of a name around the call makes it, if there is one.
    pub fn local(&self, name: &str) -> Option<Local<'a>> {
        let value_in = |pair: &[Text<'a>]| match pair {
            [variable, value, ..] if variable.text == name => Some(Local::Value(*value)),
            _ => None,
        };
        let has_name = |list: &Text<'_>| list.items().iter().any(|item| item.text == name);
        self.enclosing().find_map(|form| {
            let [keyword, second, body @ ..] = &form[..] else { return None };
            let defined = body.iter().find_map(|inner| match &inner.items()[..] {
                [keyword, pair @ ..] if keyword.text == "define" => value_in(pair),
                _ => None,
            });
            defined.or_else(|| match keyword.text {
                "define" if second.items().iter().skip(1).any(|item| item.text == name) => {
                    Some(Local::Parameter(Some(*second)))
                }
                "lambda" if has_name(second) => Some(Local::Parameter(None)),
                "let" if second.is_name() => {
                    let pairs = body.first()?.items();
                    pairs.iter().find_map(|pair| value_in(&pair.items()))?;
                    Some(Local::Parameter(None))
                }
                "let" | "let*" | "letrec" | "letrec*" => {
                    second.items().iter().find_map(|pair| value_in(&pair.items()))
                }
                _ => None,
            })
        })
    }

    /// Whether an expression here gives a procedure, if its text leaves no doubt.
    pub fn is_procedure(&self, expression: Text<'_>) -> Option<bool> {
        if !expression.is_name() {
            let head = expression.items().first().map(|head| head.text);
            return match head.filter(|_| expression.text.starts_with(['(', '['])) {
                Some("lambda" | "λ" | "case-lambda" | "mu") => Some(true),
                Some("list" | "cons" | "vector" | "iota" | "quote") | None => Some(false),
                Some(_) => None,
            };
        }
        let of_value = |value: Text<'_>| (!value.is_name()).then(|| self.is_procedure(value))?;
        match self.local(expression.text) {
            Some(Local::Value(value)) => of_value(value),
            Some(Local::Parameter(_)) => None,
            None => match definition(self.file, expression.text).as_deref() {
                Some([_, header, ..]) if !header.is_name() => Some(true),
                Some([_, _, value]) => of_value(*value),
                _ => {
                    let mut built_in = help(self.session).into_iter();
                    Some(
                        built_in
                            .find(|it| it.name() == expression.text)?
                            .signature
                            .starts_with('('),
                    )
                }
            },
        }
    }
}

pub(super) enum Local<'a> {
    /// It starts with the value of this expression.
    Value(Text<'a>),
    /// With the header of its procedure, if that has one.
    Parameter(Option<Text<'a>>),
}

/// Where each list starts that is still open at the end of the text, outermost first.
pub(super) fn unclosed(text: Text<'_>) -> Vec<usize> {
    let mut starts = Vec::new();
    for Piece { kind, range, .. } in text.pieces() {
        match kind {
            PieceKind::Open => starts.push(range.start),
            PieceKind::Close => drop(starts.pop()),
            _ => {}
        }
    }
    starts
}

/// The items of the first definition of a name that starts a line of the file.
pub(super) fn definition<'a>(file: Text<'a>, name: &str) -> Option<Vec<Text<'a>>> {
    file.text.match_indices("(define ").find_map(|(start, keyword)| {
        let after =
            file.text[start + keyword.len()..].trim_start_matches('(').strip_prefix(name)?;
        let is_whole = after.starts_with(|c: char| c.is_whitespace() || c == ')');
        let is_outermost = start == 0 || file.text[..start].ends_with('\n');
        (is_whole && is_outermost).then(|| file.part(start..file.text.len()).items())
    })
}

/// A call of `head` on the operands, on one line.
pub(super) fn spell(head: &str, operands: &[Text<'_>]) -> String {
    const MAX_OPERANDS: usize = 8;
    let mut words: Vec<_> = operands.iter().take(MAX_OPERANDS).map(|it| it.brief()).collect();
    words.extend((operands.len() > MAX_OPERANDS).then(|| "…".into()));
    format!("({head} {})", words.join(" "))
}

impl Text<'_> {
    pub(super) fn is_name(self) -> bool {
        self.pieces().next().is_some_and(|piece| piece.kind == PieceKind::Symbol)
    }
}
