//! The least that differentiating the characteristic polynomial can cost with dense gradients:
//! wrapping words, no valuations, no caps, and this machine's vector instructions.

use multiversion::multiversion;

#[derive(Clone)]
struct Dual {
    value: u64,
    gradient: Vec<u64>,
}

impl Dual {
    fn zero(inputs: usize) -> Self {
        Self { value: 0, gradient: vec![0; inputs] }
    }

    fn negated(mut self) -> Self {
        self.value = self.value.wrapping_neg();
        self.gradient.iter_mut().for_each(|entry| *entry = entry.wrapping_neg());
        self
    }

    fn plus(mut self, other: &Self) -> Self {
        self.value = self.value.wrapping_add(other.value);
        for (entry, other) in self.gradient.iter_mut().zip(&other.gradient) {
            *entry = entry.wrapping_add(*other);
        }
        self
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn add_product(total: &mut Dual, x: &Dual, y: &Dual) {
    total.value = total.value.wrapping_add(x.value.wrapping_mul(y.value));
    for ((total, dx), dy) in total.gradient.iter_mut().zip(&x.gradient).zip(&y.gradient) {
        *total =
            total.wrapping_add(dx.wrapping_mul(y.value)).wrapping_add(dy.wrapping_mul(x.value));
    }
}

fn dot<'a>(xs: &[Dual], ys: impl IntoIterator<Item = &'a Dual>) -> Dual {
    let mut total = Dual::zero(xs[0].gradient.len());
    xs.iter().zip(ys).for_each(|(x, y)| add_product(&mut total, x, y));
    total
}

/// The constant coefficient for an n × n matrix of 2-adic entries + O(2^`precision`), in terse form.
pub fn charpoly(mut draw: impl FnMut() -> u64, n: usize, precision: u32) -> String {
    let mut input = |index: usize| {
        let mut entry = Dual { value: draw(), ..Dual::zero(n * n) };
        entry.gradient[index] = 1;
        entry
    };
    let m: Vec<Vec<Dual>> = (0..n).map(|i| (0..n).map(|j| input(i * n + j)).collect()).collect();
    let mut poly = vec![m[0][0].clone().negated()];
    for k in 1..n {
        let mut column: Vec<Dual> = m[..k].iter().map(|row| row[k].clone()).collect();
        let mut toeplitz = vec![m[k][k].clone().negated()];
        for step in 0..k {
            toeplitz.push(dot(&column, &m[k]).negated());
            if step + 1 < k {
                column = m[..k].iter().map(|row| dot(&column, row)).collect();
            }
        }
        let coefficient = |i: usize| {
            let own = poly.get(i).into_iter().fold(toeplitz[i].clone(), Dual::plus);
            if i == 0 { own } else { own.plus(&dot(&poly[..i], toeplitz[..i].iter().rev())) }
        };
        poly = (0..=k).map(coefficient).collect();
    }
    let Dual { value, gradient } = &poly[n - 1];
    let digits = precision + gradient.iter().fold(0, |bits, entry| bits | entry).trailing_zeros();
    format!("{} + O(2^{digits})", value % (1 << digits))
}
