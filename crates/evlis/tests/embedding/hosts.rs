use evlis::{Context, Engine, Error, ErrorKind, Library, Limit, Rest, Result, Value};

use crate::{engines, failure};

fn with_callback() -> impl Iterator<Item = Engine> {
    engines().map(|mut engine| {
        engine
            .register("call-back", |context: &mut Context, thunk: Value| {
                context.call::<Value>(&thunk, ())
            })
            .unwrap();
        engine
    })
}

#[test]
fn a_wrong_call_names_the_argument_and_the_line() {
    for mut engine in engines() {
        engine
            .register("join", |glue: char, Rest::<String>(parts)| parts.join(&glue.to_string()))
            .unwrap();
        engine
            .eval::<()>(
                "(define (f x)\n  (join #\\- \"a\" x))\n(do ((i 0 (+ i 1))) ((= i 50)) (f \"b\"))",
            )
            .unwrap();
        let error = failure(&mut engine, "(f 5)");
        assert_eq!(
            error.to_string(),
            "<eval>:2:3: error: join: argument 3: expected a string, got 5"
        );
        assert_eq!(
            failure(&mut engine, "(join)").message(),
            "join: expected at least 1 argument, got 0"
        );
        assert_eq!(engine.eval::<String>(r#"(apply join #\+ '("x" "y"))"#).unwrap(), "x+y");
    }
}

#[test]
fn an_exception_passes_through_the_host_as_the_same_object() {
    for mut engine in with_callback() {
        let program = "(define token (list 'token))
            (guard (e (#t (eq? e token))) (call-back (lambda () (call-back (lambda () (raise token))))))";
        assert!(engine.eval::<bool>(program).unwrap());
        assert_eq!(
            failure(&mut engine, "(call-back (lambda () (car 1)))").message(),
            "car: expected a pair, got 1"
        );
    }
}

#[test]
fn a_callback_has_its_callers_parameters_and_continuations_of_its_own() {
    for mut engine in with_callback() {
        let program = "(define p (make-parameter 1))
            (parameterize ((p 2)) (+ (call-back (lambda () (call/cc (lambda (k) (dynamic-wind list (lambda () (k (p))) list))))) (p)))";
        assert_eq!(engine.eval::<i32>(program).unwrap(), 4);
    }
}

#[test]
fn a_continuation_cannot_cross_the_host() {
    for mut engine in with_callback() {
        for program in [
            "(call/cc (lambda (out) (call-back (lambda () (out 1)))))",
            "(define k (call-back (lambda () (call/cc values)))) (k 1)",
            "(define k (call-back (lambda () (call/cc values)))) (call-back (lambda () (k 1)))",
        ] {
            assert!(
                failure(&mut engine, program).message().starts_with("a continuation cannot jump"),
                "{program}"
            );
        }
    }
}

#[test]
fn endless_calls_through_the_host_are_a_limit_even_on_a_small_stack() {
    let work = || {
        let mut engine = with_callback().next().unwrap();
        failure(&mut engine, "(define (again) (call-back again)) (again)").limit()
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(work);
    assert_eq!(thread.unwrap().join().unwrap(), Some(Limit::Size));
}

#[test]
fn a_panic_ends_the_program_and_spares_the_engine() {
    fn explode() {
        std::panic::resume_unwind(Box::new("boom"));
    }
    for mut engine in with_callback() {
        engine.register("plain", |n: u32| (n == 100).then(explode)).unwrap();
        engine.register("inside", |_: &mut Context| explode()).unwrap();
        engine.register("later", || async { explode() }).unwrap();
        for body in
            ["(do ((i 0 (+ i 1))) (#f) (plain i))", "(inside)", "(call-back inside)", "(later)"]
        {
            let task = engine.start(&format!("(guard (e (#t 'caught)) {body})")).unwrap();
            let error = pollster::block_on(engine.finish::<()>(task)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Panic, "{body}");
            assert!(error.message().ends_with("panicked: boom"));
            assert_eq!(
                engine.eval::<Option<()>>("(call-back (lambda () (plain 1)))").unwrap(),
                None
            );
        }
    }
}

#[test]
fn a_panic_in_a_stream_is_an_error() {
    struct Broken;
    impl std::io::Write for Broken {
        fn write(&mut self, _: &[u8]) -> std::io::Result<usize> {
            std::panic::resume_unwind(Box::new(()))
        }
        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let mut engine = Engine::builder().output(Broken).build();
    assert!(
        failure(&mut engine, "(display 1) (flush-output-port)")
            .message()
            .ends_with("stream panicked")
    );
}

#[test]
fn a_host_cannot_be_used_to_ignore_a_limit() {
    let mut engine = Engine::builder().fuel(10_000).build();
    engine
        .register("quietly", |context: &mut Context, thunk: Value| {
            context.call::<()>(&thunk, ()).is_ok()
        })
        .unwrap();
    let error =
        failure(&mut engine, "(define (spin) (spin)) (let again () (quietly spin) (again))");
    assert_eq!(error.limit(), Some(Limit::Fuel));
}

#[test]
fn state_is_lent_for_one_call_and_to_one_type() {
    let mut engine = Engine::new();
    engine
        .register("bump!", |context: &mut Context| context.state::<u32>().map(|count| *count += 1))
        .unwrap();
    let mut count = 0u32;
    engine.lend(&mut count).eval::<()>("(bump!) (eval '(bump!))").unwrap();
    assert_eq!(count, 2);
    assert_eq!(
        failure(&mut engine, "(bump!)").message(),
        "bump!: the host has lent no u32 to this call"
    );
    assert!(engine.lend(&mut 0u8).call::<()>("bump!", ()).is_err());
}

#[test]
fn a_library_is_imported_like_any_other() {
    let mut engine = Engine::new();
    let library = Library::new("(host 1)")
        .constant("answer", 42)
        .procedure("fail", || -> Result<()> { Err(Error::new("no")) });
    engine.add_library(library).unwrap();
    assert!(engine.eval::<i32>("answer").is_err());
    assert_eq!(engine.eval::<i32>("(import (prefix (host 1) h:)) h:answer").unwrap(), 42);
    assert_eq!(failure(&mut engine, "(h:fail)").message(), "fail: no");
    assert!(engine.add_library(Library::new("not a list")).is_err());
}

#[test]
fn an_async_procedure_needs_a_task_that_is_awaited() {
    for mut engine in engines() {
        engine.register("echo", |text: String| async { text }).unwrap();
        assert!(failure(&mut engine, "(echo \"a\")").message().starts_with("an async procedure"));
        let task = engine.start("(define a (echo \"a\")) (map echo (list a \"b\"))").unwrap();
        assert_eq!(pollster::block_on(engine.finish::<Vec<String>>(task)).unwrap(), ["a", "b"]);
    }
}

#[test]
fn engines_run_side_by_side() {
    let threads = engines().enumerate().map(|(index, mut engine)| {
        engine.set("own", index).unwrap();
        std::thread::spawn(move || {
            engine
                .eval::<usize>("(do ((i 0 (+ i 1)) (sum 0 (+ sum own))) ((= i 10000) sum))")
                .unwrap()
        })
    });
    let sums: Vec<_> =
        threads.collect::<Vec<_>>().into_iter().map(|thread| thread.join().unwrap()).collect();
    assert_eq!(sums, [0, 10_000, 20_000, 30_000, 40_000]);
}
