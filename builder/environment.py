"""The checkout's own virtual environment."""

import os
import sys
from pathlib import Path

from builder.commands import BuildError, run
from builder.paths import BUILDER, ROOT, VENV
from builder.steps import fingerprint

PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def prepare_environment(purpose: str) -> Path:
    """Make .venv, install erdlite and requirements-`purpose`.txt in it if they changed, and return its Python."""
    if not _has_pip():
        print(f"Making {VENV}", flush=True)
        try:
            run(sys.executable, "-m", "venv", "--clear", VENV)
        except BuildError as error:
            raise BuildError(f"{error}; on Debian and Ubuntu, install the package python3-venv") from error
    stamp = VENV / f"{purpose}.stamp"
    wanted = f"{ROOT} {fingerprint([ROOT / 'pyproject.toml', *BUILDER.glob('requirements-*.txt')])}"
    if not stamp.is_file() or stamp.read_text(encoding="utf-8") != wanted:
        print("Installing Python packages", flush=True)
        # Compiling every module would double the time, and few of them are ever imported.
        requirements = BUILDER / f"requirements-{purpose}.txt"
        pip_install(PYTHON, "--no-compile", "--requirement", requirements, "--editable", ROOT)
        stamp.write_text(wanted, encoding="utf-8")
    return PYTHON


def pip_install(python: str | Path, *arguments: str | Path) -> None:
    run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *arguments)


def _has_pip() -> bool:
    """False too for an environment that was left half made, or whose Python has since been removed."""
    return PYTHON.exists() and any(PYTHON.parent.glob("pip*"))
