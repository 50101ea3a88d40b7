//! The inner loops of a matrix product, on cells of 32 bits.

/// The rows of a tile.
pub(super) const HEIGHT: usize = 4;

/// The columns of a tile.
pub(super) const WIDTH: usize = 16;

/// Sums of products of cells.
pub(super) type Tile = [[u64; WIDTH]; HEIGHT];

/// What a cell holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cell {
    /// One number. A sum of products must be below 2⁶⁴.
    Whole,
    /// Two numbers below 2¹⁵, from consecutive terms. A sum of products must be below 2³².
    Halves,
}

/// Σ `left[k][i]`·`right[k][j]` over k, in row i and column j.
#[inline(always)]
pub(super) fn multiply(cell: Cell, left: &[[u32; HEIGHT]], right: &[[u32; WIDTH]]) -> Tile {
    #[cfg(target_arch = "x86_64")]
    if cell == Cell::Whole && std::arch::is_x86_feature_detected!("avx512f") {
        // SAFETY: the machine has the feature that the function enables.
        return unsafe { avx512::wholes(left, right) };
    }
    in_avx2(cell, left, right)
}

/// [`multiply`] in AVX2, or in plain code on a machine without it.
#[inline(always)]
pub(super) fn in_avx2(cell: Cell, left: &[[u32; HEIGHT]], right: &[[u32; WIDTH]]) -> Tile {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        // SAFETY: the machine has the feature that the functions enable.
        return unsafe {
            match cell {
                Cell::Whole => avx2::wholes(left, right),
                Cell::Halves => avx2::halves(left, right),
            }
        };
    }
    portable(cell, left, right)
}

#[inline(never)]
pub(super) fn portable(cell: Cell, left: &[[u32; HEIGHT]], right: &[[u32; WIDTH]]) -> Tile {
    std::array::from_fn(|i| {
        let mut sums = [0; WIDTH];
        for (left, right) in left.iter().zip(right) {
            let a = left[i];
            for (sum, &b) in sums.iter_mut().zip(right) {
                *sum += match cell {
                    Cell::Whole => u64::from(a) * u64::from(b),
                    Cell::Halves => u64::from((a & 0xffff) * (b & 0xffff) + (a >> 16) * (b >> 16)),
                };
            }
        }
        sums
    })
}

/// The compiler finds neither the multiply-add of halves, nor a way to keep a tile in registers.
#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{HEIGHT, Tile, WIDTH};

    #[inline(always)]
    fn vectors(cells: &[u32; WIDTH]) -> [__m256i; 2] {
        // SAFETY: the sizes agree, and any bits are a vector.
        unsafe { transmute(*cells) }
    }

    #[inline(always)]
    fn tile(sums: [[__m256i; 4]; HEIGHT]) -> Tile {
        // SAFETY: the sizes agree, and any bits are a word.
        unsafe { transmute(sums) }
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn wholes(left: &[[u32; HEIGHT]], right: &[[u32; WIDTH]]) -> Tile {
        let mut sums = [[_mm256_setzero_si256(); 4]; HEIGHT];
        for half in 0..2 {
            let mut even = [_mm256_setzero_si256(); HEIGHT];
            let mut odd = even;
            for (left, right) in left.iter().zip(right) {
                let b = vectors(right)[half];
                let shifted = _mm256_srli_epi64::<32>(b);
                for i in 0..HEIGHT {
                    let a = _mm256_set1_epi32(left[i] as i32);
                    even[i] = _mm256_add_epi64(even[i], _mm256_mul_epu32(a, b));
                    odd[i] = _mm256_add_epi64(odd[i], _mm256_mul_epu32(a, shifted));
                }
            }
            for i in 0..HEIGHT {
                let low = _mm256_unpacklo_epi64(even[i], odd[i]);
                let high = _mm256_unpackhi_epi64(even[i], odd[i]);
                sums[i][2 * half] = _mm256_permute2x128_si256::<0x20>(low, high);
                sums[i][2 * half + 1] = _mm256_permute2x128_si256::<0x31>(low, high);
            }
        }
        tile(sums)
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn halves(left: &[[u32; HEIGHT]], right: &[[u32; WIDTH]]) -> Tile {
        let mut narrow = [[_mm256_setzero_si256(); 2]; HEIGHT];
        for (left, right) in left.iter().zip(right) {
            let b = vectors(right);
            for i in 0..HEIGHT {
                let a = _mm256_set1_epi32(left[i] as i32);
                for half in 0..2 {
                    let products = _mm256_madd_epi16(a, b[half]);
                    narrow[i][half] = _mm256_add_epi32(narrow[i][half], products);
                }
            }
        }
        let mut sums = [[_mm256_setzero_si256(); 4]; HEIGHT];
        for i in 0..HEIGHT {
            for half in 0..2 {
                let both = narrow[i][half];
                sums[i][2 * half] = _mm256_cvtepu32_epi64(_mm256_castsi256_si128(both));
                sums[i][2 * half + 1] = _mm256_cvtepu32_epi64(_mm256_extracti128_si256::<1>(both));
            }
        }
        tile(sums)
    }
}

#[cfg(target_arch = "x86_64")]
mod avx512 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{HEIGHT, Tile, WIDTH};

    #[target_feature(enable = "avx512f")]
    pub(super) fn wholes(left: &[[u32; HEIGHT]], right: &[[u32; WIDTH]]) -> Tile {
        let mut sums = [[_mm512_setzero_si512(); 2]; HEIGHT];
        for (left, right) in left.iter().zip(right) {
            // SAFETY: the sizes agree, and any bits are a vector.
            let [low, high] = unsafe { transmute::<[u32; WIDTH], [__m256i; 2]>(*right) };
            let b = [_mm512_cvtepu32_epi64(low), _mm512_cvtepu32_epi64(high)];
            for i in 0..HEIGHT {
                let a = _mm512_set1_epi32(left[i] as i32);
                for half in 0..2 {
                    sums[i][half] = _mm512_add_epi64(sums[i][half], _mm512_mul_epu32(a, b[half]));
                }
            }
        }
        // SAFETY: the sizes agree, and any bits are a word.
        unsafe { transmute(sums) }
    }
}
