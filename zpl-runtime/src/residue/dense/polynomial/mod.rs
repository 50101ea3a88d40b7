//! Products and quotients of polynomials modulo a power of p.

mod cyclic;
mod division;
mod primes;
mod product;
mod remainders;
mod schoolbook;
mod term;
#[cfg(test)]
mod tests;
mod transform;
mod vector;

pub(crate) use division::{Divisor, series_inverse};
pub(crate) use product::{Product, product, sum_of_products};
