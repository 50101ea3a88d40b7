//! The characteristic polynomial of a graded matrix, to the same relative digits in each coefficient.
//!
//! The matrix is A = D·M, where M is integral and D is the diagonal of the p^wᵢ, the *weights*. The
//! coefficient cₖ of x^(n−k) is a sum of minors of size k. So with φ(k) the sum of the k least
//! weights, cₖ/p^φ(k) is a polynomial with integer coefficients in the entries of M. That is what is
//! computed here, modulo p^digits, however large φ is.
//!
//! First A·L = L·H + D·E, for a Hessenberg matrix H, a unimodular L and an E that is zero modulo
//! p^digits. So H is similar to D·(M − E·L⁻¹), which has the coefficients that are sought. Those of H
//! come from a recurrence with no division.

use super::super::{Dense, Modulus, words};
use super::decomposition::{least_entry, shift_by};
use super::dot::Dot;
use super::factor::Factor;
use super::min_plus::least_sums;
use super::product::product;
use super::square::Square;
use crate::progress::{self, Stage};

/// The Hessenberg form may take this many guard digits, plus as many as the result has.
const MOST_GUARD: i64 = 256;

/// The weights wᵢ, which stay the same for the matrices M of one block step.
pub(crate) struct RowWeights {
    weights: Vec<i64>,
    /// The guard digits that the last Hessenberg form needed, with which the next one starts.
    guard: i64,
}

/// A Hessenberg matrix, whose row i is p^`weights[i]` times that of `entries`, read as integers.
struct Hessenberg {
    entries: Square,
    weights: Vec<i64>,
}

impl RowWeights {
    pub(crate) fn new(weights: Vec<i64>) -> Self {
        Self { weights, guard: 0 }
    }

    /// The residues of cₖ/p^φ(k) for k from 1 to n. `None` if they take too many guard digits.
    pub(crate) fn charpoly(&mut self, modulus: &Modulus, m: &Dense) -> Option<Dense> {
        let hessenberg = loop {
            match self.hessenberg(modulus, m) {
                Ok(hessenberg) => break hessenberg,
                Err(lacking) => self.guard += lacking.max(self.guard / 2),
            }
            if self.guard > MOST_GUARD + modulus.digits() {
                return None;
            }
        };
        // The rows of H may be larger than those of A, and then their products cancel.
        let (floors, own) = (least_sums(&self.weights), least_sums(&hessenberg.weights));
        let cancelled = floors.iter().zip(&own).map(|(a, b)| a - b).fold(0, i64::max);
        let wide = with_guard(modulus, cancelled);
        let mut coefficients = hessenberg.charpoly(&wide);
        for k in 1..floors.len() {
            shift_by(&wide, coefficients.entry_mut(k - 1), own[k] - floors[k]);
        }
        Some(coefficients.reduced(modulus))
    }

    /// The derivative of [`charpoly`](Self::charpoly) along each lane of `directions`.
    ///
    /// For a polynomial f with integer coefficients, (f(M + q·h) − f(M))/q is its derivative along h,
    /// modulo q.
    pub(crate) fn derivative(
        &mut self,
        modulus: &Modulus,
        m: &Dense,
        directions: &Dense,
    ) -> Option<Dense> {
        let (n, lanes) = (self.weights.len(), directions.lanes());
        let double = with_guard(modulus, modulus.digits());
        let centre = m.reduced(modulus).reduced(&double);
        let at_centre = self.charpoly(&double, &centre)?;
        let (mut derivative, mut moved) = (Dense::zeros(modulus, n, lanes), centre.clone());
        let stage = Stage::begin();
        for lane in 0..lanes {
            stage.reach(lane, lanes);
            (0..n * n).for_each(|i| words::copy(moved.entry_mut(i), directions.residue(i, lane)));
            if words::is_zero(moved.run()) {
                continue;
            }
            double.shift_up(moved.run_mut(), modulus.digits());
            double.add(moved.run_mut(), centre.run());
            let mut change = self.charpoly(&double, &moved)?;
            double.subtract(change.run_mut(), at_centre.run());
            double.shift_down(change.run_mut(), modulus.digits());
            (0..n).for_each(|k| words::copy(derivative.residue_mut(k, lane), change.entry(k)));
        }
        Some(derivative)
    }

    /// The Hessenberg form H of D·`m`. The error is the number of further guard digits that it needs.
    ///
    /// Column j of L is lⱼ = D·uⱼ/p^bⱼ, for an integral uⱼ whose first j entries are 0 and whose next
    /// is a power of p. The rows are reordered to make that entry of lⱼ equal to 1. Then
    /// p^guard·M·lⱼ = Σ ηᵢⱼ·uᵢ is solved modulo p^(digits + guard), and Hᵢⱼ = ηᵢⱼ·p^(bᵢ − guard).
    fn hessenberg(&self, given: &Modulus, m: &Dense) -> Result<Hessenberg, i64> {
        let (n, modulus) = (self.weights.len(), &with_guard(given, self.guard));
        let (width, dot) = (modulus.words(), Dot::new(modulus, 2 * n));
        let mut m = Square::new(m.reduced(modulus), n);
        modulus.shift_up(m.entries.run_mut(), self.guard);
        modulus.negate(m.entries.run_mut());
        let (mut basis, mut eta) = (Square::zeros(modulus, n), Square::zeros(modulus, n));
        let (mut weights, mut powers) = (self.weights.clone(), Powers::new(modulus));
        let lightest = weights.iter().copied().min().unwrap_or(0);
        let is_flat = weights.iter().all(|&weight| weight == lightest);
        // The valuation of the first entry of each uⱼ.
        let mut depths = Vec::with_capacity(n);
        // What is left of p^guard·M·lⱼ₋₁, after its coordinates ηᵢ,ⱼ₋₁.
        let mut image = vec![0; n * width];
        let stage = Stage::begin();
        for j in 0..n {
            stage.reach(j, n);
            progress::work(n * n);
            let rest = &mut image[j * width..];
            let pivot = j + lightest_entry(modulus, rest, &weights[j..]);
            if pivot > j {
                (0..width).for_each(|word| rest.swap(word, (pivot - j) * width + word));
                weights.swap(j, pivot);
                basis.swap_rows(j, pivot);
                m.swap_rows(j, pivot);
                m.swap_columns(j, pivot);
            }
            let valuation = modulus.valuation(&rest[..width]);
            let content = if is_flat { valuation } else { least_entry(modulus, rest, 0).1 };
            depths.push(valuation - content);
            if content == modulus.digits() {
                rest[0] = 1;
            } else {
                modulus.shift_down(rest, content);
                let mut unit = rest[..width].to_vec();
                modulus.shift_down(&mut unit, depths[j]);
                eta.set(j, j - 1, &unit);
                modulus.shift_up(eta.run_mut(j, j - 1..j), content);
                modulus.invert(&mut unit);
                modulus.multiply(rest, &unit);
            }
            let mut column = rest.to_vec();
            for (x, i) in column.chunks_mut(width).zip(j..) {
                basis.set(i, j, x);
                powers.shift(x, weights[i] - weights[j] - depths[j]);
            }
            let end = j + words::trimmed(&column).len().div_ceil(width);
            column.truncate((end - j) * width);

            image.fill(0);
            for i in 0..n {
                let (known, rest) = image.split_at_mut(i * width);
                let (x, solved) = (&mut rest[..width], i.min(j + 1));
                let earlier = [basis.run(i, 0..solved), &known[..solved * width]];
                dot.subtract(x, [[m.run(i, j..end), &column], earlier]);
                let Some(&depth) = depths.get(i) else { continue };
                if depth > 0 && !words::is_zero(x) {
                    let lacking = depth - modulus.valuation(x);
                    if lacking > 0 {
                        return Err(lacking);
                    }
                    modulus.shift_down(x, depth);
                }
                eta.set(i, j, x);
            }
        }
        for i in (0..n).filter(|_| !is_flat) {
            let row = eta.run_mut(i, i.saturating_sub(1)..n);
            let content = least_entry(modulus, row, 0).1;
            modulus.shift_down(row, content);
            weights[i] += depths[i] + content - self.guard;
        }
        Ok(Hessenberg { entries: eta, weights })
    }
}

impl Hessenberg {
    /// The residues of cₖ/p^φ(k), for this matrix's own weights.
    ///
    /// Let qⱼ be the polynomial of the first j rows and columns. Then qⱼ₊₁ = x·qⱼ − Σ tᵢ·qᵢ over i ≤ j,
    /// where tᵢ is Hᵢⱼ times the entries below the diagonal in rows i + 1 to j. The coefficient of x^d
    /// in qⱼ is kept divided by p^(the sum of the first j weights − ψⱼ(d)), with ψⱼ(d) the sum of the d
    /// greatest of them. So that of qᵢ enters that of qⱼ₊₁ times p^(ψⱼ₊₁(d) − ψᵢ(d)).
    fn charpoly(&self, modulus: &Modulus) -> Dense {
        let (n, width) = (self.weights.len(), modulus.words());
        let dot = Dot::new(modulus, n);
        let (h, mut powers) = (self.entries.reduced(modulus), Powers::new(modulus));
        // Entry (d, i) of `table` is the coefficient of x^d in qᵢ, times that power of p. It is 0 for
        // i < `vanished[d]`. `greatest[d]` is ψ(d), and `chains[i]` is tᵢ without its factor Hᵢⱼ.
        let mut table = Square::zeros(modulus, n + 1);
        let mut vanished: Vec<usize> = (0..=n).collect();
        let (mut chains, mut greatest, mut next) = (Vec::new(), vec![0], vec![0; width]);
        for j in 0..n {
            progress::work(j * j);
            table.run_mut(j, j..j + 1)[0] = 1;
            if j > 0 {
                modulus.multiply(&mut chains, h.at(j, j - 1));
            }
            chains.extend(table.at(j, j));
            let mut factors = chains.clone();
            factors
                .chunks_mut(width)
                .enumerate()
                .for_each(|(i, x)| modulus.multiply(x, h.at(i, j)));

            greatest.push(greatest[j] + self.weights[j]);
            for d in (0..=j).rev() {
                next.fill(0);
                if d > 0 {
                    let with_last = greatest[d - 1] + self.weights[j];
                    let rise = (with_last - greatest[d]).max(0);
                    greatest[d] += rise;
                    powers.shift(table.run_mut(d, vanished[d]..j + 1), rise);
                    words::copy(&mut next, table.at(d - 1, j));
                    powers.shift(&mut next, greatest[d] - with_last);
                }
                while vanished[d] < j && words::is_zero(table.at(d, vanished[d])) {
                    vanished[d] += 1;
                }
                let terms = table.run(d, vanished[d]..j + 1);
                dot.subtract(&mut next, [[&factors[vanished[d] * width..], terms]]);
                table.set(d, j + 1, &next);
            }
        }
        let mut coefficients = Dense::zeros(modulus, n, 1);
        (0..n).for_each(|k| coefficients.entry_mut(k).copy_from_slice(table.at(n - 1 - k, n)));
        coefficients
    }
}

/// The slopes of c₁ to c_`count` with respect to the entries of a square matrix A, one matrix after
/// the other. Those of cₖ are the transpose of −(Aᵏ⁻¹ + c₁·Aᵏ⁻² + … + cₖ₋₁).
pub(crate) fn slopes(modulus: &Modulus, entries: &Dense, count: usize) -> Option<Dense> {
    let n = entries.len().isqrt();
    let coefficients = RowWeights::new(vec![0; n]).charpoly(modulus, entries)?;
    let (mut all, mut last) = (Dense::zeros(modulus, 0, 1), Dense::zeros(modulus, n * n, 1));
    let mut one = vec![0; modulus.words()];
    one[0] = 1;
    for k in 0..count {
        if k > 0 {
            last =
                product(modulus, Factor::new(entries, n, n).transposed(), Factor::new(&last, n, n));
        }
        let coefficient = if k == 0 { &one } else { coefficients.entry(k - 1) };
        (0..n).for_each(|i| modulus.subtract(last.entry_mut(i * n + i), coefficient));
        all.append(&last);
    }
    Some(all)
}

/// The place of the entry of D·`run` of least valuation, or of the least weight if all are zero.
fn lightest_entry(modulus: &Modulus, run: &[u64], weights: &[i64]) -> usize {
    let mut best: Option<(usize, i64)> = None;
    for (place, (x, &weight)) in run.chunks(modulus.words()).zip(weights).enumerate() {
        let is_less = |valuation: i64| best.is_none_or(|(_, least)| valuation < least);
        if is_less(weight) && !words::is_zero(x) {
            let valuation = weight + modulus.valuation(x);
            best = if is_less(valuation) { Some((place, valuation)) } else { best };
        }
    }
    let lightest = || (0..weights.len()).min_by_key(|&place| weights[place]).unwrap_or(0);
    best.map_or_else(lightest, |(place, _)| place)
}

/// `modulus` with `guard` more digits.
fn with_guard(modulus: &Modulus, guard: i64) -> Modulus {
    match guard {
        0 => modulus.clone(),
        _ => Modulus::new(modulus.prime(), modulus.digits() + guard),
    }
}

/// A cache of the powers of p modulo `modulus`.
struct Powers<'a> {
    modulus: &'a Modulus,
    known: Vec<Vec<u64>>,
}

impl<'a> Powers<'a> {
    fn new(modulus: &'a Modulus) -> Self {
        Self { modulus, known: Vec::new() }
    }

    /// [`shift_by`], for many short runs.
    #[inline]
    fn shift(&mut self, run: &mut [u64], k: i64) {
        if k <= 0 || k >= self.modulus.digits() {
            return shift_by(self.modulus, run, k);
        }
        self.known.resize(self.known.len().max(k as usize + 1), Vec::new());
        let power = &mut self.known[k as usize];
        if power.is_empty() {
            power.extend((0..self.modulus.words()).map(|word| u64::from(word == 0)));
            self.modulus.shift_up(power, k);
        }
        self.modulus.multiply(run, power);
    }
}
