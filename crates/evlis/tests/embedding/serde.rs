use std::collections::BTreeMap;

use evlis::{Engine, Serde, Value};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
enum Shape {
    Dot,
    Circle(f64),
    Line(i8, i8),
    Group { parts: Vec<Shape>, visible: Option<bool> },
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
struct Drawing {
    shapes: BTreeMap<String, Shape>,
    serial: (u64, char),
}

#[test]
fn each_kind_of_type_goes_there_and_back() {
    let group = |parts, visible| Shape::Group { parts, visible };
    let parts = vec![Shape::Dot, Shape::Circle(0.5), Shape::Line(-1, 2), group(vec![], None)];
    let drawing = Drawing {
        shapes: [("all".into(), group(parts, Some(false)))].into(),
        serial: (u64::MAX, 'x'),
    };
    let mut engine = Engine::new();
    let value: Value = engine.convert(Serde(&drawing)).unwrap();
    assert_eq!(
        engine.show(&value).unwrap(),
        "((shapes (\"all\" Group (parts Dot (Circle 0.5) (Line -1 2) (Group (parts) (visible . null))) (visible . #f))) \
         (serial 18446744073709551615 #\\x))"
    );
    assert_eq!(engine.convert::<Serde<Drawing>>(&value).unwrap().0, drawing);
}

#[test]
fn mistakes_are_placed_and_nothing_is_dropped() {
    let message = |text| Engine::new().eval::<Serde<Shape>>(text).unwrap_err().message().to_owned();
    assert_eq!(
        message("'(Group (parts (Circle \"wide\")))"),
        "parts: expected a real number, got \"wide\""
    );
    assert_eq!(message("'(Line 1 2 3)"), "expected fewer items, got (1 2 3)");
    assert_eq!(message("'(Dot 1)"), "expected no fields, got (1)");
    assert!(message("'Square").starts_with("unknown variant `Square`"));
    assert!(message("'#0=(Group (parts #0#))").ends_with("circular, or nested 128 deep"));
}
