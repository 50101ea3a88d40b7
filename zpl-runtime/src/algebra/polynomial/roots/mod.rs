//! Roots in the field of the coefficients.
//!
//! The search expands the polynomial about a point and reads from the Newton polygon how far away
//! the roots are, and from each edge's residual polynomial their next digit. A digit that several
//! roots share gives a new point to expand about.

mod nearest;
mod polygon;
mod search;
mod taylor;

pub(in crate::algebra) use search::{Disc, Expander, Nearest, gap_of_root, nearest, search};
pub(in crate::algebra) use taylor::GuardedExpander;

use crate::algebra::base::Coefficient;
use crate::limits::MAX_ROOTS_DEGREE;
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind, PolynomialOver, Ring};

/// What the digits of a polynomial say of its roots in one field, from [`PolynomialOver::roots`] or
/// [`roots_in`](crate::Polynomial::roots_in).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Roots<R: BaseRing = Ring> {
    /// The roots that exist and are simple, whatever the unknown digits are. They are correlated
    /// with the coefficients.
    pub simple: Vec<R::Element>,
    /// Where there may be further roots.
    pub clusters: Vec<Cluster<R>>,
    /// The most further roots that no ball holds, because leading coefficients are indistinguishable
    /// from zero. It is 0 if the last coefficient is known not to be zero.
    pub unbounded: usize,
}

// For Q_p alone, so that `Roots::default()` needs no annotation.
impl Default for Roots {
    fn default() -> Self {
        Self { simple: Vec::new(), clusters: Vec::new(), unbounded: 0 }
    }
}

/// Roots in an algebraic closure that the digits do not tell apart, or do not place in or out of
/// the field. A multiple root is always one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cluster<R: BaseRing = Ring> {
    /// It holds those of the roots that are in the field, which may be none. It is independent of
    /// every other number.
    pub ball: R::Element,
    /// How many roots there are, counted with multiplicity.
    pub multiplicity: usize,
}

impl<R: BaseRing> PolynomialOver<R> {
    /// The roots in the field of the coefficients, which is Q_p even if the ring is Z_p.
    ///
    /// Each simple root is one variable, by implicit differentiation. What the digits cannot decide
    /// is a [`Cluster`], never a root.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).print_mode(PrintMode::Terse).build()?;
    /// // (x − 2)(x − 1)²
    /// let roots = Polynomial::new(&z5, [-2, 5, -4, 1].map(|c| z5.approx(c, 6)))?.roots()?;
    /// assert_eq!(format!("{:?}", roots.simple), "[2 + O(5^6)]");
    /// assert_eq!(roots.clusters[0].ball.to_string(), "1 + O(5^3)");
    /// assert_eq!(roots.clusters[0].multiplicity, 2);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Method
    ///
    /// The search reads Newton polygons of Taylor expansions, and finds each digit by the
    /// Cantor–Zassenhaus algorithm, so p may be large. The Taylor coefficients are tracked, so a lattice
    /// separates roots that intervals cannot. From a = 1 + O(5^8) and b = 1 + 5^5 + O(5^8), the lattice
    /// models recover all 8 digits of both roots of (x − a)(x − b), where `Interval` has the cluster
    /// 1 + O(5^4). Where the digits rule roots out there is no cluster: (x + 1)² − 27, with coefficients
    /// known to O(3⁴), has none.
    ///
    /// A simple root ρ of Σ aᵢxⁱ has ∂ρ/∂aᵢ = −ρⁱ/f′(ρ). If that gives it the precision t, the terms of
    /// order two and up have a valuation of at least t + min(d, t − s). Here f′(ρ) has d known digits, and
    /// v(ρ − ρ′) ≤ s for every other root ρ′ in an algebraic closure.
    ///
    /// # Errors
    ///
    /// If every coefficient is indistinguishable from zero, or the degree or the valuation of a
    /// root's powers passes its [limit](crate::limits).
    #[track_caller]
    pub fn roots(&self) -> Result<Roots<R>, Error> {
        watched!(self.ring(), self.roots());
        let ring = self.ring();
        let _charge = ring.charge_to_caller();
        if self.coefficients().is_empty() {
            let message = "cannot list the roots of the zero polynomial: every number is one";
            return Err(ring.error(ErrorKind::Domain, message));
        }
        if self.coefficients().iter().all(Coefficient::is_doubtful) {
            let message = "cannot find the roots of a polynomial that is indistinguishable from \
                           zero: there are too few digits to decide; give it more";
            return Err(ring.error(ErrorKind::InsufficientPrecision, message));
        }
        let degree = self.coefficients().len() - 1;
        if degree > MAX_ROOTS_DEGREE {
            let message = format!(
                "cannot find the roots of a polynomial of degree {degree}: the limit is \
                 {MAX_ROOTS_DEGREE}"
            );
            return Err(ring.error(ErrorKind::LimitExceeded, message));
        }
        R::roots_of(self)
    }
}
