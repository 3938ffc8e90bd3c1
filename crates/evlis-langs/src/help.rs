//! A signature and a line of help for each built-in, from the comments beside its definition.
//!
//! In Rust that is the doc comment `` `(signature)`: help ``, and in Scheme `;; (signature): help`.

use std::fmt::Write;
use std::sync::LazyLock;

use evlis_runtime::{Arity, primitives};

use crate::Session;
use crate::r7rs::{self, Catalogued};

#[derive(Clone)]
pub struct Help {
    pub signature: String,
    pub text: String,
    /// The libraries that export it.
    pub libraries: Vec<&'static str>,
}

impl Help {
    fn parse(comment: &str) -> Option<Self> {
        let end =
            if comment.starts_with('(') { comment.find("): ")? + 1 } else { comment.find(": ")? };
        let (signature, text) = (comment[..end].to_owned(), comment[end + 2..].to_owned());
        Some(Self { signature, text, libraries: Vec::new() })
    }

    pub fn name(&self) -> &str {
        self.signature.trim_start_matches('(').split([' ', ')']).next().unwrap_or_default()
    }
}

fn starts_entry(text: &str) -> bool {
    text.starts_with('(') || text.split(' ').next().is_some_and(|word| word.ends_with(':'))
}

/// The help in a Scheme source.
fn comments(source: &str) -> Vec<Help> {
    let (mut paragraphs, mut is_open) = (Vec::<String>::new(), false);
    for line in source.lines() {
        let text = line.trim_start().strip_prefix(";; ");

        match (text, paragraphs.last_mut()) {
            (Some(text), Some(last)) if is_open && !(last.ends_with('.') && starts_entry(text)) => {
                last.extend([" ", text.trim()])
            }
            (Some(text), _) => paragraphs.push(text.into()),
            (None, _) => {}
        }
        is_open = text.is_some();
    }
    paragraphs
        .iter()
        .filter(|paragraph| starts_entry(paragraph))
        .filter_map(|paragraph| Help::parse(paragraph))
        .collect()
}

/// Everything in the system scope.
fn built_in() -> Vec<Help> {
    let primitives =
        primitives::all().filter_map(|primitive| Help::parse(&primitive.help.replacen('`', "", 2)));
    let specials = r7rs::special_help().filter_map(|comment| Help::parse(&comment));
    primitives.chain(specials).chain(comments(r7rs::SYSTEM_SOURCE)).collect()
}

/// Each library's exports with their help, which may come from a library that it builds on.
fn by_library() -> impl Iterator<Item = (&'static Catalogued, Vec<Option<Help>>)> {
    let (system, libraries) = (built_in(), r7rs::catalogue());
    let own: Vec<_> = libraries.iter().map(|library| comments(library.source)).collect();
    let described = libraries.iter().zip(&own).map(|(library, comments)| {
        let imported =
            libraries.iter().zip(&own).filter(|other| library.source.contains(other.0.name));
        let sources: Vec<_> =
            [comments].into_iter().chain(imported.map(|other| other.1)).chain([&system]).collect();
        let find = |name: &String| {
            sources.iter().copied().flatten().find(|help| help.name() == name).cloned()
        };
        library.exports.iter().map(find).collect()
    });
    let described: Vec<_> = described.collect();
    libraries.iter().zip(described)
}

fn standard_help() -> Vec<Help> {
    let mut all = built_in();
    all.retain(|help| !help.name().starts_with('%'));
    for (library, exports) in by_library() {
        for help in exports.into_iter().flatten() {
            let known = all
                .iter()
                .position(|known| known.signature == help.signature && known.text == help.text);
            let index = known.unwrap_or_else(|| {
                all.push(help);
                all.len() - 1
            });
            all[index].libraries.push(library.name);
        }
    }
    all
}

pub(crate) fn libraries_exporting(name: &str) -> Vec<&'static str> {
    let libraries = r7rs::catalogue().iter();
    libraries
        .filter(|library| library.exports.iter().any(|export| export == name))
        .map(|library| library.name)
        .collect()
}

/// The signature of the built-in procedure that has this name and this arity.
pub(crate) fn signature_of(session: &Session, name: &str, arity: Arity) -> Option<String> {
    let has_room = |help: &Help| help.signature.split(' ').count() > arity.minimum;
    session
        .help()
        .into_iter()
        .find(|help| help.name() == name && has_room(help))
        .map(|help| help.signature)
}

impl Session {
    /// The help for the current language's built-ins. A name that means different things in
    /// different libraries has an entry for each.
    pub fn help(&self) -> Vec<Help> {
        if let Some(course) = self.language.course {
            return [comments(course.library), comments(course.prelude)].concat();
        }
        static STANDARD: LazyLock<Vec<Help>> = LazyLock::new(standard_help);
        STANDARD.clone()
    }

    /// The help for a name: for the program's own procedure, how it was defined.
    pub fn help_for(&mut self, name: &str) -> Vec<Help> {
        let code = self.get(name).ok().and_then(|value| value.as_closure()).map(evlis_vm::code_of);
        let own = code.and_then(|code| crate::advice::header_of(self, name, code.span));
        if let Some((signature, at)) =
            own.and_then(|(header, span)| Some((header, self.sources.locate(span)?)))
        {
            let text = format!("Defined at {}:{}.", at.file, at.line);
            return vec![Help { signature, text, libraries: Vec::new() }];
        }
        let name = self.language.reader.fold(name);
        self.help().into_iter().filter(|help| help.name() == name).collect()
    }
}

/// The library reference, in Markdown; or else the exported names that have no help.
pub fn reference() -> Result<String, Vec<String>> {
    let mut page = String::from(
        "# Library reference\n\n`[name]` is optional, and `name ...` is any number. The REPL's `,doc` shows the same text.\n\
         This page is made from the comments in the source: see [Testing](testing.md#generated-files).\n",
    );
    let mut missing = Vec::new();
    for (library, exports) in by_library() {
        let _ = write!(page, "\n## `{}`\n\n| Name | What it does |\n|---|---|\n", library.name);
        for (name, help) in library.exports.iter().zip(exports) {
            match help {
                Some(help) => drop(writeln!(
                    page,
                    "| `{}` | {} |",
                    help.signature,
                    help.text.replace('|', "\\|")
                )),
                None => missing.push(format!("{name} in {}", library.name)),
            }
        }
    }
    if missing.is_empty() { Ok(page) } else { Err(missing) }
}
