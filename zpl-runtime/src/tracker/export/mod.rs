//! The columns of chosen variables, as plain data.
//!
//! In each block the exported rows generate the block's projection, but for multiples of p^(W + e(w))
//! along each axis w, and for entries that another block [absorbs](super::cutoff). A generator that no
//! other column depends on keeps a row to itself. The other entries go in one of three forms:
//!
//! - those of a few columns, in Hermite form;
//! - those of many exact columns, in `groups`, each as it is stored or as a `basis`;
//! - those of more columns than a sketch can tell the module of, in its own mixed rows.

mod basis;
mod column;
mod exporter;
mod extract;
mod groups;
mod pivots;

pub(crate) use column::{Column, MixedEntries, RowEntry};
pub(crate) use exporter::Exported;
pub(crate) use extract::{Export, Mixing};
