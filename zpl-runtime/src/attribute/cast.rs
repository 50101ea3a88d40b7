//! Casts between a generic type and a known one, checked by type id.
//!
//! `typeid` ignores lifetimes, so it needs no `'static` bound. Every known type that is used here
//! has no lifetime parameter, and equal ids therefore mean the same type.

use std::any::TypeId;
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, needs_drop, transmute_copy};

use num_bigint::BigInt;

use crate::error::Error;
use crate::step::{Fraction, Padic};

/// A type without lifetime parameters.
pub(crate) trait Known: Sized + 'static {}

macro_rules! known {
    ($($type:ty),*) => { $(impl Known for $type {})* };
}

pub(crate) use known;

known!(Padic, BigInt, Fraction, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

impl<K: Known> Known for Result<K, Error> {}
impl<K: Known> Known for Vec<K> {}

#[cfg(feature = "num-rational")]
known!(num_bigint_04::BigInt);

#[cfg(feature = "num-rational")]
impl<K: Known> Known for num_rational::Ratio<K> {}

/// Whether `T` may be `K`. As a constant, it spares other types the code that follows it.
pub(crate) const fn may_be<T, K: Known>() -> bool {
    size_of::<T>() == size_of::<K>() && needs_drop::<T>() == needs_drop::<K>()
}

#[inline]
pub(crate) fn is<T: ?Sized, K: Known>() -> bool {
    typeid::of::<T>() == TypeId::of::<K>()
}

/// `value` as a `T`, which its caller has found to be `K`.
#[inline]
pub(crate) fn generic<T, K: Known>(value: K) -> T {
    assert!(is::<T, K>());
    // SAFETY: `T` is `K`, and the original is not dropped.
    unsafe { transmute_copy(&ManuallyDrop::new(value)) }
}

/// `value` as a `K`, which its caller has found to be its type.
#[inline]
pub(crate) fn known_mut<T: ?Sized, K: Known>(value: &mut T) -> &mut K {
    assert!(is::<T, K>());
    // SAFETY: `T` is `K`.
    unsafe { &mut *std::ptr::from_mut(value).cast() }
}

/// A reference whose type is known only by its id.
#[derive(Clone, Copy)]
pub struct Erased<'a> {
    address: *const (),
    id: TypeId,
    borrow: PhantomData<&'a ()>,
}

impl<'a> Erased<'a> {
    #[inline]
    pub(crate) fn new<T: ?Sized>(value: &'a T) -> Self {
        Self {
            address: std::ptr::from_ref(value).cast(),
            id: typeid::of::<T>(),
            borrow: PhantomData,
        }
    }

    /// The value if it is a `K`, or what it points to if it is a `&K`.
    #[inline]
    pub(crate) fn view<K: Known>(self) -> Option<&'a K> {
        if self.id == TypeId::of::<K>() {
            // SAFETY: `address` is that of a `K` that is borrowed for `'a`.
            Some(unsafe { &*self.address.cast::<K>() })
        } else if self.id == TypeId::of::<&K>() {
            // SAFETY: `address` is that of a `&K` that is borrowed for `'a`, and so outlives `'a`.
            Some(unsafe { *self.address.cast::<&K>() })
        } else {
            None
        }
    }
}
