"""Dense polynomials in one variable, which keep the coefficients that are only an O(p^n)."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_element import Polynomial as SagePolynomial
from sage.rings.polynomial.polynomial_element_generic import (
    Polynomial_generic_cdv,
    Polynomial_generic_cdvf,
    Polynomial_generic_cdvr,
)
from sage.rings.polynomial.polynomial_ring import PolynomialRing_cdvf, PolynomialRing_cdvr
from sage.rings.power_series_ring import PowerSeriesRing
from sage.structure.element import coercion_model, parent
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE, richcmp

from .. import Padic, Polynomial
from ._errors import translated
from ._exact import from_fraction, to_fraction
from ._hooks import content
from ._number import Number

if TYPE_CHECKING:
    from ._ring import LatticeRing

Coefficients = list[Number]  # The class below has a method named `list`.
Terms = dict[int, Number]


class LatticePolynomial(Polynomial_generic_cdv):
    """A polynomial of the plain package, with SageMath's interface."""

    _plain: Polynomial[Padic]

    def __init__(
        self,
        parent: Parent,
        x: Any = None,
        check: bool = True,
        is_gen: bool = False,
        construct: bool = False,
    ) -> None:
        SagePolynomial.__init__(self, parent, is_gen=is_gen)
        if isinstance(x, Polynomial) and not check:
            self._plain = x
        else:
            ring = self._ring
            self._plain = ring.plain().polynomial([ring(c)._plain for c in _coefficients(x)])

    @property
    def _ring(self) -> LatticeRing:
        ring: LatticeRing = self.base_ring()
        return ring

    @cached_property
    def _numbers(self) -> Coefficients:
        return [self._ring._wrap(c) for c in self._plain.coefficients()]

    def _like(self, plain: Polynomial[Padic]) -> LatticePolynomial:
        return type(self)(self.parent(), plain, check=False)

    def _anywhere(self, plain: Polynomial[Padic]) -> LatticePolynomial:
        """`plain` over the same ring, or over the field of fractions if it may not be integral."""
        if self._ring.is_field() or content(plain) >= 0:
            return self._like(plain)
        space = self.parent().change_ring(self._ring.fraction_field())
        result: LatticePolynomial = space.element_class(space, plain, check=False)
        return result

    def _with(self, other: object) -> tuple[LatticePolynomial, LatticePolynomial]:
        """This polynomial and another, in one parent."""
        f, g = coercion_model.canonical_coercion(self, other)
        if not isinstance(f, LatticePolynomial):
            raise TypeError(f"{other} is not a polynomial in {self.parent()}")
        return f, g

    def _new_constant_poly(self, constant: Number, space: Parent) -> LatticePolynomial:
        return type(self)(space, [constant])

    def plain(self) -> Polynomial[Padic]:
        """The polynomial of the same variables in the plain package `zpl_padic`."""
        return self._plain

    def list(self, copy: bool = True) -> Coefficients:
        """The coefficients, with the leading ones that are indistinguishable from zero."""
        return self._numbers[:]

    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            if index.start is not None or index.step is not None:
                raise IndexError("a slice of a polynomial has only an end, as in f[:n]")
            return self if index.stop is None else self.truncate(index.stop)
        return self._numbers[index] if 0 <= index < len(self._numbers) else self._ring.zero()

    def constant_coefficient(self) -> Any:
        """The coefficient of degree 0."""
        return self[0]

    def monomial_coefficients(self, copy: bool | None = None) -> Terms:
        """The coefficients by their degree, without the exact zeros."""
        is_zero = self._ring.precision()._is_stated_zero
        return {i: c for i, c in enumerate(self._numbers) if not is_zero(c._plain)}

    dict = monomial_coefficients

    @translated
    def degree(self, gen: object = None, secure: bool = False) -> Integer:
        """The degree. Passing over a leading O(p^n) is a guess, or an error if `secure` is true."""
        if self._numbers and (secure or gen is True):
            self._numbers[-1].valuation(secure=True)
        degree = self._plain.degree()
        return Integer(-1 if degree is None else degree)

    def prec_degree(self) -> Integer:
        """The highest degree that the digits allow."""
        return Integer(len(self._numbers) - 1)

    def __bool__(self) -> bool:
        return not self._plain.is_zero()

    def _richcmp_(self, other: LatticePolynomial, op: int) -> bool:
        if op in (op_EQ, op_NE):
            return (self._plain == other._plain) is bool(op == op_EQ)
        return bool(richcmp(self._sort_key(), other._sort_key(), op))

    def _sort_key(self) -> tuple[object, ...]:
        return len(self._numbers), *(c.lift() for c in reversed(self._numbers))

    def __hash__(self) -> int:
        return hash(self[0] if len(self._numbers) <= 1 else tuple(self._numbers))

    def __reduce__(self) -> tuple[Callable[..., LatticePolynomial], tuple[object, ...]]:
        texts = self._ring.precision()._save(self._plain.coefficients())
        return load_polynomial, (self.parent(), texts)

    def __deepcopy__(self, memo: object) -> LatticePolynomial:
        return self

    def _repr(self, name: str | None = None) -> str:
        variable = name or self.variable_name()
        return self._text(str, "({})", lambda i: f"*{variable}" + (f"^{i}" if i > 1 else ""))

    def _latex_(self, name: str | None = None) -> str:
        variable = name or self.parent().latex_variable_names()[0]
        return self._text(
            latex, r"\left({}\right)", lambda i: f" {variable}" + (f"^{{{i}}}" if i > 1 else "")
        )

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"

    def _text(
        self, write: Callable[[Number], str], brackets: str, power: Callable[[int], str]
    ) -> str:
        terms = []
        for i, c in reversed(self.monomial_coefficients().items()):
            if not self._ring.precision()._reaches_absolute_cap(c._plain):
                text = str(write(c))
                if i > 0:
                    text = (brackets.format(text) if " + " in text else text) + power(i)
                terms.append(text)
        return " + ".join(terms) or "0"

    def _add_(self, other: LatticePolynomial) -> LatticePolynomial:
        return self._like(self._plain + other._plain)

    def _sub_(self, other: LatticePolynomial) -> LatticePolynomial:
        return self._like(self._plain - other._plain)

    def _neg_(self) -> LatticePolynomial:
        return self._like(-self._plain)

    def _mul_(self, other: LatticePolynomial) -> LatticePolynomial:
        return self._like(self._plain * other._plain)

    def _lmul_(self, scalar: Number) -> LatticePolynomial:
        return self._like(self._plain * scalar._plain)

    _rmul_ = _lmul_

    def _mul_trunc_(self, other: LatticePolynomial, n: int) -> LatticePolynomial:
        series, terms = self._ring.plain().series, max(0, int(n))
        if terms >= len(self._numbers) + len(other._numbers):
            return self._mul_(other)
        product = series(self._plain.truncate(terms), terms) * series(
            other._plain.truncate(terms), terms
        )
        return self._like(product.truncate(terms))

    def __pow__(self, exponent: Any, modulus: Any = None) -> Any:
        if modulus is None and isinstance(exponent, int | Integer) and exponent >= 0:
            return self._like(self._plain ** int(exponent))
        return SagePolynomial.__pow__(self, exponent, modulus)

    @translated
    def inverse_series_trunc(self, prec: int) -> LatticePolynomial:
        """The inverse modulo x^`prec`."""
        if prec <= 0 or not self[0].is_unit():
            raise ValueError("the inverse needs a positive precision and a unit as constant term")
        series = self._ring.plain().series(self._plain.truncate(int(prec)), int(prec))
        return self._like(series.inverse().truncate(int(prec)))

    @translated
    def quo_rem(self, divisor: object) -> tuple[LatticePolynomial, LatticePolynomial]:
        """Euclidean division. Over Z_p a result that is not integral is over Q_p."""
        f, g = self._with(divisor)
        quotient, remainder = f._plain.quo_rem(g._plain)
        return f._anywhere(quotient), f._anywhere(remainder)

    @translated
    def monic(self) -> LatticePolynomial:
        """The polynomial divided by its leading coefficient."""
        return self._anywhere(self._plain.monic())

    def truncate(self, n: int) -> LatticePolynomial:
        """The terms of degree below n."""
        return self._like(self._plain.truncate(max(0, min(int(n), len(self._numbers)))))

    def shift(self, n: int) -> LatticePolynomial:
        """The product by x^n, without the terms of negative degree."""
        return self._like(self._plain.shift(int(n)))

    def reverse(self, degree: int | None = None) -> LatticePolynomial:
        """The coefficients up to x^`degree`, in the opposite order."""
        if degree is not None and degree < 0:
            raise ValueError(f"the degree must not be negative, and is {degree}")
        top = self.degree() if degree is None else degree
        return type(self)(self.parent(), [self[i] for i in range(top, -1, -1)])

    def add_bigoh(self, prec: int) -> Any:
        """The power series with these terms below x^`prec`."""
        return PowerSeriesRing(self._ring, self.variable_name())(self, prec)

    def _derivative(self, var: object = None) -> Any:
        if var is None or var is self.parent().gen():
            return self._like(self._plain.derivative())
        return SagePolynomial._derivative(self, var)

    def integral(self, var: object = None) -> Any:
        """The primitive without a constant term, over Q_p."""
        if var is not None and var != self.parent().gen():
            return SagePolynomial.integral(self, var)
        return self._anywhere(self._plain.integral()).change_ring(self._ring.fraction_field())

    def __call__(self, *args: Any, **named: Any) -> Any:
        if not args and [*named] == [self.variable_name()]:
            args, named = (*named.values(),), {}
        if named or len(args) != 1 or isinstance(args[0], list | tuple):
            return SagePolynomial.__call__(self, *args, **named)
        home = coercion_model.common_parent(self._ring, parent(args[0]))
        point = home(args[0])
        if isinstance(point, Number) and home.plain() is self._ring.plain():
            return home._wrap(self._plain.evaluate(point._plain))
        if isinstance(point, LatticePolynomial) and point._ring.plain() is self._ring.plain():
            return point._like(self._plain.compose(point._plain))
        value = home(self[self.prec_degree()])
        for coefficient in self._numbers[-2::-1]:
            value = value * point + coefficient
        return value

    @translated
    def resultant(self, other: object) -> Number:
        """The resultant. A leading O(p^n) counts towards the degree."""
        f, g = self._with(other)
        return f._ring._wrap(f._plain.resultant(g._plain))

    @translated
    def discriminant(self) -> Number:
        """The discriminant. A leading O(p^n) counts towards the degree."""
        return self._ring._wrap_anywhere(self._plain.discriminant())

    @translated
    def inverse_mod(self, modulus: object) -> LatticePolynomial:
        """The inverse modulo a polynomial that is coprime to this one."""
        f, g = self._with(modulus)
        return f._anywhere(f._plain.inverse_mod(g._plain))

    @translated
    def hensel_lift(self, a: object) -> Number:
        """The root that is nearer to `a` than every other."""
        start = self._ring.fraction_field()(a)._plain
        return self._ring._wrap_anywhere(self._plain.hensel_root(start))

    @translated
    def newton_slopes(self, repetition: bool = True) -> Any:
        """The valuations of the roots that are not 0, the highest first."""
        order = min(self.monomial_coefficients(), default=0)
        slopes = self._plain.shift(-order).newton_polygon().root_valuations()
        return [from_fraction(s) / 1 for s in (slopes if repetition else dict.fromkeys(slopes))]

    @translated
    def factor_of_slope(self, slope: Any = None) -> LatticePolynomial:
        """The monic factor whose roots have the valuation -`slope`, by default the highest."""
        valuations = self.newton_slopes(repetition=False)
        valuation = -slope if slope is not None else max(valuations, default=None)
        if valuation not in valuations:
            return self._like(self._ring.plain().polynomial([1]))
        factor = self._plain.slope_factor(to_fraction(valuation / Integer(1)))
        lower = [v for v in valuations if v < valuation]
        if lower:
            factor //= self._plain.slope_factor(to_fraction(max(lower)))
        return self._anywhere(factor)


class IntegralPolynomial(LatticePolynomial, Polynomial_generic_cdvr):
    """A polynomial over Z_p."""


class FieldPolynomial(LatticePolynomial, Polynomial_generic_cdvf):
    """A polynomial over Q_p."""


def polynomial_ring(base: LatticeRing, name: str) -> Parent:
    """A new ring of dense polynomials."""
    if base.is_field():
        return PolynomialRing_cdvf(base, name, element_class=FieldPolynomial)
    return PolynomialRing_cdvr(base, name, element_class=IntegralPolynomial)


def _coefficients(x: Any) -> Any:
    """The coefficients in anything that SageMath gives to the constructor of a polynomial."""
    if x is None:
        return []
    if isinstance(x, SagePolynomial):
        return x.list()
    if isinstance(x, dict):
        terms = {int(i[0] if hasattr(i, "__len__") else i): c for i, c in x.items()}
        return [terms.get(i, 0) for i in range(max(terms, default=-1) + 1)]
    if hasattr(x, "Vecrev") and x.type() == "t_POL":
        return x.Vecrev()
    return x if isinstance(x, list | tuple | Iterator | Polynomial) else [x]


def load_polynomial(space: Parent, texts: list[str]) -> LatticePolynomial:
    """Reads a pickle. Stored files name this function."""
    ring = space.base_ring()
    f: LatticePolynomial = space([ring._wrap(c) for c in ring.precision()._load(texts)])
    return f
