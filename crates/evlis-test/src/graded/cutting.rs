//! Cutting a test file into the pieces that are run one at a time.

use evlis::Language;
use evlis_engine::tools;

use super::piece::{Piece, Role};
use super::survey::{LOADERS, Survey, import_kind, imported_file};
use crate::outline::{Node, Outline};

/// The top-level forms, with those of Racket's `test` submodule in its place.
pub fn top_level_forms(forms: &[Node]) -> Vec<&Node> {
    let is_test = |name: &Node| name.word() == Some("test");
    let spliced = forms.iter().flat_map(|form| match (form.head(), form.operands()) {
        (Some("module+"), [name, body @ ..])
        | (Some("module" | "module*"), [name, _, body @ ..])
            if is_test(name) =>
        {
            top_level_forms(body)
        }
        (Some("module+" | "module*" | "provide"), _) => Vec::new(),
        (Some("module"), [_, _, body @ ..]) if forms.len() == 1 => top_level_forms(body),
        _ => vec![form],
    });
    spliced.collect()
}

/// The pieces of one form. An import of a built-in library goes to the survey's preamble instead.
pub fn of_form(form: &Node, outline: &Outline, survey: &mut Survey) -> Vec<Piece> {
    let Some(is_require) = import_kind(form) else {
        let (line, role) = (outline.line_of(form), role_of(form, survey));
        survey.add_piece(form, &role);
        let piece = |text| Piece { text, line, role: role.clone() };
        // A file that is included may not have imports, and one mistake would cost all of it.
        if form.head() == Some("include") && survey.has_standard_load {
            let load = |name| piece(format!("(load {})", outline.text_of(name)));
            return form.operands().iter().map(load).collect();
        }
        return vec![piece(outline.text_of(form).into())];
    };
    let mut pieces = Vec::new();
    for spec in form.operands() {
        let text = format!("({} {})", form.head().unwrap_or_default(), outline.text_of(spec));
        let list = if imported_file(spec, is_require).is_some() {
            &mut pieces
        } else {
            &mut survey.preamble
        };
        list.push(Piece { text, line: outline.line_of(spec), role: Role::Imports });
    }
    pieces
}

pub fn of_outline(outline: &Outline, language: Language, survey: &mut Survey) -> Vec<Piece> {
    let forms = top_level_forms(&outline.forms);
    if tools::describe(language).reader.lisp15 {
        // Its unit is a function followed by a list of arguments.
        let doublet = |pair: &[&Node]| {
            let texts: Vec<_> = pair.iter().map(|form| outline.text_of(form)).collect();
            Piece::plain(&texts.join(" "), outline.line_of(pair[0]))
        };
        return forms.chunks(2).map(doublet).collect();
    }
    forms.into_iter().flat_map(|form| of_form(form, outline, survey)).collect()
}

fn role_of(form: &Node, survey: &Survey) -> Role {
    let Some(name) = form.defined_name() else {
        let loads = form.descendants().any(|it| it.head().is_some_and(|it| LOADERS.contains(&it)));
        return if loads { Role::Loads } else { Role::Plain };
    };
    let is_code = match (form.head(), form.operands()) {
        (Some("define-syntax" | "define-syntax-rule" | "define-macro"), _) => true,
        (Some("define"), [target, value, ..]) => {
            target.word().is_none() || matches!(value.head(), Some("lambda" | "λ" | "case-lambda"))
        }
        _ => false,
    };
    if survey.assigns(name) {
        Role::Defines(name.into())
    } else if is_code || survey.test_words.contains(name) {
        Role::DefinesSealed(name.into())
    } else if form.head() == Some("define") {
        Role::DefinesConstant(name.into())
    } else {
        Role::Defines(name.into())
    }
}
