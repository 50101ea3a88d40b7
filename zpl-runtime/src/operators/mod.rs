//! The operators. `table` says which types combine, and how. From its rows `forms` writes the impls
//! of `std::ops`, and `term` the lookup by type id that expansions use.

mod forms;
mod mixed;
mod plain;
pub(crate) mod table;
pub(crate) mod term;

pub use plain::{assign_exactly, attempted, equals_exactly, exactly, noted, remainder};
pub use term::{Term, exact_or_term, term};
