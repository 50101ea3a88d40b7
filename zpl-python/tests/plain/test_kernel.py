"""The package in a real Jupyter kernel."""

import html

import nbclient
import nbformat

CELLS = [
    "from zpl_padic import Qp\nR = Qp(5)\nx = R(17, 3)\nx",
    "def loses(y):\n    return (x + y) - y  # the errors of y cancel",
    "R.record(lambda: loses(R(1, 1)))",
    "x == 17\nprint(R.guess_locations()[0])",
    "y = x - 17\nx / y",
]


def test_cells_show_latex_and_reports_and_are_named_in_errors():
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in CELLS])
    nbclient.NotebookClient(notebook, timeout=120, allow_errors=True).execute()
    number, _, report, guess, error = (cell.outputs for cell in notebook.cells)
    assert number[0].data["text/latex"] == r"$\displaystyle 2 + 3 \cdot 5 + O(5^{3})$"
    page = html.unescape(report[0].data["text/html"])
    assert "In[2]:2:12" in page and "the errors of y cancel" in page
    assert guess[0].text == "In[4]:1:1\n"
    assert error[0].ename == "DivisionByZeroError"
    assert error[0].evalue.endswith("(in `x / y` at In[5]:2:1)")
