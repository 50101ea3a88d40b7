//! Printing matrices, polynomials, series and the elements of extensions.

use std::fmt;

use super::variable::{InVariable, Univariate};
use crate::text::{Style, names, pad};
use crate::{
    BaseRing, Embedding, Extension, ExtensionElement, FactorizationOver, Latex, LaurentSeriesOver,
    MatrixOver, MultivariatePolynomial, MultivariateRing, NewtonPolygon, PolynomialOver,
    PowerSeriesOver, ResidueElement, ResidueField, TermOrder,
};

/// A line in brackets for each row, with the columns aligned to the right. If an entry prints as
/// several words, commas separate the entries. A matrix with no entry is `[]`.
impl<R: BaseRing> fmt::Display for MatrixOver<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.entries().is_empty() {
            return f.write_str("[]");
        }
        let cells: Vec<String> = self.entries().iter().map(ToString::to_string).collect();
        let separator = if cells.iter().any(|cell| cell.contains(' ')) { ", " } else { " " };
        let widths: Vec<usize> = (0..self.ncols())
            .map(|j| cells[j..].iter().step_by(self.ncols()).map(String::len).fold(0, usize::max))
            .collect();
        let line = |row: &[String]| {
            let padded = row.iter().zip(&widths).map(|(cell, w)| " ".repeat(w - cell.len()) + cell);
            format!("[{}]", padded.collect::<Vec<_>>().join(separator))
        };
        f.write_str(&cells.chunks(self.ncols()).map(line).collect::<Vec<_>>().join("\n"))
    }
}

/// `Display` and `Latex` for each type, from its text in a [`Style`].
macro_rules! written {
    ($($(#[$doc:meta])* <$($R:ident)?> $Type:ty: |$x:ident, $style:ident| $text:expr;)*) => {$(
        $(#[$doc])*
        impl<$($R: BaseRing)?> fmt::Display for $Type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let ($x, $style) = (self, Style::Plain);
                pad(f, &$text)
            }
        }

        impl<$($R: BaseRing)?> Latex for $Type {
            fn latex(&self) -> String {
                let ($x, $style) = (self, Style::Latex);
                $text
            }
        }
    )*};
}

written! {
    /// Highest degree first, without the terms that are exactly zero.
    <R> PolynomialOver<R>: |f, style| f.write(style, "x");
    /// Lowest degree first, without the terms that are exactly zero.
    <R> PowerSeriesOver<R>: |s, style| s.write(style, "t");
    /// As a power series, with powers such as `t^-2`.
    <R> LaurentSeriesOver<R>: |s, style| s.write(style, "t");
    <> InVariable<'_>: |named, style| named.write(style);
    /// From the highest monomial down. The leading 1 of a variable or of a member of a Gröbner basis
    /// is not printed.
    <> MultivariatePolynomial: |f, style| match (style, f.parent().variable_names()) {
        (Style::Plain, names) => style.multivariate(f, names),
        (Style::Latex, names) => style.multivariate(f, &names::distinct_in_latex(names)),
    };
    /// The product of the leading coefficient and the factors. An undecided one has square brackets.
    <R> FactorizationOver<R>: |parts, style| style.factorization(parts, "x");
    /// Each vertex as its degree and valuation. An open one has `>=` before the valuation.
    <> NewtonPolygon: |polygon, style| style.polygon(polygon);
    /// A series in the uniformizer, whose digits are polynomials in the
    /// [residue generator](Extension::residue_generator). If the base ring's mode is
    /// [`Terse`](crate::PrintMode::Terse), it is a polynomial in the generator. Either has one O-term.
    <> ExtensionElement: |z, style| z.write(style);
}

macro_rules! debug_as_display {
    ($(<$($R:ident)?> $Type:ty),*) => {$(
        impl<$($R: BaseRing)?> fmt::Debug for $Type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    )*};
}

debug_as_display!(
    <R> MatrixOver<R>, <R> PolynomialOver<R>, <R> PowerSeriesOver<R>, <R> LaurentSeriesOver<R>,
    <> InVariable<'_>, <> MultivariatePolynomial, <> Extension, <> ExtensionElement, <> Embedding,
    <> MultivariateRing, <R> ResidueField<R>, <> ResidueElement
);

impl fmt::Display for TermOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}"))
    }
}
