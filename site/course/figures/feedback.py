"""Telling a student what is wrong with a result, or where their code failed."""

import traceback
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

GENERAL_ADVICE = "Work this case by hand, and print your steps to see where they differ. There is also a hint below."


class Wrong(Exception):
    """Raised by a check. Its message is the feedback that the student reads."""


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
    advice = next((text for text, value in (mistakes or {}).items() if matches(value)), GENERAL_ADVICE)
    if given.shape != wanted.shape and wanted.size > 12:
        problem = f"{call} should have shape {wanted.shape}, but yours has shape {given.shape}."
    elif wanted.size > 12:
        at = tuple(np.argwhere(~np.isclose(given, wanted, 0, tolerance))[0].tolist())
        problem = f"{call} should have {_brief(wanted[at])} at {list(at)}, but yours has {_brief(given[at])}."
    else:
        problem = f"{call} should give {_brief(wanted)}, but yours gives {_brief(np.asarray(got))}."
    raise Wrong(f"{problem} {advice}")


def _brief(value: ArrayLike) -> str:
    text = np.array2string(np.asarray(value), separator=", ", threshold=12, formatter={"float_kind": "{:.5g}".format})
    return " ".join(text.split())


def explain(error: BaseException, code: str, filename: str) -> str:
    """The error, with the last of the student's own lines that led to it. `code` was compiled as `filename`."""
    name = type(error).__name__
    if isinstance(error, SyntaxError) and error.filename == filename:
        line, reason = error.lineno, error.msg
    else:
        own = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == filename]
        line, reason = own[-1] if own else None, str(error)
    if line is None:
        return f"The check could not call your function, or could not use what it returned. {name}: {reason}"
    text = "".join(code.split("\n")[line - 1 : line]).strip()
    return f"{name} on line {line}: {reason}\n    {text}"
