//! Sources and standard input that are not plain UTF-8.

use std::collections::VecDeque;
use std::io::{Error, Read, Result};

use evlis::Engine;

/// Gives one piece for each read, and then fails where a terminal would wait.
struct Typed(VecDeque<&'static [u8]>);

impl Read for Typed {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        self.0.pop_front().ok_or_else(|| Error::other("this read would wait"))?.read(buffer)
    }
}

fn after_typing(pieces: &[&'static [u8]]) -> Engine {
    Engine::builder().input(Typed(pieces.iter().copied().collect())).output(std::io::sink()).build()
}

#[test]
fn a_warning_needs_no_error_stream() {
    let source = b"\"\xcf\xf0\xe8\xe2\xe5\xf2, \xec\xe8\xf0\"";
    assert_eq!(Engine::new().run("p.scm", source).unwrap().to_string(), "\"Привет, мир\"");
}

#[test]
fn input_is_not_awaited_for_the_sake_of_a_mark() {
    for (pieces, line) in [
        (&[&b"\n"[..]][..], ""),
        (&[b"a\n"], "a"),
        (&[b"\xef\n"], "\u{fffd}"),
        (&[b"caf\xf0\n"], "caf\u{fffd}"),
        (&[b"\xef", b"\xbb", b"\xbf", b"\xce", b"\xbb\n"], "λ"),
        (&[b"\xff", b"\xfe\x3d", b"\xd8\x00", b"\xde\n", b"\0"], "😀"),
    ] {
        assert_eq!(after_typing(pieces).eval::<String>("(read-line)").unwrap(), line);
    }
}

#[test]
fn typing_goes_on_after_an_end_of_file_inside_a_character() {
    let lines = after_typing(&[b"a\xce", b"", b"b\n"])
        .eval::<Vec<String>>("(list (read-line) (read-line))");
    assert_eq!(lines.unwrap(), ["a\u{fffd}", "b"]);
}

#[test]
fn part_of_a_character_is_not_ready() {
    let text = "(list (read-char) (char-ready?) (peek-char) (char-ready?) (read-char))";
    let mut engine = after_typing(&[b"\xef\xbb\xbfa\xce", b"\xbb"]);
    assert_eq!(engine.run("p.scm", text).unwrap().to_string(), r"(#\a #f #\λ #t #\λ)");
}

#[test]
fn the_plain_prompt_survives_stray_bytes() {
    let mut engine =
        after_typing(&[b"\xef\xbb\xbf(define a \"\xe9x\")\n\xff\n(define b 2)\n", b""]);
    engine.interact().unwrap();
    assert_eq!(engine.get::<String>("a").unwrap(), "\u{fffd}x");
    assert_eq!(engine.get::<i32>("b").unwrap(), 2);
}
