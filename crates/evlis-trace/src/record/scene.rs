//! What each kind of frame and object shows.

use evlis_langs::{Model, Session, View};
use evlis_runtime::Value;

use super::Recorder;
use super::camera::Subject;
use super::frames::{BUILT_IN, MAX_NAME_COLUMNS, name_of};
use super::objects::{Note, is_continuation};
use super::words::library_name;
use crate::pass::source_text;
use crate::text::{Text, clip, excerpt};
use crate::trace::{Content, Key, ThingKind};

const MAX_VALUE_COLUMNS: usize = 22;
const MAX_CODE_COLUMNS: usize = 44;
const MAX_DELAYED_COLUMNS: usize = 22;
const MAX_FIELDS: usize = 12;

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
        if let Some(thing) = self.link(session, value, distance + 1) {
            return Content::Link(thing);
        } else if let Some(&known) = self.objects.spellings.get(&value) {
            return Content::Text(known);
        }
        let text = match self.objects.note_on(value) {
            Note::None if let Some(name) = library_name(session, value) => {
                clip(&format!("built-in {name}"), MAX_VALUE_COLUMNS)
            }
            _ => self.brief(session, value, MAX_VALUE_COLUMNS),
        };
        let text = self.text(&text);
        if !value.is_pointer()
            || value.as_closure().is_some()
            || evlis_runtime::Types::NUMBER.admits(value)
        {
            self.objects.spellings.insert(value, text);
        }
        Content::Text(text)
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

    fn frame_content(&mut self, frame: usize) -> Content {
        self.show(Subject::Frame(frame), 0)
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
            Subject::Frame(frame) => self.fill_frame(session, frame, thing),
            Subject::Object(object) => {
                if self.is_new(thing) {
                    self.trace.things[thing].name = self.text(&format!("o{}", object + 1));
                }
                self.fill_object(session, self.objects.value(object), thing, distance);
            }
            // Whatever shows one of these fills it in.
            Subject::StoreCell(..) | Subject::AssociationList => {}
        }
    }

    fn label(&mut self, session: &Session, name: evlis_syntax::Symbol) -> Text {
        let texts = &mut self.trace.texts;
        *self.objects.labels.entry(name).or_insert_with(|| texts.add(&name_of(session, name)))
    }

    fn fill_frame(&mut self, session: &mut Session, index: usize, thing: usize) {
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
            let content = self.frame_content(parent);
            self.put(thing, Key::Environment, Text::EMPTY, content);
        }
        for (position, name, value) in bindings {
            let (label, place) = (self.label(session, name), (thing, Key::Field(position)));
            if self.trace.model != Model::Store {
                self.put_value(session, place, label, value, 0);
            } else if let Some(cell) = self.show(Subject::StoreCell(index, position), 0) {
                let address = self.frames[index].address(&self.trace.texts[label], position);
                self.identify(cell, ThingKind::StoreCell, &address);
                self.trace.things[cell].name = self.trace.things[cell].title;
                self.put(thing, place.1, label, Content::Link(cell));
                self.put_value(session, (cell, Key::Field(0)), Text::EMPTY, value, 0);
            }
        }
        // A frame that lives on in a closure does not hold its result.
        if let Some(result) =
            result.filter(|_| self.camera.is_fading || self.camera.returning == Some(index))
        {
            let label = self.text("returns");
            self.put_value(session, (thing, Key::Result), label, result.get(), 0);
        }
    }

    pub(super) fn fill_association_list(&mut self, session: &Session, frame: usize) {
        let Some(thing) = self.show(Subject::AssociationList, 0) else { return };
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
                if !self.keep(thing, [0, 1]) {
                    self.identify(thing, ThingKind::Closure, "");
                    self.put_text(
                        thing,
                        0,
                        "parameters",
                        &clip(&procedure.parameters, MAX_CODE_COLUMNS),
                    );
                    self.put_text(thing, 1, "body", &clip(&procedure.body, MAX_CODE_COLUMNS));
                }
                let content = self.frame_content(frame);
                self.put(thing, Key::Environment, Text::EMPTY, content);
            }
            (_, note) if is_continuation(value) => self.fill_continuation(session, thing, &note),
            _ => {
                let items = value.as_vector().into_iter().flat_map(|vector| vector.iter());
                let length = value.as_vector().map_or(0, |vector| vector.length());
                let title = if length > MAX_FIELDS {
                    format!("vector of {length}")
                } else {
                    "vector".into()
                };
                self.identify(thing, ThingKind::Object, &title);
                self.fill_fields(session, thing, items.map(|item| (None, item)), distance);
            }
        }
    }

    /// Carries slots that never change into this step, unless the thing is new.
    fn keep<const N: usize>(&mut self, thing: usize, slots: [usize; N]) -> bool {
        let is_old = !self.is_new(thing);
        for slot in slots.into_iter().filter(|_| is_old) {
            self.trace.things[thing].slots[slot].states[0].life.end += 1;
        }
        is_old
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
        if !self.keep(thing, [0]) {
            self.identify(thing, ThingKind::Promise, "");
            let source = made.map_or("promise", |made| source_text(session, made.0));
            self.put_text(thing, 0, "", &excerpt(source.chars(), MAX_DELAYED_COLUMNS));
        }
        let (label, content) = match (result, made) {
            (Some(result), _) => ("forced", self.content(session, result, distance)),
            (None, Some((_, frame))) if is_being_forced => ("forcing", self.frame_content(frame)),
            (None, Some((_, frame))) => ("unforced", self.frame_content(frame)),
            (None, None) => ("unforced", Content::Text(Text::EMPTY)),
        };
        let label = self.text(label);
        self.put(thing, Key::Field(1), label, content);
    }

    fn fill_continuation(&mut self, session: &mut Session, thing: usize, note: &Note) {
        let top = if let Note::Continuation(top) = note { *top } else { None };
        let mut nodes = self.stack.from(top);
        let (capturing, waiting) = (nodes.next(), nodes.next());
        drop(nodes);
        let frame = capturing.map(|node| node.frame);
        let rest = capturing
            .zip(waiting)
            .map(|(node, waiting)| waiting.text(session, Some(node.hole.unwrap_or(node.span))));
        self.identify(thing, ThingKind::Continuation, "continuation");
        self.put_text(thing, 0, "", &clip(rest.as_deref().unwrap_or("□"), MAX_CODE_COLUMNS));
        if let Some(frame) = frame {
            let content = self.frame_content(frame);
            self.put(thing, Key::Field(1), Text::EMPTY, content);
            self.show_stack(session, top);
        }
    }
}
