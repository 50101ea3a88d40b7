//! What the search for factors tells of the field that an irreducible polynomial defines.

use num_integer::Integer;

use super::chain::Chain;
use super::floor::{Rational, rational};
use super::local::LocalField;
use super::search::{Branch, FactorSearch};
use crate::algebra::base::Coefficient;
use crate::residue::finite::{FieldElement, Residues};
use crate::step::Centre;
use crate::text::KnownDigits;
use crate::tracker::BigOh;
use crate::{Error, ErrorKind, Padic, Ring};

/// The invariants of the field of a modulus f, which are the same for every modulus with the known
/// digits. Valuations are in powers of the uniformizer, and θ is the root.
#[derive(Clone)]
pub(in crate::algebra) struct Invariants {
    pub(in crate::algebra) ramification_index: usize,
    /// v(θ); 0 in degree 1.
    pub(in crate::algebra) generator_valuation: i64,
    /// A polynomial in θ with few digits: p if that will do, and else θ if that will.
    pub(in crate::algebra) uniformizer: Vec<Centre>,
    /// A unit with few digits whose residue generates the residue field: 1 if that will do, and else θ.
    pub(in crate::algebra) residue_generator: Vec<Centre>,
    /// μ(f), for the valuation μ on Q_p\[x\] that is v at θ in lower degrees. The quotient of g by f
    /// has the valuation μ(g) − μ(f) at least.
    pub(in crate::algebra) modulus_valuation: i64,
    /// μ(the error of f) − μ(f), which is positive.
    pub(in crate::algebra) gap: BigOh,
}

impl Invariants {
    /// The invariants of the monic modulus with these `lower` coefficients, of which there is one at least.
    pub(in crate::algebra) fn of(ring: &Ring, lower: &[Padic]) -> Result<Self, Error> {
        let mut invariants = Self {
            ramification_index: 1,
            generator_valuation: 0,
            uniformizer: vec![Centre { shift: 1, ..Centre::ONE }],
            residue_generator: vec![Centre::ONE],
            modulus_valuation: 0,
            gap: BigOh::NONE,
        };
        if lower.len() > 1 {
            invariants.read(&only_branch(ring, lower)?)?;
        }
        Ok(invariants)
    }

    fn read(&mut self, Branch { outer, gap, .. }: &Branch<Ring>) -> Result<(), Error> {
        let (chain, e) = (&outer.chain, outer.chain.ramification());
        let in_units = |value: Rational| (value * e).floor().to_integer() as i64;
        self.ramification_index = e as usize;
        self.generator_valuation = in_units(outer.of_x());
        self.modulus_valuation = in_units(outer.slope);
        if let Some(value) = gap.value {
            let exponent = (value * e).ceil().to_integer() as i64;
            self.gap = BigOh::input(exponent).capped_if(gap.is_capped);
        }
        let (field, x) = (chain.field(), vec![Centre::ZERO, Centre::ONE]);
        if e > 1 {
            self.uniformizer = match self.generator_valuation {
                1 => x.clone(),
                _ => self.short_lift(chain, 1, &field.one())?,
            };
        }
        if chain.degree() > e as usize {
            let generates = outer.x_generates_residues()?;
            self.residue_generator =
                if generates { x } else { self.short_lift(chain, 0, &field.some_generator())? };
        }
        Ok(())
    }

    /// A polynomial with this valuation and residue, without the digits that change neither.
    fn short_lift(
        &self,
        chain: &Chain<Ring>,
        valuation: i64,
        residue: &FieldElement,
    ) -> Result<Vec<Centre>, Error> {
        let e = self.ramification_index as i64;
        let long = chain.polynomial_with(rational(valuation) / i128::from(e), residue)?;
        let shorten = |(c, k): (&Padic, i64)| {
            let digits = Integer::div_floor(&(valuation - k * self.generator_valuation), &e) + 1;
            if c.precision_absolute() < digits {
                let message = "too few digits to find a uniformizer: raise the relative cap";
                return Err(c.ring().error(ErrorKind::InsufficientPrecision, message));
            }
            let KnownDigits { unit, valuation, .. } = c.add_bigoh(digits).known_digits();
            Ok(Centre { integer: unit.into(), shift: valuation })
        };
        long.iter().zip(0..).map(shorten).collect()
    }
}

/// The branch of the monic polynomial with these two or more `lower` coefficients, which must be
/// irreducible.
pub(super) fn only_branch<R: LocalField>(
    ring: &R,
    lower: &[R::Element],
) -> Result<Branch<R>, Error> {
    let f = [lower, &[ring.checked_one()?]].concat();
    let mut search = FactorSearch::new(ring, &f)?;
    let factors = search.irreducible.len() + search.undecided.len();
    if factors > 1 || lower[0].is_surely_zero() {
        let message = format!(
            "this modulus is reducible over {}, so it defines no field: take one of the \
             polynomials that `factor` gives",
            ring.short_name()
        );
        return Err(ring.error(ErrorKind::Domain, message));
    }
    search.irreducible.pop().ok_or_else(|| {
        let message = "too few digits to tell whether this modulus defines a field: it may have a \
                       factor, perhaps a repeated one; give it more digits, or raise the caps";
        ring.error(ErrorKind::InsufficientPrecision, message)
    })
}
