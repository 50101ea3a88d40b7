//! Reading polynomials, series, vectors, matrices and fractions.

use std::str::FromStr;

use crate::ring::watched;
use crate::text::{Grid, LowestTerms, choice};
use crate::{
    Error, Fraction, LaurentSeries, Matrix, MultivariatePolynomial, MultivariateRing, Padic,
    Polynomial, PowerSeries, Ring, TermOrder,
};

impl Ring {
    /// Reads a polynomial in one variable, which may have any name but `p` and `O`: what
    /// [`Polynomial`] prints in any mode, and what SageMath, PARI/GP and Magma print.
    ///
    /// Each coefficient is read as by [`parse`](Self::parse), and a missing one is an exact zero.
    /// An O-term belongs to the power of the variable that it multiplies. Where every coefficient
    /// is a `Mod(a, m)`, a missing one is `Mod(0, m)`, which PARI/GP does not print.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).print_mode(PrintMode::Terse).build()?;
    /// let f = z5.parse_polynomial("(1 + O(5^4))*t^2 + O(5^2)*t + 2 + 3*5 + O(5^3)")?;
    /// assert_eq!(f.to_string(), "(1 + O(5^4))*x^2 + O(5^2)*x + (17 + O(5^3))");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Forms
    ///
    /// The variable may be written as `theta`, `θ` or `\theta`; as `x_1`, `x₁` or `x_{1}`; as
    /// `\mathit{foo}`; or as Magma's `R.1` and `$.1`. The `*` before a variable of one letter may be left
    /// out, as in `X³ − 4X + 3`, but not after a quotient: `1/2x` is refused. In a product, all factors but
    /// one must be exact numbers or monomials, and so must a denominator and the base of a power.
    ///
    /// A coefficient that is missing among residues is zero to the coarsest of their moduli:
    /// `Mod(1, 25)*x^2 + Mod(2, 25)` has O(5²) at x.
    ///
    /// These texts have two meanings, and are refused:
    ///
    /// | Text | For one meaning write | For the other |
    /// | --- | --- | --- |
    /// | `3*x + 2 mod 25` | `3*x + Mod(2, 25)` | `Mod(3, 25)*x + Mod(2, 25)` |
    /// | `[2,0,0,1]` | x³ + 2, as in tables of fields: `Polynomial::new(&ring, ring.parse_vector(text)?)` | 2x³ + 1, as in PARI/GP: reverse the vector first |
    /// | `...01 x + ...1212`, if two characters could be one digit | `...12\|12` | `...1\|2\|1\|2` |
    ///
    /// The last is how SageMath's LaTeX drops the bars of a polynomial or a series. It concerns a `Bars`
    /// ring with p ≥ 11, and any ring with p > 61.
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse), and if there is a second variable or a product of polynomials.
    #[track_caller]
    pub fn parse_polynomial(&self, text: &str) -> Result<Polynomial, Error> {
        watched!(self, self.parse_polynomial(text));
        let _charge = self.charge_to_caller();
        Polynomial::new(self, self.reader().coefficients(text)?)
    }

    /// Reads a power series: what [`PowerSeries`] prints in any mode, and what SageMath, PARI/GP and
    /// Magma print. It is a [polynomial](Self::parse_polynomial) with a term such as `O(t^4)`, or
    /// with `+ ...` after its last known term.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let s = z5.parse_series("1 + O(5^3) + (5 + O(5^2))*q + O(q^4)")?;
    /// assert_eq!(s.terms(), 4);
    /// assert_eq!(s.coefficients()[1].to_string(), "5 + O(5^2)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`parse_polynomial`](Self::parse_polynomial), and if the text has a negative power of the
    /// variable or does not say how many terms are known. For the latter, parse a polynomial and call
    /// [`PowerSeries::from_polynomial`].
    #[track_caller]
    pub fn parse_series(&self, text: &str) -> Result<PowerSeries, Error> {
        watched!(self, self.parse_series(text));
        let _charge = self.charge_to_caller();
        PowerSeries::new(self, self.reader().series(text)?)
    }

    /// Reads a [series](Self::parse_series) that may have negative powers of its variable.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let s = Ring::qp(5, Model::LatticeCap).build()?.parse_laurent_series("3*t^-2 + 1/t + O(t)")?;
    /// assert!(s.lowest_degree() == -2 && s.coefficients() == [3, 1, 0]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`parse_series`](Self::parse_series).
    #[track_caller]
    pub fn parse_laurent_series(&self, text: &str) -> Result<LaurentSeries, Error> {
        watched!(self, self.parse_laurent_series(text));
        let _charge = self.charge_to_caller();
        let terms = self.reader().laurent_series(text)?;
        LaurentSeries::from(PowerSeries::new(self, terms.coefficients)?).shift(terms.lowest_degree)
    }

    /// Reads a vector: what `{:?}` prints for a slice of numbers, what SageMath, PARI/GP and Magma
    /// print, or a [matrix](Self::parse_matrix) with one row or one column.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// for text in ["(1 + O(5^3), O(5))", "(1 + O(5^3) O(5))", "[Mod(1, 125), Mod(0, 5)]~"] {
    ///     assert_eq!(format!("{:?}", z5.parse_vector(text)?), "[1 + O(5^3), O(5)]");
    /// }
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse), and if there are several rows and several columns.
    #[track_caller]
    pub fn parse_vector(&self, text: &str) -> Result<Vec<Padic>, Error> {
        watched!(self, self.parse_vector(text));
        let _charge = self.charge_to_caller();
        self.reader().vector(text)
    }

    /// Reads a matrix: what [`Matrix`] prints in any mode, what SageMath, PARI/GP and Magma print,
    /// a list of rows, lines as in a CSV file, or LaTeX. Each entry is read as by [`parse`](Self::parse).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// for text in ["[1 -2]\n[3 4 + O(5)]", "[1, -2; 3, ...4]", "[[1, -2], [3, 4 + O(5)]]"] {
    ///     let m = z5.parse_matrix(text)?;
    ///     assert!(m[(0, 1)] == -2);
    ///     assert_eq!(m[(1, 1)].to_string(), "4 + O(5)");
    /// }
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Forms
    ///
    /// | Source | Form |
    /// | --- | --- |
    /// | Vectors | `(1, -2)`, `(1 -2)`, `[1, -2]` as `{:?}` prints it, `\left(1,\,-2\right)`, `vector([1, -2])` |
    /// | SageMath, Magma, PARI's screen | `[1 -2]` and `[3 4]`, each row in brackets |
    /// | SageMath, subdivided | `[1\|-2]`, `[-+--]` and `[3\| 4]`; the subdivision is dropped |
    /// | PARI/GP | `[1, -2; 3, 4]`, `Mat(1)`, `Mat([1, 2])`, the column `[1, 2]~`, `[;]`, `matrix(0,3)` |
    /// | A list of rows | `[[1, -2], [3, 4]]` or `[(1, -2), (3, 4)]`, also inside `matrix(…)` or `array(…)` |
    /// | LaTeX | `\begin{pmatrix} 1 & -2 \\ 3 & 4 \end{pmatrix}`, `bmatrix`, `array`, `\pmatrix{…}` |
    /// | CSV, a spreadsheet | a line for each row, with commas, semicolons, tabs or spaces between the entries; a vector as one number a line |
    ///
    /// A matrix without entries prints as `[]`, which is read as 0×0. In a text without commas, spaces
    /// separate the entries: `[1 -2]` has two, and `[1 - 2]` and `[1-2]` have one.
    ///
    /// Rows without brackets need a line end or a tab somewhere, since `1,500` alone may be one number.
    /// Empty lines, and separators at the end of a line, are skipped. A header, an empty entry and entries
    /// left out as in `[1 2 ... 4]` are refused. So are several lines in one pair of brackets with neither
    /// commas nor semicolons.
    ///
    /// | Text with two meanings | Is read as | For the other meaning write |
    /// | --- | --- | --- |
    /// | `[...1\|0]` | one entry | `[...1\| 0]` |
    /// | `[1\|2 + O(5^2)]` | two entries, as `[1, 2 + O(5^2)]` is; a `Bars` ring refuses it | `[...1\|2]` |
    /// | `[(1), (2)]` | one row, as `[1, 2]` is | `[1; 2]` |
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse), and if the rows differ in length.
    #[track_caller]
    pub fn parse_matrix(&self, text: &str) -> Result<Matrix, Error> {
        watched!(self, self.parse_matrix(text));
        let _charge = self.charge_to_caller();
        let Grid { nrows, ncols, entries } = self.reader().matrix(text)?;
        Matrix::from_fn(self, nrows, ncols, |i, j| entries[i * ncols + j].clone())
    }
}

impl MultivariateRing {
    /// Reads a polynomial in this ring's variables, as [`Ring::parse_polynomial`] does in one.
    ///
    /// Here `x_{1}` also stands for `x1`, and Magma's `$.2` for the second variable. A missing
    /// coefficient is an exact zero even among residues, so write the terms `Mod(0, m)` out.
    ///
    /// ```
    /// use zpl_runtime::{MultivariateRing, TermOrder, prelude::*};
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).print_mode(PrintMode::Digits).build()?;
    /// let ring = MultivariateRing::new(&z5, &["x", "y"], TermOrder::Lex)?;
    /// let f = ring.parse("O(5)*y + (17 + O(5^3))*y^2*x")?;
    /// assert_eq!(f.to_string(), "...032*x*y^2 + ...0*y");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Ring::parse`], and if there is another variable or a product of polynomials.
    #[track_caller]
    pub fn parse(&self, text: &str) -> Result<MultivariatePolynomial, Error> {
        watched!(self.base_ring(), self.parse(text));
        let names = self.variable_names();
        let _charge = self.base_ring().charge_to_caller();
        let terms = self.base_ring().reader().terms(text, names)?;
        self.polynomial(terms.into_iter().map(|(powers, c)| (c, powers.exponents(names.len()))))
    }
}

/// Reads an integer or a quotient of two, also in LaTeX, and puts it in lowest terms.
///
/// ```
/// use zpl_runtime::{Error, Fraction};
///
/// assert_eq!(r"-\frac{4}{6}".parse::<Fraction>()?.to_string(), "-2/3");
/// # Ok::<(), Error>(())
/// ```
impl FromStr for Fraction {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let LowestTerms { numerator, denominator } = LowestTerms::read(text)?;
        Ok(Self { numerator, denominator: denominator.into() })
    }
}

/// Reads an order's name, in any case: `DegRevLex`, or SageMath's `degrevlex`.
impl FromStr for TermOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        choice(text, "a term order", &[Self::Lex, Self::InvLex, Self::DegRevLex])
    }
}
