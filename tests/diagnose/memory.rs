//! A recording's memory does not grow with the run.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use zpl_runtime::prelude::*;

use crate::ring;

struct Counting;

thread_local! {
    /// The bytes that this thread has allocated, less those that it has freed.
    static HELD: Cell<isize> = const { Cell::new(0) };
}

// SAFETY: every request goes to the system's allocator unchanged, and the count allocates nothing.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HELD.set(HELD.get() + layout.size() as isize);
        // SAFETY: the caller keeps the contract of `alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.set(HELD.get() - layout.size() as isize);
        // SAFETY: the pointer came from `System.alloc` with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn a_long_run_holds_no_more_than_a_short_one() {
    const ROUND: u64 = 5000;
    for model in [Model::Interval, Model::LatticeCap] {
        let z5 = ring(5, model);
        let recording = z5.record(|| {
            let mut x = z5.approx(2, 10);
            [(); 10].map(|()| {
                (0..ROUND).for_each(|_| x = &x + 1);
                HELD.get()
            })
        });
        let (held, report) = (recording.outcome.unwrap(), recording.report);
        // One byte for each later step would be 45 000.
        assert!(held[9] - held[0] < 4096, "{held:?}");

        let steps = 10 * ROUND + 1;
        assert_eq!((report.steps, report.sites.len()), (steps, 2));
        // 128 is the least power of two that covers the steps in 512 stretches.
        let starts: Vec<u64> = report.timeline.iter().map(|moment| moment.step).collect();
        assert_eq!(starts, (1..=steps).step_by(128).collect::<Vec<_>>());
    }
}

#[test]
fn a_merged_stretch_keeps_its_worst_step() {
    let z5 = ring(5, Model::Interval);
    let code = || (1..=2000).for_each(|step| drop(z5.approx(1, if step == 778 { 3 } else { 9 })));
    let timeline = z5.record(code).report.timeline;
    let low: Vec<u64> = timeline.iter().filter(|m| m.precision == 3).map(|m| m.step).collect();
    assert_eq!(low, [777]);
}
