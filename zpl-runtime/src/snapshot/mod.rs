//! Numbers with their correlations, outside any ring. [`Snapshot`] gives the format.

mod data;
mod lines;
mod load;
mod read;
mod save;
mod stream;
mod write;

pub use data::Snapshot;
