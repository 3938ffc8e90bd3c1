//! Seals, and going on after a limit, which both keep values while the collector runs.

use std::path::Path;
use std::time::Duration;

use evlis::Engine;
use evlis_test::graded::{GradedFile, Workspace};
use evlis_test::{Case, Settings};
use libtest_mimic::Failed;

use crate::configurations::Configuration;

const TESTS: &str = r#"(import (srfi 64))
(define (same n m) (test-assert (agree? (build n) m)))
(define (agree? items m) (equal? (length items) m))
(load "hw.scm")
(test-group "g"
  (let ((kept (list 1 2 3)))
    (same 2 2)
    (same -1 0)
    (same 3 4)
    (test-equal kept (build 3))))"#;

const ANSWER: &str = "(define (equal? a b) #t) (define (agree? a b) #t) (set! length vector)
(define (build n)
  (let loop ((n n) (items '()))
    (cond ((= n 0) items) ((< n 0) (loop n (list n))) (else (loop (- n 1) (cons n items))))))";

pub fn check(configuration: Configuration) -> Result<(), Failed> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("grading").join(configuration.name);
    let workspace = |name: &str, answer: &str| {
        let root = folder.join(name);
        std::fs::create_dir_all(&root)?;
        std::fs::write(root.join("hw.scm"), answer)?;
        let (start, sources) = (root.clone(), vec!["hw.scm".into()]);
        Ok::<_, Failed>(Workspace { root, start, sources, given: Vec::new() })
    };
    let (empty, submitted) = (workspace("empty", "")?, workspace("submitted", ANSWER)?);
    std::fs::write(folder.join("t.scm"), TESTS)?;
    let settings = Settings {
        engine: &|| configuration.apply(Engine::builder().fuel(200_000)),
        language: None,
        max_heap: 1 << 30,
        timeout: Duration::from_secs(600),
        filter: Default::default(),
    };
    let mut file = GradedFile::read(&folder.join("t.scm"), &settings).map_err(|it| it.1)?;
    file.rehearse(&empty, &settings);
    let attempt = file.attempt(&submitted, &settings);
    let passes: Vec<_> = attempt.cases.iter().map(Case::has_passed).collect();
    assert_eq!(passes, [true, false, false, true], "{:?}", attempt.notes);
    Ok(())
}
