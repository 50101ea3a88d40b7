//! A walk over a function, in the order of evaluation, and the conclusions drawn from it.

mod calls;
mod closures;
mod context;
mod control;
mod counters;
mod divisions;
mod expressions;
mod flow;
mod methods;
mod places;
mod scope;
mod shape;
mod sharing;
mod statements;

use std::collections::{HashMap, HashSet};
use std::ptr;

use proc_macro2::{Ident, Span};
use syn::{Block, Expr, Local, Macro, PatIdent, ReturnType, Signature, Type};

use self::closures::{Closure, NamedClosure};
use self::context::Context;
use self::control::Exit;
use self::counters::Counters;
pub(crate) use self::divisions::Division;
use self::flow::Flow;
pub(crate) use self::methods::gives_exponent;
use self::scope::{Binding, BindingId, Scopes};
pub(crate) use self::shape::Shape;
pub(crate) use self::sharing::{Probe, Sharing};
use self::sharing::{Read, Reader};
use self::statements::Declaration;
use crate::syntax::peel;
use crate::syntax::std_macro::StdMacro;

/// What the rewrite needs to know. Nodes are known by their addresses, so ask about a node before
/// moving it.
#[derive(Default)]
pub(crate) struct Facts {
    shapes: HashMap<*const Expr, Shape>,
    operations: HashSet<*const Expr>,
    divisions: HashMap<*const Expr, Division>,
    /// The operators with a p-adic right side whose left side is an index elsewhere.
    with_index_on_left: HashSet<*const Expr>,
    variables: HashSet<*const Expr>,
    targets: HashMap<*const Expr, Target>,
    /// How to read each place that is taken by value and must not be moved.
    pub(crate) sharing: HashMap<*const Expr, Sharing>,
    /// What each `move` closure or block shares before it captures.
    pub(crate) captures: HashMap<*const Expr, Vec<Capture>>,
    /// The names under `&` in a pattern that are to be cloned, not moved, out of the reference.
    pub(crate) cloned_patterns: HashSet<*const PatIdent>,
    /// What each `let` declares.
    pub(crate) locals: HashMap<*const Local, Declared>,
    /// The parameters that get an explicit `delete`.
    pub(crate) deleted_parameters: Vec<Ident>,
    /// The divisions of integers that are surely meant as fractions, and are not.
    pub(crate) mistaken_divisions: Vec<Span>,
    /// The parsed arguments of the standard macros.
    pub(crate) macros: HashMap<*const Macro, StdMacro>,
}

/// A variable that a `move` closure gets a share of.
pub(crate) struct Capture {
    pub(crate) name: Ident,
    pub(crate) sharing: Sharing,
    /// The closure may change its share.
    pub(crate) is_mutable: bool,
}

/// What is known of the left side of an assignment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    /// A variable without `mut`: the assignment initialises it, or is a mistake.
    Immutable,
    /// A variable to which no reference can exist.
    Unaliased,
    Other,
}

/// The bindings of one `let`.
#[derive(Clone, Default)]
pub(crate) struct Declared {
    /// The bindings that get an explicit `delete`.
    pub(crate) deleted: Vec<Ident>,
    /// Whether the statement leaves anything to `Drop`, or hides an earlier name.
    pub(crate) needs_own_scope: bool,
    /// Whether the compiler will warn that a binding is unused.
    pub(crate) has_unused: bool,
}

impl Facts {
    /// Analyses a function. `self_type` is the type of its `impl` block, if that is known.
    pub(crate) fn of(signature: &Signature, body: &Block, self_type: Option<&Type>) -> Self {
        let mut walk = Walk::over(signature, body, self_type, HashSet::new());
        // A late use, as in `k < n`, may show that a variable of an earlier tree is not p-adic. A second
        // walk then rules that tree out, which spares the compiler its formula.
        if !walk.scalars.is_empty() && !walk.facts.operations.is_empty() {
            walk = Walk::over(signature, body, self_type, walk.scalars);
        }
        walk.conclude()
    }

    pub(crate) fn shape(&self, expr: &Expr) -> &Shape {
        self.shapes.get(&ptr::from_ref(peel(expr))).unwrap_or(&Shape::Unknown)
    }

    /// Whether this operator, with or without `=`, may act on p-adic numbers.
    pub(crate) fn is_operation(&self, expr: &Expr) -> bool {
        self.operations.contains(&ptr::from_ref(expr))
    }

    pub(crate) fn division(&self, expr: &Expr) -> Division {
        self.divisions.get(&ptr::from_ref(peel(expr))).copied().unwrap_or_default()
    }

    /// Whether this operator has a p-adic right side, and on its left a variable that is an index
    /// somewhere.
    pub(crate) fn has_index_on_left(&self, expr: &Expr) -> bool {
        self.with_index_on_left.contains(&ptr::from_ref(expr))
    }

    /// Whether the expression itself, and not only a part of it, is to be replaced.
    pub(crate) fn is_rewritten(&self, expr: &Expr) -> bool {
        self.is_operation(expr) || self.sharing.contains_key(&ptr::from_ref(expr))
    }

    /// Whether this place is a local variable or a part of one.
    pub(crate) fn is_variable(&self, place: &Expr) -> bool {
        self.variables.contains(&ptr::from_ref(peel(place)))
    }

    pub(crate) fn target(&self, place: &Expr) -> Target {
        self.targets.get(&ptr::from_ref(peel(place))).copied().unwrap_or(Target::Other)
    }
}

/// The state of the walk. Each neighbouring module walks one kind of syntax.
struct Walk {
    facts: Facts,
    /// The shape of `Self`.
    this: Shape,
    scopes: Scopes,
    flow: Flow,
    /// Where `break`, `continue` and `return` go, innermost last.
    exits: Vec<Exit>,
    /// The enclosing closures and async blocks, innermost last.
    closures: Vec<Closure>,
    /// Whether a dereference may be that of a raw pointer.
    is_unsafe: bool,

    // The rest waits for the end of the walk, when every use of every binding is known.
    parameters: Vec<BindingId>,
    /// The bindings of unknown shape that a use shows not to be p-adic.
    scalars: HashSet<BindingId>,
    reads: Vec<Read>,
    declarations: Vec<Declaration>,
    reference_patterns: Vec<(*const PatIdent, BindingId)>,
    targets: Vec<(*const Expr, BindingId)>,
    named_closures: Vec<NamedClosure>,
    counters: Counters,
}

impl Walk {
    fn over(
        signature: &Signature,
        body: &Block,
        self_type: Option<&Type>,
        scalars: HashSet<BindingId>,
    ) -> Self {
        let mut walk = Self {
            facts: Facts::default(),
            this: self_type.map_or(Shape::Unknown, |ty| Shape::of_type(ty, &Shape::Unknown)),
            scopes: Scopes::new(scalars),
            flow: Flow::new(),
            exits: Vec::new(),
            closures: Vec::new(),
            is_unsafe: matches!(signature.safety, syn::Safety::Unsafe(_)),
            reads: Vec::new(),
            declarations: Vec::new(),
            reference_patterns: Vec::new(),
            targets: Vec::new(),
            parameters: Vec::new(),
            scalars: HashSet::new(),
            named_closures: Vec::new(),
            counters: Counters::default(),
        };
        walk.parameters = walk.bind_parameters(signature);
        let is_primitive = matches!(&signature.output,
            ReturnType::Type(_, ty) if Shape::of_type(ty, &walk.this).is_primitive());
        walk.block(body, if is_primitive { Context::Primitive } else { Context::Returned });
        walk
    }

    fn conclude(mut self) -> Facts {
        self.conclude_named_closures();
        for read in std::mem::take(&mut self.reads) {
            self.conclude_read(&read);
        }
        self.conclude_deletes();
        self.facts.with_index_on_left = self.counters.with_index_on_left();
        for &(pattern, id) in &self.reference_patterns {
            let binding = &self.scopes[id];
            if binding.shape.owns_padics() || (binding.is_operand && binding.shape.may_be_shared())
            {
                self.facts.cloned_patterns.insert(pattern);
            }
        }
        for &(place, id) in &self.targets {
            let target = match &self.scopes[id] {
                Binding { is_mutable: false, .. } => Target::Immutable,
                Binding { is_borrowed: false, .. } => Target::Unaliased,
                _ => Target::Other,
            };
            self.facts.targets.insert(place, target);
        }
        self.facts
    }

    fn conclude_read(&mut self, read: &Read) {
        let root = read.path.as_ref().map(|path| path.binding);
        let sharing = read.sharing(root.map(|id| &self.scopes[id]), &self.flow);
        if let Some(id) = root {
            self.scopes[id].may_be_moved |= sharing != Some(Sharing::Clone);
        }
        match (sharing, read.reader, root) {
            (Some(sharing), Reader::Expression(expr), _) => {
                self.facts.sharing.insert(expr, sharing);
            }
            (Some(sharing), Reader::Closure { closure, is_mutable }, Some(id)) => {
                let capture = Capture { name: self.scopes[id].name.clone(), sharing, is_mutable };
                self.facts.captures.entry(closure).or_default().push(capture);
            }
            _ => {}
        }
    }
}
