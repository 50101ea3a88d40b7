"""The methods by which a parent takes over SageMath's algebra on matrices and polynomials.

SageMath's generic algorithms treat an O(p^n) as an exact zero, and so print false digits.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, cast

from sage.matrix.matrix0 import Matrix as SageMatrix
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.padics.padic_base_generic import pAdicBaseGeneric
from sage.rings.polynomial.polynomial_element import Polynomial as SagePolynomial
from sage.structure.factorization import Factorization
from sage.structure.parent import Parent

from .. import Cluster, Matrix, Padic, Polynomial
from ._errors import TooFewDigitsError, needs_extension, translated

if TYPE_CHECKING:
    from ._number import Number
    from ._ring import LatticeRing


def plain_matrix(matrix: SageMatrix) -> Matrix[Padic]:
    ring: LatticeRing = matrix.base_ring()
    entries, width = [x._plain for x in matrix.list()], matrix.ncols()
    if not entries:
        return ring.plain().zero_matrix(matrix.nrows(), width)
    return ring.plain().matrix(entries[i : i + width] for i in range(0, len(entries), width))


def sage_matrix(ring: LatticeRing, matrix: Matrix[Padic]) -> SageMatrix:
    space = MatrixSpace(ring, matrix.nrows(), matrix.ncols())
    return space([ring._wrap(x) for x in matrix.entries()])


def plain_polynomial(f: SagePolynomial) -> Polynomial[Padic]:
    ring: LatticeRing = f.base_ring()
    return ring.plain().polynomial([c._plain for c in f.list()])


def sage_polynomial(parent: Parent, f: Polynomial[Padic]) -> SagePolynomial:
    """f in `parent`, or over the field of fractions if it may not be integral."""
    ring: LatticeRing = parent.base_ring()
    if not ring.is_field() and content(f) < 0:
        ring = ring.fraction_field()
        parent = parent.change_ring(ring)
    return parent([ring._wrap(c) for c in f.coefficients()])


def content(*polynomials: Polynomial[Padic]) -> int:
    """The least valuation of a coefficient, or 0 if all are exact zeros."""
    return int(min((c.valuation() for f in polynomials for c in _finite(f)), default=0))


def _finite(f: Polynomial[Padic]) -> Iterable[Padic]:
    return (c for c in f.coefficients() if isinstance(c.valuation(), int))


def _shifted(f: Polynomial[Padic], k: int) -> Polynomial[Padic]:
    return f.map(lambda c: c << k) if k else f


def _known_content(*polynomials: Polynomial[Padic]) -> int:
    """The `content`, if a coefficient that is not zero attains it."""
    least = content(*polynomials)
    coefficients = (c for f in polynomials for c in _finite(f))
    if not any(c.valuation() == least and c.precision_relative() > 0 for c in coefficients):
        raise TooFewDigitsError("the digits do not show which power of p divides a polynomial")
    return least


class Hooks:
    """The part of a parent that SageMath's matrices and polynomials call."""

    @property
    def _self(self) -> LatticeRing:
        return cast("LatticeRing", self)

    @translated
    def _matrix_determinant(self, matrix: SageMatrix) -> Number:
        return self._self._wrap(plain_matrix(matrix).determinant())

    @translated
    def _matrix_charpoly(self, matrix: SageMatrix, var: str) -> SagePolynomial:
        return sage_polynomial(self._self[var], plain_matrix(matrix).charpoly())

    @translated
    def _matrix_smith_form(
        self, matrix: SageMatrix, transformation: bool, integral: object, exact: bool
    ) -> Any:
        ring = self._self
        if integral not in (None, True, False, ring, ring.integer_ring()):
            raise ValueError(f"integral must be True or the ring of integers, and not {integral}")
        diagonal, left, right = plain_matrix(matrix).smith_form()
        is_over_field = ring.is_field() and integral in (None, False, ring)
        if is_over_field:
            # Over a field every elementary divisor is 1.
            for i in range(min(matrix.dimensions())):
                if diagonal[i, i].precision_relative() > 0:
                    shift = int(diagonal[i, i].valuation())
                    diagonal[i, i] = 1
                    for j in range(left.ncols()):
                        left[i, j] = left[i, j] >> shift
        if not transformation:
            return sage_matrix(ring, diagonal)
        base = ring if is_over_field else ring.integer_ring()
        return sage_matrix(ring, diagonal), sage_matrix(base, left), sage_matrix(base, right)

    @translated
    def _roots_univariate_polynomial(
        self,
        f: SagePolynomial,
        ring: Parent | None = None,
        multiplicities: bool = True,
        algorithm: object = None,
        secure: bool = False,
    ) -> list[Any]:
        """Roots that the digits do not tell apart are one multiple root, and count as a guess."""
        target = self._self if ring is None else ring
        if not isinstance(target, pAdicBaseGeneric):
            raise needs_extension(f"finding roots in {target}")
        roots = plain_polynomial(f.change_ring(self._self)).roots()
        found = [Cluster(root, 1) for root in roots.simple] + roots.clusters
        if not target.is_field():
            found = [root for root in found if self._is_integral(root.ball)]
        doubts = ["the degree is that of the known coefficients"] if roots.unbounded else []
        doubts += [f"{x} is a multiple root" for x, n in found if n > 1 and not self._is_stated(x)]
        for doubt in doubts:
            if secure:
                raise TooFewDigitsError(f"the digits do not show that {doubt}")
            self._self.precision()._guess(doubt)
        pairs = [(target(self._self._field._wrap(x)), n) for x, n in found]
        return pairs if multiplicities else [root for root, _ in pairs]

    def _is_stated(self, root: Padic) -> bool:
        return self._self.precision()._is_stated_zero(root)

    @staticmethod
    def _is_integral(root: Padic) -> bool:
        if root.valuation() < 0 and root.precision_relative() == 0:
            raise TooFewDigitsError(f"the digits do not show whether the root {root} is integral")
        return root.valuation() >= 0

    @translated
    def _factor_univariate_polynomial(self, f: SagePolynomial) -> Factorization:
        """Over Z_p the factors are primitive, and p is one of them."""
        ring, plain = self._self, plain_polynomial(f)
        # The digits never decide a repeated factor, but a power of x shows in its zeros.
        is_null = ring.precision()._reaches_absolute_cap
        order = next((i for i, c in enumerate(plain) if not is_null(c)), 0)
        if plain.truncate(order).coefficients():
            ring.precision()._guess("the lowest coefficients are zero")
        unit, irreducible, undecided = plain.shift(-order).factor()
        if undecided:
            raise TooFewDigitsError(
                f"the digits do not decide how {undecided[0]} factors: it may have a repeated "
                "factor. f.plain().factor() gives the factors that are decided."
            )
        factors = [(f.parent().gen(), order)] if order else []
        for factor in irreducible:
            shift = 0 if ring.is_field() else -_known_content(factor)
            factors.append((sage_polynomial(f.parent(), _shifted(factor, shift)), 1))
            unit >>= shift
        if not ring.is_field() and unit.valuation() > 0:
            factors.append((f.parent()(ring.uniformizer()), int(unit.valuation())))
            unit = unit.unit_part()
        return Factorization(factors, unit=ring._wrap(unit), simplify=False)

    def _is_irreducible_univariate_polynomial(self, f: SagePolynomial) -> bool:
        return sum(exponent for _, exponent in self._factor_univariate_polynomial(f)) == 1

    @translated
    def _gcd_univariate_polynomial(self, f: SagePolynomial, g: SagePolynomial) -> SagePolynomial:
        """Monic over Q_p. Over Z_p it is primitive, times the common power of p."""
        a, b = plain_polynomial(f), plain_polynomial(g)
        gcd = a.gcd(b)
        if not self._self.is_field() and gcd.coefficients():
            gcd = _shifted(gcd, _known_content(a, b) - _known_content(gcd))
        return sage_polynomial(f.parent(), gcd)

    @translated
    def _xgcd_univariate_polynomial(
        self, f: SagePolynomial, g: SagePolynomial
    ) -> tuple[SagePolynomial, ...]:
        """Over Z_p all three are multiplied by a power of p that makes them integral."""
        parts = plain_polynomial(f).xgcd(plain_polynomial(g))
        shift = 0 if self._self.is_field() else -content(*parts)
        return tuple(sage_polynomial(f.parent(), _shifted(part, shift)) for part in parts)
