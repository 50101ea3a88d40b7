//! The measurements of the paper's Figures 1 and 2: how many variables two algorithms make, how
//! many are alive at once, and how young they are when they are deleted.
//!
//! The counts here are lower than the paper's, since a fused expression is one variable and the
//! library's algorithms are not SageMath's. Fusing also removes the short-lived products that give the
//! paper's histogram its peak at small co-indices, so that is drawn both ways.
//!
//! Run it with `cargo run --release --example figures`.

use zpl_runtime::Random;
use zpl_runtime::diagnose::Report;
use zpl_runtime::prelude::*;

const DIGITS: i64 = 10;
const BAR_WIDTH: u64 = 50;

/// A column of the paper's Figure 1.
struct Column {
    size: usize,
    total: u64,
    simultaneous: usize,
}

const fn column(size: usize, total: u64, simultaneous: usize) -> Column {
    Column { size, total, simultaneous }
}

const PAPER_CHARPOLY: [Column; 5] = [
    column(2, 35, 17),
    column(5, 424, 65),
    column(10, 5_539, 225),
    column(20, 83_369, 845),
    column(50, 3_170_657, 5_101),
];

const PAPER_EUCLID: [Column; 6] = [
    column(2, 54, 18),
    column(5, 130, 31),
    column(10, 332, 56),
    column(20, 1_036, 106),
    column(50, 4_110, 256),
    column(100, 10_578, 507),
];

/// Makes the inputs of this size, and runs an algorithm on them.
type Experiment = fn(&Ring, usize) -> Result<(), Error>;

fn random_numbers(ring: &Ring, random: &mut Random, count: usize) -> Vec<Padic> {
    (0..count).map(|_| ring.random_element(random, DIGITS)).collect()
}

fn charpoly(ring: &Ring, dimension: usize) -> Result<(), Error> {
    let mut random = Random::new(1);
    let rows = (0..dimension).map(|_| random_numbers(ring, &mut random, dimension));
    Matrix::from_rows(rows.collect())?.charpoly().map(drop)
}

/// Subtracts a product from its first argument.
type Subtract = fn(&mut Padic, &Padic, &Padic);

#[track_precision]
fn subtract_fused(target: &mut Padic, x: &Padic, y: &Padic) {
    *target -= x * y;
}

/// The product is a variable of its own, as in the paper.
fn subtract_by_operators(target: &mut Padic, x: &Padic, y: &Padic) {
    *target -= x * y;
}

/// The naive Euclidean algorithm, on coefficients from the lowest degree up.
fn gcd(mut a: Vec<Padic>, mut b: Vec<Padic>, subtract: Subtract) -> Result<Vec<Padic>, Error> {
    loop {
        while b.pop_if(|leading| leading.is_zero()).is_some() {}
        let Some((leading, lower)) = b.split_last() else { return Ok(a) };
        while a.len() >= b.len()
            && let Some(top) = a.pop()
        {
            let factor = top.checked_div(leading)?;
            for (target, coefficient) in a.iter_mut().rev().zip(lower.iter().rev()) {
                subtract(target, &factor, coefficient);
            }
        }
        std::mem::swap(&mut a, &mut b);
    }
}

fn euclid(ring: &Ring, degree: usize, subtract: Subtract) -> Result<(), Error> {
    let mut random = Random::new(1);
    let [a, b] = [(); 2].map(|()| random_numbers(ring, &mut random, degree + 1));
    gcd(a, b, subtract).map(drop)
}

fn record(experiment: Experiment, size: usize) -> Result<Report, Box<dyn std::error::Error>> {
    let ring = Ring::zp(5, Model::LatticeCap).build()?;
    let recording = ring.record(|| experiment(&ring, size));
    recording.outcome??;
    Ok(recording.report)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let fused: Experiment = |ring, degree| euclid(ring, degree, subtract_fused);
    let by_operators: Experiment = |ring, degree| euclid(ring, degree, subtract_by_operators);
    let tables: [(&str, Experiment, &[Column]); 2] = [
        ("the characteristic polynomial, by dimension", charpoly, &PAPER_CHARPOLY),
        ("the naive Euclidean algorithm, by degree", fused, &PAPER_EUCLID),
    ];
    for (name, experiment, paper) in tables {
        println!("Figure 1: {name}");
        println!(" size    created      paper   at once   paper");
        for Column { size, total, simultaneous } in paper {
            let Report { steps, most_alive, .. } = record(experiment, *size)?;
            println!("{size:5} {steps:10} {total:10} {most_alive:9} {simultaneous:7}");
        }
        println!();
    }

    let histograms: [(&str, Experiment, usize); 3] = [
        ("the Euclidean algorithm in degree 7, one operator at a time", by_operators, 7),
        ("the same with fused expressions, which make no short-lived products", fused, 7),
        ("the characteristic polynomial in dimension 4", charpoly, 4),
    ];
    for (name, experiment, size) in histograms {
        println!("Figure 2: co-indices at deletion, for {name}");
        let counts = record(experiment, size)?.co_indices;
        let most = counts.iter().copied().max().unwrap_or(1);
        for (co_index, count) in counts.iter().enumerate() {
            let bar = "#".repeat((count * BAR_WIDTH).div_ceil(most) as usize);
            println!("{co_index:5} {count:5} {bar}");
        }
        println!();
    }
    Ok(())
}
