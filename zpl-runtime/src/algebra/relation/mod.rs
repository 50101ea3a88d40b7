//! Recognising numbers: small integer relations between them, and between the powers of one.

mod lattice;
mod lll;
mod search;

use num_bigint::BigInt;

use crate::ring::watched;
use crate::{Error, Extension, ExtensionElement, Padic, Ring};

impl Padic {
    /// A small integer polynomial of at most this `degree`, with a simple root that has the known
    /// digits. It is primitive, and is listed lowest degree first, the last coefficient positive.
    ///
    /// Any digits fit some polynomial. This one is so small that random digits fit such a one less
    /// than once in 100,000 times, which is evidence and no proof. For coefficients of b bits that takes
    /// about (`degree` + 1)·(b + 1) + 20 bits.
    ///
    /// ```
    /// use zpl_runtime::{ErrorKind, prelude::*};
    ///
    /// let x = (1 + Ring::qp(7, Model::LatticeProved).build()?.exact(2).sqrt()?) / 3;
    /// assert_eq!(x.algebraic_dependency(4)?, [-1, -6, 9].map(Into::into));
    /// let error = x.add_bigoh(5).algebraic_dependency(2).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::InsufficientPrecision);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it finds no polynomial that small, if `degree` is 0, or if it or the work passes its
    /// [limit](crate::limits::MAX_RELATION_WORK). Also for a constant of no ring.
    #[inline]
    #[track_caller]
    pub fn algebraic_dependency(&self, degree: usize) -> Result<Vec<BigInt>, Error> {
        watched!(self, self.algebraic_dependency(degree));
        search::algebraic_dependency(self.ring_for("algebraic dependency")?, self, degree)
    }
}

impl ExtensionElement {
    /// A small integer polynomial with this root, as for a [number](Padic::algebraic_dependency). The
    /// digits of all the coordinates count, but the polynomial must also be found without the last 20
    /// bits or so of each.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let k = Extension::unramified(&Ring::qp(3, Model::LatticeProved).build()?, 2, "a")?;
    /// let root = k.parse("1 + a")?.teichmuller()?;
    /// assert_eq!(root.algebraic_dependency(6)?, [1, 0, 0, 0, 1].map(Into::into));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for a number.
    #[inline]
    #[track_caller]
    pub fn algebraic_dependency(&self, degree: usize) -> Result<Vec<BigInt>, Error> {
        watched!(self.parent().base_ring(), self.algebraic_dependency(degree));
        search::algebraic_dependency(self.parent(), self, degree)
    }
}

impl Ring {
    /// Small integers cᵢ for which Σ cᵢ·`numbers`\[i\] is indistinguishable from zero. They are coprime,
    /// and the last that is not 0 is positive.
    ///
    /// They are too small to be chance, as in [`Padic::algebraic_dependency`].
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeProved).build()?;
    /// let logs = [z5.exact(2).log()?, z5.exact(3).log()?, z5.exact(72).log()?];
    /// assert_eq!(z5.integer_relation(&logs)?, [-3, -2, 1].map(Into::into));
    /// assert!(z5.integer_relation(&logs[..2]).is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it finds no relation that small, if there are fewer than two numbers or one is of another
    /// ring, or if their count or the work passes its [limit](crate::limits::MAX_RELATION_WORK).
    #[inline]
    #[track_caller]
    pub fn integer_relation(&self, numbers: &[Padic]) -> Result<Vec<BigInt>, Error> {
        watched!(self, self.integer_relation(numbers));
        search::integer_relation(self, numbers)
    }
}

impl Extension {
    /// A small integer relation between elements, as between [numbers](Ring::integer_relation).
    ///
    /// # Errors
    ///
    /// As for numbers.
    #[inline]
    #[track_caller]
    pub fn integer_relation(&self, elements: &[ExtensionElement]) -> Result<Vec<BigInt>, Error> {
        watched!(self.base_ring(), self.integer_relation(elements));
        search::integer_relation(self, elements)
    }
}
