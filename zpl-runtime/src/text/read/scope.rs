//! The names that a text may use.

/// The places in [`FieldNames::names`] of π, and of a generator that is neither π nor ζ.
pub(crate) const UNIFORMIZER: usize = 0;
pub(super) const OTHER_GENERATOR: usize = 2;
/// The variable that stands for the value of the first step in an extension.
pub(super) const FIRST_STEP: usize = 3;

/// What reading needs to know of an extension.
#[derive(PartialEq, Eq)]
pub(crate) struct FieldNames {
    /// The names of π, of ζ and of the generator. Where a text may not use one of them, its entry is a
    /// string that is no valid name.
    pub(crate) names: [String; 3],
    /// The first index in `names` of the generator's name, which may also be that of π or ζ.
    pub(crate) generator: usize,
    pub(crate) degree: usize,
    pub(crate) ramification_index: i64,
}

/// The names that stand for variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variables<'a> {
    /// The variables of a ring of polynomials. For a number or a matrix the list is empty.
    Listed(&'a [String]),
    /// The first name in the text other than `p`.
    OfPolynomial,
    /// The first name other than `p`, which may also stand in an O-term.
    OfSeries,
    /// The first name other than `p`, which may also stand in an O-term and have negative powers.
    OfLaurentSeries,
    /// The uniformizer, the root of unity and the generator of an extension.
    OfField(&'a FieldNames),
}

impl<'a> Variables<'a> {
    pub(super) fn are_of_series(self) -> bool {
        matches!(self, Self::OfSeries | Self::OfLaurentSeries)
    }

    pub(super) fn field(self) -> Option<&'a FieldNames> {
        if let Self::OfField(field) = self { Some(field) } else { None }
    }
}
