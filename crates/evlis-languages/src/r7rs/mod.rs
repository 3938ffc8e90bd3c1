//! Scheme itself. The expander does the work, so these front ends only choose the top-level names.

mod view;

use evlis_compiler::core::Form;
use evlis_runtime::{Condition, ConditionKind, Global, Value};
use evlis_session::{
    Description, Failure, FrontEnd, Language, Prints, Prompt, Result, Session, Unit, View,
};
use evlis_syntax::{
    Datum, Reader, ReaderConfig, Span, Symbol, Symbols, Syntax, SyntaxBuilder, TextCursor,
};

pub(crate) struct Scheme {
    description: Description,
    /// Whether the names are those of the library that the session's language names.
    is_library: bool,
}

const fn scheme(name: &'static str, is_library: bool) -> Scheme {
    let prompt = Prompt { gives_hints: true, ..Prompt::PLAIN };
    let description = Description { prompt, can_import: !is_library, ..Description::named(name) };
    Scheme { description, is_library }
}

pub(crate) static R7RS: Scheme = scheme("r7rs", false);
/// It also differs in `amb`, and in `runtime`, which asks for the language's name.
pub(crate) static SICP: Scheme = Scheme {
    description: Description {
        prints: Prints::EachAtTerminal,
        ..scheme("sicp", false).description
    },
    is_library: false,
};
static OF_LIBRARY: Scheme = scheme("library", true);

/// The language whose only names are the exports of a library, such as `(course week3)`.
pub(crate) fn library_language(name: &str) -> std::result::Result<Language, String> {
    let mut symbols = Symbols::default();
    let forms = Reader::new(TextCursor::new(name, Some(0)), ReaderConfig::STANDARD)
        .read_all(&mut SyntaxBuilder(&mut symbols));
    let is_part = |part: &Syntax| matches!(part.datum, Datum::Identifier(_) | Datum::Number(_));
    match forms.as_deref() {
        Ok([form])
            if let Some(parts @ [_, ..]) = form.items()
                && parts.iter().all(is_part) =>
        {
            // The same library is the same language, however its name is spaced.
            let text = |part: &Syntax| &name[part.span.start as usize..part.span.end as usize];
            let words: Vec<_> = parts.iter().map(text).collect();
            Language::of_library(&OF_LIBRARY, &format!("({})", words.join(" ")))
        }
        _ => Err(format!("`{name}` is not the name of a library, such as (course week3)")),
    }
}

impl FrontEnd for Scheme {
    fn description(&self) -> &Description {
        &self.description
    }

    fn start(&self, session: &mut Session) -> Result<()> {
        if !self.is_library {
            session.expander.use_standard_names();
        } else if !session.expander.use_language(session.language.name()) {
            let language = session.language;
            let library = session.read_built_in(language.name())?.remove(0);
            session.loading_language(|it| it.expand().add_language(language.name(), &library))?;
            session.expander.use_language(language.name());
        }
        Ok(())
    }

    fn units(
        &self,
        session: &mut Session,
        mut forms: Vec<Syntax>,
        is_whole: bool,
    ) -> Result<Vec<Unit>> {
        if !self.is_library
            && is_whole
            && evlis_expander::is_program(&session.vm.runtime.symbols, &forms)
            && session.expand().settle_imports(&mut forms)?
        {
            return Ok(vec![Unit::Program(forms)]);
        }
        session.expand().foresee_definitions(&forms)?;
        if std::ptr::eq(self, &SICP) {
            // Many of the book's readers define an `amb` of their own.
            session.expand().require_if_used("amb", "sicp", &forms)?;
        }
        Ok(forms.into_iter().map(Unit::Form).collect())
    }

    fn translate(&self, session: &mut Session, unit: &Unit) -> Result<Form> {
        match unit {
            Unit::Form(form) => session.expand().interactive_form(form),
            Unit::Program(forms) => session.expand().program(forms),
        }
    }

    fn variable(&self, session: &mut Session, name: Symbol, declares: bool) -> Result<Global> {
        session.expand().variable(name, declares)
    }

    fn bound_names(&self, session: &Session) -> Vec<String> {
        let names = session.expander.bound_names(&session.vm.runtime.symbols);
        names.into_iter().map(str::to_owned).collect()
    }

    fn describe(&self, session: &Session, condition: &Condition, span: Span) -> Option<Failure> {
        let name = condition.irritants.first().filter(|_| condition.kind == ConditionKind::Unbound);
        let name = name?.as_symbol()?;
        let message =
            session.expander.explain_left_out(name, session.vm.runtime.symbols.name(name));
        Some(Failure::error(span, message?))
    }

    fn view(&self, session: &Session, value: Value, max_fields: usize) -> Option<View> {
        view::of_record(&session.vm.runtime, value, max_fields)
    }
}
