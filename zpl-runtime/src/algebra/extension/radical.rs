//! n-th roots, and the test for squares.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::element::ExtensionElement;
use crate::algebra::base::{Coefficient, Parent};
use crate::limits::MAX_ROOTS_DEGREE;
use crate::residue::finite::Residues;
use crate::residue::integer;
use crate::ring::watched;
use crate::step::{Operand, Operation};
use crate::tracker::BigOh;
use crate::{Error, ErrorKind, Roots};

/// The outcome of the search for an n-th root.
enum Root {
    Found(ExtensionElement),
    /// No point of the ball has one.
    Absent,
    Undecided,
}

impl ExtensionElement {
    /// An `n`-th root in this field; for a negative `n`, the inverse of the root for −`n`.
    ///
    /// The root of 1 is 1, and that of order 2 is [`sqrt`](Self::sqrt). Any other choice may change
    /// with the release.
    ///
    /// ```
    /// use zpl_runtime::{ErrorKind, Extension, prelude::*};
    ///
    /// let q3 = Ring::qp(3, Model::LatticeProved).build()?;
    /// let a = &Extension::new(&q3.parse_polynomial("x^3 - 3")?, "a")?.generator();
    /// assert!((1 + a).pow(9)?.nth_root(9)? == 1 + a);
    /// assert_eq!((1 + a).nth_root(3).unwrap_err().kind(), ErrorKind::NoRoot);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `n` is zero, if there is no such root or too few digits to decide, or if the residue field
    /// has more `n`-th roots of unity than the [limit](MAX_ROOTS_DEGREE).
    #[inline]
    #[track_caller]
    pub fn nth_root(&self, n: i64) -> Result<Self, Error> {
        watched!(self.field, self.nth_root(n));
        let (name, _charge) = (format!("root of order {n}"), self.field.charge_to_caller());
        let root = match n.unsigned_abs() {
            0 => return Err(self.cannot_take(&name, ErrorKind::Domain, "the order must not be 0")),
            _ if n < 0 && self.is_doubtful() => return self.reciprocal(),
            2 => self.sqrt()?,
            _ if self.is_surely_zero() => self.clone(),
            order => match self.root(order, &name)? {
                Root::Found(root) => root,
                Root::Absent => {
                    return Err(self.cannot_take(&name, ErrorKind::NoRoot, "its field has none"));
                }
                Root::Undecided => return Err(self.undecided(&name, "whether there is one")),
            },
        };
        if n < 0 { root.reciprocal() } else { Ok(root) }
    }

    /// Whether the element is a square in its field. It makes no guess.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let k = Extension::unramified(&Ring::qp(2, Model::LatticeProved).build()?, 2, "a")?;
    /// assert!(k.exact(5).is_square()? && !k.exact(-1).is_square()?);
    /// assert!(k.exact(5).add_bigoh(2).is_square().is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there are too few digits to decide.
    #[inline]
    #[track_caller]
    pub fn is_square(&self) -> Result<bool, Error> {
        const NAME: &str = "square root";
        watched!(self.field, self.is_square());
        let (v, _charge) = (self.floor(), self.field.charge_to_caller());
        if self.is_surely_zero() {
            return Ok(true);
        } else if !self.is_doubtful() && self.field.base_ring().prime().bit(0) {
            return Ok(
                v % 2 == 0 && self.field.0.structure.residue_field.is_power(&self.digit(v), 2)
            );
        }
        match self.root(2, NAME)? {
            Root::Found(_) => Ok(true),
            Root::Absent => Ok(false),
            Root::Undecided => Err(self.undecided(NAME, "whether it is a square")),
        }
    }

    #[inline]
    fn root(&self, n: u64, name: &str) -> Result<Root, Error> {
        let field = &self.field;
        if n == 1 {
            return Ok(Root::Found(self.clone()));
        } else if self.is_doubtful() {
            return Ok(Root::Undecided);
        } else if !self.floor().unsigned_abs().is_multiple_of(n) {
            return Ok(Root::Absent);
        }
        let is_wild = |&p: &u64| n.is_multiple_of(p) && p <= field.ramification_index() as u64 + 1;
        let Some(p) = field.base_ring().prime().to_u64().filter(is_wild) else {
            return self.root_from_residue(n, name);
        };
        // The field may have p-th roots of unity, and only some p-th roots may have roots in turn.
        let mut equation = vec![field.checked_zero()?; p as usize];
        equation[0] = self.checked_neg()?;
        equation.push(field.checked_one()?);
        let Roots { mut simple, clusters, .. } = field.roots(&equation, usize::MAX)?;
        let one = field.checked_one()?;
        if let Some(index) = simple.iter().position(|root| (root - &one).is_doubtful()) {
            simple.swap(0, index);
        }
        let mut failure = if clusters.is_empty() { Root::Absent } else { Root::Undecided };
        for root in simple {
            match root.root(n / p, name)? {
                Root::Absent => {}
                Root::Undecided => failure = Root::Undecided,
                found => return Ok(found),
            }
        }
        Ok(failure)
    }

    /// The root of an element whose valuation `n` divides, if p ∤ `n` or e < p − 1.
    ///
    /// The n-th powers of the y with one first digit then fill the ball of the yⁿ·(1 + n·s) with
    /// v(s) > 0, and such a power has the root y·(1 + s + O(s²)).
    #[inline]
    fn root_from_residue(&self, n: u64, name: &str) -> Result<Root, Error> {
        let (field, residues) = (&self.field, &self.field.0.structure.residue_field);
        let (digit, order) = (self.digit(self.floor()), &BigInt::from(n));
        let count = residues.count_roots_of_unity(n);
        if !residues.is_power(&digit, n) {
            return Ok(Root::Absent);
        } else if count > MAX_ROOTS_DEGREE as u64 && digit != residues.one() {
            let reason = format!("its residue has {count}, and the limit is {MAX_ROOTS_DEGREE}");
            return Err(self.cannot_take(name, ErrorKind::LimitExceeded, &reason));
        }
        let s = |z: &Self, y: &Self| {
            let power = y.by_squaring(order)?;
            z.checked_sub(&power)?.checked_div(&power)?.before(Operation::Div, Operand::Big(order))
        };
        let valuation = (i128::from(self.floor()) / i128::from(n)) as i64;
        let start = field.point_above(residues.nth_root(&digit, n), valuation)?;
        let first = s(self, &start)?;
        if first.floor() <= 0 {
            return Ok(if first.is_doubtful() { Root::Undecided } else { Root::Absent });
        }
        // Newton's iteration on the centre, while its steps shrink and show in the working digits.
        let (centre, mut y, mut last) = (self.centre()?, start, valuation);
        let end = valuation + field.weights().e * field.base_ring().working_digits();
        loop {
            let step = y.checked_mul(&s(&centre, &y)?)?;
            let shrinks =
                step.floor() > valuation && (last + 1..end).contains(&step.valuation_of_centre());
            if !shrinks {
                break;
            }
            (y, last) = (y.checked_add(&step)?.centre()?, step.valuation_of_centre());
        }
        let s = s(self, &y)?;
        if s.floor() <= 0 {
            return Ok(Root::Undecided);
        }
        let remainder =
            BigOh::remainder(valuation + 2 * s.floor()).capped_if(s.is_precision_capped());
        let lost =
            integer::split(order.magnitude(), field.base_ring().prime().magnitude()).valuation;
        let drift = self.drift() - self.floor() + valuation - field.weights().e * lost;
        y.mul_add(&s, &y)?.with_remainder(remainder, drift).map(Root::Found)
    }
}
