//! The factor that belongs to the low slopes of the Newton polygon.
//!
//! Write μ(Σ cᵢ·xⁱ) = min v(cᵢ) + s·i, for an s that parts the d small roots of f from the large ones,
//! and let A₀ be monic of degree d with μ(A₀ − xᵈ) > s·d, so that a reduction modulo A₀ never lowers μ.
//! If f = A₀·B₀ + r = (A₀ + a)(B₀ + b), then modulo A₀, a = r/B₀ − a·b/B₀. By Hensel's lemma a and b are
//! smaller than A₀ and B₀ by the gap γ = μ(r) − μ(f), if that is positive. So with V·B₀ = 1 − ε, the
//! linear part V·r misses a by s·d + γ + min(γ, μ(ε)). The factor of the large roots is then a quotient.

use num_rational::Ratio;
use num_traits::{ToPrimitive, Zero};

use super::coefficients::PolynomialOver;
use crate::algebra::base::Coefficient;
use crate::algebra::division::{Division, Divisor};
use crate::algebra::operators::is_exact_zero;
use crate::limits::{MAX_EXPONENT, MAX_FACTOR_DEGREE};
use crate::residue::INFINITY;
use crate::ring::watched;
use crate::tracker::BigOh;
use crate::{BaseRing, BigInt, Error, ErrorKind, Exact, Exponent, Fraction, RingElement};

type Slope = Ratio<i128>;

impl<R: BaseRing> PolynomialOver<R> {
    /// The monic factor whose roots are those of valuation at most `h`, an integer or a fraction.
    ///
    /// Only the vertex of the [Newton polygon](Self::newton_polygon) at `h` must be certain, so it works
    /// where the digits say nothing of the smaller roots. It is correlated with the coefficients.
    /// Doubtful leading ones are taken to be zero, as in [`monic`](Self::monic).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeProved).print_mode(PrintMode::Terse).build()?;
    /// let f = z5.parse_polynomial("x^4 - 6*x^3 + 5*x^2 + O(5^8)*x + O(5^8)")?;
    /// assert_eq!(f.slope_factor(0)?.coefficients()[0].to_string(), "390624 + O(5^8)");
    /// assert!(f.slope_factor(1)?.coefficients() == [5, -6, 1]);
    /// assert!(f.slope_factor(4).is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there are too few digits to count those roots or to part them from the others, if
    /// [`monic`](Self::monic) fails, or if the degree passes the [limit](MAX_FACTOR_DEGREE).
    #[track_caller]
    pub fn slope_factor(&self, h: impl Exact) -> Result<Self, Error> {
        watched!(self.ring(), self.slope_factor(h));
        let (ring, _charge) = (&self.ring, self.ring.charge_to_caller());
        let h = h.operand().fraction()?.reduced()?;
        let degree = self.split_leading("take a slope factor of")?.1.len();
        if degree > MAX_FACTOR_DEGREE {
            let message = format!(
                "cannot take a slope factor in degree {degree}: the limit is {MAX_FACTOR_DEGREE}"
            );
            return Err(ring.error(ErrorKind::LimitExceeded, message));
        }
        let f = &self.coefficients[..=degree];
        let undecided = |question: &str| {
            let message = format!(
                "too few digits to {question} the roots of valuation at most {h}: give the \
                 coefficients more, or raise the caps"
            );
            ring.error(ErrorKind::InsufficientPrecision, message)
        };
        let large = match small_roots(f, &h).ok_or_else(|| undecided("count"))? {
            0 => f.to_vec(),
            d if d == degree => return self.unit(),
            d => {
                let small = Parting::new(ring, f, d).small_factor()?;
                let small = small.ok_or_else(|| undecided("part the others from"))?;
                Divisor::monic(&small).divide(ring, f)?.quotient
            }
        };
        Self::from_coefficients(ring, large).monic()
    }
}

/// The degree and the floor of each coefficient that may not be zero.
fn floors<C: Coefficient>(f: &[C]) -> impl Iterator<Item = (i128, i128)> {
    let terms = (0..).zip(f).filter(|(_, c)| !c.is_surely_zero());
    terms.filter_map(|(i, c)| Some((i, c.valuation().finite()?.into())))
}

/// The number of roots of valuation above `h`, if the digits tell.
fn small_roots<C: Coefficient>(f: &[C], h: &Fraction) -> Option<usize> {
    let weight = |&(i, v): &(i128, i128)| -> BigInt { &h.denominator * v + &h.numerator * i };
    let d = floors(f).min_by_key(weight)?.0 as usize;
    (!f[d].is_doubtful()).then_some(d)
}

/// A polynomial, and the vertex of its Newton polygon at the degree `d`.
struct Parting<'a, R: BaseRing> {
    ring: &'a R,
    f: &'a [R::Element],
    d: usize,
    /// The valuation at the vertex.
    vertex: i128,
    s: Slope,
}

impl<'a, R: BaseRing> Parting<'a, R> {
    fn new(ring: &'a R, f: &'a [R::Element], d: usize) -> Self {
        let (width, vertex) = floors(f).find(|&(i, _)| i == d as i128).expect("it is a vertex");
        let slope = |(i, v): (i128, i128)| Slope::new(vertex - v, i - width);
        let large = floors(f).filter(|&(i, _)| i > width).map(slope).max().expect("d is not last");
        let small = floors(f).filter(|&(i, _)| i < width).map(slope).fold(large + 1, Ord::min);
        // Any s from `large` up to `small` parts the roots. The lowest asks the fewest digits of the
        // coefficients of low degree. If it leaves the errors no gap below μ(f), the middle one is taken.
        let mut this = Self { ring, f, d, vertex, s: large };
        if this.least(f, RingElement::precision_absolute) <= this.total() {
            this.s = (large + small) / 2;
        }
        this
    }

    /// The least `measure`(gᵢ) + s·i. With the valuation as the measure, that is μ(`g`).
    fn least(&self, g: &[R::Element], measure: fn(&R::Element) -> Exponent) -> Slope {
        let term = |(i, c): (i128, _)| Some(self.s * i + i128::from(measure(c).finite()?));
        (0..).zip(g).filter_map(term).fold(Slope::from(i128::from(INFINITY)), Ord::min)
    }

    /// μ(`g`).
    fn floor(&self, g: &[R::Element]) -> Slope {
        self.least(g, RingElement::valuation)
    }

    /// μ(f).
    fn total(&self) -> Slope {
        self.s * self.d as i128 + self.vertex
    }

    /// The coefficients of A₀ + a, without its leading 1. `None` if a gap is not positive.
    fn small_factor(&self) -> Result<Option<Vec<R::Element>>, Error> {
        let Self { ring, f, d, s, .. } = *self;
        let centre = |c: &R::Element| ring.ball_of(c, |_| Exponent::Infinite);
        let centres = |g: &[R::Element]| g.iter().map(centre).collect::<Result<Vec<_>, _>>();
        let sum = |g: &[R::Element], h: &[R::Element]| {
            let terms = g.iter().enumerate();
            terms
                .map(|(i, c)| h.get(i).map_or(Ok(c.clone()), |h| c.checked_add(h)))
                .collect::<Result<Vec<_>, _>>()
        };
        // ε and r, for f = `g`, A₀ = xᵈ + `lower` and V = `inverse`.
        let defects = |g: &[R::Element], lower: &[R::Element], inverse: &[R::Element]| {
            let Division { quotient, remainder } = Divisor::monic(lower).divide(ring, g)?;
            let product = Divisor::monic(lower).product(ring, inverse, &quotient)?;
            let negated =
                product.iter().map(RingElement::checked_neg).collect::<Result<Vec<_>, _>>()?;
            Ok::<_, Error>((sum(&negated, &[ring.checked_one()?])?, remainder))
        };

        // Newton's iteration on the centres doubles a gap that starts above 1/(2·degree²).
        let points = centres(f)?;
        let mut inverse = vec![ring.checked_zero()?; d];
        inverse[0] = centre(&points[d].reciprocal()?)?;
        let start = points[..d].iter().map(|c| centre(&c.checked_mul(&inverse[0])?));
        let mut lower = start.collect::<Result<Vec<_>, _>>()?;
        let digits = ring.base_ring().working_digits() as usize * ring.ramification_index();
        for _ in 0..(digits * f.len().pow(2)).ilog2() + 3 {
            let (epsilon, r) = defects(&points, &lower, &inverse)?;
            if epsilon.iter().chain(&r).all(Coefficient::is_doubtful) {
                break;
            }
            let modulus = Divisor::monic(&lower);
            inverse = centres(&sum(&inverse, &modulus.product(ring, &inverse, &epsilon)?)?)?;
            lower = centres(&sum(&lower, &modulus.product(ring, &inverse, &r)?)?)?;
        }

        let (epsilon, r) = defects(f, &lower, &inverse)?;
        let (leading, gap) = (s * d as i128, self.floor(&r) - self.total());
        let second = gap.min(self.floor(&epsilon));
        let is_sized =
            self.floor(&lower) > leading && self.floor(&inverse) >= leading - self.total();
        if !is_sized || second <= Slope::zero() {
            return Ok(None);
        }
        if r.iter().all(is_exact_zero) {
            return Ok(Some(lower));
        }
        let capped = |c: &R::Element| {
            if c.is_precision_capped() { c.valuation() } else { Exponent::Infinite }
        };
        let is_capped = self.least(&r, capped) == self.floor(&r);
        let bounded = |(i, c): (i128, &R::Element)| {
            let floor = (leading + gap + second - s * i).ceil().to_integer();
            let most = MAX_EXPONENT / 2 * ring.ramification_index() as i64;
            c.with_error(
                BigOh::remainder(floor.to_i64().unwrap_or(most).min(most)).capped_if(is_capped),
            )
        };
        let linear = sum(&lower, &Divisor::monic(&lower).product(ring, &inverse, &r)?)?;
        (0..).zip(&linear).map(bounded).collect::<Result<_, _>>().map(Some)
    }
}
