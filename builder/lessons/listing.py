"""Source code for the page: found in the package, and coloured."""

import inspect
import pkgutil
import textwrap
from dataclasses import dataclass
from pathlib import Path

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name

from builder.lessons.lesson import LessonError
from builder.paths import ROOT


@dataclass(frozen=True)
class Listing:
    name: str
    file: str
    line: int
    html: str


def colour(code: str, language: str) -> str:
    spans = highlight(code, get_lexer_by_name(language or "text"), HtmlFormatter(nowrap=True))
    return f'<pre class="listing" tabindex="0"><code>{spans}</code></pre>'


def find_listing(dotted: str) -> Listing:
    """The source of a function, method or class such as "erdlite.render.resample.taps", as it is today."""
    try:
        found = inspect.unwrap(pkgutil.resolve_name(dotted))
        lines, line = inspect.getsourcelines(found)
    except (ImportError, AttributeError, TypeError, ValueError) as error:
        raise LessonError(f"there is no code called {dotted} to show: {error}") from error
    file = Path(inspect.getfile(found)).resolve().relative_to(ROOT).as_posix()
    return Listing(dotted.rpartition(".")[2], file, line, colour(textwrap.dedent("".join(lines)), "python"))
