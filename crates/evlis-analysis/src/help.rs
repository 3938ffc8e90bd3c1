//! A signature and a line of help for each built-in, from the comments beside its definition.
//!
//! In Rust that is the doc comment `` `(signature)`: help ``, and in Scheme `;; (signature): help`.

use std::fmt::Write;
use std::sync::LazyLock;

use evlis_expander::racket_collection;
use evlis_library::{BUILT_IN, Help, Library, Origin};
use evlis_runtime::{Arity, primitives};
use evlis_session::Session;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::header_of;

/// Everything in the system scope.
fn built_in() -> Vec<Help> {
    let primitives =
        primitives::all().filter_map(|primitive| Help::parse(&primitive.help.replacen('`', "", 2)));
    primitives
        .chain(evlis_expander::special_help())
        .chain(Help::in_comments(BUILT_IN.source))
        .collect()
}

/// The help for an export. One that is only renamed has that of its origin, under the new name.
fn help_among<'a>(
    all: impl Iterator<Item = &'a Help> + Clone,
    name: &str,
    origin: Origin,
) -> Option<Help> {
    let original = origin.name.split_once(':').filter(|it| it.0.starts_with('%'));
    let help = [name, original.map_or(origin.name, |it| it.1)]
        .into_iter()
        .find_map(|it| all.clone().find(|help| help.name() == it))?;
    let signature = help.signature.replacen(help.name(), name, 1);
    Some(Help { signature, text: help.text.clone(), libraries: Vec::new() })
}

/// Each library's exports with their help, which may come from a library that it builds on.
fn by_library() -> Vec<(Library, Vec<Option<Help>>)> {
    let system = built_in();
    let own: Vec<_> =
        Library::with_private().map(|it| (it, Help::in_comments(it.source()))).collect();
    let comments_of = |library| own.iter().find(|it| Some(it.0) == library).map(|it| &it.1);
    let described = Library::all().map(|library| {
        let imported = own.iter().filter(|other| library.source().contains(other.0.name()));
        let imported: Vec<_> = imported.map(|other| &other.1).collect();
        let find = |(name, origin): (&str, Origin)| {
            let at_home = comments_of(origin.library).unwrap_or(&system);
            let nearest = comments_of(Some(library)).into_iter().chain([at_home]);
            let all = nearest.chain(imported.iter().copied()).chain([&system]).flatten();
            help_among(all, name, origin)
        };
        (library, library.origins().map(find).collect())
    });
    described.collect()
}

fn standard_help() -> Vec<Help> {
    let mut all = built_in();
    all.retain(|help| !help.name().starts_with('%'));
    let key = |help: &Help| (help.signature.clone(), help.text.clone());
    let mut places: FxHashMap<_, _> = all.iter().map(key).zip(0..).collect();
    for (library, exports) in by_library() {
        for help in exports.into_iter().flatten() {
            let index = *places.entry(key(&help)).or_insert_with(|| {
                all.push(help);
                all.len() - 1
            });
            all[index].libraries.push(library.name());
        }
    }
    all
}

/// The help for one of Racket's languages. A name that is Scheme's has the `standard` help.
fn racket_help(language: Library, standard: &[Help]) -> Vec<Help> {
    let comments = |library: Library| (library, Help::in_comments(library.source()));
    let own = Library::with_private().filter(|it| it.name().starts_with("(racket "));
    let own: FxHashMap<_, _> = own.map(comments).collect();
    let base = racket_collection("racket/base");
    let find = |(name, origin): (&str, Origin)| {
        let nearest = [base, origin.library].into_iter().filter_map(|it| own.get(&it?));
        help_among(nearest.flatten().chain(standard), name, origin)
    };
    language.origins().filter_map(find).collect()
}

/// An import set that brings `name`. For R6RS code it brings no other standard's names with it,
/// since those could take the place of names that the code uses.
pub(crate) fn import_for(name: &str, is_for_r6rs: bool) -> Option<String> {
    let exporting = Library::all().filter(|it| it.exports().any(|export| export == name));
    let mut names = exporting.map(Library::name).peekable();
    let first = *names.peek()?;
    if !is_for_r6rs {
        return Some(first.to_owned());
    }
    let standard = names.find(|library| library.starts_with("(rnrs "));
    Some(standard.map_or_else(|| format!("(only {first} {name})"), str::to_owned))
}

/// The signature of the built-in procedure that has this name and this arity.
pub(crate) fn signature_of(session: &Session, name: &str, arity: Arity) -> Option<String> {
    let has_room = |help: &Help| help.signature.split(' ').count() > arity.minimum;
    let required = |help: &Help| {
        let words = help.signature.split(' ').skip(1).take_while(|word| !word.starts_with('['));
        words.fold(0usize, |count, word| match word.starts_with("...") {
            true => count.saturating_sub(1),
            false => count + 1,
        })
    };
    let fitting = help(session).into_iter().filter(|help| help.name() == name && has_room(help));
    fitting.min_by_key(|help| required(help) < arity.minimum).map(|help| help.signature)
}

/// The help for the current language's built-ins. A name that means different things in different
/// libraries has an entry for each.
pub fn help(session: &Session) -> Vec<Help> {
    static STANDARD: LazyLock<Vec<Help>> = LazyLock::new(standard_help);
    match session.language.front_end.help_sources() {
        Some(sources) => sources.into_iter().flat_map(Help::in_comments).collect(),
        None if session.description().can_import => STANDARD.clone(),
        None if let Some(library) = racket_collection(session.description().name) => {
            racket_help(library, &STANDARD)
        }
        None => {
            let (bound, all) = (session.bound_names(), STANDARD.iter().cloned());
            let given = all.filter(|help| bound.iter().any(|name| name == help.name()));
            given.map(|help| Help { libraries: Vec::new(), ..help }).collect()
        }
    }
}

/// The help for a name: for the program's own procedure, how it was defined.
pub fn help_for(session: &mut Session, name: &str) -> Vec<Help> {
    let code = session.get(name).ok().and_then(|value| value.as_closure()).map(evlis_vm::code_of);
    let own = code.and_then(|code| header_of(session, name, code.span));
    if let Some((signature, at)) =
        own.and_then(|(header, span)| Some((header, session.sources.locate(span)?)))
    {
        let text = format!("Defined at {}:{}.", at.file, at.line);
        return vec![Help { signature, text, libraries: Vec::new() }];
    }
    let name = session.reader().fold(name);
    help(session).into_iter().filter(|help| help.name() == name).collect()
}

/// A library with more exports is made of others, and the reference does not describe those again.
const MAX_EXPORTS_IN_FULL: usize = 500;

/// The library reference, in Markdown; or else the exported names that have no help.
pub fn reference() -> Result<String, Vec<String>> {
    let mut page = String::from(
        "# Library reference\n\n`[name]` is optional, and `name ...` is any number. The REPL's `,doc` shows the same text.\n\
         This page is made from the comments in the source: see [Testing](testing.md#generated-files).\n",
    );
    let (mut missing, mut listed) = (Vec::new(), FxHashSet::default());
    for (library, exports) in by_library() {
        let _ = writeln!(page, "\n## `{}`\n", library.name());
        let is_composite = exports.len() > MAX_EXPORTS_IN_FULL;
        let (rows, repeated): (Vec<_>, Vec<_>) =
            library.origins().zip(exports).partition(|&((name, origin), _)| {
                listed.insert((name, origin.library, origin.name)) || !is_composite
            });
        if is_composite {
            let names: Vec<_> = repeated.iter().map(|((name, _), _)| *name).collect();
            let _ =
                writeln!(page, "It has these names of the libraries above: `{}`", names.join(" "));
        }
        if !rows.is_empty() {
            page += if is_composite { "\n" } else { "" };
            page += "| Name | What it does |\n|---|---|\n";
        }
        for ((name, _), help) in rows {
            match help {
                Some(help) => drop(writeln!(
                    page,
                    "| `{}` | {} |",
                    help.signature,
                    help.text.replace('|', "\\|")
                )),
                None => missing.push(format!("{name} in {}", library.name())),
            }
        }
    }
    if missing.is_empty() { Ok(page) } else { Err(missing) }
}
