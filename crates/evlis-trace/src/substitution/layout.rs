//! An expression as indented lines of text. `page/expression.js` does the same for the page.

use super::terms::{Brackets, Node, Term, Terms};
use super::{Reduction, Substitution};
use crate::text::columns;

/// What is shown of an expression is bounded, so that the text grows only with the steps.
const MAX_CONTEXT_DEPTH: usize = 40;
const MAX_TERM_DEPTH: usize = 60;
const MAX_SHOWN_PARTS: usize = 600;
const MAX_DATUM_ITEMS: usize = 30;
const MAX_BRIEF_COLUMNS: usize = 24;
/// Operands go beside an operator that is no wider than this.
const MAX_HANGING_COLUMNS: usize = 16;

/// The forms whose first operand goes beside the keyword, and whose body is indented by two.
const BODY_FORMS: [&str; 14] = [
    "define", "lambda", "λ", "let", "let*", "letrec", "letrec*", "local", "when", "unless", "case",
    "do", "match", "mu",
];
/// The forms whose operands each get a line.
const COLUMN_FORMS: [&str; 5] = ["if", "cond", "and", "or", "begin"];

/// These go in the lines around the redex and around the last result. No term has them.
pub const REDEX: [char; 2] = ['\u{2}', '\u{3}'];
pub const RESULT: [char; 2] = ['\u{4}', '\u{5}'];

/// The part of an expression that is shown.
pub struct Shown<'a> {
    /// An atom's text, or nothing for a list.
    text: &'a str,
    brackets: Option<Brackets>,
    items: Vec<Shown<'a>>,
    marks: Option<[char; 2]>,
    width: usize,
}

impl<'a> Shown<'a> {
    fn atom(text: &'a str) -> Self {
        Self { text, brackets: None, items: Vec::new(), marks: None, width: columns(text) }
    }

    fn list(brackets: Brackets, items: Vec<Self>) -> Self {
        let between = if brackets == Brackets::None { 0 } else { items.len().max(1) + 1 };
        let width = between + items.iter().map(|item| item.width).sum::<usize>();
        Self { text: "", brackets: Some(brackets), items, marks: None, width }
    }

    /// If this is a call that may be waiting for its last operand, as `(* 3 …)` does in a recursion,
    /// the columns before that operand.
    fn lead(&self) -> Option<usize> {
        let leading = self.items.split_last()?.1;
        let head = leading.first()?.text;
        let width: usize = leading.iter().map(|item| item.width + 1).sum();
        let is_waiting = self.brackets != Some(Brackets::None)
            && width <= MAX_HANGING_COLUMNS
            && leading.iter().all(|item| item.brackets.is_none_or(|it| it == Brackets::None))
            && !BODY_FORMS.contains(&head)
            && !COLUMN_FORMS.contains(&head);
        is_waiting.then_some(width + 1)
    }

    /// Marks the part at `path`, unless it is not shown or is marked already.
    fn mark(&mut self, path: &[usize], marks: [char; 2], width: usize) -> bool {
        let is_marked = match path.split_first() {
            Some((&index, rest)) => {
                self.items.get_mut(index).is_some_and(|item| item.mark(rest, marks, width))
            }
            None => *self.marks.get_or_insert(marks) == marks,
        };
        self.width += if is_marked { width } else { 0 };
        is_marked
    }
}

struct Excerpt<'a> {
    terms: &'a Terms,
    parts_left: usize,
}

impl<'a> Excerpt<'a> {
    fn of(&mut self, term: Term, depth: usize, is_datum: bool) -> Shown<'a> {
        let terms = self.terms;
        let brackets = match terms[term] {
            Node::Atom(_, text) => return Shown::atom(&terms.texts[text]),
            _ if self.parts_left == 0 || depth > MAX_TERM_DEPTH => return Shown::atom("…"),
            Node::List { brackets, .. } => brackets,
        };
        let is_prefix = brackets == Brackets::None;
        let is_datum = is_datum || (is_prefix && terms.text(terms.at(term, &[0])) == Some("'"));
        let mut items = Vec::new();
        for item in terms.items(term) {
            if !is_prefix && (self.parts_left == 0 || is_datum && items.len() == MAX_DATUM_ITEMS) {
                items.push(Shown::atom("…"));
                break;
            }
            self.parts_left = self.parts_left.saturating_sub(1);
            items.push(self.of(item, depth + 1, is_datum));
        }
        Shown::list(brackets, items)
    }
}

pub fn whole(terms: &Terms, term: Term) -> Shown<'_> {
    Excerpt { terms, parts_left: MAX_SHOWN_PARTS }.of(term, 0, false)
}

/// The term on one line, if it is short.
pub fn brief(terms: &Terms, term: Term) -> Option<String> {
    let shown = Excerpt { terms, parts_left: MAX_BRIEF_COLUMNS }.of(term, 0, false);
    (shown.width <= MAX_BRIEF_COLUMNS).then(|| lines(&shown, usize::MAX / 2, 0))
}

impl Substitution {
    fn outwards(&self, context: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(context, |&context| self.contexts[context].outer)
    }

    /// The expression between two reductions of one derivation, with the result of the first and
    /// the redex of the second marked. Each mark is `mark_width` columns wide.
    pub(super) fn between(
        &self,
        earlier: Option<&Reduction>,
        later: Option<&Reduction>,
        mark_width: usize,
    ) -> Option<Shown<'_>> {
        let (context, focus) = match later {
            Some(later) => (later.context, later.redex),
            None => (earlier?.context, earlier?.result?),
        };
        let mut shown = whole(&self.terms, focus);
        let mut excerpt = Excerpt { terms: &self.terms, parts_left: MAX_SHOWN_PARTS };
        let (mut path, mut hidden) = (Vec::new(), None);
        for number in self.outwards(context) {
            let context = self.contexts[number];
            if path.len() == MAX_CONTEXT_DEPTH {
                hidden = Some(number);
                break;
            }
            let Node::List { brackets, .. } = self.terms[context.list] else { continue };
            let mut inner = Some(shown);
            let items = self.terms.items(context.list).enumerate().map(|(index, item)| {
                let inner = inner.take_if(|_| index == context.index);
                inner.unwrap_or_else(|| excerpt.of(item, 0, false))
            });
            shown = Shown::list(brackets, items.collect());
            path.insert(0, context.index);
        }
        if later.is_some() {
            shown.mark(&path, REDEX, mark_width);
        }
        if let Some(earlier) = earlier {
            let floor = hidden.map_or(0, |hidden| self.contexts[hidden].depth);
            let chain = self.outwards(earlier.context).take(2 * MAX_CONTEXT_DEPTH);
            let inside = chain.map(|it| &self.contexts[it]).take_while(|it| it.depth > floor);
            let inside: Vec<_> = inside.collect();
            if inside.last().map_or(earlier.context, |last| last.outer) == hidden {
                let path: Vec<_> = inside.iter().rev().map(|context| context.index).collect();
                shown.mark(&path, RESULT, mark_width);
            }
        }
        Some(match hidden {
            Some(_) => {
                Shown::list(Brackets::Round, vec![Shown::atom("…"), shown, Shown::atom("…")])
            }
            None => shown,
        })
    }
}

/// What the layout of a part needs to know of the lists around it.
#[derive(Clone, Copy, Default)]
struct Place {
    /// Whether items are packed into lines as words are, which suits data and deep nesting.
    is_filled: bool,
    /// The columns of the closing brackets and marks that come straight after it.
    closers: usize,
    /// The indentation of the chain of waiting calls that it continues.
    chain: Option<usize>,
}

impl Place {
    fn of_item(self, is_last: bool) -> Self {
        Self { closers: if is_last { self.closers } else { 0 }, chain: None, ..self }
    }
}

struct Page {
    text: String,
    column: usize,
    width: usize,
    mark_width: usize,
}

impl Page {
    fn put(&mut self, text: &str) {
        self.text += text;
        self.column += columns(text);
    }

    fn put_mark(&mut self, marks: Option<[char; 2]>, side: usize) {
        if let Some(marks) = marks {
            self.text.push(marks[side]);
            self.column += self.mark_width / 2;
        }
    }

    fn break_line(&mut self, indent: usize) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(' ', indent));
        self.column = indent;
    }

    /// A long run of closing brackets is not counted in full, since it can be broken.
    fn fits(&self, column: usize, width: usize, place: Place) -> bool {
        column + width + place.closers.min(self.width / 3) <= self.width
    }

    fn write(&mut self, shown: &Shown<'_>, place: Place) {
        let fits = self.fits(self.column, shown.width, place);
        self.put_mark(shown.marks, 0);
        let [open, close] = match shown.brackets {
            None => [shown.text, ""],
            Some(Brackets::Round) => ["(", ")"],
            Some(Brackets::Square) => ["[", "]"],
            Some(Brackets::None) => ["", ""],
        };
        let start = self.column;
        let closers = place.closers + close.len() + shown.marks.map_or(0, |_| self.mark_width / 2);
        let inside = Place { closers, ..place };
        self.put(open);
        if shown.brackets == Some(Brackets::None) {
            let is_filled = place.is_filled || shown.items[0].text == "'";
            shown.items.iter().for_each(|it| self.write(it, Place { is_filled, ..inside }));
        } else if fits || place.is_filled || start > self.width * 2 / 3 && place.chain.is_none() {
            self.fill(&shown.items, start, fits, inside);
        } else if shown.lead().is_some() {
            self.chain(&shown.items, place.chain.unwrap_or(start + 2), inside);
        } else {
            self.stack(&shown.items, start, inside);
        }
        if !close.is_empty() && self.column >= self.width {
            self.break_line(place.chain.unwrap_or(start).min(self.width / 3));
        }
        self.put(close);
        self.put_mark(shown.marks, 1);
    }

    fn fill(&mut self, items: &[Shown<'_>], start: usize, fits: bool, place: Place) {
        let indent = (start + 1).min(self.width / 3);
        for (index, item) in items.iter().enumerate() {
            let place = Place { is_filled: true, ..place.of_item(index + 1 == items.len()) };
            // A list that is too long for any line starts where it is, if there is room for that.
            let has_room = match item.brackets.is_some() && !self.fits(indent, item.width, place) {
                true => self.column + MAX_HANGING_COLUMNS < self.width,
                false => self.fits(self.column + 1, item.width, place),
            };
            match index {
                0 => {}
                _ if fits || has_room => self.put(" "),
                _ => self.break_line(indent),
            }
            self.write(item, place);
        }
    }

    /// The calls that wait in a recursion, `(* 3 (* 2 …`, run on in lines that start at `indent`.
    fn chain(&mut self, items: &[Shown<'_>], indent: usize, place: Place) {
        let Some((last, leading)) = items.split_last() else { return };
        for (index, item) in leading.iter().enumerate() {
            self.put(if index == 0 { "" } else { " " });
            self.write(item, Place::default());
        }
        let (column, lead) = (self.column + 1, last.lead());
        let is_link = lead.is_some()
            && last.items.last().is_some_and(|it| it.brackets.is_some())
            && (last.items[0].text == items[0].text || last.width > self.width);
        // What is near the margin gains little from a new line, unless it would fit there.
        let is_near = column <= (indent + MAX_HANGING_COLUMNS).min(self.width / 2)
            && !self.fits(indent, last.width, place);
        let has_room = is_link && column + lead.unwrap_or_default() <= self.width;
        let is_beside = has_room || is_near || self.fits(column, last.width, place);
        if is_beside {
            self.put(" ");
        } else {
            self.break_line(indent);
        }
        self.write(
            last,
            Place { chain: lead.filter(|_| is_link || is_beside).map(|_| indent), ..place },
        );
    }

    fn stack(&mut self, items: &[Shown<'_>], start: usize, place: Place) {
        let Some(head) = items.first() else { return };
        let hanging = start + head.width + 2;
        // How many items go on the first line, and where the others go.
        let (together, indent) = if BODY_FORMS.contains(&head.text) {
            let is_named =
                head.text == "let" && items.get(1).is_some_and(|it| it.brackets.is_none());
            (2 + usize::from(is_named), start + 2)
        } else if head.brackets.is_some() {
            (1, start + 1)
        } else if head.width > MAX_HANGING_COLUMNS || hanging > self.width * 3 / 4 {
            (1, start + 2)
        } else {
            (2, hanging)
        };
        for (index, item) in items.iter().enumerate() {
            match index {
                0 => {}
                _ if index < together => self.put(" "),
                _ => self.break_line(indent),
            }
            self.write(item, place.of_item(index + 1 == items.len()));
        }
    }
}

/// The expression in lines of about `width` columns.
pub fn lines(shown: &Shown<'_>, width: usize, mark_width: usize) -> String {
    let mut page = Page { text: String::new(), column: 0, width, mark_width };
    page.write(shown, Place::default());
    page.text
}
