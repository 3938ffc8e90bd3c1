//! Wrong usage, and `--save`.

use crate::{EVLIS, LANGUAGES, compare, evlis};

#[test]
fn wrong_usage_is_explained() {
    evlis(&["compare", "--", EVLIS]).expect(2, "needs a language; give --lang one of cis352, ");
    evlis(&["compare", "--lang", "wyas"]).expect(2, "COMMAND");
    compare("r7rs", &[], &[EVLIS]).expect(2, "cannot generate programs in r7rs");
    compare("wyas", &[], &["./no-such-command"]).expect(2, "cannot start ./no-such-command");
    compare("wyas", &["--only", "assignment"], &[EVLIS])
        .expect(2, "wyas has no feature `assignment`; its features are: basics, ");
    compare("wyas", &[], &["python3 mine.py"]).expect(2, "leave out the quotation marks");
    compare("wyas", &["--fuel", "9"], &[EVLIS]).expect(2, "only by --timeout");
    compare("wyas", &["--ignore", "("], &[EVLIS]).expect(2, "unclosed group");
    compare("wyas", &["--count", "0"], &[EVLIS]).expect(2, "--count");
    compare("wyas", &["--sandbox"], &[EVLIS]).expect(2, "sandbox");
}

#[test]
fn a_saved_program_prints_its_saved_output() {
    for language in LANGUAGES {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().to_str().unwrap();
        evlis(&[
            "compare",
            "--lang",
            language,
            "--only=basics,errors",
            "--count=6",
            "--save",
            path,
        ])
        .expect(0, "saved 6 programs");
        let files = folder.path().read_dir().unwrap().map(|entry| entry.unwrap().path());
        let mut failures = 0;
        for program in files.filter(|file| file.extension().unwrap() == "scm") {
            let run = evlis(&["--lang", language, program.to_str().unwrap()]);
            let saved = |extension| std::fs::read_to_string(program.with_extension(extension));
            match saved("err") {
                Ok(message) => failures += run.expect(1, message.trim_end()).status,
                Err(_) => assert_eq!((run.status, run.text), (0, saved("out").unwrap())),
            }
        }
        assert_eq!(failures, 3, "{language}");
    }
}
