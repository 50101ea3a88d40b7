//! Rings, numbers and the tracker.

#[path = "../support/cases.rs"]
mod cases;
#[path = "../support/rational.rs"]
mod rational;

mod program;
mod reference;

use zpl_runtime::Model;

const LATTICE_MODELS: [Model; 3] = [Model::LatticeCap, Model::LatticeFloat, Model::LatticeProved];
