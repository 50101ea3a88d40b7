//! Differentiates a tree in reverse mode.
//!
//! `(b * d + c * c) / a` becomes
//!
//! ```text
//! |[b, d, c, a], __one| {
//!     let __v1 = b * d;
//!     let __v2 = c * c;
//!     let __v3 = __v1 + __v2;
//!     let __v4 = __v3 / a;
//!     let __g1 = __one / a;
//!     Differential {
//!         value: __v4,
//!         partials: [(b, __g1 * d), (d, __g1 * b), (c, 2 * (__g1 * c)), (a, -(__g1 * __v4))],
//!     }
//! }
//! ```

use proc_macro2::{Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use crate::syntax::Operator;

/// An expression tree.
#[derive(Clone)]
pub(super) enum Node {
    /// The variable with this index.
    Variable(usize),
    /// The old value of the place that is assigned to.
    Target,
    Negation(Box<Node>),
    Binary(Box<Node>, Operator, Box<Node>),
}

/// A parameter of a formula.
#[derive(Clone)]
pub(super) struct Variable {
    pub(super) name: Ident,
    /// The variable is a constant, and has no partial derivative.
    pub(super) is_integer: bool,
}

impl Node {
    /// This tree over variables that are numbered anew, unless it reads the target.
    pub(super) fn renumbered(&self, number: &mut impl FnMut(usize) -> usize) -> Option<Self> {
        Some(match self {
            Self::Variable(index) => Self::Variable(number(*index)),
            Self::Target => return None,
            Self::Negation(inner) => Self::Negation(inner.renumbered(number)?.into()),
            Self::Binary(left, operator, right) => {
                let left = left.renumbered(number)?;
                Self::Binary(left.into(), *operator, right.renumbered(number)?.into())
            }
        })
    }

    /// The tree in reverse Polish notation, as the runtime reads it.
    pub(super) fn postfix(&self) -> String {
        match self {
            Self::Variable(index) => index.to_string(),
            Self::Target => "old".into(),
            Self::Negation(inner) => inner.postfix() + " neg",
            Self::Binary(left, operator, right) => {
                format!("{} {} {}", left.postfix(), right.postfix(), operator.symbol())
            }
        }
    }

    /// The pairs of variables that meet at an operator, where `-x` pairs `x` with itself. If each
    /// pair holds a p-adic number, no operator of the tree is the user's integer arithmetic.
    pub(super) fn lowest_pairs(&self) -> Vec<[usize; 2]> {
        match self {
            Self::Variable(_) | Self::Target => Vec::new(),
            Self::Negation(inner) => match **inner {
                Self::Variable(index) => vec![[index, index]],
                _ => inner.lowest_pairs(),
            },
            Self::Binary(left, _, right) => match (&**left, &**right) {
                (Self::Variable(first), Self::Variable(second)) => vec![[*first, *second]],
                _ => [left.lowest_pairs(), right.lowest_pairs()].concat(),
            },
        }
    }
}

/// The closure that computes a tree's value and its partial derivatives.
pub(super) fn closure(root: &Node, variables: &[Variable]) -> TokenStream {
    let span = Span::mixed_site();
    let (one, target) = (Ident::new("__one", span), Ident::new("__old", span));
    let mut formula =
        Formula { variables, target, steps: Vec::new(), adjoints: Vec::new(), sums: Vec::new() };
    let value = formula.forward(root);
    formula.backward(&value, Adjoint { sign: 1, magnitude: Magnitude::Named(one.clone()) });

    let Formula { target, steps, adjoints, sums, .. } = formula;
    let old = sums.iter().any(|sum| sum.variable == target).then(|| quote!(#target,));
    let names = variables.iter().map(|variable| &variable.name);
    let value = value.name;
    quote_spanned! {span=>
        |#old [#(#names),*], #one| {
            #(#steps)*
            #(#adjoints)*
            __zpl::Differential { value: #value, partials: [#(#sums),*] }
        }
    }
}

struct Formula<'a> {
    variables: &'a [Variable],
    target: Ident,
    /// The forward pass: the user's operations, each once and in order.
    steps: Vec<TokenStream>,
    adjoints: Vec<TokenStream>,
    sums: Vec<Sum>,
}

/// A node after the forward pass.
struct Value {
    name: Ident,
    origin: Origin,
}

enum Origin {
    Integer,
    Number,
    Negation(Box<Value>),
    Binary(Box<Value>, Operator, Box<Value>),
}

/// The derivative of the root with respect to a node. Its sign is kept apart, so that two minus signs cancel
/// at compile time.
struct Adjoint {
    sign: i64,
    magnitude: Magnitude,
}

/// An adjoint without its sign: a local variable of the formula, or a product of two.
#[derive(PartialEq)]
enum Magnitude {
    Named(Ident),
    Product(Ident, Ident),
}

/// The partial derivative with respect to one variable, with like terms collected.
struct Sum {
    variable: Ident,
    terms: Vec<Term>,
}

struct Term {
    count: i64,
    magnitude: Magnitude,
}

impl Formula<'_> {
    fn forward(&mut self, node: &Node) -> Value {
        let (operation, origin) = match node {
            Node::Target => return Value { name: self.target.clone(), origin: Origin::Number },
            Node::Variable(index) => {
                let Variable { name, is_integer } = self.variables[*index].clone();
                let origin = if is_integer { Origin::Integer } else { Origin::Number };
                return Value { name, origin };
            }
            Node::Negation(inner) => {
                let inner = self.forward(inner);
                let name = &inner.name;
                (quote!(-#name), Origin::Negation(inner.into()))
            }
            Node::Binary(left, operator, right) => {
                let (left, right) = (self.forward(left), self.forward(right));
                let (x, y) = (&left.name, &right.name);
                let symbol = Punct::new(operator.symbol(), Spacing::Alone);
                (quote!(#x #symbol #y), Origin::Binary(left.into(), *operator, right.into()))
            }
        };
        let name = format_ident!("__v{}", self.steps.len() + 1, span = Span::mixed_site());
        self.steps.push(quote!(let #name = #operation;));
        Value { name, origin }
    }

    fn backward(&mut self, node: &Value, adjoint: Adjoint) {
        let sign = adjoint.sign;
        let (left, operator, right) = match &node.origin {
            Origin::Integer => return,
            Origin::Number => return self.collect(&node.name, adjoint),
            Origin::Negation(inner) => {
                return self.backward(inner, Adjoint { sign: -sign, ..adjoint });
            }
            Origin::Binary(left, operator, right) => (left, operator, right),
        };
        let g = match adjoint.magnitude {
            Magnitude::Named(name) => name,
            product @ Magnitude::Product(..) => self.name_adjoint(&product),
        };
        let same = |g: &Ident, sign| Adjoint { sign, magnitude: Magnitude::Named(g.clone()) };
        let times = |g: &Ident, factor: &Value, sign| Adjoint {
            sign,
            magnitude: Magnitude::Product(g.clone(), factor.name.clone()),
        };
        let (to_left, to_right) = match operator {
            Operator::Add => (same(&g, sign), same(&g, sign)),
            Operator::Sub => (same(&g, sign), same(&g, -sign)),
            Operator::Mul => (times(&g, right, sign), times(&g, left, sign)),
            // d(x/y) = dx/y - (x/y) dy/y
            Operator::Div => {
                let divisor = &right.name;
                let g = self.name_adjoint(&quote!(#g / #divisor));
                (same(&g, sign), times(&g, node, -sign))
            }
        };
        self.backward(left, to_left);
        self.backward(right, to_right);
    }

    fn name_adjoint(&mut self, definition: &impl ToTokens) -> Ident {
        let name = format_ident!("__g{}", self.adjoints.len() + 1, span = Span::mixed_site());
        self.adjoints.push(quote!(let #name = #definition;));
        name
    }

    fn collect(&mut self, variable: &Ident, Adjoint { sign, magnitude }: Adjoint) {
        let term = Term { count: sign, magnitude };
        let Some(sum) = self.sums.iter_mut().find(|sum| sum.variable == *variable) else {
            return self.sums.push(Sum { variable: variable.clone(), terms: vec![term] });
        };
        match sum.terms.iter_mut().find(|other| other.magnitude == term.magnitude) {
            Some(like) => like.count += sign,
            None => sum.terms.push(term),
        }
    }
}

impl ToTokens for Magnitude {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Named(name) => name.to_tokens(tokens),
            Self::Product(adjoint, factor) => tokens.extend(quote!(#adjoint * #factor)),
        }
    }
}

impl ToTokens for Sum {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let terms = self.terms.iter().enumerate().map(|(at, Term { count, magnitude })| {
            let sign = match (*count < 0, at) {
                (true, _) => quote!(-),
                (false, 0) => quote!(),
                (false, _) => quote!(+),
            };
            let times = Literal::i64_unsuffixed(count.abs());
            let multiple = (count.abs() != 1).then(|| quote!(#times *));
            // A product is taken before its sign or multiple, since a product by `__one` costs nothing.
            let is_scaled = multiple.is_some() || (*count < 0 && at == 0);
            match magnitude {
                Magnitude::Product(..) if is_scaled => quote!(#sign #multiple (#magnitude)),
                _ => quote!(#sign #multiple #magnitude),
            }
        });
        let variable = &self.variable;
        tokens.extend(quote!((#variable, #(#terms)*)));
    }
}
