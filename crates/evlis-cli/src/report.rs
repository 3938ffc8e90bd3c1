//! Showing an error with its source line.

use std::fmt::Write;

use annotate_snippets::renderer::{AnsiColor, Style};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use evlis::{Error, Limit, Location};
use evlis_engine::tools::{self, Printable, Warning};
use evlis_runtime::platform::MEMORY_REFUSED;

const ERROR: Style = AnsiColor::Red.on_default().bold();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();
const HELP: Style = AnsiColor::Cyan.on_default().bold();
const BOLD: Style = Style::new().bold();

/// Writes to standard error, in colour only on a terminal and without `NO_COLOR`.
pub fn show(text: &str) {
    use std::io::Write;
    let _ = writeln!(anstream::stderr(), "{text}");
}

/// The first line is `file:line:column: error: cause`, which editors know how to follow.
pub fn describe(error: &Error) -> String {
    describe_as(error, Level::ERROR)
}

pub fn describe_warning(warning: &Warning) -> String {
    describe_as(&warning.details, Level::WARNING)
}

fn describe_as(error: &Error, level: Level<'static>) -> String {
    let mut text =
        error.location().map(|location| format!("{BOLD}{location}:{BOLD:#} ")).unwrap_or_default();
    if level == Level::WARNING {
        let _ = write!(text, "{WARNING}warning:{WARNING:#} ");
    } else if !tools::is_verbatim(error) {
        let _ = write!(text, "{ERROR}error:{ERROR:#} ");
    }
    let _ = write!(text, "{BOLD}{}{BOLD:#}", Printable(error.message()));
    if let Some(location) = error.location() {
        text += &excerpt(location, error.related(), level);
    }
    let flag = (error.limit() == Some(Limit::Heap) && error.message() != MEMORY_REFUSED)
        .then_some("if the program needs this much, raise the limit with --max-heap");
    if let Some(hint) = error.hint().or(flag) {
        let _ = write!(text, "\n  {HELP}help:{HELP:#} {}", Printable(hint));
    }
    // A lone call would only repeat the location.
    if !matches!(error.backtrace(), [call] if call.count == 1) {
        error.backtrace().iter().for_each(|call| text += &format!("\n  {call}"));
    }
    text
}

/// The calls in progress, each with its source line.
pub fn describe_calls(error: &Error) -> String {
    let calls = error
        .backtrace()
        .iter()
        .map(|call| format!("{BOLD}{call}{BOLD:#}{}", excerpt(&call.location, None, Level::ERROR)));
    calls.collect::<Vec<_>>().join("\n")
}

fn snippet(at: &Location) -> Snippet<'_, Annotation<'_>> {
    // A control character becomes one `?` for each of its bytes, so byte ranges stay valid.
    let harmless =
        |c: char| if c.is_control() && c != '\t' { "?".repeat(c.len_utf8()) } else { c.into() };
    Snippet::source(at.excerpt.chars().map(harmless).collect::<String>()).line_start(at.line)
}

fn excerpt(at: &Location, related: Option<(&Location, &str)>, level: Level<'static>) -> String {
    let primary = snippet(at).annotation(AnnotationKind::Primary.span(at.marked.clone()));
    let snippets = match related {
        None => vec![primary],
        Some((other, label)) => {
            let label = if other.file == at.file {
                label.to_owned()
            } else {
                format!("{label}, at {other}")
            };
            let mark = AnnotationKind::Context.span(other.marked.clone()).label(label);
            if (&other.file, other.line, &other.excerpt) == (&at.file, at.line, &at.excerpt) {
                vec![primary.annotation(mark)]
            } else if other.line < at.line {
                vec![snippet(other).annotation(mark), primary]
            } else {
                vec![primary, snippet(other).annotation(mark)]
            }
        }
    };
    let drawn = Renderer::styled().render(&[Group::with_level(level).elements(snippets)]);
    // Lines that hold only the margin take room and say nothing.
    let is_margin =
        |line: &str| matches!(anstream::adapter::strip_str(line).to_string().trim(), "|" | ":::");
    drawn.lines().filter(|line| !is_margin(line)).flat_map(|line| ["\n", line]).collect()
}
