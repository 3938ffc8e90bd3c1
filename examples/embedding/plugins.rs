//! Runs plug-ins that may be broken or hostile: `cargo run -p evlis-examples --example plugins`.

use std::time::Duration;

use evlis::{Context, Engine, Library, Limits, Result};

/// All that a plug-in can touch.
struct Document {
    title: String,
}

const PLUGINS: [(&str, &str); 6] = [
    ("shout", "(define (run) (set-title! (string-upcase (title))))"),
    ("spin", "(define (run) (guard (e (#t (run))) (let loop () (loop))))"),
    ("hoard", "(define (run) (let grow ((all '())) (grow (cons (make-vector 1000) all))))"),
    ("snoop", r#"(define (run) (set-title! (call-with-input-file "Cargo.toml" read-line)))"#),
    ("quit", "(define (run) (exit 1))"),
    ("sign", r#"(define (run) (set-title! (string-append (title) "!")))"#),
];

fn editor_library() -> Library {
    Library::new("(editor)")
        .procedure("title", |context: &mut Context| {
            context.state::<Document>().map(|document| document.title.clone())
        })
        .procedure("set-title!", |context: &mut Context, title: String| {
            context.state::<Document>().map(|document| document.title = title)
        })
}

/// Each plug-in has an engine of its own, so none can see or spoil another's definitions.
fn run(name: &str, source: &str, document: &mut Document) -> Result<()> {
    let limits = Limits::new().max_heap(16 << 20).fuel(1_000_000).timeout(Duration::from_secs(30));
    let mut engine = Engine::builder().limits(limits).build();
    engine.add_library(editor_library())?;
    engine.eval::<()>("(import (editor))")?;
    engine.run(name, source)?;
    engine.lend(document).call("run", ())
}

fn main() {
    let mut document = Document { title: "minutes".into() };
    let mut stopped = Vec::new();
    for (name, source) in PLUGINS {
        if let Err(error) = run(name, source, &mut document) {
            println!("{error}");
            stopped.push(name);
        }
    }
    println!("The title is now {}", document.title);
    assert_eq!(stopped, ["spin", "hoard", "snoop", "quit"]);
    assert_eq!(document.title, "MINUTES!");
}

#[test]
fn runs() {
    main();
}
