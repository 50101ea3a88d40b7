//! Probes: choices by type that the borrow checker sees.
//!
//! A probe is a method that several wrapper types have, with different bounds. The wrappers are its
//! *stops*. Each dereferences to the next, so method resolution picks the first whose bound holds.
//!
//! Where a probe chooses between branches of an expansion, each branch starts with `token.go()`. The
//! branch that is not taken has the token [`Dead`], whose `go` cannot return. So the borrow checker
//! ignores whatever that branch moves or borrows.

/// Makes each stop dereference to the next, which is its first field.
macro_rules! stops {
    ($([$($generics:tt)*] $Stop:ty => $Next:ty;)*) => {$(
        impl<$($generics)*> std::ops::Deref for $Stop {
            type Target = $Next;

            #[inline]
            fn deref(&self) -> &$Next {
                &self.0
            }
        }

        impl<$($generics)*> std::ops::DerefMut for $Stop {
            #[inline]
            fn deref_mut(&mut self) -> &mut $Next {
                &mut self.0
            }
        }
    )*};
}

pub(super) use stops;

/// The token of a branch that never runs.
pub enum Dead {}

/// The token of a branch that runs.
pub struct Live;

impl Dead {
    /// Never returns.
    #[inline]
    pub fn go(self) -> ! {
        match self {}
    }
}

impl Live {
    /// Carries on into the branch.
    #[inline]
    pub fn go(self) {}
}

/// A value that the last stop of a probe holds, and that one of the stops takes. Their methods have
/// `&mut self`, since `Deref` cannot pass on `self`.
pub(super) struct Once<T>(pub(super) Option<T>);

impl<T> Once<T> {
    #[inline]
    pub(super) fn take(&mut self) -> T {
        self.0.take().expect("an expansion takes a temporary once")
    }
}
