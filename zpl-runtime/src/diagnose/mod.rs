//! A profiler for digits: where an algorithm loses them, and how many it needs.
//!
//! [`Ring::record`](crate::Ring::record) runs your code and returns a [`Report`], which is plain
//! data. It can be read as [warnings](Report::warnings), as a table (`Display`), as a
//! [web page](Report::to_html), in rustc's style (`Report::print`, with the `terminal` feature) and
//! as JSON (through `serde_json`, with the `serde` feature).
//!
//! [`least_relative_cap`] and [`sensitivity`] tell how many digits the ring and the inputs need.
//!
//! ```
//! use zpl_runtime::{diagnose::WarningKind, prelude::*};
//!
//! let z2 = Ring::zp(2, Model::LatticeCap).build()?;
//! let (x, y) = (z2.approx(987, 10), z2.approx(21, 5));
//! let recording = z2.record(|| {
//!     let (u, v) = (&x + &y, &x - &y);
//!     &u + &v // the errors of y cancel
//! });
//! let warnings = recording.report.warnings();
//! assert_eq!(warnings.len(), 1);
//! assert_eq!(warnings[0].kind, WarningKind::Unstable);
//! assert_eq!(warnings[0].title, "interval arithmetic loses 6 digits here");
//! # Ok::<(), Error>(())
//! ```

mod cap;
mod heat_map;
mod html;
#[cfg(feature = "serde")]
mod json;
mod record;
mod report;
mod sensitivity;
mod source;
mod summary;
#[cfg(feature = "terminal")]
mod terminal;
mod warning;
mod wording;

pub use cap::{CapAdvice, least_relative_cap};
pub use heat_map::HeatMap;
pub use record::{Panicked, Recording};
pub use report::{Limits, Loss, Moment, Report, Site, ZeroTests};
pub use sensitivity::{Derivative, OutputSensitivity, Sensitivity, sensitivity};
pub use source::{Listing, Place};
pub use warning::{Warning, WarningKind};
