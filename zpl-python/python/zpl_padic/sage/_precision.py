"""The lattice that Z_p and Q_p share, in all print modes."""

from __future__ import annotations

import gc
from collections.abc import Iterable, Sequence
from math import inf
from typing import TYPE_CHECKING, NamedTuple, NoReturn

from sage.matrix.constructor import matrix
from sage.matrix.matrix0 import Matrix
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from .. import Exponent, LimitExceededError, Model, Padic, Qp, Snapshot, UnsupportedError
from ._digits import Digits
from ._errors import TooFewDigitsError, translated
from ._exact import from_exponent, from_fraction

if TYPE_CHECKING:
    from .. import Ring


class Settings(NamedTuple):
    """What two parents must have in common to share a lattice.

    Numbers enter and print with at most `relative_cap` digits. Steps keep `step_cap` digits, which
    is more only where the user gave no cap, and a machine word holds more than the default.
    """

    prime: int
    model: Model
    relative_cap: int
    absolute_cap: Exponent
    step_cap: int
    label: str | None
    sketched: int | None
    refuse_guesses: bool

    def differs_only_in_caps(self, other: Settings) -> bool:
        caps = other._replace(
            relative_cap=self.relative_cap, absolute_cap=self.absolute_cap, step_cap=self.step_cap
        )
        return caps == self


class Precision(UniqueRepresentation, SageObject):
    """The joint precision of a ring's numbers, as `R.precision()` returns it."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._plain: Ring = Qp(
            settings.prime,
            model=settings.model,
            cap=settings.step_cap,
            absolute_cap=None if settings.model == "float" else settings.absolute_cap,
            sketched=settings.sketched,
            refuse_guesses=settings.refuse_guesses,
        )

    def _repr_(self) -> str:
        kind = "module" if self._settings.model == "float" else "lattice"
        label = "" if self._settings.label is None else f" (label: {self._settings.label})"
        count = self.ambient_dimension()
        return f"Precision {kind} on {count} object{'' if count == 1 else 's'}{label}"

    def prime(self) -> Integer:
        """The prime p."""
        return Integer(self._settings.prime)

    def ambient_dimension(self) -> int:
        """The number of live variables."""
        return self._plain.live_variables()

    def dimension(self) -> int:
        """The rank of the precision, which is full except in the float model."""
        is_full = self._settings.model != "float"
        return self.ambient_dimension() if is_full else int(self.precision_lattice().nrows())

    def tracked_elements(self) -> list[Digits]:
        """The live numbers, in no fixed order. A polynomial makes its coefficients on demand."""
        numbers = (x for x in gc.get_objects() if issubclass(type(x), Digits))
        return [x for x in numbers if x._ring.precision() is self]

    @translated
    def precision_lattice(self, elements: Iterable[Digits] | None = None) -> Matrix:
        """A matrix in echelon form, whose rows generate the errors that the numbers can have."""
        numbers = self._numbers(elements)
        rows = self._plain.precision_lattice(numbers).entries()
        entries = [from_fraction(entry) for row in rows for entry in row]
        base = ZZ if all(entry in ZZ for entry in entries) else QQ
        return matrix(base, len(rows), len(numbers), entries)

    @translated
    def number_of_diffused_digits(self, elements: Iterable[Digits] | None = None) -> Integer:
        """How many digits the numbers have together, beyond those that they have one by one."""
        return from_exponent(self._plain.number_of_diffused_digits(self._numbers(elements)))

    diffused_digits = number_of_diffused_digits

    def del_elements(self, threshold: int | None = None) -> None:
        """Deletes the variables that only unreachable cycles hold. The others go by themselves."""
        gc.collect()

    def history(self, *args: object, **kwargs: object) -> NoReturn:
        """Not supported: `R.record(function)` reports on a computation."""
        raise UnsupportedError("no history is kept: use R.record(function), which gives a report")

    history_enable = timings = history

    def _numbers(self, elements: Iterable[Digits] | None) -> list[Padic]:
        """The plain numbers of a list, which may hold vectors, matrices and polynomials too."""
        numbers = []
        for x in self.tracked_elements() if elements is None else _flatten(elements):
            if not isinstance(x, Digits) or x._ring.precision() is not self:
                raise TypeError(f"{x!r} is not a number of this precision lattice")
            numbers.append(x._shown())
        return numbers

    def _guess(self, what: str) -> None:
        """Counts a guess that `what` is so, or refuses it if the ring refuses guesses."""
        if self._settings.refuse_guesses:
            raise TooFewDigitsError(f"the digits do not show that {what}, and guesses are refused")
        self._plain(0, 1).is_zero()

    def _is_stated_zero(self, x: Padic) -> bool:
        """Whether x is zero by construction, although an absolute cap may give it an O-term."""
        return x.precision_relative() == 0 and not self._plain.polynomial([x]).coefficients()

    def _input(self, x: Padic) -> Padic:
        """A new number, rounded at the relative cap if the steps keep more digits than that."""
        cap = self._settings.relative_cap
        if cap == self._settings.step_cap or x.precision_relative() <= cap:
            return x
        # Unlike `add_bigoh`, this error comes from the caps, so `is_precision_capped` sees it.
        rounding = self._plain(1) - self._plain(1)
        return x + (rounding << int(x.valuation() + cap - rounding.precision_absolute()))

    def _save(self, numbers: Sequence[Padic]) -> list[str]:
        """Texts for `_load`: one, or one for each number if there are too many to save together."""
        try:
            return [str(self._plain.save(numbers))]
        except (LimitExceededError, UnsupportedError):
            return [str(self._plain.save([x])) for x in numbers]

    def _load(self, texts: Iterable[str]) -> list[Padic]:
        """The numbers that `_save` wrote. They are independent of all others."""
        return [x for text in texts for x in self._plain.load(Snapshot(text))]

    def _reaches_absolute_cap(self, x: Padic) -> bool:
        """Whether x is as much a zero as the ring can express."""
        cap = inf if self._settings.model == "float" else self._settings.absolute_cap
        return x.valuation() >= cap


def _flatten(elements: object) -> Iterable[object]:
    if isinstance(elements, Matrix):
        yield from elements.list()
    elif isinstance(elements, Iterable) and not isinstance(elements, Digits | str):
        for element in elements:
            yield from _flatten(element)
    else:
        yield elements
