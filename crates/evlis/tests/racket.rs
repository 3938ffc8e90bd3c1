//! Random `cis352` programs must give what Racket gives. It needs Racket, so it runs only with
//! `cargo test -p evlis --test racket -- --ignored`.

use std::process::Command;

use evlis::Engine;
use evlis_compare::{Generator, Plan};

/// The generator avoids numbers that only Racket treats as Racket does, so these are put in.
const AWKWARD_NUMBERS: [&str; 5] = ["2.5", "-0.0", "1e21", "1e-7", "123456789012345678901"];

#[test]
#[ignore = "needs Racket"]
fn a_thousand_programs_agree_with_racket() {
    let generator = Generator::new("cis352".parse().unwrap(), false).unwrap();
    let cases = [Vec::new(), vec!["fractions"]]
        .into_iter()
        .flat_map(|only| Vec::from_iter(generator.cases(&Plan { seed: 0, count: 500, only })));
    let programs = Vec::from_iter(
        cases.zip(AWKWARD_NUMBERS.iter().cycle()).map(|(case, it)| case.text.replace("2/3", it)),
    );
    // `eval` keeps an unbound variable from being an error in the whole module.
    let lines = programs.iter().map(|program| {
        let value = format!("(eval '{program} here)");
        format!("(displayln (with-handlers ([exn:fail? (lambda (e) 'error)]) {value}))\n")
    });
    let module = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("random.rkt");
    let start = "#lang racket\n(define here (module->namespace 'racket))\n";
    std::fs::write(&module, start.to_owned() + &lines.collect::<String>()).unwrap();
    let answers = String::from_utf8(
        Command::new("racket").arg(&module).output().expect("Racket is installed").stdout,
    )
    .unwrap();
    assert_eq!(answers.lines().count(), programs.len());
    assert!(answers.lines().filter(|answer| *answer == "error").count() < programs.len() / 2);

    let mut engine = Engine::builder().language("cis352".parse().unwrap()).build();
    for (program, expected) in programs.iter().zip(answers.lines()) {
        let actual =
            engine.run("random", program).map_or("error".into(), |value| value.to_string());
        assert_eq!(actual, expected, "{program}");
    }
}
