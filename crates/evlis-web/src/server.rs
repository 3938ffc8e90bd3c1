//! Answering a request.

use evlis_analysis::layout::{indentations, is_complete, keywords};
use evlis_engine::tools;
use serde_json::{Value, json};

use crate::repl::Repl;
use crate::request::{Refusal, Request};
use crate::{checking, testing, tracing};

/// Answers one request at a time. Each is an object with a `type`.
///
/// | Type | Fields | Reply |
/// |---|---|---|
/// | `languages` | | `names`, and the `keywords` to highlight |
/// | `run` | `source`, `language`, `input`, `width` | As for `resume`. It makes a new REPL first |
/// | `evaluate` | The same; `language` and `input` are for a new REPL | As for `resume` |
/// | `resume` | | The `state`, `running` or `ended`, and then any `error` |
/// | `stop` | | The `state` |
/// | `check` | `source`, `language` | `errors` and `warnings` |
/// | `indent` | `source`, `language`, `line` | `indentations` from that line (from 0) on |
/// | `is-complete` | `source`, `language` | `isComplete`, if a REPL can evaluate it |
/// | `test` | `source`, `language` | The `cases`, or the `problem` that kept them from running |
/// | `trace` | `source`, `language`, `input` | The page as `html` |
///
/// Only `source` is required. The events are `output`, with a `stream` and a `text`; `drawing`,
/// with an `svg`; and `end-of-input`.
pub struct Server {
    emit: Box<dyn FnMut(&str) + Send>,
    repl: Option<Repl>,
}

impl Server {
    /// `emit` is given each event, such as output, while a request is being served.
    pub fn new(emit: impl FnMut(&str) + Send + 'static) -> Self {
        Self { emit: Box::new(emit), repl: None }
    }

    /// A request that makes no sense gets the reply `{"refusal": REASON}`.
    pub fn respond(&mut self, request: &str) -> String {
        let reply = Request::parse(request).and_then(|request| self.serve(&request));
        for event in self.repl.iter_mut().flat_map(Repl::take_events) {
            (self.emit)(&event.to_string());
        }
        reply.unwrap_or_else(|reason| json!({ "refusal": reason })).to_string()
    }

    fn serve(&mut self, request: &Request) -> Result<Value, Refusal> {
        let reader = || request.program().map(|program| program.reader());
        Ok(match request.text("type")? {
            "languages" => {
                json!({ "names": tools::language_names(), "keywords": Vec::from_iter(keywords()) })
            }
            "run" => {
                let program = request.program()?;
                // The old heap goes before the new one comes.
                self.repl = None;
                self.repl.insert(Repl::new(&program)).run(program.source, request.width())
            }
            "evaluate" => {
                let program = request.program()?;
                let repl = self.repl.get_or_insert_with(|| Repl::new(&program));
                repl.evaluate(program.source, request.width())
            }
            "resume" => self.repl.as_mut().and_then(Repl::resume).ok_or("nothing is running")?,
            "stop" => self.repl.as_mut().map(Repl::stop).ok_or("nothing is running")?,
            "check" => checking::check(&request.program()?),
            "indent" => {
                let line = request.number("line").unwrap_or(0);
                json!({ "indentations": indentations(request.text("source")?, reader()?, line) })
            }
            "is-complete" => {
                json!({ "isComplete": is_complete(request.text("source")?, reader()?) })
            }
            "test" => testing::test(&request.program()?),
            "trace" => tracing::trace(&request.program()?),
            other => return Err(format!("there is no request of the type `{other}`")),
        })
    }
}
