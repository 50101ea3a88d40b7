//! The operands of a block step.

use crate::model::{Node, Profile};
use crate::progress;
use crate::residue::dense::{Dense, Modulus};
use crate::residue::{Scalar, is_finite};
use crate::ring::{Ring, State};
use crate::step::handle::Padic;

/// The coefficients of a polynomial or the entries of a matrix, as variables of one ring.
pub(crate) struct Operands<'a> {
    ring: &'a Ring,
    /// `None` has no error: it is surely zero, or one of the `constants`.
    states: Vec<Option<&'a State>>,
    /// Empty if there are none.
    constants: Vec<Scalar>,
    pub(crate) profile: Profile,
    /// The step works on each variable over p^(its exponent here), which is at most its
    /// [floor](Profile::floors). At first all are the least floor.
    pub(crate) exponents: Vec<i64>,
}

impl<'a> Operands<'a> {
    /// `None` if the ring's model takes no block steps, or if a number is no variable of the ring.
    pub(crate) fn of(ring: &'a Ring, numbers: impl IntoIterator<Item = &'a Padic>) -> Option<Self> {
        if !ring.rules().takes_blocks() {
            return None;
        }
        let numbers = numbers.into_iter();
        let mut states = Vec::with_capacity(numbers.size_hint().0);
        for x in numbers {
            let state = (x.ring_if_any() == Some(ring)).then(|| x.state())?;
            states.push((!state.is_surely_zero()).then_some(state));
        }
        progress::work(10 * states.len());
        let profile = Profile::of(states.iter().map(|state| state.map(State::node)));
        Some(Self::with_profile(ring, states, Vec::new(), profile))
    }

    /// [`of`](Self::of), for the two factors of a product.
    pub(crate) fn of_both(ring: &'a Ring, [x, y]: [&'a [Padic]; 2]) -> Option<[Self; 2]> {
        Some([Self::of(ring, x)?, Self::of(ring, y)?])
    }

    /// Variables of the ring, with constants where they are `None`. The model must take block steps.
    pub(crate) fn with_constants(
        ring: &'a Ring,
        states: Vec<Option<&'a State>>,
        constants: Vec<Scalar>,
    ) -> Self {
        let node = |(state, &c): (&Option<&State>, &Scalar)| {
            state.map(State::node).or((!c.is_zero()).then(|| Node::constant(c)))
        };
        let profile = Profile::of(states.iter().zip(&constants).map(node));
        Self::with_profile(ring, states, constants, profile)
    }

    /// A 1 with no error, which in the capped models no number is, and then the `numbers`.
    pub(super) fn after_one(ring: &'a Ring, numbers: &'a [Padic]) -> Option<Self> {
        let mut states = Self::of(ring, numbers)?.states;
        states.insert(0, None);
        let mut constants = vec![Scalar::ZERO; states.len()];
        constants[0] = ring.arithmetic().one();
        Some(Self::with_constants(ring, states, constants))
    }

    fn with_profile(
        ring: &'a Ring,
        states: Vec<Option<&'a State>>,
        constants: Vec<Scalar>,
        profile: Profile,
    ) -> Self {
        let exponents = vec![least_floor(&profile.floors); states.len()];
        Self { ring, states, constants, profile, exponents }
    }

    pub(super) fn states(&self) -> &[Option<&'a State>] {
        &self.states
    }

    /// Each centre over p^(its exponent).
    pub(crate) fn centres(&self, modulus: &Modulus) -> Dense {
        progress::work(10 * self.states.len() * modulus.words());
        let mut centres = Dense::zeros(modulus, self.states.len(), 1);
        let residues = centres.run_mut().chunks_mut(modulus.words());
        for (i, (state, residue)) in self.states.iter().zip(residues).enumerate() {
            let centre =
                state.map(|state| state.ball.centre).or_else(|| self.constants.get(i).copied());
            if let Some(centre) = centre {
                self.ring.arithmetic().pack(centre, self.exponents[i], modulus, residue);
            }
        }
        centres
    }
}

/// The least of some floors, or 0 if all are infinite: an exponent for them all.
pub(crate) fn least_floor(floors: &[i64]) -> i64 {
    floors.iter().copied().min().filter(|&floor| is_finite(floor)).unwrap_or(0)
}
