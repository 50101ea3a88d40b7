//! From a text to variables.

use crate::error::Error;
use crate::ring::{Ring, watched};
use crate::step::Padic;
use crate::text::Reader;

impl Ring {
    /// Reads an integer, a fraction, or a number in any [`PrintMode`](crate::PrintMode), whatever
    /// the ring's own is. It also reads what SageMath, PARI/GP and Magma print, and LaTeX.
    ///
    /// The text is evaluated exactly, and the result is independent of every other number. Without
    /// an O-term, a `Mod` or an ellipsis it is [exact](Self::exact). If the caps keep fewer digits than the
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
        watched!(self, self.parse(text));
        let _charge = self.charge_to_caller();
        self.reader().number(text)
    }

    /// Reads texts into inputs of this ring.
    pub(crate) fn reader(&self) -> Reader<'_, Padic> {
        Reader {
            p: self.arithmetic().prime(),
            digits: self.working_digits(),
            print_mode: self.print_mode(),
            input: Box::new(|literal| self.input(literal)),
        }
    }
}
