//! From a text to variables. None is created until the whole text has been read.

use num_traits::Zero;

use super::exact::Exact;
use super::fault::{Fault, Reading};
use super::grammar::{Parser, Variable};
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
        self.read(text, |parser| {
            let entry = self.entry(parser)?;
            parser.cursor.finish()?;
            self.create(&entry)
        })
    }

    /// The coefficients of a polynomial, lowest degree first, without leading exact zeros.
    #[track_caller]
    pub(crate) fn parse_coefficients(&self, text: &str) -> Result<Vec<Padic>, Error> {
        self.read(text, |parser| {
            parser.variable = Variable::Unnamed;
            let mut entries = self.entries(parser)?;
            parser.cursor.finish()?;
            while entries.pop_if(|entry| is_exact_zero(&entry.literal)).is_some() {}
            self.create_all(&entries)
        })
    }

    /// The rows of a matrix, which have one length.
    #[track_caller]
    pub(crate) fn parse_rows(&self, text: &str) -> Result<Vec<Vec<Padic>>, Error> {
        self.read(text, |parser| {
            let rows = rows::read(self, parser)?;
            parser.cursor.finish()?;
            rows.iter().map(|row| self.create_all(row)).collect()
        })
    }

    #[track_caller]
    fn read<T>(
        &self,
        text: &str,
        grammar: impl FnOnce(&mut Parser<'_>) -> Reading<T>,
    ) -> Result<T, Error> {
        if text.len() > MAX_TEXT_BYTES {
            let message =
                format!("the text has {} bytes, and the limit is {MAX_TEXT_BYTES}", text.len());
            return Err(Error::new(ErrorKind::LimitExceeded, message));
        }
        let _charge = self.charge_to_caller();
        let exact = Exact::new(self.0.arithmetic.prime(), text);
        grammar(&mut Parser::new(text, exact, self.print_mode()))
            .map_err(|fault| fault.locate(text))
    }

    /// Reads a sum, and evaluates its coefficients.
    fn entries(&self, parser: &mut Parser<'_>) -> Reading<Vec<Entry>> {
        let start = parser.cursor.next.start;
        let digits = self.0.arithmetic.digits();
        let coefficients = parser.sum()?.coefficients().into_iter();
        let literals =
            coefficients.map(|coefficient| coefficient.literal(&mut parser.exact, digits));
        literals
            .map(|literal| Ok(Entry { literal: literal.map_err(Fault::at(start))?, start }))
            .collect()
    }

    /// Reads a sum in which the variable is forbidden.
    pub(super) fn entry(&self, parser: &mut Parser<'_>) -> Reading<Entry> {
        Ok(self.entries(parser)?.swap_remove(0))
    }

    fn create(&self, entry: &Entry) -> Reading<Padic> {
        self.input(&entry.literal).map_err(Fault::at(entry.start))
    }

    fn create_all(&self, entries: &[Entry]) -> Reading<Vec<Padic>> {
        entries.iter().map(|entry| self.create(entry)).collect()
    }
}

fn is_exact_zero(literal: &Literal) -> bool {
    literal.numerator.is_zero() && literal.precision == Exponent::Infinite
}
