//! Factors of polynomials over Q_p and its extensions, which `local` makes alike.
//!
//! `search` finds how the polynomial splits, with the valuations of `chain`. `newton` computes each
//! factor at the centres of the coefficients, and a `lifter` gives it its errors: by `variables`
//! over Q_p, and by `elements` over an extension. `modulus` and `stem` read the field of an
//! irreducible polynomial off the same search.

mod chain;
mod elements;
mod factorization;
mod floor;
mod hensel;
mod lifter;
mod local;
mod modulus;
mod newton;
mod search;
mod stem;
mod variables;

pub(in crate::algebra) use chain::padded;
pub(in crate::algebra) use factorization::factors;
pub use factorization::{Factorization, FactorizationOver};
pub(in crate::algebra) use hensel::lifts;
pub(in crate::algebra) use local::LocalField;
pub(in crate::algebra) use modulus::Invariants;
pub(in crate::algebra) use search::{Branch, FactorSearch};
pub(in crate::algebra) use stem::Stem;

/// The two methods of [`Parent`](crate::algebra::base::Parent) that lead here. They are not generic, so
/// the search is compiled in this crate, and not again in each program.
macro_rules! entry_points {
    () => {
        fn factors_of(
            polynomial: &$crate::PolynomialOver<Self>,
        ) -> Result<$crate::FactorizationOver<Self>, $crate::Error> {
            $crate::algebra::polynomial::factor::factors(polynomial)
        }

        fn lifts_of(
            polynomial: &$crate::PolynomialOver<Self>,
            factors: &[$crate::PolynomialOver<Self>],
        ) -> Result<Vec<$crate::PolynomialOver<Self>>, $crate::Error> {
            $crate::algebra::polynomial::factor::lifts(polynomial, factors)
        }
    };
}
pub(in crate::algebra) use entry_points;
