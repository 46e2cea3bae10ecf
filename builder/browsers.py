"""What finding and installing a browser takes, whichever it is."""

import contextlib
import os
import shutil
from collections.abc import Callable, Sequence
from pathlib import Path

from builder.commands import BuildError, run


def find_browser(setting: str, names: Sequence[str], installers: Sequence[Callable[[], None]] = ()) -> str | None:
    """The program that the environment variable names, or the first of `names`. With none, try each installer."""
    if chosen := os.environ.get(setting):
        if found := shutil.which(chosen):
            return found
        raise BuildError(f"{setting} is {chosen}, which is not a program")
    for install in (None, *installers):
        if install:
            with contextlib.suppress(BuildError):
                install()
        if found := next(filter(None, map(shutil.which, names)), None):
            return found
    return None


def install_with_apt(package: str) -> None:
    """Install a package of Debian's, where that needs no password."""
    if hasattr(os, "geteuid") and os.geteuid() == 0 and Path("/etc/debian_version").exists():
        print(f"Installing Debian's {package}", flush=True)
        run("apt-get", "update", "-qq")
        run("env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "install", "-qq", package, capture=True)
