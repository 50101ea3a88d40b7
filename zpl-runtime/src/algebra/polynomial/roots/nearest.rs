//! One root, from a starting value.

use super::search::Nearest;
use crate::limits::MAX_ROOTS_DEGREE;
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind, PolynomialOver};

impl<R: BaseRing> PolynomialOver<R> {
    /// The root that is nearer to `start` than every other root in an algebraic closure.
    ///
    /// Hensel's lemma gives one if f and `start` are integral and v(f(`start`)) > 2·v(f′(`start`)). It
    /// is correlated with the coefficients, and not with `start`, whose O-term does not count. The
    /// digits need not tell the other roots apart, and the root has as many as [`roots`](Self::roots) gives it.
    ///
    /// ```
    /// use zpl_runtime::{ErrorKind, prelude::*};
    ///
    /// let z7 = Ring::zp(7, Model::LatticeProved).build()?;
    /// let f = z7.parse_polynomial("x^4 - 2*x^2 + O(7^3)")?;
    /// assert_eq!(f.hensel_root(&z7.exact(3))?.to_string(), "3 + 7 + 2*7^2 + O(7^3)");
    /// assert_eq!(f.hensel_root(&z7.exact(1)).unwrap_err().kind(), ErrorKind::Domain);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no root is the nearest, or there are too few digits to tell; if `start` belongs to another
    /// ring, or the degree passes the [limit](MAX_ROOTS_DEGREE).
    #[track_caller]
    pub fn hensel_root(&self, start: &R::Element) -> Result<R::Element, Error> {
        watched!(self.ring(), self.hensel_root(start));
        let (ring, _charge) = (self.ring(), self.ring().charge_to_caller());
        let start = &ring.adopt(start)?;
        let (kind, reason) = match self.without_sure_zeros().coefficients().len() {
            0 | 1 => (ErrorKind::Domain, "the polynomial is constant".into()),
            length if length - 1 > MAX_ROOTS_DEGREE => (
                ErrorKind::LimitExceeded,
                format!("the degree passes the limit of {MAX_ROOTS_DEGREE}"),
            ),
            _ => match R::nearest_root(self, start)? {
                Nearest::Root(root) => return Ok(root),
                Nearest::Several(count) => (
                    ErrorKind::Domain,
                    format!("{count} roots are equally near; give a closer start, or use `roots`"),
                ),
                Nearest::Undecided => (
                    ErrorKind::InsufficientPrecision,
                    "there are too few digits to tell whether one root is the nearest; give the \
                     coefficients more, or raise the caps"
                        .into(),
                ),
            },
        };
        Err(ring.error(kind, format!("cannot lift {start} to a root: {reason}")))
    }
}
