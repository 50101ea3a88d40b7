//! The remainder of implicit differentiation.
//!
//! Let y solve F(x, y) = 0, and let the operands move by dx. With J = ∂F/∂y at the centres,
//!
//! ```text
//! dy = L − J⁻¹·(J̃ − J)·dy,   where L = −J⁻¹·F(x + dx, y)
//! ```
//!
//! and J̃ is the slope of the chord of F(x + dx, ·) from y to y + dy. If J⁻¹·(J̃ − J) raises valuations
//! by a positive *gap*, then v(dy) = v(L), and dy − L has `gap` more digits than L. Each caller
//! computes L, and proves its own gap.

use crate::residue::is_finite;
use crate::tracker::{BigOh, Source};

/// What the `linear` part L leaves out. The floor of L must hold for dy too, as it does if the gap is
/// positive. Higher caps may shrink the remainder if they may shrink either argument.
pub(crate) fn implicit_remainder(linear: BigOh, gap: BigOh) -> BigOh {
    let is_capped = linear.source == Source::Cap || gap.is_capped();
    let floor = linear.exponent + gap.exponent.max(0);
    if is_finite(floor) { BigOh::remainder(floor).capped_if(is_capped) } else { BigOh::NONE }
}
