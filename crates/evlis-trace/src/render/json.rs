//! The trace as JSON, which `docs/trace.md` describes.

use evlis_syntax::Span;
use serde_json::{Value, json};

use crate::trace::{Content, Ending, Expansion, Key, Life, State, Thing, Trace};

const VERSION: u32 = 1;

/// The first and last steps of a life, counted from 1.
fn steps(life: &Life) -> Value {
    json!([life.start + 1, life.end])
}

fn lines(items: impl Iterator<Item = Value>) -> String {
    format!("[\n{}\n]", items.map(|item| item.to_string()).collect::<Vec<_>>().join(",\n"))
}

impl Expansion {
    /// The page and the JSON format differ only in how they give the span.
    pub(super) fn to_json(&self, span: Value) -> Value {
        let Self { form, text, renamed, inner, .. } = self;
        json!({ "span": span, "use": form, "text": text, "renamed": renamed, "inner": inner })
    }
}

impl Trace {
    fn span_json(&self, span: Span) -> Value {
        let place = self.place(span);
        place.map_or(
            Value::Null,
            |(source, bytes)| json!({ "source": source, "start": bytes.start, "end": bytes.end }),
        )
    }

    fn state_json(&self, state: &State) -> Value {
        let mut json = json!({ "steps": steps(&state.life), "label": &self.texts[state.label] });
        match state.content {
            Content::Text(text) => json["text"] = self.texts[text].into(),
            Content::Nil => json["text"] = "()".into(),
            Content::Link(thing) => json["object"] = thing.into(),
        }
        json
    }

    fn thing_json(&self, thing: &Thing) -> Value {
        let slots = thing.slots.iter().map(|slot| {
            let role = match slot.key {
                Key::Field(_) => "field",
                Key::Environment => "environment",
                Key::Result => "result",
            };
            json!({ "role": role, "states": slot.states.iter().map(|state| self.state_json(state)).collect::<Value>() })
        });
        json!({
            "kind": thing.kind.name(),
            "name": &self.texts[thing.name],
            "title": &self.texts[thing.title],
            "steps": steps(&thing.life),
            "unreachable": thing.fades.iter().map(steps).collect::<Value>(),
            "slots": slots.collect::<Value>(),
        })
    }

    /// One line for each source, step, pending task, object and expansion.
    pub fn to_json(&self) -> String {
        let ending = match self.ending {
            Ending::Finished => "finished",
            Ending::Failed => "failed",
            Ending::OutOfSteps => "out-of-steps",
        };
        let sources = lines(
            self.sources.iter().map(|source| json!({ "name": source.name, "text": source.text })),
        );
        let steps = lines(self.steps_with_output().map(|(step, output)| {
            json!({
                "kind": step.kind.name(),
                "text": self.sentence(step),
                "span": self.span_json(step.span),
                "frame": step.frame,
                "pending": step.pending,
                "output": output,
            })
        }));
        let pending = lines(self.pending.iter().map(|pending| {
            json!({
                "kind": pending.verb,
                "text": &self.texts[pending.text],
                "span": self.span_json(pending.span),
                "frame": &self.texts[pending.frame],
                "below": pending.below,
            })
        }));
        let objects = lines(self.things.iter().map(|thing| self.thing_json(thing)));
        let expansions =
            lines(self.expansions.iter().map(|it| it.to_json(self.span_json(it.span))));
        format!(
            "{{\"version\":{VERSION},\"language\":{},\"ending\":\"{ending}\",\n\"sources\":{sources},\n\"steps\":{steps},\n\"pending\":{pending},\n\"objects\":{objects},\n\"expansions\":{expansions}}}\n",
            json!(self.language)
        )
    }
}
