//! Rings, each with its own tracker, and the life of their variables.

#[cfg(feature = "terminal")]
mod bar;
mod builder;
mod core;
mod guesses;
mod handle;
mod memory;
mod observer;
mod settings;
mod state;
mod watched;
mod watcher;

pub use builder::RingBuilder;
pub(crate) use handle::Charge;
pub use handle::Ring;
pub(crate) use observer::{Observer, Step};
pub(crate) use settings::{AbsoluteCap, Domain, OnGuess, Settings};
pub(crate) use state::State;
pub(crate) use watched::watched;
pub use watcher::Progress;

pub(crate) use self::core::Core;
