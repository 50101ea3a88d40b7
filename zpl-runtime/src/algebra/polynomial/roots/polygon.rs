//! What the Newton polygon of imprecise coefficients says of the roots in the field.

use std::ops::RangeInclusive;

use crate::RingElement;
use crate::algebra::base::Coefficient;
use crate::algebra::polynomial::polygon::{PolygonPoint, lower_hull, points};
use crate::tracker::BigOh;

/// The roots that belong to one stretch of the polygon: as many as it is wide.
pub(super) struct Group {
    pub(super) degrees: RangeInclusive<usize>,
    pub(super) finding: Finding,
}

/// What is known of a group's roots.
pub(super) enum Finding {
    /// The group is one root, the smallest of all, which may be zero. Every other root has a valuation of
    /// at most `others`, which is `None` if there is no other.
    Simple { others: Option<i64> },
    /// The roots have the valuation `distance`, and the residual polynomial of their edge is known.
    Edge { distance: i64 },
    /// An `Edge` with one root, the smallest of all. Every other root has a valuation of at most `others`.
    Innermost { distance: i64, others: Option<i64> },
    /// The digits say only that the roots in the field have at least the valuation `within`.
    Undecided { within: BigOh },
    /// The leading coefficients are doubtful, so the roots may be arbitrarily large, or not exist.
    Unbounded,
}

/// The groups that may have roots in the field, the smallest roots first.
///
/// With a `radius`, the coefficients are the first of a longer polynomial, and are known to stand
/// for all its roots of a greater valuation than that.
pub(super) fn groups(coefficients: &[impl Coefficient], radius: Option<i64>) -> Vec<Group> {
    let points = points(coefficients);
    let mut hull = lower_hull(&points);
    // Roundings may have cost the digits that showed these roots to be inside the radius.
    let is_inside = |edge: &[PolygonPoint]| radius.is_none_or(|r| edge[0].ceiling(edge[1]) > r);
    hull.truncate(1 + hull.windows(2).take_while(|edge| is_inside(edge)).count());

    let mut groups = Vec::new();
    let mut left: Option<usize> = None;
    for right in (0..hull.len()).filter(|&i| hull[i].is_certain) {
        let finding = match left {
            None => innermost(&hull, right, radius),
            Some(left) => match between(&hull[left..=right], &points) {
                Some(Finding::Edge { distance }) if hull[right].degree == 1 => {
                    Some(Finding::Innermost { distance, others: others(&hull, right, radius) })
                }
                finding => finding,
            },
        };
        let degrees = left.map_or(0, |left| hull[left].degree)..=hull[right].degree;
        groups.extend(finding.map(|finding| Group { degrees, finding }));
        left = Some(right);
    }
    let (start, end) = (left.map_or(0, |left| hull[left].degree), coefficients.len() - 1);
    if start < end {
        let is_capped = coefficients[start..].iter().any(RingElement::is_precision_capped);
        let undecided = |r| Finding::Undecided { within: BigOh::input(r + 1).capped_if(is_capped) };
        let finding = radius.map_or(Finding::Unbounded, undecided);
        groups.push(Group { degrees: start..=end, finding });
    }
    groups
}

/// A valuation that the roots to the right of this vertex have at most; `None` if there is none.
fn others(hull: &[PolygonPoint], vertex: usize, radius: Option<i64>) -> Option<i64> {
    hull.get(vertex + 1).map(|&next| hull[vertex].ceiling(next)).max(radius)
}

/// The roots to the left of the first certain vertex, which may be zero.
fn innermost(hull: &[PolygonPoint], vertex: usize, radius: Option<i64>) -> Option<Finding> {
    let point = hull[vertex];
    match point.degree {
        0 => None,
        1 => Some(Finding::Simple { others: others(hull, vertex, radius) }),
        _ => {
            let before = hull[..vertex].last();
            let within = before.map_or(BigOh::NONE, |before| {
                BigOh::input(before.ceiling(point)).capped_if(before.is_capped)
            });
            Some(Finding::Undecided { within })
        }
    }
}

/// The roots between two certain vertices, the ends of `stretch`; `None` if none is in the field.
fn between(stretch: &[PolygonPoint], points: &[PolygonPoint]) -> Option<Finding> {
    let (left, right) = (stretch[0], stretch[stretch.len() - 1]);
    // Raising the doubtful points can only bring the slopes closer together.
    let (least, most) = (stretch[stretch.len() - 2].ceiling(right), left.floor(stretch[1]));
    let is_doubtful = |point: &PolygonPoint| {
        !point.is_certain
            && (left.degree..right.degree).contains(&point.degree)
            && point.height <= left.height - least * left.width_to(*point)
    };
    if least > most {
        None
    } else if stretch.len() > 2 || points.iter().any(is_doubtful) {
        let doubtful = points.iter().filter(|point| is_doubtful(point));
        let is_capped = stretch.iter().chain(doubtful).any(|point| point.is_capped);
        Some(Finding::Undecided { within: BigOh::input(least).capped_if(is_capped) })
    } else {
        Some(Finding::Edge { distance: least })
    }
}
