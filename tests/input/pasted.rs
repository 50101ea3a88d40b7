//! Vectors, series, residues and the other forms that come from another system or a paper.

use zpl_runtime::limits::{MAX_MATRIX_ENTRIES, MAX_SERIES_TERMS};
use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, MultivariateRing, TermOrder};

use crate::{all_terse, fields, terse};

/// Exact zeros print as `0` in it.
fn ring(p: u32, mode: PrintMode) -> Ring {
    fields(p, mode).find(|ring| ring.model() == Model::LatticeFloat).unwrap()
}

fn q5() -> Ring {
    ring(5, PrintMode::Series)
}

#[test]
fn residues_prompts_and_nemos_fractions() {
    for text in [
        "Mod(17, 125)",
        "Mod(-108,5^3)",
        "mod(34/2, p^3)",
        "Mod(85, 625)/5",
        "17 mod 125",
        r"17 \bmod 5^{3}",
        "17 % 125",
        "%1 = 2 + 3*5 + O(5^3)",
        "\u{feff}%123 = \r\nMod(17, 125)\r\n",
        "Out[7]: 17 + O(5^3)",
        "34//2 + O(5^3)",
    ] {
        assert_eq!(terse(&q5().parse(text).unwrap()), "17 + O(5^3)", "{text}");
    }
    assert_eq!(terse(&q5().parse("Mod(0, 1)").unwrap()), "O(5^0)");
    let f = ring(7, PrintMode::Series).parse_polynomial("(1//7 + O(7^2))*x + 2*7^0 + O(7^1)");
    assert_eq!(all_terse(f.unwrap().coefficients()), ["2 + O(7)", "1/7 + O(7^2)"]);
}

/// PARI printed the first and the last, for `Mod(t^2 + 25*t + 50, 25)` and `Mod(1 + t^2, 25) + O(t^4)`.
#[test]
fn a_coefficient_missing_among_residues_is_a_residue() {
    let q5 = q5();
    let read = |text| all_terse(q5.parse_polynomial(text).unwrap().coefficients());
    assert_eq!(read("Mod(1, 25)*t^2"), ["O(5^2)", "O(5^2)", "1 + O(5^2)"]);
    assert_eq!(read("Mod(1, 125)*t^2 + Mod(2, 5)")[1], "O(5)");
    assert_eq!(read("t^2 + Mod(2, 25)")[1], "0");
    let s = q5.parse_series("Mod(1, 25) + Mod(1, 25)*t^2 + O(t^4)").unwrap();
    assert_eq!(all_terse(s.coefficients()), ["1 + O(5^2)", "O(5^2)", "1 + O(5^2)", "O(5^2)"]);
}

#[test]
fn a_trailing_ellipsis_starts_after_the_last_term() {
    let q7 = ring(7, PrintMode::Series);
    for (text, expected) in [
        ("3 + 7 + 2*7^2 + 6*7^3 + ...", "2166 + O(7^4)"),
        (r"$3 + 1 \cdot 7 + 2 \cdot 7^{2} + 6 \cdot 7^{3} + \cdots$", "2166 + O(7^4)"),
        ("3 + p + 2p² + 6p³ + ⋯", "2166 + O(7^4)"),
        ("3 + ...", "3 + O(7)"),
        ("3 + 7^3 + …", "346 + O(7^4)"),
        ("3 + 0 + 7^2 + ...", "52 + O(7^3)"),
        ("3 + 7 + 0*7^2 + ...", "10 + O(7^3)"),
        ("1 - 7 + 7^2 - ...", "43 + O(7^3)"),
        ("3/7^2 + 1/7 + ...", "10/7^2 + O(7^0)"),
        ("7*(3 + 7 + ...)", "70 + O(7^3)"),
    ] {
        assert_eq!(terse(&q7.parse(text).unwrap()), expected, "{text}");
    }
    let f = q7.parse_polynomial("(1 + ...)*x + 3 + 7 + ...").unwrap();
    assert_eq!(all_terse(f.coefficients()), ["10 + O(7^2)", "1 + O(7)"]);
}

#[test]
fn vectors() {
    for text in [
        "(1 + O(5^3), -2 + O(5^3))",
        r"\left(1 + O(5^{3}),\,123 + O(5^{3})\right)",
        "(1 + O(5^3) -2 + O(5^3))",
        "(1 + O(5^3)\n    -2 + O(5^3))",
        "[ 1 + O(5^3), -2 + O(5^3) ]",
        "[Mod(1, 125) Mod(123, 125)]",
        "[...001]\n[...443]",
        "(...001, ...443,)",
        "((1 + O(5^3)), (123 + O(5^3)))",
        "vector([...001, ...443])",
        "PadicFieldElem[5^0 + O(5^3), 123*5^0 + O(5^3)]",
        r"\begin{pmatrix} \ldots001 \\ \ldots443 \end{pmatrix}",
    ] {
        let xs = q5().parse_vector(text).unwrap();
        assert_eq!(all_terse(&xs), ["1 + O(5^3)", "123 + O(5^3)"], "{text}");
    }
    assert_eq!(
        all_terse(&q5().parse_vector("(O(5^9) 6 + O(5^9))").unwrap()),
        ["O(5^9)", "6 + O(5^9)"]
    );
    for text in ["()", "[]", "[]~", r"\left(\right)", r"\pmatrix{ \cr}"] {
        assert!(q5().parse_vector(text).unwrap().is_empty(), "{text}");
    }
}

#[test]
fn rows_in_round_brackets_and_subdivisions() {
    let q5 = q5();
    let expected = q5.parse_matrix("[1, -2; 3, 4]").unwrap().to_string();
    for text in [
        "[(1, -2), (3, 4)]",
        "((1, -2), (3, 4))",
        "([1, -2], [3, 4])",
        "[\n    (1 -2),\n    (3 4)\n]",
        "(1 -2)\n(3 4)",
        "[1|-2]\n[-+--]\n[3| 4]",
        "[+-++--+]\n[|1||-2|]\n[+-++--+]\n[+-++--+]\n[|3|| 4|]\n[+-++--+]",
        "[1 -2]\n[----]\n[3  4]",
        r"\left(\begin{array}{r|r} 1 & -2 \\ \hline 3 & 4 \\ \hline \end{array}\right)",
    ] {
        assert_eq!(q5.parse_matrix(text).unwrap().to_string(), expected, "{text}");
    }
    for (text, shape) in [
        ("[(1), (2 -3)]", (1, 2)),
        ("[(1,), (2,)]", (2, 1)),
        ("[...011|0|0]", (1, 3)),
        ("[...0|1|...1|1]", (1, 2)),
        ("[...0|1|   0]", (1, 2)),
        ("[...0|1|0]", (1, 1)),
        ("matrix(0,3)", (0, 3)),
        ("[[], []]", (2, 0)),
        ("()", (0, 0)),
    ] {
        let m = q5.parse_matrix(text).unwrap();
        assert_eq!((m.nrows(), m.ncols()), shape, "{text}");
    }
}

#[test]
fn series() {
    for text in [
        "(1 + O(5^15)) + (5 + O(5^16))*t^2 + O(t^4)",
        "1 + O(5^15) + (5 + O(5^16))*$.1^2 + O($.1^4)",
        r"1 + O(5^{15}) + \left(5 + O(5^{16})\right) \theta^{2} + O(\theta^{4})",
        "O(q⁴) + Mod(1, 5^15) + Mod(5, 5^16) q² + 7q⁴ + O(q⁹)",
        "1 + O(5^15) + 5*t^2*(1 + O(5^15) + O(t^2))",
        "1 + O(5^15) + (5 + O(5^16))*t^2 + 0*t^3 + ...",
    ] {
        let s = q5().parse_series(text).unwrap();
        assert_eq!(all_terse(s.coefficients()), ["1 + O(5^15)", "0", "5 + O(5^16)", "0"], "{text}");
    }
    for (text, terms) in [("O(t^0)", 0), ("1 + O(t)", 1), ("1 + t^2 + t^4 + ...", 5)] {
        assert_eq!(q5().parse_series(text).unwrap().terms(), terms, "{text}");
    }
}

#[test]
fn names_of_one_variable() {
    let q5 = q5();
    let expected = q5.parse_polynomial("3*x^2 + x").unwrap().to_string();
    for text in [
        r"3 \theta^{2} + \theta",
        r"3θ² + \theta",
        "3 x_{1}^{2} + x_1",
        "3x₁₂² + x_{12}",
        r"3\alpha_2^2 + \alpha_{2}",
        r"3 \mathit{foo}^{2} + foo",
        r"3 x_\alpha^2 + x_{\alpha}",
        "3*R.1^2 + R.1",
        "3*$.2^2 + $.2",
    ] {
        assert_eq!(q5.parse_polynomial(text).unwrap().to_string(), expected, "{text}");
    }
    for text in ["x_{1} + x_{2}", "R.1 + R.2", r"\theta + \Theta", "x1 + x_1"] {
        let error = q5.parse_polynomial(text).unwrap_err();
        assert!(error.to_string().contains("a second variable"), "{error}");
    }
}

#[test]
fn names_of_several_variables() {
    let q5 = q5();
    let plane = MultivariateRing::new(&q5, &["x1", "theta"], TermOrder::Lex).unwrap();
    let expected = plane.parse("3*x1*theta^2 - x1").unwrap().to_string();
    for text in [r"3 x_{1} \theta^{2} - x_{1}", "3x₁ θ² − x₁", "3*$.1*$.2^2 - $.1"] {
        assert_eq!(plane.parse(text).unwrap().to_string(), expected, "{text}");
    }
    assert!(plane.parse("$.3").is_err());
    let alike = MultivariateRing::new(&q5, &["x1", "x_1"], TermOrder::Lex).unwrap();
    assert!(
        alike.parse("x_{1}").unwrap_err().to_string().contains("ambiguous: write `x1` or `x_1`")
    );
}

#[test]
fn digits_whose_bars_may_have_been_dropped() {
    let bars = ring(13, PrintMode::Bars);
    let is_ambiguous = |error: Error| error.to_string().contains("ambiguous");
    for text in ["...01 x + ...1212", "...01 x + ...12", "...1212", "...1.12 x"] {
        assert!(is_ambiguous(bars.parse_polynomial(text).unwrap_err()), "{text}");
    }
    assert!(is_ambiguous(bars.parse_series("...12 + O(t^{2})").unwrap_err()));
    assert!(is_ambiguous(ring(101, PrintMode::Series).parse_polynomial("...51 x").unwrap_err()));
    assert!(is_ambiguous(bars.parse_matrix("[1|2 + O(13^2)]").unwrap_err()));

    let constant =
        |ring: &Ring, text| terse(&ring.parse_polynomial(text).unwrap().coefficients()[0]);
    assert_eq!(constant(&bars, "...01 x + ...23"), "29 + O(13^2)");
    assert_eq!(constant(&bars, "...12"), "12 + O(13)");
    assert_eq!(constant(&bars, "...0|1 x + ...12"), "12 + O(13)");
    assert_eq!(constant(&bars, "...01*x + ...012"), "15 + O(13^3)");
    assert_eq!(constant(&ring(13, PrintMode::Digits), "...01 x + ...12"), "15 + O(13^2)");
}

#[test]
fn an_integer_without_an_ellipsis_is_decimal_in_a_ring_of_digits() {
    let digits = ring(5, PrintMode::Digits);
    assert_eq!(terse(&digits.parse("4032 + O(5^4)").unwrap()), "282 + O(5^4)");
    assert_eq!(terse(&digits.parse("...4032 + O(5^4)").unwrap()), "517 + O(5^4)");
}

#[test]
fn sizes_are_limited() {
    let q5 = q5();
    for error in [
        q5.parse_series(&format!("O(t^{})", MAX_SERIES_TERMS + 1)).unwrap_err(),
        q5.parse_series(&format!("t*O(t^{MAX_SERIES_TERMS})")).unwrap_err(),
        q5.parse_series(&format!("t^{MAX_SERIES_TERMS} + ...")).unwrap_err(),
        q5.parse_matrix(&format!("matrix(0,{})", MAX_MATRIX_ENTRIES + 1)).unwrap_err(),
        q5.parse(&"Mod(".repeat(100_000)).unwrap_err(),
    ] {
        assert_eq!(error.kind(), ErrorKind::LimitExceeded, "{error}");
    }
    assert_eq!(q5.created_variables(), 0);
}

#[test]
fn tables_of_bare_lines_and_quoted_entries() {
    let ring = q5();
    let entries = [ring.exact(1), ring.exact(-2), ring.approx(17, 3), ring.exact(4)];
    for text in [
        "1,-2\n17 + O(5^3),4",
        "\u{feff}1, -2,\r\n\r\nMod(17, 125), 4,\r\n,,\r\n",
        "1\t-2\n2 + 3*5 + 0*5^2 + ...\t+4\n",
        "1;-2\r...032;4\r",
        "  1  -2\n  17 + O(5^3)  4\n",
        "\"1\",\"-2\"\n\"17 + O(5^3)\",\"4\"\n",
        r#"[["1", "-2"], ["17 + O(5^3)", 4]]"#,
        "[('1', '-2'), ('...032', '4')];",
    ] {
        let m = ring.parse_matrix(text).unwrap();
        assert_eq!((m.nrows(), all_terse(m.entries())), (2, all_terse(&entries)), "{text}");
    }
    for text in [
        "1\n-2\n17 + O(5^3)\n4\n",
        "1\n-2\n2 + 3*5 + 0*5^2 + ...\n4",
        "1\t-2\t17 mod 125\t4",
        "1,-2,...032,4\n",
        "[“1”, “-2”, “17 + O(5^3)”, “4”]",
    ] {
        assert_eq!(all_terse(&ring.parse_vector(text).unwrap()), all_terse(&entries), "{text}");
    }
    assert!(ring.parse_polynomial("\"x + 2\";").unwrap().coefficients() == [2, 1]);
}
