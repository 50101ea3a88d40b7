//! `#[track_precision]` on the Rust that people write. The package in `tests/edition2021` compiles
//! these same tests in its edition.

#![forbid(unsafe_code)]
#![deny(warnings)]

mod agreement;
mod closures;
mod deletes;
mod failures;
mod inference;
mod items;
mod macros;
mod moves;
mod order;
mod promises;
mod sharing;
mod sites;
mod statements;
mod support;
mod traps;
mod witness;
