//! What the user works the debugger with: its keys, its prompt, and what lies over the panes.

pub mod help;
pub mod keys;
pub mod overlay;
pub mod prompt;
pub mod question;
