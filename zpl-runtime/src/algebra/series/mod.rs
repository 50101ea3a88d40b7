//! Power series and Laurent series in one variable, known up to some power of it.

mod arithmetic;
mod coefficients;
mod evaluation;
mod functions;
mod laurent;
mod shifts;
mod truncated;

pub use coefficients::{PowerSeries, PowerSeriesOver};
pub(super) use evaluation::PointOver;
pub use evaluation::Tail;
pub use laurent::{LaurentSeries, LaurentSeriesOver};
