//! Rings, each with its own tracker, and the life of their variables.

mod builder;
mod core;
mod guesses;
mod handle;
mod memory;
mod observer;
mod settings;
mod state;

pub use builder::RingBuilder;
pub(crate) use handle::Charge;
pub use handle::Ring;
pub(crate) use observer::{Observer, Step};
pub(crate) use settings::{AbsoluteCap, Domain, OnGuess, Settings};
pub(crate) use state::State;

pub(crate) use self::core::Core;
