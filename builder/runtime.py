"""The site's runtime/ folder: Pyodide, the Python packages, and the index that the worker starts from."""

import hashlib
import json
from pathlib import Path
from typing import Any

from builder.commands import BuildError, run
from builder.paths import BUILDER, NODE_MODULES
from builder.steps import Files, cached_step, inside
from builder.wheels import erdlite_wheel, figures_archive
from pyodist.cache import SOURCE_SETTING, fetch_wheels
from pyodist.pins import CORE_FILES, locked_wheels, read_lock
from pyodist.sources import FetchError

CORE = NODE_MODULES / "pyodide"
AT_START = ("numpy", "pillow", "erdlite")  #: the other packages are loaded when they are asked for


def core_version() -> str:
    return str(json.loads((CORE / "package.json").read_text(encoding="utf-8"))["version"])


def runtime_files() -> tuple[Files, str]:
    """The files, and their index as JSON. See `RUNTIME` in site/runtime/worker/globals.d.ts."""
    lock = read_lock(CORE)
    wheels = _pyodide_wheels(lock)
    packages = {path.name: path.read_bytes() for path in wheels}
    for name, archive in (("erdlite", erdlite_wheel()), ("figures", figures_archive())):
        ((file_name, content),) = archive.items()
        lock["packages"][name] = _lock_entry(name, file_name, content)
        packages[file_name] = content

    # The core's scripts are imported by address, unchecked, so the address must change with the version.
    core = f"runtime/pyodide-{core_version()}"
    core_files = {name: (CORE / name).read_bytes() for name in CORE_FILES} | _precompiled_library(wheels)
    files = inside(core, core_files) | inside("runtime", packages)
    index = {
        "core": f"{core}/",
        "lock": lock,
        "atStart": AT_START,
        "files": describe(files),
    }
    return files, json.dumps(index)


def describe(files: Files) -> list[dict[str, object]]:
    """What the browser needs to check a download. See `SiteFile` in site/runtime/worker/store.js."""
    return [
        {"path": path, "size": len(content), "sha256": hashlib.sha256(content).hexdigest()}
        for path, content in sorted(files.items())
    ]


def _pyodide_wheels(lock: dict[str, Any]) -> list[Path]:
    try:
        return fetch_wheels(locked_wheels(lock))
    except FetchError as error:
        raise BuildError(f"{error}; {SOURCE_SETTING} can name another folder or base URL") from error


def _precompiled_library(wheels: list[Path]) -> Files:
    script = BUILDER / "precompile.js"
    # Pyodide takes a package's name from what follows the last forward slash, on Windows too.
    imported = [wheel.as_posix() for wheel in wheels if wheel.name.startswith(AT_START)]
    inputs = [script, script.with_suffix(".py"), CORE / "package.json"]
    return cached_step("standard library", inputs, lambda out: run("node", script, out, *imported))


def _lock_entry(name: str, file_name: str, content: bytes) -> dict[str, object]:
    return {
        "name": name,
        "version": file_name.split("-")[1] if file_name.endswith(".whl") else "0",
        "file_name": file_name,
        "sha256": hashlib.sha256(content).hexdigest(),
        "install_dir": "site",
        "package_type": "package",
        "depends": [],
        "imports": [],
    }
