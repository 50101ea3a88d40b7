//! Floating-point operations on [`Scalar`]s, and the store for units wider than a word.

use std::cell::RefCell;
use std::collections::TryReserveError;

use num_bigint::BigUint;

use super::dense::Modulus;
use super::packing::write_shifted;
use super::series::Summation;
use super::{INFINITY, Kernel, Radical, Scalar, Sign, Split, newton};

/// Operations on scalars that are not zero, whatever the kernel.
///
/// A wide result is scratch: it lasts until a [`rewind`](Self::rewind) past it, unless
/// [`keep`](Self::keep) copies it.
pub(crate) trait Floats {
    fn sum(&self, a: Scalar, sign: Sign, b: Scalar) -> Scalar;
    fn product(&self, a: Scalar, b: Scalar) -> Scalar;
    fn negative(&self, a: Scalar) -> Scalar;
    /// 1/`a`, right to `digits` digits at least.
    fn reciprocal(&self, a: Scalar, digits: i64) -> Scalar;
    fn power(&self, unit: Scalar, exponent: &BigUint, digits: i64) -> Scalar;
    fn solve(&self, equation: &Radical<'_, Scalar>, over_order: Scalar, digits: i64) -> Scalar;
    fn exp(&self, x: Scalar, digits: i64) -> Scalar;
    fn log(&self, y: Scalar, digits: i64) -> Scalar;
    fn one(&self) -> Scalar;
    /// The scalar of valuation zero with this unit.
    fn word_unit(&self, unit: u64) -> Scalar;
    fn big_unit(&self, unit: &BigUint) -> Scalar;
    /// An integer in [0, p^W) that is the unit of `a` modulo p^`digits`.
    fn unit_to(&self, a: Scalar, digits: i64) -> BigUint;
    fn pack(&self, a: Scalar, exponent: i64, modulus: &Modulus, residue: &mut [u64]);
    fn unpack(&self, residue: &[u64], exponent: i64) -> Scalar;
    fn keep(&self, a: Scalar) -> Scalar;
    /// Frees what [`keep`](Self::keep) returned.
    fn release(&self, kept: Scalar);
    /// Makes room to keep `count` more residues and to release them, and returns the bytes of those
    /// that are in the store.
    fn reserve(&self, count: usize) -> Result<usize, TryReserveError>;
    /// The memory that a residue takes in the store.
    fn stored_bytes(&self) -> usize;
    fn mark(&self) -> usize;
    fn rewind(&self, mark: usize);
}

/// A kernel, with the residues that its scalars refer to.
pub(crate) struct Bank<K: Kernel> {
    pub(crate) kernel: K,
    /// The prime, or `u64::MAX` if it is larger than a word.
    p: u64,
    one: u64,
    store: RefCell<Store<K::Residue>>,
    /// The inverse that was computed last. A quotient and its derivative need the same one, as do the
    /// rows under one pivot.
    last_inverse: RefCell<Inverse<K::Residue>>,
}

struct Store<R> {
    scratch: Vec<R>,
    kept: Vec<R>,
    vacant: Vec<usize>,
}

impl<R> Store<R> {
    #[inline]
    fn unit(&self, a: Scalar) -> &R {
        let shelf = if a.unit & KEPT == 0 { &self.scratch } else { &self.kept };
        &shelf[(a.unit & !KEPT) as usize]
    }
}

struct Inverse<R> {
    of: R,
    is: R,
    digits: i64,
}

/// Marks a place among the kept residues, not the scratch ones.
const KEPT: u64 = 1 << 63;

/// The place of −1, which is the derivative of every difference.
const MINUS_ONE: u64 = KEPT | 1;

impl<K: Kernel> Bank<K> {
    pub(super) fn new(kernel: K, p: u64) -> Self {
        let one = kernel.power(0);
        Self {
            one: if K::IS_WORD { kernel.word_residue(&one) } else { KEPT },
            last_inverse: RefCell::new(Inverse { of: one.clone(), is: one.clone(), digits: 0 }),
            store: RefCell::new(Store {
                scratch: Vec::new(),
                kept: vec![one.clone(), kernel.sub(&kernel.zero(), &one)],
                vacant: Vec::new(),
            }),
            kernel,
            p,
        }
    }

    /// The unit of a scalar that is not zero.
    #[inline]
    pub(crate) fn unit(&self, a: Scalar) -> K::Residue {
        if K::IS_WORD { K::from_word_residue(a.unit) } else { self.store.borrow().unit(a).clone() }
    }

    /// Lends the unit of a scalar that is not zero to `read`, which must make no scalar, and report no
    /// [work](crate::progress::work).
    #[inline(always)]
    fn with_unit<T>(&self, a: Scalar, read: impl FnOnce(&K::Residue) -> T) -> T {
        if K::IS_WORD {
            read(&K::from_word_residue(a.unit))
        } else {
            read(self.store.borrow().unit(a))
        }
    }

    /// [`with_unit`](Self::with_unit) for two scalars.
    #[inline(always)]
    fn with_units<T>(
        &self,
        [a, b]: [Scalar; 2],
        read: impl FnOnce(&K::Residue, &K::Residue) -> T,
    ) -> T {
        if K::IS_WORD {
            return read(&K::from_word_residue(a.unit), &K::from_word_residue(b.unit));
        }
        let store = self.store.borrow();
        read(store.unit(a), store.unit(b))
    }

    /// p^`shift` times the unit of a scalar that is not zero, for `shift` ≥ 0.
    #[inline(always)]
    pub(crate) fn shifted_unit(&self, a: Scalar, shift: i64) -> K::Residue {
        self.with_unit(a, |unit| self.kernel.shift_up(unit, shift))
    }

    /// A scalar that is not zero, as the one-word kernel for the same p has it.
    pub(crate) fn in_word_kernel(&self, a: Scalar) -> Scalar {
        Scalar { unit: self.with_unit(a, |unit| self.kernel.word_residue(unit)), ..a }
    }

    #[inline]
    pub(crate) fn unit_one(&self) -> Scalar {
        Scalar { unit: self.one, valuation: 0 }
    }

    /// A quick test for a power of p. It may miss one that was computed.
    #[inline]
    pub(crate) fn has_unit_one(&self, a: Scalar) -> bool {
        a.unit == self.one
    }

    #[inline]
    fn scalar(&self, unit: K::Residue, valuation: i64) -> Scalar {
        let unit = if K::IS_WORD { self.kernel.word_residue(&unit) } else { self.push(unit) };
        Scalar { unit, valuation }
    }

    /// Stores a residue as scratch, and returns its place.
    #[inline]
    fn push(&self, unit: K::Residue) -> u64 {
        let scratch = &mut self.store.borrow_mut().scratch;
        scratch.push(unit);
        scratch.len() as u64 - 1
    }

    /// [`Arithmetic::dot`](super::Arithmetic::dot) in a one-word kernel. Every term is multiplied by a power
    /// of p, even by 1, which costs less than a branch on the valuations would.
    #[inline(always)]
    pub(super) fn dot(&self, pairs: impl Iterator<Item = [Scalar; 2]>) -> Scalar {
        let (kernel, mut sum, mut least) = (&self.kernel, self.kernel.zero(), INFINITY / 2);
        for [a, b] in pairs {
            let valuation = a.valuation + b.valuation;
            if valuation < least {
                (sum, least) = (kernel.shift_up(&sum, least - valuation), valuation);
            }
            if valuation - least < kernel.digits() {
                let product = kernel.mul(&self.unit(a), &self.unit(b));
                sum = kernel.add(&sum, &kernel.mul(&product, &kernel.power(valuation - least)));
            }
        }
        self.normalised(sum, least)
    }

    /// The scalar of any residue times p^`exponent`.
    #[inline(always)]
    fn normalised(&self, residue: K::Residue, exponent: i64) -> Scalar {
        if self.kernel.is_zero(&residue) {
            return Scalar::ZERO;
        }
        match self.kernel.valuation(&residue) {
            0 => self.scalar(residue, exponent),
            k => self.scalar(self.kernel.shift_down(&residue, k), exponent + k),
        }
    }
}

impl<K: Kernel> Floats for Bank<K> {
    /// `a ± b`, right modulo p^(W + the lesser valuation).
    #[inline(always)]
    fn sum(&self, a: Scalar, sign: Sign, b: Scalar) -> Scalar {
        let kernel = &self.kernel;
        let (least, gap) = (a.valuation.min(b.valuation), a.valuation - b.valuation);
        let combine = |x: &K::Residue, y: &K::Residue| match sign {
            Sign::Plus => kernel.add(x, y),
            Sign::Minus => kernel.sub(x, y),
        };
        if gap == 0 {
            return self.normalised(self.with_units([a, b], |x, y| combine(x, y)), least);
        }
        let sum = self.with_units([a, b], |x, y| match gap {
            1.. => combine(&kernel.shift_up(x, gap), y),
            _ => combine(x, &kernel.shift_up(y, -gap)),
        });
        self.scalar(sum, least)
    }

    #[inline]
    fn product(&self, a: Scalar, b: Scalar) -> Scalar {
        let valuation = a.valuation + b.valuation;
        if self.has_unit_one(a) {
            return Scalar { valuation, ..b };
        }
        if const { !K::IS_WORD } && a.unit == MINUS_ONE {
            return self.negative(Scalar { valuation, ..b });
        }
        self.scalar(self.with_units([a, b], |a, b| self.kernel.mul(a, b)), valuation)
    }

    #[inline]
    fn negative(&self, a: Scalar) -> Scalar {
        if const { !K::IS_WORD } && self.has_unit_one(a) {
            return Scalar { unit: MINUS_ONE, ..a };
        }
        self.scalar(self.with_unit(a, |a| self.kernel.sub(&self.kernel.zero(), a)), a.valuation)
    }

    fn reciprocal(&self, a: Scalar, digits: i64) -> Scalar {
        let unit = self.unit(a);
        if digits == 1 {
            // An inverse modulo p is cheap, so it does not displace the longer one in `last_inverse`.
            return self.scalar(self.kernel.partial_inverse(&unit, 1), -a.valuation);
        }
        let mut last = self.last_inverse.borrow_mut();
        if last.of != unit || last.digits < digits {
            *last = Inverse { is: self.kernel.partial_inverse(&unit, digits), of: unit, digits };
        }
        self.scalar(last.is.clone(), -a.valuation)
    }

    fn power(&self, unit: Scalar, exponent: &BigUint, digits: i64) -> Scalar {
        self.scalar(newton::power(&self.kernel, &self.unit(unit), exponent, digits), 0)
    }

    fn solve(&self, equation: &Radical<'_, Scalar>, over_order: Scalar, digits: i64) -> Scalar {
        let &Radical { radicand, order, start } = equation;
        let equation = Radical { radicand: &self.unit(radicand), order, start: &self.unit(start) };
        let over_order = Split { unit: &self.unit(over_order), valuation: over_order.valuation };
        self.scalar(equation.solve(&self.kernel, &over_order, digits), 0)
    }

    fn exp(&self, x: Scalar, digits: i64) -> Scalar {
        let x = self.shifted_unit(x, x.valuation);
        self.scalar(Summation { kernel: &self.kernel, p: self.p, digits }.exp(x), 0)
    }

    fn log(&self, y: Scalar, digits: i64) -> Scalar {
        self.normalised(Summation { kernel: &self.kernel, p: self.p, digits }.log(&self.unit(y)), 0)
    }

    #[inline]
    fn one(&self) -> Scalar {
        self.unit_one()
    }

    #[inline]
    fn word_unit(&self, unit: u64) -> Scalar {
        if unit == 1 { self.one() } else { self.scalar(self.kernel.encode_word(unit), 0) }
    }

    fn big_unit(&self, unit: &BigUint) -> Scalar {
        self.scalar(self.kernel.encode(unit), 0)
    }

    fn unit_to(&self, a: Scalar, digits: i64) -> BigUint {
        self.with_unit(a, |a| self.kernel.decode(&self.kernel.truncated(a, digits)))
    }

    #[inline]
    fn pack(&self, a: Scalar, exponent: i64, modulus: &Modulus, residue: &mut [u64]) {
        let unit = self.kernel.to_plain(self.unit(a));
        write_shifted(&self.kernel, &unit, a.valuation - exponent, modulus, residue);
    }

    #[inline]
    fn unpack(&self, residue: &[u64], exponent: i64) -> Scalar {
        self.normalised(self.kernel.to_stored(self.kernel.read_words(residue)), exponent)
    }

    #[inline]
    fn keep(&self, a: Scalar) -> Scalar {
        if K::IS_WORD {
            return a;
        }
        let unit = self.unit(a);
        let store = &mut *self.store.borrow_mut();
        let place = store.vacant.pop().unwrap_or(store.kept.len());
        match store.kept.get_mut(place) {
            Some(vacant) => *vacant = unit,
            None => store.kept.push(unit),
        }
        Scalar { unit: place as u64 | KEPT, ..a }
    }

    #[inline]
    fn release(&self, kept: Scalar) {
        if const { !K::IS_WORD } {
            let (mut store, place) = (self.store.borrow_mut(), (kept.unit & !KEPT) as usize);
            store.vacant.push(place);
            if const { !K::IS_FIXED } {
                store.kept[place] = self.kernel.zero();
            }
        }
    }

    fn reserve(&self, count: usize) -> Result<usize, TryReserveError> {
        if K::IS_WORD {
            return Ok(0);
        }
        let Store { scratch, kept, vacant } = &mut *self.store.borrow_mut();
        let in_use = kept.len() - vacant.len();
        if kept.capacity() < in_use + count {
            kept.try_reserve_exact(count + in_use / 16)?;
        }
        vacant.try_reserve_exact(kept.capacity() - vacant.len())?;
        Ok((in_use + scratch.len()) * self.stored_bytes())
    }

    fn stored_bytes(&self) -> usize {
        if K::IS_WORD { 0 } else { self.kernel.residue_bytes() + size_of::<usize>() }
    }

    #[inline]
    fn mark(&self) -> usize {
        if const { !K::IS_WORD } { self.store.borrow().scratch.len() } else { 0 }
    }

    #[inline]
    fn rewind(&self, mark: usize) {
        if const { !K::IS_WORD } {
            self.store.borrow_mut().scratch.truncate(mark);
        }
    }
}
