"""Searches for a cap, and sensitivities."""

from fractions import Fraction

import pytest

import zpl_padic as zpl
from balls import holds
from zpl_padic import Qp


def test_the_caps_rise_through_errors_that_digits_mend():
    caps = []

    def job(R):
        caps.append(R.relative_cap())
        return [1 / (R(1 + 5**30) - 1), 3]

    x, three = Qp(5, cap=10, print_mode="terse").run_to_precision(40, job)
    assert caps == [10, 20, 40, 80, 160]
    assert holds(x, Fraction(1, 5**30)) and x.precision_absolute() >= 40
    assert x.ring() is three.ring() and x.ring().print_mode() == "terse"


def test_inputs_that_are_too_short_are_an_error():
    with pytest.raises(zpl.InsufficientPrecisionError, match="only precision 3"):
        Qp(5).run_to_precision(10, lambda R: [R(1, 3)])
    with pytest.raises(zpl.InsufficientPrecisionError, match=r"in `1 / R\(0, 3\)`"):
        Qp(5).run_to_precision(10, lambda R: [1 / R(0, 3)])


@pytest.mark.parametrize("search", [zpl.Ring.run_to_precision, zpl.Ring.least_relative_cap])
@pytest.mark.parametrize(
    ("kind", "job"),
    [
        (KeyError, lambda R: {}[0]),
        (zpl.NoRootError, lambda R: [R(2).sqrt()]),
        (zpl.DivisionByZeroError, lambda R: [R(2) / 0]),
        (zpl.MixedRingsError, lambda R: [Qp(5)(1)]),
        (TypeError, lambda R: [0.5]),
    ],
)
def test_other_failures_end_a_search_at_once(search, kind, job):
    runs = []
    with pytest.raises(kind):
        search(Qp(5), 10, lambda R: runs.append(R) or job(R))
    assert len(runs) == 1


def test_the_least_cap():
    advice = Qp(5).least_relative_cap(100, lambda R: [(R(2, 10) + Fraction(1, 5**7)) * 3])
    assert advice.precisions == [10] and advice.relative_cap == 17


def test_sensitivity():
    R = Qp(5)
    x, y = R(1, 4), R(2, 10)
    found = R.sensitivity([x, y], [25 * x + y])
    [output] = found.outputs
    assert (output.precision, output.limiting_inputs) == (6, [0])
    assert output.derivatives == [(2, True), (0, True)]
    assert found.digits_needed(12) == [10, 12]
