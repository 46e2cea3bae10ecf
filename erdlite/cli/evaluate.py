"""`erdlite evaluate`."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from erdlite.arrays import Array
from erdlite.cli.arguments import (
    Arguments,
    Commands,
    UsageError,
    add_command,
    add_force,
    add_limits,
    add_recursive,
    as_usage,
    factor,
)
from erdlite.cli.console import (
    FAILED,
    Show,
    check_output,
    describe,
    notices_to,
    open_output,
    printable,
    progress_bar,
    quiet_decoders,
    say,
)
from erdlite.cli.inputs import expand_patterns, list_images, skipping_note
from erdlite.cli.options import parse_value
from erdlite.errors import ErdliteError
from erdlite.evaluate.pairs import check_factor
from erdlite.evaluate.report import to_html
from erdlite.evaluate.scores import THESIS_METHODS, Sheet, Trial, score_image
from erdlite.evaluate.tables import table_lines, to_csv, to_json
from erdlite.files.images.read import read_image
from erdlite.files.images.samples import luma
from erdlite.methods import DEFAULT, METHODS, find_method
from erdlite.methods.points import DENSITY
from erdlite.steps import drain

USUAL = (DEFAULT, "mis", "bicubic", "lanczos")
EXAMPLES = """
    erdlite evaluate drawings                            reduce 4 times, enlarge again, and score
    erdlite evaluate photos -k 2 -m ccem,dcci,bicubic -o scores.csv -o report.html
    erdlite evaluate drawings --grey -m thesis           the six methods that the thesis compares
    erdlite evaluate logo.png -m mis,mis:levels=0        one method, with and without an option
    erdlite evaluate photos -m semmg,mgh --density 0.5%,1%,2%,3% -o meshes.html
"""


def _to_table(sheets: Sequence[Sheet], reduction: float) -> str:
    return "".join(printable(line) + "\n" for line in table_lines(sheets, reduction))


#: What each format is made by, and which format each extension means.
WRITERS: dict[str, Callable[[Sequence[Sheet], float], str]] = {
    "table": _to_table,
    "csv": to_csv,
    "json": to_json,
    "html": to_html,
}
EXTENSIONS = {".txt": "table", ".csv": "csv", ".json": "json", ".html": "html", ".htm": "html"}


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "evaluate", _evaluate, "score methods on images of your own", EXAMPLES)
    parser.add_argument("inputs", nargs="+", metavar="IN", help="folders of images, or image files")
    text = "how many times to reduce and then enlarge (default 4, or 1 with --density)"
    parser.add_argument("-k", "--factor", type=factor, help=text)
    text = f"NAME or NAME:OPTION=VALUE:..., with commas between; or all; or thesis (default {','.join(USUAL)})"
    parser.add_argument("-m", "--method", action="append", metavar="LIST", help=text)
    text = "score meshes alone at these densities, such as 1%%,2%%; without -m, those of every generator"
    parser.add_argument("--density", action="append", metavar="LIST", help=text)
    parser.add_argument("--grey", action="store_true", help="make the images grey first, as the thesis does")
    text = "also write a .csv, .json, .html or .txt file; may be repeated"
    parser.add_argument("-o", "--output", action="append", default=[], metavar="OUT", help=text)
    parser.add_argument("--format", choices=list(WRITERS), default="table", help="of standard output (default table)")
    add_recursive(parser, "also score the images in subfolders")
    add_force(parser)
    add_limits(parser)


def _evaluate(arguments: Arguments) -> int:
    reduction = (1.0 if arguments.density else 4.0) if arguments.factor is None else arguments.factor
    with as_usage():
        check_factor(reduction)
        trials = _trials(arguments.method, arguments.density)
    outputs = {name: _format_of(name) for name in arguments.output}
    for name in outputs:
        check_output(name, arguments.force)
    listing = list_images(expand_patterns(arguments.inputs), arguments.recursive)
    for fault in listing.faults.values():
        raise ErdliteError(fault)
    for text in skipping_note(listing, arguments.recursive):
        say(f"note: {text}")
    paths = list(dict.fromkeys(source.path for source in listing.sources))
    with progress_bar(not arguments.quiet) as show:
        sheets = list(_score_files(paths, reduction, trials, arguments.grey, show))
    if sheets:
        if not (arguments.quiet and outputs):
            _print(arguments.format, WRITERS[arguments.format](sheets, reduction))
        for name, kind in outputs.items():
            with open_output(name, arguments.force) as file:
                file.write(WRITERS[kind](sheets, reduction).encode())
    if len(sheets) < len(paths) and len(paths) > 1:
        say(f"{len(paths) - len(sheets)} of {len(paths)} images failed, and are in no score")
    return FAILED if len(sheets) < len(paths) else 0


def _print(kind: str, text: str) -> None:
    """A table is for the terminal, in its encoding. The others are the same bytes as in a file."""
    if kind == "table":
        print(text, end="")
    else:
        sys.stdout.buffer.write(text.encode())


def _score_files(paths: list[Path], reduction: float, trials: list[Trial], grey: bool, show: Show) -> Iterator[Sheet]:
    """An image that any trial fails on is left out whole, so that every mean is over the same images."""
    names = Counter(path.name for path in paths)

    def score(index: int, path: Path) -> Sheet:
        name = path.name if names[path.name] == 1 else str(path)
        name = name.encode(errors="backslashreplace").decode()  # a name need not be valid Unicode
        with notices_to(lambda text: say(f"note: {path}: {text}")):
            with quiet_decoders():
                image = read_image(path).pixels
            steps = score_image(name, _to_grey(image) if grey else image, reduction, trials)
            return drain(steps, lambda step: show(name, (index + step.progress) / len(paths)))

    for index, path in enumerate(paths):
        try:
            yield score(index, path)
        except (ErdliteError, MemoryError) as error:
            say(f"error: {path}: {describe(error).removeprefix(f'{path}: ')}")


def _to_grey(image: Array) -> Array:
    if image.ndim == 2 or image.shape[2] < 3:
        return image
    grey = luma(image[..., :3])
    return np.dstack([grey if image.dtype.kind == "f" else np.rint(grey), image[..., 3:]]).astype(image.dtype)


def _trials(methods: list[str] | None, densities: list[str] | None) -> list[Trial]:
    every = [name for name, method in METHODS.items() if method.makes_mesh or not densities]
    asked = _items(methods) if methods else every if densities else USUAL
    groups: dict[str, Sequence[str]] = {"all": every, "thesis": THESIS_METHODS}
    labels = dict.fromkeys(label for item in asked for label in groups.get(item, [item]))
    trials = [_trial(label) for label in labels]
    if not densities:
        return trials
    shares = sorted({float(DENSITY.check(parse_value(DENSITY, text)) or 0) for text in _items(densities)})
    for trial in trials:
        if trial.method not in every:
            raise ErdliteError(f"{trial.method} makes no mesh, so it has no density; choose from {', '.join(every)}")
        if trial.options.keys() & {"points", "density"}:
            raise ErdliteError(f"{trial.label} sets its own size, so it cannot go with --density")
    return [replace(trial, density=share) for trial in trials for share in shares]


def _trial(label: str) -> Trial:
    """Read NAME:OPTION=VALUE:OPTION=VALUE."""
    name, *settings = label.split(":")
    method = find_method(name)
    known = {option.name: option for option in method.options}
    options: dict[str, object] = {}
    for setting in settings:
        key, equals, text = setting.partition("=")
        if not equals:
            raise ErdliteError(f"write an option as {name}:OPTION=VALUE, not {label}")
        option = known.get(key := key.replace("-", "_"))
        switch = {"on": True, "true": True, "off": False, "false": False}.get(text.lower(), text)
        options[key] = text if option is None else switch if option.kind == "bool" else parse_value(option, text)
    method.settle(options)
    return Trial(label, name, options)


def _items(lists: list[str]) -> list[str]:
    return [item.strip() for text in lists for item in text.strip(", ").split(",")]


def _format_of(name: str) -> str:
    if kind := EXTENSIONS.get(Path(name).suffix.lower()):
        return kind
    raise UsageError(f"{name}: name a .csv, .json, .html or .txt file; for standard output use --format")
