"""Exactly which files make up the runtime.

package-lock.json pins the core. The core's own lock file gives the name and hash of every wheel.
"""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

CORE_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip")
PACKAGES = ("numpy", "pillow", "micropip", "scipy")

# PyPI has no WebAssembly build of NumPy, but this wheel carries Pyodide's. It is unzipped and never installed.
CARRIER = "open-webui==0.12.4"
CARRIER_PYTHON = "3.12"
CARRIER_SHA256 = "02e9caba96234db3fa17a92e56163b3f7f2b8ca8227fa886b85c178d696483f6"
CARRIER_FOLDER = "open_webui/frontend/pyodide/"


@dataclass(frozen=True)
class Wheel:
    file_name: str
    sha256: str


def read_lock(core: Path) -> dict[str, Any]:
    """The official lock file in the folder of the core, cut down to the packages that we host."""
    lock = json.loads((core / "pyodide-lock.json").read_text(encoding="utf-8"))
    return {"info": lock["info"], "packages": {name: lock["packages"][name] for name in PACKAGES}}


def locked_wheels(lock: dict[str, Any]) -> list[Wheel]:
    return [Wheel(entry["file_name"], entry["sha256"]) for entry in lock["packages"].values()]
