//! The program as it was written: its syntax, and what kind of form each part is.

mod facts;
mod forms;

use evlis_session::{Language, Session};
use evlis_syntax::{Datum, Reader, ReaderConfig, Span, Symbol, Syntax, SyntaxBuilder, TextCursor};
pub use facts::{Fact, Facts, Usage};
pub use forms::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Run;
use crate::pass::source_text;

#[derive(Default)]
pub struct Code {
    pub facts: Facts,
    /// The offsets of the sources that have been read.
    sources: FxHashSet<u32>,
    /// Each datum in them, with the span of the list around it.
    data: FxHashMap<Span, (Syntax, Span)>,
    /// Every name in them.
    pub names: FxHashSet<String>,
    /// The names that their top-level forms define, whether or not those have run.
    pub top_level_names: FxHashSet<String>,
    /// The procedures that change records, whose names need not end in `!`.
    pub modifiers: FxHashSet<String>,
    macros: FxHashSet<Symbol>,
    /// Those of the macros whose expansions can use any variable that is in scope at their use.
    unhygienic: FxHashSet<Symbol>,
    /// The names that are inside quotations, from where they can get into such an expansion.
    quoted: FxHashSet<Symbol>,
    /// Racket's structures, whose names are macros that act as constructors.
    structures: FxHashSet<Symbol>,
    /// The structures whose fields `equal?` does not look at.
    pub opaque_structures: FxHashSet<String>,
}

impl Code {
    /// Reads the source that holds the span, unless it has been read.
    pub fn read(&mut self, session: &mut Session, span: Span) {
        if self.data.contains_key(&span) {
            return;
        }
        let usual = session.reader();
        let Some((_, text, base)) = session.sources.source_of(span) else { return };
        if !self.sources.insert(base) {
            return;
        }
        let skipped = Language::line_in(text).map_or(0, |(_, line)| line.end);
        let configs = [usual, ReaderConfig { r6rs: true, ..usual }, ReaderConfig::RACKET];
        let forms = configs.into_iter().find_map(|config| {
            let cursor = TextCursor::new(&text[skipped..], Some(base + skipped as u32));
            let mut builder = SyntaxBuilder(&mut session.vm.runtime.symbols);
            Reader::new(cursor, config).read_all(&mut builder).ok()
        });
        let forms = forms.unwrap_or_default().into_iter();
        let mut pending: Vec<_> = forms.map(|form| (form, Span::NONE, false)).collect();
        while let Some((syntax, around, is_quoted)) = pending.pop() {
            self.note(session, &syntax, !around.is_known());
            self.quoted.extend(symbol_of(&syntax).filter(|_| is_quoted));
            let head = syntax.head().and_then(symbol_of);
            let word = head.map_or("", |name| session.vm.runtime.symbols.name(name));
            let is_quoted = is_quoted || matches!(word, "quote" | "quasiquote");
            pending.extend(syntax.parts().iter().map(|it| (it.clone(), syntax.span, is_quoted)));
            self.data.insert(syntax.span, (syntax, around));
        }
    }

    fn note(&mut self, session: &Session, syntax: &Syntax, is_top_level: bool) {
        let name = |symbol| session.vm.runtime.symbols.name(symbol);
        if let Some(symbol) = symbol_of(syntax).filter(|&it| !self.names.contains(name(it))) {
            self.names.insert(name(symbol).into());
        }
        let Some([head, target, ..]) = syntax.items() else { return };
        let (word, defined) = (symbol_of(head).map_or("", name), defined_name(target));
        match word {
            "let-syntax" | "letrec-syntax" => {
                self.macros.extend(target.parts().iter().filter_map(defined_name));
            }
            "define-syntax" | "define-syntax-rule" => self.macros.extend(defined),
            "define-values" if is_top_level => {
                self.top_level_names.extend(names_in(target).into_iter().map(|it| name(it).into()));
            }
            "define-macro" | "defmacro" => {
                self.macros.extend(defined);
                self.unhygienic.extend(defined);
            }
            "define-record-type" => {
                let fields = syntax.parts().iter().skip(4);
                let modifiers = fields.filter_map(|field| symbol_of(field.parts().get(2)?));
                self.modifiers.extend(modifiers.map(|it| name(it).to_owned()));
            }
            "struct" | "define-struct" => {
                self.structures.extend(defined.filter(|_| word == "struct"));
                let text = source_text(session, syntax.span);
                if !text.contains("#:transparent") && !text.contains("#:prefab") {
                    self.opaque_structures.extend(defined.map(|it| name(it).to_owned()));
                }
            }
            _ => {}
        }
        if is_top_level && word.starts_with("define") {
            self.top_level_names.extend(defined.map(|it| name(it).to_owned()));
        }
    }

    pub fn is_own_macro(&self, form: &Syntax) -> bool {
        form.head().and_then(symbol_of).is_some_and(|name| self.macros.contains(&name))
    }

    /// Whether the macro's use may read the variable without naming it.
    pub fn may_capture(&self, form: &Syntax, name: Symbol) -> bool {
        self.quoted.contains(&name)
            && form.head().and_then(symbol_of).is_some_and(|it| self.unhygienic.contains(&it))
    }

    pub fn at(&self, span: Span) -> Option<Syntax> {
        self.data.get(&span).map(|datum| datum.0.clone())
    }

    /// The list that the datum at `span` is an item of.
    pub fn around(&self, span: Span) -> Option<Syntax> {
        self.at(self.data.get(&span)?.1)
    }
}

pub fn symbol_of(syntax: &Syntax) -> Option<Symbol> {
    syntax.identifier().map(|identifier| identifier.name)
}

/// The name in `name`, `(name …)` or `((name …) …)`.
pub fn defined_name(target: &Syntax) -> Option<Symbol> {
    std::iter::successors(Some(target), |it| it.head()).last().and_then(symbol_of)
}

/// The name that a form starts with, or nothing.
pub fn first_word<'a>(run: Run<'a>, form: &Syntax) -> &'a str {
    form.head().and_then(symbol_of).map_or("", |name| run.name(name))
}

pub fn is_word(run: Run<'_>, syntax: &Syntax, word: &str) -> bool {
    symbol_of(syntax).is_some_and(|name| run.name(name) == word)
}

pub fn contains(outer: Span, inner: Span) -> bool {
    outer.is_known() && outer.start <= inner.start && inner.end <= outer.end
}

/// Whether the list was written as `(a . ,b)`, which is read as `(a unquote b)`.
pub fn ends_in_unquote(run: Run<'_>, list: &Syntax) -> bool {
    matches!(list.items(), Some([_, .., keyword, _]) if source_text(run.session, keyword.span) == ",")
}

/// Every name in the syntax, with repeats.
pub fn names_in(syntax: &Syntax) -> Vec<Symbol> {
    let (mut pending, mut names) = (vec![syntax], Vec::new());
    while let Some(part) = pending.pop() {
        names.extend(symbol_of(part));
        pending.extend(part.parts().iter().rev());
    }
    names
}

/// The keywords that rewriting adds. They have no span, so no binding in the program shadows them.
#[derive(Clone, Copy)]
pub struct Keywords {
    begin: Symbol,
    block: Symbol,
    branch: Symbol,
    define: Symbol,
    unless: Symbol,
}

impl Keywords {
    pub fn new(session: &mut Session) -> Self {
        let [begin, block, branch, define, unless] = ["begin", "let", "if", "define", "unless"]
            .map(|word| session.vm.runtime.symbols.intern(word));
        Self { begin, block, branch, define, unless }
    }

    fn form(keyword: Symbol, operands: &[Syntax], span: Span) -> Syntax {
        let head = Syntax { datum: Datum::Identifier(keyword.into()), span: Span::NONE };
        Syntax::list([&[head], operands].concat(), span)
    }

    pub fn begin(self, forms: &[Syntax], span: Span) -> Syntax {
        Self::form(self.begin, forms, span)
    }

    /// `(let () form …)`
    pub fn block(self, forms: &[Syntax], span: Span) -> Syntax {
        Self::form(self.block, &[&[Syntax::list([], Span::NONE)], forms].concat(), span)
    }

    pub fn branch(self, parts: &[Syntax], span: Span) -> Syntax {
        Self::form(self.branch, parts, span)
    }

    pub fn define(self, parts: &[Syntax], span: Span) -> Syntax {
        Self::form(self.define, parts, span)
    }

    pub fn unless(self, parts: &[Syntax], span: Span) -> Syntax {
        Self::form(self.unless, parts, span)
    }
}
