"""Dense matrices, for the algebra that has no hook in the parent."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from sage.matrix.matrix2 import NotFullRankError
from sage.matrix.matrix_generic_dense import Matrix_generic_dense
from sage.matrix.matrix_space import MatrixSpace
from sage.modules.free_module_element import FreeModuleElement, vector
from sage.structure.sequence import Sequence

from .. import InconsistentError, Matrix, Padic, SingularError
from ._errors import needs_extension, translated
from ._hooks import plain_matrix, sage_matrix
from ._number import Number

if TYPE_CHECKING:
    from ._ring import LatticeRing

Eigenspace = tuple[Number, list[FreeModuleElement], int]


class LatticeMatrix(Matrix_generic_dense):
    """A matrix whose eliminations keep the errors of entries that are indistinguishable from 0."""

    # With a `__dict__`, each shape would get a subclass, and SageMath multiplies only like classes.
    __slots__ = ()

    def __init__(self, parent: MatrixSpace, entries: Any = None, *args: Any, **kwargs: Any) -> None:
        size = parent.nrows()
        if isinstance(entries, Number) and size == parent.ncols():
            # SageMath would make the zero matrix of a scalar that is an O(p^n).
            entries = [entries if i == j else 0 for i in range(size) for j in range(size)]
        super().__init__(parent, entries, *args, **kwargs)

    @property
    def _ring(self) -> LatticeRing:
        ring: LatticeRing = self.base_ring()
        return ring

    def plain(self) -> Matrix[Padic]:
        """The matrix of the same variables in the plain package `zpl_padic`."""
        return plain_matrix(self)

    def __reduce__(self) -> tuple[Callable[..., LatticeMatrix], tuple[object, ...]]:
        texts = self._ring.precision()._save(self.plain().entries())
        return load_matrix, (self.parent(), texts, self.subdivisions(), self.is_immutable())

    def _test_category(self, **options: Any) -> None:
        # As in SageMath's compiled matrices, the category's methods come by lookup, not as a base.
        methods = dir(self.parent().category().element_class)
        missing = [name for name in methods if name[0] != "_" and not hasattr(self, name)]
        self._tester(**options).assertEqual(missing, [])

    def __deepcopy__(self, memo: object) -> LatticeMatrix:
        copy: LatticeMatrix = self.__copy__()
        return copy

    def _multiply_classical(self, other: LatticeMatrix) -> Any:
        return sage_matrix(self._ring, self.plain() @ plain_matrix(other))

    def determinant(self, algorithm: str | None = None) -> Number:
        """The determinant, which never rests on a guess. `algorithm` is ignored."""
        return self._ring._matrix_determinant(self)

    @translated
    def __invert__(self) -> Any:
        if not self.is_square():
            raise ArithmeticError(f"a {self.nrows()} x {self.ncols()} matrix has no inverse")
        return sage_matrix(self._ring.fraction_field(), self.plain().inverse())

    def inverse_of_unit(self, algorithm: str | None = None) -> Any:
        """The inverse, over the base ring."""
        if not self.is_invertible():
            raise ArithmeticError("the determinant is not a unit")
        return (~self).change_ring(self._ring)

    @translated
    def _solve_right_nonsingular_square(self, b: LatticeMatrix, check_rank: bool = True) -> Any:
        try:
            solution = self.plain().solve_right(plain_matrix(b))
        except SingularError as error:
            raise NotFullRankError(*error.args) from None
        return sage_matrix(self._ring.fraction_field(), solution)

    @translated
    def _solve_right_general(self, b: LatticeMatrix, check: bool = True) -> Any:
        a, c = self.plain(), plain_matrix(b)
        if self.is_square():
            # The plain package takes a square matrix to be invertible.
            zeros = self._ring.plain().zero_matrix
            a, c = a.stack(zeros(1, a.ncols())), c.stack(zeros(1, c.ncols()))
        try:
            return sage_matrix(self._ring.fraction_field(), a.solve_right(c))
        except InconsistentError:
            raise InconsistentError("the known digits show that there is no solution") from None

    @translated
    def rank(self) -> int:
        """The least rank that the digits allow. Unless it is full, it counts as a guess."""
        return self.plain().rank()

    @translated
    def pivots(self) -> tuple[int, ...]:
        """The columns of the pivots of the echelon form."""
        return tuple(_pivots(self.plain().echelon_form()))

    @translated
    def echelon_form(
        self,
        algorithm: str = "default",
        cutoff: int = 0,
        *,
        transformation: bool = False,
        include_zero_rows: bool = True,
    ) -> Any:
        """The reduced echelon form over Q_p, and the Hermite form over Z_p."""
        plain, width = self.plain(), self.ncols()
        if transformation:
            plain = plain.augment(self._ring.plain().identity_matrix(self.nrows()))
        reduced = plain.echelon_form() if self._ring.is_field() else plain.hermite_form()
        height = self.nrows() if include_zero_rows else sum(j < width for j in _pivots(reduced))
        form = sage_matrix(self._ring, reduced[:height, :width])
        form.set_immutable()
        return (form, sage_matrix(self._ring, reduced[:height, width:])) if transformation else form

    def echelonize(self, algorithm: str = "default", cutoff: int = 0, **options: bool) -> Any:
        """Replaces the matrix by its `echelon_form`, and returns the transformation if asked."""
        transformation = options.get("transformation", False)
        result = self.echelon_form(transformation=transformation)
        self[:, :] = result[0] if transformation else result
        return result[1] if transformation else None

    def hermite_form(self, include_zero_rows: bool = True, transformation: bool = False) -> Any:
        """The `echelon_form`."""
        return self.echelon_form(include_zero_rows=include_zero_rows, transformation=transformation)

    @translated
    def right_kernel_matrix(self, algorithm: str = "default", basis: str = "default") -> Any:
        """A basis in the rows: "echelon", "pivot", or "computed", which keeps the most digits."""
        if basis not in ("default", "echelon", "pivot", "computed"):
            raise ValueError(f"basis must be 'echelon', 'pivot' or 'computed', and not {basis!r}")
        kernel = sage_matrix(self._ring, self.plain().right_kernel().transpose())
        if basis == "pivot":
            return kernel.matrix_from_columns(self.nonpivots()).solve_right(kernel)
        return kernel if basis == "computed" else kernel.echelon_form()

    def eigenvalues(self, extend: bool = True, algorithm: str | None = None) -> Sequence:
        """The eigenvalues in Q_p. Unless `extend` is false, all must lie there."""
        roots = self.charpoly().roots()
        values = [root for root, multiplicity in roots for _ in range(multiplicity)]
        self._check_all_found(len(values), extend)
        return Sequence(values, universe=self._ring)

    @translated
    def eigenvectors_right(
        self, other: None = None, *, extend: bool = True, algorithm: str | None = None
    ) -> list[Eigenspace]:
        """Each eigenvalue in Q_p, with a basis of its vectors and its algebraic multiplicity."""
        if other is not None:
            raise NotImplementedError("for a second matrix B, take the eigenvectors of ~B * A")
        field = self._ring.fraction_field()
        simple, clusters = self.plain().eigenvectors_right()
        spaces = [
            (field._wrap(value), [vector(field, map(field._wrap, column))], 1)
            for value, column in simple
        ]
        for ball, multiplicity in clusters:
            self._ring.precision()._guess(f"{ball} is a multiple eigenvalue")
            kernel = sage_matrix(field, (self.plain() - ball).right_kernel().transpose())
            spaces.append((field._wrap(ball), kernel.rows(), multiplicity))
        self._check_all_found(sum(multiplicity for _, _, multiplicity in spaces), extend)
        return spaces

    def eigenvectors_left(self, other: None = None, **options: Any) -> Any:
        """The `eigenvectors_right` of the transpose."""
        return self.transpose().eigenvectors_right(other, **options)

    right_eigenvectors, left_eigenvectors = eigenvectors_right, eigenvectors_left

    def _check_all_found(self, count: int, extend: bool) -> None:
        if extend and count < self.nrows():
            raise needs_extension("an eigenvalue of this matrix, which extend=False leaves out,")


def _pivots(echelon: Matrix[Padic]) -> list[int]:
    known = ([j for j, x in enumerate(row) if x.precision_relative() > 0] for row in echelon)
    return [columns[0] for columns in known if columns]


def load_matrix(
    space: MatrixSpace, texts: list[str], subdivisions: tuple[list[int], ...], is_immutable: bool
) -> LatticeMatrix:
    """Reads a pickle. Stored files name this function."""
    ring = space.base_ring()
    matrix: LatticeMatrix = space([ring._wrap(x) for x in ring.precision()._load(texts)])
    matrix.subdivide(*subdivisions)
    if is_immutable:
        matrix.set_immutable()
    return matrix
