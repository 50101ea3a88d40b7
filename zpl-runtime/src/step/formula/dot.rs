//! The library's own fused formulas: a dot product, and the step of a row operation.

use super::forward::Argument;
use super::job::{Job, Stepper, Tree};
use super::reverse::Differential;
use super::single::step;
use crate::error::Error;
use crate::origin::Origin;
use crate::ring::{Ring, State, watched};
use crate::step::handle::Padic;
use crate::step::operand::{Operand, are_all_in, ring_of_variables};
use crate::step::operation::Operation;

impl Ring {
    /// The sum of the products of the pairs, as one variable; exact zero if there are none.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z7 = Ring::zp(7, Model::LatticeCap).build()?;
    /// let [xs, ys] = [[1, 2, 3], [4, 5, 6]].map(|row| row.map(|n| z7.approx(n, 5)));
    /// assert!(z7.dot(xs.iter().zip(&ys))? == 32);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a number belongs to another ring.
    #[track_caller]
    pub fn dot<'a>(
        &self,
        pairs: impl IntoIterator<Item = (&'a Padic, &'a Padic)>,
    ) -> Result<Padic, Error> {
        watched!(self, self.dot(pairs));
        let (origin, pairs) = (Origin::caller(), pairs.into_iter());
        let is_own = |x: &Padic| x.ring_if_any() == Some(self);
        let mut states = Vec::with_capacity(pairs.size_hint().0);
        let mut others = Vec::new();
        for (x, y) in pairs {
            if is_own(x) && is_own(y) {
                states.push([x.state(), y.state()]);
            } else {
                others.push([x, y]);
            }
        }
        if states.is_empty() || !others.is_empty() {
            return self.dot_with_constants(origin, &states, &others);
        }
        self.dot_of(origin, &states, Argument::variable)
    }

    /// For at least one pair, of variables of this ring and exact values.
    #[inline(always)]
    fn dot_of<T: Copy>(
        &self,
        origin: Origin,
        pairs: &[[T; 2]],
        argument: impl Fn(T) -> Argument,
    ) -> Result<Padic, Error> {
        let walk = |stepper: &mut Stepper<'_>, _: Option<&Padic>| {
            let mut sum = None;
            for &[x, y] in pairs {
                let product = stepper.step(argument(x), Operation::Mul, argument(y))?;
                sum = Some(
                    sum.map_or(Ok(product), |sum| stepper.step(sum, Operation::Add, product))?,
                );
            }
            Ok(sum.expect("there is a pair"))
        };
        Job { ring: self, origin, tree: Tree::Any }.create(|pass| pass.dot(pairs, &argument), walk)
    }

    /// The products of two constants are summed exactly, and then added to the others.
    #[track_caller]
    fn dot_with_constants(
        &self,
        origin: Origin,
        own: &[[&State; 2]],
        others: &[[&Padic; 2]],
    ) -> Result<Padic, Error> {
        let _scratch = self.arithmetic().scratch();
        let argument = |x: Operand<'_>| Argument::of(&self.0, x.unwrapped());
        let mut exact = Padic::default();
        let mut tracked: Vec<_> = own.iter().map(|pair| pair.map(Argument::variable)).collect();
        for pair in others.iter().map(|pair| pair.map(Operand::Number)) {
            match ring_of_variables(origin, &pair)? {
                Some(ring) => {
                    self.require_same(ring).map_err(|error| self.0.refuse(origin, error))?;
                    tracked.push(pair.map(argument));
                }
                None => exact += step(origin, pair[0], Operation::Mul, pair[1])?,
            }
        }
        if tracked.is_empty() {
            return self.adopt(&exact);
        }
        if !exact.is_constant_zero() {
            tracked.push([Operand::Number(&exact), Operand::Integer(1)].map(argument));
        }
        self.dot_of(origin, &tracked, |argument| argument)
    }
}

impl Padic {
    /// `self -= x * y` for variables of one ring, which reuses the column. On an error it is
    /// unchanged.
    #[inline]
    #[track_caller]
    pub(crate) fn sub_product(&mut self, x: &Self, y: &Self) -> Result<(), Error> {
        let factors = [x, y].map(Operand::Number);
        let job = Job { ring: &self.ring().clone(), origin: Origin::caller(), tree: Tree::Any };
        debug_assert!(are_all_in(job.ring, &factors));
        let walk = |stepper: &mut Stepper<'_>, old: Option<&Padic>| {
            let [old, x, y] =
                [old.expect("there is a target"), x, y].map(|x| Argument::variable(x.state()));
            let product = stepper.step(x, Operation::Mul, y)?;
            stepper.step(old, Operation::Sub, product)
        };
        job.update(
            self,
            |pass, old| {
                let (x, y, one) = (pass.operand(factors[0]), pass.operand(factors[1]), pass.one());
                let partials = [(old, one), (x, -one * y), (y, -one * x)];
                Differential { value: old - x * y, partials }.evaluation()
            },
            walk,
        )
    }
}
