//! Runs each Scheme file under `tests/` and `examples/`, and each example in the languages' pages,
//! in every engine configuration.

#[path = "../../evlis/tests/support/configurations.rs"]
mod configurations;
#[path = "support/grading.rs"]
mod grading;

use std::path::{Path, PathBuf};
use std::time::Duration;

use configurations::{CONFIGURATIONS, Configuration};
use evlis::Engine;
use evlis_test::Settings;
use libtest_mimic::{Arguments, Failed, Trial};

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap();
    let files = ["tests", "examples"]
        .iter()
        .flat_map(|folder| evlis_test::discover(&root.join(folder)).unwrap());
    let pages = root.join("docs/languages").read_dir().unwrap().map(|page| page.unwrap().path());
    let named =
        files.map(|file| (file.clone(), file)).chain(pages.map(|page| (example_in(&page), page)));
    let mut trials = Vec::new();
    for (file, origin) in named {
        for configuration in CONFIGURATIONS {
            let name = format!(
                "{} [{}]",
                origin.strip_prefix(root).unwrap().display(),
                configuration.name
            );
            let file = file.clone();
            trials.push(Trial::test(name, move || check(&file, configuration)));
        }
    }
    for configuration in CONFIGURATIONS {
        let name = format!("grading [{}]", configuration.name);
        trials.push(Trial::test(name, move || grading::check(configuration)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

/// Copies a page's first Scheme block to a file.
fn example_in(page: &Path) -> PathBuf {
    let text = std::fs::read_to_string(page).unwrap();
    let block =
        text.split("```").find_map(|block| block.strip_prefix("scheme").map(str::trim_start));
    let file = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join(page.file_name().unwrap())
        .with_extension("scm");
    std::fs::write(&file, block.expect("each page has an example")).unwrap();
    file
}

fn check(file: &Path, configuration: Configuration) -> Result<(), Failed> {
    let engine = &|| configuration.apply(Engine::builder().trusted());
    let report = evlis_test::run(
        file,
        &Settings {
            engine,
            language: None,
            max_heap: 1 << 30,
            timeout: Duration::from_secs(600),
            filter: Default::default(),
        },
    );
    let failures: Vec<_> = report.failures().collect();
    if failures.is_empty() && !report.cases.is_empty() {
        Ok(())
    } else {
        Err(failures.join("\n").into())
    }
}
