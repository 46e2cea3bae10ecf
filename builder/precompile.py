"""Runs inside Pyodide, from precompile.js. Copies the standard library, with bytecode for the modules imported."""

import importlib.util
import marshal
import sys
import zipfile

import numpy  # noqa: F401 (imported for what it imports)
import PIL.Image  # noqa: F401

FOR_ERDLITE = ("dataclasses", "decimal", "difflib", "fractions", "json", "pickle", "statistics")
UNCHECKED = (1).to_bytes(4, "little")  #: a header's flags for bytecode that is used without a look at its source


def main() -> None:
    for name in FOR_ERDLITE:
        importlib.import_module(name)
    library = next(path for path in sys.path if path.endswith(".zip"))
    imported = {getattr(module, "__file__", None) for module in list(sys.modules.values())}
    with zipfile.ZipFile(library) as original, zipfile.ZipFile("compiled.zip", "w") as compiled:
        for name in original.namelist():
            content, path = original.read(name), f"{library}/{name}"
            if path in imported:
                header = importlib.util.MAGIC_NUMBER + UNCHECKED + importlib.util.source_hash(content)
                name, content = f"{name}c", header + marshal.dumps(compile(content, path, "exec", dont_inherit=True))
            compiled.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)


if __name__ == "__main__":
    main()
