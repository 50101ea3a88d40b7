"""Numbers in other processes and in files."""

import pickle
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pytest

import zpl_padic as zpl
from balls import CHECKOUT, MODELS
from zpl_padic import Zp


def correlated(R):
    x, y = R(987, 10), R(21, 5)
    return [x + y, x - y]


def total(snapshot):
    u, v = snapshot.load()
    return u.ring().save([u + v])


@pytest.mark.parametrize("model", MODELS)
def test_a_pickle_keeps_settings_and_correlations(model):
    R = Zp(2, model=model, cap=30, print_mode="terse")
    u, v = pickle.loads(pickle.dumps(R.save(correlated(R)))).load()
    assert u.ring() is v.ring() is not R and repr(u.ring()) == repr(R)
    assert str(u + v) == ("22 + O(2^5)" if model == "interval" else "1974 + O(2^11)")


def test_a_snapshot_goes_to_a_worker_and_back():
    R = Zp(2, print_mode="terse")
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        [x] = R.load(pool.submit(total, R.save(correlated(R))).result())
    assert x.ring() is R and str(x) == "1974 + O(2^11)"


def test_a_file_of_the_rust_library_opens():
    text = (CHECKOUT / "tests" / "cases" / "snapshots" / "1-proved.txt").read_text()
    assert str(zpl.Snapshot(text)) == text.rstrip() and zpl.Snapshot(text).load()
    with pytest.raises(zpl.ParseError):
        zpl.Snapshot(text[:-20])


def test_files(tmp_path):
    R, first, second = Zp(2, print_mode="terse"), tmp_path / "first", str(tmp_path / "second")
    R.save_file(correlated(R), first)
    zpl.Snapshot.read_file(first).write_file(second)
    assert str(sum(R.load_file(second))) == "1974 + O(2^11)"
    with pytest.raises(OSError, match="missing") as caught:
        R.load_file(tmp_path / "missing")
    assert caught.type is zpl.FileError
