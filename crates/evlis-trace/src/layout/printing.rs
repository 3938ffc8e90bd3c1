//! Short values in words, for the pointers that get no arrow.

use rustc_hash::FxHashMap;

use super::Lists;
use super::scene::{Field, Scene};
use crate::text::{Text, Texts, clip, columns};
use crate::trace::{BUILT_IN_PREFIX, Content, FORCED, Thing, ThingKind, Trace, VECTOR};

const MAX_PROCEDURE_COLUMNS: usize = 24;
const MAX_CELL_COLUMNS: usize = 14;

#[derive(Clone, Copy)]
struct Printout {
    text: Text,
    /// The latest step at which something in it was changed.
    changed: Option<usize>,
}

pub struct Printer<'t> {
    trace: &'t Trace,
    /// The trace's texts, and those that the layout has added.
    pub texts: Texts,
    row_columns: usize,
    /// The words for each thing and width, until some object changes.
    known: FxHashMap<(usize, usize), Printout>,
    /// For each thing, how many fields and what name it had when it was last seen.
    outlines: Vec<Option<(usize, Option<Text>)>>,
}

impl<'t> Printer<'t> {
    pub fn new(trace: &'t Trace, lists: Lists) -> Self {
        let row_columns = if lists == Lists::Printed { 64 } else { 26 };
        let (known, outlines) = (FxHashMap::default(), vec![None; trace.things.len()]);
        Self { trace, texts: trace.texts.clone(), row_columns, known, outlines }
    }

    pub fn thing(&self, scene: &Scene, node: usize) -> &'t Thing {
        &self.trace.things[scene.nodes[node].thing]
    }

    /// Forgets what it has printed, if an object that existed before `step` has changed.
    pub fn notice_changes(&mut self, scene: &Scene, step: usize) {
        for node in scene.nodes.iter().filter(|node| !node.kind.is_frame()) {
            let outline = (node.fields.len(), node.name);
            let is_reshaped = self.outlines[node.thing].replace(outline) != Some(outline);
            let is_changed = scene.fields[node.fields.clone()].iter().any(|it| it.since == step);
            if node.born < step && (is_reshaped || is_changed) {
                self.known.clear();
            }
        }
    }

    /// The step at which the words that [`Self::value`] has given for the node last changed.
    pub fn last_change(&self, scene: &Scene, node: usize) -> Option<usize> {
        self.known.get(&(scene.nodes[node].thing, self.row_columns))?.changed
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
        self.remembered(scene, node, limit, |printer| {
            let mut writer =
                Writer { printer, scene, text: String::new(), limit, open: vec![], changed: None };
            match scene.nodes[node].kind {
                ThingKind::Closure => writer.closure(node),
                _ => writer.node(node),
            }
            (clip(&writer.text, limit), writer.changed)
        })
    }

    /// The parameters, with the body if it is short.
    fn procedure(&mut self, scene: &Scene, closure: usize) -> Text {
        self.remembered(scene, closure, MAX_PROCEDURE_COLUMNS, |printer| {
            let head = printer.lambda(scene, closure);
            let line = format!("{head} {}", &printer.texts[printer.code(scene, closure)[1]]);
            let is_short = columns(&line) <= MAX_PROCEDURE_COLUMNS;
            (
                if is_short {
                    line
                } else {
                    clip(&format!("{head} …"), 2 * MAX_PROCEDURE_COLUMNS)
                },
                None,
            )
        })
    }

    fn remembered(
        &mut self,
        scene: &Scene,
        node: usize,
        width: usize,
        print: impl FnOnce(&Self) -> (String, Option<usize>),
    ) -> Text {
        let key = (scene.nodes[node].thing, width);
        if let Some(known) = self.known.get(&key) {
            return known.text;
        }
        let (text, changed) = print(self);
        let text = self.texts.add(&text);
        self.known.insert(key, Printout { text, changed });
        text
    }

    /// `λ(x y)`.
    fn lambda(&self, scene: &Scene, closure: usize) -> String {
        let parameters = &self.texts[self.code(scene, closure)[0]];
        format!("λ({parameters})")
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
    changed: Option<usize>,
}

impl Writer<'_> {
    fn is_full(&self) -> bool {
        self.text.len() > self.limit && columns(&self.text) > self.limit
    }

    fn push(&mut self, text: Text) {
        self.text += &self.printer.texts[text];
    }

    /// Gives a field's content, and notes when it was last changed.
    fn read(&mut self, field: usize) -> Content {
        let Field { node, since, content, .. } = self.scene.fields[field];
        self.changed = self.changed.max((since > self.scene.nodes[node].born).then_some(since));
        content
    }

    fn content(&mut self, field: usize) {
        match self.read(field) {
            // In a list, the two words would read as two symbols.
            Content::Text(text) if self.printer.texts[text].starts_with(BUILT_IN_PREFIX) => {
                self.text += &format!("#<{}>", &self.printer.texts[text]);
            }
            Content::Text(text) => self.push(text),
            Content::Nil => self.text += "()",
            Content::Link(node) => self.node(node),
        }
    }

    /// Each level adds text before it goes down, so the limit bounds the recursion.
    fn node(&mut self, node: usize) {
        if self.is_full() {
            return self.text.push('…');
        } else if self.open.contains(&node) {
            return self.text += "#<cycle>";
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
                self.text += "{";
                self.content(self.result(node).unwrap_or(fields.start));
                self.text += "}";
            }
            ThingKind::StoreCell => {
                self.push(thing.name);
                self.text += " → ";
                fields.for_each(|field| self.content(field));
            }
            ThingKind::Object => {
                let title = &texts[thing.title];
                let is_vector = title.split(' ').next() == Some(VECTOR);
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

    /// The field that holds a promise's value, if it has been forced.
    fn result(&self, promise: usize) -> Option<usize> {
        let field = self.scene.nodes[promise].fields.end - 1;
        (&self.printer.texts[self.scene.fields[field].label] == FORCED).then_some(field)
    }

    /// Writes the elements that have been forced so far.
    fn stream(&mut self, mut pair: usize) {
        self.text += "#<stream";
        loop {
            self.text += " ";
            self.content(self.scene.nodes[pair].fields.start);
            let promise = self.part(pair, ThingKind::Promise).filter(|_| !self.is_full());
            let Some((promise, rest)) = promise.and_then(|it| Some((it, self.result(it)?))) else {
                return self.text += " …>";
            };
            match (self.read(rest), self.part(promise, ThingKind::Pair)) {
                (_, Some(next)) if self.part(next, ThingKind::Promise).is_some() => pair = next,
                (Content::Text(end), _) if &self.printer.texts[end] == "()" => break,
                _ => {
                    self.text += " . ";
                    self.content(rest);
                    break;
                }
            }
        }
        self.text += ">";
    }

    fn list(&mut self, mut pair: usize) {
        self.text += "(";
        loop {
            let car = self.scene.nodes[pair].fields.start;
            self.content(car);
            match self.read(car + 1) {
                Content::Nil => break,
                _ if self.is_full() => return self.text += " …",
                Content::Link(next)
                    if self.scene.nodes[next].kind == ThingKind::Pair
                        && !self.open.contains(&next) =>
                {
                    self.text += " ";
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
            None => printer.lambda(scene, node),
        };
        if let Some(frame) = scene.environment(node).filter(|&frame| !scene.is_top(frame)) {
            self.text += " in ";
            self.push(printer.thing(scene, frame).name);
        }
    }
}
