//! An extension as its users hold it.

use std::cell::OnceCell;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;

use num_bigint::BigUint;

use super::coordinates::{Centres, Multiplicand};
use super::structure::{Derivation, Structure, Weights};
use super::table::MultiplicationTable;
use crate::algebra::checked;
use crate::algebra::operators::is_exact_zero;
use crate::limits::MAX_EXTENSION_DEGREE;
use crate::residue::INFINITY;
use crate::residue::finite::FiniteField;
use crate::ring::watched;
use crate::text::require_variable_name;
use crate::tracker::BigOh;
use crate::{Error, ErrorKind, Padic, Polynomial, Ring};

/// A finite extension of Q_p, whose [elements](crate::ExtensionElement) share the tracker of a
/// [`Ring`]. It is a field even if that ring is Z_p.
///
/// A clone is a second handle to the same field, and `==` tells whether two handles are. Elements
/// from two calls of [`new`](Self::new) never mix, even if the moduli are equal.
///
/// ```
/// use zpl_runtime::{Extension, prelude::*};
///
/// let q3 = Ring::qp(3, Model::LatticeCap).build()?;
/// let k = Extension::new(&q3.parse_polynomial("x^4 - 3*x^2 + 18")?, "a")?;
/// assert_eq!((k.ramification_index(), k.residue_degree()), (2, 2));
/// assert!(k.generator().norm()? == 18);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Extension(pub(super) Rc<Field>);

impl crate::attribute::Mathematical for Extension {}

pub(super) struct Field {
    pub(super) ring: Ring,
    pub(super) name: String,
    /// The monic modulus, without its leading 1.
    pub(super) modulus: Vec<Padic>,
    pub(super) structure: Rc<Structure>,
    pub(super) table: MultiplicationTable,
    pub(super) one: Centres,
    /// By how much a product's error from the table and from the rounding of the modulus is smaller
    /// than the product.
    pub(super) accuracy: i64,
    /// By how much a product's error from the O-terms of the modulus is smaller than the product.
    pub(super) gap: BigOh,
    /// `None` if each product takes the error from the O-terms of the modulus to be a new one.
    pub(super) tracked_modulus: Option<TrackedModulus>,
    /// The trace of each basis vector.
    pub(super) traces: OnceCell<Vec<Padic>>,
    /// The rows of the matrix of Frobenius.
    pub(super) frobenius: OnceCell<Vec<Vec<Padic>>>,
    on_intervals: OnceCell<Extension>,
}

// A cell is either empty or has its final value.
impl UnwindSafe for Field {}
impl RefUnwindSafe for Field {}

/// What makes products correlated with an inexact modulus.
pub(super) struct TrackedModulus {
    /// The coordinates of the value at the generator of the modulus without its leading term.
    pub(super) coordinates: Vec<Padic>,
    /// The columns of the [`Derivation`].
    pub(super) derivation: Vec<Centres>,
}

impl Extension {
    /// The field that a root of `modulus` generates over Q_p. The root prints as `name`.
    ///
    /// The modulus may be any irreducible polynomial: it need not be monic, integral or exact.
    /// The digits of the elements then hold whatever its unknown digits are, and a lattice keeps
    /// their correlation with them. Its doubtful leading coefficients are taken to be zero, as in
    /// [`monic`](Polynomial::monic).
    ///
    /// This call sees each coefficient's own O-term. So it may refuse a factor that
    /// [`factor`](Polynomial::factor) proved irreducible from the digits of the whole polynomial. If a
    /// coefficient of that factor is capped, raise the caps. Otherwise give your inputs more digits, if
    /// need be made up with `lift_to_precision`, and factor again. The degree, e and f then hold whatever
    /// the unknown digits are; the field itself may depend on them. Do not lift the factor's own
    /// coefficients, which can make it reducible.
    ///
    /// ```
    /// use zpl_runtime::{ErrorKind, Extension, prelude::*};
    ///
    /// let q2 = Ring::qp(2, Model::LatticeProved).build()?;
    /// let field = |text| Extension::new(&q2.parse_polynomial(text)?, "a");
    /// assert_eq!(field("x^2 + 1 + O(2^3)")?.ramification_index(), 2);
    /// assert_eq!(field("x^2 + 7").unwrap_err().kind(), ErrorKind::Domain);
    /// assert_eq!(field("x^2 + 1 + O(2)").unwrap_err().kind(), ErrorKind::InsufficientPrecision);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Domain` if the modulus is constant or reducible, and `InsufficientPrecision` if it has too few
    /// digits to tell. Also if its degree passes the [limit](MAX_EXTENSION_DEGREE), or if `name` is `p`,
    /// `O` or not one name.
    #[track_caller]
    pub fn new(modulus: &Polynomial, name: &str) -> Result<Self, Error> {
        watched!(modulus.ring(), Extension::new(modulus, name));
        let ring = modulus.ring();
        let _charge = ring.charge_to_caller();
        require_variable_name(name)?;
        let degree = modulus.coefficients().iter().rposition(|c| !c.is_doubtful()).unwrap_or(0);
        let is_beyond_caps = |c: &Padic| c.is_precision_capped() && !c.is_surely_zero();
        if degree == 0 && modulus.coefficients().iter().skip(1).any(is_beyond_caps) {
            let message = "too few digits to tell this modulus from a constant: raise the caps";
            return Err(ring.error(ErrorKind::InsufficientPrecision, message));
        }
        check_degree(ring, degree)?;
        let (leading, lower) = modulus.split_leading("adjoin a root of")?;
        let lower = lower.iter().map(|c| c.checked_div(leading)).collect::<Result<Vec<_>, _>>()?;
        let structure = Rc::new(Structure::new(ring, &lower)?);
        let mut field = Field::new(ring, name, lower, structure);
        field.weigh_modulus()?;
        Ok(Self(Rc::new(field)))
    }

    /// The unramified extension of this degree.
    ///
    /// Its modulus is the same in every release: of the monic polynomials with coefficients ≥ 0
    /// that are irreducible modulo p, the one whose largest coefficient is least, and then whose
    /// value at p is least. That is not SageMath's choice, which is a Conway polynomial.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let k = Extension::unramified(&Ring::qp(2, Model::Interval).build()?, 4, "a")?;
    /// assert!(k.modulus().coefficients() == [1, 1, 0, 0, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the degree is 0 or passes the [limit](MAX_EXTENSION_DEGREE), or if `name` is `p`, `O` or
    /// not one name.
    #[track_caller]
    pub fn unramified(ring: &Ring, degree: usize, name: &str) -> Result<Self, Error> {
        watched!(ring, Extension::unramified(ring, degree, name));
        let _charge = ring.charge_to_caller();
        check_degree(ring, degree)?;
        Self::new(&Polynomial::from_integers(ring, first_irreducible(ring, degree))?, name)
    }

    /// The degree over Q_p.
    pub fn degree(&self) -> usize {
        self.0.modulus.len()
    }

    /// e: the valuation of p.
    pub fn ramification_index(&self) -> usize {
        self.0.structure.invariants.ramification_index
    }

    /// f: the residue field has pᶠ elements.
    pub fn residue_degree(&self) -> usize {
        self.0.structure.residue_degree
    }

    /// The ring of the modulus, and of the elements' coordinates.
    pub fn base_ring(&self) -> &Ring {
        &self.0.ring
    }

    /// The modulus, made monic.
    #[must_use]
    #[track_caller]
    pub fn modulus(&self) -> Polynomial {
        let _charge = self.0.ring.charge_to_caller();
        let coefficients = self.0.modulus.iter().cloned().chain([self.0.ring.one()]);
        crate::error::or_panic!(Polynomial::new(&self.0.ring, coefficients))
    }

    #[inline]
    pub(super) fn weights(&self) -> &Weights {
        &self.0.structure.weights
    }

    /// This field over another ring, with the same basis. Its modulus is independent.
    pub(super) fn over(&self, ring: &Ring) -> Result<Self, Error> {
        let Field { name, modulus, structure, accuracy, gap, .. } = &*self.0;
        let modulus = modulus.iter().map(|c| ring.copy_ball(c)).collect::<Result<_, _>>()?;
        let field = Field::new(ring, name, modulus, structure.clone());
        Ok(Self(Rc::new(Field { accuracy: field.accuracy.min(*accuracy), gap: *gap, ..field })))
    }

    /// This field on intervals with guard digits, where text is computed without a variable of
    /// the user's ring.
    pub(super) fn on_intervals(&self) -> Result<&Self, Error> {
        cached(&self.0.on_intervals, || self.over(&self.0.ring.guarded()))
    }

    /// The field of the modulus's centre, with the same basis, on intervals with guard digits.
    pub(in crate::algebra) fn at_centre(&self) -> Result<Self, Error> {
        let (Field { name, modulus, structure, .. }, ring) = (&*self.0, self.0.ring.guarded());
        let field = Field::new(&ring, name, ring.centres_of(modulus)?, structure.clone());
        Ok(Self(Rc::new(Field { gap: BigOh::NONE, ..field })))
    }
}

impl Field {
    fn new(ring: &Ring, name: &str, modulus: Vec<Padic>, structure: Rc<Structure>) -> Self {
        let (e, f) = (structure.invariants.ramification_index, structure.residue_degree);
        Self {
            ring: ring.clone(),
            name: name.into(),
            table: MultiplicationTable::new(ring, e, f, &structure.monomials),
            one: Centres::basis_vector(ring, 0, e * f),
            accuracy: structure.accuracy.min(structure.weights.e * ring.working_digits()),
            gap: structure.invariants.gap,
            modulus,
            structure,
            tracked_modulus: None,
            traces: OnceCell::new(),
            frobenius: OnceCell::new(),
            on_intervals: OnceCell::new(),
        }
    }

    /// Decides how the errors of the modulus enter a product. Those of the caps are roundings, like
    /// the product's own. A lattice tracks the others.
    fn weigh_modulus(&mut self) -> Result<(), Error> {
        let structure = self.structure.clone();
        let (invariants, e) = (&structure.invariants, structure.weights.e);
        if self.modulus.len() == 1 {
            return Ok(());
        }
        let untracked = |(c, k): (&Padic, i64)| {
            e * c.state().ball.bounds.untracked() + k * invariants.generator_valuation
        };
        let rounding = self.modulus.iter().zip(0..).map(untracked).fold(INFINITY, i64::min);
        let numerical = self.accuracy;
        self.accuracy = numerical.min(rounding - invariants.modulus_valuation);
        if self.gap.is_capped() {
            self.accuracy =
                self.accuracy.min(std::mem::replace(&mut self.gap, BigOh::NONE).exponent);
        }
        if self.accuracy <= 0 {
            let message =
                "too few digits to compute modulo this polynomial: raise the relative cap";
            return Err(self.ring.error(ErrorKind::InsufficientPrecision, message));
        }
        if !self.ring.model().has_lattice() || self.gap.exponent >= self.accuracy {
            return Ok(());
        }
        let Some(Derivation { columns, valuation, precision }) = structure.derivation(numerical)?
        else {
            return Ok(());
        };
        let coordinates = self.in_basis(self.modulus.clone())?;
        let error = structure.weights.least(Multiplicand::Variables(&coordinates).precisions());
        let accuracy = self.accuracy.min(error + precision.min(valuation + numerical));
        let gap = self.gap.exponent.min(error - invariants.modulus_valuation);
        if 0 < gap && gap < accuracy {
            let derivation = columns.iter().map(|c| Centres::copied(&self.ring, c)).collect();
            self.tracked_modulus = Some(TrackedModulus { coordinates, derivation });
            (self.accuracy, self.gap) = (accuracy, BigOh::remainder(gap));
        }
        Ok(())
    }

    /// The coordinates in the basis, from the n coefficients of the powers of the generator.
    pub(super) fn in_basis(&self, coefficients: Vec<Padic>) -> Result<Vec<Padic>, Error> {
        let Some(change) = &self.structure.change else { return Ok(coefficients) };
        change.from_powers.rows().map(|row| self.combination(row, &coefficients)).collect()
    }

    /// The coefficients of the powers of the generator, for these coordinates.
    pub(super) fn in_powers(&self, coordinates: &[Padic]) -> Result<Vec<Padic>, Error> {
        let Some(change) = &self.structure.change else { return Ok(coordinates.to_vec()) };
        change.to_powers.rows().map(|row| self.combination(row, coordinates)).collect()
    }

    /// The values of a linear form on the basis, from those on the powers of the generator.
    pub(super) fn on_basis(&self, values: Vec<Padic>) -> Result<Vec<Padic>, Error> {
        let Some(change) = &self.structure.change else { return Ok(values) };
        change.to_powers.transpose().rows().map(|row| self.combination(row, &values)).collect()
    }

    /// One variable for the sum of the `numbers` times their `weights`, which have guard digits.
    fn combination(&self, weights: &[Padic], numbers: &[Padic]) -> Result<Padic, Error> {
        let terms =
            weights.iter().zip(numbers).filter(|(w, x)| !is_exact_zero(*w) && !x.is_surely_zero());
        let (weights, numbers): (Vec<&Padic>, Vec<&Padic>) = terms.unzip();
        if weights.is_empty() {
            return checked::zero(&self.ring);
        }
        let guarded = self.structure.guarded();
        let centres = guarded.centres_of(numbers.iter().copied())?;
        let value = guarded.dot(weights.iter().copied().zip(&centres))?;
        self.ring.along(numbers, &value, weights, BigOh::NONE)
    }
}

/// The value of `cell`, which `make` gives the first time that it succeeds.
pub(super) fn cached<T>(
    cell: &OnceCell<T>,
    make: impl FnOnce() -> Result<T, Error>,
) -> Result<&T, Error> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

fn check_degree(ring: &Ring, degree: usize) -> Result<(), Error> {
    let (kind, message) = match degree {
        0 => (ErrorKind::Domain, "an extension needs a modulus of degree 1 at least".into()),
        1..=MAX_EXTENSION_DEGREE => return Ok(()),
        _ => (
            ErrorKind::LimitExceeded,
            format!(
                "an extension of degree {degree} is beyond the limit of {MAX_EXTENSION_DEGREE}"
            ),
        ),
    };
    Err(ring.error(kind, message))
}

/// The coefficients of the modulus of [`Extension::unramified`], lowest degree first.
fn first_irreducible(ring: &Ring, degree: usize) -> Vec<u32> {
    let (field, mut largest) = (FiniteField::prime(ring.prime().magnitude()), 1);
    let mut f = vec![0; degree];
    f.push(1);
    loop {
        let residues: Vec<_> = f.iter().map(|&c| vec![BigUint::from(c)]).collect();
        if f.contains(&largest) && field.is_irreducible(&residues) {
            return f;
        }
        // Count in base `largest` + 1.
        let carry = f[..degree].iter().take_while(|&&c| c == largest).count();
        f[..carry].fill(0);
        if carry < degree { f[carry] += 1 } else { largest += 1 }
    }
}

impl PartialEq for Extension {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Extension {}
