"""Deciding, before any work, which file each input becomes."""

import glob
import os
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path

from erdlite.cli.arguments import UsageError, as_usage
from erdlite.cli.console import STANDARD, describe
from erdlite.errors import ErdliteError
from erdlite.files.read import identify
from erdlite.files.write import FORMATS, ImageFormat, find_format

#: A file in a folder that has one of these is tried even if it looks like no image, so that damage is reported.
IMAGE_EXTENSIONS = {"avif", "bmp", "gif", "heic", "heif"}.union(*(each.extensions for each in FORMATS))
LONGEST_STEM = 200  #: bytes; file systems allow 255 for the whole name


@dataclass(frozen=True)
class Job:
    source: str  #: a path, or "-"
    target: str
    image_format: ImageFormat
    new_folder: bool = False  #: whether to make the target's folder if it is not there
    fault: str | None = None  #: why it cannot be done, if that is known already


def plan(inputs: Sequence[str], output: str | None, extension: str | None, tag: str) -> list[Job]:
    """One job for each image. Results in a folder are named STEM-TAG, and no two jobs share a target."""
    if os.name == "nt":  # its shells leave patterns to the program
        inputs = [name for pattern in inputs for name in sorted(glob.glob(pattern)) or [pattern]]  # noqa: PTH207
    single = len(inputs) == 1 and not _is_folder(inputs[0])
    if STANDARD in inputs and not single:
        raise UsageError("standard input cannot be one of several inputs")
    if output is None and inputs[0] == STANDARD:
        output = STANDARD
    if output is not None and _names_a_file(output, single):
        if not single:
            raise UsageError(f"several images cannot go into one file; give -o a folder, such as {Path(output).stem}/")
        return [Job(inputs[0], output, format_for(output, extension))]

    image_format = format_for(STANDARD, extension)
    ending = f"-{tag}.{(extension or 'png').lower().lstrip('.')}"
    listed: list[tuple[Path, bool]] = []  # each file, and whether it was found in a folder
    faulty = []
    for name in inputs:
        try:
            listed += [(path, path != Path(name)) for path in images_in(name)]
        except (ErdliteError, OSError) as error:
            faulty.append(Job(name, name, image_format, fault=describe(error)))
    # A folder may hold the results of an earlier run of this command, and those are not inputs.
    results = {_key(path.with_name(stem + ending)) for path, found in listed if found for stem in _stems(path)}
    sources = {os.path.realpath(path): path for path, found in listed if not (found and _key(path) in results)}
    targets = _name_results(list(sources.values()), output, ending)
    return faulty + [
        Job(str(source), str(target), image_format, output is not None) for source, target in targets.items()
    ]


def beside(source: str, output: str | None, ending: str) -> str:
    """The target of a command with one input: the output itself, or STEM + ending in a folder."""
    if output is None and source == STANDARD:
        return STANDARD
    if output is not None and not _is_folder(output):
        if output.endswith(("/", os.sep)):
            raise ErdliteError(f"{output}: there is no such folder")
        return output
    return str(Path(Path(source).parent if output is None else output, _stems(Path(source))[0] + ending))


def format_for(output: str, extension: str | None) -> ImageFormat:
    """The format that --format or the output's name asks for, or else PNG."""
    with as_usage():
        return find_format(extension or Path(output).suffix or "png")


def _is_folder(name: str) -> bool:
    return name != STANDARD and os.path.isdir(name)  # noqa: PTH112 (a Path would raise for a name that is too long)


def _names_a_file(output: str, single: bool) -> bool:
    if output == STANDARD or os.path.exists(output):  # noqa: PTH110
        return not _is_folder(output)
    extension = Path(output).suffix[1:].lower()
    return not output.endswith(("/", os.sep)) and (bool(extension) if single else extension in IMAGE_EXTENSIONS)


def images_in(name: str) -> list[Path]:
    """The file itself, or the images that lie directly in the folder."""
    if not _is_folder(name):
        return [Path(name)]
    images = sorted(path for path in Path(name).iterdir() if not path.name.startswith(".") and _is_image(path))
    if not images:
        raise ErdliteError(f"{name}: there are no images in this folder")
    return images


def _is_image(path: Path) -> bool:
    with suppress(OSError):
        if not path.is_file():
            return False
        with path.open("rb") as file:
            if identify(file.read(64)):
                return True
    return path.suffix[1:].lower() in IMAGE_EXTENSIONS


def _name_results(sources: list[Path], folder: str | None, ending: str) -> dict[Path, Path]:
    """Inputs that share a stem keep their extensions in the name; if that is not enough, they are numbered."""

    def place(source: Path, stem: str) -> Path:
        return (source.parent if folder is None else Path(folder)) / (stem + ending)

    claims = Counter(_key(place(source, _stems(source)[0])) for source in sources)
    taken = {_key(source) for source in sources}
    targets = {}
    for source in sources:
        plain, extended = _stems(source)
        stem = plain if claims[_key(place(source, plain))] == 1 else extended
        candidates: Iterator[str] = chain([stem], (f"{stem}-{number}" for number in count(2)))
        targets[source] = next(path for each in candidates if _key(path := place(source, each)) not in taken)
        taken.add(_key(targets[source]))
    return targets


def _stems(source: Path) -> tuple[str, str]:
    stem = "image" if str(source) == STANDARD else source.stem
    while len(os.fsencode(stem)) > LONGEST_STEM:
        stem = stem[:-1]
    return stem, stem + source.suffix[:10].replace(".", "-")


def _key(path: Path) -> str:
    """Equal for names that some file system takes for one."""
    return unicodedata.normalize("NFC", os.path.realpath(path)).casefold()
