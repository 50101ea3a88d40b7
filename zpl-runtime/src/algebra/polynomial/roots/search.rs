//! The search for the roots, in any field.

use super::polygon::{self, Finding, Group};
use crate::algebra::polynomial::polygon::{lower_hull, points};
use crate::tracker::BigOh;
use crate::{BaseRing, Cluster, Error, Roots};

/// The x in an algebraic closure with v(x − `point`) > `radius`, of which exactly `roots` are roots.
pub(in crate::algebra) struct Disc<C> {
    pub(in crate::algebra) point: C,
    pub(in crate::algebra) radius: i64,
    pub(in crate::algebra) roots: usize,
}

/// What the search asks of a field: the Taylor expansions of one polynomial, at exact points.
pub(in crate::algebra) trait Expander<C> {
    /// The point 0.
    fn origin(&self) -> Result<C, Error>;

    /// A point of the disc that is close to the mean of its m roots: one Newton step towards the
    /// root of the (m − 1)-th derivative. So the digits that they share double in each round.
    fn middle(&self, disc: &Disc<C>) -> Result<C, Error>;

    /// The first `count` Taylor coefficients at `point`. They are linear in the polynomial's own, so
    /// the lattice models keep all that they know of them.
    fn taylor(&self, point: &C, count: usize) -> Result<Vec<C>, Error>;

    /// Sorts the roots x with v(x − `point`) = `distance` by their next digit, from the Taylor
    /// coefficients along their `edge`.
    fn next_digits(&self, point: &C, edge: &[C], distance: i64) -> Result<Vec<Disc<C>>, Error>;

    /// A simple root. Every other root x has v(x − `start`) ≤ `others`, and this one is closer, so
    /// Newton's iteration converges from there. `None` if roundings hide the derivative.
    fn root(&self, start: &C, others: Option<i64>) -> Result<Option<C>, Error>;

    /// `point` + `within`, independent of every other number.
    fn ball(&self, point: &C, within: BigOh) -> Result<C, Error>;
}

/// The [gap](crate::step::implicit_remainder) that the terms of degree two and up leave, at a root
/// `point` + t with v(t) ≥ `floor`. For `others`, see [`Expander::root`].
///
/// Write f(`point` + t) = g₀ + g₁·t + g₂·t² + …. By the Newton polygon v(gₖ/g₁) ≥ (1 − k)·`others`, so
/// (g₂·t² + …)/g₁ has v(t) − `others` more digits than t.
pub(in crate::algebra) fn gap_of_root(floor: i64, others: Option<i64>) -> BigOh {
    others.map_or(BigOh::NONE, |others| BigOh::remainder(floor - others))
}

/// The roots of the polynomial with these coefficients, up to the `most`-th simple one.
pub(in crate::algebra) fn search<R: BaseRing>(
    expander: &impl Expander<R::Element>,
    coefficients: &[R::Element],
    most: usize,
) -> Result<Roots<R>, Error> {
    let mut search = RootSearch::new(expander, most);
    search.read(&expander.origin()?, coefficients, None)?;
    while let Some(disc) = search.discs.pop() {
        let point = expander.middle(&disc)?;
        search.read(&point, &expander.taylor(&point, disc.roots + 1)?, Some(disc.radius))?;
    }
    Ok(search.roots)
}

/// What the digits say of the roots that are nearest to a point.
pub(crate) enum Nearest<C> {
    Root(C),
    /// So many are equally near.
    Several(usize),
    Undecided,
}

/// The root that is nearest to `point`, for a polynomial with `count` coefficients.
pub(in crate::algebra) fn nearest<R: BaseRing>(
    expander: &impl Expander<R::Element>,
    point: &R::Element,
    count: usize,
) -> Result<Nearest<R::Element>, Error> {
    let taylor = expander.taylor(point, count)?;
    let hull = lower_hull(&points(&taylor));
    match hull.iter().find(|vertex| vertex.degree > 0) {
        Some(end) if end.is_certain && end.degree == 1 => {}
        Some(end) if end.is_certain && hull[0].is_certain => {
            return Ok(Nearest::Several(end.degree));
        }
        _ => return Ok(Nearest::Undecided),
    }
    let mut search = RootSearch::<R, _>::new(expander, 1);
    search.read(point, &taylor, None)?;
    let Roots { mut simple, clusters, unbounded } = search.roots;
    let root = simple.pop().filter(|_| clusters.is_empty() && unbounded == 0);
    Ok(root.map_or(Nearest::Undecided, Nearest::Root))
}

struct RootSearch<'a, R: BaseRing, E> {
    expander: &'a E,
    roots: Roots<R>,
    /// The search ends at so many simple roots.
    most: usize,
    /// The discs with several roots that are yet to be searched.
    discs: Vec<Disc<R::Element>>,
}

impl<'a, R: BaseRing, E: Expander<R::Element>> RootSearch<'a, R, E> {
    fn new(expander: &'a E, most: usize) -> Self {
        let roots = Roots { simple: Vec::new(), clusters: Vec::new(), unbounded: 0 };
        Self { expander, roots, most, discs: Vec::new() }
    }

    /// Sorts out the roots that these Taylor coefficients at `point` stand for: all of them, or
    /// those in the [`Disc`] of this `radius`.
    fn read(
        &mut self,
        point: &R::Element,
        taylor: &[R::Element],
        radius: Option<i64>,
    ) -> Result<(), Error> {
        for Group { degrees, finding } in polygon::groups(taylor, radius) {
            let multiplicity = degrees.end() - degrees.start();
            match finding {
                _ if self.roots.simple.len() == self.most => break,
                Finding::Unbounded => self.roots.unbounded = multiplicity,
                Finding::Undecided { within } => self.cluster(point, within, multiplicity)?,
                Finding::Simple { others } => self.simple(point, others)?,
                Finding::Innermost { distance, others } => {
                    for disc in self.expander.next_digits(point, &taylor[degrees], distance)? {
                        self.simple(&disc.point, others)?;
                    }
                }
                Finding::Edge { distance } => {
                    for disc in self.expander.next_digits(point, &taylor[degrees], distance)? {
                        match disc.roots {
                            1 => self.simple(&disc.point, Some(distance))?,
                            _ => self.discs.push(disc),
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn simple(&mut self, start: &R::Element, others: Option<i64>) -> Result<(), Error> {
        if self.roots.simple.len() < self.most {
            match (self.expander.root(start, others)?, others) {
                (Some(root), _) => self.roots.simple.push(root),
                (None, Some(others)) => self.cluster(start, BigOh::cap(others + 1), 1)?,
                (None, None) => self.roots.unbounded += 1,
            }
        }
        Ok(())
    }

    fn cluster(
        &mut self,
        point: &R::Element,
        within: BigOh,
        multiplicity: usize,
    ) -> Result<(), Error> {
        self.roots
            .clusters
            .push(Cluster { ball: self.expander.ball(point, within)?, multiplicity });
        Ok(())
    }
}
