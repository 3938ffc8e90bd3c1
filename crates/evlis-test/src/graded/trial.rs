//! One engine, in which pieces of a test file meet a submission.

use std::path::Path;

use evlis::{Capability, Engine, Error, ErrorKind, Language, Rest, Value};
use evlis_engine::tools;
use evlis_session::Source;

use super::pieces::{Piece, Role};
use super::survey::{Survey, normalised};
use super::{Attempt, Workspace};
use crate::captured::Captured;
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
}

pub struct Trial<'a> {
    pub engine: Engine,
    /// The test file's name in the engine. No file of the workspace has it.
    pub name: String,
    conditions: &'a Conditions<'a>,
    output: Captured,
    notes: Vec<String>,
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
        Self { file, survey, workspace, settings, seals_judges: true }
    }
}

impl<'a> Trial<'a> {
    pub fn start(conditions: &'a Conditions<'a>) -> Self {
        let &Conditions { file, survey, workspace, settings, seals_judges } = conditions;
        // If the folder cannot be granted, loading the submission says so.
        let granted =
            (settings.engine)().allow_read(&workspace.root).unwrap_or_else(|_| (settings.engine)());
        let builder = tools::start_folder(granted.allow(Capability::Exit), &workspace.start);
        let (engine, output) = settings.build(builder, file);
        let name = file.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut trial = Self { engine, name, conditions, output, notes: Vec::new() };
        survey.preamble.iter().for_each(|piece| trial.load(piece));
        let required = &file.labels.must_define;
        for name in required {
            let missing =
                |_: Rest<Value>| Err::<(), _>(Error::new("the submission does not define it"));
            let registered = trial.engine.register(name, missing);
            trial.note_end(registered.err());
        }
        let judges = survey.judges().filter(|_| seals_judges);
        let sealed = judges
            .chain(survey.library_names())
            .filter(|it| !required.iter().any(|name| name == it));
        trial.seal(sealed);
        if !survey.loads {
            workspace.sources.iter().for_each(|source| trial.load_unasked(source));
            trial
                .notes
                .extend(workspace.sources.is_empty().then(|| "there is no source file".into()));
        }
        trial
    }

    /// The limits apply, since this may start a teacher's language.
    fn seal<'b>(&mut self, names: impl IntoIterator<Item = &'b str>) {
        let (name, names) = (&self.name, names.into_iter());
        let sealed = tools::within_limits(&mut self.engine, |session| session.seal(name, names));
        self.note_end(sealed.err());
    }

    /// A value's text is cut to about `max_bytes`.
    pub fn run(&mut self, piece: &Piece, max_bytes: usize) -> Ran {
        let session = tools::session(&mut self.engine);
        let is_required = |name: &String| self.conditions.file.labels.must_define.contains(name);
        match &piece.role {
            Role::DefinesSealed(name) if !is_required(name) => {
                session.begin_sealed_definition(name)
            }
            Role::Defines(name) => session.unseal(name),
            _ => {}
        }
        let text = placed(&piece.text, piece.line);
        let result =
            value_of(&mut self.engine, Source::piece(&self.name, text.as_bytes()), max_bytes);
        if let Role::DefinesSealed(name) = &piece.role
            && !is_required(name)
        {
            // With a procedure that makes tests, the submission could make its own.
            let is_shared = !self.conditions.survey.test_words.contains(name);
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
            return self.load(&Piece { text, line: 1, role: Role::Loads });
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
