//! Printing, reading and saving.

use serde::Deserialize;
use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, Extension, ExtensionElement, Latex, Random, Snapshot};

use crate::{cases, field, fields};

#[derive(Deserialize)]
struct Case {
    p: String,
    modulus: String,
    coordinates: Vec<i64>,
    shift: i64,
    precision: i64,
    series: String,
    latex: String,
    terse: Option<String>,
}

#[test]
fn elements_print_as_in_sagemath() {
    for case in cases::read::<Case>("elements") {
        for (mode, expected) in
            [(PrintMode::Series, Some(&case.series)), (PrintMode::Terse, case.terse.as_ref())]
        {
            let Some(expected) = expected else { continue };
            let ring = Ring::qp(case.p.parse::<u32>().unwrap(), Model::LatticeCap)
                .relative_cap(30)
                .print_mode(mode)
                .build()
                .unwrap();
            let k = Extension::new(&ring.parse_polynomial(&case.modulus).unwrap(), "a").unwrap();
            let exact = Polynomial::from_integers(&ring, &case.coordinates).unwrap()
                * (ring.one() << case.shift);
            let z = k.element(&exact).unwrap().add_bigoh(case.precision);
            if mode == PrintMode::Terse && k.ramification_index() > 1 {
                // SageMath writes digits beyond the O-term there.
                assert_eq!(k.parse(expected).unwrap().to_string(), z.to_string());
                continue;
            }
            assert_eq!(&z.to_string(), expected, "{}", case.modulus);
            assert!(mode == PrintMode::Terse || z.latex() == case.latex, "{}", z.latex());
            for text in [&case.series, &case.latex, expected] {
                assert_eq!(&k.parse(text).unwrap().to_string(), expected, "{text}");
            }
        }
    }
}

#[test]
fn every_text_reads_back_and_printing_makes_no_variable() {
    let moduli = [
        (3, "x^4 - 3*x^2 + 18"),
        (2, "x^2 + 14*x + 105"),
        (3, "x^2 + 2*x + 10"),
        (5, "25*x^3 - 3"),
        (7, "x - 3"),
    ];
    for (&model, mode) in
        Model::ALL.iter().flat_map(|model| [(model, PrintMode::Series), (model, PrintMode::Terse)])
    {
        for ((p, modulus), name) in moduli.into_iter().zip(["pi", "a", "theta_1", "zeta", "u2"]) {
            let ring = Ring::zp(p, model).relative_cap(12).print_mode(mode).build().unwrap();
            let k = Extension::new(&ring.parse_polynomial(modulus).unwrap(), name).unwrap();
            let mut random = Random::new(3);
            let z = k.random_element(&mut random, 7);
            let e = k.ramification_index() as i64;
            for z in
                [&z / k.uniformizer().powi(3), z.add_bigoh(0), k.generator().add_bigoh(5 * e), z]
            {
                let created = ring.created_variables();
                let text = z.to_string();
                assert_eq!(ring.created_variables(), created);
                for read in [k.parse(&text).unwrap(), k.parse(&z.latex()).unwrap()] {
                    assert_eq!(read.to_string(), text, "{k}");
                    assert!(
                        read == z && read.precision_absolute() == z.precision_absolute(),
                        "{text} in {k}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_field_defines_the_names_in_which_it_prints() {
    let k = field(3, "x^4 - 3*x^2 + 18", Model::Interval, 10);
    let (pi, zeta) = (k.uniformizer(), k.residue_generator());
    assert_eq!(
        (&zeta + 2 * &pi * (&zeta + 1)).add_bigoh(2).to_string(),
        "zeta + (2*zeta + 2)*a + O(a^2)"
    );
    let text = k.to_string();
    let definition = text.split_once("zeta = ").unwrap().1.split_once(") over").unwrap().0;
    assert!(
        text.starts_with("Q_3(a) of degree 4 (e = 2, f = 2, ")
            && k.parse(definition).unwrap() == zeta
    );
    assert_eq!(k.zero().to_string(), "0");
}

#[test]
fn a_bad_text_is_refused_at_its_place() {
    let k = field(5, "x^2 - 5", Model::LatticeCap, 10);
    let deep = "(".repeat(100_000);
    for (text, kind, words) in [
        ("", ErrorKind::Parse, "column 1"),
        ("1 + b", ErrorKind::Parse, "column 5: expected an integer, `a`"),
        ("2b", ErrorKind::Parse, "column 2"),
        ("1/2a", ErrorKind::Parse, "ambiguous"),
        ("K.1 + L.1", ErrorKind::Parse, "column 7"),
        ("$.2", ErrorKind::Parse, "found `$.2`"),
        ("zeta", ErrorKind::Parse, "found `zeta`"),
        ("Mod(a, a^2 - 10)", ErrorKind::Parse, "column 8: this is not the modulus"),
        ("Mod(a, a^3 - 5*a)", ErrorKind::Parse, "not the modulus"),
        ("Mod(1, a)", ErrorKind::Parse, "not the modulus"),
        ("Mod(x, x^2 - 5) + x", ErrorKind::Parse, "column 19"),
        ("x + Mod(x, x^2 - 5)", ErrorKind::Parse, "column 1"),
        ("Mod(2, 49)", ErrorKind::Parse, "not a power of the ring's prime 5"),
        ("...011*a + ...032", ErrorKind::Parse, "p or the uniformizer"),
        ("7 + a + ...", ErrorKind::Parse, "ambiguous which digits"),
        ("7/a + 1/a*a + O(a^2)", ErrorKind::Parse, "column 7: this is how SageMath's terse mode"),
        ("1/a + 7/a^2*a + O(a^4)", ErrorKind::Parse, "terse"),
        (r"\frac{7}{a^{2}} + \frac{1}{a^{2}} \cdot a + O(a^{4})", ErrorKind::Parse, "terse"),
        ("a2", ErrorKind::Parse, "column 1"),
        ("(1 + a", ErrorKind::Parse, "expected `)`"),
        ("a^é", ErrorKind::Parse, "exponent"),
        ("1 + O(7^3)", ErrorKind::Parse, "a power of the prime"),
        ("O(0)", ErrorKind::Parse, "a power of the prime"),
        ("1/(a^2 - 5)", ErrorKind::DivisionByZero, "column 2"),
        ("a^-99999999999999", ErrorKind::LimitExceeded, "limit"),
        (&deep, ErrorKind::LimitExceeded, "nested"),
    ] {
        let error = k.parse(text).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
    }
    assert!(k.parse("a^1999999998 + O(a^2000000000)").unwrap().is_precision_capped());
    assert_eq!(k.base_ring().live_variables(), 2);
}

#[test]
fn a_snapshot_of_the_coordinates_keeps_what_one_o_term_cannot() {
    for (k, other) in fields(Model::LatticeProved).into_iter().zip(fields(Model::LatticeProved)) {
        let ring = k.base_ring();
        let (x, y) = (k.one() * ring.approx(1, 12), k.generator() * ring.approx(1, 3));
        let coordinates = [(&x + &y).coordinates(), (&x - &y).coordinates()].concat();
        let text = ring.save(&coordinates).unwrap().to_string();

        let loaded = other.base_ring().load(&text.parse::<Snapshot>().unwrap()).unwrap();
        let element = |c: &[Padic]| {
            other.element(&Polynomial::new(other.base_ring(), c.to_vec()).unwrap()).unwrap()
        };
        let (u, v) = loaded.split_at(k.degree());
        let (u, v) = (element(u), element(v));
        assert_eq!(u.to_string(), (&x + &y).to_string());
        assert_eq!(((u + v) / 2).precision_absolute(), 12 * k.ramification_index() as i64);
    }
}

#[test]
fn any_text_is_read_or_refused() {
    let k = field(2, "x^2 + 14*x + 105", Model::Interval, 6);
    let pieces = [
        "a",
        "pi",
        "p",
        "2",
        "0",
        "7",
        "999999999",
        "+",
        "-",
        "*",
        "/",
        "^",
        "^-",
        "(",
        ")",
        "{",
        "}",
        "O(",
        " ",
        "é",
        r"\frac",
        r"\pi",
    ];
    let mut read = 0;
    for (_, mut rng) in crate::trials::seeds(3000) {
        let text: String =
            (0..rng.usize(1..7)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        match k.parse(&text) {
            Ok(z) => {
                assert!(k.parse(&z.to_string()).unwrap() == z, "{text}");
                read += 1;
            }
            Err(error) => assert!(error.to_string().contains("column"), "{text}: {error}"),
        }
    }
    assert!(read > 100);
}

/// Each text gives `value`, with this precision or else with all that the caps keep.
#[track_caller]
fn assert_read(texts: &[&str], value: &ExtensionElement, precision: Option<i64>) {
    for text in texts {
        let z = value.parent().parse(text).unwrap_or_else(|error| panic!("{error}"));
        assert!(z == *value, "{text} is {z}");
        match precision {
            Some(n) => assert_eq!(z.precision_absolute(), n, "{text}"),
            None => assert!(z.precision_relative() >= 10, "{text} is {z}"),
        }
    }
}

#[test]
fn typed_and_pasted_forms() {
    for &model in Model::ALL {
        let k = field(5, "x^2 - 5", model, 10);
        let a = &k.generator();
        let exact = [
            "2 + 3a",
            "2 - -3*a;",
            "$2 + 3 \\cdot a$",
            "%1 = 3*a + 2",
            "Out[2]: 3a + 2",
            "\u{feff}2\u{a0}+ 3×a\r\n",
            "\"3*a + 2\"",
            "a**2 + 3a + -3",
            "4//2 + 3*K.1",
            "Mod(3*a + 2, a^2 - 5)",
            "Mod(3*y + 2, 2*y^2 - 10)",
            "Mod(3*x + 2, x^2 + (4*5 + 4*5^2 + O(5^3)))",
            "(1 + a)^2 + (a^2 - 1)/(a + 1) - 3",
            r"\frac{2a + 15}{a}",
            "2/a*a + 3*a",
        ];
        assert_read(&exact, &(3 * a + 2), None);
        let inexact = [
            "2 + 3a + a² + O(a⁴)",
            "3*$.1 + 7 + O($.1^4)",
            "2 + 3a + a^2 + 0*a^3 + ...",
            "Mod(7, 25) + 3*a",
            "Mod(Mod(3, 25)*a + Mod(7, 25), a^2 - 5)",
            "3a + 7 + O(p^2)",
            "3a + …12₅",
            // SageMath's digits, bars and val-unit modes.
            "...0132",
            "...0|1|3|2",
            r"a^{0} \cdot (7 + 3 \cdot a) + O(a^{4})",
        ];
        assert_read(&inexact, &(3 * a + 7), Some(4));
        assert_read(&["...0001.12", "...0|0|0|1|.|1|2"], &((7 + a) / 5), Some(4));
        // PARI does not print a coefficient `Mod(0, 25)`.
        assert_read(&["Mod(Mod(3, 25)*a, a^2 - 5)"], &(3 * a), Some(4));
        assert_read(&["1/a + O(a^3)", "a^-2*a + O(a^3)"], &(1 / a), Some(3));
        assert_read(&["1/a + 2 + ...", "a^-1 + 2 + ..."], &(1 / a + 2), Some(1));
    }
}

#[test]
fn every_form_of_a_number_is_read_in_every_field() {
    let texts = [
        "2+3*5+O(5^3)",
        "3*5 + 2 + O(125)",
        "2*5^0 + 3*5^1 + O(5**3)",
        "2 + 3p + O(p^3)",
        "-108 + O(5^3)",
        "34//2 + O(5^3)",
        "5^-1 * (85 + O(5^4))",
        "Mod(17, 125)",
        "17 mod 5^3",
        "17 % 125",
        "2 + 3*5 + 0*5^2 + ...",
        "Out[1]: 17 + O(5^3)",
        "−108 + 𝒪(5³)",
        "85×5⁻¹ + O(5³)",
        r"$\frac{85}{5} + \mathcal{O}\left(5^3\right)$",
        "…032₅",
    ];
    for modulus in ["x^2 - 2", "x^2 - 5", "x^4 - 50", "x - 1"] {
        let k = field(5, modulus, Model::LatticeProved, 10);
        let e = k.ramification_index() as i64;
        assert_read(&texts, &(k.one() * 17), Some(3 * e));
        if e == 1 {
            assert_read(&[r"\ldots 032", "...1|-2|2"], &(k.one() * 17), Some(3));
        }
    }
    let k = field(5, "x^2 - 2", Model::Interval, 10);
    assert_read(&["(a + 2) + 3a*5 + ..."], &(16 * k.generator() + 2), Some(2));
}

#[test]
fn a_generator_has_all_the_spellings_of_a_variable() {
    let ring = Ring::qp(5, Model::LatticeCap).build().unwrap();
    let modulus = ring.parse_polynomial("x^2 - 5").unwrap();
    for (name, text) in [
        ("alpha", "2α + 1 + O(α^3)"),
        ("pi", "2π + 1 + O(π³)"),
        ("π", r"2*pi + 1 + O(\pi^3)"),
        ("t1", "2t₁ + 1 + O(t_{1}^3)"),
        ("é", r"2 \mathit{\acute{e}} + 1 + O(é^3)"),
    ] {
        let k = Extension::new(&modulus, name).unwrap();
        assert_read(&[text], &(2 * k.generator() + 1), Some(3));
    }
}

#[test]
fn large_powers_are_taken_in_the_field() {
    let k = field(5, "x^2 - 5", Model::Interval, 10);
    let n = 999_999_999_999_999_999_i64;
    let (unit, two) = (k.generator() + 1, k.one() * 2);
    assert_read(&[&format!("(1 + a)^{n}*2^-{n}")], &(unit.powi(n) / two.powi(n)), None);

    let k = field(2, "x^64 - 2", Model::Interval, 10);
    let text = vec![format!("(1 + a)^{n}"); 10].join("*");
    assert!(k.parse(&text).unwrap() == (k.generator() + 1).powi(10 * i128::from(n)));
    let long = k.random_element(&mut Random::new(1), 600);
    assert_read(&[&long.to_string(), &long.latex()], &long, Some(600));
}
