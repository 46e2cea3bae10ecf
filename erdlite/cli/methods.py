"""`erdlite methods`."""

import textwrap

from erdlite.cli.arguments import Arguments, Commands, add_command, as_usage
from erdlite.cli.options import default_of, flag_of, values_of
from erdlite.methods import DEFAULT, METHODS, find_method
from erdlite.methods.declare import Method

EXAMPLES = """
    erdlite methods         every method
    erdlite methods mis     one method's source and options
"""
WIDTH = 100
PAGE = """# Methods and their options

`erdlite methods --markdown > docs/methods.md` writes this page from the registry, and a test keeps it current.

Every method can scale; those marked "mesh" also work with `generate_mesh` and `erdlite mesh`. In Python an option is
a keyword, with `_` for `-`. An option that is on or off also has a `--no-` flag. [fit.md](fit.md),
[mesh-methods.md](mesh-methods.md) and [raster-methods.md](raster-methods.md) explain how the methods work.
"""


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "methods", _methods, "list the methods and their options", EXAMPLES)
    parser.add_argument("name", nargs="?", metavar="METHOD", help="the method to describe")
    parser.add_argument("--markdown", action="store_true", help="print everything as a Markdown page")


def _methods(arguments: Arguments) -> None:
    if arguments.markdown:
        print(as_markdown(), end="")
    elif arguments.name:
        with as_usage():
            _describe(find_method(arguments.name))
    else:
        for method in METHODS.values():
            summary = method.summary + (" (default)" if method.name == DEFAULT else "")
            print(_hang(f"{method.name:<16}{_kind(method):<8}", summary))
        print("\nFor the options of one: erdlite methods METHOD")


def as_markdown() -> str:
    lines = [PAGE, "| method | kind | what it does | source |", "|---|---|---|---|"]
    lines += [_row(f"`{each.name}`", _kind(each), each.summary, each.source) for each in METHODS.values()]
    for method in METHODS.values():
        if method.options:
            lines += [f"\n## `{method.name}`\n", "| option | values | default | meaning |", "|---|---|---|---|"]
            lines += [
                _row(f"`{flag_of(each)}`", values_of(each), default_of(each), each.help) for each in method.options
            ]
    return "\n".join(lines) + "\n"


def _describe(method: Method) -> None:
    print(_hang(f"{method.name}: ", f"{method.title}. {method.summary}"))
    print(_hang("Source: ", method.source))
    print("\nOptions:" if method.options else "\nIt has no options.")
    for option in method.options:
        print(_hang(f"  {flag_of(option):<19} ", f"{option.help} [{values_of(option)}; default {default_of(option)}]"))


def _kind(method: Method) -> str:
    return "mesh" if method.makes_mesh else "raster"


def _hang(label: str, text: str) -> str:
    return textwrap.fill(text, WIDTH, initial_indent=label, subsequent_indent=" " * len(label))


def _row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"
