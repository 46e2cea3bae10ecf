"""Runs inside Pyodide, from precompile.js. Copies archives, with bytecode in place of the source of their modules."""

import importlib.util
import marshal
import sys
import zipfile
from collections.abc import Callable
from pathlib import Path

#: What a first result imports of the standard library, NumPy and Pillow. The rest stays as source, which is smaller.
FIRST_RESULT = (
    *("dataclasses", "fractions", "json", "pickle"),
    *("numpy.fft", "numpy.ma", "numpy.typing"),
    *("PIL.features", "PIL.JpegImagePlugin", "PIL.PngImagePlugin"),
)
#: Type stubs, and files for compiling extensions against NumPy. Nothing in a browser reads them.
UNUSED = (".pyi", ".pxd", ".h", ".a")
UNCHECKED = (1).to_bytes(4, "little")  #: a header's flags for bytecode that is used without a look at its source
LIBRARY, PACKAGES = (next((path for path in sys.path if path.endswith(end)), "") for end in (".zip", "site-packages"))
WHEELS, OUT = Path("wheels"), Path("out")


def compile_libraries() -> None:
    for name in FIRST_RESULT:
        importlib.import_module(name)
    imported = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    _copy(Path(LIBRARY), "python_stdlib.zip", LIBRARY, imported.__contains__)
    for wheel in WHEELS.iterdir():
        _copy(wheel, wheel.name, PACKAGES, imported.__contains__)


def compile_package() -> None:
    for wheel in WHEELS.iterdir():
        _copy(wheel, wheel.name, PACKAGES, lambda path: path.endswith(".py"))


def _copy(archive: Path, new_name: str, folder: str, is_wanted: Callable[[str], bool]) -> None:
    """`folder` is where the page will have the archive's files."""
    with zipfile.ZipFile(archive) as original, zipfile.ZipFile(OUT / new_name, "w") as compiled:
        for name in original.namelist():
            content, path = original.read(name), f"{folder}/{name}"
            if name.endswith(".py") and is_wanted(path):
                header = importlib.util.MAGIC_NUMBER + UNCHECKED + importlib.util.source_hash(content)
                name, content = f"{name}c", header + marshal.dumps(compile(content, path, "exec", dont_inherit=True))
            if not name.endswith(UNUSED):
                compiled.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)
