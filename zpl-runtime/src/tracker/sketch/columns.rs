//! The sketched tracker's columns.

mod lanes;

use std::hint::select_unpredictable;

use super::draw::{Draw, Position};
use super::pool::{Part, Place, Span};
use super::tiers::{Normal, Start, Tiers};
use crate::residue::dense::Modulus;
use crate::residue::{INFINITY, Scalar, is_finite};
use crate::tracker::budget::{Budget, Shortage, cut_table};
use crate::tracker::chain::{BlockSum, Columns, cutoff};
use crate::tracker::echelon::Sheet;
use crate::tracker::readable::{ErrorBlocks, Head, MixedRows, Readable, Rows};
use crate::tracker::roster::Roster;
use crate::tracker::{BigOh, Id, LaneScale, Lanes, Source};

const BLOCKS: usize = Source::ALL.len();

pub(in crate::tracker) struct SketchedColumns {
    tiers: Tiers,
    budget: Budget,
    draw: Draw,
    /// The integers of the last draw.
    drawn: Vec<u64>,
    /// The columns, by [`Id`].
    columns: Vec<Column>,
    roster: Roster,
    /// For each block, room for the terms of a sum. It starts with those that were planned last.
    parts: [Vec<Part>; BLOCKS],
}

#[derive(Clone, Copy)]
struct Column {
    /// The exponent of the generator; infinite while that is among the entries.
    generator: i64,
    source: Source,
    error_blocks: ErrorBlocks,
    /// Where the generator's random integers are from, once another column depends on them.
    position: Position,
    /// Whether the generator's random integers are all the entries in its block. Then they can be
    /// dropped, and drawn again.
    is_only_drawn: bool,
    /// In each block, p^exponent times the entries in a place, one of which is a unit. A block with
    /// no entries has an infinite exponent, and no place.
    exponents: [i64; BLOCKS],
    places: [Place; BLOCKS],
}

/// What is known of a sum before it is computed.
pub(in crate::tracker) struct Plan {
    /// The least valuation of a part.
    least: i64,
    /// The number of parts.
    count: usize,
}

impl Column {
    const EMPTY: Self = Self {
        generator: INFINITY,
        source: Source::Input,
        error_blocks: Head::EMPTY.error_blocks,
        position: Position::NOWHERE,
        is_only_drawn: false,
        exponents: [INFINITY; BLOCKS],
        places: [Place::NONE; BLOCKS],
    };

    /// Whether the generator is in this block, and its integers were dropped.
    fn awaits_repeat(&self, block: Source) -> bool {
        self.source == block && is_finite(self.generator) && self.position != Position::NOWHERE
    }

    fn has_entries(&self, block: Source) -> bool {
        is_finite(self.exponents[block as usize]) || self.awaits_repeat(block)
    }
}

impl SketchedColumns {
    pub(in crate::tracker) fn new(tiers: Tiers, budget: Budget, seed: u64) -> Self {
        let (draw, roster) = (Draw::new(&tiers.p, seed), Roster::new(&budget));
        let drawn = vec![0; tiers.rows() * draw.words()];
        Self { tiers, budget, draw, drawn, columns: Vec::new(), roster, parts: Default::default() }
    }

    /// Turns a column's generator p^g into p^g times random entries, which a sum will read up to the
    /// valuation `end`. The sums that are planned keep their slots.
    ///
    /// Only the first random digit counts. So the old entries are cut off after it, and the new ones
    /// are exact from then on.
    fn place_generator(&mut self, id: Id, end: i64) -> Result<(), Shortage> {
        let Column { generator, source: block, exponents, places, .. } = self.columns[id.index()];
        let (old, place) = (exponents[block as usize], places[block as usize]);
        let least = old.min(generator);
        let (digits, tier) =
            (generator + 1 - least, self.tiers.holding(end.max(generator + 1) - least));
        self.tiers.reserve(tier, 2 + BLOCKS, &mut self.budget)?;

        let column = &mut self.columns[id.index()];
        if column.position == Position::NOWHERE {
            column.position = self.draw.fresh(&mut self.drawn);
        } else {
            self.draw.repeat(column.position, &mut self.drawn);
        }
        column.generator = INFINITY;
        column.error_blocks.insert(block);
        let fresh = self.tiers.write(tier, &self.drawn, self.draw.words());
        let (low, high) = if old < generator { (place, fresh) } else { (fresh, place) };
        let part = Part { place: high, factor: self.tiers.one.shifted(old.max(generator)) };
        let parts = &mut [part][..usize::from(old <= generator)];
        let sum = self.tiers.sum(tier, Span { least, digits }, Start::Take(low), parts);
        let is_whole = self.store(id, block, sum, least) == generator;
        if is_finite(old) {
            self.tiers.give_back(high);
        }
        self.columns[id.index()].is_only_drawn = is_whole && old > generator;
        Ok(())
    }

    /// Lists the terms whose entries enter a sum; `None` if a generator does too. Whether a term
    /// enters is hard to predict, so nothing branches on it.
    #[inline(always)]
    fn list_parts(&mut self, sum: &BlockSum<'_>) -> Option<Plan> {
        let (terms, block) = (sum.creation.terms, sum.block as usize);
        let parts = &mut self.parts[block];
        if parts.len() < terms.len() {
            parts.resize(terms.len(), Part { place: Place::NONE, factor: Scalar::ZERO });
        }
        let (mut least, mut count, mut least_generator) = (INFINITY, 0, INFINITY);
        for term in terms {
            let Some(operand) = term.operand else { continue };
            let (column, mut factor) = (&self.columns[operand.index()], term.partial);
            let own = select_unpredictable(column.source == sum.block, column.generator, INFINITY);
            least_generator = least_generator.min(own + factor.valuation);
            factor.valuation += column.exponents[block];
            parts[count] = Part { place: column.places[block], factor };
            count += usize::from(sum.digits(factor.valuation) > 0);
            least = least.min(factor.valuation);
        }
        (sum.digits(least_generator) <= 0).then_some(Plan { least, count })
    }

    /// Turns the operands' generators that enter a sum into entries.
    #[inline(never)]
    fn place_generators(&mut self, sum: &BlockSum<'_>) -> Result<(), Shortage> {
        for term in sum.creation.terms {
            if let Some(operand) = term.operand
                && sum.entering_generator(term, self.head(operand).generator).is_some()
            {
                self.place_generator(operand, sum.digits(term.partial.valuation))?;
            }
        }
        Ok(())
    }

    /// Makes p^`exponent` times a sum a column's entries in one block, and returns their least
    /// valuation.
    #[inline(always)]
    fn store(&mut self, id: Id, block: Source, sum: Option<Normal>, exponent: i64) -> i64 {
        let column = &mut self.columns[id.index()];
        column.exponents[block as usize] = match sum {
            Some(Normal { place, cancelled }) => {
                column.places[block as usize] = place;
                exponent + cancelled
            }
            None => INFINITY,
        };
        column.exponents[block as usize]
    }

    #[inline(always)]
    fn clear(&mut self, id: Id, block: Source) {
        let column = &mut self.columns[id.index()];
        if is_finite(std::mem::replace(&mut column.exponents[block as usize], INFINITY)) {
            self.tiers.give_back(column.places[block as usize]);
        }
    }

    /// Runs `step`, and once more without the spare memory if that is refused.
    #[inline]
    fn retrying<T>(
        &mut self,
        step: impl Fn(&mut Self) -> Result<T, Shortage>,
    ) -> Result<T, Shortage> {
        step(self).or_else(|_| {
            self.release_spare_memory();
            step(self)
        })
    }
}

impl Columns for SketchedColumns {
    type Plan = Plan;

    const INLINES_INPUTS: bool = true;

    fn budget_mut(&mut self) -> &mut Budget {
        &mut self.budget
    }

    fn lanes(&mut self) -> Option<&mut dyn Lanes> {
        Some(self)
    }

    /// This also drops the entries that can be drawn again, which a refused step may have given to older columns.
    #[cold]
    fn release_spare_memory(&mut self) {
        let table_bytes = cut_table(&mut self.columns, self.roster.shrink()) + self.roster.bytes();
        for index in 0..self.columns.len() {
            let column = &mut self.columns[index];
            if std::mem::take(&mut column.is_only_drawn) {
                let block = column.source;
                column.generator = column.exponents[block as usize];
                self.clear(Id(index as u64), block);
            }
        }
        let places = self
            .columns
            .iter_mut()
            .flat_map(|column| column.places.iter_mut().zip(column.exponents));
        let mut places =
            places.filter_map(|(place, exponent)| is_finite(exponent).then_some(place));
        self.parts = Default::default();
        self.budget.used = table_bytes + self.tiers.compact(&mut places);
    }

    #[inline(always)]
    fn create(&mut self) -> Result<Id, Shortage> {
        if self.roster.is_full() {
            self.roster.grow(&mut self.columns, || Column::EMPTY, &mut self.budget)?;
        }
        Ok(self.roster.take())
    }

    #[inline]
    fn delete(&mut self, id: Id) {
        Source::ALL.into_iter().for_each(|block| self.clear(id, block));
        self.columns[id.index()] = Column::EMPTY;
        self.roster.give_back(id);
    }

    #[inline(always)]
    fn plan(&mut self, sum: &BlockSum<'_>) -> Result<Option<Plan>, Shortage> {
        let plan = loop {
            match self.list_parts(sum) {
                Some(plan) => break plan,
                None => self.place_generators(sum)?,
            }
        };
        if plan.count == 0 {
            return Ok(None);
        }
        // Every block is planned before any is filled.
        self.tiers.reserve(self.tiers.holding(sum.digits(plan.least)), BLOCKS, &mut self.budget)?;
        Ok(Some(plan))
    }

    #[inline(always)]
    fn fill(&mut self, sum: &BlockSum<'_>, Plan { least, count }: Plan) -> i64 {
        let (block, digits) = (sum.block as usize, sum.digits(least));
        let mut parts = &mut self.parts[block][..count];
        // The sum starts as a part with the factor 1, in its own slot if that is being replaced.
        let is_one = |part: &Part| {
            part.factor.has_unit_of(self.tiers.one) & (part.factor.valuation == least)
        };
        let mut start = Start::Zero;
        if let Some(first) = parts.iter().position(is_one) {
            let place = parts[first].place;
            if first > 0 {
                parts[first] = parts[0];
            }
            (start, parts) = (Start::Copy(place), &mut parts[1..]);
            if let Some(replaced) = sum.creation.replaces {
                let Column { exponents, places, .. } = &mut self.columns[replaced.index()];
                if places[block] == place && is_finite(exponents[block]) {
                    (start, exponents[block]) = (Start::Take(place), INFINITY);
                }
            }
        }
        let total =
            self.tiers.sum(self.tiers.holding(digits), Span { least, digits }, start, parts);
        self.store(sum.new, sum.block, total, least)
    }

    #[inline(always)]
    fn finish(&mut self, id: Id, generator: BigOh, filled: ErrorBlocks) {
        let column = &mut self.columns[id.index()];
        (column.generator, column.source) = (generator.exponent, generator.source);
        for block in filled.iter() {
            if self.exponent(id, block) < cutoff(block, generator) {
                self.columns[id.index()].error_blocks.insert(block);
            } else {
                self.clear(id, block);
            }
        }
    }
}

impl Readable for SketchedColumns {
    fn digits(&self) -> i64 {
        self.tiers.digits()
    }

    #[inline(always)]
    fn head(&self, id: Id) -> Head {
        let Column { generator: exponent, source, error_blocks, .. } = self.columns[id.index()];
        Head { generator: BigOh { exponent, source }, error_blocks }
    }

    #[inline(always)]
    fn exponent(&self, id: Id, block: Source) -> i64 {
        self.columns[id.index()].exponents[block as usize]
    }

    fn spread(
        &self,
        ids: &[Id],
        exponents: &[i64],
        blocks: &[Source],
    ) -> Result<Box<dyn Sheet>, Shortage> {
        let is_met =
            |block: &&Source| ids.iter().any(|id| self.columns[id.index()].has_entries(**block));
        let (blocks, rows) = (blocks.iter().filter(is_met), self.tiers.rows());
        let height = rows * blocks.clone().count() + ids.len();
        let mut sheet = self.tiers.sheet(&self.budget, ids.len(), height)?;
        let modulus = Modulus::new(&self.tiers.p, self.digits());
        let mut residues = vec![0; rows * modulus.words()];
        for &block in blocks {
            for (j, &id) in ids.iter().enumerate() {
                self.peek(
                    id,
                    LaneScale { block, exponent: exponents[j], modulus: &modulus },
                    &mut residues,
                );
                sheet.extend(j, &residues, modulus.words());
            }
        }
        Ok(sheet)
    }

    fn unplaced_generator(&self, id: Id) -> BigOh {
        let is_drawn = self.columns[id.index()].position != Position::NOWHERE;
        if is_drawn { BigOh::NONE } else { self.head(id).generator }
    }

    fn rows(&self) -> Rows<'_> {
        Rows::Mixed(self)
    }
}
