"""The rings of the ZpL paper, as SageMath parents.

Import them after SageMath's own names, and a script runs on them unchanged::

    sage: from zpl_padic.sage import ZpLC, QpLC, ZpLF, QpLF, ZpLP, QpLP
    sage: x = ZpLP(3, print_mode="digits")(121, 5)
    sage: x + x + x
    ...111110

``ZpLP`` and ``QpLP`` are the proved model. They have no absolute cap unless
``prec=(relative, absolute)`` gives one.

What differs from SageMath's ``ZpLC``:

- Without ``prec``, numbers enter and print with 20 digits, but steps keep a full machine word. So
  SOMOS-4 has the paper's 15 digits in ``ZpLC(2)``, and 10 in ``ZpLC(2, 20)``.
- Z_p, Q_p and all print modes share a lattice, but other caps have their own. Between those,
  ``R.convert_multiple(*xs)`` keeps correlations, and coercion does not.
- ``Zp`` and ``Qp`` coerce into these rings, so ``x + O(5^3)`` works. Z_p refuses 1/p, and floats
  are refused.
- A polynomial keeps and prints a coefficient O(p^n). Over Z_p, a quotient or a remainder that is
  not integral is over Q_p.
- Roots that the digits do not separate are one multiple root, and count as a guess.
  ``roots(secure=True)`` refuses them, as ``factor`` does.
- A pickled matrix or polynomial keeps its correlations, and a list of numbers does not.
- Computed numbers with fewer digits than the cap hash apart even if they are equal, so that no
  cache takes one for another. Inputs with the same digits hash alike, so ``EllipticCurve`` may
  return an earlier curve for them, which counts as a guess.
- ``extension``, Tate algebras, ``precision().history()`` and ``infer_precision`` are not supported.

The import wraps SageMath's choice of a class for dense matrices and polynomials, and its conversion
to ``Zp`` and ``Qp``. Other rings are not affected.
"""

from . import _startup  # noqa: F401  (SageMath must be set up before its modules are imported)
from ._dispatch import install
from ._factory import QpLC, QpLF, QpLP, ZpLC, ZpLF, ZpLP

__all__ = ["QpLC", "QpLF", "QpLP", "ZpLC", "ZpLF", "ZpLP"]

install()
