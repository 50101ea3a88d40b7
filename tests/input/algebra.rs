//! Polynomials and matrices as text.

use serde::Deserialize;
use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, MultivariatePolynomial, MultivariateRing, Random, TermOrder};

use crate::{MODES, all_terse, cases, fields, mode_named, terse};

#[derive(Deserialize)]
struct Pasted {
    p: String,
    mode: String,
    entries: Vec<String>,
    number: String,
    polynomial: String,
    matrix: String,
}

#[test]
fn what_sagemath_and_pari_print() {
    for Pasted { p, mode, entries, number, polynomial, matrix } in cases::read("pasted") {
        for ring in fields(p.parse::<BigInt>().unwrap(), mode_named(&mode)) {
            assert_eq!(terse(&ring.parse(&number).unwrap()), entries[0], "{number}");
            let f = ring.parse_polynomial(&polynomial).unwrap();
            assert_eq!(all_terse(f.coefficients()), entries[..4], "{polynomial}");
            let m = ring.parse_matrix(&matrix).unwrap();
            assert_eq!((m.nrows(), &all_terse(m.entries())), (2, &entries), "{matrix}");
            assert_eq!(ring.created_variables(), 1 + 4 + 6);
        }
    }
}

#[test]
fn what_we_print_parses_back() {
    let mut random = Random::new(3);
    for ring in MODES.iter().flat_map(|mode| [2, 13, 61].map(|p| fields(p, mode.1))).flatten() {
        let mut xs: Vec<Padic> =
            (0..11).map(|i| ring.random_element(&mut random, i % 3) << (i % 4 - 2)).collect();
        xs.insert(5, ring.exact(0));
        let f = Polynomial::new(&ring, xs.clone()).unwrap();
        let back = ring.parse_polynomial(&f.to_string()).unwrap();
        assert_eq!(all_terse(back.coefficients()), all_terse(&xs), "{f}");
        for ncols in [1, 4, 12] {
            let m = Matrix::from_rows(xs.chunks(ncols).map(<[_]>::to_vec).collect()).unwrap();
            let back = ring.parse_matrix(&m.to_string()).unwrap();
            assert_eq!((back.ncols(), all_terse(back.entries())), (ncols, all_terse(&xs)), "{m}");
        }
    }
}

fn exact(ring: &Ring, integers: &[i64]) -> Vec<String> {
    integers.iter().map(|&n| terse(&ring.exact(n))).collect()
}

#[test]
fn typed_polynomials() {
    for ring in fields(5, PrintMode::Series) {
        let read = |text| all_terse(ring.parse_polynomial(text).unwrap().coefficients());
        for text in [
            "x^3 - 4*x + 3",
            "X³ − 4X + 3",
            "3 - 2*t + t**3 - t*2 + 0*t^9",
            "$.1^3 - 4*$.1 + 3",
            "(2*z1^3 - 8*z1 + 6)/2",
            "α^4 + α*(α^2 - 4) + 3 - α^4",
            "$T^{3} - (p - 1) T + 3$",
        ] {
            assert_eq!(read(text), exact(&ring, &[3, -4, 0, 1]), "{text}");
        }
        assert!(read("0").is_empty());
        // Magma's style: signed coefficients, and no brackets round the constant.
        assert_eq!(
            read("O(5^4)*x^2 - (3 + O(5^2))*x - 2*5^-1 + O(5)"),
            ["23/5 + O(5)", "22 + O(5^2)", "O(5^4)"]
        );
    }
}

#[test]
fn typed_matrices() {
    let ring = cases::ring("5", None, Model::LatticeCap);
    let assert_reads = |text: &str, ncols: usize, entries: &[i64]| {
        let m = ring.parse_matrix(text).unwrap();
        assert_eq!((m.ncols(), all_terse(m.entries())), (ncols, exact(&ring, entries)), "{text}");
    };
    for text in [
        "[ 1 -2]\n[ 3  4]",
        "\u{feff}\r\n[1 -2]\r\n\r\n[3 4]\r\n",
        "[1 -2; 3 4]",
        "[1\n    -2]\n[3\n    4]",
        "[1\t−2; 4 - 1 5-1]",
        "[1,-2;3,4]",
        "[1, 1 -3; 3, 4]",
        "[[1, -2], [3, 4]]",
        "[[1 -2]\n [3 4]]",
        "matrix([[1, -2], [3, 4],])",
        r"\begin{pmatrix} 1 & -2 \\ 3 & 4 \\ \end{pmatrix}",
        r"$\left[\begin{array}{r|r}1&-2\\3&4\end{array}\right]$",
    ] {
        assert_reads(text, 2, &[1, -2, 3, 4]);
    }
    assert_reads("[]", 0, &[]);
    assert_reads("[;]", 0, &[]);
    assert_reads("Mat(3 -1)", 1, &[2]);
    assert_reads("Mat([1, 2])", 2, &[1, 2]);
    assert_reads("[1, 2]~", 1, &[1, 2]);
    assert_reads("[5 p (1 -2)]", 3, &[5, 5, -1]);
}

#[test]
fn polynomials_in_several_variables() {
    let terms = |f: &MultivariatePolynomial| -> Vec<String> {
        f.terms().map(|(c, exponents)| format!("{} {exponents:?}", terse(c))).collect()
    };
    for base in MODES.into_iter().flat_map(|(_, mode)| fields(5, mode)) {
        let ring = MultivariateRing::new(&base, &["x_1", "y", "p"], TermOrder::Lex).unwrap();
        let f = ring.parse("...03*p + (2 + O(5))*y*x_1*y + O(5^2)*(y p)² + 3y^0 + O(5) + y - y");
        let f = f.unwrap();
        let expected = [
            "2 + O(5) [1, 2, 0]",
            "O(5^2) [0, 2, 2]",
            "3 + O(5^2) [0, 0, 1]",
            "3 + O(5) [0, 0, 0]",
        ];
        assert_eq!(terms(&f), expected);
        assert_eq!(terms(&ring.parse(&f.to_string()).unwrap()), expected);
        let error = ring.parse("y + z").unwrap_err().to_string();
        assert!(error.contains("column 5: `z` is not one of the variables"), "{error}");
        assert!(ring.parse("y^60000*p^60000").unwrap_err().to_string().contains("limit"));
    }
}
