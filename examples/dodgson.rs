//! Dodgson's condensation: an algorithm of your own, written as on paper.
//!
//! It divides by every inner minor, whatever its valuation, so interval arithmetic loses digits at
//! each step. The lattices keep all that the determinant has.

use zpl_runtime::Random;
use zpl_runtime::prelude::*;

/// Replaces a square matrix by that of its connected 2×2 minors, each divided by an entry of the
/// matrix two steps back, until one entry is left.
#[track_precision]
fn dodgson(matrix: &Matrix) -> Result<Padic, Error> {
    let mut m: Vec<Vec<Padic>> = matrix.rows().map(<[Padic]>::to_vec).collect();
    let mut before: Option<Vec<Vec<Padic>>> = None;
    for size in (1..matrix.nrows()).rev() {
        let mut next = vec![Vec::new(); size];
        for i in 0..size {
            for j in 0..size {
                let minor = m[i][j] * m[i + 1][j + 1] - m[i][j + 1] * m[i + 1][j];
                next[i].push(match &before {
                    Some(before) => (minor / before[i + 1][j + 1])?,
                    None => minor,
                });
            }
        }
        before = Some(std::mem::replace(&mut m, next));
    }
    Ok(m[0][0])
}

fn main() -> Result<(), Error> {
    println!("The determinant of a random 8×8 matrix over Z_2 with 20 digits");
    for &model in Model::ALL {
        let z2 = Ring::zp(2, model).print_mode(PrintMode::Digits).build()?;
        let mut random = Random::new(1);
        let matrix = Matrix::from_fn(&z2, 8, 8, |_, _| z2.random_element(&mut random, 20))?;
        let (condensed, eliminated) = (dodgson(&matrix)?, matrix.determinant()?);
        assert!(condensed == eliminated);
        println!("{model:<14} by condensation {condensed:>25}, by elimination {eliminated}");
    }
    Ok(())
}
