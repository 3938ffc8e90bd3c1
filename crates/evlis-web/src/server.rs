//! Answering a request.

use std::path::Path;
use std::time::Duration;

use evlis::{Engine, Language};
use evlis_engine::tools::{self, Captured};
use evlis_trace::Tracer;
use serde_json::{Value, json};

const NAME: &str = "program";

/// Answers one request at a time.
pub struct Server {
    emit: Box<dyn FnMut(&str) + Send>,
}

impl Server {
    /// `emit` is given each event, such as output, while a request is being served.
    pub fn new(emit: impl FnMut(&str) + Send + 'static) -> Self {
        Self { emit: Box::new(emit) }
    }

    /// A request that makes no sense gets the reply `{"refusal": REASON}`.
    pub fn respond(&mut self, request: &str) -> String {
        self.serve(request).unwrap_or_else(|reason| json!({ "refusal": reason })).to_string()
    }

    fn serve(&mut self, request: &str) -> Result<Value, String> {
        let request: Value = serde_json::from_str(request).map_err(|error| error.to_string())?;
        let source = request["source"].as_str().ok_or("the request has no source")?;
        let language = request["language"].as_str().unwrap_or("r7rs").parse::<Language>();
        let language = language.map_err(|error| error.to_string())?;
        let builder = move || Engine::builder().language(language);
        match request["type"].as_str() {
            Some("run") => {
                let output = Captured::default();
                let result = builder().output(output.clone()).build().run_program(NAME, source);
                (self.emit)(&json!({ "type": "output", "text": output.take() }).to_string());
                let error = result.err().map(|error| json!({ "message": error.message() }));
                Ok(json!({ "state": "ended", "error": error }))
            }
            Some("check") => {
                let findings = tools::check(&mut builder().build(), NAME, source.as_bytes());
                Ok(json!({ "errors": findings.errors.len(), "warnings": findings.warnings.len() }))
            }
            Some("test") => {
                let settings = evlis_test::Settings {
                    engine: &builder,
                    language: Some(language),
                    max_heap: 256 << 20,
                    timeout: Duration::from_secs(5),
                    filter: evlis_test::Filter::default(),
                };
                Ok(json!({ "cases": evlis_test::run(Path::new(source), &settings).cases.len() }))
            }
            Some("trace") => {
                let mut tracer = Tracer::new(builder().fuel(30_000_000), 10_000, std::io::sink());
                // The trace's last step tells of any error.
                let _ = tracer.run(|engine| engine.run_program(NAME, source));
                Ok(json!({ "html": tracer.finish().to_html() }))
            }
            _ => Err("the request has no known type".into()),
        }
    }
}
