//! The search for the factors, by Montes's higher Newton polygons.
//!
//! Expand f in powers of a key φ, and draw the polygon of the valuations of the digits. Each
//! irreducible factor of an edge's residual polynomial stands for a factor of f, and gives a key
//! that is closer to it. If it is simple, that factor of f is irreducible.
//!
//! An edge is read only if the errors of all the digits lie strictly above it. So the search is the
//! same for every polynomial with the known digits. It ends, as each round raises the valuation of
//! the key by 1/deg f at least, and the caps bound the errors.

use std::rc::Rc;

use super::chain::{Chain, Valuation, sum};
use super::floor::{Floor, Floors, Rational, rational, times};
use super::local::{LocalField, ring_of};
use super::newton::{guarded_centres, inverse_modulo_key};
use crate::algebra::division::Divisor;
use crate::algebra::polynomial::polygon::{PolygonPoint, lower_hull};
use crate::residue::finite::Factor;
use crate::{Error, RingElement};

/// The monic factor g of f = g·h whose roots are those at which the last key φ has a greater
/// valuation than `outer` gives it.
#[derive(Clone)]
pub(in crate::algebra) struct Branch<R: LocalField> {
    pub(super) outer: Valuation<R>,
    /// v(φ) is at least this at each root of g.
    pub(super) inner: Rational,
    /// deg g/deg φ.
    pub(super) multiplicity: usize,
    /// μ(h), for any valuation of φ from the outer one on.
    pub(super) cofactor: Rational,
    /// μ(the error of f) − μ(f), for the outer valuation. It is positive.
    pub(super) gap: Floor,
}

impl<R: LocalField> Branch<R> {
    pub(in crate::algebra) fn degree(&self) -> usize {
        self.multiplicity * self.outer.chain.degree()
    }

    /// A divisor of the ramification index of each factor of g, over the field of its coefficients. It
    /// is that of g if the multiplicity is 1.
    pub(in crate::algebra) fn ramification_index(&self) -> usize {
        self.outer.chain.ramification() as usize
    }

    /// A divisor of the residue degree of each factor of g, and that of g if the multiplicity is 1.
    pub(in crate::algebra) fn residue_degree(&self) -> usize {
        self.outer.chain.degree() / self.ramification_index()
    }

    /// μ(f), for the outer valuation.
    pub(super) fn total(&self) -> Rational {
        self.cofactor + times(self.multiplicity, self.outer.slope)
    }
}

/// Where a factor comes from.
#[derive(Clone)]
pub(super) enum Dividend<R: LocalField> {
    /// f itself, made monic.
    Whole,
    Branch(Branch<R>),
}

/// A factor that the digits do not split further: `dividend`/`divisor`.
pub(super) struct Undecided<R: LocalField> {
    pub(super) dividend: Dividend<R>,
    pub(super) divisor: Option<Branch<R>>,
}

/// Sees the irreducible branches and the pending ones before each round. It gives the index of the
/// pending one to follow, or `None` if there is none. Its error ends the search.
type Guide<'a, R> = &'a mut dyn FnMut(&[Branch<R>], &[Branch<R>]) -> Result<Option<usize>, Error>;

/// How the polynomial f splits.
pub(in crate::algebra) struct FactorSearch<'a, R: LocalField> {
    pub(super) f: &'a [R::Element],
    /// The centres of `f`, with guard digits.
    pub(super) centres: Vec<R::Element>,
    /// The branches of multiplicity 1. Each factor has the ramification and residue field of its chain.
    pub(super) irreducible: Vec<Branch<R>>,
    pub(super) undecided: Vec<Undecided<R>>,
    pending: Vec<Branch<R>>,
}

impl<'a, R: LocalField> FactorSearch<'a, R> {
    /// Searches a polynomial whose last coefficient is not zero, and whose degree is not 1. It takes
    /// sound rules, since a first-order model could take its own roundings for digits.
    pub(in crate::algebra) fn new(ring: &R, f: &'a [R::Element]) -> Result<Self, Error> {
        Self::guided(ring, f, &mut |_, pending| Ok(pending.len().checked_sub(1)))
    }

    /// [`new`](Self::new), with the branches in the order that `guide` chooses.
    pub(in crate::algebra) fn guided(
        ring: &R,
        f: &'a [R::Element],
        guide: Guide<'_, R>,
    ) -> Result<Self, Error> {
        let centres = guarded_centres(ring, f)?;
        ring.base_ring().0.while_proved(|| Self::run(f, centres, guide))
    }

    /// A branch for each factor, if all are irreducible.
    pub(in crate::algebra) fn complete(&self) -> Option<&[Branch<R>]> {
        self.undecided.is_empty().then_some(&self.irreducible)
    }

    fn run(
        f: &'a [R::Element],
        centres: Vec<R::Element>,
        guide: Guide<'_, R>,
    ) -> Result<Self, Error> {
        let start = Chain::start(ring_of(&centres));
        let (irreducible, undecided, pending) = (Vec::new(), Vec::new(), Vec::new());
        let mut search = Self { f, centres, irreducible, undecided, pending };
        search.read(&Diagram::new(start, f, None)?)?;
        while let Some(next) = guide(&search.irreducible, &search.pending)? {
            let branch = search.pending.remove(next);
            let diagram = Diagram::new(branch.outer.chain.clone(), search.f, Some(&branch))?;
            if diagram.is_legible() {
                search.read(&diagram)?;
            } else {
                search
                    .undecided
                    .push(Undecided { dividend: Dividend::Branch(branch), divisor: None });
            }
        }
        Ok(search)
    }

    /// Sorts out the stretches between certain vertices.
    fn read(&mut self, diagram: &Diagram<'_, R>) -> Result<(), Error> {
        let hull = &diagram.hull;
        let mut left = None;
        for right in (0..hull.len()).filter(|&i| hull[i].is_certain) {
            match left.replace(right) {
                None => match (hull[right].degree, diagram.up_to(right)) {
                    (0, _) => {}
                    (1, Dividend::Branch(branch)) => self.irreducible.push(branch),
                    (_, dividend) => self.undecided.push(Undecided { dividend, divisor: None }),
                },
                Some(left) if self.split(diagram, left)? => {}
                Some(left) => {
                    let divisor = (hull[left].degree > 0).then(|| diagram.inside(left));
                    self.undecided.push(Undecided { dividend: diagram.up_to(right), divisor });
                }
            }
        }
        Ok(())
    }

    /// Follows each factor of the residual polynomial of the edge that starts at vertex `left`,
    /// and says whether the digits allow that.
    fn split(&mut self, diagram: &Diagram<'_, R>, left: usize) -> Result<bool, Error> {
        let (chain, slope) = (&diagram.chain, diagram.slope(left));
        let (total, gap) =
            (diagram.height(left) + times(diagram.hull[left].degree, slope), diagram.gap(slope));
        if !gap.exceeds(rational(0)) {
            return Ok(false);
        }
        let (start, end) = (diagram.hull[left].degree, diagram.hull[left + 1].degree);
        let (edge, m) = (Valuation { chain: chain.clone(), slope }, chain.degree());
        let digits = &diagram.coordinates[start * m..diagram.coordinates.len().min((end + 1) * m)];
        let residual = edge.residual(digits, diagram.height(left));
        let mut branches = Vec::new();
        for Factor { polynomial, multiplicity } in chain.field().factors(&residual) {
            let Some(outer) = edge.towards(polynomial)? else { return Ok(false) };
            let cofactor = total - times(multiplicity, outer.slope);
            branches.push(Branch { inner: outer.slope, outer, multiplicity, cofactor, gap });
        }
        for mut branch in branches {
            let multiplicity = branch.multiplicity;
            if multiplicity == 1 {
                self.irreducible.push(branch);
                continue;
            }
            // The next polygon's slopes exceed this one by a fraction with this denominator at most.
            branch.inner +=
                Rational::new(1, branch.outer.chain.ramification() * multiplicity as i128);
            if diagram.parent.is_some_and(|parent| parent.multiplicity == multiplicity) {
                self.centre(&mut branch)?;
            }
            self.pending.push(branch);
        }
        Ok(true)
    }

    /// Moves the key φ towards the ℓ-th root of the branch's factor, by the step that removes the
    /// digit of φ^(ℓ − 1). So the digits that its roots share double in each round.
    fn centre(&self, branch: &mut Branch<R>) -> Result<(), Error> {
        let Branch { outer, multiplicity, cofactor, .. } = branch;
        let (chain, ring) = (&outer.chain, outer.chain.guarded());
        let digits = chain.digits(&self.centres, *multiplicity + 1)?;
        let (below, top) = digits[(*multiplicity - 1) * chain.degree()..].split_at(chain.degree());
        // If p divides ℓ the step is mostly too large, which shows before the inverse is computed.
        let (count, floors) = (ring.exact(*multiplicity), outer.floors(below)?);
        let lost = rational(count.valuation().finite().expect("ℓ is not zero"));
        if floors.is_certain() && !floors.least().exceeds(outer.slope + *cofactor + lost) {
            return Ok(());
        }
        let Some(inverse) = inverse_modulo_key(outer, top, *cofactor)? else { return Ok(()) };
        let ratio = Divisor::monic(chain.key()).product(ring, below, &inverse)?;
        let step = ratio.iter().map(|c| c.checked_div(&count)).collect::<Result<Vec<_>, _>>()?;
        if outer.floors(&step)?.least().exceeds(outer.slope) {
            outer.chain = chain.with_key(ring.centres_of(&sum(chain.key(), &step)?)?);
        }
        Ok(())
    }
}

/// The Newton polygon of these valuations, with heights in units of 1/`ramification`.
pub(super) fn polygon(floors: &[Floors], ramification: i128) -> Vec<PolygonPoint> {
    let point = |(degree, floors): (usize, &Floors)| {
        let Floor { value, is_capped } = floors.least();
        let height = (value? * ramification).to_integer() as i64;
        Some(PolygonPoint { degree, height, is_certain: floors.is_certain(), is_capped })
    };
    lower_hull(&floors.iter().enumerate().filter_map(point).collect::<Vec<_>>())
}

/// The digits of f in base φ that stand for the roots of one branch, or for all, and their polygon.
struct Diagram<'a, R: LocalField> {
    chain: Rc<Chain<R>>,
    parent: Option<&'a Branch<R>>,
    coordinates: Vec<R::Element>,
    /// The floors of each digit.
    floors: Vec<Floors>,
    /// The polygon, with heights in units of 1/(the chain's ramification).
    hull: Vec<PolygonPoint>,
}

impl<'a, R: LocalField> Diagram<'a, R> {
    fn new(
        chain: Rc<Chain<R>>,
        f: &[R::Element],
        parent: Option<&'a Branch<R>>,
    ) -> Result<Self, Error> {
        let count = parent.map_or(f.len(), |parent| parent.multiplicity + 1);
        let coordinates = chain.coordinates(f, count)?;
        let floors: Vec<Floors> =
            coordinates.chunks(chain.degree()).map(|c| chain.floors(c)).collect();
        let hull = polygon(&floors, chain.ramification());
        Ok(Self { chain, parent, coordinates, floors, hull })
    }

    /// Whether the polygon still shows the parent's number of roots inside the parent's slope. Roundings
    /// may have cost the digits that did.
    fn is_legible(&self) -> bool {
        let last = self.hull.len() - 1;
        let is_inside = |parent: &Branch<R>| last == 0 || self.slope(last - 1) > parent.outer.slope;
        self.floors.last().is_some_and(|floors| floors.is_certain())
            && self.parent.is_none_or(is_inside)
    }

    fn height(&self, vertex: usize) -> Rational {
        rational(self.hull[vertex].height) / self.chain.ramification()
    }

    /// v(φ) at the roots of the edge that starts at this vertex.
    fn slope(&self, left: usize) -> Rational {
        let width = self.hull[left].width_to(self.hull[left + 1]);
        (self.height(left) - self.height(left + 1)) / i128::from(width)
    }

    /// μ(the error of f) less the least μ(f), if φ has the valuation `slope`.
    fn gap(&self, slope: Rational) -> Floor {
        let noise =
            self.floors.iter().enumerate().map(|(j, floors)| floors.noise + times(j, slope));
        // The parent's gap bounds the errors of the digits that were not computed.
        let beyond = self.parent.map_or(Floor::INFINITE, |parent| {
            parent.gap + parent.total() + times(self.floors.len(), slope - parent.outer.slope)
        });
        let least =
            (0..self.hull.len()).map(|i| self.height(i) + times(self.hull[i].degree, slope));
        noise.fold(beyond, Floor::min) - least.min().expect("the last digit is a vertex")
    }

    /// The factor for all that is to the left of a certain vertex.
    fn up_to(&self, vertex: usize) -> Dividend<R> {
        match self.parent {
            _ if vertex + 1 < self.hull.len() => Dividend::Branch(self.inside(vertex)),
            None => Dividend::Whole,
            Some(parent) if vertex == 0 => Dividend::Branch(parent.clone()),
            Some(parent) => {
                Dividend::Branch(Branch { inner: self.slope(vertex - 1), ..parent.clone() })
            }
        }
    }

    /// The branch for all that is to the left of a certain vertex before the last.
    fn inside(&self, vertex: usize) -> Branch<R> {
        let right = self.slope(vertex);
        let left = vertex.checked_sub(1).map_or(right + 2, |before| self.slope(before));
        // Only this vertex touches the line of a slope in between, so that gap is positive.
        let middle = (left + right) / 2;
        let slope = if self.gap(right).is_below(self.gap(middle)) { middle } else { right };
        let multiplicity = self.hull[vertex].degree;
        Branch {
            outer: Valuation { chain: self.chain.clone(), slope },
            inner: if multiplicity == 1 { slope } else { left },
            multiplicity,
            cofactor: self.height(vertex),
            gap: self.gap(slope),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::FactorSearch;
    use crate::{Model, Ring};

    /// The pairs (e, f) are those of PARI's `idealprimedec`.
    #[test]
    fn a_chain_has_the_ramification_and_residue_degree_of_its_factor() {
        let cases: [(u32, &str, &[[usize; 2]]); 5] = [
            (3, "x^4 - 3*x^2 + 18", &[[2, 2]]),
            (2, "x^4 + 4", &[[2, 1], [2, 1]]),
            (2, "x^4 - 10*x^2 + 1", &[[4, 1]]),
            (2, "x^8 - 40*x^6 + 352*x^4 - 960*x^2 + 576", &[[4, 2]]),
            (3, "x^9 - 28", &[[1, 1], [2, 1], [6, 1]]),
        ];
        for (p, text, expected) in cases {
            let ring = Ring::qp(p, Model::Interval).build().unwrap();
            let f = ring.parse_polynomial(text).unwrap();
            let search = FactorSearch::new(&ring, f.coefficients()).unwrap();
            let mut found = Vec::new();
            for branch in &search.irreducible {
                found.push([branch.ramification_index(), branch.residue_degree()]);
            }
            found.sort_unstable();
            assert_eq!(found, expected, "{text}");
        }
    }
}
