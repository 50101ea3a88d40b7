"""The paper's examples, as the notebook has them: through the preparser, and in a real kernel."""

import ast
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import sage_support
from sage_support import preparse

NOTEBOOK = Path(__file__).parents[2] / "paper.ipynb"

# The outputs that the paper prints, for the examples whose inputs it gives.
PRINTED = {
    "somos4(u0, u1, u2, u3, 18)": "...100000000000111",
    "somos4(u0, u1, u2, u3, 100)": "...001001001110001",
    "v = Z2(173,10); v": "...0010101101",
    "v.precision_absolute()": "10",
    "L.precision_lattice([x,y])": "[1024    0]\n[   0   32]",
    "L.precision_lattice([u,v])": "[  32 2016]\n[   0 2048]",
    "u, v": "(...10000, ...00110)",
    "u + v": "...11110110110",
    "L.number_of_diffused_digits([x,y]), L.number_of_diffused_digits([u,v])": "(0, 6)",
}
GROEBNER = "[x^3, x*y + ...111100010*x^2, y^2 + ...1111111001*x^2, z + ...0000000010*x]"


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def last_line(cell):
    return cell.source.splitlines()[-1]


def texts(cell):
    return [output.data["text/plain"] for output in cell.outputs]


def run(model):
    """The value of each cell, by its last line, with `model` in place of LC."""
    names, values = {}, {}
    exec("from sage_support import *", names)
    for cell in code_cells(nbformat.read(NOTEBOOK, as_version=4)):
        source = cell.source.replace("= ZpLC, QpLC", f"= Zp{model}, Qp{model}")
        tree = ast.parse(preparse(source))
        last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
        exec(compile(tree, "<cell>", "exec"), names)
        if last:
            expression = ast.Expression(last.value)
            values[last_line(cell)] = eval(compile(expression, "<cell>", "eval"), names)
    return values


@pytest.fixture(scope="module", params=["LC", "LF", "LP"])
def values(request):
    return run(request.param)


def test_the_papers_own_digits(values):
    assert {line: repr(values[line]) for line in PRINTED} == PRINTED


def test_split_operations_gain_what_single_ones_do(values):
    for line, precision in [("3*x, x + x + x", 6), ("x^3, x * x * x", 6), ("u + v, 2*x", 11)]:
        first, second = values[line]
        assert repr(first) == repr(second)
        assert first.precision_absolute() == precision


def test_linear_algebra(values):
    assert all(entry.precision_relative() > 0 for entry in values["M"].list())
    assert repr(-values["M.charpoly()"][0]) == repr(values["M.determinant()"])


def test_euclid_finds_the_common_factor(values):
    common = values["D = x^5 + random_element(S, degree=4, prec=8); D"]
    assert repr(values["euclidean(D*P, D*Q)"]) == repr(common)


def test_groebner_basis(values):
    assert repr(values["g.sort(); g"]) == GROEBNER


def test_the_differential_equation_gives_its_solution_back(values):
    found = values["u = Newton_Iteration_Solver(g, h, 4); u[15]"]
    assert repr(found) == repr(values["y[15]"])
    assert found.precision_absolute() == 10


def test_the_session_in_the_manual():
    manual = (NOTEBOOK.parents[1] / "docs" / "sagemath.md").read_text()
    steps = re.findall(r"^sage: (.*)\n(?!sage:|```)(.*)|^sage: (.*)", manual, re.MULTILINE)
    names = dict(vars(sage_support))
    for question, answer, statement in steps:
        if question:
            assert repr(eval(preparse(question), names)) == answer
        else:
            exec(preparse(statement), names)
    assert any(question for question, _, _ in steps)


def test_the_notebook_runs_in_a_kernel_and_shows_what_it_stores():
    stored, notebook = (nbformat.read(NOTEBOOK, as_version=4) for _ in range(2))
    NotebookClient(notebook, timeout=600).execute()
    shown = {}
    for old, new in zip(code_cells(stored), code_cells(notebook), strict=True):
        assert all(output.output_type == "execute_result" for output in new.outputs)
        if last_line(new) != "recording.report":
            assert texts(new) == texts(old)
        shown[last_line(new)] = new.outputs[0].data if new.outputs else None
    assert {line: shown[line]["text/plain"] for line in PRINTED} == PRINTED
    assert shown["u + v"]["text/latex"] == "$...11110110110$"
    assert re.search(r"b\s*\*\s*d", shown["recording.report"]["text/html"])
