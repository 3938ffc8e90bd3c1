use crate::{Client, run};

#[test]
fn the_two_streams_keep_their_order() {
    let outcome = run("(display 1) (display 2 (current-error-port)) (display 3)");
    assert_eq!(outcome.text(), "123\n");
    assert_eq!(outcome.events[1]["stream"], "errors");
}

#[test]
fn no_character_is_split() {
    let outcome = run("(do ((i 0 (+ i 1))) ((= i 40000)) (display \"é😀\"))");
    assert!(outcome.text() == "é😀".repeat(40_000) + "\n");
}

#[test]
fn an_endless_printer_is_stopped() {
    for body in [
        "(display \"x\")",
        "(newline)",
        "(display 1) (flush-output-port) (display 2 (current-error-port))",
        "(display \"<svg xmlns='http://www.w3.org/2000/svg'></svg>\")",
        "(display \"<svg \") (display (make-string 10000))",
    ] {
        let mut client = Client::new();
        let outcome = client.run(&format!("(let loop () {body} (loop))"));
        assert!(outcome.message().starts_with("too much output"), "{body}");
        assert!(outcome.text().len() <= 300_000 && outcome.events.len() < 20_000, "{body}");
        assert_eq!(client.evaluate("1").text(), "1\n");
    }
}

#[test]
fn a_painted_picture_is_a_drawing_in_its_place() {
    let outcome = run("(import (evlis picture)) (display \"a\") (paint wave) (display \"b\")");
    assert_eq!(outcome.text(), "ab\n");
    let svg = outcome.events[1]["svg"].as_str().unwrap();
    assert!(svg.starts_with("<svg ") && svg.ends_with("</svg>"));
}

#[test]
fn a_drawing_may_be_printed_over_many_slices() {
    let outcome = run("(define (wait) (do ((i 0 (+ i 1))) ((= i 600000))))
        (for-each (lambda (part) (display part) (wait))
                  '(\"<s\" \"vg xmlns='http://www.w3.org/2000/svg'>\" \"</svg>\"))");
    assert_eq!(outcome.drawings(), ["<svg xmlns='http://www.w3.org/2000/svg'></svg>"]);
}

#[test]
fn what_only_looks_like_a_drawing_stays_text() {
    let written = "\"<svg xmlns='http://www.w3.org/2000/svg'></svg>\"";
    assert_eq!(run(written).text().trim(), written);
    assert_eq!(run("(display \"<svg a></svg> <svg b <s\")").text(), "<svg a></svg> <svg b <s\n");
}

#[test]
fn the_turtles_drawing_is_shown_when_it_has_changed() {
    let mut client = Client::new();
    assert!(client.run("#lang cs61a\n(right 90)").drawings().is_empty());
    assert!(client.evaluate("(forward 100)").drawings()[0].contains("viewBox=\"-20 -20 140 40\""));
    assert!(client.evaluate("(+ 1 2)").drawings().is_empty());
    let outcome = client.evaluate("(forward 5000) (car 1)");
    assert!(outcome.drawings()[0].contains("viewBox=\"-20 -20 520 40\""));
    assert_eq!(outcome.error["kind"], "verbatim");
}
