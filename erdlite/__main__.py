"""`python -m erdlite` is the `erdlite` command."""

import sys

from erdlite.cli import main

if __name__ == "__main__":
    sys.exit(main())
