"""The plain package's errors, as the exceptions that SageMath code catches."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from sage.rings.padics.precision_error import PrecisionError

from .. import DivisionByZeroError, InsufficientPrecisionError, SingularError, UnsupportedError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class TooFewDigitsError(PrecisionError, InsufficientPrecisionError):
    """The known digits do not decide the answer."""


class DoubtfulDivisorError(PrecisionError, DivisionByZeroError):
    """The divisor is indistinguishable from zero."""


class DoubtfulMatrixError(PrecisionError, SingularError):
    """The matrix is indistinguishable from a singular one."""


def translated(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Makes each lack of digits in `function` a `PrecisionError` too."""

    @wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        try:
            return function(*args, **kwargs)
        except PrecisionError:
            raise
        except InsufficientPrecisionError as error:
            raise TooFewDigitsError(*error.args) from None
        except DivisionByZeroError as error:
            raise DoubtfulDivisorError(*error.args) from None
        except SingularError as error:
            raise DoubtfulMatrixError(*error.args) from None

    return call


def needs_extension(what: str) -> UnsupportedError:
    """The error for a task that leaves Q_p. It is a `NotImplementedError`."""
    return UnsupportedError(
        f"{what} needs an extension of Q_p, and zpl_padic.sage has none. The plain package "
        "zpl_padic does: for a polynomial f over this ring, use zpl_padic.Extension(f.plain())."
    )
