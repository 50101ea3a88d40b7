//! The workloads of `sage_workloads.py`, as a user would write them.

use zpl_runtime::prelude::*;

pub type Draw<'a> = &'a mut dyn FnMut() -> Padic;

pub fn square(draw: Draw<'_>, n: usize) -> Vec<Vec<Padic>> {
    (0..n).map(|_| (0..n).map(|_| draw()).collect()).collect()
}

#[track_precision]
pub fn somos(start: [Padic; 4], n: usize) -> Result<Padic, Error> {
    let [mut a, mut b, mut c, mut d] = start;
    for _ in 4..=n {
        (a, b, c, d) = (b, c, d, ((b * d + c * c) / a)?);
    }
    Ok(d)
}

/// A long run on few live variables.
#[track_precision]
pub fn horner(draw: Draw<'_>, n: usize) -> Padic {
    let (x, c, mut y) = (draw(), draw(), draw());
    for _ in 0..n {
        y = y * x + c;
    }
    y
}

#[track_precision]
pub fn dot(xs: &[Padic], ys: &mut dyn Iterator<Item = &Padic>) -> Padic {
    let mut pairs = xs.iter().zip(ys);
    let (x, y) = pairs.next().expect("the vectors are not empty");
    let mut total = x * y;
    for (x, y) in pairs {
        total += x * y;
    }
    total
}

/// The constant coefficient, by Berkowitz's division-free algorithm on this dot product.
#[track_precision]
pub fn charpoly(
    m: &[Vec<Padic>],
    dot: fn(&[Padic], &mut dyn Iterator<Item = &Padic>) -> Padic,
) -> Padic {
    // The coefficients below the leading 1, highest degree first.
    let mut poly = vec![-m[0][0]];
    for k in 1..m.len() {
        let mut column: Vec<Padic> = (0..k).map(|i| m[i][k]).collect();
        let mut toeplitz = vec![-m[k][k]];
        for step in 0..k {
            toeplitz.push(-dot(&column, &mut m[k].iter()));
            if step + 1 < k {
                column = (0..k).map(|i| dot(&column, &mut m[i].iter())).collect();
            }
        }
        let mut product = vec![toeplitz[0]];
        for i in 1..=k {
            product.push(toeplitz[i] + dot(&poly[..i], &mut toeplitz[..i].iter().rev()));
        }
        for i in 0..k {
            product[i] += poly[i];
        }
        poly = product;
    }
    poly[m.len() - 1]
}

/// The determinant up to sign, by elimination in place on pivots of least valuation.
#[track_precision]
#[allow(clippy::needless_range_loop, reason = "it reads one row and writes another")]
pub fn gauss(mut m: Vec<Vec<Padic>>) -> Result<Padic, Error> {
    let n = m.len();
    let mut det: Option<Padic> = None;
    for k in 0..n {
        let pivot = (k..n).min_by_key(|&i| m[i][k].valuation()).expect("k < n");
        m.swap(k, pivot);
        det = Some(match det {
            Some(det) => det * m[k][k],
            None => m[k][k],
        });
        for i in k + 1..n {
            let factor = (m[i][k] / m[k][k])?;
            for j in k + 1..n {
                m[i][j] -= factor * m[k][j];
            }
        }
    }
    Ok(det.expect("the matrix is not empty"))
}

/// The last remainder of two polynomials of degree n, each step lowering the degree by one.
#[track_precision]
pub fn euclid(draw: Draw<'_>, n: usize) -> Result<Padic, Error> {
    let mut a: Vec<Padic> = (0..=n).map(|_| draw()).collect();
    let mut b: Vec<Padic> = (0..=n).map(|_| draw()).collect();
    while b.len() > 1 {
        while a.len() >= b.len() {
            let leading = a.pop().expect("a is as long as b");
            let q = (leading / b[b.len() - 1])?;
            let shift = a.len() + 1 - b.len();
            for i in 0..b.len() - 1 {
                a[shift + i] -= q * b[i];
            }
        }
        std::mem::swap(&mut a, &mut b);
    }
    Ok(b[0])
}

/// [`somos`] without the attribute.
pub fn plain_somos(start: [Padic; 4], n: usize) -> Result<Padic, Error> {
    let [mut a, mut b, mut c, mut d] = start;
    for _ in 4..=n {
        let next = (&b * &d + &c * &c).checked_div(&a)?;
        (a, b, c, d) = (b, c, d, next);
    }
    Ok(d)
}

/// [`dot`] without the attribute. Nearly all of [`charpoly`]'s work is here.
pub fn plain_dot(xs: &[Padic], ys: &mut dyn Iterator<Item = &Padic>) -> Padic {
    xs.iter().zip(ys).map(|(x, y)| x * y).sum()
}
