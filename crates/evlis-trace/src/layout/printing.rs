//! Short values in words, for the pointers that get no arrow.

use rustc_hash::FxHashMap;

use super::Lists;
use super::scene::Scene;
use crate::text::{Text, Texts, clip, columns};
use crate::trace::{Content, Thing, ThingKind, Trace};

const MAX_PROCEDURE_COLUMNS: usize = 24;
const MAX_CELL_COLUMNS: usize = 14;

pub struct Printer<'t> {
    trace: &'t Trace,
    /// The trace's texts, and those that the layout has added.
    pub texts: Texts,
    row_columns: usize,
    /// The words for each thing and width, until some object changes.
    known: FxHashMap<(usize, usize), Text>,
}

impl<'t> Printer<'t> {
    pub fn new(trace: &'t Trace, lists: Lists) -> Self {
        let row_columns = if lists == Lists::Printed { 64 } else { 26 };
        Self { trace, texts: trace.texts.clone(), row_columns, known: FxHashMap::default() }
    }

    pub fn thing(&self, scene: &Scene, node: usize) -> &'t Thing {
        &self.trace.things[scene.nodes[node].thing]
    }

    /// Forgets what it has printed, if an object that existed before `step` has changed.
    pub fn notice_changes(&mut self, scene: &Scene, step: usize) {
        let mut changed = scene.fields.iter().filter(|field| field.since == step);
        if changed.any(|it| !scene.is_frame(it.node) && scene.nodes[it.node].born < step) {
            self.known.clear();
        }
    }

    /// What a field shows when its target is written out.
    pub fn field(&mut self, scene: &Scene, field: usize) -> Text {
        match scene.fields[field].content {
            Content::Text(text) => text,
            Content::Nil => Text::EMPTY,
            Content::Link(frame) if scene.is_frame(frame) => self.thing(scene, frame).name,
            Content::Link(closure) if scene.is_one_line_procedure(field) => {
                self.procedure(scene, closure)
            }
            Content::Link(target)
                if scene.nodes[scene.fields[field].node].kind == ThingKind::Pair =>
            {
                self.print(scene, target, MAX_CELL_COLUMNS)
            }
            Content::Link(target) => self.value(scene, target),
        }
    }

    pub fn value(&mut self, scene: &Scene, node: usize) -> Text {
        self.print(scene, node, self.row_columns)
    }

    fn print(&mut self, scene: &Scene, node: usize, limit: usize) -> Text {
        let key = (scene.nodes[node].thing, limit);
        // A closure can gain a name without changing.
        let is_closure = scene.nodes[node].kind == ThingKind::Closure;
        if let Some(&text) = self.known.get(&key).filter(|_| !is_closure) {
            return text;
        }
        let mut writer = Writer { printer: self, scene, text: String::new(), limit, open: vec![] };
        if is_closure {
            writer.closure(node)
        } else {
            writer.node(node)
        }
        let text = clip(&writer.text, limit);
        *self.known.entry(key).insert_entry(self.texts.add(&text)).get()
    }

    /// The parameters, with the body if it is short.
    fn procedure(&mut self, scene: &Scene, closure: usize) -> Text {
        let key = (scene.nodes[closure].thing, 0);
        if let Some(&text) = self.known.get(&key) {
            return text;
        }
        let [parameters, body] = self.code(scene, closure).map(|text| &self.texts[text]);
        let mut line = format!("λ({parameters}) {body}");
        if columns(&line) > MAX_PROCEDURE_COLUMNS {
            line = clip(&format!("λ({parameters}) …"), 2 * MAX_PROCEDURE_COLUMNS);
        }
        *self.known.entry(key).insert_entry(self.texts.add(&line)).get()
    }

    /// A closure's parameters and body.
    pub fn code(&self, scene: &Scene, closure: usize) -> [Text; 2] {
        let fields = &scene.fields[scene.nodes[closure].fields.clone()];
        [0, 1].map(|at| match fields.get(at).map(|field| field.content) {
            Some(Content::Text(text)) => text,
            _ => Text::EMPTY,
        })
    }

    /// The name of a frame's parent, or of a closure's environment.
    pub fn environment(&mut self, scene: &Scene, node: usize) -> Text {
        scene.nodes[node].environment.map_or(Text::EMPTY, |field| self.field(scene, field))
    }
}

struct Writer<'a> {
    printer: &'a Printer<'a>,
    scene: &'a Scene,
    text: String,
    limit: usize,
    /// The nodes that are being written, so that a cycle ends.
    open: Vec<usize>,
}

impl Writer<'_> {
    fn is_full(&self) -> bool {
        self.text.len() > self.limit && columns(&self.text) > self.limit
    }

    fn push(&mut self, text: Text) {
        self.text += &self.printer.texts[text];
    }

    fn content(&mut self, field: usize) {
        match self.scene.fields[field].content {
            // In a list, the two words would read as two symbols.
            Content::Text(text) if self.printer.texts[text].starts_with("built-in ") => {
                self.text += &format!("#<{}>", &self.printer.texts[text]);
            }
            Content::Text(text) => self.push(text),
            Content::Nil => self.text += "()",
            Content::Link(node) => self.node(node),
        }
    }

    /// Each level adds text before it goes down, so the limit bounds the recursion.
    fn node(&mut self, node: usize) {
        if self.is_full() || self.open.contains(&node) {
            return self.text.push('…');
        }
        let (thing, depth) = (self.printer.thing(self.scene, node), self.open.len());
        let fields = self.scene.nodes[node].fields.clone();
        let texts = &self.printer.texts;
        self.open.push(node);
        match thing.kind {
            ThingKind::Pair if self.part(node, ThingKind::Promise).is_some() => self.stream(node),
            ThingKind::Pair => self.list(node),
            ThingKind::Closure => {
                self.text += "#<";
                self.closure(node);
                self.text += ">";
            }
            ThingKind::Promise => {
                let is_forced = &texts[self.scene.fields[fields.end - 1].label] == "forced";
                self.text += "{";
                self.content(if is_forced { fields.end - 1 } else { fields.start });
                self.text += "}";
            }
            ThingKind::StoreCell => {
                self.push(thing.name);
                self.text += " → ";
                fields.for_each(|field| self.content(field));
            }
            ThingKind::Object => {
                let title = &texts[thing.title];
                let is_vector = title == "vector" || title.starts_with("vector of ");
                self.text += &if is_vector { "#(".into() } else { format!("#<{title}") };
                for field in fields.clone() {
                    self.text += if is_vector && field == fields.start { "" } else { " " };
                    let label = &texts[self.scene.fields[field].label];
                    self.text.extend([label, if label.is_empty() { "" } else { ": " }]);
                    self.content(field);
                }
                self.text += if is_vector { ")" } else { ">" };
            }
            _ => self.text += "#<continuation>",
        }
        self.open.truncate(depth);
    }

    /// What the node's last field points to, if that is of this kind.
    fn part(&self, node: usize, kind: ThingKind) -> Option<usize> {
        let target = self.scene.fields[self.scene.nodes[node].fields.end - 1].target();
        target.filter(|&target| self.scene.nodes[target].kind == kind)
    }

    /// Writes the elements that have been forced so far.
    fn stream(&mut self, first: usize) {
        self.text += "#<stream";
        let mut rest = Some(first);
        while let Some(pair) = rest.filter(|_| !self.is_full()) {
            self.text += " ";
            self.content(self.scene.nodes[pair].fields.start);
            let promise = self.part(pair, ThingKind::Promise);
            rest = promise.and_then(|promise| self.part(promise, ThingKind::Pair));
        }
        self.text += " …>";
    }

    fn list(&mut self, mut pair: usize) {
        self.text += "(";
        loop {
            let car = self.scene.nodes[pair].fields.start;
            self.content(car);
            match self.scene.fields[car + 1].content {
                Content::Nil => break,
                Content::Link(next) if self.scene.nodes[next].kind == ThingKind::Pair => {
                    self.text += " ";
                    if self.is_full() || self.open.contains(&next) {
                        self.text += "…";
                        break;
                    }
                    pair = *self.open.push_mut(next);
                }
                // The recorder has written out the part of the list that was beyond its limits.
                Content::Text(rest) if self.printer.texts[rest].starts_with('(') => {
                    self.text += " ";
                    return self.text += &self.printer.texts[rest][1..];
                }
                _ => {
                    self.text += " . ";
                    self.content(car + 1);
                    break;
                }
            }
        }
        self.text += ")";
    }

    fn closure(&mut self, node: usize) {
        let (printer, scene) = (self.printer, self.scene);
        self.text += &match scene.nodes[node].name {
            Some(name) => format!("λ {}", &printer.texts[name]),
            None => format!("λ({})", &printer.texts[printer.code(scene, node)[0]]),
        };
        if let Some(frame) = scene.environment(node).filter(|&frame| !scene.is_top(frame)) {
            self.text += " in ";
            self.push(printer.thing(scene, frame).name);
        }
    }
}
