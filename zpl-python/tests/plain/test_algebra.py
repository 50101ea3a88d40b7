"""Matrices, polynomials and series."""

import copy
import math
from fractions import Fraction
from random import Random

import pytest

import zpl_padic as zpl
from balls import MODELS, cases, determinant, holds, point_near, product
from zpl_padic import Qp, Zp


def lifts(values):
    return [x.rational_reconstruction() for x in values]


@pytest.fixture(params=["Q_p", "extension"])
def base(request):
    R = Qp(7)
    return R if request.param == "Q_p" else R.extension("x^2 - 7")


@pytest.mark.parametrize("model", ["proved", "interval"])
def test_determinants_of_few_digits_hold_at_exact_points(model):
    random, R = Random(2), Zp(2, model=model)
    for _ in range(100):
        rows = [[random.randrange(8) for _ in range(4)] for _ in range(4)]
        value = R.matrix([R(c, 3) for c in row] for row in rows).determinant()
        assert value.precision_absolute() >= 3
        assert holds(value, determinant([[point_near(random, c, 2, 3) for c in r] for r in rows]))
    assert R.number_of_guesses() == 0


def test_close_roots_hold_at_exact_points():
    random, R = Random(3), Qp(5)
    for _ in range(30):
        a = random.randrange(5**10)
        roots = [a, a + 5**3 * random.randrange(1, 5), a + 1]
        exact = product(product([-roots[0], 1], [-roots[1], 1]), [-roots[2], 1])
        found = R.polynomial(R(point_near(random, c, 5, 10), 10) for c in exact).roots()
        assert found.clusters == []
        assert [sum(holds(x, root) for x in found.simple) for root in roots] == [1, 1, 1]


def test_gcds_hold_at_exact_points():
    random, R = Random(4), Qp(5)
    for _ in range(30):
        common, a = [random.randrange(5**6), random.randrange(5**6), 1], random.randrange(5**6)
        f, g = (R.polynomial(R(c, 6) for c in product(common, [b, 1])) for b in (a, a + 5))
        gcd, u, v = f.xgcd(g)
        assert u * f + v * g == gcd == f.gcd(g)
        assert all(
            holds(x, c) and x.precision_absolute() >= 4 for x, c in zip(gcd, common, strict=True)
        )


@pytest.mark.parametrize("case", cases("smith")[:6])
def test_smith_forms_agree_with_pari(case):
    m = Qp(int(case["p"]), cap=case["cap"], sketched=1).matrix(case["matrix"])
    diagonal, left, right = m.smith_form()
    expected = case["divisor_valuations"]
    assert [diagonal[i, i].valuation() for i in range(len(expected))] == expected
    assert left @ m @ right == diagonal
    assert m.rank() == len(expected)
    assert (m @ m.right_kernel()).is_zero() and (m.left_kernel() @ m).is_zero()
    assert m.right_kernel().ncols() == m.ncols() - len(expected)


@pytest.mark.parametrize("case", cases("factors")[:4])
def test_factors_agree_with_pari(case):
    R = Qp(int(case["p"]), cap=case["cap"])
    f = R.polynomial([*case["coefficients"], 1])
    found = f.factor()
    assert found.undecided == [] and found.leading == 1
    assert len(found.irreducible) == len(case["factors"])
    for factor in case["factors"]:
        assert R.polynomial([*factor["coefficients"], 1]) in found.irreducible
    assert sorted(f.newton_polygon().root_valuations()) == sorted(
        map(Fraction, case["root_valuations"])
    )


def test_matrix_operators(base):
    m = base.matrix([[1, 2], [3, Fraction(1, 2)]])
    assert m @ m == m * m == m**2 == base.matrix([[7, 3], [Fraction(9, 2), Fraction(25, 4)]])
    assert 2 * m - 1 == base.matrix([[1, 4], [6, 0]])
    assert m / base(2) + -m == m * Fraction(-1, 2)
    assert m**-1 == m.inverse() and m @ m.inverse() == base.identity_matrix(2) == 1
    assert m @ [1, 2] == [5, 4] and [1, 2] @ m == [7, 3]
    assert m.solve([5, 4]) == [1, 2] and m.solve_right(m) == 1
    assert (m.trace(), m.determinant()) == (Fraction(3, 2), Fraction(-11, 2))
    assert m.charpoly()(m) == 0 and m.echelon_form() == 1 and m.hermite_form() == 1
    assert m != base.zero_matrix(2, 3) and base.zero_matrix(2, 3) == 0
    assert m.map(lambda x: x * x)[1, 0] == 9
    assert m.add_bigoh(2)[0, 0].precision_absolute() == 2
    assert m.ring() == base


def test_matrix_indexing(base):
    m = base.matrix([[1, 2, 3], [4, 5, 6]])
    assert (m.nrows(), m.ncols(), m[0, 1], m[-1, -1], m[1][0]) == (2, 3, 2, 6, 4)
    assert m[:, ::-2].rows() == [[3, 1], [6, 4]] and m[1, 1:].entries() == [5, 6]
    assert list(m.transpose()) == [[1, 4], [2, 5], [3, 6]]
    assert m.submatrix([1], range(2)).entries() == [4, 5]
    assert zpl.Matrix.block([[m, m], [m, m]]) == m.augment(m).stack(m.augment(m))
    before = copy.copy(m)
    m[0, -1] = Fraction(1, 3)
    assert (m[0, 2], before[0, 2]) == (Fraction(1, 3), 3)
    for index in [(2, 0), (0, -4), 2]:
        with pytest.raises(IndexError):
            m[index]
    with pytest.raises(TypeError):
        m[0][0] = 1
    with pytest.raises(zpl.MixedRingsError):
        m[0, 0] = Qp(7)(1)


def test_eigenvectors(base):
    m = base.matrix([[2, 1], [1, 2]])
    pairs = m.eigenvectors_right().simple
    assert [sum(value == n for value, _ in pairs) for n in (1, 3)] == [1, 1]
    assert all(m @ vector == [value * x for x in vector] for value, vector in pairs)


def test_polynomials(base):
    x = base.polynomial([0, 1])
    f, g = x**3 - 2 * x + 1, x + 2
    assert list(f) == f.coefficients() == [1, -2, 0, 1] and (f[1], f[9]) == (-2, 0)
    assert divmod(f, g) == (f // g, f % g) == (base.polynomial([2, -2, 1]), -3)
    assert (f(2), f(Fraction(1, 2)), f(base(3))) == (5, Fraction(1, 8), 22)
    assert f(g) == f.compose(g) == base.polynomial([5, 10, 6, 1])
    assert f.derivative() == 3 * x**2 - 2 and f.derivative().integral() == f - 1
    assert (f.degree(), (f - f).degree(), (3 * f).leading_coefficient()) == (3, None, 3)
    assert (3 * f).monic() == f and (f - x**3).trimmed().coefficients() == [1, -2]
    assert (f.shift(1), f.truncate(2), f.reverse()) == (f * x, 1 - 2 * x, x**3 - 2 * x**2 + 1)
    assert (g.resultant(f), f.discriminant()) == (-3, 5)
    assert g.inverse_mod(f) * g % f == 1
    assert (x**2 - 2).hensel_root(3) ** 2 == 2
    assert f.hensel_lift([x + 6, x**2 + x + 6]) == [x - 1, x**2 + x - 1]
    assert ((x - 49) * g).slope_factor(Fraction(1, 2)) == g
    assert f.map(lambda c: c * c) == x**3 + 4 * x + 1
    assert "*y" in g.in_variable("y")
    with pytest.raises(TypeError, match="f // g"):
        f / g


def test_a_double_root_is_a_cluster():
    f = Qp(5).parse_polynomial("x^2 - 2*x + 1").add_bigoh(6)
    simple, [(ball, multiplicity)], unbounded = f.roots()
    assert (simple, multiplicity, unbounded, str(ball)) == ([], 2, 0, "1 + O(5^3)")
    assert f.newton_polygon().vertices() == [(0, 0, True), (2, 0, True)]


@pytest.mark.parametrize("model", MODELS)
def test_series_have_their_known_coefficients(model):
    t = Qp(7, model=model).series([0, 1], terms=6)
    assert lifts(t.exp()) == [Fraction(1, math.factorial(k)) for k in range(6)]
    assert lifts((1 + t).log()) == [0, *(Fraction((-1) ** (k + 1), k) for k in range(1, 6))]
    assert lifts(1 / (1 - t - t * t)) == [1, 1, 2, 3, 5, 8]
    assert lifts((t - t * t).reverse()) == [0, 1, 1, 2, 5, 14]


def test_series(base):
    t = base.series([0, 1], 6)
    assert (t.terms(), t.valuation(), t.add_bigoh(3).lift_to_precision(9).terms()) == (6, 1, 9)
    assert ((1 + t) ** 2).sqrt() == 1 + t and (1 + t).inverse() * (1 + t) == 1
    assert t.exp().compose((1 + t).log()) == 1 + t == base.polynomial([1, 1])(t)
    assert zpl.PowerSeries.solve_separable(t**0, 1 + t) == t.exp() - 1
    assert (1 + t).truncate(4) == base.polynomial([1, 1])
    assert (1 / (1 - t)).evaluate(7, 0) == Fraction(-1, 6)
    assert t.exp().evaluate(7, "exponential") == base(7).exp()
    assert (1 + t).log().evaluate(7, "logarithmic") == base(8).log()
    pole = 1 / t.laurent_series()
    assert (pole.lowest_degree(), pole.valuation(), pole[-1], pole.precision_absolute()) == (
        -1,
        -1,
        1,
        4,
    )
    assert (pole * t).power_series() == 1 and pole.derivative() == -(pole**2)
    assert pole.map(lambda c: 2 * c) == 2 * pole
    with pytest.raises(zpl.Error):
        t[6]


def test_texts_are_read_back():
    R = Qp(5)
    x = R(17, 3)
    values = {
        R.parse: x,
        R.parse_vector: [x, x + 1],
        R.parse_matrix: R.matrix([[x, 1], [2, x]]),
        R.parse_polynomial: R.polynomial([x, 1]),
        R.parse_series: R.series([x, 1]),
        R.parse_laurent_series: R.series([x, 1]).laurent_series().shift(-1),
    }
    for parse, value in values.items():
        assert str(parse(str(value))) == str(value)


def test_groebner_basis():
    ring = zpl.MultivariateRing(Qp(7), ["x", "y"], order="lex")
    x, y = map(ring.variable, ring.variable_names())
    basis = ring.groebner_basis([x * y - 1, ring.parse("x - y^2")])
    assert basis == [y**3 - 1, x - y**2]
    assert (x**3).reduce(basis) == 1
    f = ring.polynomial({(2, 1): 3, (0, 0): Fraction(1, 2)})
    assert f.terms() == [(3, (2, 1)), (Fraction(1, 2), (0, 0))] and f.leading_term() == (3, (2, 1))
    assert (f.coefficient((2, 1)), f.coefficient((1, 1))) == (3, None)
    assert f.derivative("x").evaluate([2, 5]) == 60
    assert f.parent() == ring and ring.term_order() == "lex"
