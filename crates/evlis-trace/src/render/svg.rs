//! One step's diagram, as a file of its own.

use std::fmt::Write;

use crate::layout::{Picture, Shape};
use crate::text::escape_markup;
use crate::trace::Trace;

pub const DIAGRAM_STYLE: &str = include_str!("../../page/diagram.css");
const MARGIN: i32 = 12;

impl Trace {
    /// The diagram at step `number`, counted from 1, if there is such a step.
    pub fn to_svg(&self, number: usize) -> Option<String> {
        let now = number.checked_sub(1)?;
        let (step, picture) = (self.steps.get(now)?, Picture::of(self));
        let is_shown = |shape: &Shape| shape.life.contains(&now);
        let bounds = picture.bounds(is_shown).grown(MARGIN);
        let (left, top, width, height) = (bounds.left, bounds.top, bounds.width(), bounds.height());
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"diagram\" role=\"img\" width=\"{width}\" height=\"{height}\" viewBox=\"{left} {top} {width} {height}\">\n\
             <title>Step {number}: {}</title>\n<style>\n{DIAGRAM_STYLE}</style>\n\
             <rect class=\"paper\" x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\"/>\n",
            escape_markup(&self.sentence(step))
        );
        for shape in picture.shapes.iter().filter(|shape| is_shown(shape)) {
            let classes = [
                ("faded", shape.is_faded),
                ("changed", shape.is_change && shape.life.start == now),
                ("current", (shape.thing, shape.slot) == (step.frame, None)),
                ("focus", step.focus.contains(&(shape.thing, shape.slot))),
            ];
            let classes: Vec<_> =
                classes.into_iter().filter_map(|(class, holds)| holds.then_some(class)).collect();
            let (classes, markup) = (classes.join(" "), &picture.markup[shape.markup]);
            let _ = writeln!(
                svg,
                r#"<g class="{classes}" transform="translate({} {})">{markup}</g>"#,
                shape.bounds.left, shape.bounds.top
            );
        }
        Some(svg + "</svg>\n")
    }
}
