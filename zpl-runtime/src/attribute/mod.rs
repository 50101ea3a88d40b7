//! What the expansions of `#[track_precision]` call. None of it is stable.
//!
//! A macro sees no types, so the choices that depend on them are made here: `dispatch` by type id,
//! which cannot disturb inference, and each `probe` by method resolution, which the borrow checker sees.

pub(crate) mod cast;
mod dispatch;
mod fallible;
mod fitted;
mod leaf;
mod order;
mod probe;
mod share;
mod sides;
mod temporary;
pub(crate) mod truncation;

pub use self::dispatch::Form::{Fused, Plain};
pub use self::dispatch::{Early, dispatch};
pub(crate) use self::dispatch::{Form, Operands};
pub use self::fallible::attempt;
pub use self::fitted::fitted;
pub use self::leaf::{Leaf, exact, integer, leaf};
pub use self::order::Order::{PlaceFirst, ValueFirst};
pub use self::order::assigned;
pub use self::share::Outcome::{Shared, Unshared};
pub(crate) use self::share::{Element, Handle, Mathematical};
pub use self::share::{Reborrow, place, repeat, share};
pub use self::sides::{constant, sides};
pub use self::temporary::temporary;
pub use self::truncation::truncates;
pub use crate::__zpl_dbg as dbg;
pub use crate::origin::{Expression, Function};
pub use crate::step::{Differential, Operand, Operation, Partial, Value};

/// An expansion names this constant to make the compiler warn of an integer division.
#[deprecated = "this is a division of integers, which drops the remainder: for the fraction write \
                `x / n`, `Padic::from(1) / n` or `ring.fraction(1, n)?`; if it is meant, name the \
                quotient with `let`"]
pub const INTEGER_DIVISION: () = ();

/// Gives up a binding's handle at the end of its scope. The variable goes with its last handle.
#[inline]
pub fn delete<T>(binding: T) {
    drop(binding);
}

/// Returns a block's value. The block's deletes are the second argument, so they run after it is made.
#[inline]
pub fn then<T, const N: usize>(value: T, _deletes: [(); N]) -> T {
    value
}

/// `dbg!`, for expressions that were rewritten and whose text is therefore given beside them.
#[doc(hidden)]
#[macro_export]
macro_rules! __zpl_dbg {
    ($text:literal => $value:expr) => {
        match $value {
            value => {
                let (file, line, column) = (::std::file!(), ::std::line!(), ::std::column!());
                ::std::eprintln!("[{file}:{line}:{column}] {} = {value:#?}", $text);
                value
            }
        }
    };
    ($($text:literal => $value:expr),*) => {
        ($($crate::__zpl_dbg!($text => $value)),*)
    };
}
