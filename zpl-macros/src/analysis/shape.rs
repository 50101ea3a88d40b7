//! What syntax tells about a type.
//!
//! A shape is a hint. It decides what is tried, and the runtime checks the real types, so a wrong
//! shape can cost a fusion but never a digit.

use syn::{GenericArgument, Lit, Member, PathArguments, Type};

/// The outline of a type.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Shape {
    #[default]
    Unknown,
    Padic,
    Matrix,
    Polynomial,
    /// A series, a polynomial in several variables, or an element of an extension.
    Algebra,
    Ring,
    RingBuilder,
    BigInt,
    /// A primitive integer, or a constant, which cannot be p-adic.
    Integer,
    /// A type that is used as no `Padic` can be: compared by `<`, for instance. It may be an integer.
    Scalar,
    Float,
    /// A valuation or a precision.
    Exponent,
    /// Anything else that holds no p-adic number.
    Plain,
    Reference(Box<Shape>),
    /// A vector, an array or a slice.
    Sequence(Box<Shape>),
    Iterator(Box<Shape>),
    /// An `Option` or a `Result`.
    Fallible(Box<Shape>),
    Tuple(Vec<Shape>),
}

use Shape::{
    Algebra, BigInt, Exponent, Fallible, Float, Integer, Matrix, Padic, Plain, Polynomial,
};
use Shape::{Reference, Ring, RingBuilder, Scalar, Sequence, Tuple, Unknown};

impl Shape {
    /// The shape of a written type, in which `Self` has the shape `this`.
    pub(crate) fn of_type(ty: &Type, this: &Self) -> Self {
        let of = |ty| Self::of_type(ty, this);
        match ty {
            Type::Array(array) => Sequence(of(&array.elem).into()),
            Type::Slice(slice) => Sequence(of(&slice.elem).into()),
            Type::Reference(reference) => of(&reference.elem).reference(),
            Type::Tuple(tuple) => Tuple(tuple.elems.iter().map(of).collect()),
            Type::Group(group) => of(&group.elem),
            Type::Paren(paren) => of(&paren.elem),
            Type::FnPtr(_) | Type::Ptr(_) => Plain,
            Type::Path(path) if path.qself.is_none() => {
                let Some(last) = path.path.segments.last() else { return Unknown };
                let PathArguments::AngleBracketed(generics) = &last.arguments else {
                    return if last.ident == "Self" {
                        this.clone()
                    } else {
                        Self::named(&last.ident.to_string())
                    };
                };
                match (last.ident.to_string().as_str(), generics.args.first()) {
                    ("Vec" | "VecDeque", Some(GenericArgument::Type(ty))) => {
                        Sequence(of(ty).into())
                    }
                    ("Option" | "Result", Some(GenericArgument::Type(ty))) => {
                        Fallible(of(ty).into())
                    }
                    _ => Unknown,
                }
            }
            _ => Unknown,
        }
    }

    /// The shape of the type with this name and no generic arguments.
    pub(super) fn named(name: &str) -> Self {
        match name {
            "Padic" => Padic,
            "Matrix" => Matrix,
            "Polynomial" => Polynomial,
            "PowerSeries" | "LaurentSeries" | "MultivariatePolynomial" => Algebra,
            "ExtensionElement" => Algebra,
            "Ring" => Ring,
            "BigInt" | "BigUint" => BigInt,
            "i8" | "i16" | "i32" | "i64" | "i128" | "isize" => Integer,
            "u8" | "u16" | "u32" | "u64" | "u128" | "usize" => Integer,
            "f32" | "f64" => Float,
            "bool" | "char" | "str" | "String" => Plain,
            _ => Unknown,
        }
    }

    pub(super) fn of_literal(literal: &Lit) -> Self {
        match literal {
            Lit::Int(integer) if integer.suffix().starts_with('f') => Float,
            Lit::Int(_) | Lit::Byte(_) => Integer,
            Lit::Float(_) => Float,
            _ => Plain,
        }
    }

    pub(super) fn reference(self) -> Self {
        Reference(self.into())
    }

    /// The shape behind any references.
    pub(crate) fn referent(&self) -> &Self {
        match self {
            Reference(inner) => inner.referent(),
            _ => self,
        }
    }

    /// A part of `self`, as a pattern or an iterator hands it out: borrowed if `self` is.
    pub(super) fn part(&self, part: &Self) -> Self {
        if matches!(self, Reference(_)) { part.clone().reference() } else { part.clone() }
    }

    /// `self`, or `other` where nothing is known.
    pub(super) fn or(self, other: Self) -> Self {
        if self == Unknown { other } else { self }
    }

    /// This shape, with [`Scalar`] for what is unknown behind any references.
    pub(super) fn or_scalar(self) -> Self {
        match self {
            Reference(inner) => inner.or_scalar().reference(),
            _ => self.or(Scalar),
        }
    }

    /// Whether a value of this shape may be a leaf of a fused tree.
    pub(super) fn may_be_leaf(&self) -> bool {
        matches!(self.referent(), Unknown | Padic | Integer | BigInt | Scalar)
    }

    pub(super) fn is_primitive(&self) -> bool {
        matches!(self, Integer | Float)
    }

    /// Whether a leaf of this shape can only be a constant.
    pub(crate) fn is_integer(&self) -> bool {
        matches!(self.referent(), Integer | BigInt | Scalar)
    }

    /// Whether it is one of the runtime's types that hold numbers and have operators.
    pub(crate) fn is_algebra(&self) -> bool {
        matches!(self.referent(), Matrix | Polynomial | Algebra)
    }

    /// Whether it is a number or [holds some](Self::is_algebra).
    pub(crate) fn is_padic(&self) -> bool {
        self.is_algebra() || *self.referent() == Padic
    }

    /// Whether it may be a type beside which a quotient of literals is a fraction.
    pub(crate) fn may_take_fractions(&self) -> bool {
        self.is_algebra() || matches!(self.referent(), Unknown | Padic | Scalar)
    }

    /// Whether a value of this shape surely owns p-adic numbers, and can be cloned.
    pub(crate) fn owns_padics(&self) -> bool {
        match self {
            Padic => true,
            Sequence(inner) => inner.owns_padics(),
            Tuple(parts) => {
                parts.iter().any(Self::owns_padics)
                    && parts
                        .iter()
                        .all(|part| part.owns_padics() || matches!(part, Integer | Float))
            }
            _ => false,
        }
    }

    /// Whether the attribute could have reason to clone a value of this shape.
    pub(super) fn may_be_shared(&self) -> bool {
        match self {
            Unknown | Padic | Matrix | Polynomial | Algebra | Ring | RingBuilder | BigInt
            | Scalar => true,
            Sequence(inner) | Fallible(inner) => inner.may_be_shared(),
            Tuple(parts) => parts.iter().any(Self::may_be_shared),
            _ => false,
        }
    }

    /// The shape of `self op other`.
    pub(super) fn combined(&self, other: &Self) -> Self {
        match (self.referent(), other.referent()) {
            (Padic, Padic | Integer | BigInt) | (Integer | BigInt, Padic) => Padic,
            (Integer, Integer) => Integer,
            (BigInt, BigInt | Integer) | (Integer, BigInt) => BigInt,
            (Matrix, Matrix | Padic | Integer) | (Padic | Integer, Matrix) => Matrix,
            (Polynomial, Polynomial | Padic | Integer) | (Padic | Integer, Polynomial) => {
                Polynomial
            }
            (Algebra, Algebra | Padic | Integer) | (Padic | Integer, Algebra) => Algebra,
            (Scalar, Scalar | Integer) | (Integer, Scalar) => Scalar,
            (Exponent, _) | (Integer, Exponent) => Exponent,
            (Float, Float) => Float,
            (Float | Plain, _) | (_, Float) => Plain,
            _ => Unknown,
        }
    }

    pub(super) fn field(&self, member: &Member) -> Self {
        match (self.referent(), member) {
            (Tuple(parts), Member::Unnamed(at)) => {
                parts.get(at.index as usize).cloned().unwrap_or_default()
            }
            _ => Unknown,
        }
    }

    pub(super) fn pointee(&self) -> Self {
        match self {
            Reference(inner) => (**inner).clone(),
            _ => Unknown,
        }
    }

    pub(super) fn indexed(&self, index: &Self) -> Self {
        match (self.referent(), index) {
            (Sequence(_), Self::Iterator(_)) => self.referent().clone(),
            (Sequence(element), _) => (**element).clone(),
            (Matrix, Tuple(_)) => Padic,
            _ => Unknown,
        }
    }

    /// What a `for` loop over this shape yields.
    pub(super) fn item(&self) -> Self {
        match self.referent() {
            Sequence(element) => self.part(element),
            Self::Iterator(item) => (**item).clone(),
            _ => Unknown,
        }
    }

    /// What `?` or `Some(..)` takes out of this shape.
    pub(super) fn unwrapped(&self) -> Self {
        match self.referent() {
            Fallible(inner) => self.part(inner),
            // `(a / b)?`
            Padic => Padic,
            _ => Unknown,
        }
    }

    /// The shape of `owner::function(..)`.
    pub(super) fn constructed(owner: &str, function: &str) -> Self {
        match (Self::named(owner), function) {
            (Ring, "zp" | "qp") => RingBuilder,
            (Matrix, "from_rows") => Fallible(Matrix.into()),
            (Padic, "from" | "zero" | "one") => Padic,
            (shape @ (Integer | Float | BigInt | Plain), "from" | "new") => shape,
            _ => Unknown,
        }
    }
}
