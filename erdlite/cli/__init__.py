"""The command line."""

import signal
from collections.abc import Sequence

from erdlite.signals import stopping_cleanly

INTERRUPTED = 128 + signal.SIGINT


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    try:
        with stopping_cleanly():
            from erdlite.cli.program import run  # loading NumPy takes long enough to be interrupted

            return run(arguments)
    except KeyboardInterrupt:
        return INTERRUPTED
