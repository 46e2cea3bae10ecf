"""Source code for the page: found in the package, and coloured."""

import ast
import inspect
import pkgutil
import textwrap
from dataclasses import dataclass
from pathlib import Path

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name

from builder.lessons.lesson import Lesson, LessonError
from builder.paths import ROOT
from figures.serve import lesson_module


@dataclass(frozen=True)
class Listing:
    name: str
    file: str
    line: int
    html: str


def colour(code: str, language: str) -> str:
    spans = highlight(code, get_lexer_by_name(language or "text"), HtmlFormatter(nowrap=True))
    # Each line is told its indent, so that on a narrow screen it can wrap without seeming to leave its block.
    lines = "".join(
        f'<span class="line" style="--indent: {len(plain) - len(plain.lstrip(" "))}ch">{line}\n</span>'
        for plain, line in zip(code.strip("\n").split("\n"), spans.split("\n"), strict=False)
    )
    return f'<pre class="listing" tabindex="0"><code>{lines}</code></pre>'


def find_listing(dotted: str) -> Listing:
    """The source of a function, method or class such as "erdlite.render.resample.taps", as it is today."""
    try:
        found = inspect.unwrap(pkgutil.resolve_name(dotted))
        lines, line = inspect.getsourcelines(found)
    except (ImportError, AttributeError, TypeError, ValueError) as error:
        raise LessonError(f"there is no code called {dotted} to show: {error}") from error
    file = Path(inspect.getfile(found)).resolve().relative_to(ROOT).as_posix()
    return Listing(dotted.rpartition(".")[2], file, line, colour(textwrap.dedent("".join(lines)), "python"))


def plain_listing(lesson: Lesson, names: list[str]) -> str:
    """Functions of the lesson's plain.py, as one listing."""
    module = lesson_module(lesson.sources, "plain") if "plain" in lesson.sources else None
    for name in names:
        if not hasattr(module, name):
            raise LessonError(f"plain.py has no function called {name} to show")
    return colour(without_types("\n\n".join(inspect.getsource(getattr(module, name)) for name in names)), "python")


def without_types(code: str) -> str:
    """The code less its annotations, which a beginner need not read. Each must stand on one line."""
    notes = [getattr(node, "returns", None) or getattr(node, "annotation", None) for node in ast.walk(ast.parse(code))]
    lines = code.encode().split(b"\n")  # ast counts columns in bytes
    for note in sorted(filter(None, notes), key=lambda note: -note.col_offset):
        line = lines[note.lineno - 1]
        lines[note.lineno - 1] = line[: note.col_offset].rstrip(b":-> ") + line[note.end_col_offset :]
    return b"\n".join(lines).decode()
