//! What a snapshot holds.

use num_bigint::BigUint;

use crate::model::{Roundings, Vanishing};
use crate::residue::Split;
use crate::ring::{RingBuilder, Settings};
use crate::step::Fraction;
use crate::tracker::{Column, Mixing, Source};

/// Numbers with their joint precision, as plain data: [`Ring::save`](crate::Ring::save) makes one,
/// and [`Ring::load`](crate::Ring::load) brings the numbers back.
///
/// It can cross threads. It prints as a text that `parse` reads back in every later release, and
/// with the `serde` feature it is serialised as that text. [`write_file`](Self::write_file) and
/// [`read_file`](Self::read_file) stream the text to and from a file.
///
/// ```
/// use zpl_runtime::{Snapshot, prelude::*};
///
/// let z2 = Ring::zp(2, Model::LatticeProved).print_mode(PrintMode::Terse).build()?;
/// let (x, y) = (z2.approx(987, 10), z2.approx(21, 5));
/// let text = z2.save([&(&x + &y), &(&x - &y)])?.to_string();
///
/// let snapshot: Snapshot = text.parse()?;
/// let numbers = snapshot.builder().build()?.load(&snapshot)?;
/// assert_eq!(numbers[0].to_string(), "16 + O(2^5)");
/// assert_eq!((&numbers[0] + &numbers[1]).to_string(), "1974 + O(2^11)");
/// # Ok::<(), Error>(())
/// ```
///
/// # The format
///
/// Every later release reads versions 1 and 2. Version 2 is written only for a sketch's [mixed rows](crate::manual::sketch#after-a-checkpoint).
/// The example saves:
///
/// ```text
/// zpl snapshot 1
/// ring Z_p                         #2f40bc46
/// prime 2                          #5a990bfa
/// model LatticeProved              #df5f1b90
/// relative_cap 64                  #820e2478
/// print_mode Terse                 #e3cc0712
/// guesses 0                        #0efe9f99
/// centre 63*p^4                    #684819ea
///   input 0:1*p^5                  #baf1acc1
///   cap 0:1*p^64                   #326c6338
///   untracked 69                   #fc8d6a3d
/// centre 483*p^1                   #e7fe1722
///   input 0:63*p^5 1:1*p^11        #c2e50d0e
///   cap 1:1*p^64                   #07629ca0
///   untracked 69                   #58562982
/// end                              #ac9790a7
/// ```
///
/// The first line gives the version. Each other line is a key, its values, `#` and a checksum: the CRC-32
/// of all the words after the first line so far, each followed by one space, in eight lower-case
/// hexadecimal digits. So a file that was cut short or edited is refused at the first line that differs.
/// Line ends, blank lines, the amount of space and a byte-order mark do not matter. A line has at most 16 MiB, and a longer
/// list of entries goes on in further lines with the same key.
///
/// The keys come in this order. Those in round brackets may be absent.
///
/// | Key | Values |
/// | --- | --- |
/// | `ring`, `prime`, `model`, `relative_cap` | `Z_p` or `Q_p`; p; the model's name; the cap |
/// | (`absolute_cap` or `no_absolute_cap`) | the cap; none. Without either it is twice the relative cap. |
/// | `print_mode`, (`refuse_guesses`) | the mode's name; none |
/// | (`sketched`, `seed`) | `joint`; the seed |
/// | `mixed_joint`, `mixed_rows`, `drawn` | in version 2 only: the largest joint query that the mixed rows can answer; their number k; the random words that they depend on |
/// | `guesses` | their number |
/// | the numbers, in order | see below |
/// | `end` | none |
///
/// A number is `constant` and a fraction, for a [constant of no ring](crate::manual::numbers); or `same_as` and the
/// index, from 0, of an earlier number that is the same variable; or these lines:
///
/// | Key | Values |
/// | --- | --- |
/// | `centre` | `0`, or `u*p^v` for a positive integer u that p does not divide |
/// | (`input`), (`remainder`), (`cap`) | entries `row:u*p^v` of the number's column, in the rows from that source |
/// | (`mixed_input`), (`mixed_remainder`), (`mixed_cap`) | in version 2 only, each after the line above for its source: `p^v`, and k integers that it multiplies, one for each mixed row |
/// | (`untracked`) | a valuation that the roundings which are in no row are at least |
/// | (`drift`) | in `LatticeFloat`, the same for the roundings since the last one that got a row |
/// | (`capped`), (`exact_zero`) | none: whether the caps limit it, and whether it is zero by construction |
///
/// The true values are the centres plus a combination of the rows with coefficients in Z_p, up to the
/// untracked roundings. Each source numbers its own rows. Mixed rows are random combinations of further rows, which
/// are not saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Snapshot {
    /// The ring's settings. They have a relative cap, no memory limit, and a `joint` only if there was a sketch.
    pub(super) settings: Settings,
    /// What is known of a sketch's random matrix; `None` unless some entries are in its rows.
    pub(super) mixing: Option<Mixing>,
    pub(super) guesses: usize,
    pub(super) numbers: Vec<Saved>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Saved {
    Variable(Box<SavedVariable>),
    /// A constant of no ring.
    Constant(Fraction),
    /// Another handle to the earlier number at this index.
    Same(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct SavedVariable {
    /// The centre; `None` for zero.
    pub(super) centre: Option<Split<BigUint>>,
    /// Its column in each block, by [`Source`].
    pub(super) column: [Column; Source::ALL.len()],
    pub(super) roundings: Roundings,
    pub(super) is_capped: bool,
    pub(super) vanishing: Vanishing,
}

impl Snapshot {
    /// The settings of the ring that was saved, but for its memory limit. Change any, and `build`.
    pub fn builder(&self) -> RingBuilder {
        RingBuilder(self.settings.clone())
    }
}
