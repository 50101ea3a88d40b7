"""Ctrl-C, watchers, threads, the garbage collector and fork.

The long calls here would run far longer than any test waits before it stops them.
"""

import gc
import os
import signal
import subprocess
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

import zpl_padic as zpl
from balls import holds, somos
from zpl_padic import Qp, Zp


def random_matrix(R, size, digits=10):
    source = zpl.Random(1)
    return R.matrix([R.random_element(source, digits) for _ in range(size)] for _ in range(size))


def assert_computes_rightly(R):
    term = somos([R(u, 15) for u in (1, 1, 1, 3)], 20)
    assert holds(term, somos([Fraction(u) for u in (1, 1, 1, 3)], 20))
    assert term.precision_absolute() >= 10


class Stop(Exception):
    pass


@pytest.fixture
def R():
    return Qp(7)


@pytest.fixture
def long_call(R):
    m = random_matrix(R, 90)
    return lambda: (m**1000).charpoly()


def press_ctrl_c_soon():
    """From another thread, which runs only if the long call lets it."""
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:  # as in a shell's background job
        signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()


def test_ctrl_c_stops_a_call_and_leaves_the_ring_usable(R, long_call, capfd):
    alive = R.live_variables()
    press_ctrl_c_soon()
    with pytest.raises(KeyboardInterrupt):
        long_call()
    assert R.live_variables() == alive
    assert_computes_rightly(R)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    "wrap",
    [
        lambda R, job: R.record(lambda: job(R)),
        lambda R, job: R.run_to_precision(5, job),
        lambda R, job: R.least_relative_cap(20, job),
    ],
)
def test_ctrl_c_passes_through_recordings_and_searches(R, wrap):
    def job(ring):
        m = random_matrix(ring, 90)
        press_ctrl_c_soon()
        return (m**1000).entries()

    with pytest.raises(KeyboardInterrupt):
        wrap(R, job)
    assert_computes_rightly(R)


def test_a_watcher_sees_progress_and_stops_the_call(R, long_call):
    seen = []
    R.set_watcher(lambda progress: seen.append(progress) or len(seen) == 3)
    with pytest.raises(zpl.InterruptedCallError):
        long_call()
    assert len(seen) == 3 and seen[-1].operation == "pow" and seen[0].steps <= seen[-1].steps
    R.clear_watcher()
    assert_computes_rightly(R)


def test_a_watcher_stops_plain_arithmetic_once(R):
    answers = iter([True])
    R.set_watcher(lambda progress: next(answers, False))
    x = R(1, 5)
    with pytest.raises(InterruptedError):
        while x != 2:
            x * x
    assert random_matrix(R, 3).rank() == 3


def test_a_search_passes_the_watcher_on(R):
    R.set_watcher(lambda progress: True)
    with pytest.raises(zpl.InterruptedCallError):
        R.run_to_precision(5, lambda ring: (random_matrix(ring, 90) ** 1000).entries())


def test_a_watcher_may_compute_and_free_numbers_but_not_change_the_operand(R):
    m, spare = random_matrix(R, 90), [R(k, 5) for k in range(10)]

    def watcher(progress):
        assert_computes_rightly(R)
        spare.pop()
        with pytest.raises(zpl.BusyError):
            m[0, 0] = 1
        if len(spare) == 8:
            raise Stop

    R.set_watcher(watcher)
    with pytest.raises(Stop):
        m**1000
    assert R.live_variables() == 90 * 90 + 8


def test_threads_share_a_ring():
    R = Zp(2, print_mode="digits")

    def term(_):
        return somos([R(u, 15) for u in (1, 1, 1, 3)], 100)

    with ThreadPoolExecutor(4) as pool:
        terms = list(pool.map(term, range(40)))
    assert {str(x) for x in terms} == {"...001001001110001"}
    del terms
    assert R.live_variables() == 0


def test_a_thread_waits_for_a_long_call_and_frees_numbers_meanwhile(R, long_call):
    alive, spare = R.live_variables(), [R(k, 5) for k in range(100)]
    is_inside, has_freed, events = threading.Event(), threading.Event(), []

    def watcher(progress):
        if not is_inside.is_set():
            is_inside.set()
            has_freed.wait()
            return False
        events.append("stopped")
        R.clear_watcher()
        return True

    def other():
        is_inside.wait()
        spare.clear()
        has_freed.set()
        assert_computes_rightly(R)
        events.append("computed")

    R.set_watcher(watcher)
    with ThreadPoolExecutor(1) as pool:
        done = pool.submit(other)
        with pytest.raises(zpl.InterruptedCallError):
            long_call()
        done.result()
    assert events == ["stopped", "computed"] and R.live_variables() == alive


def test_calls_that_are_suspended_in_turn_give_the_digits_of_one(R):
    m = random_matrix(R, 12)

    def digits():
        return str((m**5).inverse().charpoly())

    expected, suspensions = digits(), []
    R.set_watcher(suspensions.append)

    def repeat(_):
        while len(suspensions) < 8:
            assert digits() == expected

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(repeat, range(3)))
    assert R.live_variables() == 12 * 12


def test_recorded_code_may_use_threads_but_only_one_records(R):
    with ThreadPoolExecutor(1) as pool:
        assert R.record(lambda: pool.submit(lambda: R(1, 3) + 1).result()).report.steps == 2
        overlap = R.record(lambda: pool.submit(R.record, R.one).result())
    assert isinstance(overlap.error, zpl.BusyError)


def test_the_collector_frees_cycles_on_any_thread(R):
    def litter():
        for k in range(2000):
            cycle = [R(k, 5) * 3]
            cycle.append(cycle)

    with ThreadPoolExecutor(4) as pool:
        for done in [pool.submit(litter) for _ in range(4)]:
            done.result()
        pool.submit(gc.collect).result()
    assert R.live_variables() == 0


def test_a_finalizer_may_compute_while_a_result_is_made(R):
    results = []

    class Cycle:
        def __del__(self):
            results.append((R(2, 5) * 3).lift())

    m = random_matrix(R, 40)
    for _ in range(5):
        cycle = Cycle()
        cycle.itself = cycle
        del cycle
        assert len(m.entries()) == 1600
    gc.collect()
    assert results == [6] * 5


def test_a_ring_whose_watcher_holds_its_values_is_collected():
    R = Qp(5)
    K = R.extension("x^2 - 5")
    values = (R, R(1), K, K.automorphisms()[0], K.residue_field(), R.precision_lattice([]))
    R.set_watcher(lambda progress, values=values: False)
    ring = weakref.ref(R)
    del R, K, values
    gc.collect()
    assert ring() is None


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_child_computes_in_a_ring_that_another_thread_was_using(R, long_call):
    is_inside, has_forked = threading.Event(), threading.Event()
    R.set_watcher(lambda progress: is_inside.set() or has_forked.wait())
    with ThreadPoolExecutor(1) as pool:
        stopped = pool.submit(long_call)
        is_inside.wait()
        child = os.fork()
        if child == 0:
            status = 1
            try:
                signal.signal(signal.SIGALRM, signal.SIG_DFL)
                signal.alarm(60)
                R.clear_watcher()
                assert_computes_rightly(R)
                R.set_watcher(lambda progress: True)
                with pytest.raises(zpl.InterruptedCallError):
                    long_call()
                status = 0
            finally:
                os._exit(status)
        has_forked.set()
        assert isinstance(stopped.exception(), zpl.InterruptedCallError)
    assert os.waitpid(child, 0)[1] == 0
    R.clear_watcher()
    assert_computes_rightly(R)


def test_the_interpreter_exits_while_a_daemon_thread_holds_a_ring():
    program = """
import threading, zpl_padic

R = zpl_padic.Qp(7)
is_inside = threading.Event()
R.set_watcher(eval("lambda progress: event.set()", {"event": is_inside}))
m = R.matrix([R(i**j, 9) for j in range(90)] for i in range(90))

class Late:
    def __del__(self, x=R(2, 3)):
        print(x * x)

late = Late()
threading.Thread(target=m.pow, args=(1000,), daemon=True).start()
is_inside.wait()
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=120)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"4 + O(7^3)\n", b"")
