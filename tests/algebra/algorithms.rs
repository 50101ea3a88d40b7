//! Each algorithm as a map from a list of numbers to a list of numbers, beside its exact twin.

use zpl_runtime::prelude::*;

use crate::exact::{self, Invariants, size};
use crate::rational::Rational;

pub struct Algorithm {
    pub name: &'static str,
    /// The number of inputs for a size from 1 up.
    pub inputs: fn(usize) -> usize,
    pub tracked: fn(&[Padic]) -> Result<Vec<Padic>, Error>,
    /// `None` where the map is not defined.
    pub exact: fn(&[Rational]) -> Option<Vec<Rational>>,
    pub scope: Scope,
}

/// The points of the input balls for which the digits are promised.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    Everywhere,
    /// Those at which the doubtful leading coefficients are zero.
    TrimmedInputs,
}

fn square(entries: &[Padic]) -> Result<Matrix, Error> {
    Matrix::from_rows(entries.chunks(size(entries)).map(<[Padic]>::to_vec).collect())
}

fn poly(coefficients: &[Padic]) -> Result<Polynomial, Error> {
    Polynomial::new(coefficients[0].ring(), coefficients.iter().cloned())
}

/// The first half, and the rest.
fn halves<T>(inputs: &[T]) -> [&[T]; 2] {
    inputs.split_at(inputs.len() / 2).into()
}

/// An n×n matrix, and a column.
fn system<T>(inputs: &[T]) -> [&[T]; 2] {
    inputs.split_at(size(inputs).pow(2)).into()
}

/// A polynomial, and one of lower degree.
fn long_and_short<T>(inputs: &[T]) -> [&[T]; 2] {
    inputs.split_at(inputs.len() - inputs.len() / 3).into()
}

pub const MATRICES: [Algorithm; 6] = [
    Algorithm {
        name: "product",
        inputs: |n| 2 * n * n,
        tracked: |x| Ok((square(halves(x)[0])? * square(halves(x)[1])?).entries().to_vec()),
        exact: |x| Some(exact::matrix_product(halves(x)[0], halves(x)[1])),
        scope: Scope::Everywhere,
    },
    Algorithm {
        name: "cube",
        inputs: |n| n * n,
        tracked: |x| Ok(square(x)?.pow(3)?.entries().to_vec()),
        exact: |x| Some(exact::matrix_product(x, &exact::matrix_product(x, x))),
        scope: Scope::Everywhere,
    },
    Algorithm {
        name: "determinant",
        inputs: |n| n * n,
        tracked: |x| Ok(vec![square(x)?.determinant()?]),
        exact: |x| Some(vec![Invariants::of(x).determinant()]),
        scope: Scope::Everywhere,
    },
    Algorithm {
        name: "charpoly",
        inputs: |n| n * n,
        tracked: |x| Ok(square(x)?.charpoly()?.coefficients().to_vec()),
        exact: |x| Some(Invariants::of(x).charpoly),
        scope: Scope::Everywhere,
    },
    Algorithm {
        name: "inverse",
        inputs: |n| n * n,
        tracked: |x| Ok(square(x)?.inverse()?.entries().to_vec()),
        exact: |x| Invariants::of(x).inverse(),
        scope: Scope::Everywhere,
    },
    Algorithm {
        name: "solve",
        inputs: |n| n * n + n,
        tracked: |x| square(system(x)[0])?.solve(system(x)[1]),
        exact: |x| {
            Some(exact::matrix_product(&Invariants::of(system(x)[0]).inverse()?, system(x)[1]))
        },
        scope: Scope::Everywhere,
    },
];

pub const POLYNOMIALS: [Algorithm; 8] = [
    Algorithm {
        name: "product",
        inputs: |n| 2 * n + 1,
        tracked: |x| Ok((poly(halves(x)[0])? * poly(halves(x)[1])?).coefficients().to_vec()),
        exact: |x| Some(exact::product(halves(x)[0], halves(x)[1])),
        scope: Scope::Everywhere,
    },
    Algorithm {
        name: "composition",
        inputs: |n| n + 3,
        tracked: |x| Ok(poly(&x[3..])?.compose(&poly(&x[..3])?)?.coefficients().to_vec()),
        exact: |x| Some(exact::compose(&x[3..], &x[..3])),
        scope: Scope::Everywhere,
    },
    Algorithm {
        name: "value",
        inputs: |n| n + 2,
        tracked: |x| Ok(vec![poly(&x[1..])?.evaluate(&x[0])?]),
        exact: |x| Some(exact::compose(&x[1..], &x[..1])),
        scope: Scope::Everywhere,
    },
    Algorithm {
        name: "derivative",
        inputs: |n| n + 1,
        tracked: |x| Ok(poly(x)?.derivative().coefficients().to_vec()),
        exact: |x| Some(exact::derivative(x)),
        scope: Scope::Everywhere,
    },
    Algorithm {
        name: "resultant",
        inputs: |n| 2 * n + 1,
        tracked: |x| Ok(vec![poly(long_and_short(x)[1])?.resultant(&poly(long_and_short(x)[0])?)?]),
        exact: |x| Some(vec![exact::resultant(long_and_short(x)[1], long_and_short(x)[0])]),
        scope: Scope::Everywhere,
    },
    Algorithm {
        name: "discriminant",
        inputs: |n| n + 2,
        tracked: |x| Ok(vec![poly(x)?.discriminant()?]),
        exact: |x| Some(vec![exact::discriminant(x)]),
        scope: Scope::Everywhere,
    },
    Algorithm {
        name: "monic",
        inputs: |n| n + 1,
        tracked: |x| Ok(poly(x)?.monic()?.coefficients().to_vec()),
        exact: exact::monic,
        scope: Scope::TrimmedInputs,
    },
    Algorithm {
        name: "division",
        inputs: |n| 3 * n,
        tracked: |x| {
            let [f, g] = long_and_short(x).map(poly);
            let (quotient, remainder) = f?.quo_rem(&g?)?;
            Ok([remainder.coefficients(), quotient.coefficients()].concat())
        },
        exact: |x| exact::divide(long_and_short(x)[0], long_and_short(x)[1]),
        scope: Scope::TrimmedInputs,
    },
];
