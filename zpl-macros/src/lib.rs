//! The `#[track_precision]` attribute. Depend on `zpl-runtime`, which re-exports it.
