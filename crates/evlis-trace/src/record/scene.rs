//! What each kind of frame and object shows.

use evlis_runtime::value::layout::Kind;
use evlis_runtime::{Types, Value};
use evlis_session::{Model, Session, View};
use evlis_syntax::Symbol;

use super::Recorder;
use super::camera::Subject;
use super::frames::{BUILT_IN, MAX_NAME_COLUMNS, name_of};
use super::objects::{Note, is_continuation};
use super::words::library_name;
use crate::pass::source_text;
use crate::text::{Text, clip, excerpt};
use crate::trace::{BUILT_IN_PREFIX, Content, FORCED, Key, ThingKind, VECTOR};

const MAX_VALUE_COLUMNS: usize = 22;
const MAX_FADED_COLUMNS: usize = 12;
const MAX_CODE_COLUMNS: usize = 44;
const MAX_DELAYED_COLUMNS: usize = 22;
const MAX_FIELDS: usize = 12;
const MAX_HIDDEN_PARTS: usize = 16;

impl Recorder {
    fn text(&mut self, text: &str) -> Text {
        self.trace.texts.add(text)
    }

    /// Shows the value, if it is one that is drawn as an object, and gives its thing.
    pub(super) fn link(
        &mut self,
        session: &mut Session,
        value: Value,
        distance: usize,
    ) -> Option<usize> {
        let is_drawn = value.as_pair().is_some()
            || (value.is_pointer()
                && match session.view(value, 0) {
                    Some(view) => !matches!(view, View::Opaque),
                    None if value.as_closure().is_some() => !self.is_built_in(session, value),
                    None => value.as_vector().is_some(),
                });
        let object = is_drawn.then(|| self.objects.number(session, value))?;
        self.show(Subject::Object(object), distance)
    }

    fn content(&mut self, session: &mut Session, value: Value, distance: usize) -> Content {
        // A faded frame shows objects as text, as arrows would be clutter. The exception is a
        // closure whose own environment is faded.
        let is_own = matches!(self.objects.note_on(value), &Note::Closure(_, frame) if self.camera.faded.contains(&frame));
        if self.camera.is_fading && !is_own && self.objects.find(value).is_some() {
            return Content::Text(self.text(&self.brief(session, value, MAX_FADED_COLUMNS)));
        } else if let Some(thing) = self.link(session, value, distance + 1) {
            return Content::Link(thing);
        } else if value.as_closure().is_some() || value.as_object(Kind::Record).is_some() {
            self.show_frames_inside(value, distance);
        }
        if let Some(&known) = self.objects.spellings.get(&value) {
            return Content::Text(known);
        }
        let text = match self.objects.note_on(value) {
            Note::None if let Some(name) = library_name(session, value) => {
                clip(&format!("{BUILT_IN_PREFIX}{name}"), MAX_VALUE_COLUMNS)
            }
            _ => self.brief(session, value, MAX_VALUE_COLUMNS),
        };
        let text = self.text(&text);
        if !value.is_pointer() || value.as_closure().is_some() || Types::NUMBER.admits(value) {
            self.objects.spellings.insert(value, text);
        }
        Content::Text(text)
    }

    /// The library's closures and promises are not drawn, but they can hold the program's closures.
    /// This shows the frames that are kept alive in that way.
    fn show_frames_inside(&mut self, value: Value, distance: usize) {
        let mut waiting = vec![value];
        for _ in 0..MAX_HIDDEN_PARTS {
            let Some(part) = waiting.pop() else { return };
            let object =
                [Kind::Record, Kind::Box].into_iter().find_map(|kind| part.as_object(kind));
            let fields = match (self.objects.note_on(part), part.as_closure()) {
                (&Note::Closure(_, frame), _) => {
                    self.show(Subject::Frame(frame), distance + 1);
                    continue;
                }
                (_, Some(closure)) => Some(closure.captures()),
                _ => object
                    .map(|object| object.fields())
                    .or(part.as_pair().map(|pair| pair.fields())),
            };
            let parts =
                fields.unwrap_or_default().iter().take(MAX_HIDDEN_PARTS).map(|field| field.get());
            waiting.splice(..0, parts.filter(|part| part.is_pointer()));
        }
    }

    fn put_value(
        &mut self,
        session: &mut Session,
        place: (usize, Key),
        label: Text,
        value: Value,
        distance: usize,
    ) {
        let content = self.content(session, value, distance);
        self.put(place.0, place.1, label, content);
    }

    fn put_text(&mut self, thing: usize, position: usize, label: &str, text: &str) {
        let (label, content) = (self.text(label), Content::Text(self.text(text)));
        self.put(thing, Key::Field(position), label, content);
    }

    fn frame_content(&mut self, frame: usize, distance: usize) -> Content {
        self.show(Subject::Frame(frame), distance + 1)
            .map_or(Content::Text(self.frames[frame].name), Content::Link)
    }

    fn identify(&mut self, thing: usize, kind: ThingKind, title: &str) {
        let title = self.text(title);
        let thing = &mut self.trace.things[thing];
        (thing.kind, thing.title) = (kind, title);
    }

    fn is_new(&self, thing: usize) -> bool {
        self.trace.things[thing].life.len() == 1
    }

    pub(super) fn fill(
        &mut self,
        session: &mut Session,
        subject: Subject,
        thing: usize,
        distance: usize,
    ) {
        match subject {
            Subject::Frame(frame) => self.fill_frame(session, frame, thing, distance),
            Subject::Object(object) => {
                if self.is_new(thing) {
                    self.trace.things[thing].name = self.text(&format!("o{}", object + 1));
                }
                self.fill_object(session, self.objects.value(object), thing, distance);
            }
            // These are filled in by the code that shows them.
            Subject::StoreCell(..) | Subject::AssociationList => {}
        }
    }

    fn label(&mut self, session: &Session, name: Symbol) -> Text {
        let texts = &mut self.trace.texts;
        *self.objects.labels.entry(name).or_insert_with(|| texts.add(&name_of(session, name)))
    }

    fn fill_frame(&mut self, session: &mut Session, index: usize, thing: usize, distance: usize) {
        let frame = &self.frames[index];
        let (bindings, parent, result) = (frame.bindings(session), frame.parent, frame.result);
        let drawn = &mut self.trace.things[thing];
        (drawn.name, drawn.title) = (frame.name, frame.title);
        drawn.kind = match index {
            ..=BUILT_IN => ThingKind::TopFrame,
            _ if frame.is_tail => ThingKind::TailFrame,
            _ => ThingKind::Frame,
        };
        if let Some(parent) = parent {
            let content = self.frame_content(parent, distance);
            self.put(thing, Key::Environment, Text::EMPTY, content);
        }
        for (position, name, value) in bindings {
            let (label, place) = (self.label(session, name), (thing, Key::Field(position)));
            if self.trace.model != Model::Store {
                self.put_value(session, place, label, value, distance);
            } else if let Some(cell) = self.show(Subject::StoreCell(index, position), 0) {
                let address = self.frames[index].address(&self.trace.texts[label], position);
                self.identify(cell, ThingKind::StoreCell, &address);
                self.trace.things[cell].name = self.trace.things[cell].title;
                self.put(thing, place.1, label, Content::Link(cell));
                self.put_value(session, (cell, Key::Field(0)), Text::EMPTY, value, distance);
            }
        }
        // A result is shown only as the frame returns or fades, not while a closure keeps it alive.
        if let Some(result) =
            result.filter(|_| self.camera.is_fading || self.camera.returning == Some(index))
        {
            let label = self.text("returns");
            self.put_value(session, (thing, Key::Result), label, result.get(), distance);
        }
    }

    pub(super) fn fill_association_list(&mut self, session: &Session, frame: usize) {
        let Some(thing) = self.show(Subject::AssociationList, 0) else { return };
        if self.camera.listed.replace(frame) == Some(frame) {
            self.keep(thing, usize::MAX);
            return;
        }
        self.identify(thing, ThingKind::AssociationList, "");
        self.trace.things[thing].name = self.text("Association list");
        let mut rest = self.frames[frame].list.map_or(Value::NULL, |list| list.get());
        for position in 0..=MAX_FIELDS {
            let Some((pair, entry)) =
                rest.as_pair().and_then(|pair| Some((pair, pair.car().as_pair()?)))
            else {
                break;
            };
            let [name, value] = [entry.car(), entry.cdr()].map(|part| match position {
                MAX_FIELDS => "…".into(),
                _ => self.brief(session, part, MAX_VALUE_COLUMNS),
            });
            self.put_text(thing, position, &name, &value);
            rest = pair.cdr();
        }
    }

    fn fill_object(&mut self, session: &mut Session, value: Value, thing: usize, distance: usize) {
        if let Some(pair) = value.as_pair() {
            self.trace.things[thing].kind = ThingKind::Pair;
            for (position, part) in [pair.car(), pair.cdr()].into_iter().enumerate() {
                let content = if part == Value::NULL {
                    Content::Nil
                } else {
                    self.content(session, part, distance)
                };
                self.put(thing, Key::Field(position), Text::EMPTY, content);
            }
            return;
        }
        match (session.view(value, MAX_FIELDS + 1), self.objects.note_on(value).clone()) {
            (Some(View::Promise(result)), note) => {
                if result.is_none() && matches!(note, Note::None) {
                    self.show_frames_inside(value, distance);
                }
                self.fill_promise(session, thing, result, &note, distance)
            }
            (Some(View::Code { kind, source }), _) => {
                self.identify(thing, ThingKind::Object, &kind);
                let text = self.brief(session, source, MAX_CODE_COLUMNS);
                self.put_text(thing, 0, "", &text);
            }
            (Some(View::Object { name, fields }), _) => {
                self.identify(thing, ThingKind::Object, &clip(&name, MAX_NAME_COLUMNS));
                self.fill_fields(
                    session,
                    thing,
                    fields.into_iter().map(|(key, value)| (Some(key), value)),
                    distance,
                );
            }
            // Under dynamic scope a function keeps no environment.
            (_, Note::Closure(procedure, _)) if self.trace.model == Model::AssociationList => {
                self.identify(thing, ThingKind::Object, "LAMBDA");
                let text = format!("({}) {}", procedure.parameters, procedure.body);
                self.put_text(thing, 0, "", &clip(&text, MAX_CODE_COLUMNS));
            }
            (_, Note::Closure(procedure, frame)) => {
                if !self.keep(thing, 2) {
                    self.identify(thing, ThingKind::Closure, "");
                    self.put_text(
                        thing,
                        0,
                        "parameters",
                        &clip(&procedure.parameters, MAX_CODE_COLUMNS),
                    );
                    self.put_text(thing, 1, "body", &clip(&procedure.body, MAX_CODE_COLUMNS));
                }
                let content = self.frame_content(frame, distance);
                self.put(thing, Key::Environment, Text::EMPTY, content);
            }
            (_, note) if is_continuation(value) => {
                self.fill_continuation(session, thing, &note, distance)
            }
            _ => {
                let items = value.as_vector().into_iter().flat_map(|vector| vector.iter());
                let length = value.as_vector().map_or(0, |vector| vector.length());
                let title = if length > MAX_FIELDS {
                    format!("{VECTOR} of {length}")
                } else {
                    VECTOR.into()
                };
                self.identify(thing, ThingKind::Object, &title);
                self.fill_fields(session, thing, items.map(|item| (None, item)), distance);
            }
        }
    }

    /// Carries the first `count` slots into this step unchanged. Returns false for a new thing,
    /// whose slots the caller must fill.
    fn keep(&mut self, thing: usize, count: usize) -> bool {
        let (now, slots) = (self.trace.steps.len(), &mut self.trace.things[thing].slots);
        let states = slots.iter_mut().take(count).filter_map(|slot| slot.states.last_mut());
        states.filter(|state| state.life.end == now).for_each(|state| state.life.end += 1);
        !self.is_new(thing)
    }

    fn fill_fields(
        &mut self,
        session: &mut Session,
        thing: usize,
        fields: impl Iterator<Item = (Option<Value>, Value)>,
        distance: usize,
    ) {
        for (position, (key, value)) in fields.enumerate() {
            if position == MAX_FIELDS {
                return self.put_text(thing, position, "", "…");
            }
            let label = match key {
                Some(key) if let Some(name) = key.as_symbol() => self.label(session, name),
                Some(key) => self.text(&self.brief(session, key, MAX_VALUE_COLUMNS)),
                None => Text::EMPTY,
            };
            self.put_value(session, (thing, Key::Field(position)), label, value, distance);
        }
    }

    fn fill_promise(
        &mut self,
        session: &mut Session,
        thing: usize,
        result: Option<Value>,
        note: &Note,
        distance: usize,
    ) {
        let promise = if let Note::Promise(number) = note {
            self.objects.promises.get(*number)
        } else {
            None
        };
        let result = result.or_else(|| Some(promise?.result?.get()));
        let is_being_forced = promise.is_some_and(|promise| promise.is_being_forced);
        let made = promise.map(|promise| (promise.span, promise.frame));
        if !self.keep(thing, 1) {
            self.identify(thing, ThingKind::Promise, "");
            let source = made.map_or("promise", |made| source_text(session, made.0));
            self.put_text(thing, 0, "", &excerpt(source.chars(), MAX_DELAYED_COLUMNS));
        }
        let (label, content) = match (result, made) {
            (Some(result), _) => (FORCED, self.content(session, result, distance)),
            (None, Some((_, frame))) if is_being_forced => {
                ("forcing", self.frame_content(frame, distance))
            }
            (None, Some((_, frame))) => ("unforced", self.frame_content(frame, distance)),
            (None, None) => ("unforced", Content::Text(Text::EMPTY)),
        };
        let label = self.text(label);
        self.put(thing, Key::Field(1), label, content);
    }

    fn fill_continuation(
        &mut self,
        session: &mut Session,
        thing: usize,
        note: &Note,
        distance: usize,
    ) {
        let top = if let Note::Continuation(top) = note { *top } else { None };
        let lines = self.errand_lines(top);
        self.identify(thing, ThingKind::Continuation, "continuation");
        // The frame is drawn last, but in JSON it is always the second slot.
        self.put_text(thing, 0, lines[0].0, &lines[0].1);
        let frame = self.stack.from(top).next().map(|node| node.frame);
        if let Some(frame) = frame {
            let (label, content) = (self.text("from"), self.frame_content(frame, distance));
            self.put(thing, Key::Field(lines.len()), label, content);
            let below = self.stack.from(top).next().and_then(|node| node.below);
            self.show_stack(session, below, distance + 1);
        }
        for (position, (label, text)) in lines.iter().enumerate().skip(1) {
            self.put_text(thing, position, label, text);
        }
    }
}
