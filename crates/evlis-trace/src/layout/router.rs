//! Routing one arrow, by an A* search through the squares around its ends.
//!
//! An arrow never enters a box. The costs make it bend rather than run along an unrelated arrow,
//! and let it merge with an arrow that has the same target.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::geometry::{GRID, INSET, Point, Rect};
use super::glyph::CLOSURE_MIDDLE;
use super::scene::Form;

// The costs of a route: a step, a turn, crossing or running along an arrow to another target, and
// passing one or two squares from a box.
const STEP: u32 = 10;
const TURN: u32 = 34;
const CROSSING: u32 = 26;
const OVERLAP: u32 = 150;
const GRAZE: u32 = 9;
const BRUSH: u32 = 2;

// What a square holds. The bits for an arrow are those of its `Heading::axis`.
const BLOCKED: u8 = 4;
const GRAZED: u8 = 8;
const BRUSHED: u8 = 16;
const SHARED: u8 = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Heading {
    Right,
    Down,
    Left,
    Up,
}

impl Heading {
    const ALL: [Self; 4] = [Self::Right, Self::Down, Self::Left, Self::Up];

    fn by(self, distance: i32) -> Point {
        let (x, y) = [(1, 0), (0, 1), (-1, 0), (0, -1)][self as usize];
        Point { x: x * distance, y: y * distance }
    }

    /// One bit for horizontal, and another for vertical.
    fn axis(self) -> u8 {
        1 << (self as u8 % 2)
    }
}

/// A way out of a box.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Exit {
    pub origin: Point,
    pub heading: Heading,
    pub cost: u32,
}

/// All that a route depends on, relative to the corner of the area that is searched.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Problem {
    pub size: Point,
    pub source: Rect,
    pub exits: Vec<Exit>,
    pub target: Rect,
    pub form: Form,
    pub boxes: Vec<Rect>,
    /// The straight parts of other arrows, and whether each goes to the same target.
    pub lines: Vec<(Rect, bool)>,
}

impl Problem {
    /// Whether an arrow may end just ahead of this square. A panel may be pointed at anywhere but a
    /// corner, and another box only at its start.
    fn arrives(&self, at: Point, heading: Heading) -> bool {
        let (rect, tip) = (self.target, at + heading.by(GRID / 2));
        let (across, down) = match self.form {
            Form::Panel => (INSET..=rect.width() - INSET, INSET..=rect.height() - INSET),
            Form::Closure => (CLOSURE_MIDDLE..=CLOSURE_MIDDLE, INSET..=INSET),
            _ => (INSET..=INSET, INSET..=INSET),
        };
        let Point { x, y } = tip - rect.corner();
        match heading {
            Heading::Right => x == 0 && down.contains(&y),
            Heading::Left => x == rect.width() && self.form == Form::Panel && down.contains(&y),
            Heading::Down => y == 0 && across.contains(&x),
            Heading::Up => y == rect.height() && across.contains(&x),
        }
    }

    /// A rectangle around the squares from which an arrow may arrive.
    fn goal(&self) -> Rect {
        let right = match self.form {
            Form::Panel => self.target.right,
            Form::Closure => self.target.left + CLOSURE_MIDDLE - GRID / 2,
            _ => self.target.left + INSET - GRID / 2,
        };
        Rect { right, ..self.target }.grown(GRID / 2)
    }
}

/// An arrow's ends and bends.
pub type Route = Rc<[Point]>;

#[derive(Clone, Copy, Default)]
struct Visit {
    search: u32,
    cost: u32,
    /// The previous state on the path plus one, or 0 at the start.
    previous: u32,
}

#[derive(Default)]
pub struct Router {
    /// Most arrows have the same surroundings for many steps, and so keep their routes.
    solved: FxHashMap<Problem, Option<Route>>,
    squares: Vec<u8>,
    columns: i32,
    /// The search's state for each square and heading.
    visits: Vec<Visit>,
    searches: u32,
    /// How many states all the searches have visited.
    pub effort: usize,
}

impl Router {
    /// A hasty search is much quicker, and its route may be a little worse.
    pub fn solve(&mut self, problem: Problem, is_hasty: bool) -> Option<Route> {
        if let Some(route) = self.solved.get(&problem) {
            return route.clone();
        }
        self.survey(&problem);
        let route = self.search(&problem, if is_hasty { 4 * STEP } else { STEP });
        self.solved.insert(problem, route.clone());
        route
    }

    fn index(&self, point: Point) -> usize {
        (point.y / GRID * self.columns + point.x / GRID) as usize
    }

    fn centre(&self, index: usize) -> Point {
        let (x, y) = (index as i32 % self.columns, index as i32 / self.columns);
        Point { x: x * GRID + GRID / 2, y: y * GRID + GRID / 2 }
    }

    fn survey(&mut self, problem: &Problem) {
        let area = Rect::between(Point::default(), problem.size);
        self.columns = area.right / GRID;
        let count = (self.columns * (area.bottom / GRID)) as usize;
        self.squares.clear();
        self.squares.resize(count, 0);
        self.visits.resize(self.visits.len().max(4 * count), Visit::default());
        let mut mark = |rect: Rect, bits: u8| {
            let Some(rect) = rect.within(area) else { return };
            for y in (rect.top..rect.bottom).step_by(GRID as usize) {
                let start = self.index(Point { x: rect.left, y });
                let row = &mut self.squares[start..][..(rect.width() / GRID) as usize];
                row.iter_mut().for_each(|square| *square |= bits);
            }
        };
        for &rect in &problem.boxes {
            mark(rect, BLOCKED);
            mark(rect.grown(GRID), GRAZED);
            mark(rect.grown(2 * GRID), BRUSHED);
        }
        for &(line, is_shared) in &problem.lines {
            let axis = if line.height() == 0 { Heading::Right } else { Heading::Down }.axis();
            let floor = |at: i32| at.div_euclid(GRID) * GRID;
            let [left, top] = [line.left, line.top].map(floor);
            let [right, bottom] = [line.right, line.bottom].map(|at| floor(at - 1) + GRID);
            mark(Rect { left, top, right, bottom }, if is_shared { SHARED } else { axis });
        }
    }

    /// The extra cost of passing a square along `axis`, for the arrows and boxes that are there.
    fn crowding(&self, index: usize, axis: u8) -> u32 {
        let square = self.squares[index];
        let arrows = match square & 3 {
            0 => 0,
            axes if axes & axis == 0 => CROSSING,
            _ => OVERLAP,
        };
        let boxes =
            GRAZE * u32::from(square & GRAZED != 0) + BRUSH * u32::from(square & BRUSHED != 0);
        arrows + if square & SHARED == 0 { boxes + 1 } else { 0 }
    }

    /// `estimate` is the heuristic's cost for each remaining step.
    fn search(&mut self, problem: &Problem, estimate: u32) -> Option<Route> {
        self.searches += 1;
        let (goal, area) = (problem.goal(), Rect::between(Point::default(), problem.size));
        let mut open = BinaryHeap::new();
        let reach = |this: &mut Self,
                     open: &mut BinaryHeap<_>,
                     at: Point,
                     heading: Heading,
                     cost,
                     previous| {
            if area.nearest(at) != at || this.squares[this.index(at)] & BLOCKED != 0 {
                return;
            }
            let cost = cost + this.crowding(this.index(at), heading.axis());
            let state = 4 * this.index(at) + heading as usize;
            let visit = &mut this.visits[state];
            if visit.search != this.searches || cost < visit.cost {
                *visit = Visit { search: this.searches, cost, previous };
                let way = goal.nearest(at) - at;
                let steps = way.length() / GRID;
                let rest =
                    steps as u32 * (estimate + 1) + TURN * u32::from(way.x != 0 && way.y != 0);
                // Ties go to the state that has come furthest.
                open.push((Reverse(cost + rest), cost, state as u32));
            }
        };
        let first = |exit: &Exit| {
            problem
                .source
                .grown(GRID / 2)
                .nearest(exit.origin + exit.heading.by(i32::from(i16::MAX)))
        };
        for exit in &problem.exits {
            reach(self, &mut open, first(exit), exit.heading, exit.cost, 0);
        }
        let last = loop {
            let (_, cost, state) = open.pop()?;
            let (index, heading) = (state as usize / 4, Heading::ALL[state as usize % 4]);
            let at = self.centre(index);
            self.effort += 1;
            if cost > self.visits[state as usize].cost {
                continue;
            } else if problem.arrives(at, heading) {
                break state as usize;
            }
            for turns in [0, 1, 3] {
                let next = Heading::ALL[(heading as usize + turns) % 4];
                let turn = if turns == 0 { 0 } else { TURN + self.crowding(index, next.axis()) };
                reach(self, &mut open, at + next.by(GRID), next, cost + STEP + turn, state + 1);
            }
        };
        let mut corners = vec![self.centre(last / 4) + Heading::ALL[last % 4].by(GRID / 2)];
        let mut state = last;
        while let Some(previous) = (self.visits[state].previous as usize).checked_sub(1) {
            corners.extend((previous % 4 != state % 4).then(|| self.centre(previous / 4)));
            state = previous;
        }
        let exit = problem.exits.iter().find(|exit| exit.heading as usize == state % 4)?;
        corners.push(exit.origin);
        Some(corners.into_iter().rev().collect())
    }
}
