"""The examples of the manual and of the package's docstring run, and print what they say."""

import doctest
import re

import zpl_padic
from balls import CHECKOUT

PAGE = (CHECKOUT / "docs" / "python.md").read_text()


def test_the_programs_print_the_text_that_follows_them(capsys):
    programs = re.findall(r"```python\n(.*?)```\s*```text\n(.*?)```", PAGE, re.S)
    assert len(programs) == PAGE.count("```python") > 0
    for program, output in programs:
        exec(program, {})
        assert capsys.readouterr().out == output


def test_the_sessions(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "\n".join(re.findall(r"```pycon\n(.*?)```", PAGE, re.S))
    session = doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session)
    assert result.failed == 0 < result.attempted


def test_the_docstring():
    result = doctest.testmod(zpl_padic)
    assert result.failed == 0 < result.attempted
