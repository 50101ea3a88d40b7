//! The terminal report and the web page.

use std::process::Command;

use zpl_runtime::diagnose::Report;
use zpl_runtime::prelude::*;

use crate::{SOMOS_STEP, ring, site, somos_report};

/// The text above the first run of carets in a terminal report.
fn underlined(text: &str) -> String {
    let lines: Vec<&str> = text.lines().collect();
    let row = lines.iter().position(|line| line.contains("^^")).expect(text);
    let pairs = lines[row - 1].chars().zip(lines[row].chars());
    pairs.filter(|&(_, below)| below == '^').map(|(above, _)| above).collect()
}

#[test]
fn the_expression_is_underlined_at_its_line() {
    let report = somos_report(Model::LatticeCap, 100);
    let source = include_str!("main.rs").lines();
    let (line, code) =
        (1..).zip(source).filter(|(_, code)| code.contains(SOMOS_STEP)).last().unwrap();
    let column = code.find(SOMOS_STEP).unwrap() + 1;
    let text = report.to_text();
    assert!(text.contains(&format!("main.rs:{line}:{column}\n")), "{text}");
    assert_eq!(underlined(&text), SOMOS_STEP);
    assert!(text.contains("= help: "));
}

#[test]
fn a_report_degrades_without_its_source() {
    let mut report = somos_report(Model::LatticeCap, 100);
    let place = site(&report, SOMOS_STEP).place.to_string();
    report.listings.clear();
    assert_eq!(underlined(&report.to_text()), SOMOS_STEP);
    report.sites.iter_mut().for_each(|site| site.place.expression = None);
    for text in [report.to_text(), report.to_html("")] {
        assert!(text.contains(&place) && text.contains("of 97 runs"), "{text}");
    }
}

#[test]
fn plain_operators_are_underlined_from_the_file() {
    let z3 = ring(3, Model::LatticeCap);
    let é = z3.approx(121, 5);
    let report = z3.record(|| (&é, &é + &é + é.add_bigoh(9), 1).1).report;
    assert_eq!(underlined(&report.to_text()), "&é + &é + é.add_bigoh(9)");
    let report = z3.record(|| é.checked_div(&z3.exact(0)).is_ok()).report;
    assert_eq!(underlined(&report.to_text()), "checked_div(&z3.exact(0))");
}

/// Runs itself again in processes of their own, which only print a report.
#[test]
fn printing_suits_its_surroundings() {
    const CHILD: &str = "ZPL_ONLY_PRINT";
    if std::env::var_os(CHILD).is_some() {
        return somos_report(Model::LatticeCap, 20).print().unwrap();
    }
    let printed = |variables: &[&str]| {
        let output = Command::new(std::env::current_exe().unwrap())
            .args(["--nocapture", "printing_suits_its_surroundings"])
            .env(CHILD, "1")
            .current_dir(std::env::temp_dir()) // away from the source files
            .env_remove("NO_COLOR")
            .env_remove("CLICOLOR_FORCE")
            .envs(variables.iter().map(|name| (name, "1")))
            .output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    let piped = printed(&[]);
    assert!(!piped.contains('\x1b'));
    assert!(piped.contains("(a, b, c, d) = (b, c, d, (b * d + c * c) / a);"));
    assert!(printed(&["CLICOLOR_FORCE"]).contains('\x1b'));
    assert!(!printed(&["CLICOLOR_FORCE", "NO_COLOR"]).contains('\x1b'));
}

const HOSTILE: &str = "</title></code><script>alert(1)</script>\"'><img src=x>`\x1b[31m\u{202e}";

/// A report with the hostile text in every field that holds text.
fn hostile_report() -> Report {
    let z2 = ring(2, Model::LatticeCap);
    let mut report = somos_report(Model::LatticeCap, 20);
    report.add_lattice(HOSTILE, [(HOSTILE, &z2.approx(1, 3))]).unwrap();
    report.ring = HOSTILE.into();
    report.panic = Some(HOSTILE.into());
    for listing in &mut report.listings {
        listing.file = HOSTILE.into();
        listing.text = listing.text.replace(SOMOS_STEP, HOSTILE) + HOSTILE;
    }
    for site in &mut report.sites {
        site.place.file = HOSTILE.into();
        site.place.expression = Some(HOSTILE.into());
        site.last_refusal = Some(HOSTILE.into());
    }
    report
}

#[test]
fn text_from_the_program_is_escaped() {
    let report = hostile_report();
    let page = report.to_html(HOSTILE);
    assert!(page.contains("&lt;script&gt;alert(1)&lt;/script&gt;&quot;&#39;&gt;"));
    for raw in ["<script", "<img", "</title></code>", "\"'"] {
        assert!(!page.contains(raw), "{raw}");
    }
    for text in [page, report.to_text()] {
        assert!(!text.contains(['\x1b', '\u{202e}']));
    }
}

#[test]
fn the_page_has_every_part_and_needs_nothing_else() {
    let page = somos_report(Model::LatticeCap, 100).to_html("SOMOS-4");
    let marked = format!(">{SOMOS_STEP}</mark>);");
    let parts =
        ["Absolute precision", "Diffused digits", "Live variables", "class=\"heat\"", &marked];
    for part in parts {
        assert!(page.contains(part), "{part}");
    }
    for outside in ["http:", "https:", "src=", "href=", "url(", "@import", "<script"] {
        assert!(!page.contains(outside), "{outside}");
    }
}

#[test]
fn every_model_and_an_empty_run_draw_cleanly() {
    for &model in Model::ALL {
        let z2 = ring(2, model);
        let reports =
            [z2.record(|| ()).report, z2.record(|| z2.exact(0)).report, somos_report(model, 100)];
        for report in reports {
            let page = report.to_html("");
            assert!(!page.contains("NaN") && !page.contains("inf,"), "{model}");
            assert!(report.to_text().ends_with(&report.to_string()));
        }
    }
}
