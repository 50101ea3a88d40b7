//! Reading the reference cases in `tests/cases`.

use serde::de::DeserializeOwned;
use zpl_runtime::BigInt;
use zpl_runtime::prelude::*;

/// The cases in one file, which has one on each line.
pub fn read<T: DeserializeOwned>(name: &str) -> Vec<T> {
    let path = format!("{}/tests/cases/{name}.jsonl", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let cases: Vec<T> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(!cases.is_empty());
    cases
}

/// The ring of a case: Q_p in terse mode, with a relative cap of 60 unless the case gives one.
pub fn ring(p: &str, cap: Option<i64>, model: Model) -> Ring {
    let builder = Ring::qp(p.parse::<BigInt>().unwrap(), model).relative_cap(cap.unwrap_or(60));
    builder.print_mode(PrintMode::Terse).build().unwrap()
}
