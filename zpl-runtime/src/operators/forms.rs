//! The macros that turn a row of the table into impls: one for each operator and each pair of forms,
//! by value and by reference.
//!
//! Every impl is `#[inline]`, so that only those which a program uses are compiled.

/// The impls of these rows, whose common parameters are `$generics`.
macro_rules! impls {
    ($generics:tt $names:tt
        $($left:tt, $right:tt -> $output:tt { $($($Op:ident)+ => $body:expr),+ })*
    ) => {
        $($($(impls!(@named $Op $generics $left $right $output ($Op $names $left $right $body));)+)+)*
    };
    (@named Add $($row:tt)*) => { impls!(@row (Add add AddAssign add_assign) $($row)*); };
    (@named Sub $($row:tt)*) => { impls!(@row (Sub sub SubAssign sub_assign) $($row)*); };
    (@named Mul $($row:tt)*) => { impls!(@row (Mul mul MulAssign mul_assign) $($row)*); };
    (@named Div $($row:tt)*) => { impls!(@row (Div div DivAssign div_assign) $($row)*); };
    (@named Rem $($row:tt)*) => { impls!(@row (Rem rem RemAssign rem_assign) $($row)*); };
    (@row $op:tt $generics:tt $left:tt $right:tt ($Output:ty) $rule:tt) => {
        forms!($right $Output, $generics right_of $left $op $Output, $rule);
    };
    (@row $op:tt $generics:tt ($Left:ty) $right:tt $owned:ident $rule:tt) => {
        forms!($right $Left, $generics $owned $op $Left, $rule);
    };
}

/// Calls `operator!` with each form of a side, after adding the form's parameters to `$generics`.
macro_rules! forms {
    (($T:ty) $Output:ty, $generics:tt $($next:tt)*) => {
        operator!($generics $T, $($next)*);
        operator!($generics &$T, $($next)*);
    };
    ([$C:ty] $Output:ty, [$($generics:tt)*] $($next:tt)*) => {
        forms!((Vec<$C>) $Output, [$($generics)*] $($next)*);
        forms!(([$C; N]) $Output, [$($generics)* const N: usize,] $($next)*);
        operator!([$($generics)*] &[$C], $($next)*);
    };
    (AnyNumber $Output:ty, [$($generics:tt)*] $($next:tt)*) => {
        forms!((Padic) $Output, [$($generics)*] $($next)*);
        operator!([$($generics)* I: ExactRightOf<$Output>,] I, $($next)*);
    };
    (Number $($rest:tt)*) => {
        forms!((Padic) $($rest)*);
        forms!(Exact $($rest)*);
    };
    // `i64` is the only primitive on the left: given a choice, the compiler could not infer the type of the
    // 3 in `(3 * x).valuation()`.
    (Exact $Output:ty, [$($generics:tt)*] $($next:tt)*) => {
        forms!((i64) $Output, [$($generics)*] $($next)*);
        forms!((BigInt) $Output, [$($generics)*] $($next)*);
        forms!((Fraction) $Output, [$($generics)*] $($next)*);
        #[cfg(feature = "num-rational")]
        forms!((num_bigint_04::BigInt) $Output, [$($generics)*] $($next)*);
        #[cfg(feature = "num-rational")]
        forms!((num_rational::Ratio<I>) $Output, [$($generics)* I: crate::Integer,] $($next)*);
        operator!([$($generics)*] i32, refused $($next)*);
        operator!([$($generics)*] u32, refused $($next)*);
        operator!([$($generics)*] u64, refused $($next)*);
        operator!([$($generics)*] usize, refused $($next)*);
    };
}

/// Takes one form of a side, and then a word that says what to do with it. `right_of` goes through the
/// forms of the left side, and `left_of` writes the impl for a pair of forms. `Self` and `InPlace` also
/// write the assigning operator. `refused` writes an impl that exists only for its error message.
macro_rules! operator {
    ($generics:tt $Right:ty, right_of $left:tt $op:tt $Output:ty, $rule:tt) => {
        forms!($left $Output, $generics left_of $Right, $op $Output, $rule);
    };
    ([$($generics:tt)*] $Left:ty, left_of $Right:ty, ($Op:ident $op:ident $($assigning:tt)*)
        $Output:ty, $rule:tt
    ) => {
        impl<$($generics)*> $Op<$Right> for $Left {
            type Output = $Output;

            #[inline]
            #[track_caller]
            fn $op(self, right: $Right) -> $Output {
                or_panic!(operator!(@result self, right, $rule))
            }
        }
    };
    ([$($generics:tt)*] $Right:ty, Self ($Op:ident $op:ident $OpAssign:ident $op_assign:ident)
        $Left:ty, $rule:tt
    ) => {
        operator!([$($generics)*] $Right, right_of ($Left) ($Op $op) $Left, $rule);

        impl<$($generics)*> $OpAssign<$Right> for $Left {
            #[inline]
            #[track_caller]
            fn $op_assign(&mut self, right: $Right) {
                *self = $Op::$op(&*self, right);
            }
        }
    };
    ([$($generics:tt)*] $Right:ty, InPlace ($Op:ident $op:ident $OpAssign:ident $op_assign:ident)
        $Left:ty, $rule:tt
    ) => {
        operator!([$($generics)*] &$Left, left_of $Right, ($Op $op) $Left, $rule);

        impl<$($generics)*> $Op<$Right> for $Left {
            type Output = $Left;

            #[inline]
            #[track_caller]
            fn $op(mut self, right: $Right) -> $Left {
                self.$op_assign(right);
                self
            }
        }

        impl<$($generics)*> $OpAssign<$Right> for $Left {
            #[inline]
            #[track_caller]
            fn $op_assign(&mut self, right: $Right) {
                self.assign(Operation::$Op, right.operand());
            }
        }
    };
    // The compiler gives a message of ours only for an impl whose bound fails. The commonest integers
    // have such impls; the others get the compiler's own "cannot multiply".
    ([$($generics:tt)*] $Left:ty, refused left_of $Right:ty, ($Op:ident $op:ident $($assigning:tt)*)
        $Output:ty, $rule:tt
    ) => {
        #[doc(hidden)]
        impl<$($generics)*> $Op<$Right> for $Left
        where
            // The lifetime keeps the compiler from refusing a bound that can never hold.
            for<'a> $Left: IntegerLeftOf<'a, $Output>,
        {
            type Output = $Output;

            fn $op(self, _: $Right) -> $Output {
                unreachable!()
            }
        }
    };
    (@result $l:ident, $r:ident,
        ($Op:ident ($x:ident, $operation:ident, $y:ident) $left:tt $right:tt $body:expr)
    ) => {{
        #[allow(unused_variables)]
        let ($x, $operation, $y) = (side!($left $l), operation!($Op), side!($right $r));
        $body
    }};
}

/// Any form of a side, as the checked form takes it.
macro_rules! side {
    (($T:ty) $value:ident) => {
        std::convert::identity::<&$T>(&$value)
    };
    ([$C:ty] $value:ident) => {
        &$value[..]
    };
    ($number:ident $value:ident) => {
        $value.operand()
    };
}

/// The `Operation` of an operator, and `None` for `%`, which has none.
macro_rules! operation {
    (Rem) => {
        None::<Operation>
    };
    ($Op:ident) => {
        Operation::$Op
    };
}

/// `-x` and `-&x`, from `checked_neg`.
macro_rules! negations {
    ($generics:tt $($T:ty),*) => {$(
        negations!(@one $generics $T, $T);
        negations!(@one $generics &$T, $T);
    )*};
    (@one [$($generics:tt)*] $Form:ty, $T:ty) => {
        impl<$($generics)*> Neg for $Form {
            type Output = $T;

            #[inline]
            #[track_caller]
            fn neg(self) -> $T {
                or_panic!(self.checked_neg())
            }
        }
    };
}

pub(super) use {forms, impls, negations, operation, operator, side};
