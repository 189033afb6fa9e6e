//! `pidbg check`.

use crate::cli::arguments::Check;
use crate::cli::outcome::{Exit, Failure, Outcome};
use crate::cli::program_file::ProgramFile;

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
