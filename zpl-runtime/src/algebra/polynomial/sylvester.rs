//! Resultants, discriminants and gcds, from the Sylvester matrix.
//!
//! Euclid's algorithm divides by the leading coefficient of each remainder, however few of its
//! digits are known, and must guess when none is. Elimination chooses its pivots and never guesses.

use super::Polynomial;
use crate::algebra::checked;
use crate::algebra::elimination::{Elimination, Entry, entry};
use crate::algebra::operators::Vector;
use crate::limits::MAX_MATRIX_ENTRIES;
use crate::{Error, ErrorKind, Padic, Ring};

impl Polynomial {
    /// The resultant: the determinant of the Sylvester matrix, or zero for a polynomial with no
    /// coefficients.
    ///
    /// Doubtful leading coefficients count towards the degrees, so the digits hold whatever their
    /// values are. To take them as zero, call [`trimmed`](Self::trimmed) first.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let x = &Polynomial::variable(&z5);
    /// assert!((x * x + 1).resultant(&(x - 3))? == 10);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the rings differ, or the matrix passes the [limit](crate::limits::MAX_MATRIX_ENTRIES).
    #[track_caller]
    pub fn resultant(&self, other: &Self) -> Result<Padic, Error> {
        let _charge = self.ring.charge_to_caller();
        self.ring.require_own(&other.ring)?;
        if self.coefficients.is_empty() || other.coefficients.is_empty() {
            return Ok(self.ring.exact(0));
        }
        let rows = sylvester_rows(&self.ring, &self.coefficients, &other.coefficients, 0)?;
        Elimination::determinant(&self.ring, rows)
    }

    /// The discriminant, or zero for a constant.
    ///
    /// Doubtful leading coefficients count towards the degree, as in [`resultant`](Self::resultant).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let f = Polynomial::new(&z5, [1, 7, 5].map(|c| z5.approx(c, 4)))?;
    /// assert!(f.discriminant()? == 7 * 7 - 4 * 5);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix passes the [limit](crate::limits::MAX_MATRIX_ENTRIES).
    #[track_caller]
    pub fn discriminant(&self) -> Result<Padic, Error> {
        let _charge = self.ring.charge_to_caller();
        let (f, n) = (&self.coefficients, self.formal_degree());
        match n {
            0 => return Ok(self.ring.exact(0)),
            1 => return Ok(self.ring.exact(1)),
            _ => {}
        }
        // In the Sylvester matrix of f and f', subtract n times the first row of f from the first
        // of f'. The leading coefficient is then alone in its column, and the minor is Res/a_n.
        let size = 2 * n - 2;
        check_sylvester_size(&self.ring, size)?;
        let multiples = |terms: &[Padic], first: i64| -> Result<Vec<Padic>, Error> {
            terms.iter().zip(first..).map(|(c, k)| checked::mul_integer(c, k)).collect()
        };
        let (derivative, difference) = (multiples(&f[1..], 1)?, multiples(&f[..n], -(n as i64))?);
        let rows = shifts(f, n - 2, size).chain(shifts(&difference, 1, size)).chain(shifts(
            &derivative,
            n - 1,
            size,
        ));
        let minor = Elimination::determinant(&self.ring, rows.collect())?;
        Ok(if (n * (n - 1) / 2).is_multiple_of(2) { minor } else { -minor })
    }

    /// The monic greatest common divisor; zero if both polynomials are indistinguishable from zero.
    ///
    /// Almost any change of the coefficients makes two polynomials coprime, so this is the common
    /// divisor of the highest degree that the known digits do not rule out. Its digits are those of
    /// the polynomials whose gcd has that degree. Doubtful leading coefficients are taken to be zero
    /// only if both polynomials have one, or if one has no other coefficient.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeProved).build()?;
    /// let x = &Polynomial::variable(&z5);
    /// let common = &(x + z5.approx(7, 4));
    /// let gcd = (common * (x - 1)).gcd(&(common * (x * x + 2)))?;
    /// assert_eq!(gcd.coefficients()[0].to_string(), "2 + 5 + O(5^4)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there are too few digits to find the divisor, if the rings differ, or if the Sylvester
    /// matrix passes the [limit](crate::limits::MAX_MATRIX_ENTRIES).
    #[track_caller]
    pub fn gcd(&self, other: &Self) -> Result<Self, Error> {
        let _charge = self.ring.charge_to_caller();
        self.ring.require_own(&other.ring)?;
        match (self.is_zero(), other.is_zero()) {
            (true, true) => Ok(Self::zero(&self.ring)),
            (false, true) => self.monic(),
            (true, false) => other.monic(),
            _ if other.has_sure_degree() => self.gcd_with_sure_degree(other),
            _ if self.has_sure_degree() => other.gcd_with_sure_degree(self),
            _ => self.trimmed().gcd_with_sure_degree(&other.trimmed()),
        }
    }

    fn has_sure_degree(&self) -> bool {
        self.coefficients.last().is_some_and(|c| !c.is_zero())
    }

    /// Whether Euclid's algorithm, which is the faster, reaches a constant without a guess.
    fn euclid_shows_coprime(&self, other: &Self) -> Result<bool, Error> {
        let (mut a, mut b) = (self.clone(), other.clone());
        while b.has_sure_degree() {
            if b.formal_degree() == 0 {
                return Ok(true);
            }
            let remainder = a.remainder(&b)?;
            (a, b) = (b, remainder);
        }
        Ok(false)
    }

    /// The corank of the Sylvester matrix is the degree of the gcd, as long as one of the leading
    /// coefficients is not zero. Here that of `other` is not.
    fn gcd_with_sure_degree(&self, other: &Self) -> Result<Self, Error> {
        if self.euclid_shows_coprime(other)? {
            return Ok(self.constant(self.ring.exact(1)));
        }
        let (f, g) = (&self.coefficients, &other.coefficients);
        let size = f.len() + g.len() - 2;
        let corank =
            size - Elimination::new(&self.ring, sylvester_rows(&self.ring, f, g, 0)?, size)?.rank();
        // Lost digits may hide pivots, but no divisor has a higher degree than its multiple.
        let degree = corank.min(self.formal_degree()).min(other.formal_degree());
        let mut divisors: Vec<Self> = [self, other]
            .into_iter()
            .filter(|f| f.formal_degree() == degree && f.has_sure_degree())
            .map(Self::monic)
            .collect::<Result<_, _>>()?;
        divisors.sort_by_key(|f| f.coefficients.iter().map(Padic::precision_absolute).min());
        match divisors.pop() {
            Some(most_precise) => Ok(most_precise),
            None if degree == 0 => Ok(self.constant(self.ring.exact(1))),
            None if degree == self.formal_degree() => Err(self.undecided_gcd(degree)),
            None => self.subresultant(other, degree)?.monic(),
        }
    }

    /// A combination uf + vg of exactly this degree, which is below both of theirs, with u and v of
    /// the least degrees. It is unique up to a factor, so it is the gcd if that has this degree.
    fn subresultant(&self, other: &Self, degree: usize) -> Result<Self, Error> {
        let rows = sylvester_rows(&self.ring, &self.coefficients, &other.coefficients, degree)?;
        let width = rows.len() - 1;
        let elimination = Elimination::new(&self.ring, rows, width)?;
        let coefficient = |x: &Entry| x.clone().unwrap_or_else(|| self.ring.exact(0));
        let combination = (elimination.remainder().next())
            .filter(|_| elimination.rank() == width)
            .map(|row| self.with_coordinates(row.iter().rev().map(coefficient).collect()));
        combination.filter(|f| f.degree() == Some(degree)).ok_or_else(|| self.undecided_gcd(degree))
    }

    fn undecided_gcd(&self, degree: usize) -> Error {
        let message = format!(
            "too few digits to decide the gcd: they neither rule out nor determine a common \
             divisor of degree {degree}; give the inputs more digits, or raise the caps"
        );
        self.ring.error(ErrorKind::InsufficientPrecision, message)
    }
}

/// The multiples of f and g by powers of x that the subresultant of degree `k` combines. For
/// k = 0 they are the Sylvester matrix.
fn sylvester_rows(
    ring: &Ring,
    f: &[Padic],
    g: &[Padic],
    k: usize,
) -> Result<Vec<Vec<Entry>>, Error> {
    let (m, n) = (f.len() - 1, g.len() - 1);
    let width = m + n - k;
    check_sylvester_size(ring, m + n)?;
    Ok(shifts(f, n - k, width).chain(shifts(g, m - k, width)).collect())
}

fn check_sylvester_size(ring: &Ring, size: usize) -> Result<(), Error> {
    let most = MAX_MATRIX_ENTRIES.isqrt();
    if size <= most {
        return Ok(());
    }
    let message = format!(
        "the degrees are too high: this needs a Sylvester matrix of {size} rows, and the limit is \
         {most}"
    );
    Err(ring.error(ErrorKind::LimitExceeded, message))
}

/// `count` rows of coefficients, highest degree first, each one column further to the right.
fn shifts(coefficients: &[Padic], count: usize, width: usize) -> impl Iterator<Item = Vec<Entry>> {
    (0..count).map(move |shift| {
        let mut row = vec![None; shift];
        row.extend(coefficients.iter().rev().map(entry));
        row.resize(width, None);
        row
    })
}
