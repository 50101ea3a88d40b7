//! An exported column.

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use crate::residue::{Split, integer};

/// The bits of an integer in each byte of [`MixedEntries`].
const BITS: u32 = 7;

/// Marks a byte that is not the last of its integer.
const MORE: u8 = 1 << BITS;

/// A variable's entries in one block.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Column {
    pub(crate) entries: Vec<RowEntry>,
    pub(crate) mixed: Option<MixedEntries>,
}

/// An entry of a column that is not zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RowEntry {
    pub(crate) row: usize,
    pub(crate) value: Split<BigUint>,
}

impl RowEntry {
    /// `integer`·p^`exponent`, unless that is zero.
    pub(super) fn new(row: usize, integer: &BigUint, p: &BigUint, exponent: i64) -> Option<Self> {
        let Split { unit, valuation } = (!integer.is_zero()).then(|| integer::split(integer, p))?;
        Some(Self { row, value: Split { unit, valuation: valuation + exponent } })
    }

    /// The memory that the entry takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>() + self.value.unit.bits() as usize / 8
    }
}

/// p^`exponent` times an integer for each row of a sketch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MixedEntries {
    pub(crate) exponent: i64,
    /// The integers in base 128, lowest digit first, since most have a few digits only.
    packed: Vec<u8>,
}

impl MixedEntries {
    /// Entries with this exponent, and no integers yet.
    pub(crate) fn new(exponent: i64) -> Self {
        Self { exponent, packed: Vec::new() }
    }

    pub(crate) fn push(&mut self, integer: &BigUint) {
        let Some(mut word) = integer.to_u64() else {
            let digits = integer.to_radix_le(MORE.into());
            let (last, others) = digits.split_last().expect("the integer is long");
            return self.packed.extend(others.iter().map(|digit| digit | MORE).chain([*last]));
        };
        while word >= MORE.into() {
            self.packed.push(word as u8 | MORE);
            word >>= BITS;
        }
        self.packed.push(word as u8);
    }

    /// Gives back the room for further integers.
    pub(crate) fn finished(mut self) -> Self {
        self.packed.shrink_to_fit();
        self
    }

    /// The integers, row by row.
    pub(crate) fn integers(&self) -> impl Iterator<Item = BigUint> {
        self.packed.split_inclusive(|byte| byte & MORE == 0).map(|bytes| {
            let digits = bytes.iter().map(|byte| byte & !MORE);
            if bytes.len() <= (u64::BITS / BITS) as usize {
                return digits.rev().fold(0, |word, digit| word << BITS | u64::from(digit)).into();
            }
            BigUint::from_radix_le(&digits.collect::<Vec<_>>(), MORE.into())
                .expect("the digits are below the base")
        })
    }

    /// The memory that the integers take.
    pub(crate) fn bytes(&self) -> usize {
        self.packed.len()
    }
}
