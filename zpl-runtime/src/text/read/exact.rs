//! Exact arithmetic on the terms of a text.
//!
//! Powers of p stay exponents, so `5^-1000000000 + 1` costs no more than `5 + 1`. Whatever has to
//! be written out is paid for first, from a budget that grows with the length of the text.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Pow, Zero};

use crate::error::{Error, ErrorKind};
use crate::limits::{MAX_TEXT_EXPONENT, MAX_TEXT_INTEGER_BITS};
use crate::progress;
use crate::residue::{Split, integer};

/// The budget of the shortest text, in the units of [`cost_of_product`]: about sixteen products of
/// integers of a million bits.
const BASE_BUDGET: f64 = (1 << 25) as f64;
/// What each byte of a text adds to its budget. The dearest text that we print, a long integer, needs a
/// fifth of that.
const BUDGET_PER_BYTE: f64 = 100.0;
/// Decimal digits that are converted directly, at a quadratic cost.
const SHORT_DECIMAL: usize = 2000;

/// `numerator`/`denominator` · p^`valuation`, where p divides neither. So it is not zero.
#[derive(Clone)]
pub(super) struct Factored {
    pub(super) numerator: BigInt,
    pub(super) denominator: BigUint,
    pub(super) valuation: i64,
}

impl Factored {
    pub(super) fn power_of_p(valuation: i64) -> Self {
        Self { numerator: BigInt::one(), denominator: BigUint::one(), valuation }
    }

    pub(super) fn is_power_of_p(&self) -> bool {
        self.numerator.is_one() && self.denominator.is_one()
    }

    pub(super) fn inverse(self) -> Self {
        let (sign, denominator) = self.numerator.into_parts();
        let numerator = BigInt::from_biguint(sign, self.denominator);
        Self { numerator, denominator, valuation: -self.valuation }
    }

    pub(super) fn bits(&self) -> f64 {
        self.numerator.bits().max(self.denominator.bits()) as f64
    }
}

/// The arithmetic of one text. Where a result may be zero, `None` stands for zero.
pub(super) struct Calculator<'a> {
    pub(super) p: &'a BigUint,
    bits_per_digit: f64,
    budget: f64,
}

impl<'a> Calculator<'a> {
    pub(super) fn new(p: &'a BigUint, text: &str) -> Self {
        let budget = BASE_BUDGET + BUDGET_PER_BYTE * text.len() as f64;
        Self { p, bits_per_digit: integer::log2(p), budget }
    }

    /// Pays for a product of integers of `a` and `b` bits.
    fn spend(&mut self, a: f64, b: f64) -> Result<(), Error> {
        if a + b > MAX_TEXT_INTEGER_BITS as f64 {
            let message =
                format!("this needs an integer beyond the limit of {MAX_TEXT_INTEGER_BITS} bits");
            return Err(Error::new(ErrorKind::LimitExceeded, message));
        }
        progress::work((a + b) as usize);
        self.budget -= cost_of_product(a, b);
        let message =
            "this passes the limit on arithmetic in a text: compute with the numbers instead";
        if self.budget < 0.0 { Err(Error::new(ErrorKind::LimitExceeded, message)) } else { Ok(()) }
    }

    /// The integer with the ASCII digits in `text`.
    pub(super) fn decimal(&mut self, text: &str) -> Result<BigUint, Error> {
        if let Ok(word) = text.parse::<u64>() {
            return Ok(word.into());
        }
        let digits: Vec<u8> = text.bytes().filter(u8::is_ascii_digit).map(|c| c - b'0').collect();
        let half = digits.len() as f64 * std::f64::consts::LOG2_10 / 2.0;
        self.spend(half, half)?;
        Ok(from_decimal(&digits))
    }

    /// `n`·p^`shift`.
    pub(super) fn integer(&mut self, n: BigInt, shift: i64) -> Result<Option<Factored>, Error> {
        if n.is_zero() {
            return Ok(None);
        }
        let Split { unit, valuation } = integer::split(n.magnitude(), self.p);
        let removed = valuation as f64 * self.bits_per_digit;
        self.spend(unit.bits() as f64 + removed / 2.0, removed / 2.0)?;
        let numerator = BigInt::from_biguint(n.sign(), unit);
        Ok(Some(Factored { numerator, denominator: BigUint::one(), valuation: valuation + shift }))
    }

    pub(super) fn product(&mut self, a: &Factored, b: &Factored) -> Result<Factored, Error> {
        self.spend(a.bits(), b.bits())?;
        Ok(Factored {
            valuation: check_exponent(a.valuation + b.valuation)?,
            numerator: &a.numerator * &b.numerator,
            denominator: &a.denominator * &b.denominator,
        })
    }

    pub(super) fn power(&mut self, base: Factored, exponent: i64) -> Result<Factored, Error> {
        let base = if exponent < 0 { base.inverse() } else { base };
        let valuation = check_exponent(base.valuation.saturating_mul(exponent.abs()))?;
        let exponent = exponent.unsigned_abs();
        let size = integer::log2(base.numerator.magnitude().max(&base.denominator));
        let half = size * exponent as f64 / 2.0;
        self.spend(half, half)?;
        let numerator = Pow::pow(base.numerator, exponent);
        Ok(Factored { numerator, denominator: Pow::pow(base.denominator, exponent), valuation })
    }

    /// The sum of `terms`, which are sorted by valuation, right to `digits` digits from its own
    /// valuation. A term is left out only once it is clear that no cancellation will uncover it.
    pub(super) fn sum(
        &mut self,
        mut terms: &[Factored],
        digits: i64,
    ) -> Result<Option<Factored>, Error> {
        let mut total: Option<Factored> = None;
        while let Some(next) = terms.first() {
            let lowest = total.as_ref().map_or(next.valuation, |t| t.valuation.min(next.valuation));
            let count = terms.partition_point(|term| term.valuation - lowest < digits);
            if count == 0 {
                break;
            }
            let mut part = self.add_all(&terms[..count])?;
            if let Some(total) = total {
                part = self.add(total, part)?;
            }
            let Factored { numerator, denominator, valuation } = part;
            total = self.integer(numerator, valuation)?.map(|n| Factored { denominator, ..n });
            terms = &terms[count..];
        }
        Ok(total)
    }

    /// The sum of `terms`, by halves, which keeps the cost of a long series below quadratic.
    fn add_all(&mut self, terms: &[Factored]) -> Result<Factored, Error> {
        if let [term] = terms {
            return Ok(term.clone());
        }
        let (low, high) = terms.split_at(terms.len() / 2);
        let (low, high) = (self.add_all(low)?, self.add_all(high)?);
        self.add(low, high)
    }

    /// `a` + `b`. Unlike that of any other `Factored`, the numerator may be a multiple of p, or zero.
    fn add(&mut self, a: Factored, b: Factored) -> Result<Factored, Error> {
        let (mut low, mut high) = if a.valuation <= b.valuation { (a, b) } else { (b, a) };
        let gap = high.valuation - low.valuation;
        let gap_bits = gap as f64 * self.bits_per_digit;
        self.spend(high.bits() + gap_bits / 2.0, gap_bits / 2.0)?;
        high.numerator *= BigInt::from(integer::power(self.p, gap));
        if low.denominator != high.denominator {
            self.spend(low.bits(), high.bits())?;
            high.numerator *= BigInt::from(low.denominator.clone());
            low.denominator *= &high.denominator;
            low.numerator *= BigInt::from(high.denominator);
        }
        low.numerator += high.numerator;
        Ok(low)
    }
}

/// The cost of a product of integers of `a` and `b` bits. In words it is long·√short, which is close to
/// that of Toom's method.
fn cost_of_product(a: f64, b: f64) -> f64 {
    let words = |bits: f64| 1.0 + bits / 64.0;
    8.0 + words(a.max(b)) * words(a.min(b)).sqrt()
}

/// `exponent`, if a text may hold it.
pub(super) fn check_exponent(exponent: i64) -> Result<i64, Error> {
    if (-MAX_TEXT_EXPONENT..=MAX_TEXT_EXPONENT).contains(&exponent) {
        return Ok(exponent);
    }
    let message = format!("the exponent is too large: the limit in a text is ±{MAX_TEXT_EXPONENT}");
    Err(Error::new(ErrorKind::LimitExceeded, message))
}

/// The integer with these digits, each from 0 to 9, in less than quadratic time.
pub(crate) fn from_decimal(digits: &[u8]) -> BigUint {
    if digits.len() <= SHORT_DECIMAL {
        return BigUint::from_radix_be(digits, 10).expect("the digits are below ten");
    }
    progress::work(digits.len() * 100);
    let (high, low) = digits.split_at(digits.len() / 2);
    from_decimal(high) * Pow::pow(BigUint::from(10u8), low.len()) + from_decimal(low)
}
