//! Which input limits each output, read from their joint lattice.
//!
//! For independent inputs x_i and an output y, the lattice has the rows (p^e_i at x_i, p^e_i·∂y/∂x_i
//! at y), and one row p^r at y for every other error in y. So it gives each derivative modulo
//! p^(r − e_i).

use std::fmt;

use num_bigint::{BigInt, BigUint};

use crate::error::{Error, ErrorKind};
use crate::exponent::Exponent;
use crate::number::exponent;
use crate::residue::{integer, is_finite};
use crate::ring::Ring;
use crate::step::Padic;
use crate::tracker::{BigOh, Echelon, EchelonRow};

/// What [`sensitivity`] found. Inputs and outputs are numbered from 0, in the order given.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sensitivity {
    /// The absolute precision of each input.
    pub input_precisions: Vec<i64>,
    /// How each output depends on the inputs.
    pub outputs: Vec<OutputSensitivity>,
}

impl crate::attribute::Mathematical for Sensitivity {}

/// How one output depends on the inputs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutputSensitivity {
    /// The output's absolute precision.
    pub precision: Exponent,
    /// The valuation of its partial derivative with respect to each input.
    pub derivatives: Vec<Derivative>,
    /// The inputs whose errors reach its last digit; all of them must improve for it to gain one.
    /// There is none if it is at its `ceiling`, where something else limits it.
    pub limiting_inputs: Vec<usize>,
    /// The precision that the other errors in this run allow: the caps, second-order bounds and
    /// inputs that were not listed.
    pub ceiling: Exponent,
}

/// The valuation of a partial derivative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Derivative {
    /// The derivative has this valuation.
    Exactly(i64),
    /// Only this bound is known, since the input's effect is hidden beyond the output's
    /// [ceiling](OutputSensitivity::ceiling).
    AtLeast(i64),
    /// The output is an exact zero.
    Zero,
}

/// Which of `inputs` limits each of `outputs`, and how many digits each input needs.
///
/// Call it after the computation, with handles to the inputs that you kept. The answers are those
/// of the first-order approximation, and cost one echelon form of the inputs for each output.
///
/// ```
/// use zpl_runtime::{diagnose::sensitivity, prelude::*};
///
/// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
/// let (x, y) = (q5.approx(2, 10), q5.approx(3, 10));
/// let z = &x * 25 + &y / 5;
/// let found = sensitivity([&x, &y], [&z])?;
/// assert_eq!(found.outputs[0].limiting_inputs, [1]);
/// assert_eq!(found.digits_needed(12), [Some(10), Some(13)]);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
///
/// If the model is `Interval`, the numbers are from several rings, or the inputs' errors are not
/// independent. Also if an input is a constant of no ring, or in `LatticeFloat` is exact.
#[track_caller]
pub fn sensitivity<'a>(
    inputs: impl IntoIterator<Item = &'a Padic>,
    outputs: impl IntoIterator<Item = &'a Padic>,
) -> Result<Sensitivity, Error> {
    let inputs: Vec<&Padic> = inputs.into_iter().collect();
    if let Some(constant) = inputs.iter().position(|input| input.ring_if_any().is_none()) {
        return Err(exact_input(constant));
    }
    let Some(ring) = inputs.first().map(|input| input.ring()) else {
        return Err(Error::new(ErrorKind::ShapeMismatch, "a sensitivity needs at least one input"));
    };
    let input_precisions = independent_precisions(ring, &inputs)?;
    let output = |output: &Padic| {
        let echelon = ring.echelon(inputs.iter().copied().chain([output]))?;
        Ok(OutputSensitivity::read(ring, output, &echelon))
    };
    let outputs = ring.adopt_all(outputs)?.iter().map(output).collect::<Result<_, Error>>()?;
    Ok(Sensitivity { input_precisions, outputs })
}

/// The precisions of `inputs`, if their lattice is diagonal and of full rank.
fn independent_precisions(ring: &Ring, inputs: &[&Padic]) -> Result<Vec<i64>, Error> {
    if !ring.model().has_lattice() {
        let message = "`Interval` forgets which inputs a number came from: use a lattice model";
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    let diffused = ring.number_of_diffused_digits(inputs.iter().copied())?;
    let precisions: Vec<i64> = inputs.iter().map(|x| x.state().ball.bounds.precision).collect();
    if let Some(exact) = precisions.iter().position(|&precision| !is_finite(precision)) {
        return Err(exact_input(exact));
    }
    if diffused != 0 {
        let message = "the inputs' errors are not independent: list each input once, and none \
                       that was computed from another";
        return Err(Error::new(ErrorKind::Domain, message));
    }
    Ok(precisions)
}

fn exact_input(index: usize) -> Error {
    let message = format!(
        "input {index} is exact, so the lattice has no derivative for it: leave it out, or give it \
         a precision"
    );
    Error::new(ErrorKind::Unsupported, message)
}

impl OutputSensitivity {
    /// Reads the derivatives from the `echelon` basis of the inputs and then the output, in which row i has
    /// its pivot, a unit, at input i.
    fn read(ring: &Ring, output: &Padic, echelon: &Echelon) -> Self {
        let count = echelon.exponents.len() - 1;
        let (precisions, own) = (&echelon.exponents[..count], echelon.exponents[count]);
        let (rows, rest) = echelon.rows.split_at(count);
        // A module without a row for the output is trusted to the relative cap.
        let digits = rest.first().map_or(ring.relative_cap(), |row| row.excess);
        let p = ring.arithmetic().prime();
        let effects = last_column(rows, &integer::power(p, digits));
        let excesses: Vec<_> = effects.iter().map(|effect| integer::valuation(effect, p)).collect();
        let derivative = |(excess, precision): (&Option<i64>, &i64)| match excess {
            _ if !is_finite(own) => Derivative::Zero,
            Some(excess) => Derivative::Exactly(own + excess - precision),
            None => Derivative::AtLeast(own + digits - precision),
        };
        let precision = output.precision_absolute();
        let printed =
            ring.rules().printed_precision(&output.state().ball, BigOh::cap(own + digits));
        let ceiling = exponent(printed.exponent);
        let limits = |&i: &usize| excesses[i] == Some(0) && precision < ceiling;
        Self {
            precision,
            derivatives: excesses.iter().zip(precisions).map(derivative).collect(),
            limiting_inputs: (0..count).filter(limits).collect(),
            ceiling,
        }
    }
}

/// The output's column, once row operations have made the inputs' unitriangular block the identity.
fn last_column(rows: &[EchelonRow], modulus: &BigUint) -> Vec<BigUint> {
    let mut column = vec![BigUint::ZERO; rows.len()];
    for (i, row) in rows.iter().enumerate().rev() {
        let Some((last, between)) = row.tail.split_last() else { continue };
        let later: BigUint = between.iter().zip(&column[i + 1..]).map(|(a, b)| a * b).sum();
        column[i] = integer::reduce(&(BigInt::from(last.clone()) - BigInt::from(later)), modulus);
    }
    column
}

impl Sensitivity {
    /// The absolute precision that each input needs for every output to have precision `wanted`;
    /// `None` if any will do.
    ///
    /// Where a derivative is only bounded the figure is enough, but may not be the least. Above an
    /// output's [ceiling](OutputSensitivity::ceiling) the other errors must shrink as well.
    pub fn digits_needed(&self, wanted: i64) -> Vec<Option<i64>> {
        let for_input = |i: usize| {
            let need = |output: &OutputSensitivity| match *output.derivatives.get(i)? {
                Derivative::Exactly(v) | Derivative::AtLeast(v) => Some(wanted.saturating_sub(v)),
                Derivative::Zero => None,
            };
            self.outputs.iter().filter_map(need).max()
        };
        (0..self.input_precisions.len()).map(for_input).collect()
    }
}

impl fmt::Display for Derivative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(valuation) => valuation.fmt(f),
            Self::AtLeast(valuation) => f.pad(&format!(">= {valuation}")),
            Self::Zero => Exponent::Infinite.fmt(f),
        }
    }
}

/// A line for each output.
impl fmt::Display for Sensitivity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn list(items: &[impl ToString]) -> String {
            items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
        }
        let line = |(i, output): (usize, &OutputSensitivity)| {
            let limit = match &output.limiting_inputs[..] {
                [] => "no listed input".into(),
                [only] => format!("input {only}"),
                several => format!("inputs {}", list(several)),
            };
            format!(
                "output {i} has precision {}, limited by {limit}; its derivatives have valuations {}",
                output.precision,
                list(&output.derivatives)
            )
        };
        f.write_str(&self.outputs.iter().enumerate().map(line).collect::<Vec<_>>().join("\n"))
    }
}
