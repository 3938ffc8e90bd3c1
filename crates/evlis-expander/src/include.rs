//! Forms that stand for other text: `include` and `cond-expand`.

use std::path::Path;

use evlis_library::Library;
use evlis_runtime::primitives::features;
use evlis_syntax::{Datum, ReaderConfig, Syntax};

use crate::expander::Expander;
use crate::failure::{Failure, Result};
use crate::library::keyword;
use crate::state::State;

/// Each file counts as this many steps, so that a file that includes itself is soon stopped.
const STEPS_PER_FILE: usize = 5_000;

/// Reads files that are beside the file that names them, or else in the folders of libraries.
pub(crate) fn read_files(
    expander: &mut Expander<'_>,
    names: &[Syntax],
    fold_case: bool,
) -> Result<Vec<Syntax>> {
    let mut forms = Vec::new();
    for name in names {
        let Datum::String(file) = &name.datum else {
            return Err(Failure::error(name.span, "expected a file name in double quotes"));
        };
        expander.spend(STEPS_PER_FILE, name.span)?;
        let including = expander.host.file_name(name.span).unwrap_or_default();
        let mut path = Path::new(including).parent().unwrap_or(Path::new("")).join(&**file);
        let authority = &expander.runtime().authority;
        if !authority.is_file(&path) {
            let mut others = expander.library_folders().into_iter().map(|it| it.join(&**file));
            path = others.find(|other| authority.is_file(other)).unwrap_or(path);
        }
        let read = expander.host.read_file(
            &path,
            ReaderConfig { fold_case, ..ReaderConfig::STANDARD },
            name.span,
        );
        forms.extend(read.inspect_err(|_| expander.excuse_all_names())?);
    }
    Ok(forms)
}

/// The forms of the first `cond-expand` clause whose requirement holds.
pub(crate) fn choose_clause(
    expander: &mut Expander<'_>,
    clauses: &[Syntax],
) -> Result<Vec<Syntax>> {
    for clause in clauses {
        let Some([requirement, forms @ ..]) = clause.items() else {
            return Err(Failure::error(clause.span, "expected (requirement form ...)"));
        };
        // Looking at a clause may have flattened a rope.
        expander.spend(0, clause.span)?;
        if expander.holds(requirement, &is_present)? {
            return Ok(forms.to_vec());
        }
    }
    Ok(Vec::new())
}

impl State {
    /// The identifiers that `cond-expand` takes as true.
    pub fn features() -> impl Iterator<Item = String> {
        let srfis = Library::all().filter_map(|library| {
            let number = library.name().strip_prefix("(srfi ")?.strip_suffix(')')?;
            (!number.contains(' ')).then(|| format!("srfi-{number}"))
        });
        features().map(str::to_owned).chain(srfis)
    }
}

fn is_present(expander: &mut Expander<'_>, requirement: &Syntax) -> Result<bool> {
    if let Some(identifier) = requirement.identifier() {
        let name = expander.name(identifier.name);
        return Ok(name == "else" || State::features().any(|feature| feature == name));
    }
    match (keyword(expander.symbols(), requirement), requirement.items()) {
        (Some("library"), Some([_, name])) => expander.library_exists(name),
        _ => Err(Failure::error(
            requirement.span,
            "expected a feature, or a form headed by and, or, not or library",
        )),
    }
}
