//! Counters that are both factors and indices, as in `for i in 0..3 { v[i] += i * x }`.
//!
//! Left to the operator, such a counter would be inferred to be an `i64`, and be no index.

use std::collections::HashSet;
use std::ptr;

use syn::{BinOp, Expr};

use super::Walk;
use super::scope::BindingId;
use crate::syntax::{Operator, as_name, peel};

#[derive(Default)]
pub(super) struct Counters {
    indices: HashSet<BindingId>,
    /// Operators with a p-adic right side, and the variables on their left.
    factors: Vec<(*const Expr, BindingId)>,
}

impl Counters {
    pub(super) fn with_index_on_left(&self) -> HashSet<*const Expr> {
        self.factors.iter().filter(|(_, id)| self.indices.contains(id)).map(|it| it.0).collect()
    }
}

impl Walk {
    pub(super) fn note_index(&mut self, index: &Expr) {
        let variables = self.variables_of_one_type(index);
        self.counters.indices.extend(variables);
    }

    /// Notes an operator between the integer `left` and something p-adic.
    pub(super) fn note_factor(&mut self, operator: &Expr, left: &Expr) {
        let variables = self.variables_of_one_type(left);
        self.counters.factors.extend(variables.into_iter().map(|id| (ptr::from_ref(operator), id)));
    }

    /// The variables that must have the same type as this integer: `i` and `j` in `i + 2 * j`. For an index
    /// such as `(i, j)`, those of each part.
    fn variables_of_one_type(&self, expr: &Expr) -> Vec<BindingId> {
        let parts: Vec<&Expr> = match peel(expr) {
            Expr::Binary(e) if Operator::of(&e.op).is_some() || matches!(e.op, BinOp::Rem(_)) => {
                vec![&e.left, &e.right]
            }
            Expr::Array(e) => e.elems.iter().collect(),
            Expr::Tuple(e) => e.elems.iter().collect(),
            _ => {
                let name = as_name(expr).map(ToString::to_string);
                return name.and_then(|name| self.scopes.resolve(&name)).into_iter().collect();
            }
        };
        parts.into_iter().flat_map(|part| self.variables_of_one_type(part)).collect()
    }
}
