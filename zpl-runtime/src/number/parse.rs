//! From a text to variables.

use crate::error::Error;
use crate::ring::{Ring, watched};
use crate::step::Padic;
use crate::text::Reader;

impl Ring {
    /// Reads an integer, a fraction, or a number in any [`PrintMode`](crate::PrintMode), whatever
    /// the ring's own is. It also reads what SageMath, PARI/GP and Magma print, and LaTeX. The
    /// [manual](crate::manual::text) introduces reading and printing.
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
    /// # Forms
    ///
    /// For p = 5 all of these are 17 + O(5³):
    ///
    /// | Style | Examples |
    /// | --- | --- |
    /// | Sums, in any order | `2+3*5+O(5^3)`, `3*5 + 2 + O(125)`, `2*5^0 + 3*5^1 + O(5**3)`, `2 + 3p + O(p^3)` |
    /// | Signs, fractions, brackets | `-108 + O(5^3)`, `34/2 + O(5^3)`, `34//2 + O(5^3)`, `5^-1 * (85 + O(5^4))` |
    /// | Residues | `Mod(17, 125)`, `17 mod 5^3`, `17 % 125` |
    /// | A trailing ellipsis | `2 + 3*5 + 0*5^2 + ...` |
    /// | After a prompt | `%1 = 17 + O(5^3)`, `Out[1]: 17 + O(5^3)` |
    /// | Unicode | `2 + 3·5 + O(5³)`, `−108 + 𝒪(5³)`, `85×5⁻¹ + O(5³)` |
    /// | LaTeX | `2 + 3 \cdot 5 + O(5^{3})`, `$\frac{85}{5} + \mathcal{O}\left(5^3\right)$` |
    /// | Digits | `...032`, `…032₅`, `\ldots 032` |
    /// | Bars, also with negative digits | `...0\|3\|2`, `...1\|-2\|2` |
    ///
    /// Spaces of any kind, line ends and a byte-order mark do not matter between symbols. A backslash at
    /// the end of a line continues an integer, as in Magma. A text may end with `;`, and a number or a
    /// polynomial may be in quotes, as the entries of a list are in JSON.
    ///
    /// A trailing ellipsis stands for all that is above the last term, so `2 + 3*5 + ...` is 17 + O(5²).
    /// The terms must be digits times rising powers of p: `17 + ...` could mean `17 + O(5)` or
    /// `17 + O(5^2)`, and is refused. So are `3.5`, `1 000`, and terms left out as in
    /// `4 + 4*5 + ... + O(5^20)`.
    ///
    /// Digits need their ellipsis. `4032 + O(5^4)`, which SageMath prints for digits under
    /// `show_prec="bigoh"`, is decimal **even in a `Digits` ring**; for the digits write `...4032`. For p
    /// from 11 to 61, `...10` is two digits in a `Digits` ring and one in a `Bars` ring, as each prints
    /// it, and other rings refuse it. `...1|0` is two digits in any ring, and `...|10` is one.
    ///
    /// # Errors
    ///
    /// If the text is not a number of this ring or passes a [limit](crate::limits). The message
    /// gives the position, in characters from 1, and the cause. The kind is `Parse`, `NotIntegral` or
    /// `LimitExceeded`.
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
