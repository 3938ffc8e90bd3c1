//! The course's pretty-printer. A list's layout depends on its first item alone.

use evlis_runtime::cycles::is_cyclic;
use evlis_runtime::printer::{Spelling, Style};
use evlis_runtime::{List, Value};
use evlis_session::Session;

use super::{BUILT_IN, UNSPECIFIC, USER};
use crate::kit::{State, source_of};

const INDENT: usize = 4;
/// Deeper than this, indentation would only grow without making anything clearer.
const MAX_INDENT: usize = 400;

pub fn show(session: &Session, value: Value, style: Style) -> String {
    let mut printer = Printer { session, style, text: String::new(), in_environment: false };
    printer.datum(value, Some(0));
    printer.text
}

struct Printer<'a> {
    session: &'a Session,
    style: Style,
    text: String,
    /// Whether the environment is being printed. It can contain itself, and is printed only once.
    in_environment: bool,
}

impl Printer<'_> {
    fn datum(&mut self, value: Value, indent: Option<usize>) {
        // A cycle, or a limit met while looking for one, is left to the ordinary printer.
        if is_cyclic(&self.session.vm.runtime.heap, value).unwrap_or(true) {
            self.plainly(value);
        } else {
            self.value(value, indent);
        }
    }

    fn plainly(&mut self, value: Value) {
        self.text += &self.session.show_in(value, self.style, &|part| {
            part.as_pair().is_none().then(|| Spelling::Text(show(self.session, part, self.style)))
        });
    }

    fn new_line(&mut self, indent: Option<usize>) {
        match indent {
            Some(indent) => self.text += &format!("\n{:indent$}", ""),
            None => self.text.push(' '),
        }
    }

    /// `indent` is that of the current line, or `None` inside a list that stays on one line.
    fn value(&mut self, value: Value, indent: Option<usize>) {
        let inner = indent.map(|indent| indent + INDENT).filter(|&indent| indent < MAX_INDENT);
        if self.text.len() > self.session.vm.runtime.heap.limit() {
        } else if value.as_pair().is_some() && evlis_syntax::is_too_deep() {
            self.plainly(value);
        } else if value.as_pair().is_some() {
            evlis_syntax::recurse(|| self.list(value, indent, inner));
        } else if let Some(name) = self.session.built_in_name(value) {
            self.text += &format!("#{{Built-In Procedure {name}}}");
        } else if let Some(source) = source_of(value) {
            self.text += "#{Procedure";
            self.new_line(inner);
            self.value(source, inner);
            self.new_line(indent);
            self.text.push('}');
        } else if value.as_vector().is_some() {
            self.environment(indent, inner);
        } else if value == UNSPECIFIC || value == Value::UNSPECIFIED {
            self.text += "#{Unspecific}";
        } else {
            let style = if value.as_symbol().is_some() { Style::Display } else { self.style };
            self.text += &self.session.show_in(value, style, &|_| None);
        }
    }

    fn list(&mut self, list: Value, indent: Option<usize>, inner: Option<usize>) {
        let items: Vec<_> = std::iter::successors(list.as_pair(), |pair| pair.cdr().as_pair())
            .map(|pair| pair.car())
            .collect();
        let is_proper = list.to::<List>().is_ok();
        let keyword = items[0]
            .as_symbol()
            .filter(|_| is_proper)
            .map(|name| self.session.vm.runtime.symbols.name(name));
        let on_first_line = match (keyword, &items[1..]) {
            (Some("quote"), &[datum]) => {
                self.text.push('\'');
                return self.value(datum, None);
            }
            (Some("lambda" | "if"), [_, ..]) => Some(2),
            (Some("define"), [header, ..]) if header.as_pair().is_some() => Some(2),
            (Some("begin" | "let" | "cond"), _) => Some(1),
            _ => None,
        };
        let on_first_line = on_first_line.filter(|_| inner.is_some());
        self.text.push('(');
        for (index, &item) in items.iter().enumerate() {
            let indent = inner.filter(|_| on_first_line.is_some_and(|count| index >= count));
            if index > 0 {
                self.new_line(indent);
            }
            self.value(item, indent);
        }
        if let Some(tail) = evlis_runtime::last_cdr(list).filter(|_| !is_proper) {
            self.text += " . ";
            self.value(tail, None);
        }
        if on_first_line.is_some() {
            self.new_line(indent);
        }
        self.text.push(')');
    }

    fn environment(&mut self, indent: Option<usize>, inner: Option<usize>) {
        self.text += "#{Environment";
        if !std::mem::replace(&mut self.in_environment, true) {
            for frame in [USER, BUILT_IN] {
                self.new_line(inner);
                self.text.push('(');
                let globals: Vec<_> = State::variables_of(self.session, frame).collect();
                let globals = globals.into_iter().rev();
                for (index, global) in
                    globals.filter(|global| global.value.get() != Value::UNBOUND).enumerate()
                {
                    let space = if index > 0 { " " } else { "" };
                    self.text +=
                        &format!("{space}({} ", self.session.vm.runtime.symbols.name(global.name));
                    self.datum(global.value.get(), None);
                    self.text.push(')');
                }
                self.text.push(')');
            }
            self.new_line(indent);
            self.in_environment = false;
        }
        self.text.push('}');
    }
}
