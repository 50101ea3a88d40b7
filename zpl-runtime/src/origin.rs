//! Where in the user's program a variable was created.

use std::fmt;
use std::panic::Location;

/// An expression that `#[track_precision]` rewrote, or one of a Python program.
#[derive(Debug)]
pub struct Expression {
    /// The source file, as `file!()` gives it.
    pub file: &'static str,
    /// The line on which the expression starts, from 1.
    pub line: u32,
    /// The character at which the expression starts in that line, from 1.
    pub column: u32,
    /// The expression as the user wrote it; empty if unknown.
    pub expression: &'static str,
    /// The name or place that receives the value; empty if there is none.
    pub binding: &'static str,
    /// Its tree in reverse Polish notation: `+ - * /`, `neg`, the indices of its operands, and `old`
    /// for the value of the place that it is assigned to.
    pub postfix: &'static str,
    /// The function that holds the expression.
    pub function: &'static Function,
}

/// The text of an annotated function, so that reports need no source file.
#[derive(Debug)]
pub struct Function {
    /// The function's name.
    pub name: &'static str,
    /// The line on which `text` starts, from 1.
    pub line: u32,
    /// Its source, padded so that every character is in its own column; empty if unknown.
    pub text: &'static str,
}

/// The piece of source that asked for an operation.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Origin {
    /// An annotated expression.
    Expression(&'static Expression),
    /// A call of an operator or a method.
    Call(&'static Location<'static>),
}

impl Origin {
    /// The caller of the enclosing `#[track_caller]` functions.
    #[track_caller]
    pub(crate) fn caller() -> Self {
        Self::Call(Location::caller())
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Expression(Expression { file, line, column, expression: "", .. }) => {
                write!(f, "at {file}:{line}:{column}")
            }
            Self::Expression(site) => {
                let Expression { file, line, column, expression, .. } = site;
                write!(f, "in `{expression}` at {file}:{line}:{column}")
            }
            Self::Call(location) => write!(f, "at {location}"),
        }
    }
}
