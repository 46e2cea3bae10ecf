"""From the names on the command line to the image files that they mean."""

import glob
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from erdlite.cli.console import STANDARD, describe
from erdlite.errors import ErdliteError
from erdlite.files.images.formats import FORMATS
from erdlite.files.images.read import identify

#: A file in a folder that has one of these is tried even if it looks like no image, so that damage is reported.
IMAGE_EXTENSIONS = {extension for each in FORMATS for extension in each.extensions}
JUNCTION_TAG = 0xA0000003  #: Windows's IO_REPARSE_TAG_MOUNT_POINT; `Path.is_junction` needs Python 3.12


@dataclass(frozen=True)
class Source:
    path: Path
    found: bool = False  #: whether it came from a folder, and was not named itself
    below: Path = Path()  #: its folder, counted from the one that was named


@dataclass
class Listing:
    sources: list[Source] = field(default_factory=list)
    faults: dict[str, str] = field(default_factory=dict)  #: why a name gave no image
    skipped: list[Path] = field(default_factory=list)  #: folders that were not entered


def expand_patterns(names: Sequence[str]) -> list[str]:
    """Windows's shells leave patterns to the program. A name that exists is no pattern, even with brackets in it."""
    if not on_windows():
        return list(names)
    return [each for name in names for each in (not os.path.lexists(name) and sorted(glob.glob(name))) or [name]]  # noqa: PTH207


def on_windows() -> bool:
    return os.name == "nt"


def list_images(names: Sequence[str], recursive: bool, output: str | None = None) -> Listing:
    """The files that are named, and the images in the folders. The folder of the `output` is not entered from above."""
    listing = Listing()
    for name in names:
        if not is_folder(name):
            listing.sources.append(Source(Path(name)))
            continue
        skipped: list[Path] = []
        try:
            found = list(_walk(Path(name), recursive, output, skipped, listing.faults))
            if not found and skipped and not recursive:
                raise ErdliteError(f"{name}: there are no images in this folder; add -r for {name_some(skipped)}")
            if not found:
                raise ErdliteError(f"{name}: there are no images in this folder")
        except (ErdliteError, OSError) as error:
            listing.faults[name] = describe(error)
        else:
            listing.sources += [Source(path, True, path.parent.relative_to(name)) for path in found]
            listing.skipped += skipped
    return listing


def skipping_note(listing: Listing, recursive: bool) -> list[str]:
    if not listing.skipped:
        return []
    reason = "links to folders are not followed" if recursive else "subfolders are skipped without -r"
    return [f"{reason}: {name_some(listing.skipped, 20)}"]


def name_some(paths: Sequence[Path], most: int = 5) -> str:
    return ", ".join(map(str, paths[:most])) + (f" and {len(paths) - most:,} more" if len(paths) > most else "")


def is_folder(name: str) -> bool:
    return name != STANDARD and os.path.isdir(name)  # noqa: PTH112 (a Path would raise for a name that is too long)


def kind_of(path: Path) -> str | None:
    """The kind of image in a regular file. A pipe is left unread."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return identify(file.read(64))
    return None


def _walk(
    folder: Path, recursive: bool, output: str | None, skipped: list[Path], faults: dict[str, str]
) -> Iterator[Path]:
    entries = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    yield from filter(_is_image, entries)
    for inner in (path for path in entries if is_folder(str(path)) and not _is_same_folder(path, output)):
        if not recursive or _is_link(inner):
            skipped.append(inner)
            continue
        try:
            yield from _walk(inner, recursive, output, skipped, faults)
        except OSError as error:
            faults[str(inner)] = describe(error)


def _is_same_folder(path: Path, other: str | None) -> bool:
    """Names are not compared, since macOS and Windows take names that differ in case for the same folder."""
    with suppress(OSError):
        return other is not None and path.samefile(other)
    return False


def _is_link(folder: Path) -> bool:
    """Whether it is a symbolic link, or a junction on Windows."""
    return folder.is_symlink() or getattr(os.lstat(folder), "st_reparse_tag", 0) == JUNCTION_TAG


def _is_image(path: Path) -> bool:
    if path.suffix[1:].lower() in IMAGE_EXTENSIONS:
        return os.path.isfile(path)  # noqa: PTH113
    return kind_of(path) not in (None, "TGA")  # which has no signature, so that other data can look like one
