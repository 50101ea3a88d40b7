//! The exponential and the logarithm, in any kernel.
//!
//! Where short residues are cheap, both cut the argument into blocks of digits of doubling length,
//! and sum one series for each block by binary splitting: a short block needs many terms, a long
//! one few. In a kernel of fixed width that is one block, and Horner's rule.

use std::ops::Range;

use super::Kernel;
use super::newton::report_product;

/// The digits in the first block, at least.
const FIRST_BLOCK: i64 = 4;

/// A stretch of at most this many terms is not split.
const MOST_BY_HORNER: u64 = 8;

/// Sums series to `digits` digits.
pub(super) struct Summation<'a, K> {
    pub(super) kernel: &'a K,
    /// The prime, or `u64::MAX` if it is larger than a word: neither divides the index of a term.
    pub(super) p: u64,
    pub(super) digits: i64,
}

/// A sum over k ≥ 1.
#[derive(Clone, Copy)]
enum Series {
    /// Σ t^k/k! = exp(t) − 1.
    Exponential,
    /// Σ t^k/(2k + 1) = atanh(√t)/√t − 1, which has half the terms of the logarithm's own.
    Logarithmic,
}

impl Series {
    /// The new factor in the denominator of term `k`.
    #[inline]
    fn divisor(self, k: u64) -> u64 {
        match self {
            Self::Exponential => k,
            Self::Logarithmic => 2 * k + 1,
        }
    }
}

/// `residue`·p^`exponent`. The residue may be a multiple of p.
#[derive(Clone)]
struct Scaled<R> {
    residue: R,
    exponent: i64,
}

struct Quotient<T> {
    numerator: T,
    denominator: T,
}

/// One series at one block t.
struct Block<R> {
    series: Series,
    /// t, t², t⁴ and so on.
    powers: Vec<Scaled<R>>,
}

impl<R: Clone, K: Kernel<Residue = R>> Summation<'_, K> {
    /// exp(x), for an x at which it converges.
    pub(super) fn exp(&self, mut x: R) -> R {
        let (kernel, one) = (self.kernel, self.kernel.power(0));
        let mut value = Quotient { numerator: one.clone(), denominator: one };
        while let Some(block) = self.first_block(&x) {
            let t = kernel.truncated(&x, block.end);
            let Quotient { numerator, denominator } = self.sum(Series::Exponential, &t);
            value.numerator = self.product(&value.numerator, &kernel.add(&numerator, &denominator));
            value.denominator = self.product(&value.denominator, &denominator);
            x = kernel.sub(&x, &t);
        }
        self.evaluate(&value)
    }

    /// log(y) = 2·atanh(z) with z = (y − 1)/(y + 1), for a y that is 1 modulo p.
    pub(super) fn log(&self, y: &R) -> R {
        let (kernel, one) = (self.kernel, self.kernel.power(0));
        let (mut above, mut below) = (kernel.sub(y, &one), kernel.add(y, &one));
        if self.p == 2 {
            // Of ±y, take the one that is 1 modulo 4. Doubling gives back the digit that z lacks.
            if kernel.divides(2, &below) {
                (above, below) = (below, above);
            }
            (above, below) = (kernel.shift_down(&above, 1), kernel.shift_down(&below, 1));
        }
        let mut value = Quotient { numerator: kernel.zero(), denominator: one };
        while let Some(Range { start, end }) = self.first_block(&above) {
            let inverse = kernel.partial_inverse(&below, end - start);
            let t = kernel.truncated(&kernel.dot([&above], [&inverse], end), end);
            let Quotient { numerator, denominator } = self.atanh(&t);
            let (old, new) = ([&value.numerator, &value.denominator], [&denominator, &numerator]);
            value.numerator = kernel.dot(old, new, self.digits);
            value.denominator = self.product(&value.denominator, &denominator);
            // atanh z − atanh t = atanh((z − t)/(1 − z·t)).
            let less = |a: &R, b: &R| kernel.sub(a, &self.product(&t, b));
            (above, below) = (less(&above, &below), less(&below, &above));
        }
        let half = self.evaluate(&value);
        kernel.add(&half, &half)
    }

    fn atanh(&self, t: &R) -> Quotient<R> {
        let square = self.product(t, t);
        if self.first_block(&square).is_none() {
            return Quotient { numerator: t.clone(), denominator: self.kernel.power(0) };
        }
        let Quotient { numerator, denominator } = self.sum(Series::Logarithmic, &square);
        let numerator = self.product(t, &self.kernel.add(&numerator, &denominator));
        Quotient { numerator, denominator }
    }

    /// The places of the first block of digits of `x`: from v(x) to 2·v(x) at least, and within `digits`.
    /// `None` if `x` is zero modulo p^`digits`.
    fn first_block(&self, x: &R) -> Option<Range<i64>> {
        let start = (!self.kernel.is_zero(x)).then(|| self.kernel.valuation(x))?;
        let end = if K::IS_FIXED { self.digits } else { FIRST_BLOCK.max(2 * start) };
        (start < self.digits).then(|| start..end.min(self.digits))
    }

    fn product(&self, a: &R, b: &R) -> R {
        report_product(self.kernel);
        self.kernel.dot([a], [b], self.digits)
    }

    fn evaluate(&self, Quotient { numerator, denominator }: &Quotient<R>) -> R {
        self.product(numerator, &self.kernel.partial_inverse(denominator, self.digits))
    }

    /// The series at a t of valuation below `digits`. The denominator is a unit.
    fn sum(&self, series: Series, t: &R) -> Quotient<R> {
        let exponent = self.kernel.valuation(t);
        let t = Scaled { residue: self.kernel.shift_down(t, exponent), exponent };
        let mut block = Block { series, powers: vec![t] };
        let mut terms = (self.digits / exponent) as u64;
        while self.digits_from(&block, terms + 1) > 0 {
            terms += (self.digits_from(&block, terms + 1) / exponent).max(1) as u64;
        }
        while const { !K::IS_FIXED } && 1 << block.powers.len() < terms {
            let last = &block.powers[block.powers.len() - 1];
            let digits = self.digits_from(&block, 1 << block.powers.len());
            block.powers.push(self.times(last, last, digits));
        }
        let Quotient { numerator, denominator } = self.stretch(&block, 1..terms + 1);
        let shift = numerator.exponent - denominator.exponent;
        let numerator = self.kernel.shift_up(&numerator.residue, shift);
        Quotient { numerator, denominator: denominator.residue }
    }

    /// How many digits of the terms from the `k`-th on count, at most.
    #[inline]
    fn digits_from(&self, block: &Block<R>, k: u64) -> i64 {
        let of_denominator = match block.series {
            Series::Exponential => (k - 1) / (self.p - 1),
            Series::Logarithmic => block.series.divisor(k).ilog(self.p).into(),
        };
        self.digits - k as i64 * block.powers[0].exponent + of_denominator as i64
    }

    /// The sum of these terms, with the power of t and the factorial of the term before them taken
    /// out. The denominator is the product of their divisors.
    fn stretch(&self, block: &Block<R>, Range { start, end }: Range<u64>) -> Quotient<Scaled<R>> {
        if const { K::IS_FIXED } || end - start <= MOST_BY_HORNER {
            return self.horner(block, start..end);
        }
        let level = (end - start - 1).ilog2();
        let middle = start + (1 << level);
        let (left, right) = (self.stretch(block, start..middle), self.stretch(block, middle..end));
        let [digits, fewer] = [start, middle].map(|k| self.digits_from(block, k));
        let mut tail = self.times(&block.powers[level as usize], &right.numerator, fewer);
        if let Series::Logarithmic = block.series {
            tail = self.times(&tail, &left.denominator, fewer);
        }
        Quotient {
            numerator: self.plus(&self.times(&left.numerator, &right.denominator, digits), &tail),
            denominator: self.times(&left.denominator, &right.denominator, digits),
        }
    }

    /// A [stretch](Self::stretch) from its last term down: s ← t·(s + 1)/k, or s ← t·(s + 1/(2k + 1)).
    fn horner(&self, block: &Block<R>, Range { start, end }: Range<u64>) -> Quotient<Scaled<R>> {
        let (t, index) = (&block.powers[0], |k| self.integer(block.series.divisor(k)));
        let last = Quotient { numerator: t.clone(), denominator: index(end - 1) };
        (start..end - 1).rev().fold(last, |Quotient { numerator, denominator }, k| {
            let digits = if K::IS_FIXED { self.digits } else { self.digits_from(block, k) };
            let k = index(k);
            let sum = match block.series {
                Series::Exponential => self.plus(&numerator, &denominator),
                Series::Logarithmic => self.plus(&self.times(&numerator, &k, digits), &denominator),
            };
            Quotient {
                numerator: self.times(&sum, t, digits),
                denominator: self.times(&denominator, &k, digits),
            }
        })
    }

    #[inline]
    fn integer(&self, mut k: u64) -> Scaled<R> {
        let mut exponent = 0;
        while k.is_multiple_of(self.p) {
            (k, exponent) = (k / self.p, exponent + 1);
        }
        Scaled { residue: self.kernel.encode_word(k), exponent }
    }

    #[inline]
    fn times(&self, a: &Scaled<R>, b: &Scaled<R>, digits: i64) -> Scaled<R> {
        report_product(self.kernel);
        let residue = self.kernel.dot([&a.residue], [&b.residue], digits.max(1));
        Scaled { residue, exponent: a.exponent + b.exponent }
    }

    #[inline]
    fn plus(&self, a: &Scaled<R>, b: &Scaled<R>) -> Scaled<R> {
        let (low, high) = if a.exponent <= b.exponent { (a, b) } else { (b, a) };
        let raised = self.kernel.shift_up(&high.residue, high.exponent - low.exponent);
        Scaled { residue: self.kernel.add(&low.residue, &raised), exponent: low.exponent }
    }
}
