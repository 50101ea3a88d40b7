//! From a text to variables. None is created until the whole text has been read.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::Zero;

use super::exact::Exact;
use super::fault::{Fault, Reading};
use super::grammar::{Parser, Variables};
use super::powers::Powers;
use super::rows;
use crate::error::{Error, ErrorKind};
use crate::exponent::Exponent;
use crate::limits::MAX_TEXT_BYTES;
use crate::number::Padic;
use crate::ring::{Literal, Ring};

/// A number in a text.
pub(super) struct Entry {
    literal: Literal,
    /// The byte at which it starts, or its polynomial does.
    start: usize,
}

impl Entry {
    fn zero(start: usize) -> Self {
        Self { literal: Literal::integer(BigInt::ZERO, Exponent::Infinite), start }
    }

    fn is_exact_zero(&self) -> bool {
        self.literal.numerator.is_zero() && self.literal.precision == Exponent::Infinite
    }
}

const NO_VARIABLES: Variables<'static> = Variables::Listed(&[]);

impl Ring {
    /// Reads an integer, a fraction, or a number in any [`PrintMode`](crate::PrintMode), whatever
    /// the ring's own is. It also reads what SageMath, PARI/GP and Magma print, and LaTeX.
    ///
    /// The text is evaluated exactly, and the result is independent of every other number. Without
    /// an O-term or an ellipsis it is [exact](Self::exact). If the caps keep fewer digits than the
    /// text gives, [`Padic::is_precision_capped`] says so.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// for text in ["17 + O(125)", "2 + 3·5 + O(5³)", r"\frac{34}{2} + O(5^{3})", "...032"] {
    ///     assert_eq!(z5.parse(text)?.to_string(), "2 + 3*5 + O(5^3)");
    /// }
    /// assert_eq!(
    ///     z5.parse("...072").unwrap_err().to_string(),
    ///     "cannot read `...072` at column 5: the digit `7` is too large for p = 5"
    /// );
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not a number of this ring or passes a [limit](crate::limits). The message
    /// gives the position and the cause.
    #[track_caller]
    pub fn parse(&self, text: &str) -> Result<Padic, Error> {
        self.read(text, NO_VARIABLES, |parser| {
            let entry = self.entry(parser)?;
            parser.cursor.finish()?;
            self.create(&entry)
        })
    }

    /// The coefficients of a polynomial, lowest degree first, without leading exact zeros.
    #[track_caller]
    pub(crate) fn parse_coefficients(&self, text: &str) -> Result<Vec<Padic>, Error> {
        self.read(text, Variables::One(None), |parser| {
            let terms = self.terms(parser)?;
            parser.cursor.finish()?;
            let mut entries = Vec::new();
            for (powers, entry) in terms {
                entries.resize_with(powers.degree(), || Entry::zero(entry.start));
                entries.push(entry);
            }
            self.create_all(&entries)
        })
    }

    /// The coefficients of a polynomial in these variables, but for exact zeros.
    #[track_caller]
    pub(crate) fn parse_terms(
        &self,
        text: &str,
        names: &[String],
    ) -> Result<BTreeMap<Powers, Padic>, Error> {
        self.read(text, Variables::Listed(names), |parser| {
            let terms = self.terms(parser)?;
            parser.cursor.finish()?;
            terms.into_iter().map(|(powers, entry)| Ok((powers, self.create(&entry)?))).collect()
        })
    }

    /// The rows of a matrix, which have one length.
    #[track_caller]
    pub(crate) fn parse_rows(&self, text: &str) -> Result<Vec<Vec<Padic>>, Error> {
        self.read(text, NO_VARIABLES, |parser| {
            let rows = rows::read(self, parser)?;
            parser.cursor.finish()?;
            rows.iter().map(|row| self.create_all(row)).collect()
        })
    }

    #[track_caller]
    fn read<T>(
        &self,
        text: &str,
        variables: Variables<'_>,
        grammar: impl FnOnce(&mut Parser<'_>) -> Reading<T>,
    ) -> Result<T, Error> {
        if text.len() > MAX_TEXT_BYTES {
            let message =
                format!("the text has {} bytes, and the limit is {MAX_TEXT_BYTES}", text.len());
            return Err(Error::new(ErrorKind::LimitExceeded, message));
        }
        let _charge = self.charge_to_caller();
        let exact = Exact::new(self.0.arithmetic.prime(), text);
        let mut parser = Parser::new(text, variables, exact, self.print_mode());
        grammar(&mut parser).map_err(|fault| fault.locate(text))
    }

    /// Reads a sum, and evaluates its coefficients. Those that are exactly zero are left out.
    fn terms(&self, parser: &mut Parser<'_>) -> Reading<BTreeMap<Powers, Entry>> {
        let start = parser.cursor.next.start;
        let mut terms = BTreeMap::new();
        for (powers, coefficient) in parser.sum()?.coefficients() {
            let literal = coefficient.literal(&mut parser.exact, self.0.arithmetic.digits());
            let entry = Entry { literal: literal.map_err(Fault::at(start))?, start };
            if !entry.is_exact_zero() {
                terms.insert(powers, entry);
            }
        }
        Ok(terms)
    }

    /// Reads a sum, in a text that has no variables.
    pub(super) fn entry(&self, parser: &mut Parser<'_>) -> Reading<Entry> {
        let start = parser.cursor.next.start;
        Ok(self.terms(parser)?.into_values().next().unwrap_or_else(|| Entry::zero(start)))
    }

    fn create(&self, entry: &Entry) -> Reading<Padic> {
        self.input(&entry.literal).map_err(Fault::at(entry.start))
    }

    fn create_all(&self, entries: &[Entry]) -> Reading<Vec<Padic>> {
        entries.iter().map(|entry| self.create(entry)).collect()
    }
}
