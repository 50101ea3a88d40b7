//! Roots in an extension: the search of Q_p, on points that are elements.

use num_bigint::BigInt;

use super::element::ExtensionElement;
use super::field::Extension;
use crate::algebra::base::{Coefficient, Parent};
use crate::algebra::polynomial::roots::{Disc, Expander, gap_of_root, search};
use crate::number::exponent;
use crate::residue::INFINITY;
use crate::residue::finite::ResidueRoot;
use crate::ring::watched;
use crate::step::{Operand, Operation, implicit_remainder};
use crate::tracker::BigOh;
use crate::{Error, ErrorKind, Polynomial, Roots};

/// A polynomial over an extension, for the search for roots. The points are variables, so that what is
/// computed from them is correlated with the modulus too.
pub(super) struct FieldExpander<'a> {
    field: &'a Extension,
    coefficients: &'a [ExtensionElement],
    /// The centres of the coefficients, whose columns are short.
    centres: Vec<ExtensionElement>,
}

impl<'a> FieldExpander<'a> {
    pub(super) fn new(
        field: &'a Extension,
        coefficients: &'a [ExtensionElement],
    ) -> Result<Self, Error> {
        let centres =
            coefficients.iter().map(ExtensionElement::centre).collect::<Result<_, _>>()?;
        Ok(Self { field, coefficients, centres })
    }

    /// The Taylor coefficients of `f` at `point` in these degrees: Σ C(i, k)·`point`^(i − k)·fᵢ.
    fn expand(
        &self,
        f: &[ExtensionElement],
        point: &ExtensionElement,
        degrees: std::ops::Range<usize>,
    ) -> Result<Vec<ExtensionElement>, Error> {
        let mut powers = vec![point.clone()];
        for i in 2..f.len() - degrees.start {
            powers.push(powers[i - 2].checked_mul(point)?);
        }
        let coefficient = |k: usize| {
            let (mut weights, mut binomial) = (Vec::new(), BigInt::ONE);
            for (i, power) in (k + 1..f.len()).zip(&powers) {
                binomial = binomial * i / (i - k);
                weights.push(if k == 0 {
                    power.clone()
                } else {
                    power.before(Operation::Mul, Operand::Big(&binomial))?
                });
            }
            let higher =
                weights.iter().zip(&f[k + 1..]).map(|(w, c)| [w.multiplicand(), c.multiplicand()]);
            let pairs: Vec<_> =
                higher.chain([[f[k].multiplicand(), self.field.exact_one()]]).collect();
            self.field.sum_of_products(&pairs, BigOh::NONE)
        };
        degrees.map(coefficient).collect()
    }

    /// The quotient of Taylor coefficient `k` by the next, unless that is doubtful.
    fn ratio(
        &self,
        f: &[ExtensionElement],
        point: &ExtensionElement,
        k: usize,
    ) -> Result<Option<ExtensionElement>, Error> {
        let pair = self.expand(f, point, k..k + 2)?;
        (!pair[1].is_doubtful()).then(|| pair[0].checked_div(&pair[1])).transpose()
    }
}

impl Expander<ExtensionElement> for FieldExpander<'_> {
    fn origin(&self) -> Result<ExtensionElement, Error> {
        self.field.checked_zero()
    }

    fn middle(&self, disc: &Disc<ExtensionElement>) -> Result<ExtensionElement, Error> {
        let ratio = self.ratio(&self.centres, &disc.point, disc.roots - 1)?;
        match ratio.map(|ratio| ratio.div_integer(disc.roots as i64)).transpose()? {
            Some(step) if step.floor() > disc.radius => disc.point.checked_sub(&step)?.centre(),
            _ => Ok(disc.point.clone()),
        }
    }

    fn taylor(
        &self,
        point: &ExtensionElement,
        count: usize,
    ) -> Result<Vec<ExtensionElement>, Error> {
        self.expand(self.coefficients, point, 0..count)
    }

    fn next_digits(
        &self,
        point: &ExtensionElement,
        edge: &[ExtensionElement],
        distance: i64,
    ) -> Result<Vec<Disc<ExtensionElement>>, Error> {
        let top = edge[0].floor();
        let residual: Vec<_> =
            edge.iter().zip(0..).map(|(c, i)| c.digit(top - i * distance)).collect();
        let disc = |ResidueRoot { residue, multiplicity }| {
            let point = point.checked_add(&self.field.point_above(residue, distance)?)?.centre()?;
            Ok(Disc { point, radius: distance, roots: multiplicity })
        };
        self.field.0.structure.residue_field.roots(&residual).into_iter().map(disc).collect()
    }

    fn root(
        &self,
        start: &ExtensionElement,
        others: Option<i64>,
    ) -> Result<Option<ExtensionElement>, Error> {
        let centres = |z: &ExtensionElement| z.multiplicand().centres(self.field.base_ring());
        let f: Vec<_> = self.coefficients.iter().map(centres).collect();
        let point = self.field.point_at(&self.field.root_of(&f, centres(start), others))?;
        let taylor = self.expand(self.coefficients, &point, 0..2)?;
        if taylor[1].is_doubtful() {
            return Ok(None);
        }
        let remainder_of = |floor: i64, is_capped: bool| {
            let linear = BigOh::remainder(floor).capped_if(is_capped);
            implicit_remainder(linear, gap_of_root(floor, others))
        };
        // The step is needed only to just past the root's remainder.
        let floor = taylor[0].floor() - taylor[1].floor() + 1;
        let beyond = remainder_of(floor, taylor[0].is_precision_capped());
        let step = taylor[0].quotient_within(&taylor[1], beyond)?;
        let remainder = remainder_of(step.floor(), step.is_precision_capped());
        let drifts = self.coefficients.iter().zip(0..).map(|(c, i)| c.drift() + i * point.floor());
        let drift = drifts.fold(INFINITY, i64::min) - taylor[1].floor();
        point.checked_sub(&step)?.with_remainder(remainder, drift).map(Some)
    }

    fn ball(&self, point: &ExtensionElement, within: BigOh) -> Result<ExtensionElement, Error> {
        let field = self.field;
        field.build(|k| {
            let precision = exponent(field.weights().at(k, within.exponent));
            field.base_ring().around(point.variables[k].centre(), precision, within.source)
        })
    }
}

impl Extension {
    /// The roots up to the `most`-th simple one, of a polynomial that has a digit.
    pub(super) fn roots(
        &self,
        coefficients: &[ExtensionElement],
        most: usize,
    ) -> Result<Roots<Self>, Error> {
        search(&FieldExpander::new(self, coefficients)?, coefficients, most)
    }
}

impl Polynomial {
    /// The [roots](Self::roots) in an extension. The simple ones are correlated with the
    /// coefficients and with the modulus.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q7 = Ring::qp(7, Model::LatticeProved).build()?;
    /// let f = q7.parse_polynomial("x^3 - 7")?;
    /// assert_eq!(f.roots_in(&Extension::new(&f, "a")?)?.simple.len(), 3);
    /// assert_eq!(f.roots_in(&Extension::unramified(&q7, 3, "b")?)?.simple.len(), 0);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`roots`](Self::roots). Also if the extension is of another ring.
    #[track_caller]
    pub fn roots_in(&self, field: &Extension) -> Result<Roots<Extension>, Error> {
        watched!(self.ring(), self.roots_in(field));
        self.change_ring(field)?.roots()
    }
}

impl ExtensionElement {
    /// A square root in this field.
    ///
    /// For a unit and an odd p, it is the one whose [residue](Self::residue) comes first in
    /// lexicographic order. For 1 modulo 8 over Q_2, it is the one that is 1 modulo 4.
    ///
    /// ```
    /// use zpl_runtime::{ErrorKind, Extension, prelude::*};
    ///
    /// let k = Extension::unramified(&Ring::qp(7, Model::LatticeProved).build()?, 2, "a")?;
    /// assert!((k.one() * 3).sqrt()?.pow(2)? == 3);
    /// assert_eq!(k.uniformizer().sqrt().unwrap_err().kind(), ErrorKind::NoRoot);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the element is not a square, or has too few digits to decide.
    #[track_caller]
    pub fn sqrt(&self) -> Result<Self, Error> {
        const NAME: &str = "square root";
        watched!(self.field, self.sqrt());
        let (field, _charge) = (&self.field, self.field.charge_to_caller());
        if self.is_surely_zero() {
            return Ok(self.clone());
        }
        let equation = [self.checked_neg()?, field.checked_zero()?, field.checked_one()?];
        let Roots { mut simple, clusters, .. } = field.roots(&equation, 1)?;
        simple.pop().ok_or_else(|| match clusters.is_empty() {
            true => self.cannot_take(NAME, ErrorKind::NoRoot, "it is not a square in its field"),
            false => self.undecided(NAME, "whether it is a square"),
        })
    }
}
