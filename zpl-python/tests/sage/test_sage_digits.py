"""Results from inputs of few digits, against exact computations at points of the input balls."""

import pytest
from passagemath_schemes import EllipticCurve

from sage_support import (
    FIELDS,
    QQ,
    ZZ,
    Balls,
    PrecisionError,
    Qp,
    QpLP,
    ZpLP,
    binomial,
    contains,
    contains_all,
    fresh,
    matrix,
    vector,
)


def curve_point(field, a, x, y):
    """The point (x, y), on the curve y^2 = x^3 + a*x + b that passes through it."""
    return EllipticCurve(field, [a, y * y - x * x * x - a * x])(x, y)


@pytest.mark.parametrize("constructor", FIELDS)
def test_elliptic_multiples_keep_their_digits(constructor):
    field, gained = fresh(constructor, 5, 60), 0
    balls = Balls(field, 1)
    for _ in range(6):
        centres = [balls.random.randrange(5**20) for _ in range(3)]
        inputs = [field(c, 20) for c in centres]
        ours = 23 * curve_point(field, *inputs)
        exact = 23 * curve_point(QQ, *balls.points(inputs))
        assert contains_all(ours.xy(), exact.xy())
        assert ours[0].precision_relative() >= 17
        intervals = 23 * curve_point(Qp(5, 60), *(Qp(5, 60)(c, 20) for c in centres))
        gained += ours[0].precision_absolute() - intervals[0].precision_absolute()
    assert gained >= 12


def test_elliptic_multiples_from_four_digits_are_proved_or_refused():
    field, answers = fresh(QpLP, 5), 0
    balls = Balls(field, 2)
    for _ in range(40):
        inputs = [field(balls.random.randrange(5**4), 4) for _ in range(3)]
        try:
            multiple = 7 * curve_point(field, *inputs)
        except ArithmeticError:
            continue
        if multiple:
            answers += 1
            exact = 7 * curve_point(QQ, *balls.points(inputs))
            assert contains_all(multiple.xy(), exact.xy())
    assert answers >= 20


def test_a_cached_curve_is_not_taken_for_one_with_other_errors():
    field = fresh(QpLP, 5)
    a = field(3, 10)
    curves = [EllipticCurve([c, 1]) for c in (a, field(3, 2), a + 5**10 * field(0, 0))]
    assert curves[1].a4().precision_absolute() == 2
    assert (curves[2].a4() - curves[0].a4()).precision_absolute() == 10
    guesses = field.number_of_guesses()
    assert EllipticCurve([field(3, 10), 1]) is curves[0]
    assert field.number_of_guesses() > guesses


@pytest.mark.parametrize("constructor", FIELDS)
def test_close_roots_come_back_with_all_their_digits(constructor):
    field = fresh(constructor, 5, 40)
    balls, x = Balls(field, 3), field["x"].gen()
    for _ in range(30):
        centre = balls.random.randrange(5**8)
        inputs = [field(c, 8) for c in (centre, centre + 5**5 * balls.random.randrange(1, 5))]
        roots = ((x - inputs[0]) * (x - inputs[1]) * (x * x - 2)).roots()
        assert [multiplicity for _, multiplicity in roots] == [1, 1]
        assert sorted(str(root) for root, _ in roots) == sorted(map(str, inputs))
    assert field.number_of_guesses() == 0


@pytest.mark.parametrize("digits", [3, 6, 9])
def test_close_roots_of_independent_coefficients_hold_at_every_point(digits):
    field = fresh(QpLP, 3)
    balls, t = Balls(field, digits), ZZ["t"].gen()
    for _ in range(30):
        a = balls.random.randrange(3**9)
        centres = (t - a) * (t - a - 3 ** balls.random.randrange(1, 5)) * (t - a - 1)
        inputs = [field(c, digits) for c in centres.list()[:3]]
        guesses = field.number_of_guesses()
        roots = field["x"]([*inputs, 1]).roots()
        assert (field.number_of_guesses() > guesses) == any(n > 1 for _, n in roots)
        exact = ZZ["t"]([*balls.points(inputs), 1])
        true_roots = [root.lift() for root in exact.__pari__().polrootspadic(3, 60)]
        for root, multiplicity in roots:
            inside = sum(contains(root, true_root) for true_root in true_roots)
            assert inside == 1 if multiplicity == 1 else inside <= multiplicity
        assert all(any(contains(root, r) for root, _ in roots) for r in true_roots)


@pytest.mark.parametrize("constructor", [QpLP, ZpLP])
def test_gcds_of_four_digits(constructor):
    ring, found = fresh(constructor, 3), 0
    balls, space = Balls(ring, 4), ring["x"]
    for _ in range(40):
        parts = [balls.numbers(2, 4) for _ in range(3)]
        d, p, q = (space([*part, 1]) for part in parts)
        try:
            gcd = (d * p).gcd(d * q)
        except PrecisionError:
            continue
        d, p, q = (QQ["x"]([*balls.points(part), 1]) for part in parts)
        exact = (d * p).gcd(d * q)
        assert gcd.degree() >= exact.degree()
        if gcd.degree() == exact.degree():
            found += 1
            assert contains_all(gcd.list(), exact.list())
    assert found >= 20


@pytest.mark.parametrize("size", [2, 3, 5, 11])
@pytest.mark.parametrize("sparse", [False, True])
def test_determinants_and_characteristic_polynomials_of_three_digits(size, sparse):
    ring, undecided = fresh(ZpLP, 2), 0
    balls = Balls(ring, size)
    for _ in range(100 // size):
        # A sparse matrix stores no entry that is indistinguishable from zero.
        entries = [ring(c.lift() or 4, 3) if sparse else c for c in balls.numbers(size**2, 3)]
        m = matrix(ring, size, entries, sparse=sparse)
        determinant, charpoly = m.determinant(), m.charpoly()
        undecided += determinant.precision_relative() == 0
        for _ in range(3):
            exact = matrix(QQ, size, balls.points(entries))
            assert contains(determinant, exact.determinant())
            assert contains_all(charpoly.list(), exact.charpoly().list())
    assert undecided > 0
    assert ring.number_of_guesses() == 0


MATRIX_JOBS = {
    "product": lambda m, n: (m * n).list(),
    "power": lambda m, n: (m**3 - 2 * n).list(),
    "inverse": lambda m, n: m.inverse().list(),
    "adjugate": lambda m, n: m.adjugate().list(),
    "solve_right": lambda m, n: m.solve_right(n.column(0)).list(),
    "solve_left": lambda m, n: m.solve_left(n).list(),
    "on a vector": lambda m, n: [*(m * n.row(0)), *(n.row(1) * m), m.row(0) * n.row(0)],
    "scaled": lambda m, n: [*(m[0, 0] * n).list(), *(m[0, 1] * n.row(0)), *(n + m[1, 1]).list()],
    "rref": lambda m, n: m.augment(n).rref().list(),
    "kernel": lambda m, n: m.augment(n[:, 0]).right_kernel_matrix().list(),
    "minors": lambda m, n: [*m.minors(2), m.trace(), m.permanent()],
    "polynomial": lambda m, n: m.base_ring()["x"](n.row(0).list())(m).list(),
    "vector": lambda m, n: vector(m.list()).pairwise_product(vector(n.list())).list(),
}


def check_against_points(job, make, count):
    """Runs a job on 3-digit inputs. Most runs must need no guess, and those must be right."""
    field, proved = fresh(QpLP, 3), 0
    balls = Balls(field, 5)
    for _ in range(40):
        inputs, guesses = [balls.numbers(count, 3) for _ in range(2)], field.number_of_guesses()
        try:
            ours = job(*(make(field, part) for part in inputs))
        except (ArithmeticError, ValueError):
            continue
        if field.number_of_guesses() == guesses:
            proved += 1
            assert contains_all(ours, job(*(make(QQ, balls.points(part)) for part in inputs)))
    return proved


@pytest.mark.parametrize("name", MATRIX_JOBS)
def test_matrices_keep_the_errors_of_doubtful_entries(name):
    proved = check_against_points(MATRIX_JOBS[name], lambda ring, xs: matrix(ring, 3, xs), 9)
    divides = name in ("inverse", "solve_right", "solve_left", "rref", "kernel")
    assert proved >= (12 if divides else 40)


def monic(f):
    return f + f.parent().gen() ** 4


POLYNOMIAL_JOBS = {
    "ring operations": lambda f, g: (f * g - g**3 + f[0] * g + g[1]).list(),
    "truncated": lambda f, g: f.multiplication_trunc(g, 5).list(),
    "quo_rem": lambda f, g: (f * f % monic(g)).list(),
    "quotient": lambda f, g: (f * f // monic(g)).list(),
    "value": lambda f, g: [f(g[0]), f(2), f(x=g[1]), binomial(g[2], 4)],
    "composition": lambda f, g: f(g).list(),
    "calculus": lambda f, g: (f.derivative() + g.integral()).list(),
    "shifts": lambda f, g: (f.shift(2) + (g >> 1) + f[:2] + g.reverse(3)).list(),
    "mapped": lambda f, g: f.map_coefficients(lambda c: c * g[0]).list(),
    "resultant": lambda f, g: [monic(f).resultant(monic(g)), monic(f).discriminant()],
    "series": lambda f, g: (1 + f.shift(1)).inverse_series_trunc(6).list(),
}


@pytest.mark.parametrize("name", POLYNOMIAL_JOBS)
def test_polynomials_keep_the_errors_of_doubtful_coefficients(name):
    assert check_against_points(POLYNOMIAL_JOBS[name], lambda ring, xs: ring["x"](xs), 4) == 40


SERIES_JOBS = {
    "product": lambda f, g: (f * g + f).padded_list(4),
    "quotient": lambda f, g: (f / (1 + g.shift(1))).padded_list(4),
    "calculus": lambda f, g: (f.integral().derivative() + g.shift(1).exp()).padded_list(4),
}


@pytest.mark.parametrize("name", SERIES_JOBS)
def test_series_are_right_unless_a_guess_is_counted(name):
    assert check_against_points(SERIES_JOBS[name], lambda ring, xs: ring[["t"]](xs, 4), 4) >= 5
