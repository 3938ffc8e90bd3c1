//! Values as text. The printer keeps its own stack, so depth costs no Rust recursion.

use std::cell::Cell;
use std::fmt::Write;

use evlis_syntax::notation;
use rustc_hash::FxHashMap;

use crate::cycles::find_labels;
use crate::value::layout::Kind;
use crate::{Condition, List, Runtime, Types, Value, number, numerals};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Display,
    /// Uses datum labels only for cycles.
    Write,
    WriteShared,
    WriteSimple,
}

/// How a language spells a value, where that is not how Scheme does.
pub enum Spelling<'a> {
    Text(String),
    /// Print it as this other value.
    Like(Value),
    /// A list of a word and some fields.
    Tagged(String, &'a [Cell<Value>]),
}

pub type Notation<'n> = &'n dyn Fn(Value) -> Option<Spelling<'n>>;

/// How many steps the printer takes between checks of the limits.
const STEPS_PER_CHECK: usize = 4096;
const MAX_BRIEF_BYTES: usize = 400;
/// A message shows no more irritants than this.
pub const MAX_IRRITANTS_SHOWN: usize = 1000;

/// The longest text allowed. It gets half the free memory, to leave room for the printer's stack
/// and then for a copy in a port.
fn most_bytes(runtime: &Runtime) -> usize {
    (runtime.heap.room_for_work() / 2).max(MAX_BRIEF_BYTES)
}

/// Appends the text of `value`. Stops, and returns `false`, once that passes `max_bytes` or the
/// program has to stop.
pub fn print(
    runtime: &Runtime,
    out: &mut String,
    value: Value,
    style: Style,
    max_bytes: usize,
) -> bool {
    print_in(runtime, out, value, style, max_bytes, &|_| None)
}

/// [`print()`] in a language's own notation.
pub fn print_in(
    runtime: &Runtime,
    out: &mut String,
    value: Value,
    style: Style,
    max_bytes: usize,
    notation: Notation<'_>,
) -> bool {
    let labels = match style {
        Style::WriteSimple => Ok(FxHashMap::default()),
        _ => find_labels(&runtime.heap, value, style == Style::WriteShared),
    };
    // If the search for labels hit a limit, print a short prefix, which ends even on a cycle.
    let may_be_whole = labels.is_ok();
    let (labels, max_bytes) = (labels.unwrap_or_default(), max_bytes.min(most_bytes(runtime)));
    let max_bytes = if may_be_whole { max_bytes } else { max_bytes.min(MAX_BRIEF_BYTES) };
    let end = out.len().saturating_add(max_bytes);
    let mut printer = Printer {
        runtime,
        notation,
        out,
        style,
        labels,
        next_label: 0,
        tasks: Vec::new(),
        max_bytes,
        is_stopped: false,
    };
    printer.value(value);
    let mut steps = 0usize;
    while printer.out.len() <= end && !printer.is_stopped {
        let Some(task) = printer.tasks.pop() else { return may_be_whole };
        printer.perform(task);
        steps += 1;
        if steps.is_multiple_of(STEPS_PER_CHECK) {
            runtime.heap.meter.spend(STEPS_PER_CHECK);
            printer.is_stopped |= runtime.heap.meter.check().is_err()
                || size_of_val(&*printer.tasks) > most_bytes(runtime);
        }
    }
    false
}

/// The text of `value` for a message, shortened if it is huge.
pub fn abbreviate(runtime: &Runtime, value: Value, style: Style) -> String {
    let mut text = String::new();
    if !print(runtime, &mut text, value, style, MAX_BRIEF_BYTES) {
        text.truncate(text.floor_char_boundary(MAX_BRIEF_BYTES));
        text.push('…');
    }
    text
}

/// What to tell the user about an object that was raised and not caught.
pub fn describe_raised(runtime: &Runtime, raised: Value) -> String {
    let Some(condition) = raised.as_object(Kind::Condition) else {
        return format!("uncaught exception: {}", abbreviate(runtime, raised, Style::Write));
    };
    let message = condition.get(Condition::MESSAGE);
    let mut text = message.to().unwrap_or_else(|_| abbreviate(runtime, message, Style::Write));
    let irritants = condition.get(Condition::IRRITANTS).to::<List>().into_iter();
    for irritant in irritants.flat_map(List::iter).take(MAX_IRRITANTS_SHOWN) {
        text.push(' ');
        match irritant.as_object(Kind::Values).map(|values| values.fields().len()) {
            Some(0) => text.push_str("no values"),
            Some(count) => _ = write!(text, "{count} values: "),
            None => {}
        }
        text.push_str(&abbreviate(runtime, irritant, Style::Write));
    }
    text
}

enum Task<'a> {
    Value(Value),
    /// What follows an item of a list: the cdr.
    Tail(Value),
    /// Items, each after a space.
    Items(&'a [Cell<Value>]),
    Text(&'static str),
}

struct Printer<'a, 'n> {
    notation: Notation<'n>,
    runtime: &'a Runtime,
    out: &'a mut String,
    style: Style,
    /// Each labelled node, with its number once it has been printed.
    labels: FxHashMap<Value, Option<usize>>,
    next_label: usize,
    max_bytes: usize,
    is_stopped: bool,
    tasks: Vec<Task<'a>>,
}

impl<'a, 'n: 'a> Printer<'a, 'n> {
    fn perform(&mut self, task: Task<'a>) {
        match task {
            Task::Value(value) => self.value(value),
            Task::Text(text) => self.out.push_str(text),
            Task::Items([]) => {}
            Task::Items([first, rest @ ..]) => {
                self.out.push(' ');
                self.tasks.push(Task::Items(rest));
                self.value(first.get());
            }
            Task::Tail(Value::NULL) => self.out.push(')'),
            Task::Tail(tail) => match tail.as_pair() {
                Some(pair) if !self.labels.contains_key(&tail) => {
                    self.out.push(' ');
                    self.tasks.push(Task::Tail(pair.cdr()));
                    self.value(pair.car());
                }
                _ => {
                    self.out.push_str(" . ");
                    self.tasks.extend([Task::Text(")"), Task::Value(tail)]);
                }
            },
        }
    }

    fn sequence(&mut self, open: &str, items: &'a [Cell<Value>], close: &'static str) {
        self.out.push_str(open);
        self.tasks.push(Task::Text(close));
        if let [first, rest @ ..] = items {
            self.tasks.extend([Task::Items(rest), Task::Value(first.get())]);
        }
    }

    fn value(&mut self, value: Value) {
        match self.labels.get_mut(&value) {
            // A cycle through fields that are not printed needs no label.
            Some(_)
                if let Some(record) = value.as_object(Kind::Record)
                    && self.runtime.record_type_name(record.header()).starts_with('%') => {}
            Some(&mut Some(label)) => return self.formatted(format_args!("#{label}#")),
            Some(unnumbered) => {
                let label = *unnumbered.insert(self.next_label);
                self.next_label += 1;
                self.formatted(format_args!("#{label}="));
            }
            None => {}
        }
        if let Some(spelling) = (self.notation)(value) {
            match spelling {
                Spelling::Text(text) => self.out.push_str(&text),
                Spelling::Like(other) => self.tasks.push(Task::Value(other)),
                Spelling::Tagged(word, fields) => {
                    self.formatted(format_args!("({word}"));
                    self.tasks.extend([Task::Text(")"), Task::Items(fields)]);
                }
            }
        } else if let Some(pair) = value.as_pair() {
            self.out.push('(');
            self.tasks.extend([Task::Tail(pair.cdr()), Task::Value(pair.car())]);
        } else if let Some(vector) = value.as_vector() {
            self.sequence("#(", vector.cells(), ")");
        } else if let Some(values) = value.as_object(Kind::Values) {
            self.sequence("", values.fields(), "");
        } else if let Some(condition) = value.as_object(Kind::Condition) {
            self.sequence(
                "#<error ",
                &condition.fields()[Condition::MESSAGE..Condition::PARTS],
                ">",
            );
        } else if let Some(record) = value.as_object(Kind::Record) {
            let name = self.runtime.record_type_name(record.header());
            // The library's own types start with `%`, and keep their fields to themselves.
            let (name, fields) =
                name.strip_prefix('%').map_or((name, record.fields()), |n| (n, &[]));
            self.formatted(format_args!("#<{name}"));
            if name == "hash-table" && fields.is_empty() {
                self.table_details(record.fields());
            }
            self.tasks.extend([Task::Text(">"), Task::Items(fields)]);
        } else {
            self.leaf(value);
        }
    }

    /// The order of the fields is set in `library/built-in/hash-tables.scm`.
    fn table_details(&mut self, fields: &[Cell<Value>]) {
        let [_, size, equivalence, _, cleaned, ..] = fields else { return };
        let runtime = self.runtime;
        if let Some(name) = equivalence.get().as_closure().and_then(|same| same.info().name) {
            self.formatted(format_args!(" {}", runtime.symbols.name(name)));
        }
        match size.get().as_fixnum() {
            // The count would depend on when the collector last ran.
            _ if cleaned.get().is_true() => self.out.push_str(" weak"),
            Some(1) => self.out.push_str(" 1 entry"),
            count => self.formatted(format_args!(" {} entries", count.unwrap_or(0))),
        }
    }

    fn formatted(&mut self, text: std::fmt::Arguments<'_>) {
        let _ = self.out.write_fmt(text);
    }

    fn number(&mut self, value: Value) {
        // Finding even the first digits of a huge number takes as long as finding them all.
        let words = number::words(value);
        if words > self.max_bytes {
            let digits = (words as f64 * 64.0 * std::f64::consts::LOG10_2) as usize;
            return self.formatted(format_args!("#<a number of about {digits} digits>"));
        }
        match number::to_text(&self.runtime.heap, value) {
            Ok(text) => self.out.push_str(&text),
            Err(_) => self.is_stopped = true,
        }
    }

    fn leaf(&mut self, value: Value) {
        let runtime = self.runtime;
        let plain = self.style == Style::Display;
        if numerals::with_text(value, |text| self.out.push_str(text)).is_some() {
            return;
        }
        if let Some(symbol) = value.as_symbol() {
            let name = runtime.symbols.name(symbol);
            if plain { self.out.push_str(name) } else { notation::write_symbol(self.out, name) }
        } else if let Some(text) = value.as_text() {
            let text = text.iter().take(self.max_bytes.saturating_add(1));
            if plain { self.out.extend(text) } else { notation::write_quoted(self.out, text, '"') }
        } else if let Some(c) = value.as_character() {
            if plain { self.out.push(c) } else { notation::write_character(self.out, c) }
        } else if Types::NUMBER.admits(value) {
            self.number(value);
        } else if let Some(object) = runtime.host_objects.peek(value) {
            self.formatted(format_args!("#<{}>", object.type_name));
        } else if let Some(port) = runtime.ports.peek(value) {
            self.formatted(format_args!("#<{port}>"));
        } else if let Some(numbers) = value.as_numbers() {
            self.formatted(format_args!("#{}(", numbers.element_type().name()));
            // Each element prints as two bytes or more, so any further ones would be cut off.
            for (index, text) in numbers.texts().enumerate().take(self.max_bytes / 2 + 1) {
                self.formatted(format_args!("{}{text}", if index == 0 { "" } else { " " }));
            }
            self.out.push(')');
        } else if let Some(name) = value.as_closure().and_then(|closure| closure.info().name) {
            self.formatted(format_args!("#<procedure {}>", runtime.symbols.name(name)));
        } else if let Some(header) = value.as_record_type() {
            self.formatted(format_args!("#<record-type {}>", runtime.record_type_name(header)));
        } else {
            self.out.push_str(match value {
                Value::TRUE => "#t",
                Value::FALSE => "#f",
                Value::NULL => "()",
                Value::EOF => "#<eof>",
                Value::UNSPECIFIED => "#<unspecified>",
                _ if value.as_closure().is_some() => "#<procedure>",
                _ if value.as_environment().is_some() => "#<environment>",
                _ if value.as_object(Kind::Ephemeron).is_some() => "#<ephemeron>",
                _ => "#<object>",
            });
        }
    }
}
