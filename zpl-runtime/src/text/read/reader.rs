//! From a text to numbers. None is made until the whole text has been read.

use num_bigint::BigUint;

use super::entry::{self, Entry, KnownTerms};
use super::fault::{Fault, Reading};
use super::formula::FieldStep;
use super::grammar::Parser;
use super::literal::Literal;
use super::powers::Powers;
use super::rows::{self, Grid};
use super::scope::{FieldNames, Variables};
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_TEXT_BYTES;
use crate::text::write::PrintMode;

const NO_VARIABLES: Variables<'static> = Variables::Listed(&[]);

/// Makes a new input of a ring from a number in a text.
type Input<'a, T> = Box<dyn Fn(&Literal) -> Result<T, Error> + 'a>;

/// What reading needs to know of a ring.
pub(crate) struct Reader<'a, T> {
    pub(crate) p: &'a BigUint,
    /// The most digits of a number that the ring can use.
    pub(crate) digits: i64,
    pub(crate) print_mode: PrintMode,
    pub(crate) input: Input<'a, T>,
}

impl<T> Reader<'_, T> {
    pub(crate) fn number(&self, text: &str) -> Result<T, Error> {
        self.read(text, NO_VARIABLES, |parser| {
            let entry = entry::entry(parser)?;
            parser.cursor.finish()?;
            self.create(&entry)
        })
    }

    /// The coefficients of a polynomial, lowest degree first, without leading exact zeros.
    pub(crate) fn coefficients(&self, text: &str) -> Result<Vec<T>, Error> {
        self.read(text, Variables::OfPolynomial, |parser| {
            self.create_all(&entry::polynomial(parser)?)
        })
    }

    /// The known coefficients of a power series, lowest degree first.
    pub(crate) fn series(&self, text: &str) -> Result<Vec<T>, Error> {
        Ok(self.known_terms(text, Variables::OfSeries)?.coefficients)
    }

    pub(crate) fn laurent_series(&self, text: &str) -> Result<KnownTerms<T>, Error> {
        self.known_terms(text, Variables::OfLaurentSeries)
    }

    fn known_terms(&self, text: &str, variables: Variables<'_>) -> Result<KnownTerms<T>, Error> {
        self.read(text, variables, |parser| {
            let KnownTerms { lowest_degree, coefficients } = entry::series(parser)?;
            Ok(KnownTerms { lowest_degree, coefficients: self.create_all(&coefficients)? })
        })
    }

    /// The coefficients of a polynomial in these variables, but for exact zeros.
    pub(crate) fn terms(&self, text: &str, names: &[String]) -> Result<Vec<(Powers, T)>, Error> {
        self.read(text, Variables::Listed(names), |parser| {
            let terms = entry::terms(parser)?;
            parser.cursor.finish()?;
            terms.into_iter().map(|(powers, entry)| Ok((powers, self.create(&entry)?))).collect()
        })
    }

    pub(crate) fn matrix(&self, text: &str) -> Result<Grid<T>, Error> {
        self.read(text, NO_VARIABLES, |parser| {
            let Grid { nrows, ncols, entries } = rows::matrix(parser, text)?;
            parser.cursor.finish()?;
            Ok(Grid { nrows, ncols, entries: self.create_all(&entries)? })
        })
    }

    pub(crate) fn vector(&self, text: &str) -> Result<Vec<T>, Error> {
        self.read(text, NO_VARIABLES, |parser| {
            let entries = rows::vector(parser, text)?;
            parser.cursor.finish()?;
            self.create_all(&entries)
        })
    }

    /// An element of an extension, which `compute` makes from the steps of its text.
    pub(crate) fn element<U>(
        &self,
        text: &str,
        field: &FieldNames,
        compute: impl FnOnce(&[FieldStep]) -> Reading<U>,
    ) -> Result<U, Error> {
        self.read(text, Variables::OfField(field), |parser| compute(&parser.element(field)?))
    }

    fn read<U>(
        &self,
        text: &str,
        variables: Variables<'_>,
        grammar: impl FnOnce(&mut Parser<'_>) -> Reading<U>,
    ) -> Result<U, Error> {
        check_length(text)?;
        let mut parser = Parser::new(text, variables, self.p, self.digits, self.print_mode);
        grammar(&mut parser).map_err(|fault| fault.locate(text))
    }

    fn create(&self, entry: &Entry) -> Reading<T> {
        (self.input)(&entry.literal).map_err(Fault::at(entry.start))
    }

    fn create_all(&self, entries: &[Entry]) -> Reading<Vec<T>> {
        entries.iter().map(|entry| self.create(entry)).collect()
    }
}

pub(super) fn check_length(text: &str) -> Result<(), Error> {
    if text.len() <= MAX_TEXT_BYTES {
        return Ok(());
    }
    let message = format!("the text has {} bytes, and the limit is {MAX_TEXT_BYTES}", text.len());
    Err(Error::new(ErrorKind::LimitExceeded, message))
}
