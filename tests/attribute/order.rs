//! The attribute keeps the order of evaluation, and the lives of temporaries.

use std::cell::{Cell, RefCell};
use std::num::Wrapping;
use std::ops::{Index, Mul};

use crate::witness::{Loud, eat, log, loud, opaque, same_meaning};

struct Counter {
    count: usize,
    weight: Loud,
}

impl Counter {
    fn next(&mut self) -> Loud {
        self.count += 1;
        self.weight.0 += 1;
        loud(100)
    }

    fn bump(&mut self) -> Wrapping<i64> {
        self.count += 1;
        Wrapping(5)
    }
}

/// Logs each lookup.
struct Table(Vec<i64>);

impl Index<usize> for Table {
    type Output = i64;

    fn index(&self, at: usize) -> &i64 {
        log(format!("index {at}"));
        &self.0[at]
    }
}

/// A product that borrows its factor.
pub struct Scaled<'a>(&'a Loud, i64);

impl<'a> Mul<i64> for &'a Loud {
    type Output = Scaled<'a>;

    fn mul(self, factor: i64) -> Scaled<'a> {
        Scaled(self, factor)
    }
}

same_meaning! {
    fn operators_run_between_the_calls() {
        eat(loud(2) * loud(3) + loud(4) * (loud(5) - -loud(6)) - loud(7));
    }

    fn an_operator_runs_before_a_later_call() {
        let (a, b) = (loud(2), loud(3));
        eat(a * b + loud(4));
    }

    fn a_borrow_ends_before_a_later_call() {
        let mut counter = Counter { count: 0, weight: loud(3) };
        let weight = opaque(&counter.weight);
        eat(weight * weight + counter.next());
        eat(&counter.weight * &counter.weight + counter.next());
    }

    fn a_variable_is_read_before_a_later_leaf_changes_it() {
        let mut x = opaque(1);
        let y = x + { x = 10; x } * x;
        log(y);
        let cell = Cell::new(2);
        log(cell.get() * cell.replace(7) + cell.get());
    }

    fn an_early_return_comes_after_the_operators_before_it() {
        let attempt = |fails: bool| -> Option<Loud> {
            Some(loud(2) * loud(3) + (!fails).then(|| loud(4))?)
        };
        eat((attempt(true), attempt(false)));
    }

    fn primitives_evaluate_the_right_side_first() {
        let (mut w, mut j) = (opaque([0, 0]), 0);
        log(j);
        w[j] += { j = 1; opaque(5) };
        eat(w);
    }

    fn overloads_evaluate_the_place_first() {
        let (mut w, mut j) = ([Wrapping(0), Wrapping(0)], 0);
        w[j] += { j = 1; Wrapping(5) };
        eat((w, j));
        let mut counter = Counter { count: 0, weight: loud(1) };
        w[counter.count] += counter.bump();
        eat(w);
    }

    fn calls_on_both_sides_keep_their_order() {
        let at = |i: usize| { log("place"); i };
        let (mut loud_ones, mut plain_ones) = (vec![loud(1)], opaque(vec![1]));
        loud_ones[at(0)] += loud(2) * loud(3);
        plain_ones[at(0)] += loud(2).0 * loud(3).0;
        eat((loud_ones, plain_ones));
    }

    fn a_place_with_a_call_is_evaluated_once() {
        let at = |i: usize| { log("place"); i };
        let (mut v, x) = (opaque(vec![1, 2]), opaque(3));
        v[at(1)] += x * x;
        let first = v[at(0)];
        eat((v[at(1)] * first, v));
    }

    fn an_index_is_evaluated_once() {
        let table = Table(vec![2, 3]);
        log(table[0] * table[1] + table[0]);
        let copy = table[1];
        log(copy);
    }

    fn a_reference_into_the_place_ends_before_the_assignment() {
        let mut v = opaque(vec![1, 5]);
        let largest = v.iter().max().unwrap();
        v[0] += largest * 2;
        let mut total = opaque(3);
        let same = &total;
        total += same * same;
        eat((v, total));
    }

    fn temporaries_live_to_the_end_of_the_statement() {
        let k = opaque(2);
        eat((loud(1).0 + k, log("rest of the statement")));
        let cell = RefCell::new(3);
        eat((*cell.borrow() + k, cell.try_borrow_mut().is_err()));
    }

    fn a_result_may_borrow_from_a_temporary_leaf() {
        let show = |Scaled(factor, times): Scaled<'_>| log(factor.0 * times);
        show(&loud(4) * opaque(2_i64));
    }

    fn a_borrowed_temporary_is_extended() {
        let z = opaque(1);
        let pair = (&loud(7), z + 1);
        let inner = { let w = z * z; (&loud(8), w + 1, w) };
        eat((pair, inner));
    }

    fn bindings_are_dropped_in_reverse() {
        let first = loud(1);
        let product = &first * &first + loud(1);
        let last = loud(3);
        let sum = &product + &last;
        log(format!("{first:?} {product:?} {last:?} {sum:?}"));
    }

    fn the_temporaries_of_a_tail_keep_their_edition() {
        let value = {
            let product = loud(2) * loud(3);
            log(format!("{product:?}"));
            let _local = loud(4);
            loud(5).0 + loud(6).0
        };
        log(value);
    }

    fn short_circuits_stay_short() {
        let zero = opaque(0);
        log(zero != 0 && 1 / zero + loud(1).0 > 0);
    }
}
