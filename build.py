"""Build, serve or test erdlite, starting from a bare Python. See `python build.py --help`."""

import sys

if sys.version_info < (3, 11):  # noqa: UP036 (an older Python must get this message, not a traceback)
    sys.exit("erdlite needs Python 3.11 or later")

from builder.cli import main

if __name__ == "__main__":
    sys.exit(main())
