"""The results that have several parts. The extension module makes them by their field names."""

from __future__ import annotations

from typing import TYPE_CHECKING, Generic, Literal, NamedTuple, TypeAlias, TypeVar, cast

if TYPE_CHECKING:
    from ._native import (
        Embedding,
        Extension,
        ExtensionElement,
        Matrix,
        Padic,
        Polynomial,
        Report,
        RingElement,
    )

E = TypeVar("E", bound="RingElement")
T = TypeVar("T")

Exponent: TypeAlias = int | float
"""A valuation, a precision or a count of digits: an `int`, or `math.inf`."""

Model: TypeAlias = Literal["proved", "cap", "float", "interval"]
PrintMode: TypeAlias = Literal["series", "terse", "val-unit", "digits", "bars"]
TermOrder: TypeAlias = Literal["lex", "invlex", "degrevlex"]

Tail: TypeAlias = int | Literal["logarithmic", "exponential"]
"""A promise about a series' unknown coefficients a_k: their least valuation, or that k*a_k or
k!*a_k is integral."""


class Settings(NamedTuple):
    """The keyword arguments of `Zp` and `Qp`."""

    model: Model
    cap: int | None
    absolute_cap: Exponent | None
    sketched: int | None
    seed: int
    refuse_guesses: bool
    memory_limit: int | None
    print_mode: PrintMode


class Smith(NamedTuple, Generic[E]):
    """`left @ m @ right == diagonal`, where `left` and `right` are invertible over the integers."""

    diagonal: Matrix[E]
    left: Matrix[E]
    right: Matrix[E]


class Bezout(NamedTuple, Generic[E]):
    """`u * f + v * g == gcd`, which is monic."""

    gcd: Polynomial[E]
    u: Polynomial[E]
    v: Polynomial[E]


class Cluster(NamedTuple, Generic[E]):
    """Roots that the digits do not tell apart. Those that are in the field lie in `ball`."""

    ball: E
    multiplicity: int


class Roots(NamedTuple, Generic[E]):
    """The roots that surely exist and are `simple`, and the `clusters` where more may lie.

    Leading coefficients that are indistinguishable from zero allow `unbounded` further roots.
    """

    simple: list[E]
    clusters: list[Cluster[E]]
    unbounded: int


class Factorization(NamedTuple, Generic[E]):
    """A polynomial as `leading` times monic factors. A repeated factor is always `undecided`."""

    leading: E
    irreducible: list[Polynomial[E]]
    undecided: list[Polynomial[E]]


class Eigenpair(NamedTuple, Generic[E]):
    """A simple eigenvalue, and its column."""

    value: E
    vector: list[E]


class Eigenvectors(NamedTuple, Generic[E]):
    """The eigenvalues that surely exist and are `simple`, and the `clusters` where more may lie."""

    simple: list[Eigenpair[E]]
    clusters: list[Cluster[E]]


class Vertex(NamedTuple):
    """A corner or an end of a Newton polygon. Unless it `is_certain`, it may lie higher."""

    degree: int
    valuation: int
    is_certain: bool


class Term(NamedTuple):
    """A term of a polynomial in several variables."""

    coefficient: Padic
    exponents: tuple[int, ...]


class Adjoined(NamedTuple):
    """A `field` with a `root` of a polynomial over a smaller one, and the `embedding` of that."""

    field: Extension
    embedding: Embedding
    root: ExtensionElement


class Progress(NamedTuple):
    """What a watcher is told.

    `operation` is the running function, or None in your own arithmetic. `steps` counts the
    variables made. `fraction` is the part of the present stage that is done, where that is known.
    """

    operation: str | None
    steps: int
    fraction: float | None


class CapAdvice(NamedTuple):
    """The least cap that gives all the digits, and the outputs' precisions there.

    The search `ignored` the outputs that even the highest cap limits.
    """

    relative_cap: int
    precisions: list[Exponent]
    ignored: list[int]


class Derivative(NamedTuple):
    """The valuation of a partial derivative, or a lower bound on it unless it `is_exact`."""

    valuation: Exponent
    is_exact: bool


class OutputSensitivity(NamedTuple):
    """How an output depends on the inputs. Other errors allow a precision up to `ceiling`."""

    precision: Exponent
    derivatives: list[Derivative]
    limiting_inputs: list[int]
    ceiling: Exponent


class Place(NamedTuple):
    """An expression in your program. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    expression: str | None

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class Loss(NamedTuple):
    """Digits lost at a site: in how many `runs`, in `total`, and in the `worst` run."""

    runs: int
    total: int
    worst: int


class Limits(NamedTuple):
    """How many results of a site each source of error limited."""

    inputs: int
    cap: int
    remainder: int


class ZeroTests(NamedTuple):
    """The tests for zero at a site. The `undecided` said "zero" only for lack of digits."""

    runs: int
    undecided: int
    least_precision: Exponent


class Site(NamedTuple):
    """The figures of one expression in a recording. Every precision is absolute."""

    place: Place
    runs: int
    least_precision: Exponent
    last_precision: Exponent
    last_interval_precision: Exponent
    interval_loss: Loss
    inner_loss: Loss
    precision_drop: Loss
    limits: Limits
    zero_tests: ZeroTests
    refusals: int
    last_refusal: str | None


class SiteWarning(NamedTuple):
    """A site that needs attention. `kind` is a name such as "Unstable" or "UndecidedZero"."""

    kind: str
    site: Site
    title: str
    label: str
    notes: list[str]
    help: str


class Recording(NamedTuple, Generic[T]):
    """A recorded run: what it returned, or the `error` that ended it, and its `report`."""

    outcome: T | None
    error: Exception | None
    report: Report

    def result(self) -> T:
        """What the code returned. If it failed, its exception is raised."""
        if self.error is not None:
            raise self.error
        return cast("T", self.outcome)

    def _repr_html_(self) -> str:
        return self.report._repr_html_()
