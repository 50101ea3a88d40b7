//! No variable outlives its handles.

use std::panic::catch_unwind;

use zpl_runtime::prelude::*;

use crate::cases;

#[derive(Clone, Copy, PartialEq)]
enum Exit {
    Normal,
    Early,
    Error,
    Panic,
}

#[track_precision]
fn leave(x: &Padic, exit: Exit) -> Result<Padic, Error> {
    let square = x * x;
    let zero = square - square;
    for _ in 0..3 {
        let cube = square * x + 1;
        match exit {
            Exit::Early => return Ok(cube),
            Exit::Error => return Ok((cube * x / (zero + zero))?),
            Exit::Panic => return Ok(cube * x / (zero + zero)),
            Exit::Normal => {}
        }
    }
    Ok(square + x)
}

#[test]
fn every_way_out_deletes_the_locals() {
    for &model in Model::ALL {
        for cap in [20, 60] {
            let ring = cases::ring("7", Some(cap), model);
            let x = ring.approx(3, 5);
            assert!(leave(&x, Exit::Normal).unwrap() == 12);
            assert_eq!(ring.live_variables(), 1);
            assert!(leave(&x, Exit::Early).unwrap() == 28);
            assert_eq!(ring.live_variables(), 1);
            assert!(leave(&x, Exit::Error).is_err());
            assert_eq!(ring.live_variables(), 1);
            assert!(catch_unwind(|| leave(&x, Exit::Panic)).is_err());
            assert_eq!(ring.live_variables(), 1);
            assert_eq!((&x * 2).to_string(), "6 + O(7^5)");
        }
    }
}
