use std::fmt::Debug;
use std::sync::Arc;

use evlis::{Bytevector, Engine, FromScheme, IntoScheme, Limit, Opaque, Symbol, Value};

use crate::engines;

fn round_trip<T: FromScheme + IntoScheme + Clone + PartialEq + Debug>(item: T, written: &str) {
    let mut engine = Engine::new();
    let value: Value = engine.convert(item.clone()).unwrap();
    assert_eq!(engine.show(&value).unwrap(), written);
    assert_eq!(engine.convert::<T>(&value).unwrap(), item);
}

#[test]
fn values_come_back_as_they_went() {
    round_trip(i64::MIN, "-9223372036854775808");
    round_trip(u128::MAX, "340282366920938463463374607431768211455");
    round_trip(1e300, "1.0e+300");
    round_trip((true, 'λ', "é\n".to_owned()), r#"(#t #\λ "é\n")"#);
    round_trip(vec![Some(Symbol("a b".into())), None], "(|a b| #f)");
    round_trip(Bytevector(vec![0, 255]), "#u8(0 255)");
}

#[test]
fn a_value_that_does_not_fit_is_refused() {
    let mut engine = Engine::new();
    let message = |error: evlis::Error| error.message().to_owned();
    assert_eq!(
        engine.eval::<u8>("256").map_err(message).unwrap_err(),
        "expected an integer from 0 to 255, got 256"
    );
    assert_eq!(
        engine.eval::<i32>("1.5").map_err(message).unwrap_err(),
        "expected an exact integer, got 1.5"
    );
    assert_eq!(
        engine.eval::<(u8, u8)>("'(1)").map_err(message).unwrap_err(),
        "expected a list of 2, got (1)"
    );
    assert!(engine.eval::<Vec<u8>>("'#0=(1 . #0#)").is_err());
    assert_eq!(engine.eval::<(u8, u8)>("(floor/ 7 2)").unwrap(), (3, 1));
}

#[test]
fn shared_data_cannot_swell_past_the_heap_limit_on_its_way_out() {
    let mut engine = Engine::builder().max_heap(4 << 20).build();
    let cube = "(make-vector 5000 (make-vector 5000 (make-vector 5000 0)))";
    assert_eq!(engine.eval::<Vec<Vec<Vec<u64>>>>(cube).unwrap_err().limit(), Some(Limit::Heap));
}

#[test]
fn a_handle_survives_collections_and_knows_its_engine() {
    for mut engine in engines() {
        let kept: Vec<Value> =
            (0..50).map(|n| engine.eval(&format!("(list {n} (string #\\a))")).unwrap()).collect();
        engine.eval::<()>("(do ((i 0 (+ i 1))) ((= i 3000)) (make-vector 100))").unwrap();
        engine.collect_garbage();
        for (n, value) in kept.iter().enumerate() {
            assert_eq!(engine.convert::<(usize, String)>(value).unwrap(), (n, "a".into()));
        }
        let error = Engine::new().set("stolen", &kept[0]).unwrap_err();
        assert_eq!(error.message(), "the value belongs to another engine");
    }
}

#[test]
fn a_host_value_is_dropped_once_it_is_collected() {
    for mut engine in engines() {
        let shared = Arc::new(7u8);
        engine.set("held", Opaque::from(shared.clone())).unwrap();
        let handle: Value = engine.get("held").unwrap();
        assert_eq!(engine.show(&handle).unwrap(), "#<u8>");
        assert_eq!(
            engine.get::<Opaque<u16>>("held").unwrap_err().message(),
            "expected #<u16>, got #<u8>"
        );
        engine.set("held", false).unwrap();
        engine.collect_garbage();
        assert_eq!(Arc::strong_count(&shared), 2);
        drop(handle);
        engine.collect_garbage();
        assert_eq!(Arc::strong_count(&shared), 1);
    }
}

#[test]
fn setting_a_global_is_seen_by_code_that_assumed_it() {
    for mut engine in engines() {
        engine.eval::<()>("(define step 1) (define (total) (do ((i 0 (+ i 1)) (sum 0 (+ sum (abs step)))) ((= i 5000) sum)))").unwrap();
        assert_eq!(engine.call::<i64>("total", ()).unwrap(), 5000);
        engine.set("step", -2).unwrap();
        assert_eq!(engine.call::<i64>("total", ()).unwrap(), 10_000);
        engine.register("abs", |n: i64| n).unwrap();
        assert_eq!(engine.call::<i64>("total", ()).unwrap(), -10_000);
    }
}

#[test]
fn course_languages_have_globals_too() {
    for language in ["sicp", "cs61a", "csc4101", "wyas"] {
        let mut engine = Engine::builder().language(language.parse().unwrap()).build();
        engine.register("twice", |n: i64| 2 * n).unwrap();
        engine.set("base", 10).unwrap();
        engine.eval::<()>("(define (f n) (+ base (twice n)))").unwrap();
        assert_eq!(engine.call::<i64>("f", (4,)).unwrap(), 18, "{language}");
        assert!(engine.get::<i64>("absent").is_err());
    }
}
