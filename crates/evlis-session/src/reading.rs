//! From a file's bytes to its forms.

use std::io::Read;
use std::path::{Path, PathBuf};

use evlis_runtime::authority::Authority;
use evlis_runtime::limits::limit_behind;
use evlis_runtime::platform::lacks_descriptors;
use evlis_runtime::port::describe_io_error;
use evlis_runtime::{ConditionKind, Runtime, is_denial};
use evlis_syntax::{
    MAX_SOURCE_BYTES, Reader, ReaderConfig, Span, Syntax, SyntaxBuilder, TextCursor,
};

use crate::bounded_builder::BoundedBuilder;
use crate::language::Language;
use crate::session::Session;
use evlis_expander::{Failure, Result};

/// A text to run, in any encoding that a file may have.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// Its path, or else a name in angle brackets.
    pub name: &'a str,
    pub bytes: &'a [u8],
    pub(crate) is_whole: bool,
}

impl<'a> Source<'a> {
    /// A whole file, which may be a program with imports of its own.
    pub fn whole(name: &'a str, bytes: &'a [u8]) -> Self {
        Self { name, bytes, is_whole: true }
    }

    /// A text that goes on from earlier ones, as an input at a prompt does.
    pub fn piece(name: &'a str, bytes: &'a [u8]) -> Self {
        Self { name, bytes, is_whole: false }
    }
}

/// A file with one of these endings is read as if it began with `#!r6rs`.
const R6RS_ENDINGS: [&str; 2] = [".sls", ".sps"];

/// What a source holds.
pub(crate) struct Contents {
    pub forms: Vec<Syntax>,
    /// The one that it names, or else the session's.
    pub language: Language,
    /// The place of its `#lang` line, if it has one.
    pub language_line: Span,
}

/// Reads enough to tell whether a source is too long, even if it never ends.
pub fn read_source_bytes(source: impl Read) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
}

impl Session {
    /// Without `config`, the language decides how to read.
    pub(crate) fn read_source(
        &mut self,
        name: &str,
        bytes: &[u8],
        config: Option<ReaderConfig>,
    ) -> Result<Contents> {
        // The text is in memory twice while it is being decoded.
        let heap = &self.vm.runtime.heap;
        if bytes.len() > heap.limit().min(heap.room_for_work() / 2) {
            return Err(self.failure(self.vm.runtime.heap.exhausted(), Span::NONE));
        }
        let usual = config.unwrap_or(self.description().reader);
        let runtime = &mut self.vm.runtime;
        let (decoded, warning, refusal) =
            match self.decoding.decode(name, bytes, usual, self.find_language) {
                Ok((text, warning)) => (text, warning, None),
                Err(error) => (error.before, None, Some(error.cause)),
            };
        if let (Some(warning), Some(errors)) = (warning, runtime.console_errors()) {
            // The stream may be denied or closed, which is no reason to refuse the source.
            let _ = errors.write((warning + "\n").as_bytes());
        }
        runtime.heap.note_external(evlis_syntax::SourceMap::bytes_for(name, &decoded));
        let added = self.sources.add(name, decoded);
        let (text, base) = added.ok_or_else(|| {
            Failure::limit(Span::NONE, "an engine can read 4 GB of source at most")
        })?;
        let max_digits = evlis_runtime::number::max_digits(&runtime.heap);
        let mut builder = BoundedBuilder::new(runtime);
        let read = || {
            let span = |start: usize, end: usize| Span {
                start: base + start as u32,
                end: base + end as u32,
            };
            if let Some(cause) = refusal {
                return Err(Failure::error(span(text.len(), text.len()), cause));
            }
            let (language, language_line, skipped) = match Language::line_in(text) {
                None if config.is_none() && self.language.gives_way_to_racket(text) => {
                    ((self.find_language)("racket").unwrap_or(self.language), Span::NONE, 0)
                }
                None => (self.language, Span::NONE, 0),
                Some((name, line)) => {
                    let place = span(line.start, line.end);
                    let named = (self.find_language)(name);
                    (named.map_err(|message| Failure::error(place, message))?, place, line.end)
                }
            };
            let (text, base) = (&text[skipped..], base + skipped as u32);
            let mut config = config.unwrap_or(language.front_end.description().reader);
            config.fold_case |= self.folds_case;
            config.r6rs |= !config.racket && R6RS_ENDINGS.iter().any(|it| name.ends_with(it));
            self.adviser.check_text(text, base, config)?;
            let mut reader =
                Reader::new(TextCursor::new(text, Some(base)), config).with_max_digits(max_digits);
            match reader.read_all(&mut builder) {
                Ok(forms) => Ok((Contents { forms, language, language_line }, config)),
                Err(error) if builder.limit.is_some() => Err(error.into()),
                Err(error) => Err(self.adviser.on_read_error(text, base, config, error)),
            }
        };
        let read = read().map_err(|failure: Failure| failure.of_kind(ConditionKind::Read));
        let (mut contents, config) = match (builder.finish(), read) {
            (Err(limit), Err(failure)) => return Err(self.failure(limit, failure.span)),
            (_, read) => read?,
        };
        for form in contents.forms.iter_mut().filter(|_| config.racket) {
            *form = self.expand().with_racket_literals(form)?;
        }
        Ok(contents)
    }

    /// Reads text that comes with a language, and so has no place to show in an error.
    pub fn read_built_in(&mut self, text: &str) -> Result<Vec<Syntax>> {
        Ok(Reader::new(TextCursor::new(text, None), self.description().reader)
            .read_all(&mut SyntaxBuilder(&mut self.vm.runtime.symbols))?)
    }

    /// The file that `load` means by `path`, which may leave out `.scm`.
    pub fn loadable(&self, path: &Path) -> PathBuf {
        self.existing_source(path).unwrap_or_else(|| path.to_owned())
    }

    /// As [`Self::loadable`], for a `load` in the source `loader`. A file that is not found from the
    /// working directory may be beside that source.
    pub fn loadable_from(&self, path: &Path, loader: &str) -> PathBuf {
        let beside = || self.existing_source(&Path::new(loader).parent()?.join(path));
        self.existing_source(path).or_else(beside).unwrap_or_else(|| path.to_owned())
    }

    fn existing_source(&self, path: &Path) -> Option<PathBuf> {
        let candidates = [path.to_owned(), path.with_added_extension("scm")];
        candidates.into_iter().find(|path| self.vm.runtime.authority.is_file(path))
    }

    /// Reads a file that a program has asked for at `span`, if it is allowed to.
    pub fn read_file(
        &mut self,
        path: &Path,
        config: ReaderConfig,
        span: Span,
    ) -> Result<Vec<Syntax>> {
        self.read_file_with(None, path, config, span)
    }

    /// Reads a file that the host has chosen, and that so needs no grant.
    pub fn read_hosts_file(&mut self, path: &Path, config: ReaderConfig) -> Result<Vec<Syntax>> {
        self.read_file_with(Some(&Authority::over_all_files()), path, config, Span::NONE)
    }

    /// `hosts` is used in place of the program's own authority.
    fn read_file_with(
        &mut self,
        hosts: Option<&Authority>,
        path: &Path,
        config: ReaderConfig,
        span: Span,
    ) -> Result<Vec<Syntax>> {
        let read = |session: &Self| {
            let Runtime { authority, heap, .. } = &session.vm.runtime;
            let file = hosts.unwrap_or(authority).open(path, &heap.meter.alarm)?;
            // One byte too many is enough for `read_source` to refuse it.
            read_source_bytes(file.take(heap.limit().min(heap.room_for_work() / 2) as u64 + 1))
        };
        let bytes = match read(self) {
            Err(error) if lacks_descriptors(&error) && self.pinning(Self::collect).is_ok() => {
                read(self)
            }
            bytes => bytes,
        };
        let bytes = bytes.map_err(|error| {
            if let Some(limit) = limit_behind(&error) {
                return self.failure(limit, span);
            }
            let (cause, path) = (describe_io_error(&error), path.display());
            let message = if is_denial(&error) {
                format!("{cause} {path}")
            } else {
                format!("cannot read {path}: {cause}")
            };
            Failure::error(span, message).of_kind(ConditionKind::File)
        })?;
        let read = self.read_source(&path.to_string_lossy(), &bytes, Some(config))?;
        // Its forms would run with the loader's names, and so escape its language's restrictions.
        if read.language.is_library() && read.language != self.language {
            let (own, loaders) = (read.language.name(), self.language.name());
            let message =
                format!("a program in {loaders} cannot load this file, which is in {own}");
            return Err(Failure::error(read.language_line, message));
        }
        Ok(read.forms)
    }
}
