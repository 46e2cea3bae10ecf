"""The pieces that the commands' parsers share."""

import argparse
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any, NoReturn, TypeAlias

from erdlite.api.sizing import Sizing
from erdlite.budget import Limits, limits
from erdlite.errors import ErdliteError

SIZE_TAGS = r"[0-9.]+x|[0-9]+[wh]|[0-9]+x[0-9]+"  #: all that `size_tag` gives
Arguments: TypeAlias = argparse.Namespace
Commands: TypeAlias = "argparse._SubParsersAction[Parser]"


class UsageError(ErdliteError):
    """The command was mistyped, so nothing was tried."""


class Parser(argparse.ArgumentParser):
    """A parser whose errors are one line, and whose flags cannot be abbreviated, so that new ones break no script."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # so that "-1,0" is a value and not a flag
        #: Called with the command's words before they are parsed, to add the flags that depend on them.
        self.complete: Callable[[list[str]], None] | None = None

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> tuple[Any, list[str]]:
        complete, self.complete = self.complete, None
        if complete:
            complete(list(args))
        arguments, unknown = super().parse_known_args(args, namespace)
        if unknown and "inputs" in arguments and not any(word.startswith("-") for word in unknown):
            arguments.inputs += unknown  # inputs that came after a flag
        elif unknown:
            self.error(f"unrecognised arguments: {' '.join(unknown)}")
        return arguments, []

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message} (see {self.prog} --help)")


def add_command(
    commands: Commands, name: str, run: Callable[[Arguments], int | None], summary: str, examples: str
) -> Parser:
    """Add a command. `run` returns its exit code, or None for 0. `examples` has one to a line."""
    lines = "".join(f"\n  {line.strip()}" for line in examples.strip().splitlines())
    parser = commands.add_parser(
        name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", epilog=f"examples:{lines}"
    )
    parser.set_defaults(run=run)
    return parser


@contextmanager
def as_usage() -> Iterator[None]:
    """Count the errors of a block that only checks arguments as mistyping."""
    try:
        yield
    except ErdliteError as error:
        raise UsageError(str(error)) from error


def add_force(parser: Parser) -> None:
    parser.add_argument("-f", "--force", action="store_true", help="replace files that exist")
    parser.add_argument("-q", "--quiet", action="store_true", help="show only errors and notes")


def add_jobs(parser: Parser) -> None:
    text = "processes to use, for the files of a batch or the parts of one image; 0 is one for each core"
    parser.add_argument("-j", "--jobs", type=jobs, metavar="N", help=text)


def add_recursive(group: argparse._ActionsContainer, text: str) -> None:
    group.add_argument("-r", "--recursive", action="store_true", help=text)


def add_first_frame(parser: Parser) -> None:
    parser.add_argument("--first-frame", action="store_true", help="take just the first frame of an animation")


def add_size(parser: Parser, default: int) -> None:
    group = parser.add_argument_group("size")
    group.add_argument("-k", "--factor", type=factor, help=f"how many times as large, such as 2.5 (default {default})")
    text = "in pixels, or a length such as 10cm or 8in, printed at --dpi or 300; alone, it keeps the proportions"
    group.add_argument("--width", type=side, metavar="SIZE", help=text)
    group.add_argument("--height", type=side, metavar="SIZE", help="as --width")
    parser.set_defaults(default_factor=default)


def chosen_size(arguments: Arguments) -> Sizing:
    sides = arguments.width, arguments.height
    unstated = arguments.factor is None and sides == (None, None)
    with as_usage():
        return Sizing.of(arguments.default_factor if unstated else arguments.factor, *sides, arguments.dpi)


def size_tag(sizing: Sizing) -> str:
    """The size as part of a file's name: 4x, 800w, 600h or 800x600."""
    if sizing.factor:
        return f"{sizing.factor:.10g}x"
    if sizing.width and sizing.height:
        return f"{sizing.width}x{sizing.height}"
    return f"{sizing.width}w" if sizing.width else f"{sizing.height}h"


def sizing_of_tag(tag: str) -> Sizing:
    """Undo `size_tag`."""
    if tag.endswith("x"):
        return Sizing(factor(tag))
    if tag.endswith(("w", "h")):
        return Sizing(width=int(tag[:-1])) if tag[-1] == "w" else Sizing(height=int(tag[:-1]))
    width, height = tag.split("x")
    return Sizing(None, int(width), int(height))


def add_limits(parser: Parser) -> None:
    group = parser.add_argument_group("limits")
    for name, default in asdict(Limits()).items():
        flag = "--max-" + name.replace("_", "-")
        group.add_argument(flag, type=amount, dest=f"max_{name}", metavar="N", help=f"default {default // 10**6}M")


@contextmanager
def chosen_limits(arguments: Arguments) -> Iterator[None]:
    before = asdict(limits)
    vars(limits).update({name: getattr(arguments, f"max_{name}", None) or value for name, value in before.items()})
    try:
        yield
    finally:
        vars(limits).update(before)


# The name of each function below appears in the parser's message: "invalid factor value".


def factor(text: str) -> float:
    """Read 4 or 4x."""
    return float(text.lower().removesuffix("x").removesuffix("×"))


def side(text: str) -> int | str:
    """Read 640. Anything else is left for `Sizing.of`, which reads lengths and says what is accepted."""
    try:
        return int(text)
    except ValueError:
        return text


def amount(text: str) -> int:
    """Read 64000000, 64,000,000, 6.4e7 or 64M."""
    scale = {"k": 10**3, "m": 10**6, "g": 10**9}.get(text[-1:].lower(), 1)
    number = float((text[:-1] if scale > 1 else text).replace(",", "")) * scale
    if not 1 <= number < 1e18:
        raise ValueError(text)
    return round(number)


def jobs(text: str) -> int:
    """Read a number of processes, with 0 for as many as there are cores."""
    if int(text) < 0:
        raise ValueError(text)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return int(text) or cores
