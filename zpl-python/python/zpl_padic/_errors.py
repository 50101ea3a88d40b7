"""One exception for each kind of error, under the built-in one that fits it."""

import re
from collections.abc import Callable


class Error(Exception):
    """The base of every error of this package."""


class InvalidRingError(Error, ValueError):
    """The prime, a cap or another setting is not valid."""


class MixedRingsError(Error, TypeError):
    """The operands belong to different rings."""


class DivisionByZeroError(Error, ZeroDivisionError):
    """The divisor is indistinguishable from zero."""


class InsufficientPrecisionError(Error, ArithmeticError):
    """The known digits do not decide the answer."""


class DomainError(Error, ValueError):
    """The argument is outside the function's domain."""


class NoRootError(Error, ValueError):
    """The argument has no square root, or no n-th root, in its field."""


class NotIntegralError(Error, ValueError):
    """A p-adic integer was needed."""


class SingularError(Error, ZeroDivisionError):
    """The matrix is indistinguishable from a singular one."""


class ShapeMismatchError(Error, ValueError):
    """The shapes or lengths of the operands do not fit together."""


class NotSquareError(Error, ValueError):
    """The operation needs a square matrix."""


class ParseError(Error, ValueError):
    """The text is not a number, polynomial, matrix or snapshot of this ring."""


class LimitExceededError(Error, OverflowError):
    """A limit on size, work or memory was passed."""


class UnsupportedError(Error, NotImplementedError):
    """The ring's model cannot do what was asked."""


class InconsistentError(Error, ValueError):
    """The linear system has no solution."""


class NotCoprimeError(Error, ArithmeticError):
    """Two polynomials must be coprime, and the known digits do not show that they are."""


class InterruptedCallError(Error, InterruptedError):
    """The ring's watcher asked for the call to stop. Ctrl-C raises `KeyboardInterrupt`."""


class FileError(Error, OSError):
    """A file could not be read or written."""


class BusyError(Error, RuntimeError):
    """Another thread is recording the ring, or a running call is using the matrix."""


class InternalError(Error, RuntimeError):
    """A fault in this package."""


_BY_KIND = {kind.__name__.removesuffix("Error"): kind for kind in Error.__subclasses__()}
_BY_KIND |= {"Interrupted": InterruptedCallError, "Io": FileError}

# Tracebacks then show the public names.
for _kind in [Error, *_BY_KIND.values()]:
    _kind.__module__ = "zpl_padic"

# The Rust calls that messages recommend, and their Python forms.
_SPELLINGS: dict[str, str | Callable[[re.Match[str]], str]] = {
    r"`Ring::qp`": "`Qp`",
    r"`powi`": "`**` with an integer",
    r"`PrintMode::(\w+)`": lambda mode: f'"{mode[1].lower()}"',
    r"`\.?sketched\((\d+)\)`": r"`sketched=\1`",
}


def exception(kind: str, message: str) -> Error:
    """The exception for an error of the Rust library, from the name of its `ErrorKind`."""
    for rust, python in _SPELLINGS.items():
        message = re.sub(rust, python, message)
    return _BY_KIND.get(kind, Error)(message)
