use serde_json::json;

use crate::{Client, ask, run};

#[test]
fn a_program_shows_each_value_and_the_repl_sees_its_names() {
    for start in ["", "(import (scheme base))", "#lang racket", "#lang sicp"] {
        let mut client = Client::new();
        let outcome = client.run(&format!("{start}\n(define (f x) (* 2 x)) (f 1) (f 2)"));
        assert_eq!(outcome.text(), "2\n4\n", "{start}");
        assert_eq!(client.evaluate("(f 21)").text(), "42\n", "{start}");
    }
}

#[test]
fn a_run_forgets_the_names_of_the_one_before() {
    let mut client = Client::new();
    client.run("(define x 1)");
    assert_eq!(client.run("x").message(), "unbound variable: x");
}

#[test]
fn stopping_keeps_the_names() {
    let mut client = Client::new();
    let source = "(define n 0) (let loop () (set! n (+ n 1)) (loop))";
    assert_eq!(client.ask(json!({ "type": "run", "source": source }))["state"], "running");
    assert_eq!(client.ask(json!({ "type": "resume" }))["state"], "running");
    assert_eq!(client.ask(json!({ "type": "stop" }))["state"], "ended");
    assert_eq!(client.evaluate("(< 300000 n 600000)").text(), "#t\n");
}

#[test]
fn work_that_cannot_pause_may_outlast_many_slices() {
    let source = "(define-library (slow) (export n) (import (scheme base))
                    (begin (define n (do ((i 0 (+ i 1))) ((= i 3000000) i)))))
                  (import (scheme base) (slow))
                  n";
    assert_eq!(run(source).text(), "3000000\n");
}

#[test]
fn an_error_has_its_place_its_calls_and_a_hint() {
    let source =
        "; 😀 coding: latin-1\n(define (f x) \"é😀\" (+ 1 (car x)))\n(define (g) (+ 1 (f 5)))";
    let mut client = Client::new();
    client.run(source);
    let error = client.evaluate("(list (g))").error;
    let [from, to] = [0, 1].map(|end| error["place"]["range"][end].as_u64().unwrap() as usize);
    let units: Vec<_> = source.encode_utf16().collect();
    assert_eq!(String::from_utf16_lossy(&units[from..to]), "(car x)");
    assert_eq!(error["place"]["excerpt"][1], "(car x)");
    assert_eq!(error["calls"][1]["procedure"], "g");
    assert_eq!(error["calls"][2]["place"]["file"], "<input 1>");
    assert!(error["calls"][2]["place"]["range"].is_null());
    assert!(run("(lenght '())").error["hint"].as_str().unwrap().contains("`length`"));
}

#[test]
fn greed_meets_a_limit() {
    for source in [
        "(define (f) (+ 1 (f))) (f)",
        "(make-vector 100000000 0)",
        "(let f ((all '())) (f (cons (make-vector 1000) all)))",
    ] {
        let mut client = Client::new();
        assert_eq!(client.run(source).error["kind"], "limit", "{source}");
        assert_eq!(client.evaluate("(+ 1 2)").text(), "3\n", "{source}");
    }
}

#[test]
fn a_program_has_no_files_but_may_exit() {
    let error = run("(open-input-file \"Cargo.toml\")").error;
    assert!(error["hint"].as_str().unwrap().contains("has no files"), "{error}");
    assert_eq!(run("(exit 3)").error["kind"], "exit");
}

#[test]
fn a_program_reads_its_input_and_the_end_is_an_event() {
    let mut client = Client::new();
    let outcome = client.finish(json!({ "type": "run", "source": "(read)", "input": "ab" }));
    assert_eq!((outcome.text(), outcome.events.len()), ("ab\n".into(), 1));
    assert_eq!(client.evaluate("(display 1) (read)").events[1]["type"], "end-of-input");
}

#[test]
fn even_an_endless_program_has_a_trace() {
    let reply = ask(json!({ "type": "trace", "source": "(define (spin) (spin)) (spin)" }));
    assert!(reply["html"].as_str().unwrap().contains("(define (spin) (spin))"));
}

#[test]
fn each_test_has_a_line_and_a_verdict() {
    let source = "(define x 2)\n; expect x\n(* x x)\n; expect 5";
    let cases = &ask(json!({ "type": "test", "language": "cs61a", "source": source }))["cases"];
    assert_eq!(cases[0]["verdict"], "passed");
    let failure = json!({
        "line": 4, "title": "(* x x)", "verdict": "failed", "expected": "5", "actual": "4",
    });
    assert_eq!(cases[1], failure);
    let reply = ask(json!({ "type": "test", "source": "1" }));
    assert!(reply["problem"].as_str().unwrap().contains("no `; expect` comments"));
}
