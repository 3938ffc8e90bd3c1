//! Choosing which frames and objects each step shows, and recording only what has changed.

use std::collections::VecDeque;

use evlis_session::{Model, Session};
use rustc_hash::FxHashMap;

use super::frames::{BUILT_IN, GLOBAL};
use super::{Recorder, Remark};
use crate::text::Text;
use crate::trace::{Content, Key, Slot, State, StepKind, Thing, ThingKind};

// These limits keep the diagram readable, and bound the time that a step takes.
const MAX_PENDING_FRAMES: usize = 36;
const MAX_FRAMES: usize = 52;
const ROOM_FOR_FADED: isize = 6;
const MAX_OBJECTS: usize = 200;
/// How many pointers away from the global frame or a pending one a thing may be.
const MAX_DISTANCE: usize = 28;
/// A new thing within this distance is shown whenever it fits, without needing room to spare.
const NEAR: usize = 2;
/// A new thing beyond `NEAR` is shown only while the trace has at most this many things, plus one
/// for every `STEPS_PER_THING` steps. This bounds a trace whose every step makes much data.
const FREE_THINGS: usize = 800;
const STEPS_PER_THING: usize = 4;
/// How far down the stack to look for frames.
const MAX_PENDING: usize = 10 * MAX_PENDING_FRAMES;

/// What a thing in the diagram stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Subject {
    Frame(usize),
    Object(usize),
    /// A frame, and the position of a binding in it.
    StoreCell(usize, usize),
    AssociationList,
}

/// Counts of one kind of thing: `shown` in this step, and `recent` in this step or the last.
#[derive(Default)]
struct Tally {
    shown: usize,
    recent: usize,
}

impl Tally {
    /// Counts a thing in if it fits. A new, distant one needs room to spare, so that things near
    /// the limit do not flicker in and out from step to step.
    fn admits(&mut self, limit: usize, distance: usize, is_new: bool) -> bool {
        let has_spare_room = 4 * self.recent < 3 * limit && 4 * distance <= 3 * MAX_DISTANCE;
        let fits = self.shown < limit
            && distance <= MAX_DISTANCE
            && (!is_new || distance <= NEAR || has_spare_room);
        self.shown += usize::from(fits);
        self.recent += usize::from(fits && is_new);
        fits
    }

    fn advance(&mut self) {
        self.recent = std::mem::take(&mut self.shown);
    }
}

#[derive(Default)]
pub struct Camera {
    /// For each subject, the thing that most recently stood for it.
    things: FxHashMap<Subject, usize>,
    /// The things of this step that are not yet filled in, each with its distance from a frame.
    queue: VecDeque<(Subject, usize, usize)>,
    /// The frames of this step that the program can reach.
    live: Vec<usize>,
    /// The frames that it can no longer reach, the most recently lost first.
    pub faded: Vec<usize>,
    /// Whether the faded frames are being recorded, which is done after the reachable ones.
    pub is_fading: bool,
    frames: Tally,
    objects: Tally,
    /// The frame whose association list is shown.
    pub listed: Option<usize>,
    /// The frame that is returning at this step.
    pub returning: Option<usize>,
}

impl Camera {
    pub fn thing(&self, subject: Subject) -> Option<usize> {
        self.things.get(&subject).copied()
    }

    pub fn clear_faded(&mut self) {
        self.faded.clear();
        self.live.clear();
    }
}

impl Recorder {
    fn is_shown(&self, subject: Subject) -> bool {
        let now = self.trace.steps.len();
        self.camera.thing(subject).is_some_and(|thing| self.trace.things[thing].life.end > now)
    }

    /// Puts the subject in this step's picture, if there is room, and gives its thing.
    pub(super) fn show(&mut self, subject: Subject, distance: usize) -> Option<usize> {
        let (now, camera) = (self.trace.steps.len(), &mut self.camera);
        let latest =
            camera.thing(subject).filter(|&thing| self.trace.things[thing].life.end >= now);
        if latest.is_some_and(|thing| self.trace.things[thing].life.end > now) {
            return latest;
        }
        let is_new = latest.is_none();
        let is_overdrawn = self.trace.things.len() > FREE_THINGS + now / STEPS_PER_THING;
        let is_admitted = match subject {
            Subject::Frame(GLOBAL | BUILT_IN) => true,
            // A faded frame may point only to things that are already in the diagram.
            _ if camera.is_fading && is_new => false,
            Subject::Frame(_) | Subject::Object(_) if is_new && distance > NEAR && is_overdrawn => {
                false
            }
            Subject::Frame(_) => camera.frames.admits(MAX_FRAMES, distance, is_new),
            Subject::Object(_) => camera.objects.admits(MAX_OBJECTS, distance, is_new),
            _ => true,
        };
        if !is_admitted {
            return None;
        }
        let index = latest.unwrap_or_else(|| {
            let (name, title) = (Text::EMPTY, Text::EMPTY);
            let (fades, slots) = (Vec::new(), Vec::new());
            self.trace.things.push(Thing {
                kind: ThingKind::Object,
                name,
                title,
                life: now..now,
                seniority: match subject {
                    Subject::Frame(frame) if frame != BUILT_IN => frame + 1,
                    _ => 0,
                },
                fades,
                slots,
            });
            camera.things.insert(subject, self.trace.things.len() - 1);
            self.trace.things.len() - 1
        });
        let thing = &mut self.trace.things[index];
        thing.life.end = now + 1;
        match thing.fades.last_mut() {
            _ if !camera.is_fading => {}
            Some(fade) if fade.end == now => fade.end += 1,
            _ => thing.fades.push(now..now + 1),
        }
        if let (Subject::Frame(frame), false) = (subject, camera.is_fading) {
            camera.live.push(frame);
        }
        camera.queue.push_back((subject, index, distance));
        Some(index)
    }

    /// Records what a slot of a thing holds at this step.
    pub(super) fn put(&mut self, thing: usize, key: Key, label: Text, content: Content) {
        let (now, slots) = (self.trace.steps.len(), &mut self.trace.things[thing].slots);
        let likely = if let Key::Field(position) = key { position.min(slots.len()) } else { 0 };
        let found = (likely..slots.len()).chain(0..likely).find(|&at| slots[at].key == key);
        let states = match found {
            Some(at) => &mut slots[at].states,
            None => &mut slots.push_mut(Slot { key, states: Vec::new() }).states,
        };
        match states.last_mut() {
            Some(last) if (last.life.end, last.label, last.content) == (now, label, content) => {
                last.life.end += 1
            }
            _ => states.push(State { life: now..now + 1, label, content }),
        }
    }

    fn fill_queued(&mut self, session: &mut Session) {
        while let Some((subject, thing, distance)) = self.camera.queue.pop_front() {
            self.fill(session, subject, thing, distance);
        }
    }

    /// Shows the frames of the newest nodes of a stack, and what those nodes hold. If there are
    /// more, gives the oldest frame that is shown.
    pub(super) fn show_stack(
        &mut self,
        session: &mut Session,
        top: Option<usize>,
        distance: usize,
    ) -> Option<usize> {
        let (mut frames, mut held, mut is_cut) = (Vec::new(), Vec::new(), false);
        for (depth, node) in self.stack.from(top).enumerate() {
            let is_new = node.frame != GLOBAL && frames.last() != Some(&node.frame);
            is_cut = depth == MAX_PENDING || (is_new && frames.len() == MAX_PENDING_FRAMES);
            if is_cut {
                break;
            }
            frames.extend(is_new.then_some(node.frame));
            held.extend(node.held.iter().map(|root| root.get()));
        }
        frames.iter().for_each(|&frame| _ = self.show(Subject::Frame(frame), distance));
        held.into_iter().for_each(|value| _ = self.link(session, value, distance + 1));
        frames.last().copied().filter(|_| is_cut)
    }

    /// Records the diagram for the next step. Returns whether any pending frames were left out.
    pub(super) fn photograph(&mut self, session: &mut Session, remark: &Remark) -> bool {
        let camera = &mut self.camera;
        let mut lost = std::mem::take(&mut camera.live);
        camera.frames.advance();
        camera.objects.advance();
        camera.is_fading = false;
        camera.returning = (remark.kind == StepKind::Return).then_some(remark.frame);
        self.show(Subject::Frame(remark.frame), 0);
        remark.value.inspect(|&value| _ = self.link(session, value, 1));
        let oldest = self.show_stack(session, self.stack.top, 0);
        self.show(Subject::Frame(GLOBAL), 0);
        if self.trace.model == Model::AssociationList {
            self.fill_association_list(session, remark.frame);
        }
        self.fill_queued(session);

        // A frame that has only moved out of view is still waiting, so it must not fade.
        lost.retain(|&frame| oldest.is_none_or(|oldest| frame > oldest));
        lost.append(&mut self.camera.faded);
        lost.retain(|&frame| !self.is_shown(Subject::Frame(frame)));
        // A new frame clears the faded ones, so that the frames on the stack stay together. A tail
        // call keeps those that earlier tail calls replaced, to show the loop.
        match remark.kind {
            StepKind::Apply | StepKind::Bind => lost.clear(),
            StepKind::TailCall => lost.retain(|&frame| self.frames[frame].result.is_none()),
            _ => {}
        }
        let mut room = ROOM_FOR_FADED;
        lost.retain(|&frame| {
            let slots = self
                .camera
                .thing(Subject::Frame(frame))
                .map(|thing| &self.trace.things[thing].slots);
            let mut fields =
                slots.into_iter().flatten().filter(|slot| slot.key != Key::Environment);
            // A frame with pointers has data beside it, which takes more room.
            room -= if fields.any(|slot| slot.links().next().is_some()) { 2 } else { 1 };
            room >= 0
        });
        self.camera.is_fading = true;
        lost.retain(|&frame| self.show(Subject::Frame(frame), 0).is_some());
        self.camera.faded = lost;
        self.fill_queued(session);
        oldest.is_some()
    }
}
