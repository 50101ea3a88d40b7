"""Errors, guesses and recordings name the user's expression."""

import json
import pickle
import sys

import pytest

import zpl_padic as zpl
from balls import somos
from zpl_padic import Qp, Zp


def next_line():
    return sys._getframe(1).f_lineno + 1


def test_an_error_names_its_expression():
    x = Qp(5)(1, 3)
    with pytest.raises(ZeroDivisionError) as caught:
        line = next_line()
        print("π", 2 + x / (x - 1))
    assert str(caught.value).endswith(f"(in `x / (x - 1)` at {__file__}:{line}:24)")


def test_an_error_inside_the_package_names_the_caller():
    with pytest.raises(zpl.InvalidRingError, match=r"in `Qp\(91\)` at .*test_sources\.py"):
        Qp(91)


def test_an_error_in_code_without_source_names_its_line():
    with pytest.raises(ZeroDivisionError, match=r"\(at <typed>:2:5\)"):
        exec(compile("\ny = 1 / x", "<typed>", "exec"), {"x": Qp(5)(0, 3)})


def test_guesses_name_each_expression_once():
    R = Qp(5)
    x = R(0, 3)
    line = next_line()
    answers = [(x == 0, x == 1, R.polynomial([1, x]).degree()) for _ in range(3)]
    assert answers == [(True, False, 0)] * 3 and R.number_of_guesses() == 6
    places = R.guess_locations()
    assert [place.expression for place in places] == ["x == 0", "R.polynomial([1, x]).degree()"]
    assert str(places[0]) == f"{__file__}:{line}:17"


def test_only_eight_places_are_kept():
    R = Qp(5)
    exec("x == 0\n" * 20, {"x": R(0, 3)})
    assert [place.line for place in R.guess_locations()] == list(range(1, 9))


def test_a_recording_has_a_site_for_each_expression():
    R = Zp(2)
    start = [R(u, 15) for u in (1, 1, 1, 3)]
    recording = R.record(lambda: somos(start, 50))
    assert recording.error is None and recording.result().precision_absolute() == 15
    report = recording.report
    runs = {site.place.expression: site.runs for site in report.sites}
    assert runs == {"b * d": 47, "c * c": 47, "b * d + c * c": 47, "(b * d + c * c) / a": 47}
    assert report.steps == 4 * 47
    assert {warning.kind for warning in report.warnings()} == {"Unstable"}
    assert "a, b, c, d = b, c, d, (b * d + c * c) / a" in str(report)
    assert "balls.py" in report.to_html() and ".rs" not in report.to_json()
    assert recording._repr_html_().startswith("<iframe")
    assert pickle.loads(pickle.dumps(report)).sites == report.sites


def test_a_failed_run_has_a_report():
    R = Zp(2, model="interval")
    recording = R.record(lambda: somos([R(u, 15) for u in (1, 1, 1, 3)], 100))
    assert isinstance(recording.error, zpl.DivisionByZeroError)
    worst = recording.report.warnings()[0]
    assert (worst.kind, worst.site.place.expression) == ("Refused", "(b * d + c * c) / a")
    with pytest.raises(zpl.DivisionByZeroError):
        recording.result()


def test_a_mistake_in_recorded_code_is_raised_and_ends_the_recording():
    R = Qp(5)
    with pytest.raises(KeyError):
        R.record(lambda: {}[R(1).lift()])
    assert R.record(lambda: R(1)).report.steps == 1


def test_recordings_nest_and_charge_library_calls_to_their_caller():
    R = Qp(5)
    m = R.matrix([[R(1, 5), 2], [3, R(4, 5)]])
    outer = R.record(lambda: (R.record(lambda: m.inverse()), m[0, 0] + 1)[0])
    assert [site.place.expression for site in outer.result().report.sites] == ["m.inverse()"]
    assert [site.place.expression for site in outer.report.sites] == ["m.inverse()", "m[0, 0] + 1"]


def test_a_report_takes_a_lattice():
    R = Zp(2)
    x, y = R(987, 10), R(21, 5)
    (u, v), _, report = R.record(lambda: (x + y, x - y))
    report.add_lattice("outputs", {"u": u, "v": v})
    added = json.loads(report.to_json())["lattices"][-1]
    assert (added["labels"], added["diffused_digits"]) == (["u", "v"], 6)
    with pytest.raises(zpl.ParseError):
        zpl.Report("{}")
