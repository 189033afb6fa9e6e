//! `pidbg check`.

use super::arguments::Check;
use super::failure::{Exit, Failure, Outcome};
use super::program::ProgramFile;

/// Checks every file, and exits as for the worst of them.
pub fn check(arguments: &Check) -> Outcome {
    let mut worst = Exit::Finished;
    for path in &arguments.files {
        if let Err(failure) = ProgramFile::read(path, &arguments.reading).and_then(|file| file.accept()) {
            worst = worst.max(failure.report().map_err(Failure::Internal)?);
        }
    }
    Ok(worst)
}
