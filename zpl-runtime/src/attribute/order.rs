//! Which side of `place op= value` Rust evaluates first, as a [probe](super::probe).

use std::marker::PhantomData;

use super::probe::{Dead, Live, stops};

/// Which side of the assignment comes first, with the token for that branch of the expansion.
pub enum Order<V, P> {
    /// The right side comes first, as it does for primitive types.
    ValueFirst(V),
    /// The left side comes first, as it does for all other types.
    PlaceFirst(P),
}

/// The first stop of the probe on a place of the type `T`. It answers for primitive types.
pub struct Assigned<T: ?Sized>(AnyAssigned, PhantomData<fn(&T)>);

/// The last stop of the probe, which answers for all other types.
pub struct AnyAssigned;

/// Starts the probe.
#[inline]
pub fn assigned<T: ?Sized>() -> Assigned<T> {
    Assigned(AnyAssigned, PhantomData)
}

impl<T: ?Sized> Assigned<T> {
    /// Gives the probe its type, in code that never runs.
    pub fn is_like(&self, _: &T) -> ! {
        unreachable!()
    }
}

stops!([T: ?Sized] Assigned<T> => AnyAssigned;);

/// The types whose assigning operators are built into the language.
pub trait Primitive {}

macro_rules! primitives {
    ($($type:ty)*) => { $(impl Primitive for $type {})* };
}

primitives!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64);

impl<T: Primitive> Assigned<T> {
    /// The value comes first.
    #[inline]
    pub fn order(&self) -> Order<Live, Dead> {
        Order::ValueFirst(Live)
    }
}

impl AnyAssigned {
    /// The place comes first.
    #[inline]
    pub fn order(&self) -> Order<Dead, Live> {
        Order::PlaceFirst(Live)
    }
}
