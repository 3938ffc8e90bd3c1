//! The playground's requests, served natively.

mod editing;
mod output;
mod running;

use std::sync::mpsc::{Receiver, channel};

use evlis_web::Server;
use serde_json::{Value, json};

/// The page's side of a server.
struct Client {
    server: Server,
    events: Receiver<Value>,
}

/// All that came of a program or an input.
struct Outcome {
    events: Vec<Value>,
    error: Value,
}

impl Client {
    fn new() -> Self {
        let (sender, events) = channel();
        let emit = move |event: &str| sender.send(serde_json::from_str(event).unwrap()).unwrap();
        Self { server: Server::new(emit), events }
    }

    fn ask(&mut self, request: Value) -> Value {
        serde_json::from_str(&self.server.respond(&request.to_string())).unwrap()
    }

    fn finish(&mut self, request: Value) -> Outcome {
        let mut reply = self.ask(request);
        while reply["state"] == "running" {
            reply = self.ask(json!({ "type": "resume" }));
        }
        assert_eq!(reply["state"], "ended", "{reply}");
        Outcome { events: self.events.try_iter().collect(), error: reply["error"].take() }
    }

    fn run(&mut self, source: &str) -> Outcome {
        self.finish(json!({ "type": "run", "source": source }))
    }

    fn evaluate(&mut self, source: &str) -> Outcome {
        self.finish(json!({ "type": "evaluate", "source": source }))
    }
}

impl Outcome {
    fn text(&self) -> String {
        self.events.iter().filter_map(|event| event["text"].as_str()).collect()
    }

    fn drawings(&self) -> Vec<&str> {
        self.events.iter().filter_map(|event| event["svg"].as_str()).collect()
    }

    fn message(&self) -> &str {
        self.error["message"].as_str().unwrap_or_default()
    }
}

fn ask(request: Value) -> Value {
    Client::new().ask(request)
}

fn run(source: &str) -> Outcome {
    Client::new().run(source)
}

#[test]
fn a_request_that_makes_no_sense_is_refused() {
    assert!(Client::new().server.respond("{").contains("the request is not JSON"));
    for (request, reason) in [
        (json!([]), "no `type`"),
        (json!({ "type": "fly" }), "no request of the type `fly`"),
        (json!({ "type": "run" }), "no `source`"),
        (json!({ "type": "run", "source": "", "language": "c" }), "unknown language `c`"),
        (json!({ "type": "resume" }), "nothing is running"),
    ] {
        let reply = ask(request);
        assert!(reply["refusal"].as_str().unwrap().contains(reason), "{reply}");
    }
}
