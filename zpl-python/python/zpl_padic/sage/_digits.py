"""What can be read from a number: its precision, its digits and its text."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from typing import TYPE_CHECKING, ClassVar, Self

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.padics.padic_generic_element import pAdicGenericElement
from sage.rings.rational import Rational
from sage.structure.element import Element
from sage.structure.richcmp import op_EQ, op_NE, rich_to_bool, richcmp

from .. import Padic
from ._errors import TooFewDigitsError
from ._exact import from_exponent, from_fraction, to_exponent

if TYPE_CHECKING:
    from ._precision import Precision
    from ._ring import LatticeRing

Text = str  # The class below has a method named `str`.
_serials = count(1)


class Digits(pAdicGenericElement):
    """The methods of a number that make no new variable.

    Each parent has a subclass of its own, whose `_ring` it is.
    """

    __slots__ = ("_plain", "_serial")
    _ring: ClassVar[LatticeRing]
    _plain: Padic
    _serial: int
    """0 in an input. A computed number gets another when it is first hashed."""

    def plain(self) -> Padic:
        """The same variable, as a number of the plain package `zpl_padic`."""
        return self._plain

    def _shown(self) -> Padic:
        """The plain number, without the digits that it holds beyond the relative cap."""
        x, cap = self._plain, self._ring._settings.relative_cap
        return x.add_bigoh(x.valuation() + cap) if x.precision_relative() > cap else x

    def _ball(self) -> pAdicGenericElement:
        """The known digits in SageMath's `Zp` or `Qp`, which prints and expands them."""
        return self._ring._intervals(self.lift(), self.precision_absolute())

    def valuation(self, p: Integer | bool | None = None, secure: bool = False) -> Integer:
        """The valuation. That of O(p^n) is n, or an error if `secure` is true."""
        if isinstance(p, bool):
            secure = p
        elif p is not None and p != self._ring.prime():
            raise ValueError(f"a {self._ring.prime()}-adic number has no valuation at {p}")
        if secure and self._is_inexact_zero():
            raise TooFewDigitsError(f"{self} has no digit that is known not to be zero")
        return from_exponent(self._plain.valuation())

    def precision_absolute(self) -> Integer:
        """The n of the O(p^n) that is printed."""
        x, cap = self._plain, self._ring._settings.relative_cap
        return from_exponent(min(x.precision_absolute(), x.valuation() + cap))

    def precision_relative(self, secure: bool = False) -> Integer:
        """The number of digits from the first that is not zero."""
        self.valuation(secure=secure)
        return Integer(min(self._plain.precision_relative(), self._ring._settings.relative_cap))

    def is_precision_capped(self) -> bool:
        """Whether the caps limit the precision, so that a higher `prec` may give more digits."""
        x = self._plain
        return x.is_precision_capped() or x.precision_relative() >= self._ring.precision_cap()

    def precision_lattice(self) -> Precision:
        """The object that holds the precision of this number and of the others in its ring."""
        return self._ring.precision()

    def _is_base_elt(self, p: Integer) -> bool:
        return bool(p == self._ring.prime())

    def _is_exact_zero(self) -> bool:
        return self.valuation() is Infinity

    def _is_inexact_zero(self) -> bool:
        return self._plain.precision_relative() == 0 and not self._is_exact_zero()

    def __bool__(self) -> bool:
        return not self._plain.is_zero()

    def is_zero(self, prec: Integer | None = None) -> bool:
        """Whether no known digit below p^`prec` says otherwise. A lack of digits is a guess."""
        if prec is not None and self._plain.valuation() >= to_exponent(prec):
            return True
        return self._plain.is_zero()

    def is_equal_to(self, other: object, prec: Integer | None = None) -> bool:
        """Whether the difference `is_zero(prec)`."""
        return bool((self - other).is_zero(prec))

    def _richcmp_(self, other: Digits, op: int) -> bool:
        if op in (op_EQ, op_NE):
            return (self._plain == other._plain) is bool(op == op_EQ)
        # The order only serves to sort, so a tie is no guess.
        if (self._plain - other._plain).precision_relative() == 0:
            return bool(rich_to_bool(op, 0))
        return bool(richcmp(self.lift(), other.lift(), op))

    def __hash__(self) -> int:
        # SageMath's caches, such as that of elliptic curves, exchange objects that are equal and
        # have one hash. Exchanging numbers with other errors would give false digits.
        precision = self._plain.precision_relative()
        if precision >= self._ring.precision_cap() or self._ring.precision()._reaches_absolute_cap(
            self._plain
        ):
            return hash(self.lift())
        if not hasattr(self, "_serial"):
            self._serial = next(_serials)
        return hash((self.lift(), self._plain.precision_absolute(), self._serial))

    def lift(self) -> Integer | Rational:
        """The integer with the known digits, or the fraction if the valuation is negative."""
        return from_fraction(self._shown().lift_to_fraction())

    approximation = value = lift

    def _integer_(self, ring: object = None) -> Integer:
        return Integer(self._ball())

    def __pari__(self) -> object:
        return self._ball().__pari__()

    def residue(
        self, absprec: int = 1, field: bool | None = None, check_prec: bool = True
    ) -> Element:
        """The class modulo p^`absprec`."""
        return self._ball().residue(absprec, field=field, check_prec=check_prec)

    def expansion(
        self, n: int | None = None, lift_mode: Text = "simple", start_val: int | None = None
    ) -> object:
        """The list of digits, or the digit of p^n. Over Z_p the list starts at p^0."""
        digits = self._ball().expansion(n, lift_mode, start_val)
        if lift_mode == "teichmuller":
            ring = self._ring
            return [ring(digit) for digit in digits] if n is None else ring(digits)
        return list(digits) if n is None else digits

    def teichmuller_expansion(self, n: int | None = None) -> object:
        """The `expansion` whose digits are roots of unity or zero."""
        return self.expansion(n, "teichmuller")

    def __getitem__(self, index: int | slice) -> object:
        part = self._ball()[index]
        return self._ring(part) if isinstance(index, slice) else part

    def slice(self, i: int | None, j: int | None, k: int = 1, lift_mode: Text = "simple") -> object:
        """The sum of the terms in p^i, p^(i + k), ... below p^j, as a new input."""
        return self._ring(self._ball().slice(i, j, k, lift_mode))

    def _repr_(self, mode: Text | None = None, do_latex: bool = False) -> Text:
        return Text(self._ring._printer.repr_gen(self._ball(), do_latex, mode=mode))

    def _repr_latex_(self) -> Text:
        return f"${self._latex_()}$"

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[Callable[..., Digits], tuple[LatticeRing, list[Text]]]:
        return load_number, (self._ring, self._ring.precision()._save([self._plain]))


def load_number(ring: LatticeRing, texts: list[str]) -> Digits:
    """Reads a pickle. Stored files name this function."""
    number = ring._wrap(ring.precision()._load(texts)[0])
    number._serial = 0
    return number
