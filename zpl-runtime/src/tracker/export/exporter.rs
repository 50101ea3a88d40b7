//! From an extract to plain columns.

use std::collections::HashMap;

use num_bigint::BigUint;

use super::column::{Column, MixedEntries, RowEntry};
use super::extract::{Entries, Export, Extract, ExtractedBlock, Member, Mixing};
use super::groups::Groups;
use crate::progress::{self, Stage};
use crate::residue::dense::Modulus;
use crate::residue::{INFINITY, integer, is_finite};
use crate::tracker::budget::{Meter, Shortage};
use crate::tracker::hermite::{Echelon, EchelonRow, ModuleKind, Spread};
use crate::tracker::lanes::LaneScale;
use crate::tracker::readable::{Copied, Rows};
use crate::tracker::{BigOh, Source};

/// The answer to an [`Export`].
pub(crate) struct Exported {
    /// Each variable's column, by [`Source`]. Each block numbers its rows in the order of their first entries.
    pub(crate) columns: Vec<[Column; Source::ALL.len()]>,
    /// What is known of the sketch's random matrix; `None` if no entry is mixed.
    pub(crate) mixing: Option<Mixing>,
}

impl Extract {
    /// Turns the extract into plain columns. This is the long part of an export, and a watcher may run in it.
    pub(crate) fn finish(self, export: &Export<'_>) -> Result<Exported, Shortage> {
        let (count, mut meter) = (export.ids.len(), Meter::default());
        meter.add(count * size_of::<[Column; Source::ALL.len()]>())?;
        let exported = Exported { columns: vec![Default::default(); count], mixing: None };
        let (generators, axes) = (self.generators, vec![INFINITY; count]);
        let mut exporter = Exporter { export, generators, axes, exported, meter };
        self.blocks.into_iter().try_for_each(|block| exporter.add_block(block))?;
        Ok(exporter.exported)
    }
}

struct Exporter<'a> {
    export: &'a Export<'a>,
    /// The generators that are still to get a row.
    generators: Vec<BigOh>,
    /// For each column, an a for which the blocks so far hold p^a times its axis.
    axes: Vec<i64>,
    exported: Exported,
    meter: Meter,
}

impl Exporter<'_> {
    fn add_block(&mut self, extracted: ExtractedBlock) -> Result<(), Shortage> {
        let ExtractedBlock { block, members, entries } = extracted;
        let mut rows = match entries {
            Entries::Few(spread) => self.add_hermite_form(block, &members, spread)?,
            Entries::Exact(copies) => self.add_groups(block, &members, &copies)?,
            Entries::Mixed(mixing) => self.add_mixed(block, &members, mixing).map(|()| 0)?,
        };
        let (mut numbers, mut next) = (vec![None; rows + self.generators.len()], 0..);
        for (column, own) in self.exported.columns.iter_mut().zip(&self.generators) {
            let entries = &mut column[block as usize].entries;
            if own.source == block && is_finite(own.exponent) {
                self.meter.add(size_of::<RowEntry>())?;
                entries.reserve_exact(1);
                entries.extend(RowEntry::new(rows, &BigUint::ONE, self.export.p, own.exponent));
                rows += 1;
            }
            progress::work(50 + entries.len());
            for RowEntry { row, .. } in entries {
                numbers[*row] = numbers[*row].or_else(|| next.next());
                *row = numbers[*row].expect("the numbers do not end");
            }
        }
        Ok(())
    }

    fn column(&mut self, member: &Member, block: Source) -> &mut Column {
        &mut self.exported.columns[member.place][block as usize]
    }

    /// Adds the members' entries and generators, and returns a bound on their rows. The Hermite form
    /// depends on the module alone, so it keeps no trace of a sketch's random choices.
    fn add_hermite_form(
        &mut self,
        block: Source,
        members: &[Member],
        spread: Spread,
    ) -> Result<usize, Shortage> {
        let (p, digits) = (self.export.p, spread.digits);
        let Echelon { exponents, rows } = spread.echelon(ModuleKind::Full).hermite(p, digits);
        for EchelonRow { pivot, excess, tail } in rows.into_iter().filter(|row| row.excess < digits)
        {
            progress::work(20 * tail.len());
            let integers = std::iter::once(integer::power(p, excess)).chain(tail);
            for (j, integer) in (pivot..).zip(integers) {
                let Some(entry) = RowEntry::new(pivot, &integer, p, exponents[j]) else { continue };
                self.meter.add(entry.bytes())?;
                self.column(&members[j], block).entries.push(entry);
            }
        }
        for member in members {
            let own = &mut self.generators[member.place];
            if own.source == block {
                *own = BigOh::NONE;
            }
        }
        Ok(members.len())
    }

    /// Adds the members' exact entries, and returns a bound on their rows.
    fn add_groups(
        &mut self,
        block: Source,
        members: &[Member],
        copies: &[Box<dyn Copied>],
    ) -> Result<usize, Shortage> {
        let unabsorbed = |member: &Member| member.up_to(self.axes[member.place] + 1);
        let members: Vec<Member> = members.iter().filter_map(unabsorbed).collect();
        let (groups, mut rows) = (Groups::new(copies, self.export.p, &members), 0);
        for group in &groups.groups {
            let (basis, first) = (groups.generators(group, &mut self.meter)?, rows);
            for (member, mut entries) in group.members.iter().zip(basis.columns) {
                progress::work(entries.len());
                for entry in &mut entries {
                    entry.row += first;
                    rows = rows.max(entry.row + 1);
                }
                self.column(member, block).entries = entries;
                let axis = basis.depth.map_or(INFINITY, |depth| member.floor + depth);
                self.axes[member.place] = self.axes[member.place].min(axis);
            }
        }
        Ok(rows)
    }

    /// Adds the members' entries in the rows of a sketch.
    fn add_mixed(
        &mut self,
        block: Source,
        members: &[Member],
        mixing: Mixing,
    ) -> Result<(), Shortage> {
        self.exported.mixing = Some(mixing);
        let (mut moduli, mut residues, stage) = (HashMap::new(), Vec::new(), Stage::begin());
        for member @ &Member { place, index, floor: exponent, digits } in members {
            let modulus =
                &*moduli.entry(digits).or_insert_with(|| Modulus::new(self.export.p, digits));
            residues.resize(mixing.rows * modulus.words(), 0);
            stage.reach(index, members.len());
            progress::work(20 * residues.len());
            let scale = LaneScale { block, exponent, modulus };
            match self.export.tracker.borrow().readable().rows() {
                Rows::Mixed(rows) => rows.peek(self.export.ids[place], scale, &mut residues),
                Rows::Exact(_) => unreachable!("the rows were mixed"),
            }
            let mut mixed = MixedEntries::new(exponent);
            for residue in residues.chunks(modulus.words()) {
                mixed.push(&Modulus::decode(residue));
            }
            self.meter.add(mixed.bytes())?;
            self.column(member, block).mixed = Some(mixed.finished());
        }
        Ok(())
    }
}
