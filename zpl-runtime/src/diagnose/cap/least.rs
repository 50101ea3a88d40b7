//! The least relative cap that a computation needs.

use std::fmt;

use crate::diagnose::record::catch;
use crate::diagnose::wording::count;
use crate::error::{Error, ErrorKind};
use crate::exponent::Exponent;
use crate::ring::{Ring, RingBuilder};
use crate::step::Padic;

/// What [`least_relative_cap`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CapAdvice {
    /// The least relative cap that gives all the digits.
    pub relative_cap: i64,
    /// The absolute precision of each output at that cap.
    pub precisions: Vec<Exponent>,
    /// The outputs that the search ignored, since even the highest cap limits them. An exact
    /// output, such as the leading 1 of a monic polynomial, gains digits for ever.
    pub ignored: Vec<usize>,
}

impl crate::attribute::Mathematical for CapAdvice {}

/// The least relative cap at which the outputs of `computation` stop gaining digits.
///
/// `computation` makes its inputs in the ring that it is given, which is `settings` with some
/// relative cap up to `highest`. The digits to reach are those at `highest`, where the outputs must
/// not be [capped](Padic::is_precision_capped): so a range of caps that gain nothing is not taken
/// for the end. A cap at which the computation fails or panics is too low. (The panic's message
/// is still printed; `(a / b)?` and `checked_div` fail quietly.)
///
/// The search bisects, in about log₂(`highest`) runs. That finds the least cap as long as a higher
/// one never gives fewer digits; in any case the cap found gives all, and the one below does not.
///
/// ```
/// use zpl_runtime::{diagnose::least_relative_cap, prelude::*};
///
/// let advice = least_relative_cap(&Ring::zp(5, Model::LatticeCap), 40, |ring| {
///     let x = ring.approx(2, 6);
///     Ok([(&x * 125 + 1 - 1) / 125]) // 1 + 125x has 9 digits
/// })?;
/// assert_eq!(advice.relative_cap, 9);
/// assert_eq!(advice.precisions, [6]);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
///
/// If at `highest` the ring cannot be built, the computation fails, or no output is free of the cap.
///
/// # Panics
///
/// If the computation panics at `highest`.
pub fn least_relative_cap<Outputs: IntoIterator<Item = Padic>>(
    settings: &RingBuilder,
    highest: i64,
    mut computation: impl FnMut(&Ring) -> Result<Outputs, Error>,
) -> Result<CapAdvice, Error> {
    let mut run_in = |ring: &Ring| -> Result<Vec<Output>, Error> {
        computation(ring)?.into_iter().map(|number| Output::of(&number, ring)).collect()
    };
    let at_highest = settings.clone().relative_cap(highest);
    let mut wanted = run_in(&at_highest.clone().build()?)?;
    // A run that fails has no outputs, and only an interruption ends the search.
    let mut try_with = |settings: RingBuilder| -> Result<Option<Vec<Output>>, Error> {
        let Ok(ring) = settings.build() else { return Ok(None) };
        let outputs = catch(|| run_in(&ring)).ok().and_then(Result::ok);
        ring.require_no_break().map(|()| outputs)
    };
    // A bound on untracked roundings may be far too cautious. Tracking them settles it.
    let model = settings.settings().model;
    if model.with_tracked_roundings() != model && wanted.iter().any(|output| output.is_capped) {
        let tracked = try_with(at_highest.model(model.with_tracked_roundings()))?;
        for (output, tracked) in wanted.iter_mut().zip(tracked.into_iter().flatten()) {
            output.is_capped &= tracked.is_capped || !output.reaches(&tracked);
        }
    }
    let ignored: Vec<usize> = (0..wanted.len()).filter(|&i| wanted[i].is_capped).collect();
    if ignored.len() == wanted.len() {
        let message = format!(
            "no output has stopped gaining digits at a relative cap of {highest}: search up to a \
             higher one, raise the absolute cap, or return an output that depends on an inexact input"
        );
        return Err(Error::new(ErrorKind::InsufficientPrecision, message));
    }
    let has_all_digits = |outputs: &Vec<Output>| {
        outputs.len() == wanted.len()
            && outputs.iter().zip(&wanted).all(|(output, wanted)| output.reaches(wanted))
    };

    let precisions_of = |outputs: &[Output]| outputs.iter().map(|x| x.precision).collect();
    let mut advice =
        CapAdvice { relative_cap: highest, precisions: precisions_of(&wanted), ignored };
    let mut too_low = 0;
    while too_low + 1 < advice.relative_cap {
        let cap = too_low.midpoint(advice.relative_cap);
        match try_with(settings.clone().relative_cap(cap))?.filter(has_all_digits) {
            Some(outputs) => {
                (advice.relative_cap, advice.precisions) = (cap, precisions_of(&outputs))
            }
            None => too_low = cap,
        }
    }
    Ok(advice)
}

/// What a number claims, apart from its ring.
struct Output {
    unit: num_bigint::BigUint,
    valuation: Exponent,
    precision: Exponent,
    is_capped: bool,
}

impl Output {
    fn of(number: &Padic, ring: &Ring) -> Result<Self, Error> {
        ring.require_same(number.ring_if_any().unwrap_or(ring))?;
        let number = ring.adopt(number)?;
        Ok(Self {
            unit: number.known_digits().unit,
            valuation: number.valuation(),
            precision: number.precision_absolute(),
            is_capped: number.is_precision_capped(),
        })
    }

    /// Whether this output has all the digits of `wanted`. They are compared one by one, since at a low cap
    /// a program may take another branch.
    fn reaches(&self, wanted: &Self) -> bool {
        wanted.is_capped
            || (self.precision == wanted.precision
                && self.valuation == wanted.valuation
                && self.unit == wanted.unit)
    }
}

impl fmt::Display for CapAdvice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a relative cap of {} is the least that keeps all ", self.relative_cap)?;
        match self.precisions[..] {
            [Exponent::Finite(digits @ 2..)] => write!(f, "{digits} digits")?,
            _ => f.write_str("digits")?,
        }
        if !self.ignored.is_empty() {
            let outputs = count(self.ignored.len() as u64, "output");
            write!(f, ", but for {outputs} that the highest cap tried still limits")?;
        }
        Ok(())
    }
}
