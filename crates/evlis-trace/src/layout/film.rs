//! The pictures of a whole run, with each part stored once for as long as it stays the same.

use rustc_hash::FxHashMap;

use super::glyph::Glyph;
use super::{Artist, Lists, Part, Rect, Role};
use crate::text::{Text, Texts};
use crate::trace::{Life, Trace};

pub struct Shape {
    pub life: Life,
    pub part: Part,
    pub markup: Text,
}

/// Some steps that have the same picture.
pub struct Shot {
    pub life: Life,
    pub bounds: Rect,
    pub stage: Rect,
}

#[derive(Default)]
pub struct Film {
    /// In the order of their first steps.
    pub shapes: Vec<Shape>,
    pub shots: Vec<Shot>,
}

impl Film {
    /// The shapes' SVG is added to `markup`, which films can share.
    pub fn of(trace: &Trace, lists: Lists, markup: &mut Texts) -> Self {
        let (mut film, mut artist) = (Self::default(), Artist::new(trace, lists));
        let mut drawn = FxHashMap::<Glyph, Text>::default();
        // For each part of each thing, its latest shape.
        let mut latest: Vec<Vec<Option<usize>>> = Vec::new();
        let mut alive = Vec::new();
        for life in cuts(trace).windows(2).map(|ends| ends[0]..ends[1]) {
            let things = &trace.things;
            while let Some(new) = things.get(latest.len()).filter(|it| it.life.start <= life.start)
            {
                alive.push(latest.len());
                latest.push(vec![None; Role::Field(new.slots.len()).number()]);
            }
            alive.retain(|&thing| things[thing].life.end > life.start);
            let picture = artist.draw(life.start, &alive);
            for part in picture.parts {
                let latest = &mut latest[part.thing][part.role.number()];
                match latest.map(|shape| &mut film.shapes[shape]) {
                    Some(shape) if shape.life.end == life.start && shape.part == part => {
                        shape.life.end = life.end
                    }
                    _ => {
                        let entry = drawn.entry(part.glyph.clone());
                        let markup = *entry.or_insert_with(|| markup.add(&artist.markup(&part)));
                        *latest = Some(film.shapes.len());
                        film.shapes.push(Shape { life: life.clone(), part, markup });
                    }
                }
            }
            match film.shots.last_mut() {
                Some(last) if (last.bounds, last.stage) == (picture.bounds, picture.stage) => {
                    last.life.end = life.end
                }
                _ => film.shots.push(Shot { life, bounds: picture.bounds, stage: picture.stage }),
            }
        }
        film
    }
}

/// The steps at which the picture may change, followed by the number of steps.
fn cuts(trace: &Trace) -> Vec<usize> {
    let steps = &trace.steps;
    let mut is_cut: Vec<_> = (0..=steps.len())
        .map(|at| at == 0 || steps.get(at).is_none_or(|step| step.frame != steps[at - 1].frame))
        .collect();
    for thing in &trace.things {
        let states = thing.slots.iter().flat_map(|slot| &slot.states).map(|state| &state.life);
        for life in states.chain(&thing.fades).chain([&thing.life]) {
            (is_cut[life.start], is_cut[life.end]) = (true, true);
        }
    }
    (0..=steps.len()).filter(|&at| is_cut[at]).collect()
}
