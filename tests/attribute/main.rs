//! `#[track_precision]` on the Rust that people write. The package in `tests/edition2021` compiles
//! these same tests in its edition.

#![forbid(unsafe_code)]
#![deny(warnings)]

mod agreement;
mod closures;
mod deletes;
mod entangled;
mod failures;
mod inference;
mod items;
mod left;
mod macros;
mod moves;
mod order;
mod promises;
mod quotients;
mod sharing;
mod sites;
mod statements;
mod support;
mod traps;
mod warnings;
mod witness;
