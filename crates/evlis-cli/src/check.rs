//! `evlis check`: finding the files, and reporting on each.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use evlis::Error;
use evlis_engine::tools::{self, Findings};

use crate::settings::Settings;
use crate::{Stop, read_source, report};

const EXTENSIONS: [&str; 6] = ["scm", "ss", "sld", "sls", "sps", "rkt"];

pub fn run(paths: &[PathBuf], settings: &Settings) -> Result<(), Stop> {
    // This refuses a grant of a folder that cannot be opened, as the other commands do.
    drop(settings.try_builder()?);
    let mut checker = Checker { settings, status: 0 };
    for path in paths {
        if path != "-" && path.is_dir() {
            checker.folder(path)?;
        } else if let Some(findings) = checker.file(path)? {
            checker.report(findings, |_| true);
        }
    }
    if checker.status == 0 { Ok(()) } else { Err(Stop::silently(checker.status)) }
}

struct Checker<'a> {
    settings: &'a Settings,
    status: u8,
}

/// One file has many names, depending on what led to it.
fn identity(name: impl AsRef<Path>) -> PathBuf {
    name.as_ref().canonicalize().unwrap_or_else(|_| name.as_ref().to_owned())
}

impl Checker<'_> {
    /// `None` if the file cannot be read, which has then been reported.
    fn file(&mut self, path: &Path) -> Result<Option<Findings>, Stop> {
        let Ok((name, source)) = read_source(path).map_err(|stop| self.fail(stop)) else {
            return Ok(None);
        };
        Ok(Some(tools::check(&mut self.settings.checking_builder()?.build(), &name, &source)))
    }

    /// A file that another loads, includes or imports may depend on it, so it is reported only as
    /// part of that other file.
    fn folder(&mut self, folder: &Path) -> Result<(), Stop> {
        let mut files = Vec::new();
        self.find_files(folder, &mut files);
        if files.is_empty() {
            let cause = format!("there are no Scheme files in {}", folder.display());
            self.fail(Stop::wrong_usage(cause));
        }
        let (mut checked, mut readers) = (Vec::new(), HashMap::<_, HashSet<_>>::new());
        for file in files {
            let Some(findings) = self.file(&file)? else { continue };
            let file = identity(file);
            for source in &findings.sources {
                readers.entry(identity(source)).or_default().insert(file.clone());
            }
            checked.push((file, findings));
        }
        let readers_of = |file: &PathBuf| readers.get(file).into_iter().flatten();
        let reads = |file: &PathBuf, other| readers.get(other).is_some_and(|it| it.contains(file));
        let mut shown = HashSet::new();
        for (file, findings) in checked {
            if readers_of(&file).all(|reader| reads(&file, reader)) {
                self.report(findings, |finding| {
                    finding.location().is_none_or(|at| {
                        shown.insert((
                            identity(&at.file),
                            at.line,
                            at.column,
                            finding.message().to_owned(),
                        ))
                    })
                });
            }
        }
        Ok(())
    }

    /// Leaves out hidden files and folders. A link to a folder is not followed, as it may be a cycle.
    fn find_files(&mut self, folder: &Path, files: &mut Vec<PathBuf>) {
        let mut entries: Vec<_> = match folder.read_dir().and_then(Iterator::collect) {
            Ok(entries) => entries,
            Err(error) => {
                let cause = format!("cannot read {}: {error}", folder.display());
                return self.fail(Stop::wrong_usage(cause));
            }
        };
        entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        entries.sort_by_key(std::fs::DirEntry::file_name);
        for entry in entries {
            let path = entry.path();
            let extension = path.extension().unwrap_or_default();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                self.find_files(&path, files);
            } else if EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
                // Opening a FIFO would wait for ever, but a broken link is worth reporting.
                && path.metadata().map_or(true, |metadata| metadata.is_file())
            {
                files.push(path);
            }
        }
    }

    fn report(&mut self, findings: Findings, mut is_new: impl FnMut(&Error) -> bool) {
        for error in findings.errors.into_iter().filter(&mut is_new) {
            self.fail(error.into());
        }
        for warning in findings.warnings.iter().filter(|warning| is_new(&warning.details)) {
            report::show(&format!("{}\n", report::describe_warning(warning)));
        }
    }

    fn fail(&mut self, stop: Stop) {
        stop.message.inspect(|message| report::show(&format!("{message}\n")));
        self.status = self.status.max(stop.status);
    }
}
