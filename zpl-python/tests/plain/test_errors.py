"""Each failure is a fitting exception, which leaves the ring whole and prints nothing."""

import inspect
import itertools
import math
import pickle
import re
from fractions import Fraction

import pytest

import zpl_padic as zpl
from balls import CHECKOUT
from zpl_padic import Qp, Zp, _errors

FAILURES = [
    (zpl.InvalidRingError, ValueError, lambda R: Qp(91)),
    (zpl.InvalidRingError, ValueError, lambda R: Qp(5, model="lattice")),
    (zpl.InvalidRingError, ValueError, lambda R: Qp(67, print_mode="digits")),
    (zpl.MixedRingsError, TypeError, lambda R: R(1) + Qp(5)(1)),
    (zpl.MixedRingsError, TypeError, lambda R: R(1) == Qp(5)(1)),
    (zpl.DivisionByZeroError, ZeroDivisionError, lambda R: 1 / R(25, 2)),
    (zpl.DivisionByZeroError, ZeroDivisionError, lambda R: R.matrix([[1]]) / 0),
    (zpl.InsufficientPrecisionError, ArithmeticError, lambda R: R(1, 2).residue(3)),
    (zpl.DomainError, ValueError, lambda R: R(1).exp()),
    (zpl.DomainError, ValueError, lambda R: R.polynomial([1, 1]) ** -1),
    (zpl.NoRootError, ValueError, lambda R: R(2).sqrt()),
    (zpl.NotIntegralError, ValueError, lambda R: Zp(5)(Fraction(1, 5))),
    (zpl.SingularError, ZeroDivisionError, lambda R: R.matrix([[1, 2], [2, 4]]) ** -1),
    (zpl.ShapeMismatchError, ValueError, lambda R: R.matrix([[1, 2], [3]])),
    (zpl.ShapeMismatchError, ValueError, lambda R: R.matrix([[1, 2]]) @ [1]),
    (zpl.NotSquareError, ValueError, lambda R: R.matrix([[1, 2]]) + 1),
    (zpl.ParseError, ValueError, lambda R: R("1 + O(7^2)")),
    (zpl.LimitExceededError, OverflowError, lambda R: R(5) ** 10**30),
    (zpl.LimitExceededError, OverflowError, lambda R: R.random_element(zpl.Random(0), 10**8)),
    (zpl.UnsupportedError, NotImplementedError, lambda R: Qp(5).load(Qp(5, model="cap").save([]))),
    (zpl.InconsistentError, ValueError, lambda R: R.matrix([[1], [1]]).solve([1, 2])),
    (zpl.NotCoprimeError, ArithmeticError, lambda R: (x := R.polynomial([0, 1])).inverse_mod(x)),
]


@pytest.mark.parametrize(("kind", "builtin", "code"), FAILURES)
def test_an_error_is_under_its_builtin(kind, builtin, code, capfd):
    R = Qp(5)
    with pytest.raises(builtin) as caught:
        code(R)
    assert caught.type is kind
    assert ".rs:" not in str(caught.value) and "::" not in str(caught.value)
    assert type(pickle.loads(pickle.dumps(caught.value))) is kind
    assert str(R(2, 2) * 3) == "1 + 5 + O(5^2)"
    assert capfd.readouterr() == ("", "")


def test_every_kind_of_the_runtime_has_an_exception():
    source = (CHECKOUT / "zpl-runtime" / "src" / "error.rs").read_text()
    kinds = re.findall(r"^    (\w+),$", source.split("enum ErrorKind")[1].split("\n}")[0], re.M)
    classes = {type(_errors.exception(kind, "")) for kind in kinds}
    assert len(classes) == len(kinds) > 15 and zpl.Error not in classes
    assert all(kind.__name__ in zpl.__all__ for kind in classes)


def test_settings_that_refuse():
    R = Qp(5, refuse_guesses=True)
    with pytest.raises(zpl.InsufficientPrecisionError, match="refuse_guesses"):
        R.polynomial([1, R(0, 3)]).degree()
    R = Qp(5, memory_limit=20_000)
    with pytest.raises(zpl.LimitExceededError, match="`sketched=1`"):
        R.matrix([R(i**j, 9) for j in range(12)] for i in range(1, 13)).inverse()


def specimens():
    R = Qp(5, cap=6)
    K = R.extension("x^2 - 5")
    multivariate = zpl.MultivariateRing(R, ["x"])
    values = [R, K, R(6, 3), R(0, 2), K.generator(), multivariate, multivariate.variable("x")]
    for base in (R, K):
        series = base.series([1, 1, 2])
        values += [base.matrix([[1, 2], [3, 4]]), base.polynomial([-1, 0, 1])]
        values += [series, series.laurent_series(), base.residue_field()]
    values += [R.matrix([]), R.polynomial([]), R.series([]), R.residue_field().generator()]
    return [*values, K.automorphisms()[1]]


def test_no_argument_reaches_a_panic(capfd, tmp_path, monkeypatch):
    """Calls every method of every class with each of many arguments, most of them wrong."""
    monkeypatch.chdir(tmp_path)
    values = specimens()
    extremes = [0, -1, 2, 2**63 - 1, -(2**63), 2**64 - 1, 10**30, math.inf, Fraction(1, 5), None]
    arguments = [*values, *extremes, "", "x", [], [1, 2], [[]], [2**63], Qp(5)(1), zpl.Random(0)]
    operators = "add radd sub mul truediv rtruediv pow matmul rmatmul lshift rshift eq getitem call"
    dunders = {f"__{name}__" for name in operators.split()}
    calls = 0
    for value in values:
        for name in (name for name in dir(value) if name in dunders or name[0] != "_"):
            method = getattr(value, name)
            count = 1 if name in dunders else len(inspect.signature(method).parameters)
            choices = arguments if count < 2 else [*extremes[:5], values[2], [1, 2], "x"]
            for chosen in itertools.product(choices, repeat=count):
                calls += 1
                try:
                    repr(method(*chosen))
                except zpl.InternalError as error:
                    pytest.fail(f"{value!r}.{name}{chosen}: {error}")
                except (zpl.Error, TypeError, ValueError, OverflowError, IndexError):
                    pass
    assert calls > 10_000
    assert capfd.readouterr() == ("", "")


def test_everything_public_has_a_docstring():
    for name in zpl.__all__:
        item = getattr(zpl, name)
        if isinstance(item, type) or inspect.isfunction(item):
            members = [] if hasattr(item, "_fields") else vars(item).items()
            assert item.__doc__, name
            assert [key for key, member in members if key[0] != "_" and not member.__doc__] == []
