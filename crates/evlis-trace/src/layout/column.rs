//! The places of frames and trees.
//!
//! The frames stand in a column on the left, oldest first, and the trees in a column to their
//! right. A row moves down to be level with its tree, so that the arrow between them is straight.

use super::forest::Tree;
use super::geometry::{GAP, GRID, Point, ROW, Rect, VIEW, small_width, snap};
use super::scene::Form;
use super::{Memory, Sheet};
use crate::text::Text;
use crate::trace::{Key, ThingKind};

const FRAME_GAP: i32 = 16;
/// The space between the two columns.
const GUTTER: i32 = 56;
/// Rows stop moving down to their trees when the frame would be taller than this.
const MAX_STRETCHED: i32 = 520;
pub const CAPTION_HEIGHT: i32 = 16;
/// The column keeps its width from step to step, unless it has this much to spare between calls.
const MAX_SPARE_WIDTH: i32 = 40;

/// Where a tree is.
#[derive(Clone, Copy, Default)]
pub struct Plot {
    pub rect: Rect,
    /// Whether its root is level with the row that holds it.
    pub is_level: bool,
    /// What is written above it.
    pub caption: Text,
}

impl Sheet<'_, '_> {
    /// Gives every frame and tree its place.
    pub(super) fn arrange(&mut self, memory: &mut Memory) {
        self.rects.fill(Rect::default());
        self.plots.clear();
        for tree in 0..self.forest.trees.len() {
            let size = self.arrange_tree(self.forest.trees[tree].root);
            self.plots.push(Plot { rect: Rect::new(0, 0, size.x, size.y), ..Plot::default() });
        }
        let (mut frames_end, mut trees_end, mut tree) = (0, -GAP, 0);
        for &frame in &self.scene.frames {
            let own = self.forest.trees[tree..].iter().take_while(|it| it.frame == frame).count();
            self.stack(frame, tree..tree + own, frames_end, &mut trees_end);
            frames_end = self.rects[frame].bottom + FRAME_GAP;
            tree += own;
        }
        let is_store = |tree: &Tree| self.scene.nodes[tree.root].kind == ThingKind::StoreCell;
        if self.forest.trees.first().is_some_and(is_store) {
            self.plots[0].caption = self.printer.texts.add("Store");
        }
        let width = self.fit_width(memory);
        for &frame in &self.scene.frames {
            self.rects[frame].right = width;
            self.scene.nodes[frame].fields.clone().for_each(|row| self.cells[row].right = width);
        }
        self.wrap_calls(width, trees_end);
        for tree in 0..self.plots.len() {
            let plot = &mut self.plots[tree].rect;
            *plot = plot.moved(Point { x: width + GUTTER, y: 0 });
            self.settle(self.forest.trees[tree].root, self.plots[tree].rect.corner());
        }
    }

    /// Finds how far down a frame, its rows and its trees go. The frame starts at `top` or lower.
    fn stack(
        &mut self,
        frame: usize,
        trees: std::ops::Range<usize>,
        mut top: i32,
        trees_end: &mut i32,
    ) {
        let rows = self.scene.nodes[frame].fields.clone();
        // Once a row has a tree, the frame cannot move. Once one is left behind, so are the rest,
        // which keeps the trees in the order of their rows.
        let (mut height, mut is_pinned, mut is_behind) = (ROW, false, false);
        for row in rows.clone() {
            let held = self.forest.held_by(self.scene, row).and_then(|it| self.forest.tree_of[it]);
            if let Some(tree) = held.filter(|_| !is_behind) {
                let drop = (*trees_end + self.gap_above(tree) - (top + height)).max(0);
                let stretched = height + drop + ROW * (rows.end - row) as i32;
                // A result is there for one step, which is not worth moving the frame for.
                let is_brief = self.scene.fields[row].key == Key::Result;
                if drop == 0 || (!is_brief && (!is_pinned || stretched <= MAX_STRETCHED)) {
                    *(if is_pinned { &mut height } else { &mut top }) += drop;
                    is_pinned = true;
                    self.plots[tree].is_level = true;
                    *trees_end = self.lower(tree, top + height);
                } else {
                    is_behind = true;
                }
            }
            self.cells[row] = Rect::new(0, height, 0, ROW);
            height += ROW;
        }
        self.rects[frame] = Rect::new(0, top, 0, height.max(ROW + GRID));
        for tree in trees {
            if !self.plots[tree].is_level {
                self.plots[tree].caption = self.caption(tree);
                let room = if self.plots[tree].caption == Text::EMPTY { 0 } else { GRID };
                let wanted = if room == 0 { top } else { top + ROW };
                *trees_end = self.lower(tree, wanted.max(*trees_end + GAP + room));
            }
        }
    }

    /// The cells of the store stand close together, as one table.
    fn gap_above(&self, tree: usize) -> i32 {
        let is_cell = |tree: usize| {
            let root = self.forest.trees[tree].root;
            self.scene.nodes[root].kind == ThingKind::StoreCell
                && self.scene.links(root).next().is_none()
        };
        if tree > 0 && is_cell(tree) && is_cell(tree - 1) { 0 } else { GAP }
    }

    /// Puts a tree's top at `y`, and gives its bottom.
    fn lower(&mut self, tree: usize, y: i32) -> i32 {
        let plot = &mut self.plots[tree].rect;
        *plot = plot.moved(Point { x: 0, y });
        plot.bottom
    }

    fn caption(&mut self, tree: usize) -> Text {
        let (scene, tree) = (self.scene, &self.forest.trees[tree]);
        let texts = &self.printer.texts;
        let frame = &texts[self.printer.thing(scene, tree.frame).name];
        let root = &scene.nodes[tree.root];
        let caption = match tree.row.map(|row| scene.fields[row]) {
            _ if matches!(root.kind, ThingKind::AssociationList | ThingKind::StoreCell) => {
                return Text::EMPTY;
            }
            Some(row) if row.key == Key::Result => format!("{frame} returns"),
            Some(row) => format!("{} in {frame}", &texts[row.label]),
            None if root.form == Form::Closure => return Text::EMPTY,
            None => format!("a value in {frame}"),
        };
        self.printer.texts.add(&caption)
    }

    /// The box of the words above a tree, if it has any.
    pub(super) fn caption_rect(&self, tree: usize) -> Option<Rect> {
        let Plot { rect, caption, .. } = self.plots[tree];
        let width = snap(small_width(&self.printer.texts[caption]));
        (width > 0).then(|| Rect::new(rect.left, rect.top - CAPTION_HEIGHT, width, CAPTION_HEIGHT))
    }

    /// Writes out each row whose value would not be wholly in view with its frame, and gives the
    /// width of the column. Words widen the column, which can push more trees out of view.
    fn fit_width(&mut self, memory: &mut Memory) -> i32 {
        let scene = self.scene;
        let mut is_whole = vec![true; self.plots.len()];
        for (index, field) in scene.fields.iter().enumerate() {
            let Some((tree, target)) = self.forest.tree_of[field.node].zip(field.target()) else {
                continue;
            };
            is_whole[tree] &= self.words[index] != Text::EMPTY
                || scene.is_frame(target)
                || self.forest.tree_of[target] == Some(tree);
        }
        let mut width = 0;
        loop {
            let mut needed = 0;
            for &frame in &scene.frames {
                for row in scene.nodes[frame].fields.clone() {
                    let held = self.forest.held_by(scene, row);
                    let is_in_view =
                        held.and_then(|it| self.forest.tree_of[it]).is_some_and(|tree| {
                            let Plot { rect, is_level, .. } = self.plots[tree];
                            is_level
                                && is_whole[tree]
                                && width + GUTTER + rect.width() <= VIEW.x
                                && rect.bottom - self.rects[frame].top <= VIEW.y
                        });
                    match held {
                        Some(cell)
                            if is_in_view && scene.nodes[cell].kind == ThingKind::StoreCell =>
                        {
                            self.words[row] = self.printer.thing(scene, cell).name
                        }
                        _ if is_in_view => {}
                        _ => self.write_out(row),
                    }
                }
                needed = needed.max(self.panel_width(frame));
            }
            let may_shrink = scene.is_top(scene.current) && memory.width > needed + MAX_SPARE_WIDTH;
            let wanted = if may_shrink { needed } else { needed.max(memory.width) };
            let widest = self.plots.iter().map(|plot| plot.rect.width()).max().unwrap_or(0);
            if wanted <= width || wanted + GUTTER + widest <= VIEW.x {
                memory.width = wanted.max(width);
                return memory.width;
            }
            width = wanted;
        }
    }

    /// Continues a deep stack in more columns, if its frames have nothing to do with any object.
    fn wrap_calls(&mut self, width: i32, trees_end: i32) {
        let scene = self.scene;
        let calls = &scene.frames[scene.frames.partition_point(|&frame| scene.is_top(frame))..];
        let has_objects = |&frame: &usize| {
            scene.links(frame).any(|(_, target)| scene.nodes[target].form != Form::Words)
        };
        let Some(&first) = calls.first() else { return };
        let top = self.rects[first].top.max(trees_end + GAP);
        if top > VIEW.y / 2
            || self.forest.trees.iter().any(|tree| !scene.is_top(tree.frame))
            || calls.iter().any(has_objects)
        {
            return;
        }
        let mut corner = self.rects[first].corner();
        for &frame in calls {
            let height = self.rects[frame].height();
            if corner.y + height > VIEW.y && corner.x + 2 * width + GAP <= VIEW.x {
                corner = Point { x: corner.x + width + GAP, y: top };
            }
            self.rects[frame] = Rect::new(corner.x, corner.y, width, height);
            corner.y += height + FRAME_GAP;
        }
    }

    /// Moves a node to `corner`, and what it holds along with it.
    fn settle(&mut self, node: usize, corner: Point) {
        self.rects[node] = self.rects[node].moved(corner);
        for field in self.scene.nodes[node].fields.clone() {
            if let Some(held) = self.forest.held_by(self.scene, field) {
                self.settle(held, corner + self.offsets[held]);
            }
        }
    }
}
