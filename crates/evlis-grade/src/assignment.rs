//! The tests of an assignment, and which of the files that they load are the teacher's.

use std::path::{Path, PathBuf};

use evlis_test::graded::GradedFile;
use evlis_test::{Case, Settings};

use crate::files::{self, File, have_same_name, is_inside};
use crate::grade::Grade;
use crate::staging::Stage;
use crate::submission::{Submission, class_in};

/// More or longer names than this describe cases, and would make a table too wide to read.
const MAX_NAMES_AS_QUESTIONS: usize = 20;
const MAX_QUESTION_BYTES: usize = 20;

pub struct Assignment {
    parts: Vec<Part>,
    pub submissions: Vec<Submission>,
    /// What the teacher should know before trusting the grades.
    pub warnings: Vec<String>,
    /// Whether each case's name serves as its question.
    names_are_questions: bool,
}

/// Test files whose relative paths start from the same folder.
struct Part {
    folder: PathBuf,
    tests: Vec<GradedFile>,
    /// The files that they load from the submission.
    wanted: Vec<PathBuf>,
    given: Vec<File>,
}

fn cannot_stage(error: std::io::Error) -> String {
    format!("cannot copy files to a temporary folder: {error}")
}

/// Leaves out what only looks like a test: a student's file, and the model answer that tests load.
fn read_tests(
    paths: Vec<PathBuf>,
    root: &Path,
    submissions: &[PathBuf],
    settings: &Settings<'_>,
) -> Result<Vec<GradedFile>, String> {
    let elsewhere: Vec<_> =
        submissions.iter().filter(|it| root.is_dir() && !is_inside(root, it)).collect();
    let is_python = |path: &PathBuf| path.extension().is_some_and(|it| it == "py");
    let mut paths: Vec<_> =
        paths.into_iter().filter(|path| !elsewhere.iter().any(|it| is_inside(path, it))).collect();
    if paths.iter().any(is_python) {
        paths.retain(is_python);
    }
    let read = |path: &PathBuf| {
        GradedFile::read(path, settings)
            .map_err(|(line, cause)| format!("{}:{line}: {cause}", path.display()))
    };
    let mut tests = paths.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    let loaded: Vec<_> = tests
        .iter()
        .flat_map(|test| test.wanted().iter().map(|it| test.folder().join(it)))
        .collect();
    tests.retain(|test| !loaded.iter().any(|it| is_inside(test.path(), it)));
    Ok(tests)
}

impl Assignment {
    /// `paths` are the test files at `root`. If `may_expand`, a lone folder may hold a whole class.
    pub fn new(
        paths: Vec<PathBuf>,
        root: &Path,
        submissions: &[PathBuf],
        may_expand: bool,
        settings: &Settings<'_>,
    ) -> Result<Self, String> {
        let mut parts = Vec::<Part>::new();
        for test in read_tests(paths, root, submissions, settings)? {
            let folder = test.folder();
            let index = parts.iter().position(|part| part.folder == folder).unwrap_or_else(|| {
                parts.push(Part {
                    folder,
                    tests: Vec::new(),
                    wanted: Vec::new(),
                    given: Vec::new(),
                });
                parts.len() - 1
            });
            parts[index].add(test)?;
        }
        let wanted: Vec<_> =
            parts.iter().flat_map(|part| &part.wanted).map(PathBuf::as_path).collect();
        let (mut warnings, mut cases) = (Vec::new(), Vec::new());
        let mut class = match submissions {
            [folder] if may_expand => class_in(folder, &wanted, &mut warnings),
            _ => None,
        };
        if let Some(class) = &mut class {
            let tests = || parts.iter().flat_map(|part| &part.tests);
            class.retain(|it| it.is_dir() || !tests().any(|test| is_inside(test.path(), it)));
        }
        let submissions = Submission::all_at(class.as_deref().unwrap_or(submissions));
        for part in &mut parts {
            cases.extend(
                part.rehearse(&submissions, settings, &mut warnings).map_err(cannot_stage)?,
            );
        }
        cases.retain(|case| !case.is_skipped());
        if cases.is_empty() {
            return Err(format!("no case to grade in {}", root.display()));
        } else if cases.iter().all(|case| case.points == 0.0) {
            warnings.push("every case is worth 0 points".into());
        }
        let mut names: Vec<_> = cases.iter().map(|case| &case.name).collect();
        names.dedup();
        let is_labelled =
            parts.iter().flat_map(|part| &part.tests).any(GradedFile::names_questions);
        let names_are_questions = !is_labelled
            && names.len() <= MAX_NAMES_AS_QUESTIONS
            && names.iter().all(|name| (1..=MAX_QUESTION_BYTES).contains(&name.len()))
            && cases.iter().all(|case| case.question == cases[0].question);
        Ok(Self { parts, submissions, warnings, names_are_questions })
    }

    /// Fails if a folder that every program may read would show one the tests or another's work.
    pub fn check_grant(&self, folder: &Path) -> Result<(), String> {
        let tests = self.parts.iter().flat_map(|part| &part.tests).map(GradedFile::path);
        let mut secrets = tests.chain(self.submissions.iter().map(|it| it.path.as_path()));
        secrets.find(|path| is_inside(path, folder)).map_or(Ok(()), |path| {
            Err(format!(
                "every submission could read {}, which is in {}",
                path.display(),
                folder.display()
            ))
        })
    }

    pub fn grade(&self, submission: &Submission, settings: &Settings<'_>) -> Result<Grade, String> {
        let mut grade = Grade::new(&submission.name);
        for part in &self.parts {
            let stage =
                Stage::new(&part.files_of(submission), &part.given).map_err(cannot_stage)?;
            grade.add_notes(stage.notes);
            for test in &part.tests {
                let mut attempt = test.attempt(&stage.workspace, settings);
                for case in attempt.cases.iter_mut().filter(|_| self.names_are_questions) {
                    case.question.clone_from(&case.name);
                }
                grade.add_cases(attempt.cases);
                grade.add_notes(attempt.notes);
            }
        }
        Ok(grade)
    }
}

impl Part {
    fn add(&mut self, test: GradedFile) -> Result<(), String> {
        self.give_folder(Path::new("support"));
        for name in test.wanted() {
            if name.has_root() {
                return Err(format!(
                    "{} loads {}, which is the same file for every submission; use a relative path",
                    test.path().display(),
                    name.display()
                ));
            } else if let Some(support) = name.ancestors().find(|it| it.ends_with("support")) {
                self.give_folder(support);
            } else if !self.wanted.contains(name) {
                self.wanted.push(name.clone());
            }
        }
        // The language may import the libraries beside it.
        if let Some(name) = test.language_file().filter(|it| self.folder.join(it).is_file()) {
            let home = name.parent().unwrap_or(name);
            let files =
                files::below(&Path::new(".").join(&self.folder).join(home), home).into_iter();
            let is_library = |it: &File| {
                it.name.extension() == name.extension() && !test.wanted().contains(&it.name)
            };
            self.give(
                files
                    .filter(|it| it.name == name || (home != Path::new("") && is_library(it)))
                    .collect(),
            );
        }
        self.tests.push(test);
        Ok(())
    }

    fn give_folder(&mut self, name: &Path) {
        self.give(files::below(&self.folder.join(name), name));
    }

    fn give(&mut self, mut files: Vec<File>) {
        files.retain(|file| !self.given.iter().any(|known| known.name == file.name));
        self.given.extend(files);
    }

    /// Puts last the name under which the tests load a submission that is one file with some other
    /// name. That is the one that most of the class has, or else one that the teacher lacks.
    fn choose_main_name(&mut self, class: &[Submission]) {
        self.wanted.sort_by_cached_key(|name| {
            let holders = class.iter().filter(|submission| submission.find(name).is_some());
            (holders.count(), !self.folder.join(name).is_file())
        });
    }

    fn files_of(&self, submission: &Submission) -> Vec<File> {
        let renamed =
            |name: &PathBuf, file: &File| File { name: name.clone(), path: file.path.clone() };
        let mut files: Vec<_> = self
            .wanted
            .iter()
            .filter_map(|name| Some(renamed(name, submission.find(name)?)))
            .collect();
        if files.is_empty() && submission.is_one_file() {
            files.extend(
                self.wanted.last().zip(submission.files.first()).map(|it| renamed(it.0, it.1)),
            );
        }
        // A file with a test's name could pass for that test.
        let is_test =
            |file: &File| self.tests.iter().any(|it| have_same_name(it.path(), &file.name));
        files.extend(submission.files.iter().cloned());
        files.retain(|file| !is_test(file));
        files
    }

    fn rehearse_with(
        &mut self,
        extra: &[File],
        settings: &Settings<'_>,
    ) -> std::io::Result<Vec<(PathBuf, Case)>> {
        let stage = Stage::new(&[], &[&self.given, extra].concat())?;
        let cases = self.tests.iter_mut().flat_map(|test| {
            let path = test.path().to_owned();
            test.rehearse(&stage.workspace, settings)
                .into_iter()
                .map(move |case| (path.clone(), case))
        });
        Ok(cases.collect())
    }

    /// A file that is beside the tests, and that few submissions have, is taken to be the tests'
    /// own. That is unless it makes a case pass by itself, as a model answer would.
    fn rehearse(
        &mut self,
        class: &[Submission],
        settings: &Settings<'_>,
        warnings: &mut Vec<String>,
    ) -> std::io::Result<Vec<Case>> {
        self.choose_main_name(class);
        let staged: Vec<_> = class.iter().map(|submission| self.files_of(submission)).collect();
        let holders = |name: &Path| {
            staged.iter().filter(|files| files.iter().any(|it| it.name == name)).count()
        };
        let beside = self
            .wanted
            .iter()
            .map(|name| File { name: name.clone(), path: self.folder.join(name) });
        let helpers: Vec<_> =
            beside.filter(|it| it.path.is_file() && 2 * holders(&it.name) < class.len()).collect();
        let passes =
            |cases: &[(PathBuf, Case)]| cases.iter().filter(|it| it.1.has_passed()).count();
        let mut cases = self.rehearse_with(&[], settings)?;
        if !helpers.is_empty() {
            let is_answer = passes(&self.rehearse_with(&helpers, settings)?) > passes(&cases);
            for File { path, .. } in &helpers {
                warnings.push(if is_answer {
                    format!("few submissions have {}; if it is not an answer but a part of the tests, move it to `support/`", path.display())
                } else {
                    format!("{} is given to every submission; move it to `support/` to say so", path.display())
                });
            }
            self.give(if is_answer { Vec::new() } else { helpers });
            cases = self.rehearse_with(&[], settings)?;
        }
        warnings.extend(self.warnings_about(&cases));
        Ok(cases.into_iter().map(|it| it.1).collect())
    }

    fn warnings_about(&self, cases: &[(PathBuf, Case)]) -> Vec<String> {
        let expects_error = |case: &Case| {
            case.expects_error || ["error", "exn", "(guard"].iter().any(|it| case.code.contains(it))
        };
        let about = |wanted: &dyn Fn(&Case) -> bool, one: &str, many: &str| {
            let mut found = cases.iter().filter(|it| wanted(&it.1));
            let (path, first) = found.next()?;
            let place = format!("{}:{}", path.display(), first.line);
            Some(match found.count() {
                0 => format!("{place}: this case {one}"),
                more => format!("{place}: this case and {more} more {many}"),
            })
        };
        let advice = "with an empty submission; if the exercise is a built-in name, add `;; must define: NAME`";
        let free = about(
            &|case| case.has_passed() && !expects_error(case),
            &format!("passes {advice}"),
            &format!("pass {advice}"),
        );
        let skipped = about(
            &Case::is_skipped,
            "is locked or skipped, and worth nothing",
            "are locked or skipped, and worth nothing",
        );
        free.into_iter().chain(skipped).collect()
    }
}
