//! LaTeX, and the choice of a variable.

use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, Exponent, Fraction, Latex, MultivariateRing, TermOrder};

fn q13(mode: PrintMode) -> Ring {
    Ring::qp(13, Model::LatticeFloat).print_mode(mode).build().unwrap()
}

/// The expected texts are those of SageMath's `latex`.
#[test]
fn formulas_are_set_as_in_sagemath() {
    for (mode, expected) in [
        (PrintMode::Series, r"12 \cdot 13^{-4} + 12 \cdot 13^{-3} + O(13^{-2})"),
        (PrintMode::Terse, r"\frac{168}{13^{4}} + O(13^{-2})"),
        (PrintMode::ValUnit, r"13^{-4} \cdot 168 + O(13^{-2})"),
    ] {
        assert_eq!((q13(mode).approx(168, 2) >> 4).latex(), expected);
    }
    let ring = q13(PrintMode::Terse);
    let xs = [ring.approx(14, 3), ring.approx(168, 2) >> 1, ring.approx(0, 2), ring.exact(0)];
    assert_eq!(xs.latex(), r"\left(14 + O(13^{3}),\,\frac{168}{13} + O(13),\,O(13^{2}),\,0\right)");
    let m = Matrix::from_rows(vec![xs[..2].to_vec(), xs[2..].to_vec()]).unwrap();
    let lines = [
        r"\left(\begin{array}{rr}",
        r"14 + O(13^{3}) & \frac{168}{13} + O(13) \\",
        "O(13^{2}) & 0",
        r"\end{array}\right)",
    ];
    assert_eq!(m.latex(), lines.join("\n"));
    let f = Polynomial::new(&ring, [3, 1, 2].map(|i| xs[i].clone())).unwrap();
    for (name, set) in [
        ("x", "x"),
        ("theta", r"\theta"),
        ("x1", "x_{1}"),
        ("x_1", "x_{1}"),
        ("alpha2", r"\alpha_{2}"),
        ("foo", r"\mathit{foo}"),
        ("T_ab", r"T_{\mathit{ab}}"),
    ] {
        let expected =
            format!(r"O(13^{{2}}) {set}^{{2}} + \left(\frac{{168}}{{13}} + O(13)\right) {set}");
        assert_eq!(f.in_variable(name).unwrap().latex(), expected);
    }
    assert_eq!(Fraction { numerator: (-2).into(), denominator: 3.into() }.latex(), r"-\frac{2}{3}");
    assert_eq!(Exponent::Infinite.latex(), r"+\infty");
}

#[test]
fn digits_keep_apart_from_each_other_and_from_variables() {
    let text = "(12 + O(13))*t + 14 + O(13^2) + O(t^2)";
    let latex = |mode| q13(mode).parse_series(text).unwrap().latex();
    assert_eq!(latex(PrintMode::Digits), r"\ldots11 + \ldots{}C \cdot t + O(t^{2})");
    assert_eq!(latex(PrintMode::Bars), r"\ldots1|1 + \ldots|12 \cdot t + O(t^{2})");
}

#[test]
fn variables_that_would_look_alike_are_spelt_out() {
    let ring = q13(PrintMode::Terse);
    let space = MultivariateRing::new(&ring, &["x1", "x_1", "θ"], TermOrder::Lex).unwrap();
    let f = space.parse("O(13)*x1*x_1*θ^2").unwrap();
    assert_eq!(f.latex(), r"O(13) \mathit{x1} \mathit{x\_1} \theta^{2}");
}

#[test]
fn a_name_that_would_not_be_read_back_is_refused() {
    let f = Polynomial::variable(&q13(PrintMode::Series));
    for name in ["p", "O", "", "2x", "x y", " x", "x^2", "x+1", "%1 = x", r"\frac"] {
        assert_eq!(f.in_variable(name).unwrap_err().kind(), ErrorKind::Domain, "{name}");
    }
}

/// pdfLaTeX compiles each of the expected texts, with no package.
#[test]
fn every_name_is_set_in_valid_latex_and_read_back() {
    let ring = q13(PrintMode::Terse);
    let f = ring.parse_polynomial("O(13)*x").unwrap();
    for (name, set) in [
        ("x_{a_b_c}", r"x_{\mathit{a\_b\_c}}"),
        ("x_{a_b}", "x_{a_b}"),
        (r"x_{\infty}", r"x_{\infty}"),
        (r"\theta_1_2", r"\theta_{\mathit{1\_2}}"),
        (r"\alpha₁", r"\alpha_{1}"),
        ("θ_{1}", r"\theta_{1}"),
        ("x_{$}", r"x_{\mathit{\$}}"),
        ("x_{_}", r"\mathit{x\_\_}"),
        ("é", r"\mathit{\acute{e}}"),
        ("µ", r"\mu"),
        ("θx", r"\mathit{{\theta}x}"),
        ("ж1", r"\mathit{[U0436]}_{1}"),
    ] {
        let latex = f.in_variable(name).unwrap().latex();
        assert_eq!(latex, format!("O(13) {set}"));
        assert_eq!(ring.parse_polynomial(&latex).unwrap().to_string(), f.to_string());
    }
    let space = MultivariateRing::new(&ring, &["é", "e", "ж", "ю1"], TermOrder::Lex).unwrap();
    let f = space.parse("O(13)*é*e^2*ж^3*ю1^4").unwrap();
    assert_eq!(space.parse(&f.latex()).unwrap().to_string(), f.to_string());
}
