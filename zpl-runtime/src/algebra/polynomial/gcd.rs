//! Greatest common divisors, from the Sylvester matrix.

use super::coefficients::PolynomialOver;
use super::sylvester::sylvester_rows;
use crate::algebra::base::Coefficient;
use crate::algebra::convolution::Support;
use crate::algebra::elimination::{Elimination, Pivoting, SparseEntry, number};
use crate::algebra::operators::Vector;
use crate::ring::watched;
use crate::sort::SortShared;
use crate::{BaseRing, Error, ErrorKind, Padic, RingElement};

const QUESTION: &str = "the gcd";

impl<R: BaseRing> PolynomialOver<R> {
    /// The monic greatest common divisor; zero if both polynomials are indistinguishable from zero.
    ///
    /// Almost any change of the coefficients makes two polynomials coprime, so this is the common
    /// divisor of the highest degree that the known digits do not rule out. Its digits are those of
    /// the polynomials whose gcd has that degree. Doubtful leading coefficients are taken to be zero
    /// only if both polynomials have one, or if one has no other coefficient. Those, and the
    /// remainders by a divisor other than 1, [count as guesses](crate::Ring::number_of_guesses).
    ///
    /// Unlike Euclid's algorithm, it never guesses the degree of a remainder. The corank of the Sylvester
    /// matrix bounds the degree of the gcd. For each degree from there down, a subresultant is the only
    /// possible divisor. It is the answer if the remainders of both polynomials may vanish together, which
    /// a lattice decides in every model. In `LatticeFloat`, when the inputs nearly fill the cap, a rounding
    /// can still hide a common factor.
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
    /// If the digits neither determine nor rule out a divisor of some degree, if the ring refuses a guess, if
    /// the rings differ, or if the Sylvester matrix passes the [limit](crate::limits::MAX_MATRIX_ENTRIES).
    #[track_caller]
    pub fn gcd(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.gcd(other));
        let _charge = self.ring.charge_to_caller();
        let [f, g] = self.gcd_operands(other)?;
        f.gcd_of_operands(&g)
    }

    /// `self` and `other`, without the leading coefficients that the gcd takes to be zero. Each is then
    /// zero or has a digit, and unless both are zero, one has a sure degree.
    pub(super) fn gcd_operands(&self, other: &Self) -> Result<[Self; 2], Error> {
        self.ring.require_own(&other.ring)?;
        let [f, g] = [self, other].map(Self::without_sure_zeros);
        Ok(match (f.known_length(), g.known_length()) {
            (1.., 1..) if f.has_sure_degree() || g.has_sure_degree() => [f, g],
            _ => [f.truncate(f.guess_length(QUESTION)?), g.truncate(g.guess_length(QUESTION)?)],
        })
    }

    /// The gcd of two polynomials from [`gcd_operands`](Self::gcd_operands).
    pub(super) fn gcd_of_operands(&self, other: &Self) -> Result<Self, Error> {
        match (self.coefficients.len(), other.coefficients.len()) {
            (0, 0) => Ok(self.clone()),
            (_, 0) => self.monic(),
            (0, _) => other.monic(),
            _ if other.has_sure_degree() => self.gcd_with_sure_degree(other),
            _ => other.gcd_with_sure_degree(self),
        }
    }

    /// This polynomial, without the leading coefficients that are zero by construction.
    pub(super) fn without_sure_zeros(&self) -> Self {
        self.with_coordinates(Support::of(&self.coefficients).trimmed().to_vec())
    }

    /// Whether the last coefficient is known not to be zero.
    pub(super) fn has_sure_degree(&self) -> bool {
        self.coefficients.last().is_some_and(|c| !c.is_doubtful())
    }

    /// Whether Euclid's algorithm, which is the faster, reaches a constant without a guess.
    fn euclid_shows_coprime(&self, other: &Self) -> Result<bool, Error> {
        let (mut a, mut b) = (self.clone(), other.clone());
        while b.has_sure_degree() {
            if b.formal_degree() == 0 {
                return Ok(true);
            }
            let remainder = a.remainder(&b)?;
            if remainder.may_be_rounding_of(&a) {
                break;
            }
            (a, b) = (b, remainder);
        }
        Ok(false)
    }

    /// Whether this remainder of `dividend` may be nothing but untracked roundings of `LatticeFloat`: half
    /// the working digits have cancelled, and no coefficient is larger than its roundings.
    fn may_be_rounding_of(&self, dividend: &Self) -> bool {
        let half = self.ring.base_ring().working_digits() / 2;
        let size = |f: &Self| f.variables().map(|x| x.state().valuation()).min();
        size(self).zip(size(dividend)).is_some_and(|(own, whole)| own >= whole + half)
            && self.variables().all(|x| x.valuation() >= x.precision_above_roundings())
    }

    fn variables(&self) -> impl Iterator<Item = &Padic> {
        self.coefficients.iter().flat_map(|c| c.variables())
    }

    /// The gcd, where the leading coefficient of `other` is known not to be zero. The corank of the
    /// Sylvester matrix then bounds its degree.
    fn gcd_with_sure_degree(&self, other: &Self) -> Result<Self, Error> {
        if self.euclid_shows_coprime(other)? {
            return self.unit();
        }
        let (f, g) = (&self.coefficients, &other.coefficients);
        let size = f.len() + g.len() - 2;
        let rows = sylvester_rows(&self.ring, f, g, 0)?;
        let corank = size - Elimination::for_rank(&self.ring, rows, size, Pivoting::Full)?.rank();
        // Lost digits may hide pivots, but no divisor has a higher degree than its multiple.
        let highest = corank.min(self.formal_degree()).min(other.formal_degree());
        for degree in (1..=highest).rev() {
            let divisor = self.only_possible_gcd(other, degree)?;
            let remainders = [self.remainder(&divisor)?, other.remainder(&divisor)?];
            // A remainder with a digit rules this degree out, unless that may be a float's rounding.
            let is_sure = |x: &Padic| x.valuation() < x.precision_above_roundings();
            let has_digit = |c: &R::Element| !c.is_doubtful() && c.variables().iter().any(is_sure);
            if !remainders.iter().flat_map(Self::coefficients).any(has_digit)
                && divisor.may_divide([self, other])?
            {
                self.ring.take_as_zero(remainders.iter().flat_map(Self::coefficients), QUESTION)?;
                return Ok(divisor);
            }
        }
        self.unit()
    }

    /// Whether some polynomial with the digits of `self` may divide both `multiples`.
    ///
    /// The remainders may each be doubtful and yet not vanish together. Only a lattice sees that,
    /// so it is asked in every model.
    fn may_divide(&self, multiples: [&Self; 2]) -> Result<bool, Error> {
        let ring = self.ring.with_proved_lattice()?;
        let ball = |c: &R::Element| ring.ball_of(c, Padic::precision_above_roundings);
        let copy = |f: &Self| {
            let coefficients = f.coefficients.iter().map(ball).collect::<Result<_, _>>()?;
            Ok::<_, Error>(Self::from_coefficients(&ring, coefficients))
        };
        let divisor = copy(self)?;
        let [f, g] = multiples.map(|f| copy(f)?.remainder(&divisor));
        let remainders = [f?.coefficients, g?.coefficients].concat();
        let variables: Vec<_> = remainders.iter().flat_map(|c| c.variables()).cloned().collect();
        ring.base_ring().may_all_be_zero(&variables)
    }

    /// The only monic polynomial of this `degree` that can be the gcd.
    fn only_possible_gcd(&self, other: &Self, degree: usize) -> Result<Self, Error> {
        let mut divisors: Vec<Self> = [self, other]
            .into_iter()
            .filter(|f| f.formal_degree() == degree && f.has_sure_degree())
            .map(Self::monic)
            .collect::<Result<_, _>>()?;
        divisors.order_by(|f| f.coefficients.iter().map(R::Element::precision_absolute).min());
        match divisors.pop() {
            Some(most_precise) => Ok(most_precise),
            None if degree == self.formal_degree() => Err(self.undecided_gcd(degree)),
            None => self.subresultant(other, degree)?.monic(),
        }
    }

    /// The combination u·`self` + v·`other` of exactly this `degree`, which is below both of theirs, with u
    /// and v of the least degrees. It is unique up to a constant, so a gcd of this degree is a multiple of it.
    fn subresultant(&self, other: &Self, degree: usize) -> Result<Self, Error> {
        let rows = sylvester_rows(&self.ring, &self.coefficients, &other.coefficients, degree)?;
        let width = rows.len() - 1;
        let elimination = Elimination::new(&self.ring, rows, width)?;
        let coefficient = |x: &SparseEntry<R::Element>| number(&self.ring, x.clone());
        let combination = (elimination.remainder().next())
            .filter(|_| elimination.rank() == width)
            .map(|row| row.iter().rev().map(coefficient).collect());
        (combination.transpose()?.map(|coefficients| self.with_coordinates(coefficients)))
            .filter(|f| f.known_length() == degree + 1)
            .ok_or_else(|| self.undecided_gcd(degree))
    }

    fn undecided_gcd(&self, degree: usize) -> Error {
        let message = format!(
            "too few digits to decide the gcd: they neither rule out nor determine a common \
             divisor of degree {degree}; give the inputs more digits, or raise the caps"
        );
        self.ring.error(ErrorKind::InsufficientPrecision, message)
    }
}
