//! The page's diagrams, in the compact form that `film.js` reads.

use serde_json::{Value, json};

use crate::layout::{Film, Lists, Rect, Role};
use crate::text::Texts;
use crate::trace::Trace;

/// Integers as text, in about a third of the room that JSON takes. Each has its sign in its lowest
/// bit, and is written five bits at a time, the lowest first, with a sixth bit that says more follow.
#[derive(Default)]
struct Packed(String);

impl Packed {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+-";

    fn push(&mut self, number: i64) {
        let mut bits = number.unsigned_abs() << 1 | u64::from(number < 0);
        while bits >= 32 {
            self.0.push(Self::DIGITS[32 + bits as usize % 32].into());
            bits /= 32;
        }
        self.0.push(Self::DIGITS[bits as usize].into());
    }

    fn extend(&mut self, numbers: impl IntoIterator<Item = i64>) {
        numbers.into_iter().for_each(|number| self.push(number));
    }
}

fn sides(rect: Rect) -> [i64; 4] {
    [rect.left, rect.top, rect.right, rect.bottom].map(i64::from)
}

fn film_data(film: &Film) -> Value {
    let (mut shapes, mut shots, mut previous) = (Packed::default(), Packed::default(), [0, 0]);
    for shape in &film.shapes {
        let part = &shape.part;
        let [start, thing] = [shape.life.start, part.thing].map(|number| number as i64);
        let [last_start, last_thing] = std::mem::replace(&mut previous, [start, thing]);
        let flags = [
            part.is_faded,
            part.is_change_at(shape.life.start),
            part.anchor.is_some(),
            part.target.is_some(),
        ];
        let flags = flags.into_iter().rev().fold(0, |bits, flag| 2 * bits + i64::from(flag));
        shapes.extend([start - last_start, thing - last_thing, flags]);
        shapes
            .extend([shape.life.len(), part.role.number(), shape.markup.index()].map(|n| n as i64));
        shapes.extend([part.offset.x, part.offset.y].map(i64::from));
        shapes.extend(
            [part.anchor, part.target].into_iter().flatten().map(|other| other as i64 - thing),
        );
    }
    for shot in &film.shots {
        shots.push(shot.life.len() as i64);
        shots.extend(sides(shot.bounds).into_iter().chain(sides(shot.stage)));
    }
    json!({"shapes": shapes.0, "shots": shots.0})
}

impl Trace {
    pub(super) fn diagram_data(&self) -> Value {
        let mut markup = Texts::default();
        let [boxes, printed] = [Lists::Boxes, Lists::Printed]
            .map(|lists| film_data(&Film::of(self, lists, &mut markup)));
        let mut highlights = Packed::default();
        for step in &self.steps {
            highlights.extend([step.frame as i64, step.focus.len() as i64]);
            for &(thing, slot) in &step.focus {
                highlights.extend(
                    [thing, slot.map_or(Role::Box, Role::Field).number()].map(|n| n as i64),
                );
            }
        }
        // A row's text is often new, but the elements beside it seldom are.
        let (mut elements, mut glyphs) = (Texts::default(), Packed::default());
        for markup in markup.iter() {
            let split = markup.strip_prefix('<').into_iter().flat_map(|rest| rest.split("><"));
            let numbers: Vec<_> =
                split.map(|element| elements.add(element).index() as i64).collect();
            glyphs.push(numbers.len() as i64);
            glyphs.extend(numbers);
        }
        // Single quotes need no escapes in JSON. The swap cannot touch the program's own double
        // quotes, which are already entities.
        let elements: Value = elements.iter().map(|element| element.replace('"', "'")).collect();
        json!({"elements": elements, "glyphs": glyphs.0, "highlights": highlights.0, "boxes": boxes, "printed": printed})
    }
}
