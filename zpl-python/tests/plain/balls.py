"""Exact rational arithmetic to check digits against. It shares no code with the library."""

import json
import math
from fractions import Fraction
from itertools import permutations
from pathlib import Path

MODELS = ["proved", "cap", "float", "interval"]
CHECKOUT = Path(__file__).parents[3]


def cases(name):
    lines = (CHECKOUT / "tests" / "cases" / f"{name}.jsonl").read_text().splitlines()
    return [json.loads(line) for line in lines]


def valuation(x, p):
    x = Fraction(x)
    if x == 0:
        return math.inf
    v, numerator, denominator = 0, x.numerator, x.denominator
    while numerator % p == 0:
        v, numerator = v + 1, numerator // p
    while denominator % p == 0:
        v, denominator = v - 1, denominator // p
    return v


def holds(number, exact):
    """Whether every digit that the number claims is one of the exact value."""
    error = number.lift_to_fraction() - exact
    return valuation(error, number.ring().prime()) >= number.precision_absolute()


def point_near(random, centre, p, precision):
    return centre + p**precision * random.randrange(p**4)


def determinant(rows):
    def sign(s):
        return (-1) ** sum(a > b for i, a in enumerate(s) for b in s[i + 1 :])

    orders = permutations(range(len(rows)))
    return sum(sign(s) * math.prod(row[j] for row, j in zip(rows, s, strict=True)) for s in orders)


def product(f, g):
    """Of two polynomials, lowest degree first."""
    result = [0] * (len(f) + len(g) - 1)
    for i, a in enumerate(f):
        for j, b in enumerate(g):
            result[i + j] += a * b
    return result


def somos(start, n):
    a, b, c, d = start
    for _ in range(4, n + 1):
        a, b, c, d = b, c, d, (b * d + c * c) / a
    return d
