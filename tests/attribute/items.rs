//! Where the attribute can stand, and the names that it must not disturb.

use zpl_runtime::prelude::*;

use crate::support::{assert_is, creating, inputs};

#[track_precision]
mod module {
    use zpl_runtime::prelude::*;

    pub const fn square(n: i64) -> i64 {
        n * n
    }

    pub struct Line(pub Padic, pub Padic);

    impl Line {
        pub fn at(&self, x: Padic) -> Padic {
            self.0 * x + self.1
        }

        #[track_precision(skip)]
        pub fn stepwise(&self, x: &Padic) -> Padic {
            &self.0 * x + &self.1
        }
    }

    pub trait Norm {
        fn parts(&self) -> [Padic; 2];

        fn norm(&self) -> Padic {
            let [a, b] = self.parts();
            a * a + b * b
        }
    }

    impl Norm for Line {
        fn parts(&self) -> [Padic; 2] {
            [self.0, self.1]
        }
    }

    pub mod inner {
        #[zpl_runtime::track_precision]
        pub fn twice_annotated(x: super::Padic) -> super::Padic {
            x * x + x
        }
    }
}

#[test]
fn a_module_with_its_impls_and_traits() {
    use module::Norm;
    let (ring, [a, b, x]) = inputs([2, 3, 4]);
    let line = module::Line(a, b);
    assert_is(&creating(&ring, 1, || line.at(x.clone())), 11);
    assert_is(&creating(&ring, 2, || line.stepwise(&x)), 11);
    assert_is(&creating(&ring, 1, || line.norm()), 13);
    assert_is(&creating(&ring, 1, || module::inner::twice_annotated(x)), 20);
    assert_eq!(const { module::square(3) }, 9);
}

#[test]
fn a_trait_implemented_for_numbers() {
    trait Cube {
        fn cube(self) -> Self;
        fn cube_plus(&self, other: Self) -> Self;
    }
    impl Cube for Padic {
        #[track_precision]
        fn cube(self) -> Self {
            self * self * self
        }

        #[track_precision]
        fn cube_plus(&self, other: Self) -> Self {
            let copy = *self;
            copy.cube() + other
        }
    }
    let (ring, [x]) = inputs([2]);
    assert_is(&creating(&ring, 2, || x.cube_plus(x.clone())), 10);
}

#[test]
fn a_renamed_dependency() {
    mod facade {
        pub use zpl_runtime as padics;
    }
    #[track_precision(crate = facade::padics)]
    fn f(x: Padic) -> Padic {
        x * x + x
    }
    let (ring, [x]) = inputs([2]);
    assert_is(&creating(&ring, 1, || f(x)), 6);
}

#[test]
fn generated_names_are_hygienic() {
    #[no_implicit_prelude]
    #[allow(dead_code, non_snake_case, non_upper_case_globals)]
    mod hostile {
        use ::zpl_runtime::{Error, Padic, track_precision};

        struct Some;
        struct None;
        struct Ok;
        struct Plain;
        const one: u8 = 0;
        const value: u8 = 0;
        const scale: i64 = 1;
        fn create() {}
        fn delete() {}

        #[track_precision]
        pub fn f(v: &[Padic], __t1: Padic, __one: Padic) -> ::std::result::Result<Padic, Error> {
            let (__v1, mut __value, __operands, r#type, X) = (__t1, __one, __t1, __one, __t1);
            __value += v[0] * __t1 + __v1 * __operands * scale;
            ::std::result::Result::Ok((__value * r#type / X)?)
        }
    }
    let (ring, [a, b, c]) = inputs([5, 2, 4]);
    assert_is(&creating(&ring, 2, || hostile::f(&[a], b, c)).unwrap(), 36);
}

#[test]
fn a_function_made_by_a_macro_keeps_its_precedence() {
    macro_rules! scaled {
        ($name:ident, $x:ident, $body:expr) => {
            #[track_precision]
            fn $name($x: Padic) -> Padic {
                $body * 2
            }
        };
    }
    scaled!(f, x, x + 1);
    let (ring, [x]) = inputs([3]);
    assert_is(&creating(&ring, 1, || f(x)), 8);
}

#[test]
fn names_that_only_hygiene_tells_apart() {
    macro_rules! difference {
        ($theirs:ident) => {
            #[track_precision]
            fn f($theirs: &Padic, mut x: Padic) -> Padic {
                x -= $theirs * x;
                x - $theirs
            }
        };
    }
    difference!(x);
    let (_, [theirs, ours]) = inputs([3, 5]);
    assert_is(&f(&theirs, ours), -13);
}

#[test]
fn items_inside_a_function_stay_visible() {
    #[track_precision]
    fn f(x: Padic) -> Padic {
        let y = x * scale();
        let label = y.to_string();
        fn scale() -> i64 {
            2 + 1
        }
        y + label.len()
    }
    assert_is(&f(inputs([2]).1[0].clone()), 16);
}
