"""How a method declares its name, source and options, once, for Python, the command line, the page and the docs."""

import difflib
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal, TypeAlias

import numpy as np

from erdlite.arrays import Picture
from erdlite.errors import ErdliteError
from erdlite.provenance import Provenance
from erdlite.steps import Steps
from erdlite.view import Model

Value: TypeAlias = bool | int | float | str | None


@dataclass(frozen=True)
class Option:
    """One setting of a method. A default of None means that the method decides."""

    name: str
    kind: Literal["bool", "int", "float", "choice"]
    default: Value
    help: str
    low: float = -math.inf
    high: float = math.inf
    choices: tuple[str, ...] = ()
    advanced: bool = False  #: folded away in the page
    stage: Literal["prepare", "finish"] = "prepare"  #: the first stage that must run again when it changes

    def check(self, value: object) -> Value:
        """Return the value as a plain Python one, or say what is wrong with it."""
        if value is None:
            return self.default
        if self.kind == "bool":
            if isinstance(value, bool | np.bool_):
                return bool(value)
            raise ErdliteError(f"{self.name} must be true or false, not {value!r}")
        if self.kind == "choice":
            if isinstance(value, str) and value in self.choices:
                return value
            raise ErdliteError(f"{self.name} must be one of {', '.join(self.choices)}, not {value!r}")
        if isinstance(value, Real) and not isinstance(value, bool):
            number = float(value)
            if math.isfinite(number) and self.low <= number <= self.high:
                if self.kind == "float":
                    return number
                if number.is_integer():
                    return int(number)
        noun = "a whole number" if self.kind == "int" else "a number"
        span = f"from {self.low:g} to {self.high:g}" if math.isfinite(self.high) else f"of at least {self.low:g}"
        raise ErdliteError(f"{self.name} must be {noun} {span}, not {value!r}")


def _unchanged(model: Model) -> Model:
    return model


@dataclass(frozen=True)
class Method:
    """A way to enlarge an image, in two stages. Neither depends on the factor."""

    name: str
    title: str
    source: str  #: author and title of the paper
    summary: str
    prepare: Callable[..., Steps[Any]]  #: the slow stage: (picture, **options) to a model, with steps
    finish: Callable[..., Model] = _unchanged  #: the instant stage: (prepared model, **options) to a model
    options: tuple[Option, ...] = ()
    makes_mesh: bool = False  #: whether both stages give a `Scene`
    reads_provenance: bool = False  #: whether `prepare` also takes the keyword `provenance`

    def start(self, picture: Picture, options: Mapping[str, object], provenance: Provenance | None) -> Steps[Any]:
        """Begin the slow stage with its settled options. A picture of unknown origin gets an empty `Provenance`."""
        hint = {"provenance": provenance or Provenance()} if self.reads_provenance else {}
        return self.prepare(picture, **options, **hint)

    def settle(self, given: Mapping[str, object]) -> tuple[dict[str, Value], dict[str, Value]]:
        """Check the options, fill in defaults, and split them between `prepare` and `finish`."""
        known = [option.name for option in self.options]
        for name in given:
            if name not in known:
                raise ErdliteError(f"method {self.name} has no option {name!r}; {suggest(name, known)}")
        stages: dict[str, dict[str, Value]] = {"prepare": {}, "finish": {}}
        for option in self.options:
            stages[option.stage][option.name] = option.check(given.get(option.name))
        return stages["prepare"], stages["finish"]


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name."""
    names = list(known)
    if close := difflib.get_close_matches(word, names, n=1):
        return f"did you mean {close[0]!r}?"
    return f"choose from {', '.join(names)}" if names else "it takes none"
