//! Bad text gets its position and its cause.

use zpl_runtime::ErrorKind;
use zpl_runtime::prelude::*;

use crate::cases;

/// Each text is refused at this column, with these words, and creates no variable.
#[track_caller]
fn assert_refused<T: std::fmt::Debug>(
    parse: fn(&Ring, &str) -> Result<T, Error>,
    table: &[(&str, usize, &str)],
) {
    let ring = cases::ring("5", None, Model::LatticeCap);
    for (text, column, cause) in table {
        let error = parse(&ring, text).expect_err(text);
        let message = error.to_string();
        assert_eq!(error.kind(), ErrorKind::Parse, "{message}");
        assert!(message.contains(&format!(" column {column}: ")), "not {column}: {message}");
        assert!(message.contains(cause), "no `{cause}`: {message}");
    }
    assert_eq!(ring.created_variables(), 0);
}

#[test]
fn another_prime() {
    assert_refused(
        Ring::parse,
        &[
            ("17 + O(7^3)", 8, "7 is not a power of the ring's prime 5"),
            ("17 + O(7^0)", 8, "7 is not a power"),
            ("17 + O(10)", 8, "10 is not a power"),
            ("O(0)", 3, "0 is not a power"),
            ("O(x^3)", 3, "x is not a power"),
            ("O(-5)", 1, "not a power"),
            ("...012_7", 7, "the base is 7"),
        ],
    );
}

#[test]
fn bad_digits() {
    assert_refused(
        Ring::parse,
        &[
            ("...052", 5, "the digit `5` is too large for p = 5"),
            ("…0A2", 3, "the digit `A` is too large"),
            ("...0|12|3", 6, "the digit `12` is too large"),
            ("...0||3", 6, "a digit is missing"),
            ("...0|3|", 8, "a digit is missing"),
            ("...0|03", 6, "`03` is not a digit"),
            ("...0.1.2", 7, "expected a digit, found `.`"),
            ("...0?2", 5, "expected a digit, found `?`"),
            ("...032.", 7, "must end with a digit"),
            ("...?", 4, "must end with a digit"),
            ("...", 1, "must be followed by digits"),
            ("4 + 4*5 + ... + O(5^20)", 11, "write every term"),
        ],
    );
}

#[test]
fn zero_denominators() {
    let zero = "the denominator is zero";
    assert_refused(
        Ring::parse,
        &[("1/0", 3, zero), ("0/(5 - 5)", 3, zero), ("0^-1", 1, zero), (r"\frac{1}{0}", 9, zero)],
    );
}

#[test]
fn trailing_text() {
    assert_refused(
        Ring::parse,
        &[
            ("17 + O(5^3) apples", 13, "trailing text `apples`"),
            ("17 O(5^3)", 4, "trailing text `O`"),
            ("1 000", 3, "trailing text `000`"),
            ("1,000", 2, "trailing text `,`"),
            ("3.5", 2, "a product with `*`"),
            ("1e5", 2, "trailing text `e5`"),
            ("0x11", 2, "trailing text `x11`"),
            ("5^2^3", 4, "trailing text `^`"),
            ("17)", 3, "trailing text `)`"),
            ("17$", 3, "trailing text `$`"),
            ("1\u{0}7\u{0}", 2, "encoding"),
            ("17 ± 1", 4, "U+00B1"),
        ],
    );
}

#[test]
fn unfinished_text() {
    assert_refused(
        Ring::parse,
        &[
            ("", 1, "expected a number, found the end of the text"),
            ("17 +", 5, "expected a number"),
            ("17 + O(5^3", 11, "expected `)`"),
            ("17 + O 5", 8, "expected `(` after `O`"),
            ("5^", 3, "an integer exponent"),
            ("5^(1/2)", 5, "expected `)`"),
            ("5⁻", 2, "not an exponent"),
            ("(1}", 3, "expected `)`"),
            ("x", 1, "`x` is not a number"),
        ],
    );
}

#[test]
fn arithmetic_on_inexact_numbers() {
    assert_refused(
        Ring::parse,
        &[
            ("1/(1 + O(5))", 3, "a denominator must be an exact number"),
            ("...01^2", 1, "the base of a power must be an exact number"),
            ("...01*...02", 6, "one factor of a product must be an exact number"),
        ],
    );
}

#[test]
fn an_ellipsis_that_gives_no_precision() {
    let unknown = "ambiguous which digits are known";
    assert_refused(
        Ring::parse,
        &[
            ("17 + ...", 6, unknown),
            ("5^2 + 5 + ...", 11, unknown),
            ("1 + 5 + 5 + ...", 13, unknown),
            ("1 + 5 + 5^2/2 + ...", 17, unknown),
            ("1 + O(5) + ...", 12, unknown),
            ("1 + ... - 5^4", 5, "write every term"),
            ("1 + 5 + ... *5", 13, "trailing text `*`"),
        ],
    );
    assert_refused(Ring::parse_polynomial, &[("1 + x + ...", 9, "use `parse_series`")]);
}

#[test]
fn bad_residues() {
    let another_prime = "not a power of the ring's prime 5";
    assert_refused(
        Ring::parse,
        &[
            ("Mod(17, 49)", 9, another_prime),
            ("Mod(17, 250)", 9, another_prime),
            ("Mod(17, 0)", 9, another_prime),
            ("Mod(17, 1/5)", 9, another_prime),
            ("17 % 7", 6, another_prime),
            ("Mod(17)", 7, "a modulus"),
            ("Mod(1/5, 25)", 5, "5 in its denominator"),
            ("Mod(1 + O(5), 25)", 5, "must be an exact number"),
            ("5*3 mod 125", 5, "write a residue as `Mod(a, m)`"),
            ("17 mod 5*25", 9, "ambiguous where the modulus ends"),
            ("%1 + 2", 1, "found `%`"),
        ],
    );
    assert_refused(
        Ring::parse_polynomial,
        &[
            ("Mod(x, x^2 + 1)", 8, "lies in an extension"),
            ("Mod(x + 1, 25)", 5, "each coefficient"),
            ("3*x + 2 mod 25", 9, "one coefficient or all"),
        ],
    );
}

#[test]
fn bad_series() {
    let endless = "how many terms are known";
    assert_refused(
        Ring::parse_series,
        &[
            ("1 + t", 6, endless),
            ("1 + O(5^3)", 11, endless),
            // SageMath's LaTeX of O(t^n), for every n.
            (r"0 + \cdots", 11, endless),
            ("t^-1 + O(t)", 1, "a power series has no negative power"),
            ("O(t^-1)", 3, "a power series has no negative power"),
            ("1 + t + O(x^2)", 11, "a second variable"),
            ("O(5*t)", 5, "as in `O(t^4)`"),
            ("t^2 + t + ...", 11, "ambiguous which terms"),
            ("t*(1 + t) + ...", 13, "ambiguous which terms"),
            ("1/(1 + O(t))", 3, "must be an exact number"),
        ],
    );
    assert_refused(Ring::parse_polynomial, &[("1 + O(t^2)", 7, "`parse_series`")]);
}

#[test]
fn bad_vectors() {
    assert_refused(
        Ring::parse_vector,
        &[
            ("[1, 2; 3, 4]", 1, "a 2×2 matrix"),
            ("1, 2", 1, "expected a vector"),
            ("(1, 2", 6, "found the end of the text"),
            ("(1, 2]", 6, "another entry or `)`"),
            ("(1,, 2)", 4, "expected a number"),
            ("(1, 2) + (3, 4)", 8, "trailing text"),
            (r"(1, \ldots, 4)", 5, "must be followed by digits"),
        ],
    );
}

#[test]
fn bad_polynomials() {
    assert_refused(
        Ring::parse_polynomial,
        &[
            ("x^2 + y", 7, "`y` is a second variable, after `x`"),
            ("x^-1", 1, "no negative power"),
            ("1/x", 3, "no negative power"),
            ("1/2x", 4, "ambiguous"),
            ("[2,0,0,1]", 1, "start from degree 0 and PARI from the top"),
            ("1e-5", 2, "trailing text `e`"),
            ("1 + x + O(x^2)", 11, "x is not a power"),
            ("(x + 1)*(x - 1)", 8, "expand the expression"),
        ],
    );
}

#[test]
fn bad_matrices() {
    assert_refused(
        Ring::parse_matrix,
        &[
            ("[1, 2; 3]", 8, "row 2 has length 1, but row 1 has length 2"),
            ("[1 2]\n[3 4 5]", 2, "row 2 has length 3"),
            ("[1 2 ... 4]", 6, "may stand for entries"),
            ("[1 2\n 3 4]", 2, "may start a row or continue one"),
            ("[1, 2 3]", 7, "found `3`"),
            ("[1, , 2]", 5, "expected a number"),
            ("[1, 2", 6, "found the end of the text"),
            ("[1 2(3)]", 5, "found `(`"),
            ("[1 2] 3", 7, "trailing text"),
            ("[(1, 2), (3)]", 11, "row 2 has length 1"),
            ("matrix(2,2)", 8, "no entries"),
            ("[...1|0]\n[----+-]\n[...2|0]", 1, "ambiguous"),
            ("1,2\n3", 1, "row 2 has length 1"),
            ("1,,2\n3,4,5", 3, "expected a number"),
            ("\t1\t2\n3\t4\t\n", 1, "expected a number"),
            ("1,5;2,5\n3,5;4,5", 4, "found `;`"),
            ("1,000\n2,500", 3, "thousands"),
            ("1 +\n2", 4, "expected a number"),
            ("a,b\n1,2", 1, "`a` is not a number"),
            ("[\"1, 2]", 4, "a closing quote"),
            ("[1 x]", 4, "`x` is not a number"),
            ("20 x 20 dense matrix over 5-adic Field", 1, "expected a matrix"),
        ],
    );
}

#[test]
fn a_message_counts_lines_and_characters_and_stays_short() {
    let ring = cases::ring("5", None, Model::Interval);
    let message = |text: &str| ring.parse(text).unwrap_err().to_string();
    assert!(message("\u{feff}−1·5 + O(7)").contains("`−1·5 + O(7)` at column 10"));
    for line_end in ["\n", "\r\n", "\r"] {
        let text = ["1 +", "5 +", " O(7)"].join(line_end);
        assert!(message(&text).contains("` O(7)` at line 3, column 4"));
    }
    let long = message(&format!("{}O({})", "1 + ".repeat(1000), "7".repeat(1000)));
    assert!(long.contains("column 4003") && long.len() < 250, "{long}");
}

#[test]
fn z_p_refuses_a_fraction_with_its_position() {
    let ring = Ring::zp(5, Model::LatticeCap).build().unwrap();
    let error = ring.parse_matrix("[1, 1/2; 1/5, 1]").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotIntegral);
    assert!(error.to_string().contains("column 10"), "{error}");
    assert_eq!(ring.live_variables(), 0);
    assert!(ring.parse("1/5 + 4/5").unwrap() == 1);
}
