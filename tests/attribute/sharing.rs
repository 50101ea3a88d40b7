//! Numbers need no `&` and no `.clone()`, whether or not syntax shows their type.

use std::collections::HashMap;
use std::rc::Rc;

use zpl_runtime::prelude::*;

use crate::support::{assert_is, creating, inputs};
use crate::witness::opaque;

struct Point {
    x: Padic,
    y: Padic,
}

impl Drop for Point {
    fn drop(&mut self) {}
}

#[test]
#[track_precision]
fn a_number_that_is_never_an_operand() {
    let (_, [x]) = inputs([3]);
    let y = x;
    let all = vec![x, y, x];
    let (first, second) = (opaque(all), opaque(all));
    assert_is(&first[2], 3);
    assert_is(&second[1], 3);
    assert_is(&x, 3);
}

#[test]
#[track_precision]
fn fields_of_any_owner() {
    let (ring, [x, y]) = inputs([3, 5]);
    let owned = Point { x, y };
    let counted = Rc::new(Point { x: owned.y, y: owned.x });
    let points = [Point { x, y }];
    let result = creating(&ring, 1, || owned.x * counted.x + points[0].y);
    assert_is(&result, 20);
    assert_is(&opaque(counted.y), 3);
    assert_is(&(points.last().unwrap().x * 2), 6);
    assert_is(&opaque(owned.y), 5);
}

#[test]
#[track_precision]
fn dereferences_of_any_pointer() {
    let (_, [x]) = inputs([2]);
    let (boxed, counted, borrowed) = (Box::new(x), Rc::new(x), opaque(&x));
    assert_is(&(*boxed * *counted + *borrowed), 6);
    let copies = [*boxed, *counted, *borrowed, *[x].first().unwrap()];
    copies.iter().for_each(|copy| assert_is(copy, 2));
}

#[test]
#[track_precision]
fn a_last_use_while_it_is_borrowed() {
    let (_, [x, y, z, w]) = inputs([3, 4, 5, 6]);
    let borrowed = &x;
    let doubled = x * 2;
    assert_is(&(borrowed * doubled), 18);
    assert_is(&y.checked_div(&(y - 2)).unwrap(), 2);
    assert!(z != z * z);
    assert_eq!(format!("{w} {}", w + 1), "6 + O(7^5) 7 + O(7^5)");
}

#[test]
#[track_precision]
fn elements_of_maps_and_matrices() {
    let (ring, [a, b]) = inputs([2, 3]);
    let map = HashMap::from([("a", a), ("b", b)]);
    let m = Matrix::from_rows(vec![vec![a, b], vec![b, a]]).unwrap();
    assert_is(&creating(&ring, 1, || m[(0, 0)] * map["b"] + m[(1, 1)]), 8);
    let square = m * m + m;
    assert_is(&square[(0, 0)], 15);
}

#[test]
fn patterns_take_numbers_out_of_references() {
    #[track_precision]
    fn f(v: &[Padic], pairs: &[(Padic, Padic)]) -> Padic {
        let (mut total, step) = pairs[0];
        for &c in v {
            total = total * step + c;
        }
        total + v.iter().zip(v).map(|(&a, &b)| a * b).sum::<Padic>()
    }
    let (_, [a, b, c, d]) = inputs([1, 2, 3, 10]);
    assert_is(&f(&[a, b], &[(c, d)]), 317);
}

#[test]
fn a_start_serves_twice() {
    #[track_precision]
    fn f(start: [Padic; 2]) -> Padic {
        let [a, b] = start;
        let [c, _] = start;
        let repeated = vec![[[c; 2]; 3]; 2];
        a * b + repeated[1][2][1] + start.into_iter().sum::<Padic>()
    }
    assert_is(&f(inputs([2, 3]).1), 13);
}

#[test]
fn a_type_with_operators_is_written_as_on_paper() {
    #[derive(Clone)]
    struct Gaussian {
        re: Padic,
        im: Padic,
    }
    #[track_precision]
    impl std::ops::Mul for Gaussian {
        type Output = Self;

        fn mul(self, other: Self) -> Self {
            let re = self.re * other.re - self.im * other.im;
            Self { re, im: self.re * other.im + self.im * other.re }
        }
    }
    #[track_precision]
    fn cube(z: Gaussian) -> Gaussian {
        z * z * z
    }
    let (ring, [re, im]) = inputs([1, 2]);
    let cubed = creating(&ring, 4, || cube(Gaussian { re, im }));
    assert_is(&cubed.re, -11);
    assert_is(&cubed.im, -2);
}

#[test]
fn an_assignment_leaves_other_handles_alone() {
    #[track_precision]
    fn f(mut x: Padic) -> [Padic; 3] {
        let first = x;
        x = x * x + 1;
        let second = x;
        x *= x - first;
        [first, second, x]
    }
    let (ring, [x]) = inputs([3]);
    let [first, second, third] = creating(&ring, 2, || f(x));
    assert_is(&first, 3);
    assert_is(&second, 10);
    assert_is(&third, 70);
}
