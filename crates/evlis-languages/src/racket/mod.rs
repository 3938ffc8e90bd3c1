//! The languages of Racket. They are written in Scheme, in `library/racket/`, so these front ends
//! only tell a module from a script.

use evlis_compiler::core::Form;
use evlis_expander::Host;
use evlis_runtime::{Condition, ConditionKind, Global, Value};
use evlis_session::{Description, Failure, FrontEnd, Result, Session, Unit, View};
use evlis_syntax::{ReaderConfig, Span, Symbol, Syntax};

use crate::r7rs::R7RS;

pub(crate) struct Racket {
    /// Its name is also that of the collection that has its names.
    description: Description,
}

const fn racket(name: &'static str, reader: ReaderConfig) -> Racket {
    Racket { description: Description { reader, ..Description::named(name) } }
}

pub(crate) static ALL: [Racket; 3] = [
    racket("racket", ReaderConfig::RACKET),
    racket("racket/base", ReaderConfig::RACKET),
    racket("r5rs", ReaderConfig { fold_case: true, ..ReaderConfig::STANDARD }),
];

impl FrontEnd for Racket {
    fn description(&self) -> &Description {
        &self.description
    }

    fn start(&self, session: &mut Session) -> Result<()> {
        session.for_free(|it| it.expand().use_racket_language(self.description.name))
    }

    /// Without a `#lang` line, a file is run form by form, as by Racket's `load`.
    fn units(
        &self,
        session: &mut Session,
        forms: Vec<Syntax>,
        is_whole: bool,
    ) -> Result<Vec<Unit>> {
        let has_line = forms.first().is_some_and(|it| session.language_line(it.span).is_some());
        if is_whole && (has_line || session.expand().sole_racket_module(&forms).is_some()) {
            return Ok(vec![Unit::Program(forms)]);
        }
        Ok(forms.into_iter().map(Unit::Form).collect())
    }

    fn translate(&self, session: &mut Session, unit: &Unit) -> Result<Form> {
        match unit {
            Unit::Form(form) => session.expand().interactive_form(form),
            Unit::Program(forms) => session.expand().racket_program(self.description.name, forms),
        }
    }

    fn variable(&self, session: &mut Session, name: Symbol, declares: bool) -> Result<Global> {
        R7RS.variable(session, name, declares)
    }

    fn bound_names(&self, session: &Session) -> Vec<String> {
        R7RS.bound_names(session)
    }

    fn printer(&self, session: &mut Session) -> Result<Option<Value>> {
        let is_racket = self.description.reader.racket;
        is_racket.then(|| session.expand().racket_procedure("print-values")).transpose()
    }

    fn describe(&self, session: &Session, condition: &Condition, span: Span) -> Option<Failure> {
        let name = condition.irritants.first().filter(|_| condition.kind == ConditionKind::Unbound);
        let name = session.vm.runtime.symbols.name(name?.as_symbol()?);
        evlis_expander::explain_racket_name(name, span, self.description.reader.racket)
    }

    fn view(&self, session: &Session, value: Value, max_fields: usize) -> Option<View> {
        R7RS.view(session, value, max_fields)
    }
}
