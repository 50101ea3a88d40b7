"""The six constructors."""

from __future__ import annotations

from math import inf
from typing import Any, Protocol, TypeAlias

from sage.rings.integer import Integer
from sage.rings.padics import factory

from .. import Model, Qp
from ._exact import to_exponent
from ._precision import Settings
from ._ring import LatticeRing, parent

DEFAULT_CAP = 20
Caps: TypeAlias = Integer | int | tuple[Integer | int | None, Integer | int | None] | None


class Constructor(Protocol):
    def __call__(
        self,
        p: Integer | int,
        prec: Caps = None,
        *args: Any,
        label: str | None = None,
        sketched: int | None = None,
        refuse_guesses: bool = False,
        **kwargs: Any,
    ) -> LatticeRing: ...


def with_caps(settings: Settings, prec: Caps) -> Settings:
    """The settings with the caps that the argument `prec` of a constructor asks for."""
    is_float = settings.model == "float"
    if isinstance(prec, tuple | list) and is_float:
        raise TypeError("the float model has no absolute cap: prec must be one integer")
    caps = prec if isinstance(prec, tuple | list) else (prec, None)
    if len(caps) != 2:
        raise ValueError("prec must be the relative cap, or (relative cap, absolute cap)")
    relative, absolute = map(to_exponent, caps)
    if caps[0] is None and absolute == inf:
        relative = DEFAULT_CAP
    elif relative == inf:
        relative = 2 * absolute
    if not 1 <= relative < inf:
        raise ValueError(f"prec must give a finite cap of at least 1, and {prec} does not")
    if caps[1] is None and settings.model == "cap":
        absolute = 2 * relative
    # The paper's examples give no cap, and need a few digits more than the 20 that they print.
    step_cap = Qp(settings.prime).relative_cap() if prec is None and not is_float else int(relative)
    return settings._replace(relative_cap=int(relative), absolute_cap=absolute, step_cap=step_cap)


def _constructor(name: str, model: Model, summary: str) -> Constructor:
    def construct(
        p: Integer | int,
        prec: Caps = None,
        *args: Any,
        label: str | None = None,
        sketched: int | None = None,
        refuse_guesses: bool = False,
        **kwargs: Any,
    ) -> LatticeRing:
        joint = None if sketched is None else int(Integer(sketched))
        label = None if label is None else str(label)
        uncapped = Settings(int(Integer(p)), model, 0, 0, 0, label, joint, bool(refuse_guesses))
        settings = with_caps(uncapped, prec)
        intervals = factory.Qp if name.startswith("Q") else factory.Zp
        return parent(settings, intervals(p, settings.relative_cap, "capped-rel", *args, **kwargs))

    construct.__name__ = construct.__qualname__ = name
    construct.__doc__ = f"""{summary}

    INPUT:

    - ``p`` -- the prime
    - ``prec`` -- the relative cap, 20 by default, or the pair (relative cap, absolute cap)
    - ``print_mode`` and the other print options of ``Zp``
    - ``label`` -- a name; rings with different labels have separate lattices and counts of guesses
    - ``sketched`` -- if given, a step costs the same however many inputs there are, and the joint
      precision of this many numbers can be asked for
    - ``refuse_guesses`` -- whether the algebra raises ``PrecisionError`` where it would guess
    """
    return construct


ZpLC = _constructor("ZpLC", "cap", "Z_p with a precision lattice, to the first order.")
QpLC = _constructor("QpLC", "cap", "Q_p with a precision lattice, to the first order.")
ZpLF = _constructor("ZpLF", "float", "Z_p with a precision module of floating-point entries.")
QpLF = _constructor("QpLF", "float", "Q_p with a precision module of floating-point entries.")
ZpLP = _constructor("ZpLP", "proved", "Z_p with a precision lattice whose digits are proved.")
QpLP = _constructor("QpLP", "proved", "Q_p with a precision lattice whose digits are proved.")

BY_TYPE = {"lattice-cap": ZpLC, "lattice-float": ZpLF, "lattice-proved": ZpLP}
