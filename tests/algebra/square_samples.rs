//! Seeded square matrices of many kinds, each with an exact point of its balls.

use fastrand::Rng;
use zpl_runtime::BigInt;
use zpl_runtime::prelude::*;

/// A ring of any model, tracker and kernel.
pub fn draw_ring(rng: &mut Rng) -> Ring {
    let p: BigInt =
        ["2", "2", "3", "7", "7", "618970019642690137449562111"][rng.usize(..6)].parse().unwrap();
    let is_small = p.bits() < 8;
    let model = [Model::Interval, Model::LatticeProved, Model::LatticeProved, Model::LatticeCap];
    let mut builder = Ring::qp(p, model[rng.usize(..4)]);
    if rng.u8(..4) > 0 {
        builder = builder.sketched(1).seed(rng.u64(..));
    }
    builder = match rng.u8(..5) {
        0 => builder.relative_cap(rng.i64(1..9)),
        1 if is_small => builder.relative_cap([40, 70, 200][rng.usize(..3)]),
        _ if is_small => builder,
        _ => builder.relative_cap(4),
    };
    if rng.bool() { builder.no_absolute_cap() } else { builder }.build().unwrap()
}

/// A matrix, and a point of its balls times p^`shift`, which makes it integral.
pub struct Sample {
    pub matrix: Matrix,
    pub point: Vec<BigInt>,
    pub shift: u32,
}

/// How the entries are graded and known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Flat,
    /// The digits of an entry are counted from the grade of its row and column.
    Graded,
    /// All entries are known modulo one power of p.
    Truncated,
    Ragged,
    /// A product U·D·V, for a diagonal D of powers of p.
    Smith,
    /// The identity modulo p.
    Unipotent,
    /// Banded, triangular, or with zeros at random.
    Sparse,
    /// C + t·(E·C − C·E) for one input t, along which no invariant has a first order.
    Correlated,
}

pub const KINDS: [Kind; 8] = {
    use Kind::*;
    [Flat, Graded, Truncated, Ragged, Smith, Unipotent, Sparse, Correlated]
};

fn product(a: &[BigInt], b: &[BigInt], n: usize) -> Vec<BigInt> {
    (0..n * n).map(|at| (0..n).map(|k| &a[at / n * n + k] * &b[k * n + at % n]).sum()).collect()
}

pub fn draw_matrix(rng: &mut Rng, ring: &Ring, n: usize, kind: Kind) -> Sample {
    let p: BigInt = ring.prime().to_string().parse().unwrap();
    let (power, cap) = (|k: u32| p.pow(k), ring.relative_cap() as u32);
    // The last leaves the entries exact.
    let digits = [1, 2, 5, cap / 2, cap / 2, cap.saturating_sub(2), cap.saturating_sub(2), 1000];
    let digits = digits[rng.usize(..8)].max(1);
    let [down, across] = match kind {
        Kind::Graded | Kind::Truncated => {
            [[2, 0], [0, 2], [2, 2], [1, 0], [12, 0], [1, 6]][rng.usize(..6)]
        }
        _ => [0, 0],
    };
    let grade = |at: usize| (down * (at / n) + across * (at % n)) as u32 / 2;
    let mut random = || (0..n * n).map(|_| BigInt::from(rng.i64(..))).collect::<Vec<_>>();
    let (mut centres, other) = (random(), random());
    if kind == Kind::Smith {
        let (from, step) = (rng.usize(..n), rng.usize(1..4));
        let depth = |at: usize| ((at % n).saturating_sub(from) * step).div_ceil(2) as u32;
        centres.iter_mut().enumerate().for_each(|(at, x)| *x *= power(depth(at)));
        centres = product(&centres, &other, n);
    }
    let (shift, pattern, jag) = ([0, 0, 0, 3][rng.usize(..4)], rng.u8(..3), rng.u32(..4));
    let (mut entries, mut point) = (Vec::new(), Vec::new());
    let (t, at_t) =
        (ring.approx(0, digits.min(cap).into()), power(digits.min(cap)) * rng.i64(1..9));
    let commutator = product(&other, &centres, n).into_iter().zip(product(&centres, &other, n));
    for ((at, centre), (ec, ce)) in centres.iter().enumerate().zip(commutator) {
        let (i, j, mut known) = (at / n, at % n, grade(at) + digits);
        let mut centre = centre * power(grade(at));
        match kind {
            Kind::Truncated => known = digits + jag * grade(n * n - 1) / 2,
            Kind::Ragged => {
                centre *= power(rng.u32(..=3 * jag));
                known += rng.u32(..6);
            }
            Kind::Unipotent => centre = centre * &p + u8::from(i == j),
            _ => {}
        }
        let is_zero = [i.abs_diff(j) > 1, i > j, rng.bool()][pattern as usize];
        let (entry, exact) = match kind {
            Kind::Sparse if is_zero => (ring.exact(0), BigInt::ZERO),
            Kind::Correlated => (
                ring.exact(centre.clone()) + ring.exact(&ec - &ce) * &t,
                centre + (ec - ce) * &at_t,
            ),
            _ if digits == 1000 => (ring.exact(centre.clone()), centre),
            _ => {
                (ring.approx(centre.clone(), known.into()), centre + power(known) * rng.i64(-9..=9))
            }
        };
        entries.push(if shift > 0 { entry / power(shift) } else { entry });
        point.push(exact);
    }
    let matrix = Matrix::from_fn(ring, n, n, |i, j| entries[i * n + j].clone()).unwrap();
    Sample { matrix, point, shift }
}

/// c₁ to cₙ of an integer matrix, and the adjugate of its opposite, by Faddeev and Le Verrier's traces.
pub fn invariants(a: &[BigInt]) -> (Vec<BigInt>, Vec<BigInt>) {
    let n = a.len().isqrt();
    let mut adjugate: Vec<BigInt> =
        (0..n * n).map(|at| u8::from(at / n == at % n).into()).collect();
    let mut coefficients = Vec::new();
    for k in 1..=n {
        let mut next = product(a, &adjugate, n);
        let c = -next.iter().step_by(n + 1).sum::<BigInt>() / k;
        if k < n {
            next.iter_mut().step_by(n + 1).for_each(|x| *x += &c);
            adjugate = next;
        }
        coefficients.push(c);
    }
    (coefficients, adjugate)
}
