//! The operators of a plain form that cannot stay as written.
//!
//! Each keeps the user's operator, which alone fixes the types, and puts a choice around it:
//!
//! ```text
//! n * x    match (n, x) { (l, r) => match sides(&l, &r) { s => s.left_of_mul(l) * r } }
//! f + 1/2  match (f,) { (l,) => match exactly(SITE, Add, || [l, ½]) { None => l + 1/2, Some(v) => v } }
//! (f / g)? match (f, g) { (l, r) => match attempted(SITE, Div, || [l, r]) { None => l / r, .. } }
//! ```

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::visit_mut::VisitMut;
use syn::{BinOp, Expr, ExprBinary};

use super::Rewriter;
use super::code::{Bindings, pointee, stand_in};
use crate::analysis::{Division, Shape};
use crate::syntax::literal::Quotient;
use crate::syntax::source::{Extent, generated};
use crate::syntax::{Operator, peel};

/// The value on paper of a side that holds a quotient of literals, as an expression of the type
/// `Leaf`. The side's plain form would truncate.
pub(super) enum Exact {
    /// The text shows the side to be integer arithmetic.
    Surely(TokenStream),
    /// The side may be integer arithmetic, and the leaf is `Other` if it is not. The leaf borrows
    /// what the side may move.
    Possibly(TokenStream),
}

/// Which sides of an operator are converted, so that the operator exists: an integer to a constant of
/// no ring, and a reference to a generic element to a clone.
#[derive(Clone, Copy)]
pub(super) enum Conversion {
    /// Those of the left and the right side that are marked `true`, if the operator does not exist as written.
    /// An integer whose type is still open becomes an `i64`.
    Probed([bool; 2]),
    /// The integer on the left, in any case, so that its type stays open.
    Always,
}

/// What has to be put around one operator of a plain form.
pub(super) struct Needs {
    /// Where the operator stands.
    pub(super) extent: Extent,
    pub(super) conversion: Option<Conversion>,
    /// An error must leave the tree, through the label `'__tree`.
    pub(super) is_attempted: bool,
}

impl Needs {
    /// Rewrites the operator `expr`, whose sides are rewritten already.
    pub(super) fn meet(self, expr: &mut Expr, exact: [Option<Exact>; 2], site: &impl ToTokens) {
        let Self { extent, conversion, is_attempted } = self;
        let is_exact = exact.iter().any(Option::is_some);
        let Expr::Binary(binary) = expr else { return };
        let Some(operator) = Operator::of(&binary.op) else { return };
        let span = generated(extent.first);
        let names = ["__left", "__right"].map(|name| Ident::new(name, span));
        let (mut ahead, mut late, mut terms) =
            (Bindings::default(), Bindings::default(), Vec::new());
        // Exact values come first, before either side has moved a leaf.
        let exact_names = names.each_ref().map(|name| format_ident!("{name}_exact"));
        for (name, exact) in exact_names.iter().zip(&exact) {
            if let Some(Exact::Possibly(leaf)) = exact {
                ahead.push(name, leaf);
            }
        }
        for (at, side) in [&mut binary.left, &mut binary.right].into_iter().enumerate() {
            let (name, exact_name) = (&names[at], &exact_names[at]);
            terms.push(match &exact[at] {
                Some(Exact::Surely(leaf)) => quote_spanned!(span=> __zpl::Term::Leaf(#leaf)),
                Some(Exact::Possibly(_)) => {
                    quote_spanned!(span=> __zpl::exact_or_term(#exact_name, &#name))
                }
                None => quote_spanned!(span=> __zpl::term(&#name)),
            });
            // As integer arithmetic a fraction may divide by zero, so only the user's operator has it.
            if !matches!(exact[at], Some(Exact::Surely(_))) {
                ahead.take(name, side);
            } else if conversion.is_some() {
                late.take(name, side);
            }
        }
        let mut binary = match conversion {
            Some(conversion) => conversion.applied(binary, operator, &names, extent),
            None => binary.to_token_stream(),
        };
        if late.len() > 0 {
            binary = late.around(extent, binary).into_token_stream();
        }
        // The user's span, at which a panic is then reported.
        let arguments = quote_spanned!(extent.first=> (#site, #operator, || [#(#terms),*]));
        let some = quote_spanned!(span=> ::core::option::Option::Some);
        let none = quote_spanned!(span=> ::core::option::Option::None);
        let body = if is_attempted {
            let call = quote_spanned!(extent.first=> __zpl::attempted #arguments);
            quote_spanned! {Span::mixed_site()=>
                match #call {
                    #none => #binary,
                    #some(::core::result::Result::Ok(__value)) => __value,
                    #some(::core::result::Result::Err(__error)) => break '__tree __error,
                }
            }
        } else if is_exact {
            let call = quote_spanned!(extent.first=> __zpl::exactly #arguments);
            quote_spanned!(span=> match #call { #none => #binary, #some(__value) => __value })
        } else {
            binary
        };
        *expr = ahead.around(extent, body);
    }
}

impl Conversion {
    /// The operator `binary`, whose sides have these `names`, on the converted sides.
    fn applied(
        self,
        binary: &mut ExprBinary,
        operator: Operator,
        names @ [left, right]: &[Ident; 2],
        extent: Extent,
    ) -> TokenStream {
        let span = generated(extent.first);
        let Self::Probed(are_probed) = self else {
            let constant = quote_spanned!(span=> __zpl::constant(#left));
            *binary.left = stand_in(Extent::of(&binary.left), &constant);
            return binary.to_token_stream();
        };
        let (probe, operator) =
            (Ident::new("__sides", span), format!("{operator:?}").to_lowercase());
        let sides = [("left", &mut binary.left), ("right", &mut binary.right)];
        for (at, (word, side)) in sides.into_iter().enumerate().filter(|(at, _)| are_probed[*at]) {
            let (method, name) = (format_ident!("{word}_of_{operator}", span = span), &names[at]);
            **side = stand_in(Extent::of(side), &quote_spanned!(span=> #probe.#method(#name)));
        }
        quote_spanned!(span=> match __zpl::sides(&#left, &#right) { #probe => #binary })
    }
}

/// Makes the operand of a negation a clone, if it is a reference to a generic element.
pub(super) fn probe_negated(operand: &mut Expr) {
    let (extent, mut ahead) = (Extent::of(operand), Bindings::default());
    let name = Ident::new("__negated", generated(extent.first));
    ahead.push(&name, operand);
    *operand = ahead
        .around(extent, quote_spanned!(name.span()=> __zpl::sides(&#name, &()).negated(#name)));
}

/// The attribute of an arm in which Clippy would take `1 / 2` for 0.
pub(super) fn allow_fractions() -> TokenStream {
    quote_spanned!(Span::mixed_site()=> #[allow(clippy::erasing_op, clippy::identity_op)])
}

/// The runtime's name for the operator.
impl ToTokens for Operator {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let name = Ident::new(&format!("{self:?}"), Span::mixed_site());
        tokens.extend(quote_spanned!(Span::mixed_site()=> __zpl::Operation::#name));
    }
}

/// An expression of the type `Leaf`.
impl ToTokens for Quotient {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let [a, b] = [self.numerator, self.denominator].map(Literal::i128_unsuffixed);
        tokens.extend(quote_spanned!(Span::mixed_site()=> __zpl::Leaf::Quotient(&[#a, #b])));
    }
}

impl Rewriter {
    /// Whether this side of an operator may be an element of a generic ring, or a reference to one.
    pub(super) fn may_be_generic(&self, side: &Expr) -> bool {
        self.has_generic_ring && *self.facts.shape(side).referent() == Shape::Unknown
    }

    /// The conversion of an operator's sides, if it needs one: where a side may be a generic element, or
    /// where an integer that is no `i64` may stand on the left of one of the runtime's types.
    pub(super) fn conversion(&self, expr: &Expr) -> Option<Conversion> {
        let Expr::Binary(ExprBinary { left, op, right, .. }) = expr else { return None };
        Operator::of(op)?;
        if self.facts.has_index_on_left(expr) {
            return Some(Conversion::Always);
        }
        if self.may_be_generic(left) || self.may_be_generic(right) {
            return Some(Conversion::Probed([left, right].map(|side| !can_be_i64(side))));
        }
        let may_meet = match (self.facts.shape(left).referent(), self.facts.shape(right)) {
            (Shape::Integer, right) => right.is_padic() || *right.referent() == Shape::Unknown,
            (Shape::Scalar | Shape::Unknown, right) => right.is_padic() && !self.holds_padic(left),
            _ => false,
        };
        (may_meet && !can_be_i64(left)).then_some(Conversion::Probed([true, false]))
    }

    /// Whether some leaf of this arithmetic is known to be p-adic.
    fn holds_padic(&self, expr: &Expr) -> bool {
        match peel(expr) {
            Expr::Binary(e) => self.holds_padic(&e.left) || self.holds_padic(&e.right),
            _ => self.facts.shape(expr).is_padic(),
        }
    }

    /// Whether this is an operator that is no tree, but needs a [conversion](Self::conversion).
    pub(super) fn converts_left_of_algebra(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Binary(binary) if self.facts.shape(&binary.right).is_algebra())
            && self.conversion(expr).is_some()
    }

    /// Rewrites the two sides of an operator, before they are moved out of it.
    pub(super) fn visit_sides(&mut self, expr: &mut Expr) {
        if let Expr::Binary(binary) = expr {
            syn::visit_mut::visit_expr_binary_mut(self, binary);
        }
    }

    pub(super) fn convert_left(&mut self, expr: &mut Expr) {
        let needs = Needs {
            extent: Extent::of(expr),
            conversion: self.conversion(expr),
            is_attempted: false,
        };
        self.visit_sides(expr);
        needs.meet(expr, [None, None], &quote!());
        self.changes += 1;
    }

    /// The value of a side of `==` that is a quotient of literals.
    fn literal_fraction(&self, side: &Expr) -> Option<Quotient> {
        Quotient::of(side).filter(|_| self.facts.division(side) == Division::Fraction)
    }

    /// Whether this is `==` or `!=` between a quotient of literals and what may be p-adic.
    pub(super) fn is_exact_comparison(&self, expr: &Expr) -> bool {
        let Expr::Binary(ExprBinary { left, op, right, .. }) = expr else { return false };
        let meets = |fraction, other| {
            self.literal_fraction(fraction).is_some()
                && self.facts.shape(other).may_take_fractions()
        };
        matches!(op, BinOp::Eq(_) | BinOp::Ne(_)) && (meets(left, right) || meets(right, left))
    }

    /// `x == 1/2` becomes
    /// `match (&x,) { (l,) => match equals_exactly(l, ½) { None => *l == 1/2, Some(it) => it } }`.
    pub(super) fn compare_exactly(&mut self, expr: &mut Expr) {
        let extent = Extent::of(expr);
        let Expr::Binary(binary) = expr else { return };
        let (side, fraction) = match self.literal_fraction(&binary.right) {
            Some(fraction) => (&mut *binary.left, Some(fraction)),
            None => (&mut *binary.right, self.literal_fraction(&binary.left)),
        };
        self.visit_expr_mut(side);
        let span = generated(extent.first);
        let name = Ident::new("__side", span);
        let mut ahead = Bindings::default();
        ahead.push(&name, &quote_spanned!(span=> &(#side)));
        *side = pointee(Extent::of(side), &name);
        let not = matches!(binary.op, BinOp::Ne(_)).then(|| quote_spanned!(span=> !));
        let call = quote_spanned!(extent.first=> __zpl::equals_exactly(#name, #fraction));
        let allowance = allow_fractions();
        let body = quote_spanned! {span=>
            match #call {
                #allowance ::core::option::Option::None => #binary,
                ::core::option::Option::Some(__equal) => #not __equal,
            }
        };
        *expr = ahead.around(extent, body);
        self.changes += 1;
    }
}

/// Whether the text shows that the compiler can make this integer an `i64`.
fn can_be_i64(expr: &Expr) -> bool {
    match peel(expr) {
        Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(n), .. }) => matches!(n.suffix(), "" | "i64"),
        Expr::Cast(cast) => cast.ty.to_token_stream().to_string() == "i64",
        Expr::Unary(unary) => can_be_i64(&unary.expr),
        Expr::Binary(binary) => can_be_i64(&binary.left) && can_be_i64(&binary.right),
        _ => false,
    }
}
