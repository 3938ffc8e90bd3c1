//! Choosing which pointers get arrows.
//!
//! The arrows of the forest are straight. Another pointer gets an arrow only if its target is near,
//! and is written out otherwise.

use super::Sheet;
use super::geometry::{GAP, GRID, INSET, Point, Rect};
use super::router::{Exit, Heading, Problem, Route, Router};
use super::scene::Form;
use crate::text::Text;
use crate::trace::Key;

// How far an arrow may reach: from an object to another, from a variable, and to a frame.
const NEAR_OBJECT: i32 = 560;
const NEAR_VALUE: i32 = 520;
const NEAR_FRAME: i32 = 260;
/// No arrow goes further up or down than this, so that both its ends can be in view.
const MAX_DROP: i32 = 320;
/// More arrows than this between objects, or from variables and to frames, would be a tangle.
const MAX_ROUTED: usize = 14;
/// A tree that points further than next door to more objects than this has arrows only
/// to those that are next door.
const MAX_SHARED: usize = 5;
const NEXT_DOOR: i32 = 280;
/// How far a route may stray from the rectangle between its ends, at the first try and the second.
const DETOURS: [i32; 2] = [5 * GRID, 100 * GRID];

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Path {
    /// Goes this far to the right, up or down.
    Straight(Point),
    Bent(Route),
}

pub struct Arrow {
    pub field: usize,
    /// What the path is relative to.
    pub origin: Point,
    pub path: Path,
}

impl Arrow {
    pub fn lines(&self) -> impl Iterator<Item = Rect> {
        let (straight, bent) = match &self.path {
            Path::Straight(end) => (Some(Rect::between(Point::default(), *end)), &[][..]),
            Path::Bent(corners) => (None, &corners[..]),
        };
        let bent = bent.windows(2).map(|ends| Rect::between(ends[0], ends[1]));
        straight.into_iter().chain(bent).map(|line| line.moved(self.origin))
    }
}

/// What an arrow has to find its way through.
struct Obstacles {
    boxes: Vec<Rect>,
    /// The straight parts of the arrows so far, each with its target.
    lines: Vec<(Rect, Option<usize>)>,
}

impl Sheet<'_, '_> {
    /// Where a field's arrow starts, unless it goes from a frame to its parent.
    fn dot(&self, field: usize) -> Point {
        let rect = self.rects[self.scene.fields[field].node];
        let cell = match self.scene.fields[field].key {
            Key::Environment => Rect::new(0, 0, 2 * INSET, 0),
            _ => self.cells[field],
        };
        rect.corner() + Point { x: cell.right - INSET, y: cell.top + INSET }
    }

    /// The way from a field to the nearest place where its arrow could end.
    fn way(&self, field: usize, target: usize) -> Point {
        let (dot, rect) = (self.dot(field), self.rects[target]);
        let is_panel = self.scene.nodes[target].form == Form::Panel;
        let inside = if is_panel {
            rect.grown(-INSET).nearest(dot)
        } else {
            rect.corner() + Point { x: INSET, y: INSET }
        };
        inside - dot
    }

    /// The pointers that have a box at each end and are not in the forest, with their targets.
    fn cross_links(&self) -> impl Iterator<Item = (usize, usize)> {
        let scene = self.scene;
        let drawn = (0..scene.nodes.len()).filter(|&node| self.has_box(node));
        let fields = drawn
            .map(|node| &scene.nodes[node])
            .flat_map(|it| it.fields.clone().chain(it.environment));
        let links = fields.filter_map(|field| Some((field, scene.fields[field].target()?)));
        links.filter(|&(field, target)| self.has_box(target) && !self.is_straight(field, target))
    }

    fn is_straight(&self, field: usize, target: usize) -> bool {
        let source = self.scene.fields[field].node;
        if self.scene.fields[field].key == Key::Environment {
            let [child, parent] = [source, target].map(|node| self.rects[node]);
            let is_just_above = (0..=GAP).contains(&(child.top - parent.bottom));
            return self.scene.is_frame(source) && child.left == parent.left && is_just_above;
        }
        let is_level = |tree: usize| self.plots[tree].is_level;
        self.forest.holders[target] == Some(field)
            && (!self.scene.is_frame(source) || self.forest.tree_of[target].is_some_and(is_level))
    }

    /// The links that are `wanted` and short enough, the shortest first.
    fn nearest(&self, reach: impl Fn(usize, usize) -> Option<i32>) -> Vec<(i32, usize)> {
        let lengths = self.cross_links().filter_map(|(field, target)| {
            let (reach, way) = (reach(field, target)?, self.way(field, target));
            let length = way.length();
            (length <= reach && way.y.abs() <= MAX_DROP).then_some((length, field))
        });
        let mut lengths: Vec<_> = lengths.collect();
        lengths.sort_unstable();
        lengths.truncate(MAX_ROUTED);
        lengths
    }

    /// Whether the field is a pointer between objects that only an arrow can show.
    fn needs_arrow(&self, field: usize) -> bool {
        let source = self.scene.fields[field].node;
        self.scene.nodes[source].form == Form::Strip && self.words[field] == Text::EMPTY
    }

    /// Writes out the pointers between objects that are too long or too many. Returns whether there were any,
    /// in which case their cells have grown.
    pub(super) fn write_out_far_links(&mut self) -> bool {
        let tree_of = |field: usize| self.forest.tree_of[self.scene.fields[field].node];
        let links = self.cross_links().filter(|&(field, target)| {
            self.needs_arrow(field) && self.way(field, target).length() > NEXT_DOOR
        });
        let mut shared: Vec<_> = links.map(|(field, target)| (tree_of(field), target)).collect();
        shared.sort_unstable();
        shared.dedup();
        let near = self.nearest(|field, target| {
            let targets = || shared.iter().filter(|link| link.0 == tree_of(field)).count();
            // The arrow back along a circular list is the whole point of its picture.
            let reach = || match self.way(field, target).y {
                _ if targets() > MAX_SHARED => NEXT_DOOR,
                0 => i32::MAX,
                _ => NEAR_OBJECT,
            };
            self.needs_arrow(field).then(reach)
        });
        let links = self.cross_links().map(|link| link.0).filter(|&field| self.needs_arrow(field));
        let far: Vec<_> = links.filter(|&field| near.iter().all(|it| it.1 != field)).collect();
        far.iter().for_each(|&field| self.write_out(field));
        !far.is_empty()
    }

    /// Whether each node's pointers are worth arrows. Those of a frame that is only waiting for a
    /// call to return are not, as they would hide the ones that matter now.
    fn prominence(&self) -> Vec<bool> {
        let scene = self.scene;
        let mut is_prominent: Vec<_> = (0..scene.nodes.len())
            .map(|node| !scene.is_frame(node) || scene.is_top(node))
            .collect();
        let closures = (0..scene.nodes.len()).filter(|&node| !scene.is_frame(node));
        for start in closures.filter_map(|node| scene.environment(node)).chain([scene.current]) {
            let mut frame = Some(start);
            while let Some(next) =
                frame.filter(|&it| !is_prominent[it] && !scene.nodes[it].is_faded)
            {
                is_prominent[next] = true;
                frame = scene.environment(next);
            }
        }
        is_prominent
    }

    pub(super) fn arrows(&self, router: &mut Router, is_hasty: bool) -> Vec<Arrow> {
        let scene = self.scene;
        let mut arrows = self.straight_arrows();
        let is_prominent = self.prominence();
        let optional = self.nearest(|field, target| {
            let is_own = self.forest.holders[target] == Some(field);
            let is_wanted = is_prominent[scene.fields[field].node] || is_own;
            let reach = match is_own {
                // The tree's caption names its variable.
                true => NEXT_DOOR / 2,
                false if scene.is_frame(target) => NEAR_FRAME,
                false => NEAR_VALUE,
            };
            (is_wanted && !self.needs_arrow(field))
                .then_some(reach)
                .filter(|_| self.may_have_arrow(field))
        });
        let needed = self.cross_links().filter(|&(field, _)| self.needs_arrow(field));
        let mut wanted: Vec<_> =
            needed.map(|(field, target)| (self.way(field, target).length(), field)).collect();
        // Short arrows go first, so that they get the direct routes.
        wanted.extend(optional);
        wanted.sort_unstable();
        if wanted.is_empty() {
            return arrows;
        }
        let boxes = self.rects.iter().copied().filter(|rect| rect.width() > 0);
        let captions = (0..self.plots.len()).filter_map(|tree| self.caption_rect(tree));
        let mut obstacles = Obstacles { boxes: boxes.chain(captions).collect(), lines: Vec::new() };
        let mut known = 0;
        for (_, field) in wanted {
            for arrow in &arrows[std::mem::replace(&mut known, arrows.len())..] {
                let target = scene.fields[arrow.field].target();
                obstacles.lines.extend(arrow.lines().map(|line| (line, target)));
            }
            let tries = if self.needs_arrow(field) { &DETOURS[..] } else { &DETOURS[..1] };
            arrows.extend(tries.iter().find_map(|&detour| {
                let (origin, problem) = self.problem(field, detour, &obstacles)?;
                Some(Arrow { field, origin, path: Path::Bent(router.solve(problem, is_hasty)?) })
            }));
        }
        arrows
    }

    fn straight_arrows(&self) -> Vec<Arrow> {
        let scene = self.scene;
        let parents = scene.frames.iter().filter_map(|&frame| scene.nodes[frame].environment);
        let fields = self.forest.holders.iter().flatten().copied().chain(parents);
        let arrows = fields.filter_map(|field| {
            let target = scene.fields[field].target().filter(|&it| self.is_straight(field, it))?;
            let (node, dot, to) = (scene.fields[field].node, self.dot(field), self.rects[target]);
            let (origin, end) = if scene.is_frame(target) {
                let origin = dot + Point { x: GRID, y: -INSET };
                (origin, Point { y: to.bottom, ..origin })
            } else if to.top > dot.y {
                (dot, Point { y: to.top, ..dot })
            } else if scene.is_frame(node) && self.words[field] == Text::EMPTY {
                // The dot stands where the variable's value would be written.
                let x =
                    self.rects[node].left + self.value_left(field, self.divide(node)) + GRID / 2;
                (Point { x, ..dot }, Point { x: to.left, ..dot })
            } else {
                (dot, Point { x: to.left, ..dot })
            };
            Some(Arrow { field, origin, path: Path::Straight(end - origin) })
        });
        arrows.collect()
    }

    fn exits(&self, field: usize) -> Vec<Exit> {
        let node = self.scene.fields[field].node;
        let (rect, dot) = (self.rects[node], self.dot(field));
        let exit = |heading, cost| Exit { origin: dot, heading, cost };
        match self.scene.nodes[node].form {
            Form::Panel if self.scene.fields[field].key == Key::Environment => {
                vec![Exit { origin: Point { x: rect.left, ..dot }, ..exit(Heading::Left, 0) }]
            }
            Form::Panel => vec![exit(Heading::Right, 0)],
            Form::Closure => {
                vec![exit(Heading::Left, 0), exit(Heading::Up, 4), exit(Heading::Down, 8)]
            }
            _ => {
                let is_last = field + 1 == self.scene.nodes[node].fields.end;
                let exits = [exit(Heading::Down, 4), exit(Heading::Up, 14)];
                exits.into_iter().chain(is_last.then(|| exit(Heading::Right, 0))).collect()
            }
        }
    }

    /// The area to search for a field's route, with the corner that it is relative to.
    fn problem(
        &self,
        field: usize,
        detour: i32,
        obstacles: &Obstacles,
    ) -> Option<(Point, Problem)> {
        let target = self.scene.fields[field].target()?;
        let dot = self.dot(field);
        let area = Rect::between(dot, dot + self.way(field, target)).grown(detour + INSET);
        let shift = Point::default() - area.corner();
        let clip = |rect: Rect| Some(rect.within(area)?.moved(shift));
        let lines = obstacles
            .lines
            .iter()
            .filter_map(|&(line, to)| Some((clip(line)?, to == Some(target))));
        // An arrowhead where a variable's arrow leaves the frame would join the two.
        let rows = self.scene.nodes[target].fields.clone().filter(|_| self.scene.is_frame(target));
        let doorways = rows
            .filter(|&row| self.may_have_arrow(row))
            .map(|row| Rect::new(self.rects[target].right, self.dot(row).y - GRID / 2, GRID, GRID));
        let mut exits = self.exits(field);
        exits.iter_mut().for_each(|exit| exit.origin = exit.origin + shift);
        let problem = Problem {
            size: Point { x: area.width(), y: area.height() },
            source: clip(self.rects[self.scene.fields[field].node])?,
            exits,
            target: self.rects[target].moved(shift),
            form: self.scene.nodes[target].form,
            boxes: obstacles.boxes.iter().copied().chain(doorways).filter_map(clip).collect(),
            lines: lines.collect(),
        };
        Some((area.corner(), problem))
    }
}
