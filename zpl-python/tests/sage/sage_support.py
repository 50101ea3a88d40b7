"""SageMath's names, and exact points of balls to check digits against."""

import itertools
from random import Random

from passagemath_flint import *  # noqa: F403
from passagemath_modules import *  # noqa: F403
from passagemath_pari import *  # noqa: F403
from sage.misc.sage_unittest import TestSuite as Suite  # noqa: F401
from sage.repl.preparse import preparse  # noqa: F401
from sage.rings.padics import factory  # noqa: F401
from sage.rings.padics.precision_error import PrecisionError  # noqa: F401
from sage.rings.rational_field import QQ

from zpl_padic.sage import QpLC, QpLF, QpLP, ZpLC, ZpLF, ZpLP

INTEGERS = [ZpLC, ZpLF, ZpLP]
FIELDS = [QpLC, QpLF, QpLP]
_labels = itertools.count()


def fresh(constructor, *args, **options):
    """A ring with a lattice and a count of guesses that no other test has touched."""
    return constructor(*args, label=f"test {next(_labels)}", **options)


def contains(x, exact):
    """Whether the rational `exact` has every digit that x prints."""
    return (QQ(exact) - x.lift()).valuation(x.parent().prime()) >= x.precision_absolute()


def contains_all(xs, exacts):
    """`contains` for each pair, where missing entries are exact zeros."""
    xs, exacts = list(xs), list(exacts)
    exacts += [0] * (len(xs) - len(exacts))
    return not any(exacts[len(xs) :]) and all(map(contains, xs, exacts))


class Balls:
    """Seeded inputs of a ring, and exact points of their balls."""

    def __init__(self, ring, seed):
        self.ring, self.p = ring, int(ring.prime())
        self.random = Random(seed)

    def number(self, digits):
        """An input that is often divisible by p, and so often has no digit but zeros."""
        power = self.p ** self.random.choice([0, 0, 0, 1, 2, digits])
        return self.ring(power * self.random.randrange(self.p**digits), digits)

    def numbers(self, count, digits):
        return [self.number(digits) for _ in range(count)]

    def point(self, x):
        return x.lift() + self.p ** x.precision_absolute() * self.random.randrange(-999, 999)

    def points(self, xs):
        return [self.point(x) for x in xs]
