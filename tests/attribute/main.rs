//! `#[track_precision]` on the Rust that people write.

#![forbid(unsafe_code)]
#![deny(warnings)]

mod failures;
mod promises;
mod support;
