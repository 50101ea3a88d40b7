//! Runs the attribute's tests in edition 2021. Cargo packages only a crate that has a library.
