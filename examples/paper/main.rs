//! Every example of sections 2 and 3.3 of "ZpL: a p-adic precision package" (Caruso, Roe and
//! Vaccon), with interval arithmetic beside the lattices.

mod computations;

use std::fmt::Display;

use zpl_runtime::prelude::*;

use computations::{
    common_factor, differential_equation, elementary, euclid, groebner_basis, matrix_product,
    random_matrix, somos4, unbalanced,
};

/// Prints what each model makes of one question. Models that agree share a line.
fn show<T: Display>(question: &str, answer: impl Fn(Model) -> Result<T, Error>) {
    println!("\n  {question}");
    let text =
        |model| answer(model).map_or_else(|error| format!("error: {error}"), |x| x.to_string());
    let answers: Vec<(Model, String)> =
        Model::ALL.iter().map(|&model| (model, text(model))).collect();
    for group in answers.chunk_by(|(_, a), (_, b)| a == b) {
        let mut label = match group {
            [(Model::Interval, _), _, _, _] => "every model".into(),
            [(Model::LatticeCap, _), _, _] => "every lattice".into(),
            _ => group.iter().map(|(model, _)| model.to_string()).collect::<Vec<_>>().join(", "),
        };
        for line in group[0].1.lines() {
            println!("    {:<26}{line}", std::mem::take(&mut label));
        }
    }
}

fn lines(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| format!("{item}\n")).collect()
}

fn elementary_arithmetic() {
    println!("2.1 Elementary arithmetic");
    show("x = 121 + O(3^5)", |model| Ok(elementary(model)?.x));
    show("3*x", |model| Ok(elementary(model)?.triple));
    show("x + x + x", |model| Ok(elementary(model)?.triple_by_sums));
    show("x^3", |model| Ok(elementary(model)?.cube));
    show("x * x * x", |model| Ok(elementary(model)?.cube_by_products));
    show("u, v = x + y, x - y, for x = 987 + O(2^10) and y = 21 + O(2^5)", |model| {
        unbalanced(model).map(|n| format!("{}, {}", n.u, n.v))
    });
    show("u + v", |model| unbalanced(model).map(|n| n.u + n.v));
    show("2*x", |model| unbalanced(model).map(|n| 2 * n.x));
    show("SOMOS-4 from 1, 1, 1, 3, each + O(2^15): term 18", |model| somos4(model, 18));
    show("term 100", |model| somos4(model, 100));
}

fn linear_algebra() {
    println!("\n2.2 Linear algebra");
    show("the product of 26 random matrices over Z_2, with 5 digits", matrix_product);
    show("a random matrix M over Q_2, with 10 digits", random_matrix);
    show("its determinant", |model| random_matrix(model)?.determinant());
    show("its characteristic polynomial", |model| random_matrix(model)?.charpoly());
}

fn commutative_algebra() {
    println!("\n2.3 Commutative algebra");
    show("a random monic D over Z_2, with 8 digits", |model| Ok(common_factor(model)?.d));
    show("Euclid's algorithm on D*P and D*Q, for random P and Q with 5 digits", |model| {
        common_factor(model).and_then(|f| euclid(f.dp, f.dq))
    });
    show("the same by Polynomial::gcd, which never guesses a remainder's degree", |model| {
        common_factor(model).and_then(|f| f.dp.gcd(&f.dq))
    });
    show(
        "the Gröbner basis of 2x + z, x^2 + y^2 - 2z^2, 4y^2 + yz + 8z^2, with 10 digits",
        |model| groebner_basis(model).map(lines),
    );
}

fn differential_equations() {
    println!("\n2.4 Differential equations");
    show("u[15] for u' = g*h(u), where the solution has 510 + O(2^10)", differential_equation);
}

fn precision_lattices() -> Result<(), Error> {
    println!("\n3.3 Visualizing the precision");
    let v = |model| Ok(unbalanced(model)?.ring.approx(173, 10));
    show("v = 173 + O(2^10)", v);
    show("its absolute precision", |model| Ok(v(model)?.precision_absolute()));
    show("whether the caps limit it", |model| Ok(v(model)?.is_precision_capped()));

    let n = unbalanced(Model::LatticeCap)?;
    for (names, pair) in [("x, y", [&n.x, &n.y]), ("u, v", [&n.u, &n.v])] {
        println!("\n  the precision lattice of ({names}) from 2.1, in LatticeCap");
        n.ring.precision_lattice(pair)?.to_string().lines().for_each(|row| println!("    {row}"));
        println!("    diffused digits: {}", n.ring.number_of_diffused_digits(pair)?);
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    elementary_arithmetic();
    linear_algebra();
    commutative_algebra();
    differential_equations();
    precision_lattices()
}
