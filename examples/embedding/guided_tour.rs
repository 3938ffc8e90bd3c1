//! A walk through the API: `cargo run -p evlis-examples --example guided_tour`.

use std::sync::atomic::{AtomicU32, Ordering};

use evlis::{Context, Engine, Library, Limit, Limits, Opaque, Rest, Result, Symbol, Value};

fn main() -> Result<()> {
    let mut engine = Engine::new();
    evaluating(&mut engine)?;
    host_procedures(&mut engine)?;
    host_values(&mut engine)?;
    errors(&mut engine)?;
    limits(&mut engine)?;
    println!("That is the tour.");
    Ok(())
}

fn evaluating(engine: &mut Engine) -> Result<()> {
    // The type that you ask for says how the result is converted.
    assert_eq!(engine.eval::<u128>("(expt 2 100)")?, 1 << 100);
    assert_eq!(engine.eval::<Vec<char>>(r#"(string->list "abc")"#)?, ['a', 'b', 'c']);

    // Globals go both ways, and procedures are called by name.
    engine.set("rate", 0.25)?;
    engine.eval::<()>("(define (with-tax price) (* price (+ 1 rate)))")?;
    assert_eq!(engine.call::<f64>("with-tax", (80,))?, 100.0);
    assert_eq!(engine.get::<f64>("rate")?, 0.25);

    // A `Value` holds anything for later.
    let next: Value = engine.eval("(let ((n 0)) (lambda () (set! n (+ n 1)) n))")?;
    engine.call::<()>(&next, ())?;
    assert_eq!(engine.call::<u8>(&next, ())?, 2);
    Ok(())
}

fn host_procedures(engine: &mut Engine) -> Result<()> {
    // A closure may keep state of its own.
    let mut issued = 0;
    engine.register("ticket", move |prefix: String| {
        issued += 1;
        format!("{prefix}-{issued}")
    })?;
    assert_eq!(engine.eval::<String>(r#"(ticket "a") (ticket "b")"#)?, "b-2");

    // With a `Context` it can call back, and use state that is lent for one call.
    engine.register("update-each!", |context: &mut Context, update: Value| -> Result<()> {
        for index in 0..context.state::<Vec<i64>>()?.len() {
            let old = context.state::<Vec<i64>>()?[index];
            context.state::<Vec<i64>>()?[index] = context.call(&update, (old,))?;
        }
        Ok(())
    })?;
    let mut scores: Vec<i64> = vec![1, 2, 3];
    engine.lend(&mut scores).eval::<()>("(update-each! square)")?;
    assert_eq!(scores, [1, 4, 9]);

    // A library keeps names out of the way until they are imported.
    let mean = |Rest::<f64>(samples)| samples.iter().sum::<f64>() / samples.len() as f64;
    engine.add_library(Library::new("(host statistics)").procedure("mean", mean))?;
    assert_eq!(engine.eval::<f64>("(import (host statistics)) (mean 1 2 6)")?, 3.0);
    Ok(())
}

fn host_values(engine: &mut Engine) -> Result<()> {
    struct Turnstile(AtomicU32);

    let turnstile = Opaque::new(Turnstile(AtomicU32::new(0)));
    engine.set("gate", turnstile.clone())?;
    engine.register("pass!", |gate: Opaque<Turnstile>| gate.0.fetch_add(1, Ordering::Relaxed))?;
    engine.eval::<()>("(pass! gate) (pass! gate)")?;
    assert_eq!(turnstile.0.load(Ordering::Relaxed), 2);
    Ok(())
}

fn errors(engine: &mut Engine) -> Result<()> {
    // A Rust error can be caught in Scheme.
    engine.register("parse-port", |text: String| text.parse::<u16>())?;
    assert_eq!(
        engine.eval::<u16>(r#"(guard (e ((error-object? e) 80)) (parse-port "http"))"#)?,
        80
    );

    // A Scheme error comes with its place, its backtrace and what was raised.
    let error = engine.eval::<()>("(define (fail) (raise 'no-stock))\n(list (fail))").unwrap_err();
    assert_eq!(error.to_string(), "<eval>:1:16: error: uncaught exception: no-stock");
    assert_eq!(error.backtrace()[0].procedure, "fail");
    assert_eq!(engine.convert::<Symbol>(error.raised())?.0, "no-stock");

    // Nothing outside the program has been granted.
    assert!(engine.eval::<()>(r#"(open-input-file "Cargo.toml")"#).is_err());
    Ok(())
}

fn limits(engine: &mut Engine) -> Result<()> {
    engine.set_limits(Limits::new().fuel(1000));
    let count = "(let count ((n 0)) (if (< n 5000) (count (+ n 1)) n))";
    assert_eq!(engine.eval::<u32>(count).unwrap_err().limit(), Some(Limit::Fuel));

    // A task pauses where a plain call would fail.
    let mut task = engine.start(count)?;
    assert_eq!(engine.resume::<u32>(&mut task, 1000)?, None);
    assert_eq!(engine.resume::<u32>(&mut task, 10_000)?, Some(5000));
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
