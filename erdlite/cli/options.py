"""Flags for the methods' options, made from the registry."""

import argparse
import math
from collections.abc import Iterable

from erdlite.cli.arguments import Arguments, Parser, as_usage
from erdlite.errors import ErdliteError
from erdlite.methods import DEFAULT, METHODS, find_method
from erdlite.methods.declare import Method, Option

PREFIX = "option_"  #: keeps options apart from a command's own arguments
#: For each kind of option that is written as text: its placeholder in the help, and what it accepts.
TEXT_KINDS = {
    "length": ("SIZE", "pixels, or a length such as 10cm"),
    "palette": ("COLOURS", 'such as "#14284b,#f2c230,white"'),
    "recolouring": ("PAIRS", 'such as "#14284b=black,#f2c230=none"'),
}


def flag_of(option: Option) -> str:
    return "--" + option.name.replace("_", "-")


def values_of(option: Option) -> str:
    """What an option accepts, in words."""
    if option.kind == "bool":
        return "on or off"
    if option.kind == "choice":
        return ", ".join(option.choices)
    if option.kind == "names":
        return f"any of {', '.join(option.choices)}, with commas between them"
    if option.kind in TEXT_KINDS:
        return TEXT_KINDS[option.kind][1]
    noun = "whole number" if option.kind == "int" else "number"
    if math.isfinite(option.high):
        return f"{noun}, {option.low:g} to {option.high:g}"
    return f"{noun}, {option.low:g} or more" if math.isfinite(option.low) else noun


def default_of(option: Option) -> str:
    if option.default is None:
        return "automatic"
    if option.kind == "bool":
        return "on" if option.default else "off"
    return f"{option.default:g}" if option.kind == "float" else str(option.default)


def add_method(parser: Parser, methods: Iterable[Method] = METHODS.values()) -> None:
    """Add -m. The options of the method that it names become flags, and appear in the help."""
    known = {method.name: method for method in methods}
    names = ", ".join(known)
    parser.add_argument("-m", "--method", default=DEFAULT, help=f"one of {names} (default {DEFAULT})")

    def complete(words: list[str]) -> None:
        scout = Parser(prog=parser.prog, add_help=False)
        scout.add_argument("-m", "--method", default=DEFAULT)
        chosen = argparse.ArgumentParser.parse_known_args(scout, words)[0].method
        if chosen in known:
            add_options(parser, known[chosen])
        for method in known.values():  # the others' flags are known too, so that a wrong one gets a helpful answer
            add_options(parser, method, hidden=True)

    parser.complete = complete


def add_options(parser: Parser, method: Method, hidden: bool = False) -> None:
    """Add a flag for each option of the method whose flag is still free."""
    group = parser if hidden else parser.add_argument_group(f"options of {method.name}")
    for option in method.options:
        flag, name = flag_of(option), PREFIX + option.name
        if flag in parser._option_string_actions:
            continue
        text = f"{option.help} [{values_of(option)}; default {default_of(option)}]".replace("%", "%%")
        text = argparse.SUPPRESS if hidden else text
        others = ["--" + spelling.replace("_", "-") for spelling in option.spellings]
        for spelt, shown in ((flag, text), *((other, argparse.SUPPRESS) for other in others)):
            if option.kind == "bool":
                group.add_argument(spelt, dest=name, action=argparse.BooleanOptionalAction, help=shown)
            else:
                group.add_argument(spelt, dest=name, metavar=_placeholder(option), help=shown)


def _placeholder(option: Option) -> str:
    return TEXT_KINDS[option.kind][0] if option.kind in TEXT_KINDS else "NAME" if option.choices else "N"


def chosen_method(arguments: Arguments) -> Method:
    with as_usage():
        return find_method(arguments.method)


def chosen_options(arguments: Arguments, method: Method) -> dict[str, object]:
    """The options that were given, checked against the method."""
    given = {
        name.removeprefix(PREFIX): text
        for name, text in vars(arguments).items()
        if name.startswith(PREFIX) and text is not None
    }
    known = {option.name: option for option in method.options}
    with as_usage():
        for name in given.keys() - known.keys():
            flag = "--" + name.replace("_", "-")
            raise ErdliteError(f"method {method.name} has no option {flag} (see erdlite methods {method.name})")
        options = {name: parse_value(known[name], text) for name, text in given.items()}
        method.settle(options)
    return options


def with_processes(method: Method, options: dict[str, object], processes: int | None) -> dict[str, object]:
    """Pass --jobs on, if the method can spread one image over processes."""
    most = {option.name: option.high for option in method.options}.get("jobs")
    return options if most is None or processes is None else {**options, "jobs": int(min(processes, most))}


def parse_value(option: Option, text: str | bool) -> object:
    """Turn text into a number if it is one, with 2% for 0.02. The option's own check deals with the rest."""
    if option.kind not in ("int", "float") or isinstance(text, bool):
        return text
    try:
        number = float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        return text
    if option.name == "density" and 1 < number <= 100 and not text.endswith("%"):
        raise ErdliteError(f"density is a share of the pixels, from 0 to 1; for {text} percent write {text}%")
    return int(number) if number.is_integer() else number
