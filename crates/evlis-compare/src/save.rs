//! Writing programs and their expected output as a test set.

use std::path::Path;
use std::{fs, io};

use crate::{Generator, Plan};

/// Writes `N-FEATURE.scm` and `.out` for each program, and `.err` for one that ends in an error.
/// The programs are bare, since not every interpreter reads comments. Gives how many there are.
pub fn save(generator: &Generator, plan: &Plan, folder: &Path) -> io::Result<usize> {
    fs::create_dir_all(folder)?;
    let (mut count, width) = (0, plan.count.to_string().len().max(3));
    for case in generator.cases(plan) {
        count += 1;
        let path = folder.join(format!("{count:0width$}-{}", case.feature.replace(' ', "-")));
        fs::write(path.with_extension("scm"), &case.text)?;
        fs::write(path.with_extension("out"), &case.expected.output)?;
        let error_file = path.with_extension("err");
        match &case.expected.error {
            Some(message) => fs::write(error_file, format!("{message}\n"))?,
            // An earlier set may have had a program of this name that failed.
            None if error_file.exists() => fs::remove_file(error_file)?,
            None => {}
        }
    }
    Ok(count)
}
