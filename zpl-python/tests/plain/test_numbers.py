"""Rings, numbers, and Python's operators on them."""

import copy
import math
import numbers
import operator
import pickle
from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest

import zpl_padic as zpl
from balls import MODELS, cases, holds, point_near, somos
from zpl_padic import Qp, Zp

OPERATORS = [operator.add, operator.sub, operator.mul, operator.truediv]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("exact", [3, -50, 2**63, -(7**90), Fraction(2, 15), Fraction(3**70, 11)])
def test_operators_take_exact_values_on_both_sides(model, exact):
    R = Qp(5, model=model)
    x, y = R(17, 8), R(Fraction(4, 3), 9)
    for operation in OPERATORS:
        results = [operation(x, exact), operation(exact, x), operation(x, y)]
        points = [(17, exact), (exact, 17), (17, Fraction(4, 3))]
        for result, (a, b) in zip(results, points, strict=True):
            assert holds(result, operation(Fraction(a), Fraction(b)))
            assert result.precision_relative() >= 6


@pytest.mark.parametrize("sketched", [None, True, 2])
def test_somos_keeps_the_digits_of_the_paper(sketched):
    R = Zp(2, sketched=sketched, print_mode="digits")
    assert str(somos([R(u, 15) for u in (1, 1, 1, 3)], 100)) == "...001001001110001"
    assert (R.number_of_guesses(), R.live_variables()) == (0, 0)


def test_somos_fails_with_intervals():
    R = Zp(2, model="interval")
    with pytest.raises(ZeroDivisionError):
        somos([R(u, 15) for u in (1, 1, 1, 3)], 100)


def elliptic_multiple(x0, y0, a, n):
    slope = (3 * x0 * x0 + a) / (2 * y0)
    x = slope * slope - 2 * x0
    y = slope * (x0 - x) - y0
    for _ in range(n - 2):
        slope = (y - y0) / (x - x0)
        x = slope * slope - x - x0
        y = slope * (x0 - x) - y0
    return x


def test_elliptic_multiples_hold_at_exact_points():
    random, R, checked = Random(1), Qp(7), 0
    for _ in range(30):
        centres = [random.randrange(1, 7**4) for _ in range(3)]
        try:
            x = elliptic_multiple(*(R(c, 4) for c in centres), 9)
        except zpl.DivisionByZeroError:
            continue
        point = [Fraction(point_near(random, c, 7, 4)) for c in centres]
        assert holds(x, elliptic_multiple(*point, 9))
        checked += x.precision_relative() > 0
    assert checked >= 15


@pytest.mark.parametrize("case", cases("functions") + cases("special"))
def test_functions_agree_with_sagemath_and_pari(case):
    R = Qp(int(case["p"]), cap=60)
    arguments = [case["exponent"]] if case["function"] == "pow" else []
    value, expected = getattr(R(case["input"]), case["function"])(*arguments), R(case["output"])
    assert value.precision_absolute() >= expected.precision_absolute()
    assert value == expected or (case["function"] == "sqrt" and value == -expected)


def test_queries():
    x = Qp(5)(85, 4)
    assert (x.valuation(), x.precision_absolute(), x.precision_relative()) == (1, 4, 3)
    assert (x.digits(), x.residue(), x.residue(2), x.lift(), int(x)) == ([2, 3, 0], 0, 10, 85, 85)
    assert ((-x).lift_centered(), (x >> 2).lift_to_fraction()) == (-85, Fraction(17, 5))
    assert (x.unit_part().lift(), (x << 1).lift()) == (17, 425)
    assert x.add_bigoh(2).lift() == 10
    assert x.add_bigoh(math.inf).precision_absolute() == 4
    assert x.lift_to_precision(9).precision_absolute() == 9
    assert x.to_string_in("val-unit") == "5 * 17 + O(5^4)"
    assert x._repr_latex_() == r"$\displaystyle 2 \cdot 5 + 3 \cdot 5^{2} + O(5^{4})$"
    assert not x.is_precision_capped()
    assert x.ring() is x.parent()


def test_large_integers_cross_in_both_directions():
    p = 2**127 - 1
    R = Qp(p, cap=100)
    assert R.prime() == p
    for n in [2**63 - 1, 2**63, -(2**63), -(2**63) - 1, 2**64, 255 << 120, -(3**6000)]:
        assert R(n).lift_centered() == n


def test_powers_and_recognition():
    R = Qp(7, cap=40)
    x = R(8, 30)
    assert holds(x**-3, Fraction(1, 512))
    assert (x ** (7**40)).lift() == 1
    assert (x ** Fraction(3, 2)) ** 2 == 512
    assert x ** R(2, 30) == x.pow_padic(2) == 8 ** R(2, 30) == 64
    assert x.nth_root(3) ** 3 == x
    assert R(2).sqrt().algebraic_dependency(2) == [-2, 0, 1]
    assert R(Fraction(-22, 9)).rational_reconstruction() == Fraction(-22, 9)
    assert R.integer_relation([x.log(), R(2).log()]) == [-1, 3]
    assert (7 * x).log_with_branch(5) == (7 * x).iwasawa_log() + 5 == x.log() + 5
    assert R(3).teichmuller() ** 6 == 1
    assert (R(2).is_square(), R(3).is_square()) == (True, False)
    assert R.dot([x, 2], [3, x]) == 40


def test_an_exact_zero_has_infinite_valuation():
    R = Qp(5, absolute_cap=math.inf)
    assert R.zero().valuation() == R.absolute_cap() == math.inf


def test_settings():
    R = Zp(3, model="cap", cap=11, absolute_cap=13, print_mode="val-unit")
    assert (R.model(), R.relative_cap(), R.absolute_cap()) == ("cap", 11, 13)
    assert (R.print_mode(), R.is_field(), Qp(3).is_field()) == ("val-unit", False, True)
    assert [Qp(3, model=model).model() for model in MODELS] == MODELS
    assert "joint 4 and seed 9" in repr(Qp(3, sketched=4, seed=9))
    assert "sketched" not in repr(Qp(3, sketched=False))
    assert (R.one().lift(), R.uniformizer().lift(), R.fraction(12, 4).lift()) == (1, 3, 3)


def test_the_joint_precision_of_the_paper():
    R = Zp(2, model="cap")
    x, y = R(987, 10), R(21, 5)
    u, v = x + y, x - y
    assert R.precision_lattice([u, v]).entries() == [[32, 2016], [0, 2048]]
    assert R.precision_lattice(iter([u, v])).valuations() == [[5, 5], [math.inf, 11]]
    assert R.number_of_diffused_digits([u, v]) == 6


def test_a_seed_repeats_its_elements():
    def draws(seed):
        source = zpl.Random(seed)
        return [Zp(7).random_element(source, 20).lift() for _ in range(3)]

    assert draws(1) == draws(1) != draws(2)
    assert len(set(draws(1))) == 3


def test_foreign_integers_and_rationals_are_exact():
    class Index:
        def __index__(self):
            return 3**50

    @numbers.Rational.register
    class Third:
        def numerator(self):
            return 1

        def denominator(self):
            return 3

    x = Qp(5)(1, 10)
    assert holds(x * Index(), 3**50)
    assert holds(Third() - x, Fraction(-2, 3))


def test_an_integer_modulo_n_is_not_exact():
    class Residue:
        def __index__(self):
            return 3

        def modulus(self):
            return 25

    with pytest.raises(TypeError):
        Qp(5)(Residue())


@pytest.mark.parametrize("inexact", [0.5, 2.0, 1j, Decimal(2)])
def test_a_float_is_refused(inexact):
    R = Qp(5)
    x = R(2, 5)
    for operation in [*OPERATORS, operator.pow]:
        for operands in [(x, inexact), (inexact, x)]:
            with pytest.raises(TypeError):
                operation(*operands)
    for make in [R, Qp, lambda a: R(1, a), lambda a: R.matrix([[a]]), lambda a: R.polynomial([a])]:
        with pytest.raises(TypeError):
            make(inexact)


def test_comparisons():
    R = Qp(5)
    x = R(2, 3)
    assert x == 127 and x != 3 and Fraction(1, 63) == x and x != "2" and x not in [None]
    assert x and not R(125, 3)
    for misuse in [hash, float, pickle.dumps, lambda x: x < 3, lambda x: x == 2.0]:
        with pytest.raises(TypeError):
            misuse(x)


def test_numbers_are_immutable_and_copies_stay_correlated():
    x = y = Qp(5)(2, 3)
    y += 1
    assert (x.lift(), y.lift()) == (2, 3)
    for twin in [copy.copy(x), copy.deepcopy([x])[0], +x]:
        assert (twin - x).precision_absolute() > 20
