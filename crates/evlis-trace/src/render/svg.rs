//! One step's diagram, as a file of its own.

use std::fmt::Write;

use super::assets::DIAGRAM_STYLE;
use crate::layout::{Artist, Lists, Point, Role};
use crate::text::escape_markup;
use crate::trace::Trace;

const MARGIN: i32 = 12;

impl Trace {
    /// The diagram at step `number`, counted from 1, if there is such a step.
    pub fn to_svg(&self, number: usize, lists: Lists) -> Option<String> {
        let now = number.checked_sub(1)?;
        let step = self.steps.get(now)?;
        let alive = (0..self.things.len()).filter(|&thing| self.things[thing].life.contains(&now));
        let mut artist = Artist::new(self, lists);
        let mut picture = artist.draw(now, &alive.collect::<Vec<_>>());
        picture.parts.sort_by_key(|part| (part.role.layer(), part.thing, part.role));
        let boxes = picture.parts.iter().filter(|part| part.role == Role::Box);
        let boxes = boxes.map(|part| (part.thing, part)).collect();
        let bounds = picture.bounds.grown(MARGIN);
        let (left, top, width, height) = (bounds.left, bounds.top, bounds.width(), bounds.height());
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"diagram\" role=\"img\" width=\"{width}\" height=\"{height}\" viewBox=\"{left} {top} {width} {height}\">\n\
             <title>Step {number}: {}</title>\n<style>\n{DIAGRAM_STYLE}</style>\n\
             <rect class=\"paper\" x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\"/>\n",
            escape_markup(&self.sentence(step))
        );
        for part in &picture.parts {
            let is_focus = |&(thing, slot): &(usize, Option<usize>)| {
                (thing, slot.map_or(Role::Box, Role::Field)) == (part.thing, part.role)
            };
            let classes = [
                ("faded", part.is_faded),
                ("changed", part.is_change_at(now)),
                ("current", (part.thing, part.role) == (step.frame, Role::Box)),
                ("focus", step.focus.iter().any(is_focus)),
            ];
            let classes: Vec<_> =
                classes.into_iter().filter_map(|(class, holds)| holds.then_some(class)).collect();
            let (classes, Point { x, y }) = (classes.join(" "), part.position(&boxes));
            let markup = artist.markup(part);
            let _ = writeln!(
                svg,
                r#"<g class="{classes}" transform="translate({x} {y})">{markup}</g>"#
            );
        }
        Some(svg + "</svg>\n")
    }
}
