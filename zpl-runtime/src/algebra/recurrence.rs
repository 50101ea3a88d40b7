//! Series in which each coefficient follows from a sum of products of earlier ones.
//!
//! One dot product for each coefficient takes n² steps. Where products are block steps, the pairs are
//! cut into *tiles* instead: as soon as z coefficients are known, from a multiple of z on, one product
//! adds their part to many later sums. That takes time n·log² n. The bounds of a sum do not depend on
//! how its terms are grouped, so no digit changes.

use std::ops::Range;

use super::base::Coefficient;
use super::convolution::{
    BLOCK_COEFFICIENT, Support, check_products, holds_block, product_within, refusal, takes_blocks,
};
use super::elimination::subtract_products;
use crate::limits::MAX_COEFFICIENT_PRODUCTS;
use crate::progress::Stage;
use crate::step::Series;
use crate::{BaseRing, Error, RingElement};

/// The side of the smallest tile.
const TILE: usize = 64;

/// Which coefficient of the solution comes first in each sum. Only the roundings of `LatticeFloat` depend on it.
#[derive(Clone, Copy)]
pub(super) enum First {
    Oldest,
    Newest,
}

/// What the tiles so far add to each sum of a recurrence.
struct Tiles<'a, R: BaseRing> {
    ring: &'a R,
    sums: Vec<Option<R::Element>>,
    /// The number of pairs in the whole recurrence.
    pairs: u64,
}

impl<'a, R: BaseRing> Tiles<'a, R> {
    /// Tiles for a recurrence with so many `pairs` in so many `sums`; `None` if each sum is to be a dot product.
    fn new(ring: &'a R, sums: usize, pairs: u64) -> Result<Option<Self>, Error> {
        if takes_blocks(ring, sums) && is_long(sums, pairs) {
            return Ok(Some(Self { ring, sums: vec![None; sums], pairs }));
        }
        check_products(ring, pairs).map(|()| None)
    }

    /// The sides of the tiles that can be multiplied once `known` coefficients are, and not before.
    fn sides(known: usize) -> impl Iterator<Item = usize> {
        (0..usize::BITS)
            .map(|level| TILE << level)
            .take_while(move |&side| known > 0 && known.is_multiple_of(side))
    }

    /// Adds these `degrees` of `x`·`y`, a tile of this `side`, to the sums from `first` on.
    ///
    /// If dot products would pass the limit on work, the tile may take only side/sums of that limit. So
    /// where tiles are no cheaper than dot products, one of the first is refused.
    fn add(
        &mut self,
        side: usize,
        [x, y]: [&[R::Element]; 2],
        degrees: Range<usize>,
        first: usize,
    ) -> Result<(), Error> {
        let share = MAX_COEFFICIENT_PRODUCTS / self.sums.len() as u64 * side as u64;
        let limit = if self.pairs > MAX_COEFFICIENT_PRODUCTS { share } else { u64::MAX };
        let sums = self.sums.get_mut(first..).unwrap_or(&mut []);
        let degrees = degrees.start..degrees.end.min(degrees.start + sums.len());
        let parts =
            product_within(self.ring, [x, y], degrees, limit, &|_| refusal(self.ring, self.pairs))?;
        for (sum, part) in sums.iter_mut().zip(parts) {
            *sum = total(sum.take(), Some(part))?;
        }
        Ok(())
    }
}

/// Whether block steps are quicker than a dot product for each of so many `sums`.
pub(super) fn is_long(sums: usize, pairs: u64) -> bool {
    pairs > BLOCK_COEFFICIENT * sums as u64
}

/// `x` + `y`, where `None` is an empty sum.
pub(super) fn total<C: Coefficient>(x: Option<C>, y: Option<C>) -> Result<Option<C>, Error> {
    match (x, y) {
        (Some(x), Some(y)) => x.checked_add(&y).map(Some),
        (x, y) => Ok(x.or(y)),
    }
}

/// The first `terms` of the series y with yₖ = `next(k, s)`, where s = Σ `factor[i]`·yₖ₋₁₋ᵢ. An empty
/// sum is `None`.
pub(super) fn solve<R: BaseRing>(
    ring: &R,
    factor: &[R::Element],
    terms: usize,
    first: First,
    next: &mut dyn FnMut(usize, Option<R::Element>) -> Result<R::Element, Error>,
) -> Result<Vec<R::Element>, Error> {
    let support = Support::of(&factor[..factor.len().min(terms)]);
    let (factor, pairs) = (support.trimmed(), support.products(terms, 0..terms.saturating_sub(1)));
    let (mut tiles, mut y) = (Tiles::new(ring, terms, pairs)?, Vec::with_capacity(terms));
    let stage = Stage::begin();
    for k in 0..terms {
        stage.reach_growing(k, terms, 1);
        let (mut recent, mut older) = (k, None);
        if let Some(tiles) = &mut tiles {
            if let Some(side) = Tiles::<R>::sides(k).last() {
                let count = side.min(factor.len());
                tiles.add(side, [&y[k - count..], factor], count - 1..count - 1 + side, k)?;
            }
            (recent, older) = (k % TILE, tiles.sums[k].take());
        }
        let pairs = || support.within(0..recent).map(|i| (&factor[i], &y[k - 1 - i]));
        let sum = pairs().next().map(|_| match first {
            First::Oldest => ring.dot(pairs().rev()),
            First::Newest => ring.dot(pairs()),
        });
        y.push(next(k, total(older, sum.transpose()?)?)?);
    }
    Ok(y)
}

/// The first `terms` of `a`/`b`, where `a` is 1 or has that many coefficients.
pub(super) fn quotient<R: BaseRing>(
    ring: &R,
    [a, b]: [Series<'_, R::Element>; 2],
    terms: usize,
    first: First,
) -> Result<Vec<R::Element>, Error> {
    let support = Support::of(&b.rest[..b.rest.len().min(terms.saturating_sub(1))]);
    if is_long(terms, support.products(terms, 0..terms))
        && holds_block(ring.base_ring(), 2 * terms as u64)
    {
        let [a0, b0] = [a.constant, b.constant].map(|c| c.map_or(&[][..], std::slice::from_ref));
        if let [Some(a0), Some(a), Some(b0), Some(b)] =
            [a0, a.rest, b0, support.trimmed()].map(R::as_numbers)
        {
            let series =
                || [(a0, a), (b0, b)].map(|(c, rest)| Series { constant: c.first(), rest });
            let recurrence = |terms| quotient_by_steps(ring.base_ring(), series(), terms, first);
            if let Some(outputs) = ring.base_ring().series_quotient(series(), terms, &recurrence)? {
                return Ok(R::from_numbers(outputs));
            }
        }
    }
    quotient_by_steps(ring, [a, b], terms, first)
}

/// [`quotient`], by the recurrence b₀·qₖ = aₖ − Σ bᵢ·qₖ₋ᵢ.
fn quotient_by_steps<R: BaseRing>(
    ring: &R,
    [a, b]: [Series<'_, R::Element>; 2],
    terms: usize,
    first: First,
) -> Result<Vec<R::Element>, Error> {
    solve(ring, b.rest, terms, first, &mut |k, sum| {
        let term = if k == 0 { a.constant } else { a.rest.get(k - 1) };
        match (term, sum, b.constant) {
            (Some(term), Some(sum), Some(divisor)) => term.difference_over(&sum, divisor),
            (Some(term), Some(sum), None) => term.checked_sub(&sum),
            (Some(term), None, Some(divisor)) => term.checked_div(divisor),
            (Some(term), None, None) => Ok(term.clone()),
            (None, Some(sum), Some(divisor)) => sum.negated_quotient(divisor),
            (None, None, Some(divisor)) if k == 0 => divisor.reciprocal(),
            (None, None, Some(_)) => ring.checked_zero(),
            (None, _, None) => unreachable!("only a number is inverted"),
        }
    })
}

/// As many coefficients of y = √`a` as `a` has, where y₀ is `first`.
///
/// Each product yᵢ·yⱼ with i < j comes twice in the square. It is taken once, since halving a sum would
/// cost intervals a digit at p = 2. A tile of side z has the last z known j, and its i in [z, 2·z) or in
/// the z degrees just before those j.
pub(super) fn square_root<R: BaseRing>(
    ring: &R,
    a: &[R::Element],
    first: R::Element,
) -> Result<Vec<R::Element>, Error> {
    let (mut tiles, mut y) = (Tiles::new(ring, a.len(), (a.len() as u64).pow(2) / 4)?, vec![first]);
    for (k, a) in a.iter().enumerate().skip(1) {
        let mut half =
            if k % 2 == 0 { a.half_difference(&y[k / 2].pow(2)?)? } else { a.div_integer(2)? };
        let (mut tiled, end) = (1..1, k.div_ceil(2));
        if let Some(tiles) = &mut tiles {
            for side in Tiles::<R>::sides(k).filter(|side| k >= 3 * side) {
                let starts = [Some(side), k.is_multiple_of(2 * side).then_some(k - 2 * side)];
                for start in starts.into_iter().flatten() {
                    let factors = [&y[start..][..side], &y[k - side..]];
                    tiles.add(side, factors, 0..2 * side, start + k - side)?;
                }
            }
            // No tile has an i below the least side, or an i and a j between the same two multiples of it.
            let middle = k / 2 / TILE * TILE;
            let untiled = middle.max((k + 1).saturating_sub(middle + TILE));
            tiled = TILE.min(end)..untiled.max(TILE).min(end);
            if let Some(older) = tiles.sums[k].take() {
                half = half.checked_sub(&older)?;
            }
        }
        let pairs = (1..tiled.start).chain(tiled.end..end).map(|i| (&y[i], &y[k - i]));
        y.push(subtract_products(ring, &half, pairs)?.checked_div(&y[0])?);
    }
    Ok(y)
}
