"""What the user sees and pipes: messages, the progress bar, and standard input and output."""

import io
import os
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, TypeAlias

import PIL

from erdlite.errors import ErdliteError, ErdliteWarning
from erdlite.files.disk import check_target, write_whole

FAILED, MISUSED = 1, 2
STANDARD = "-"  #: the name for standard input or output
REDRAW_SECONDS = 0.08

#: Shows a text and the share of the work that is done.
Show: TypeAlias = Callable[[str, float], None]


def say(text: str) -> None:
    print(f"erdlite: {printable(text)}", file=sys.stderr)


def announce(target: str, facts: str) -> None:
    """Name a file that was written, unless it is standard output itself."""
    if target != STANDARD and Path(target).is_file() and not target.startswith("/dev/"):
        print(f"{printable(target)} ({facts})", flush=True)


def printable(text: str) -> str:
    """Spell out control characters, so that a file's name can neither break a line nor steer the terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def describe(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory; try a smaller output or fewer jobs"
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return str(error)


def tolerate_any_text() -> None:
    """Let a terminal that cannot show a character get an escape in its place."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


@contextmanager
def notices_to(tell: Callable[[str], object]) -> Iterator[None]:
    """Hand the text of each warning to `tell`, in place of Python's two lines with a source file."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", ErdliteWarning)
        warnings.showwarning = lambda message, *_, **__: tell(str(message))  # type: ignore[assignment]
        yield


@contextmanager
def progress_bar(wanted: bool = True) -> Iterator[Show]:
    """Show a bar while the block runs, if standard error is a terminal."""
    if not (wanted and sys.stderr.isatty()):
        yield lambda _text, _share: None
        return
    from rich import console, progress, table

    label = progress.TextColumn("{task.description}", markup=False, table_column=table.Column(width=36, no_wrap=True))
    columns = label, progress.BarColumn(30), progress.TaskProgressColumn(), progress.TimeElapsedColumn()
    screen = console.Console(stderr=True, soft_wrap=True)
    # No thread redraws the bar, since a method may fork.
    with progress.Progress(
        *columns, console=screen, transient=True, auto_refresh=False, redirect_stdout=sys.stdout.isatty()
    ) as bar:
        task, drawn = bar.add_task("", total=1), 0.0

        def show(text: str, share: float) -> None:
            nonlocal drawn
            if time.monotonic() - drawn > REDRAW_SECONDS:
                drawn = time.monotonic()
                bar.update(task, description=printable(text), completed=share, refresh=True)

        yield show


def take_input(name: str) -> Path | bytes:
    """The path, or for "-" all of standard input."""
    if name != STANDARD:
        return Path(name)
    if sys.stdin.isatty():
        raise ErdliteError("standard input is a terminal; pipe a file in, or name one")
    return sys.stdin.buffer.read()


@contextmanager
def quiet_decoders() -> Iterator[None]:
    """Drop what C libraries such as libtiff print about a damaged file. Its error is still raised."""
    with Path(os.devnull).open("wb") as nowhere, warnings.catch_warnings(record=True) as held:
        sys.stderr.flush()
        real = os.dup(2)
        try:
            os.dup2(nowhere.fileno(), 2)
            yield
        finally:
            os.dup2(real, 2)
            os.close(real)
    for each in held:
        if not Path(each.filename).is_relative_to(Path(PIL.__file__).parent):  # its remarks on odd metadata
            warnings.warn(each.message, stacklevel=1)


def check_output(name: str, force: bool) -> None:
    """Refuse at once an output that `open_output` would refuse after the work."""
    if name != STANDARD:
        check_target(name, overwrite=force)
    elif sys.stdout.isatty():
        raise ErdliteError("standard output is a terminal; redirect it, or name a file with -o")


@contextmanager
def open_output(name: str, force: bool) -> Iterator[BinaryIO]:
    """Give a file to write, whose content goes to its place only once it is complete."""
    if name != STANDARD:
        with write_whole(name, overwrite=force) as file:
            yield file
        return
    content = io.BytesIO()
    yield content
    rest = content.getbuffer()
    while rest:  # unbuffered output may take only a part
        rest = rest[sys.stdout.buffer.write(rest) :]
    sys.stdout.buffer.flush()
