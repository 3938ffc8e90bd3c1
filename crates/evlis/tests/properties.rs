//! Seeded properties of the reader, the printer and arithmetic.

mod support;

use evlis::Engine;
use evlis_numbers::IBig;
use fastrand::Rng;
use support::{CONFIGURATIONS, Watched};

/// Characters that mean something to the reader, and some that do not.
fn characters(random: &mut Rng) -> String {
    let pool: Vec<_> = "ab1+-.#|\\\"';,`@()[] \t\r\n\0\x7fei/λ\u{a0}\u{2028}😀“".chars().collect();
    let codes = (0..random.usize(..5)).map(|_| {
        if random.u8(..8) == 0 { random.char(..) } else { pool[random.usize(..pool.len())] }
    });
    codes.map(|c| format!(" (integer->char {})", u32::from(c))).collect()
}

/// An expression that builds a datum without the reader's help for anything but small integers.
fn datum(random: &mut Rng, depth: usize) -> String {
    let parts = |random: &mut Rng| {
        (0..random.usize(..4)).map(|_| datum(random, depth - 1) + " ").collect::<String>()
    };
    match random.u8(..if depth == 0 { 9 } else { 14 }) {
        0 => format!("(string{})", characters(random)),
        1 | 2 => format!("(string->symbol (string{}))", characters(random)),
        3 => format!("(integer->char {})", u32::from(random.char(..))),
        4 => format!("(/ (expt {} {}) {})", random.i8(..), random.u8(..30), random.u8(1..)),
        5 => {
            format!("(* (inexact (/ {} 7)) (expt 2. {}))", random.i64(..), random.i32(-1200..1200))
        }
        6 => format!("(make-rectangular (/ {} 3) {})", random.i8(..), random.i8(..)),
        7 => format!("(bytevector {} {})", random.u8(..), random.u8(..)),
        8 => format!("(odd? {})", random.u8(..)),
        9 => format!("(list {})", parts(random)),
        10 => format!("(vector {})", parts(random)),
        11 => format!("(cons {} {})", datum(random, depth - 1), datum(random, depth - 1)),
        12 => format!("(let ((x {})) (list 'quote x x))", datum(random, depth - 1)),
        _ => format!("(let ((v (vector #f {}))) (vector-set! v 0 (cons v v)) v)", parts(random)),
    }
}

#[test]
fn what_is_written_reads_back() {
    let mut engine = Engine::new();
    let check = "(define (check datum)
        (for-each (lambda (write)
                    (let ((port (open-output-string)))
                      (write datum port)
                      (unless (equal? datum (read (open-input-string (get-output-string port))))
                        (error \"this reads back differently:\" datum))))
                  (list write write-shared)))";
    engine.eval::<()>(check).unwrap();
    for seed in 0..3000 {
        let program = format!("(check {})", datum(&mut Rng::with_seed(seed), 3));
        engine
            .eval::<()>(&program)
            .unwrap_or_else(|error| panic!("seed {seed}: {error}\n{program}"));
    }
}

fn near_an_edge(random: &mut Rng) -> IBig {
    let edge = IBig::ONE << [0, 1, 30, 31, 32, 53, 59, 60, 61, 62, 63, 64][random.usize(..12)];
    (if random.bool() { edge } else { -edge }) + IBig::from(random.i8(-2..=2))
}

#[test]
fn arithmetic_is_right_across_the_fixnum_edge() {
    let mut random = Rng::with_seed(0);
    let (mut calls, mut expected) = (String::new(), String::new());
    for turn in 0..1500 {
        // Small operands come first, so that native code bets on them.
        let mut operand =
            || if turn < 10 { IBig::from(turn + 1) } else { near_an_edge(&mut random) };
        let (a, b) = (operand(), operand());
        if b != IBig::ZERO {
            let (less, size) = (if a < b { "#t" } else { "#f" }, a.clone().max(-&a));
            let results = [
                &a + &b,
                &a - &b,
                &a * &b,
                &a / &b,
                &a % &b,
                (&a % &b + &b) % &b,
                -&a,
                size,
                &a + 1,
            ];
            calls += &format!("(show {a} {b})");
            expected += &format!("({} {less} #t)\n", results.map(|n| n.to_string()).join(" "));
        }
    }
    let show = "(define (show a b)
        (write (list (+ a b) (- a b) (* a b) (quotient a b) (remainder a b) (modulo a b) (- a) (abs a) (+ a 1)
                     (< a b) (eqv? a (- (+ a b) b))))
        (newline))";
    for configuration in CONFIGURATIONS {
        let (output, error) = Watched::new(Engine::builder(), configuration)
            .run("edges", &format!("{show} (begin {calls})"));
        let difference =
            output.lines().zip(expected.lines()).find(|(actual, expected)| actual != expected);
        assert!(output == expected, "{}: {difference:?} {error:?}", configuration.name);
    }
}
