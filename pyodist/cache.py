"""Verified wheels, kept in the user's cache folder so that they are fetched once."""

import hashlib
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from pyodist.pins import Wheel
from pyodist.sources import FetchError, read_source

SOURCE_SETTING = "ERDLITE_PYODIDE_SOURCE"
CACHE_SETTING = "ERDLITE_CACHE"


def cache_folder() -> Path:
    if chosen := os.environ.get(CACHE_SETTING):
        return Path(chosen).expanduser() / "pyodide"
    usual = {"win32": "AppData/Local", "darwin": "Library/Caches"}.get(sys.platform, ".cache")
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / usual) / "erdlite" / "pyodide"


def fetch_wheels(wheels: Sequence[Wheel]) -> list[Path]:
    """Return the path of each wheel, after fetching those that the cache lacks or holds damaged."""
    folder = cache_folder()
    missing = [wheel for wheel in wheels if not _holds(folder, wheel)]
    if missing:
        source = os.environ.get(SOURCE_SETTING)
        print(f"Fetching Pyodide's wheels into {folder}", flush=True)
        folder.mkdir(parents=True, exist_ok=True)
        for wheel, content in zip(missing, read_source(source, [wheel.file_name for wheel in missing]), strict=True):
            if not _matches(content, wheel):
                raise FetchError(f"{wheel.file_name} from {source or 'pip'} does not match the hash in Pyodide's lock")
            partial = folder / f"{wheel.file_name}.{os.getpid()}"
            partial.write_bytes(content)
            partial.replace(folder / wheel.file_name)
    return [folder / wheel.file_name for wheel in wheels]


def _holds(folder: Path, wheel: Wheel) -> bool:
    path = folder / wheel.file_name
    return path.is_file() and _matches(path.read_bytes(), wheel)


def _matches(content: bytes, wheel: Wheel) -> bool:
    return hashlib.sha256(content).hexdigest() == wheel.sha256
