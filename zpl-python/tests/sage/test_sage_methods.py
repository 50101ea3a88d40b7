"""The methods of numbers, matrices and polynomials, beside those of SageMath's `Zp` and `Qp`."""

import pytest

import sage_support
from sage_support import (
    FIELDS,
    INTEGERS,
    QQ,
    PrecisionError,
    Qp,
    QpLP,
    Zp,
    ZpLP,
    contains_all,
    fresh,
    matrix,
    preparse,
    vector,
)


def evaluate(expression, ring):
    names = vars(sage_support) | {"R": ring, "x": ring["x"].gen()}
    return eval(preparse(expression), names)


# No errors cancel in these, so intervals are right and optimal.
NUMBERS = """
R(17, 4) >> 1, R(17, 4) << -1, R(17, 4) << 2, R(17, 4) >> 6
R(17, 4) // 10, R(17, 4) % 10, R(17, 4).quo_rem(R(5)), R(3, 4) // 25
list(R(85, 4).expansion()), list(R(85, 4).expansion(lift_mode='smallest')), R(85, 4).expansion(2)
R(85, 4)[1], R(85, 4)[1:3], R(85, 4).slice(0, 2), R(7, 3).teichmuller_expansion(1)
R(85, 4).unit_part(), R(85, 4).val_unit(), R(85, 4).ordp(), abs(R(85, 4)), R(0, 3).valuation()
R(85, 4).precision_absolute(), R(85, 4).precision_relative(), R(0, 3).precision_relative()
R(-3, 4).lift(), R(-3, 4).residue(), R(-3, 4).residue(2).parent()
R(1/3, 9).rational_reconstruction(), QQ(R(-3, 4)), ZZ(R(-3, 4))
R(3, 4).lift_to_precision(8), R(3, 4).lift_to_precision(), R(3, 4).lift_to_precision(2)
R(3, 4).add_bigoh(2), R(3, 4).add_bigoh(-1), R(3, 4).add_bigoh(oo)
R(25, 3).is_zero(2), R(25, 3).is_zero(), R(3, 4).is_equal_to(28, 2), R(3, 4).is_equal_to(28)
R(5, 4).is_unit(), R(2, 4).is_unit(), R(5, 4).is_padic_unit(), R(5, 4).is_integral()
R(2, 4).inverse_of_unit(), R(2, 4)^7, R(10, 4)^-2, R(6, 4)^R(2, 3), R(2, 4)^(10^30 + 1)
R(6, 4).sqrt(), R(100, 6).square_root(all=True), R(2, 4).sqrt(all=True, extend=False)
R(6, 4).is_square(), R(2, 4).is_square(), R(0).is_square()
R(1, 4).nth_root(4), R(2, 4).nth_root(3), R(32, 6).nth_root(5)
sorted(R(16, 3).nth_root(4, all=True), key=str)
R(5, 6).exp(), R(5, 6).exp(aprec=3), R(2, 6).log(), R(10, 6).log(0), R(10, 6).log(p_branch=3)
R(3, 6).gamma(), R(5, 6).artin_hasse_exp()
R(6, 12).sqrt().algebraic_dependency(2)
R(3, 4).minimal_polynomial(), R(3, 4).norm(), R(3, 4).trace()
R.teichmuller(2, 6), R.teichmuller(R(3, 1)), R.teichmuller(3).multiplicative_order()
R.uniformizer(), R.uniformizer_pow(3), R.gen(), R.residue_field(), R.prime(), R.zeta_order()
sorted(R.roots_of_unity(), key=str), R.residue_system()[1:], R.teichmuller_system()
sorted([R(8, 4), R(3, 4), R(4, 4)]), hash(R(3)), 1/5 in R, 1/2 in R
R.valuation()(R(50, 6)), R(50, 6).gcd(R(15, 6)).valuation()
matrix(R, [[R(1, 4), R(2, 4)], [R(3, 4), R(2, 4)]]).inverse()
[d.valuation() for d in matrix(R, [[R(5, 4), 10], [30, R(85, 4)]]).elementary_divisors()]
matrix(R, [[R(5, 4), 10], [30, R(85, 4)]]).smith_form(integral=True)[0].list()
sorted((x^2 - R(6, 5)).roots(), key=str), (x^2 - R(2, 5)).roots(), len((5*x - 1).roots())
(x^2 - R(6, 5)).hensel_lift(1), (x^3 + 5*x + R(125, 9)).newton_slopes()
x^3 + R(0, 2)*x^2 + R(-1, 3)*x + R(3, 2), latex(R(2, 1)*x^2 + R(1, 1)*x + R(3, 2))
""".strip().splitlines()


@pytest.mark.filterwarnings("ignore:__getitem__:DeprecationWarning")
@pytest.mark.parametrize("expression", NUMBERS)
def test_the_text_is_that_of_sagemaths_intervals(expression):
    for constructors, intervals in ((INTEGERS, Zp), (FIELDS, Qp)):
        expected = repr(evaluate(expression, intervals(5)))
        for constructor in constructors:
            # A ring with an absolute cap has no exact zero.
            text = repr(evaluate(expression, constructor(5))).replace("O(5^40)", "0")
            assert text == expected, constructor.__name__


@pytest.mark.parametrize(
    ("expression", "error", "cause"),
    [
        ("1 / R(0, 3)", PrecisionError, "indistinguishable from zero"),
        ("R(1) / 0", ZeroDivisionError, "zero"),
        ("R(7) % R(0, 3)", PrecisionError, "zero"),
        ("R(0, 3).valuation(secure=True)", PrecisionError, "no digit"),
        ("R(3, 4).residue(5)", PrecisionError, "precision"),
        ("R(0, 4).sqrt()", PrecisionError, "digit"),
        ("R(2, 4).sqrt()", NotImplementedError, "plain package"),
        ("R(2, 4).sqrt(extend=False)", ValueError, "root"),
        ("R(5, 4).log()", ValueError, "unit"),
        ("R(1, 4).exp()", ValueError, "exp"),
        ("~matrix(R, [[R(1, 3), 1], [1, 1]])", ZeroDivisionError, "singular"),
        ("matrix(R, [[1, 1], [1, 1]]).solve_right(vector([1, 2]))", ValueError, "solution"),
        ("matrix(R, [[0, 1], [2, 0]]).eigenvalues()", NotImplementedError, "extend=False"),
        ("(x^2 - 2*x + R(1, 4)).factor()", PrecisionError, "repeated"),
        ("(x^2 - 2*x + R(1, 4)).roots(secure=True)", PrecisionError, "multiple root"),
        ("(R(0, 3)*x + 1).degree(secure=True)", PrecisionError, "no digit"),
    ],
)
def test_errors_are_those_that_sagemath_code_catches(expression, error, cause):
    with pytest.raises(error, match=cause):
        evaluate(expression, ZpLP(5))


@pytest.mark.parametrize("constructor", FIELDS)
def test_functions_keep_correlations(constructor):
    x = constructor(5)(6, 8)
    for zero in (x.log().exp() - x, x.sqrt() ** 2 - x, (x ** QQ((2, 3))) ** 3 - x * x):
        assert zero.valuation() >= 16


@pytest.mark.parametrize("constructor", INTEGERS + FIELDS)
def test_factors_multiply_back(constructor):
    ring = constructor(5)
    x = ring["x"].gen()
    f = 50 * x**2 * (5 * x + ring(1, 9)) * (x**2 - ring(5, 9)) * (x - 3)
    factors = f.factor()
    shape = sorted((g.degree(), exponent) for g, exponent in factors)
    assert shape == [(0, 2)] * (not ring.is_field()) + [(1, 1), (1, 1), (1, 2), (2, 1)]
    assert factors.value() == f
    assert factors.unit().is_unit()
    assert {g.parent() for g, _ in factors} == {f.parent()}
    assert (x**2 - 5).is_irreducible()
    assert not (x**2 + 1).is_irreducible()
    assert f.factor_of_slope(-QQ((1, 2))) == x**2 - 5


@pytest.mark.parametrize("constructor", INTEGERS + FIELDS)
def test_bezout(constructor):
    ring = constructor(5)
    x = ring["x"].gen()
    common = x + ring(7, 6)
    f, g = 5 * common * (x - 1), 25 * common * (x - 6)
    assert f.gcd(g) == (1 if ring.is_field() else 5) * common
    gcd, u, v = f.xgcd(g)
    assert u * f + v * g == gcd
    assert gcd.monic() == common
    assert u.parent() is v.parent() is f.parent()
    assert (x - 1).inverse_mod(x * x + 2) * (x - 1) % (x * x + 2) == 1


@pytest.mark.parametrize("constructor", INTEGERS + FIELDS)
def test_normal_forms_and_kernels(constructor):
    ring = constructor(3)
    exact = matrix(QQ, [[6, 3, 9], [3, 6, 0], [9, 9, 9]])
    m = exact.change_ring(ring).apply_map(lambda entry: entry.add_bigoh(8))
    diagonal, left, right = m.smith_form()
    assert left * m * right == diagonal
    assert diagonal.diagonal() == ([1, 1, 0] if ring.is_field() else [3, 9, 0])
    assert (m.rank(), m.pivots()) == (2, (0, 1))
    form, transformation = m.echelon_form(transformation=True)
    assert transformation * m == form
    assert transformation.is_invertible()
    assert contains_all(m.rref().list(), exact.rref().list())
    assert m.hermite_form(include_zero_rows=False) == form[:2]
    assert m.right_kernel().basis() == [vector(ring, [1, QQ((-1, 2)), QQ((-1, 2))])]
    assert m.right_kernel_matrix(basis="pivot") == matrix([[-2, 1, 1]])
    assert (m.left_kernel().basis_matrix() * m).is_zero()
    assert m * m.solve_right(vector([9, 9, 18])) == vector([9, 9, 18])
    m.echelonize()
    assert m == form


def test_eigenvectors():
    field = fresh(QpLP, 5)
    m = matrix(field, 2, [field(n, 9) for n in (2, 1, 5, 6)])
    assert sorted(value.lift() for value in m.eigenvalues()) == [1, 7]
    for value, (column,), multiplicity in m.eigenvectors_right():
        assert (m * column, multiplicity) == (value * column, 1)
        assert not column.is_zero()
    for value, (row,), _ in m.eigenvectors_left():
        assert row * m == value * row
    ((value, basis, multiplicity),) = matrix(field, 2, 2, 3).eigenvectors_right()
    assert (value, len(basis), multiplicity) == (3, 2, 2)


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0)])
def test_empty_matrices(shape):
    m = matrix(QpLP(5), *shape)
    assert m.rank() == 0
    assert m.echelon_form().dimensions() == shape
    assert m.right_kernel().dimension() == shape[1]
    assert (m * m.transpose()).determinant() == (shape[0] == 0)
