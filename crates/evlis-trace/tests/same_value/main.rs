//! Every expression that the substitution model prints has the value of the one that it came from.

mod random;

use std::path::Path;

use evlis::Engine;
use evlis_trace::{Marks, Tracer};

/// The expressions of each derivation, and the definitions that are lifted on the way.
#[derive(Default)]
struct Printed {
    derivations: Vec<Vec<String>>,
    lifted: Vec<String>,
}

fn parse(text: &str) -> Printed {
    // The derivation in progress at each depth of asides.
    let (mut printed, mut open, mut is_lifted) = (Printed::default(), Vec::new(), false);
    for line in text.replace(['«', '»', '‹', '›'], "").lines() {
        let (depth, line) = (line.matches("  │ ").count(), line.trim_start_matches("  │ "));
        let code = line.split(" ; ").next().unwrap();
        if line.starts_with("; ") {
            open.truncate(depth);
            open.push(printed.derivations.len());
            printed.derivations.push(vec![String::new()]);
            is_lifted = false;
        } else if let Some(code) = code.strip_prefix("+ ") {
            printed.lifted.push(code.into());
            is_lifted = true;
        } else if let Some(code) = code.strip_prefix("→ ") {
            printed.derivations[open[depth]].push(code.into());
            is_lifted = false;
        } else if !code.trim().is_empty() {
            let list =
                if is_lifted { &mut printed.lifted } else { &mut printed.derivations[open[depth]] };
            *list.last_mut().unwrap() += code;
        }
    }
    printed
}

/// Returns how many expressions were evaluated.
fn check(source: &str) -> usize {
    let mut tracer = Tracer::new(Engine::builder(), 20_000, std::io::sink());
    let result = tracer.run(|engine| engine.run_program("p.scm", source));
    let text = tracer.finish().to_steps(Marks::Plain);
    assert!(result.is_ok() && !text.contains("stops here"), "{source}\n{text}");
    let printed = parse(&text);
    // Without its `#lang` line a program runs form by form, and its names stay for later ones.
    let language = evlis::Language::of_source(source).unwrap().unwrap_or_default();
    let forms = source.lines().filter(|line| !line.starts_with("#lang"));
    let mut engine = Engine::builder().language(language).output(std::io::sink()).build();
    let mut run = |code: &str| match engine.run("p.scm", code) {
        Ok(value) => value.to_string(),
        Err(error) => panic!("{code}\nfails: {}\n{source}\n{text}", error.message()),
    };
    run(&forms.chain(printed.lifted.iter().map(|it| &**it)).collect::<Vec<_>>().join("\n"));
    let mut count = 0;
    for expressions in &printed.derivations {
        let whole = expressions.iter().filter(|it| !it.contains("#<") && !it.contains('…'));
        let whole = whole.filter(|it| !it.trim().is_empty() && !it.trim().starts_with("(define"));
        let values: Vec<_> = whole.map(|code| (code, run(code))).collect();
        for pair in values.windows(2) {
            // A procedure's printed name depends on how it was reached.
            let is_code = pair.iter().all(|it| it.1.contains("procedure"));
            assert!(is_code || pair[0].1 == pair[1].1, "{pair:#?}\n{source}\n{text}");
        }
        count += values.len();
    }
    count
}

#[test]
fn homework_keeps_its_value_at_every_reduction() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/same_value/programs");
    for file in std::fs::read_dir(folder).unwrap() {
        let file = file.unwrap().path();
        let count = check(&std::fs::read_to_string(&file).unwrap());
        println!("{}: {count} expressions", file.display());
        assert!(count >= 10, "{} has only {count} expressions", file.display());
    }
}

#[test]
fn random_programs_keep_their_value_at_every_reduction() {
    let seeds = std::env::var("EVLIS_SEEDS").map_or(60, |count| count.parse().unwrap());
    let count: usize = (0..seeds).map(|seed| check(&random::program(seed))).sum();
    println!("{count} expressions");
    assert!(count > 20 * seeds as usize, "only {count} expressions");
}
