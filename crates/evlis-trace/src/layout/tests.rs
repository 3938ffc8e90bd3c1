//! Properties of every picture, on data that is shared, circular and changed at random.

use rustc_hash::FxHashMap;

use super::geometry::ROW;
use super::glyph::{CLOSURE_CODE, Entry, Glyph, Meaning};
use super::{Artist, Film, Lists, Part, Point, Rect, Role};
use crate::text::{Text, Texts};
use crate::{Trace, Tracer};

fn trace(source: &str) -> Trace {
    let mut tracer = Tracer::new(evlis::Engine::builder(), 10_000, std::io::sink());
    tracer.run(|engine| engine.run_program("test.scm", source)).unwrap();
    tracer.finish()
}

fn tangle(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut source = String::from(
        "(define-record-type node (make-node left right) node? (left left) (right right))
         (define (keep x) (lambda () x))
         (define (join x y) (let ((both (cons x y))) (cons both y)))
         (define (car! p x) (if (pair? p) (set-car! p x)))
         (define (cdr! p x) (if (pair? p) (set-cdr! p x)))
         (define (rest p) (if (pair? p) (cdr p) p))
         (define a (list 1 2 3)) (define b (list 4)) (define c (list 5 6)) (define d '())",
    );
    for _ in 0..16 {
        let [x, y, z] = [(); 3].map(|()| random.choice(["a", "b", "c", "d"]).unwrap());
        source += &match random.u8(..12) {
            0 | 1 => format!("(car! {x} {y})"),
            2 | 3 => format!("(cdr! (rest {x}) {y})"),
            4 => format!("(set! {x} (rest {y}))"),
            5 => format!("(set! {x} (list {y} 7 {z}))"),
            6 => format!("(set! {x} (join {y} {z}))"),
            7 => format!("(set! {x} (vector {y} (keep {z}) keep))"),
            8 => format!("(set! {x} (make-node {y} {z}))"),
            9 => format!("(set! {x} (cons-stream {y} {z})) (stream-cdr {x})"),
            10 => format!("(set! {x} (keep {y}))"),
            _ => format!("(set! {x} (cons (call/cc (lambda (k) k)) {y}))"),
        };
    }
    source
}

fn size(glyph: &Glyph) -> Point {
    match *glyph {
        Glyph::Panel { size, .. } => size,
        Glyph::Strip { width, .. } | Glyph::Printed { width, .. } => Point { x: width, y: ROW },
        Glyph::Pair([car, cdr]) => Point { x: car.width + cdr.width, y: ROW },
        _ => Point { x: CLOSURE_CODE, y: ROW },
    }
}

/// The rows and cells of a part, each with its slot.
fn entries(part: &Part) -> Vec<(usize, Entry)> {
    match (&part.glyph, part.role) {
        (&Glyph::Pair(entries), _) => entries.into_iter().enumerate().collect(),
        (&(Glyph::Row { entry, .. } | Glyph::Cell { entry, .. }), Role::Field(slot)) => {
            vec![(slot, entry)]
        }
        _ => Vec::new(),
    }
}

fn check(parts: &[&Part]) -> Result<(), String> {
    let boxes = parts.iter().filter(|part| part.role == Role::Box);
    let boxes: FxHashMap<_, _> = boxes.map(|&part| (part.thing, part)).collect();
    let mut rects: Vec<Rect> = Vec::new();
    for part in boxes.values() {
        let corner = part.position(&boxes);
        let rect = Rect::between(corner, corner + size(&part.glyph));
        if rects.iter().any(|other| other.within(rect).is_some()) {
            return Err(format!("thing {} overlaps another", part.thing));
        }
        rects.push(rect);
    }
    for part in parts {
        for (slot, entry) in entries(part) {
            let is_arrow =
                |other: &&Part| (other.thing, other.role) == (part.thing, Role::Arrow(slot));
            let is_shown = entry.meaning == Meaning::Nil || entry.words != Text::EMPTY;
            if !is_shown && !parts.iter().any(is_arrow) {
                return Err(format!(
                    "slot {slot} of thing {} has no words and no arrow",
                    part.thing
                ));
            }
        }
        if part.target.is_some_and(|target| !boxes.contains_key(&target)) {
            return Err(format!("thing {} points to nothing", part.thing));
        }
    }
    Ok(())
}

#[test]
fn no_boxes_overlap_and_every_pointer_is_shown() {
    for seed in 0..40 {
        let (source, mut markup) = (tangle(seed), Texts::default());
        let trace = trace(&source);
        for lists in [Lists::Boxes, Lists::Printed] {
            let film = Film::of(&trace, lists, &mut markup);
            for step in 0..trace.step_count() {
                let alive = film.shapes.iter().filter(|shape| shape.life.contains(&step));
                if let Err(flaw) = check(&alive.map(|shape| &shape.part).collect::<Vec<_>>()) {
                    panic!("{flaw} at step {} with {lists:?} of {source}", step + 1);
                }
            }
        }
    }
}

#[test]
fn a_film_says_what_a_figure_of_each_step_says() {
    let renamed = "(define (f) 1) (define fs (list f)) (define (f) 2)
        (define h (make-equal-hash-table)) (define hs (list h))
        (hash-table-set! h 'a 1) (hash-table-set! h 'b 2) (hash-table-delete! h 'a) (hash-table-delete! h 'b)";
    let words = |artist: &mut Artist<'_>, step, alive: &[usize]| {
        artist.memory = Default::default();
        let parts = artist.draw(step, alive).parts;
        let mut all: Vec<_> = parts
            .iter()
            .flat_map(entries)
            .map(|it| artist.printer.texts[it.1.words].to_owned())
            .collect();
        all.sort();
        all
    };
    for source in (0..8).map(tangle).chain([renamed.into()]) {
        let trace = trace(&source);
        let mut artist = Artist::new(&trace, Lists::Printed);
        for step in 0..trace.step_count() {
            let alive: Vec<_> = (0..trace.things.len())
                .filter(|&it| trace.things[it].life.contains(&step))
                .collect();
            let fresh = words(&mut Artist::new(&trace, Lists::Printed), step, &alive);
            assert_eq!(words(&mut artist, step, &alive), fresh, "step {} of {source}", step + 1);
        }
    }
}

#[test]
fn a_figure_keeps_no_room_for_what_has_gone() {
    let last_figure = |source: &str| {
        let trace = trace(source);
        let svg = trace.to_svg(trace.step_count(), Lists::Boxes).unwrap();
        svg.lines().next().unwrap().to_owned()
    };
    let wasteful = "(define (f x) x) (define x (f (map list (iota 15)))) (set! x (list 1 2)) 0";
    assert_eq!(last_figure(wasteful), last_figure("(define (f x) x) (define x (list 1 2)) 0"));
}

#[test]
fn printed_values_read_as_scheme_writes_them() {
    let long = "(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23)";
    for (expression, printed) in [
        ("'(a (b . c) () \"d\")", "(a (b . c) () &quot;d&quot;)"),
        ("(list (vector 1 '(2)) (vector))", "(#(1 (2)) #())"),
        ("(let ((p (list 1 2))) (set-cdr! (cdr p) p) p)", "(1 2 . #&lt;cycle&gt;)"),
        (
            "(let ((s (cons-stream 1 (cons-stream 2 '())))) (stream-cdr s) s)",
            "#&lt;stream 1 2 …&gt;",
        ),
        ("(let ((s (cons-stream 1 '()))) (stream-cdr s) s)", "#&lt;stream 1&gt;"),
        ("(let ((s (cons 1 (delay 2)))) (force (cdr s)) s)", "#&lt;stream 1 . 2&gt;"),
        ("(list car 'car)", "(#&lt;built-in car&gt; car)"),
        ("(list (lambda (n) n))", "(#&lt;λ(n)&gt;)"),
        ("(iota 23 1)", long),
    ] {
        let trace = trace(&format!("(define x {expression})"));
        let svg = trace.to_svg(trace.step_count(), Lists::Printed).unwrap();
        assert!(svg.contains(&format!(">{printed}</text>")), "{expression}: {svg}");
    }
}
