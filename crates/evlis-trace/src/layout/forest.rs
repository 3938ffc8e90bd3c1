//! Choosing the one pointer that each object is drawn at the end of.
//!
//! Those pointers make trees, which can be drawn with straight arrows. Older frames choose first,
//! so data stays where it is when it is passed to a procedure. Within what a frame has chosen, a
//! cdr comes before any other pointer, which keeps a list on one line.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::scene::{Form, Scene};
use crate::trace::ThingKind;

/// A tree of objects.
pub struct Tree {
    pub root: usize,
    /// The frame that it is drawn beside.
    pub frame: usize,
    /// The row of that frame that points to the root.
    pub row: Option<usize>,
}

pub struct Forest {
    /// In the order of their frames, and then of their rows.
    pub trees: Vec<Tree>,
    /// For each node, the field that it is drawn at the end of.
    pub holders: Vec<Option<usize>>,
    /// For each node, the tree that it is in.
    pub tree_of: Vec<Option<usize>>,
}

/// For each value that no variable leads to, the frame that was current when that began. Both are
/// things, since this is kept from step to step.
pub type Moorings = FxHashMap<usize, usize>;

/// What is known of a node while its frame chooses.
#[derive(Clone, Copy, Default)]
struct Claim {
    frame: Option<usize>,
    /// Whether the frame came to it as an element of something, and not along a chain.
    is_element: bool,
    /// The field that leads to the next node in its chain, and that node.
    next: Option<(usize, usize)>,
    /// The node before it in its chain.
    previous: Option<usize>,
    /// How many nodes come before it.
    position: usize,
    /// How many of the nodes whose `next` it is have not been weighed yet.
    rivals: usize,
    /// The node from which a walk along `next` first came to it.
    walk: Option<usize>,
}

impl Forest {
    pub fn of(scene: &Scene, moorings: &mut Moorings) -> Self {
        let count = scene.nodes.len();
        let mut forest =
            Self { trees: Vec::new(), holders: vec![None; count], tree_of: vec![None; count] };
        let mut claims = vec![Claim::default(); count];
        let mut guests = closures_at_home(scene);
        guests.iter().for_each(|&(closure, frame)| claims[closure].frame = Some(frame));
        let floating = floating_values(scene, &guests, moorings);
        guests.extend(floating);
        for &frame in &scene.frames {
            let rows =
                scene.links(frame).filter(|&(_, node)| scene.nodes[node].form != Form::Words);
            let guests = guests.iter().filter(|guest| guest.1 == frame);
            let seeds: Vec<_> = rows
                .map(|(row, node)| (Some(row), node))
                .chain(guests.map(|guest| (None, guest.0)))
                .collect();
            let members = claim(scene, frame, seeds.iter().map(|seed| seed.1), &mut claims);
            link_chains(scene, frame, &members, &mut claims);
            // In a cycle through a car, the only pointer to a chain's start can be inside it.
            for (row, root) in seeds.into_iter().chain(members.iter().map(|&node| (None, node))) {
                if forest.is_free(root, frame, &claims) {
                    forest.grow(scene, Tree { root, frame, row }, &claims);
                }
            }
        }
        forest
    }

    /// Whether the node starts one of the frame's chains, and is in no tree yet.
    fn is_free(&self, node: usize, frame: usize, claims: &[Claim]) -> bool {
        let Claim { frame: owner, previous, .. } = claims[node];
        owner == Some(frame) && previous.is_none() && self.tree_of[node].is_none()
    }

    fn grow(&mut self, scene: &Scene, tree: Tree, claims: &[Claim]) {
        let number = Some(self.trees.len());
        (self.holders[tree.root], self.tree_of[tree.root]) = (tree.row, number);
        let mut waiting = VecDeque::from([tree.root]);
        while let Some(node) = waiting.pop_front() {
            for (field, target) in
                scene.links(node).filter(|_| scene.nodes[node].form == Form::Strip)
            {
                let is_next = claims[node].next == Some((field, target))
                    && claims[target].previous == Some(node);
                if is_next || self.is_free(target, tree.frame, claims) {
                    (self.holders[target], self.tree_of[target]) = (Some(field), number);
                    if is_next { waiting.push_front(target) } else { waiting.push_back(target) }
                }
            }
        }
        self.trees.push(tree);
    }

    /// The node that is drawn at the end of the field, if one is.
    pub fn held_by(&self, scene: &Scene, field: usize) -> Option<usize> {
        scene.fields[field].target().filter(|&target| self.holders[target] == Some(field))
    }
}

/// The closures that stand beside the frame that they were made in, each with that frame. One that
/// is part of some data stays with the data.
fn closures_at_home(scene: &Scene) -> Vec<(usize, usize)> {
    let mut is_in_data = vec![false; scene.nodes.len()];
    for node in (0..scene.nodes.len()).filter(|&node| scene.nodes[node].form == Form::Strip) {
        scene.links(node).for_each(|(_, target)| is_in_data[target] = true);
    }
    let closures = (0..scene.nodes.len())
        .filter(|&node| scene.nodes[node].form == Form::Closure && !is_in_data[node]);
    let homes = closures.filter_map(|closure| Some((closure, scene.environment(closure)?)));
    homes.filter(|&(_, frame)| !scene.is_top(frame)).collect()
}

/// The values that only a pending evaluation holds, each with the frame to draw it beside.
fn floating_values(
    scene: &Scene,
    at_home: &[(usize, usize)],
    moorings: &mut Moorings,
) -> Vec<(usize, usize)> {
    let count = scene.nodes.len();
    let (mut is_reached, mut is_target) = (vec![false; count], vec![false; count]);
    let reach = |mut waiting: Vec<usize>, is_reached: &mut [bool]| {
        while let Some(node) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[node], true) {
                waiting.extend(scene.links(node).map(|link| link.1));
            }
        }
    };
    let named = (0..count).filter(|&node| scene.is_frame(node) || scene.nodes[node].name.is_some());
    reach(named.chain(at_home.iter().map(|home| home.0)).collect(), &mut is_reached);
    scene.fields.iter().filter_map(|field| field.target()).for_each(|node| is_target[node] = true);
    let before = std::mem::take(moorings);
    let mut floating = Vec::new();
    // Nothing points to a floating value, unless it is part of a cycle.
    for node in (0..count).filter(|&node| !is_target[node]).chain(0..count) {
        if is_reached[node] {
            continue;
        }
        reach(vec![node], &mut is_reached);
        let thing = scene.nodes[node].thing;
        let moored =
            before.get(&thing).filter(|_| scene.nodes[node].kind != ThingKind::AssociationList);
        let mut live = scene.frames.iter().copied().filter(|&frame| !scene.nodes[frame].is_faded);
        let frame = live.find(|&frame| Some(&scene.nodes[frame].thing) == moored);
        let frame = frame.unwrap_or(scene.current);
        moorings.insert(thing, scene.nodes[frame].thing);
        floating.push((node, frame));
    }
    floating
}

/// Claims for the frame what the seeds lead to and no other frame has, and lists that.
fn claim(
    scene: &Scene,
    frame: usize,
    seeds: impl Iterator<Item = usize>,
    claims: &mut [Claim],
) -> Vec<usize> {
    let mut members = Vec::new();
    let mut admit = |node: usize, is_element: bool, members: &mut Vec<usize>| {
        if claims[node].frame.is_none() {
            (claims[node].frame, claims[node].is_element) = (Some(frame), is_element);
            members.push(node);
        }
    };
    let mut done = 0;
    for seed in seeds {
        admit(seed, false, &mut members);
        while let Some(&node) = members.get(done) {
            done += 1;
            let links = scene.links(node).filter(|_| scene.nodes[node].form == Form::Strip);
            links.filter(|&(_, target)| scene.nodes[target].form != Form::Words).for_each(
                |(field, target)| {
                    admit(target, scene.next_field(node) != Some(field), &mut members)
                },
            );
        }
    }
    members
}

/// Joins the members into chains. Where several lead to one node, the longest gets it: if `(a b c)`
/// and `(z c)` share their last pair, it is drawn after `b`. So each node waits until the lengths
/// of all its rivals are known, as in a topological sort.
fn link_chains(scene: &Scene, frame: usize, members: &[usize], claims: &mut [Claim]) {
    for &start in members {
        let mut node = start;
        while claims[node].walk.is_none() {
            claims[node].walk = Some(start);
            let link = scene.next_field(node).and_then(|it| Some((it, scene.fields[it].target()?)));
            // The pointer that closes a cycle is left out. So is one to an element of another list
            // that was there first, which stays below that list, and the cdr of `(cons x x)`.
            let link = link.filter(|&(_, next)| {
                let Claim { frame: owner, walk, is_element, .. } = claims[next];
                let stays = is_element && scene.nodes[next].born < scene.nodes[node].born;
                let is_also_car = scene.links(node).filter(|link| link.1 == next).count() > 1;
                owner == Some(frame) && walk != Some(start) && !stays && !is_also_car
            });
            let Some((_, next)) = link else { break };
            claims[node].next = link;
            claims[next].rivals += 1;
            node = next;
        }
    }
    let mut ready: VecDeque<_> =
        members.iter().copied().filter(|&node| claims[node].rivals == 0).collect();
    while let Some(node) = ready.pop_front() {
        let Some((_, next)) = claims[node].next else { continue };
        let position = claims[node].position + 1;
        // A queue's header points to both ends of its list, and must not take the last pair.
        let is_header = |rival: usize| scene.links(rival).any(|link| link.1 == node);
        let Claim { previous, position: best, .. } = claims[next];
        if position > best || (position == best && previous.is_some_and(is_header)) {
            (claims[next].previous, claims[next].position) = (Some(node), position);
        }
        claims[next].rivals -= 1;
        ready.extend((claims[next].rivals == 0).then_some(next));
    }
}
