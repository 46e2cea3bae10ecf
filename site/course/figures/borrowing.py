"""The module `mine`, from which an exercise imports the functions of earlier lessons.

A lesson's check accepts any answer with the right values: a list, a tuple or an array, of integers or of floats. So
each function is wrapped to return one fixed form, and to work on copies of its arrays, as it did in its own check.
"""

import contextlib
import copy
import math
import sys
from collections.abc import Callable, Iterator, Sequence
from types import ModuleType
from typing import Any, TypedDict

import numpy as np

from figures.feedback import Wrong, explain

#: A resource limit. It lets a recursive function walk every pixel of a 64 × 64 picture, which Python's own does not.
RECURSION_LIMIT = 10_000

#: The forms that a borrowed function's result can be given, by the names that a lesson's header uses.
FORMS: dict[str, Callable[[Any], Any]] = {
    "anything": lambda result: result,
    "booleans": lambda result: np.asarray(result, float) > 0.5,
    "floats": lambda result: np.asarray(result, float),
    "tuple": tuple,
}


class Loan(TypedDict):
    name: str  #: of the function
    number: int  #: of the lesson that sets it
    returns: str  #: a key of `FORMS`
    code: str


@contextlib.contextmanager
def lending(loans: Sequence[Loan]) -> Iterator[set[str]]:
    """Make `mine` importable. The set that this gives collects a sentence on each function that returns NaN."""
    module, warnings, limit = ModuleType("mine"), set[str](), sys.getrecursionlimit()
    for loan in loans:
        setattr(module, loan["name"], _wrap(loan, warnings))
    sys.modules["mine"] = module
    sys.setrecursionlimit(max(limit, RECURSION_LIMIT) if loans else limit)
    try:
        yield warnings
    finally:
        sys.setrecursionlimit(limit)
        sys.modules.pop("mine", None)


def _wrap(loan: Loan, warnings: set[str]) -> Callable[..., Any]:
    label, filename = f"{loan['name']}, from lesson {loan['number']},", f"<lesson {loan['number']}>"
    names: dict[str, Any] = {"__name__": "__main__", "show": _ignore, "print": _ignore}
    try:
        exec(compile(loan["code"], filename, "exec"), names)
        function, to_form = names[loan["name"]], FORMS[loan["returns"]]
    except Exception as error:
        raise Wrong(f"{label} no longer runs. Correct it in that lesson. {error!r}") from error

    def borrowed(*arguments: Any, **keywords: Any) -> Any:
        if keywords or np.ndarray in map(type, arguments):  # a function of plain numbers is called for every pixel
            arguments, keywords = copy.deepcopy((arguments, keywords))
        try:
            result = to_form(function(*arguments, **keywords))
        except Exception as error:
            advice = "Check the arguments that you give it, or correct it in that lesson."
            raise Wrong(f"{label} failed. {advice}\n{explain(error, loan['code'], filename)}") from error
        if not _is_finite(result):
            warnings.add(f"{label} returned NaN or infinity for some of the arguments that it was given.")
        return result

    return borrowed


def _is_finite(result: Any) -> bool:
    """False if the result is an array or a tuple of numbers that holds NaN or infinity."""
    try:
        return math.isfinite(result.sum() if isinstance(result, np.ndarray) else sum(result))
    except (TypeError, ValueError):
        return True


def _ignore(*arguments: object, **keywords: object) -> None:
    """Stands in for `print` and `show`, whose output belongs to the earlier lesson."""
