"""Times operations on numbers beside SageMath's Qp, in one process: `python benches/speed.py`."""

import gc
import time
import timeit

import sage.all__sagemath_pari  # noqa: F401
from sage.rings.padics.factory import Qp as SageQp

from zpl_padic import Model, Qp

OPERATIONS = ["x + y", "x * y", "x / y", "3 * x", "-x", "x**5", "x == y", "x == z"]
OPERATIONS += ["x.valuation()", "R(17, 20)", "x.log()"]
MODELS: list[Model] = ["interval", "cap", "float", "proved"]
ROUNDS, CALLS = 9, 20_000


def operands(ring: object) -> dict[str, object]:
    """Units of 20 digits. `z` has the digits of `x`, so that `x == z` counts a guess."""
    assert callable(ring)
    x, y = 31_415_926_535_897_933, 27_182_818_284_590_452
    return {"R": ring, "x": ring(x, 20), "y": ring(y, 20), "z": ring(x, 20)}


def main() -> None:
    rings = [SageQp(7, 22), *(Qp(7, model=model) for model in MODELS)]
    print("Nanoseconds of processor time, and the ratio to SageMath's Qp")
    print(f"{'':14}{'SageMath':>9}" + "".join(f"{model:>14}" for model in MODELS))
    for operation in OPERATIONS:
        timers = [
            timeit.Timer(operation, "gc.enable()", time.process_time, {"gc": gc, **operands(ring)})
            for ring in rings
        ]
        calls = CALLS // 10 if "log" in operation else CALLS
        rounds = [[timer.timeit(calls) for timer in timers] for _ in range(ROUNDS)]
        theirs, *ours = (1e9 * min(times) / calls for times in zip(*rounds, strict=True))
        print(f"{operation:14}{theirs:9.0f}" + "".join(f"{t:8.0f} {t / theirs:5.2f}" for t in ours))


if __name__ == "__main__":
    main()
