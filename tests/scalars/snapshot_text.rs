//! The text of a snapshot.

use zpl_runtime::limits::MAX_TEXT_BYTES;
use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, Snapshot};

/// Files in version 1 of the format. Every release must open them.
const PROVED: &str = include_str!("../cases/snapshots/1-proved.txt");
const FLOAT: &str = include_str!("../cases/snapshots/1-float.txt");

/// A file in version 2.
const MIXED: &str = include_str!("../cases/snapshots/2-mixed.txt");

fn loaded(text: &str) -> Result<Vec<Padic>, Error> {
    let snapshot: Snapshot = text.parse()?;
    snapshot.builder().build()?.load(&snapshot)
}

/// x + y, x − y, x·y, 0 and x + y again, for x = 987 + O(2^10) and y = 21 + O(2^5); then 1/3.
#[test]
fn version_1_opens() -> Result<(), Error> {
    let xs = loaded(PROVED)?;
    let ring = xs[0].ring();
    assert_eq!(ring.to_string(), "Z_2 (LatticeProved, relative cap 20, absolute cap 50)");
    assert_eq!(ring.number_of_guesses(), 1);
    assert_eq!((&xs[0] + &xs[1]).to_string(), "1974 + O(2^11)");
    // (x + y)·987 − x·y is 974169, with the errors 966·2^10 and 2^15.
    assert_eq!((&xs[0] * 987 - &xs[2]).to_string(), "1369 + O(2^11)");
    assert!(xs[3].is_zero() && ring.number_of_guesses() == 1);
    assert_eq!((&xs[4] - &xs[0]).precision_absolute(), 25);
    assert_eq!(
        (xs[5].to_string().as_str(), xs[5].is_precision_capped()),
        ("699051 + O(2^20)", true)
    );

    let xs = loaded(FLOAT)?;
    let ring = "Q_2 (LatticeFloat, relative cap 20, sketched with joint 5 and seed 7)";
    assert_eq!(xs[0].ring().to_string(), ring);
    assert_eq!((&xs[0] + &xs[1]).to_string(), "1974 + O(2^11)");
    assert_eq!(xs[3].to_string(), "0");
    for text in [PROVED, FLOAT] {
        assert_eq!(text.parse::<Snapshot>()?.to_string(), text.replace("\r\n", "\n").trim_end());
    }
    Ok(())
}

/// x + y, x − y, x, x·y and z, for x = 987 + O(101^10), y = 21 + O(101^5) and z = 5 + O(101^3).
#[test]
fn version_2_opens() -> Result<(), Error> {
    let xs = loaded(MIXED)?;
    let ring =
        "Z_101 (LatticeProved, relative cap 20, absolute cap 40, sketched with joint 1 and seed 7)";
    assert_eq!(xs[0].ring().to_string(), ring);
    assert_eq!((&xs[0] + &xs[1]).to_string(), "1974 + O(101^10)");
    assert_eq!((&xs[0] + &xs[1] - &xs[2] * 2).to_string(), "O(101^20)");
    // With x = 987 + h and y = 21 + k, this is h·k.
    let product = &xs[3] - (&xs[0] - &xs[2]) * 987 - &xs[2] * 21 + 987 * 21;
    assert_eq!((product.to_string().as_str(), product.is_precision_capped()), ("O(101^15)", false));
    assert_eq!(xs[4].to_string(), "5 + O(101^3)");
    assert_eq!(MIXED.parse::<Snapshot>()?.to_string(), MIXED.replace("\r\n", "\n").trim_end());
    Ok(())
}

#[test]
fn line_ends_marks_and_spaces_do_not_matter() -> Result<(), Error> {
    let snapshot: Snapshot = PROVED.parse()?;
    for end in ["\r\n", "\r", " \n\n\t"] {
        let text = format!("\u{feff}{}", PROVED.replace("\r\n", "\n").replace('\n', end));
        assert_eq!(text.parse::<Snapshot>()?, snapshot);
    }
    Ok(())
}

#[test]
#[cfg(feature = "optional")]
fn serde_keeps_the_text_and_its_checksum() -> Result<(), Error> {
    let snapshot: Snapshot = PROVED.parse()?;
    let json = serde_json::to_string(&snapshot).unwrap();
    assert_eq!(serde_json::from_str::<Snapshot>(&json).unwrap(), snapshot);
    let mixed: Snapshot = MIXED.parse()?;
    assert_eq!(serde_json::from_value::<Snapshot>(serde_json::json!(mixed)).unwrap(), mixed);
    let error = serde_json::from_str::<Snapshot>(&json.replace("prime 2", "prime 3")).unwrap_err();
    assert!(error.to_string().contains("checksum"), "{error}");
    Ok(())
}

fn refusal(text: &str) -> String {
    let error = text.parse::<Snapshot>().unwrap_err();
    assert!(error.to_string().contains("column"), "{error}");
    error.to_string()
}

#[test]
fn every_cut_and_every_edit_is_refused_at_its_line() {
    [PROVED, MIXED].map(str::trim_end).into_iter().for_each(check_cuts_and_edits);
    assert!(refusal(&PROVED.replacen('1', "2", 1)).contains("version 2"));
    assert!(refusal(&MIXED.replacen('2', "1", 1)).contains("expected the line `guesses`"));
    assert!(refusal(&MIXED.replacen('2', "3", 1)).contains("version 3"));
    assert!(refusal("17 + O(5^3)").contains("zpl snapshot"));
    let long = format!("{}{}", PROVED.trim_end(), " ".repeat(MAX_TEXT_BYTES));
    assert_eq!(long.parse::<Snapshot>().unwrap_err().kind(), ErrorKind::LimitExceeded);
}

fn check_cuts_and_edits(text: &str) {
    for (at, c) in text.char_indices() {
        let cut = refusal(&text[..at]);
        assert!(at < "zpl snapshot 1".len() || cut.contains("cut short"), "{cut}");
        if !c.is_whitespace() {
            let line = text[..=at].lines().count();
            for edit in ["", if c == '7' { "8" } else { "7" }] {
                let message = refusal(&format!("{}{edit}{}", &text[..at], &text[at + 1..]));
                assert!(line == 1 || message.contains(&format!("line {line},")), "{message}");
            }
        }
    }
    let lines: Vec<&str> = text.lines().collect();
    for i in 0..lines.len() {
        refusal(&[&lines[..i], &lines[i + 1..]].concat().join("\n"));
        refusal(&[&lines[..=i], &lines[i..]].concat().join("\n"));
    }
}

/// A text with the checksums that the documentation describes.
fn signed(lines: &str) -> String {
    let mut words = String::new();
    let line = |line: &str| {
        words.extend(line.split_whitespace().flat_map(|word| [word, " "]));
        format!("\n{line} #{:08x}", crc32fast::hash(words.as_bytes()))
    };
    format!("zpl snapshot 1{}", lines.split(';').map(line).collect::<String>())
}

#[test]
fn another_programs_text_is_checked() -> Result<(), Error> {
    let head = "ring Q_p;prime 5;model Interval;relative_cap 9;print_mode Terse;guesses 0";
    let with = |body: &str| signed(&format!("{head};{body};end"));
    assert_eq!(loaded(&with("centre 17*p^0;input 4:1*p^3"))?[0].to_string(), "17 + O(5^3)");
    assert_eq!(loaded(&with("constant -2/3"))?[0].to_string(), "-2/3");
    for (body, cause) in [
        ("centre 15*p^0", "p divides"),
        ("centre 1*p^99999999999999999999", "not an integer from"),
        ("centre -1*p^0", "positive"),
        ("centre 1", "such as"),
        ("centre 1*p^0;input 0:1*p^3 0:1*p^4", "two entries"),
        ("centre 1*p^0;exact_zero", "must be 0"),
        ("centre 0;same_as 1", "from 0 to 0"),
        ("same_as 0", "expected a number"),
        ("centre 0 0", "nothing may follow"),
    ] {
        let message = refusal(&with(body));
        assert!(message.contains(cause), "{message}");
    }
    let error = loaded(&with("centre 0;input 0:1*p^-2000000000")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded);
    Ok(())
}

#[test]
fn another_programs_mixed_rows_are_checked() -> Result<(), Error> {
    // This prime needs 2 rows for one number, and 3 for two.
    let head = "ring Q_p;prime 1000000000039;model LatticeCap;relative_cap 9;print_mode Terse";
    let with = |mixing: &str, body: &str| {
        signed(&format!("{head};{mixing};guesses 0;centre 17*p^0;{body};end")).replacen('1', "2", 1)
    };
    let mixing = "sketched 2;seed 0;mixed_joint 1;mixed_rows 2;drawn 18446744073709551615";
    for body in ["mixed_input p^3 0 5", "mixed_input p^2 0;mixed_input 1000000000039"] {
        assert_eq!(loaded(&with(mixing, body))?[0].to_string(), "17 + O(1000000000039^3)");
    }
    for (mixing, body, cause) in [
        (mixing, "mixed_input p^3 5", "needs 2 integers"),
        (mixing, "mixed_input p^3 5 5 5", "needs 2 integers"),
        (mixing, "mixed_input 3 5 5", "such as `p^5`"),
        (mixing, "mixed_input p^3 5 -5", "positive"),
        (&mixing.replace("joint 1", "joint 2"), "capped", "not an integer from 3"),
        (&mixing.replace("joint 1", "joint 3"), "capped", "from 1 to 2"),
        ("mixed_joint 1;mixed_rows 2;drawn 0", "capped", "`sketched`"),
    ] {
        let message = refusal(&with(mixing, body));
        assert!(message.contains(cause), "{message}");
    }
    assert!(
        refusal(&signed(&format!("{head};guesses 0;centre 0;mixed_input p^3 5 5;end")))
            .contains("a number")
    );
    Ok(())
}

#[test]
fn entries_that_would_pass_the_limit_on_a_line_go_on_in_the_next() -> Result<(), Error> {
    let head =
        "ring Q_p;prime 5;model Interval;relative_cap 9;print_mode Terse;guesses 0;centre 1*p^0";
    let unit = "7".repeat(300);
    let line = |half: usize| {
        (0..30_000)
            .fold("input".to_string(), |line, k| line + &format!(" {}:{unit}*p^4", 2 * k + half))
    };
    let snapshot: Snapshot = signed(&format!("{head};{};{};end", line(0), line(1))).parse()?;
    let text = snapshot.to_string();
    assert_eq!((text.matches("input").count(), text.matches(':').count()), (2, 60_000));
    assert!(text.parse::<Snapshot>()? == snapshot);
    Ok(())
}

#[test]
fn the_documentation_shows_the_text_of_its_example() -> Result<(), Error> {
    let ring = Ring::zp(2, Model::LatticeProved).print_mode(PrintMode::Terse).build()?;
    let (x, y) = (ring.approx(987, 10), ring.approx(21, 5));
    let text = ring.save([&(&x + &y), &(&x - &y)])?.to_string();
    let documentation = include_str!("../../zpl-runtime/src/snapshot/data.rs").replace("/// ", "");
    assert!(documentation.replace('\r', "").contains(&text), "{text}");
    Ok(())
}
