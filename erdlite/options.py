"""An option, declared once for Python, the command line, the page and the docs."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Literal, TypeAlias

import numpy as np

from erdlite.colour.notation import parse_palette, parse_recolouring
from erdlite.errors import ErdliteError
from erdlite.lengths import parse_length

Value: TypeAlias = bool | int | float | str | None


@dataclass(frozen=True)
class Option:
    """A default of None means that the program decides."""

    name: str
    kind: Literal["bool", "int", "float", "choice", "names", "length", "palette", "recolouring"]
    default: Value
    help: str
    low: float = -math.inf
    high: float = math.inf
    choices: tuple[str, ...] = ()
    advanced: bool = False  #: folded away in the page
    stage: Literal["prepare", "finish"] = "prepare"  #: the first stage that must run again when it changes
    spellings: tuple[str, ...] = ()  #: other names that are accepted, such as the American one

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
        if self.kind == "names":
            names = value.replace(",", " ").split() if isinstance(value, str) else value
            if isinstance(names, list | tuple) and all(
                isinstance(name, str) and name in self.choices for name in names
            ):
                return ",".join(sorted(set(names))) or None
            raise ErdliteError(
                f"{self.name} takes any of {', '.join(self.choices)}, with commas between them, not {value!r}"
            )
        if self.kind == "length":
            length = parse_length(value, self.name)
            return str(value).strip() if length.physical else length.amount
        if self.kind == "palette":
            return ",".join(parse_palette(value, self.name))
        if self.kind == "recolouring":
            return ",".join(f"{old}={new}" for old, new in parse_recolouring(value, self.name).items())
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


def respelt(given: Mapping[str, object], options: Sequence[Option]) -> dict[str, object]:
    """Keywords under their options' own names. `no_background=True` is `background=False`, as on the command line."""
    result = dict(given)
    for option in options:
        negation = f"no_{option.name}"
        for other in (*option.spellings, *[negation] * (option.kind == "bool")):
            if (value := result.pop(other, None)) is None:
                continue
            if result.get(option.name) is not None:
                raise ErdliteError(f"give {option.name} or {other}, not both")
            result[option.name] = not replace(option, name=other).check(value) if other == negation else value
    return result


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name."""
    import difflib  # only a mistake waits for this import

    names = list(known)
    if close := difflib.get_close_matches(word, names, n=1):
        return f"did you mean {close[0]!r}?"
    return f"choose from {', '.join(names)}" if names else "it takes none"
