//! Which frames and objects each step shows, and keeping only what has changed.

use std::collections::VecDeque;

use evlis_langs::{Model, Session};
use rustc_hash::FxHashMap;

use super::frames::{BUILT_IN, GLOBAL};
use super::{Recorder, Remark};
use crate::text::Text;
use crate::trace::{Content, Key, Slot, State, StepKind, Thing, ThingKind};

// These keep a picture readable, and the time for a step constant.
const MAX_PENDING_FRAMES: usize = 40;
const MAX_FRAMES: usize = 64;
const MAX_FADED_FRAMES: usize = 6;
const MAX_OBJECTS: usize = 300;
/// How many pointers from a frame an object may be.
const MAX_DISTANCE: usize = 20;
/// How far down the stack to look for frames.
const MAX_PENDING: usize = 10 * MAX_PENDING_FRAMES;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Subject {
    Frame(usize),
    Object(usize),
    /// A frame, and the position of a binding in it.
    StoreCell(usize, usize),
    AssociationList,
}

#[derive(Default)]
pub struct Camera {
    /// The latest thing of each subject.
    things: FxHashMap<Subject, usize>,
    /// The things of this step that are not yet filled in, each with its distance from a frame.
    queue: VecDeque<(Subject, usize, usize)>,
    /// The frames of this step that the program can reach.
    live: Vec<usize>,
    /// Those that it cannot, most recently lost first.
    faded: Vec<usize>,
    pub is_fading: bool,
    frames: usize,
    objects: usize,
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
        let has_room = match subject {
            Subject::Frame(frame) => frame <= BUILT_IN || camera.frames < MAX_FRAMES,
            Subject::Object(_) => camera.objects < MAX_OBJECTS && distance <= MAX_DISTANCE,
            _ => true,
        };
        // Only what was in the picture can fade.
        if !has_room || (camera.is_fading && latest.is_none()) {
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
        match subject {
            Subject::Frame(frame) => {
                camera.frames += 1;
                camera.live.extend((!camera.is_fading).then_some(frame));
            }
            Subject::Object(_) => camera.objects += 1,
            _ => {}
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
        frames.iter().for_each(|&frame| _ = self.show(Subject::Frame(frame), 0));
        held.into_iter().for_each(|value| _ = self.link(session, value, 1));
        frames.last().copied().filter(|_| is_cut)
    }

    /// Records the picture for the next step, and gives whether pending frames are left out of it.
    pub(super) fn photograph(&mut self, session: &mut Session, remark: &Remark) -> bool {
        let camera = &mut self.camera;
        let mut lost = std::mem::take(&mut camera.live);
        (camera.frames, camera.objects, camera.is_fading) = (0, 0, false);
        camera.returning = (remark.kind == StepKind::Return).then_some(remark.frame);
        self.show(Subject::Frame(remark.frame), 0);
        remark.value.inspect(|&value| _ = self.link(session, value, 1));
        let oldest = self.show_stack(session, self.stack.top);
        self.show(Subject::Frame(GLOBAL), 0);
        if self.trace.model == Model::AssociationList {
            self.fill_association_list(session, remark.frame);
        }
        self.fill_queued(session);

        // A frame that has only moved out of view is still waiting, so it must not fade.
        lost.retain(|&frame| oldest.is_none_or(|oldest| frame > oldest));
        lost.append(&mut self.camera.faded);
        lost.retain(|&frame| !self.is_shown(Subject::Frame(frame)));
        lost.truncate(MAX_FADED_FRAMES);
        self.camera.is_fading = true;
        lost.retain(|&frame| self.show(Subject::Frame(frame), 0).is_some());
        self.camera.faded = lost;
        self.fill_queued(session);
        oldest.is_some()
    }
}
