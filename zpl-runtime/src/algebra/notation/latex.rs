//! Printing as LaTeX.

use num_traits::{One, Signed};

use crate::text::{Latex, Style};
use crate::{BaseRing, Exponent, Fraction, MatrixOver, Padic, PrecisionLattice};

impl<T: Latex + ?Sized> Latex for &T {
    fn latex(&self) -> String {
        T::latex(self)
    }
}

impl Latex for Padic {
    fn latex(&self) -> String {
        if let Some(value) = self.as_constant() {
            return value.latex();
        }
        let ring = self.ring();
        self.known_digits().write(ring.arithmetic().prime(), ring.print_mode(), Style::Latex)
    }
}

/// A vector, in round brackets.
impl<T: Latex> Latex for [T] {
    fn latex(&self) -> String {
        format!(r"\left({}\right)", self.iter().map(T::latex).collect::<Vec<_>>().join(r",\,"))
    }
}

impl<T: Latex> Latex for Vec<T> {
    fn latex(&self) -> String {
        self.as_slice().latex()
    }
}

impl<R: BaseRing> Latex for MatrixOver<R> {
    fn latex(&self) -> String {
        table(self.entries().chunks(self.ncols().max(1)).collect())
    }
}

impl Latex for PrecisionLattice {
    fn latex(&self) -> String {
        table(self.entries().iter().map(Vec::as_slice).collect())
    }
}

/// `array` takes any number of columns, where `pmatrix` stops at ten.
fn table<T: Latex>(rows: Vec<&[T]>) -> String {
    let alignment = "r".repeat(rows.first().map_or(0, |row| row.len()));
    if alignment.is_empty() {
        return r"\left(\right)".into();
    }
    let line = |row: &[T]| row.iter().map(T::latex).collect::<Vec<_>>().join(" & ");
    let body = rows.into_iter().map(line).collect::<Vec<_>>().join(" \\\\\n");
    format!("\\left(\\begin{{array}}{{{alignment}}}\n{body}\n\\end{{array}}\\right)")
}

impl Latex for Fraction {
    fn latex(&self) -> String {
        if self.denominator.is_one() {
            return self.numerator.to_string();
        }
        let sign = if self.numerator.is_negative() { "-" } else { "" };
        format!("{sign}{}", Style::Latex.quotient(self.numerator.magnitude(), &self.denominator))
    }
}

impl Latex for Exponent {
    fn latex(&self) -> String {
        self.finite().map_or(r"+\infty".into(), |n| n.to_string())
    }
}
