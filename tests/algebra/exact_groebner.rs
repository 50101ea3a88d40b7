//! Gröbner bases over Q in three variables.

use std::collections::BTreeMap;

use num_traits::Zero;
use zpl_runtime::{MultivariatePolynomial, TermOrder};

use crate::rational::{Rational, rational};

pub type Exponents = [u32; 3];

/// A polynomial over Q, with no zero coefficient.
pub type Exact = BTreeMap<Exponents, Rational>;

/// Buchberger's algorithm with no criterion.
pub struct Oracle(pub TermOrder);

impl Oracle {
    fn leading(&self, f: &Exact) -> Exponents {
        *f.keys().max_by_key(|e| self.key(e)).unwrap()
    }

    fn key(&self, exponents: &Exponents) -> [i64; 3] {
        let [x, y, z] = exponents.map(i64::from);
        match self.0 {
            TermOrder::Lex => [x, y, z],
            TermOrder::InvLex => [z, y, x],
            _ => [x + y + z, -z, -y],
        }
    }

    /// Subtracts from `f` the multiple of `g` whose leading term is `c` at `top`.
    fn subtract(&self, f: &mut Exact, g: &Exact, c: Rational, top: Exponents) {
        let leading = self.leading(g);
        let factor = c / &g[&leading];
        for (e, c) in g {
            *f.entry([0, 1, 2].map(|k| e[k] + top[k] - leading[k])).or_default() -= c * &factor;
        }
        f.retain(|_, c| !c.is_zero());
    }

    fn divides(&self, g: &Exact, e: &Exponents) -> bool {
        self.leading(g).iter().zip(e).all(|(a, b)| a <= b)
    }

    fn reduce(&self, mut f: Exact, basis: &[Exact]) -> Exact {
        loop {
            let steps =
                f.keys().filter_map(|e| Some((*e, basis.iter().find(|g| self.divides(g, e))?)));
            let Some((top, g)) = steps.max_by_key(|(e, _)| self.key(e)) else { return f };
            let c = f[&top].clone();
            self.subtract(&mut f, g, c, top);
        }
    }

    pub fn basis(&self, mut waiting: Vec<Exact>) -> Vec<Exact> {
        let mut basis: Vec<Exact> = Vec::new();
        waiting.retain(|f| !f.is_empty());
        while let Some(k) = (0..waiting.len()).min_by_key(|&k| self.key(&self.leading(&waiting[k])))
        {
            let f = self.reduce(waiting.swap_remove(k), &basis);
            if f.is_empty() {
                continue;
            }
            waiting.extend(basis.extract_if(.., |g| self.divides(&f, &self.leading(g))));
            for g in &basis {
                let lcm = [0, 1, 2].map(|k| self.leading(&f)[k].max(self.leading(g)[k]));
                let mut s = Exact::new();
                self.subtract(&mut s, &f, rational(1), lcm);
                self.subtract(&mut s, g, rational(-1), lcm);
                waiting.extend(Some(s).filter(|s| !s.is_empty()));
            }
            basis.push(f);
        }
        basis.sort_by_key(|f| self.key(&self.leading(f)));
        let normalised = |f: &Exact| {
            let (top, mut monic) = (self.leading(f), Exact::new());
            self.subtract(&mut monic, f, rational(-1), top);
            monic.remove(&top);
            self.reduce(monic, &basis).into_iter().chain([(top, rational(1))]).collect()
        };
        basis.iter().map(normalised).collect()
    }

    pub fn has_shape_of(&self, truth: &[Exact], basis: &[MultivariatePolynomial]) -> bool {
        let leading = basis.iter().map(|f| f.terms().next().unwrap().1);
        truth.iter().map(|f| self.leading(f)).eq(leading)
    }
}
