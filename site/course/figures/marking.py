"""Running a student's code, and telling them what is wrong with it."""

import contextlib
import copy
import io
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from figures.images import to_image

FILENAME = "<your code>"
MOST_PRINTED = 10_000  #: characters; a loop that prints must not fill the memory
MOST_SHOWN = 6


class Wrong(Exception):
    """Raised by a check. Its message is the feedback that the student reads."""


@dataclass
class Verdict:
    passed: bool = False
    message: str = ""
    printed: str = ""
    shown: list[Image.Image] = field(default_factory=list)


@dataclass
class Student:
    """What the student's code defined."""

    names: dict[str, Any]

    def function(self, name: str) -> Callable[..., Any]:
        """The student's function. It gets copies of its arguments, so it cannot change the check's own data."""
        found = self.names.get(name)
        if not callable(found):
            raise Wrong(f"The check looks for a function called {name}, and your code does not define one.")

        def call(*arguments: object) -> object:
            result = found(*copy.deepcopy(arguments))
            if result is None:
                raise Wrong(f"{name} returned None. Does every path through it end in a return?")
            return result

        return call


def expect(
    call: str, got: Any, want: ArrayLike, *, tolerance: float = 1e-6, mistakes: Mapping[str, ArrayLike] | None = None
) -> None:
    """Raise `Wrong` unless `got` is `want`. `call` says what was asked.

    `mistakes` maps advice to the value that a known slip would give. The first that matches joins the feedback.
    """
    wanted = np.asarray(want)
    try:
        given = np.asarray(got, float)
    except (TypeError, ValueError):
        raise Wrong(f"{call} should give {_brief(wanted)}, but yours gives {got!r:.200}.") from None

    def matches(value: ArrayLike) -> bool:
        return given.shape == np.shape(value) and np.allclose(given, np.asarray(value, float), 0, tolerance)

    if matches(wanted):
        return
    advice = next((text for text, value in (mistakes or {}).items() if matches(value)), "")
    if given.shape != wanted.shape and wanted.size > 12:
        problem = f"{call} should have shape {wanted.shape}, but yours has shape {given.shape}."
    elif wanted.size > 12:
        at = tuple(np.argwhere(~np.isclose(given, wanted, 0, tolerance))[0].tolist())
        problem = f"{call} should have {_brief(wanted[at])} at {list(at)}, but yours has {_brief(given[at])}."
    else:
        problem = f"{call} should give {_brief(wanted)}, but yours gives {_brief(np.asarray(got))}."
    raise Wrong(f"{problem} {advice}".strip())


def _brief(value: ArrayLike) -> str:
    text = np.array2string(np.asarray(value), separator=", ", threshold=12, formatter={"float_kind": "{:.5g}".format})
    return " ".join(text.split())


class _Printed(io.StringIO):
    def write(self, text: str) -> int:
        super().write(text[: max(0, MOST_PRINTED - self.tell())])
        return len(text)


@contextlib.contextmanager
def _mine(borrowed: Mapping[str, str]) -> Iterator[None]:
    """Make a module called `mine` that holds each named function, from the code that goes with its name."""
    module = ModuleType("mine")
    for name, code in borrowed.items():
        names: dict[str, Any] = {"__name__": "mine", "show": lambda _: None}
        try:
            with contextlib.redirect_stdout(_Printed()):
                exec(compile(code, "<your earlier code>", "exec"), names)
            setattr(module, name, names[name])
        except Exception as error:
            raise Wrong(f"Your earlier code for {name} no longer runs. Mend it in its lesson. {error!r}") from error
    sys.modules["mine"] = module
    try:
        yield
    finally:
        sys.modules.pop("mine", None)


def mark(code: str, check: Callable[[Student], str], borrowed: Mapping[str, str] | None = None) -> Verdict:
    """Run the code in a fresh namespace, then the check, which returns its praise or raises `Wrong`.

    `borrowed` is the earlier code behind each function that it may import from `mine`.
    """
    verdict, printed = Verdict(), _Printed()

    def show(values: ArrayLike) -> None:
        if len(verdict.shown) < MOST_SHOWN:
            verdict.shown.append(to_image(np.atleast_2d(values)))

    names = {"__name__": "__main__", "show": show}
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
        try:
            with _mine(borrowed or {}):
                exec(compile(code, FILENAME, "exec"), names)
                verdict.message, verdict.passed = check(Student(names)), True
        except Wrong as wrong:
            verdict.message = str(wrong)
        except BaseException as error:  # even exit() is only a slip to explain
            verdict.message = _explain(error, code)
    verdict.printed = printed.getvalue() + ("\n(The rest is cut off.)" if printed.tell() >= MOST_PRINTED else "")
    return verdict


def _explain(error: BaseException, code: str) -> str:
    """The error, with the last of the student's own lines that led to it."""
    name = type(error).__name__
    if isinstance(error, SyntaxError) and error.filename == FILENAME:
        line, reason = error.lineno, error.msg
    else:
        own = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == FILENAME]
        line, reason = own[-1] if own else None, str(error)
    if line is None:
        return f"The check could not call your function, or could not use what it returned. {name}: {reason}"
    text = "".join(code.split("\n")[line - 1 : line]).strip()
    return f"{name} on line {line}: {reason}\n    {text}"
