"""The calls that a lesson's page makes. The builder and the tests make the same ones natively.

A lesson's Python travels with every call, as a map from module name to source, so a restarted worker needs no set-up.
"""

import atexit
import importlib
import json
import shutil
import sys
import tempfile
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from types import ModuleType

import numpy as np

from figures.borrowing import Loan
from figures.encode import encode
from figures.marking import Student, mark
from figures.panels import Panel


def compute(sources: Mapping[str, str], figure: str, state: str) -> str:
    """Call a function of the lesson's compute.py with the arguments in `state`. Both ends are JSON."""
    return encode(getattr(lesson_module(sources, "compute"), figure)(**json.loads(state)))


def warm(sources: Mapping[str, str]) -> None:
    """Do the imports while the student reads."""
    lesson_module(sources, "compute")


def check(sources: Mapping[str, str], code: str, loans: Sequence[Loan] = ()) -> str:
    """Run the student's code against the lesson's check.py, and return the verdict as JSON."""
    return encode(mark(code, lesson_module(sources, "check").check, loans))


def demonstrate(
    sources: Mapping[str, str], solution: str, state: str, loans: Sequence[Loan] = (), beside: bool = True
) -> str:
    """Draw the lesson's yours.py with the `code` in the state, beside the solution or the lesson's own rivals.

    `beside` is false when the page already has those other panels.
    """
    module, settings = lesson_module(sources, "yours"), json.loads(state)
    code = settings.pop("code")

    def panel_of(code: str) -> Panel:
        drawn = []

        def draw(student: Student) -> str:
            with np.errstate(all="ignore"):  # a wrong answer may well divide by zero, and that is to be seen
                drawn.append(module.draw(student, **settings))
            return ""

        verdict = mark(code, draw, loans)
        return drawn[0] if drawn else Panel((1, 1), f"nothing could be drawn. {verdict.message}")

    others = None
    if beside:
        others = module.rivals(**settings) if hasattr(module, "rivals") else {"A right answer": panel_of(solution)}
    return encode({"yours": panel_of(code), "others": others, "controls": getattr(module, "CONTROLS", {})})


def lesson_module(sources: Mapping[str, str], name: str) -> ModuleType:
    return importlib.import_module(f"{_package(tuple(sorted(sources.items())))}.{name}")


@cache
def _package(sources: tuple[tuple[str, str], ...]) -> str:
    """Write the sources out as a package, so that they can import each other, and return its name."""
    folder = Path(tempfile.mkdtemp(prefix="lesson_"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    for name, source in sources:
        (folder / f"{name}.py").write_text(source, encoding="utf-8")
    package = sys.modules[folder.name] = ModuleType(folder.name)
    package.__path__ = [str(folder)]
    return folder.name
