//! The choice of a kernel, and scalar arithmetic on whichever was chosen.

use std::collections::TryReserveError;
use std::rc::Rc;

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive};

use super::bank::Floats;
use super::big::Big;
use super::binary::Binary;
use super::dense::Modulus;
use super::montgomery::{Montgomery, capacity};
use super::packing::without_common_power;
use super::radix::Radix;
use super::{Bank, Kernel, Radical, Scalar, Sign, Split, integer};
use crate::progress;

/// A ring's floating-point arithmetic.
pub(crate) struct Arithmetic {
    floats: Chosen,
    p: BigUint,
    small_p: Option<u64>,
    digits: i64,
    /// The [work](progress::work) of a product: a nanosecond for each bit of a residue.
    work_of_product: usize,
}

/// The bank of a ring's kernel. The one-word kernels are named so that their operations inline.
enum Chosen {
    Binary(Rc<Bank<Binary<u64>>>),
    Odd(Rc<Bank<Montgomery<1>>>),
    Wide(Rc<dyn Floats>),
}

impl Chosen {
    fn wide<K: Kernel>(bank: Rc<Bank<K>>) -> Self {
        Self::Wide(bank)
    }
}

macro_rules! on_kernel {
    ($arithmetic:ident.$($call:tt)*) => {
        match &$arithmetic.floats {
            Chosen::Binary(bank) => bank.$($call)*,
            Chosen::Odd(bank) => bank.$($call)*,
            Chosen::Wide(bank) => bank.$($call)*,
        }
    };
}

/// Builds something that must know the type of the chosen kernel.
pub(crate) trait KernelUser {
    type Output;

    fn adopt<K: Kernel>(self, bank: Rc<Bank<K>>) -> Self::Output;
}

/// Builds nothing.
impl KernelUser for () {
    type Output = ();

    fn adopt<K: Kernel>(self, _: Rc<Bank<K>>) {}
}

/// What `user` builds on a new bank of the one-word kernel for `p`, which is below 2^63.
pub(crate) fn on_word_kernel<U: KernelUser>(p: u64, user: U) -> U::Output {
    match p {
        2 => user.adopt(Rc::new(Bank::new(Binary::<u64>::default(), p))),
        _ => user.adopt(Rc::new(Bank::new(Montgomery::<1>::new(p), p))),
    }
}

/// The most digits that a one-word kernel holds.
pub(crate) fn word_digits(p: &BigUint) -> i64 {
    match p.to_u64() {
        Some(2) => 64,
        Some(p) => capacity(p, 1),
        None => 0,
    }
}

impl Arithmetic {
    /// Chooses the narrowest kernel that holds `cap` digits, and lets `user` build on it.
    pub(crate) fn new<U: KernelUser>(p: &BigUint, cap: i64, user: U) -> (Self, U::Output) {
        let fits = |q: u64, words: usize| q != 2 && q < 1 << 63 && cap <= capacity(q, words);
        match p.to_u64() {
            Some(2) if cap <= 64 => Self::on(p, Binary::default(), Chosen::Binary, user),
            Some(2) if cap <= 128 => Self::on(p, Binary::<u128>::default(), Chosen::wide, user),
            Some(q) if fits(q, 1) => Self::on(p, Montgomery::new(q), Chosen::Odd, user),
            Some(q) if fits(q, 2) => Self::on(p, Montgomery::<2>::new(q), Chosen::wide, user),
            Some(q) if fits(q, 4) => Self::on(p, Montgomery::<4>::new(q), Chosen::wide, user),
            Some(q) if fits(q, 6) => Self::on(p, Montgomery::<6>::new(q), Chosen::wide, user),
            Some(q) if fits(q, 8) => Self::on(p, Montgomery::<8>::new(q), Chosen::wide, user),
            small_p => {
                let (per_word, is_odd) = (word_digits(p), small_p != Some(2));
                let digits = cap + per_word.max(1);
                match small_p.filter(|_| is_odd && digits <= per_word * Radix::MOST_LIMBS) {
                    Some(q) => Self::on(p, Radix::new(q, digits), Chosen::wide, user),
                    None => Self::on(p, Big::new(p, digits), Chosen::wide, user),
                }
            }
        }
    }

    fn on<K: Kernel, U: KernelUser>(
        p: &BigUint,
        kernel: K,
        choose: fn(Rc<Bank<K>>) -> Chosen,
        user: U,
    ) -> (Self, U::Output) {
        let digits = kernel.digits();
        let bank = Rc::new(Bank::new(kernel, p.to_u64().unwrap_or(u64::MAX)));
        let floats = choose(Rc::clone(&bank));
        let work_of_product = digits as usize * p.bits() as usize;
        (
            Self { floats, p: p.clone(), small_p: p.to_u64(), digits, work_of_product },
            user.adopt(bank),
        )
    }

    pub(crate) fn prime(&self) -> &BigUint {
        &self.p
    }

    /// W, the working digits.
    #[inline(always)]
    pub(crate) fn digits(&self) -> i64 {
        self.digits
    }

    #[inline(always)]
    pub(crate) fn one(&self) -> Scalar {
        on_kernel!(self.one())
    }

    /// `a ± b`, right modulo p^(W + the lesser valuation).
    #[inline(always)]
    pub(crate) fn sum(&self, a: Scalar, sign: Sign, b: Scalar) -> Scalar {
        match sign {
            _ if b.is_zero() => a,
            Sign::Plus if a.is_zero() => b,
            Sign::Minus if a.is_zero() => self.negative(b),
            _ => on_kernel!(self.sum(a, sign, b)),
        }
    }

    #[inline(always)]
    pub(crate) fn negative(&self, a: Scalar) -> Scalar {
        if a.is_zero() { a } else { on_kernel!(self.negative(a)) }
    }

    /// `a·b`. A kernel wider than a word reports its [work](progress::work).
    #[inline(always)]
    pub(crate) fn product(&self, a: Scalar, b: Scalar) -> Scalar {
        if a.is_zero() || b.is_zero() {
            return Scalar::ZERO;
        }
        if let Chosen::Wide(_) = self.floats {
            progress::work(self.work_of_product);
        }
        on_kernel!(self.product(a, b))
    }

    /// The sum of the products of the pairs, right modulo p^(W + the least valuation of one).
    #[inline(always)]
    pub(crate) fn dot(&self, pairs: impl Iterator<Item = [Scalar; 2]>) -> Scalar {
        match &self.floats {
            Chosen::Binary(bank) => bank.dot(pairs),
            Chosen::Odd(bank) => bank.dot(pairs),
            Chosen::Wide(_) => pairs
                .fold(Scalar::ZERO, |sum, [a, b]| self.sum(sum, Sign::Plus, self.product(a, b))),
        }
    }

    /// `a / b`, right to `digits` digits, from 1 to W. Callers refuse a zero `b` themselves; here
    /// it gives zero.
    #[inline(always)]
    pub(crate) fn quotient(&self, a: Scalar, b: Scalar, digits: i64) -> Scalar {
        if a.is_zero() || b.is_zero() {
            Scalar::ZERO
        } else {
            self.product(a, on_kernel!(self.reciprocal(b, digits)))
        }
    }

    /// `unit`^`exponent`, right to `digits` digits, from 1 to W.
    pub(crate) fn power(&self, unit: Scalar, exponent: &BigUint, digits: i64) -> Scalar {
        on_kernel!(self.power(unit, exponent, digits))
    }

    /// The solution of an equation, right to `digits` digits. W must be at least `digits` + v(its order).
    pub(crate) fn solve(&self, equation: &Radical<'_, Scalar>, digits: i64) -> Scalar {
        let order = self.natural(equation.order);
        let over_order = self.quotient(self.one(), order, digits);
        on_kernel!(self.solve(equation, over_order, digits))
    }

    /// exp(`x`) to `digits` digits, where it converges.
    pub(crate) fn exp(&self, x: Scalar, digits: i64) -> Scalar {
        if x.is_zero() { self.one() } else { on_kernel!(self.exp(x, digits)) }
    }

    /// log(`y`) modulo p^`digits`, for a `y` that is 1 modulo p.
    pub(crate) fn log(&self, y: Scalar, digits: i64) -> Scalar {
        on_kernel!(self.log(y, digits))
    }

    #[inline(never)]
    pub(crate) fn integer(&self, n: i128) -> Scalar {
        let (Ok(mut unit), Some(p)) = (u64::try_from(n.unsigned_abs()), self.small_p) else {
            return self.big_integer(&n.into());
        };
        if unit == 0 {
            return Scalar::ZERO;
        }
        let mut valuation = 0;
        while unit >= p && unit % p == 0 {
            unit /= p;
            valuation += 1;
        }
        let magnitude = on_kernel!(self.word_unit(unit)).shifted(valuation);
        if n < 0 { self.negative(magnitude) } else { magnitude }
    }

    pub(crate) fn big_integer(&self, n: &BigInt) -> Scalar {
        let magnitude = self.natural(n.magnitude());
        if n.is_negative() { self.negative(magnitude) } else { magnitude }
    }

    pub(crate) fn natural(&self, n: &BigUint) -> Scalar {
        match n.to_u64() {
            Some(0) => Scalar::ZERO,
            Some(word) if self.small_p.is_some() => self.integer(word.into()),
            _ => {
                let Split { unit, valuation } = integer::split(n, &self.p);
                self.unit(&unit).shifted(valuation)
            }
        }
    }

    /// The scalar of an integer that p does not divide.
    pub(crate) fn unit(&self, unit: &BigUint) -> Scalar {
        on_kernel!(self.big_unit(unit))
    }

    /// The unit of `a`, in [0, p^W); zero for zero.
    pub(crate) fn unit_of(&self, a: Scalar) -> BigUint {
        if a.is_zero() { BigUint::ZERO } else { on_kernel!(self.unit_to(a, self.digits)) }
    }

    /// The first digit of the unit of `a`, which is not zero.
    pub(crate) fn first_digit(&self, a: Scalar) -> BigUint {
        let low = on_kernel!(self.unit_to(a, 1));
        match low.to_u64().zip(self.small_p) {
            Some((low, p)) => (low % p).into(),
            None => low % &self.p,
        }
    }

    /// Sets `residue` to `a`/p^`exponent`, which must be integral.
    #[inline]
    pub(crate) fn pack(&self, a: Scalar, exponent: i64, modulus: &Modulus, residue: &mut [u64]) {
        if a.is_zero() || a.valuation - exponent >= modulus.digits() {
            return residue.fill(0);
        }
        on_kernel!(self.pack(a, exponent, modulus, residue));
    }

    /// `residue`·p^`exponent`, with the first W digits of its unit.
    #[inline]
    pub(crate) fn unpack(&self, residue: &[u64], exponent: i64, modulus: &Modulus) -> Scalar {
        if modulus.digits() <= self.digits {
            return on_kernel!(self.unpack(residue, exponent));
        }
        self.unpack_wider(residue, exponent, modulus)
    }

    fn unpack_wider(&self, residue: &[u64], exponent: i64, modulus: &Modulus) -> Scalar {
        let Split { unit, valuation } = without_common_power(modulus, residue);
        on_kernel!(self.unpack(&unit, exponent + valuation))
    }

    /// A copy of `a` that outlasts every [`Scratch`], until it is [released](Self::release).
    #[inline(always)]
    pub(crate) fn keep(&self, a: Scalar) -> Scalar {
        if a.is_zero() { a } else { on_kernel!(self.keep(a)) }
    }

    #[inline(always)]
    pub(crate) fn release(&self, kept: Scalar) {
        if !kept.is_zero() {
            on_kernel!(self.release(kept));
        }
    }

    /// Makes room to [keep](Self::keep) `count` more scalars, and returns the bytes that the store
    /// holds for its scalars now.
    pub(crate) fn reserve(&self, count: usize) -> Result<usize, TryReserveError> {
        on_kernel!(self.reserve(count))
    }

    /// The memory that a scalar which is kept takes in the store.
    pub(crate) fn stored_bytes(&self) -> usize {
        on_kernel!(self.stored_bytes())
    }

    /// Opens a stretch of computation. Its scalars are freed when the guard is dropped.
    #[inline(always)]
    pub(crate) fn scratch(&self) -> Scratch<'_> {
        Scratch { arithmetic: self, mark: on_kernel!(self.mark()) }
    }
}

/// See [`Arithmetic::scratch`].
pub(crate) struct Scratch<'a> {
    arithmetic: &'a Arithmetic,
    mark: usize,
}

impl Drop for Scratch<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        let arithmetic = self.arithmetic;
        on_kernel!(arithmetic.rewind(self.mark));
    }
}
