//! p-adic numbers that keep every digit their inputs determine.

mod error;
mod exponent;
pub mod limits;
mod site;

pub use error::{Error, ErrorKind};
pub use exponent::Exponent;
