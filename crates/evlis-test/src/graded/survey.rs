//! What a test file needs and mentions, as far as its spelling shows.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};

use evlis::Language;

use super::Workspace;
use super::piece::{Piece, Role};
use crate::discover::read_text;
use crate::outline::{Node, Outline};
use crate::test_file::TestFile;

/// The standard names with which tests build expected values and compare them. To redefine one
/// could make any answer look right. Other standard names, such as `square` and `filter`, are often
/// the exercise itself.
const JUDGES: &str = "\
    = < > <= >= eq? eqv? equal? not string=? char=? zero? positive? negative? null? pair? list? \
    number? integer? boolean? symbol? string? procedure? + - * / abs length list cons car cdr vector \
    display write newline load quote quasiquote define lambda if cond let let* letrec begin and or \
    set! when unless do case guard";

/// The other names of the test libraries. Those that make a test are added to these.
const STRUCTURE: &str = "test-begin test-end test-group test-group-with-cleanup test-suite \
                         define-test-suite run-tests define-check define-simple-check define-binary-check";

const PRINTERS: &str = "display displayln write write-string write-char write-line newline print \
                        println printf print-then-return pp pretty-print format";

pub const LOADERS: [&str; 5] = ["load", "load-all", "load-relative", "include", "include-ci"];

#[derive(Default)]
pub struct Survey {
    pub wanted: Vec<PathBuf>,
    pub language_file: Option<PathBuf>,
    /// Whether it sees to loading the submission itself.
    pub loads: bool,
    /// The imports of built-in libraries, which are made before the submission can interfere.
    pub preamble: Vec<Piece>,
    /// The keywords that make a test, and the file's own procedures and macros that use them.
    pub test_words: HashSet<String>,
    /// The files in `support` folders that it names.
    pub support: Vec<PathBuf>,
    /// The procedures that it defines after others that use them.
    pub used_early: Vec<String>,
    pub has_standard_load: bool,
    mentioned: HashSet<String>,
    defined: HashSet<String>,
    /// The names in the procedures that have been cut into pieces so far.
    in_procedures: HashSet<String>,
    /// For each file of a submission, what the teacher's copy beside the tests defines.
    answer: Vec<HashSet<String>>,
    /// The variables that cannot be sealed, since the teacher's code gives them other values.
    assigned: HashSet<String>,
    /// The standard procedures that print, and the file's own that use them.
    printers: HashSet<String>,
    /// Likewise for `exit`.
    exits: HashSet<String>,
}

/// The path without `.`, and with `..` only at its start.
pub fn normalised(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for part in path.components().filter(|part| *part != Component::CurDir) {
        if part == Component::ParentDir && normal.file_name().is_some() {
            normal.pop();
        } else {
            normal.push(part);
        }
    }
    normal
}

/// The file that an import set or a part of `require` names, unless it is built in.
pub fn imported_file(spec: &Node, is_require: bool) -> Option<PathBuf> {
    if is_require {
        let is_package = spec.words().any(|word| matches!(word, "planet" | "lib"));
        return spec
            .descendants()
            .find_map(Node::string)
            .filter(|_| !is_package)
            .map(PathBuf::from);
    }
    let mut name = spec;
    while let Some(inner) = name.operands().first().filter(|it| it.head().is_some()) {
        name = inner;
    }
    let family = format!("({}", name.head()?);
    let is_built_in = evlis_library::Library::all().any(|library| {
        library.name().strip_prefix(&family).is_some_and(|rest| rest.starts_with([' ', ')']))
    });
    let path = name.parts().iter().map(Node::word).collect::<Option<PathBuf>>()?;
    (!is_built_in).then(|| path.with_added_extension("sld"))
}

/// For an `import` or a `require`, whether it is the latter.
pub fn import_kind(form: &Node) -> Option<bool> {
    match form.head()? {
        "import" => Some(false),
        "require" | "#%require" => Some(true),
        _ => None,
    }
}

/// The files that the form names for loading or importing.
pub fn named_files(form: &Node) -> impl Iterator<Item = PathBuf> {
    form.descendants().flat_map(|node| match (import_kind(node), node.operands()) {
        (Some(is_require), specs) => {
            specs.iter().filter_map(|it| imported_file(it, is_require)).collect()
        }
        (None, [name, ..])
            if node.head().is_some_and(|it| LOADERS.contains(&it) && it != "load-all") =>
        {
            let quoted = name.operands().first().filter(|_| name.head() == Some("quote"));
            let path = name.string().or(quoted.and_then(Node::word)).map(PathBuf::from);
            Vec::from_iter(
                path.map(|it| if it.extension().is_some() { it } else { it.with_extension("scm") }),
            )
        }
        _ => Vec::new(),
    })
}

impl Survey {
    pub fn new(file: &TestFile) -> Self {
        let language = file.language.to_string();
        let library =
            language.strip_prefix('(').map(|name| name.trim_end_matches(')').replace(' ', "/"));
        let printers = PRINTERS.split_whitespace().map(str::to_owned).collect();
        Self {
            language_file: library.map(|it| (it + ".sld").into()),
            has_standard_load: file.language == Language::default(),
            printers,
            exits: HashSet::from(["exit".into(), "emergency-exit".into()]),
            ..Self::default()
        }
    }

    /// Takes in a part of the file. Every part must be taken in before any is cut into pieces.
    pub fn add(&mut self, outline: &Outline, file: &TestFile) {
        for form in &outline.forms {
            for name in named_files(form).map(|name| normalised(&name)) {
                self.loads |= !is_support(&name);
                if !self.wanted.contains(&name) {
                    self.add_named_file(name, file);
                }
            }
            for node in form.descendants() {
                self.loads |= node.head() == Some("load-all")
                    || (node.head() == Some("load") && named_files(node).next().is_none());
            }
            self.add_words(form);
            for users in [&mut self.printers, &mut self.exits] {
                let is_user = form.words().any(|word| users.contains(word));
                users.extend(form.defined_name().filter(|_| is_user).map(str::to_owned));
            }
        }
    }

    fn add_named_file(&mut self, name: PathBuf, file: &TestFile) {
        let text = read_text(&file.folder().join(&name));
        if is_support(&name) {
            let outline = text.and_then(|text| Outline::read(&text, 1, file.language).ok());
            for form in outline.iter().flat_map(|outline| &outline.forms) {
                self.add_words(form);
                self.assigned.extend(form.defined_name().map(str::to_owned));
            }
            self.support.push(name.clone());
        } else {
            self.answer.push(defined_names(&text.unwrap_or_default()).collect());
        }
        self.wanted.push(name);
    }

    fn add_words(&mut self, form: &Node) {
        for node in form.descendants() {
            self.mentioned.extend(node.word().map(str::to_owned));
            let target = node.operands().first().filter(|_| node.head() == Some("set!"));
            self.assigned.extend(target.and_then(Node::word).map(str::to_owned));
        }
    }

    /// Takes in each top-level form again, in order, once its role is known.
    pub fn add_piece(&mut self, form: &Node, role: &Role) {
        let is_first = form.defined_name().is_some_and(|name| self.defined.insert(name.into()));
        if let Role::DefinesSealed(name) = role {
            if is_first && self.in_procedures.contains(name) {
                self.used_early.push(name.clone());
            }
            self.in_procedures.extend(form.words().map(str::to_owned));
        }
    }

    pub fn prints(&self, form: &Node) -> bool {
        form.words().any(|word| self.printers.contains(word))
    }

    pub fn exits(&self, form: &Node) -> bool {
        form.words().any(|word| self.exits.contains(word))
    }

    pub fn assigns(&self, name: &str) -> bool {
        self.assigned.contains(name)
    }

    pub fn judges(&self) -> impl Iterator<Item = &str> {
        JUDGES
            .split_whitespace()
            .filter(|name| self.mentioned.contains(*name) && !self.assigns(name))
    }

    pub fn library_names(&self) -> impl Iterator<Item = &str> {
        let structure = STRUCTURE.split_whitespace().filter(|_| !self.test_words.is_empty());
        let names = structure.chain(self.test_words.iter().map(String::as_str));
        names.filter(|name| self.mentioned.contains(*name))
    }

    pub fn is_judge(&self, name: &str) -> bool {
        self.judges().any(|judge| judge == name)
    }

    /// Whether it may be by chance that a submission defines a name that the tests use.
    pub fn may_clash(&self, name: &str) -> bool {
        let has_answer = !self.answer.is_empty() && !self.answer.iter().any(HashSet::is_empty);
        let used = if has_answer { &self.mentioned } else { &self.defined };
        used.contains(name)
            && !self.assigns(name)
            && !self.answer.iter().any(|it| it.contains(name))
    }
}

pub fn is_support(name: &Path) -> bool {
    name.iter().any(|part| part == "support")
}

/// The text need not be readable, so this also gives names that are local or in comments.
fn defined_names(text: &str) -> impl Iterator<Item = String> {
    text.split("(define").skip(1).filter_map(|rest| {
        let is_gap = |c: char| c.is_whitespace() || "()[]".contains(c);
        let after_keyword = rest.trim_start_matches(|c| !is_gap(c));
        after_keyword.split(is_gap).find(|word| !word.is_empty()).map(str::to_owned)
    })
}

impl Workspace {
    pub(super) fn defined_names(&self) -> HashSet<String> {
        let texts = self.sources.iter().filter_map(|it| read_text(&self.start.join(it)));
        texts.flat_map(|text| Vec::from_iter(defined_names(&text))).collect()
    }
}
