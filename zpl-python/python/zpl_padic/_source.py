"""Where a frame is in its program, for errors, guesses and recordings."""

import linecache
import os
import sys
from itertools import islice
from types import FrameType
from typing import NamedTuple

_OWN_FOLDER = os.path.dirname(__file__)


class Source(NamedTuple):
    """The expression that a frame is evaluating. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    expression: str
    """Its first line; empty if the source is unknown."""
    listing: str
    """The whole source, if no file has it, as for a notebook's cell."""
    is_library: bool


def describe(frame: FrameType) -> Source:
    """The answer depends on the frame's code and instruction alone, so it can be cached."""
    path = frame.f_code.co_filename
    positions = islice(frame.f_code.co_positions(), max(frame.f_lasti, 0) // 2, None)
    line, last_line, start, end = next(positions, (None, None, None, None))
    line = line or frame.f_lineno or 1
    cell = _cell_name(path)
    if cell is None:
        linecache.checkcache(path)
    lines = linecache.getlines(path, frame.f_globals)
    # Python counts columns in bytes.
    text = lines[line - 1].encode(errors="replace") if line <= len(lines) else b""
    if start is None:
        start = len(text) - len(text.lstrip())
    column = len(text[:start].decode(errors="replace")) if text else start
    expression = text[start : end if last_line == line else None].decode(errors="replace")
    listing = "".join(lines) if cell or not os.path.isfile(path) else ""
    return Source(
        file=_valid(cell or path),
        line=line,
        column=column + 1,
        expression=expression.rstrip(),
        listing=_valid(listing),
        is_library=_is_library(path),
    )


def _valid(text: str) -> str:
    """The text without lone surrogates, which a file's name may have."""
    return text.encode(errors="replace").decode()


def _is_library(path: str) -> bool:
    folders = [_OWN_FOLDER, *getattr(sys.modules.get("sage"), "__path__", ())]
    return any(path.startswith(folder + os.sep) for folder in folders)


def _cell_name(path: str) -> str | None:
    """What IPython's own tracebacks call this source, such as `In[3]`, if it is a cell."""
    get_shell = getattr(sys.modules.get("IPython"), "get_ipython", None)
    compiler = getattr(get_shell and get_shell(), "compile", None)
    format_name = getattr(compiler, "format_code_name", None)
    label = format_name and format_name(path)
    return str(label[1]) if label else None
