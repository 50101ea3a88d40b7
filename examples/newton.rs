//! A user's own Newton iteration: the root of x³ − a·x + b in Z_2 that is near 1.
//!
//! The derivative is even at the root, so each division costs interval arithmetic a digit. A
//! lattice sees that each step forgets the errors of the one before.

use zpl_runtime::prelude::*;

#[track_precision]
fn newton(a: &Padic, b: &Padic, start: Padic, steps: usize) -> Result<Padic, Error> {
    let mut x = start;
    for _ in 0..steps {
        x -= ((x * x * x - a * x + b) / (3 * x * x - a))?;
    }
    Ok(x)
}

fn main() -> Result<(), Error> {
    for &model in Model::ALL {
        let z2 = Ring::zp(2, model).print_mode(PrintMode::Digits).build()?;
        let (a, b) = (z2.approx(5, 20), z2.approx(20, 20));
        let x = newton(&a, &b, z2.exact(1), 6)?;
        println!("{model:<18}{x:>24}");

        // The library differentiates the root itself, so it loses nothing in any model.
        let cubic = Polynomial::new(&z2, [b, -a, z2.exact(0), z2.exact(1)])?;
        let root = cubic.roots()?.simple.into_iter().find(|root| *root == x);
        println!("{:<18}{:>24}", "  by `roots`", root.expect("the iteration converges to a root"));
    }
    Ok(())
}
