//! What a recording found, as plain data.

use super::heat_map::HeatMap;
use super::source::{Listing, Place};
use crate::error::Error;
use crate::exponent::Exponent;
use crate::model::Model;
use crate::step::Padic;

/// Co-indices from this one up share the histogram's last bin.
pub(super) const LAST_CO_INDEX: usize = 64;

/// The figures of one run, from [`Ring::record`](crate::Ring::record).
///
/// A *step* makes one variable: it is an input, an operator, a function or a fused expression.
/// Every precision is absolute. The size of a report does not grow with the length of the run.
///
/// With the `serde` feature it is `Serialize` and `Deserialize`. The stored form has these fields
/// and a `version`, and later releases read earlier versions. Infinity is the string `"infinity"`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Report {
    #[cfg(feature = "serde")]
    pub(super) version: super::json::Version,
    /// The ring, as it prints.
    pub ring: String,
    /// The ring's model.
    #[cfg_attr(feature = "serde", serde(with = "super::json::ModelName"))]
    pub model: Model,
    /// The `joint` of the ring's [sketch](crate::RingBuilder::sketched), if it has one.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub sketched: Option<usize>,
    /// The number of variables created.
    pub steps: u64,
    /// The most variables alive at once, with those from before the recording.
    pub most_alive: usize,
    /// The message of the panic that ended the run, if one did.
    pub panic: Option<String>,
    /// Each piece of source that made a variable, tested one or failed, in the order first met.
    pub sites: Vec<Site>,
    /// The source around the sites, where it is known.
    pub listings: Vec<Listing>,
    /// The run in at most 512 stretches, of one length but for the last.
    pub timeline: Vec<Moment>,
    /// Entry k counts the variables that were deleted while k younger ones were alive: the
    /// paper's co-index. Entry 64 counts all from 64 up. Trailing zeros are left out.
    pub co_indices: Vec<u64>,
    /// The sampled lattice with the most diffused digits, if any had some; then the lattices from
    /// [`add_lattice`](Self::add_lattice).
    pub lattices: Vec<HeatMap>,
}

impl crate::attribute::Mathematical for Report {}

/// The figures of one piece of source.
///
/// Steps inside a library function are charged to the line that called it. Plain operators that
/// start at the same character, such as both in `&a * &b + &c`, share a site.
///
/// The *first-order bound* of a step is the least, over its operands, of v(partial derivative) +
/// the operand's precision: all that the result would have if their errors were independent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Site {
    /// Where the site is in the source.
    pub place: Place,
    /// Whether steps inside a library function are charged to it.
    pub is_library_call: bool,
    /// The number of its steps.
    pub runs: u64,
    /// The least precision of a result; infinite if there was none.
    pub least_precision: Exponent,
    /// The precision of the last result.
    pub last_precision: Exponent,
    /// The most that the last result would have had in interval arithmetic, from the start of
    /// the recording.
    pub last_interval_precision: Exponent,
    /// The first run, from 1, whose result interval arithmetic could not have told from zero
    /// although this model could.
    pub interval_exhausted_at: Option<u64>,
    /// What interval arithmetic would throw away: the result's precision minus the first-order
    /// bound. `Interval` itself cannot see this.
    pub interval_loss: Loss,
    /// What interval arithmetic would also lose by taking the expression one operator at a time,
    /// where an operand occurs twice: the first-order bound minus the precision that this gives.
    pub inner_loss: Loss,
    /// The least precision of an operand minus the result's. No algorithm can avoid this loss
    /// where the inputs limit the result in a lattice model.
    pub precision_drop: Loss,
    /// What limited the results.
    pub limits: Limits,
    /// Runs in which the cap took over from the inputs as the limit.
    pub reaches_cap: u64,
    /// Runs in which a second-order bound took over as the limit.
    pub reaches_remainder: u64,
    /// Its calls of `is_zero` and `==`.
    pub zero_tests: ZeroTests,
    /// The number of operations that gave an error or a panic in place of a number.
    pub refusals: u64,
    /// The message of the last refusal.
    pub last_refusal: Option<String>,
    /// The runs of an annotated formula in which a quotient of integers dropped a remainder.
    #[cfg_attr(
        feature = "serde",
        serde(default, skip_serializing_if = "num_traits::Zero::is_zero")
    )]
    pub truncations: u64,
}

/// Digits lost over the runs of a site.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Loss {
    /// The runs that lost any digit.
    pub runs: u64,
    /// The digits lost in all runs together.
    pub total: u64,
    /// The most digits lost in one run.
    pub worst: u64,
}

/// How many results each source of error limited. Nothing limits an exact zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Limits {
    /// The O(p^n) of the inputs.
    pub inputs: u64,
    /// Rounding at the caps.
    pub cap: u64,
    /// A bound on the terms of order two and up.
    pub remainder: u64,
}

/// The tests for zero at a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ZeroTests {
    /// The number of tests.
    pub runs: u64,
    /// The tests that said "zero" only for lack of digits. A test of an exact zero does not count, even
    /// where the absolute cap makes it print as an O-term.
    pub undecided: u64,
    /// The least precision of a number in an undecided test; infinite if there was none.
    pub least_precision: Exponent,
}

/// A stretch of consecutive steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Moment {
    /// Its first step, from 1.
    pub step: u64,
    /// The least precision of a result.
    pub precision: Exponent,
    /// A bound from above on the least precision in interval arithmetic.
    pub interval_precision: Exponent,
    /// The most variables alive at once.
    pub live_variables: usize,
    /// The most diffused digits in a sample of this stretch, if one was taken.
    ///
    /// A sample is taken between two steps, of the live variables that the recording has seen, or
    /// of about the 128 youngest. `Interval` has no samples, and a sketch only while at most `joint`
    /// variables are alive. In `LatticeFloat` dependent variables
    /// give infinity.
    pub diffused_digits: Option<Exponent>,
}

impl Site {
    pub(super) fn new(place: Place) -> Self {
        Self {
            place,
            is_library_call: false,
            runs: 0,
            least_precision: Exponent::Infinite,
            last_precision: Exponent::Infinite,
            last_interval_precision: Exponent::Infinite,
            interval_exhausted_at: None,
            interval_loss: Loss::default(),
            inner_loss: Loss::default(),
            precision_drop: Loss::default(),
            limits: Limits::default(),
            reaches_cap: 0,
            reaches_remainder: 0,
            zero_tests: ZeroTests { runs: 0, undecided: 0, least_precision: Exponent::Infinite },
            refusals: 0,
            last_refusal: None,
            truncations: 0,
        }
    }

    /// All that interval arithmetic loses here and need not.
    pub(super) fn avoidable_loss(&self) -> u64 {
        self.interval_loss.total.saturating_add(self.inner_loss.total)
    }
}

impl Loss {
    /// Counts a run. A gain counts as no loss.
    pub(super) fn add(&mut self, digits: i64) {
        let digits = u64::try_from(digits).unwrap_or(0);
        self.runs += u64::from(digits > 0);
        self.total = self.total.saturating_add(digits);
        self.worst = self.worst.max(digits);
    }
}

impl Report {
    /// Adds a heat map of the [precision lattice](crate::Ring::precision_lattice) of some labelled
    /// numbers, such as the outputs. With no numbers it adds nothing.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z2 = Ring::zp(2, Model::LatticeCap).build()?;
    /// let (x, y) = (z2.approx(987, 10), z2.approx(21, 5));
    /// let mut recording = z2.record(|| (&x + &y, &x - &y));
    /// let (u, v) = recording.outcome?;
    /// recording.report.add_lattice("The outputs", [("u", &u), ("v", &v)])?;
    /// assert_eq!(recording.report.lattices.last().unwrap().diffused_digits, 6);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Where `precision_lattice` gives one, and if all the numbers are constants of no ring.
    #[track_caller]
    pub fn add_lattice<'a>(
        &mut self,
        title: impl Into<String>,
        numbers: impl IntoIterator<Item = (impl Into<String>, &'a Padic)>,
    ) -> Result<(), Error> {
        let (labels, numbers): (Vec<String>, Vec<&Padic>) =
            numbers.into_iter().map(|(label, number)| (label.into(), number)).unzip();
        let Some(first) = numbers.first() else { return Ok(()) };
        let ring = match numbers.iter().find_map(|number| number.ring_if_any()) {
            Some(ring) => ring,
            None => first.ring_for("precision lattice")?,
        };
        self.lattices.push(HeatMap {
            title: title.into(),
            labels,
            valuations: ring.precision_lattice(numbers.iter().copied())?.valuations(),
            diffused_digits: ring.number_of_diffused_digits(numbers)?,
        });
        Ok(())
    }
}
