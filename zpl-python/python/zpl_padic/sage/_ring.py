"""The parents Z_p and Q_p."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from math import inf
from typing import Any, NoReturn, TypeVar

from sage.categories.homset import Hom
from sage.categories.morphism import Morphism
from sage.categories.pushout import CompletionFunctor, ConstructionFunctor, FractionField
from sage.categories.rings import Rings
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.padics.generic_nodes import pAdicFieldBaseGeneric, pAdicRingBaseGeneric
from sage.rings.padics.padic_base_generic import pAdicBaseGeneric
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .. import NotIntegralError, Padic, Place, Recording, Ring
from ._errors import needs_extension, translated
from ._exact import from_exponent, to_exponent
from ._hooks import Hooks
from ._inputs import new_variable, same_variable
from ._number import Number
from ._precision import Precision, Settings

Result = TypeVar("Result")
_new = Number.__new__
_set_parent = Element._set_parent


class LatticeRing(UniqueRepresentation, Hooks, pAdicBaseGeneric):
    """Z_p or Q_p, with the precision of all its numbers tracked together."""

    def __init__(self, settings: Settings, intervals: pAdicBaseGeneric) -> None:
        """`intervals` is SageMath's `Zp` or `Qp` with the same relative cap and print options."""
        self._settings = settings
        self._intervals = intervals
        self._precision = Precision(settings)
        number = type(Number.__name__, (Number,), {"__doc__": Number.__doc__, "_ring": self})
        p, cap = intervals.prime(), intervals.precision_cap()
        options, name = intervals._printer.dict(), intervals.variable_name()
        pAdicBaseGeneric.__init__(self, p, cap, options, name, number)

    def __reduce__(self) -> tuple[Callable[..., LatticeRing], tuple[Settings, pAdicBaseGeneric]]:
        return parent, (self._settings, self._intervals)

    def _wrap(self, plain: Padic) -> Number:
        """The element for a plain number, which must be integral unless this is a field."""
        number: Number = _new(self.element_class)
        _set_parent(number, self)
        number._plain = plain
        return number

    def _wrap_anywhere(self, plain: Padic) -> Number:
        """The element for a plain number, in the field of fractions if it may not be integral."""
        return (self._field if plain.valuation() < 0 else self)._wrap(plain)

    def __call__(self, value: object = 0, *args: Any, **kwargs: Any) -> Number:
        # The map from ZZ serves operators, and neither rounds its value nor takes a precision.
        if isinstance(value, int | Integer):
            return self._element_constructor_(value, *args, **kwargs)
        number: Number = Parent.__call__(self, value, *args, **kwargs)
        return number

    def _element_constructor_(
        self,
        value: object,
        prec: Integer | None = None,
        relprec: Integer | None = None,
        absprec: Integer | None = None,
    ) -> Number:
        """The number with at most the absolute precision `prec`, and at most `relprec` digits."""
        precision = min(to_exponent(prec), to_exponent(absprec))
        known = same_variable(self.plain(), value)
        if known is None:
            x = self._precision._input(new_variable(self.plain(), value, precision))
        else:
            x = known.add_bigoh(precision)
        if relprec is not None:
            x = x.add_bigoh(x.valuation() + to_exponent(relprec))
        if x.valuation() < 0 and not self.is_field():
            raise NotIntegralError(f"{self._field._wrap(x)} is not in Z_{self.prime()}")
        number = self._wrap(x)
        if known is None:
            number._serial = 0
        return number

    def _coerce_map_from_(self, source: object) -> bool | Morphism:
        if source is ZZ:
            return FromIntegers(Hom(ZZ, self, Rings()))
        if source is QQ:
            return bool(self.is_field())
        if not isinstance(source, pAdicBaseGeneric) or source.prime() != self.prime():
            return False
        if source.is_field() and not self.is_field():
            return False
        if isinstance(source, LatticeRing):
            return self._settings.differs_only_in_caps(source._settings)
        return bool(source.is_capped_relative() or source.is_capped_absolute())

    def construction(self, forbid_frac_field: bool = False) -> tuple[ConstructionFunctor, Parent]:
        """The functor and the ring from which SageMath's coercion rebuilds this parent."""
        if self.is_field() and not forbid_frac_field:
            return FractionField(), self.integer_ring()
        return LatticeCompletion(self.integer_ring()), QQ if self.is_field() else ZZ

    @translated
    def convert_multiple(self, *elements: object) -> list[Number]:
        """Converts numbers together, so that those of one lattice keep their correlations."""
        numbers = [self(x) for x in elements]
        groups: dict[Precision, dict[int, Padic]] = {}
        for index, x in enumerate(elements):
            if isinstance(x, Number) and x._ring.precision() is not self._precision:
                groups.setdefault(x._ring.precision(), {})[index] = x._plain
        for source, group in groups.items():
            loaded = self._precision._load([str(source._plain.save(group.values()))])
            for index, plain in zip(group, loaded, strict=True):
                numbers[index] = self(plain)
        return numbers

    def _repr_(self, do_latex: bool = False) -> str:
        if do_latex:
            return str(self._intervals._latex_())
        label = "" if self.label() is None else f" (label: {self.label()})"
        kind = "Field" if self.is_field() else "Ring"
        return f"{self.prime()}-adic {kind} with {self._prec_type()} precision{label}"

    def _prec_type(self) -> str:
        return f"lattice-{self._settings.model}"

    def is_lattice_prec(self) -> bool:
        """True: the precision is a lattice."""
        return True

    def label(self) -> str | None:
        """The label that was given to the constructor."""
        return self._settings.label

    def precision(self) -> Precision:
        """The object that holds the joint precision of the numbers."""
        return self._precision

    def precision_cap(self) -> Integer:
        """The relative cap: the most digits that a number has."""
        return Integer(self._settings.relative_cap)

    precision_cap_relative = precision_cap

    def precision_cap_absolute(self) -> Integer:
        """The highest absolute precision that a number can have."""
        return from_exponent(self._settings.absolute_cap)

    def plain(self) -> Ring:
        """The Q_p of the plain package `zpl_padic` that holds this ring's numbers."""
        return self._precision._plain

    def number_of_guesses(self) -> int:
        """How often a number was taken to be zero for lack of digits, by any code."""
        return self.plain().number_of_guesses()

    def guess_locations(self) -> list[Place]:
        """The lines of your program at which the guesses were made."""
        return self.plain().guess_locations()

    def record(self, code: Callable[[], Result]) -> Recording[Result]:
        """Runs `code()`, and reports where it loses digits."""
        return self.plain().record(code)

    @cached_property
    def _field(self) -> LatticeRing:
        return parent(self._settings, self._intervals.fraction_field())

    def fraction_field(self, print_mode: None = None) -> LatticeRing:
        """Q_p, on the same lattice."""
        return self._field if print_mode is None else self.change(field=True, **print_mode)

    def integer_ring(self, print_mode: None = None) -> LatticeRing:
        """Z_p, on the same lattice."""
        if print_mode is not None:
            return self.change(field=False, **print_mode)
        return parent(self._settings, self._intervals.integer_ring())

    def change(self, **changes: Any) -> Any:
        """The parent with another `p`, `prec`, `type`, `label`, `field` or print option."""
        from ._factory import BY_TYPE, with_caps  # That module imports this one.

        kind, settings = changes.pop("type", self._prec_type()), self._settings
        if kind not in BY_TYPE:
            changes.pop("label", None)
            return self._intervals.change(type=kind, **changes)
        if "prec" in changes or "p" in changes or kind != self._prec_type():
            prec = changes.get("prec", settings.relative_cap)
            if "prec" not in changes and settings == with_caps(settings, None):
                prec = None
            settings = BY_TYPE[kind](changes.get("p", self.prime()), prec)._settings
            settings = settings._replace(
                sketched=self._settings.sketched, refuse_guesses=self._settings.refuse_guesses
            )
            changes["prec"] = settings.relative_cap
        settings = settings._replace(label=changes.pop("label", self.label()))
        return parent(settings, self._intervals.change(**changes))

    def extension(self, *args: object, **kwargs: object) -> NoReturn:
        """Not supported here: the plain package `zpl_padic` has extensions."""
        raise needs_extension("`extension`")

    def random_element(self, prec: Integer | None = None, integral: bool = False) -> Number:
        """A random number of absolute precision `prec`, drawn from SageMath's random state."""
        p = self.prime()
        shift = ZZ.random_element() if self.is_field() and not integral else 0
        if prec is None:
            return self(ZZ.random_element(p ** self.precision_cap()) * p**shift)
        shift = min(max(shift, prec - self.precision_cap()), 0, prec)
        return self(ZZ.random_element(p ** (prec - shift)) * p**shift, prec)

    def some_elements(self) -> list[Number]:
        """Typical numbers, of valuations that leave their digits under the absolute cap."""
        p, cap = self.prime(), self.precision_cap()
        fraction = (1 + 2 * p) / (1 - p - p**3)
        values = [0, 1, -1, fraction]
        if self.precision_cap_absolute() >= cap + 4:
            values += [p, p**2 * fraction, *([1 / p, fraction / p**2] if self.is_field() else [])]
        return [self(value) for value in values]

    @translated
    def teichmuller(self, x: object, prec: Integer | None = None) -> Number:
        """The root of unity, or zero, that is congruent to x modulo p."""
        return self._wrap(self(x)._plain.teichmuller()).add_bigoh(prec)

    def uniformizer_pow(self, n: Integer) -> Number:
        """p^n, which is zero for n = Infinity."""
        return self(0 if to_exponent(n) == inf else self.prime() ** Integer(n))


class LatticeIntegers(LatticeRing, pAdicRingBaseGeneric):
    """Z_p, with the precision of all its numbers tracked together."""


class LatticeField(LatticeRing, pAdicFieldBaseGeneric):
    """Q_p, with the precision of all its numbers tracked together."""


def parent(settings: Settings, intervals: pAdicBaseGeneric) -> LatticeRing:
    """The one parent for these arguments. Stored files name this function."""
    return (LatticeField if intervals.is_field() else LatticeIntegers)(settings, intervals)


class FromIntegers(Morphism):
    """The coercion of an integer operand."""

    def _call_(self, n: Integer) -> Number:
        ring: LatticeRing = self.codomain()
        return ring._wrap(ring._precision._plain(int(n)))


class LatticeCompletion(ConstructionFunctor):
    """Takes ZZ to a lattice Z_p. SageMath's own functor would give one of its own rings."""

    rank = CompletionFunctor.rank

    def __init__(self, ring: LatticeRing) -> None:
        super().__init__(Rings(), Rings())
        self.ring = ring

    def _apply_functor(self, base: Parent) -> LatticeRing:
        if base is not ZZ and base is not QQ:
            raise needs_extension(f"the completion of {base}")
        return self.ring if base is ZZ else self.ring.fraction_field()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LatticeCompletion) and other.ring is self.ring

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.ring)

    def merge(self, other: ConstructionFunctor) -> LatticeCompletion | None:
        if isinstance(other, LatticeCompletion | CompletionFunctor):
            source = other(ZZ)
            if source is self.ring or self.ring.has_coerce_map_from(source):
                return self
        return None
