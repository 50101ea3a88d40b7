//! Numbers, polynomials and matrices as text.
//!
//! Reading goes from tokens (`lexer`, `cursor`) through one grammar (`grammar`, `positional`,
//! `rows`) to exact terms (`sum`, `powers`, `exact`), and only then to variables (`parse`).

mod cursor;
mod exact;
mod fault;
mod grammar;
mod lexer;
mod parse;
mod positional;
mod powers;
mod print;
mod rows;
mod sum;

pub use print::PrintMode;
pub(crate) use print::{Expansion, pad};
