//! Line and bar charts in SVG.

use std::fmt::{self, Display};
use std::ops::Range;

const WIDTH: f64 = 480.0;
const HEIGHT: f64 = 200.0;
/// The pixels inside the axes, from the least value to the greatest.
const X_PIXELS: Range<f64> = 46.0..WIDTH - 18.0;
const Y_PIXELS: Range<f64> = HEIGHT - 36.0..10.0;
const MOST_TICK_GAPS: f64 = 6.0;

#[derive(Clone, Copy)]
pub(super) struct ChartPoint {
    pub(super) x: f64,
    pub(super) y: f64,
}

pub(super) struct Curve {
    /// The curve's name in the legend; empty if it has none.
    pub(super) name: &'static str,
    /// The style sheet's class.
    pub(super) class: &'static str,
    pub(super) points: Vec<ChartPoint>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Line,
    /// A line with a dot at each point, since little is known between them.
    Samples,
    Bars,
}

/// Prints as a figure, or as nothing if it has no points.
pub(super) struct Chart {
    pub(super) title: &'static str,
    pub(super) x_name: &'static str,
    pub(super) shape: Shape,
    pub(super) series: Vec<Curve>,
}

/// A scale for integers, which always shows 0.
struct Axis {
    values: Range<f64>,
    pixels: Range<f64>,
    /// The distance between ticks: 1, 2 or 5 times a power of ten.
    gap: f64,
}

impl Axis {
    fn new(values: impl Iterator<Item = f64> + Clone, pixels: Range<f64>) -> Self {
        let values = values.clone().fold(0.0, f64::min)..values.fold(1.0, f64::max);
        let least_gap = ((values.end - values.start) / MOST_TICK_GAPS).max(1.0);
        let power = 10_f64.powf(least_gap.log10().floor());
        let factor = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= least_gap);
        Self { values, pixels, gap: factor.unwrap_or(10.0) * power }
    }

    /// This axis, out to a tick at each end.
    fn rounded(self) -> Self {
        let (Range { start, end }, gap) = (self.values, self.gap);
        Self { values: (start / gap).floor() * gap..(end / gap).ceil() * gap, ..self }
    }

    fn pixel(&self, value: f64) -> f64 {
        let fraction = (value - self.values.start) / (self.values.end - self.values.start);
        self.pixels.start + fraction * (self.pixels.end - self.pixels.start)
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        let first = (self.values.start / self.gap).ceil() as i32;
        let last = (self.values.end / self.gap).floor() as i32;
        (first..=last).map(|k| f64::from(k) * self.gap)
    }

    /// "−15", "20k", "3M".
    fn label(&self, tick: f64) -> String {
        let units = [(1e9, "G"), (1e6, "M"), (1e3, "k")];
        let unit = units.into_iter().find(|&(unit, _)| self.gap >= unit && tick != 0.0);
        let (unit, letter) = unit.unwrap_or((1.0, ""));
        format!("{}{letter}", tick / unit).replace('-', "−")
    }
}

impl Display for Chart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let points = self.series.iter().flat_map(|series| &series.points);
        if points.clone().next().is_none() {
            return Ok(());
        }
        let margin = if self.shape == Shape::Bars { 0.5 } else { 0.0 };
        let xs = points.clone().flat_map(|point| [point.x - margin, point.x + margin]);
        let x = Axis::new(xs, X_PIXELS);
        let y = Axis::new(points.map(|point| point.y), Y_PIXELS).rounded();

        write!(f, "<figure><figcaption>{}", self.title)?;
        for Curve { name, class, .. } in self.series.iter().rev().filter(|s| !s.name.is_empty()) {
            write!(f, r#" <span class="key {class}">{name}</span>"#)?;
        }
        write!(f, r#"</figcaption><svg class="chart" viewBox="0 0 {WIDTH} {HEIGHT}" role="img" "#)?;
        write!(f, r#"aria-label="{} by {}">"#, self.title, self.x_name)?;
        self.write_axes(f, &x, &y)?;
        for series in &self.series {
            match self.shape {
                Shape::Line => write_line(f, series, &x, &y)?,
                Shape::Samples => {
                    write_line(f, series, &x, &y)?;
                    write_dots(f, series, &x, &y)?;
                }
                Shape::Bars => write_bars(f, series, &x, &y)?,
            }
        }
        f.write_str("</svg></figure>\n")
    }
}

impl Chart {
    fn write_axes(&self, f: &mut fmt::Formatter<'_>, x: &Axis, y: &Axis) -> fmt::Result {
        let Range { start: left, end: right } = X_PIXELS;
        for tick in y.ticks() {
            let (at, class) = (y.pixel(tick), if tick == 0.0 { "zero" } else { "grid" });
            write!(f, r#"<path class="{class}" d="M{left} {at:.1}H{right}"/>"#)?;
            let (end, label) = (left - 6.0, y.label(tick));
            write!(f, r#"<text class="end" x="{end}" y="{at:.1}">{label}</text>"#)?;
        }
        let below = Y_PIXELS.start + 12.0;
        for tick in x.ticks() {
            write!(f, r#"<text x="{:.1}" y="{below}">{}</text>"#, x.pixel(tick), x.label(tick))?;
        }
        let (middle, bottom) = (left.midpoint(right), below + 15.0);
        write!(f, r#"<text x="{middle}" y="{bottom}">{}</text>"#, self.x_name)
    }
}

fn write_line(f: &mut fmt::Formatter<'_>, series: &Curve, x: &Axis, y: &Axis) -> fmt::Result {
    write!(f, r#"<polyline class="{}" points=""#, series.class)?;
    // The first point twice, so that a series of one point shows as a dot.
    for point in series.points.first().into_iter().chain(&series.points) {
        write!(f, "{:.1},{:.1} ", x.pixel(point.x), y.pixel(point.y))?;
    }
    f.write_str(r#""/>"#)
}

fn write_dots(f: &mut fmt::Formatter<'_>, series: &Curve, x: &Axis, y: &Axis) -> fmt::Result {
    write!(f, r#"<path class="dots {}" d=""#, series.class)?;
    for point in &series.points {
        write!(f, "M{:.1} {:.1}h0", x.pixel(point.x), y.pixel(point.y))?;
    }
    f.write_str(r#""/>"#)
}

fn write_bars(f: &mut fmt::Formatter<'_>, series: &Curve, x: &Axis, y: &Axis) -> fmt::Result {
    for point in &series.points {
        let (left, right) = (x.pixel(point.x - 0.4), x.pixel(point.x + 0.4));
        let (top, bottom) = (y.pixel(point.y), y.pixel(0.0));
        write!(
            f,
            r#"<path class="bar {}" d="M{left:.1} {bottom:.1}V{top:.1}H{right:.1}V{bottom:.1}">"#,
            series.class
        )?;
        write!(f, "<title>{}: {}</title></path>", point.x, point.y)?;
    }
    Ok(())
}
