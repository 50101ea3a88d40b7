//! What the names in a text stand for.

use super::cursor::Cursor;
use super::exact::Factored;
use super::fault::{Fault, Reading, abridged};
use super::grammar::Parser;
use super::lexer::{Bracket, Symbol, Token};
use super::powers::Powers;
use super::scope::Variables;
use super::sum::{Sum, WrittenTerm};
use crate::error::{Error, ErrorKind};
use crate::text::names::{self, is_prime_name};

/// Refuses a name that would not be read as the variable of a polynomial or a series.
pub(crate) fn require_variable_name(name: &str) -> Result<(), Error> {
    let first = Cursor::new(name).next;
    let cause = if first.symbol == Symbol::BigOh {
        "it stands for an O-term"
    } else if first.symbol != Symbol::Name || first.text != name {
        "use a letter followed by letters, digits and underscores"
    } else if is_prime_name(name) {
        "it stands for the prime"
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::Domain, format!("{name:?} cannot name a variable: {cause}")))
}

impl Parser<'_> {
    /// Whether a name follows that multiplies without a sign, as in `3x`. The `e` of `1e-5` is not
    /// one.
    pub(super) fn sees_implicit_factor(&self) -> bool {
        let next = self.cursor.next;
        let is_variable = || {
            self.variables != Variables::Listed(&[])
                && names::is_one_symbol(next.text)
                && (next.follows_space() || !next.text.eq_ignore_ascii_case("e"))
        };
        (next.symbol == Symbol::Name || self.sees_variable_named_o())
            && (is_variable() || is_prime_name(next.text))
            && !self.is_separated()
    }

    /// Whether the `O` that follows is a listed variable, and no O-term.
    pub(super) fn sees_variable_named_o(&self) -> bool {
        let is_listed = |names: &[String]| names.iter().any(|name| name == self.cursor.next.text);
        matches!(self.variables, Variables::Listed(names) if is_listed(names))
            && self.cursor.second().symbol != Symbol::Open(Bracket::Round)
    }

    /// A variable, or the prime.
    pub(super) fn name(&mut self) -> Reading<Sum> {
        let Token { text, start, .. } = self.cursor.take();
        let listed = match self.variables {
            Variables::Listed(names) => names::candidates(text, names),
            _ => Vec::new(),
        };
        if listed.is_empty() && is_prime_name(text) {
            return Ok(Sum::constant(Some(Factored::power_of_p(1))));
        }
        if self.is_in_bigoh {
            return Err(self.variable_in_bigoh(start, text));
        }
        let refuse = |cause: String| Fault::new(start, format!("`{}` is {cause}", abridged(text)));
        let index = match (self.variables, &listed[..]) {
            (Variables::OfField(field), _) => self.name_in_field(field, text, start)?,
            (Variables::Listed([]), _) => return Err(refuse("not a number".into())),
            (Variables::Listed(_), &[index]) => index,
            (Variables::Listed(names), &[a, b, ..]) => {
                return Err(refuse(format!("ambiguous: write `{}` or `{}`", names[a], names[b])));
            }
            (Variables::Listed(names), []) => {
                return Err(refuse(format!("not one of the variables {names:?}")));
            }
            _ => match *self.first_variable.get_or_insert(text) {
                first if names::are_the_same(first, text) => 0,
                first => {
                    return Err(refuse(format!("a second variable, after `{}`", abridged(first))));
                }
            },
        };
        let (coefficient, powers) = (Factored::power_of_p(0), Powers::of(index, 1));
        Ok(Sum::from_iter([WrittenTerm { coefficient, powers }]))
    }
}
