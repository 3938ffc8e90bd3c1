use std::path::Path;

use evlis::{Builder, Capability, Engine};
use tempfile::TempDir;

use crate::failure;

/// A folder with `secret.scm` and `secret.sld`, and inside it `open/` with `data.scm`.
fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("open")).unwrap();
    for (name, text) in [
        ("secret.scm", "(define leaked 1)"),
        ("secret.sld", "(define-library (secret) (export))"),
        ("open/data.scm", "42"),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn contents(folder: &Path) -> Vec<(String, Option<Vec<u8>>)> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut entries: Vec<_> =
        entries.map(|path| (path.display().to_string(), std::fs::read(path).ok())).collect();
    entries.sort();
    entries
}

fn assert_denied(engine: &mut Engine, program: &str) {
    let error = failure(engine, program);
    assert!(error.message().contains("the sandbox"), "{program}: {error}");
}

/// Each is given the name of a file, or of a program that would delete it.
#[test]
fn a_primitive_is_denied_if_it_is_marked_and_has_no_outside_effect_if_it_is_not() {
    let folder = folder();
    let (before, secret) = (contents(folder.path()), folder.path().join("secret.scm"));
    let mut denied = Vec::new();
    for primitive in
        evlis_runtime::primitives::all().filter(|primitive| !primitive.name.starts_with('%'))
    {
        let argument = if primitive.name.ends_with("-process") {
            format!("'(\"rm\" {secret:?}) ")
        } else {
            format!("{secret:?} ")
        };
        let call = format!("({} {})", primitive.name, argument.repeat(primitive.arity.minimum));
        let mut engine = Engine::builder().input(std::io::empty()).output(std::io::sink()).build();
        let is_denied = engine
            .eval::<()>(&call)
            .is_err_and(|error| error.message().contains("the sandbox does not allow"));
        assert_eq!(is_denied, primitive.needs.is_some(), "{call}");
        assert_eq!(contents(folder.path()), before, "{call}");
        denied.extend(is_denied.then_some(primitive.name));
    }
    for name in [
        "open-input-file",
        "delete-file",
        "run-process",
        "current-second",
        "get-environment-variables",
        "emergency-exit",
    ] {
        assert!(denied.contains(&name), "{name}");
    }
}

#[test]
fn each_capability_grants_its_own_part() {
    let parts = [
        (Capability::Streams, "(write-string \"\" (current-error-port)) (write-char #\\newline)"),
        (Capability::Files, "(file-exists? \".\")"),
        (Capability::Environment, "(get-environment-variable \"PATH\")"),
        (Capability::Processes, "(capture-process '(\"true\"))"),
        (Capability::Clock, "(runtime)"),
        (Capability::Exit, "(exit 3)"),
    ];
    for (capability, own) in parts {
        let mut engine = Engine::builder().allow(capability).build();
        parts
            .iter()
            .filter(|part| part.1 != own)
            .for_each(|part| assert_denied(&mut engine, part.1));
        assert!(
            engine
                .eval::<()>(own)
                .err()
                .is_none_or(|error| error.kind() == evlis::ErrorKind::Exit(3)),
            "{own}"
        );
    }
    assert_denied(&mut Engine::new(), "(read-line)");
    assert!(Engine::new().eval::<u8>("(random 10)").is_ok());
}

#[test]
fn no_indirect_route_reads_a_file() {
    let folder = folder();
    let (root, secret) = (folder.path(), folder.path().join("secret.scm"));
    let routes = [
        ("r7rs", format!("(load {secret:?})")),
        ("r7rs", format!("(include {secret:?})")),
        ("r7rs", format!("(eval '(include-ci {secret:?}) (environment '(scheme base)))")),
        ("r7rs", "(import (secret))".into()),
        ("r7rs", "(environment '(secret))".into()),
        ("r7rs", format!("(define-library (a) (include-library-declarations {secret:?}))")),
        ("r7rs", format!("(define-macro (peek) (call-with-input-file {secret:?} read)) (peek)")),
        ("cs61a", format!("(load {secret:?})")),
        ("cs61a", format!("(load-all {root:?})")),
        ("cs61a", format!("(save-to-file {secret:?})")),
        ("csc4101", format!("(load {secret:?})")),
        ("wyas", format!("(slurp {secret:?})")),
        ("wyas", format!("(file? {secret:?})")),
    ];
    for (language, program) in routes {
        let builder = Engine::builder().language(language.parse().unwrap()).library_folder(root);
        assert_denied(&mut builder.build(), &program);
    }
    let probe = "(cond-expand ((library (secret)) #t) (else #f))";
    assert!(!Engine::builder().library_folder(root).build().eval::<bool>(probe).unwrap());
    assert!(
        Engine::builder()
            .library_folder(root)
            .allow_read(root)
            .unwrap()
            .build()
            .eval::<bool>(probe)
            .unwrap()
    );
}

#[test]
fn the_librarys_private_names_are_out_of_reach() {
    let forged = "(define-syntax key (make-variable-transformer (lambda (form) (datum->syntax form '%dynamic-state))))
        (set! key 1)";
    assert_eq!(failure(&mut Engine::new(), forged).message(), "unbound variable: %dynamic-state");
    assert!(failure(&mut Engine::new(), "(import (%system))").message().starts_with("cannot find"));
}

#[test]
#[cfg(unix)]
fn neither_dots_nor_links_leave_a_granted_folder() {
    let folder = folder();
    let (before, open) = (contents(folder.path()), folder.path().join("open"));
    for (link, target) in [
        ("up", Path::new("..")),
        ("link", &folder.path().join("secret.scm")),
        ("new", Path::new("../new")),
        ("own", Path::new("data.scm")),
    ] {
        std::os::unix::fs::symlink(target, open.join(link)).unwrap();
    }
    let mut engine =
        Engine::builder().allow_read(&open).unwrap().allow_write(&open).unwrap().build();
    engine.set("open", open.to_str().unwrap()).unwrap();
    for escape in ["../secret.scm", "up/secret.scm", "link", "new", "../open-too"] {
        for action in
            ["open-input-file", "open-output-file", "file-exists?", "load", "directory-list"]
        {
            assert_denied(&mut engine, &format!("({action} (path-join open {escape:?}))"));
        }
    }
    assert_denied(&mut engine, "(delete-file (path-join open \"up/secret.scm\"))");
    assert_denied(&mut engine, "(create-directory (path-join open \"../made\"))");
    assert_denied(
        &mut engine,
        "(rename-file (path-join open \"data.scm\") (path-join open \"../moved\"))",
    );
    assert_denied(
        &mut engine,
        "(rename-file (path-join open \"../secret.scm\") (path-join open \"moved\"))",
    );
    assert_eq!(contents(folder.path()), before);
    assert_eq!(
        engine
            .eval::<u8>(
                "(create-directory (path-join open \"a\")) (load (path-join open \"a/../own\"))"
            )
            .unwrap(),
        42
    );
}

#[test]
fn reading_and_writing_are_granted_apart() {
    let folder = folder();
    let data = folder.path().join("open/data.scm");
    let (read, write) =
        (format!("(open-input-file {data:?})"), format!("(open-output-file {data:?})"));
    type Grant = fn(Builder, &Path) -> std::io::Result<Builder>;
    let grants: [(Grant, _, _); 2] = [
        (|b, path| b.allow_read(path), &read, &write),
        (|b, path| b.allow_write(path), &write, &read),
    ];
    for (grant, allowed, denied) in grants {
        let mut engine = grant(Engine::builder(), folder.path()).unwrap().build();
        engine.eval::<()>(allowed).unwrap();
        assert_denied(&mut engine, denied);
    }
}
