//! From one step of a trace to a picture of it.
//!
//! Each step is laid out afresh from what is alive in it, in these phases:
//!
//! | Phase | Decides |
//! |---|---|
//! | `scene` | What is alive, and what gets a box |
//! | `forest` | Which pointer each object is drawn at the end of |
//! | `trees`, `column` | Where the boxes go |
//! | `arrows`, `router`, `printing` | Which other pointers get arrows, and which get words |
//! | `draw`, `glyph` | The SVG |
//!
//! `film` does that for a whole run, and keeps only what changes from one step to the next.

mod arrows;
mod column;
mod draw;
mod film;
mod forest;
mod geometry;
mod glyph;
mod printing;
mod router;
mod scene;
#[cfg(test)]
mod tests;
mod trees;

use column::Plot;
pub use film::Film;
use forest::{Forest, Moorings};
pub use geometry::{Point, Rect};
use glyph::{Glyph, PADDING};
use printing::Printer;
use router::Router;
use rustc_hash::FxHashMap;
use scene::{Form, Scene};

use crate::text::Text;
use crate::trace::{Key, Trace};

/// Searches for routes turn hasty when they have visited this many states, which bounds the time
/// that a long trace takes.
const CAREFUL_EFFORT: usize = 600_000;
/// A name that is longer than this does not push the other values of its frame to the right.
const MAX_DIVIDE: i32 = 136;

/// How a diagram shows pairs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lists {
    /// As boxes and pointers.
    #[default]
    Boxes,
    /// As `write` prints them.
    Printed,
}

pub struct Picture {
    pub parts: Vec<Part>,
    pub bounds: Rect,
    /// The current frame, with the trees beside it.
    pub stage: Rect,
}

/// Which part of a thing this is. A number is a slot.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Box,
    Heading,
    Caption,
    Field(usize),
    Arrow(usize),
}

impl Role {
    /// Parts are drawn in this order: boxes, what is written in them, and arrows.
    pub fn layer(self) -> u8 {
        match self {
            Self::Box => 0,
            Self::Arrow(_) => 2,
            _ => 1,
        }
    }

    /// Numbers a thing's parts from 0, with no gaps.
    pub fn number(self) -> usize {
        match self {
            Self::Box => 0,
            Self::Heading => 1,
            Self::Caption => 2,
            Self::Field(slot) => 3 + 2 * slot,
            Self::Arrow(slot) => 4 + 2 * slot,
        }
    }
}

#[derive(Clone, PartialEq)]
pub struct Part {
    pub thing: usize,
    pub role: Role,
    glyph: Glyph,
    /// The thing whose box `offset` is measured from, if it is not measured from the origin.
    pub anchor: Option<usize>,
    pub offset: Point,
    /// The thing that it points to.
    pub target: Option<usize>,
    /// The step at which it is highlighted as new or changed.
    since: Option<usize>,
    pub is_faded: bool,
}

impl Part {
    /// Where it is in the picture, given the box of each thing.
    pub fn position(&self, boxes: &FxHashMap<usize, &Self>) -> Point {
        let anchors = std::iter::successors(Some(self), |part| Some(boxes[&part.anchor?]));
        anchors.fold(Point::default(), |sum, part| sum + part.offset)
    }

    pub fn is_change_at(&self, step: usize) -> bool {
        self.since == Some(step) && step > 0 && !self.is_faded
    }
}

/// What is carried from one step's layout to the next, so that little moves without need.
#[derive(Default)]
struct Memory {
    moorings: Moorings,
    /// The width of the frames.
    width: i32,
}

/// Draws the steps of a trace, in order.
pub struct Artist<'t> {
    trace: &'t Trace,
    lists: Lists,
    printer: Printer<'t>,
    router: Router,
    memory: Memory,
}

impl<'t> Artist<'t> {
    pub fn new(trace: &'t Trace, lists: Lists) -> Self {
        let (printer, router) = (Printer::new(trace, lists), Router::default());
        Self { trace, lists, printer, router, memory: Memory::default() }
    }

    /// `alive` lists the things that the step shows, in ascending order.
    pub fn draw(&mut self, step: usize, alive: &[usize]) -> Picture {
        let scene = &Scene::at(self.trace, step, alive, self.lists, &mut self.printer.texts);
        self.printer.notice_changes(scene, step);
        let mut sheet = Sheet {
            scene,
            forest: &Forest::of(scene, &mut self.memory.moorings),
            printer: &mut self.printer,
            words: vec![Text::EMPTY; scene.fields.len()],
            cells: vec![Rect::default(); scene.fields.len()],
            rects: vec![Rect::default(); scene.nodes.len()],
            offsets: vec![Point::default(); scene.nodes.len()],
            plots: Vec::new(),
        };
        sheet.arrange(&mut self.memory);
        if sheet.write_out_far_links() {
            sheet.arrange(&mut self.memory);
        }
        let is_hasty = self.router.effort > CAREFUL_EFFORT;
        let arrows = sheet.arrows(&mut self.router, is_hasty);
        sheet.draw(arrows)
    }

    /// The SVG elements of a part, whose origin is its top left corner.
    pub fn markup(&self, part: &Part) -> String {
        part.glyph.markup(&self.printer.texts)
    }
}

/// One step's layout, while it is being worked out.
struct Sheet<'a, 't> {
    scene: &'a Scene,
    forest: &'a Forest,
    printer: &'a mut Printer<'t>,
    /// For each field, what is written in it.
    words: Vec<Text>,
    /// For each field, its row or cell, relative to its node.
    cells: Vec<Rect>,
    /// For each node, its box. A node that is not drawn has an empty one.
    rects: Vec<Rect>,
    /// For each node in a tree, its place relative to the node that holds it.
    offsets: Vec<Point>,
    /// For each tree, its place.
    plots: Vec<Plot>,
}

impl Sheet<'_, '_> {
    fn write_out(&mut self, field: usize) {
        self.words[field] = self.printer.field(self.scene, field);
    }

    /// Whether the node is drawn as something that an arrow can point to.
    fn has_box(&self, node: usize) -> bool {
        self.scene.nodes[node].form != Form::Words
            && (self.scene.is_frame(node) || self.forest.tree_of[node].is_some())
    }

    /// Whether a field that is written out has room for a dot as well.
    fn may_have_arrow(&self, field: usize) -> bool {
        let field = self.scene.fields[field];
        field.target().is_some_and(|target| {
            let is_row = self.scene.nodes[field.node].form == Form::Panel;
            self.has_box(target) && (is_row || self.scene.is_frame(target))
        })
    }

    fn label_end(&self, row: usize) -> i32 {
        match &self.printer.texts[self.scene.fields[row].label] {
            "" => PADDING,
            label => PADDING + geometry::text_width(label) + geometry::text_width(": "),
        }
    }

    /// Where a panel's values line up.
    fn divide(&self, node: usize) -> i32 {
        let rows = self.scene.nodes[node].fields.clone();
        let variables = rows.filter(|&row| self.scene.fields[row].key != Key::Result);
        variables.map(|row| self.label_end(row)).filter(|&end| end <= MAX_DIVIDE).max().unwrap_or(0)
    }

    fn value_left(&self, row: usize, divide: i32) -> i32 {
        let end = self.label_end(row);
        if end == PADDING { end } else { end.max(divide) }
    }
}
