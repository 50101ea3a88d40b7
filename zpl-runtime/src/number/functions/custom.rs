//! Functions that a user gives by their value and partial derivatives.

use crate::error::{Error, ErrorKind};
use crate::exponent::Exponent;
use crate::model::UnboundedRemainder;
use crate::origin::Origin;
use crate::ring::{Ring, watched};
use crate::step::{Padic, remainder_from};

/// A function near a point, for [`Ring::apply`]: its value, its partial derivatives, and perhaps a
/// bound on what they leave out.
#[derive(Clone, Debug)]
#[must_use]
pub struct Tangent {
    value: Padic,
    partials: Vec<Padic>,
    remainder: Option<Exponent>,
}

impl Tangent {
    /// The value, and one partial derivative for each argument.
    pub fn new(value: Padic, partials: impl IntoIterator<Item = Padic>) -> Self {
        Self { value, partials: partials.into_iter().collect(), remainder: None }
    }

    /// Promises that f(c + h) − f(c) − Σ ∂f/∂xᵢ(c)·hᵢ has at least this valuation, whenever each hᵢ
    /// is within the absolute precision of its argument. It is infinite for an affine function.
    pub fn with_remainder(self, valuation: impl Into<Exponent>) -> Self {
        Self { remainder: Some(valuation.into()), ..self }
    }
}

impl Ring {
    /// The value of your own function at `arguments`, as one variable that is correlated with them.
    /// [`apply_to_all`](Self::apply_to_all) takes a list of any length.
    ///
    /// `function` gets a point of the arguments' balls, as numbers of an `Interval` ring with twice the
    /// digits, and returns the [`Tangent`] there, in that ring. What its arithmetic loses is counted; what
    /// it leaves out, such as the tail of a series, it must add with [`add_bigoh`](Padic::add_bigoh).
    ///
    /// | Model | The error, with a [remainder](Tangent::with_remainder) | Without one |
    /// | --- | --- | --- |
    /// | `Interval` | the linear term or the remainder, whichever is larger | `function` runs again on the whole balls, and only the digits that this confirms are kept |
    /// | `LatticeCap`, `LatticeFloat` | the linear term, or the remainder if it is larger | the linear term |
    /// | `LatticeProved` | both | an `Unsupported` error |
    ///
    /// ```
    /// use zpl_runtime::{Tangent, prelude::*};
    ///
    /// let z3 = Ring::zp(3, Model::LatticeProved).build()?;
    /// let (x, y) = (z3.approx(1, 4), z3.approx(3, 4));
    /// let norm = z3.apply([&x, &y], |[x, y]| {
    ///     // What is left out is h² + k², for errors h and k in O(3^4).
    ///     Ok(Tangent::new(x * x + y * y, [2 * x, 2 * y]).with_remainder(8))
    /// })?;
    /// assert_eq!(norm.to_string(), "1 + 3^2 + O(3^4)");
    /// assert_eq!((norm - 2 * x).precision_absolute(), 5);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of `function`. Also if a number is in the wrong ring, if there is not one partial
    /// derivative for each argument, or if `LatticeProved` gets no remainder.
    #[track_caller]
    pub fn apply<const N: usize>(
        &self,
        arguments: [&Padic; N],
        mut function: impl FnMut([&Padic; N]) -> Result<Tangent, Error>,
    ) -> Result<Padic, Error> {
        watched!(self, self.apply(arguments, function));
        self.apply_to_all(arguments, |point| function(std::array::from_fn(|i| &point[i])))
    }

    /// [`apply`](Self::apply), for any number of arguments.
    ///
    /// ```
    /// use zpl_runtime::{Exponent, Tangent, prelude::*};
    ///
    /// let z3 = Ring::zp(3, Model::LatticeCap).build()?;
    /// let x = z3.approx(1, 4);
    /// let sum = z3.apply_to_all([&x, &x, &x], |xs| {
    ///     let ones = xs.iter().map(|x| x.ring().exact(1));
    ///     Ok(Tangent::new(xs.iter().sum(), ones).with_remainder(Exponent::Infinite))
    /// })?;
    /// assert_eq!(sum.to_string(), "3 + O(3^5)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`apply`](Self::apply).
    #[track_caller]
    pub fn apply_to_all<'a>(
        &self,
        arguments: impl IntoIterator<Item = &'a Padic>,
        mut function: impl FnMut(&[Padic]) -> Result<Tangent, Error>,
    ) -> Result<Padic, Error> {
        watched!(self, self.apply_to_all(arguments, function));
        let origin = Origin::caller();
        let refuse = |error| self.0.refuse(origin, error);
        let arguments = self.adopt_all(arguments)?;

        let guarded = self.guarded();
        let mut tangent_at = |precision: fn(&Padic) -> Exponent| {
            let ball = |x: &Padic| guarded.around(x.centre(), precision(x), x.precision().source);
            let point = arguments.iter().map(ball).collect::<Result<Vec<_>, _>>()?;
            let tangent = function(&point)?;
            tangent.check(&guarded, point.len()).map_err(refuse)?;
            let (value, partials) =
                (guarded.adopt(&tangent.value)?, guarded.adopt_all(&tangent.partials)?);
            Ok(Tangent { value, partials, ..tangent })
        };
        let mut tangent = tangent_at(|_| Exponent::Infinite)?;
        // Nothing tells from which arguments' precisions the user's bound was made.
        let mut is_capped = arguments.iter().any(Padic::is_precision_capped);
        match (tangent.remainder, self.model().unbounded_remainder()) {
            (None, UnboundedRemainder::Refuse) => return Err(refuse(no_remainder())),
            (None, UnboundedRemainder::Enclose) => {
                let change = tangent_at(Padic::precision_absolute)?.value - &tangent.value;
                tangent.remainder = Some(change.valuation());
                is_capped = change.is_precision_capped();
            }
            _ => {}
        }
        let remainder = remainder_from(tangent.remainder.unwrap_or(Exponent::Infinite), is_capped);
        self.along(&arguments, &tangent.value, &tangent.partials, remainder)
    }
}

impl Tangent {
    fn check(&self, ring: &Ring, arguments: usize) -> Result<(), Error> {
        if self.partials.len() != arguments {
            let message = format!(
                "a function of {arguments} arguments returned {} partial derivatives: give one for \
                 each argument",
                self.partials.len()
            );
            return Err(Error::new(ErrorKind::ShapeMismatch, message));
        }
        if self
            .partials
            .iter()
            .chain([&self.value])
            .filter_map(Padic::ring_if_any)
            .any(|it| it != ring)
        {
            let message = "the function returned a number of another ring: compute the tangent \
                           from the closure's own parameters, and make constants in their ring";
            return Err(Error::new(ErrorKind::MixedRings, message));
        }
        Ok(())
    }
}

fn no_remainder() -> Error {
    let message = "LatticeProved needs a bound on what the derivatives leave out: give one with \
                   `Tangent::with_remainder`, or use another model";
    Error::new(ErrorKind::Unsupported, message)
}
