//! Buchberger's algorithm, with his two criteria applied as Gebauer and Möller do.
//!
//! The S-polynomials of one degree are reduced together, from the highest monomial down. So each
//! leading coefficient is the best of its column, and one is taken to be zero only if none is known.

use super::monomial::OrderedMonomial;
use super::polynomial::{Terms, add_term};
use super::reduction::{Monic, reduce};
use super::scale::{Neglected, Scale, random_point};
use crate::Error;
use crate::sort::SortShared;

/// A reduced Gröbner basis.
pub(super) struct Basis {
    /// By increasing leading monomial. Their tails may have demoted terms.
    pub(super) members: Vec<Monic>,
    pub(super) neglected: Neglected,
}

/// The reduced Gröbner basis in the monomials' order.
pub(super) fn reduced_basis(generators: Vec<Terms>) -> Result<Basis, Error> {
    let mut state = Buchberger::run(generators.clone(), Doubtful::Dropped)?;
    if state.has_truncated_member && !state.is_confirmed_at_random(&generators) {
        state = Buchberger::run(generators, Doubtful::Demoted)?;
    }
    let mut basis = state.divisors();
    basis.order_with(|a, b| a.leading.cmp(&b.leading));
    let reduced = basis.iter().map(|member| {
        Ok(Monic { leading: member.leading.clone(), tail: reduce(member.tail.clone(), &basis)? })
    });
    Ok(Basis { members: reduced.collect::<Result<_, Error>>()?, neglected: state.neglected })
}

/// What becomes of a doubtful leading coefficient.
#[derive(Clone, Copy, Default)]
enum Doubtful<'a> {
    /// It is dropped, which is right if it cancels whatever the unknown digits are, as most do.
    #[default]
    Dropped,
    /// Its monomial gets a factor ε, so its error still reaches the result.
    Demoted,
    /// The run repeats an earlier one, which chose these pivots, and drops what that one dropped.
    AsBefore(&'a [Pivot]),
}

/// The choice of a row to be a member.
#[derive(PartialEq)]
struct Pivot {
    /// The number of batches of rows before its own.
    batch: usize,
    row: usize,
    leading: OrderedMonomial,
}

#[derive(Default)]
struct Buchberger<'a> {
    /// The generators whose degree has not come yet.
    generators: Vec<Terms>,
    /// The members of the ideal that a pair or the basis needs. The others are gone.
    members: Vec<Option<Monic>>,
    /// Indices of members, none of whose leading monomials divides another's.
    basis: Vec<usize>,
    pairs: Vec<Pair>,
    batch: usize,
    pivots: Vec<Pivot>,
    doubtful: Doubtful<'a>,
    neglected: Neglected,
    /// Whether a row lost a coefficient that the caps alone did not hide, and then became a member.
    /// If that coefficient is not zero, the member is not in the ideal.
    has_truncated_member: bool,
}

/// Two members whose S-polynomial is still to be reduced.
struct Pair {
    members: [usize; 2],
    lcm: OrderedMonomial,
}

/// A member of the ideal that is being reduced.
struct PendingRow {
    terms: Terms,
    scale: Scale,
    /// See [`Buchberger::has_truncated_member`].
    is_truncated: bool,
}

fn leading_degree(terms: &Terms) -> usize {
    terms.keys().next_back().map_or(0, OrderedMonomial::degree)
}

impl<'a> Buchberger<'a> {
    fn run(generators: Vec<Terms>, doubtful: Doubtful<'a>) -> Result<Self, Error> {
        let mut state = Self { generators, doubtful, ..Self::default() };
        while let Some(degree) = state.least_degree() {
            let rows = state.take_rows(degree)?;
            state.echelonise(rows)?;
            state.batch += 1;
        }
        Ok(state)
    }

    /// Whether the coefficients that members lost also vanish at a random point of the generators' balls,
    /// when the run is repeated there with the same pivots.
    fn is_confirmed_at_random(&self, generators: &[Terms]) -> bool {
        let replay = random_point(generators)
            .and_then(|point| Buchberger::run(point, Doubtful::AsBefore(&self.pivots)));
        replay.is_ok_and(|end| !end.has_truncated_member && end.pivots == self.pivots)
    }

    fn member(&self, index: usize) -> &Monic {
        self.members[index].as_ref().expect("a member stays while a pair or the basis names it")
    }

    fn divisors(&self) -> Vec<&Monic> {
        self.basis.iter().map(|&index| self.member(index)).collect()
    }

    fn least_degree(&self) -> Option<usize> {
        let pairs = self.pairs.iter().map(|pair| pair.lcm.degree());
        pairs.chain(self.generators.iter().map(leading_degree)).min()
    }

    /// The generators and the S-polynomials of this degree.
    fn take_rows(&mut self, degree: usize) -> Result<Vec<PendingRow>, Error> {
        let generators = self.generators.extract_if(.., |terms| leading_degree(terms) == degree);
        let mut rows: Vec<PendingRow> = generators
            .map(|terms| PendingRow {
                scale: Scale::of(terms.values()),
                terms,
                is_truncated: false,
            })
            .collect();
        let pairs: Vec<Pair> =
            self.pairs.extract_if(.., |pair| pair.lcm.degree() == degree).collect();
        for Pair { members, lcm } in pairs {
            let [first, second] = members.map(|index| self.member(index).tail_at(&lcm));
            let (mut terms, second) = (first?, second?);
            let scale = Scale::of(terms.values().chain(second.values())).with_leading_one();
            for (monomial, c) in second {
                add_term(&mut terms, monomial, c.checked_neg()?)?;
            }
            rows.push(PendingRow { terms, scale, is_truncated: false });
        }
        Ok(rows)
    }

    /// Reduces the rows by the basis and by one another, and adds what is left to the basis.
    fn echelonise(&mut self, mut rows: Vec<PendingRow>) -> Result<(), Error> {
        self.reduce_all(&mut rows)?;
        while let Some(top) = rows.iter().filter_map(|row| row.terms.keys().next_back()).max()
            && top.demotions() == 0
        {
            let top = top.clone();
            let Some(row) = self.pivot(&rows, &top) else {
                rows.iter_mut().try_for_each(|row| self.neglect(row, &top))?;
                continue;
            };
            self.pivots.push(Pivot { batch: self.batch, row, leading: top });
            let PendingRow { terms, is_truncated, .. } = rows.remove(row);
            self.has_truncated_member |= is_truncated;
            self.insert(terms)?;
            self.reduce_all(&mut rows)?;
        }
        Ok(())
    }

    /// The row with the most digits at the monomial `top`, if one has any.
    fn pivot(&self, rows: &[PendingRow], top: &OrderedMonomial) -> Option<usize> {
        let column = rows.iter().enumerate().filter_map(|(k, row)| Some((k, row.terms.get(top)?)));
        let known = column.filter(|(_, c)| !c.tests_zero());
        let Doubtful::AsBefore(script) = self.doubtful else {
            return known.max_by_key(|(_, c)| c.precision_relative()).map(|(row, _)| row);
        };
        let next = script.get(self.pivots.len())?;
        let is_next =
            |&row: &usize| next.batch == self.batch && next.leading == *top && next.row == row;
        known.map(|(row, _)| row).find(is_next)
    }

    /// Takes the row's coefficient at `top` not to lead.
    fn neglect(&mut self, row: &mut PendingRow, top: &OrderedMonomial) -> Result<(), Error> {
        let Some(c) = row.terms.remove(top) else { return Ok(()) };
        match self.doubtful {
            Doubtful::Dropped => {
                row.is_truncated |= !c.is_surely_zero() && !c.is_precision_capped()
            }
            Doubtful::Demoted => {
                add_term(&mut row.terms, top.clone().with_demotions(1), c.clone())?
            }
            Doubtful::AsBefore(_) => {
                row.is_truncated |= !c.is_doubtful();
                return Ok(());
            }
        }
        self.neglected.add(&c, row.scale)
    }

    fn reduce_all(&self, rows: &mut [PendingRow]) -> Result<(), Error> {
        let divisors = self.divisors();
        for row in rows {
            row.terms = reduce(std::mem::take(&mut row.terms), &divisors)?;
        }
        Ok(())
    }

    /// Adds a remainder to the basis, with the pairs that the criteria do not rule out.
    fn insert(&mut self, remainder: Terms) -> Result<(), Error> {
        let Some(new) = Monic::new(remainder)? else { return Ok(()) };
        let leading = new.leading.clone();
        let index = self.members.len();
        self.members.push(Some(new));

        let mut pairs = Vec::new();
        for pair in std::mem::take(&mut self.pairs) {
            if !self.is_chained_through(&pair, &leading)? {
                pairs.push(pair);
            }
        }
        pairs.extend(self.pairs_with(index)?);
        self.pairs = pairs;

        let mut basis = std::mem::take(&mut self.basis);
        basis.retain(|&old| !leading.divides(&self.member(old).leading));
        basis.push(index);
        self.basis = basis;
        self.drop_unused_members();
        Ok(())
    }

    /// The chain criterion: whether the pairs with a new member, both smaller, stand for `pair`.
    fn is_chained_through(&self, pair: &Pair, leading: &OrderedMonomial) -> Result<bool, Error> {
        let [first, second] = pair.members.map(|index| self.member(index).leading.lcm(leading));
        Ok(leading.divides(&pair.lcm) && first? != pair.lcm && second? != pair.lcm)
    }

    /// The pairs of a new member with the basis: one for each lcm that no other divides (the chain
    /// criterion), unless coprime leading monomials have that lcm (the product criterion).
    fn pairs_with(&self, new: usize) -> Result<Vec<Pair>, Error> {
        let leading = |index: usize| &self.member(index).leading;
        let is_coprime = |pair: &Pair| leading(pair.members[0]).is_coprime_to(leading(new));
        let mut candidates = (self.basis.iter())
            .map(|&old| Ok(Pair { members: [old, new], lcm: leading(old).lcm(leading(new))? }))
            .collect::<Result<Vec<_>, Error>>()?;
        // A divisor comes before its multiples in every term order.
        candidates
            .order_with(|a, b| a.lcm.cmp(&b.lcm).then_with(|| is_coprime(b).cmp(&is_coprime(a))));
        let mut minimal: Vec<Pair> = Vec::new();
        for pair in candidates {
            if !minimal.iter().any(|kept| kept.lcm.divides(&pair.lcm)) {
                minimal.push(pair);
            }
        }
        minimal.retain(|pair| !is_coprime(pair));
        Ok(minimal)
    }

    /// Drops the members that no pair and no basis names, since each live number is a column of the tracker.
    fn drop_unused_members(&mut self) {
        let mut is_used = vec![false; self.members.len()];
        for &index in self.pairs.iter().flat_map(|pair| &pair.members).chain(&self.basis) {
            is_used[index] = true;
        }
        for (member, is_used) in self.members.iter_mut().zip(is_used) {
            member.take_if(|_| !is_used);
        }
    }
}
