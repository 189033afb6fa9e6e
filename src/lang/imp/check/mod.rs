//! What only Imp's own text can show. π checks the rest.

mod warnings;

pub use warnings::about_indentation;
