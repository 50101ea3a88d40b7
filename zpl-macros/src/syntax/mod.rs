//! Questions that the syntax of an expression answers alone.

pub(crate) mod literal;
pub(crate) mod place;
pub(crate) mod prepare;
pub(crate) mod source;
pub(crate) mod std_macro;

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::{BinOp, Expr, ExprLit, Lit, UnOp};

/// An operator that the attribute differentiates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Sub,
    Mul,
    Div,
}

impl Operator {
    /// The operator of `a op b`.
    pub(crate) fn of(op: &BinOp) -> Option<Self> {
        match op {
            BinOp::Add(_) => Some(Self::Add),
            BinOp::Sub(_) => Some(Self::Sub),
            BinOp::Mul(_) => Some(Self::Mul),
            BinOp::Div(_) => Some(Self::Div),
            _ => None,
        }
    }

    pub(crate) fn symbol(self) -> char {
        match self {
            Self::Add => '+',
            Self::Sub => '-',
            Self::Mul => '*',
            Self::Div => '/',
        }
    }

    /// The operator of `a op= b`.
    pub(crate) fn of_assigning(op: &BinOp) -> Option<Self> {
        match op {
            BinOp::AddAssign(_) => Some(Self::Add),
            BinOp::SubAssign(_) => Some(Self::Sub),
            BinOp::MulAssign(_) => Some(Self::Mul),
            BinOp::DivAssign(_) => Some(Self::Div),
            _ => None,
        }
    }
}

/// Whether this is any operator of the form `op=`.
pub(crate) fn is_assigning(op: &BinOp) -> bool {
    use BinOp::{BitAndAssign, BitOrAssign, BitXorAssign, RemAssign, ShlAssign, ShrAssign};
    Operator::of_assigning(op).is_some()
        || matches!(
            op,
            RemAssign(_)
                | BitXorAssign(_)
                | BitAndAssign(_)
                | BitOrAssign(_)
                | ShlAssign(_)
                | ShrAssign(_)
        )
}

/// The expression inside any parentheses.
pub(crate) fn peel(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(paren) => peel(&paren.expr),
        _ => expr,
    }
}

/// The expression inside any parentheses.
pub(crate) fn peel_mut(expr: &mut Expr) -> &mut Expr {
    match expr {
        Expr::Paren(paren) => peel_mut(&mut paren.expr),
        _ => expr,
    }
}

/// The name, if the expression is nothing but a name.
pub(crate) fn as_name(expr: &Expr) -> Option<&Ident> {
    match peel(expr) {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

/// The last segment of the path, if the expression is a path.
pub(crate) fn last_name(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Path(path) => path.path.segments.last().map(|segment| &segment.ident),
        _ => None,
    }
}

/// Whether the name is one of `names`.
pub(crate) fn is_one_of(name: &Ident, names: &[&str]) -> bool {
    names.contains(&name.to_string().as_str())
}

/// The value of an integer literal, with its sign.
pub(crate) fn integer_literal(expr: &Expr) -> Option<i128> {
    match peel(expr) {
        Expr::Lit(ExprLit { lit: Lit::Int(literal), .. }) if !literal.suffix().starts_with('f') => {
            literal.base10_parse().ok()
        }
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
            integer_literal(&unary.expr)?.checked_neg()
        }
        _ => None,
    }
}

/// Whether the expression only reads places and does integer arithmetic, so that it can be
/// evaluated a little earlier or later.
pub(crate) fn is_pure(expr: &Expr) -> bool {
    match expr {
        Expr::Lit(_) | Expr::Path(_) => true,
        Expr::Array(e) => e.elems.iter().all(is_pure),
        Expr::Binary(e) => !is_assigning(&e.op) && is_pure(&e.left) && is_pure(&e.right),
        Expr::Cast(e) => is_pure(&e.expr),
        Expr::Field(e) => is_pure(&e.base),
        Expr::Index(e) => is_pure(&e.expr) && is_pure(&e.index),
        Expr::MethodCall(e) => e.method == "len" && e.args.is_empty() && is_pure(&e.receiver),
        Expr::Paren(e) => is_pure(&e.expr),
        Expr::Reference(e) => e.mutability.is_none() && is_pure(&e.expr),
        Expr::Tuple(e) => e.elems.iter().all(is_pure),
        Expr::Unary(e) => is_pure(&e.expr),
        _ => false,
    }
}

/// Every word among the tokens that may name a variable, also as `{name}` in a string.
pub(crate) fn words(tokens: TokenStream) -> Vec<String> {
    let mut found = Vec::new();
    let mut dots = 0;
    for token in tokens {
        match &token {
            TokenTree::Group(group) => found.extend(words(group.stream())),
            // One dot comes before a field or a method, and two before a variable.
            TokenTree::Ident(name) if dots != 1 => found.push(name.to_string()),
            TokenTree::Literal(literal) => found.extend(format_captures(&literal.to_string())),
            _ => {}
        }
        dots =
            if matches!(&token, TokenTree::Punct(p) if p.as_char() == '.') { dots + 1 } else { 0 };
    }
    found
}

/// The names that a format string captures: `x` and `width` in `"{x:>width$}"`.
pub(crate) fn format_captures(text: &str) -> Vec<String> {
    let in_name = |c: char| c.is_alphanumeric() || c == '_';
    let mut names = Vec::new();
    for field in text.replace("{{", "").split('{').skip(1) {
        let field = field.split('}').next().unwrap_or_default();
        let (name, format) = field.split_once(':').unwrap_or((field, ""));
        names.push(name.trim().to_owned());
        let counts = format.rsplit('$').skip(1).filter_map(|s| s.rsplit(|c| !in_name(c)).next());
        names.extend(counts.map(|count| count.trim_start_matches('0').to_owned()));
    }
    names
}
