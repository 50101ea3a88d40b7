//! The one reader of numbers, polynomials, matrices and the elements of extensions.
//!
//! It goes from tokens (`lexer`, `cursor`) through one grammar (`grammar`, `scope`, `variables`,
//! `precision`, `ellipsis`, `positional`; `survey` and `rows` for tables; `field` for extensions) to
//! exact terms (`sum`, `powers`, `exact`, `entry`, `formula`), and only then to numbers (`reader`).
//! `lowest_terms` and `words` read what needs no ring.

mod cursor;
mod ellipsis;
mod entry;
mod exact;
mod fault;
mod field;
mod formula;
mod grammar;
mod lexer;
mod literal;
mod lowest_terms;
mod positional;
mod powers;
mod precision;
mod reader;
mod rows;
mod scope;
mod sum;
mod survey;
mod variables;
mod words;

pub(crate) use exact::from_decimal;
pub(crate) use fault::{Fault, Reading, abridged};
pub(crate) use formula::{FieldOperation, FieldStep, FieldTerm};
pub(crate) use literal::Literal;
pub(crate) use lowest_terms::LowestTerms;
pub(crate) use reader::Reader;
pub(crate) use rows::Grid;
pub(crate) use scope::{FieldNames, UNIFORMIZER};
pub(crate) use variables::require_variable_name;
pub(crate) use words::choice;
