//! What the substitution model says: exact texts, and where and why it stops.

use evlis::Engine;
use evlis_trace::{Marks, Trace, Tracer};

fn trace(source: &str, max_steps: usize) -> Trace {
    let mut tracer = Tracer::new(Engine::builder(), max_steps, std::io::sink());
    let _ = tracer.run(|engine| engine.run_program("p.scm", source));
    tracer.finish()
}

fn steps(source: &str) -> String {
    trace(source, 10_000).to_steps(Marks::Plain)
}

/// Each of `wanted` is in a line, in this order, once the marks are taken out.
#[track_caller]
fn shows(source: &str, wanted: &[&str]) {
    let text = steps(source).replace(['«', '»', '‹', '›'], "");
    let mut lines = text.lines();
    for words in wanted {
        assert!(lines.any(|line| line.contains(words)), "no later line has: {words}\n{text}");
    }
}

#[track_caller]
fn ends(source: &str, wanted: &str) {
    let text = steps(source);
    assert!(text.lines().last().unwrap().contains(wanted), "the end is not: {wanted}\n{text}");
}

#[test]
fn a_recursive_process_grows_and_shrinks() {
    let source = "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))\n(display (fact 1))";
    let expected = "\
; p.scm:2:1
  (display «(fact 1)»)
→ (display ‹(if «(= 1 0)» 1 (* 1 (fact (- 1 1))))›)  ; apply fact, with 1 for n
→ (display «(if ‹#f› 1 (* 1 (fact (- 1 1))))»)      ; apply =
→ (display ‹(* 1 (fact «(- 1 1)»))›)                ; the test is false
→ (display (* 1 «(fact ‹0›)»))                      ; apply -
→ (display (* 1 ‹(if «(= 0 0)» 1 (* 0 (fact (- 0 1))))›))  ; apply fact, with 0 for n
→ (display (* 1 «(if ‹#t› 1 (* 0 (fact (- 0 1))))»))  ; apply =
→ (display «(* 1 ‹1›)»)                             ; the test is true
→ «(display ‹1›)»                                   ; apply *
→ ‹(void)›                                          ; apply display
  ; output: 1
";
    assert_eq!(steps(source), expected);
}

#[test]
fn what_a_built_in_calls_is_an_aside() {
    let expected = "\
; p.scm:1:1
  «(map (lambda (x) (- x)) '(1))»
  │ ; map calls
  │   «((lambda (x) (- x)) 1)»
  │ → «(- 1)»                                       ; apply (lambda (x) (- x)), with 1 for x
  │ → ‹-1›                                          ; apply -
→ ‹'(-1)›                                           ; apply map
";
    assert_eq!(steps("(map (lambda (x) (- x)) '(1))"), expected);
}

#[test]
fn forms_keep_the_syntax_that_was_written() {
    shows(
        "(cond [(= 1 2) 'a] [(> 1 2) 'b] [else (or #f (and 1 'c))])",
        &["(cond [(> 1 2) 'b] [else", "(cond [else", "→ (or #f", "→ (and 1 'c)", "→ 'c"],
    );
    shows(
        "(let* ((a 1) (b (+ a a))) `(,a . ,b))",
        &["(let* ((b (+ 1 1))) `(,1 . ,b))", "'(1 . 2)"],
    );
    shows(
        "(do ((i 0 (+ i 1))) ((= i 1) 'done))",
        &["(if (= 0 1) 'done (do ((i (+ 0 1) (+ i 1))) ((= i 1) 'done)))", "→ 'done"],
    );
    shows("(define (f x) (f x)) (f 1)", &["(f 1)", "→ (f 1)", "→ (f 1)"]);
}

#[test]
fn local_procedures_are_lifted_under_names_that_are_free() {
    let source = "(define (f k) (define (g) k) (g)) (f 1) (f 2) (let list ((i 0)) i)";
    shows(source, &["+ (define (g) 1)", "+ (define (g_1) 2)", "+ (define (list_1 i) i)"]);
}

#[test]
fn a_binder_never_captures_a_substituted_name() {
    let source = "(define (f x) x) (define (wrap g) (lambda (f) (g f))) (wrap f) (wrap car)";
    shows(source, &["(lambda (f_1) (f f_1))", "(lambda (f) (car f))"]);
}

#[test]
fn a_name_that_is_defined_again_is_not_used_for_its_old_value() {
    let source = "(define (f) 1) (define fs (list f)) (define (f) 2) ((car fs))";
    shows(source, &["((car (list (lambda () 1))))", "→ 1"]);
}

#[test]
fn a_value_goes_into_a_macro_use_only_where_that_is_safe() {
    let macros = "(define-syntax twice (syntax-rules () ((_ e) (+ e e))))
                  (define-syntax named (syntax-rules () ((_ e) (cons 'e e))))";
    shows(&format!("{macros} ((lambda (x) (twice x)) 1)"), &["→ (twice 1)", "→ 2"]);
    shows(
        &format!("{macros} ((lambda (x) (named x)) 1)"),
        &["(let ((x 1)) (named x))", "'(x . 1)"],
    );
}

#[test]
fn an_error_stops_at_its_redex() {
    let text = steps("(define (f x) (+ 1 (car x)))\n(f 2)");
    assert!(text.contains("→ ‹(+ 1 «(car 2)»)›"), "{text}");
    assert!(text.lines().last().unwrap().starts_with("; p.scm:1:20: error: "), "{text}");
    assert!(steps("(+ 1 nowhere)").contains("(+ 1 «nowhere»)"));
    assert!(steps("((lambda (x) x))").contains("«((lambda (x) x))»"));
    ends("(if)", "p.scm:1:1: error: ");
    ends("(define (f) 1)", "nothing to rewrite");
}

#[test]
fn it_stops_where_substitution_would_be_untrue() {
    let swap =
        "(define-syntax swap (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t)))))";
    let zap = "(define-syntax zap (syntax-rules () ((_ p) (begin (set-car! p 0) p))))";
    let record = "(define-record-type box (box x) box? (x get put))";
    for (source, place, cause) in [
        ("(define (f n)\n(lambda () (set! n 1)))\n(f 0)", "2:12", "`n` is assigned"),
        ("(define x 1)\n(set! x 2)", "2:1", "`x` is assigned"),
        (&format!("{swap}\n(let ((x 1) (y 2)) (swap x y) x)"), "2:20", "`x` is assigned"),
        ("(define p (list 1))\n(set-car! p 2)", "2:1", "`set-car!` changes an object"),
        ("(define f vector-fill!)\n(f (vector 1) 2)", "2:1", "`vector-fill!` changes"),
        ("(for-each set-cdr! (list (list 1)) '(2))", "1:1", "`set-cdr!` changes"),
        (&format!("{zap}\n(zap (list 1))"), "2:1", "`set-car!` changes"),
        (&format!("{record}\n(put (box 1) 2)"), "2:1", "`put` changes"),
        ("(+ 1 (call/cc (lambda (k) (k 1))))", "1:6", "lets control jump"),
        ("(guard (e (#t 1)) (raise 2))", "1:1", "`guard` lets control jump"),
        ("(let ((p (list 1))) (eq? p p))", "1:21", "one object"),
        ("(let ((p (list (lambda () 1))))\n(equal? p p))", "2:1", "one object"),
        ("(let ((p (lambda () 1)))\n(member p (list p)))", "2:1", "one object"),
        (&format!("{record} (let ((p (box 1)))\n(assoc p `((,p))))"), "2:1", "one object"),
        ("#lang racket\n(struct s (x)) (let ((p (s 1)))\n(equal? p p))", "3:1", "one object"),
        ("(let ((p (list 1)))\n(member p (list p) eq?))", "2:1", "one object"),
        ("(let ((p (list 1)))\n(map eq? (list p) (list p)))", "2:1", "one object"),
        ("#lang cs61a\n(define f (mu () x))", "2:11", "`mu` has dynamic scope"),
        ("#lang cs61a\n(define (f x) (define x 2) x) (f 1)", "2:15", "again assigns it"),
        ("#lang cs61a\n(define (f x) (eval 'x)) (f 1)", "2:15", "`eval` can read"),
        ("#lang cis352\n(let ((x 1)) (set! x 2))", "2:14", "`x` is assigned"),
        ("#lang lisp15\nCAR ((A B))", "1:1", "dynamic scope"),
        ("#lang scheme--\n(+ 1 2)", "1:1", "by need"),
    ] {
        ends(source, &format!("p.scm:{place}: substitution stops here: "));
        ends(source, cause);
    }
    shows("(define x (+ 1 2)) (set! x (* x 2))", &["(define x 3)", "(set! x 6)", "stops here"]);
}

#[test]
fn control_characters_are_escaped_and_colour_is_only_for_marks() {
    let source = "(string-append \"\x1b[2J\" (symbol->string '|a\x07\u{202e}|)) (display \"\x1b\")";
    assert!(!steps(source).contains(['\x1b', '\x07', '\u{202e}']));
    let coloured = trace("(+ 1 (* 2 3))", 100).to_steps(Marks::Colour);
    assert!(coloured.contains("(+ 1 \x1b[0;1;4;35m(* 2 3)\x1b[0m)") && !coloured.contains('«'));
}

/// The bytes of the page that hold the reductions, and why they stop.
fn page_data(trace: &Trace) -> (usize, String) {
    let page = trace.to_html();
    let start = page.find("\"substitution\":{").unwrap() + "\"substitution\":".len();
    let mut values = serde_json::Deserializer::from_str(&page[start..]).into_iter();
    let data: serde_json::Value = values.next().unwrap().unwrap();
    (values.byte_offset(), data["stop"].to_string())
}

#[test]
fn deep_recursion_and_long_lists_take_room_in_proportion_to_the_steps() {
    for source in [
        "(define (down n) (+ n (down (+ n 1)))) (down 0)",
        "(define (copy l) (if (null? l) l (cons (car l) (copy (cdr l))))) (copy (iota 100000))",
        "(define (grow l) (grow (cons l l))) (grow '())",
        "(define (wrap f) (wrap (lambda (x) (f (f x))))) (wrap car)",
        include_str!("programs/long-sort.scm"),
        include_str!("programs/long-sieve.scm"),
    ] {
        let trace = trace(source, 10_000);
        let text = trace.to_steps(Marks::Plain);
        assert!(text.len() < 5_100_000, "{source}: {}", text.len());
        let (bytes, stop) = page_data(&trace);
        assert!(bytes < 300_000 && stop.contains("has not ended"), "{source}: {bytes}, {stop}");
    }
}

#[test]
fn the_text_and_the_page_end_with_a_message_at_their_limits() {
    let wide = "(define (f v n) (f v (+ n 1))) (f (make-vector 99 (make-list 99 'abcdefghij)) 0)";
    let text = steps(wide);
    assert!(text.len() < 5_100_000 && text.ends_with("at its limit of 5 MB\n"), "{}", text.len());
    for fresh in
        ["(iota 300 (* n 300))", "(apply string-append (number->string n) (make-list 190 \"<!\"))"]
    {
        let source = format!("(define (f n x) (f (+ n 1) {fresh})) (f 0 0)");
        let (bytes, stop) = page_data(&trace(&source, 10_000));
        assert!(bytes < 470_000 && stop.contains("no room"), "{source}: {bytes}, {stop}");
    }
}

#[test]
fn waiting_calls_run_on_in_lines_that_fit() {
    let text = steps("(define (fact n) (if (= n 0) 1 (* n (fact (- n 1))))) (fact 20)");
    for line in text.lines().map(|line| line.split(" ; ").next().unwrap().trim_end()) {
        assert!(line.chars().count() <= 79 && !line.ends_with("(*"), "{line}\n{text}");
        assert!(line.len() - line.trim_start().len() <= 24, "{line}\n{text}");
    }
}

#[test]
fn a_library_macro_may_assign_its_own_variables() {
    ends("(define-values (q r) (floor/ 7 2)) (+ q r)", "‹4›");
    ends("(define-values (q remaining) (floor/ 7 2)) (+ q remaining)", "‹4›");
    ends("(define-values (q r) (floor/ 7 2)) (set! r 0)", "`r` is assigned");
}

#[test]
fn a_new_definition_does_not_use_its_name_for_the_old_value() {
    let wrap = "(define (wrap f) (lambda (x) (f x)))";
    shows(
        &format!("{wrap} (define (sq y) (* y y)) (define sq (wrap sq)) (sq 3)"),
        &["(define sq (lambda (x) ((lambda (y) (* y y)) x)))", "(sq 3)", "→ 9"],
    );
    ends(&format!("{wrap} (define abs (wrap abs))"), "(lambda (x) (#<built-in abs> x))");
}

#[test]
fn a_value_is_not_written_with_a_name_that_the_program_has_taken() {
    ends("(define (cons a b) 0) (append (list car) 5)", "(#<built-in cons> car 5)");
    ends("(define (vector . x) 0) (make-vector 1 car)", "(#<built-in vector> car)");
}

#[test]
fn an_unhygienic_macro_keeps_the_variables_that_it_may_read() {
    let source = "#lang cs61a\n(define-macro (getx) 'x) (define (h x y) (+ y (getx))) (h 1 2)";
    shows(source, &["→ (+ 2 (let ((x 1)) (getx)))", "→ 3"]);
}

#[test]
fn a_variable_may_shadow_else_or_the_arrow() {
    shows("(define (g else) (cond (else 1) (#t 2))) (g #f)", &["→ (cond (#t 2))", "→ 2"]);
    shows("(define (g =>) (cond (1 => 3))) (g 2)", &["(cond (1 2 3))", "→ (begin 2 3)", "→ 3"]);
    shows("#lang cs61a\n(define (g else) (cond (else 1))) (g #f)", &["→ (cond (else 1))"]);
}

#[test]
fn a_comparison_that_copies_would_pass_goes_on() {
    ends("(let ((p (list 1 car \"a\"))) (equal? p p))", "‹#t›");
    ends("(let ((p '(a b))) (map eq? p p))", "‹'(#t #t)›");
    let source = "#lang racket\n(struct s (x) #:transparent) (let ((p (s 1))) (equal? p p))";
    shows(source, &["→ #t"]);
}

#[test]
fn a_promise_that_is_forced_again_has_remembered_its_value() {
    let source = "(define p (delay (+ 1 2))) (force p) (force p)";
    shows(source, &["force the promise", "apply +", "the promise has remembered its value"]);
}

#[test]
fn boxes_and_keywords_are_written_as_expressions() {
    shows("#lang racket\n(unbox (box (+ 1 2)))", &["→ (unbox (box 3))", "→ 3"]);
    shows("#lang racket\n(list '#:k (+ 1 2))", &["→ '(#:k 3)"]);
}
