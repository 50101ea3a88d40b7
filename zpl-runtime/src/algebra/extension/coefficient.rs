//! Elements as the coefficients of matrices, polynomials and series.

use num_integer::Integer;

use super::element::ExtensionElement;
use super::field::Extension;
use super::roots::FieldExpander;
use crate::algebra::base::{Coefficient, Parent, base_ring, inherent_methods};
use crate::algebra::checked;
use crate::algebra::element::{forward, ring_element};
use crate::algebra::polynomial::factor::{self, LocalField};
use crate::algebra::polynomial::roots::{Nearest, nearest};
use crate::algebra::residues::{NamedField, ResidueField};
use crate::residue::finite::{FieldElement, FiniteField};
use crate::step::{Centre, Operand, Operation};
use crate::text::Style;
use crate::tracker::{BigOh, Source};
use crate::{Error, ErrorKind, Exponent, Padic, PolynomialOver, Ring, Roots};

base_ring!(Extension, ExtensionElement);
ring_element!(ExtensionElement);

impl Extension {
    /// The [`ResidueField`]. Its generator is the residue of the
    /// [residue generator](Self::residue_generator), and has the same name.
    #[inline]
    pub fn residue_field(&self) -> ResidueField<Self> {
        let names = [Style::Plain, Style::Latex].map(|it| self.symbols(it).residue_generator);
        ResidueField {
            ring: self.clone(),
            field: NamedField::new(self.0.structure.residue_field.clone(), names),
        }
    }
}

impl Parent<ExtensionElement> for Extension {
    #[inline]
    fn base_ring(&self) -> &Ring {
        &self.0.ring
    }

    fn degree(&self) -> usize {
        Self::degree(self)
    }

    fn ramification_index(&self) -> usize {
        Self::ramification_index(self)
    }

    #[inline]
    fn require_own(&self, other: &Self) -> Result<(), Error> {
        if self == other {
            return Ok(());
        }
        let message = format!(
            "cannot mix elements of two fields, {self}, and {other}: each call makes a field of its \
             own, so make all the elements of a computation from one"
        );
        Err(self.error(ErrorKind::MixedRings, message))
    }

    fn embed(&self, x: &Padic) -> Result<ExtensionElement, Error> {
        let (ring, _charge) = (self.base_ring(), self.charge_to_caller());
        self.build(|k| if k == 0 { ring.adopt(x) } else { checked::zero(ring) })
    }

    fn adopt(&self, x: &ExtensionElement) -> Result<ExtensionElement, Error> {
        self.require_own(&x.field).map(|()| x.clone())
    }

    fn dot<'a>(
        &self,
        pairs: impl IntoIterator<Item = (&'a ExtensionElement, &'a ExtensionElement)>,
    ) -> Result<ExtensionElement, Error> {
        let mut factors = Vec::new();
        for (x, y) in pairs {
            self.require_own(&x.field)?;
            self.require_own(&y.field)?;
            factors.push([x.multiplicand(), y.multiplicand()]);
        }
        self.sum_of_products(&factors, BigOh::NONE)
    }

    fn uniformizer_power(&self, exponent: i64) -> Result<ExtensionElement, Error> {
        self.checked_uniformizer()?.pow(exponent)
    }

    fn point_above(&self, residue: FieldElement, position: i64) -> Result<ExtensionElement, Error> {
        let structure = &self.0.structure;
        let ((shift, i), f) =
            (position.div_mod_floor(&structure.weights.e), structure.residue_degree);
        let digits = structure.residue_field.times_power(residue, &structure.unit, shift);
        self.point(|k| match k / f == i as usize {
            true => Centre { integer: digits[k % f].clone().into(), shift },
            false => Centre::ZERO,
        })
    }

    fn with_proved_lattice(&self) -> Result<Self, Error> {
        self.over(&self.base_ring().with_proved_lattice())
    }

    fn ball_of(
        &self,
        x: &ExtensionElement,
        precision: fn(&Padic) -> Exponent,
    ) -> Result<ExtensionElement, Error> {
        let ball = |c: &Padic| self.base_ring().around(c.centre(), precision(c), Source::Input);
        self.build(|k| ball(&x.variables[k]))
    }

    factor::entry_points!();

    fn roots_of(polynomial: &PolynomialOver<Self>) -> Result<Roots<Self>, Error> {
        polynomial.ring().roots(polynomial.coefficients(), usize::MAX)
    }

    #[inline]
    fn nearest_root(
        f: &PolynomialOver<Self>,
        start: &ExtensionElement,
    ) -> Result<Nearest<ExtensionElement>, Error> {
        let expander = FieldExpander::new(f.ring(), f.coefficients())?;
        nearest::<Self>(&expander, &start.centre()?, f.coefficients().len())
    }
}

impl LocalField for Extension {
    fn guarded_field(&self) -> Result<Self, Error> {
        self.on_intervals().cloned()
    }

    fn residues(&self) -> FiniteField {
        self.0.structure.residue_field.clone()
    }

    fn residue_at(x: &ExtensionElement, position: i64) -> FieldElement {
        x.digit(position)
    }

    fn short_name(&self) -> String {
        format!("Q_{}({})", self.base_ring().prime(), self.0.name)
    }
}

impl Coefficient for ExtensionElement {
    type Parent = Extension;

    fn parent_if_any(&self) -> Option<&Extension> {
        Some(&self.field)
    }

    fn variables(&self) -> &[Padic] {
        &self.variables
    }

    fn untracked(&self) -> i64 {
        self.field.weights().least(self.variables.iter().map(Padic::untracked))
    }

    inherent_methods!();

    forward! { Self:
        tracked_precision() -> i64;
        before(operation: Operation, number: Operand<'_>) -> Result<Self, Error>;
    }

    fn mul_integer(&self, k: i64) -> Result<Self, Error> {
        self.before(Operation::Mul, Operand::Integer(k.into()))
    }

    fn div_integer(&self, k: i64) -> Result<Self, Error> {
        self.before(Operation::Div, Operand::Integer(k.into()))
    }

    fn reciprocal(&self) -> Result<Self, Error> {
        self.after(Operand::Integer(1), Operation::Div)
    }

    fn mul_add(&self, x: &Self, c: &Self) -> Result<Self, Error> {
        let pairs =
            [[self.multiplicand(), x.multiplicand()], [c.multiplicand(), self.field.exact_one()]];
        self.field.sum_of_products(&pairs, BigOh::NONE)
    }
}
