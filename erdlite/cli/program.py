"""The list of commands, and what is done round every one of them."""

import logging
import os
import sys
from collections.abc import Sequence

import erdlite
from erdlite.cli import compare, evaluate, meshes, methods, render, restore, scale, trace
from erdlite.cli.arguments import Parser, UsageError, chosen_limits
from erdlite.cli.console import FAILED, MISUSED, describe, notices_to, say, tolerate_any_text
from erdlite.errors import ErdliteError

#: Each adds its commands with `add_commands`, in the order that the help lists them.
MODULES = (scale, trace, meshes, render, compare, evaluate, restore, methods)
BROKEN_PIPE = 141

EXAMPLES = """examples:
  erdlite scale logo.png                 write logo-4x.png
  erdlite scale photos -k 2 -o large     a whole folder, twice as large
  erdlite trace logo.png                 write logo.svg, a vector drawing
  erdlite mesh logo.png -o logo.pdf      a resolution-free PDF
  erdlite scale --help                   more on one command

exit codes: 0 done, 1 something failed, 2 the command was mistyped, 130 interrupted"""


def build_parser() -> Parser:
    parser = Parser(prog="erdlite", description="Enlarge images with triangle meshes that keep edges sharp.")
    parser.epilog = EXAMPLES
    parser.add_argument("--version", action="version", version=f"erdlite {erdlite.__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for module in MODULES:
        module.add_commands(commands)
    return parser


def run(words: Sequence[str] | None) -> int:
    tolerate_any_text()
    try:
        code = _run(sys.argv[1:] if words is None else list(words))
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python tries again as it exits
        return BROKEN_PIPE
    except (ErdliteError, MemoryError, OSError) as error:
        say(f"error: {describe(error)}")
        return MISUSED if isinstance(error, UsageError) else FAILED
    return code


def _run(words: list[str]) -> int:
    parser = build_parser()
    arguments = parser.parse_args(words)
    if "run" not in arguments:
        parser.print_help(sys.stderr)
        return MISUSED
    logging.getLogger("PIL").disabled = logging.getLogger("tifffile").disabled = True
    with chosen_limits(arguments), notices_to(lambda text: say(f"note: {text}")):
        return int(arguments.run(arguments) or 0)
