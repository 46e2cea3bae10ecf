"""Opening users' files, and writing new ones whole or not at all."""

import io
import os
import shutil
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeAlias

from erdlite.errors import ErdliteError

PathLike: TypeAlias = str | os.PathLike[str]
DRAFT_PATTERN = ".erdlite-*.part"  #: the names of files that are still being written


@contextmanager
def open_source(source: PathLike | bytes) -> Iterator[BinaryIO]:
    """Open a path, or a file's content, for reading and seeking. Errors raised inside get the path in front."""
    if isinstance(source, bytes | bytearray | memoryview):
        yield io.BytesIO(source)
        return
    path = _as_path(source)
    try:
        with path.open("rb") as file:
            yield file if file.seekable() else io.BytesIO(file.read())
    except OSError as error:
        raise ErdliteError(f"{path}: cannot be read: {_reason(error)}") from error
    except ErdliteError as error:
        error.args = (f"{path}: {error}",)
        raise


def check_target(target: PathLike, *, overwrite: bool = True) -> None:
    """Refuse, before the work is done, a place where its result could not be saved."""
    path = _as_path(target)
    try:
        if path.is_dir():
            raise ErdliteError(f"{path}: cannot be written: it is a folder")
        if not path.parent.is_dir():
            raise ErdliteError(f"{path}: cannot be written: there is no folder {path.parent}")
        if not overwrite and (path.is_file() or (path.is_symlink() and not path.exists())):
            raise ErdliteError(f"{path} exists; use --force to replace it")
    except OSError as error:
        raise ErdliteError(f"{path}: cannot be written: {_reason(error)}") from error


@contextmanager
def write_whole(target: PathLike, *, overwrite: bool = True) -> Iterator[BinaryIO]:
    """Give a file to write, which takes the target's name only once it is complete."""
    check_target(target, overwrite=overwrite)
    path = Path(os.path.realpath(target))
    draft = path.with_name(f"{_draft_prefix(path)}{os.urandom(6).hex()}.part")
    try:
        if Path(target).exists() and not Path(target).is_file():  # a device or a pipe must not be replaced
            with Path(target).open("wb") as file:
                yield file
            return
        with draft.open("x+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        check_target(target, overwrite=overwrite)
        with suppress(OSError):  # a file that is replaced keeps its permissions, where there are any
            shutil.copymode(path, draft)
        draft.replace(path)
    except OSError as error:
        raise ErdliteError(f"{os.fspath(target)}: cannot be written: {_reason(error)}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def remove_drafts(targets: Iterable[PathLike]) -> None:
    """Remove what a process that was killed outright had written of these files."""
    prefixes: defaultdict[Path, set[str]] = defaultdict(set)
    for path in map(Path, map(os.path.realpath, targets)):
        prefixes[path.parent].add(_draft_prefix(path))
    for folder, wanted in prefixes.items():
        with suppress(OSError):
            for draft in folder.glob(DRAFT_PATTERN):
                if draft.name.rpartition("-")[0] + "-" in wanted:
                    draft.unlink()


def remove_all_drafts(folder: Path) -> None:
    """Like `remove_drafts`, for a folder that only the killed process wrote to."""
    with suppress(OSError):
        for draft in folder.glob(DRAFT_PATTERN):
            draft.unlink()


def _draft_prefix(path: Path) -> str:
    return f".erdlite-{zlib.crc32(os.fsencode(path.name)):08x}-"


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ErdliteError(f"{path}: the folder cannot be made: {_reason(error)}") from error


def _as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise ErdliteError(f"a file name must be a string or a path, not {type(path).__name__}")
    if "\0" in str(path):
        raise ErdliteError(f"{path!r} is not a file name")
    return Path(path)


def _reason(error: OSError) -> str:
    text = error.strerror or str(error) or type(error).__name__
    return text[0].lower() + text[1:]
