"""Reads what SageMath can give as a p-adic number."""

from __future__ import annotations

from fractions import Fraction
from math import inf
from typing import Any

from sage.libs.pari import pari
from sage.rings.finite_rings.integer_mod import IntegerMod_abstract
from sage.rings.integer import Integer
from sage.rings.padics.factory import Qp
from sage.rings.padics.padic_generic_element import pAdicGenericElement
from sage.rings.rational import Rational
from sage.structure.element import Element

from .. import Exponent, Padic, Ring
from ._digits import Digits
from ._exact import to_exponent, to_fraction

Gen = type(pari(0))


def same_variable(ring: Ring, value: object) -> Padic | None:
    """The plain number of a value that is already in `ring`."""
    if isinstance(value, Digits) and value._ring.plain() is ring:
        return value._plain
    return value if isinstance(value, Padic) and value.ring() == ring else None


def new_variable(ring: Ring, value: Any, precision: Exponent) -> Padic:
    """An input with the digits of `value` below p^`precision`, and never one that it lacks."""
    if isinstance(value, str):
        return ring.parse(value).add_bigoh(precision)
    centre, known = _ball(ring.prime(), value)
    known = min(known, precision)
    return ring(centre) if known == inf else ring(centre, known)


def _ball(p: int, value: Any) -> tuple[int | Fraction, Exponent]:
    """The centre and the absolute precision."""
    if isinstance(value, int | Integer):
        return int(value), inf
    if isinstance(value, Fraction):
        return value, inf
    if isinstance(value, Padic):
        _check_prime(p, value.ring().prime())
        return value.lift_to_fraction(), value.precision_absolute()
    if isinstance(value, pAdicGenericElement):
        source = value.parent()
        _check_prime(p, source.prime())
        if source.absolute_degree() > 1:
            return _ball(p, source.ground_ring_of_tower()(value))
        if source.is_relaxed():
            return _ball(p, Qp(p, source.default_prec())(value))
        # SageMath's `lift` of an O(p^n) with a negative n is that same p-adic number.
        centre = to_fraction(value.lift()) if value.precision_relative() > 0 else 0
        return centre, to_exponent(value.precision_absolute())
    if isinstance(value, IntegerMod_abstract):
        digits = value.modulus().valuation(p)
        if digits == 0:
            raise TypeError(f"a class modulo {value.modulus()} has no {p}-adic digit")
        return int(value), int(digits)
    if isinstance(value, Gen) and value.type() == "t_PADIC":
        _check_prime(p, value.padicprime())
        return to_fraction(Rational(value.lift())), int(value.padicprec(p))
    if isinstance(value, Gen) and value.type() in ("t_INT", "t_FRAC", "t_INTMOD"):
        return _ball(p, value.sage())
    if isinstance(value, Gen | float | complex) or (
        isinstance(value, Element) and not _is_exact(value)
    ):
        raise TypeError(f"{value} is not exact, so it has no p-adic digits: give a fraction")
    return to_fraction(Rational(value)), inf


def _is_exact(value: Element) -> bool:
    return bool(value.is_exact() if hasattr(value, "is_exact") else value.parent().is_exact())


def _check_prime(p: int, other: Integer | int) -> None:
    if other != p:
        raise TypeError(f"a {other}-adic number is not {p}-adic")
