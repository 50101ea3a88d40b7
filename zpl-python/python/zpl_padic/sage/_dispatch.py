"""Wraps the three choices that SageMath makes by the type of a ring, and lets no ring override.

Each wrapper acts only on the rings of this package, and passes every other call on.
"""

from typing import Any

from sage.categories.homset import Hom
from sage.categories.map import Map
from sage.categories.sets_with_partial_maps import SetsWithPartialMaps
from sage.matrix import matrix_space
from sage.misc.cachefunc import weak_cached_function
from sage.rings.padics.padic_generic import pAdicGeneric
from sage.rings.polynomial import polynomial_ring_constructor
from sage.structure.parent import Parent

from ._matrix import LatticeMatrix
from ._number import Number
from ._polynomial import polynomial_ring
from ._ring import LatticeRing


class ToIntervals(Map):
    """The conversion to one of SageMath's p-adic rings, which cannot read our valuation itself."""

    def _call_(self, x: Number) -> Any:
        return self.codomain()(x._ball())

    def _call_with_args(self, x: Number, args: Any = (), kwds: Any = None) -> Any:
        return self.codomain()(x._ball(), *args, **(kwds or {}))


def install() -> None:
    """Gives our rings their own matrices and polynomials, and a conversion to `Zp` and `Qp`."""
    sage_matrix_class = matrix_space.get_matrix_class
    sage_polynomial_ring = polynomial_ring_constructor._single_variate
    sage_conversion = pAdicGeneric._generic_convert_map
    unique_polynomial_ring = weak_cached_function(polynomial_ring)

    def matrix_class(
        ring: Parent, nrows: int, ncols: int, sparse: bool, implementation: Any
    ) -> Any:
        if isinstance(ring, LatticeRing) and not sparse and implementation is None:
            return LatticeMatrix
        return sage_matrix_class(ring, nrows, ncols, sparse, implementation)

    def single_variate(ring: Parent, name: Any, *args: Any, **options: Any) -> Parent:
        is_default = not (args or options.get("sparse") or options.get("implementation"))
        if isinstance(ring, LatticeRing) and is_default:
            return unique_polynomial_ring(ring, name)
        return sage_polynomial_ring(ring, name, *args, **options)

    def conversion(target: Parent, source: Parent, category: Any = None) -> Map:
        if isinstance(source, LatticeRing) and not isinstance(target, LatticeRing):
            return ToIntervals(Hom(source, target, SetsWithPartialMaps()))
        return sage_conversion(target, source, category)

    matrix_space.get_matrix_class = matrix_class
    polynomial_ring_constructor._single_variate = single_variate
    pAdicGeneric._generic_convert_map = conversion
