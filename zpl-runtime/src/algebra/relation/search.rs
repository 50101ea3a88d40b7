//! The search for a relation, with more and more of the digits.

use std::iter::successors;

use num_bigint::BigInt;
use num_traits::Zero;

use super::lattice::{Congruence, Relations};
use crate::algebra::base::Coefficient;
use crate::limits::{MAX_RELATION_TERMS, MAX_RELATION_WORK};
use crate::residue::integer;
use crate::step::{Operand, Operation};
use crate::{BaseRing, Error, ErrorKind, Exponent, PolynomialOver, RingElement};

/// Random digits give a relation with at most this probability.
const CHANCE: f64 = 1e-5;

#[track_caller]
pub(super) fn integer_relation<R: BaseRing>(
    ring: &R,
    numbers: &[R::Element],
) -> Result<Vec<BigInt>, Error> {
    let _charge = ring.charge_to_caller();
    check_terms(ring, numbers.len())?;
    let numbers = &ring.adopt_all(numbers)?;
    if let Some(zero) = numbers.iter().position(Coefficient::is_surely_zero) {
        return Ok((0..numbers.len()).map(|i| u8::from(i == zero).into()).collect());
    }
    let holds = |relation: &[BigInt]| {
        let mut sum = ring.checked_zero()?;
        for (x, c) in numbers.iter().zip(relation) {
            sum = sum.checked_add(&x.before(Operation::Mul, Operand::Big(c))?)?;
        }
        Ok(sum.is_doubtful())
    };
    let goal = format!("integer relation between these {} numbers", numbers.len());
    deepen(ring, numbers, &goal, |bits| attempt(ring, numbers, bits, CHANCE, &holds))
}

#[track_caller]
pub(super) fn algebraic_dependency<R: BaseRing>(
    ring: &R,
    x: &R::Element,
    degree: usize,
) -> Result<Vec<BigInt>, Error> {
    let _charge = ring.charge_to_caller();
    check_terms(ring, degree.saturating_add(1))?;
    // The powers of an integral element all have as many digits.
    let is_inverted = x.valuation() < 0 && !x.is_doubtful();
    let x = &if is_inverted { x.reciprocal()? } else { x.clone() };
    let mut powers = vec![ring.checked_one()?];
    for k in 0..degree {
        powers.push(powers[k].checked_mul(x)?);
    }
    let at_degree = |most: usize, bits: u64| {
        let chance = CHANCE / degree as f64;
        let found = attempt(ring, &powers[..=most], bits, chance, &|f| has_root(ring, f, x))?;
        Ok(found.map(trimmed))
    };
    let goal = format!("polynomial of degree at most {degree} with this root");
    let mut f = deepen(ring, &powers, &goal, |bits| {
        let mut found = None;
        for most in successors(Some(1), |&d| (d < degree).then(|| degree.min(d + d.div_ceil(2)))) {
            if found.is_none() {
                found = at_degree(most, bits)?;
            }
        }
        // The degrees above went up by half each time, so what was found may have a factor with the root.
        while let Some(most @ 1..) = found.as_ref().map(|f: &Vec<BigInt>| f.len() - 2)
            && let Some(factor) = at_degree(most, bits)?
        {
            found = Some(factor);
        }
        Ok(found)
    })?;
    if is_inverted {
        f = trimmed(f.into_iter().rev().collect());
    }
    let is_negative = f.last() < Some(&BigInt::ZERO);
    Ok(f.into_iter().map(|c| if is_negative { -c } else { c }).collect())
}

#[inline]
fn trimmed(mut f: Vec<BigInt>) -> Vec<BigInt> {
    while f.pop_if(|c| c.is_zero()).is_some() {}
    f
}

/// Whether Hensel's lemma finds a simple root of `f` in the ball of `x`, which is integral. A small
/// value alone would not do: the square of what is 0 to half the digits is 0 to all of them.
fn has_root<R: BaseRing>(ring: &R, f: &[BigInt], x: &R::Element) -> Result<bool, Error> {
    let f = PolynomialOver::from_integers(ring, f)?;
    let (value, slope) =
        (f.horner(&ring.ball_of(x, |_| Exponent::Infinite)?)?, f.derivative().horner(x)?);
    let (precision, v) = (x.precision_absolute(), slope.valuation());
    Ok(!slope.is_doubtful()
        && v + v < precision.min(value.precision_absolute())
        && value.checked_add_bigoh(precision + v)?.is_doubtful())
}

/// For each coordinate over Q_p, the congruence that a relation must satisfy.
fn congruences<C: Coefficient>(numbers: &[C]) -> impl Iterator<Item = Congruence> {
    let coordinate = |k: usize| numbers.iter().map(|x| &x.variables()[k]).collect::<Vec<_>>();
    (0..numbers[0].variables().len()).map(move |k| Congruence::of(&coordinate(k)))
}

/// Runs `search` on twice as many bits each time, until it succeeds or has had all that the
/// `numbers` hold. So a small relation is cheap, however many digits they have.
fn deepen<R: BaseRing>(
    ring: &R,
    numbers: &[R::Element],
    goal: &str,
    search: impl Fn(u64) -> Result<Option<Vec<BigInt>>, Error>,
) -> Result<Vec<BigInt>, Error> {
    let digits: i64 = congruences(numbers).map(|congruence| congruence.digits).sum();
    let all = (digits as f64 * integer::log2(ring.base_ring().prime().magnitude())).ceil() as u64;
    let mut bits = all.min(128);
    loop {
        if let Some(relation) = search(bits)? {
            return Ok(relation);
        } else if bits == all {
            let is_capped = numbers[1..].iter().any(RingElement::is_precision_capped);
            let remedy = if is_capped { "raise the caps" } else { "give more digits" };
            let message = format!(
                "found no {goal} that is too small to fit the digits by chance: if there is one, {remedy}"
            );
            return Err(ring.error(ErrorKind::InsufficientPrecision, message));
        }
        let next = all.min(2 * bits);
        if next.pow(3).saturating_mul(numbers.len().pow(2) as u64) > MAX_RELATION_WORK {
            let message = format!(
                "found no {goal} from the first {bits} bits, and a search with more is beyond the limit"
            );
            return Err(ring.error(ErrorKind::LimitExceeded, message));
        }
        bits = next;
    }
}

/// A relation that `holds`, from about so many `bits` of the numbers. Random digits give one as short with
/// at most this `chance`.
fn attempt<R: BaseRing>(
    ring: &R,
    numbers: &[R::Element],
    bits: u64,
    chance: f64,
    holds: &dyn Fn(&[BigInt]) -> Result<bool, Error>,
) -> Result<Option<Vec<BigInt>>, Error> {
    let p = ring.base_ring().prime().magnitude();
    let digits_of = |bits: f64| (bits / integer::log2(p)).ceil() as i64;
    let without_last = |spared: i64| {
        let mut relations = Relations::new(p, numbers.len());
        for congruence in congruences(numbers) {
            relations.impose(&congruence, digits_of(bits as f64).min(congruence.digits) - spared);
            if relations.is_beyond(bits) {
                break;
            }
        }
        relations
    };
    // The coordinates over Q_p need not be independent: those of an element of norm 1 are not. Short vectors
    // then come by chance more often than the index says. But such a vector changes with the number of
    // digits, so a relation must also be the shortest vector without the last of them.
    let is_stable = |relation: &[BigInt]| {
        ring.degree() == 1 || without_last(digits_of(-chance.log2())).is_short(relation)
    };
    for relation in without_last(0).significant(chance) {
        if holds(&relation)? && is_stable(&relation) {
            return Ok(Some(relation));
        }
    }
    Ok(None)
}

fn check_terms<R: BaseRing>(ring: &R, terms: usize) -> Result<(), Error> {
    let (kind, message) = match terms {
        2..=MAX_RELATION_TERMS => return Ok(()),
        ..2 => {
            (ErrorKind::Domain, "a relation needs two numbers, or a degree of 1, at least".into())
        }
        _ => (
            ErrorKind::LimitExceeded,
            format!("a relation of {terms} terms is beyond the limit of {MAX_RELATION_TERMS}"),
        ),
    };
    Err(ring.error(kind, message))
}
