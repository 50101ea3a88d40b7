//! Vectors of eight half words, in AVX2 where the machine has it and in plain Rust elsewhere.

use std::array::from_fn;

/// A vector in memory.
pub(super) type Row = [u32; 8];

/// Eight half words, which wrap, or four words. Word i is made of the half words 2·i and 2·i + 1.
pub(super) trait Vector: Copy {
    fn load(row: &Row) -> Self;
    fn row(self) -> Row;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn least(self, other: Self) -> Self;
    fn mul_low(self, other: Self) -> Self;
    /// The whole products of the even half words, as words.
    fn mul_even(self, other: Self) -> Self;
    fn add_words(self, other: Self) -> Self;
    /// The odd half words, in the even places.
    fn odd(self) -> Self;
    /// The high halves of the words of `even` and of `odd`, alternately.
    fn high_halves(even: Self, odd: Self) -> Self;

    #[inline(always)]
    fn splat(n: u32) -> Self {
        Self::load(&[n; 8])
    }

    /// The high halves of the products by `factor`, whose half words are all equal.
    #[inline(always)]
    fn mul_high(self, factor: Self) -> Self {
        Self::high_halves(self.mul_even(factor), self.odd().mul_even(factor))
    }

    /// From below twice the `bound` to below it, by subtracting it or not.
    #[inline(always)]
    fn below(self, bound: Self) -> Self {
        self.least(self.sub(bound))
    }
}

/// The instructions that a loop runs in. They are AVX2 only if the machine has it.
#[derive(Clone, Copy)]
pub(super) struct Instructions {
    is_avx2: bool,
}

impl Instructions {
    #[cfg(test)]
    pub(super) const PORTABLE: Self = Self { is_avx2: false };

    pub(super) fn best() -> Self {
        #[cfg(target_arch = "x86_64")]
        return Self { is_avx2: std::arch::is_x86_feature_detected!("avx2") };
        #[cfg(not(target_arch = "x86_64"))]
        Self { is_avx2: false }
    }

    pub(super) fn is_avx2(self) -> bool {
        self.is_avx2
    }
}

/// Defines a function that takes [`Instructions`] before these arguments, and runs its body with
/// their [`Vector`] as the named type.
macro_rules! vectorised {
    ($(#[$doc:meta])* $visibility:vis fn $name:ident<$V:ident>($($argument:ident: $type:ty),* $(,)?) $body:block) => {
        $(#[$doc])*
        $visibility fn $name(instructions: $crate::residue::dense::polynomial::vector::Instructions, $($argument: $type),*) {
            #[cfg(target_arch = "x86_64")]
            if instructions.is_avx2() {
                #[target_feature(enable = "avx2")]
                fn in_avx2($($argument: $type),*) {
                    type $V = $crate::residue::dense::polynomial::vector::avx2::Avx2;
                    $body
                }
                // SAFETY: the machine has the feature that the function enables.
                return unsafe { in_avx2($($argument),*) };
            }
            debug_assert!(!instructions.is_avx2());
            type $V = $crate::residue::dense::polynomial::vector::Row;
            $body
        }
    };
}
pub(super) use vectorised;

/// The four words of a row.
#[inline(always)]
pub(super) fn words(row: Row) -> [u64; 4] {
    from_fn(|i| u64::from(row[2 * i]) | u64::from(row[2 * i + 1]) << 32)
}

#[inline(always)]
fn halves(words: [u64; 4]) -> Row {
    from_fn(|i| (words[i / 2] >> (32 * (i % 2))) as u32)
}

impl Vector for Row {
    #[inline(always)]
    fn load(row: &Row) -> Self {
        *row
    }

    #[inline(always)]
    fn row(self) -> Row {
        self
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        from_fn(|i| self[i].wrapping_add(other[i]))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        from_fn(|i| self[i].wrapping_sub(other[i]))
    }

    #[inline(always)]
    fn least(self, other: Self) -> Self {
        from_fn(|i| self[i].min(other[i]))
    }

    #[inline(always)]
    fn mul_low(self, other: Self) -> Self {
        from_fn(|i| self[i].wrapping_mul(other[i]))
    }

    #[inline(always)]
    fn mul_even(self, other: Self) -> Self {
        halves(from_fn(|i| u64::from(self[2 * i]) * u64::from(other[2 * i])))
    }

    #[inline(always)]
    fn add_words(self, other: Self) -> Self {
        let (a, b) = (words(self), words(other));
        halves(from_fn(|i| a[i] + b[i]))
    }

    #[inline(always)]
    fn odd(self) -> Self {
        from_fn(|i| self[i | 1])
    }

    #[inline(always)]
    fn high_halves(even: Self, odd: Self) -> Self {
        from_fn(|i| if i % 2 == 0 { even[i + 1] } else { odd[i] })
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Row, Vector};

    /// Named only by `vectorised!`, in functions that run where the machine has AVX2.
    #[derive(Clone, Copy)]
    pub(in crate::residue::dense::polynomial) struct Avx2(__m256i);

    macro_rules! instructions {
        ($($name:ident: $instruction:ident),*) => {$(
            #[inline(always)]
            fn $name(self, other: Self) -> Self {
                // SAFETY: a machine on which this type is used has AVX2.
                Self(unsafe { $instruction(self.0, other.0) })
            }
        )*};
    }

    impl Vector for Avx2 {
        instructions!(add: _mm256_add_epi32, sub: _mm256_sub_epi32, least: _mm256_min_epu32);
        instructions!(mul_low: _mm256_mullo_epi32, mul_even: _mm256_mul_epu32);
        instructions!(add_words: _mm256_add_epi64);

        #[inline(always)]
        fn load(row: &Row) -> Self {
            // SAFETY: both types are 32 bytes of any value.
            Self(unsafe { transmute::<Row, __m256i>(*row) })
        }

        #[inline(always)]
        fn row(self) -> Row {
            // SAFETY: both types are 32 bytes of any value.
            unsafe { transmute::<__m256i, Row>(self.0) }
        }

        #[inline(always)]
        fn splat(n: u32) -> Self {
            // SAFETY: a machine on which this type is used has AVX2.
            Self(unsafe { _mm256_set1_epi32(n as i32) })
        }

        #[inline(always)]
        fn odd(self) -> Self {
            // SAFETY: a machine on which this type is used has AVX2.
            Self(unsafe { _mm256_shuffle_epi32::<0b11_11_01_01>(self.0) })
        }

        #[inline(always)]
        fn high_halves(even: Self, odd: Self) -> Self {
            // SAFETY: a machine on which this type is used has AVX2.
            Self(unsafe { _mm256_blend_epi32::<0b1010_1010>(even.odd().0, odd.0) })
        }
    }
}
