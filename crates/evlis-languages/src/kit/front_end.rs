//! A course language as a table of its parts, and the front end that those make.

use evlis_compiler::core::Form;
use evlis_library::{Definitions, Help};
use evlis_runtime::printer::Style;
use evlis_runtime::{Condition, ConditionKind, Global, Value};
use evlis_session::{
    Description, Failure, FrameView, FrontEnd, Result, Service, Session, Unit, View, service,
};
use evlis_syntax::{Span, Symbol, Syntax};

use super::running::{compile_datum, translate};
use super::state::State;
use super::translation::{Translate, Translation};

/// The definitions in the `.scm` files of the named folder, as indexed by the build script.
macro_rules! library {
    ($folder:literal) => {{
        use evlis_library::Definitions;
        static LIBRARY: Definitions = include!(concat!(env!("OUT_DIR"), "/", $folder, ".rs"));
        &LIBRARY
    }};
}

pub(crate) use library;

static SHARED_LIBRARY: &Definitions = library!("kit");

#[rustfmt::skip]
static SHARED_SERVICES: &[Service] = &[
    service!("%written", |session, value: Value| text_of(session, value, Style::Write)),
    service!("%displayed", |session, value: Value| text_of(session, value, Style::Display)),
];

fn text_of(session: &mut Session, value: Value, style: Style) -> Value {
    let text = session.show(value, style);
    session.vm.runtime.heap.string(&text)
}

pub(crate) struct Course {
    pub description: Description,
    pub library: &'static Definitions,
    pub translate: Translate,
    pub show: fn(&Session, Value, Style) -> String,
    /// Puts an error from the engine in the course's words.
    pub describe: fn(&Session, &Condition) -> String,
    pub extras: Extras,
}

/// The parts that most courses can leave as they are in [`Extras::NONE`].
pub(crate) struct Extras {
    /// The part of the library that is written in the language itself.
    pub prelude: &'static str,
    /// A top-level frame for the program's definitions, inside the one that has the built-ins.
    pub user_frame: Option<&'static str>,
    /// Makes a unit of evaluation from the forms read so far, or gives `None` if it needs more.
    pub group: fn(&mut Session, &[Syntax]) -> Option<Syntax>,
    /// Runs once, before the first form.
    pub begin: fn(&mut Session) -> Result<()>,
    /// What its library needs from Rust.
    pub services: &'static [Service],
    /// The value of a top-level variable that is not defined.
    pub undefined: Value,
    /// Whether the language generates a built-in of this name on demand, as for `CADDR`.
    pub makes_up: fn(&str) -> bool,
    /// The library procedure that gives the drawing as SVG, or `#f` if it has not changed.
    pub new_drawing: Option<&'static str>,
    pub view: fn(&Session, Value) -> Option<View>,
    pub view_of_frame: fn(Value) -> Option<FrameView>,
}

impl Extras {
    pub const NONE: Self = Self {
        prelude: "",
        user_frame: None,
        group: |_, forms| forms.first().cloned(),
        begin: |_| Ok(()),
        services: &[],
        undefined: Value::UNBOUND,
        makes_up: |_| false,
        new_drawing: None,
        // No course has vectors, so any vector is an internal object of its library.
        view: |_, value| value.as_vector().map(|_| View::Opaque),
        view_of_frame: |_| None,
    };
}

impl Course {
    pub fn grouped(&self, session: &mut Session, forms: &[Syntax]) -> Result<Vec<Syntax>> {
        let (mut units, mut start) = (Vec::new(), 0);
        for end in 1..=forms.len() {
            if let Some(unit) = (self.extras.group)(session, &forms[start..end]) {
                units.push(unit);
                start = end;
            }
        }
        forms.get(start).map_or(Ok(units), |form| {
            Err(Failure::error(form.span, "the text ends before this has its arguments"))
        })
    }

    pub fn evaluate(&self, session: &mut Session, form: &Syntax) -> Result<Value> {
        translate(session, form, self.translate).and_then(|form| session.execute(form))
    }

    pub fn run(&self, session: &mut Session, forms: &[Syntax]) -> Result<()> {
        forms.iter().try_for_each(|form| self.evaluate(session, form).map(drop))
    }

    /// The procedure of no arguments that evaluates `datum` at top level.
    pub fn compile_datum(&self, session: &mut Session, datum: Value) -> Result<Value> {
        compile_datum(session, datum, "top", self.translate)
    }

    fn is_defined(&self, global: Global) -> bool {
        ![Value::UNBOUND, self.extras.undefined].contains(&global.value.get())
    }

    /// The top-level variables that have values, the innermost frame's first.
    fn variables<'a>(&'a self, session: &'a Session) -> impl Iterator<Item = Global> {
        let frames = self.extras.user_frame.into_iter().chain([self.description.name]);
        frames
            .flat_map(|frame| State::variables_of(session, frame))
            .filter(|&it| self.is_defined(it))
    }
}

impl FrontEnd for Course {
    fn description(&self) -> &Description {
        &self.description
    }

    fn start(&self, session: &mut Session) -> Result<()> {
        let (name, state) = (self.description.name, State::of(session));
        if state.started.contains(&name) {
            return Ok(());
        }
        // Loading the language costs no fuel, unless it runs the user's own start-up file.
        let is_free = state.options.start_up_file.is_none();
        [SHARED_LIBRARY, self.library].into_iter().for_each(|it| session.expander.system.add(it));
        [SHARED_SERVICES, self.extras.services].into_iter().for_each(|it| session.add_services(it));
        let begin = |session: &mut Session| match is_free {
            true => session.for_free(self.extras.begin),
            false => (self.extras.begin)(session),
        };
        let begun = session.loading_language(|session| session.uninspected(begin));
        begun.map(|()| State::of(session).started.push(name))
    }

    fn units(&self, session: &mut Session, forms: Vec<Syntax>, _: bool) -> Result<Vec<Unit>> {
        Ok(self.grouped(session, &forms)?.into_iter().map(Unit::Form).collect())
    }

    fn group(&self, session: &mut Session, forms: &[Syntax]) -> Option<Syntax> {
        (self.extras.group)(session, forms)
    }

    fn translate(&self, session: &mut Session, unit: &Unit) -> Result<Form> {
        let Unit::Form(form) = unit else { unreachable!("`units` makes no programs") };
        translate(session, form, self.translate)
    }

    fn variable(&self, session: &mut Session, name: Symbol, _: bool) -> Result<Global> {
        let known = self.variables(session).find(|global| global.name == name);
        Ok(known.unwrap_or_else(|| Translation::new(session).global(name)))
    }

    fn bound_names(&self, session: &Session) -> Vec<String> {
        let built_in = session.expander.system.names_after(&format!("%{}:", self.description.name));
        let defined = self.variables(session).map(|it| session.vm.runtime.symbols.name(it.name));
        let names = built_in.into_iter().chain(defined).filter(|name| !name.starts_with('%'));
        // The special forms are not variables, so their names are taken from their help entries.
        let help = self.help_sources().into_iter().flatten().flat_map(Help::in_comments);
        names.map(str::to_owned).chain(help.map(|help| help.name().to_owned())).collect()
    }

    fn has_value(&self, session: &Session, global: Global) -> bool {
        global.deferred.get()
            || self.is_defined(global)
            || (self.extras.makes_up)(session.vm.runtime.symbols.name(global.name))
    }

    fn help_sources(&self) -> Option<Vec<&'static str>> {
        Some(vec![self.library.source, self.extras.prelude])
    }

    fn show(&self, session: &Session, value: Value, style: Style) -> String {
        (self.show)(session, value, style)
    }

    fn new_drawing(&self, session: &mut Session) -> Result<Option<String>> {
        let Some(name) = self.extras.new_drawing else { return Ok(None) };
        self.start(session)?;
        let variable = session.expand().library_variable(name);
        let procedure = session.expand().define_deferred(variable)?;
        let svg = session.call(procedure, &[])?;
        Ok(svg.as_text().map(|text| text.to_string()))
    }

    fn describe(&self, session: &Session, condition: &Condition, span: Span) -> Option<Failure> {
        Some(match condition.kind {
            ConditionKind::Verbatim => Failure::verbatim(span, &condition.message),
            _ => Failure::verbatim(span, (self.describe)(session, condition)),
        })
    }

    fn view(&self, session: &Session, value: Value, _: usize) -> Option<View> {
        (self.extras.view)(session, value)
    }

    fn view_of_frame(&self, frame: Value) -> Option<FrameView> {
        (self.extras.view_of_frame)(frame)
    }
}
