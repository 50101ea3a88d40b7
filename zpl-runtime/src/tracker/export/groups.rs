//! The entries of many exact columns, in groups that share no row.

use std::collections::HashMap;

use num_bigint::BigUint;

use super::basis::{Basis, basis, moduli};
use super::column::RowEntry;
use super::extract::Member;
use super::pivots::Table;
use crate::limits::MAX_SNAPSHOT_BYTES;
use crate::progress;
use crate::residue::dense::matrix::work;
use crate::residue::{Split, integer};
use crate::tracker::budget::{Meter, Shortage};
use crate::tracker::readable::{Copied, Stored};

/// A group is dense if one entry in this many is not zero.
const SPARSEST: usize = 16;

/// The [`work`] that a basis may take for each stored word: some ten times that of writing and reading it.
const WORK_PER_WORD: f64 = (1 << 17) as f64;

/// The tables of an elimination take this many times the memory of the first.
const COPIES: usize = 3;

/// Columns that share no row with any other.
#[derive(Default)]
pub(super) struct Group {
    pub(super) members: Vec<Member>,
    rows: usize,
    /// The number of the members' entries that are not zero.
    stored: usize,
}

/// The groups of one block.
pub(super) struct Groups<'a> {
    copies: &'a [Box<dyn Copied>],
    p: &'a BigUint,
    pub(super) groups: Vec<Group>,
    /// The number of each of the tracker's rows within its group.
    numbers: Vec<usize>,
}

impl<'a> Groups<'a> {
    pub(super) fn new(copies: &'a [Box<dyn Copied>], p: &'a BigUint, members: &[Member]) -> Self {
        // A forest on the members, in which each tree is a group and has its first member at the root.
        let mut parents: Vec<usize> = (0..members.len()).collect();
        let (mut first_in_row, mut counts) = (Vec::new(), Vec::new());
        for (j, member) in members.iter().enumerate() {
            let entries = entries(copies, member);
            counts.push(entries.len());
            for Stored { row, .. } in entries {
                first_in_row.resize(first_in_row.len().max(row + 1), None);
                let [a, b] =
                    [*first_in_row[row].get_or_insert(j), j].map(|j| root(&mut parents, j));
                parents[a.max(b)] = a.min(b);
            }
        }
        let (mut groups, mut group_of) = (Vec::<Group>::new(), Vec::new());
        for (j, &member) in members.iter().enumerate() {
            let index = group_of.get(parents[j]).copied().unwrap_or(groups.len());
            groups.resize_with(groups.len().max(index + 1), Group::default);
            groups[index].members.push(member);
            groups[index].stored += counts[j];
            group_of.push(index);
        }
        let number = |first: Option<usize>| {
            let group = &mut groups[group_of[first?]];
            group.rows += 1;
            Some(group.rows - 1)
        };
        let numbers = first_in_row.into_iter().map(number).map(Option::unwrap_or_default).collect();
        Self { copies, p, groups, numbers }
    }

    /// A group's basis, or its entries as they are stored if those are fewer or much quicker to get.
    pub(super) fn generators(&self, group: &Group, meter: &mut Meter) -> Result<Basis, Shortage> {
        let mut powers = HashMap::new();
        let mut cut = |member: &Member, RowEntry { row, value }: RowEntry| {
            let digits = member.floor + member.digits - value.valuation;
            let power =
                powers.entry(digits).or_insert_with(|| integer::power(self.p, digits.max(0)));
            let unit = if value.unit < *power { value.unit } else { value.unit % &*power };
            (digits > 0).then_some(RowEntry { row, value: Split { unit, ..value } })
        };
        let mut basis = self.basis(group)?;
        let mut columns = Vec::with_capacity(group.members.len());
        for (j, member) in group.members.iter().enumerate() {
            let mut entries = match &mut basis {
                Some(basis) => std::mem::take(&mut basis.columns[j]),
                None => self.as_stored(member),
            };
            entries.iter_mut().for_each(|entry| entry.value.valuation += member.floor);
            entries = entries.into_iter().filter_map(|entry| cut(member, entry)).collect();
            entries.shrink_to_fit();
            progress::work(50 * entries.len());
            meter.add(entries.iter().map(RowEntry::bytes).sum())?;
            columns.push(entries);
        }
        Ok(Basis { columns, depth: basis.and_then(|basis| basis.depth) })
    }

    /// A member's entries over p^(its floor).
    fn as_stored(&self, member: &Member) -> Vec<RowEntry> {
        let entry = |Stored { row, integer, exponent }| {
            RowEntry::new(self.numbers[row], &integer, self.p, exponent - member.floor)
        };
        entries(self.copies, member).into_iter().filter_map(entry).collect()
    }

    /// The basis of the members' entries over p^(their floors), if it is worth having.
    fn basis(&self, group: &Group) -> Result<Option<Basis>, Shortage> {
        let &Group { ref members, rows, stored } = group;
        let (width, rank) = (members.len(), rows.min(members.len()));
        // The rows of a basis are dense in the columns that have no pivot.
        let expected = rank + rank * (width - rank);
        if rows.saturating_mul(width) > SPARSEST * stored || expected >= stored - stored / 4 {
            return Ok(None);
        }
        let digits = members.iter().map(|member| member.digits).max().unwrap_or(1);
        let words = stored as f64 * (1.0 + digits as f64 * integer::log2(self.p) / 64.0);
        // A word has 20 decimal digits.
        let is_needed = 20.0 * words > MAX_SNAPSHOT_BYTES as f64;
        for modulus in moduli(self.p, rank, width, digits) {
            let work = work(modulus.bits()) as f64 * (rows * width) as f64 * rank as f64 / 3.0;
            let bytes = (rows * width).saturating_mul(COPIES * 8 * modulus.words());
            if (work > WORK_PER_WORD * words && !is_needed) || Meter::check(bytes).is_err() {
                break;
            }
            let mut table = Table::zeros(&modulus, rows, width);
            for (j, member) in members.iter().enumerate() {
                for Stored { row, integer, exponent } in entries(self.copies, member) {
                    let residue = table.at(self.numbers[row], j);
                    modulus.encode(&integer, residue);
                    modulus.shift_up(residue, exponent - member.floor);
                }
            }
            let basis = basis(&modulus, table)?;
            if basis.depth.is_some() || modulus.digits() == digits {
                let entries: usize = basis.columns.iter().map(Vec::len).sum();
                return Ok((entries < stored).then_some(basis));
            }
        }
        Ok(None)
    }
}

/// A member's entries. A watcher may run here.
fn entries(copies: &[Box<dyn Copied>], member: &Member) -> Vec<Stored> {
    let entries = copies[member.index].entries();
    progress::work(50 * entries.len() * (1 + member.digits as usize / 64));
    entries
}

/// The root of a node's tree. The path to it is halved.
fn root(parents: &mut [usize], mut node: usize) -> usize {
    while parents[node] != node {
        parents[node] = parents[parents[node]];
        node = parents[node];
    }
    node
}
