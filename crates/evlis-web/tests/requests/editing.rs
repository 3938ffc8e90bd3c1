use serde_json::json;

use crate::ask;

#[test]
fn the_languages_are_listed_with_the_default_first() {
    let reply = ask(json!({ "type": "languages" }));
    assert_eq!(reply["names"][0], "r7rs");
    assert!(reply["keywords"].as_array().unwrap().contains(&json!("lambda")));
}

#[test]
fn a_check_gives_errors_and_warnings_with_their_ranges() {
    let reply = ask(json!({ "type": "check", "source": "\"😀\" (lenght 1)\n(car 5)" }));
    assert_eq!(reply["errors"][0]["place"]["range"], json!([6, 12]));
    assert_eq!(reply["warnings"][0]["place"]["line"], 2);
}

#[test]
fn a_check_of_an_endless_macro_ends() {
    for source in [
        "(define-syntax m (syntax-rules () ((_ x) (m (x x))))) (m 1)",
        "(define-macro (m) (let loop () (loop))) (m)",
    ] {
        let reply = ask(json!({ "type": "check", "source": source }));
        assert_eq!(reply["errors"][0]["kind"], "limit", "{reply}");
    }
}

#[test]
fn lines_are_indented_from_the_one_that_is_named() {
    let reply = ask(json!({ "type": "indent", "source": "(define (f)\n(g 1\n\"a\n", "line": 1 }));
    assert_eq!(reply["indentations"], json!([2, 5, null]));
}

#[test]
fn the_language_decides_where_an_input_ends() {
    let is_complete = |language, source| {
        ask(json!({ "type": "is-complete", "language": language, "source": source }))["isComplete"]
            == true
    };
    assert!(is_complete("r7rs", "CAR") && !is_complete("r7rs", "(car"));
    assert!(is_complete("lisp15", "CAR ((A))") && !is_complete("lisp15", "CAR"));
}
