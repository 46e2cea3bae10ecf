"""The site's runtime/ folder: Pyodide, the Python packages, and the index that the worker starts from."""

import hashlib
import json
from pathlib import Path
from typing import Any

from builder.commands import BuildError, run
from builder.paths import BUILDER, NODE_MODULES
from builder.steps import Files, cached_step, inside
from builder.wheels import WHEEL_INPUTS, erdlite_wheel, figures_archive
from pyodist.cache import SOURCE_SETTING, fetch_wheels
from pyodist.pins import CORE_FILES, locked_wheels, read_lock
from pyodist.sources import FetchError

CORE = NODE_MODULES / "pyodide"
AT_START = ("numpy", "pillow", "erdlite")  #: the other packages are loaded when they are asked for
LIBRARY = "python_stdlib.zip"
#: The script that makes bytecode, and what else its result depends on.
COMPILER = (BUILDER / "precompile.js", BUILDER / "precompile.py", CORE / "package.json")


def core_version() -> str:
    return str(json.loads((CORE / "package.json").read_text(encoding="utf-8"))["version"])


def runtime_files() -> tuple[Files, str]:
    """The files, and their index as JSON. See `RUNTIME` in site/runtime/worker/globals.d.ts."""
    lock = read_lock(CORE)
    wheels = _pyodide_wheels(lock)
    packages = {path.name: path.read_bytes() for path in wheels} | _compiled_libraries(wheels)
    standard_library = {LIBRARY: packages.pop(LIBRARY)}
    for entry in lock["packages"].values():
        if entry["file_name"] in packages:
            entry["sha256"] = hashlib.sha256(packages[entry["file_name"]]).hexdigest()
    for name, archive in (("erdlite", _compiled_erdlite()), ("figures", figures_archive())):
        ((file_name, content),) = archive.items()
        lock["packages"][name] = _lock_entry(name, file_name, content)
        packages[file_name] = content

    # The core's scripts are imported by address, unchecked, so the address must change with the version.
    core = f"runtime/pyodide-{core_version()}"
    core_files = {name: (CORE / name).read_bytes() for name in CORE_FILES} | standard_library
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


def _compiled_libraries(wheels: list[Path]) -> Files:
    """The standard library and the wheels that are loaded at the start, with bytecode for what is imported then."""
    # Pyodide takes a package's name from what follows the last forward slash, on Windows too.
    imported = [wheel.as_posix() for wheel in wheels if wheel.name.startswith(AT_START)]
    return cached_step("libraries", COMPILER, lambda out: run("node", COMPILER[0], "libraries", out, *imported))


def _compiled_erdlite() -> Files:
    def fill(out: Path) -> None:
        ((name, content),) = erdlite_wheel().items()
        (out / name).write_bytes(content)
        run("node", COMPILER[0], "package", out, out / name)

    return cached_step("bytecode", [*COMPILER, *WHEEL_INPUTS], fill)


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
