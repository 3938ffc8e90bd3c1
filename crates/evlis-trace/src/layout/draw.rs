//! From a finished layout to the parts of its picture.

use super::arrows::Arrow;
use super::geometry::{Point, Rect};
use super::glyph::{Entry, Glyph, Meaning};
use super::scene::Form;
use super::{Part, Picture, Role, Sheet};
use crate::text::Text;
use crate::trace::{Content, Key, ThingKind};

impl Sheet<'_, '_> {
    pub(super) fn draw(&mut self, arrows: Vec<Arrow>) -> Picture {
        let scene = self.scene;
        let mut parts = Vec::with_capacity(2 * scene.nodes.len() + arrows.len());
        // A box is placed relative to a neighbour, so that when a tree moves, only its root changes.
        let mut previous = None;
        for &frame in &scene.frames {
            self.draw_box(frame, previous.replace(frame), &mut parts);
        }
        for (node, tree) in self.forest.tree_of.iter().enumerate() {
            let Some(tree) = *tree else { continue };
            let holder = self.forest.holders[node].map(|field| scene.fields[field].node);
            self.draw_box(node, holder.or(Some(self.forest.trees[tree].frame)), &mut parts);
        }
        let mut bounds = self.rects.iter().copied().fold(Rect::default(), Rect::union);
        let mut stage = self.rects[scene.current];
        for (index, (tree, plot)) in self.forest.trees.iter().zip(&self.plots).enumerate() {
            if let Some(rect) = self.caption_rect(index) {
                parts.push(self.part(
                    tree.root,
                    Role::Caption,
                    rect.corner(),
                    Glyph::Caption(plot.caption),
                ));
                bounds = bounds.union(rect);
            }
            if tree.frame == scene.current {
                stage = stage.union(plot.rect);
            }
        }
        for arrow in arrows {
            bounds = arrow.lines().fold(bounds, Rect::union);
            let field = scene.fields[arrow.field];
            let to_frame = field.target().is_some_and(|target| scene.is_frame(target));
            let glyph =
                Glyph::Arrow { path: arrow.path, to_frame, has_dot: field.key != Key::Environment };
            parts.push(self.field_part(arrow.field, Role::Arrow(field.slot), arrow.origin, glyph));
        }
        Picture { parts, bounds, stage }
    }

    /// A part of a node that is placed relative to the node's box.
    fn part(&self, node: usize, role: Role, corner: Point, glyph: Glyph) -> Part {
        let (thing, is_faded) = (self.scene.nodes[node].thing, self.scene.nodes[node].is_faded);
        let offset = corner - self.rects[node].corner();
        Part {
            thing,
            role,
            glyph,
            anchor: Some(thing),
            offset,
            target: None,
            since: None,
            is_faded,
        }
    }

    fn field_part(&self, index: usize, role: Role, corner: Point, glyph: Glyph) -> Part {
        let field = self.scene.fields[index];
        let target = field.target().filter(|&target| self.has_box(target));
        // A new object is highlighted as a whole, so its cells are not highlighted as well.
        let is_part_of_birth = matches!(role, Role::Field(_))
            && !self.scene.is_frame(field.node)
            && field.since == self.scene.nodes[field.node].born;
        // A printed list is highlighted when any of its pairs changes.
        let printed = field.target().filter(|&it| self.scene.nodes[it].form == Form::Words);
        let inside = printed.and_then(|list| self.printer.last_change(self.scene, list));
        Part {
            target: target.map(|target| self.scene.nodes[target].thing),
            since: (!is_part_of_birth).then_some(field.since).max(inside),
            ..self.part(field.node, role, corner, glyph)
        }
    }

    fn entry(&self, field: usize) -> Entry {
        let meaning = match self.scene.fields[field].content {
            Content::Nil => Meaning::Nil,
            Content::Link(target) if self.scene.is_frame(target) => Meaning::Frame,
            Content::Link(target) if self.has_box(target) => Meaning::Object,
            _ => Meaning::Value,
        };
        let (width, label) = (self.cells[field].width(), self.scene.fields[field].label);
        Entry { width, label, words: self.words[field], meaning }
    }

    /// Whether the node is a pair whose cells will never be highlighted or clicked separately.
    fn is_one_piece(&self, node: usize) -> bool {
        let thing = self.printer.thing(self.scene, node);
        thing.kind == ThingKind::Pair
            && thing.slots.iter().all(|slot| slot.states.len() == 1)
            && self.scene.links(node).all(|(field, _)| self.words[field] == Text::EMPTY)
    }

    fn draw_box(&mut self, node: usize, anchor: Option<usize>, parts: &mut Vec<Part>) {
        let scene = self.scene;
        let (thing, rect) = (self.printer.thing(scene, node), self.rects[node]);
        let (kind, width, corner) = (thing.kind, rect.width(), rect.corner());
        let fields = scene.nodes[node].fields.clone();
        let glyph = match scene.nodes[node].form {
            Form::Panel => {
                let [name, title] = self.heading(node);
                parts.push(self.part(node, Role::Heading, corner, Glyph::Heading { name, title }));
                let divide = self.divide(node);
                self.draw_fields(node, parts, |row| Glyph::Row {
                    entry: self.entry(row),
                    value_left: self.value_left(row, divide),
                    is_result: scene.fields[row].key == Key::Result,
                });
                let size = Point { x: width, y: rect.height() };
                Glyph::Panel { kind, size, parent: self.printer.environment(scene, node) }
            }
            Form::Strip if self.is_one_piece(node) => {
                Glyph::Pair([fields.start, fields.start + 1].map(|field| self.entry(field)))
            }
            Form::Strip => {
                self.draw_fields(node, parts, |cell| Glyph::Cell {
                    entry: self.entry(cell),
                    has_wall: self.cells[cell].left > 0,
                });
                Glyph::Strip {
                    kind,
                    width,
                    title: thing.title,
                    title_width: self.title_width(node),
                }
            }
            Form::Closure => {
                let environment = self.printer.environment(scene, node);
                Glyph::Closure { code: self.printer.code(scene, node), environment }
            }
            Form::Words => Glyph::Printed { width, words: self.printer.value(scene, node) },
        };
        parts.push(Part {
            anchor: anchor.map(|anchor| scene.nodes[anchor].thing),
            offset: corner - anchor.map_or(Point::default(), |anchor| self.rects[anchor].corner()),
            since: Some(thing.life.start),
            ..self.part(node, Role::Box, corner, glyph)
        });
    }

    fn draw_fields(&self, node: usize, parts: &mut Vec<Part>, glyph: impl Fn(usize) -> Glyph) {
        for field in self.scene.nodes[node].fields.clone() {
            let corner = self.rects[node].corner() + self.cells[field].corner();
            let role = Role::Field(self.scene.fields[field].slot);
            parts.push(self.field_part(field, role, corner, glyph(field)));
        }
    }

    /// A panel's name, which is in bold, and what follows it.
    pub(super) fn heading(&self, node: usize) -> [Text; 2] {
        let thing = self.printer.thing(self.scene, node);
        match thing.kind {
            ThingKind::Continuation => [thing.title, Text::EMPTY],
            _ => [thing.name, thing.title],
        }
    }
}
