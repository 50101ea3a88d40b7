//! The change of order of Faugère, Gianni, Lazard and Mora, for ideals with finitely many zeros.
//!
//! It goes up the monomials in the new order. One whose normal form depends linearly on those of
//! the earlier ones leads a member of the new basis; the others are a basis of the quotient.

use std::collections::{BTreeMap, BTreeSet};

use super::monomial::OrderedMonomial;
use super::polynomial::{Terms, add_term, terms_of};
use super::reduction::{Monic, reduce, shifted, subtract_multiple, without_demotions};
use super::scale::{Neglected, Scale};
use super::{MultivariateRing, TermOrder};
use crate::algebra::checked;
use crate::algebra::elimination::best_pivot;
use crate::limits::MAX_MATRIX_ENTRIES;
use crate::{Error, ErrorKind, Padic};

/// The reduced basis in the order of `ring`, from that in `DegRevLex`. `None` if the quotient's
/// dimension is infinite, or too high for a matrix.
pub(super) fn change_order(
    ring: &MultivariateRing,
    graded: &[Monic],
    neglected: &mut Neglected,
) -> Result<Option<Vec<Monic>>, Error> {
    let variables: Vec<OrderedMonomial> =
        (0..ring.names.len()).map(|k| ring.variable_monomial(k)).collect();
    let Some(dimension) = dimension(ring, &variables, graded)? else { return Ok(None) };
    let divisors: Vec<&Monic> = graded.iter().collect();
    let in_graded = |monomial: &OrderedMonomial| monomial.in_order(TermOrder::DegRevLex);

    let one = ring.one_monomial();
    let mut candidates = BTreeMap::new();
    candidates.insert(one.clone(), terms_of(vec![(in_graded(&one), checked::one(&ring.base)?)]));
    let (mut basis, mut echelon) = (Vec::<Monic>::new(), Vec::new());
    while let Some((monomial, multiple)) = candidates.pop_first() {
        if basis.iter().any(|member| member.leading.divides(&monomial)) {
            continue;
        }
        let normal_form = without_demotions(reduce(multiple, &divisors)?)?;
        let mut row =
            Reduction { leading: monomial, tail: Terms::new(), image: normal_form.clone() };
        echelon.iter().try_for_each(|pivot_row| row.eliminate(pivot_row))?;
        let Some(pivot) = best_pivot(row.image.iter()).cloned() else {
            row.neglect_image(Scale::of(normal_form.values()), neglected)?;
            basis.push(Monic { leading: row.leading, tail: row.tail });
            continue;
        };
        for variable in &variables {
            candidates
                .insert(row.leading.times(variable)?, shifted(&normal_form, &in_graded(variable))?);
        }
        let value = row.image.remove(&pivot).expect("a pivot is a term");
        echelon.push(PivotRow { row, pivot, value });
    }
    if echelon.len() < dimension {
        let message = format!(
            "too few digits to decide the Gröbner basis in {:?} order: they tell only {} of the \
             quotient's {dimension} dimensions apart; give the inputs more digits, or raise the caps",
            ring.order,
            echelon.len()
        );
        return Err(ring.base.error(ErrorKind::InsufficientPrecision, message));
    }
    Ok(Some(basis))
}

/// The quotient's dimension: the number of monomials that no leading monomial divides. `None` if its
/// square passes the limit on the entries of a matrix.
fn dimension(
    ring: &MultivariateRing,
    variables: &[OrderedMonomial],
    basis: &[Monic],
) -> Result<Option<usize>, Error> {
    let (mut candidates, mut count) = (BTreeSet::new(), 0);
    candidates.insert(ring.one_monomial());
    while let Some(monomial) = candidates.pop_first() {
        if basis.iter().any(|member| member.leading.divides(&monomial)) {
            continue;
        }
        count += 1;
        if count * count > MAX_MATRIX_ENTRIES {
            return Ok(None);
        }
        for variable in variables {
            candidates.insert(monomial.times(variable)?);
        }
    }
    Ok(Some(count))
}

/// The polynomial `leading` + `tail` in the new order, and its normal form in the old.
struct Reduction {
    leading: OrderedMonomial,
    tail: Terms,
    image: Terms,
}

/// A row whose image has the further term `value`·`pivot`, which no later row has.
struct PivotRow {
    row: Reduction,
    pivot: OrderedMonomial,
    value: Padic,
}

impl Reduction {
    /// Takes a doubtful image to be zero, unless that is only because the digits ran out: then
    /// the image is no smaller than the normal form, or the relation has a wholly unknown term.
    fn neglect_image(&self, normal_form: Scale, neglected: &mut Neglected) -> Result<(), Error> {
        if self.image.is_empty() {
            return Ok(());
        }
        self.image.values().try_for_each(|c| neglected.add(c, normal_form))?;
        let mut doubtful = self.tail.values().filter(|c| c.is_doubtful());
        doubtful.try_for_each(|c| Scale::UNIT.require_negligible(c))
    }

    fn eliminate(&mut self, PivotRow { row, pivot, value }: &PivotRow) -> Result<(), Error> {
        let Some(c) = self.image.remove(pivot) else { return Ok(()) };
        let factor = c.checked_div(value)?;
        subtract_multiple(&mut self.image, &factor, row.image.clone())?;
        subtract_multiple(&mut self.tail, &factor, row.tail.clone())?;
        add_term(&mut self.tail, row.leading.clone(), factor.checked_neg()?)
    }
}
