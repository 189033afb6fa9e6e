//! The subcommands and their formats.

mod basics;
#[cfg(unix)]
mod colour;
#[cfg(unix)]
mod completions;
mod diff;
mod exports;
mod files;
mod ocampiler;
#[cfg(unix)]
mod page;
mod quiz;
mod table;
