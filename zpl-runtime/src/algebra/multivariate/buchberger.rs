//! Buchberger's algorithm, with his two criteria applied as Gebauer and Möller do.
//!
//! The S-polynomials of one degree are reduced together, from the highest monomial down. So each
//! leading coefficient is the best of its column, and one is taken to be zero only if none is known.

use super::monomial::Monomial;
use super::polynomial::{Terms, add_term};
use super::reduction::{Monic, reduce};
use super::scale::Scale;
use crate::Error;

/// The reduced Gröbner basis in the monomials' order, by increasing leading monomial.
pub(super) fn reduced_basis(generators: Vec<Terms>) -> Result<Vec<Monic>, Error> {
    let mut state = Buchberger { generators, ..Buchberger::default() };
    while let Some(degree) = state.least_degree() {
        let rows = state.take_rows(degree)?;
        state.echelonise(rows)?;
    }
    let mut basis = state.divisors();
    basis.sort_by_key(|member| &member.leading);
    let reduced = basis.iter().map(|member| {
        Ok(Monic { leading: member.leading.clone(), tail: reduce(member.tail.clone(), &basis)? })
    });
    reduced.collect()
}

#[derive(Default)]
struct Buchberger {
    /// Those whose degree has not come yet.
    generators: Vec<Terms>,
    /// The members of the ideal that a pair or the basis needs. The others are gone.
    members: Vec<Option<Monic>>,
    /// Indices of members, none of whose leading monomials divides another's.
    basis: Vec<usize>,
    pairs: Vec<Pair>,
}

/// Two members whose S-polynomial is still to be reduced.
struct Pair {
    members: [usize; 2],
    lcm: Monomial,
}

/// A member of the ideal that is being reduced.
struct Row {
    terms: Terms,
    scale: Scale,
}

fn leading_degree(terms: &Terms) -> usize {
    terms.keys().next_back().map_or(0, Monomial::degree)
}

impl Buchberger {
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
    fn take_rows(&mut self, degree: usize) -> Result<Vec<Row>, Error> {
        let generators = self.generators.extract_if(.., |terms| leading_degree(terms) == degree);
        let mut rows: Vec<Row> =
            generators.map(|terms| Row { scale: Scale::of(terms.values()), terms }).collect();
        let pairs: Vec<Pair> =
            self.pairs.extract_if(.., |pair| pair.lcm.degree() == degree).collect();
        for Pair { members, lcm } in pairs {
            let [first, second] = members.map(|index| self.member(index).tail_at(&lcm));
            let (mut terms, second) = (first?, second?);
            let scale = Scale::of(terms.values().chain(second.values())).with_leading_one();
            for (monomial, c) in second {
                add_term(&mut terms, monomial, -c)?;
            }
            rows.push(Row { terms, scale });
        }
        Ok(rows)
    }

    /// Reduces the rows by the basis and by one another, and adds what is left to the basis.
    fn echelonise(&mut self, mut rows: Vec<Row>) -> Result<(), Error> {
        self.reduce_all(&mut rows)?;
        while let Some(top) = rows.iter().filter_map(|row| row.terms.keys().next_back()).max() {
            let top = top.clone();
            let column =
                rows.iter().enumerate().filter_map(|(k, row)| Some((k, row.terms.get(&top)?)));
            match column.filter(|(_, c)| !c.is_zero()).max_by_key(|(_, c)| c.precision_relative()) {
                Some((best, _)) => {
                    self.insert(rows.remove(best).terms)?;
                    self.reduce_all(&mut rows)?;
                }
                None => {
                    for Row { terms, scale } in &mut rows {
                        terms.remove(&top).map_or(Ok(()), |c| scale.neglect(&c))?;
                    }
                }
            }
        }
        Ok(())
    }

    fn reduce_all(&self, rows: &mut [Row]) -> Result<(), Error> {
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
    fn is_chained_through(&self, pair: &Pair, leading: &Monomial) -> Result<bool, Error> {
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
        candidates.sort_by_cached_key(|pair| (pair.lcm.clone(), !is_coprime(pair)));
        let mut minimal: Vec<Pair> = Vec::new();
        for pair in candidates {
            if !minimal.iter().any(|kept| kept.lcm.divides(&pair.lcm)) {
                minimal.push(pair);
            }
        }
        minimal.retain(|pair| !is_coprime(pair));
        Ok(minimal)
    }

    /// Every live number is a column of the tracker, so none is kept longer than it is needed.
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
