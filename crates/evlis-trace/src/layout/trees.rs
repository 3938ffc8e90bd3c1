//! The sizes of objects, and their places within a tree.
//!
//! A chain, such as the pairs of a list, runs from left to right. What its other fields hold hangs
//! below those fields.

use super::Sheet;
use super::geometry::{GAP, INSET, Point, ROW, Rect, small_width, snap, text_width};
use super::glyph::{CLOSURE_CODE, PADDING, closure_lines};
use super::scene::Form;
use crate::text::Text;
use crate::trace::ThingKind;

/// A chain is spread out to make room for what hangs below it, unless it would then be wider than
/// this, and would fit or be half as wide otherwise.
const MAX_SPREAD: i32 = 640;

/// A subtree that hangs below a chain.
struct Branch {
    root: usize,
    size: Point,
    /// The position in the chain of the node that holds it.
    link: usize,
    /// How far its left side is from that node's.
    indent: i32,
}

impl Sheet<'_, '_> {
    /// Sizes the nodes of the tree below `root`, and places each relative to the one that holds it.
    /// Gives the size of the whole.
    pub(super) fn arrange_tree(&mut self, root: usize) -> Point {
        let (mut chain, mut branches) = (vec![root], Vec::new());
        while let Some(&node) = chain.last().filter(|&&node| self.rects[node].width() == 0) {
            self.measure(node);
            for field in self.scene.nodes[node].fields.clone() {
                let Some(held) = self.forest.held_by(self.scene, field) else { continue };
                if self.scene.next_field(node) == Some(field) {
                    chain.push(held);
                } else {
                    let (link, indent) = (chain.len() - 1, self.cells[field].right - 2 * INSET);
                    branches.push(Branch {
                        root: held,
                        size: self.arrange_tree(held),
                        link,
                        indent,
                    });
                }
            }
        }
        let width = |lefts: &[i32]| {
            let ends = branches.iter().map(|it| lefts[it.link] + it.indent + it.size.x);
            ends.fold(lefts[chain.len() - 1] + self.rects[chain[chain.len() - 1]].width(), i32::max)
        };
        let mut lefts = self.lefts(&chain, &branches);
        if width(&lefts) > MAX_SPREAD {
            let compact = self.lefts(&chain, &[]);
            if width(&compact) <= MAX_SPREAD.max(width(&lefts) / 2) {
                lefts = compact;
            }
        }
        let tallest = chain.iter().map(|&node| self.rects[node].height()).max().unwrap_or(ROW);
        let mut size = Point { x: width(&lefts), y: tallest };
        for at in 1..chain.len() {
            self.offsets[chain[at]] = Point { x: lefts[at] - lefts[at - 1], y: 0 };
        }
        // A branch drops below those to its right that it would run into, so no arrow is crossed.
        let mut placed: Vec<Rect> = Vec::with_capacity(branches.len());
        for branch in branches.iter().rev() {
            let left = lefts[branch.link] + branch.indent;
            let reach = left + branch.size.x + GAP / 2;
            let in_the_way = placed.iter().filter(|other| other.left < reach);
            let floor = if lefts[chain.len() - 1] < reach { tallest } else { ROW };
            let top = in_the_way.map(|other| other.bottom).fold(floor, i32::max) + GAP;
            self.offsets[branch.root] = Point { x: branch.indent, y: top };
            size.y = size
                .y
                .max(placed.push_mut(Rect::new(left, top, branch.size.x, branch.size.y)).bottom);
        }
        size
    }

    /// Where each node of a chain starts, if its branches are to be clear of the earlier ones.
    fn lefts(&self, chain: &[usize], branches: &[Branch]) -> Vec<i32> {
        let (mut left, mut clear, mut branches) = (0, 0, branches.iter().peekable());
        let lefts = chain.iter().enumerate().map(|(link, &node)| {
            if let Some(first) = branches.peek().filter(|branch| branch.link == link) {
                left = left.max(clear - first.indent);
            }
            while let Some(branch) = branches.next_if(|branch| branch.link == link) {
                clear = clear.max(left + branch.indent + branch.size.x + GAP);
            }
            let next = left + self.rects[node].width() + GAP;
            std::mem::replace(&mut left, next)
        });
        lefts.collect()
    }

    /// Gives the node a rectangle at the origin, and its fields their cells.
    fn measure(&mut self, node: usize) {
        let scene = self.scene;
        let fields = scene.nodes[node].fields.clone();
        fields.clone().for_each(|field| self.choose_words(field));
        let (width, height) = match scene.nodes[node].form {
            Form::Panel => {
                let width = self.panel_width(node);
                for (field, row) in fields.clone().zip(1..) {
                    self.cells[field] = Rect::new(0, row * ROW, width, ROW);
                }
                (width, ROW * (1 + fields.len() as i32))
            }
            Form::Strip => {
                let mut right = self.title_width(node);
                for field in fields {
                    self.cells[field] = Rect::new(right, 0, self.cell_width(field), ROW);
                    right = self.cells[field].right;
                }
                (right.max(ROW), ROW)
            }
            Form::Closure => {
                let environment = self.printer.environment(scene, node);
                let lines = closure_lines(self.printer.code(scene, node), environment);
                let widths = lines.map(|line| {
                    let parts =
                        line.iter().map(|&(label, code)| (label, &self.printer.texts[code]));
                    parts.map(|(label, code)| small_width(label) + small_width(code)).sum::<i32>()
                });
                (snap(CLOSURE_CODE + widths[0].max(widths[1])), ROW)
            }
            Form::Words => {
                let words = self.printer.value(scene, node);
                (snap(text_width(&self.printer.texts[words]) + 2 * PADDING), ROW)
            }
        };
        self.rects[node] = Rect::new(0, 0, width, height);
    }

    /// An object's field is written out if it is not a pointer, or can have no arrow.
    fn choose_words(&mut self, field: usize) {
        let has_arrow = self.scene.fields[field].target().is_some_and(|target| {
            !self.scene.is_frame(target)
                && self.forest.tree_of[target].is_some()
                && self.scene.nodes[target].form != Form::Words
        });
        if !has_arrow {
            self.write_out(field);
        }
    }

    /// The width of the cell in which a strip has its title.
    pub(super) fn title_width(&self, node: usize) -> i32 {
        if self.scene.nodes[node].kind == ThingKind::Pair {
            return 0;
        }
        match &self.printer.texts[self.printer.thing(self.scene, node).title] {
            "" => 0,
            title => snap(small_width(title) + 12).max(ROW),
        }
    }

    fn cell_width(&self, field: usize) -> i32 {
        let (texts, label) = (&self.printer.texts, self.scene.fields[field].label);
        let label = if label == Text::EMPTY { 0 } else { small_width(&texts[label]) + 7 };
        let to_frame = self.scene.fields[field].target().is_some_and(|it| self.scene.is_frame(it));
        let content = match text_width(&texts[self.words[field]]) {
            0 => ROW - if label == 0 { 0 } else { 4 },
            words if to_frame => words + ROW + 4,
            words => words + 12,
        };
        snap(label + content).max(ROW)
    }

    /// The width that a panel's heading and rows need.
    pub(super) fn panel_width(&mut self, node: usize) -> i32 {
        let parent = self.printer.environment(self.scene, node);
        let (texts, thing) = (&self.printer.texts, self.printer.thing(self.scene, node));
        let [name, title] = self.heading(node).map(|text| text_width(&texts[text]));
        let remark = super::glyph::remark(thing.kind, &texts[parent]);
        let heading = name + title + 8 + remark.iter().map(|it| small_width(it)).sum::<i32>() + 14;
        let divide = self.divide(node);
        let rows = self.scene.nodes[node].fields.clone().map(|field| {
            let dot = if self.may_have_arrow(field) { INSET + 4 } else { 0 };
            self.value_left(field, divide) - PADDING + text_width(&texts[self.words[field]]) + dot
        });
        snap(rows.fold(heading, i32::max) + 2 * PADDING)
    }
}
