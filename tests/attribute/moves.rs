//! What plain Rust moves is still moved: nothing is cloned, and everything is dropped on time.

use std::rc::Rc;
use std::sync::mpsc::channel;

use crate::witness::{Loud, Unique, eat, log, loud, opaque, same_meaning};

struct Pair<T> {
    left: T,
    right: T,
}

struct Writer<'a> {
    out: &'a mut Vec<i64>,
}

fn push(out: &mut Vec<i64>, value: i64) {
    out.push(value);
}

same_meaning! {
    fn operands_are_moved_on_their_last_use() {
        let (a, b, c) = (loud(2), loud(3), loud(4));
        let result = a * b + c;
        log("after");
        eat(result);
    }

    fn an_accumulator_is_moved_on_every_turn() {
        let mut total = loud(0);
        for k in 1..4 {
            let term = loud(k);
            total = total * term + loud(2);
            total += loud(1);
        }
        eat(total);
    }

    fn each_branch_has_its_own_last_use() {
        for k in 0..4 {
            let x = Unique(k);
            if k == 0 {
                eat(x + Unique(1));
                continue;
            }
            let y = match k {
                1 => x * Unique(2),
                2 if k > 0 => 'inner: {
                    if k == 2 {
                        break 'inner x - Unique(1);
                    }
                    x / Unique(1)
                }
                _ => return eat(x + Unique(9)),
            };
            eat(y);
        }
    }

    fn a_loop_that_is_left_does_not_use_again() {
        let x = Unique(1);
        'outer: loop {
            for k in 0..3 {
                if k == 1 {
                    eat(x + Unique(k));
                    break 'outer;
                }
            }
        }
        let y = Unique(2);
        let Some(n) = opaque(Some(3)) else { panic!("{:?}", y + Unique(0)) };
        eat(y * Unique(n));
    }

    fn fields_are_moved_one_by_one() {
        let pair = Pair { left: loud(1), right: loud(2) };
        eat(pair.left + loud(3));
        eat(pair.right);
        let mut pair = Pair { left: Unique(1), right: Unique(2) };
        pair.left = pair.left * Unique(3);
        let pair = Pair { left: pair.left + Unique(1), ..pair };
        eat(pair.left + Unique(1));
        let Pair { right, .. } = pair;
        eat(right);
    }

    fn boxes_are_emptied() {
        let boxed = opaque(Box::new(loud(1)));
        eat(*boxed + loud(2));
        eat(*opaque(Box::new(loud(3))));
        eat(*Box::new(Unique(4)) * Unique(5));
        let mut again = Box::new(Unique(6));
        *again = *again + Unique(1);
        eat(again);
    }

    fn a_sender_that_shares_a_name_with_an_operand_is_moved() {
        let x = opaque(1);
        log(x + 1);
        let (x, receiver) = channel::<i32>();
        eat(x);
        log(format!("{:?}", receiver.try_recv()));
    }

    fn reference_counts_are_unchanged() {
        let counted = Rc::new(1);
        let (first, second) = (Rc::clone(&counted), Rc::clone(&counted));
        let held = Pair { left: first, right: second };
        let moved = held.left;
        log(Rc::strong_count(&counted));
        eat(moved);
        log(Rc::strong_count(&held.right));
    }

    fn a_mutable_reference_is_reborrowed() {
        let mut values = Vec::new();
        let out = opaque(&mut values);
        push(out, 1);
        push(out, 2);
        (3..5).for_each(|k| push(out, k));
        let writer = Writer { out };
        push(writer.out, 5);
        (6..8).for_each(|k| push(writer.out, k));
        let all = [writer.out];
        push(all[0], 8);
        eat(values);
    }

    fn closures_that_run_once_move_what_they_capture() {
        let (a, b) = (Unique(2), loud(3));
        eat(opaque(None).unwrap_or_else(|| a + Unique(1)));
        let consume = || eat(b);
        log("made");
        consume();
        let (sender, receiver) = channel();
        std::thread::spawn(|| send_one(sender)).join().unwrap();
        eat(receiver.iter().collect::<Vec<_>>());
    }

    fn a_returned_closure_owns_what_it_consumes() {
        #[zpl_runtime::track_precision]
        fn later(x: Loud) -> impl FnOnce() -> Loud {
            || x + loud(1)
        }
        eat(later(loud(2))());
    }

    fn strings_are_concatenated_in_place() {
        let mut text = opaque(String::with_capacity(64));
        let other = opaque(String::from("b"));
        text = text + "a" + &other + &1.to_string();
        text += &other;
        text += if other.is_empty() { &other } else { "c" };
        log(format!("{text} {}", text.capacity()));
    }

    fn a_variable_is_assigned_after_a_move() {
        let mut x;
        x = loud(1);
        eat(x + loud(2));
        x = loud(3);
        let mut y = loud(4);
        (x, y) = (y, x);
        eat(x - y);
    }

    fn a_macro_may_move_what_it_names() {
        let product = loud(2) * loud(3);
        macro_rules! finish {
            () => { eat(product) };
        }
        log(format!("{product:?}"));
        finish!();
        log("after");
    }
}

fn send_one(sender: std::sync::mpsc::Sender<i32>) {
    sender.send(1).unwrap();
}
