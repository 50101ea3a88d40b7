//! Which side of `place op= value` Rust evaluates first, as a probe (see `share`).

use std::marker::PhantomData;
use std::ops::Deref;

use super::share::{Dead, Live};

/// The answer of the probe. The side that is not taken has the token [`Dead`].
pub enum Order<V, P> {
    /// The order for primitive types.
    ValueFirst(V),
    /// The order for all others.
    PlaceFirst(P),
}

/// The first stop, for a place of the type `T`.
pub struct Assigned<T: ?Sized>(AnyAssigned, PhantomData<fn(&T)>);

/// The last stop.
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

impl<T: ?Sized> Deref for Assigned<T> {
    type Target = AnyAssigned;

    #[inline]
    fn deref(&self) -> &AnyAssigned {
        &self.0
    }
}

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
