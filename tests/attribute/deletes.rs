//! A variable lives as long as its binding, however the scope is left.

use zpl_runtime::prelude::*;

use crate::support::{MODELS, inputs, panic_message, q7};

#[test]
fn a_binding_is_deleted_at_the_end_of_its_scope() {
    #[track_precision]
    fn f(ring: &Ring, x: &Padic) -> Vec<usize> {
        let mut counts = vec![ring.live_variables()];
        let outer = x * x;
        for k in 0..2 {
            let inner = outer * x + k;
            let _last_use = inner + 1;
            counts.push(ring.live_variables());
        }
        counts.push(ring.live_variables());
        drop(outer);
        counts.push(ring.live_variables());
        counts
    }
    for model in MODELS {
        let ring = q7(model);
        assert_eq!(f(&ring, &ring.approx(2, 5)), [1, 4, 4, 2, 1], "{model:?}");
    }
}

#[test]
fn later_bindings_are_dropped_before_it() {
    struct Watcher<'a>(&'a Padic, &'a mut usize);
    impl Drop for Watcher<'_> {
        fn drop(&mut self) {
            *self.1 = self.0.ring().live_variables();
        }
    }
    #[track_precision]
    fn f(x: Padic, seen: &mut usize) {
        let y = x * x;
        let _watcher = Watcher(&y, seen);
        let z = y + 1;
        assert!(z != y);
    }
    let (ring, [x]) = inputs([2]);
    let mut seen = 0;
    f(x, &mut seen);
    assert_eq!((seen, ring.live_variables()), (2, 0));
}

#[test]
fn a_temporary_of_the_tail_may_borrow_a_parameter() {
    fn copies(x: &Padic) -> Box<dyn Iterator<Item = Padic> + '_> {
        Box::new(std::iter::repeat(x).cloned())
    }
    #[track_precision]
    fn f(x: Padic) -> bool {
        copies(&x).next().is_some()
    }
    let (ring, [x]) = inputs([2]);
    assert!(f(x));
    assert_eq!(ring.live_variables(), 0);
}

#[test]
fn every_exit_leaves_nothing_behind() {
    #[track_precision]
    fn f(x: Padic, exit: usize) -> Result<(), Error> {
        let y = x * x + 1;
        match exit {
            0 => return Ok(()),
            1 => drop((y / (x - x))?),
            2 => panic!("with {y}"),
            _ => {}
        }
        let z = y * x + x.checked_div(&y)?;
        if exit == 3 { Ok(()) } else { Err(z.checked_div(&(z - z)).unwrap_err()) }
    }
    for model in MODELS {
        let ring = q7(model);
        let outcomes = [0, 1, 3, 4].map(|exit| f(ring.approx(2, 5), exit).is_ok());
        assert_eq!(outcomes, [true, false, true, false]);
        assert!(panic_message(|| f(ring.approx(2, 5), 2)).starts_with("with 5"));
        assert_eq!(ring.live_variables(), 0, "{model:?}");
    }
}

#[test]
fn a_block_that_never_ends_raises_no_warning() {
    #[track_precision]
    fn f(x: Padic) -> Padic {
        let y = x * x;
        loop {
            let z = y + x;
            if !z.is_zero() {
                let w = z * z;
                return w;
            }
        }
    }
    assert!(f(inputs([2]).1[0].clone()) == 36);
}
