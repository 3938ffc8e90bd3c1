//! Working out what each name means inside a library, and what each of its exports stands for.

use std::collections::BTreeMap;

use evlis_syntax::{Span, Syntax};

use crate::defined::Definer;
use crate::file::File;

/// Where a name is defined, and its spelling there.
#[derive(Clone, PartialEq)]
pub struct Origin {
    /// The library's place in the catalogue, or `None` for a built-in name.
    pub library: Option<usize>,
    pub name: String,
}

pub type Exports = Vec<(String, Origin)>;

pub enum Meaning {
    Imported(Origin),
    /// The offset is that of a `define` form.
    Variable(usize),
    /// The offset is that of some other form, which may define several names.
    Form(usize),
}

#[derive(Default)]
pub struct Library {
    pub exports: Exports,
    pub names: BTreeMap<String, Meaning>,
    /// Whether it imports `(%system)`, whose names are not known until Evlis has been compiled.
    pub sees_system: bool,
    /// Whether it only exports built-in names, each under its own spelling.
    pub is_built_in: bool,
}

/// The names in an import set, and whether every other built-in name is in it too.
type ImportSet = (Exports, bool);

/// Gives the exports of the library with this name, if it is in the catalogue.
type Find<'a> = &'a dyn Fn(&str) -> Option<Exports>;

fn built_in(name: &str) -> Origin {
    Origin { library: None, name: name.into() }
}

impl Library {
    /// Indexes the library that is at `number` in the catalogue.
    pub fn index(file: &File, number: usize, find: Find<'_>) -> Self {
        let declarations = match &file.forms[..] {
            [form] if let Some([_, rest @ ..]) = file.operands(form, "define-library") => rest,
            _ => file.refuse(Span::NONE, "expected one `define-library` form"),
        };
        let [mut specs, mut sets, mut body] = [(); 3].map(|()| Vec::new());
        for declaration in declarations {
            let list =
                match declaration.items().and(declaration.head()).and_then(|it| file.word(it)) {
                    Some("export") => &mut specs,
                    Some("import") => &mut sets,
                    Some("begin") => &mut body,
                    _ => file.refuse(declaration.span, "expected `export`, `import` or `begin`"),
                };
            list.extend(&declaration.parts()[1..]);
        }
        let mut library = Self::default();
        for (imports, has_system) in sets.iter().map(|set| import_set(file, set, find)) {
            library.sees_system |= has_system;
            let imports = imports.into_iter();
            library.names.extend(imports.map(|(name, origin)| (name, Meaning::Imported(origin))));
        }
        library.define(file, &body);
        let (passed_on, specs): (Vec<&Syntax>, _) =
            specs.into_iter().partition(|spec| file.operands(spec, "import").is_some());
        library.exports = specs.iter().map(|spec| library.export(file, number, spec)).collect();
        for set in passed_on.iter().flat_map(|spec| &spec.parts()[1..]) {
            for export in import_set(file, set, find).0 {
                // The first meaning that a name is given wins.
                if library.exports.iter().all(|(name, _)| *name != export.0) {
                    library.exports.push(export);
                }
            }
        }
        library.is_built_in = library.names.is_empty()
            && library.exports.iter().all(|(name, origin)| *origin == built_in(name));
        library
    }

    fn define(&mut self, file: &File, body: &[&Syntax]) {
        let mut definer = Definer::new(file);
        for form in body {
            let is_variable = file.operands(form, "define").is_some();
            let meaning = if is_variable { Meaning::Variable } else { Meaning::Form };
            for name in definer.names_defined_by(form) {
                if let Some(Meaning::Variable(other) | Meaning::Form(other)) =
                    self.names.insert(name.into(), meaning(file.offset(form)))
                    && other != file.offset(form)
                {
                    file.refuse(form.span, &format!("`{name}` is defined twice"));
                }
            }
        }
    }

    fn export(&self, file: &File, number: usize, spec: &Syntax) -> (String, Origin) {
        let [inside, outside] = match file.operands(spec, "rename") {
            Some([inside, outside]) => [inside, outside],
            _ => [spec, spec],
        }
        .map(|name| file.expect_word(name));
        let origin = match self.names.get(inside) {
            Some(Meaning::Imported(origin)) => origin.clone(),
            Some(_) => Origin { library: Some(number), name: inside.into() },
            None if self.sees_system => built_in(inside),
            None => file.refuse(spec.span, &format!("`{inside}` is exported but not defined")),
        };
        (outside.into(), origin)
    }
}

fn import_set(file: &File, set: &Syntax, find: Find<'_>) -> ImportSet {
    let (modifier, inner, operands) = match set.items() {
        Some([modifier, inner, operands @ ..]) if inner.items().is_some() => {
            (file.expect_word(modifier), inner, operands)
        }
        _ if file.library_name(set) == "(%system)" => return (Vec::new(), true),
        _ => {
            let exports = find(&file.library_name(set));
            let complaint = "there is no such library, or it imports this one";
            return (exports.unwrap_or_else(|| file.refuse(set.span, complaint)), false);
        }
    };
    let (inner, has_system) = import_set(file, inner, find);
    let origin_of = |name: &Syntax| {
        let word = file.expect_word(name);
        match inner.iter().find(|(other, _)| other == word) {
            Some((_, origin)) => origin.clone(),
            None if has_system => built_in(word),
            None => file.refuse(name.span, &format!("`{word}` is not among the imported names")),
        }
    };
    let entry = |new: &Syntax, old: &Syntax| (file.expect_word(new).to_owned(), origin_of(old));
    let is_listed =
        |word: &str| operands.iter().any(|it| file.word(it.head().unwrap_or(it)) == Some(word));
    let unlisted = inner.iter().filter(|(name, _)| !is_listed(name)).cloned();
    match (modifier, operands) {
        ("only", _) => (operands.iter().map(|name| entry(name, name)).collect(), false),
        ("except", _) => (unlisted.collect(), has_system),
        ("prefix", [prefix]) if !has_system => {
            let prefixed = |(name, origin)| (format!("{}{name}", file.expect_word(prefix)), origin);
            (inner.iter().cloned().map(prefixed).collect(), false)
        }
        ("rename", _) => {
            let renamed = operands.iter().map(|pair| match pair.items() {
                Some([old, new]) => entry(new, old),
                _ => file.refuse(pair.span, "expected (old-name new-name)"),
            });
            (unlisted.chain(renamed).collect(), has_system)
        }
        _ => file.refuse(set.span, "the indexer cannot follow this import set"),
    }
}
