"""Running a student's code against a check."""

import contextlib
import copy
import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from figures.borrowing import Loan, lending
from figures.feedback import Wrong, explain
from figures.images import to_image

FILENAME = "<your code>"
MOST_PRINTED = 10_000  #: characters; a loop that prints must not fill the memory
MOST_SHOWN = 6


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


class _Printed(io.StringIO):
    def write(self, text: str) -> int:
        super().write(text[: max(0, MOST_PRINTED - self.tell())])
        return len(text)


def _refuse_input(prompt: object = "") -> NoReturn:
    raise Wrong("input() cannot be used here: nobody can type while the check runs. Write the value into your code.")


def mark(code: str, check: Callable[[Student], str], loans: Sequence[Loan] = ()) -> Verdict:
    """Run the code in a fresh namespace, then the check, which returns its praise or raises `Wrong`.

    `loans` are the earlier functions that it may import from `mine`.
    """
    verdict, printed, warnings = Verdict(), _Printed(), set[str]()

    def show(values: ArrayLike) -> None:
        if len(verdict.shown) < MOST_SHOWN:
            verdict.shown.append(to_image(np.atleast_2d(values)))

    names = {"__name__": "__main__", "show": show, "input": _refuse_input}
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
        try:
            with lending(loans) as warnings:
                exec(compile(code, FILENAME, "exec"), names)
                verdict.message, verdict.passed = check(Student(names)), True
        except Wrong as wrong:
            verdict.message = " ".join([str(wrong), *sorted(warnings)])
        except BaseException as error:  # even exit() is only a slip to explain
            verdict.message = explain(error, code, FILENAME)
    verdict.printed = printed.getvalue() + ("\n(The rest is cut off.)" if printed.tell() >= MOST_PRINTED else "")
    return verdict
