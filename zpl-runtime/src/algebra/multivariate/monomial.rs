//! Monomials and their orders.

use std::cmp::Ordering;

use crate::Error;
use crate::limits::check_degree;

/// An order on the monomials in the variables x₁, …, xₙ, as in SageMath.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TermOrder {
    /// By the exponent of x₁, then that of x₂, and so on: x₁ is the largest variable.
    Lex,
    /// By the exponent of xₙ, then that of xₙ₋₁, and so on: xₙ is the largest variable.
    InvLex,
    /// By total degree; then the lower exponent of xₙ wins, then that of xₙ₋₁, and so on.
    DegRevLex,
}

/// A product of variables, of total degree within the limit. Only those of one order are compared.
///
/// It may have a factor ε^k, which stands for 1 but ranks below all monomials with a lower k. That
/// keeps a doubtful coefficient in its polynomial without letting it lead.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct OrderedMonomial {
    order: TermOrder,
    exponents: Box<[u32]>,
    /// The k of its factor ε^k.
    demotions: u8,
}

impl OrderedMonomial {
    pub(super) fn new(order: TermOrder, exponents: Box<[u32]>) -> Result<Self, Error> {
        let monomial = Self { order, exponents, demotions: 0 };
        check_degree(monomial.degree())?;
        Ok(monomial)
    }

    /// The monomial 1 in `count` variables.
    pub(super) fn one(order: TermOrder, count: usize) -> Self {
        Self { order, exponents: vec![0; count].into(), demotions: 0 }
    }

    /// The variable of this index, of `count`.
    pub(super) fn variable(order: TermOrder, count: usize, index: usize) -> Self {
        Self { order, exponents: (0..count).map(|i| u32::from(i == index)).collect(), demotions: 0 }
    }

    /// This monomial, to be compared in another order.
    pub(super) fn in_order(&self, order: TermOrder) -> Self {
        Self { order, ..self.clone() }
    }

    /// The k of its factor ε^k.
    pub(super) fn demotions(&self) -> u8 {
        self.demotions
    }

    pub(super) fn with_demotions(self, demotions: u8) -> Self {
        Self { demotions, ..self }
    }

    pub(super) fn exponents(&self) -> &[u32] {
        &self.exponents
    }

    pub(super) fn degree(&self) -> usize {
        self.exponents.iter().fold(0, |sum, &e| sum.saturating_add(e as usize))
    }

    fn pairs(&self, other: &Self) -> impl Iterator<Item = (u32, u32)> {
        self.exponents.iter().copied().zip(other.exponents.iter().copied())
    }

    fn combine(&self, other: &Self, operation: fn(u32, u32) -> u32) -> Box<[u32]> {
        self.pairs(other).map(|(a, b)| operation(a, b)).collect()
    }

    pub(super) fn times(&self, other: &Self) -> Result<Self, Error> {
        let product = Self::new(self.order, self.combine(other, |a, b| a + b))?;
        Ok(product.with_demotions(self.demotions + other.demotions))
    }

    pub(super) fn lcm(&self, other: &Self) -> Result<Self, Error> {
        Self::new(self.order, self.combine(other, u32::max))
    }

    /// The quotient by a monomial that divides this one.
    pub(super) fn over(&self, divisor: &Self) -> Self {
        Self { exponents: self.combine(divisor, |a, b| a - b), ..*self }
    }

    pub(super) fn divides(&self, other: &Self) -> bool {
        self.pairs(other).all(|(a, b)| a <= b)
    }

    pub(super) fn is_coprime_to(&self, other: &Self) -> bool {
        self.pairs(other).all(|(a, b)| a == 0 || b == 0)
    }
}

impl Ord for OrderedMonomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let from_last = || self.exponents.iter().rev().cmp(other.exponents.iter().rev());
        other.demotions.cmp(&self.demotions).then_with(|| match self.order {
            TermOrder::Lex => self.exponents.cmp(&other.exponents),
            TermOrder::InvLex => from_last(),
            TermOrder::DegRevLex => {
                self.degree().cmp(&other.degree()).then_with(|| from_last().reverse())
            }
        })
    }
}

impl PartialOrd for OrderedMonomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
