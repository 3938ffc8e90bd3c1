//! What is alive at one step, as a graph of nodes and fields.

use std::ops::Range;

use super::Lists;
use crate::text::{Text, Texts};
use crate::trace::{Content, Key, ThingKind, Trace};

/// A top frame with more rows than this has its oldest procedures folded into one row.
const MAX_ROWS: usize = 24;

/// How a node is drawn.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Form {
    /// A heading over rows.
    Panel,
    /// Cells side by side.
    Strip,
    /// Two circles, and code.
    Closure,
    /// It has no box, and is written out wherever something points to it.
    Words,
}

pub struct Node {
    pub thing: usize,
    pub kind: ThingKind,
    pub form: Form,
    pub is_faded: bool,
    /// The step at which it appeared.
    pub born: usize,
    /// The fields that have a row or a cell, from the top or the left.
    pub fields: Range<usize>,
    /// The field for a frame's parent, or for a closure's environment.
    pub environment: Option<usize>,
    /// For a closure, the first name that its own environment has for it.
    pub name: Option<Text>,
}

/// A slot, as it is at this step.
#[derive(Clone, Copy)]
pub struct Field {
    pub node: usize,
    pub slot: usize,
    pub key: Key,
    pub label: Text,
    /// A link is an index into the scene's nodes.
    pub content: Content,
    /// The step at which the slot got this content.
    pub since: usize,
}

impl Field {
    pub fn target(&self) -> Option<usize> {
        if let Content::Link(node) = self.content { Some(node) } else { None }
    }
}

pub struct Scene {
    pub nodes: Vec<Node>,
    pub fields: Vec<Field>,
    /// The frames, oldest first.
    pub frames: Vec<usize>,
    pub current: usize,
}

impl Scene {
    /// `alive` lists the things that the step shows, in ascending order.
    pub fn at(
        trace: &Trace,
        step: usize,
        alive: &[usize],
        lists: Lists,
        texts: &mut Texts,
    ) -> Self {
        let node_of = |thing| alive.partition_point(|&other| other < thing);
        let mut fields = Vec::with_capacity(3 * alive.len());
        let nodes = alive.iter().enumerate().map(|(node, &index)| {
            let (thing, start) = (&trace.things[index], fields.len());
            for (slot, history) in thing.slots.iter().enumerate() {
                let Some(state) = history.state_at(step) else { continue };
                let content = match state.content {
                    Content::Link(target) => Content::Link(node_of(target)),
                    other => other,
                };
                let (key, label, since) = (history.key, state.label, state.life.start);
                fields.push(Field { node, slot, key, label, content, since });
            }
            fields[start..].sort_by_key(|field| field.key);
            let environment =
                (start..fields.len()).last().filter(|&at| fields[at].key == Key::Environment);
            let form = match thing.kind {
                kind if kind.is_frame() => Form::Panel,
                ThingKind::AssociationList | ThingKind::Continuation => Form::Panel,
                ThingKind::Closure => Form::Closure,
                ThingKind::Pair if lists == Lists::Printed => Form::Words,
                _ => Form::Strip,
            };
            Node {
                thing: index,
                kind: thing.kind,
                form,
                is_faded: thing.is_faded_at(step),
                born: thing.life.start,
                fields: start..environment.unwrap_or(fields.len()),
                environment,
                name: None,
            }
        });
        let nodes: Vec<_> = nodes.collect();
        let mut frames: Vec<_> = (0..nodes.len()).filter(|&at| nodes[at].kind.is_frame()).collect();
        frames.sort_by_key(|&frame| trace.things[nodes[frame].thing].seniority);
        let mut scene = Self { nodes, fields, frames, current: node_of(trace.steps[step].frame) };
        scene.name_closures();
        scene.shorten(texts);
        scene
    }

    pub fn is_top(&self, node: usize) -> bool {
        self.nodes[node].kind == ThingKind::TopFrame
    }

    pub fn is_frame(&self, node: usize) -> bool {
        self.nodes[node].kind.is_frame()
    }

    /// A frame's parent, or a closure's environment.
    pub fn environment(&self, node: usize) -> Option<usize> {
        self.fields[self.nodes[node].environment?].target()
    }

    /// The fields of a node that point to objects, each with its target.
    pub fn links(&self, node: usize) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let fields = self.nodes[node].fields.clone();
        let links = fields.filter_map(|field| Some((field, self.fields[field].target()?)));
        links.filter(|&(_, target)| !self.is_frame(target))
    }

    /// The field whose target stands on the same line, to the right: a pair's cdr, for example.
    pub fn next_field(&self, node: usize) -> Option<usize> {
        let Node { kind, form, fields, .. } = &self.nodes[node];
        let is_chained = *form == Form::Strip && *kind != ThingKind::Object;
        fields.clone().last().filter(|_| is_chained)
    }

    /// Whether the row is the one line that a plain global procedure gets.
    pub fn is_one_line_procedure(&self, field: usize) -> bool {
        let Field { node, label, .. } = self.fields[field];
        let target = self.fields[field].target().filter(|_| self.is_top(node));
        target.is_some_and(|it| {
            self.nodes[it].form == Form::Words && self.nodes[it].name == Some(label)
        })
    }

    fn name_closures(&mut self) {
        for field in &self.fields {
            let Some(closure) = field.target().filter(|_| matches!(field.key, Key::Field(_)))
            else {
                continue;
            };
            let is_own = self.nodes[closure].kind == ThingKind::Closure
                && self.environment(closure) == Some(field.node);
            if is_own && self.nodes[closure].name.is_none() {
                self.nodes[closure].name = Some(field.label);
                if self.is_top(field.node) {
                    self.nodes[closure].form = Form::Words;
                }
            }
        }
    }

    /// Leaves out the fields that would take much room and say little.
    fn shorten(&mut self, texts: &mut Texts) {
        for node in 0..self.nodes.len() {
            match self.nodes[node].kind {
                // In a stream, the code of a forced promise would only keep the pairs apart.
                ThingKind::Promise if self.links(node).next().is_some() => {
                    self.nodes[node].fields.start += 1
                }
                ThingKind::TopFrame => self.fold_procedures(node, texts),
                _ => {}
            }
        }
    }

    fn fold_procedures(&mut self, frame: usize, texts: &mut Texts) {
        let rows = self.nodes[frame].fields.clone();
        let procedures = rows.clone().filter(|&row| self.is_one_line_procedure(row));
        let folded: Vec<_> = procedures.take((rows.len() + 1).saturating_sub(MAX_ROWS)).collect();
        let [_, .., last] = folded[..] else { return };
        let content = Content::Text(texts.add(&format!("{} earlier procedures", folded.len())));
        let summary = Field { label: Text::EMPTY, content, ..self.fields[last] };
        let kept = rows.clone().filter(|row| folded.binary_search(row).is_err());
        let shown: Vec<_> = [summary].into_iter().chain(kept.map(|row| self.fields[row])).collect();
        let shorter = rows.end - shown.len()..rows.end;
        self.fields[shorter.clone()].copy_from_slice(&shown);
        self.nodes[frame].fields = shorter;
    }
}
