"""The two ways to make a ring."""

from typing import SupportsIndex

from ._native import Ring
from ._records import Exponent, Model, PrintMode, Settings


def Qp(
    p: SupportsIndex,
    *,
    model: Model = "proved",
    cap: int | None = None,
    absolute_cap: Exponent | None = None,
    sketched: int | None = None,
    seed: int = 0,
    refuse_guesses: bool = False,
    memory_limit: int | None = None,
    print_mode: PrintMode = "series",
) -> Ring:
    """A new field of p-adic numbers, with its own tracker of precision.

    Args:
        p: The prime.
        model: "proved" is a lattice whose digits are always right. "cap" and "float" are the
            first-order lattices of the ZpL paper. In "interval" each number has its own O(p^n).
        cap: The most digits that a number keeps, from its first that is not zero. By default it is
            what fits a machine word, and at least 20.
        absolute_cap: The highest absolute precision: by default twice `cap`, or `math.inf`.
        sketched: Keeps a random sketch of the lattice, so that a step costs the same whatever the
            number of inputs, and is wrong with odds of at most 2^-64. It is the most numbers whose
            joint precision will be asked for: 1 or True if you only print and save them.
        seed: The seed of the sketch.
        refuse_guesses: Makes it an error for the library to take a number to be zero for lack of
            digits.
        memory_limit: The most bytes that the lattice may take.
        print_mode: "series", "terse", "val-unit", "digits" or "bars".
    """
    joint = None if sketched is False else sketched
    return Ring(
        p,
        True,
        Settings(model, cap, absolute_cap, joint, seed, refuse_guesses, memory_limit, print_mode),
    )


def Zp(
    p: SupportsIndex,
    *,
    model: Model = "proved",
    cap: int | None = None,
    absolute_cap: Exponent | None = None,
    sketched: int | None = None,
    seed: int = 0,
    refuse_guesses: bool = False,
    memory_limit: int | None = None,
    print_mode: PrintMode = "series",
) -> Ring:
    """A new ring of p-adic integers, with the arguments of `Qp`.

    It refuses inputs that are not integral, but quotients may leave it.
    """
    joint = None if sketched is False else sketched
    return Ring(
        p,
        False,
        Settings(model, cap, absolute_cap, joint, seed, refuse_guesses, memory_limit, print_mode),
    )
