//! The stored form. `version_1.json` must stay readable, and is never regenerated.

use serde_json::{Value, json};
use zpl_runtime::Exponent;
use zpl_runtime::diagnose::{Report, WarningKind};
use zpl_runtime::prelude::*;

use crate::somos_report;

const VERSION_1: &str = include_str!("version_1.json");

fn read(text: &str) -> serde_json::Result<Report> {
    serde_json::from_str(text)
}

#[test]
fn a_report_survives_the_round_trip() {
    for &model in Model::ALL {
        let report = somos_report(model, 100);
        assert_eq!(read(&serde_json::to_string(&report).unwrap()).unwrap(), report);
    }
}

#[test]
fn version_1_is_read() {
    // The paper's u + v, with x = 987 + O(2^10) and y = 21 + O(2^5).
    let report = read(VERSION_1).unwrap();
    assert_eq!((report.model, report.steps), (Model::LatticeCap, 5));
    let warning = &report.warnings()[0];
    assert_eq!((warning.kind, warning.site.interval_loss.total), (WarningKind::Unstable, 6));
    assert_eq!(warning.site.place.expression.as_deref(), Some("u + v"));
    assert_eq!(warning.site.zero_tests.least_precision, Exponent::Infinite);
    assert!(report.to_text().contains("^^^^^ in its only run"));
}

#[test]
fn other_text_is_refused_with_the_reason() {
    let later = read(&VERSION_1.replace("\"version\": 1", "\"version\": 2"));
    assert!(later.unwrap_err().to_string().contains("version 2"));
    for text in ["", "{}", &VERSION_1[..500], &VERSION_1.replace("infinity", "many")] {
        assert!(read(text).is_err());
    }
}

/// The JSON pointers of all numbers, texts and lists in `value`.
fn pointers(value: &Value, path: &str) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Object(fields) => fields.iter().map(|(key, child)| (key.clone(), child)).collect(),
        Value::Array(items) => (0..).map(|i: usize| i.to_string()).zip(items).collect(),
        _ => Vec::new(),
    };
    let below = children.iter().flat_map(|(key, child)| pointers(child, &format!("{path}/{key}")));
    below.chain([path.to_owned()]).collect()
}

#[test]
fn an_edited_file_is_refused_or_drawn_without_a_panic() {
    let original: Value = serde_json::from_str(VERSION_1).unwrap();
    let odd = [json!(0), json!(u32::MAX), json!(u64::MAX), json!(i64::MIN), json!(""), json!([])];
    let mut drawn = 0;
    for pointer in pointers(&original, "") {
        for value in &odd {
            let mut edited = original.clone();
            *edited.pointer_mut(&pointer).unwrap() = value.clone();
            let Ok(report) = serde_json::from_value::<Report>(edited) else { continue };
            assert!(report.to_text().len() + report.to_html("").len() < 100_000, "{pointer}");
            drawn += 1;
        }
    }
    assert!(drawn > 100);
}
