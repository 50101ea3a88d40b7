//! The valuations of a lattice as a grid of coloured cells.

use std::fmt;

use super::Escaped;
use crate::diagnose::heat_map::HeatMap;
use crate::diagnose::wording::shortened;

/// The side of a cell that shows its number, and of a grid whose cells are too many for that.
const CELL: f64 = 34.0;
const GRID: f64 = 680.0;
/// The room above and to the right of the grid for slanted labels of this many characters.
const LABEL_ROOM: f64 = 72.0;
const LABEL_WIDTH: usize = 14;

pub(super) fn write_all(f: &mut fmt::Formatter<'_>, lattices: &[HeatMap]) -> fmt::Result {
    if lattices.is_empty() {
        return Ok(());
    }
    f.write_str(r#"<h2>Precision lattices</h2><div class="lattices">"#)?;
    lattices.iter().try_for_each(|lattice| write_one(f, lattice))?;
    f.write_str(
        "</div><p class=\"aside\">A column for each variable, a row for each generator in echelon \
         form, and in each cell the valuation of the entry; a blank is zero. Dark cells are large \
         errors. The darkest in a column is that variable's own precision, and the digits that its \
         pivot has beyond that are diffused. In a label, # gives the step.</p>\n",
    )
}

fn write_one(f: &mut fmt::Formatter<'_>, lattice: &HeatMap) -> fmt::Result {
    let HeatMap { title, labels, valuations, diffused_digits } = lattice;
    let finite = valuations.iter().flatten().filter_map(|valuation| valuation.finite());
    let (least, most) = (finite.clone().min().unwrap_or(0), finite.max().unwrap_or(0));
    let side = CELL.min(GRID / labels.len() as f64);
    let is_roomy = side == CELL;
    let room = if is_roomy { LABEL_ROOM } else { 0.0 };
    let (width, height) = (side * labels.len() as f64, side * valuations.len() as f64);

    write!(f, "<figure><figcaption>{}<br>", Escaped(title))?;
    write!(f, r#"<span class="aside">diffused digits: {diffused_digits}; valuations {least} "#)?;
    write!(f, r#"<span class="scale"></span> {most}</span></figcaption>"#)?;
    write!(f, r#"<svg class="heat" role="img" aria-label="{}" "#, Escaped(title))?;
    write!(f, r#"width="{0:.0}" viewBox="0 -{room} {0:.0} {1:.0}">"#, width + room, height + room)?;
    write!(f, r#"<rect class="blank" width="{width:.1}" height="{height:.1}"/>"#)?;
    for (j, label) in labels.iter().enumerate().filter(|_| is_roomy) {
        let x = (j as f64 + 0.5) * side;
        write!(f, r#"<text class="label" transform="translate({x} -8) rotate(-45)">"#)?;
        write!(f, "{}</text>", Escaped(shortened(label, LABEL_WIDTH)))?;
    }
    for (i, row) in valuations.iter().enumerate() {
        for (j, (valuation, label)) in row.iter().zip(labels).enumerate() {
            let Some(valuation) = valuation.finite() else { continue };
            let (x, y) = (j as f64 * side, i as f64 * side);
            let paleness = valuation.abs_diff(least) as f64 / most.abs_diff(least).max(1) as f64;
            // The ends of `.scale` in the style sheet.
            let lightness = 28.0 + 60.0 * paleness;
            write!(f, r#"<rect x="{x:.1}" y="{y:.1}" width="{side:.1}" height="{side:.1}" "#)?;
            write!(f, r#"fill="hsl(212,60%,{lightness:.0}%)">"#)?;
            write!(f, "<title>{}: {valuation}</title></rect>", Escaped(label))?;
            if is_roomy {
                let class = if paleness < 0.45 { "on-dark" } else { "on-pale" };
                let (x, y) = (x + side / 2.0, y + side / 2.0);
                write!(f, r#"<text class="{class}" x="{x}" y="{y}">{valuation}</text>"#)?;
            }
        }
    }
    f.write_str("</svg></figure>\n")
}
