"""Running other programs."""

import os
import shutil
import subprocess
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from builder.paths import ROOT


class BuildError(Exception):
    """The build cannot go on. The message says why, and what to do."""


def search_path() -> str:
    """PATH, led by the programs that pip installed for this Python."""
    return os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", os.defpath)])


def run(program: str | Path, *arguments: str | Path, capture: bool = False) -> str:
    """Run a program in the checkout and raise if it fails. With `capture`, return its output instead of showing it."""
    done = _complete(program, arguments, subprocess.PIPE if capture else None, None)
    if done.returncode:
        command = " ".join([Path(program).name, *map(str, arguments)])
        raise BuildError(f"`{command[:100]}` failed with exit code {done.returncode}")
    return done.stdout or ""


def run_quietly(program: str | Path, *arguments: str | Path) -> tuple[bool, str]:
    """Run a program beside other work. Return whether it succeeded, and all that it printed."""
    done = _complete(program, arguments, subprocess.PIPE, subprocess.STDOUT)
    return done.returncode == 0, done.stdout


def _complete(
    program: str | Path, arguments: Sequence[str | Path], stdout: int | None, stderr: int | None
) -> subprocess.CompletedProcess[str]:
    found = shutil.which(program, path=search_path())
    if found is None:
        raise BuildError(f"{program} is not installed")
    return subprocess.run(
        [found, *arguments],
        cwd=ROOT,
        env=os.environ | {"PATH": search_path()},
        stdout=stdout,
        stderr=stderr,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
