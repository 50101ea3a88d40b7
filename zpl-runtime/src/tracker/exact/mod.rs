//! The exact tracker: a row for each generator that some other column depends on.

mod copy;
mod echelonising;
mod matrix;
mod reduce;
mod run;
mod shape;

pub(super) use matrix::ExactColumns;
