//! A sketch's columns as the lanes of a block step, or of an export.

use super::{BLOCKS, SketchedColumns};
use crate::residue::packing::without_common_power;
use crate::residue::{Split, is_finite};
use crate::tracker::budget::Shortage;
use crate::tracker::chain::{Columns, cutoff, precision_of};
use crate::tracker::readable::{ErrorBlocks, MixedRows, Readable};
use crate::tracker::sketch::pool::Span;
use crate::tracker::sketch::tiers::Start;
use crate::tracker::{BigOh, Created, Id, LaneEntries, LaneScale, Lanes, Source};

impl Lanes for SketchedColumns {
    fn count(&self) -> usize {
        self.tiers.rows()
    }

    fn skip_draws(&mut self, drawn: u64) {
        self.draw.skip(drawn);
    }

    fn read(&mut self, id: Id, scale: LaneScale<'_>, residues: &mut [u64]) -> Result<(), Shortage> {
        let LaneScale { block, exponent, modulus } = scale;
        let (own, end) = (self.head(id).generator, exponent + modulus.digits());
        if own.source == block && own.exponent < end {
            self.retrying(|sketch| sketch.place_generator(id, own.exponent))?;
        }
        let least = self.exponent(id, block);
        if least < end {
            let place = self.columns[id.index()].places[block as usize];
            self.tiers.read(place, least - exponent, modulus, residues);
        }
        Ok(())
    }

    fn append(
        &mut self,
        blocks: &[LaneEntries<'_>],
        generator: BigOh,
    ) -> Result<Created, Shortage> {
        let id = self.retrying(|sketch| {
            for entries in blocks {
                let tier = sketch.tiers.holding(entries.scale.modulus.digits());
                sketch.tiers.reserve(tier, BLOCKS, &mut sketch.budget)?;
            }
            sketch.create()
        })?;
        let mut linear = BigOh::NONE;
        for &LaneEntries { scale, mut residues } in blocks {
            let LaneScale { block, mut exponent, modulus } = scale;
            let (digits, tier) = (modulus.digits(), self.tiers.holding(modulus.digits()));
            let divided = (digits > self.digits()).then(|| without_common_power(modulus, residues));
            if let Some(Split { unit, valuation }) = &divided {
                (residues, exponent) = (unit, exponent + valuation);
            }
            let place = self.tiers.write(tier, residues, modulus.words());
            let sum = self.tiers.sum(tier, Span { least: 0, digits }, Start::Take(place), &mut []);
            let least = self.store(id, block, sum, exponent);
            if least < cutoff(block, generator) {
                self.columns[id.index()].error_blocks.insert(block);
                linear = linear.or(BigOh { exponent: least, source: block });
            } else {
                self.clear(id, block);
            }
        }
        self.finish(id, generator, ErrorBlocks::default());
        let meets_inputs = is_finite(self.exponent(id, Source::Input));
        let precision = precision_of(linear, generator);
        Ok(Created { id, precision, generator: generator.exponent, meets_inputs })
    }
}

impl MixedRows for SketchedColumns {
    fn count(&self) -> usize {
        self.tiers.rows()
    }

    fn drawn(&self) -> u64 {
        self.draw.drawn()
    }

    fn peek(&self, id: Id, scale: LaneScale<'_>, residues: &mut [u64]) {
        let LaneScale { block, exponent, modulus } = scale;
        let column = &self.columns[id.index()];
        let (own, place) = (column.exponents[block as usize], column.places[block as usize]);
        residues.fill(0);
        if is_finite(own) {
            self.tiers.read(place, own - exponent, modulus, residues);
        } else if column.awaits_repeat(block) {
            let mut drawn = self.drawn.clone();
            self.draw.repeat(column.position, &mut drawn);
            let integers = drawn.chunks(self.draw.words());
            for (integer, residue) in integers.zip(residues.chunks_mut(modulus.words())) {
                modulus.reduce(integer, residue);
            }
            modulus.shift_up(residues, column.generator - exponent);
        }
    }
}
