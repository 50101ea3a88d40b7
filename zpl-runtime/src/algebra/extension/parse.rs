//! Reading an element: the steps of its text are computed on intervals with guard digits.

use num_traits::Zero;

use super::element::{ExtensionElement, bounded};
use super::field::Extension;
use super::print::Symbols;
use crate::algebra::base::Parent;
use crate::algebra::checked;
use crate::residue::{INFINITY, is_finite};
use crate::ring::watched;
use crate::step::{Operand, Operation};
use crate::text::{
    Fault, FieldNames, FieldOperation, FieldStep, FieldTerm, Literal, Style, UNIFORMIZER,
};
use crate::tracker::BigOh;
use crate::{Error, ErrorKind, Exponent, Padic};

impl Extension {
    /// Reads what an element prints as, in plain text or in LaTeX, or any other formula in
    /// `+ - * / ^`, numbers, O-terms and the names of the generator, the
    /// [uniformizer](Self::uniformizer) and the [residue generator](Self::residue_generator). It
    /// takes the forms that [`Ring::parse`](crate::Ring::parse) does, and what SageMath, PARI/GP and
    /// Magma print.
    ///
    /// The result is independent of every other number. Without an O-term it has as many digits as
    /// the caps and the modulus give.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
    /// let k = Extension::new(&q5.parse_polynomial("x^2 - 5")?, "a")?;
    /// assert_eq!(k.parse("(7 + a)/a + O(5^2)")?.to_string(), "2*a^-1 + 1 + a + O(a^4)");
    /// assert!(k.parse("Mod(3*x + 2, x^2 - 5)")? == k.parse("2 + 3a")?);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Forms
    ///
    /// An O-term or a `Mod(n, m)` is one of the field, so it hides digits of every coordinate. To keep a
    /// precision for each coordinate, give `parse_polynomial` of the text to [`element`](Self::element).
    ///
    /// PARI's `Mod(f, modulus)` may be in any variable, and another modulus than the field's is refused.
    /// Magma's `$.1` and `K.1` are the generator. In a ramified field, digits after an ellipsis, as in
    /// `...0132` and `...0|1|3|2`, are those of the uniformizer, and must be the whole text. With the base
    /// written, as in `...12_5`, they are those of p.
    ///
    /// SageMath's terse mode misprints an element of an Eisenstein field that is not integral: it writes
    /// the generator a for p in denominators. For a² = 5, its text for (7 + a)/5 is `7/a + 1/a*a + O(a^2)`,
    /// which is refused. But its text for 7/5 is `7/a + O(a^2)`, which looks like any formula and is read
    /// as 7/a.
    ///
    /// # Errors
    ///
    /// If the text is no such formula or passes a [limit](crate::limits). The message gives the
    /// position and the cause.
    #[track_caller]
    pub fn parse(&self, text: &str) -> Result<ExtensionElement, Error> {
        watched!(self, self.parse(text));
        let (ring, _charge) = (self.base_ring(), self.charge_to_caller());
        let Symbols { generator, uniformizer, residue_generator } = self.symbols(Style::Plain);
        let zeta = if self.residue_degree() > 1 { residue_generator } else { String::new() };
        let names = [uniformizer, zeta, generator];
        let generator = names.iter().take_while(|&name| *name != names[2]).count();
        let (degree, ramification_index) = (self.degree(), self.weights().e);
        let names = FieldNames { names, generator, degree, ramification_index };

        let field = self.on_intervals()?;
        let mut computer = Computer::new(field, generator)?;
        let value = field.base_ring().reader().element(text, &names, |steps| {
            for step in steps {
                let value = computer.step(step).map_err(Fault::at(step.at))?;
                computer.values.push(Some(value));
            }
            Ok(computer.values.pop().flatten().expect("a text has a last step"))
        })?;
        let input = |c: &Padic| {
            let is_exact =
                c.is_precision_capped() && c.precision_relative() >= ring.working_digits();
            let precision = if is_exact { Exponent::Infinite } else { c.precision_absolute() };
            ring.around(c.centre(), precision, c.precision().source)
        };
        self.build(|k| input(&value.variables[k]))
    }
}

/// Takes the steps of one text.
struct Computer<'a> {
    field: &'a Extension,
    /// π, ζ and the generator.
    names: [ExtensionElement; 3],
    /// The first place in `names` that has the generator.
    generator: usize,
    /// The powers of each name below the degree, by exponent, as far as they were needed.
    low_powers: [Vec<Option<ExtensionElement>>; 3],
    /// The exponent and the value of each name's latest power, from which the next one is near.
    latest: [Option<(i64, ExtensionElement)>; 3],
    /// The value of each step, until a term takes it.
    values: Vec<Option<ExtensionElement>>,
}

impl<'a> Computer<'a> {
    fn new(field: &'a Extension, generator: usize) -> Result<Self, Error> {
        let (pi, zeta) = (field.checked_uniformizer()?, field.checked_residue_generator()?);
        let names = [pi, zeta, field.power_of_generator(1)?];
        let mut low = vec![None; field.degree()];
        low[0] = Some(field.checked_one()?);
        let (low_powers, (latest, values)) = ([low.clone(), low.clone(), low], Default::default());
        Ok(Self { field, names, generator, low_powers, latest, values })
    }

    fn step(&mut self, step: &FieldStep) -> Result<ExtensionElement, Error> {
        let first = self.sum(&step.operands[0])?;
        match step.operation {
            FieldOperation::Product => first.checked_mul(&self.sum(&step.operands[1])?),
            FieldOperation::Quotient => first.checked_div(&self.sum(&step.operands[1])?),
            FieldOperation::Power(n) => first.pow(n),
            FieldOperation::BigOh => self.big_oh(&first),
            FieldOperation::Modulo => self.require_modulus(&step.operands[1]).map(|()| first),
        }
    }

    /// The terms with one power of π are summed first, so a digit takes a product or two, as it does
    /// in printing. No power of π is computed for an O-term.
    fn sum(&mut self, terms: &[FieldTerm]) -> Result<ExtensionElement, Error> {
        let (field, mut sum, mut error) = (self.field, None, INFINITY);
        let add = |sum: Option<ExtensionElement>, term| match sum {
            Some(sum) => sum.checked_add(&term).map(Some),
            None => Ok(Some(term)),
        };
        for group in terms.chunk_by(|s, t| s.exponents[UNIFORMIZER] == t.exponents[UNIFORMIZER]) {
            let (position, mut digit) = (group[0].exponents[UNIFORMIZER], None);
            for FieldTerm { coefficient, exponents, step } in group {
                let mut factor = step.and_then(|index| self.values[index].take());
                for name in [1, 2] {
                    factor = self.times_power(factor, name, exponents[name])?;
                }
                let factor = factor.map_or_else(|| self.power(UNIFORMIZER, 0), Ok)?;
                if let Some(n) =
                    coefficient.precision.finite().filter(|_| is_finite(factor.floor()))
                {
                    error = error
                        .min(bounded(field.weights().e * n + bounded(position) + factor.floor()));
                }
                if !coefficient.numerator.is_zero() {
                    let exact = Literal { precision: Exponent::Infinite, ..coefficient.clone() };
                    let exact = field.base_ring().input(&exact)?;
                    digit = add(digit, factor.before(Operation::Mul, Operand::Number(&exact))?)?;
                }
            }
            if digit.is_some()
                && let Some(term) = self.times_power(digit, UNIFORMIZER, position)?
            {
                sum = add(sum, term)?;
            }
        }
        sum.map_or_else(|| field.checked_zero(), Ok)?.with_error(BigOh::input(error))
    }

    /// `factor` times a power of a name. `None` stands for 1.
    fn times_power(
        &mut self,
        factor: Option<ExtensionElement>,
        name: usize,
        n: i64,
    ) -> Result<Option<ExtensionElement>, Error> {
        match factor {
            _ if n == 0 => Ok(factor),
            Some(factor) => factor.checked_mul(&self.power(name, n)?).map(Some),
            None => self.power(name, n).map(Some),
        }
    }

    fn power(&mut self, name: usize, n: i64) -> Result<ExtensionElement, Error> {
        let base = &self.names[name];
        let low = usize::try_from(n).ok().and_then(|n| self.low_powers[name].get_mut(n));
        let power = match (&low, &self.latest[name]) {
            (Some(Some(power)), _) => return Ok(power.clone()),
            // A low power of the generator needs no product, and so no digit of the modulus.
            (Some(None), _) if name == self.generator => {
                self.field.power_of_generator(n as usize)?
            }
            (_, Some((m, power))) if *m == n => power.clone(),
            (_, Some((m, power))) if m.signum() == n.signum() && *m < n => {
                power.checked_mul(&base.by_squaring(&(n - m).into())?)?
            }
            _ => base.by_squaring(&n.into())?,
        };
        if let Some(low) = low {
            *low = Some(power.clone());
        }
        self.latest[name] = Some((n, power.clone()));
        Ok(power)
    }

    /// O(`argument`), if that is a power of p or of the uniformizer.
    fn big_oh(&self, argument: &ExtensionElement) -> Result<ExtensionElement, Error> {
        let (field, valuation) = (self.field, argument.floor());
        let is = |power: ExtensionElement| {
            Ok::<_, Error>(power.floor() == valuation && power.checked_sub(argument)?.is_doubtful())
        };
        let power_of_p =
            || field.embed(&field.base_ring().uniformizer_power(valuation / field.weights().e)?);
        if argument.is_doubtful()
            || !(is(power_of_p()?)? || is(field.uniformizer_power(valuation)?)?)
        {
            let message = "an O-term needs a power of the prime or of the uniformizer";
            return Err(Error::new(ErrorKind::Parse, message));
        }
        field.checked_zero()?.with_error(BigOh::input(valuation))
    }

    /// Refuses a polynomial unless it is the modulus times a number, as far as the digits of both go.
    fn require_modulus(&self, terms: &[FieldTerm]) -> Result<(), Error> {
        let (ring, own) = (self.field.base_ring(), &self.field.0.modulus);
        let another = || Error::new(ErrorKind::Parse, "this is not the modulus of the field");
        let mut written = vec![checked::zero(ring)?; own.len() + 1];
        for FieldTerm { coefficient, exponents, step } in terms {
            let is_power = (0..3).all(|name| name == self.generator || exponents[name] == 0);
            let degree = usize::try_from(exponents[self.generator]).ok();
            let place =
                degree.filter(|_| is_power && step.is_none()).and_then(|k| written.get_mut(k));
            *place.ok_or_else(another)? = ring.input(coefficient)?;
        }
        let leading = &written[own.len()];
        for (c, own) in written.iter().zip(own) {
            if leading.is_doubtful() || !c.checked_div(leading)?.checked_sub(own)?.is_doubtful() {
                return Err(another());
            }
        }
        Ok(())
    }
}
