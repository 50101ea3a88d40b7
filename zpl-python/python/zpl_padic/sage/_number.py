"""Arithmetic and functions on numbers."""

from __future__ import annotations

import sys
from collections.abc import Callable
from math import prod
from operator import add, mul, sub, truediv
from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.structure.element import Element, coercion_model

from .. import DivisionByZeroError, NoRootError, Padic
from ._digits import Digits
from ._errors import DoubtfulDivisorError, needs_extension, translated
from ._exact import to_exponent

# The four operators write `LatticeRing._wrap` out, since a call would add a third to their time.
_new = Digits.__new__
_set_parent = Element._set_parent


class Number(Digits):
    """A p-adic number whose precision is tracked together with that of the others in its ring."""

    __slots__ = ()

    def __init__(self, parent: object, value: object = 0, *args: Any, **kwargs: Any) -> None:
        _set_parent(self, self._ring)
        self._plain = self._ring(value, *args, **kwargs)._plain

    def __add__(self, other: Any) -> Any:
        kind = type(self)
        if type(other) is not kind:
            return self._mixed(other, add)
        result = _new(kind)
        _set_parent(result, kind._ring)
        result._plain = self._plain + other._plain
        return result

    def __sub__(self, other: Any) -> Any:
        kind = type(self)
        if type(other) is not kind:
            return self._mixed(other, sub)
        result = _new(kind)
        _set_parent(result, kind._ring)
        result._plain = self._plain - other._plain
        return result

    def __mul__(self, other: Any) -> Any:
        kind = type(self)
        if type(other) is not kind:
            return self._mixed(other, mul)
        result = _new(kind)
        _set_parent(result, kind._ring)
        result._plain = self._plain * other._plain
        return result

    def __truediv__(self, other: Any) -> Any:
        kind = type(self)
        if type(other) is not kind:
            return self._mixed(other, truediv)
        try:
            quotient = self._plain / other._plain
        except DivisionByZeroError as error:
            raise DoubtfulDivisorError(*error.args) from None
        field = kind._ring._field
        result = _new(field.element_class)
        _set_parent(result, field)
        result._plain = quotient
        return result

    def _mixed(self, other: Any, operator: Callable[[Any, Any], Any]) -> Any:
        """An operation across parents. The commonest ones need no coercion, which is slow."""
        ring = self._ring
        operand: int | Padic
        if type(other) is Integer or type(other) is int:
            operand = int(other)
            ring = ring._field if operator is truediv else ring
        elif isinstance(other, Number) and other._ring._field is ring._field:
            operand, ring = other._plain, ring._field
        else:
            return coercion_model.bin_op(self, other, operator)
        try:
            return ring._wrap(operator(self._plain, operand))
        except DivisionByZeroError as error:
            raise DoubtfulDivisorError(*error.args) from None

    # SageMath's compiled code calls these, on two numbers of one parent.
    _add_, _sub_, _mul_, _div_ = __add__, __sub__, __mul__, __truediv__

    def __neg__(self) -> Number:
        return self._ring._wrap(-self._plain)

    _neg_ = __neg__

    @translated
    def __invert__(self) -> Number:
        return self._ring._field._wrap(1 / self._plain)

    @translated
    def __pow__(self, exponent: Any, modulus: None = None) -> Number:
        """The power to an integer, a fraction, or a p-adic integer if the base is 1 modulo p."""
        if modulus is not None:
            raise TypeError("a power of a p-adic number takes no modulus: use residue(n)")
        if isinstance(exponent, Rational) and exponent not in ZZ:
            root: Number = self.nth_root(exponent.denominator())
            return root.__pow__(exponent.numerator())
        if isinstance(exponent, int | Integer | Rational):
            ring = self._ring._field if exponent < 0 else self._ring
            return ring._wrap(self._plain ** int(exponent))
        return self._ring._wrap(self._plain.pow_padic(self._ring._field.coerce(exponent)._plain))

    _pow_ = _pow_int = __pow__

    def __lshift__(self, shift: Integer) -> Number:
        """Multiplies by p^`shift`. Over Z_p the digits that pass the point are dropped."""
        shifted = self._plain << int(Integer(shift))
        if self._ring.is_field():
            return self._ring._wrap(shifted)
        if shifted.precision_absolute() < 0:
            return self._ring(0, 0)
        return self._ring._wrap(shifted - self._fractional_part(shifted))

    def __rshift__(self, shift: Integer) -> Number:
        return self << -int(Integer(shift))

    def _fractional_part(self, x: Padic) -> Padic:
        """The digits of x at negative powers of p. They must be known, and are then exact."""
        return self._ring.plain()(x.add_bigoh(0).lift_to_fraction() if x.valuation() < 0 else 0)

    @translated
    def _quo_rem(self, divisor: Number) -> tuple[Number, Number]:
        """The remainder is made of the digits below the divisor's valuation."""
        if divisor._plain.precision_relative() == 0:
            raise DoubtfulDivisorError(f"the divisor {divisor} is indistinguishable from zero")
        ring, shift = self._ring, int(divisor._plain.valuation())
        if self._plain.precision_absolute() < shift:
            return ring(0, 0), self
        remainder = self._fractional_part(self._plain >> shift) << shift
        return ring._wrap((self._plain - remainder) / divisor._plain), ring._wrap(remainder)

    def add_bigoh(self, prec: Integer) -> Number:
        """Adds O(p^`prec`), and keeps the correlations with other numbers."""
        precision = to_exponent(prec)
        if precision >= min(self._plain.precision_absolute(), sys.maxsize):
            return self
        return self._ring._wrap_anywhere(self._plain.add_bigoh(precision))

    def lift_to_precision(
        self, prec: Integer | None = None, infer_precision: bool = False
    ) -> Number:
        """A new input with the same digits, and zeros after them up to p^`prec` or to the cap."""
        if infer_precision:
            raise NotImplementedError("infer_precision is not supported: lift each number")
        if to_exponent(prec) <= self.precision_absolute():
            return self
        return self._ring(self.lift(), prec)

    @translated
    def unit_part(self) -> Number:
        """The number divided by p to its valuation."""
        return self._ring._wrap(self._plain.unit_part())

    def val_unit(self, p: Integer | None = None) -> tuple[Integer, Number]:
        """The valuation and the unit part."""
        return self.valuation(p), self.unit_part()

    def dist(self, other: object) -> Rational:
        """The p-adic distance, which is 0 for numbers that are indistinguishable."""
        return abs(self - other)

    @translated
    def is_square(self) -> bool:
        """Whether there is a square root in Q_p. Too few digits are an error."""
        return self._ring.precision()._is_stated_zero(self._plain) or self._plain.is_square()

    @translated
    def sqrt(self, extend: bool = True, all: bool = False, algorithm: object = None) -> Any:
        """A square root in Q_p, or the list of `all` of them."""
        if self._ring.precision()._is_stated_zero(self._plain):
            return [self] if all else self
        try:
            root = self._ring._wrap(self._plain.sqrt())
        except NoRootError:
            if extend:
                raise needs_extension(f"the square root of {self}") from None
            if all:
                return []
            raise
        return [root, -root] if all else root

    square_root = sqrt

    @translated
    def nth_root(self, n: Integer, all: bool = False) -> Any:
        """The n-th root that `Qp` would choose, or the list of `all` of them in Q_p."""
        n = Integer(n)
        if n > 0 and self._ring.precision()._is_stated_zero(self._plain):
            return [self] if all else self
        ring = self._ring._field if n < 0 else self._ring
        try:
            root = ring._wrap(self._plain.nth_root(int(n)))
        except NoRootError:
            if all:
                return []
            raise
        if all:
            return [root * unity for unity in ring.roots_of_unity(abs(n))]
        ratio = ring._field(self._ball().nth_root(n)) / root
        if ring.prime() == 2:
            return -root if (ratio - 1).valuation() == 1 < ratio.precision_absolute() else root
        return root if ratio.residue() == 1 else root * ring.teichmuller(ratio)

    @translated
    def exp(self, aprec: Integer | None = None, algorithm: object = None) -> Number:
        """The exponential, to at most the absolute precision `aprec`."""
        return self._ring._wrap(self._plain.exp()).add_bigoh(aprec)

    @translated
    def log(
        self,
        p_branch: object = None,
        pi_branch: object = None,
        aprec: Integer | None = None,
        change_frac: bool = False,
        algorithm: object = None,
    ) -> Number:
        """The logarithm. Unless this is a unit, `p_branch` must give the logarithm of p."""
        if p_branch is not None and pi_branch is not None:
            raise ValueError("give p_branch or pi_branch, and not both")
        ring = self._ring._field if change_frac else self._ring
        branch = pi_branch if p_branch is None else p_branch
        if branch is None:
            logarithm = self._plain.log()
        else:
            logarithm = self._plain.log_with_branch(ring._field(branch)._plain)
        return ring._wrap_anywhere(logarithm).add_bigoh(aprec)

    @translated
    def artin_hasse_exp(self, prec: Integer | None = None, algorithm: object = None) -> Number:
        """The Artin-Hasse exponential, to at most the absolute precision `prec`."""
        return self._ring._wrap(self._plain.artin_hasse_exp()).add_bigoh(prec)

    @translated
    def gamma(self, algorithm: object = None) -> Number:
        """Morita's Gamma function."""
        return self._ring._wrap(self._plain.gamma())

    def binomial(self, k: Integer) -> Number:
        """The binomial coefficient. Without this method, SageMath's takes the digits as exact."""
        k = Integer(k)
        if k < 0:
            return self._ring(0)
        product = prod((self._plain - i for i in range(k)), start=self._ring.one()._plain)
        coefficient = product / int(k.factorial())
        # On Z_p the coefficient is integral, although few digits may not show it.
        if self._plain.valuation() >= 0 > coefficient.valuation():
            return self._ring(0, 0)
        return self._ring._wrap(coefficient)

    def polylog(self, n: Integer, p_branch: object = 0) -> Number:
        """The polylogarithm, as `Qp` computes it from the known digits. It is a new input."""
        return self._ring._field(self._ball().polylog(n, p_branch))

    def dwork_expansion(self, bd: int = 20, a: int = 0) -> Number:
        """Dwork's function, as `Qp` computes it from the known digits. It is a new input."""
        return self._ring._field(self._ball().dwork_expansion(bd, a))
