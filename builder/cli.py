"""The command line of build.py."""

import argparse
import contextlib
import os
import subprocess
import sys
from pathlib import Path

from builder.commands import BuildError
from builder.environment import prepare_environment
from builder.paths import DIST, ROOT
from builder.server import SiteServer

PARTS = ("studio", "samples", "course", "lessons")
# The service worker goes on answering for its address, so the port is one that other projects are unlikely to use.
PORT = 8437


def main() -> int:
    parser = _parser()
    options, rest = parser.parse_known_args()
    if rest and options.command != "test":
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if options.command == "test":  # It starts Python many times, and its packages are installed uncompiled.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    try:
        if not options.here:
            return _run_in_environment(options.command)
        _run_here(options, rest)
    except BuildError as error:
        print(f"build.py: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description="Build, serve or test erdlite. Each command installs what it needs.")
    commands = parser.add_subparsers(dest="command", required=True)
    site = commands.add_parser("site", help="build the static site")
    serve = commands.add_parser("serve", help="build the site and serve it on this computer")
    test = commands.add_parser(
        "test",
        help="run the linters, the type checkers and the tests",
        epilog="Any other arguments go to pytest, which then runs alone.",
        allow_abbrev=False,
    )
    for command in (site, serve):
        command.add_argument("--out", type=Path, default=DIST, metavar="FOLDER", help="where to build (default: dist)")
        command.add_argument("--without", nargs="+", action="extend", default=[], choices=PARTS, help="leave parts out")
    serve.add_argument("--port", type=int, help=f"default: {PORT}, or any free port if that is taken")
    for command in (site, serve, test):
        command.add_argument("--here", action="store_true", help="use this Python as it is, and make no .venv")
    return parser


def _run_in_environment(command: str) -> int:
    python = prepare_environment("test" if command == "test" else "site")
    again = [str(python), str(ROOT / "build.py"), command, "--here", *sys.argv[2:]]
    if os.name == "posix":
        os.execv(python, again)  # one process, so that stopping it stops the server
    return subprocess.call(again)


def _run_here(options: argparse.Namespace, pytest_arguments: list[str]) -> None:
    # These imports need the packages that were just installed.
    if options.command == "test":
        from builder.checks import run_checks

        run_checks(pytest_arguments)
        return

    from builder.site import build_site

    out = options.out.resolve()
    build_site(out, options.without)
    print(f"Built {out}", flush=True)
    if options.command == "serve":
        with _listen(out, options.port) as server, contextlib.suppress(KeyboardInterrupt):
            print(f"Serving at {server.url} (Ctrl+C stops)", flush=True)
            server.serve_forever()


def _listen(folder: Path, port: int | None) -> SiteServer:
    try:
        return SiteServer(folder, PORT if port is None else port)
    except (OSError, OverflowError) as error:
        if port is None:
            return SiteServer(folder)
        raise BuildError(f"cannot serve on port {port}: {error}") from error
