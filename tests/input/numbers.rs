//! The ways to write one number.

use zpl_runtime::prelude::*;

use crate::{MODES, fields, terse};

/// Each text is `expected` in Q_p, whatever the model and the print mode, and makes one variable.
#[track_caller]
fn assert_all_read(p: u32, texts: &[&str], expected: &str) {
    for ring in MODES.into_iter().flat_map(|(_, mode)| fields(p, mode)) {
        for (before, text) in texts.iter().enumerate() {
            assert_eq!(terse(&ring.parse(text).unwrap()), expected, "{ring}: {text}");
            assert_eq!(ring.created_variables(), before + 1);
        }
    }
}

#[track_caller]
fn assert_all_are_17(texts: &[&str]) {
    assert_all_read(5, texts, "17 + O(5^3)");
}

#[test]
fn typed_forms() {
    assert_all_are_17(&[
        "2+3*5+O(5^3)",
        "3*5 + 2 + O(125)",
        "2*5^0 + 3*5^1 + O(5**3)",
        "O(5^3) + 17",
        "+17 - O(5 ^ 3)",
        "-108 + O(5^(3))",
        "(17 + O(5^3))",
        "-(108 + O(5^3))",
        "5^-1 * (85 + O(5^4))",
        "(34 + O(5^3))/2",
        "2 + 5*(3 + 5*O(5))",
        "17 + O(5^3) + O(5^7)",
        "1/(1 - 5) + 111 + O(5^3)",
        "2^4 + 1 + O(25*5)",
        "2 + 3p + O(p^3)",
        "0017 + 0*5^2 + O(5^3)",
    ]);
}

#[test]
fn unicode_forms() {
    assert_all_are_17(&[
        "2 + 3·5 + O(5³)",
        "2⋅5⁰ + 3×5¹ + 𝒪(5³)",
        "−108 + O(5^3)",
        "–108 + 𝑂(𝑝³)",
        "85∗5⁻¹ + 5¹² + O(5³)",
        "34⁄2 + O(5³)",
    ]);
}

#[test]
fn latex_forms() {
    assert_all_are_17(&[
        r"2 + 3 \cdot 5 + O(5^{3})",
        r"$2+3\cdot5+\mathcal{O}(5^3)$",
        r"\( 2 + 3 \times 5 + O\left(5^{3}\right) \)",
        r"\[ \dfrac{85}{5} \, + \, O\big(5^3\big) \]",
        r"$$5^{-1} \cdot -540 + O(5^{3})$$",
        r"\ldots 032",
        r"\dots032_{5}",
    ]);
}

#[test]
fn digits_and_bars() {
    assert_all_are_17(&[
        "...032",
        "…032",
        "… 032",
        ". . . 032",
        "⋯032₅",
        "...032.00",
        "...0|3|2",
        "...1|-2|2",
        "...|0|3|2|.|0",
    ]);
    assert_all_read(5, &["...00.32", "...0|0|.|3|2"], "17/5^2 + O(5^2)");
    assert_all_read(61, &["...0yO", "...0|60|24"], "3684 + O(61^3)");
}

#[test]
fn two_characters_are_read_as_the_ring_prints_them() {
    let read = |mode, text| fields(13, mode).next().unwrap().parse(text).map(|x| terse(&x));
    assert_eq!(read(PrintMode::Digits, "...12").unwrap(), "15 + O(13^2)");
    assert_eq!(read(PrintMode::Bars, "...12").unwrap(), "12 + O(13)");
    assert!(read(PrintMode::Series, "...12").unwrap_err().to_string().contains("ambiguous"));
    assert_all_read(13, &["...1|2"], "15 + O(13^2)");
    assert_all_read(13, &["...|12", "...C"], "12 + O(13)");
    assert_all_read(13, &["...13"], "16 + O(13^2)");
}

#[test]
fn spaces_and_line_ends_do_not_matter() {
    assert_all_are_17(&[
        "  17 + O(5^3)\t",
        "\u{feff}17 + O(5^3)\r\n",
        "17\u{a0}+\u{202f}O(5^3)\u{200b}",
        "2 +\n    3*5\r\n    + O(5^3)\r",
        "\u{feff}\u{a0}...032\n",
        "-1\\\n08 + \\\nO(5^3)",
    ]);
}

#[test]
fn every_way_to_write_a_precision() {
    assert_all_read(5, &["O(1)", "O(5^0)", "7 + O(p^0)"], "O(5^0)");
    assert_all_read(5, &["O(5^-2)", "O(1/25)", "1/5 + O(1/5^2)", r"O(\frac{1}{25})"], "O(5^-2)");
    assert_all_read(5, &["37 + O(5)", "2 + O(p)"], "2 + O(5)");
}

#[test]
fn nothing_is_rounded_before_the_end() {
    assert_all_are_17(&[
        "5^-1000 + 17 - 5^-1000 + O(5^3)",
        "5^-1000000000 + 17 + O(5^3) - 25^-500000000",
        "(1 + 17*5^500 - 1)/5^500 + O(5^3)",
        "(1/3 + 1/6 - 1/2)*5^-900 + 17 + O(5^3)",
        "5^-2 + 4*5^-2 + 4*5^-1 + 16 + O(5^3)",
        "17 + 5^999999999 + O(5^3)",
        "(6^200 - 36^100)/5^300 + 17 + O(5^3)",
    ]);
    // The lowest 300 digits of 1 + (5^300 - 1) cancel, though no two terms are opposite.
    let nines = zpl_runtime::BigInt::from(5).pow(300) - 1;
    assert_all_are_17(&[&format!("(1 + {nines} + 16*5^300 + O(5^303))/5^300")]);
}

#[test]
fn an_integer_is_the_same_however_it_is_written() {
    for ring in fields(5, PrintMode::Series) {
        for (n, texts) in [(-2, ["-2", "-2/1", "10/-5"]), (0, ["0", "0/7", "5^70 - 5^70"])] {
            for text in texts {
                assert_eq!(ring.parse(text).unwrap().to_string(), ring.exact(n).to_string());
            }
        }
        assert_eq!(ring.parse("1 + 5^999999999").unwrap().to_string(), "1 + O(5^60)");
    }
}

#[test]
fn digits_beyond_the_cap_are_reported() {
    for &model in Model::ALL {
        let ring = Ring::zp(5, model).relative_cap(3).build().unwrap();
        for (text, is_capped) in [("...032", false), ("...1032", true), ("17 + O(5^90)", true)] {
            let x = ring.parse(text).unwrap();
            assert_eq!((terse(&x).as_str(), x.is_precision_capped()), ("17 + O(5^3)", is_capped));
        }
    }
}
