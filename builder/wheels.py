"""Our own Python packages, as archives."""

import io
import sys
import zipfile

from builder.commands import run
from builder.paths import ROOT, SITE
from builder.steps import Files, cached_step, inside, read_folder

WHEEL_INPUTS = [ROOT / name for name in ("erdlite", "pyproject.toml", "README.md", "LICENSE")]


def erdlite_wheel() -> Files:
    """The wheel of this checkout: the same that pip would install."""
    command = ("-c", "import sys, hatchling.build; hatchling.build.build_wheel(sys.argv[1])")
    return cached_step("wheel", WHEEL_INPUTS, lambda out: run(sys.executable, *command, out))


def figures_archive() -> Files:
    """The Python behind the lessons' figures."""
    return {"figures.zip": _archive(inside("figures", read_folder(SITE / "course" / "figures")))}


def _archive(files: Files) -> bytes:
    """A zip file that depends on nothing but the names and contents: ZipInfo gives every entry the same date."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in sorted(files.items()):
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
