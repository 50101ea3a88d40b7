//! Powers, products, quotients and sums, as plain text or as SageMath sets them in LaTeX.

use std::fmt::{self, Display};

use crate::text::names;

/// Values that can be written in LaTeX.
///
/// Names are set as in SageMath: `theta1` becomes `\theta_{1}`, and `é` becomes `\mathit{\acute{e}}`. A
/// letter that LaTeX lacks shows its code point, as `ж` does in `\mathit{[U0436]}`. A name that was given
/// in LaTeX is kept if it is well formed, and the commands in it are yours to define.
///
/// ```
/// use zpl_runtime::{Latex, prelude::*};
///
/// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
/// let x = z5.approx(17, 3);
/// assert_eq!(x.latex(), r"2 + 3 \cdot 5 + O(5^{3})");
/// assert_eq!(z5.parse(&x.latex())?.to_string(), x.to_string());
/// # Ok::<(), Error>(())
/// ```
pub trait Latex {
    /// The formula, without dollar signs, with its numbers in their ring's
    /// [print mode](crate::PrintMode). It needs no package, and reads back where the plain text does.
    fn latex(&self) -> String;
}

/// How a formula is written. The parts that its methods take are in the same style.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Plain,
    Latex,
}

impl Style {
    pub(crate) fn either<T>(self, plain: T, latex: T) -> T {
        if self == Self::Plain { plain } else { latex }
    }

    pub(crate) fn name(self, name: &str) -> String {
        if self == Self::Plain { name.into() } else { names::latex(name) }
    }

    /// `base`^`exponent`, with any exponent but 1 shown.
    pub(crate) fn power(self, base: impl Display, exponent: i64) -> String {
        match (self, exponent) {
            (_, 1) => base.to_string(),
            (Self::Plain, _) => format!("{base}^{exponent}"),
            (Self::Latex, _) => format!("{base}^{{{exponent}}}"),
        }
    }

    /// `factor`·`base`^`exponent`, without a factor or a power that is 1.
    pub(crate) fn term(self, factor: String, base: impl Display, exponent: i64) -> String {
        match exponent {
            0 => factor,
            _ if factor == "1" => self.power(base, exponent),
            _ => [factor, self.power(base, exponent)].join(self.either("*", r" \cdot ")),
        }
    }

    pub(crate) fn product(self, factors: impl IntoIterator<Item = String>) -> String {
        Vec::from_iter(factors).join(self.either(" * ", r" \cdot "))
    }

    pub(crate) fn quotient(self, above: impl Display, below: impl Display) -> String {
        match self {
            Self::Plain => format!("{above}/{below}"),
            Self::Latex => format!(r"\frac{{{above}}}{{{below}}}"),
        }
    }

    /// The terms with `+` between them, or `0` if there are none.
    pub(crate) fn sum(self, terms: impl IntoIterator<Item = String>) -> String {
        let sum = Vec::from_iter(terms).join(" + ");
        if sum.is_empty() { "0".into() } else { sum }
    }

    /// The sum of the terms and O(`base`^`exponent`).
    pub(crate) fn sum_to(self, terms: Vec<String>, base: impl Display, exponent: i64) -> String {
        self.sum(terms.into_iter().chain([format!("O({})", self.power(base, exponent))]))
    }

    pub(crate) fn enclosed(self, text: &str, [open, close]: [char; 2]) -> String {
        format!("{}{open}{text}{}{close}", self.either("", r"\left"), self.either("", r"\right"))
    }
}

/// Writes `text` with the formatter's width and alignment, to the right by default as numbers are.
/// Unlike `Formatter::pad` it never truncates, since a cut-off number would be another number.
pub(crate) fn pad(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    let room = f.width().unwrap_or(0).saturating_sub(text.chars().count());
    let before = match f.align() {
        Some(fmt::Alignment::Left) => 0,
        Some(fmt::Alignment::Center) => room / 2,
        _ => room,
    };
    let fill = f.fill().to_string();
    write!(f, "{}{text}{}", fill.repeat(before), fill.repeat(room - before))
}
