"""The parents: constructors, coercion, conversion and pickling."""

import copy
import gc
import subprocess
import sys
from fractions import Fraction

import pytest

import zpl_padic
from sage_support import (
    FIELDS,
    GF,
    INTEGERS,
    QQ,
    RR,
    ZZ,
    Infinity,
    Mod,
    O,
    PrecisionError,
    Qp,
    QpLC,
    QpLP,
    Qq,
    Suite,
    Zmod,
    Zp,
    ZpCA,
    ZpLC,
    ZpLF,
    ZpLP,
    dumps,
    factory,
    fresh,
    loads,
    matrix,
    pari,
    set_random_seed,
)

ALL = INTEGERS + FIELDS
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning")


@pytest.mark.parametrize("constructor", ALL)
@pytest.mark.parametrize("arguments", [(2,), (7, 30)])
def test_sagemaths_test_suite(constructor, arguments):
    set_random_seed(0)
    Suite(fresh(constructor, *arguments)).run(raise_on_failure=True, max_runs=60)


@pytest.mark.parametrize("name", ["ZpLC", "QpLC", "ZpLF", "QpLF"])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"prec": 7, "label": "named"},
        {"print_mode": "digits"},
        {"print_mode": "terse", "print_pos": False},
        {"print_mode": "val-unit", "names": "p"},
        {"print_mode": "bars", "print_sep": ","},
        {"print_mode": {"mode": "series", "max_ram_terms": 3}, "show_prec": False},
    ],
)
def test_parents_and_numbers_print_as_sagemaths_own(name, options):
    ours, theirs = (getattr(module, name)(5, **options) for module in (zpl_padic.sage, factory))
    assert repr(ours) == repr(theirs)
    assert ours.precision_cap() == theirs.precision_cap()
    inputs = [(0,), (1,), (-85, 4), (0, 3), (QQ((2, 3)),), (5**30,), (7, 100)]
    for arguments in inputs + [(QQ((17, 25)), 2)] * ours.is_field():
        x, y = ours(*arguments), theirs(*arguments)
        assert (repr(x), x._latex_(), x.str("terse")) == (repr(y), y._latex_(), y.str("terse"))
    assert repr(ours(1) - ours(6)) == repr(theirs(1) - theirs(6))


def test_caps():
    rings = [ZpLC(5), ZpLC(5, 30), ZpLC(5, (10, 15)), ZpLF(5, 8), ZpLP(5), ZpLP(5, (10, 15))]
    caps = [(ring.precision_cap_relative(), ring.precision_cap_absolute()) for ring in rings]
    assert caps == [(20, 40), (30, 60), (10, 15), (8, Infinity), (20, Infinity), (10, 15)]
    assert [str(ring(0)) for ring in rings[2:]] == ["O(5^15)", "0", "0", "O(5^15)"]
    assert ZpLC(5, (None, 10))(1).precision_absolute() == 10


def test_only_the_default_cap_has_guard_digits():
    def somos(ring):
        a, b, c, d = (ring(n, 15) for n in (1, 1, 1, 3))
        for _ in range(97):
            a, b, c, d = b, c, d, (b * d + c * c) / a
        return d

    assert repr(somos(ZpLC(2, 20))) == repr(somos(factory.ZpLC(2, 20)))
    assert somos(ZpLC(2, 20)).is_precision_capped()
    assert somos(ZpLC(2)).precision_absolute() == 15
    assert not somos(ZpLC(2)).is_precision_capped()
    x, third = ZpLC(2)(5, 15), ZpLC(2)(QQ((1, 3)))
    assert (x / x).precision_absolute() == 20
    assert third == third.lift()
    assert (third - 1).is_precision_capped()


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: ZpLC(6), ValueError, "prime"),
        (lambda: ZpLC(5, 0), ValueError, "cap of at least 1"),
        (lambda: ZpLC(5, (1, 2, 3)), ValueError, "relative cap"),
        (lambda: ZpLF(5, (10, 20)), TypeError, "no absolute cap"),
        (lambda: ZpLC(5, print_mode="roman"), ValueError, "mode"),
        (lambda: ZpLC(5)(QQ((1, 5))), ValueError, "not in Z_5"),
        (lambda: ZpLC(5)(0.5), TypeError, "not exact"),
        (lambda: ZpLC(5)(RR(2)), TypeError, "not exact"),
        (lambda: ZpLC(5)(Zp(7)(1)), TypeError, "7-adic"),
        (lambda: ZpLC(5)(Mod(1, 7)), TypeError, "no 5-adic digit"),
        (lambda: ZpLC(5)(1) + ZpLP(5)(1), TypeError, "unsupported operand"),
        (lambda: ZpLC(5)(1) + ZpLC(5, label="other")(1), TypeError, "unsupported operand"),
        (lambda: ZpLC(5).precision().precision_lattice([1]), TypeError, "not a number of"),
        (
            lambda: QpLP(5).extension(ZZ["x"]([2, 0, 1]), names="a"),
            NotImplementedError,
            "zpl_padic",
        ),
    ],
)
def test_bad_input_names_its_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_one_lattice_serves_the_ring_the_field_and_every_print_mode():
    ring = ZpLP(5, 30)
    field, terse = ring.fraction_field(), ring.change(print_mode="terse")
    assert field is QpLP(5, prec=30)
    assert field.integer_ring() is ring
    assert terse is ZpLP(5, 30, "terse")
    x = ring(2, 3)
    assert (x - field(x)).precision_absolute() >= 30
    assert (x - terse(x)).precision_absolute() >= 30
    assert {y.parent() for y in (x / x, ~x, x**-1, x + QQ((1, 2)), x * field(1))} == {field}
    assert {y.parent() for y in (x + 1, 2 * x, ZZ(2) - x, x**2, -x)} == {ring}
    assert (x * QQ["t"].gen()).parent() is field["t"]
    assert (x * matrix(QQ, 2)).base_ring() is field


def test_change():
    ring = ZpLC(5)
    assert ring.change(prec=30) is ZpLC(5, 30)
    assert ring.change(p=7, field=True) is QpLC(7)
    assert ring.change(type="lattice-proved", label="a") is ZpLP(5, label="a")
    assert ring.change(type="capped-rel") is Zp(5)


@pytest.mark.parametrize("constructor", FIELDS)
def test_numbers_convert_to_and_from_sagemaths(constructor):
    field = constructor(5)
    for ball in (Qp(5)(QQ((17, 25)), 3), Qp(5)(0, -2), Qp(5)(-85, 4), Qp(5)(QQ((1, 3)))):
        ours = field(ball)
        assert repr(ours) == repr(ball) == repr(Qp(5, 30)(ours)) == repr(Qp(5)(ours))
        assert repr(field(pari(ours))) == repr(ball) == repr(field(str(ours)))
    x = field(17, 3)
    assert str(x) == str(Zp(5)(x)) == str(ZpCA(5)(x)) == str(field(factory.ZpLC(5)(17, 3)))
    assert str(field(Qq(ZZ(25), names="a")(x))) == str(x) == str(field(Mod(17, 125)))
    assert str(Qp(5)(x, 2)) == str(x + O(ZZ(25))) == str(field(17, relprec=2)) == "2 + 3*5 + O(5^2)"
    assert str(O(field(25))) == "O(5^2)"
    assert (ZZ(x), QQ(field(Fraction(-1, 3), 9)), GF(5)(x), Zmod(25)(x)) == (17, QQ((-1, 3)), 2, 17)
    assert x == Zp(5)(17, 2)
    assert (field.integer_ring()(x) + Qp(5)(1)).parent() is field
    with pytest.raises(ValueError, match="valuation"):
        Zp(5)(x / 5)


def test_other_caps_coerce_and_convert_multiple_keeps_correlations():
    low, high = ZpLP(2, 20), ZpLP(2, 50)
    x, y = low(987, 10), low(21, 5)
    assert str(x + high(1)) == str(x + 1)
    u, v, three = high.convert_multiple(x + y, x - y, 3)
    assert (u + v).precision_absolute() == 11
    assert three.precision_absolute() == 50
    assert (high(x + y) + high(x - y)).precision_absolute() == 5


@pytest.mark.parametrize("constructor", ALL)
def test_a_pickled_matrix_or_polynomial_keeps_its_correlations(constructor):
    ring = fresh(constructor, 2, print_mode="digits")
    x, y = ring(987, 10), ring(21, 5)
    assert loads(dumps(ring)) is ring
    assert repr(loads(dumps(x))) == repr(x)
    assert (copy.deepcopy([x])[0] - x).precision_absolute() >= 20
    for whole in (matrix([[x + y, x - y]]), ring["t"]([x + y, x - y])):
        for other in (loads(dumps(whole)), copy.deepcopy(whole)):
            assert other.parent() is whole.parent()
            assert sum(other.list()).precision_absolute() == 11


def test_a_pickle_opens_in_a_new_process():
    ring = fresh(ZpLP, 5)
    assert ring(0, 3) == 0
    script = "x = pickle.load(sys.stdin.buffer); print(x, x.parent().number_of_guesses())"
    command = [sys.executable, "-c", f"import pickle, sys; {script}"]
    pickled = dumps(ring(17, 3), compress=False)
    result = subprocess.run(command, input=pickled, capture_output=True, check=True)
    assert result.stdout.decode().strip() == "2 + 3*5 + O(5^3) 1"


def test_a_sketched_ring_pickles_more_numbers_than_it_can_save_together():
    ring = fresh(QpLP, 5, sketched=1)
    m = matrix(ring, 2, [ring(n, 6) for n in (1, 2, 3, 4)]).inverse()
    assert repr(loads(dumps(m))) == repr(m)


def test_variables_go_with_their_numbers():
    ring = fresh(QpLC, 5)
    x, lattice = ring(2, 10), ring.precision()
    (ring["t"]([x, 1]) ** 3).discriminant()
    gc.collect()
    before = lattice.ambient_dimension()
    powers = [x**n for n in range(2, 12)]
    assert lattice.ambient_dimension() == before + 10
    assert sum(any(y is power for power in powers) for y in lattice.tracked_elements()) == 10
    del powers
    assert lattice.ambient_dimension() == before


def test_guesses_and_reports_name_the_users_line():
    ring = fresh(QpLP, 5)
    f = ring["x"]([1, 1, ring(0, 3)])
    assert str(f) == "O(5^3)*x^2 + (1 + O(5^20))*x + 1 + O(5^20)"
    assert ring.number_of_guesses() == 0
    line = sys._getframe().f_lineno + 1
    assert f.degree() == 1
    assert [(place.file, place.line) for place in ring.guess_locations()] == [(__file__, line)]
    report = ring.record(lambda: matrix(ring, 2, [1, 2, 3, 4]).inverse()).report
    assert {site.place.file for site in report.sites} == {__file__}


def test_a_ring_can_refuse_guesses():
    ring = fresh(QpLP, 5, refuse_guesses=True)
    x, one = ring["x"].gen(), ring(1, 4)
    for call in (matrix(ring, 2, [one, 1, 1, 1]).rank, (x * x - 2 * x + one).roots):
        with pytest.raises(PrecisionError):
            call()


def test_random_elements_follow_sagemaths_seed():
    def draw():
        set_random_seed(3)
        return [QpLC(3).random_element(prec=5) for _ in range(20)]

    assert repr(draw()) == repr(draw())
    assert {x.precision_absolute() for x in draw()} == {5}
    assert len({x.lift() for x in draw()}) > 15
    assert ZpLC(3)["x"].random_element(degree=3, prec=4)[3].precision_absolute() == 4


def test_the_algebra_counts_no_guess_that_it_does_not_need():
    field = fresh(QpLP, 5)
    u, x = field(2, 5), field["x"].gen()
    m, f = matrix(field, 2, [u, 1, 3, 7]), (x - u) * (x - 1)
    results = [2 * m, m / u, m + 1, m**-3, m.charpoly(), f(m), f / 2, f.roots(), f.gcd(x + 2)]
    assert all(map(str, results))
    assert len(f.factor()) == 2
    assert field.number_of_guesses() == 0


def test_the_test_suites_of_matrices_and_polynomials():
    ring = fresh(ZpLP, 5)
    for space in (ring["x"], ring.fraction_field()["x"], matrix(ring, 2).parent()):
        Suite(space).run(raise_on_failure=True, max_runs=30)


def test_sagemaths_own_rings_keep_their_classes():
    for ring in (Zp(5), factory.ZpLC(5), QQ):
        assert type(matrix(ring, 2)).__module__.startswith("sage.")
        assert type(ring["x"].gen()).__module__.startswith("sage.")


def test_the_plain_package_shares_the_variables_and_has_the_extensions():
    field = fresh(QpLP, 5)
    c, x = field(2, 6), field["x"].gen()
    extension = zpl_padic.Extension((x * x - c).plain())
    norm = field(extension.generator().norm())
    assert norm.precision_absolute() == 6
    assert (norm + c).valuation() >= 12
    assert field["x"]((x - c).plain()) == x - c
    with pytest.raises(ValueError, match="not in Z_5"):
        field.integer_ring()["x"]((x / 5).plain())
