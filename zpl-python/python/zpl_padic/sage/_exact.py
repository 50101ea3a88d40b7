"""Exact values, between Python's types and SageMath's."""

from fractions import Fraction
from math import inf

from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.rational import Rational

from .. import Exponent


def to_fraction(value: Integer | Rational) -> Fraction:
    return Fraction(int(value.numerator()), int(value.denominator()))


def from_fraction(value: Fraction) -> Integer | Rational:
    """An `Integer` if the value is one, and otherwise a `Rational`."""
    numerator = Integer(value.numerator)
    return numerator if value.denominator == 1 else numerator / value.denominator


def to_exponent(value: Integer | int | None) -> Exponent:
    """A precision for the plain package, where `None` and `Infinity` are `math.inf`."""
    return inf if value is None or value == Infinity else int(Integer(value))


def from_exponent(value: Exponent) -> Integer:
    return Infinity if value == inf else Integer(value)
