"""Sets SageMath up, whether it is a full installation or some packages of passagemath."""

from importlib import import_module
from importlib.util import find_spec

_PACKAGES = ["passagemath_pari", "passagemath_modules", "passagemath_flint"]

if all(find_spec(name) for name in _PACKAGES):
    for name in _PACKAGES:
        import_module(name)
elif find_spec("sage") and find_spec("sage.all"):
    import_module("sage.all")
else:
    raise ImportError(
        "zpl_padic.sage needs SageMath. Install this package there, with `sage -pip install`, "
        f"or run `pip install {' '.join(_PACKAGES).replace('_', '-')}`."
    )
