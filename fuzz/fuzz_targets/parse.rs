//! Any text is refused with a position, or gives a value that prints and parses back to itself,
//! as plain text and as LaTeX.
//!
//! The first three bytes choose the ring and its extension, and the rest is the text.

#![no_main]

use std::fmt::{Debug, Display};
use std::str::FromStr;

use libfuzzer_sys::fuzz_target;
use zpl_runtime::prelude::*;
use zpl_runtime::{
    BigInt, Exponent, Extension, Fraction, Latex, MultivariateRing, Snapshot, TermOrder,
};

/// Each kernel, and each way to write digits.
const PRIMES: [u128; 7] = [5, 2, 3, 13, 61, 101, (1 << 89) - 1];
const MODES: [PrintMode; 5] =
    [PrintMode::Series, PrintMode::Terse, PrintMode::ValUnit, PrintMode::Digits, PrintMode::Bars];
/// An unramified or a ramified field by the prime, an Eisenstein one, one whose generator is neither
/// its uniformizer nor a unit, and one with an inexact modulus.
const MODULI: [&str; 4] = ["x^2 + x + 1", "x^2 - p", "x^3 - p^2", "x^2 - p + O(p^4)"];
/// A short text such as `x^99999` or `5^-400000` is valid, but its round trip would take the
/// fuzzer's time. This bounds the count of numbers, and the valuations that are written out.
const LARGEST_ROUND_TRIP: usize = 1000;

fn pick<T: Copy>(choices: &[T], byte: u8) -> T {
    choices[usize::from(byte) % choices.len()]
}

#[derive(Debug, PartialEq)]
struct Ball {
    valuation: Exponent,
    precision: Exponent,
    digits: Vec<BigInt>,
}

fn balls(xs: &[Padic]) -> Vec<Ball> {
    let ball = |x: &Padic| Ball {
        valuation: x.valuation(),
        precision: x.precision_absolute(),
        digits: x.digits(),
    };
    xs.iter().map(ball).collect()
}

fn is_slow_to_print(x: &Padic) -> bool {
    let written_out = LARGEST_ROUND_TRIP as u64..=zpl_runtime::limits::MAX_POWER_BITS;
    x.valuation().finite().is_some_and(|v| written_out.contains(&v.unsigned_abs()))
}

fn check<T: Debug + Latex>(
    ring: &Ring,
    text: &str,
    parse: impl Fn(&str) -> Result<T, Error>,
    numbers: fn(&T) -> Vec<Padic>,
) {
    match parse(text) {
        Ok(value) => {
            let xs = numbers(&value);
            if xs.len() <= LARGEST_ROUND_TRIP && !xs.iter().any(is_slow_to_print) {
                for printed in [format!("{value:?}"), value.latex()] {
                    let back = parse(&printed).expect("what we print should parse");
                    assert_eq!(balls(&numbers(&back)), balls(&xs), "{ring}");
                }
            }
        }
        Err(error) => assert!(error.to_string().contains("column"), "{error}"),
    }
    assert_eq!(ring.live_variables(), 0);
}

/// For the types that belong to no ring.
fn check_plain<T: FromStr<Err = Error> + Display + Latex + Debug + PartialEq>(text: &str) {
    match text.parse::<T>() {
        Ok(value) => {
            for printed in [value.to_string(), value.latex()] {
                assert_eq!(printed.parse::<T>().expect("what we print should parse"), value);
            }
        }
        Err(error) => assert!(error.to_string().contains("column"), "{error}"),
    }
}

/// A name that is taken for a variable is read back as one.
fn check_name(ring: &Ring, name: &str) {
    let s = ring.parse_series("O(p) + O(p)*t + O(p)*t^2 + O(t^3)").unwrap();
    let Ok(named) = s.in_variable(name) else { return };
    for printed in [named.to_string(), named.latex()] {
        let back = ring.parse_series(&printed).expect("what we print should parse");
        assert_eq!(balls(back.coefficients()), balls(s.coefficients()));
    }
}

/// One O-term may show fewer digits than an element has, so what is read back need only agree.
fn check_element(ring: &Ring, modulus: &str, text: &str) {
    // The first modulus is reducible for some primes.
    let Ok(field) = Extension::new(&ring.parse_polynomial(modulus).unwrap(), "a") else { return };
    match field.parse(text) {
        Ok(z) if z.coordinates().iter().any(is_slow_to_print) => {}
        Ok(z) => {
            for printed in [z.to_string(), z.latex()] {
                assert!(field.parse(&printed).expect("what we print should parse") == z, "{field}");
            }
        }
        Err(error) => assert!(error.to_string().contains("column"), "{error}"),
    }
}

/// No mutation would pass the checksums, so the text is also tried as lines of a snapshot of the
/// ring, with right ones: after its settings, and alone.
fn check_snapshot(ring: &Ring, text: &str) {
    // A sketch saves these in version 2.
    let x = ring.approx(1, 3);
    let sample = ring.save([&(&x + &x), &x]).unwrap().to_string();
    drop(x);
    let heading = sample.lines().next().unwrap();
    let settings = sample.lines().skip(1).take_while(|line| !line.starts_with("centre"));
    let settings: Vec<&str> = settings.filter_map(|line| line.split('#').next()).collect();
    let signed = |head: &[&str]| {
        let mut words = String::new();
        let line = |line: &str| {
            words.extend(line.split_whitespace().flat_map(|word| [word, " "]));
            format!("\n{line} #{:08x}", crc32fast::hash(words.as_bytes()))
        };
        let lines = head.iter().copied().chain(text.split(';')).chain(["end"]);
        format!("{heading}{}", lines.map(line).collect::<String>())
    };
    for text in [text.into(), signed(&[]), signed(&settings)] {
        match text.parse::<Snapshot>() {
            Ok(snapshot) => {
                assert_eq!(snapshot.to_string().parse::<Snapshot>().unwrap(), snapshot);
                if let Ok(xs) = ring.load(&snapshot) {
                    let again = ring.save(&xs).unwrap().to_string().parse().unwrap();
                    let variables = |xs: &[Padic]| -> Vec<Padic> {
                        xs.iter().filter(|x| x.ring_if_any().is_some()).cloned().collect()
                    };
                    let reloaded = ring.load(&again).unwrap();
                    assert_eq!(balls(&variables(&reloaded)), balls(&variables(&xs)));
                }
            }
            Err(error) => assert!(error.to_string().contains("column"), "{error}"),
        }
        assert_eq!(ring.live_variables(), 0);
    }
}

fuzz_target!(|data: &[u8]| {
    let [p, model, mode, text @ ..] = data else { return };
    let builder = Ring::qp(pick(&PRIMES, *p), pick(Model::ALL, *model));
    // `Digits` is refused for the large primes.
    let Ok(ring) = builder.clone().print_mode(pick(&MODES, *mode)).build() else { return };
    let text = String::from_utf8_lossy(text);
    check(&ring, &text, |text| ring.parse(text), |x| vec![x.clone()]);
    check(&ring, &text, |text| ring.parse_polynomial(text), |f| f.coefficients().to_vec());
    check(&ring, &text, |text| ring.parse_matrix(text), |m| m.entries().to_vec());
    check(&ring, &text, |text| ring.parse_vector(text), Vec::clone);
    check(&ring, &text, |text| ring.parse_series(text), |s| s.coefficients().to_vec());
    check(&ring, &text, |text| ring.parse_laurent_series(text), |s| s.coefficients().to_vec());
    check_plain::<Fraction>(&text);
    check_plain::<Exponent>(&text);
    check_element(&ring, pick(&MODULI, *model / 4), &text);
    check_name(&ring, &text);
    check_snapshot(&ring, &text);
    check_snapshot(&builder.sketched(1).build().unwrap(), &text);
    let several = MultivariateRing::new(&ring, &["x", "y1", "theta"], TermOrder::Lex).unwrap();
    check(&ring, &text, |text| several.parse(text), |f| f.terms().map(|t| t.0.clone()).collect());
});
