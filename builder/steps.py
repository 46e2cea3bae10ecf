"""Build steps that run again only when their inputs change."""

import contextlib
import hashlib
import os
import shutil
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeAlias

from builder.paths import STEP_CACHE

#: Files by their path in the site, with forward slashes.
Files: TypeAlias = dict[str, bytes]

KEEP_SECONDS = 600  #: a superseded result stays this long, as another build may be reading it


def files_under(path: Path) -> list[Path]:
    """The file itself, or the files in the folder at any depth, less Python's caches."""
    found = [path] if path.is_file() else path.rglob("*")
    return sorted(file for file in found if file.is_file() and "__pycache__" not in file.parts)


def read_folder(folder: Path) -> Files:
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files_under(folder)}


def inside(folder: str, files: Files) -> Files:
    return {f"{folder}/{name}": content for name, content in files.items()}


def fingerprint(inputs: Iterable[Path]) -> str:
    """A hash of the names and contents of files and folders."""
    digest = hashlib.sha256()
    for path in sorted(inputs):
        for file in files_under(path):
            digest.update(bytes(file.relative_to(path.parent)) + hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()[:16]


def cached_step(name: str, inputs: Iterable[Path], fill: Callable[[Path], object], cache: Path = STEP_CACHE) -> Files:
    """The files that `fill` writes into an empty folder, from an earlier run if the inputs are the same."""
    result = cache / name / fingerprint(inputs)
    if not result.is_dir():
        print(f"Building {name}", flush=True)
        result.parent.mkdir(parents=True, exist_ok=True)
        _forget_old(result.parent)
        with tempfile.TemporaryDirectory(dir=cache) as scratch:
            folder = Path(scratch) / name
            folder.mkdir()
            fill(folder)
            try:
                folder.rename(result)
            except OSError:
                if not result.is_dir():  # otherwise a build running beside this one got there first
                    raise
    os.utime(result)
    return read_folder(result)


def _forget_old(results: Path) -> None:
    for result in results.iterdir():
        with contextlib.suppress(FileNotFoundError):
            if time.time() - result.stat().st_mtime > KEEP_SECONDS:
                shutil.rmtree(result)
