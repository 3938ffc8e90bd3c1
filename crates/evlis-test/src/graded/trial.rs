//! One engine, in which pieces of a test file meet a submission.

use std::path::Path;

use evlis::{Capability, Engine, Error, ErrorKind, Language, Rest, Value};
use evlis_engine::tools::{self, Captured};
use evlis_session::Source;

use super::piece::{Piece, Role};
use super::survey::{Survey, normalised};
use super::{Attempt, Workspace};
use crate::discover::read_text;
use crate::expectations::{placed, value_of};
use crate::outline::called_names;
use crate::test_file::{TestFile, as_utf8};
use crate::{Case, Settings, blame, excerpt};

const MAX_NOTES: usize = 5;

pub struct Conditions<'a> {
    pub file: &'a TestFile,
    pub survey: &'a Survey,
    pub workspace: &'a Workspace,
    pub settings: &'a Settings<'a>,
    /// Whether the tests keep the standard `equal?` and the like.
    pub seals_judges: bool,
    /// The names of which the tests and the submission each keep their own meaning.
    pub apart: &'a [String],
}

pub struct Trial<'a> {
    pub engine: Engine,
    /// The test file's name in the engine. No file of the workspace has it.
    pub name: String,
    conditions: &'a Conditions<'a>,
    output: Captured,
    notes: Vec<String>,
    /// The names that the tests' procedures use, and that the tests have yet to define.
    awaited: Vec<&'a str>,
}

/// What a piece has printed, and its value or error.
pub type Ran = (String, Result<String, Error>);

impl<'a> Conditions<'a> {
    pub fn sealed(
        file: &'a TestFile,
        survey: &'a Survey,
        workspace: &'a Workspace,
        settings: &'a Settings<'a>,
    ) -> Self {
        Self { file, survey, workspace, settings, seals_judges: true, apart: &[] }
    }
}

impl<'a> Trial<'a> {
    pub fn start(conditions: &'a Conditions<'a>) -> Self {
        let &Conditions { file, survey, workspace, settings, seals_judges, apart } = conditions;
        // If the folder cannot be granted, loading the submission says so.
        let granted =
            (settings.engine)().allow_read(&workspace.root).unwrap_or_else(|_| (settings.engine)());
        // Students time their code, and some books ask them to.
        let granted = granted.allow(Capability::Exit).allow(Capability::Clock);
        let (mut engine, output) =
            settings.build(tools::start_folder(granted, &workspace.start), file);
        tools::session(&mut engine).expander.keeps_failed_libraries = true;
        let name = file.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let required = &file.labels.must_define;
        let mut trial =
            Self { engine, name, conditions, output, notes: Vec::new(), awaited: Vec::new() };
        survey.preamble.iter().for_each(|piece| trial.load(piece));
        for name in required {
            let missing =
                |_: Rest<Value>| Err::<(), _>(Error::new("the submission does not define it"));
            let registered = trial.engine.register(name, missing);
            trial.note_end(registered.err());
        }
        let judges = survey.judges().filter(|_| seals_judges);
        let is_optional = |name: &&str| !required.iter().any(|it| it == name);
        let sealed = judges.chain(survey.library_names()).chain(apart.iter().map(String::as_str));
        let sources = survey.support.iter().cloned().chain([trial.name.clone().into()]).collect();
        // The limits apply, since this may start a teacher's language.
        let sealed = tools::within_limits(&mut trial.engine, |session| {
            session.seal_sources(sources);
            sealed.filter(is_optional).for_each(|name| session.seal(name));
        });
        trial.note_end(sealed.err());
        trial.awaited = survey.used_early.iter().map(String::as_str).filter(is_optional).collect();
        if !survey.loads {
            workspace.sources.iter().for_each(|source| trial.load_unasked(source));
            trial
                .notes
                .extend(workspace.sources.is_empty().then(|| "there is no source file".into()));
        }
        trial
    }

    /// A value's text is cut to about `max_bytes`.
    pub fn run(&mut self, piece: &Piece, max_bytes: usize) -> Ran {
        let Conditions { file, survey, apart, .. } = self.conditions;
        let (defined, is_sealed) = match &piece.role {
            Role::DefinesSealed(name) => (Some(name), !file.labels.must_define.contains(name)),
            Role::DefinesConstant(name) => (Some(name), apart.contains(name)),
            Role::Defines(name) => (Some(name), false),
            _ => (None, false),
        };
        self.awaited.retain(|name| defined.is_none_or(|it| it != name));
        let prepared = tools::within_limits(&mut self.engine, |session| {
            self.awaited.iter().for_each(|name| session.update_twin(name));
            match defined {
                Some(name) if is_sealed => session.begin_sealed_definition(name),
                Some(name) => session.unseal(name),
                None => {}
            }
        });
        let text = placed(&piece.text, piece.line);
        let source = || Source::piece(&self.name, text.as_bytes());
        let result = prepared.and_then(|()| value_of(&mut self.engine, source(), max_bytes));
        if piece.role == Role::Imports && result.is_err() {
            // This imports what the library had defined before its body failed.
            value_of(&mut self.engine, source(), 0).ok();
        }
        if let Some(name) = defined.filter(|_| is_sealed) {
            // With a procedure that makes tests, the submission could make its own.
            let is_shared = !survey.test_words.contains(name) && !apart.contains(name);
            tools::session(&mut self.engine).end_sealed_definition(name, is_shared);
        }
        (self.output.take(), result)
    }

    /// Runs a piece whose result belongs to no case.
    pub fn load(&mut self, piece: &Piece) {
        let (printed, result) = self.run(piece, 0);
        self.note_printed_errors(&printed);
        self.note_end(result.err());
    }

    /// For a test file that loads nothing itself.
    fn load_unasked(&mut self, source: &Path) {
        let (language, name) = (self.conditions.file.language, source.to_string_lossy());
        let text = read_text(&self.conditions.workspace.start.join(source)).unwrap_or_default();
        let is_module = tools::describe(language).reader.racket && text.contains("(provide");
        let is_foreign =
            Language::of_source(&text).is_ok_and(|own| own.is_some_and(|it| it != language));
        let can_load = tools::session(&mut self.engine).get("load").is_ok();
        if is_module || is_foreign || (can_load && !tools::describe(language).reader.racket) {
            let text = format!("({} {name:?})", if is_module { "require" } else { "load" });
            let role = if is_module { Role::Imports } else { Role::Loads };
            return self.load(&Piece { text, line: 1, role });
        }
        let result = value_of(&mut self.engine, Source::piece(&name, as_utf8(&text).as_bytes()), 0);
        self.output.take();
        self.note_end(result.err());
    }

    /// CS 61A's `load` prints an error and goes on.
    fn note_printed_errors(&mut self, printed: &str) {
        if tools::describe(self.conditions.file.language).expects_transcripts {
            printed
                .lines()
                .filter(|line| line.starts_with("Error"))
                .for_each(|line| self.note(line));
        }
    }

    pub fn note_end(&mut self, error: Option<Error>) {
        if let Some(error) = error.filter(|it| !matches!(it.kind(), ErrorKind::Exit(_))) {
            let place = blame::of_error(&error, &self.name).map(|place| place + ": ");
            self.note(&(place.unwrap_or_default() + error.message()));
        }
    }

    fn note(&mut self, text: &str) {
        self.notes.extend((self.notes.len() < MAX_NOTES).then(|| excerpt(text)));
    }

    /// Adds the cases that have run here to the attempt.
    pub fn finish(mut self, cases: impl IntoIterator<Item = Case>, attempt: &mut Attempt) {
        for mut case in cases {
            blame::add_definition(&mut self.engine, &mut case, &self.name);
            let calls = called_names(&case.code).any(|name| self.is_from_submission(name));
            attempt.calls_submission.push(calls);
            let session = tools::session(&mut self.engine);
            let undefined = called_names(&case.code).filter(|name| session.is_undefined(name));
            attempt.undefined.push(undefined.map(str::to_owned).collect());
            attempt.cases.push(case);
        }
        for note in self.notes {
            if !attempt.notes.contains(&note) {
                attempt.notes.push(note);
            }
        }
    }

    fn is_from_submission(&mut self, name: &str) -> bool {
        let session = tools::session(&mut self.engine);
        let source = session.definition_of(name).and_then(|span| session.sources.source_of(span));
        source.is_some_and(|(file, ..)| {
            file != self.name
                && !self.conditions.workspace.given.contains(&normalised(Path::new(file)))
        })
    }
}
